"""Problems from files as people save them."""

import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..exact.options import Amount
from ..exact.rationals import Number
from ..problem import Item, Problem, Sense, with_reading
from ..provenance import Reading
from .amounts import exact_settings, finished, kind_of_total
from .column_options import checked_column_options
from .formats.json_file import read_json, sense_meant
from .formats.ukp import read_ukp
from .once import at_most_once
from .opening import MAX_FILE_BYTES, Found, Request, file_name, naming, read_bytes
from .remarks import Remarks, issue_warnings
from .source import Source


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
    data: bytes | None = None,
) -> tuple[Problem, Fraction | None]:
    """The problem, and the size under "up-to" in `given`, if any, in the same unit of measure.

    That size stands in for a total if there is none. Warnings are only recorded in the reading.
    `data` is what the file holds, if it was read already: a pipe cannot be read twice.
    """
    if not isinstance(path, str | os.PathLike):
        raise InvalidProblem(f"read_problem needs a path, not {quote(path)}")
    kind = kind_of_total(given["total"] or given.get("up-to"))
    column_options = checked_column_options(columns, ignore, decimal, kind, skip_rows)
    data = read_bytes(path, MAX_FILE_BYTES) if data is None else data
    request = Request(column_options, encoding, sheet, Remarks())
    with naming(file_name(path)):
        items, settings, source = _items_and_settings(path, data, given, request)
        if (up_to := settings.pop("up-to", None)) is not None:
            settings.setdefault("total", {"max": up_to})
        if "total" not in settings:
            raise InvalidProblem("the file has no total; give one with --total (total= in Python)")
        settings["sense"] = sense_meant(settings.get("sense", "max"))
        problem = Problem(at_most_once(items, once, request.remarks), **settings)
    return with_reading(problem, finished(problem, source, request.remarks)), up_to


def _items_and_settings(
    path: str | os.PathLike[str], data: bytes, given: dict[str, Any], request: Request
) -> tuple[list[Item], dict[str, Any], Source]:
    remarks = request.remarks
    found = request.open(path, data)
    if isinstance(found, Found):
        from .items import read_items  # the rules for rows are slow to load, so they wait

        with found.naming():
            items, source = read_items(found.sheet, request.column_options, remarks)
        return items, exact_settings(given, source, remarks), source
    request.decimal_has_no_effect(found)
    source = request.source_with_no_table()
    settings = exact_settings(given, source, remarks)
    if found.is_ukp:
        items, settings["total"] = read_ukp(found.text, settings, remarks)
        return items, settings, source
    items, in_file = read_json(found.text)
    return items, in_file | settings, source
