"""The flags that say what the problem is, which every command takes."""

import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from ..errors import InvalidProblem
from ..problem import Problem, with_reading
from ..provenance import Reading
from ..reading.column_options import LAST_ROW
from ..reading.files import read_file
from ..reading.headers import FIELDS
from ..show.tables import printable
from .repeats import repeat_warnings


def add_problem_flags(parser: ArgumentParser) -> None:
    about = "the problem; a range is 2..5, 2.. or ..5, and a size may have a unit, as in '2.5 m'"
    add = parser.add_argument_group(about).add_argument
    add("file", metavar="FILE", help="JSON, CSV, TSV, xlsx, xls, ods or .ukp; - is standard input")
    add("--total", metavar="W", help="the total to fill, or a range, in place of the file's")
    add("--minimize", action="store_true", help="the values are costs")
    add("--units", metavar="N", help="the number of units of all items together, or a range")
    add("--spacing", metavar="G", help="the space between neighbours, or a range")
    add("--end-spacing", action="store_true", default=None, help="a space at each end too")
    add("--step", metavar="S", help="every unit and every space is a whole multiple of this")
    add("--once", action="store_true", help="use each row at most once")
    add_file_flags(parser, FIELDS)


def add_file_flags(parser: ArgumentParser, fields: Iterable[str]) -> None:
    add = parser.add_argument_group("reading the file").add_argument
    add_table_flags(add, "", fields)
    add("--decimal", choices=["point", "comma"], help="how the file and the flags write numbers")
    add("--encoding", metavar="NAME", help="the file's encoding, if it is not detected")
    add("--strict", action="store_true", help="a warning is an error, with exit status 2")


def add_table_flags(add: Callable[..., object], prefix: str, fields: Iterable[str]) -> None:
    """The flags that each table has for itself."""
    about = f"read a field from this column; repeatable. The fields: {', '.join(fields)}"
    add(f"--{prefix}column", metavar="FIELD=HEADER", action="append", type=_column, help=about)
    about = "leave this column out; repeatable"
    add(f"--{prefix}ignore", metavar="HEADER", action="append", help=about)
    about = "leave this row out, or several as in 4,7..9; repeatable"
    add(f"--{prefix}skip-row", metavar="N", action="extend", type=_rows, help=about)
    add(f"--{prefix}sheet", metavar="NAME", help="the sheet of a workbook")


def _column(text: str) -> tuple[str, str]:
    field, _, header = text.partition("=")
    if not header.strip():
        raise ArgumentTypeError(f"must be FIELD=HEADER, such as value=Preis, not {text!r}")
    return field, header


def _rows(text: str) -> list[range]:
    runs = []
    for part in text.split(","):
        found = re.fullmatch(r"(\d{1,9})(?:(?:\.\.|-)(\d{1,9}))?", part.strip(), re.ASCII)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= LAST_ROW:
            raise ArgumentTypeError(f"must be rows from 1 on, such as 4 or 4,7..9, not {text!r}")
        runs.append(range(first, last + 1))
    return runs


def by_field(pairs: list[tuple[str, str]] | None) -> dict[str, list[str]]:
    """The headers that were given for each field."""
    return {field: [text for key, text in pairs or () if key == field] for field, _ in pairs or ()}


def problem_from(options: Namespace, data: bytes | None = None) -> Problem:
    """The problem, after a word on standard error about how it was read.

    `data` is what its file holds, if that was read already.
    """
    return problem_and_end(options, None, data)[0]


def problem_and_end(
    options: Namespace, up_to: str | None, data: bytes | None = None
) -> tuple[Problem, Fraction | None]:
    """The same, and the size `up_to` in the problem's unit of measure."""
    given = {
        key: getattr(options, key) for key in ("total", "units", "spacing", "end_spacing", "step")
    }
    given |= {"sense": "min" if options.minimize else None, "up-to": up_to}
    columns, rows = by_field(options.column), chain.from_iterable(options.skip_row or ())
    file_flags = options.ignore, options.decimal, options.encoding, options.sheet
    problem, end = read_file(options.file, given, columns, *file_flags, rows, options.once, data)
    return with_reading(problem, told(problem.reading or Reading(), options)), end


def told(reading: Reading, options: Namespace) -> Reading:
    """Print how the input was read. The flags' own warnings join those of the file."""
    reading = replace(reading, doubts=(*reading.doubts, *repeat_warnings(options)))
    for line in str(reading).splitlines():
        tell(f"note: {line}")
    for warning in reading.doubts:
        tell(f"warning: {warning}")
    if options.strict and (count := len(reading.doubts)):
        raise InvalidProblem(f"--strict allows no warning, and reading gave {count}")
    return reading


def tell(line: str) -> None:
    # With standard error closed, `print` would use standard output; full, it must not cost the
    # answer.
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"ukbws: {printable(line)}", file=sys.stderr)
