"""Excel's older .xls workbooks, through xlrd, which tells an error from an empty cell."""

import io
from functools import partial
from typing import Any

from ...errors import missing_extra
from ..cells import DATE, Cell, Unreadable
from .pages import Page, Rows, broken, shown_number, what_a_format_shows, with_merges

# Only a formula leaves a text with no letters. It is also what libraries store for any formula.
_EMPTY_RESULT = Unreadable(
    "is a formula with no stored value, or an empty one; open the workbook in a spreadsheet "
    "program and save it as .xlsx, or paste the values in"
)


def xls_pages(data: bytes) -> dict[str, Page]:
    try:
        import xlrd
    except ImportError:
        raise missing_extra("Reading an .xls workbook", "xlrd", "xlsx") from None
    # Its remarks would go to standard output. Formats and merged cells come only on request.
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    return {sheet.name: partial(_rows, xlrd, book, sheet) for sheet in book.sheets()}


def _rows(xlrd: Any, book: Any, sheet: Any, first: int | None) -> Rows:
    rows = [
        [_cell(xlrd, book, cell) for cell in sheet.row(position)]
        for position in range(min(sheet.nrows, first or sheet.nrows))
    ]
    blocks = ((top, left, bottom, right) for top, bottom, left, right in sheet.merged_cells)
    return with_merges(rows, blocks)


def _cell(xlrd: Any, book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return shown_number(cell.value, *what_a_format_shows((style and style.format_str) or ""))
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return cell.value or _EMPTY_RESULT
    if cell.ctype == xlrd.XL_CELL_DATE:
        return Unreadable(DATE)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return broken(xlrd.error_text_from_code.get(cell.value, cell.value))
    return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else ""
