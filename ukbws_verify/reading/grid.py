"""The table within the rows of a file: its header, the row of units under it, and its body."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import listed, quote
from ..problem import refuse_too_many
from .cells import Cell, Covered, Sheet, is_blank, text_of
from .column_options import ColumnOptions, matching
from .contents import holds_numbers
from .headers import END_WORDS, SIZE_FIELDS, header, squeezed
from .measures import PERCENT, kind_of, unit_named
from .numerals import CURRENCY
from .remarks import Remarks

HEADER_WITHIN = 100
_WIDEST_HEADER = 16_384  # a spreadsheet's own limit


class Names(IntEnum):
    """How much of a problem a row's cells name."""

    TOO_LITTLE = 0
    SIZE = 1
    SIZE_AND_VALUE = 2
    BOTH_IN_CORE_WORDS = 3


class Score(NamedTuple):
    """Of two rows, the higher is the more likely header."""

    options_met: int = 0
    names: Names = Names.TOO_LITTLE
    fields: int = 0


def best_header(rows: Iterable[Sequence[Cell]], column_options: ColumnOptions) -> tuple[Score, int]:
    """The score and the position of the first row that is most like a header."""
    best, at = Score(), 0
    for position, row in enumerate(islice(rows, HEADER_WITHIN)):
        if (score := _score(row, column_options)) > best:
            best, at = score, position
        if best[:2] == (len(column_options.columns), Names.BOTH_IN_CORE_WORDS):
            break
    return best, at


def _score(row: Sequence[Cell], column_options: ColumnOptions) -> Score:
    texts = [cell for cell in row[:_WIDEST_HEADER] if isinstance(cell, str) and cell]
    named = {field for field, text in column_options.columns.items() if matching(text, texts)}
    found = [header(text) for text in texts]
    fields = named | {each.field for each in found if each.field}
    core = named | {each.field for each in found if each.field and each.is_core}
    if "value" in core and core & {"weight", "min_weight"}:
        names = Names.BOTH_IN_CORE_WORDS
    elif fields.isdisjoint(SIZE_FIELDS):
        names = Names.TOO_LITTLE
    elif "value" in fields:
        names = Names.SIZE_AND_VALUE
    else:
        # `Length, 6000` above the table is a caption, and a poor reason to stop looking.
        names = Names.TOO_LITTLE if holds_numbers(row) else Names.SIZE
    return Score(len(named), names, len(fields))


def find_table(
    rows: Iterable[Sequence[Cell]],
    column_options: ColumnOptions,
    delimiter: str | None,
    remarks: Remarks,
) -> Sheet:
    """`delimiter` is None for a workbook, whose cells cannot have slipped into other columns."""
    numbered = (each for each in enumerate(rows, 1) if not all(map(is_blank, each[1])))
    top = list(islice(numbered, HEADER_WITHIN))
    score, at = best_header((row for _, row in top), column_options)
    if score.names or score.options_met or (score.fields and not _is_a_list(top)):
        headers, top = [text_of(cell) for cell in top[at][1]], top[at + 1 :]
        if top and _is_a_second_header(top[0][1]):
            headers = _joined(headers, *top.pop(0))
    else:
        headers = _headers_of_a_list(top)
        remarks.notes.append("There is no header, so the rows were read as a list of sizes.")
    while not headers[-1]:
        headers.pop()
    numbers, body = [], []
    for number, row in chain(top, numbered):
        if delimiter and len(row) > len(headers) and any(map(text_of, row[len(headers) :])):
            raise InvalidProblem(
                f"row {number} has more cells than the header; put quotation marks around a "
                "name or number that holds the delimiter, or give the column a header"
            )
        numbers.append(number)
        body.append(row)
        refuse_too_many(len(body))
    if not delimiter:  # a workbook's cells beyond the header are not used, which must be said
        headers += [""] * (max(map(len, body), default=0) - len(headers))
    return Sheet(headers, body, numbers, comma_is_likely=delimiter == ";")


def _unit_in(cell: Cell) -> str | None:
    text = text_of(cell)
    unit = unit_named(text.strip("()[]"))
    bracketed = re.fullmatch(r"\(\D+\)|\[\D+\]", text)
    return unit if kind_of(unit) or unit == PERCENT or CURRENCY.match(unit) or bracketed else None


def _is_a_second_header(row: Sequence[Cell]) -> bool:
    """A row of units, or of `min` and `max` under one `Length`. An item's row has a number."""
    own = [cell for cell in row if not is_blank(cell)]
    qualifies = any(_unit_in(cell) or squeezed(text_of(cell)) in END_WORDS for cell in own)
    only_rules = all(re.fullmatch(r"[-=:]+", text_of(cell)) for cell in own)  # "no unit"
    return (qualifies or only_rules) and not holds_numbers(own)


def _joined(headers: list[str], number: int, row: Sequence[Cell]) -> list[str]:
    joined, above = [], ""
    for text, cell in zip_longest(headers, row, fillvalue=""):
        above, below = text or above, "" if isinstance(cell, Covered) else text_of(cell)
        stated, unit = header(text).unit, _unit_in(cell)
        if squeezed(below) in END_WORDS:
            joined.append(f"{above} {below}")
        elif unit and kind_of(stated) and unit != stated:
            raise InvalidProblem(
                f"row {number} gives the unit {quote(unit)} for the column {quote(text)}; keep one"
            )
        elif text and not kind_of(stated) and (unit or squeezed(below)):
            joined.append(f"{text} ({unit or below})")
        else:
            joined.append(text)
    return joined


def _filled(row: Sequence[Cell]) -> list[int]:
    return [column for column, cell in enumerate(row) if not is_blank(cell)]


def _is_a_list(top: list[tuple[int, Sequence[Cell]]]) -> bool:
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


def _headers_of_a_list(top: list[tuple[int, Sequence[Cell]]]) -> list[str]:
    if not _is_a_list(top):
        widest = max((row for _, row in top), key=lambda row: len(_filled(row)), default=[])
        raise InvalidProblem(
            f"there is no header that we know in {listed([text_of(cell) for cell in widest])}. "
            "Name the columns with --column value=HEADER and --column weight=HEADER (columns= in "
            "Python), or add a first row such as name,value,min_weight,max_weight"
        )
    *name, size = _filled(top[0][1])
    return ["name" if column in name else "" for column in range(size)] + ["size"]
