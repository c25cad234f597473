"""OpenDocument's .ods workbooks, from their XML.

python-calamine reads them too, but gives an error cell as an empty one and tells no merged cells.
Either would turn a range into a fixed size without a word.
"""

import re
from typing import Any
from zipfile import ZipFile

from ...errors import InvalidProblem, missing_extra
from ..cells import Cell, Hidden, Unreadable
from ..numerals import DATE
from .number_formats import NumberFormat, format_behind, shown_number
from .pages import (
    MAX_COLUMNS,
    MAX_ROWS,
    NO_VALUE,
    Block,
    Page,
    Rows,
    broken,
    refuse_too_many_cells,
    text_cell,
    with_merges,
)

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_LIBREOFFICE_TYPE = (
    "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
)
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]?|Err:\d+")  # #REF!, #N/A, and the same in other languages


def ods_pages(archive: ZipFile) -> dict[str, Page]:
    try:
        from defusedxml.ElementTree import iterparse
    except ImportError:
        raise missing_extra("Reading an .ods workbook", "defusedxml", "xlsx") from None
    pages: dict[str, Page] = {}
    hidden_styles: set[str] = set()
    scaled_units: set[str] = set()
    sheet = _Sheet(0)
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                sheet.add_row(element, scaled_units)
                element.clear()
            elif element.tag == f"{_TABLE}table-column":
                sheet.add_column(element)
            elif element.tag == f"{_NUMBER}number-style":
                if any(each.get(f"{_NUMBER}display-factor") for each in element):
                    scaled_units.add("".join(element.itertext()).strip())
            elif element.tag == f"{_STYLE}style":
                if any(each.get(f"{_TABLE}display") == "false" for each in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_TABLE}table":
                is_linked = element.find(f"{_TABLE}table-source") is not None
                is_hidden = is_linked or element.get(f"{_TABLE}style-name") in hidden_styles
                pages[element.get(f"{_TABLE}name", "")] = Page(sheet.read, is_hidden)
                sheet = _Sheet(sheet.cells)
    return pages


def _is_hidden(element: Any) -> bool:
    return element.get(f"{_TABLE}visibility") in ("collapse", "filter")


def _times(element: Any, attribute: str) -> int:
    return int(element.get(f"{_TABLE}number-{attribute}", 1))


class _Sheet:
    """A few bytes repeat a row a million times, so rows stay in runs until they are read."""

    def __init__(self, cells_so_far: int) -> None:
        self.runs: list[tuple[range, list[Cell], bool]] = []  # where, what, and whether hidden
        self.hidden_columns: list[range] = []
        self.blocks: list[Block] = []
        self.next_row, self.next_column, self.cells = 0, 0, cells_so_far

    def read(self, first: int | None) -> tuple[Rows, Hidden]:
        rows: Rows = []
        hidden_rows: set[int] = set()
        for run, row, is_hidden in self.runs:
            if first is None and run.stop > MAX_ROWS:
                raise InvalidProblem(f"a sheet is past the limit of {MAX_ROWS:,} rows")
            if run := range(run.start, min(run.stop, first or MAX_ROWS)):
                rows += [[]] * (run.start - len(rows)) + [row] * len(run)
                hidden_rows.update(range(run.start + 1, run.stop + 1) if is_hidden else ())
        if first:
            return rows, Hidden()
        if self.blocks:  # merging gives each row a list of its own
            refuse_too_many_cells(sum(map(len, rows)))
        hidden = Hidden(hidden_rows, {column for run in self.hidden_columns for column in run})
        return with_merges(rows, self.blocks), hidden

    def add_column(self, element: Any) -> None:
        end = min(self.next_column + _times(element, "columns-repeated"), MAX_COLUMNS)
        if _is_hidden(element):
            self.hidden_columns.append(range(self.next_column, end))
        self.next_column = end

    def add_row(self, element: Any, scaled_units: set[str]) -> None:
        row = self.cells_of(element, scaled_units)
        end = self.next_row + _times(element, "rows-repeated")
        if row:
            self.runs.append((range(self.next_row, end), row, _is_hidden(element)))
        self.cells += len(row)
        refuse_too_many_cells(self.cells + len(self.blocks))
        self.next_row = end

    def cells_of(self, element: Any, scaled_units: set[str]) -> list[Cell]:
        row: list[Cell] = []
        column = 0
        for child in (each for each in element if each.tag in _CELLS):
            cell, times = _cell(child, scaled_units), _times(child, "columns-repeated")
            down, across = _times(child, "rows-spanned"), _times(child, "columns-spanned")
            if down > 1 or across > 1:
                for left in range(column, min(column + times, MAX_COLUMNS)):
                    self.blocks.append((self.next_row, left, self.next_row + down, left + across))
            if cell != "" and column < MAX_COLUMNS:
                row += [""] * (column - len(row)) + [cell] * min(times, MAX_COLUMNS - column)
            column += times
        return row


def _cell(element: Any, scaled_units: set[str]) -> Cell:
    kind = element.get(f"{_OFFICE}value-type")
    shown = "\n".join(map(_text, element.findall(f"{_TEXT}p")))
    is_formula = element.get(f"{_TABLE}formula") is not None
    stated, text = element.get(_LIBREOFFICE_TYPE), element.get(f"{_OFFICE}string-value")
    # Not every program marks an error. One that stores "#4" as a formula's text has not failed.
    looks_broken = is_formula and _ERROR.fullmatch(shown) is not None
    if stated == "error" or (looks_broken and stated != "string"):
        return broken(shown)
    has_paragraph = element.find(f"{_TEXT}p") is not None
    if kind in ("date", "time"):
        return Unreadable(DATE)
    if kind == "boolean":
        return str(element.get(f"{_OFFICE}boolean-value") == "true")
    if kind in ("float", "percentage", "currency"):
        value = element.get(f"{_OFFICE}value")
        # A program that calculates a formula also writes a paragraph, if only an empty one.
        was_calculated = shown or (has_paragraph and stated)
        if value is None or (is_formula and not was_calculated and not float(value)):
            return NO_VALUE
        if kind == "percentage":
            return shown_number(float(value), NumberFormat(as_percent=True))
        style = format_behind(shown, float(value), scaled_units)
        return shown_number(float(value), style)
    if is_formula and kind is None and not has_paragraph:
        return NO_VALUE
    return text_cell(text or shown)


def _text(element: Any) -> str:
    """A paragraph, in which a run of spaces, a tab or a line break is an element."""
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(each) + (each.tail or "") for each in element)
