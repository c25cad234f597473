"""A table as the arguments of `Item` for each row, and the record of how it was read."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeVar

from ..errors import InvalidProblem
from ..exact.notation import exact_text, quote
from ..provenance import Reading
from .cell_values import CellValues, cell_error, read_cell_values
from .cells import Covered, Sheet, Unreadable, column_letters, is_blank, text_of
from .column_options import ColumnOptions
from .column_warnings import column_warnings, refuse_a_possible_value
from .columns import Columns, choose_columns
from .decimal_separator import DecimalSeparator
from .headers import COUNT_FIELDS, END_WORDS
from .measures import PERCENT, kind_of
from .remarks import Remarks
from .scale import Scale, choose_scale
from .sizes import Size, widened
from .unit_column import with_units_in_cells

Made = TypeVar("Made")
_SUM_ROWS = {"total", "totals", "sum", "subtotal", "grand total"}


@dataclass(frozen=True, slots=True)
class Source:
    """What the total and the other options must know of the table that they go with."""

    separator: DecimalSeparator
    scale: Scale
    reading: Reading  # so far, without the remarks


def read_items(
    sheet: Sheet, column_options: ColumnOptions, make: Callable[..., Made], remarks: Remarks
) -> tuple[list[Made], Source]:
    """`make` is `Item`, which this package lies below."""
    columns = choose_columns(sheet, column_options)
    sheet = _without_repeats(sheet, columns)
    sheet, unit_column = with_units_in_cells(sheet, columns, remarks)
    if "value" not in columns.chosen:
        refuse_a_possible_value(sheet, columns)
        remarks.notes.append("There is no value column, so each unit is worth 1.")
    remarks.warnings += column_warnings(sheet, columns)
    cell_values = read_cell_values(sheet, columns, column_options.decimal, remarks)
    scale = choose_scale(sheet, columns, cell_values, remarks)
    fields = _Fields(sheet, columns, cell_values, scale).all()
    if "max_count" in fields and any(map(is_blank, sheet.column(columns.chosen["max_count"]))):
        stock = quote(columns.header_of("max_count").text)
        remarks.notes.append(f"An empty cell in {stock} is no limit.")
    _refuse_sums(sheet, columns, fields)
    items: list[Made] = []
    try:
        for row in zip(*fields.values(), strict=True):
            items.append(make(**dict(zip(fields, row, strict=True))))
    except InvalidProblem as error:
        raise InvalidProblem(f"{sheet.row_word} {sheet.numbers[len(items)]}: {error}") from None
    return items, Source(cell_values.separator, scale, _reading(sheet, columns, scale, unit_column))


def _without_repeats(sheet: Sheet, columns: Columns) -> Sheet:
    """An item whose cells are all merged over two rows is one item."""
    used = columns.chosen.values()
    size = columns.chosen[columns.size_fields[0]]
    repeats = {
        position
        for position, row in enumerate(sheet.rows)
        if size < len(row)
        and type(row[size]) is Covered
        and all(is_blank(row[k]) for k in used if k < len(row))
    }
    if not repeats:
        return sheet
    kept = [position for position in range(len(sheet.rows)) if position not in repeats]
    return replace(
        sheet, rows=[sheet.rows[k] for k in kept], numbers=[sheet.numbers[k] for k in kept]
    )


@dataclass(frozen=True, slots=True)
class _Fields:
    sheet: Sheet
    columns: Columns
    cell_values: CellValues
    scale: Scale

    def all(self) -> dict[str, list[Any]]:
        """For each argument of `Item`, its column."""
        chosen = self.columns.chosen
        ones = [Fraction(1)] * len(self.sheet.rows)
        fields = {"name": self.names(), "value": self.cell_values.by_field.get("value", ones)}
        if "max_weight" in chosen:
            fields["min_weight"] = self.each("min_weight", self.single)
            fields["max_weight"] = self.each("max_weight", self.single)
        else:
            ends = self.each(self.columns.size_fields[0], self.ends)
            if "tolerance" in chosen:
                ends = self.with_tolerances(ends)
            fields["min_weight"] = [low for low, _ in ends]
            fields["max_weight"] = [high for _, high in ends]
        if "target" in chosen:
            fields["target"] = self.each("target", self.single)
        for field in COUNT_FIELDS:
            if field in chosen:
                fields[field] = self.each(field, _whole)
        return fields

    def each(self, field: str, convert: Callable[[Any, str | None], Any]) -> list[Any]:
        home, done = self.home(field), []
        try:
            for entry in self.cell_values.by_field[field]:
                done.append(None if entry is None else convert(entry, home))
        except InvalidProblem as error:
            raise cell_error(self.sheet, self.columns, field, len(done), error) from None
        return done

    def home(self, field: str) -> str | None:
        """The unit of a bare number in a column. The brackets of `Weight (net)` hold none."""
        unit = self.columns.header_of(field).unit
        return unit if kind_of(unit) or field == "tolerance" else None

    def ends(self, size: Size, home: str | None) -> tuple[Fraction, Fraction | None]:
        """In the table's unit. A fixed size has no second end."""
        low, high, unit, is_range = size
        if low is None or high is None:
            raise InvalidProblem("needs both ends of its range, as in 245 to 255")
        if (by := self.scale.factor_from(unit or home)) != 1:
            low, high = low * by, high * by
        return low, high if is_range else None

    def single(self, size: Size, home: str | None) -> Fraction:
        if size.is_range:
            raise InvalidProblem(f"must be one size, not the range {size}")
        return self.ends(size, home)[0]

    def with_tolerances(
        self, ends: list[tuple[Fraction, Fraction | None]]
    ) -> list[tuple[Fraction, Fraction | None]]:
        home, done = self.home("tolerance"), []
        try:
            for (low, high), by in zip(ends, self.cell_values.by_field["tolerance"], strict=True):
                if by is None or not (by.low or by.high):
                    done.append((low, high))
                elif high is not None:
                    raise InvalidProblem("is a tolerance on a size that is a range already")
                elif (unit := by.unit or home) == PERCENT:
                    done.append(widened(low, by._replace(unit=PERCENT), 1))
                else:
                    done.append(widened(low, by, self.scale.factor_from(unit)))
        except InvalidProblem as error:
            raise cell_error(self.sheet, self.columns, "tolerance", len(done), error) from None
        return done

    def names(self) -> list[str]:
        sheet, column = self.sheet, self.columns.chosen.get("name")
        if column is None:
            return [f"item {position}" for position in range(1, len(sheet.rows) + 1)]
        rows: dict[str, int] = {}
        for position, (cell, row) in enumerate(zip(sheet.column(column), sheet.rows, strict=True)):
            number = sheet.numbers[position]
            if isinstance(cell, Unreadable):
                raise cell_error(sheet, self.columns, "name", position, cell.why)
            # A program's own names stay as they are, since it will look them up.
            name = text_of(cell) if sheet.in_file or is_blank(cell) else str(cell)
            if name in rows and type(row[column]) is Covered:
                name += f" (row {number})"
            name = name or f"item {position + 1}"
            if rows.setdefault(name, number) != number:
                raise InvalidProblem(
                    f"{sheet.row_word}s {rows[name]} and {number} share the name {quote(name)}"
                )
        return list(rows)


