"""The rivals. Each gets one material in whole numbers, with equal sizes merged, as our search does.

A rival is a function of (material, seconds, threads) that gives an `Answer`.
"""

import time
from collections import Counter, defaultdict
from typing import NamedTuple

from ukbws_verify.orders.search.incumbent import without_surplus
from ukbws_verify.orders.search.material import Column, as_counts

_MAX_ARCS = 1_000_000  # a larger model takes HiGHS gigabytes, and is never solved in time


class CannotState(Exception):
    """The rival has no way to say what the order asks."""


class Answer(NamedTuple):
    cutting: dict | None  # bars by pattern
    is_proven: bool  # it says that the plan is optimal, or with none, that there is none
    seconds: float
    found_after: float  # seconds until it had this plan


def packing_solver(material, seconds, threads):
    """With its defaults. If those prove an order, its sequential mode may do so sooner.

    That mode saves the start of some threads, but gives up early. The better of the two counts.
    """
    if any(bottom for bottom, _ in material.windows):
        raise CannotState("max_waste")
    answer = _packing_solver(material, seconds, "Anytime")
    if answer.is_proven and threads == 1:
        other = _packing_solver(material, answer.seconds, "NotAnytimeSequential")
        if other.is_proven and other.seconds < answer.seconds:
            return other._replace(found_after=min(answer.found_after, other.found_after))
    return answer


def _packing_solver(material, seconds, mode):
    import packingsolver.onedimensional as ps

    start, found = time.perf_counter(), []
    builder = ps.InstanceBuilder()
    stocks = [k for k, bars in enumerate(material.available) if bars and material.windows[k].top]
    parts = [i for i, demand in enumerate(material.fewest) if demand]
    several = len(stocks) > 1
    builder.set_objective(
        ps.Objective.VariableSizedBinPacking if several else ps.Objective.BinPacking
    )
    knives = material.max_pieces
    # It refuses a cost of 0. So free bars cost 1, and all of them less than any other difference.
    scale = 1 + sum(material.available[k] for k in stocks if not material.costs[k])
    try:
        for k in stocks:
            length, cost, bars = material.windows[k].top, material.costs[k], material.available[k]
            builder.add_bin_type(length, cost=cost * scale or 1, copies=bars)
        for i in parts:
            size, demand = material.smallest[i], material.fewest[i]
            builder.add_item_type(size, copies=demand, maximum_stackability=knives)
        instance = builder.build()
    except (TypeError, ValueError, RuntimeError) as refusal:
        raise CannotState(str(refusal)) from None
    parameters = ps.OptimizeParameters()
    parameters.verbosity_level, parameters.time_limit = 0, seconds
    parameters.optimization_mode = getattr(ps.OptimizationMode, mode)
    parameters.new_solution_callback = lambda output: found.append(
        (time.perf_counter() - start, output.solution.number_of_items(), output.solution.cost())
    )
    output = ps.optimize(instance, parameters)
    took, solution = time.perf_counter() - start, output.solution
    if not solution.full():
        return Answer(None, output.is_proven_infeasible, took, took)
    cutting = Counter()
    for bar in map(solution.bin, range(solution.number_of_different_bins())):
        counts = as_counts((parts[piece.item_type_id], 1) for piece in bar.items)
        cutting[Column(stocks[bar.bin_type_id], counts)] += bar.copies
    final = solution.number_of_items(), solution.cost()
    first = min((when for when, *plan in found if tuple(plan) == final), default=took)
    return Answer(cutting, output.is_proven_optimal(), took, first)


