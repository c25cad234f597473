"""From a problem to a solution: Stage 1, Stage 2, and then the checker."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from .certificate.checker import MAX_BYTES
from .certificate.format import Certificate, proof_text, run_checker
from .errors import NotOptimal, Stopped
from .problem import Counts, PerItem, Problem, feasible_counts, required, value_of
from .rationals import exact_text
from .solution import Solution, Status
from .stage1.model import Best, Model
from .stage1.optima import ties
from .stage1.search import METHODS, Method, relaxation, search
from .stage1.tree import Node, as_proof
from .stage2.goals import Goal
from .stage2.objectives import Objective, objectives
from .stage2.select import Selection, select
from .watch import MEMORY_LIMIT, Progress, Watch


def solve(
    problem: Problem,
    *,
    goals: Goal | Sequence[Goal] = (),
    among_optima: bool = False,
    time_limit: float | None = None,
    memory_limit: float | None = MEMORY_LIMIT,
    progress: Callable[[Progress], object] | None = None,
) -> Solution:
    """The best counts, weights that make the total, and a certificate that has been checked.

    `goals` choose the weights, in order of priority. With `among_optima` they also choose among
    counts of equal value. A search that reaches `time_limit` (seconds) or `memory_limit` (bytes)
    returns its best solution and a proven bound. So does one whose `progress` function raises
    `StopIteration`.

    >>> from ukbws_verify import Item
    >>> solution = solve(Problem([Item("narrow", 3, 1.8, 2.2), Item("wide", 8, 4.5, 5)], 25))
    >>> solution.counts, solution["wide"].weight
    ((1, 5), Fraction(134, 29))
    """
    watch = Watch(time_limit, memory_limit, progress)
    return solve_with(problem, watch, objectives(required(problem), goals), among_optima)


def certify(
    problem: Problem,
    counts: PerItem,
    *,
    time_limit: float | None = None,
    memory_limit: float | None = MEMORY_LIMIT,
) -> Solution:
    """A certified solution with these counts; or raises `NotFeasible` or `NotOptimal`.

    If a limit ends the search before either is known, the status is `feasible`.
    """
    watch = Watch(time_limit, memory_limit)
    given = feasible_counts(required(problem), counts)
    solution = solve_with(problem, watch, start=given)
    if solution.counts != given and solution.value is not None:
        worth, better = exact_text(value_of(problem, given)), exact_text(solution.value)
        raise NotOptimal(f"these counts are worth {worth}, but {better} can be reached", solution)
    return solution


def optimal_configurations(
    problem: Problem, *, time_limit: float | None = None
) -> Iterator[Counts]:
    """Every optimal tuple of counts, lazily, beginning with that of `solve`.

    Raises `Stopped` at a limit. The clock starts at this call.
    """
    return optima(required(problem), Watch(time_limit))


def optima(problem: Problem, watch: Watch) -> Iterator[Counts]:
    solution = solve_with(problem, watch)
    if solution.stopped:
        raise Stopped(solution.stopped)
    if solution.counts is not None:
        yield from ties(Model.of(problem), solution.counts, watch.tick)


def solve_with(
    problem: Problem,
    watch: Watch,
    goals: Sequence[Objective] = (),
    among_optima: bool = False,
    start: Counts | None = None,
    methods: Sequence[Method] = METHODS,
) -> Solution:
    model = Model.of(problem)
    best = Best(model, watch)
    if start is not None:
        best.offer(dict(enumerate(start)))
    try:
        proof, stopped = search(model, best, methods), None
    except Stopped as stop:
        proof, stopped = None, str(stop)
    watch.memory = 0

    counts = best.counts
    stage2 = None if counts is None else select(problem, counts, goals, watch)
    if proof is not None:
        try:
            solution = _certified(problem, counts, stage2, proof, watch.tick)
        except Stopped as stop:
            stopped = str(stop)
        else:
            return _best_of_ties(solution, model, goals, watch) if among_optima else solution
    # What the relaxation proves is checked at once, so this is within every limit.
    if not best.is_beaten_by(model.bound):
        return _certified(
            problem, counts, stage2, relaxation(model), stopped=stopped if among_optima else None
        )
    bound = model.bound * model.unit
    return _certified(problem, counts, stage2, relaxation(model), bound=bound, stopped=stopped)


def _certified(
    problem: Problem,
    counts: Counts | None,
    stage2: Selection | None,
    proof: Node,
    tick: Callable[[], None] = lambda: None,
    *,
    bound: Fraction | None = None,
    stopped: str | None = None,
) -> Solution:
    if len(text := proof_text(as_proof(proof))) > MAX_BYTES * 0.9:
        raise Stopped("the limit on a certificate's size")
    if counts is None or stage2 is None:
        status = Status.INFEASIBLE if bound is None else Status.UNKNOWN
        certificate = Certificate(status, None, None, None, bound, text)
    else:
        status = Status.OPTIMAL if bound is None else Status.FEASIBLE
        value, stopped = value_of(problem, counts), stopped or stage2.stopped
        certificate = Certificate(status, value, counts, stage2.weights, bound, text)
    return _accepted(problem, certificate, stage2, stopped, tick)


def _accepted(
    problem: Problem,
    certificate: Certificate,
    stage2: Selection | None,
    stopped: str | None,
    tick: Callable[[], None],
) -> Solution:
    """A solution says only what the checker confirmed."""
    proven = run_checker(problem, certificate, tick)
    answer = proven.status, proven.value, certificate.counts, certificate.weights, proven.bound
    return Solution(problem, *answer, certificate, stage2.goals if stage2 else (), stopped)


def _best_of_ties(
    solution: Solution, model: Model, goals: Sequence[Objective], watch: Watch
) -> Solution:
    """Stage 2 for every optimum. They all have one value, so one proof serves them all."""
    if solution.counts is None or not goals:
        return solution

    def rank(stage2: Selection) -> list[Fraction]:
        return [goal.sign * result.value for goal, result in zip(goals, stage2.goals, strict=True)]

    problem, counts, stopped = solution.problem, solution.counts, solution.stopped
    chosen = Selection(solution.weights or (), solution.goals)
    try:
        for other in islice(ties(model, counts, watch.tick), 1, None):
            watch.tick()
            stage2 = select(problem, other, goals, watch)
            stopped = stopped or stage2.stopped
            if rank(stage2) > rank(chosen):
                counts, chosen = other, stage2
    except Stopped as stop:
        stopped = str(stop)
    certificate = replace(solution.certificate, counts=counts, weights=chosen.weights)
    return _accepted(problem, certificate, chosen, stopped, lambda: None)
