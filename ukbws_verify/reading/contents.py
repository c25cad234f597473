"""What a column holds, at a glance. A header alone cannot tell a stock of 4 from one of "oak"."""

import re
from collections.abc import Iterable
from fractions import Fraction

from .cells import Cell, Covered, Unreadable
from .numerals import DATE, is_date, numeral

_PIECES = re.compile(r" ?(?:x|\u00d7|pcs?\.?|pieces?|units?|ea\.?|each|off|stk\.?)$", re.IGNORECASE)
_COUNT = re.compile(r"[+-]?\d[\d .,'\u00a0\u202f]*(?:[eE]\+?\d+)?")
_NUMBER = re.compile(r"(?:[A-Z]{3}|kr|Fr)?[\W_]{0,6}[\d¼-¾⅓-⅞]")


def count(text: str, style: str) -> Fraction | None:
    """4, or 4 pcs."""
    return numeral(text if text.isdigit() else _PIECES.sub("", text), style)


def holds_numbers(cells: Iterable[Cell]) -> bool:
    """Whether any cell starts like a number."""
    return any(
        _NUMBER.match(cell.strip()) and not is_date(cell.strip())
        if isinstance(cell, str)
        else _stands_for_a_number(cell)
        for cell in cells
    )


def holds_counts(cells: Iterable[Cell]) -> bool:
    """Whether any cell is a number and no more, unlike "2x4"."""
    return any(
        _COUNT.fullmatch(_PIECES.sub("", cell.strip().lstrip("'"))) and not is_date(cell.strip())
        if isinstance(cell, str)
        else _stands_for_a_number(cell)
        for cell in cells
    )


def _stands_for_a_number(cell: Cell) -> bool:
    if isinstance(cell, Covered):
        return False
    # A broken formula does, so that it is named and not passed over.
    return not isinstance(cell, Unreadable) or cell.why != DATE
