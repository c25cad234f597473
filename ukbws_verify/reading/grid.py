"""The table within the rows of a file: what lies above it, its header, and the rows below."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

from ..errors import InvalidProblem
from ..exact.notation import listed
from ..problem import MAX_ITEMS, refuse_too_many
from .cells import Row, Sheet, column_letters, is_blank, text_of
from .column_options import ColumnOptions
from .contents import holds_numbers
from .fields import Flags
from .harmless import is_a_title
from .header_row import (
    HEADER_WITHIN,
    Score,
    best_header,
    header_score,
    is_a_second_header,
    joined_headers,
)
from .remarks import Remarks
from .row_numbers import refuse_rows_past_the_end, rows_are, skip_flag

MAX_TABLE_CELLS = 32_000_000  # as many as the largest CSV file can fill
_MOST_ROWS = 2 * MAX_ITEMS  # not every row is an item, so the items are counted later
_MARGIN = 26  # the columns right of the header that are looked at one by one


def find_table(
    rows: Iterable[Row], column_options: ColumnOptions, delimiter: str | None, remarks: Remarks
) -> Sheet:
    """`delimiter` is None for a workbook, whose cells cannot have slipped into other columns."""
    skipped, flags = column_options.skip_rows, column_options.flags
    numbered = _filled_rows(rows, skipped, flags, remarks)
    top = list(islice(numbered, HEADER_WITHIN))
    score, at = best_header((row for _, row in top), column_options)
    _refuse_a_table_on_its_side([row for _, row in top], score, at, column_options)
    if score.names or score.options_met or (score.fields and not _is_a_list(top)):
        above, (first_row, cells), top = top[:at], top[at], top[at + 1 :]
        headers = [text_of(cell) for cell in cells]
        if top and is_a_second_header(top[0][1]):
            headers = joined_headers(headers, *top.pop(0))
        _account_for_rows_above(above, headers, flags, remarks)
    else:
        headers, first_row = _headers_of_a_list(top, flags), top[0][0]
        remarks.notes.append("There is no header, so the rows were read as a list of sizes.")
    has_a_margin = delimiter and column_options.fields.may_have_a_margin
    while not headers[-1] and not has_a_margin:
        headers.pop()
    numbers: list[int] = []
    body: list[Row] = []
    for number, row in islice(chain(top, numbered), _MOST_ROWS):
        numbers.append(number)
        body.append(row)
    if next(numbered, None):
        refuse_too_many(len(body))
    if len(headers) * len(body) > MAX_TABLE_CELLS:
        raise InvalidProblem(f"the table is past the limit of {MAX_TABLE_CELLS:,} cells")
    if not delimiter:
        headers, body = _with_the_margin(headers, body, remarks)
    runs = (range(a + 1, b) for a, b in pairwise([first_row, *numbers]) if b > a + 1)
    return Sheet(
        headers,
        body,
        numbers,
        comma_is_likely=delimiter == ";",
        is_delimited=delimiter is not None,
        first_row=first_row,
        # A run in which the user skipped a row is one that the user has seen.
        gaps=[run for run in runs if not skipped or skipped.isdisjoint(run)],
        fields=column_options.fields,
    )


def _filled_rows(
    rows: Iterable[Row], skipped: frozenset[int], flags: Flags, remarks: Remarks
) -> Iterator[tuple[int, Row]]:
    number = 0
    for number, row in enumerate(rows, 1):
        if number not in skipped and not all(map(is_blank, row)):
            yield number, row
    refuse_rows_past_the_end(skipped, number, flags)
    if skipped:
        remarks.notes.append(f"{rows_are(skipped, 'row', 'was', 'were')} skipped.")


def _account_for_rows_above(
    above: list[tuple[int, Row]], headers: list[str], flags: Flags, remarks: Remarks
) -> None:
    telling = [number for number, row in above if not is_a_title(row, headers)]
    if titles := [number for number, _ in above if number not in telling]:
        remarks.notes.append(f"{rows_are(titles, 'row', 'was', 'were')} taken for a title.")
    if telling:
        remarks.warnings.append(
            f"{rows_are(telling, 'row', 'lies', 'lie')} above the header, with numbers or units "
            f"of measure that were not used. If they do not matter, say "
            f"{skip_flag(telling, flags)}."
        )


def _with_the_margin(
    headers: list[str], body: list[Row], remarks: Remarks
) -> tuple[list[str], list[Row]]:
    """A workbook's cells to the right of the header are columns too, with no header."""
    width, seen = max(map(len, body), default=0), len(headers) + _MARGIN
    if width > seen:
        remarks.warnings.append(
            f"There are cells with no header as far as column {column_letters(width - 1)}, which "
            "were not used. Delete them, or move them to another sheet."
        )
        body = [row[:seen] for row in body]
    return headers + [""] * (min(width, seen) - len(headers)), body


def _refuse_a_table_on_its_side(
    top: list[Row], score: Score, at: int, column_options: ColumnOptions
) -> None:
    if not top or (score.names and not holds_numbers(top[at])):
        return
    labels = [next(cell for cell in row if not is_blank(cell)) for row in top]
    down = header_score(labels, column_options)
    if down.names and down.fields > max(1, score.fields):
        raise InvalidProblem(
            f"the table lies on its side: its headers {listed([*map(text_of, labels)])} run down "
            "a column. Give each item a row: copy the table, and paste it with Transpose"
        )


def _filled(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if not is_blank(cell)]


def _is_a_list(top: list[tuple[int, Row]]) -> bool:
    """Whether every row is one size, or every row a name and a size."""
    if not top or len(filled := _filled(top[0][1])) > 2:
        return False
    *name, size = filled
    return all(
        _filled(row) == filled
        and holds_numbers([row[size]])
        and not holds_numbers(row[k] for k in name)
        for _, row in top
    )


def _headers_of_a_list(top: list[tuple[int, Row]], flags: Flags) -> list[str]:
    if not _is_a_list(top):
        widest = max((row for _, row in top), key=lambda row: len(_filled(row)), default=[])
        roles = flags.fields.beside_the_size[0], "weight"
        named = (f"{flags.flag('columns')} {flags.fields.word(role)}=HEADER" for role in roles)
        raise InvalidProblem(
            f"there is no header that we know in {listed([text_of(cell) for cell in widest])}. "
            f"Name the columns with {' and '.join(named)} ({flags.keyword('columns')} in Python), "
            f"or add a first row such as {flags.fields.example}"
        )
    *name, size = _filled(top[0][1])
    return ["name" if column in name else "" for column in range(size)] + ["size"]
