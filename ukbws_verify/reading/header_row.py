"""Which row is a table's header, and what a second row under it adds."""

import re
from collections.abc import Iterable
from enum import IntEnum
from itertools import islice, zip_longest
from typing import NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import quote
from .cells import Cell, Covered, Row, is_blank, text_of
from .column_options import ColumnOptions, matching
from .contents import holds_numbers
from .headers import END_WORDS, SIZE_FIELDS, header, squeezed
from .measures import PERCENT, kind_of, unit_named
from .numerals import CURRENCY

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

    @property
    def rank(self) -> tuple[int, Names]:
        """Between two whole tables, a likelier spelling is no reason to prefer the later."""
        return self.options_met, min(self.names, Names.SIZE_AND_VALUE)


def best_header(rows: Iterable[Row], column_options: ColumnOptions) -> tuple[Score, int]:
    """The score and the position of the first row that is most like a header."""
    top = list(islice(rows, HEADER_WITHIN))
    best, at, has_a_body = Score(), 0, False
    for position, row in enumerate(top):
        if position and row is top[position - 1]:  # as an .ods file repeats it
            continue
        score = header_score(row, column_options)
        if score.rank > best.rank if has_a_body else score > best:
            best, at = score, position
            below = (each for each in top[at + 1 :] if not is_a_second_header(each))
            has_a_body = bool(score.names) and holds_numbers(next(below, ()))
        if best[:2] == (len(column_options.columns), Names.BOTH_IN_CORE_WORDS):
            break
    return best, at


def header_score(row: Row, column_options: ColumnOptions) -> Score:
    """This alone knows which fields a table needs."""
    texts = list({cell for cell in row[:_WIDEST_HEADER] if isinstance(cell, str) and cell})
    named = {field for field, text in column_options.columns.items() if matching(text, texts)}
    found = [column_options.fields.header(text) for text in texts]
    beside_the_size = column_options.fields.beside_the_size
    fields = named | {each.field for each in found if each.field}
    core = named | {each.field for each in found if each.field and each.is_core}
    if not core.isdisjoint(beside_the_size) and core & {"weight", "min_weight"}:
        names = Names.BOTH_IN_CORE_WORDS
    elif fields.isdisjoint(SIZE_FIELDS):
        names = Names.TOO_LITTLE
    elif not fields.isdisjoint(beside_the_size):
        names = Names.SIZE_AND_VALUE
    else:
        # `Length, 6000` above the table is a caption, and a poor reason to stop looking.
        names = Names.TOO_LITTLE if holds_numbers(row) else Names.SIZE
    return Score(len(named), names, len(fields))


def _unit_in(cell: Cell) -> str | None:
    text = text_of(cell)
    unit = unit_named(text.strip("()[]"))
    bracketed = re.fullmatch(r"\(\D+\)|\[\D+\]", text)
    return unit if kind_of(unit) or unit == PERCENT or CURRENCY.match(unit) or bracketed else None


def is_a_second_header(row: Row) -> bool:
    """A row of units, or of `min` and `max` under one `Length`. An item's row has a number."""
    if holds_numbers(row):
        return False
    own = [cell for cell in row if not is_blank(cell)]
    qualifies = any(_unit_in(cell) or squeezed(text_of(cell)) in END_WORDS for cell in own)
    only_rules = all(re.fullmatch(r"[-=:]+", text_of(cell)) for cell in own)  # "no unit"
    return qualifies or only_rules


def joined_headers(headers: list[str], number: int, row: Row) -> list[str]:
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
