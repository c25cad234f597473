"""CSV and TSV. The delimiter is the one under which the file has a header."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ...errors import InvalidProblem
from ..cells import Sheet
from ..column_options import ColumnOptions
from ..grid import find_table
from ..header_row import HEADER_WITHIN, Score, best_header
from ..remarks import Remarks

_DELIMITERS = ",;\t|"
_SAMPLE = 200_000  # characters


def read_delimited(text: str, column_options: ColumnOptions, remarks: Remarks) -> Sheet:
    if stated := re.match(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = stated[1], text[stated.end() :]
    else:
        delimiter = _delimiter(text[:_SAMPLE], column_options)
    return find_table(_rows(text, delimiter), column_options, delimiter, remarks)


def _delimiter(sample: str, column_options: ColumnOptions) -> str:
    scores = {each: _score(sample, each, column_options) for each in _DELIMITERS}
    delimiter = max(scores, key=scores.__getitem__)
    best, width = scores[delimiter]
    if best == Score():
        # With no header to go by, a comma is the sign most likely to be within a cell.
        delimiter = next((each for each in _DELIMITERS[1:] if each in sample), ",")
        numbers_only = not re.search(r"[^\W\d]", sample)
        one_column = numbers_only and column_options.decimal == "comma"
    else:
        one_column = width == 1
    # In a single column, the comma of 2,5 is no delimiter.
    return "\t" if one_column and delimiter == "," else delimiter


def _score(sample: str, delimiter: str, column_options: ColumnOptions) -> tuple[Score, int]:
    """How good the best header is, and how many cells it has."""
    rows: list[list[str]] = []
    with suppress(InvalidProblem):  # under the wrong delimiter, anything may follow the header
        for row in islice(filter(any, _rows(sample, delimiter)), HEADER_WITHIN):
            rows.append(row)
    score, at = best_header(rows, column_options)
    return score, len(rows[at]) if rows else 0


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    ended = False

    def feed() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    number = 0
    try:
        for row in csv.reader(feed(), delimiter=delimiter, skipinitialspace=delimiter != " "):
            if ended:  # the reader went looking for a closing quote
                raise InvalidProblem(
                    f"row {number + 1} opens a quotation mark that is never closed"
                )
            number += 1
            yield row
    except csv.Error as error:
        raise InvalidProblem(f"row {number + 1} cannot be read: {error}") from None
