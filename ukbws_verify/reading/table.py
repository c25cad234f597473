"""The rows of a table that count, their numbers in one unit, and the record of how it was read."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..errors import InvalidProblem
from ..exact.notation import exact_text, quote
from ..problem import refuse_too_many
from ..provenance import Reading
from .cell_values import CellValues, cell_error, read_cell_values
from .cells import Sheet, is_blank
from .column_options import ColumnOptions
from .column_warnings import Judge, account_for_columns, refuse_a_possible_value
from .columns import Columns, choose_columns, count_columns
from .fields import ITEMS
from .header_row import header_score
from .headers import COUNT_FIELDS, END_WORDS
from .line_totals import counts_in
from .measures import PERCENT, kind_of
from .remarks import Remarks
from .row_numbers import skip_flag
from .rows import warnings_on_rows_read, without_merged_repeats, without_other_rows
from .scale import Scale, choose_scale
from .sizes import Size, widened
from .source import Source
from .sum_rows import Numbers, find_settings, find_sums, setting_warning, sum_warning
from .unit_column import with_units_in_cells


def read_table(
    sheet: Sheet, column_options: ColumnOptions, remarks: Remarks, *, is_our_own: bool = False
) -> "Table":
    """The numbers in the rows that are no sums, captions or the like.

    In a table that `is_our_own` output, a row that adds up like a sum does so by chance.
    """
    sheet, columns = _rows_with_numbers(sheet, column_options, remarks)
    table = _read(sheet, columns, column_options)
    if is_our_own:
        return table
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
    return replace(table, if_the_total=if_the_total)


def _rows_with_numbers(
    sheet: Sheet, column_options: ColumnOptions, remarks: Remarks
) -> tuple[Sheet, Columns]:
    """The columns tell which rows are items, and then those rows alone choose the columns."""
    columns = choose_columns(sheet, column_options)
    value = columns.chosen.get("value") if sheet.fields.needs_a_value else None
    kept = without_other_rows(
        without_merged_repeats(sheet, columns.size, columns.chosen.values()),
        [columns.size] if value is None or value == columns.size else [columns.size, value],
        columns.ignored,
        lambda row: bool(header_score(row, column_options).names),
        remarks,
    )
    return kept, columns if kept is sheet else choose_columns(kept, column_options)


@dataclass(frozen=True, slots=True)
class Table:
    """One reading of the cells. Its remarks count only if it is the last."""

    sheet: Sheet
    columns: Columns
    cell_values: CellValues
    scale: Scale
    numbers: dict[str, list[Any]]
    unit_column: int | None
    remarks: Remarks
    if_the_total: Mapping[Fraction, str] | None = None  # as in `Source`

    def sums(self) -> tuple[list[int], list[int]]:
        columns, numbers = self.columns, self.numbers
        has_values = columns.chosen.get("value", columns.size) != columns.size
        counts = numbers.get("max_count", numbers.get("min_count"))
        if "demand" in numbers:
            counts = [each and each[0] for each in numbers["demand"]]
        if counts is None and (unused := count_columns(columns.headers, columns.chosen)):
            counts = counts_in(self.sheet, unused[0])
        summed = Numbers(numbers["min_weight"], [numbers["value"]] * has_values, counts)
        return find_sums(self.sheet, summed, columns.chosen.get("name"))


def _read(sheet: Sheet, columns: Columns, column_options: ColumnOptions) -> Table:
    remarks = Remarks()
    sheet, unit_column = with_units_in_cells(sheet, columns, remarks)
    columns = columns._replace(left=[k for k in columns.left if k != unit_column])
    if sheet.fields.needs_a_value and "value" not in columns.chosen:
        refuse_a_possible_value(sheet, columns)
        remarks.notes.append("There is no value column, so each unit is worth 1.")
    cell_values = read_cell_values(sheet, columns, column_options.decimal, remarks)
    scale = choose_scale(sheet, columns, cell_values, remarks)
    numbers = _Converter(sheet, columns, cell_values, scale).numbers()
    return Table(sheet, columns, cell_values, scale, numbers, unit_column, remarks)


def source_of(table: Table, judge: Judge, remarks: Remarks) -> Source:
    """Account for the columns that are left, and record how the table was read."""
    sheet, columns, scale = table.sheet, table.columns, table.scale
    account_for_columns(sheet, columns, judge, remarks)
    remarks.notes += table.remarks.notes
    remarks.warnings += table.remarks.warnings
    stock = columns.chosen.get("max_count")
    if stock is not None and any(map(is_blank, set(sheet.column(stock)))):
        remarks.notes.append(f"An empty cell in {quote(sheet.headers[stock])} is no limit.")
    reading = _reading(sheet, columns, scale, table.unit_column)
    return Source(table.cell_values.separator, scale, reading, table.if_the_total)


def _label_column(sheet: Sheet, columns: Columns) -> int | None:
    """The names, or else a first column that is not used."""
    first_is_free = 0 not in columns.chosen.values() and bool(sheet.rows)
    return columns.chosen.get("name", 0 if first_is_free else None)


def _if_the_total(table: Table, positions: set[int]) -> dict[Fraction, str]:
    sheet, warnings = table.sheet, {}
    whole = "the whole total" if sheet.fields is ITEMS else "a whole bar"
    for position in positions:
        if sum(not is_blank(cell) for cell in sheet.rows[position]) == 2:
            number = sheet.numbers[position]
            warnings[table.numbers["min_weight"][position]] = (
                f"{sheet.row_word.title()} {number} was read, but its size is {whole}. If "
                f"it is no {sheet.fields.row}, say {skip_flag([number], sheet.flags)}; if it is "
                "one, move it between the others."
            )
    return warnings


@dataclass(frozen=True, slots=True)
class _Converter:
    sheet: Sheet
    columns: Columns
    cell_values: CellValues
    scale: Scale

    def numbers(self) -> dict[str, list[Any]]:
        """For each field but the name, its column. A size is in `min_weight` and `max_weight`."""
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
        for field in "target", "trim":
            if field in chosen:
                fields[field] = self.each(field, self.single)
        for field in COUNT_FIELDS:
            if field in chosen:
                fields[field] = self.each(field, _demand if field == "demand" else _whole)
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


def _whole(count: Fraction, _: str | None) -> int:
    if count.denominator != 1 or count.numerator < 0:
        raise InvalidProblem(f"must be a whole number, 0 or more, not {exact_text(count)}")
    return count.numerator


def _demand(count: Fraction | Size, _: str | None) -> tuple[int, int | None]:
    """The fewest and the most. None is no top."""
    low, high = count[:2] if isinstance(count, Size) else (count, count)
    return _whole(low or Fraction(0), None), None if high is None else _whole(high, None)


def _reading(sheet: Sheet, columns: Columns, scale: Scale, unit_column: int | None) -> Reading:
    return Reading(
        {sheet.fields.word(field): sheet.title(k) for field, k in columns.chosen.items()},
        tuple(_unused(sheet, {*columns.chosen.values(), *columns.materials, unit_column})),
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
