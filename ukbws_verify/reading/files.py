"""Problems from files as people save them."""

import os
import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..exact.options import Amount
from ..exact.rationals import Number
from ..problem import Item, Problem, Sense, with_reading
from ..provenance import Reading
from ..show.tables import printable
from .amounts import exact_settings, finished, kind_of_total
from .column_options import ColumnOptions, checked_column_options
from .decimal_separator import DecimalSeparator
from .formats.delimited import read_delimited
from .formats.json_file import read_json, sense_meant
from .formats.text import decode
from .formats.ukp import read_ukp
from .formats.workbook import is_workbook, read_workbook
from .grid import find_table
from .items import Source, read_items
from .once import at_most_once
from .remarks import Remarks, issue_warnings
from .scale import Scale

MAX_FILE_BYTES = 64_000_000
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)\b", re.IGNORECASE)


def read_problem(
    path: str | os.PathLike[str],
    *,
    total: Amount | None = None,
    sense: Sense | None = None,
    units: Amount | None = None,
    spacing: Amount | None = None,
    end_spacing: bool | None = None,
    step: Number | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip_rows: Iterable[int] | None = None,
    once: bool = False,
) -> Problem:
    """A problem from a JSON, CSV, TSV, .xlsx, .xls, .ods or .ukp file.

    The arguments from `total` to `step` are those of `Problem`, and override the file's. As text,
    an amount may be typed like a cell, such as "2..5", "250 ± 5" or "2.5 m".

    Args:
        path: The file, or "-" for standard input.
        total: What the units and spaces add up to. A table needs it.
        sense: "max" or "min".
        units: How many units there are of all items together.
        spacing: The size of the space between neighbours.
        end_spacing: Whether there is a space at each end too.
        step: Every unit and every space is a whole multiple of this.
        columns: The header of any field, such as {"value": "Preis"}. The fields are those of
            `Item`, with "weight" (fixed, or nominal) and "tolerance".
        ignore: Headers of columns to leave out.
        decimal: "point" or "comma", for numbers such as 1,250.
        encoding: A text file's encoding, if it is not detected.
        sheet: The name of a workbook's sheet.
        skip_rows: Rows to leave out, by the numbers that a spreadsheet shows, from 1.
        once: Whether each item may be used at most once.

    Returns:
        The problem, whose `reading` tells how the file was read.

    Raises:
        InvalidProblem: With the file, the cell or field and the way out; also if it cannot be
            opened.
        MissingExtra: For a workbook, without the extra `xlsx`.

    Warns:
        ReadingWarning: For each possible misreading, such as an unused column `qty` or a row of
            sums, and for an argument with no effect.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "rails.csv")
    ...     _ = path.write_text("Part;Preis;Length (mm);Stock\\nrail;4,5;245-255;3")
    ...     problem = read_problem(path, total="0.5 m", columns={"value": "Preis"})
    >>> problem.items
    (Item(name='rail', value='4.5', min_weight=245, max_weight=255, max_count=3),)
    >>> print(problem.total, problem.reading.size_unit)
    500 mm
    """
    given = {"total": total, "sense": sense, "units": units, "spacing": spacing}
    given |= {"end_spacing": end_spacing, "step": step}
    problem, _ = read_file(path, given, columns, ignore, decimal, encoding, sheet, skip_rows, once)
    issue_warnings(problem.reading or Reading())
    return problem


