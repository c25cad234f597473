"""The master in whole numbers, for the subproblems that floats cannot settle.

It asks only whether the relaxation has a solution: phase 1 of the revised simplex method, with
column generation. The basis's inverse is kept over one denominator, so each of Bareiss's divisions
is exact. The lexicographic ratio test rules out cycling. The work depends on the digits of the
demand, and not on its size.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from .material import Column, Material, Tally
from .pricing import Pricer, held
from .subproblem import Subproblem


class ExactDuals(NamedTuple):
    """Prices that show that there is no solution."""

    prices: list[int]
    bonuses: dict[Tally, int]


class _Limit(NamedTuple):
    """sign * sum >= sign * limit, where the sum is of a part's pieces, or of a tally's bars."""

    subject: int | Tally
    sign: int
    limit: int

    @property
    def is_short(self) -> bool:
        """Whether no bars at all break it, so that it starts with an artificial variable."""
        return self.sign * self.limit > 0


def solve_exactly(
    material: Material,
    problem: Subproblem,
    pricer: Pricer,
    known: Iterable[Column],
    tick: Callable[[], None],
) -> dict[Column, Fraction] | ExactDuals:
    """A solution of the relaxation, or prices that refute it. `known` are columns to try first."""
    simplex = _Simplex(material, problem)
    pool = [each for each in known if _is_within(each, problem)]
    while simplex.is_short():
        tick()
        if simplex.enter_a_slack():
            continue
        prices, bonuses = simplex.duals()
        best = _most_improving(pool, prices, bonuses)
        if best is None:
            fresh = _generate(pricer, problem, prices, bonuses)
            if (best := _most_improving(fresh, prices, bonuses)) is None:
                return ExactDuals(prices, {t: b for t, b in bonuses.items() if t.at_least})
            pool += fresh
        simplex.enter(best)
    return simplex.solution()


def _is_within(column: Column, problem: Subproblem) -> bool:
    return all((top := problem.most[i]) is None or count <= top for i, count in column.counts)


def _most_improving(
    columns: list[Column], prices: list[int], bonuses: dict[Tally, int]
) -> Column | None:
    best = max(columns, key=lambda column: held(prices, bonuses, column), default=None)
    return best if best is not None and held(prices, bonuses, best) > 0 else None


def _generate(
    pricer: Pricer, problem: Subproblem, prices: list[int], bonuses: dict[Tally, int]
) -> list[Column]:
    """Columns among which one improves, if any does. Floats find most of them sooner."""
    stocks = range(len(problem.bars))
    finer = {tally: bonus for tally, bonus in bonuses.items() if tally.at_least}
    scale = max(map(abs, [1, *prices, *finer.values()]))
    rough = {tally: bonus / scale for tally, bonus in finer.items()}
    guessed = pricer.candidates([y / scale for y in prices], rough, problem.most, stocks)
    improving = [column for column in guessed if held(prices, bonuses, column) > 0]
    return improving or pricer.exactly(prices, finer, problem.most, stocks)


class _Simplex:
    """Minimises the artificial variables. Each row is turned so that its limit is not below 0."""

    def __init__(self, material: Material, problem: Subproblem) -> None:
        self._parts = len(problem.fewest)
        limits = [_Limit(i, 1, low) for i, low in enumerate(problem.fewest) if low]
        if not problem.covers(material):
            limits += [_Limit(i, -1, top) for i, top in enumerate(problem.most) if top is not None]
        limits += [_Limit(Tally(k, ()), -1, count) for k, count in enumerate(problem.bars)]
        limits += [_Limit(*branch) for branch in problem.branches]
        self._limits, size = limits, len(limits)
        self._turns = [each.sign if each.is_short else -each.sign for each in limits]
        # Each row of the table is a basic variable's value, and then its row of the inverse.
        self._table = [
            [abs(each.limit), *(int(r == c) for c in range(size))] for r, each in enumerate(limits)
        ]
        self._denominator = 1
        self._basis: list[Column | None] = [None] * size
        # A missing piece costs its length, which gives prices that are near the master's own.
        longest = max(material.smallest)
        self._penalties = [
            each.is_short
            * (material.smallest[each.subject] if isinstance(each.subject, int) else longest)
            for each in limits
        ]

    def is_short(self) -> bool:
        return any(p and row[0] for p, row in zip(self._penalties, self._table, strict=True))

    def duals(self) -> tuple[list[int], dict[Tally, int]]:
        """The prices, and the bonuses. A stock's bars are its tally with no counts."""
        prices = [0] * self._parts
        bonuses: dict[Tally, int] = {}
        for limit, turn, dual in zip(self._limits, self._turns, self._row_duals(), strict=True):
            if isinstance(limit.subject, int):
                prices[limit.subject] += turn * dual
            elif dual:
                bonuses[limit.subject] = bonuses.get(limit.subject, 0) + turn * dual
        return prices, bonuses

    def enter_a_slack(self) -> bool:
        """Bring in the slack of a row whose dual has the wrong sign, if there is one."""
        for r, dual in enumerate(self._row_duals()):
            entry = -1 if self._limits[r].is_short else 1
            if entry * dual > 0:
                self._pivot(None, [(r, entry)])
                return True
        return False

    def enter(self, column: Column) -> None:
        counts, entries = dict(column.counts), []
        for r, ((subject, _, _), turn) in enumerate(zip(self._limits, self._turns, strict=True)):
            count = counts.get(subject, 0) if isinstance(subject, int) else subject.includes(column)
            if count:
                entries.append((r, turn * count))
        self._pivot(column, entries)

    def solution(self) -> dict[Column, Fraction]:
        basic = zip(self._basis, self._table, strict=True)
        return {each: Fraction(row[0], self._denominator) for each, row in basic if each and row[0]}

    def _row_duals(self) -> list[int]:
        duals = [0] * len(self._table)
        for penalty, row in zip(self._penalties, self._table, strict=True):
            if penalty:
                duals = [dual + penalty * each for dual, each in zip(duals, row[1:], strict=True)]
        return duals

    def _pivot(self, entering: Column | None, entries: list[tuple[int, int]]) -> None:
        table, old = self._table, self._denominator
        rates = [sum(row[1 + r] * entry for r, entry in entries) for row in table]
        leaving, *others = (r for r, rate in enumerate(rates) if rate > 0)
        for r in others:
            pairs = zip(table[r], table[leaving], strict=True)
            if next(filter(None, (a * rates[leaving] - b * rates[r] for a, b in pairs))) < 0:
                leaving = r
        pivot, kept = rates[leaving], table[leaving]
        for r, rate in enumerate(rates):
            if r != leaving and (rate or pivot != old):
                table[r] = [
                    (pivot * a - rate * b) // old for a, b in zip(table[r], kept, strict=True)
                ]
        self._denominator, self._basis[leaving], self._penalties[leaving] = pivot, entering, 0
