"""A mixed-integer programme over known patterns, for the plans that a dive misses.

HiGHS solves it in floats, for a limited number of nodes, so that each run gives the same answer.
What it returns is only a suggestion.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...limits import Limits
from .highs import INFINITY, as_float, new_solver, run
from .material import Column, Cutting, Material, added
from .subproblem import Subproblem


def best_combination(
    material: Material,
    problem: Subproblem,
    columns: Sequence[Column],
    cost: Callable[[Column], float],
    nodes: int,
    limits: Limits,
) -> Cutting:
    """Whole numbers of bars for these patterns, as cheap as it finds; none if it finds no plan."""
    columns = [column for column in columns if problem.bars[column.stock]]
    if not columns:
        return {}
    solver = _model(material, problem, columns, list(map(cost, columns)))
    solver.setOptionValue("mip_max_nodes", nodes)
    solver.setOptionValue("mip_rel_gap", 0.0)
    stops: list[BaseException] = []

    def watch(event: Any) -> None:
        try:
            limits.tick()
        except BaseException as stop:  # a limit or Ctrl-C, which cannot be raised through HiGHS
            stops.append(stop)
            event.interrupt()

    solver.cbMipInterrupt.subscribe(watch)
    run(solver, limits)
    if stops:
        raise stops[0]
    solution = solver.getSolution()
    if not solution.value_valid:
        return {}
    return added(dict(zip(columns, map(round, solution.col_value), strict=True)))


def _model(
    material: Material, problem: Subproblem, columns: Sequence[Column], costs: list[float]
) -> Any:
    solver, parts, n = new_solver(), len(problem.fewest), len(columns)
    lows = [*map(float, problem.fewest), *[0.0] * len(problem.bars)]
    highs = [as_float(top) if material.limits_waste else INFINITY for top in problem.most]
    solver.addRows(len(lows), lows, [*highs, *map(as_float, problem.bars)], 0, [], [], [])
    starts: list[int] = []
    entries: list[tuple[int, int]] = []
    for column in columns:
        starts.append(len(entries))
        entries += [*column.counts, (parts + column.stock, 1)]
    rows, counts = zip(*entries, strict=True)
    solver.addCols(n, costs, np.zeros(n), np.full(n, INFINITY), len(rows), starts, rows, counts)
    solver.changeColsIntegrality(n, np.arange(n, dtype=np.int32), np.ones(n, dtype=np.uint8))
    return solver
