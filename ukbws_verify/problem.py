"""The problem: item types, a total to fill, and the options of a real job."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Literal, TypeAlias

from .compatibility import opens_old_pickles
from .errors import InvalidProblem
from .exact import options
from .exact.notation import exact_text, literal, quote
from .exact.options import Amount
from .exact.ranges import Range, ends, round_up, stated_ends
from .exact.rationals import Number, at_most, common_denominator, rational
from .printing import Tabular
from .provenance import Reading

MAX_ITEMS = 200_000
Sense: TypeAlias = Literal["max", "min"]
Counts: TypeAlias = tuple[int, ...]

_PLAIN = (int, str, Fraction)
_set = object.__setattr__


@opens_old_pickles(min_count=0)
@dataclass(frozen=True, slots=True, init=False, repr=False)
class Item:
    """An item type, of which a solution uses a whole number of units.

    Args:
        name: Text that is not blank.
        value: What each unit is worth or costs, of any sign.
        min_weight: The least size of a unit, above 0.
        max_weight: The greatest size of a unit. With None the size is fixed.
        target: A preferred size, for the goals `Nearest` and `Minimax`.
        min_count: How many units must be used.
        max_count: How many units there are. None is no limit.

    Raises:
        InvalidProblem: With the item and the field that cannot be used.

    >>> Item("narrow", 3, "1.8", 2.2, max_count=4).max_weight
    Fraction(11, 5)
    """

    name: str
    value: Fraction
    min_weight: Fraction
    max_weight: Fraction
    target: Fraction | None
    min_count: int
    max_count: int | None

    def __init__(
        self,
        name: str,
        value: Number,
        min_weight: Number,
        max_weight: Number | None = None,
        *,
        target: Number | None = None,
        min_count: Number | None = 0,
        max_count: Number | None = None,
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise InvalidProblem(f"an item's name must be text that is not blank: {quote(name)}")
        try:
            _set(self, "value", rational(value, "value"))
            _set(self, "target", None if target is None else rational(target, "target"))
            low = rational(min_weight, "min_weight")
            # A fixed weight is one object, which spares much comparing and scaling later.
            alike = type(max_weight) is type(min_weight) in _PLAIN and max_weight == min_weight
            high = low if alike or max_weight is None else rational(max_weight, "max_weight")
            if low.numerator <= 0:
                raise InvalidProblem(f"min_weight must be above 0, not {exact_text(low)}")
            if high is not low and not at_most(low, high):
                raise InvalidProblem(
                    f"min_weight {exact_text(low)} is above max_weight {exact_text(high)}"
                )
            fewest = 0 if min_count is None else options.count(min_count, "min_count")
            most = None if max_count is None else options.count(max_count, "max_count")
            if most is not None and fewest > most:
                raise InvalidProblem(f"min_count {fewest} is above max_count {most}")
        except InvalidProblem as error:
            raise InvalidProblem(f"item {quote(name)}: {error}") from None
        _set(self, "name", str(name))
        _set(self, "min_weight", low)
        _set(self, "max_weight", high)
        _set(self, "min_count", fewest)
        _set(self, "max_count", most)

    def __repr__(self) -> str:
        return f"Item({', '.join(f'{key}={each!r}' for key, each in _fields(self).items())})"


def stated_numbers(item: Item) -> dict[str, Fraction | int]:
    """An item's numbers, without those that it leaves at their defaults."""
    figures = {
        "value": item.value,
        "min_weight": item.min_weight,
        "max_weight": item.max_weight,
        "target": item.target,
        "min_count": item.min_count or None,
        "max_count": item.max_count,
    }
    return {key: figure for key, figure in figures.items() if figure is not None}


def _fields(item: Item) -> dict[str, int | str]:
    return {"name": item.name} | {
        key: literal(figure) for key, figure in stated_numbers(item).items()
    }


