"""Account for every row under the header: it is read, or a warning says why not."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence

from ..errors import InvalidProblem
from .cells import EMPTY_RESULT, Cell, Covered, Row, Sheet, is_blank, text_of
from .contents import holds_numbers
from .headers import squeezed
from .remarks import Remarks
from .row_numbers import rows_are, skip_flag
from .sum_rows import is_called_a_sum

# Why a row is left out, after "Row 4 was left out, as".
_REPEATS = "a repeat of the header, and the rows after it were read"
_CAPTION = "text with no numbers"
_SUM = "a sum"
_NO_SIZE = "having no size"
_NO_RESULTS = "formulas with no result. To have any, the workbook must be recalculated"
_SET_OFF = "incomplete and set off below the table"


def without_other_rows(
    sheet: Sheet,
    needed: Sequence[int],
    ignored: Collection[int],
    is_a_header: Callable[[Row], bool],
    remarks: Remarks,
) -> Sheet:
    """The sheet without captions, headers, other tables and sums that lack a `needed` number.

    The size is the first of those. Any other row that lacks one stays, so that its cell is named
    in an error.
    """
    left_out: dict[int, str | None] = {}  # by position; None needs no word
    end = len(sheet.rows)
    last_gap = _gaps_within(sheet)[-1] if _is_set_off(sheet) else None
    for position in _lacking_a_number(sheet, needed):
        row = sheet.rows[position]
        own = [cell for k, cell in enumerate(row) if k not in ignored and not is_blank(cell)]
        after_a_caption = left_out.get(position - 1) == _CAPTION
        if is_called_a_sum(own):
            left_out[position] = _SUM
        elif not sheet.in_file:
            if _has_no_size(sheet, row, needed[0]):
                left_out[position] = _NO_SIZE
        elif not own:
            left_out[position] = None
        elif all(cell is EMPTY_RESULT for cell in own):
            left_out[position] = _NO_RESULTS
        elif _repeats_the_header(sheet, row) and not after_a_caption:
            left_out[position] = _REPEATS
        elif position and _starts_a_table(sheet, position, own, is_a_header, after_a_caption):
            end = position - after_a_caption
            break
        elif len(own) == 1 and _is_a_caption(own[0], row, needed):
            left_out[position] = _CAPTION
        elif last_gap and sheet.numbers[position] >= last_gap.stop:
            left_out[position] = _SET_OFF
        elif _has_no_size(sheet, row, needed[0]):
            left_out[position] = _NO_SIZE
    _say_what_was_left_out(sheet, left_out, end, remarks)
    sheet = sheet.without({*left_out, *range(end, len(sheet.rows))})
    _refuse_slipped_cells(sheet)
    return sheet


def without_merged_repeats(sheet: Sheet, size: int, used: Collection[int]) -> Sheet:
    """An item whose cells are all merged over two rows is one item."""
    return sheet.without(
        [
            position
            for position, row in enumerate(() if sheet.is_delimited else sheet.rows)
            if size < len(row)
            and type(row[size]) is Covered
            and all(is_blank(row[k]) for k in used if k < len(row))
        ]
    )


def warnings_on_rows_read(sheet: Sheet) -> Iterator[str]:
    """Rows that were read, although they are hidden or stand apart."""
    if hidden := [number for number in sheet.numbers if number in sheet.hidden.rows]:
        yield (
            f"{rows_are(hidden, 'row', 'was', 'were')} read, although hidden or filtered out. To "
            f"read only what is shown, say {skip_flag(hidden, sheet.flags)}; to read all, show all."
        )
    if _is_set_off(sheet):
        gaps = _gaps_within(sheet)
        below = range(gaps[-1].stop, sheet.numbers[-1] + 1)
        yield (
            f"{rows_are(below, 'row', 'was', 'were')} read, although set off by an empty row. If "
            f"that is no part of the table, say {skip_flag(below, sheet.flags)}; if it is, "
            f"skip what is empty with {skip_flag([gap.start for gap in gaps], sheet.flags)}."
        )


def _lacking_a_number(sheet: Sheet, needed: Sequence[int]) -> list[int]:
    positions: set[int] = set()
    for cells in map(sheet.column, needed):
        # Text is looked at once, since a long table repeats itself.
        distinct = set(cells) if sheet.is_delimited else cells
        odd = {cell for cell in distinct if not _has_a_number(cell)}
        positions.update(k for k, cell in enumerate(cells if odd else ()) if cell in odd)
    return sorted(positions)


def _has_a_number(cell: Cell) -> bool:
    starts_with_a_digit = type(cell) is str and cell[:1].isdigit()  # which is quick to see
    return starts_with_a_digit or (cell is not EMPTY_RESULT and holds_numbers([cell]))


def _has_no_size(sheet: Sheet, row: Row, size: int) -> bool:
    """Whether the size is empty or a dash, in a kind of table that allows for that."""
    cell = row[size] if size < len(row) else ""
    return sheet.fields.rows_may_lack_a_size and isinstance(cell, str) and not squeezed(cell)


def _repeats_the_header(sheet: Sheet, row: Row) -> bool:
    texts = [squeezed(text_of(cell)) for cell in row]
    return list(filter(None, texts)) == list(filter(None, map(squeezed, sheet.headers)))


def _starts_a_table(
    sheet: Sheet, position: int, own: Row, is_a_header: Callable[[Row], bool], has_a_caption: bool
) -> bool:
    """A header in words that we do not know is told by what comes before and after it."""
    if holds_numbers(own) or len(own) < 2:
        return False
    stands_apart = has_a_caption or sheet.numbers[position] > sheet.numbers[position - 1] + 1
    has_a_body = any(map(holds_numbers, sheet.rows[position + 1 : position + 2]))
    return is_a_header(own) or (stands_apart and has_a_body)


def _is_a_caption(cell: Cell, row: Row, needed: Sequence[int]) -> bool:
    """Text in a table's only column of numbers is more likely a slip, and so is a lone number."""
    in_the_only_column = len(needed) == 1 and needed[0] < len(row) and row[needed[0]] is cell
    return isinstance(cell, str) and not in_the_only_column and not holds_numbers([cell])


