"""Four engines side by side. They share no logic for finding an optimum."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import singledispatch
from typing import Any

from .certificate.status import Status
from .errors import UkbwsError
from .limits import Limits, Progress
from .printing import Tabular
from .problem import Problem
from .solution import Answer
from .solver import solve
from .stage1.configuration import feasible_counts, value_of
from .stage1.enumerator import enumerator_answer
from .stage2.default import WeightRegion


@dataclass(frozen=True, slots=True)
class CrossCheck(Tabular):
    """Each engine's `Answer` by name, as `cross_check` returns them.

    Attributes:
        problem: The problem, or the order.
        answers: Of "enumerator", "canonical", "two-stage" and "certified". For an order they are of
            "enumerator", "z3" and "certified", with the cost for a value and each stock's bars for
            counts.

    >>> from ukbws_verify import Item
    >>> cross_check(Problem([Item("box", 1, 6)], total=18)).answers["canonical"].counts
    (3,)
    """

    problem: Problem | Any
    answers: Mapping[str, Answer]

    @property
    def conflict(self) -> bool:
        """Whether engines that finished differ, or one gave a solution that is not one."""
        finished = [each for each in self.answers.values() if each.status is not Status.UNKNOWN]
        differ = len({(each.status, each.value) for each in finished}) > 1
        return differ or not all(is_solution(self.problem, each) for each in finished)

    @property
    def agree(self) -> bool:
        """Whether every engine finished, with the same status and value."""
        finished = all(each.status is not Status.UNKNOWN for each in self.answers.values())
        return finished and not self.conflict


def cross_check(
    problem: Problem | Any,
    *,
    time_limit: float | None = 10,
    progress: Callable[[Progress], object] | None = None,
) -> CrossCheck:
    """Run the enumerator, both Z3 encodings and `solve` side by side.

    Args:
        problem: The problem; or a small `Order`, which has its own enumerator and encoding.
        time_limit: Seconds for each engine, or None for no limit.
        progress: As for `solve`; each engine reports in its turn.

    Returns:
        Their answers. An engine that runs out of time says `unknown`, which is never agreement.

    Raises:
        InvalidProblem: If an argument cannot be used.

    >>> from ukbws_verify import Item
    >>> cross_check(Problem([Item("box", 1, 6)], total=18)).agree
    True
    """
    return CrossCheck(problem, engine_answers(problem, time_limit, progress))


@singledispatch
def engine_answers(
    problem: Any, time_limit: float | None, progress: Callable[[Progress], object] | None
) -> dict[str, Answer]:
    """For one total. `orders` adds its own engines, so that nothing here has to import it."""
    from .smt.canonical import canonical_answer
    from .smt.two_stage import two_stage_answer

    def limits() -> Limits:
        return Limits(time_limit, progress=progress)

    solution = solve(problem, time_limit=time_limit, progress=progress)
    certified = Answer(solution.status, solution.value, solution.counts, solution.weights)
    if solution.stopped:
        certified = Answer(Status.UNKNOWN, stopped=solution.stopped)
    return {
        "enumerator": enumerator_answer(problem, limits()),
        "canonical": canonical_answer(problem, limits()),
        "two-stage": two_stage_answer(problem, limits()),
        "certified": certified,
    }


@singledispatch
def is_solution(problem: Any, answer: Answer) -> bool:
    if answer.counts is None:
        return True
    try:
        region = WeightRegion.of(problem, feasible_counts(problem, answer.counts))
    except UkbwsError:
        return False
    if value_of(problem, answer.counts) != answer.value:
        return False
    if answer.weights is None:
        return True
    # An answer states no spaces, so some must exist that go with its weights.
    others = list(zip(region.lows, region.highs, strict=True))[region.items :]
    pinned = region.within([*((weight, weight) for weight in answer.weights), *others])
    return region.holds([*answer.weights, *pinned.point()[region.items :]])
