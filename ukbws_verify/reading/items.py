"""A table as the arguments of `Item` for each row, and the record of how it was read."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..errors import InvalidProblem
from ..exact.notation import exact_text, quote
from ..problem import Item, refuse_too_many
from ..provenance import Reading
from .cell_values import CellValues, cell_error, read_cell_values
from .cells import Covered, Sheet, Unreadable, is_blank, text_of
from .column_options import ColumnOptions
from .column_warnings import account_for_columns, refuse_a_possible_value
from .columns import Columns, choose_columns, count_columns
from .decimal_separator import DecimalSeparator
from .header_row import header_score
from .headers import COUNT_FIELDS, END_WORDS
from .line_totals import counts_in
from .measures import PERCENT, kind_of
from .remarks import Remarks
from .row_numbers import skip_flag
from .rows import warnings_on_rows_read, without_merged_repeats, without_other_rows
from .scale import Scale, choose_scale
from .sizes import Size, widened
from .sum_rows import Numbers, find_settings, find_sums, setting_warning, sum_warning
from .unit_column import with_units_in_cells


@dataclass(frozen=True, slots=True)
class Source:
    """What the total and the other options must know of the table that they go with."""

    separator: DecimalSeparator
    scale: Scale
    reading: Reading  # so far, without the remarks
    # By size, a warning for the case that it is the total. In any language, a first or last row
    # with only a label and that size may be the stock's length.
    if_the_total: Mapping[Fraction, str] | None = None


def read_items(
    sheet: Sheet, column_options: ColumnOptions, remarks: Remarks
) -> tuple[list[Item], Source]:
    sheet, columns = _rows_with_numbers(sheet, column_options, remarks)
    table = _read(sheet, columns, column_options)
    sums, suspected = table.sums()
    label = _label_column(sheet, columns)
    settings = [] if label is None else find_settings(sheet, label, columns.size)
    if sums:
        remarks.warnings.append(sum_warning(sheet, sums, left_out=True))
    if suspected:
        remarks.warnings.append(sum_warning(sheet, suspected, left_out=False))
    if label is not None and (others := sorted({*settings} - {*sums, *suspected})):
        remarks.warnings.append(setting_warning(sheet, others, label))
    ends = {0, len(sheet.rows) - 1} - {*sums, *suspected, *settings}
    if_the_total = {} if label is None or len(sheet.rows) < 2 else _if_the_total(table, ends)
    if sums:  # they may have swayed the choice of columns, or of the unit of measure
        sheet = sheet.without(sums)
        table = _read(sheet, choose_columns(sheet, column_options), column_options)
    refuse_too_many(len(sheet.rows))
    remarks.warnings += warnings_on_rows_read(sheet)
    return _items(table), replace(_source(table, remarks), if_the_total=if_the_total)


def _rows_with_numbers(
    sheet: Sheet, column_options: ColumnOptions, remarks: Remarks
) -> tuple[Sheet, Columns]:
    """The columns tell which rows are items, and then those rows alone choose the columns."""
    columns = choose_columns(sheet, column_options)
    kept = without_other_rows(
        without_merged_repeats(sheet, columns.size, columns.chosen.values()),
        list({columns.size, columns.chosen.get("value", columns.size)}),
        columns.ignored,
        lambda row: bool(header_score(row, column_options).names),
        remarks,
    )
    return kept, columns if kept is sheet else choose_columns(kept, column_options)


@dataclass(frozen=True, slots=True)
class _Table:
    """One reading of the cells. Its remarks count only if it is the last."""

    fields: "_Fields"
    numbers: dict[str, list[Any]]
    unit_column: int | None
    remarks: Remarks

    def sums(self) -> tuple[list[int], list[int]]:
        columns, numbers = self.fields.columns, self.numbers
        has_values = columns.chosen.get("value", columns.size) != columns.size
        counts = numbers.get("max_count", numbers.get("min_count"))
        if counts is None and (unused := count_columns(columns.headers, columns.chosen)):
            counts = counts_in(self.fields.sheet, unused[0])
        summed = Numbers(numbers["min_weight"], [numbers["value"]] * has_values, counts)
        return find_sums(self.fields.sheet, summed, columns.chosen.get("name"))


def _read(sheet: Sheet, columns: Columns, column_options: ColumnOptions) -> _Table:
    remarks = Remarks()
    sheet, unit_column = with_units_in_cells(sheet, columns, remarks)
    columns = columns._replace(left=[k for k in columns.left if k != unit_column])
    if "value" not in columns.chosen:
        refuse_a_possible_value(sheet, columns)
        remarks.notes.append("There is no value column, so each unit is worth 1.")
    cell_values = read_cell_values(sheet, columns, column_options.decimal, remarks)
    fields = _Fields(
        sheet, columns, cell_values, choose_scale(sheet, columns, cell_values, remarks)
    )
    return _Table(fields, fields.numbers(), unit_column, remarks)


def _items(table: _Table) -> list[Item]:
    sheet, numbers = table.fields.sheet, table.numbers
    nothing = [None] * len(sheet.rows)
    keys = "value", "min_weight", "max_weight", "target", "min_count", "max_count"
    rows = zip(table.fields.names(), *(numbers.get(key, nothing) for key in keys), strict=True)
    items: list[Item] = []
    try:
        for name, value, low, high, target, fewest, most in rows:
            items.append(
                Item(name, value, low, high, target=target, min_count=fewest, max_count=most)
            )
    except InvalidProblem as error:
        raise InvalidProblem(f"{sheet.row_word} {sheet.numbers[len(items)]}: {error}") from None
    return items


def _source(table: _Table, remarks: Remarks) -> Source:
    sheet, columns, scale = table.fields.sheet, table.fields.columns, table.fields.scale
    account_for_columns(sheet, columns, remarks)
    remarks.notes += table.remarks.notes
    remarks.warnings += table.remarks.warnings
    stock = columns.chosen.get("max_count")
    if stock is not None and any(map(is_blank, set(sheet.column(stock)))):
        remarks.notes.append(f"An empty cell in {quote(sheet.headers[stock])} is no limit.")
    reading = _reading(sheet, columns, scale, table.unit_column)
    return Source(table.fields.cell_values.separator, scale, reading)


def _label_column(sheet: Sheet, columns: Columns) -> int | None:
    """The names, or else a first column that is not used."""
    first_is_free = 0 not in columns.chosen.values() and bool(sheet.rows)
    return columns.chosen.get("name", 0 if first_is_free else None)


def _if_the_total(table: _Table, positions: set[int]) -> dict[Fraction, str]:
    sheet, warnings = table.fields.sheet, {}
    for position in positions:
        if sum(not is_blank(cell) for cell in sheet.rows[position]) == 2:
            number = sheet.numbers[position]
            warnings[table.numbers["min_weight"][position]] = (
                f"{sheet.row_word.title()} {number} was read, but its size is the whole total. If "
                f"it is no item, say {skip_flag([number], sheet.in_file)}; if it is one, move it "
                "between the others."
            )
    return warnings


@dataclass(frozen=True, slots=True)
class _Fields:
    sheet: Sheet
    columns: Columns
    cell_values: CellValues
    scale: Scale

    def numbers(self) -> dict[str, list[Any]]:
        """For each argument of `Item` but the name, its column."""
        chosen = self.columns.chosen
        ones = [Fraction(1)] * len(self.sheet.rows)
        fields = {"value": self.cell_values.by_field.get("value", ones)}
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
        seen: dict[int, Any] = {}
        try:
            for entry in self.cell_values.by_field[field]:
                # Equal cells are one object, and a long table repeats itself.
                if (made := seen.get(id(entry))) is None and entry is not None:
                    made = seen[id(entry)] = convert(entry, home)
                done.append(made)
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
        if sheet.is_delimited:  # all cells are text, so sound names need no look one by one
            texts = [str(cell).strip() for cell in sheet.column(column)]
            if all(texts) and len(set(texts)) == len(texts):
                return texts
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
                    f"{sheet.row_word}s {rows[name]} and {number} share the name {quote(name)}; "
                    f"rename one, or leave it out with {skip_flag([number], sheet.in_file)}"
                )
        return list(rows)


def _whole(count: Fraction, _: str | None) -> int:
    if count.denominator != 1 or count.numerator < 0:
        raise InvalidProblem(f"must be a whole number, 0 or more, not {exact_text(count)}")
    return count.numerator


def _reading(sheet: Sheet, columns: Columns, scale: Scale, unit_column: int | None) -> Reading:
    return Reading(
        {field: sheet.title(column) for field, column in columns.chosen.items()},
        tuple(_unused(sheet, {*columns.chosen.values(), unit_column})),
        _size_word(columns),
        scale.unit,
    )


def _unused(sheet: Sheet, used: set[int | None]) -> Iterator[str]:
    for column, text in enumerate(sheet.headers):
        if column in used:
            continue
        if text or any(column < len(row) and not is_blank(row[column]) for row in sheet.rows):
            yield sheet.title(column)


def _size_word(columns: Columns) -> str | None:
    """A header that the user named, such as `Länge`, is the table's word as it stands."""
    found = columns.header_of(columns.size_fields[0])
    if found.size_word or found.field:
        return found.size_word
    words = [word for word in found.words if word not in END_WORDS]
    return " ".join(words) or None
