"""Excel's .xlsx workbooks, through openpyxl."""

import datetime
import io
import re
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any
from zipfile import ZipFile

from ...errors import missing_extra
from ..cells import DATE, Cell, Doubtful, Formatted, Unreadable
from .pages import (
    MAX_ROWS,
    NO_VALUE,
    RECALCULATE,
    Block,
    Page,
    Rows,
    broken,
    shown_number,
    what_a_format_shows,
    with_merges,
)

# Strict Open XML is the same format under other names, which openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
# When it streams a sheet, openpyxl tells none of these three.
_MERGED = re.compile(rb"""mergeCell\s+ref\s*=\s*["']([$A-Z\d]+:[$A-Z\d]+)""")
_FORMULA = re.compile(rb"[<:]f[\s>/]")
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
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored)
        for stored in (True, False)
    )
    uncalculated = _NEEDS_CALCULATING.search(book) is not None
    return {
        sheet.title: partial(_rows, archive, sheet, formulas[sheet.title], uncalculated)
        for sheet in values.worksheets
    }


def _under_the_usual_names(archive: ZipFile) -> bytes:
    packed = io.BytesIO()
    with ZipFile(packed, "w") as target:
        for name in archive.namelist():
            target.writestr(name, _STRICT.sub(_USUAL, archive.read(name)))
    return packed.getvalue()


def _rows(
    archive: ZipFile, values: Any, formulas: Any, uncalculated: bool, first: int | None
) -> Rows:
    for sheet in values, formulas:
        sheet.reset_dimensions()  # some programs state them wrongly, which would lose rows
    rows = [list(map(_cell, row)) for row in islice(values.iter_rows(), first or MAX_ROWS)]
    if first:
        return rows
    source = archive.read(values._worksheet_path)
    if _FORMULA.search(source):  # a second pass, which most sheets can do without
        _mark_formulas(rows, formulas, uncalculated)
    return with_merges(rows, _blocks(source))


class _EmptyText(str):
    """A stored empty text, as opposed to nothing stored."""


_EMPTY_TEXT = _EmptyText()


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        # A formula whose stored result is the empty text has the type "str".
        return _EMPTY_TEXT if cell.data_type in ("s", "str") else ""
    if cell.data_type == "e":
        return broken(value)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(DATE)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return shown_number(value, *what_a_format_shows(cell.number_format or ""))


def _mark_formulas(rows: Rows, formulas: Any, uncalculated: bool) -> None:
    """A library that cannot calculate stores nothing, or 0 and a request to calculate on load."""
    places = [
        (row, column)
        for row, typed in zip(rows, formulas.iter_rows(), strict=False)
        for column, cell in enumerate(typed)
        if cell.data_type == "f"
    ]
    # Where other formulas have real results, a 0 is likely to be real too.
    some_are_real = any(row[k] != "" and not _is_zero(row[k]) for row, k in places)
    for row, column in places:
        if row[column] == "" and row[column] is not _EMPTY_TEXT:
            row[column] = NO_VALUE
        elif uncalculated and _is_zero(row[column]):
            row[column] = _PERHAPS_A_PLACEHOLDER if some_are_real else _PLACEHOLDER


def _is_zero(cell: Cell) -> bool:
    return (cell.number if isinstance(cell, Formatted) else cell) == 0


def _blocks(source: bytes) -> Iterator[Block]:
    from openpyxl.utils.cell import range_boundaries

    for reference in _MERGED.findall(source):
        left, top, right, bottom = range_boundaries(reference.decode())
        if left and top and right and bottom:
            yield top - 1, left - 1, bottom, right
