"""Excel's older .xls workbooks, through xlrd, which tells an error from an empty cell."""

import io
from functools import partial
from typing import Any

from ...errors import missing_extra
from ..cells import EMPTY_RESULT, Cell, Hidden, Unreadable
from ..numerals import DATE
from .number_formats import excel_format, shown_number
from .pages import Page, Rows, broken, with_merges


def xls_pages(data: bytes) -> dict[str, Page]:
    try:
        import xlrd
    except ImportError:
        raise missing_extra("Reading an .xls workbook", "xlrd", "xlsx") from None
    # Its remarks would go to standard output. Formats and merged cells come only on request.
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    return {
        sheet.name: Page(partial(_rows, xlrd, book, sheet), bool(sheet.visibility))
        for sheet in book.sheets()
    }


def _rows(xlrd: Any, book: Any, sheet: Any, first: int | None) -> tuple[Rows, Hidden]:
    rows = [
        [_cell(xlrd, book, cell) for cell in sheet.row(position)]
        for position in range(min(sheet.nrows, first or sheet.nrows))
    ]
    blocks = ((top, left, bottom, right) for top, bottom, left, right in sheet.merged_cells)
    hidden = Hidden(
        {position + 1 for position, row in sheet.rowinfo_map.items() if row.hidden},
        {position for position, column in sheet.colinfo_map.items() if column.hidden},
    )
    return with_merges(rows, blocks), hidden


def _cell(xlrd: Any, book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return shown_number(cell.value, excel_format((style and style.format_str) or ""))
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return cell.value or EMPTY_RESULT
    if cell.ctype == xlrd.XL_CELL_DATE:
        return Unreadable(DATE)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return broken(xlrd.error_text_from_code.get(cell.value, cell.value))
    return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else ""