def _whole(count: Fraction, _: str | None) -> int:
    if count.denominator != 1 or count.numerator < 0:
        raise InvalidProblem(f"must be a whole number, 0 or more, not {exact_text(count)}")
    return count.numerator


def _refuse_sums(sheet: Sheet, columns: Columns, fields: dict[str, list[Any]]) -> None:
    """A row that is called `Total`, and holds the sum of those above it, is not an item."""
    cell_values = fields["value" if "value" in columns.chosen else "min_weight"]
    labels = list(enumerate(fields["name"]))
    if sheet.rows:  # the last row may have its label in a column that is not used
        labels += [(len(sheet.rows) - 1, cell) for cell in sheet.rows[-1] if isinstance(cell, str)]
    if _ends_in_a_nameless_sum(sheet, columns, fields):
        labels.append((len(sheet.rows) - 1, "total"))
    for position, label in labels:
        called_sum = position > 1 and label.strip().casefold().rstrip(":") in _SUM_ROWS
        if called_sum and cell_values[position] == sum(cell_values[:position]):
            raise InvalidProblem(
                f"{sheet.row_word} {sheet.numbers[position]} looks like a sum, not an item; delete "
                "or rename it"
            )


def _ends_in_a_nameless_sum(sheet: Sheet, columns: Columns, fields: dict[str, list[Any]]) -> bool:
    """Whether the last row alone has no name, and its size is the sum of the others."""
    if "name" not in columns.chosen or not sheet.rows:
        return False
    *names, last = sheet.column(columns.chosen["name"])
    *sizes, last_size = fields["min_weight"]
    return is_blank(last) and not any(map(is_blank, names)) and last_size == sum(sizes)


def _reading(sheet: Sheet, columns: Columns, scale: Scale, unit_column: int | None) -> Reading:
    return Reading(
        {field: sheet.headers[column] for field, column in columns.chosen.items()},
        tuple(_unused(sheet, {*columns.chosen.values(), unit_column})),
        _size_word(columns),
        scale.unit,
    )


def _unused(sheet: Sheet, used: set[int | None]) -> Iterator[str]:
    for column, text in enumerate(sheet.headers):
        if column in used:
            continue
        if text:
            yield text
        elif any(column < len(row) and not is_blank(row[column]) for row in sheet.rows):
            yield f"column {column_letters(column)}"


def _size_word(columns: Columns) -> str | None:
    """A header that the user named, such as `Länge`, is the table's word as it stands."""
    found = columns.header_of(columns.size_fields[0])
    if found.size_word or found.field:
        return found.size_word
    words = [word for word in found.words if word not in END_WORDS]
    return " ".join(words) or None