def arc_flow(material, seconds, threads):
    """Valério de Carvalho's model in HiGHS: a bar is a path, and each arc on it is a piece."""
    import highspy

    if material.limits_waste and material.smallest != material.largest:
        raise CannotState("sizes that vary, under max_waste")
    start, found = time.perf_counter(), []
    if (arcs := _arcs(material)) is None:
        return Answer(None, False, seconds, seconds)
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": threads, "mip_rel_gap": 0.0}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    _state(solver, material, arcs)
    solver.setOptionValue("time_limit", max(0.0, seconds - (time.perf_counter() - start)))
    solver.cbMipImprovingSolution.subscribe(lambda _: found.append(time.perf_counter() - start))
    solver.run()
    took, status = time.perf_counter() - start, solver.getModelStatus()
    if not (solution := solver.getSolution()).value_valid:
        return Answer(None, status == highspy.HighsModelStatus.kInfeasible, took, took)
    cutting = _paths(arcs, map(round, solution.col_value))
    if not material.limits_waste:
        cutting = without_surplus(material, cutting)
    is_proven = status == highspy.HighsModelStatus.kOptimal
    return Answer(cutting, is_proven, took, found[-1] if found else took)


_START = 0, 0  # a node is a length, and a number of pieces if that is limited


def _arcs(material):
    """(tail, head, part) for a piece, and (tail, None, stock) for a bar's end; None if too many.

    Pieces go from the longest down, which is the usual way to spare most of the arcs.
    """
    sizes, knives = material.smallest, material.max_pieces
    longest = max((top for _, top in material.windows), default=0)
    counted = knives is not None and knives < longest // min(sizes)
    nodes, arcs, reach = {_START}, [], material.reach(material.most)
    for i in sorted(range(len(sizes)), key=lambda i: -sizes[i]):
        tails = set(nodes)
        for _ in range(reach[i]):
            heads = {tail: (tail[0] + sizes[i], tail[1] + counted) for tail in sorted(tails)}
            fitting = [
                (tail, head, i)
                for tail, head in heads.items()
                if head[0] <= longest and (not counted or head[1] <= knives)
            ]
            arcs += fitting
            tails = {head for _, head, _ in fitting} - nodes
            nodes |= tails
            if len(arcs) > _MAX_ARCS:
                return None
    for k, (bottom, top) in enumerate(material.windows):
        arcs += [(node, None, k) for node in sorted(nodes - {_START}) if bottom <= node[0] <= top]
    return arcs


def _state(solver, material, arcs):
    """Rows for the demands, for the bars of each stock, and for the flow through each node."""
    parts, stocks, infinity = len(material.fewest), len(material.costs), float("inf")
    heads = dict.fromkeys(head for _, head, _ in arcs if head is not None)
    row_of = {node: row for row, node in enumerate(heads, parts + stocks)}
    tops = [top if material.limits_waste and top is not None else infinity for top in material.most]
    lows = [*material.fewest, *[0] * (stocks + len(heads))]
    solver.addRows(len(lows), lows, [*tops, *material.available, *[0] * len(heads)], 0, [], [], [])
    starts, rows, signs = [], [], []
    for tail, head, number in arcs:
        starts.append(len(rows))
        entries = [(parts + number, 1)] if head is None else [(number, 1), (row_of[head], 1)]
        for row, sign in entries + ([] if tail == _START else [(row_of[tail], -1)]):
            rows.append(row)
            signs.append(sign)
    costs, n = [material.costs[k] if head is None else 0 for _, head, k in arcs], len(arcs)
    solver.addCols(n, costs, [0] * n, [infinity] * n, len(rows), starts, rows, signs)
    solver.changeColsIntegrality(n, list(range(n)), [1] * n)


def _paths(arcs, flows):
    leaving, left = defaultdict(list), {}
    for arc, flow in zip(arcs, flows, strict=True):
        if flow > 0:
            leaving[arc[0]].append(arc)
            left[arc] = flow
    cutting = Counter()
    while any(left[arc] for arc in leaving[_START]):
        path, node = [], _START
        while node is not None:
            path.append(next(arc for arc in leaving[node] if left[arc]))
            node = path[-1][1]
        times = min(left[arc] for arc in path)
        for arc in path:
            left[arc] -= times
        cutting[Column(path[-1][2], as_counts((i, 1) for _, _, i in path[:-1]))] += times
    return cutting


# By name: the function, and the package that it needs.
RIVALS = {"PackingSolver": (packing_solver, "packingsolver"), "arc-flow": (arc_flow, "highspy")}