@opens_old_pickles(end_spacing=False)
@dataclass(frozen=True, slots=True, init=False, repr=False)
class Problem(Tabular):
    """Choose counts and unit weights that make `total`, for the best value.

    Args:
        items: The item types, with different names.
        total: What the units and spaces add up to: a number, or a `Range`.
        sense: "max" for the most value, or "min" for the least.
        units: How many units there are of all items together: a number, or a `Range`.
        spacing: The size of the space between neighbours, such as a kerf: a number, or a `Range`.
        end_spacing: Whether there is a space at each end too.
        step: Every unit and every space is a whole multiple of this.

    Raises:
        InvalidProblem: With the field that cannot be used. Limits that merely cannot all be met
            are no error: `solve` proves such a problem infeasible.

    >>> print(Problem([Item("rail", 5, 500, max_count=2)], total=Range(max=1500), spacing=2))
    Fill at most 1500, for the most value
    item  value  min weight  max weight  max count
    rail      5         500         500          2
    Spacing: 2, between neighbours.
    """

    items: tuple[Item, ...]
    total: Fraction | Range
    sense: Sense
    units: int | Range | None
    spacing: Fraction | Range | None
    end_spacing: bool
    step: Fraction | None
    # How it was read from a file or records. It is no part of the problem: see `with_reading`.
    reading: Reading | None = dataclasses.field(default=None, init=False, compare=False)

    def __init__(
        self,
        items: Iterable[Item],
        total: Amount,
        sense: Sense = "max",
        *,
        units: Amount | None = None,
        spacing: Amount | None = None,
        end_spacing: bool = False,
        step: Number | None = None,
    ) -> None:
        if not isinstance(sense, str) or sense not in ("max", "min"):
            raise InvalidProblem(f"sense must be 'max' or 'min', not {quote(sense)}")
        _set(self, "reading", None)
        _set(self, "sense", sense)
        _set(self, "total", options.amount(total, "total"))
        _set(self, "units", None if units is None else options.units(units))
        _set(self, "spacing", None if spacing is None else options.spacing(spacing))
        _set(self, "end_spacing", options.end_spacing(end_spacing, spacing is not None))
        _set(self, "step", None if step is None else options.step(step))
        _set(self, "items", _distinct(items))
        _refuse_long_denominators(self)
        _refuse_off_the_grid(self)
        _refuse_endless_value(self)

    @classmethod
    def from_records(
        cls,
        records: Iterable[Mapping[Any, Any]] | Any,
        total: Amount,
        sense: Sense = "max",
        *,
        units: Amount | None = None,
        spacing: Amount | None = None,
        end_spacing: bool = False,
        step: Number | None = None,
        columns: Mapping[str, Any] | None = None,
        ignore: Iterable[Any] | None = None,
        decimal: Literal["point", "comma"] | None = None,
        skip_rows: Iterable[int] | None = None,
        once: bool = False,
    ) -> Problem:
        """A problem from dictionaries or a pandas DataFrame, read like the table in a file.

        The arguments from `total` to `step` are those of `Problem`. As text, an amount may be
        typed like a cell, such as "2..5", "250 ± 5" or "2.5 m".

        Args:
            records: A dictionary for each item, or a DataFrame. None and NaN are empty cells.
            total: What the units and spaces add up to.
            sense: "max" or "min".
            units: How many units there are of all items together.
            spacing: The size of the space between neighbours.
            end_spacing: Whether there is a space at each end too.
            step: Every unit and every space is a whole multiple of this.
            columns: The header of any field, such as {"value": "Preis"}. The fields are those of
                `Item`, with "weight" (fixed, or nominal) and "tolerance".
            ignore: Headers of columns to leave out.
            decimal: "point" or "comma", for text such as "1,250".
            skip_rows: Records to leave out, by their place from 1, as messages name them.
            once: Whether each item may be used at most once.

        Returns:
            The problem, whose `reading` tells how the records were read.

        Raises:
            InvalidProblem: With the record, the column and the way out.

        Warns:
            ReadingWarning: For each possible misreading, such as an unused column `qty`.

        >>> rod = {"Name": "rod", "Preis": 5, "Length": "2 m ± 1%", "Stock": 3}
        >>> Problem.from_records([rod], total=6, columns={"value": "Preis"}).items
        (Item(name='rod', value=5, min_weight='1.98', max_weight='2.02', max_count=3),)
        """
        from .reading.records import read_records  # the readers know this class, and lie above it

        settings = {"total": total, "units": units, "spacing": spacing, "step": step}
        build = partial(cls, sense=sense, end_spacing=end_spacing)
        return read_records(records, build, settings, columns, ignore, decimal, skip_rows, once)

    def to_json(self) -> str:
        """The problem as a JSON file holds it. `read_problem` reads it back equal."""
        head = "".join(
            f'  "{key}": {json.dumps(each, default=stated_ends)},\n'
            for key, each in _settings(self).items()
        )
        items = ",\n    ".join(json.dumps(_fields(item)) for item in self.items)
        return f'{{\n{head}  "items": [\n    {items}\n  ]\n}}\n'

    def __repr__(self) -> str:
        settings = ", ".join(f"{key}={each!r}" for key, each in _settings(self).items())
        return f"Problem({list(self.items)!r}, {settings})"


