"""From a problem to a solution: Stage 1, Stage 2, and then the checker."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from .certificate.checker import MAX_BYTES
from .certificate.format import Certificate, Side, proof_text, run_checker
from .certificate.status import Status
from .errors import InvalidCertificate, NotOptimal, Stopped
from .exact.notation import exact_text
from .exact.per_item import PerItem
from .limits import MEMORY_LIMIT, Limits, Progress
from .problem import Counts, Problem, has_options, required
from .search.all_optima import ties
from .search.model import Model
from .search.portfolio import METHODS, Found, Method, search
from .search.reduction import reduced
from .solution import Solution
from .stage1.configuration import feasible_counts, value_of
from .stage2.cuts import planned, with_sizes
from .stage2.default import WeightRegion
from .stage2.goals import Goal
from .stage2.objectives import Objective, objectives
from .stage2.select import select_among

_ROOM_FOR_A_PROOF = MAX_BYTES * 9 // 10  # the rest is for the claim


def solve(
    problem: Problem,
    *,
    goals: Goal | Sequence[Goal] = (),
    among_optima: bool = False,
    time_limit: float | None = None,
    memory_limit: float | None = MEMORY_LIMIT,
    progress: Callable[[Progress], object] | None = None,
) -> Solution:
    """Find the best counts and weights that make the total, with a certificate that is checked.

    Args:
        problem: The problem.
        goals: What chooses the weights, in order of priority. With none, Theorem 3.12 does.
        among_optima: Whether the goals also choose among counts of equal value.
        time_limit: Seconds, or None for no limit.
        memory_limit: Bytes, or None for no limit.
        progress: Called with a `Progress` up to ten times a second. It may raise `StopIteration`.

    Returns:
        A solution that is `optimal` or `infeasible`. A search that is stopped returns its best
        counts as `feasible`, or `unknown` if it has none, with a proven bound.

    Raises:
        InvalidProblem: If an argument cannot be used.
        InvalidGoal: If a goal does not fit the problem.

    >>> from ukbws_verify import Item
    >>> solution = solve(Problem([Item("narrow", 3, 1.8, 2.2), Item("wide", 8, 4.5, 5)], 25))
    >>> solution.counts, solution["wide"].weight
    ((1, 5), Fraction(134, 29))
    """
    limits = Limits(time_limit, memory_limit, progress)
    return solve_with(problem, limits, objectives(required(problem), goals), among_optima)


def certify(
    problem: Problem,
    counts: PerItem,
    *,
    time_limit: float | None = None,
    memory_limit: float | None = MEMORY_LIMIT,
) -> Solution:
    """Prove that counts from elsewhere, such as another solver, are optimal.

    Args:
        problem: The problem.
        counts: In item order, or by name with 0 for the others.
        time_limit: Seconds, or None for no limit.
        memory_limit: Bytes, or None for no limit.

    Returns:
        A certified solution with these counts. It is `feasible` if a limit ended the search first.

    Raises:
        NotFeasible: If the counts break a limit or cannot make the total.
        NotOptimal: If other counts are better. It holds such a solution.
        InvalidProblem: If the counts are not whole numbers for the problem's items.

    >>> from ukbws_verify import Item
    >>> print(certify(Problem([Item("two", 1, 2), Item("three", 2, 3)], 6), [0, 2]).status)
    optimal
    """
    limits = Limits(time_limit, memory_limit)
    given = feasible_counts(problem, counts)
    solution = solve_with(problem, limits, start=given)
    if solution.counts != given and solution.value is not None:
        worth, better = exact_text(value_of(problem, given)), exact_text(solution.value)
        raise NotOptimal(f"these counts are worth {worth}, but {better} can be reached", solution)
    return solution


def solve_with(
    problem: Problem,
    limits: Limits,
    goals: Sequence[Objective] = (),
    among_optima: bool = False,
    start: Counts | None = None,
    methods: Sequence[Method] = METHODS,
) -> Solution:
    model = reduced(problem)
    used = None if start is None else model.used(start)
    with limits.saving_time_for_a_bound():
        found = search(model, limits, start=used, methods=methods, reports_values=True)
    limits.memory = 0
    solution = _stage1(problem, model, found, limits)
    return with_goals(solution, limits, goals, among_optima)


def with_goals(
    solution: Solution, limits: Limits, goals: Sequence[Objective], among_optima: bool
) -> Solution:
    """Stage 2: the same value, with the weights that the goals choose."""
    if solution.counts is None or not goals:
        return solution
    candidates: Iterable[Counts] = [solution.counts]
    if among_optima and solution.status is Status.OPTIMAL:
        candidates = ties(reduced(solution.problem), solution.counts, limits)
    chosen = select_among(solution.problem, candidates, goals, limits)
    return replace(
        with_sizes(solution, chosen.counts, chosen.sizes),
        goals=chosen.goals,
        stopped=solution.stopped or chosen.stopped,
    )


def _stage1(problem: Problem, model: Model, found: Found, limits: Limits) -> Solution:
    """The strongest claim that the checker confirms within the limits."""
    counts, stopped = None if found.used is None else model.counts(found.used), found.stopped
    if found.proof is not None:
        # The relaxation's own proof is checked at once, so it is within every limit.
        tick = _never if found.proof is found.bounds[0].proof else limits.tick
        try:
            return checked(problem, claim(problem, counts, None, found.proof), tick)
        except Stopped as stop:
            stopped = str(stop)

    def bounded(value: int, proof: object, tick: Callable[[], None]) -> Solution:
        settled = found.used is not None and model.value(found.used) >= value
        certificate = claim(problem, counts, None if settled else model.worth(value), proof)
        return replace(checked(problem, certificate, tick), stopped=None if settled else stopped)

    relaxation, *better = found.bounds
    for bound in better:
        try:
            return bounded(bound.value, bound.proof, limits.after_a_stop().tick)
        except Stopped:
            pass
    return bounded(relaxation.value, relaxation.proof, _never)


def claim(
    problem: Problem, counts: Counts | None, bound: Fraction | None, proof: object
) -> Certificate:
    """A certificate for these counts with the default weights. `bound` is None if it is settled."""
    if len(text := proof_text(proof)) > _ROOM_FOR_A_PROOF:
        raise Stopped("the limit on a certificate's size")
    version = 2 if has_options(problem) or '"layers"' in text else 1
    if counts is None:
        status = Status.INFEASIBLE if bound is None else Status.UNKNOWN
        return Certificate(status, None, None, None, bound, text, version)
    status = Status.OPTIMAL if bound is None else Status.FEASIBLE
    bare = Certificate(status, value_of(problem, counts), None, None, bound, text, version)
    return planned(bare, problem, counts, WeightRegion.of(problem, counts).point())


def checked(
    problem: Problem, certificate: Certificate, tick: Callable[[], None], side: Side | None = None
) -> Solution:
    """A solution that says only what the checker confirmed."""
    try:
        proven = run_checker(problem, certificate, tick, side)
    except InvalidCertificate as error:
        if error.rule == "work":
            raise Stopped("the checker's limit on work") from None
        raise
    counts, weights = certificate.counts, certificate.weights
    return Solution(
        problem, proven.status, proven.value, counts, weights, proven.bound, certificate
    )


def _never() -> None:
    """A tick that never stops."""
