"""The reference for all else: the feasible configurations, by counting through them.

It is plain on purpose, and shares no logic with the other engines. `search/all_feasible.py` gives
the same list faster.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

from ..certificate.status import Status
from ..errors import Stopped
from ..exact.ranges import ends, round_down, round_up
from ..exact.rationals import dot
from ..limits import Limits
from ..problem import Counts, Problem, required
from ..solution import Answer


def solve_by_enumeration(problem: Problem, *, time_limit: float | None = 60) -> Answer:
    """Find the optimum of Stage 1 by trying every configuration, in exact fractions.

    Args:
        problem: The problem. It must be small: the time grows with the number of configurations.
        time_limit: Seconds, or None for no limit.

    Returns:
        The best value and its counts, with no weights and no certificate. It is `unknown` if time
        runs out.

    Raises:
        InvalidProblem: If an argument cannot be used.

    >>> from ukbws_verify import Item
    >>> solve_by_enumeration(Problem([Item("panel", 1, 4, 5)], total=14)).counts
    (3,)
    """
    return enumerator_answer(required(problem), Limits(time_limit))


def enumerator_answer(problem: Problem, limits: Limits) -> Answer:
    sign, best = 1 if problem.sense == "max" else -1, Answer(Status.INFEASIBLE)
    values = [item.value for item in problem.items]
    try:
        for counts in enumerate_counts(problem, limits.tick):
            limits.tick()
            value = dot(counts, values)
            if best.value is None or sign * value > sign * best.value:
                best = Answer(Status.OPTIMAL, value, counts)
    except Stopped as stop:
        return Answer(Status.UNKNOWN, stopped=str(stop))
    return best


def enumerate_counts(problem: Problem, tick: Callable[[], None]) -> Iterator[Counts]:
    """In lexicographic order. An odometer runs through all counts that are not too heavy.

    If the configurations never end, it leaves out those with more units than an optimum needs.
    """
    rules = _Rules(problem, tick)
    *wheels, last = range(len(problem.items))
    counts = [item.min_count for item in problem.items]
    counts[last] = 0
    # The span of `counts`, each unit with one space.
    low = sum(x * each for x, each in zip(counts, rules.lows, strict=True) if x)
    high = sum(x * each for x, each in zip(counts, rules.highs, strict=True) if x)
    units = sum(counts)
    while True:
        tick()
        for count in rules.last_counts(low, high, units):
            yield (*counts[:last], count)
        for i in reversed(wheels):
            if counts[i] < rules.most[i] and rules.may_grow(low + rules.lows[i], units + 1):
                change = 1
            else:
                change = problem.items[i].min_count - counts[i]
            if change:
                counts[i], units = counts[i] + change, units + change
                low, high = low + change * rules.lows[i], high + change * rules.highs[i]
            if change == 1:
                break
        else:
            return


class _Rules:
    """A problem's limits, with every range rounded inwards if there is a step."""

    def __init__(self, problem: Problem, tick: Callable[[], None]) -> None:
        self.problem, step = problem, problem.step
        narrowest, widest = ends(problem.spacing)
        narrowest, widest = round_up(narrowest, step), round_down(widest or Fraction(0), step)
        self.lows, self.highs = [], []
        for item in problem.items:
            tick()
            self.lows.append(round_up(item.min_weight, step) + narrowest)
            self.highs.append(round_down(item.max_weight, step) + widest)
        # k units have k + 1 spaces, or k - 1: one more than those that are counted, or one fewer.
        extra = 1 if problem.end_spacing else -1
        self.extra_low, self.extra_high = extra * narrowest, extra * widest
        bottom, top = ends(problem.total)
        self.bottom, self.top = (
            round_up(bottom, step),
            None if top is None else round_down(top, step),
        )
        self.fewest_units, self.most_units = ends(problem.units)
        self.most = []
        for i in range(len(problem.items)):
            tick()
            self.most.append(self._most(i))

    def _most(self, i: int) -> int:
        item = self.problem.items[i]
        caps: list[Fraction | int | None] = [item.max_count, self.most_units]
        if self.top is not None:
            caps.append((self.top - self.extra_low) / self.lows[i])
        if stated := [cap for cap in caps if cap is not None]:
            return math.floor(min(stated))
        # Nothing limits it, so it cannot improve the value: enough to meet every minimum will do.
        alone = math.ceil((self.bottom - self.extra_high) / self.highs[i])
        return max(item.min_count, int(self.fewest_units), alone)

    def may_grow(self, low: Fraction | int, units: int) -> bool:
        light_enough = self.top is None or low + self.extra_low <= self.top
        return light_enough and (self.most_units is None or units <= self.most_units)

    def last_counts(self, low: Fraction | int, high: Fraction | int, units: int) -> range:
        """The counts of the last item that complete counts with this span and these units."""
        fewest = max(self.problem.items[-1].min_count, int(self.fewest_units) - units)
        if self.bottom > 0:  # a total of 0 needs nothing, not even to make up for a missing space
            short = self.bottom - high - self.extra_high
            fewest = max(fewest, math.ceil(short / self.highs[-1]))
        most = self.most[-1]
        if self.top is not None:
            most = min(most, math.floor((self.top - low - self.extra_low) / self.lows[-1]))
        if self.most_units is not None:
            most = min(most, int(self.most_units) - units)
        return range(fewest, most + 1)
