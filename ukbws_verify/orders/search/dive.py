"""Diving: cut the bars that the relaxation is surest of, and solve what is left again.

The first choice is every whole bar of the solution, or else one bar of its most used pattern. Where
that leads nowhere the dive backs up and tries the next pattern, with a limit on such discrepancies
along one path (Harvey and Ginsberg; Sadykov and others). It proves nothing.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from .greedy import greedy
from .incumbent import Incumbent
from .material import Column, Cutting, Material, added
from .relaxation import Goal, Relaxation
from .subproblem import Fractional, Subproblem

_NEARLY_WHOLE = 1e-6
_BETWEEN_TRIES = 0.6  # a greedy finish is tried again once this share of the pieces is left
_NOISE = 0.3
_CHOICES = 4  # at one node; a choice that the relaxation refutes at once is no discrepancy


class Effort(NamedTuple):
    discrepancies: int
    dead_ends: int  # it gives up after so many
    lazy: bool = False  # any solution of the relaxation will do, and not only the best
    goal: Goal = "length"
    seed: int | None = None  # for a dive that is to go another way than the last


@dataclass
class _Level:
    cut: Cutting  # so far
    left: Subproblem
    choices: Iterator[Cutting]
    discrepancies: int
    tabu: set[Column]  # what an earlier choice has already tried


def dive(
    relaxation: Relaxation,
    incumbent: Incumbent,
    problem: Subproblem,
    solution: Fractional,
    effort: Effort,
) -> bool:
    """Look for a plan within the subproblem's bars, offer it, and say whether there was one."""
    chance = random.Random(effort.seed)
    choices = _choices if effort.seed is None else partial(_hard_first, relaxation.material, chance)
    path = [_Level({}, problem, choices(solution, set()), effort.discrepancies, set())]
    dead_ends, next_try = 0, math.inf if effort.goal == "length" else 0
    while path and dead_ends <= effort.dead_ends:
        level = path[-1]
        choice = next(level.choices, None) if level.discrepancies >= 0 else None
        if choice is None:
            path.pop()
            continue
        cut, left = added(level.cut, choice), level.left.after(relaxation.material, choice)
        if left is not None and not any(left.fewest) and incumbent.offer(cut):
            return True
        if left is not None and sum(left.fewest) <= next_try:
            next_try = sum(left.fewest) * _BETWEEN_TRIES
            if (rest := _finished_greedily(relaxation, left)) and incumbent.offer(added(cut, rest)):
                return True
        guide = left and relaxation.guide(left, effort.goal, lazy=effort.lazy)
        if left and guide:
            tabu = set(level.tabu)
            path.append(_Level(cut, left, choices(guide, tabu), level.discrepancies, tabu))
            level.discrepancies -= 1
        else:
            dead_ends += 1
        if len(choice) == 1:
            level.tabu.update(choice)
    return False


def _finished_greedily(relaxation: Relaxation, left: Subproblem) -> Cutting:
    rest = replace(relaxation.material, fewest=list(left.fewest), available=list(left.bars))
    return greedy(rest, relaxation.limits.tick)


def whole_bars(solution: Fractional) -> Cutting:
    """The solution rounded down. A float that is nearly whole counts as whole."""
    return added({column: _floor(level) for column, level in solution.items()})


def _floor(level: float | Fraction) -> int:
    return math.floor(level + _NEARLY_WHOLE if isinstance(level, float) else level)


def _choices(solution: Fractional, tabu: set[Column]) -> Iterator[Cutting]:
    """The whole bars if there are any, and then single patterns, rounded up."""
    whole = whole_bars(solution)
    if whole:
        yield whole
    rest = {column: level - whole.get(column, 0) for column, level in solution.items()}
    fractional = [each for each in rest if rest[each] > _NEARLY_WHOLE and each not in tabu]
    for column in sorted(fractional, key=lambda each: -rest[each])[:_CHOICES]:
        yield {column: whole.get(column, 0) + 1}


def _hard_first(
    material: Material, chance: random.Random, solution: Fractional, tabu: set[Column]
) -> Iterator[Cutting]:
    """Patterns of few and long pieces first, which keeps the short ones to fill the last bars."""

    def urgency(column: Column) -> float:
        longest = max(material.smallest[i] for i, _ in column.counts)
        sureness = float(min(1, solution[column])) * (1 + _NOISE * chance.random())
        return sureness * (longest / material.windows[column.stock].top) * (1 / column.pieces**2)

    whole = whole_bars(solution)
    ranked = sorted((each for each in solution if each not in tabu), key=urgency, reverse=True)
    if len(leading := list(takewhile(whole.__contains__, ranked))) > 1:
        yield {column: whole[column] for column in leading}
    for column in ranked[:_CHOICES]:
        yield {column: whole.get(column, 1)}
