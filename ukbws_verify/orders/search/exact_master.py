"""The master in whole numbers, for the subproblems that floats cannot settle.

It is the revised simplex method with column generation. Mostly it asks only whether the relaxation
has a solution, which is phase 1. The basis's inverse is kept over one denominator, so each of
Bareiss's divisions is exact, and the lexicographic ratio test rules out cycling. The work depends
on the digits of the demand, and not on its size.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from .material import Column, Material, Tally
from .pricing import Pricer, held
from .subproblem import Subproblem

_SHORTFALL = 2**40  # the penalty on a missing piece, as a multiple of the dearest bar


class ExactOptimum(NamedTuple):
    solution: dict[Column, Fraction] | None  # None if the artificial variables cannot be spared
    prices: list[int]
    weights: list[int]  # by branch


class _Limit(NamedTuple):
    """sign * sum >= sign * limit, for a part's pieces, a stock's bars, or a branch's tallies."""

    kind: Literal["part", "stock", "branch"]
    number: int
    sign: int
    limit: int

    @property
    def is_short(self) -> bool:
        """Whether no bars at all break it, so that it starts with an artificial variable."""
        return self.sign * self.limit > 0


class _Duals(NamedTuple):
    prices: list[int]
    weights: list[int]
    bonuses: dict[Tally, int]
    thresholds: list[int]

    def gain(self, column: Column) -> int:
        """Minus the reduced cost."""
        return held(self.prices, self.bonuses, column) - self.thresholds[column.stock]


def solve_exactly(
    material: Material,
    problem: Subproblem,
    costs: Sequence[int],
    pricer: Pricer,
    known: Iterable[Column],
    tick: Callable[[], None],
) -> ExactOptimum:
    """With costs of 0: a solution, or prices that refute it. `known` are columns to try first."""
    simplex = _Simplex(material, problem, costs)
    pool = [each for each in known if _is_within(each, problem)]
    while True:
        tick()
        if simplex.enter_a_slack():
            continue
        duals, solution = simplex.duals(), simplex.solution()
        if solution is not None and not any(costs):
            return ExactOptimum(solution, duals.prices, duals.weights)
        if not any(duals.gain(column) > 0 for column in pool):
            if not (fresh := _improving(pricer, problem, duals)):
                return ExactOptimum(solution, duals.prices, duals.weights)
            pool += fresh
        simplex.enter(max(pool, key=duals.gain))


def _is_within(column: Column, problem: Subproblem) -> bool:
    return all((top := problem.most[i]) is None or count <= top for i, count in column.counts)


def _improving(pricer: Pricer, problem: Subproblem, duals: _Duals) -> list[Column]:
    """Some columns whose reduced cost is below 0, if any has. Floats find most of them sooner."""
    stocks, (prices, _, bonuses, _) = range(len(problem.bars)), duals
    scale = max(map(abs, [1, *prices, *bonuses.values()]))
    rough = {tally: bonus / scale for tally, bonus in bonuses.items()}
    columns = pricer.candidates([y / scale for y in prices], rough, problem.most, stocks)
    if not any(duals.gain(column) > 0 for column in columns):
        columns = pricer.exactly(prices, bonuses, problem.most, stocks)
    return [column for column in columns if duals.gain(column) > 0]


class _Simplex:
    """Each row is turned so that its limit is not below 0, which makes the first basis feasible."""

    def __init__(self, material: Material, problem: Subproblem, costs: Sequence[int]) -> None:
        self._problem, self._costs = problem, costs
        limits = [_Limit("part", i, 1, low) for i, low in enumerate(problem.fewest) if low]
        for i, top in () if problem.covers(material) else enumerate(problem.most):
            limits += [] if top is None else [_Limit("part", i, -1, top)]
        limits += [_Limit("stock", k, -1, count) for k, count in enumerate(problem.bars)]
        limits += [_Limit("branch", d, b.sign, b.limit) for d, b in enumerate(problem.branches)]
        self._limits, size = limits, len(limits)
        self._turns = [each.sign if each.is_short else -each.sign for each in limits]
        # Each row of the table is a basic variable's value, and then its row of the inverse.
        self._table = [
            [abs(each.limit), *(int(r == c) for c in range(size))] for r, each in enumerate(limits)
        ]
        self._denominator = 1
        self._basis: list[Column | None] = [None] * size
        # A missing piece costs by its length, which gives prices that are near the master's own.
        sizes, penalty = material.smallest, max(costs) * _SHORTFALL or 1
        self._basic_costs = [
            each.is_short * penalty * (sizes[each.number] if each.kind == "part" else max(sizes))
            for each in limits
        ]

    def duals(self) -> _Duals:
        problem = self._problem
        prices, weights = [0] * len(problem.fewest), [0] * len(problem.branches)
        thresholds = [cost * self._denominator for cost in self._costs]
        for limit, turn, dual in zip(self._limits, self._turns, self._row_duals(), strict=True):
            if limit.kind == "part":
                prices[limit.number] += turn * dual
            elif limit.kind == "stock":
                thresholds[limit.number] -= turn * dual
            else:
                weights[limit.number] = limit.sign * turn * dual
        return _Duals(prices, weights, problem.bonuses(weights), thresholds)

    def enter_a_slack(self) -> bool:
        """Bring in the slack of a row whose dual has the wrong sign, if there is one."""
        for r, dual in enumerate(self._row_duals()):
            entry = -1 if self._limits[r].is_short else 1
            if entry * dual > 0:
                self._pivot(None, [(r, entry)])
                return True
        return False

    def enter(self, column: Column) -> None:
        sums = {
            "part": dict(column.counts),
            "stock": {column.stock: 1},
            "branch": {d: each.counts(column) for d, each in enumerate(self._problem.branches)},
        }
        entries = (
            turn * sums[limit.kind].get(limit.number, 0)
            for limit, turn in zip(self._limits, self._turns, strict=True)
        )
        self._pivot(column, [(r, entry) for r, entry in enumerate(entries) if entry])

    def solution(self) -> dict[Column, Fraction] | None:
        """None while an artificial variable is above 0. Of the others only columns have a cost."""
        basic = list(zip(self._basis, self._basic_costs, self._table, strict=True))
        if any(column is None and cost and row[0] for column, cost, row in basic):
            return None
        return {c: Fraction(row[0], self._denominator) for c, _, row in basic if c and row[0]}

    def _row_duals(self) -> list[int]:
        duals = [0] * len(self._table)
        for cost, row in zip(self._basic_costs, self._table, strict=True):
            if cost:
                duals = [dual + cost * each for dual, each in zip(duals, row[1:], strict=True)]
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
        self._denominator, self._basis[leaving] = pivot, entering
        self._basic_costs[leaving] = 0 if entering is None else self._costs[entering.stock]
