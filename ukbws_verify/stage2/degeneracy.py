"""Theorem 3.2 as a tool. proofs/ runs `shifted`, `shift_limits` and `reach` on Z3 terms."""

from dataclasses import dataclass, field
from fractions import Fraction
from heapq import nlargest
from itertools import islice

from ..errors import InvalidProblem
from ..exact.notation import exact_text
from ..exact.rationals import Number, dot, rational
from ..printing import Tabular
from ..problem import Problem, item_names
from ..solution import Solution
from .cuts import with_sizes
from .default import WeightRegion


def shifted(
    x_i: int, x_j: int, w_i: Fraction, w_j: Fraction, delta: Fraction
) -> tuple[Fraction, Fraction]:
    """Item i gains delta, and item j gives up delta / gamma, where gamma = x_j / x_i."""
    return w_i + delta, w_j - delta * x_i / x_j


def shift_limits(x_i: int, x_j: int, up: Fraction, down: Fraction) -> tuple[Fraction, Fraction]:
    """Delta is the lesser of these, if item i can rise by `up` and item j can fall by `down`."""
    return up, down * x_j / x_i


def reach(
    x: int, a: Fraction, b: Fraction, total: Fraction, low: Fraction, high: Fraction
) -> tuple[Fraction, Fraction]:
    """An item's weight if all others are heaviest, and if they are lightest, in this span."""
    return b - (high - total) / x, a + (total - low) / x


# What `pair` calls the columns of a `WeightRegion` that are not items.
SPACES, SLACK = "the spaces", "the slack in the total"


@dataclass(frozen=True, slots=True)
class Degeneracy(Tabular):
    """How free a solution's weights are, for its counts. `degeneracy` returns it.

    Attributes:
        solution: The solution that it is about.
        ranges: Each item's least and greatest weight over all solutions with these counts; on a
            step, its mean weight.
        pair: The names of an item that can rise and of one that can fall, or None. One of them may
            be "the spaces", or "the slack in the total" where that is a range.
        max_shift: How far the first of the pair can rise.

    >>> from ukbws_verify import Item, Problem, solve
    >>> degeneracy(solve(Problem([Item("a", 2, 1, 2), Item("b", 9, 3, 4)], total=4.5))).pair
    ('a', 'b')
    """

    solution: Solution = field(repr=False)
    ranges: tuple[tuple[Fraction, Fraction], ...]
    pair: tuple[str, str] | None
    max_shift: Fraction

    @property
    def unique(self) -> bool:
        """Whether the items used can have no other weights."""
        return self.pair is None

    def shift(self, delta: Number) -> Solution:
        """Return the other solution, in which the first of `pair` is heavier by `delta`.

        Raises `InvalidProblem` if `delta` is not from 0 to `max_shift`, or leaves the grid.
        """
        old, amount = self.solution, rational(delta, "the shift")
        if not 0 <= amount <= self.max_shift:
            allowed = f"from 0 to {exact_text(self.max_shift)}"
            raise InvalidProblem(f"the shift must be {allowed}, not {exact_text(amount)}")
        region, w = columns(old)
        if (widest := widest_pair(region, w)) is None:
            return old
        (_, i, j), x = widest, region.counts
        if region.step is not None and x[i] * amount % region.step:
            grain = exact_text(region.step / x[i])
            raise InvalidProblem(f"on this step, the shift must be a multiple of {grain}")
        w[i], w[j] = shifted(x[i], x[j], w[i], w[j], amount)
        return with_sizes(old, x[: region.items], w)


def degeneracy(solution: Solution) -> Degeneracy:
    """Theorem 3.2 as a tool: whether a solution could have other weights, and which.

    Args:
        solution: A solution with counts.

    Returns:
        The range of each weight, and the pair with the largest shift.

    Raises:
        InvalidProblem: If the solution has no counts.

    >>> from ukbws_verify import Item, Problem, solve
    >>> degeneracy(solve(Problem([Item("only", 1, 1, 3)], total="2.5"))).unique
    True
    """
    region, w = columns(solution)
    span, ranges = region.span(), []
    for count, a, b in islice(region.rows(), region.items):
        least, most = reach(count, a, b, region.total, *span) if count else (a, b)
        ranges.append((max(a, least), min(b, most)))
    if (widest := widest_pair(region, w)) is None:
        return Degeneracy(solution, tuple(ranges), None, Fraction(0))
    (delta, i, j), names = widest, column_names(solution.problem)
    return Degeneracy(solution, tuple(ranges), (names[i], names[j]), delta)


def column_names(problem: Problem) -> list[str]:
    return item_names(problem) + ([SLACK] if problem.spacing is None else [SPACES, SLACK])


def columns(solution: Solution) -> tuple[WeightRegion, list[Fraction]]:
    """A solution's `WeightRegion`, and the size of each of its columns."""
    if solution.counts is None or solution.weights is None or solution.total is None:
        raise InvalidProblem(f"a solution that is {solution.status} has no weights to vary")
    region, sizes = WeightRegion.of(solution.problem, solution.counts), list(solution.weights)
    if solution.problem.spacing is not None:
        spaces, spaced = region.counts[region.items], solution.total - dot(solution.counts, sizes)
        sizes.append(spaced / spaces if spaces else region.lows[region.items])
    if region.wanted_slack is not None:
        sizes.append(region.total - solution.total)
    return region, sizes


def widest_pair(region: WeightRegion, w: list[Fraction]) -> tuple[Fraction, int, int] | None:
    """The largest shift that moves an item, the column that rises and the one that falls."""
    x = region.counts
    down = {j: w[j] - low for j, low in enumerate(region.lows) if x[j]}
    # Three, as one may be the column that rises, and another may be no item.
    givers = nlargest(3, down, key=lambda j: x[j] * down[j])
    widest = None
    for i in down:
        for j in givers:
            delta = min(shift_limits(x[i], x[j], region.highs[i] - w[i], down[j]))
            if i != j and min(i, j) < region.items and delta > (widest[0] if widest else 0):
                widest = delta, i, j
    return widest
