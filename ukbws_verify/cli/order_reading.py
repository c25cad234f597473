"""The flags that say what an order is. `orders` is imported only when one is read."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from typing import Any

import ukbws_verify as api

from ..exact.notation import quote
from ..provenance import Reading
from ..reading.amounts import exact_settings
from ..reading.remarks import Remarks
from .reading import add_file_flags, add_table_flags, by_field, told

OPTIONS = ("kerf", "trim", "max_waste", "max_pieces", "step")
# For the help alone. A test holds them to those of the reader.
PART_FIELDS = (
    *("name", "size", "demand", "material"),
    *("min_size", "max_size", "tolerance", "min_demand", "max_demand"),
)
STOCK_FIELDS = ("name", "length", "cost", "available", "material", "trim")


def add_order_flags(parser: ArgumentParser) -> None:
    about = (
        "a table of parts as CSV, TSV, xlsx, xls or ods, or an order's JSON; - is standard input"
    )
    parser.add_argument("file", metavar="PARTS", help=about)
    add_flags_of_orders_alone(parser)
    parser.add_argument("--step", metavar="S", help="every piece is a whole multiple of this")
    add_file_flags(parser, PART_FIELDS)


def add_flags_of_orders_alone(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("an order; a size may have a unit, as in '2.5 m'").add_argument
    about = "a table of stock, or a length such as 6m, '2 x 2350' or '6000 @ 31.5'; repeatable"
    add("--stock", action="append", help=about)
    add("--kerf", metavar="K", help="what the saw takes between neighbours")
    add("--trim", metavar="T", help="what is lost at each end of a bar, its own cut included")
    add("--max-waste", metavar="W", help="the most that may be left of one bar")
    add("--max-pieces", metavar="N", help="the most pieces on one bar")
    add = parser.add_argument_group("reading a table of stock").add_argument
    add_table_flags(add, "stock-", STOCK_FIELDS)


def order_from(options: Namespace, data: bytes | None = None) -> api.Order:
    """The order, after a word on standard error about how it was read.

    `data` is what its file holds, if that was read already.
    """
    return order_and_min_offcut(options, None, data)[0]


def order_and_min_offcut(
    options: Namespace, typed: str | None, data: bytes | None = None
) -> tuple[api.Order, Fraction | None]:
    """The order, and the `typed` length of the shortest offcut to keep, in the order's unit."""
    from ..orders.order import with_reading
    from ..orders.reading.files import read_order_file

    order, source = read_order_file(
        options.file,
        options.stock,
        {key: getattr(options, key) for key in OPTIONS},
        _table_options(options, ""),
        _table_options(options, "stock_"),
        options.decimal,
        options.encoding,
        data,
    )
    reading, remarks = order.reading or Reading(), Remarks()
    min_offcut = exact_settings({"min_offcut": typed}, source, remarks).get("min_offcut")
    if min_offcut is not None and min_offcut < 0:
        raise api.InvalidProblem(f"--min-offcut must be 0 or more, not {quote(typed)}")
    reading = replace(
        reading,
        notes=(*reading.notes, *remarks.notes),
        doubts=(*reading.doubts, *remarks.warnings),
    )
    return with_reading(order, told(reading, options)), min_offcut


def input_paths(options: Namespace) -> list[str]:
    """The files that no output may overwrite."""
    from ..orders.reading.stock import is_a_path

    return [options.file, *filter(is_a_path, options.stock or ())]


def _table_options(options: Namespace, prefix: str) -> dict[str, Any]:
    given = vars(options)
    return {
        "columns": by_field(given[f"{prefix}column"]),
        "ignore": given[f"{prefix}ignore"],
        "skip_rows": chain.from_iterable(given[f"{prefix}skip_row"] or ()),
        "sheet": given[f"{prefix}sheet"],
    }
