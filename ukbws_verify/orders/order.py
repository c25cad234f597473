"""An order: the parts that are wanted, the stock to cut them from, and the saw's limits."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeVar

from ..compatibility import opens_old_pickles
from ..errors import InvalidProblem
from ..exact import options
from ..exact.notation import exact_text, literal, quote
from ..exact.options import Amount
from ..exact.ranges import Range, described, ends, stated_ends
from ..exact.rationals import Number, common_denominator, rational
from ..provenance import Reading

MAX_PARTS, MAX_STOCKS, MAX_MATERIALS = 10_000, 500, 500

_set = object.__setattr__


@opens_old_pickles()
@dataclass(frozen=True, slots=True, init=False, repr=False)
class Part:
    """Something to cut, and how many of it.

    Args:
        name: Text that is not blank.
        size: A number above 0, or a `Range` with both ends. Pieces may differ in size within it.
        demand: A whole number, which is exact, or a `Range`, which may have no max.
        material: A bar holds parts of one material. Parts with none are one material more.

    Raises:
        InvalidProblem: With the part and the field that cannot be used.

    >>> Part("slat", Range(380, 400), demand=20, material="70x20")
    Part(name='slat', size=Range(min=380, max=400), demand=20, material='70x20')
    """

    name: str
    size: Fraction | Range
    demand: int | Range
    material: str | None

    def __init__(
        self, name: str, size: Amount, demand: Amount = 1, *, material: str | None = None
    ) -> None:
        _set(self, "name", _text(name, "a part's name"))
        with _naming("part", name):
            _set(self, "size", _size(size))
            _set(self, "demand", _demand(demand))
            _set(self, "material", None if material is None else _text(material, "material"))

    def __repr__(self) -> str:
        return f"Part({_arguments(_stated(self))})"


@opens_old_pickles()
@dataclass(frozen=True, slots=True, init=False, repr=False)
class Stock:
    """A kind of bar or roll to cut from.

    Args:
        name: Text that is not blank.
        length: A number above 0.
        cost: Of one bar, 0 or more. With None a bar costs its length.
        available: How many bars there are. None is no limit.
        material: The material that it serves. With None it serves them all.
        trim: What is lost at each end, in place of the order's trim.

    Raises:
        InvalidProblem: With the stock and the field that cannot be used.

    >>> Stock("6 m", 6000, cost=31.5)
    Stock(name='6 m', length=6000, cost='31.5')
    """

    name: str
    length: Fraction
    cost: Fraction | None
    available: int | None
    material: str | None
    trim: Fraction | None

    def __init__(
        self,
        name: str,
        length: Number,
        cost: Number | None = None,
        *,
        available: Number | None = None,
        material: str | None = None,
        trim: Number | None = None,
    ) -> None:
        _set(self, "name", _text(name, "a stock's name"))
        with _naming("stock", name):
            _set(self, "length", _above_zero(rational(length, "length"), "length"))
            _set(self, "cost", None if cost is None else _not_negative(cost, "cost"))
            bars = None if available is None else options.count(available, "available")
            _set(self, "available", bars)
            _set(self, "material", None if material is None else _text(material, "material"))
            _set(self, "trim", None if trim is None else _not_negative(trim, "trim"))

    def __repr__(self) -> str:
        return f"Stock({_arguments(_stated(self))})"


@opens_old_pickles()
@dataclass(frozen=True, slots=True, init=False, repr=False)
class Order:
    """Cut so many of each part, from as many bars as it takes, for the least cost.

    Args:
        parts: What is wanted, with different names. There may be up to 10,000, of 500 materials.
        stock: What it can be cut from, with different names. There may be up to 500.
        kerf: What the saw takes between neighbours.
        trim: What is lost at each end of a bar, its own cut included.
        max_waste: The most that may be left of one bar's usable length. Only with this may a part
            be cut beyond its least demand.
        max_pieces: The most pieces on one bar.
        step: Every piece is a whole multiple of this.

    Raises:
        InvalidProblem: With the part, stock or field that cannot be used. An order that merely
            cannot be cut is no error: `solve_order` proves it infeasible.

    >>> Order([Part("leg", 720, 8)], [Stock("3 m", 3000)], kerf=3)
    Order([Part(name='leg', size=720, demand=8)], [Stock(name='3 m', length=3000)], kerf=3)
    """

    parts: tuple[Part, ...]
    stock: tuple[Stock, ...]
    kerf: Fraction
    trim: Fraction
    max_waste: Fraction | None
    max_pieces: int | None
    step: Fraction | None
    # How it was read from files or records. It is no part of the order: see `with_reading`.
    reading: Reading | None = dataclasses.field(default=None, init=False, compare=False)

    def __init__(
        self,
        parts: Iterable[Part],
        stock: Iterable[Stock],
        *,
        kerf: Number | None = 0,
        trim: Number | None = 0,
        max_waste: Number | None = None,
        max_pieces: Number | None = None,
        step: Number | None = None,
    ) -> None:
        _set(self, "reading", None)
        _set(self, "kerf", _not_negative(0 if kerf is None else kerf, "kerf"))
        _set(self, "trim", _not_negative(0 if trim is None else trim, "trim"))
        waste = None if max_waste is None else _not_negative(max_waste, "max_waste")
        _set(self, "max_waste", waste)
        _set(self, "max_pieces", None if max_pieces is None else _max_pieces(max_pieces))
        _set(self, "step", None if step is None else options.step(step))
        _set(self, "parts", _distinct(parts, Part, "parts", MAX_PARTS))
        _set(self, "stock", _distinct(stock, Stock, "stock", MAX_STOCKS))
        if len(materials(self)) > MAX_MATERIALS:
            raise InvalidProblem(f"there are more materials than the limit of {MAX_MATERIALS:,}")
        _refuse_long_denominators(self)
        _refuse_off_the_grid(self)
        _refuse_mixed_costs(self)
        _refuse_shared_limits(self)

    @classmethod
    def from_records(
        cls,
        parts: Iterable[Mapping[Any, Any]] | Any,
        stock: Any,
        *,
        kerf: Number | None = None,
        trim: Number | None = None,
        max_waste: Number | None = None,
        max_pieces: Number | None = None,
        step: Number | None = None,
        columns: Mapping[str, Any] | None = None,
        ignore: Iterable[Any] | None = None,
        decimal: Literal["point", "comma"] | None = None,
        skip_rows: Iterable[int] | None = None,
        stock_columns: Mapping[str, Any] | None = None,
        stock_ignore: Iterable[Any] | None = None,
        stock_skip_rows: Iterable[int] | None = None,
    ) -> Order:
        """An order from dictionaries or pandas DataFrames, read like the tables in files.

        The keywords are those of `read_order`. Records count from 1.

        Args:
            parts: A dictionary for each part, or a DataFrame. None and NaN are empty cells.
            stock: The same for the stock, or anything that `read_order` takes for it.

        Returns:
            The order, whose `reading` tells how the records were read.

        Raises:
            InvalidProblem: With the record, the column and the way out.

        Warns:
            ReadingWarning: For each possible misreading.

        >>> leg = {"Part": "leg", "Length (mm)": 720, "Qty": 4}
        >>> Order.from_records([leg], [{"Name": "bar", "Length": "3 m"}], kerf="0.3 cm")
        Order([Part(name='leg', size=720, demand=4)], [Stock(name='bar', length=3000)], kerf=3)
        """
        from .reading.records import read_records  # the readers know this class, and lie above it

        given = {"kerf": kerf, "trim": trim, "max_waste": max_waste}
        given |= {"max_pieces": max_pieces, "step": step}
        of_parts = {"columns": columns, "ignore": ignore, "skip_rows": skip_rows}
        of_stock = {"columns": stock_columns, "ignore": stock_ignore, "skip_rows": stock_skip_rows}
        return read_records(parts, stock, given, of_parts, of_stock, decimal)

    def to_json(self) -> str:
        """Return the order as a JSON file holds it. It is read back equal."""
        document = as_document(self)
        parts, stock = (
            ",\n    ".join(map(json.dumps, document.pop(key))) for key in ("parts", "stock")
        )
        head = "".join(f'  "{key}": {json.dumps(each)},\n' for key, each in document.items())
        return f'{{\n{head}  "parts": [\n    {parts}\n  ],\n  "stock": [\n    {stock}\n  ]\n}}\n'

    def __repr__(self) -> str:
        lists = f"{list(self.parts)!r}, {list(self.stock)!r}"
        return f"Order({', '.join(filter(None, [lists, _arguments(_options(self))]))})"

    def __str__(self) -> str:
        from .show.order_tables import order_text

        return order_text(self)

    def _repr_html_(self) -> str:
        from .show.order_tables import order_html

        return order_html(self)


def with_reading(order: Order, reading: Reading | None) -> Order:
    """`order`, which must be newly made, with the record of how it was read."""
    _set(order, "reading", reading)
    return order


def as_document(order: Order) -> dict[str, Any]:
    """What its JSON holds, in dictionaries, lists, text and whole numbers."""
    parts = [_stated(part, stated_ends) for part in order.parts]
    return {**_options(order), "parts": parts, "stock": list(map(_stated, order.stock))}


def required(order: Order) -> Order:
    if not isinstance(order, Order):
        raise InvalidProblem(f"this needs an Order, not {quote(order)}")
    return order


def materials(order: Order) -> list[str | None]:
    """The materials of the parts, in order of first appearance."""
    return list(dict.fromkeys(part.material for part in order.parts))


def serves(stock: Stock, material: str | None) -> bool:
    return stock.material is None or stock.material == material


def bar_cost(stock: Stock) -> Fraction:
    return stock.length if stock.cost is None else stock.cost


def usable_length(order: Order, stock: Stock) -> Fraction:
    """The length less both trims. It is below 0 if they take more than the bar."""
    return stock.length - 2 * (order.trim if stock.trim is None else stock.trim)


def size_ends(part: Part) -> tuple[Fraction, Fraction]:
    low, high = ends(part.size)
    return low, high or low


def demand_ends(order: Order, part: Part) -> tuple[int, int | None]:
    """The fewest and the most pieces that a plan may cut. Only `max_waste` allows a surplus."""
    if isinstance(part.demand, int):
        return part.demand, part.demand
    low, high = ends(part.demand)
    if order.max_waste is None:
        return int(low), int(low)
    return int(low), None if high is None else int(high)


def _stated(
    thing: Part | Stock, ranges: Callable[[Range], object] = lambda given: given
) -> dict[str, object]:
    """Its fields as JSON and a repr hold them, without those that are None."""
    stated: dict[str, object] = {}
    for name in thing.__dataclass_fields__:
        if type(each := getattr(thing, name)) is Fraction:
            stated[name] = literal(each)
        elif each is not None:
            stated[name] = ranges(each) if isinstance(each, Range) else each
    return stated


def _options(order: Order) -> dict[str, object]:
    """The options that are not left at their defaults."""
    given = {
        "kerf": order.kerf or None,
        "trim": order.trim or None,
        "max_waste": order.max_waste,
        "max_pieces": order.max_pieces,
        "step": order.step,
    }
    return {key: literal(each) for key, each in given.items() if each is not None}


def _arguments(stated: dict[str, object]) -> str:
    return ", ".join(f"{key}={each!r}" for key, each in stated.items())


@contextmanager
def _naming(kind: str, name: str) -> Iterator[None]:
    try:
        yield
    except InvalidProblem as error:
        raise InvalidProblem(f"{kind} {quote(name)}: {error}") from None


def _text(given: object, what: str) -> str:
    if not isinstance(given, str) or not given.strip():
        raise InvalidProblem(f"{what} must be text that is not blank, not {quote(given)}")
    return str(given)


def _above_zero(number: Fraction, field: str) -> Fraction:
    if number <= 0:
        raise InvalidProblem(f"{field} must be above 0, not {exact_text(number)}")
    return number


def _not_negative(given: Number, field: str) -> Fraction:
    if (number := rational(given, field)) < 0:
        raise InvalidProblem(f"{field} must be 0 or more, not {exact_text(number)}")
    return number


def _size(given: Amount) -> Fraction | Range:
    if not isinstance(given, Range | Mapping | tuple | list):  # or it would be told "0 or more"
        return _above_zero(rational(given, "size"), "size")
    size = options.amount(given, "size")
    if isinstance(size, Range) and (size.min is None or size.max is None):
        raise InvalidProblem(f"size needs a min and a max, not {described(size)}")
    _above_zero(ends(size)[0], "size")
    return size


def _demand(given: Amount) -> int | Range:
    demand = options.amount(given, "demand")
    for end in ends(demand):
        options.count(end or 0, "demand")
    return demand if isinstance(demand, Range) else int(demand)


def _max_pieces(given: Number) -> int:
    most = rational(given, "max_pieces")
    if most < 1 or most.denominator != 1:
        raise InvalidProblem(
            f"max_pieces must be a whole number, 1 or more, not {exact_text(most)}"
        )
    return int(most)


Named = TypeVar("Named", Part, Stock)


def _distinct(
    given: Iterable[Named], kind: type[Named], field: str, most: int
) -> tuple[Named, ...]:
    word = kind.__name__.lower()
    if not isinstance(given, Iterable) or isinstance(given, str):
        raise InvalidProblem(f"{field} must be a list of {kind.__name__}, not {quote(given)}")
    named: dict[str, Named] = {}
    for number, each in enumerate(given, 1):
        if not isinstance(each, kind):
            raise InvalidProblem(f"{word} {number} must be a {kind.__name__}, not {quote(each)}")
        if each.name in named:
            first = list(named).index(each.name) + 1
            raise InvalidProblem(f"{word}s {first} and {number} share the name {quote(each.name)}")
        if number > most:
            raise InvalidProblem(f"there are more {word}s than the limit of {most:,}")
        named[each.name] = each
    if not named:
        raise InvalidProblem(f"{field} is empty; an order needs at least one {word}")
    return tuple(named.values())


def _refuse_long_denominators(order: Order) -> None:
    lengths = [order.kerf, order.trim, order.max_waste, order.step]
    lengths += [end for part in order.parts for end in size_ends(part)]
    lengths += [each for stock in order.stock for each in (stock.length, stock.trim)]
    common_denominator(filter(None, lengths), "the sizes and lengths")
    common_denominator(map(bar_cost, order.stock), "the costs")


def _refuse_off_the_grid(order: Order) -> None:
    if (step := order.step) is None:
        return
    for part in order.parts:
        options.require_multiple(part.size, step, f"part {quote(part.name)}: size")
    # Whether a bar can be filled that closely would then depend on its number of pieces.
    if order.kerf % step and order.max_waste is not None and order.max_waste < step:
        raise InvalidProblem(
            f"kerf {exact_text(order.kerf)} is not a multiple of the step {exact_text(step)}, so "
            f"max_waste must be at least the step, not {exact_text(order.max_waste)}"
        )


def _refuse_mixed_costs(order: Order) -> None:
    unpriced = next((stock for stock in order.stock if stock.cost is None), None)
    priced = next((stock for stock in order.stock if stock.cost), None)
    if unpriced is not None and priced is not None:
        raise InvalidProblem(
            f"stock {quote(unpriced.name)} has no cost, but stock {quote(priced.name)} has one. "
            "A length cannot be compared with a price, so give every stock a cost"
        )


def _refuse_shared_limits(order: Order) -> None:
    """Materials are solved one by one, so they cannot compete for the same bars."""
    if len(materials(order)) > 1:
        for stock in order.stock:
            if stock.material is None and stock.available is not None:
                raise InvalidProblem(
                    f"stock {quote(stock.name)} has a limit in 'available' but no material, and "
                    "the order has several materials. Say which material these bars are"
                )
