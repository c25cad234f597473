"""Each solver in a process of its own, and the verdict on what it answers."""

import json
import multiprocessing
import os
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from fractions import Fraction
from pathlib import Path

from ukbws_verify.orders import order_from_json, solve_order, verify_order
from ukbws_verify.orders.order import materials
from ukbws_verify.orders.search.material import reduced
from ukbws_verify.orders.sizes import as_patterns, cut_bars

from ...orders.brute_force import cost_of_cutting
from ..measure import US, _peak_bytes
from .rivals import RIVALS, CannotState

# Neither the greedy plan nor the bound by length settles it, so it loads all that a solver needs.
_WARM_UP = {
    "parts": [{"size": 6, "demand": 3}, {"size": 5}, {"size": 3, "demand": 4}],
    "stock": [{"length": 10}, {"length": 7}],
}
_GRACE = 5  # seconds past its limit, after which a solver is killed
_START_UP = 120  # seconds
SETTLED = "optimal", "infeasible"


@dataclass
class Run:
    """`status` is a plan's, or "cannot state", or "invalid" for a plan that cannot be cut."""

    status: str
    seconds: float
    cost: Fraction | None = None
    bound: Fraction | None = None
    found_after: float | None = None  # seconds until a rival had its plan
    check_seconds: float = 0
    certificate_bytes: int = 0
    peak_bytes: int = 0


class Worker:
    """One solver's process. It is warmed up once, and replaced if it overruns or dies."""

    def __init__(self, solver, all_cores=False):
        self._solver, self._pool = solver, None
        self._all_cores = all_cores and solver != US

    def measure(self, order, limit):
        threads = os.cpu_count() if self._all_cores else 1
        if self._pool is None:
            self._pool = multiprocessing.get_context("spawn").Pool(1, _pin, (threads,))
            self._pool.apply_async(_work, (self._solver, _WARM_UP, 1, threads)).get(_START_UP)
        try:
            work = self._pool.apply_async(_work, (self._solver, order, limit, threads))
            return work.get(limit + _GRACE)
        except multiprocessing.TimeoutError:
            self.close()
            return Run("unknown", limit + _GRACE)

    def close(self):
        if self._pool is not None:
            self._pool.terminate()
            self._pool = None


def _pin(threads):
    """PackingSolver has no setting for its threads, so the process is held to one core."""
    if threads == 1 and hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def _work(solver, given, limit, threads):
    order = order_from_json(json.dumps(given))
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")  # Linux then takes the peak afresh
    return _ours(order, limit) if solver == US else _rival(solver, order, limit, threads)


def _ours(order, limit):
    start = time.perf_counter()
    plan = solve_order(order, time_limit=limit)
    seconds, peak = time.perf_counter() - start, _peak_bytes()
    text, start = plan.certificate.to_json(), time.perf_counter()
    verify_order(order, text)  # again, to show how much of the time it was
    checking = time.perf_counter() - start
    run = Run(str(plan.status), seconds, plan.cost, plan.bound, None, checking, len(text), peak)
    if plan.cost is not None and cost_of(order, plan.patterns) != plan.cost:
        run.status = "invalid"
    return run


def _rival(name, order, limit, threads):
    """Only its own work is timed: not the reduction, nor the check of its plan."""
    answers, seconds, (solve, _) = [], 0, RIVALS[name]
    for material in (reduced(order, each) for each in materials(order)):
        try:
            answer = solve(material, max(0, limit - seconds), threads)
        except CannotState:
            return Run("cannot state", limit)
        found_after, seconds = seconds + answer.found_after, seconds + answer.seconds
        if answer.cutting is None:
            status = "infeasible" if answer.is_proven else "unknown"
            return Run(status, seconds, peak_bytes=_peak_bytes())
        answers.append((material, answer))
    peak = _peak_bytes()
    status = "optimal" if all(answer.is_proven for _, answer in answers) else "feasible"
    cost = cost_of_cuttings(order, [(material, answer.cutting) for material, answer in answers])
    status = "invalid" if cost is None else status
    return Run(status, seconds, cost, found_after=found_after, peak_bytes=peak)


def cost_of_cuttings(order, cuttings):
    """What a rival's (material, bars by pattern) cost; None if they are no plan."""
    try:
        bars = [each for material, own in cuttings for each in cut_bars(order, material, own)]
    except (IndexError, ValueError):  # more pieces than are wanted, or no sizes that fit
        return None
    return cost_of(order, as_patterns(order, bars))


def cost_of(order, patterns):
    """By the definitions, in code that shares nothing with the package; None if one is broken."""
    try:
        return cost_of_cutting(order.to_json(), list(map(asdict, patterns)))
    except AssertionError:
        return None


def verdict(run, truth, limit):
    """proved, unproved (an optimal plan, with no claim that it is), missed, cannot state or wrong.

    `truth` is (status, cost), or None if nobody knows it.
    """
    if run.status == "invalid" or (truth is not None and _contradicts(run, *truth)):
        return "wrong"
    if run.status == "cannot state":
        return run.status
    if run.status in SETTLED and run.seconds <= limit:
        return "proved"
    is_best = truth is not None and run.cost is not None and run.cost == truth[1]
    return "unproved" if is_best else "missed"


def _contradicts(run, status, cost):
    if run.status in SETTLED:
        return (run.status, run.cost) != (status, cost)
    if cost is None:
        return run.cost is not None
    return (run.bound or 0) > cost or (run.cost is not None and run.cost < cost)
