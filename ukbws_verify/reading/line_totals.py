"""A column that is a count times another column, such as the value of a line of stock."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

from ..errors import InvalidProblem
from ..exact.notation import quote
from .cells import Cell, Sheet, is_blank, text_of
from .contents import count
from .numerals import STYLES, plain, without_currency
from .sizes import size

_SAMPLE = 50  # rows
_HALF_A_CENT = Fraction(1, 200)  # a line total may be rounded


def line_total_of(
    sheet: Sheet, column: int, counts: Iterable[int], factors: Iterable[int]
) -> tuple[int, int] | None:
    """The count and the other column, among those given, whose product `column` is."""
    pairs = [(k, factor) for k in counts for factor in factors if len({column, k, factor}) == 3]
    for style in STYLES:
        for pair in pairs:
            cells = (
                [row[k] for k in (column, *pair) if k < len(row)] for row in sheet.rows[:_SAMPLE]
            )
            filled = (row for row in cells if len(row) == 3 and not any(map(is_blank, row)))
            rows = ([number_in(cell, style) for cell in row] for row in filled)
            if _is_a_product(rows):
                return pair
    return None


def product_note(sheet: Sheet, column: int, factors: tuple[int, int]) -> str:
    product, times, each = (quote(sheet.title(k)) for k in (column, *factors))
    return f"The column {product} is {times} times {each}."


def counts_in(sheet: Sheet, column: int) -> list[int | None]:
    """The whole numbers in a column that is not used, so that nothing in it is an error."""
    cells = sheet.column(column)
    numbers = {cell: number_in(cell, "point") for cell in set(cells)}
    whole = {cell: int(each) for cell, each in numbers.items() if each and each.denominator == 1}
    return [whole.get(cell) for cell in cells]


def _is_a_product(rows: Iterable[list[Fraction | None]]) -> bool:
    shows_it = False
    for product, times, each in rows:
        if product is None or times is None or each is None:
            return False
        if abs(product - times * each) > min(_HALF_A_CENT, abs(product) / 100):
            return False
        shows_it |= times > 1 and each not in (0, 1)  # or the column may be a mere copy
    return shows_it


def number_in(cell: Cell, style: str) -> Fraction | None:
    """What a cell that is not used seems to hold, whatever its unit."""
    with suppress(InvalidProblem):  # if the cell is used, it is named then
        text = without_currency(plain(text_of(cell)))[0]
        text = text.removesuffix(",-").removesuffix(".-")
        found = size(text, style if isinstance(cell, str) else "point")
        return found.low if found else count(text, style)
    return None
