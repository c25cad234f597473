"""Aggregated rows that mix weight, value and units, and the ranges of counts that they leave.

State lists use only rows of four kinds: a.x, b.x, v.x and sum(x). So an aggregated row is four
multipliers, and an item is four numbers.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..model import HEAVY, LIGHT, VALUE, Model, Used, dot
from ..simplex import Constraint


class Mix(NamedTuple):
    """Multiples of the rows. `units` is above 0 for the most units, and below 0 for the fewest."""

    light: int = 0
    heavy: int = 0
    value: int = 0
    units: int = 0

    def plus(self, other: Mix, times: int = 1) -> Mix:
        return Mix(*(own + times * more for own, more in zip(self, other, strict=True)))


@dataclass(frozen=True)
class Rows:
    """The rows that hold in one branch of a proof."""

    model: Model
    most_units: Constraint | None
    fewest_units: Constraint | None

    @property
    def fixed_units(self) -> int | None:
        most, fewest = self.most_units, self.fewest_units
        return most.rhs if most and fewest and most.rhs == fewest.rhs else None

    def numbered(self, mix: Mix) -> dict[int, int]:
        """The multipliers by the numbers of their rows."""
        multipliers = {LIGHT: mix.light, HEAVY: mix.heavy, VALUE: mix.value}
        if (limit := self._units_row(mix)) is not None:
            multipliers[limit.row] = abs(mix.units)
        return multipliers

    def limit(self, mix: Mix, target: int | None) -> int:
        units = self._units_row(mix)
        total = mix.light * self.model.top - mix.heavy * self.model.bottom
        return total - mix.value * (target or 0) + mix.units * (units.rhs if units else 0)

    def _units_row(self, mix: Mix) -> Constraint | None:
        return self.most_units if mix.units > 0 else self.fewest_units if mix.units else None


class Sums(NamedTuple):
    a: int
    b: int
    v: int
    units: int


class Ranges:
    """The counts of a few *free* items lie in ranges, and the others are settled.

    This is the checker's box, but it looks only at the free items, which are few.
    """

    def __init__(self, rows: Rows, corner: Used, sums: Sums) -> None:
        self.rows, self._corner, self._sums = rows, corner, sums
        self.target: int | None = None
        self.items: list[int] = []
        self.rooms: list[Any] = []  # None has no end
        self._columns: list[tuple[int, int, int]] = []
        self._starts: dict[int, int] = {}  # of the items that were ever free

    @classmethod
    def settled(cls, rows: Rows, corner: Used) -> Ranges:
        """With every count as in `corner`."""
        model = rows.model
        a, b, v = (dot(row, corner) for row in (model.a, model.b, model.v))
        return cls(rows, corner, Sums(a, b, v, sum(corner.values())))

    def freeing(self, free: list[int], target: int | None) -> Ranges:
        """New ranges, in which these items have their whole stock."""
        model, freed = self.rows.model, Ranges(self.rows, self._corner, self._sums)
        freed.target, freed.items, freed.rooms = target, free, [model.stock[j] for j in free]
        freed._columns = [(model.a[j], model.b[j], model.v[j]) for j in free]
        freed._starts = {j: self._corner.get(j, 0) for j in free}
        for k, j in enumerate(free):
            if start := freed._starts[j]:
                freed._raise_start(k, -start)
        return freed

    def start_of(self, item: int) -> int:
        """The lower end of a free item's range."""
        return self._starts[item]

    def start(self) -> dict[int, int]:
        """Every count at the lower end of its range."""
        return {**self._corner, **self._starts}

    def reduced_costs(self, mix: Mix) -> list[int]:
        """Of the free items, in order."""
        light, heavy, value, units = mix
        return [light * a - heavy * b - value * v + units for a, b, v in self._columns]

    def slack(self, mix: Mix, reduced_costs: list[int]) -> int:
        a, b, v, units = self._sums
        at_start = mix.light * a - mix.heavy * b - mix.value * v + mix.units * units
        gains = sum(
            cost * room for cost, room in zip(reduced_costs, self.rooms, strict=True) if cost < 0
        )
        return int(self.rows.limit(mix, self.target) - at_start - gains)

    def tighten(self, mix: Mix) -> bool | None:
        """Whether the aggregated row tightens a range; None if no counts are left at all."""
        reduced_costs = self.reduced_costs(mix)
        if (slack := self.slack(mix, reduced_costs)) < 0:
            return None
        tighter = False
        for k, (cost, room) in enumerate(zip(reduced_costs, self.rooms, strict=True)):
            if cost and (room is None or room * abs(cost) > slack):
                self.rooms[k], tighter = slack // abs(cost), True
                if cost < 0:
                    self._raise_start(k, room - self.rooms[k])
        if 0 in self.rooms:
            kept = [k for k, room in enumerate(self.rooms) if room != 0]
            self.items, self.rooms = [self.items[k] for k in kept], [self.rooms[k] for k in kept]
            self._columns = [self._columns[k] for k in kept]
        return tighter

    def _raise_start(self, k: int, by: int) -> None:
        self._starts[self.items[k]] += by
        (a, b, v, units), (low, high, value) = self._sums, self._columns[k]
        self._sums = Sums(a + by * low, b + by * high, v + by * value, units + by)

    def with_best_units(self, mix: Mix, units: int) -> Mix:
        """Add the multiple of the units that makes a row tightest, if there are so many.

        That is the reduced cost of the last unit, when the units that cost least are taken first.
        """
        missing, last = units - self._sums.units, 0
        for last, room in sorted(zip(self.reduced_costs(mix), self.rooms, strict=True)):  # noqa: B007
            if (missing := missing - room) <= 0:
                break
        return mix.plus(Mix(units=-last))

    def spread(self, mix: Mix) -> int:
        """How far an aggregated row's left side can vary."""
        pairs = zip(self.reduced_costs(mix), self.rooms, strict=True)
        return int(sum(abs(cost) * room for cost, room in pairs))


def mix_of(multipliers: Mapping[int, int], first_reduced_cost: int, model: Model) -> Mix:
    """The mix of a relaxation. What the first rows leave of a reduced cost is for the units."""
    light, heavy, value = (multipliers.get(row, 0) for row in (LIGHT, HEAVY, VALUE))
    rest = first_reduced_cost - (light * model.a[0] - heavy * model.b[0] - value * model.v[0])
    return Mix(light, heavy, value, rest)
