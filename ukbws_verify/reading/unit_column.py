"""A column with each row's unit of measure: `Length, Unit` over `1200, mm` and `70, cm`."""

from dataclasses import replace

from ..exact.notation import quote
from .cells import Cell, Covered, Doubtful, Formatted, Sheet, Unreadable, is_blank
from .columns import Columns
from .headers import SIZE_FIELDS
from .measures import kind_of, unit_named
from .numerals import exact
from .remarks import Remarks

_MEASURED = (*SIZE_FIELDS, "tolerance", "target")


def with_units_in_cells(
    sheet: Sheet, columns: Columns, remarks: Remarks
) -> tuple[Sheet, int | None]:
    """The sheet with each size followed by its row's unit, and the column that gave them."""
    sizes = [columns.chosen[field] for field in _MEASURED if field in columns.chosen]
    stated = {columns.headers[k].unit for k in sizes if kind_of(columns.headers[k].unit)}
    # Anywhere else, it may as well be the unit that the price or the stock is in.
    for column in (k for k in columns.left if k - 1 in sizes):
        texts = [cell if isinstance(cell, str) else "" for cell in sheet.column(column)]
        meant = {text: unit_named(text) for text in set(texts)}  # a long table repeats itself
        units = set(meant.values()) - {""}
        if not _names_units(columns, column, units):
            continue
        if units == stated:
            return sheet, column
        if not stated:
            header = quote(sheet.headers[column])
            remarks.notes.append(f"Each size is in the unit that {header} gives.")
            return _with_units(sheet, sizes, [meant[text] for text in texts]), column
    return sheet, None


def _names_units(columns: Columns, column: int, units: set[str]) -> bool:
    words = set(columns.headers[column].words)
    if not units or not all(map(kind_of, units)) or words & {"per", "price"}:
        return False
    # Under any other header a lone letter proves nothing: an M or an L may be a clothing size.
    is_called_so = {"unit", "units", "uom", "einheit", "unité"} & words
    return bool(is_called_so or units - {"m", "l", "t", "g", "in"})


def _with_units(sheet: Sheet, sizes: list[int], units: list[str]) -> Sheet:
    rows = [list(row) for row in sheet.rows]
    for row, unit in zip(rows, units, strict=True):
        for column in sizes:
            if unit and column < len(row):
                row[column] = _in_unit(row[column], unit)
    return replace(sheet, rows=rows)


def _in_unit(cell: Cell, unit: str) -> Cell:
    """A cell that has a unit of its own keeps it."""
    if isinstance(cell, Covered):
        return Covered(_in_unit(cell.cell, unit))
    if isinstance(cell, str):
        return f"{cell} {unit}" if not is_blank(cell) and cell.strip()[-1].isnumeric() else cell
    if isinstance(cell, Formatted):
        return cell._replace(unit=cell.unit or unit)
    if isinstance(cell, Unreadable):
        return cell
    return Formatted(cell.number if isinstance(cell, Doubtful) else exact(cell), unit)
