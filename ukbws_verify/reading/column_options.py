"""What the user said about a table's columns and rows, and the flags that say it."""

import numbers
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import listed, quote
from .cells import column_letters
from .fields import ITEMS, Fields, Flags
from .headers import header, squeezed
from .numerals import STYLES

LAST_ROW = 2_000_000  # to be skipped; it bounds the memory that a range can ask for
_BY_LETTERS = re.compile(r"columns? ([A-Z]{1,3})(?:\.\.([A-Z]{1,3}))?", re.IGNORECASE)


class ColumnOptions(NamedTuple):
    columns: Mapping[str, str]
    ignore: tuple[str, ...]
    decimal: str | None = None
    kind: str | None = None  # of the total's unit, such as "length", if it has one
    skip_rows: frozenset[int] = frozenset()
    fields: Fields = ITEMS
    materials: tuple[str, ...] = ()  # the one field that may have several columns

    @property
    def flags(self) -> Flags:
        return Flags(self.fields)

    @property
    def about_a_table(self) -> dict[str, object]:
        """The options that only a table can honour, by their keywords."""
        columns = self.columns or self.materials
        return {"columns": columns, "ignore": self.ignore, "skip_rows": self.skip_rows}


def field_named(text: object, fields: Fields) -> str:
    """The role that the user means by `Value` or `max-count`."""
    for role, word in fields.words.items():
        if isinstance(text, str) and squeezed(text) == squeezed(word):
            return role
    known = ", ".join(fields.words.values())
    raise InvalidProblem(f"there is no field {quote(text)}; the fields are {known}")


def checked_column_options(
    columns: object,
    ignore: object,
    decimal: object,
    kind: str | None,
    skip_rows: object,
    fields: Fields = ITEMS,
) -> ColumnOptions:
    if columns is not None and not isinstance(columns, Mapping):
        raise InvalidProblem(
            f"{fields.prefix}columns must map fields to headers, as in {{'name': 'Teil'}}, not "
            f"{quote(columns)}"
        )
    if isinstance(ignore, str):  # one header, not its letters
        ignore = [ignore]
    if ignore is not None and not isinstance(ignore, Iterable):
        raise InvalidProblem(
            f"{fields.prefix}ignore must be a list of headers, not {quote(ignore)}"
        )
    if decimal is not None and decimal not in STYLES:
        raise InvalidProblem(f"decimal must be 'point' or 'comma', not {quote(decimal)}")
    single, materials = _by_role(columns or {}, fields)
    return ColumnOptions(
        single,
        () if ignore is None else tuple(map(str, ignore)),
        None if decimal is None else str(decimal),
        kind,
        frozenset(() if skip_rows is None else _row_numbers(skip_rows, Flags(fields))),
        fields,
        materials,
    )


def _row_numbers(given: object, flags: Flags) -> Iterator[int]:
    for each in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        number = int(each) if isinstance(each, numbers.Integral) else 0
        if isinstance(each, bool) or not 1 <= number <= LAST_ROW:
            raise InvalidProblem(
                f"{flags.both('skip_rows')} takes the numbers of rows, from 1 to "
                f"{LAST_ROW:,}, not {quote(each)}"
            )
        yield number


def _by_role(
    given: Mapping[object, object], fields: Fields
) -> tuple[dict[str, str], tuple[str, ...]]:
    """The header of each field, and those of the material. A list is a flag that was repeated."""
    columns: dict[str, str] = {}
    materials: list[str] = []
    for key, texts in given.items():
        role = field_named(key, fields)
        # A tuple is one header of a DataFrame, except where several are expected.
        several = isinstance(texts, list) or (isinstance(texts, tuple) and role == "material")
        for text in map(str, texts if several and isinstance(texts, Iterable) else [texts]):
            if role == "material":
                materials.append(text)
            elif columns.setdefault(role, text) != text:
                raise InvalidProblem(
                    f"both {quote(columns[role])} and {quote(text)} are given for "
                    f"{fields.word(role)}; choose one"
                )
    return columns, tuple(dict.fromkeys(materials))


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
) -> tuple[dict[str, int], list[int], set[int]]:
    """The column of each field that the user named, those of the material, and those to ignore."""
    fields, flags = column_options.fields, column_options.flags

    def find(wanted: str, flag: str) -> list[int]:
        if not (found := matching(wanted, headers) or _by_letters(wanted, len(headers))):
            raise InvalidProblem(
                f"{flag} names {quote(wanted)}, but the columns are {listed(headers)}"
            )
        return found

    def to_ignore(wanted: str) -> list[int]:
        # People say "stock" whatever the column is called, but a header of that name comes first.
        if squeezed(wanted) == "stock" and not matching(wanted, headers):
            stocks = [
                k for k, text in enumerate(headers) if fields.header(text).field == "max_count"
            ]
            if stocks:
                return stocks
        return find(wanted, flags.both("ignore"))

    def column_of(field: str, text: str) -> int:
        found = [k for k in find(text, flags.both("columns")) if k not in ignored]
        if not found:
            raise InvalidProblem(
                f"the column {quote(text)} is both the {fields.word(field)} and ignored"
            )
        if len(found) > 1:
            raise InvalidProblem(
                f"{quote(text)} fits the columns {listed([headers[k] for k in found])}; give the "
                "whole header, or rename one"
            )
        return found[0]

    ignored = {k for text in column_options.ignore for k in to_ignore(text)}
    chosen = {field: column_of(field, text) for field, text in column_options.columns.items()}
    return chosen, [column_of("material", text) for text in column_options.materials], ignored


def column_flag(field: str, text: str, flags: Flags) -> str:
    """What to type to make a column a field."""
    word = flags.fields.word(field)
    if not flags.in_file:
        return f"{flags.keyword('columns')}{{{word!r}: {quote(text)}}}"
    return f"{flags.flag('columns')} {_typed(f'{word}={text}')}"


def ignore_flag(text: str, flags: Flags) -> str:
    if not flags.in_file:
        return f"{flags.keyword('ignore')}[{quote(text)}]"
    return f"{flags.flag('ignore')} {_typed(text)}"


def sheet_flag(name: str, flags: Flags) -> str:
    return f"{flags.flag('sheet')} {_typed(name)}"


def _typed(text: str) -> str:
    """As a shell needs it. Double quotes work in every shell, unless it expands the text."""
    if text.replace("=", "_").isidentifier():
        return text
    needs_single = any(c in text for c in '"$`\\!') or not text.isprintable()
    return quote(text) if needs_single else f'"{text[:200]}"'
