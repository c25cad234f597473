"""Excel workbooks, through openpyxl."""

import datetime
import io
import warnings
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from ..errors import InvalidProblem, UkbwsError, missing_extra
from ..problem import Item
from ..rationals import quote, rational
from .cells import DATE, Cell, Unreadable
from .grid import HEADER_WITHIN, header_score, read_grid

_MAX_UNPACKED = 256_000_000
_MAX_ROWS = 1_048_576  # Excel's own
_NO_VALUE = (
    "is a formula with no stored value; open the workbook in a spreadsheet program and save it, "
    "or paste the values in"
)


def read_workbook(data: bytes, decimal: str | None, sheet: str | None) -> list[Item]:
    import zipfile

    try:
        import openpyxl
    except ImportError:
        raise missing_extra("Reading a workbook", "openpyxl", "xlsx") from None
    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > _MAX_UNPACKED
        ):
            raise InvalidProblem(
                f"it unpacks to more than the limit of {_MAX_UNPACKED // 10**6} MB"
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored)
                for stored in (True, False)
            )
            name = _choose(values, formulas, sheet)
            try:
                return read_grid(_rows(values[name], formulas[name]), decimal, None)
            except InvalidProblem as error:
                raise InvalidProblem(f"sheet {quote(name)}: {error}") from None
    except UkbwsError:
        raise
    except Exception as error:  # on a damaged file, openpyxl and zipfile raise errors of all kinds
        raise InvalidProblem(
            f"this is not a readable .xlsx workbook ({quote(error)}); save it again as .xlsx or CSV"
        ) from None


def _choose(values: Any, formulas: Any, sheet: str | None) -> str:
    names: list[str] = [each.title for each in values.worksheets]
    if sheet is not None:
        if sheet not in names:
            raise InvalidProblem(
                f"there is no sheet {quote(sheet)}, only {', '.join(map(quote, names))}"
            )
        return sheet
    scores = {
        name: max(
            map(header_score, islice(_rows(values[name], formulas[name]), HEADER_WITHIN)), default=0
        )
        for name in names
    }
    if len(complete := [name for name in names if scores[name] > 10]) > 1:
        raise InvalidProblem(
            f"the sheets {', '.join(map(quote, complete))} each hold items; choose one with "
            "--sheet (sheet= in Python)"
        )
    return max(names, key=scores.__getitem__)


def _rows(values: Any, formulas: Any) -> Iterator[list[Cell]]:
    for sheet in values, formulas:
        sheet.reset_dimensions()  # some programs state them wrongly, which would lose rows
    rows = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for stored, typed in islice(rows, _MAX_ROWS):
        yield [_cell(cell, source) for cell, source in zip(stored, typed, strict=True)]


def _cell(cell: Any, source: object) -> Cell:
    value = cell.value
    if value is None:
        # A formula whose stored result is the empty text has the type "str".
        return "" if source is None or cell.data_type in ("s", "str") else Unreadable(_NO_VALUE)
    if cell.data_type == "e":
        return Unreadable(f"holds the error {quote(value)}; mend its formula")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(DATE)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    try:
        # A spreadsheet shows 15 digits, so its 0.1 + 0.2 is 0.3.
        number = rational(value if value == int(value) else f"{value:.15g}", "the number")
    except (ValueError, OverflowError):
        return Unreadable("is not a finite number within the limit on digits")
    if "?/" in (cell.number_format or ""):  # typed or shown as a fraction, such as 4 1/3
        simple = number.limit_denominator(1000)
        if abs(simple - number) <= abs(number) * Fraction(1, 10**14):
            return simple
    return number
