"""What the master is asked: a demand, the bars that may be used, and limits on tallies."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from .material import Column, Material, Price, Tally

Fractional: TypeAlias = Mapping[Column, float | Fraction]  # bars by pattern, in the relaxation


class Branch(NamedTuple):
    """sign * the sum of the tallies >= sign * limit."""

    tallies: tuple[Tally, ...]
    sign: int
    limit: int

    def counts(self, column: Column) -> int:
        """What one bar adds to the sum."""
        return sum(tally.includes(column) for tally in self.tallies)


class Subproblem(NamedTuple):
    fewest: Sequence[int]
    most: Sequence[int | None]
    bars: Sequence[int]
    branches: tuple[Branch, ...] = ()

    @classmethod
    def of(cls, material: Material, bars: Sequence[int]) -> Subproblem:
        return cls(material.fewest, material.most, bars)

    def after(self, material: Material, cutting: Mapping[Column, int]) -> Subproblem | None:
        """What is left once these bars are cut; None if they break a limit. Tallies are dropped."""
        made = material.made(cutting)
        fewest = [max(0, low - count) for low, count in zip(self.fewest, made, strict=True)]
        bars = [a - b for a, b in zip(self.bars, material.bars(cutting), strict=True)]
        most: Sequence[int | None] = fewest  # with free waste, a surplus is left off afterwards
        if material.limits_waste:
            most = [top if top is None else top - n for top, n in zip(self.most, made, strict=True)]
        if min(bars) < 0 or any(top is not None and top < 0 for top in most):
            return None
        return Subproblem(fewest, most, bars)

    def bonuses(self, weights: Sequence[Price]) -> dict[Tally, Price]:
        """What a bar earns in each tally, given a dual value of 0 or more for each branch."""
        bonuses: dict[Tally, Price] = {}
        for branch, weight in zip(self.branches, weights, strict=True):
            for tally in branch.tallies if weight else ():
                bonuses[tally] = bonuses.get(tally, 0) + branch.sign * weight
        return bonuses

    def covers(self, material: Material) -> bool:
        """Whether the master may pass a demand's top. Its prices then settle much sooner.

        Under tallies it may not, since exact demands make their bounds far stronger.
        """
        return not material.limits_waste and not self.branches
