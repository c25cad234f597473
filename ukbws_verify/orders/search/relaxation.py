"""Column generation: the linear relaxation of a subproblem, over all patterns (Gilmore and Gomory).

The master's prices are floats. To make a row of them they are rounded to whole numbers, and what a
bar can hold is then worked out exactly. So a float's error can only weaken a row. Where it weakens
it too far, or the numbers are too large for floats, the exact master decides.
"""

import math
from collections.abc import Iterable, Sequence
from operator import mul
from typing import Literal, NamedTuple, TypeAlias

from ...limits import Limits
from .exact_master import ExactOptimum, solve_exactly
from .exchanges import exchanged
from .master import LARGE_DEMAND, Duals, Master, Objective, Optimum
from .material import Column, Material
from .pricing import Pricer, held
from .subproblem import Fractional, Subproblem
from .tree import Row, Variable, price_of_demand

Goal: TypeAlias = Literal["length", "cost", "pieces"]  # what the master uses least of

_WHOLE_PRICE = 2**32  # what the largest price is rounded to
_TOLERANCE = 1e-7
_LARGE = LARGE_DEMAND  # with such a demand or count, floats blur a bar more or less
_SHORTFALL, _EXTRA_BAR = 50.0, 4.0  # penalties, in bars; mild ones keep the prices well scaled
_WORK_FOR_A_SOLVE = 4
_PIECE = 0.1  # where pieces are what is saved, a bar's pieces cost about 1
_LEAST_COST = 1e-6  # so that free bars are not used for nothing


class Refutation(NamedTuple):
    """A row, and the multipliers of the branches that cancel its tallies."""

    row: Row
    weights: list[int]

    def shortfall(self, problem: Subproblem) -> int:
        """By how much the subproblem misses the row at best. Only above 0 is it refuted."""
        branches = zip(problem.branches, self.weights, strict=True)
        return self.row.shortfall(problem.bars) + sum(b.sign * b.limit * y for b, y in branches)


