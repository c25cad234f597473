"""The restricted master in HiGHS: the cheapest fractional use of the patterns that are known.

It has a row for each part, one for each stock's bars, and one for each branch on a tally.
Artificial columns make up any shortfall at a penalty, so it always has a solution and prices. One
model lives through the whole search, and each solve starts from the last basis.
"""

from array import array
from collections.abc import Iterable, Sequence
from itertools import compress, pairwise
from typing import Any, NamedTuple

import numpy as np

from ...limits import Limits
from .highs import INFINITY, as_float, new_solver, run
from .material import Column, Material, Tally
from .subproblem import Branch, Subproblem
from .table import Array

_PRIMAL, _DUAL = 4, 1  # HiGHS's numbers for its simplex methods
_ZERO = 1e-7
_FEWEST_COLUMNS, _COLUMNS_FOR_A_ROW = 60, 2.5  # that HiGHS keeps
_CROWDED = 1.4  # times as many, and the others are dropped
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
        self.columns: dict[Column, None] = {}  # those that HiGHS has now
        self._enough, self._value = 0, INFINITY
        self._entries = [array("q") for _ in range(3)]  # the column, part and count of each
        self._stocks = array("q")
        self._is_barred = np.zeros(0, bool)  # by column, for those that were there at the last pose
        self._may_drop = False
        self._solution: Any = None
        self._held = 0  # bytes
        self._branches: tuple[Branch, ...] = ()
        self._objective = Objective([], [], 0)
        self._parts, stocks = len(material.fewest), len(material.windows)
        self._rows = rows = self._parts + stocks
        # Before the patterns come an artificial for each row, one for all tallies, and exchanges.
        self._offset = rows + self._parts
        self._solver = solver = new_solver()
        solver.setOptionValue("presolve", "off")
        solver.addRows(rows, np.zeros(rows), np.zeros(rows), 0, [], [], [])
        signs, zeros = [1.0] * self._parts + [-1.0] * stocks, np.zeros(rows + 1)
        starts = np.arange(rows + 1, dtype=np.int32)
        solver.addCols(rows + 1, zeros, zeros, zeros + INFINITY, rows, starts, starts[:-1], signs)
        count, zeros = self._parts - 1, np.zeros(self._parts - 1)
        pairs = [i for pair in pairwise(material.longest_first) for i in pair]
        solver.addCols(
            count, zeros, zeros, zeros, len(pairs), 2 * _first(count), pairs, [-1, 1] * count
        )

    def allow_exchanges(self, are_allowed: bool) -> None:
        """Whether a piece may stand for one of the next shorter part."""
        count, zeros = self._parts - 1, np.zeros(self._parts - 1)
        highs = zeros + (INFINITY if are_allowed else 0)
        self._solver.changeColsBounds(count, _first(count) + self._rows + 1, zeros, highs)

    def pose(self, problem: Subproblem, objective: Objective) -> None:
        scale = max(problem.fewest) // LARGE_DEMAND + 1
        covers = problem.covers(self.material)
        lows = [low / scale for low in problem.fewest] + [-INFINITY] * len(problem.bars)
        highs = [INFINITY if covers else as_float(top, scale) for top in problem.most]
        highs += [as_float(count, scale) for count in problem.bars]
        self._solver.changeRowsBounds(self._rows, _first(self._rows), lows, highs)
        self._set_branches(problem.branches, scale)
        if objective != self._objective:
            self._set_costs(objective)
        self._bar_columns(problem, covers)
        wanted = sum(map(bool, problem.fewest)) + len(problem.bars) + len(problem.branches)
        self._enough, self._value = _FEWEST_COLUMNS + int(_COLUMNS_FOR_A_ROW * wanted), INFINITY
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
            self._count_memory()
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
        if self._may_drop and len(self.columns) > _CROWDED * self._enough:
            self._drop_columns()
        if not run(solver, self._limits):
            solver.clearSolver()
            if not run(solver, self._limits):
                return None
        solver.setOptionValue("simplex_strategy", _PRIMAL)  # new columns keep the basis feasible
        solution = solver.getSolution()
        self._solution = solution
        levels, duals = solution.col_value, solution.row_dual
        pairs = zip(self._branches, duals[self._rows :], strict=True)
        weights = [abs(dual) if branch.sign * dual > _ZERO else 0.0 for branch, dual in pairs]
        rents = duals[self._parts : self._rows]
        thresholds = [cost - rent for cost, rent in zip(self._objective.bar, rents, strict=True)]
        # Columns are dropped only after progress, or they might come and go for ever.
        value = solver.getObjectiveValue()
        self._may_drop, self._value = value < self._value - _ZERO, value
        return Optimum(
            value,
            max(levels[: self._rows + 1]) < _ZERO,
            Duals([y - self._objective.piece for y in duals[: self._parts]], weights, thresholds),
            levels[self._offset :],
        )

    def used(self, optimum: Optimum) -> dict[Column, float]:
        levels = zip(self.columns, optimum.levels, strict=False)
        return {column: level for column, level in levels if level > _ZERO}

    def _remember(self, column: Column) -> None:
        number, (numbers, parts, counts) = len(self.columns), self._entries
        self.columns[column] = None
        self._stocks.append(column.stock)
        for i, count in column.counts:
            numbers.append(number)
            parts.append(i)
            counts.append(count)

    def _drop_columns(self) -> None:
        """Each pivot takes time for every column. Pricing finds these again if they are needed."""
        reduced_costs, is_barred = np.zeros(len(self.columns)), np.zeros(len(self.columns), bool)
        known = self._solution.col_dual[self._offset :]
        reduced_costs[: len(known)], is_barred[: len(self._is_barred)] = known, self._is_barred
        reduced_costs[len(known) :] = -INFINITY
        reduced_costs[is_barred] = INFINITY
        basic = self._solver.getBasicVariables()[1] - self._offset
        reduced_costs[basic[basic >= 0]] = -INFINITY
        is_kept = reduced_costs == -INFINITY
        # Of equal columns the newer stay.
        is_kept[::-1][np.argsort(reduced_costs[::-1], kind="stable")[: self._enough]] = True
        dropped = np.flatnonzero(~is_kept) + self._offset
        self._solver.deleteCols(len(dropped), dropped.astype(np.int32))
        self.columns = dict.fromkeys(compress(self.columns, is_kept.tolist()))
        numbers, parts, counts = map(np.array, self._entries)
        stays, renumbered = is_kept[numbers], np.cumsum(is_kept, dtype=np.int64) - 1
        self._entries = [
            array("q", a[stays].tobytes()) for a in (renumbered[numbers], parts, counts)
        ]
        self._stocks = array("q", np.array(self._stocks)[is_kept].tobytes())
        self._is_barred, self._may_drop = is_barred[is_kept], False

    def _count_memory(self) -> None:
        held = _BYTES_FOR_A_COLUMN * len(self.columns) + _BYTES_FOR_AN_ENTRY * len(self._entries[0])
        self._limits.memory, self._held = self._limits.memory + held - self._held, held

    def _set_costs(self, objective: Objective) -> None:
        self._objective = objective
        penalties = [*[objective.shortfall] * self._parts, *objective.extra_bar]
        costs = np.array(objective.bar)[np.array(self._stocks)]
        if objective.piece:
            numbers, _, counts = map(np.array, self._entries)
            costs += objective.piece * np.bincount(numbers, counts, len(costs))
        every = np.concatenate([penalties, [objective.shortfall], np.zeros(self._parts - 1), costs])
        self._solver.changeColsCost(len(every), _first(len(every)), every)

    def _bar_columns(self, problem: Subproblem, covers: bool) -> None:
        """Rule out the patterns that hold more than is still wanted."""
        numbers, parts, counts = map(np.array, self._entries)
        # Where a surplus is left off afterwards, a part that is finished spoils no pattern.
        tops = np.array([INFINITY if covers and not top else as_float(top) for top in problem.most])
        is_barred, was_barred = np.zeros((2, len(self.columns)), bool)
        is_barred[numbers[counts > tops[parts]]] = True
        was_barred[: len(self._is_barred)], self._is_barred = self._is_barred, is_barred
        if count := len(changed := np.flatnonzero(is_barred != was_barred)):
            highs = np.where(is_barred[changed], 0, INFINITY)
            places = (changed + self._offset).astype(np.int32)
            self._solver.changeColsBounds(count, places, np.zeros(count), highs)

    def _set_branches(self, branches: tuple[Branch, ...], scale: int) -> None:
        """Keep the rows that the last subproblem shares with this one, and replace the others."""
        pairs = enumerate(zip(branches, self._branches, strict=False))
        shared = min(len(branches), len(self._branches))
        shared = next((depth for depth, (new, old) in pairs if new != old), shared)
        if stale := len(self._branches) - shared:
            self._solver.deleteRows(stale, _first(stale) + self._rows + shared)
        for branch in branches[shared:]:
            counts = np.sum([self._is_in(tally) for tally in branch.tallies], axis=0)
            entries = {self._offset + j: counts[j] for j in np.flatnonzero(counts).tolist()}
            low, high = -INFINITY, as_float(branch.limit, scale)
            if branch.sign > 0:
                low, high, entries[self._rows] = high, INFINITY, 1
            self._solver.addRow(low, high, len(entries), list(entries), list(entries.values()))
        self._branches = branches

    def _is_in(self, tally: Tally) -> Array:
        """By column, whether the tally includes it."""
        numbers, parts, counts = map(np.array, self._entries)
        is_in: Array = np.array(self._stocks) == tally.stock
        for i, least in tally.at_least:
            is_in &= np.bincount(numbers[(parts == i) & (counts >= least)], None, len(is_in)) > 0
        return is_in


def _first(count: int) -> np.ndarray[tuple[int], np.dtype[np.int32]]:
    return np.arange(count, dtype=np.int32)
