"""A solution as CSV that a spreadsheet opens as it was meant."""

import csv
import io
import re
from collections.abc import Sequence
from fractions import Fraction

from ..exact.notation import exact_text, is_decimal
from ..problem import has_options
from ..solution import Line, Solution, item_lines
from .problem import size_words

_PLACES = 12  # about what a spreadsheet keeps
_SPACES = "(spaces)"
# What a spreadsheet may take for the start of a formula, the full-width signs included.
FORMULA_START = r"[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]"


def lines_csv(solution: Solution) -> str:
    """A row for each item; on a step, for each of its sizes. Rows for the spaces follow."""
    lines = item_lines(solution)
    by_name: dict[str, list[Line]] = {line.name: [] for line in lines}
    for piece in solution.pieces:
        by_name[piece.name].append(piece)
    rows = [
        _row(as_text(each.name), each.count, each.weight, each.total_value)
        for line in lines
        for each in by_name[line.name] or [line]
    ]
    rows += [_row(_SPACES, count, size, Fraction(0)) for count, size in solution.spaces]
    header = ["name", "count", "weight", "total_weight", "total_value", "exact_weight", "rounded"]
    if not has_options(solution.problem):
        return csv_text([header, *rows])
    # A row of sums would be counted twice by whoever adds up a column.
    made = _decimal(solution.total or Fraction(0))
    return csv_text([[*header, "total_made"], *([*row, made] for row in rows)])


def _row(name: str, count: int, weight: Fraction, value: Fraction) -> list[object]:
    figures = weight, count * weight, value
    rounded = "no" if all(map(is_decimal, figures)) else "yes"
    return [name, count, *map(_decimal, figures), exact_cell(weight), rounded]


def cut_list_csv(solution: Solution) -> str:
    """Only what is cut: each size, and how many of it."""
    word, unit = size_words(solution.problem)
    cuts = [(as_text(piece.name), piece.count, piece.weight) for piece in solution.pieces]
    cuts += [(_SPACES, count, size) for count, size in solution.spaces]
    rows = [[name, count, _decimal(size), exact_cell(size)] for name, count, size in cuts]
    return csv_text([["name", "count", as_text(f"{word}{unit}"), f"exact {word}{unit}"], *rows])


def _decimal(figure: Fraction) -> str:
    return exact_text(round(figure, _PLACES))


def csv_text(rows: Sequence[Sequence[object]]) -> str:
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue()


def as_text(name: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    return "'" + name if re.match(FORMULA_START, name) else name


def exact_cell(weight: Fraction) -> str:
    """A spreadsheet takes 7/3 for a date, but 2 1/3 and 0 1/3 for numbers."""
    text = exact_text(weight)
    return "{} {}".format(*divmod(weight, 1)) if "/" in text else text
