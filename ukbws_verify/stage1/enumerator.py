"""The reference for all else: every feasible configuration, by counting through them."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

from ..problem import Counts, Problem


def configurations(problem: Problem) -> Iterator[Counts]:
    """Every tuple of counts x with a.x <= W <= b.x, lazily, in lexicographic order.

    >>> from ukbws_verify import Item
    >>> list(configurations(Problem([Item("two", 1, 2), Item("three", 1, 3)], total=12)))
    [(0, 4), (3, 2), (6, 0)]
    """
    return enumerate_counts(problem, lambda: None)


def enumerate_counts(problem: Problem, tick: Callable[[], None]) -> Iterator[Counts]:
    """An odometer runs through the counts of all items but the last that are not too heavy."""
    *wheels, last = problem.items
    total = problem.total
    counts = [0] * len(wheels)
    low = high = Fraction(0)  # the weight span of `counts`
    while True:
        tick()
        fewest = max(0, math.ceil((total - high) / last.max_weight))
        most = math.floor((total - low) / last.min_weight)
        for count in range(fewest, most + 1):
            yield (*counts, count)
        for i in reversed(range(len(wheels))):
            item = wheels[i]
            if low + item.min_weight <= total:
                counts[i] += 1
                low += item.min_weight
                high += item.max_weight
                break
            low -= counts[i] * item.min_weight
            high -= counts[i] * item.max_weight
            counts[i] = 0
        else:
            return
