"""CSV and TSV. The delimiter is the one under which the file has a header."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ..errors import InvalidProblem
from ..problem import Item
from .grid import HEADER_WITHIN, header_score, read_grid


def read_delimited(text: str, decimal: str | None) -> list[Item]:
    if stated := re.match(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = stated[1], text[stated.end() :]
    else:
        delimiter = max(",;\t|", key=lambda each: _score(text, each))
    return read_grid(_rows(text, delimiter), decimal, delimiter)


def _score(text: str, delimiter: str) -> int:
    best = 0
    try:
        for row in islice(_rows(text[:200_000], delimiter), HEADER_WITHIN):
            best = max(best, header_score(row))
    except InvalidProblem:
        pass  # under the wrong delimiter, anything may happen after the header
    return best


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
