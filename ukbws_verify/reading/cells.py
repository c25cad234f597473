"""A table's cells, and how a message names one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from ..exact.notation import exact_text, quote
from .fields import ITEMS, Fields, Flags

# Text, a number of any type that `rational` takes, or one of the four classes below.
Cell: TypeAlias = object
Row: TypeAlias = Sequence[Cell]


class Unreadable(NamedTuple):
    """A workbook's cell that holds nothing we can use. It is an error only if it is needed."""

    why: str


# Only a formula leaves a text with no letters in an .xls file. It is also what libraries store
# for any formula.
EMPTY_RESULT = Unreadable(
    "is a formula with no stored value, or an empty one; open the workbook in a spreadsheet "
    "program and save it as .xlsx, or paste the values in"
)


class Doubtful(NamedTuple):
    """A workbook's number that may be wrong. It is a warning only if it is needed."""

    number: Fraction
    why: str


class Formatted(NamedTuple):
    """A workbook's number, and what its format shows beside it or in its place."""

    number: Fraction
    unit: str | None = None  # of measure. With "%", 0.02 shows as 2%
    currency: str | None = None
    label: str | None = None  # any other words, such as "/m"
    rounded: Fraction | None = None  # what is shown, if that hides digits
    code: str | None = None  # as a name, such as 00045


class Covered(NamedTuple):
    """A place in a merged cell other than its first, with what that first one holds."""

    cell: Cell


def text_of(cell: Cell) -> str:
    """A cell as a name or a header."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, Formatted) and cell.code:
        return cell.code
    if isinstance(cell, Formatted | Doubtful):
        return exact_text(cell.number)
    if isinstance(cell, Unreadable | Covered):
        return ""
    return exact_text(cell) if isinstance(cell, Fraction) else str(cell)


def is_blank(cell: Cell) -> bool:
    """Whether a cell has nothing of its own."""
    return not cell.strip() if isinstance(cell, str) else isinstance(cell, Covered)


def column_letters(column: int) -> str:
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


class Hidden(NamedTuple):
    """What a spreadsheet program does not show: rows by their number, and columns from 0."""

    rows: Collection[int] = ()
    columns: Collection[int] = ()


@dataclass(frozen=True, slots=True)
class Sheet:
    """Headers, and the rows under them with the number that the user knows each by."""

    headers: Sequence[str]
    rows: Sequence[Row]
    numbers: Sequence[int]
    in_file: bool = True  # records have no cell addresses
    comma_is_likely: bool = False  # semicolons between cells go with a decimal comma
    is_delimited: bool = False  # then a stray delimiter moves cells to other columns
    first_row: int = 1  # the number of the header's row
    gaps: Sequence[range] = ()  # the numbers of the empty rows under it, run by run
    hidden: Hidden = Hidden()  # noqa: RUF009
    fields: Fields = ITEMS

    @property
    def flags(self) -> Flags:
        return Flags(self.fields, self.in_file)

    @property
    def row_word(self) -> str:
        return "row" if self.in_file else "record"

    def column(self, column: int) -> list[Cell]:
        """A column's cells. A merged cell holds for all of its rows."""
        try:
            cells = list(map(itemgetter(column), self.rows))  # the quick way, if no row is short
        except IndexError:
            cells = [row[column] if column < len(row) else "" for row in self.rows]
        if self.is_delimited:
            return cells
        return [cell.cell if type(cell) is Covered else cell for cell in cells]

    def title(self, column: int) -> str:
        """What a message, and the user's flag, call a column."""
        return self.headers[column] or f"column {column_letters(column)}"

    def without(self, positions: Collection[int]) -> "Sheet":
        if not positions:
            return self
        kept = sorted(set(range(len(self.rows))).difference(positions))
        return replace(
            self, rows=[self.rows[k] for k in kept], numbers=[self.numbers[k] for k in kept]
        )

    def place(self, position: int, column: int, field: str) -> str:
        number, field = self.numbers[position], self.fields.word(field)
        if self.in_file:
            return f"cell {column_letters(column)}{number} (row {number}, {field})"
        return f"record {number}: {field} (the column {quote(self.headers[column])})"
