"""One piece of a curve."""

from dataclasses import dataclass, field
from fractions import Fraction

from ..certificate.format import Certificate
from ..problem import Counts, Problem
from .symbols import Expr


@dataclass(frozen=True, slots=True)
class Piece:
    """Totals at all of which the same counts are best, or at none of which anything fits.

    Attributes:
        totals: A SymPy `Interval` with open or closed ends, or a `FiniteSet` of one total. On a
            step it stands for the multiples of the step in it.
        value: The best value there, or None if nothing fits.
        counts: Counts that have this value and can make each of these totals, or None.
        problem: The curve's problem, with a range of totals around this piece. At an open end that
            range stops short by so little that no span begins or ends in between.
        certificate: For `verify(piece.problem, piece.certificate)`.

    >>> from ukbws_verify import Item, symbolic
    >>> curve = symbolic.optimum_by_total(Problem([Item("panel", 1, 4, 5)], total=5))
    >>> [(piece.totals, piece.counts) for piece in curve.pieces]
    [({0}, (0,)), (Interval.open(0, 4), None), (Interval(4, 5), (1,))]
    """

    totals: Expr
    value: Fraction | None
    counts: Counts | None
    problem: Problem = field(repr=False)
    certificate: Certificate = field(repr=False)
