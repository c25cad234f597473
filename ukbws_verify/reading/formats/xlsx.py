"""Excel's .xlsx workbooks, through openpyxl."""

import datetime
import io
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from typing import Any
from zipfile import ZipFile

from ...errors import missing_extra
from ..cells import Cell, Doubtful, Formatted, Hidden, Unreadable
from ..numerals import DATE
from .number_formats import NumberFormat, excel_format, shown_number
from .pages import (
    MAX_COLUMNS,
    MAX_ROWS,
    NO_VALUE,
    RECALCULATE,
    Block,
    Page,
    Rows,
    broken,
    refuse_too_many_cells,
    text_cell,
    with_merges,
)

# Strict Open XML is the same format under other names, which openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_FORMULA = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}f"
_TRUE = ("1", "true")
_NEEDS_CALCULATING = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")
_PLACEHOLDER = Unreadable(
    f"is a formula that was never calculated, and its stored value is a placeholder; {RECALCULATE}"
)
_PERHAPS_A_PLACEHOLDER = Doubtful(
    Fraction(0),
    f"is a formula whose stored 0 may never have been calculated. To be sure, {RECALCULATE}",
)


def xlsx_pages(archive: ZipFile, data: bytes) -> dict[str, Page]:
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("Reading a workbook", "openpyxl", "xlsx") from None
    book = b"".join(archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))
    if _STRICT.search(book):
        data = _under_the_usual_names(archive)
    workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    uncalculated = _NEEDS_CALCULATING.search(book) is not None
    return {
        sheet.title: Page(partial(_rows, sheet, uncalculated), sheet.sheet_state != "visible")
        for sheet in workbook.worksheets
    }


def _under_the_usual_names(archive: ZipFile) -> bytes:
    packed = io.BytesIO()
    with ZipFile(packed, "w") as target:
        for name in archive.namelist():
            target.writestr(name, _STRICT.sub(_USUAL, archive.read(name)))
    return packed.getvalue()


def _rows(sheet: Any, uncalculated: bool, first: int | None) -> tuple[Rows, Hidden]:
    rows: Rows = []
    formulas: list[tuple[list[Cell], int]] = []
    cells, format_of = 0, cache(partial(_format, sheet))
    with sheet._get_source() as source:
        parser = _parser(sheet, source)
        for number, stored in parser.parse():
            if number > (first or MAX_ROWS):
                break
            row: list[Cell] = []
            for each in stored:
                # A cell that has only a style must not stretch its row to the edge of the sheet.
                if (cell := _cell(each, format_of)) != "" or each["is_formula"]:
                    row += [""] * (min(each["column"], MAX_COLUMNS) - len(row))
                    row[each["column"] - 1] = cell
                    if each["is_formula"]:
                        formulas.append((row, each["column"] - 1))
            refuse_too_many_cells(cells := cells + len(row))
            rows += [[]] * (number - len(rows))
            rows[number - 1] = row
    if first:
        return rows, Hidden()
    _replace_placeholders(formulas, uncalculated)
    return with_merges(rows, _blocks(parser)), _hidden(parser)


def _parser(sheet: Any, source: Any) -> Any:
    """openpyxl's own parser. Its `iter_rows` pads every row, and tells nothing that is hidden."""
    from openpyxl.worksheet._reader import WorkSheetParser

    book = sheet.parent
    parser: Any = WorkSheetParser(
        source, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
    )
    stored = parser.parse_cell
    parser.parse_cell = lambda xml: stored(xml) | {"is_formula": xml.find(_FORMULA) is not None}
    return parser


def _format(sheet: Any, style_id: int) -> NumberFormat:
    from openpyxl.cell.read_only import ReadOnlyCell

    return excel_format(ReadOnlyCell(sheet, 1, 1, None, style_id=style_id).number_format or "")


class _EmptyText(str):
    """A stored empty text, as opposed to nothing stored."""


_EMPTY_TEXT = _EmptyText()


def _cell(cell: dict[str, Any], format_of: Callable[[int], NumberFormat]) -> Cell:
    value = cell["value"]
    if value is None:
        # A formula whose stored result is the empty text has the type "str".
        return _EMPTY_TEXT if cell["data_type"] in ("s", "str") else ""
    if cell["data_type"] == "e":
        return broken(value)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(DATE)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return text_cell(str(value))
    return shown_number(value, format_of(cell["style_id"] or 0))


def _replace_placeholders(places: list[tuple[list[Cell], int]], uncalculated: bool) -> None:
    """A library that cannot calculate stores nothing, or 0 and a request to calculate on load."""
    # Where other formulas have real results, a 0 is likely to be real too.
    some_are_real = any(row[k] != "" and not _is_zero(row[k]) for row, k in places)
    for row, column in places:
        if row[column] == "" and row[column] is not _EMPTY_TEXT:
            row[column] = NO_VALUE
        elif uncalculated and _is_zero(row[column]):
            row[column] = _PERHAPS_A_PLACEHOLDER if some_are_real else _PLACEHOLDER


def _is_zero(cell: Cell) -> bool:
    return (cell.number if isinstance(cell, Formatted) else cell) == 0


def _blocks(parser: Any) -> Iterator[Block]:
    for block in parser.merged_cells.mergeCell if parser.merged_cells else ():
        left, top, right, bottom = block.bounds
        yield top - 1, left - 1, bottom, right


def _hidden(parser: Any) -> Hidden:
    rows = {int(key) for key, row in parser.row_dimensions.items() if row.get("hidden") in _TRUE}
    runs = [run for run in parser.column_dimensions.values() if run.get("hidden") in _TRUE]
    columns: set[int] = set()
    for run in runs:
        columns.update(range(int(run["min"]) - 1, min(int(run["max"]), MAX_COLUMNS)))
    return Hidden(rows, columns)
