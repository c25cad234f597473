"""What a plan adds up to: the bars to fetch, the cuts, the waste and the surplus."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from ...errors import InvalidProblem
from ...exact.notation import exact_text
from ...exact.rationals import Number, rational
from ..order import Stock, bar_cost, demand_ends
from ..plan import Plan
from .bars import Bar, bars_of
from .lengths import lengths_of


class Supply(NamedTuple):
    """So many bars of one stock, for one material."""

    stock: Stock
    material: str | None
    bars: int

    @property
    def is_on_the_rack(self) -> bool:
        """Bars that are free, or are limited and have no price, are at hand."""
        cost = self.stock.cost
        return self.stock.available is not None if cost is None else cost == 0

    @property
    def cost(self) -> Fraction:
        return self.bars * bar_cost(self.stock)


class Totals:
    """A plan with its figures, for one choice of the shortest offcut that is worth keeping."""

    def __init__(self, plan: Plan, min_offcut: Number | None) -> None:
        self.plan = plan
        self.lengths = lengths_of(plan.order)
        self.min_offcut = _checked(min_offcut)
        self.bars = bars_of(plan, self.min_offcut)

    def by_material(self) -> dict[str | None, list[Bar]]:
        grouped: dict[str | None, list[Bar]] = {}
        for bar in self.bars:
            grouped.setdefault(bar.pattern.material, []).append(bar)
        return grouped

    def supplies(self) -> list[Supply]:
        """What is bought, and then what is taken from the rack."""
        used = Counter[tuple[Stock, str | None]]()
        for bar in self.bars:
            used[bar.stock, bar.pattern.material] += bar.pattern.times
        supplies = [Supply(stock, material, bars) for (stock, material), bars in used.items()]
        return sorted(supplies, key=lambda supply: supply.is_on_the_rack)

    def cuts(self) -> int:
        return sum(bar.pattern.times * bar.cuts for bar in self.bars)

    def bar_length(self) -> Fraction:
        return sum((bar.pattern.times * bar.stock.length for bar in self.bars), Fraction(0))

    def waste(self) -> Fraction:
        """The length that ends in no piece: trims, kerfs and offcuts, kept or not."""
        return self.bar_length() - sum(
            pattern.times * piece.count * piece.size
            for pattern in self.plan.patterns
            for piece in pattern.pieces
        )

    def kept_offcuts(self) -> Counter[tuple[str | None, Fraction]]:
        """How many there are of each material and length."""
        kept = Counter[tuple[str | None, Fraction]]()
        for bar in self.bars:
            if bar.keeps_offcut:
                kept[bar.pattern.material, bar.pattern.offcut] += bar.pattern.times
        return kept

    def made(self) -> Counter[str]:
        """The pieces that are cut of each part."""
        made = Counter[str]()
        for pattern in self.plan.patterns:
            for piece in pattern.pieces:
                made[piece.name] += pattern.times * piece.count
        return made

    def surplus(self) -> Counter[str]:
        """The pieces beyond the least demand, for each part that has any."""
        order = self.plan.order
        least = Counter({part.name: demand_ends(order, part)[0] for part in order.parts})
        return self.made() - least


def _checked(min_offcut: Number | None) -> Fraction:
    length = rational(0 if min_offcut is None else min_offcut, "min_offcut")
    if length < 0:
        raise InvalidProblem(f"min_offcut must be 0 or more, not {exact_text(length)}")
    return length
