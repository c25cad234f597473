"""HiGHS, set up to be silent, repeatable and on one thread."""

from typing import Any

import highspy

from ...limits import Limits

INFINITY = float("inf")
_LARGEST = 10**12  # HiGHS is told of no limit above this


def new_solver() -> Any:
    solver: Any = highspy.Highs
    solver = solver()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    return solver


def run(solver: Any, limits: Limits) -> bool:
    """Solve within the time that is left, and say whether an optimum was found."""
    limits.tick()
    solver.setOptionValue("time_limit", solver.getRunTime() + limits.remaining())
    if solver.run() == highspy.HighsStatus.kError:
        # A process has one pool of threads. If another user of HiGHS made it, ours must take it.
        solver.setOptionValue("threads", 0)
        solver.run()
    return bool(solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def as_float(limit: int | None, scale: int = 1) -> float:
    return INFINITY if limit is None or limit > _LARGEST * scale else limit / scale
