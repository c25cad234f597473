"""A total that cannot be made: the nearest that can, and the best value there."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..certificate.format import NO_PROOFS, Side, nearer_totals, proof_text, valid_side
from ..certificate.status import Status
from ..errors import Stopped
from ..exact.ranges import ends
from ..limits import MEMORY_LIMIT, Limits, Progress
from ..problem import Counts, Problem, required, with_reading
from ..search.model import Model
from ..search.portfolio import Found, search
from ..search.reduction import Window, reduced
from ..solution import Solution
from ..solver import checked, solve_with, with_goals
from ..stage1.configuration import span
from ..stage2.goals import Goal
from ..stage2.objectives import objectives
from ..stage2.select import rank


class _Neighbour(NamedTuple):
    distance: Fraction
    total: Fraction
    counts: Counts


def solve_nearest(
    problem: Problem,
    side: Side = "either",
    *,
    goals: Goal | Sequence[Goal] = (),
    among_optima: bool = False,
    time_limit: float | None = None,
    memory_limit: float | None = MEMORY_LIMIT,
    progress: Callable[[Progress], object] | None = None,
) -> Solution:
    """Find the best value at the nearest total that can be made, and certify both halves.

    Args:
        problem: The problem. If its own total can be made, this is `solve`.
        side: "above", "below" or "either". Of two totals as near, the better value wins.
        goals: As for `solve`.
        among_optima: As for `solve`; and of two totals as near and as valuable, the goals choose.
        time_limit: Seconds, or None for no limit.
        memory_limit: Bytes, or None for no limit.
        progress: As for `solve`.

    Returns:
        A solution whose `problem` has the total that was reached. It is `infeasible` if no total on
        that side can be made. `verify(problem, solution.certificate, nearest=side)` confirms it. A
        search that is stopped before it has found that total is `unknown`, with no bound.

    Raises:
        InvalidProblem: If an argument cannot be used.
        InvalidGoal: If a goal does not fit the problem.

    >>> from ukbws_verify import Item
    >>> packs = Problem([Item("six", 1, 6), Item("ten", 1, 10)], total=27, sense="min")
    >>> solution = solve_nearest(packs, "above")
    >>> print(solution.total, solution.counts)
    28 (3, 1)
    """
    side, wanted = valid_side(side, "side"), objectives(required(problem), goals)
    limits = Limits(time_limit, memory_limit, progress)
    # Until there are counts at the total that was asked for, a bound there says nothing.
    with limits.reporting_values(lambda value: value is not None):
        asked = solve_with(problem, limits)
    if asked.counts is not None:
        return with_goals(asked, limits, wanted, among_optima)
    try:
        best = _at_the_nearest(_finished(asked), side, limits)
    except Stopped as stop:
        return _not_settled(asked, str(stop))
    if not among_optima or not wanted:
        return with_goals(best[0], limits, wanted, among_optima)
    # The optima at two totals that are as near are all equal, so the goals choose among them all.
    chosen = [with_goals(each, limits, wanted, among_optima) for each in best]
    stopped = next((each.stopped for each in chosen if each.stopped), None)
    return replace(max(chosen, key=lambda each: rank(wanted, each.goals)), stopped=stopped)


def _not_settled(asked: Solution, why: str) -> Solution:
    """No counts and no bound: what is proven of the total that was asked for holds of no other."""
    # A certificate needs a bound, and a proof that there is no solution proves any.
    bound = asked.bound or Fraction(0)
    certificate = replace(
        asked.certificate, status=Status.UNKNOWN, bound=bound, version=2, nearest=NO_PROOFS
    )
    why = f"{why}, before the nearest total was settled"
    return Solution(asked.problem, Status.UNKNOWN, None, None, None, None, certificate, (), why)


def nearest_totals(
    problem: Problem, *, time_limit: float | None = None
) -> tuple[Fraction | None, Fraction | None]:
    """Find the closest totals that can be made. The checker confirms that none is closer.

    Args:
        problem: The problem.
        time_limit: Seconds, or None for no limit.

    Returns:
        The total below and the total above, with None where limits leave none on a side. If the
        problem's own total can be made, both are that; for a range, one total within it.

    Raises:
        Stopped: At the time limit, or at 2 GB.

    >>> from ukbws_verify import Item
    >>> boxes = [Item(str(size), 1, size) for size in (6, 9, 20)]
    >>> nearest_totals(Problem(boxes, total=43))
    (Fraction(42, 1), Fraction(44, 1))
    """
    limits = Limits(time_limit)
    items = tuple(replace(item, value=Fraction(0)) for item in required(problem).items)
    worthless = replace(problem, items=items)
    asked = _finished(solve_with(worthless, limits))
    if asked.total is not None:
        return asked.total, asked.total
    (below,), (above,) = (
        _at_the_nearest(asked, "below", limits),
        _at_the_nearest(asked, "above", limits),
    )
    return _finished(below).total, _finished(above).total


def _finished(solution: Solution) -> Solution:
    if solution.stopped:
        raise Stopped(solution.stopped)
    return solution


def _at_the_nearest(asked: Solution, side: Side, limits: Limits) -> list[Solution]:
    """From the proof that a total cannot be made to the certified solution at the nearest.

    There are two if two totals are as near, and are both proven to have the same best value.
    """
    problem = asked.problem
    sides = ("below", "above") if side == "either" else (side,)
    neighbours = sorted(filter(None, (_neighbour(problem, each, limits) for each in sides)))
    as_near = [each for each in neighbours if each.distance == neighbours[0].distance]
    # This half comes first. If the search for the value is then stopped, its counts still stand.
    nearer, mirror = nearer_totals(problem, side, as_near[0].total if as_near else None)
    proofs = {"nearer": _proof_of_nothing(problem, nearer, limits)}
    if len(as_near) < 2:
        if mirror is not None:
            proofs["tied"] = _proof_of_nothing(problem, (mirror, mirror), limits, keep_values=True)
        solution = _solved_at(problem, as_near[0], limits) if as_near else asked
        return [_confirmed(problem, side, solution, proofs, limits)]

    with limits.reporting_values(lambda _: False):  # a bound at one total is none at the other
        both = [_solved_at(problem, each, limits) for each in as_near]
    sign = 1 if problem.sense == "max" else -1
    first, second = sorted(both, key=lambda each: -sign * (each.value or 0))  # below wins a tie
    bound = sign * max(sign * (each.bound or Fraction(0)) for each in both)
    is_a_tie = first.value == second.value == bound
    return [
        # What beats the weaker of the two bounds beats the other too, so both proofs still hold.
        _confirmed(
            problem,
            side,
            _bounded(one, bound, other.stopped),
            proofs | {"tied": other.certificate.proof},
            limits,
        )
        for one, other in ([(first, second), (second, first)] if is_a_tie else [(first, second)])
    ]


def _bounded(solution: Solution, bound: Fraction, stopped: str | None) -> Solution:
    """The same counts, with a bound that may be weaker because another search was `stopped`."""
    if bound == solution.bound:
        return solution
    certificate = replace(solution.certificate, status=Status.FEASIBLE, bound=bound)
    return replace(solution, certificate=certificate, stopped=solution.stopped or stopped)


def _confirmed(
    problem: Problem, side: Side, solution: Solution, proofs: dict[str, str], limits: Limits
) -> Solution:
    """The solution with its proofs about other totals, once the checker has accepted them all."""
    text = "{" + ",".join(f'"{key}":{proof}' for key, proof in proofs.items()) + "}"
    certificate = replace(solution.certificate, version=2, nearest=text)
    try:
        confirmed = checked(problem, certificate, limits.tick, side)
    except Stopped:  # a little more time often saves the counts that were found
        confirmed = checked(problem, certificate, limits.after_a_stop().tick, side)
    return replace(confirmed, problem=solution.problem, stopped=solution.stopped)


def _neighbour(problem: Problem, side: str, limits: Limits) -> _Neighbour | None:
    """The nearest total on one side. No span crosses a total that cannot be made.

    So below it, the greatest weight of any counts is the answer, and above it the least.
    """
    model, (bottom, top) = reduced(problem), ends(problem.total)
    if side == "below":
        if not bottom:
            return None
        # Counts fall short of the total just if their greatest weight does.
        part = replace(model, a=model.b, v=model.b, bottom=0, top=model.bottom - 1)
    else:
        if top is None:
            return None
        no_top, costs = [0] * len(model.a), [-low for low in model.a]
        part = replace(model, a=no_top, b=model.a, v=costs, bottom=model.top + 1, top=0)
    used = _searched(part, limits).used
    if used is None:
        return None
    low, high = span(problem, counts := model.counts(used))
    if side == "below":
        return _Neighbour(bottom - high, high, counts)
    return _Neighbour(low - (top or 0), low, counts)


def _solved_at(problem: Problem, neighbour: _Neighbour, limits: Limits) -> Solution:
    there = with_reading(replace(problem, total=neighbour.total), problem.reading)
    return solve_with(there, limits, start=neighbour.counts)


def _proof_of_nothing(
    problem: Problem, window: Window, limits: Limits, keep_values: bool = False
) -> str:
    """That no counts make a total in `window`. The checker will use the values only for a tie."""
    model = reduced(problem, window)
    if not keep_values:
        model = replace(model, v=[0] * len(model.v))
    return proof_text(_searched(model, limits).proof)


def _searched(model: Model, limits: Limits) -> Found:
    found = search(model, limits)
    limits.memory = 0
    if found.stopped:
        raise Stopped(found.stopped)
    return found
