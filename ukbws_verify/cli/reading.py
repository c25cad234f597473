"""The flags that say what the problem is, which every command takes."""

import sys
import warnings
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress

from ..errors import ReadingWarning
from ..problem import Problem
from ..provenance import Reading
from ..reading.column_options import by_field
from ..reading.files import read_problem
from ..reading.headers import FIELDS
from ..show.tables import printable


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
    add = parser.add_argument_group("reading the file").add_argument
    about = f"read a field from this column; repeatable. The fields: {', '.join(FIELDS)}"
    add("--column", metavar="FIELD=HEADER", action="append", type=_column, help=about)
    add("--ignore", metavar="HEADER", action="append", help="leave this column out; repeatable")
    add("--decimal", choices=["point", "comma"], help="how the file and the flags write numbers")
    add("--encoding", metavar="NAME", help="the file's encoding, if it is not detected")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")


def _column(text: str) -> tuple[str, str]:
    field, _, header = text.partition("=")
    if not header.strip():
        raise ArgumentTypeError(f"must be FIELD=HEADER, such as value=Preis, not {text!r}")
    return field, header


def problem_from(options: Namespace) -> Problem:
    """The problem, after a word on standard error about how it was read."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ReadingWarning)  # `_tell` has them, without Python's frame
        problem = read_problem(
            options.file,
            total=options.total,
            sense="min" if options.minimize else None,
            units=options.units,
            spacing=options.spacing,
            end_spacing=options.end_spacing,
            step=options.step,
            columns=by_field(options.column or ()),
            ignore=options.ignore,
            decimal=options.decimal,
            encoding=options.encoding,
            sheet=options.sheet,
        )
    _tell(problem.reading or Reading())
    return problem


def _tell(reading: Reading) -> None:
    lines = [f"note: {line}" for line in str(reading).splitlines()]
    lines += [f"warning: {warning}" for warning in reading.doubts]
    # With standard error closed, `print` would use standard output; full, it must not cost the
    # answer.
    if sys.stderr is not None:
        with suppress(OSError):
            for line in lines:
                print(f"ukbws: {printable(line)}", file=sys.stderr)
