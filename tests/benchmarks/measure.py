"""One solver on one problem, in a process of its own, after a warm-up on a tiny problem."""

import multiprocessing
import re
import time
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from ukbws_verify import Item, UkbwsError, solve, solve_nearest, verify
from ukbws_verify.search.reduction import reduced
from ukbws_verify.stage1.configuration import feasible_counts, value_of

from ..support import build
from .peers import PEERS, program

US = "ours"
_WARM_UP = build([(3, 2), (5, 3)], 7)
_GRACE = 30  # seconds past its limit, imports included, after which a solver is killed


@dataclass
class Run:
    status: str  # optimal, infeasible, unanswered, or invalid for counts that miss the total
    seconds: float
    value: Fraction | None = None
    check_seconds: float = 0
    certificate_bytes: int = 0
    peak_bytes: int = 0
    bound: Fraction | None = None
    sense: str = "max"


def _ours(case, limit):
    def plain(number):
        return int(number) if number.denominator == 1 else number

    problem = case.problem
    rows = [
        (i.name, *map(plain, (i.value, i.min_weight, i.max_weight)), i.min_count, i.max_count)
        for i in problem.items
    ]
    solve(_WARM_UP)
    start = time.perf_counter()
    items = [
        Item(name, v, a, b, min_count=low, max_count=high) for name, v, a, b, low, high in rows
    ]
    if case.nearest is None:
        solution = solve(replace(problem, items=items), time_limit=limit)
    else:
        solution = solve_nearest(replace(problem, items=items), case.nearest, time_limit=limit)
    seconds = time.perf_counter() - start
    peak = _peak_bytes()
    start = time.perf_counter()
    verify(solution.problem, solution.certificate)  # again, to show how much of the time it was
    checking = time.perf_counter() - start
    status = "unanswered" if solution.stopped else str(solution.status)
    size = len(solution.certificate.to_json())
    return Run(status, seconds, solution.value, checking, size, peak, solution.bound, problem.sense)


def _peak_bytes():
    """Of the whole process. It is read from Linux, and is 0 elsewhere."""
    status = Path("/proc/self/status")
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) if status.exists() else 0


def _peer(name, case, limit, threads):
    if case.nearest is not None:
        return Run("unanswered", limit)  # that is more than one integer program
    run, model = PEERS[name](threads), reduced(case.problem)
    run(program(reduced(_WARM_UP)), limit)
    given = program(model)
    start = time.perf_counter()
    try:
        status, counts = run(given, limit)
    except (OverflowError, TypeError, ValueError):  # numbers that it cannot hold
        status, counts = "unanswered", None
    seconds = time.perf_counter() - start
    return judge(case.problem, status, counts and model.counts(dict(enumerate(counts))), seconds)


def judge(problem, status, counts, seconds):
    """A peer's counts are checked exactly."""
    if counts is None:
        return Run(status, seconds)
    try:
        return Run(status, seconds, value_of(problem, feasible_counts(problem, counts)))
    except UkbwsError:
        return Run("invalid", seconds)


def _work(solver, case, limit, threads):
    return _ours(case, limit) if solver == US else _peer(solver, case, limit, threads)


def measure(solver, case, limit, threads=1):
    """`threads` is for a peer. Our search has one."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(_work, (solver, case, limit, threads)).get(limit + _GRACE)
        except multiprocessing.TimeoutError:
            return Run("unanswered", limit)


def verdict(run, truth, limit):
    """right, wrong or unanswered. `truth` is (status, value), or None if nobody knows it."""
    if run.status == "invalid" or (
        truth and run.status != "unanswered" and (run.status, run.value) != truth
    ):
        return "wrong"
    if truth and truth[1] is not None and run.bound is not None:
        sign = 1 if run.sense == "max" else -1
        if sign * run.bound < sign * truth[1]:
            return "wrong"  # a stopped search's bound must allow the optimum
    return "unanswered" if run.status == "unanswered" or run.seconds > limit else "right"
