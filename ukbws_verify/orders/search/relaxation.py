"""Column generation: the linear relaxation of a subproblem, over all patterns (Gilmore and Gomory).

The master's prices are floats. To make a row of them they are rounded to whole numbers, and what a
bar can hold is then worked out exactly. So a float's error can only weaken a row. Where it weakens
it too far, or the numbers are too large for floats, the exact master decides.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from operator import mul
from typing import Literal, TypeAlias

from ...limits import Limits
from .exact_master import ExactDuals, solve_exactly
from .master import Duals, Master, Objective, Optimum
from .material import Column, Material, Tally
from .pricing import Pricer, held
from .subproblem import Fractional, Subproblem
from .tree import Row, Variable, price_of_demand

Goal: TypeAlias = Literal["length", "cost", "pieces"]  # what the master uses least of

_WHOLE_PRICE = 2**32  # what the largest price is rounded to
_TOLERANCE = 1e-7
_LARGE = 10**7  # with a larger demand or count, a float cannot tell one bar more from none
_SHORTFALL, _EXTRA_BAR = 50.0, 4.0  # penalties, in bars; mild ones keep the prices well scaled
_PIECE = 0.1  # where pieces are what is saved, a bar's pieces cost about 1
_LEAST_COST = 1e-6  # so that free bars are not used for nothing


class Relaxation:
    def __init__(self, material: Material, start: Iterable[Column], limits: Limits) -> None:
        self.material, self._limits = material, limits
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
        self._start = list(start)
        if max(material.reach(material.most)) < _LARGE:
            self._master = Master(material, limits)
            self._master.pose(Subproblem.of(material, material.available), self._objectives["cost"])
            self._master.add(self._start)

    def columns(self) -> list[Column]:
        return self._start if self._master is None else list(self._master.columns)

    def is_large(self, problem: Subproblem) -> bool:
        return self._master is None or max(problem.fewest) > _LARGE

    def root_row(self) -> Row | None:
        """The row of the relaxation with the true costs, which gives the strongest first bound."""
        problem = Subproblem.of(self.material, self.material.available)
        optimum = self._generate(problem, self._objectives["cost"])
        return None if optimum is None else self._row(*self._rounded(optimum.duals))

    def settle(self, problem: Subproblem, *, exactly: bool = False) -> Fractional | Row:
        """A solution of the relaxation, or a row that refutes it. The demand must be the whole."""
        for objective in () if exactly else (self._objectives["length"], self._phase_1):
            optimum = self._generate(problem, objective, until_feasible=True)
            if optimum is None or (optimum.is_feasible and self.is_large(problem)):
                break
            if optimum.is_feasible:
                return self._used(optimum)
            if shortfall(row := self._row(*self._rounded(optimum.duals)), problem) > 0:
                return row
        found = self._exactly(problem)
        return self._row(*found) if isinstance(found, ExactDuals) else found

    def guide(self, problem: Subproblem, goal: Goal, *, lazy: bool = False) -> Fractional | None:
        """A solution for a dive to follow, or None if there seems to be none.

        If `lazy`, the first one within the limits will do.
        """
        if self.is_large(problem):
            found = self._exactly(problem)
            return None if isinstance(found, ExactDuals) else found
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
        stocks = [k for k in self._stocks if for_a_row or problem.bars[k]]
        while (optimum := master.solve()) is not None:
            if until_feasible and optimum.is_feasible:
                break
            duals = optimum.duals
            columns = self.pricer.candidates(duals.prices, duals.bonuses, problem.most, stocks)
            if not for_a_row and self.pricer.is_exact and _is_hopeless(problem, duals, columns):
                break
            if master.add(_improving(columns, duals)):
                continue
            # A coarse table may miss columns. That matters to a row, or if there is no solution.
            if self.pricer.is_exact or (optimum.is_feasible and not for_a_row):
                break
            columns = self.pricer.exactly(*self._rounded(duals), problem.most, stocks)
            if not master.add(_improving(columns, duals)):
                break
        return optimum

    def _used(self, optimum: Optimum) -> Fractional:
        return {} if self._master is None else self._master.used(optimum)

    def _exactly(self, problem: Subproblem) -> Fractional | ExactDuals:
        """The patterns that the floats use are most of what the exact master needs."""
        optimum = self._generate(problem, self._objectives["length"], for_a_row=False)
        known = self._start if optimum is None else self._used(optimum)
        found = solve_exactly(self.material, problem, self.pricer, known, self._limits.tick)
        if self._master is not None and not isinstance(found, ExactDuals):
            self._master.add(found)
        return found

    def _rounded(self, duals: Duals) -> tuple[list[int], dict[Tally, int]]:
        scale = _WHOLE_PRICE / max(map(abs, [_TOLERANCE, *duals.prices, *duals.bonuses.values()]))
        prices = [
            0 if abs(price) < _TOLERANCE**2 or (price < 0 and top is None) else round(price * scale)
            for price, top in zip(duals.prices, self.material.most, strict=True)
        ]
        return prices, {tally: round(bonus * scale) for tally, bonus in duals.bonuses.items()}

    def _row(self, prices: Sequence[int], bonuses: Mapping[Tally, int]) -> Row:
        """The strongest row with these prices. No term of a stock is below 0."""
        factor = math.gcd(*prices, *bonuses.values()) or 1
        prices = [price // factor for price in prices]
        bonuses = {tally: bonus // factor for tally, bonus in bonuses.items()}
        terms: dict[Variable, int] = dict.fromkeys(self._stocks, 0)
        for column in self.pricer.exactly(prices, bonuses, self.material.most, self._stocks):
            terms[column.stock] = max(terms[column.stock], held(prices, bonuses, column))
        terms.update((tally, -bonus) for tally, bonus in bonuses.items() if bonus)
        return Row(terms, price_of_demand(self.material, prices), prices)


def binding_branches(row: Row, problem: Subproblem) -> dict[int, int] | None:
    """By depth, the multipliers of the branches that cancel the row's tallies; None if none can."""
    multipliers = {}
    for tally, term in row.terms.items():
        if isinstance(tally, Tally):
            opposed = [
                depth
                for depth, branch in enumerate(problem.branches)
                if branch.tally == tally and branch.sign * term < 0
            ]
            if not opposed:
                return None
            multipliers[opposed[-1]] = abs(term)  # the deepest is the tightest
    return multipliers


