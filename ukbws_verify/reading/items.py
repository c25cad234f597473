"""A table as the arguments of `Item` for each row."""

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..problem import Item
from .cell_values import cell_error
from .cells import Covered, Sheet, Unreadable, is_blank, text_of
from .column_options import ColumnOptions
from .column_warnings import why_it_matters_to_items
from .columns import Columns
from .remarks import Remarks
from .row_numbers import skip_flag
from .source import Source
from .table import Table, read_table, source_of


def read_items(
    sheet: Sheet, column_options: ColumnOptions, remarks: Remarks
) -> tuple[list[Item], Source]:
    table = read_table(sheet, column_options, remarks)
    return _items(table), source_of(table, why_it_matters_to_items, remarks)


def _items(table: Table) -> list[Item]:
    sheet, numbers = table.sheet, table.numbers
    nothing = [None] * len(sheet.rows)
    keys = "value", "min_weight", "max_weight", "target", "min_count", "max_count"
    rows = zip(
        _names(sheet, table.columns), *(numbers.get(key, nothing) for key in keys), strict=True
    )
    items: list[Item] = []
    try:
        for name, value, low, high, target, fewest, most in rows:
            items.append(
                Item(name, value, low, high, target=target, min_count=fewest, max_count=most)
            )
    except InvalidProblem as error:
        raise InvalidProblem(f"{sheet.row_word} {sheet.numbers[len(items)]}: {error}") from None
    return items


def _names(sheet: Sheet, columns: Columns) -> list[str]:
    column = columns.chosen.get("name")
    if column is None:
        return [f"item {position}" for position in range(1, len(sheet.rows) + 1)]
    if sheet.is_delimited:  # all cells are text, so sound names need no look one by one
        texts = [str(cell).strip() for cell in sheet.column(column)]
        if all(texts) and len(set(texts)) == len(texts):
            return texts
    rows: dict[str, int] = {}
    for position, (cell, row) in enumerate(zip(sheet.column(column), sheet.rows, strict=True)):
        number = sheet.numbers[position]
        if isinstance(cell, Unreadable):
            raise cell_error(sheet, columns, "name", position, cell.why)
        # A program's own names stay as they are, since it will look them up.
        name = text_of(cell) if sheet.in_file or is_blank(cell) else str(cell)
        if name in rows and type(row[column]) is Covered:
            name += f" (row {number})"
        name = name or f"item {position + 1}"
        if rows.setdefault(name, number) != number:
            raise InvalidProblem(
                f"{sheet.row_word}s {rows[name]} and {number} share the name {quote(name)}; "
                f"rename one, or leave it out with {skip_flag([number], sheet.flags)}"
            )
    return list(rows)
