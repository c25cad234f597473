"""Preemptive goal programming: each goal in turn, without giving up any earlier one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ..compatibility import opens_old_pickles
from ..errors import Stopped, UkbwsError
from ..exact.per_item import PerItem
from ..exact.ranges import round_to_nearest
from ..exact.rationals import dot
from ..limits import Limits
from ..problem import Counts, Problem
from ..solution import GoalResult
from ..stage1.configuration import feasible_counts
from . import direct, grid, multipliers
from .cuts import space_cuts
from .default import WeightRegion
from .goals import Goal
from .objectives import Objective, objectives


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class Selection:
    """The result of Stage 2, as `select_weights` returns it.

    Attributes:
        weights: The unit weights in item order; on a step, each item's mean.
        goals: What each goal reached.
        stopped: Set if a goal's gap is wider than its tolerance.
        spaces: (count, size) pairs; empty with no spacing.
        total: The total that is made, spaces included.

    >>> from ukbws_verify import Item, Range
    >>> select_weights(Problem([Item("slat", 1, 4)], 14, spacing=Range(0, 2)), [3]).spaces
    ((2, Fraction(1, 1)),)
    """

    weights: tuple[Fraction, ...]
    goals: tuple[GoalResult, ...] = ()
    stopped: str | None = None
    spaces: tuple[tuple[int, Fraction], ...] = field(default=(), repr=False)
    total: Fraction | None = field(default=None, repr=False, compare=False)


class Chosen(NamedTuple):
    counts: Counts
    sizes: list[Fraction]  # for each column of the counts' `WeightRegion`
    goals: tuple[GoalResult, ...]
    stopped: str | None


def select_weights(problem: Problem, counts: PerItem, *goals: Goal) -> Selection:
    """Stage 2 alone: choose the weights for counts of your own.

    Args:
        problem: The problem.
        counts: In item order, or by name with 0 for the others. They need not be optimal.
        *goals: In order of priority. With none, the weights are those of Theorem 3.12.

    Returns:
        The weights, the spaces, and what each goal reached.

    Raises:
        NotFeasible: If the counts break a limit or cannot make the total.
        InvalidProblem: If the counts are not whole numbers for the problem's items.
        InvalidGoal: If a goal does not fit the problem.

    >>> from ukbws_verify import Item
    >>> problem = Problem([Item("a", 1, 1, 2), Item("b", 1, 3, 5)], total=5)
    >>> [str(weight) for weight in select_weights(problem, [1, 1]).weights]
    ['4/3', '11/3']
    """
    given = feasible_counts(problem, counts)
    chosen = select(problem, given, objectives(problem, goals), Limits())
    weights, spaces = tuple(chosen.sizes[: len(given)]), space_cuts(problem, given, chosen.sizes)
    total = dot(given, weights) + sum(count * size for count, size in spaces)
    return Selection(weights, chosen.goals, chosen.stopped, spaces, total)


def rank(goals: Sequence[Objective], results: Sequence[GoalResult]) -> list[Fraction]:
    """Of two choices, the one with the higher rank is the better for these goals."""
    return [goal.sign * result.value for goal, result in zip(goals, results, strict=False)]


def select_among(
    problem: Problem, candidates: Iterable[Counts], goals: Sequence[Objective], limits: Limits
) -> Chosen:
    """The candidate whose goals reach the best values, or the best so far at a limit."""
    others = iter(candidates)
    best = select(problem, next(others), goals, limits)
    stopped = best.stopped
    try:
        for counts in others:
            limits.tick()
            rival = select(problem, counts, goals, limits)
            stopped = stopped or rival.stopped
            if rank(goals, rival.goals) > rank(goals, best.goals):
                best = rival
    except Stopped as stop:
        stopped = str(stop)
    return best._replace(stopped=stopped)


def select(problem: Problem, counts: Counts, goals: Sequence[Objective], limits: Limits) -> Chosen:
    region = WeightRegion.of(problem, counts)
    proofs: list[tuple[Fraction, str, Fraction | None]] = []
    held: list[tuple[Objective, Fraction]] = []
    sizes, stopped = [] if goals else region.point(), None
    for goal in goals:
        # Once Z3 has been needed, the weights that are left no longer form a region of that kind.
        if not held and (goal.terms is not None or goal.targets is not None):
            region, sizes, multiplier = _direct(region, goal)
            proofs.append((Fraction(0), "a multiplier", multiplier))
        else:
            from .bisection import bisect

            sizes, gap = bisect(region, held, goal, sizes or region.point(), limits)
            held.append((goal, goal.score(counts, sizes)))
            proofs.append((gap, "Z3", None))
            if gap > goal.tolerance:
                stopped = "a goal's gap is wider than its tolerance"
    if not held and (targets := next((goal.targets for goal in goals if goal.targets), None)):
        for i, (target, (x, low, high)) in enumerate(zip(targets, region.rows(), strict=False)):
            if not x:  # its weight counts for nothing, so show the one that was asked for
                sizes[i] = min(max(round_to_nearest(target, region.step), low), high)
    results = [
        GoalResult(goal.name, goal.sign * goal.score(counts, sizes), *proof)
        for goal, proof in zip(goals, proofs, strict=True)
    ]
    return Chosen(counts, sizes, tuple(results), stopped)


def _direct(region: WeightRegion, goal: Objective) -> tuple[WeightRegion, list[Fraction], Fraction]:
    """All optima of a goal, the default among them, and a multiplier that has been checked."""
    step, targets = region.step, goal.targets or []
    if step is not None and targets and goal.terms is not None:
        best, multiplier = grid.least_squares(region, step, targets)
        proven = grid.proves_least_squares(region, step, targets, sizes := best.point(), multiplier)
    elif step is not None and targets:
        best, radius = grid.least_worst(region, step, targets)
        sizes, cause = best.point(), grid.why_no_closer(region, step, targets, radius)
        reached = (
            region.holds(sizes) and grid.worst_deviation(region, step, targets, sizes) <= radius
        )
        proven, multiplier = reached and cause is not None, cause or Fraction(0)
    elif goal.terms is not None:
        terms = direct.padded(region, goal.terms(region.counts[: region.items]))
        best, multiplier = direct.maximise(region, terms)
        proven = multipliers.proves_maximum(region, terms, sizes := best.point(), multiplier)
    else:
        best, radius, multiplier = direct.least_worst(region, targets)
        proven = multipliers.proves_radius(
            region, targets, sizes := best.point(), radius, multiplier
        )
    if not proven:
        raise UkbwsError(
            f"a bug in ukbws-verify: the multiplier does not prove {goal.name} optimal"
        )
    return best, sizes, multiplier
