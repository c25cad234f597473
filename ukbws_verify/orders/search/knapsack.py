"""One bar as a problem of one total, for the package's own search.

That search is exact for numbers of any size. It prices the bars that no table can hold, and it
writes every proof that no bar holds more.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from ...errors import Stopped
from ...limits import Limits
from ...search.dynamic_programme import has_one_row, written_down
from ...search.incumbent import Incumbent
from ...search.model import LIGHT, VALUE, Model
from ...search.portfolio import METHODS, Found, Method, search
from ...search.tree import Node, as_proof
from ...search.work import Work
from .material import Counts, Material, as_counts

_FEW_CELLS = 3_000_000  # lengths times bundles; at worst the checker has a state for each


class Box(NamedTuple):
    """Limits on one bar's counts."""

    lows: Counts
    highs: Sequence[int | None]

    def split(self, part: int, at: int) -> tuple["Box", "Box"]:
        """The boxes with at most `at` of this part, and with more."""
        highs = list(self.highs)
        highs[part] = at
        lows = tuple(sorted((dict(self.lows) | {part: at + 1}).items()))
        return Box(self.lows, highs), Box(lows, self.highs)


def best_counts(
    material: Material, stock: int, prices: Sequence[int], box: Box, limits: Limits
) -> Counts | None:
    """The counts in the box that hold the most in prices; None if none fit."""
    found = _finished(_model(material, stock, prices, box), None, limits)
    return None if found.used is None else as_counts([*box.lows, *found.used.items()])


def proof_of_at_most(
    material: Material, stock: int, prices: Sequence[int], box: Box, most: int, limits: Limits
) -> dict[str, Any]:
    """The proof that no counts in the box hold more than `most`. If some do, the check fails."""
    model = _model(material, stock, prices, box)
    target = most // model.scale + 1 - model.offset
    # Most rows need only the best price for a length, and that is not worth setting up a search.
    price, size = 0, 1
    for v, a in zip(model.v, model.a, strict=True):
        if v * size > price * a:
            price, size = v, a
    if price and price * model.top < size * target:
        return as_proof(Node().close({LIGHT: price, VALUE: size}))
    if _is_short(model) and material.max_pieces is None and target > 0:
        # The claim is true of any number of pieces, even none, so the rows on units are left out.
        return _finished(replace(model, units=None), target, limits, [_unsearched]).proof or {}
    return _finished(model, target, limits).proof or {}


def _is_short(model: Model) -> bool:
    cells = model.top * sum(count.bit_length() for count in model.reach)
    return cells <= _FEW_CELLS and has_one_row(model)


def _unsearched(_: Model, incumbent: Incumbent) -> Work[Node | None]:
    """Pricing has shown that no bar reaches the target, so only the checker need run the lists."""
    yield 1
    if incumbent.is_beaten_by(incumbent.bound):
        return written_down(incumbent)
    return Node().close(incumbent.root.multipliers)


def _finished(
    model: Model, target: int | None, limits: Limits, methods: Sequence[Method] = METHODS
) -> Found:
    limits.tick()
    found = search(model, limits, target=target, methods=methods)
    if found.stopped is not None:
        raise Stopped(found.stopped)
    return found


def _model(material: Material, stock: int, prices: Sequence[int], box: Box) -> Model:
    """In the checker's normal form, where neither sizes nor values have a common factor."""
    window = material.windows[stock]
    grain, unit = math.gcd(*material.smallest, *material.largest, *window), math.gcd(*prices) or 1
    model = Model(
        a=[size // grain for size in material.smallest],
        b=[size // grain for size in material.largest],
        v=[price // unit for price in prices],
        bottom=window.bottom // grain,
        top=window.top // grain,
        stock=list(box.highs),
        units=(1, material.max_pieces),
        fewest=[0] * len(prices),
        scale=Fraction(unit),
        offset=0,
    )
    return model.boxed(dict(box.lows), {}) if box.lows else model
