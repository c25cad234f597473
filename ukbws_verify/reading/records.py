"""Dictionaries and DataFrames as a table."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..problem import Problem, with_reading
from .amounts import exact_settings, finished, kind_of_total
from .cells import Cell, Sheet
from .column_options import ColumnOptions, checked_column_options
from .fields import ITEMS
from .items import read_items
from .once import at_most_once
from .remarks import Remarks, issue_warnings
from .row_numbers import refuse_rows_past_the_end, rows_are


def read_records(
    records: Any,
    build: Callable[..., Problem],
    given: dict[str, Any],
    columns: object,
    ignore: object,
    decimal: object,
    skip_rows: object,
    once: object,
) -> Problem:
    """`Problem.from_records`. `build` takes the items, and the settings in `given` made exact."""
    kind = kind_of_total(given["total"])
    column_options = checked_column_options(columns, ignore, decimal, kind, skip_rows)
    remarks = Remarks()
    items, source = read_items(sheet_of(records, column_options, remarks), column_options, remarks)
    items = at_most_once(items, once, remarks)
    problem = build(items, **given | exact_settings(given, source, remarks))
    reading = finished(problem, source, remarks)
    issue_warnings(reading, calls_below_the_user=2)
    return with_reading(problem, reading)


def sheet_of(records: Any, column_options: ColumnOptions, remarks: Remarks) -> Sheet:
    """The records that are not skipped."""
    headers, rows = _frame(records) if hasattr(records, "iloc") else _records(records)
    fields = column_options.fields
    if not rows:
        whole = "a problem" if fields is ITEMS else "an order"
        raise InvalidProblem(f"there are no {fields.row}s; {whole} needs at least one")
    numbers = range(1, len(rows) + 1)
    sheet = Sheet(list(map(_header, headers)), rows, numbers, in_file=False, fields=fields)
    if skipped := column_options.skip_rows:
        refuse_rows_past_the_end(skipped, len(rows), sheet.flags)
        remarks.notes.append(f"{rows_are(skipped, 'record', 'was', 'were')} skipped.")
    return sheet.without({k - 1 for k in skipped})


def _header(key: object) -> str:
    """A frame with two rows of headers has keys such as ("length", "mm")."""
    return " ".join(map(str, key)).strip() if isinstance(key, tuple) else str(key)


def _cell(given: object) -> Cell:
    if type(given) in (int, str):
        return given
    if isinstance(given, float) and not math.isfinite(given):
        return "" if math.isnan(given) else str(given)
    # As text, True is a yes and not a 1, and a date is known for one.
    is_number = hasattr(given, "__float__") and type(given).__name__ not in ("bool", "bool_")
    is_number = is_number and isinstance(given, Hashable)  # which an array is not
    return given if is_number else "" if given is None else str(given)


def _frame(frame: Any) -> tuple[list[object], list[Sequence[Cell]]]:
    if not hasattr(frame, "columns"):
        raise InvalidProblem("records must be a DataFrame with a row for each item, not a Series")
    if any(frame.index.names) or _has_text_labels(frame.index):
        labels = [name or "item" for name in frame.index.names]
        frame = frame.rename_axis(labels).reset_index(allow_duplicates=True)
    # Column by column, so that each cell keeps its type: a float32 prints as it was typed.
    columns = [frame.iloc[:, index] for index in range(frame.shape[1])]
    cells = [
        ["" if blank else _cell(cell) for cell, blank in zip(each.array, each.isna(), strict=True)]
        for each in columns
    ]
    return list(frame.columns), list(zip(*cells, strict=True))


def _has_text_labels(index: Any) -> bool:
    if hasattr(index, "categories"):  # categories that repeat are groups, and not names
        return bool(index.categories.inferred_type == "string" and index.is_unique)
    return bool(index.inferred_type == "string")


def _records(records: object) -> tuple[list[object], list[Sequence[Cell]]]:
    listed: list[Any] = list(records) if isinstance(records, Iterable) else [records]
    for number, record in enumerate(listed, 1):
        if not isinstance(record, Mapping):
            raise InvalidProblem(f"record {number} must be a dictionary, not {quote(record)}")
    headers = list({key: None for record in listed for key in record})
    return headers, [[_cell(record.get(key)) for key in headers] for record in listed]