def shortfall(row: Row, problem: Subproblem) -> int:
    """By how much the subproblem misses a row at best. Above 0, the row refutes it."""
    if (multipliers := binding_branches(row, problem)) is None:
        return 0
    branches = ((problem.branches[depth], each) for depth, each in multipliers.items())
    return row.shortfall(problem.bars) + sum(b.sign * b.limit * each for b, each in branches)


def _objective(costs: Sequence[int], extra_bar: float | None) -> Objective:
    """`extra_bar` is a multiple of a bar's cost. With None, it is as bad as a shortfall."""
    bars = [max(_LEAST_COST, cost / (max(costs) or 1)) for cost in costs]
    extra = [_SHORTFALL if extra_bar is None else extra_bar * cost for cost in bars]
    return Objective(bars, extra, _SHORTFALL)


def _improving(columns: list[Column], duals: Duals) -> list[Column]:
    prices, bonuses, thresholds = duals
    return [c for c in columns if held(prices, bonuses, c) > thresholds[c.stock] + _TOLERANCE]


def _is_hopeless(problem: Subproblem, duals: Duals, best: list[Column]) -> bool:
    """Farley's bound in floats: these prices already ask more than the bars can hold."""
    if problem.branches or max(*problem.bars, *problem.fewest) > _LARGE**2:
        return False
    holds = [0.0] * len(problem.bars)
    for column in best:
        holds[column.stock] = max(holds[column.stock], held(duals.prices, {}, column))
    asked = sum(
        price * (low if price > -_TOLERANCE else math.inf if top is None else min(top, _LARGE**2))
        for price, low, top in zip(duals.prices, problem.fewest, problem.most, strict=True)
    )
    return bool(asked > sum(map(mul, holds, problem.bars)) * (1 + _TOLERANCE) + _TOLERANCE)
