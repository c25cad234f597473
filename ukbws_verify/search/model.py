"""Stage 1 in whole numbers, always maximising: all that a search sees of a problem."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import TypeAlias

from ..problem import Counts

# The rows that every proof starts with: a.x <= top, b.x >= bottom and v.x >= target.
LIGHT, HEAVY, VALUE = 0, 1, 2
# The two that follow them if the number of units is limited.
MOST_UNITS, FEWEST_UNITS = 3, 4

Used: TypeAlias = Mapping[int, int]  # counts by item; an item that is left out has none


@dataclass(frozen=True)
class Model:
    """Maximise v.x subject to a.x <= top, b.x >= bottom, 0 <= x <= stock, and limits on sum(x).

    x counts the units above `fewest`, each item's minimum. Where the total has no upper end, `a`
    and `top` are 0. The paper's problem has bottom == top, and no stock or units.
    """

    a: list[int]
    b: list[int]
    v: list[int]
    bottom: int
    top: int
    stock: list[int | None]  # None is no limit
    units: tuple[int, int | None] | None  # the fewest and the most
    fewest: list[int]
    scale: Fraction  # what 1 of v is worth to the user; below 0 when minimising
    offset: int  # v.fewest

    def worth(self, value: int) -> Fraction:
        """A value of the model as the user's value."""
        return (value + self.offset) * self.scale

    def counts(self, used: Used) -> Counts:
        """The user's counts."""
        counts = self.fewest[:]
        for j, count in used.items():
            counts[j] += count
        return tuple(counts)

    def used(self, counts: Counts) -> dict[int, int]:
        pairs = enumerate(zip(counts, self.fewest, strict=True))
        return {j: count - fewest for j, (count, fewest) in pairs if count != fewest}

    def value(self, used: Used) -> int:
        return dot(self.v, used)

    def allows(self, used: Used) -> bool:
        """Whether these counts are feasible."""
        for j, count in used.items():
            if count < 0 or ((stock := self.stock[j]) is not None and count > stock):
                return False
        (fewest, most), units = self.units or (0, None), sum(used.values())
        if units < fewest or (most is not None and units > most):
            return False
        return dot(self.a, used) <= self.top and dot(self.b, used) >= self.bottom

    @property
    def has_top(self) -> bool:
        return self.a[0] > 0

    @cached_property
    def is_unlimited(self) -> bool:
        """Whether only the total limits the counts, as in the paper."""
        no_stock = self.stock.count(None) == len(self.stock)
        return no_stock and self.units is None and self.has_top and self.top >= 0

    @cached_property
    def heaviest(self) -> int:
        return max(self.b)

    @property
    def root_rows(self) -> int:
        return VALUE + 1 if self.units is None else FEWEST_UNITS + 1

    @cached_property
    def reach(self) -> list[int]:
        """For each item, a count that an optimum need not pass. It guides, and proves nothing."""
        fewest, most = self.units or (0, None)
        if self.has_top:
            reach = [self.top // low for low in self.a] if self.top > 0 else [0] * len(self.a)
        else:
            # With no top to stop it, an item that is worth something is used up to its limits.
            enough = (max(0, fewest, -(-self.bottom // high)) for high in self.b)
            rows = zip(enough, self.v, self.stock, strict=True)
            reach = [x if v <= 0 else (most or 0) if s is None else s for x, v, s in rows]
        if most is not None:
            reach = [max(0, min(x, most)) for x in reach]
        return [x if s is None or x < s else s for x, s in zip(reach, self.stock, strict=True)]

    def weights(self, binding: int) -> list[int]:
        return self.a if binding == LIGHT else self.b

    def room(self, base: int, low: int, high: int) -> tuple[int, int]:
        """The fewest and the most base items with which counts of this span make the total."""
        fewest = max(0, -((high - self.bottom) // self.b[base]))
        most = (self.top - low) // self.a[base] if self.has_top else self.reach[base]
        stock = self.stock[base]
        return fewest, most if stock is None else min(most, stock)

    def fill_up(self, base: int, low: int, high: int) -> int | None:
        """The best number of base items to add to counts with this span, if any number serves."""
        fewest, most = self.room(base, low, high)
        return None if fewest > most else most if self.v[base] > 0 else fewest

    def boxed(self, lows: Used, highs: Mapping[int, int | None]) -> Model:
        """The same, with each count in `lows` at least that, and each in `highs` at most that."""
        stock, fewest = self.stock[:], self.fewest[:]
        for j, high in highs.items():
            stock[j] = high
        for j, low in lows.items():
            stock[j], fewest[j] = (
                None if (most := stock[j]) is None else most - low,
                fewest[j] + low,
            )
        units, taken = self.units, sum(lows.values())
        if units is not None:
            units = units[0] - taken, None if units[1] is None else units[1] - taken
        return replace(
            self,
            bottom=self.bottom - dot(self.b, lows),
            top=self.top - dot(self.a, lows),
            stock=stock,
            units=units,
            fewest=fewest,
            offset=self.offset + self.value(lows),
        )

    def only(self, items: list[int]) -> Model:
        """The same with these items alone, numbered in this order."""
        a, b, v = ([row[j] for j in items] for row in (self.a, self.b, self.v))
        stock, fewest = [self.stock[j] for j in items], [self.fewest[j] for j in items]
        return replace(self, a=a, b=b, v=v, stock=stock, fewest=fewest)


def dot(row: list[int], used: Used) -> int:
    return int(sum(map(mul, map(row.__getitem__, used), used.values())))


@dataclass(frozen=True)
class AggregatedRow:
    """The sum of a proof's rows, each times its Farkas multiplier. A certificate calls it a budget.

    A reduced cost above 0 is paid for each unit of the item that is used. One below 0 is paid for
    each unit of its stock that is not used. Counts can pay at most `allowance(target)` in all.
    """

    multipliers: dict[int, int]
    reduced_cost: list[int]
    constant: int

    @property
    def price(self) -> int:
        """The reduced cost that 1 of value is worth."""
        return self.multipliers.get(VALUE, 0)

    @property
    def bound(self) -> int:
        """The greatest value that the aggregated row allows."""
        return self.constant // self.price

    def allowance(self, target: int | None) -> int | None:
        """None if it depends on a target and there is none yet."""
        return None if self.price and target is None else self.constant - self.price * (target or 0)

    def affordable(self, target: int | None) -> list[int]:
        """The items whose counts can differ from the relaxation's and still reach `target`."""
        most = self.allowance(target)
        return [
            j for j, cost in enumerate(self.reduced_cost) if most is None or -most <= cost <= most
        ]

    def rooms(self, model: Model, target: int | None) -> list[int]:
        """How far each count can vary within the model and the aggregated row."""
        if (allowance := self.allowance(target)) is None:
            return model.reach
        return [
            min(reach, max(0, allowance) // abs(cost)) if cost else reach
            for reach, cost in zip(model.reach, self.reduced_cost, strict=True)
        ]

    def base(self, model: Model) -> int:
        """Of the items that cost least, the widest for its weight and then the lightest."""
        a, b, costs = model.a, model.b, list(map(abs, self.reduced_cost))
        least = min(costs)
        best, *others = (j for j, cost in enumerate(costs) if cost == least)
        for j in others:
            if (b[j] * a[best], a[best], b[best]) > (b[best] * a[j], a[j], b[j]):
                best = j
        return best