class Relaxation:
    def __init__(self, material: Material, start: Iterable[Column], limits: Limits) -> None:
        self.material, self.limits = material, limits
        self.pricer = Pricer(material, limits)
        self._stocks = range(len(material.windows))
        free = _objective([0] * len(self._stocks), None)
        self._objectives: dict[Goal, Objective] = {
            "length": _objective([top for _, top in material.windows], _EXTRA_BAR),
            "cost": _objective(material.costs, None),
            "pieces": free._replace(piece=_PIECE),
        }
        self._phase_1 = Objective([0.0] * len(self._stocks), [1.0] * len(self._stocks), 1.0)
        self._master: Master | None = None
        self._start, self._solves = list(start), 0
        if max(material.reach(material.most)) < _LARGE:
            self._master = Master(material, limits)
            self._master.pose(Subproblem.of(material, material.available), self._objectives["cost"])
            self._master.add(self._start)

    @property
    def work(self) -> int:
        """What it has done so far, counted in tables."""
        return _WORK_FOR_A_SOLVE * self._solves + self.pricer.boxes

    def columns(self) -> list[Column]:
        return self._start if self._master is None else list(self._master.columns)

    def is_large(self, problem: Subproblem) -> bool:
        return self._master is None or max(problem.fewest) >= _LARGE

    def root(self) -> tuple[Row | None, Fractional | None]:
        """With the true costs: the row that gives the strongest first bound, and a solution."""
        problem = Subproblem.of(self.material, self.material.available)
        if self.is_large(problem):
            solution, prices, _ = self._exactly(problem, by_cost=True)
            return self._refutation(problem, prices, []).row, solution
        if (optimum := self._generate(problem, self._objectives["cost"])) is None:
            return None, None
        row, _ = self._refutation(problem, *self._rounded(optimum.duals))
        return row, self._used(optimum) if optimum.is_feasible else None

    def settle(self, problem: Subproblem, *, exactly: bool = False) -> Fractional | Refutation:
        """A solution of the relaxation, or a row that refutes it. The demand must be the whole."""
        in_floats = not exactly and not self.is_large(problem)
        for objective in (self._objectives["length"], self._phase_1) if in_floats else ():
            if (optimum := self._generate(problem, objective, until_feasible=True)) is None:
                break
            if optimum.is_feasible:
                return self._used(optimum)
            refutation = self._refutation(problem, *self._rounded(optimum.duals))
            if refutation.shortfall(problem) > 0:
                return refutation
        solution, prices, weights = self._exactly(problem)
        return self._refutation(problem, prices, weights) if solution is None else solution

    def guide(self, problem: Subproblem, goal: Goal, *, lazy: bool = False) -> Fractional | None:
        """A solution for a dive to follow, or None if there seems to be none.

        If `lazy`, the first one within the limits will do.
        """
        if self.is_large(problem):
            return self._exactly(problem).solution
        objective = self._objectives[goal]
        optimum = self._generate(problem, objective, until_feasible=lazy, for_a_row=False)
        return self._used(optimum) if optimum is not None and optimum.is_feasible else None

    def _generate(
        self,
        problem: Subproblem,
        objective: Objective,
        *,
        until_feasible: bool = False,
        for_a_row: bool = True,
    ) -> Optimum | None:
        """Add columns until none has a reduced cost below 0. None if floats cannot be used."""
        if (master := self._master) is None:
            return None
        master.pose(problem, objective)
        if for_a_row and self.pricer.listed is None and problem.covers(self.material):
            master.allow_exchanges(True)
            optimum = self._converge(master, problem, until_feasible, for_a_row)
            master.allow_exchanges(False)
            if optimum is not None and until_feasible and not optimum.is_feasible:
                return optimum  # its prices make a row, as any do
            if optimum is not None:
                master.add(exchanged(self.material, problem, master.used(optimum)))
        return self._converge(master, problem, until_feasible, for_a_row)

    def _converge(
        self, master: Master, problem: Subproblem, until_feasible: bool, for_a_row: bool
    ) -> Optimum | None:
        stocks = [k for k in self._stocks if for_a_row or problem.bars[k]]
        while (optimum := master.solve()) is not None:
            self._solves += 1
            if until_feasible and optimum.is_feasible:
                break
            duals, bonuses = optimum.duals, problem.bonuses(optimum.duals.weights)
            enough = [threshold + _TOLERANCE for threshold in duals.thresholds]
            columns = self.pricer.candidates(duals.prices, bonuses, problem.most, stocks, enough)
            values = _values(columns, problem, duals)
            if not for_a_row and self.pricer.is_exact and _is_hopeless(problem, duals, values):
                break
            if master.add(_improving(values, duals)):
                continue
            # A coarse table may miss columns. That matters to a row, or if there is no solution.
            if self.pricer.is_exact or (optimum.is_feasible and not for_a_row):
                break
            prices, weights = self._rounded(duals)
            columns = self.pricer.exactly(prices, problem.bonuses(weights), problem.most, stocks)
            if not master.add(_improving(_values(columns, problem, duals), duals)):
                break
        return optimum

    def _used(self, optimum: Optimum) -> Fractional:
        return {} if self._master is None else self._master.used(optimum)

    def _exactly(self, problem: Subproblem, *, by_cost: bool = False) -> ExactOptimum:
        """The patterns that the floats use are most of what the exact master needs."""
        material, goal = self.material, self._objectives["cost" if by_cost else "length"]
        optimum = self._generate(problem, goal, for_a_row=False)
        known = self._start if optimum is None else self._used(optimum)
        costs = material.costs if by_cost else [0] * len(material.costs)
        found = solve_exactly(material, problem, costs, self.pricer, known, self.limits.tick)
        if self._master is not None:
            self._master.add(found.solution or ())
        return found

    def _rounded(self, duals: Duals) -> tuple[list[int], list[int]]:
        scale = _WHOLE_PRICE / max(map(abs, [_TOLERANCE, *duals.prices, *duals.weights]))
        prices = [
            0 if price < 0 and top is None else round(price * scale)
            for price, top in zip(duals.prices, self.material.most, strict=True)
        ]
        return prices, [round(weight * scale) for weight in duals.weights]

    def _refutation(self, problem: Subproblem, prices: list[int], weights: list[int]) -> Refutation:
        """The strongest row with these prices. No term of a stock is below 0."""
        factor = math.gcd(*prices, *weights) or 1
        prices, weights = [y // factor for y in prices], [y // factor for y in weights]
        bonuses = problem.bonuses(weights)
        terms: dict[Variable, int] = dict.fromkeys(self._stocks, 0)
        for column in self.pricer.exactly(prices, bonuses, self.material.most, self._stocks):
            terms[column.stock] = max(terms[column.stock], held(prices, bonuses, column))
        terms.update((tally, -bonus) for tally, bonus in bonuses.items() if bonus)
        return Refutation(Row(terms, price_of_demand(self.material, prices), prices), weights)


def _objective(costs: Sequence[int], extra_bar: float | None) -> Objective:
    """`extra_bar` is a multiple of a bar's cost. With None, it is as bad as a shortfall."""
    bars = [max(_LEAST_COST, cost / (max(costs) or 1)) for cost in costs]
    extra = [_SHORTFALL if extra_bar is None else extra_bar * cost for cost in bars]
    return Objective(bars, extra, _SHORTFALL)


def _values(columns: list[Column], problem: Subproblem, duals: Duals) -> dict[Column, float]:
    prices, bonuses = duals.prices, problem.bonuses(duals.weights)
    return {column: held(prices, bonuses, column) for column in columns}


def _improving(values: dict[Column, float], duals: Duals) -> list[Column]:
    return [c for c, value in values.items() if value > duals.thresholds[c.stock] + _TOLERANCE]


def _is_hopeless(problem: Subproblem, duals: Duals, best: dict[Column, float]) -> bool:
    """Farley's bound in floats: these prices already ask more than the bars can hold."""
    if problem.branches or max(*problem.bars, *problem.fewest) > _LARGE**2:
        return False
    holds = [0.0] * len(problem.bars)
    for column, value in best.items():
        holds[column.stock] = max(holds[column.stock], value)
    asked = sum(
        price * (low if price > -_TOLERANCE else math.inf if top is None else min(top, _LARGE**2))
        for price, low, top in zip(duals.prices, problem.fewest, problem.most, strict=True)
    )
    return bool(asked > sum(map(mul, holds, problem.bars)) * (1 + _TOLERANCE) + _TOLERANCE)
