"""Bellman's dynamic programme, in NumPy, for a small total and very many items that nearly tie.

Idea: there, state lists have nearly a state for every weight, and running them costs as much as
checking them. Bellman's table finds the optimum some twenty times faster. Once that is known, state
lists are sure to refute anything better, so they can be written down without being run.

Invariant: after each bundle, entry w is the most that the bundles so far are worth at the weight w.

A case: bundles (value, weight) = (6, 3) and (7, 4), and a top of 6. The table is 0 at 0, 6 at 3 and
7 at 4; both together are too heavy. So 7 is the optimum, and state lists will refute 8.
"""

from itertools import groupby
from operator import attrgetter

from .incumbent import Incumbent
from .model import LIGHT, Model, Used
from .relaxation import binding_row
from .state_lists.count_ranges import Rows
from .state_lists.growth import as_layers
from .state_lists.setup import WEIGHT, Branch, Bundle, Setup
from .tree import Node
from .work import Work

_MOST_CELLS = 300_000_000  # bundles times weights; the checker may have to visit many of them
MOST_WEIGHTS = 500_000  # so that no list can be too long for the checker
_CELLS_PER_WORK = 50
_UNREACHED = -(2**62)  # with all values below a quarter of this, no sum leaves 64 bits


def dynamic_programme(model: Model, incumbent: Incumbent) -> Work[Node | None]:
    """It needs one row of weights: fixed ones, or a total with no bottom. And no limit on units."""
    if model.units is not None or not has_one_row(model):
        return None
    branch = _root_branch(incumbent)
    setup = Setup(branch, branch.ranges(incumbent.target), with_slopes=False)
    yield 50 * len(model.v)
    if not setup.is_empty:
        bundles, ranges = setup.bundles(by_efficiency=False), setup.ranges
        top = ranges.slack(WEIGHT[LIGHT], ranges.reduced_costs(WEIGHT[LIGHT]))
        values = sum(abs(model.v[bundle.item]) * bundle.size for bundle in bundles)
        if top > MOST_WEIGHTS or top * len(bundles) > _MOST_CELLS or 4 * values > -_UNREACHED:
            return None
        used = yield from _optimum(incumbent, bundles, ranges.start(), top)
        if used is not None:
            incumbent.offer(used)
    return written_down(incumbent)


def has_one_row(model: Model) -> bool:
    return model.has_top and (model.bottom <= 0 or model.a == model.b)


def _root_branch(incumbent: Incumbent) -> Branch:
    model, root = incumbent.model, incumbent.root
    branch = Branch(Rows(model, None, None), root, incumbent.vertex, binding_row(model, root))
    branch.both_rows = model.bottom > 0
    return branch


def _optimum(
    incumbent: Incumbent, bundles: list[Bundle], start: dict[int, int], top: int
) -> Work[Used | None]:
    """The best counts that the bundles add to `start`, within the weight `top` that it leaves."""
    import numpy as np  # only now: it takes longer to load than most problems take to solve

    model = incumbent.model
    # With no bottom a weight may be left unused, so entry w is the best at w or below.
    worth = np.full(top + 1, _UNREACHED if model.bottom > 0 else 0, dtype=np.int64)
    worth[0] = 0
    may_drop_items = model.is_unlimited and model.bottom <= 0
    improved = []  # each bundle, with the weights at which it was taken, a bit for each
    with incumbent.limits.holding() as hold:
        hold(top * (len(bundles) // 8 + 24))
        for j, its_bundles in groupby(
            sorted(bundles, key=lambda each: (model.a[each.item], each.item)), attrgetter("item")
        ):
            # Lighter items that do as well can take its place, since none of them runs out.
            if may_drop_items and (model.a[j] > top or worth[model.a[j]] >= model.v[j]):
                continue
            for bundle in its_bundles:
                weight = model.a[j] * bundle.size
                with_it = worth[: max(0, top + 1 - weight)] + model.v[j] * bundle.size
                improved.append((bundle, np.packbits(with_it > worth[weight:])))
                np.maximum(worth[weight:], with_it, out=worth[weight:])
                incumbent.reached = incumbent.bound  # it is sure to finish, so it is never behind
                yield 100 + len(with_it) // _CELLS_PER_WORK
    bottom = max(0, top - (model.top - model.bottom))
    if bottom > top or worth[at := bottom + int(worth[bottom:].argmax())] < _UNREACHED // 2:
        return None
    for bundle, bits in reversed(improved):
        before = at - model.a[bundle.item] * bundle.size
        if before >= 0 and bits[before // 8] >> (7 - before % 8) & 1:
            start[bundle.item] += bundle.size
            at = before
    return start


def written_down(incumbent: Incumbent) -> Node:
    """State lists that refute the target, which is known to be out of reach with any units."""
    branch = _root_branch(incumbent)
    setup = Setup(branch, branch.ranges(incumbent.target), with_slopes=True)
    # With a state for nearly every weight, two halves would only double the states. In one, by
    # efficiency, the slopes rule out most.
    items = [] if setup.is_empty else [bundle.item for bundle in setup.bundles(by_efficiency=True)]
    items.sort(key=lambda j: ((branch.magnitudes[j] << 32) // incumbent.model.a[j], j))
    multipliers = {} if incumbent.target is None else branch.rows.numbered(branch.root)
    return Node().close(multipliers, layers=as_layers(setup, items, []))
