"""Definition 3.11 and Theorem 3.12, with ranges, spaces and steps.

The functions at the top are plain arithmetic, with no branch, so that proofs/ can run them on
symbols. `WeightRegion` applies them.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from ..exact.ranges import Range, ends, round_down, round_to_nearest, round_up
from ..exact.rationals import dot
from ..problem import Counts, Problem
from ..stage1.configuration import sized_counts, span_of

Exact = TypeVar("Exact", int, Fraction)


def sigma(total: Fraction, low: Fraction, high: Fraction) -> Fraction:
    """Where `total` lies in the span from `low` to `high`; 0 where the paper has 0/0."""
    return (total - low) / (high - low + 1 * (high == low))


def default_weight(low: Exact, high: Exact, position: Exact) -> Exact:
    """Theorem 3.12: the weight at this position in its range."""
    return low + position * (high - low)


def default_numerator(low: int, high: int, above: int, below: int) -> int:
    """The default weight at the position above / below, times `below`, in whole numbers."""
    return low * below + default_weight(0, high - low, above)


def nearest_within(aim: Fraction, low: Fraction, high: Fraction) -> Fraction:
    """The number from `low` to `high` that is nearest to `aim`."""
    return aim + (aim < low) * (low - aim) + (aim > high) * (high - aim)


def default_slack(
    wanted: Fraction, least: Fraction, most: Fraction, top: Fraction, low: Fraction, high: Fraction
) -> Fraction:
    """The slack below `top` that is nearest to `wanted`, of those from `least` to `most`.

    The rest of `top` must be a total that the span from `low` to `high` can make.
    """
    return nearest_within(nearest_within(wanted, top - high, top - low), least, most)


def whole_weight(low: Fraction, high: Fraction, position: Fraction) -> int:
    """In steps: the default weight, rounded down to the grid."""
    return math.floor(default_weight(low, high, position))


def top_up(missing: Fraction, count: int, size: Fraction, high: Fraction) -> Fraction:
    """What `count` units take of the steps that rounding down has left over: all that fits."""
    room = count * (high - size)
    return missing + (room < missing) * (room - missing)


@dataclass(frozen=True)
class WeightRegion:
    """The sizes from `lows` to `highs` with which `counts` make `total`.

    At first this is all of Stage 2. The optima of each direct goal are again such a set.

    The first `items` columns are the items. The spaces follow, if there is a spacing, as one more
    kind of unit. Where the total is a range, the last column is one unit of *slack*, which makes up
    the difference to the top of that range; so the total is an equality, as in the paper.

    On a `step`, `lows` and `highs` are on the grid, and a column's size is the mean of its units.
    """

    counts: Counts
    total: Fraction
    lows: list[Fraction]
    highs: list[Fraction]
    items: int
    step: Fraction | None = None
    wanted_slack: Fraction | None = None  # None if there is no slack column

    @classmethod
    def of(cls, problem: Problem, item_counts: Counts) -> WeightRegion:
        counts, lows, highs = sized_counts(problem, item_counts)
        step, (bottom, top) = problem.step, ends(problem.total)
        if not isinstance(problem.total, Range):
            return cls(counts, bottom, lows, highs, len(item_counts), step)
        stated = [end for end in (problem.total.min, problem.total.max) if end is not None]
        aim = round_to_nearest(sum(stated, Fraction(0)) / len(stated), step)
        # With no top, the most that these counts can weigh serves as one.
        top = dot(counts, highs) if top is None else round_down(top, step)
        lows, highs = [*lows, Fraction(0)], [*highs, top - round_up(bottom, step)]
        return cls((*counts, 1), top, lows, highs, len(item_counts), step, top - aim)

    def with_ranges(self, lows: list[Fraction], highs: list[Fraction]) -> WeightRegion:
        return replace(self, lows=lows, highs=highs)

    def within(self, ranges: list[tuple[Fraction, Fraction]]) -> WeightRegion:
        lows = [max(own, low) for own, (low, _) in zip(self.lows, ranges, strict=True)]
        highs = [min(own, high) for own, (_, high) in zip(self.highs, ranges, strict=True)]
        return self.with_ranges(lows, highs)

    def rows(self) -> zip[tuple[int, Fraction, Fraction]]:
        return zip(self.counts, self.lows, self.highs, strict=True)

    def point(self) -> list[Fraction]:
        """Theorem 3.12: every size at the same position in its range."""
        if self.wanted_slack is not None:
            return self.with_the_total_settled(self.wanted_slack).point()
        position = sigma(self.total, *self.span())
        if self.step is not None:
            return self._on_the_grid(position, self.step)
        above, below = position.as_integer_ratio()

        def weight(low: Fraction, high: Fraction) -> Fraction:
            # One fraction is three times as quick as three. `whole_ends_give_the_same` proves it.
            if low.denominator == 1 == high.denominator:
                return Fraction(
                    default_numerator(low.numerator, high.numerator, above, below), below
                )
            return default_weight(low, high, position)

        # A fixed weight is one object, which `one_weight_stays_in_range` shows cannot move.
        return [low if low is high else weight(low, high) for _, low, high in self.rows()]

    def span(self) -> tuple[Fraction, Fraction]:
        return span_of(self.counts, self.lows, self.highs)

    def with_the_total_settled(self, wanted: Fraction) -> WeightRegion:
        """Fix the slack first, at the total that can be made and is nearest to the default."""
        (*lows, least), (*highs, most) = self.lows, self.highs
        slack = default_slack(
            wanted, least, most, self.total, *span_of(self.counts[:-1], lows, highs)
        )
        return replace(self, lows=[*lows, slack], highs=[*highs, slack], wanted_slack=None)

    def default_total(self) -> Fraction:
        """What the units and spaces of `point` add up to."""
        if self.wanted_slack is None:
            return self.total
        return self.total - self.with_the_total_settled(self.wanted_slack).lows[-1]

    def _on_the_grid(self, position: Fraction, step: Fraction) -> list[Fraction]:
        """Round down, and hand out what is missing in order. So only one column has two sizes."""
        sizes = [step * whole_weight(a / step, b / step, position) for _, a, b in self.rows()]
        missing = self.total - dot(self.counts, sizes)
        for i, (count, _, high) in enumerate(self.rows()):
            if count and missing:
                extra = top_up(missing, count, sizes[i], high)
                sizes[i] += extra / count
                missing -= extra
        return sizes

    def holds(self, sizes: list[Fraction]) -> bool:
        rows = list(zip(self.rows(), sizes, strict=True))
        if self.step is not None and any(count * w % self.step for (count, _, _), w in rows):
            return False
        inside = all(low <= w <= high for (_, low, high), w in rows)
        return inside and dot(self.counts, sizes) == self.total
