"""The restricted master in HiGHS: the cheapest fractional use of the patterns that are known.

It has a row for each part, one for each stock's bars, and one for each branch on a tally.
Artificial columns make up any shortfall at a penalty, so it always has a solution and prices. One
model lives through the whole search, and each solve starts from the last basis.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...limits import Limits
from .highs import INFINITY, as_float, new_solver, run
from .material import Column, Material
from .subproblem import Branch, Subproblem

_PRIMAL, _DUAL = 4, 1  # HiGHS's numbers for its simplex methods
_ZERO = 1e-7
# From here on a demand is scaled down. That keeps the prices, but the levels then only guide.
LARGE_DEMAND = 10**6
_BYTES_FOR_A_COLUMN, _BYTES_FOR_AN_ENTRY = 500, 200


class Objective(NamedTuple):
    bar: Sequence[float]  # what a bar of each stock costs
    extra_bar: Sequence[float]  # the penalty for one beyond the limit
    shortfall: float  # the penalty for a missing piece, or a missing bar of a tally
    piece: float = 0  # what each piece costs


class Duals(NamedTuple):
    prices: list[float]
    weights: list[float]  # by branch, each 0 or more
    thresholds: list[float]  # by stock: a pattern that holds more has a reduced cost below 0


class Optimum(NamedTuple):
    value: float
    is_feasible: bool  # no artificial column is used
    duals: Duals
    levels: list[float]  # by column


class Master:
    def __init__(self, material: Material, limits: Limits) -> None:
        self.material, self._limits = material, limits
        self.columns: dict[Column, int] = {}
        self._entries: list[list[int]] = [[], [], []]  # the column, part and count of each
        self._stocks: list[int] = []
        self._branches: tuple[Branch, ...] = ()
        self._objective = Objective([], [], 0)
        self._parts, stocks = len(material.fewest), len(material.windows)
        self._rows = rows = self._parts + stocks
        self._artificials = rows + 1  # one for each row, and one that all tallies share
        self._solver = solver = new_solver()
        solver.setOptionValue("presolve", "off")
        solver.addRows(rows, np.zeros(rows), np.zeros(rows), 0, [], [], [])
        signs, zeros = [1.0] * self._parts + [-1.0] * stocks, np.zeros(rows + 1)
        starts = np.arange(rows + 1, dtype=np.int32)
        solver.addCols(rows + 1, zeros, zeros, zeros + INFINITY, rows, starts, starts[:-1], signs)

    def pose(self, problem: Subproblem, objective: Objective) -> None:
        scale = max(problem.fewest) // LARGE_DEMAND + 1
        covers = problem.covers(self.material)
        lows = [low / scale for low in problem.fewest] + [-INFINITY] * len(problem.bars)
        highs = [INFINITY if covers else as_float(top, scale) for top in problem.most]
        highs += [as_float(count, scale) for count in problem.bars]
        self._solver.changeRowsBounds(self._rows, _first(self._rows), lows, highs)
        self._set_branches(problem.branches, scale)
        self._set_columns(problem, objective, covers)
        self._solver.setOptionValue("simplex_strategy", _DUAL)

    def add(self, columns: Iterable[Column]) -> bool:
        """Add those that are new, and say whether any were."""
        new = [column for column in dict.fromkeys(columns) if column not in self.columns]
        starts: list[int] = []
        entries: list[tuple[int, int]] = []
        for column in new:
            starts.append(len(entries))
            entries += [*column.counts, (self._parts + column.stock, 1)]
            for row, branch in enumerate(self._branches, self._rows):
                if count := branch.counts(column):
                    entries.append((row, count))
            self._remember(column)
        if new:
            bar, _, _, piece = self._objective
            costs = [bar[each.stock] + piece * each.pieces for each in new]
            zeros = np.zeros(len(new))
            rows, counts = zip(*entries, strict=True)
            tops = zeros + INFINITY
            self._solver.addCols(len(new), costs, zeros, tops, len(rows), starts, rows, counts)
        return bool(new)

    def solve(self) -> Optimum | None:
        """None if HiGHS fails, even from a fresh start."""
        solver = self._solver
        if not run(solver, self._limits):
            solver.clearSolver()
            if not run(solver, self._limits):
                return None
        solver.setOptionValue("simplex_strategy", _PRIMAL)  # new columns keep the basis feasible
        solution = solver.getSolution()
        levels, duals = solution.col_value, solution.row_dual
        pairs = zip(self._branches, duals[self._rows :], strict=True)
        weights = [abs(dual) if branch.sign * dual > _ZERO else 0.0 for branch, dual in pairs]
        rents = duals[self._parts : self._rows]
        thresholds = [cost - rent for cost, rent in zip(self._objective.bar, rents, strict=True)]
        return Optimum(
            solver.getObjectiveValue(),
            max(levels[: self._artificials]) < _ZERO,
            Duals([y - self._objective.piece for y in duals[: self._parts]], weights, thresholds),
            levels[self._artificials :],
        )

    def used(self, optimum: Optimum) -> dict[Column, float]:
        levels = zip(self.columns, optimum.levels, strict=False)
        return {column: level for column, level in levels if level > _ZERO}

    def _remember(self, column: Column) -> None:
        self.columns[column] = number = len(self.columns)
        self._stocks.append(column.stock)
        numbers, parts, counts = self._entries
        for i, count in column.counts:
            numbers.append(number)
            parts.append(i)
            counts.append(count)
        self._limits.memory += _BYTES_FOR_A_COLUMN + _BYTES_FOR_AN_ENTRY * len(column.counts)

    def _set_columns(self, problem: Subproblem, objective: Objective, covers: bool) -> None:
        """Set the costs, and rule out the patterns that hold more than is still wanted."""
        self._objective, total = objective, self._artificials + len(self.columns)
        penalties = [*[objective.shortfall] * self._parts, *objective.extra_bar]
        costs = np.array(objective.bar)[np.array(self._stocks, dtype=int)]
        numbers, parts, counts = (np.array(each, dtype=int) for each in self._entries)
        if objective.piece:
            costs += objective.piece * np.bincount(numbers, counts, len(costs))
        every = np.concatenate([penalties, [objective.shortfall], costs])
        self._solver.changeColsCost(total, _first(total), every)
        # Where a surplus is left off afterwards, a part that is finished spoils no pattern.
        tops = np.array([INFINITY if covers and not top else as_float(top) for top in problem.most])
        highs = np.full(total, INFINITY)
        highs[self._artificials + numbers[counts > tops[parts]]] = 0
        self._solver.changeColsBounds(total, _first(total), np.zeros(total), highs)

    def _set_branches(self, branches: tuple[Branch, ...], scale: int) -> None:
        """Keep the rows that the last subproblem shares with this one, and replace the others."""
        pairs = enumerate(zip(branches, self._branches, strict=False))
        shared = min(len(branches), len(self._branches))
        shared = next((depth for depth, (new, old) in pairs if new != old), shared)
        if stale := len(self._branches) - shared:
            self._solver.deleteRows(stale, _first(stale) + self._rows + shared)
        for branch in branches[shared:]:
            counts = enumerate(map(branch.counts, self.columns), self._artificials)
            entries = {j: count for j, count in counts if count}
            low, high = -INFINITY, as_float(branch.limit, scale)
            if branch.sign > 0:
                low, high, entries[self._artificials - 1] = high, INFINITY, 1
            self._solver.addRow(low, high, len(entries), list(entries), list(entries.values()))
        self._branches = branches


def _first(count: int) -> np.ndarray[tuple[int], np.dtype[np.int32]]:
    return np.arange(count, dtype=np.int32)