def read_file(
    path: str | os.PathLike[str],
    given: dict[str, Any],
    columns: object,
    ignore: object,
    decimal: object,
    encoding: str | None,
    sheet: str | None,
    skip_rows: object,
    once: bool,
) -> tuple[Problem, Fraction | None]:
    """The problem, and the size under "up-to" in `given`, if any, in the same unit of measure.

    That size stands in for a total if there is none. Warnings are only recorded in the reading.
    """
    if not isinstance(path, str | os.PathLike):
        raise InvalidProblem(f"read_problem needs a path, not {quote(path)}")
    kind = kind_of_total(given["total"] or given.get("up-to"))
    column_options = checked_column_options(columns, ignore, decimal, kind, skip_rows)
    data = read_bytes(path, MAX_FILE_BYTES)
    request = _Request(given, column_options, encoding, sheet, Remarks())
    try:
        if is_workbook(data):
            items, settings, source = _from_workbook(data, request)
        else:
            items, settings, source = _from_text(data, Path(path).suffix.lower(), request)
        if (up_to := settings.pop("up-to", None)) is not None:
            settings.setdefault("total", {"max": up_to})
        if "total" not in settings:
            raise InvalidProblem("the file has no total; give one with --total (total= in Python)")
        settings["sense"] = sense_meant(settings.get("sense", "max"))
        problem = Problem(at_most_once(items, once, request.remarks), **settings)
    except InvalidProblem as error:
        raise InvalidProblem(f"{_name(path)}: {error}") from error.__cause__
    return with_reading(problem, finished(problem, source, request.remarks)), up_to


class _Request(NamedTuple):
    given: dict[str, Any]  # the arguments for `Problem`
    column_options: ColumnOptions
    encoding: str | None
    sheet: str | None
    remarks: Remarks

    def settings(self, source: Source) -> dict[str, Any]:
        return exact_settings(self.given, source, self.remarks)

    def has_no_effect(self, on: str, **arguments: object) -> None:
        for name, each in arguments.items():
            if each:
                flag = "--" + name.removesuffix("s").replace("_", "-")
                self.remarks.warnings.append(f"{flag} ({name}= in Python) has no effect on {on}.")


def _from_workbook(data: bytes, request: _Request) -> tuple[list[Item], dict[str, Any], Source]:
    column_options, remarks = request.column_options, request.remarks
    request.has_no_effect("a workbook", encoding=request.encoding)
    name, rows, hidden = read_workbook(data, request.sheet, column_options, remarks)
    try:
        table = replace(find_table(rows, column_options, None, remarks), hidden=hidden)
        items, source = read_items(table, column_options, remarks)
    except InvalidProblem as error:
        raise InvalidProblem(f"sheet {quote(name)}: {error}") from None
    return items, request.settings(source), source


def _from_text(
    data: bytes, suffix: str, request: _Request
) -> tuple[list[Item], dict[str, Any], Source]:
    column_options, remarks = request.column_options, request.remarks
    if data.startswith(b"%PDF-"):
        raise InvalidProblem("this is a PDF; save the table as .xlsx or CSV")
    text = decode(data, request.encoding, remarks)
    if _MARKUP.match(text):  # which many programs export under the name .xls
        raise InvalidProblem(
            "this is HTML or XML; open it in a spreadsheet program and save it as .xlsx or CSV"
        )
    is_ukp = suffix == ".ukp" or re.search(r"(?im)^[ \t]*begin data[ \t\r]*$", text[:10_000])
    if not is_ukp and suffix != ".json" and not re.match(r"\s*(\{|\[\s*[{\[])", text):
        request.has_no_effect("a CSV or TSV file", sheet=request.sheet)
        items, source = read_items(
            read_delimited(text, column_options, remarks), column_options, remarks
        )
        return items, request.settings(source), source
    kind = "a .ukp file" if is_ukp else "a JSON file"
    request.has_no_effect(
        kind, sheet=request.sheet, columns=column_options.columns, ignore=column_options.ignore
    )
    request.has_no_effect(kind, skip_rows=column_options.skip_rows)
    request.has_no_effect(f"the numbers in {kind}", decimal=column_options.decimal)
    source = Source(DecimalSeparator(column_options.decimal), Scale(), Reading())
    settings = request.settings(source)
    if is_ukp:
        items, settings["total"] = read_ukp(text, settings, remarks)
        return items, settings, source
    items, in_file = read_json(text)
    return items, in_file | settings, source


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InvalidProblem(f"cannot read {_name(path)}: {reason}") from None
    if len(data) > limit:
        raise InvalidProblem(f"{_name(path)} is past the limit of {limit // 10**6} MB")
    return data


def _name(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else printable(os.fspath(path))
