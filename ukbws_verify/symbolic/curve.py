"""The best value as a function of the total: pieces, each with an ordinary certificate."""

import json
from bisect import bisect_left
from dataclasses import dataclass, field
from fractions import Fraction

import sympy

from ..errors import InvalidProblem, Stopped
from ..exact.notation import exact_text, fraction_text, quote
from ..exact.options import require_multiple
from ..exact.ranges import Range
from ..problem import Problem, item_names
from ..provenance import warnings_of
from . import curve_check, curve_layout
from .intervals import Interval
from .piece import Piece
from .symbols import TOTAL, Expr, exact, expression, is_symbolic


@dataclass(frozen=True, slots=True)
class Curve:
    """The best value at every total of a range, as `optimum_by_total` returns it.

    Attributes:
        problem: The problem. Its own total plays no part.
        totals: The range of totals.
        pieces: In order, with no overlap; and with no hole, unless the search was stopped.
        stopped: The limit that ended the search early, or None.

    >>> from ukbws_verify import Item, symbolic
    >>> curve = symbolic.optimum_by_total(Problem([Item("panel", 1, 4, 5)], total=14))
    >>> print(curve.at(9), curve.at(11), curve.open)
    2 None EmptySet
    """

    problem: Problem = field(repr=False)
    totals: Range
    pieces: tuple[Piece, ...] = field(repr=False)
    stopped: str | None = None

    @property
    def open(self) -> Expr:
        """The totals that a stopped search has not settled, as a SymPy set."""
        holes = [totals.as_set() for totals, piece in stretches(self) if piece is None]
        return sympy.Union(*holes, evaluate=False) if holes[1:] else sympy.Union(*holes)

    def at(self, total: Expr) -> Fraction | None:
        """Return the best value at this total, or None if no counts make it.

        Raises `InvalidProblem` for a total outside the range or off the step, and `Stopped` for one
        that is still open.
        """
        if is_symbolic(asked := exact(total, "the total")):
            raise InvalidProblem(f"at needs a number, not {quote(total)}; for symbols use as_expr")
        if self.problem.step is not None:
            require_multiple(asked, self.problem.step, "the total")
        point = Interval(asked, asked)
        if not curve_check.covered(self.problem, self.totals).holds(point):
            raise InvalidProblem(f"the total {point} is outside the curve, which is {self.totals}")
        k = bisect_left(self.pieces, point.start, key=lambda piece: Interval.of(piece.totals).stop)
        if k < len(self.pieces) and Interval.of(self.pieces[k].totals).holds(point):
            return self.pieces[k].value
        raise Stopped(f"{self.stopped}, before the total {exact_text(asked)} was settled")

    def as_expr(self, W: Expr = TOTAL) -> Expr:
        """Return the curve as a `Piecewise` in `W`.

        It is `nan` where nothing fits, outside the range and off the step. At the totals that a
        stopped search left open it is `unknown(W)`.
        """
        total, parts = expression(exact(W, "W")), stretches(self)
        # The first condition that holds counts, so each needs only the upper end of its totals.
        cases = [(sympy.nan, total < expression(parts[0][0].low))]
        if (step := self.problem.step) is not None:
            cases.append((sympy.nan, sympy.Ne(sympy.Mod(total, expression(step)), 0)))
        for totals, piece in parts:
            if piece is None:
                value = sympy.Function("unknown")(total)
            else:
                value = sympy.nan if piece.value is None else expression(piece.value)
            high = expression(totals.high)
            cases.append((value, total < high if totals.high_open else total <= high))
        # To simplify so many conditions in symbols would take SymPy longer than finding them took.
        return sympy.Piecewise(*cases, (sympy.nan, True), evaluate=not is_symbolic(total))

    def verify(self) -> None:
        """Check every piece's certificate, and that the pieces cover the range.

        Nothing of the search is trusted. Raises `InvalidCertificate`, also for a curve that was
        stopped, whose pieces leave some totals open.
        """
        curve_check.check_curve(self.problem, self.totals, self.pieces)

    def to_json(self) -> str:
        """Return what `ukbws totals --values --json` prints. Rationals are text, such as "9/5"."""
        pieces, holes = [], []
        for totals, piece in stretches(self):
            if piece is None:
                holes.append(totals._asdict())
            else:
                pieces.append(totals._asdict() | {"value": piece.value, "counts": piece.counts})
        fields: dict[str, object] = {
            "names": item_names(self.problem),
            "step": self.problem.step,
            "pieces": pieces,
        }
        fields |= {
            "open": holes,
            "stopped": self.stopped,
            "warnings": warnings_of(self.problem.reading),
        }
        return json.dumps(fields, default=fraction_text)

    def __str__(self) -> str:
        return curve_layout.table(self.problem, self.totals, stretches(self), self.stopped).text()

    def _repr_latex_(self) -> str:
        return curve_layout.cases(self.problem, stretches(self))


def stretches(curve: Curve) -> list[tuple[Interval, Piece | None]]:
    """The whole range in order: the totals of each piece, and with None those that are open."""
    parts: list[tuple[Interval, Piece | None]]
    parts = [(Interval.of(piece.totals), piece) for piece in curve.pieces]
    whole = curve_check.covered(curve.problem, curve.totals)
    holes = whole.without([totals for totals, _ in parts], curve.problem.step)
    return sorted([*parts, *((hole, None) for hole in holes)], key=lambda part: part[0].start)
