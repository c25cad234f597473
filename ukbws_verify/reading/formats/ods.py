"""OpenDocument's .ods workbooks, from their XML.

python-calamine reads them too, but gives an error cell as an empty one and tells no merged cells.
Either would turn a range into a fixed size without a word.
"""

import re
from functools import partial
from typing import Any
from zipfile import ZipFile

from ...errors import InvalidProblem, missing_extra
from ..cells import DATE, Cell, Unreadable
from ..measures import PERCENT, kind_of, unit_named
from .pages import (
    MAX_COLUMNS,
    MAX_ROWS,
    NO_VALUE,
    Block,
    Page,
    Rows,
    broken,
    shown_number,
    with_merges,
)

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_LIBREOFFICE_TYPE = (
    "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
)
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_AFTER_THE_NUMBER = re.compile(r"\D*$")
_MAX_CELLS = 50_000_000  # a few bytes can repeat a cell over the whole sheet


def ods_pages(archive: ZipFile) -> dict[str, Page]:
    try:
        from defusedxml.ElementTree import iterparse
    except ImportError:
        raise missing_extra("Reading an .ods workbook", "defusedxml", "xlsx") from None
    pages: dict[str, Page] = {}
    sheet = _Sheet()
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                sheet.add(element)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                rows = with_merges(sheet.rows, sheet.blocks)
                pages[element.get(f"{_TABLE}name", "")] = partial(_first, rows)
                sheet = _Sheet()
    return pages


def _first(rows: Rows, first: int | None) -> Rows:
    return rows[:first]


def _times(element: Any, attribute: str) -> int:
    return int(element.get(f"{_TABLE}number-{attribute}", 1))


class _Sheet:
    """Empty rows and cells are repeated to the sheet's edge, so they wait for something after."""

    def __init__(self) -> None:
        self.rows: Rows = []
        self.blocks: list[Block] = []
        self.next_row = self.cells = 0

    def add(self, element: Any) -> None:
        row, times = self.cells_of(element), _times(element, "rows-repeated")
        if row:
            self.cells += len(row) * times
            if self.next_row + times > MAX_ROWS or self.cells > _MAX_CELLS:
                raise InvalidProblem("a sheet has more rows or cells than a table of items can")
            self.rows += [[]] * (self.next_row - len(self.rows)) + [row] * times
        self.next_row += times

    def cells_of(self, element: Any) -> list[Cell]:
        row: list[Cell] = []
        column = 0
        for child in (each for each in element if each.tag in _CELLS):
            cell, times = _cell(child), _times(child, "columns-repeated")
            down, across = _times(child, "rows-spanned"), _times(child, "columns-spanned")
            if down > 1 or across > 1:
                for left in range(column, min(column + times, MAX_COLUMNS)):
                    self.blocks.append((self.next_row, left, self.next_row + down, left + across))
            if cell != "" and column < MAX_COLUMNS:
                row += [""] * (column - len(row)) + [cell] * min(times, MAX_COLUMNS - column)
            column += times
        return row


def _cell(element: Any) -> Cell:
    kind = element.get(f"{_OFFICE}value-type")
    shown = "\n".join(map(_text, element.findall(f"{_TEXT}p")))
    is_formula = element.get(f"{_TABLE}formula") is not None
    if element.get(_LIBREOFFICE_TYPE) == "error" or (
        is_formula and shown.startswith(("#", "Err:"))
    ):
        return broken(shown)
    if kind in ("date", "time"):
        return Unreadable(DATE)
    if kind == "boolean":
        return str(element.get(f"{_OFFICE}boolean-value") == "true")
    if kind in ("float", "percentage", "currency"):
        value = element.get(f"{_OFFICE}value")
        # A program that calculates a formula also writes out its result.
        if value is None or (is_formula and not shown and not float(value)):
            return NO_VALUE
        unit = unit_named(_AFTER_THE_NUMBER.findall(shown[-20:])[0])
        known = PERCENT if kind == "percentage" else unit if kind_of(unit) else None
        return shown_number(float(value), "/" in shown, known)
    if is_formula and kind is None and element.find(f"{_TEXT}p") is None:
        return NO_VALUE
    return element.get(f"{_OFFICE}string-value") or shown


def _text(element: Any) -> str:
    """A paragraph, in which a run of spaces, a tab or a line break is an element."""
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(each) + (each.tail or "") for each in element)
