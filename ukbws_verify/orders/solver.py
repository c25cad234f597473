"""Solving an order."""

from collections.abc import Callable
from dataclasses import replace

from ..limits import MEMORY_LIMIT, Limits, Progress
from .order import Order, required
from .plan import Plan


def solve_order(
    order: Order,
    *,
    time_limit: float | None = None,
    memory_limit: float | None = MEMORY_LIMIT,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Find the cheapest way to cut an order, with a certificate that is checked.

    The cost is what is certified. Among plans of that cost, a short search prefers little surplus,
    then few patterns, then waste that is gathered in one long offcut.

    Args:
        order: The order.
        time_limit: Seconds, or None for no limit.
        memory_limit: Bytes, or None for no limit.
        progress: Called with a `Progress` up to ten times a second. It may raise `StopIteration`.

    Returns:
        A plan that is `optimal`, or `infeasible` with a reason. A search that is stopped returns
        its best plan as `feasible`, or `unknown` if it has none, with a proven bound.

    Raises:
        InvalidProblem: If an argument cannot be used.

    >>> from ukbws_verify.orders import Part, Stock
    >>> parts = [Part("rail", 1200, 3), Part("leg", 720, 4)]
    >>> plan = solve_order(Order(parts, [Stock("2.4 m", 2400, 9), Stock("3 m", 3000, 11)], kerf=3))
    >>> print(plan.status, plan.cost, plan.bars)
    optimal 29 3
    """

    def report(now: Progress) -> None:
        """The whole order's figures, in place of those of the bar that is being searched."""
        cost, bound = job.standing()
        if progress is not None:
            progress(replace(now, value=cost, bound=bound))

    limits = Limits(time_limit, memory_limit, report if callable(progress) else progress)
    required(order)
    from .job import Job  # NumPy and HiGHS load only when an order is solved

    job = Job(order, limits)
    return job.plan()