def _gaps_within(sheet: Sheet) -> list[range]:
    return [gap for gap in sheet.gaps if sheet.numbers[0] < gap.start < sheet.numbers[-1]]


def _is_set_off(sheet: Sheet) -> bool:
    """Whether an empty row parts the rows. One after every row is only the table's spacing."""
    if not sheet.gaps or not sheet.rows or not (gaps := _gaps_within(sheet)):
        return False
    is_a_pattern = len(gaps) > 1 or sheet.gaps[0].start < sheet.numbers[0]
    return not (is_a_pattern and len(gaps) >= len(sheet.rows) - 1)


def _say_what_was_left_out(
    sheet: Sheet, left_out: dict[int, str | None], end: int, remarks: Remarks
) -> None:
    by_reason = defaultdict(list)
    for position, reason in left_out.items():
        if reason and position < end:
            by_reason[reason].append(sheet.numbers[position])
    for reason, numbers in by_reason.items():
        remarks.warnings.append(
            f"{rows_are(numbers, sheet.row_word, 'was', 'were')} left out, as {reason}. If that "
            f"is right, say {skip_flag(numbers, sheet.flags)}."
        )
    if end < len(sheet.rows):
        second = range(sheet.numbers[end], sheet.numbers[-1] + 1)
        remarks.warnings.append(
            f"{rows_are(second, 'row', 'was', 'were')} left out, as another table. If that is "
            f"right, say {skip_flag(second, sheet.flags)}; to read that table instead, say "
            f"{skip_flag(range(sheet.first_row, second.start), sheet.flags)}."
        )


def _refuse_slipped_cells(sheet: Sheet) -> None:
    width = len(sheet.headers)
    if not sheet.is_delimited or max(map(len, sheet.rows), default=0) <= width:
        return
    for number, row in zip(sheet.numbers, sheet.rows, strict=True):
        if any(map(text_of, row[width:])):
            raise InvalidProblem(
                f"row {number} has more cells than the header; put quotation marks around a "
                "name or number that holds the delimiter, or give the column a header"
            )
