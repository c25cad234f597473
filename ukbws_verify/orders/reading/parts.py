"""A table as the parts of an order."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from ...errors import InvalidProblem
from ...exact.notation import quote
from ...exact.options import Amount
from ...reading.cells import Sheet, is_blank
from ...reading.column_options import ColumnOptions, column_flag, ignore_flag
from ...reading.opening import naming
from ...reading.remarks import Remarks
from ...reading.row_numbers import rows_are
from ...reading.source import Source
from ...reading.table import Table, read_table
from ..order import Part
from .materials import texts_in, with_materials
from .unused import accounted_for


def read_parts(sheet: Sheet, options: ColumnOptions, remarks: Remarks) -> tuple[list[Part], Source]:
    table, materials = with_materials(read_table(sheet, options, remarks), remarks)
    sheet = table.sheet
    if not sheet.rows:
        raise InvalidProblem("no row has a size; an order needs at least one part")
    names = row_names(table, (f"part {k}" for k in range(1, len(sheet.rows) + 1)))
    sizes = zip(table.numbers["min_weight"], table.numbers["max_weight"], strict=True)
    rows = zip(sheet.numbers, names, sizes, _demands(table, remarks), materials, strict=True)
    parts = []
    for number, name, (low, high), demand, material in rows:
        with naming(f"{sheet.row_word} {number}"):
            size = _amount(low, low if high is None else high)
            parts.append(Part(name, size, _amount(*demand), material=material))
    source = accounted_for(table, materials, not options.materials, remarks)
    reading = replace(source.reading, rows=dict(zip(names, sheet.numbers, strict=True)))
    return parts, replace(source, reading=reading)


def row_names(table: Table, defaults: Iterable[str]) -> list[str]:
    """A name that repeats gains its row."""
    sheet, column = table.sheet, table.columns.chosen.get("name")
    texts = [""] * len(sheet.rows) if column is None else texts_in(table, column, "name")
    names: dict[str, None] = {}
    for number, text, default in zip(sheet.numbers, texts, defaults, strict=True):
        name = text or default
        while name in names:
            name += f" ({sheet.row_word} {number})"
        names[name] = None
    return list(names)


def _amount(low: Fraction | int, high: Fraction | int | None) -> Amount:
    """A range stays a mapping, so that `Part` names itself and its field if it is upside down."""
    return low if low == high else {"min": low, "max": high}


def _demands(table: Table, remarks: Remarks) -> list[tuple[int, int | None]]:
    """The fewest and the most of each part: from one column, or from one for each end."""
    sheet, columns, numbers = table.sheet, table.columns, table.numbers
    _refuse_an_unclear_demand(table)
    field = "min_count" if "min_count" in numbers else "demand"
    if field not in numbers:
        unfilled = (k for k in columns.left if columns.headers[k].field == "demand")
        for column in (k for k in unfilled if all(map(is_blank, sheet.column(k)))):
            remarks.warnings.append(
                f"The column {quote(sheet.title(column))} is empty, so each {sheet.row_word} was "
                f"read as one piece. If that is right, say "
                f"{ignore_flag(sheet.title(column), sheet.flags)}."
            )
        remarks.notes.append(
            f"There is no column of demands, so each {sheet.row_word} is one piece."
        )
        return [(1, 1)] * len(sheet.rows)
    empty = [n for n, each in zip(sheet.numbers, numbers[field], strict=True) if each is None]
    if empty and field not in columns.named:
        title = sheet.title(columns.chosen[field])
        remarks.warnings.append(
            f"{rows_are(empty, sheet.row_word, 'has', 'have')} no {quote(title)}, which was read "
            f"as one piece. If that is right, say {column_flag(field, title, sheet.flags)}."
        )
    if field == "demand":
        ends = [each or (1, 1) for each in numbers[field]]
    else:
        ends = [(1 if each is None else each, None) for each in numbers[field]]
    if "max_count" in numbers:
        return [(low, high) for (low, _), high in zip(ends, numbers["max_count"], strict=True)]
    return ends


def _refuse_an_unclear_demand(table: Table) -> None:
    sheet, chosen = table.sheet, table.columns.chosen
    if "demand" in chosen and "min_count" in chosen:
        one, other = sheet.title(chosen["demand"]), sheet.title(chosen["min_count"])
        raise InvalidProblem(
            f"the columns {quote(one)} and {quote(other)} could both be the fewest to cut; say "
            f"{ignore_flag(one, sheet.flags)} or {ignore_flag(other, sheet.flags)}"
        )
    if "max_count" in chosen and not {"demand", "min_count"} & chosen.keys():
        title = sheet.title(chosen["max_count"])
        raise InvalidProblem(
            f"the column {quote(title)} gives the most to cut, but none gives the fewest; name one "
            f"with {column_flag('min_count', 'HEADER', sheet.flags)}, or say "
            f"{column_flag('demand', title, sheet.flags)}"
        )
