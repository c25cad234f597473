"""The numbers in a table's chosen columns, each as it was typed, with its own unit of measure."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import exact_text, quote
from .cells import Cell, Doubtful, Formatted, Sheet, Unreadable
from .column_options import column_flag, ignore_flag
from .columns import Columns
from .contents import count
from .decimal_separator import SAY_WHICH, DecimalSeparator, TwoWays, magnitude
from .headers import COUNT_FIELDS
from .measures import ONE_PIECE, PERCENT
from .numerals import (
    exact,
    numeral,
    plain,
    refuse_dates_and_formulas,
    same_currency,
    without_currency,
)
from .remarks import Remarks
from .row_numbers import skip_flag
from .sizes import Size, Tolerance, size, tolerance

_EXAMPLES = {
    "value": "3, 1.8 or 9/5",
    "tolerance": "5, ±2% or +5/-3",
    **dict.fromkeys(COUNT_FIELDS, "4"),
    "demand": "4, 4..6 or 4..",
}
_SIZE_EXAMPLES = "1.8, 9/5, 250 mm, 245 to 255 or 250 ± 5"
_NO_CENTS = re.compile(r"(?<=\d[.,])--?$")  # 9,- is 9,00
_SAMPLE = 101  # cells, whose middle one is the usual number of a column
_FAR_OFF = 100  # times the other sizes: then a guessed decimal separator is not believed
_NO_TOLERANCE = ("-", "none", "exact")
# Words for a stock, as a limit on the count. None is no limit.
_STOCK_WORDS: dict[str, Fraction | None] = {
    **dict.fromkeys(["unlimited", "no limit", "any", "inf", "infinite", "infinity", "∞"]),
    **dict.fromkeys(["yes", "y", "true", "in stock", "available", "ja", "oui", "✓", "✔"]),
    **dict.fromkeys(["no", "n", "false", "out of stock", "sold out", "nein", "non"], Fraction(0)),
}


class _NoNumber(InvalidProblem):
    """A cell is empty, or holds other text. So its row may be no item at all."""


class CellValues(NamedTuple):
    """For each field, an entry for each row: a Fraction, `Size` or `Tolerance`; None if empty."""

    by_field: dict[str, list[Any]]
    separator: DecimalSeparator
    currency: str | None  # of the values


def read_cell_values(
    sheet: Sheet, columns: Columns, decimal: str | None, remarks: Remarks
) -> CellValues:
    """All cells are read before any like 1,250 is settled, since any other may show how."""
    separator = DecimalSeparator(decimal, sheet.comma_is_likely)
    readers = [
        _Column(sheet, columns, field, separator) for field in columns.chosen if field != "name"
    ]
    by_field = {reader.field: reader.read(remarks) for reader in readers}
    for reader in readers:
        reader.settle(by_field[reader.field], remarks)
    remarks.notes += separator.notes()
    currency = next((reader.currency for reader in readers if reader.field == "value"), None)
    return CellValues(by_field, separator, currency)


def cell_error(
    sheet: Sheet, columns: Columns, field: str, position: int, why: object
) -> InvalidProblem:
    column = columns.chosen[field]
    # A fixed weight is an item's min_weight, which is what an error from `Item` calls it too.
    shown = "min_weight" if sheet.fields.word(field) == "weight" else field
    message = f"{sheet.place(position, column, shown)} {why}"
    if field in ("tolerance", "min_count", "max_count"):
        message += f". To do without it, say {ignore_flag(sheet.headers[column], sheet.flags)}"
    elif isinstance(why, _NoNumber):
        flag = skip_flag([sheet.numbers[position]], sheet.flags)
        message += f". If the {sheet.row_word} is no {sheet.fields.row}, say {flag}"
    return InvalidProblem(message)


def _count_or_range(text: str, style: str) -> Fraction | Size | None:
    if (number := count(text, style)) is not None:
        return number
    found = size(text, style)
    return found if found and found.is_range and ONE_PIECE.fullmatch(found.unit or "pcs") else None


class _Column:
    def __init__(
        self, sheet: Sheet, columns: Columns, field: str, separator: DecimalSeparator
    ) -> None:
        self.sheet, self.columns, self.field, self.separator = sheet, columns, field, separator
        self.error = partial(cell_error, sheet, columns, field)
        self.size = partial(size, home=columns.header_of(field).unit)
        self.currency: str | None = None
        readers: dict[str, Callable[[str], Any]] = {
            "value": self.typed_value,
            "tolerance": self.typed_tolerance,
            **dict.fromkeys(COUNT_FIELDS, self.typed_count),
            "demand": self.typed_demand,
        }
        self.typed = readers.get(field, self.typed_size)
        self.is_size = field not in readers
        is_a_needed_value = field == "value" and sheet.fields.needs_a_value
        self.is_needed = is_a_needed_value or field in ("weight", "min_weight")

    def read(self, remarks: Remarks) -> list[Any]:
        column = self.columns.chosen[self.field]
        entries: list[Any] = []
        seen: dict[str, Any] = {}  # a long table repeats itself
        warned = False
        try:
            for cell in self.sheet.column(column):
                if isinstance(cell, str):
                    if (entry := seen.get(cell)) is None:
                        entry = seen[cell] = self.from_text(cell)
                    entries.append(entry)
                    continue
                if not warned and (why := self.warning_on(cell)):
                    place = self.sheet.place(len(entries), column, self.field)
                    remarks.warnings.append(f"The {place} {why}.")
                    warned = True
                entries.append(self.from_number(cell))
        except InvalidProblem as error:
            raise self.error(len(entries), error) from None
        return entries

    def warning_on(self, cell: Cell) -> str | None:
        """How a workbook's number may differ from what the user sees in it."""
        if not isinstance(cell, Formatted):
            return cell.why if isinstance(cell, Doubtful) else None
        if self.is_size and cell.rounded is not None:
            return (
                f"is shown as {exact_text(cell.rounded)}, but was read as it is stored: "
                f"{exact_text(cell.number)}. Round the column with ROUND, or show all its digits"
            )
        if not cell.label or self.field in self.columns.named:
            return None
        rate = re.fullmatch(r"(?:/|per |pro ) ?(.+)", cell.label)
        if ONE_PIECE.fullmatch(rate[1] if rate else cell.label):
            return None
        flag = column_flag(self.field, self.columns.header_of(self.field).text, self.sheet.flags)
        shown = f"per {quote(rate[1])}" if rate else f"with {quote(cell.label)}"
        return f"is shown {shown}, but was read as a bare number. If that is right, say {flag}"

    def settle(self, entries: list[Any], remarks: Remarks) -> None:
        open_ones = {k: entry for k, entry in enumerate(entries) if type(entry) is TwoWays}
        others = (
            [each for each in entries if each and type(each) is not TwoWays] if open_ones else []
        )
        for position, entry in open_ones.items():
            try:
                entries[position] = self.separator.settle(entry)
            except InvalidProblem as error:
                raise self.error(position, error) from None
        if open_ones and not self.separator.stated:
            self.test_the_guess(open_ones, others, remarks)

    def test_the_guess(
        self, guessed: dict[int, TwoWays], others: list[Any], remarks: Remarks
    ) -> None:
        """Beside 740, a length of 2.400 is hardly 2.4."""
        position, both = next(iter(guessed.items()))
        unit = getattr(both.point, "unit", None)
        alike = [
            magnitude(each) for each in others[:_SAMPLE] if getattr(each, "unit", None) == unit
        ]
        middle = (len(alike) - 1) // 2
        off = self.separator.times_off(both, sorted(alike)[middle]) if alike else 1
        why = f"is ambiguous: {quote(both.text)} is {both}"
        if self.is_size and off >= _FAR_OFF:
            raise self.error(
                position, f"{why}, and the other sizes do not fit our guess. {SAY_WHICH}"
            )
        # With nothing beside it, 2.400 mm is still more often 2400 than a size to the micron.
        in_mm = self.is_size and "mm" in (unit, self.columns.header_of(self.field).unit)
        is_a_count = self.field in COUNT_FIELDS  # which nobody writes as 1.000 for 1
        if off > 1 or ((is_a_count or (in_mm and not alike)) and not self.separator.shown):
            place = self.sheet.place(position, self.columns.chosen[self.field], self.field)
            style = self.separator.guessed
            remarks.warnings.append(f"The {place} {why}. It was read with a {style}. {SAY_WHICH}.")

    def from_number(self, cell: Cell) -> Any:
        if isinstance(cell, Unreadable):
            raise InvalidProblem(cell.why)
        number = cell.number if isinstance(cell, Formatted | Doubtful) else exact(cell)
        unit = cell.unit if isinstance(cell, Formatted) else None
        if isinstance(cell, Formatted):
            self.keep_one_currency(cell.currency)
        if self.is_size:
            return Size(number, number, None if unit == PERCENT else unit)
        if self.field == "tolerance":
            if number < 0:
                raise InvalidProblem("must be 0 or more; write an uneven one as +0/-2")
            number *= 100 if unit == PERCENT else 1
            return Tolerance(-number, number, unit)
        if unit and self.field in COUNT_FIELDS:
            raise InvalidProblem(f"is shown in {quote(unit)}, so it is not a count")
        return number

    def from_text(self, cell: str) -> Any:
        if self.field != "tolerance" and (number := self.separator.read_plain(cell)) is not None:
            return Size(number, number) if self.is_size else number
        if text := plain(cell):
            return self.typed(text)
        if self.is_needed:
            raise _NoNumber("is empty; fill it in")
        return None

    def parsed(self, text: str, parse: Callable[[str, str], Any]) -> Any:
        if not text.isdigit():
            refuse_dates_and_formulas(text)
        if (entry := self.separator.read(text, parse)) is None:
            examples = _EXAMPLES.get(self.field, _SIZE_EXAMPLES)
            raise _NoNumber(f"must be a finite number such as {examples}, not {quote(text)}")
        return entry

    def without_currency(self, text: str) -> str:
        text, currency = without_currency(text)
        self.keep_one_currency(currency)
        return _NO_CENTS.sub("00", text) if text.endswith("-") else text

    def keep_one_currency(self, currency: str | None) -> None:
        if currency and self.currency and not same_currency(currency, self.currency):
            raise InvalidProblem(
                f"is in {currency}, and an earlier one in {self.currency}; convert them to one "
                "currency"
            )
        self.currency = self.currency or currency

    def typed_value(self, text: str) -> Any:
        text = self.without_currency(text)
        if text.startswith("(") and text.endswith(")"):
            text = "-" + text[1:-1].strip()  # as accounts write a loss
        return self.parsed(text, numeral)

    def typed_size(self, text: str) -> Any:
        # Money is a size, as for invoices that make a payment, only where the user says so.
        if self.field in self.columns.named and (rest := self.without_currency(text)) != text:
            return self.parsed(rest, self.money)
        return self.parsed(text, self.size)

    def money(self, text: str, style: str) -> Size | None:
        number = numeral(text, style)
        return None if number is None else Size(number, number, self.currency)

    def typed_tolerance(self, text: str) -> Any:
        return None if text.casefold() in _NO_TOLERANCE else self.parsed(text, tolerance)

    def typed_demand(self, text: str) -> Any:
        return self.parsed(text.lstrip("xX\u00d7 "), _count_or_range)

    def typed_count(self, text: str) -> Fraction | TwoWays | None:
        if self.field == "max_count" and (word := text.casefold()) in _STOCK_WORDS:
            return _STOCK_WORDS[word]
        entry: Fraction | TwoWays = self.parsed(text, count)
        return entry
