"""Lists of configurations: all that are feasible, and all that are optimal."""

from collections.abc import Callable, Iterator

from ..errors import Stopped
from ..limits import Limits, Progress
from ..problem import Counts, Problem, required
from ..search.all_feasible import feasible
from ..search.all_optima import ties
from ..search.reduction import reduced
from ..solver import solve_with


def configurations(
    problem: Problem,
    *,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Iterator[Counts]:
    """List every feasible tuple of counts, lazily.

    Args:
        problem: The problem.
        time_limit: Seconds from this call, or None for no limit.
        progress: As for `solve`.

    Returns:
        The counts in lexicographic order. If there is no end to them, fewer units come first.

    Raises:
        Stopped: From the iterator, at a limit.

    >>> from ukbws_verify import Item
    >>> list(configurations(Problem([Item("two", 1, 2), Item("three", 1, 3)], total=12)))
    [(0, 4), (3, 2), (6, 0)]
    """
    return feasible(reduced(required(problem)), Limits(time_limit, progress=progress))


def optimal_configurations(
    problem: Problem,
    *,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Iterator[Counts]:
    """List every optimal tuple of counts, lazily.

    Args:
        problem: The problem.
        time_limit: Seconds from this call, or None for no limit.
        progress: As for `solve`.

    Returns:
        The counts, beginning with those of `solve`; none if the problem is infeasible.

    Raises:
        Stopped: From the iterator, at a limit.

    >>> from ukbws_verify import Item
    >>> sorted(optimal_configurations(Problem([Item("two", 2, 2), Item("three", 3, 3)], 6)))
    [(0, 2), (3, 0)]
    """
    return _optima(required(problem), Limits(time_limit, progress=progress))


def _optima(problem: Problem, limits: Limits) -> Iterator[Counts]:
    solution = solve_with(problem, limits)
    if solution.stopped:
        raise Stopped(solution.stopped)
    if solution.counts is not None:
        for counts in ties(reduced(problem), solution.counts, limits):
            yield counts
            limits.tick()
