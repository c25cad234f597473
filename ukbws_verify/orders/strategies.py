"""A Hypothesis strategy for small orders, to test any solver with."""

from fractions import Fraction

from ..errors import InvalidProblem, missing_extra
from ..exact.notation import quote
from ..exact.ranges import Range
from .order import Order, Part, Stock

try:
    from hypothesis import strategies as st
except ImportError:
    raise missing_extra("ukbws_verify.strategies", "Hypothesis", "strategies") from None

__all__ = ["orders"]

_SIZES, _LENGTHS = (2, 9), (8, 22)  # in units; a bar then holds a few pieces
_MATERIALS: list[list[str | None]] = [
    [None],
    [None],
    [None],
    ["oak"],
    ["oak", "ash"],
    [None, "oak"],
]


def orders(
    *, max_parts: int = 4, max_stocks: int = 3, max_demand: int = 4
) -> st.SearchStrategy[Order]:
    """Small orders with every field in any mix. Some cannot be cut.

    They shrink to one part and one stock with no option. A brute force can settle each.

    Args:
        max_parts: The most parts in an order.
        max_stocks: The most stocks.
        max_demand: The most that a part's least demand can be.

    Returns:
        The strategy.

    Raises:
        InvalidProblem: If an argument is not a whole number above 0.

    >>> from hypothesis import find
    >>> len(find(orders(), lambda order: order.kerf > 0).parts)
    1
    """
    given = {"max_parts": max_parts, "max_stocks": max_stocks, "max_demand": max_demand}
    for name, most in given.items():
        if type(most) is not int or most < 1:
            raise InvalidProblem(f"{name} must be a whole number, 1 or more, not {quote(most)}")
    return _orders(max_parts, max_stocks, max_demand)


@st.composite
def _orders(draw: st.DrawFn, max_parts: int, max_stocks: int, max_demand: int) -> Order:
    unit = draw(_one_of("1 1 1/8 10/3"))
    step = draw(_perhaps("1 2 2 3 1/2", absent=4))
    kerf, max_waste = draw(_one_of("0 0 1 2 1/2")), draw(_perhaps("5 3 2 1 0 8", absent=5))
    if step is not None and kerf % step and max_waste is not None:
        max_waste = max(max_waste, step)
    names = draw(st.sampled_from(_MATERIALS))
    parts = [
        Part(
            f"part {number}",
            draw(_sizes(unit, step)),
            draw(_demands(max_demand)),
            material=draw(st.sampled_from(names)),
        )
        for number in range(1, draw(st.integers(1, max_parts)) + 1)
    ]
    materials = list(dict.fromkeys(part.material for part in parts))
    is_priced = draw(st.booleans())
    stock = [
        draw(_stocks(f"stock {number}", unit, materials, is_priced))
        for number in range(1, draw(st.integers(1, max_stocks)) + 1)
    ]
    return Order(
        parts,
        stock,
        kerf=kerf * unit,
        trim=draw(_one_of("0 0 0 1 1/2")) * unit,
        max_waste=None if max_waste is None else max_waste * unit,
        max_pieces=draw(_perhaps("3 4 2 2 1", absent=5)),
        step=None if step is None else step * unit,
    )


@st.composite
def _sizes(draw: st.DrawFn, unit: Fraction, step: Fraction | None) -> Fraction | Range:
    size = Fraction(draw(st.integers(*_SIZES)))
    size += -size % (step or 1)
    if draw(st.integers(0, 2)) < (2 if step is None else 1):
        return size * unit
    less, more = draw(_one_of("0 1/2 1")), draw(_one_of("1 1/2 2 3"))
    return Range((size - less) * unit, (size + more) * unit)


@st.composite
def _demands(draw: st.DrawFn, most: int) -> int | Range:
    fewest = draw(st.sampled_from([*range(1, most + 1)] * 3 + [0]))
    more = draw(st.sampled_from([0, 0, 0, 1, 2, 3, None]))
    return fewest if more == 0 else Range(fewest, None if more is None else fewest + more)


@st.composite
def _stocks(
    draw: st.DrawFn, name: str, unit: Fraction, materials: list[str | None], is_priced: bool
) -> Stock:
    material = draw(st.sampled_from([None, None, *materials]))
    available = draw(st.sampled_from([None] * 6 + [5, 3, 2, 1, 0]))
    cost = draw(_one_of("1 2 3 5 7 5/2 0") if is_priced else _perhaps("0", absent=4))
    trim = draw(_perhaps("0 1 1 2 12", absent=14))
    return Stock(
        name,
        draw(st.integers(*_LENGTHS)) * unit,
        cost,
        available=None if material is None and len(materials) > 1 else available,
        material=material,
        trim=None if trim is None else trim * unit,
    )


def _one_of(numbers: str) -> st.SearchStrategy[Fraction]:
    """It shrinks to the first, and one that is listed twice is twice as likely."""
    return st.sampled_from(list(map(Fraction, numbers.split())))


def _perhaps(numbers: str, absent: int) -> st.SearchStrategy[Fraction | None]:
    """The same, with None listed so many times before them."""
    return st.sampled_from([*[None] * absent, *map(Fraction, numbers.split())])
