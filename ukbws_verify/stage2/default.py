"""Definition 3.11 and Theorem 3.12. proofs/ runs `sigma` and `default_weight` on Z3 terms."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from ..problem import Counts, Problem
from ..rationals import dot


def sigma(total: Fraction, low: Fraction, high: Fraction) -> Fraction:
    """Where `total` lies in the span from `low` to `high`; 0 where the paper has 0/0."""
    return (total - low) / (high - low + 1 * (high == low))


def default_weight(low: Fraction, high: Fraction, position: Fraction) -> Fraction:
    return low + position * (high - low)


@dataclass(frozen=True)
class Box:
    """The weights from `lows` to `highs` with which `counts` make `total`.

    At first this is all of Stage 2. The optima of each direct goal are again such a set.
    """

    counts: Counts
    total: Fraction
    lows: list[Fraction]
    highs: list[Fraction]

    @classmethod
    def of(cls, problem: Problem, counts: Counts) -> Box:
        lows = [item.min_weight for item in problem.items]
        return cls(counts, problem.total, lows, [item.max_weight for item in problem.items])

    def within(self, ranges: list[tuple[Fraction, Fraction]]) -> Box:
        lows = [max(own, low) for own, (low, _) in zip(self.lows, ranges, strict=True)]
        highs = [min(own, high) for own, (_, high) in zip(self.highs, ranges, strict=True)]
        return Box(self.counts, self.total, lows, highs)

    def rows(self) -> zip[tuple[int, Fraction, Fraction]]:
        return zip(self.counts, self.lows, self.highs, strict=True)

    def point(self) -> list[Fraction]:
        """Theorem 3.12: every weight at the same position in its range."""
        position = sigma(self.total, dot(self.counts, self.lows), dot(self.counts, self.highs))
        if position in (0, 1):
            return list(self.highs if position else self.lows)
        return [a if a is b else default_weight(a, b, position) for _, a, b in self.rows()]

    def holds(self, weights: list[Fraction]) -> bool:
        inside = all(
            low <= w <= high for (_, low, high), w in zip(self.rows(), weights, strict=True)
        )
        return inside and dot(self.counts, weights) == self.total