def with_reading(problem: Problem, reading: Reading | None) -> Problem:
    """`problem`, which must be newly made, with the record of how it was read."""
    _set(problem, "reading", reading)
    return problem


def _settings(problem: Problem) -> dict[str, object]:
    """All but the items, without the options that are left at their defaults."""
    settings = {
        "total": problem.total,
        "sense": problem.sense,
        "units": problem.units,
        "spacing": problem.spacing,
        "end_spacing": problem.end_spacing or None,
        "step": problem.step,
    }
    return {
        key: literal(each) if isinstance(each, Fraction) else each
        for key, each in settings.items()
        if each is not None
    }


def constrains_counts(problem: Problem) -> bool:
    """Whether there is a limit on an item's count, or on the units of all items together."""
    by_item = any(item.min_count or item.max_count is not None for item in problem.items)
    return by_item or problem.units is not None


def has_options(problem: Problem) -> bool:
    """False for the paper's own problem."""
    shaped = problem.spacing is not None or problem.step is not None
    return shaped or isinstance(problem.total, Range) or constrains_counts(problem)


def required(problem: Problem) -> Problem:
    if not isinstance(problem, Problem):
        raise InvalidProblem(
            f"this needs a Problem, not {quote(problem)}; see read_problem, or solve_order for an "
            "Order"
        )
    return problem


def item_names(problem: Problem) -> list[str]:
    return [item.name for item in required(problem).items]


def _distinct(items: Iterable[Item]) -> tuple[Item, ...]:
    if not isinstance(items, Iterable):
        raise InvalidProblem(f"items must be a list of Item, not {quote(items)}")
    named: dict[str, Item] = {}
    for number, item in enumerate(items, 1):
        if not isinstance(item, Item):
            raise InvalidProblem(f"item {number} must be an Item, not {quote(item)}")
        if item.name in named:
            first = list(named).index(item.name) + 1
            raise InvalidProblem(f"items {first} and {number} share the name {quote(item.name)}")
        refuse_too_many(number)
        named[item.name] = item
    if not named:
        raise InvalidProblem("there are no items; a problem needs at least one")
    return tuple(named.values())


def refuse_too_many(items: int) -> None:
    if items > MAX_ITEMS:
        raise InvalidProblem(f"there are more items than the limit of {MAX_ITEMS:,}")


def _refuse_long_denominators(problem: Problem) -> None:
    others = [*ends(problem.total), *ends(problem.spacing), problem.step]
    sizes = [size for item in problem.items for size in (item.min_weight, item.max_weight)]
    common_denominator([*filter(None, others), *sizes], "the weights and the total")
    common_denominator([item.value for item in problem.items], "the values")


def _refuse_off_the_grid(problem: Problem) -> None:
    if (step := problem.step) is None:
        return
    options.require_multiple(problem.total, step, "total")
    if problem.spacing is not None:
        options.require_multiple(problem.spacing, step, "spacing")
    for item in problem.items:
        low, high = item.min_weight, item.max_weight
        if round_up(low, step) > high:
            field = "min_weight" if low == high else "min_weight to max_weight,"
            weight = low if low == high else Range(low, high)
            options.require_multiple(weight, step, f"item {quote(item.name)}: {field}")


def _refuse_endless_value(problem: Problem) -> None:
    if ends(problem.total)[1] is not None or ends(problem.units)[1] is not None:
        return
    for item in problem.items:
        improves = item.value > 0 if problem.sense == "max" else item.value < 0
        if improves and item.max_count is None:
            hint = "; if the values are costs, minimise them" * (problem.sense == "max")
            raise InvalidProblem(
                f"the value can improve without end: total has no max, and item "
                f"{quote(item.name)} has no max_count. Give one of them, or a max for units{hint}"
            )
