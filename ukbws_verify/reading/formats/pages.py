"""What the readers of .xlsx, .xls and .ods have in common: a sheet's cells, as they are shown."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from ...errors import InvalidProblem
from ...exact.notation import quote
from ..cells import Cell, Covered, Hidden, Unreadable

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384  # a spreadsheet's own
MAX_CELLS = 10_000_000  # a few bytes can repeat or merge a cell over the whole sheet
MAX_CHARACTERS = 131_072  # in a cell: as in a CSV file, and four times what Excel allows
Rows: TypeAlias = list[list[Cell]]
# The first row, the first column, and one past the last of each, from 0.
Block: TypeAlias = tuple[int, int, int, int]

RECALCULATE = (
    "open the workbook in a spreadsheet program, recalculate and save it, or paste the values in"
)
NO_VALUE = Unreadable(f"is a formula with no stored value; {RECALCULATE}")
_TOO_LONG = Unreadable(f"is past the limit of {MAX_CHARACTERS:,} characters in a cell")


class Page(NamedTuple):
    """A sheet, not yet read. `read` gives its first so many rows, or with None all of them."""

    read: Callable[[int | None], tuple[Rows, Hidden]]
    is_hidden: bool  # or a copy that is linked from another file


def broken(error: object) -> Unreadable:
    return Unreadable(f"holds the error {quote(error)}; mend its formula")


def text_cell(text: str) -> Cell:
    return text if len(text) <= MAX_CHARACTERS else _TOO_LONG


def refuse_too_many_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InvalidProblem(f"the workbook is past the limit of {MAX_CELLS:,} cells")


def with_merges(rows: Rows, blocks: Iterable[Block]) -> Rows:
    """`rows`, in which every other place of a merged cell stands for its first."""
    width, cells = max(map(len, rows), default=0), 0
    for top, left, bottom, right in blocks:
        if top >= len(rows) or left >= width:
            continue
        first = rows[top][left] if left < len(rows[top]) else ""
        right, covered = min(right, width), Covered(first)
        for position in range(top, min(bottom, len(rows))):
            refuse_too_many_cells(cells := cells + (right - left if rows[position] else 1))
            if row := rows[position]:  # an empty row stays empty, however large the block
                before = [*row[:left], *[""] * (left - len(row))]
                rows[position] = [*before, *[covered] * (right - left), *row[right:]]
        if rows[top]:
            rows[top][left] = first
    return rows
