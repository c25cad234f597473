"""What the readers of .xlsx, .xls and .ods have in common: a sheet's cells, as they are shown."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from ...exact.notation import quote
from ...exact.rationals import rational
from ..cells import Cell, Covered, Formatted, Unreadable
from ..measures import PERCENT, kind_of, unit_named

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384  # a spreadsheet's own
Rows: TypeAlias = list[list[Cell]]
# Reads a sheet: its first so many rows, to look for a header, or with None the whole of it.
Page: TypeAlias = Callable[[int | None], Rows]
# The first row, the first column, and one past the last of each, from 0.
Block: TypeAlias = tuple[int, int, int, int]

RECALCULATE = (
    "open the workbook in a spreadsheet program, recalculate and save it, or paste the values in"
)
NO_VALUE = Unreadable(f"is a formula with no stored value; {RECALCULATE}")
_SHOWN_DIGITS = 15
_LARGEST_DENOMINATOR = 1000  # the format ???/???


def broken(error: object) -> Unreadable:
    return Unreadable(f"holds the error {quote(error)}; mend its formula")


def shown_number(value: float, as_fraction: bool, unit: str | None) -> Cell:
    try:
        # A spreadsheet shows 15 digits, so its 0.1 + 0.2 is 0.3.
        shown = value if value == int(value) else f"{value:.{_SHOWN_DIGITS}g}"
        number = rational(shown, "the number")
    except (ValueError, OverflowError):
        return Unreadable("is not a finite number within the limit on digits")
    if as_fraction:  # typed or shown as a fraction, such as 4 1/3
        simple = number.limit_denominator(_LARGEST_DENOMINATOR)
        if abs(simple - number) <= abs(number) / Fraction(10 ** (_SHOWN_DIGITS - 1)):
            number = simple
    return Formatted(number, unit) if unit else number


@lru_cache(maxsize=256)
def what_a_format_shows(number_format: str) -> tuple[bool, str | None]:
    """Whether an Excel format shows a fraction, and the unit that it shows, as in `0" mm"`."""
    first = number_format.partition(";")[0]
    literal = r'"([^"]*)"|\\(.)'
    if PERCENT in re.sub(literal, "", first):
        return False, PERCENT
    unit = unit_named("".join(map("".join, re.findall(literal, first))))
    return "?/" in number_format, unit if kind_of(unit) else None


def with_merges(rows: Rows, blocks: Iterable[Block]) -> Rows:
    """`rows`, in which every other place of a merged cell stands for its first."""
    width = max(map(len, rows), default=0)
    for top, left, bottom, right in blocks:
        if top >= len(rows) or left >= width:
            continue
        first = rows[top][left] if left < len(rows[top]) else ""
        right, covered = min(right, width), Covered(first)
        for position in range(top, min(bottom, len(rows))):
            if row := rows[position]:  # an empty row stays empty, however large the block
                before = [*row[:left], *[""] * (left - len(row))]
                rows[position] = [*before, *[covered] * (right - left), *row[right:]]
        if rows[top]:
            rows[top][left] = first
    return rows
