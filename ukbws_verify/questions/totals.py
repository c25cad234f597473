"""Which totals can be reached."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from ..errors import InvalidProblem, Stopped
from ..exact.notation import exact_text
from ..exact.ranges import ends, round_down
from ..exact.rationals import Number, rational
from ..limits import Limits, Progress
from ..problem import Problem, required
from ..stage1.spans import Spans

Interval = tuple[Fraction, Fraction]


@dataclass(frozen=True, slots=True)
class Totals:
    """What `survey_totals` found.

    Attributes:
        reachable: Disjoint closed intervals, in order.
        gapless_from: The total from which all can be reached; None if there is none, or if the
            survey was stopped.
        stopped: The limit that ended the survey early, or None.

    >>> from ukbws_verify import Item
    >>> survey_totals(Problem([Item("box", 1, 6)], total=6)).reachable[-1]
    (Fraction(6, 1), Fraction(6, 1))
    """

    reachable: tuple[Interval, ...]
    gapless_from: Fraction | None
    stopped: str | None = None


def reachable_totals(
    problem: Problem, up_to: Number | None = None, *, time_limit: float | None = None
) -> list[Interval]:
    """List the totals that a problem's items can make, under all its options but the total.

    Args:
        problem: The problem.
        up_to: Where to end. By default at the total; for a range at its max, or else its min.
        time_limit: Seconds, or None for no limit.

    Returns:
        Disjoint closed intervals (low, high), in order. On a step, an interval stands for the
        multiples of the step in it.

    Raises:
        Stopped: At the time limit, or at 2 GB.
        InvalidProblem: If `up_to` is not a number, 0 or more.

    >>> from ukbws_verify import Item
    >>> panels = Problem([Item("panel", 1, 4, 5)], total=14)
    >>> [f"{low}..{high}" for low, high in reachable_totals(panels)]
    ['0..0', '4..5', '8..10', '12..14']
    """
    found = sweep(problem, last_total(problem, up_to), Limits(time_limit), to_the_last_gap=False)
    if found.stopped:
        raise Stopped(found.stopped)
    return list(found.reachable)


def gapless_from(problem: Problem, *, time_limit: float | None = None) -> Fraction | None:
    """Find the least total from which every total can be reached; on a step, every multiple.

    Args:
        problem: The problem. Its own total plays no part.
        time_limit: Seconds, or None for no limit.

    Returns:
        That total. None if the gaps never end, as when all weights are fixed or the stock runs out.

    Raises:
        Stopped: At the time limit, or at 2 GB.

    >>> from ukbws_verify import Item
    >>> gapless_from(Problem([Item("panel", 1, 4, 5)], total=0))
    Fraction(16, 1)
    """
    found = survey_totals(problem, 0, time_limit=time_limit)
    if found.stopped:
        raise Stopped(found.stopped)
    return found.gapless_from


def survey_totals(
    problem: Problem,
    up_to: Number | None = None,
    *,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Totals:
    """`reachable_totals` and `gapless_from` in one sweep, which keeps its findings if stopped.

    Args:
        problem: The problem.
        up_to: Where the intervals end, as for `reachable_totals`.
        time_limit: Seconds, or None for no limit.
        progress: As for `solve`.

    Returns:
        Both answers, as far as they were found.

    Raises:
        InvalidProblem: If `up_to` is not a number, 0 or more.

    >>> from ukbws_verify import Item
    >>> survey_totals(Problem([Item("panel", 1, 4, 5)], total=9)).gapless_from
    Fraction(16, 1)
    """
    limits = Limits(time_limit, progress=progress)
    return sweep(problem, last_total(problem, up_to), limits, to_the_last_gap=True)


def last_total(problem: Problem, up_to: Number | None) -> Fraction:
    bottom, top = ends(required(problem).total)
    end = (bottom if top is None else top) if up_to is None else rational(up_to, "up_to")
    if end < 0:
        raise InvalidProblem(f"up_to must be 0 or more, not {exact_text(end)}")
    return end


def sweep(
    problem: Problem, end: Fraction, limits: Limits, to_the_last_gap: bool, most: int | None = None
) -> Totals:
    """The intervals up to `end`. It stops early once it has more than `most` of them."""
    spans, end = Spans(problem, limits), round_down(end, problem.step)
    reachable: list[Interval] = []
    try:
        beyond = to_the_last_gap and spans.gaps_end()
        for low, high in spans.merged(None if beyond else end):
            if low <= end:
                reachable.append((low, end if high is None else min(high, end)))
            if high is None:
                return Totals(tuple(reachable), low)
            if (low > end and not beyond) or (most is not None and len(reachable) > most):
                break
    except Stopped as stop:
        return Totals(tuple(reachable), None, str(stop))
    return Totals(tuple(reachable), None)
