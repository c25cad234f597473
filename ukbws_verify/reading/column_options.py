"""What the user said about a table's columns and rows, and the flags that say it."""

import numbers
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import listed, quote
from .cells import column_letters
from .headers import FIELDS, header, squeezed
from .numerals import STYLES

LAST_ROW = 2_000_000  # to be skipped; it bounds the memory that a range can ask for
_BY_LETTERS = re.compile(r"columns? ([A-Z]{1,3})(?:\.\.([A-Z]{1,3}))?", re.IGNORECASE)


class ColumnOptions(NamedTuple):
    columns: Mapping[str, str]
    ignore: tuple[str, ...]
    decimal: str | None = None
    kind: str | None = None  # of the total's unit, such as "length", if it has one
    skip_rows: frozenset[int] = frozenset()


def field_named(text: object) -> str:
    """The field that the user means by `Value` or `max-count`."""
    for field in FIELDS:
        if isinstance(text, str) and squeezed(text) == squeezed(field):
            return field
    raise InvalidProblem(f"there is no field {quote(text)}; the fields are {', '.join(FIELDS)}")


def checked_column_options(
    columns: object, ignore: object, decimal: object, kind: str | None, skip_rows: object
) -> ColumnOptions:
    if columns is not None and not isinstance(columns, Mapping):
        raise InvalidProblem(
            f"columns must map fields to headers, as in {{'value': 'Preis'}}, not {quote(columns)}"
        )
    if isinstance(ignore, str):  # one header, not its letters
        ignore = [ignore]
    if ignore is not None and not isinstance(ignore, Iterable):
        raise InvalidProblem(f"ignore must be a list of headers, not {quote(ignore)}")
    if decimal is not None and decimal not in STYLES:
        raise InvalidProblem(f"decimal must be 'point' or 'comma', not {quote(decimal)}")
    return ColumnOptions(
        by_field(columns.items() if columns else ()),
        () if ignore is None else tuple(map(str, ignore)),
        None if decimal is None else str(decimal),
        kind,
        frozenset(() if skip_rows is None else _row_numbers(skip_rows)),
    )


def _row_numbers(given: object) -> Iterator[int]:
    for each in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        number = int(each) if isinstance(each, numbers.Integral) else 0
        if isinstance(each, bool) or not 1 <= number <= LAST_ROW:
            raise InvalidProblem(
                f"--skip-row (skip_rows= in Python) takes the numbers of rows, from 1 to "
                f"{LAST_ROW:,}, not {quote(each)}"
            )
        yield number


def by_field(pairs: Iterable[tuple[object, object]]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for key, text in pairs:
        if columns.setdefault(field := field_named(key), str(text)) != str(text):
            raise InvalidProblem(
                f"both {quote(columns[field])} and {quote(text)} are given for {field}; choose one"
            )
    return columns


def matching(wanted: str, headers: Sequence[str]) -> list[int]:
    """The columns called `wanted`: exactly, or else in any case, or else without their unit."""
    loose = squeezed(wanted)
    for found in (
        (k for k, text in enumerate(headers) if text.strip() == wanted.strip()),
        (k for k, text in enumerate(headers) if loose and squeezed(text) == loose),
        (k for k, text in enumerate(headers) if loose and "".join(header(text).words) == loose),
    ):
        if columns := list(found):
            return columns
    return []


def _by_letters(wanted: str, width: int) -> list[int]:
    """`column E` or `columns E..G`, for those with no header or the same one."""
    letters = [column_letters(k) for k in range(width)]
    found = _BY_LETTERS.fullmatch(wanted.strip().upper())
    if not found or not {found[1], found[2] or found[1]} <= set(letters):
        return []
    return list(range(letters.index(found[1]), letters.index(found[2] or found[1]) + 1))


def columns_title(first: int, last: int) -> str:
    ends = column_letters(first), column_letters(last)
    return f"column {ends[0]}" if first == last else f"columns {'..'.join(ends)}"


def named_columns(
    column_options: ColumnOptions, headers: Sequence[str]
) -> tuple[dict[str, int], set[int]]:
    """The column of each field that the user named, and the columns to ignore."""

    def find(wanted: str, flag: str) -> list[int]:
        if not (found := matching(wanted, headers) or _by_letters(wanted, len(headers))):
            raise InvalidProblem(
                f"{flag} names {quote(wanted)}, but the columns are {listed(headers)}"
            )
        return found

    def to_ignore(wanted: str) -> list[int]:
        # People say "stock" whatever the column is called, but a header of that name comes first.
        if squeezed(wanted) == "stock" and not matching(wanted, headers):
            stocks = [k for k, text in enumerate(headers) if header(text).field == "max_count"]
            if stocks:
                return stocks
        return find(wanted, "--ignore (ignore= in Python)")

    ignored = {k for text in column_options.ignore for k in to_ignore(text)}
    chosen = {}
    for field, text in column_options.columns.items():
        found = [k for k in find(text, "--column (columns= in Python)") if k not in ignored]
        if not found:
            raise InvalidProblem(f"the column {quote(text)} is both the {field} and ignored")
        if len(found) > 1:
            raise InvalidProblem(
                f"{quote(text)} fits the columns {listed([headers[k] for k in found])}; give the "
                "whole header, or rename one"
            )
        chosen[field] = found[0]
    return chosen, ignored


def column_flag(field: str, text: str, in_file: bool) -> str:
    """What to type to make a column a field. Records are read only from Python."""
    if not in_file:
        return f"columns={{{field!r}: {quote(text)}}}"
    return f"--column {_typed(f'{field}={text}')}"


def ignore_flag(text: str, in_file: bool) -> str:
    return f"--ignore {_typed(text)}" if in_file else f"ignore=[{quote(text)}]"


def sheet_flag(name: str) -> str:
    return f"--sheet {_typed(name)}"


def _typed(text: str) -> str:
    """As a shell needs it. Double quotes work in every shell, unless it expands the text."""
    if text.replace("=", "_").isidentifier():
        return text
    needs_single = any(c in text for c in '"$`\\!') or not text.isprintable()
    return quote(text) if needs_single else f'"{text[:200]}"'
