"""A table as stock, in the parts' unit of measure."""

import csv
import io
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...errors import InvalidProblem
from ...exact.notation import exact_text, quote
from ...reading.cells import Sheet
from ...reading.column_options import ColumnOptions
from ...reading.numerals import CURRENCY
from ...reading.opening import naming
from ...reading.remarks import Remarks
from ...reading.row_numbers import skip_flag
from ...reading.scale import Scale
from ...reading.table import Table, read_table
from ..order import Stock
from .materials import with_materials
from .parts import row_names
from .unused import accounted_for
from .vocabulary import STOCK

_LEFTOVERS = re.compile(r"\ufeffname,length( \(.+\))?,cost,available,material,trim(?(1)\1)\r?\n")
_COST = 2  # the column of that


class Priced(NamedTuple):
    """Some stock, and the currency of its costs if that was written."""

    stock: Sequence[Stock]
    currency: str | None = None


def leftovers_options(data: bytes) -> ColumnOptions | None:
    """How to read a file that is as `--leftovers` wrote it, with nothing to guess. Else None."""
    try:
        if not (found := _LEFTOVERS.match(text := data.decode())):
            return None
        if any(row[_COST:][:1] != ["0"] for row in csv.reader(io.StringIO(text[found.end() :]))):
            return None
    except (UnicodeDecodeError, csv.Error):
        return None
    columns = {role: word for role, word in STOCK.words.items() if role != "material"}
    return ColumnOptions(columns, (), "point", fields=STOCK, materials=("material",))


def read_stock(
    sheet: Sheet, options: ColumnOptions, scale: Scale, remarks: Remarks, *, is_our_own: bool
) -> Priced:
    """`scale` is that of the parts."""
    if not sheet.rows:
        remarks.notes.append("It has no rows.")
        return Priced([])
    table = read_table(sheet, options, remarks, is_our_own=is_our_own)
    table, materials = with_materials(table, remarks)
    sheet, numbers, unit = table.sheet, table.numbers, table.scale.unit
    by, nothing = _factor(table, scale, remarks), [None] * len(sheet.rows)
    lengths = numbers["min_weight"]
    names = row_names(table, (f"{exact_text(each)} {unit or ''}".strip() for each in lengths))
    costs = numbers["value"] if "value" in table.columns.chosen else nothing
    others = (numbers.get(field, nothing) for field in ("max_weight", "max_count", "trim"))
    stock = []
    for number, name, length, cost, material, top, available, trim in zip(
        sheet.numbers, names, lengths, costs, materials, *others, strict=True
    ):
        with naming(f"{sheet.row_word} {number}"):
            if top is not None:
                raise InvalidProblem(
                    "a stock has one length, not a range; give the least that is sure, or say "
                    + skip_flag([number], sheet.flags)
                )
            trim = None if trim is None else trim * by
            stock.append(
                Stock(name, length * by, cost, available=available, material=material, trim=trim)
            )
    source = accounted_for(table, materials, not options.materials, remarks)
    remarks.notes.insert(0, str(source.reading))
    return Priced(stock, table.cell_values.currency or _currency_in_the_header(table))


def _factor(table: Table, scale: Scale, remarks: Remarks) -> Fraction | int:
    unit = table.scale.unit
    try:
        by = scale.factor_from(unit)
    except InvalidProblem as error:
        title = table.sheet.title(table.columns.size)
        raise InvalidProblem(f"the column {quote(title)} {error}") from None
    if unit != scale.unit:
        how = "taken to be in" if unit is None else f"converted from {unit} to"
        remarks.notes.append(f"Its lengths were {how} {scale.unit}.")
    return by


def _currency_in_the_header(table: Table) -> str | None:
    unit = table.columns.header_of("value").unit if "value" in table.columns.chosen else None
    return unit if unit and CURRENCY.fullmatch(unit) else None
