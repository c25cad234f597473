"""Orders from files as people save them."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

from ...errors import InvalidProblem
from ...exact.notation import quote
from ...exact.rationals import Number, rational
from ...provenance import Reading
from ...reading.fields import Flags
from ...reading.formats.json_file import holds_an_order
from ...reading.opening import (
    MAX_FILE_BYTES,
    Document,
    Found,
    Request,
    file_name,
    has_no_effect,
    may_need_an_encoding,
    naming,
    read_bytes,
)
from ...reading.remarks import Remarks, issue_warnings
from ...reading.source import Source
from ..order import Order, Stock
from ..order_json import order_fields
from .assembly import assembled, table_options
from .parts import read_parts
from .stock import File, sources_of, stock_from
from .vocabulary import PARTS, STOCK

OneStock: TypeAlias = str | os.PathLike[str] | Stock | Number


def read_order(
    path: str | os.PathLike[str],
    *,
    stock: OneStock | Iterable[OneStock] | None = None,
    kerf: Number | None = None,
    trim: Number | None = None,
    max_waste: Number | None = None,
    max_pieces: Number | None = None,
    step: Number | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    ignore: Iterable[str] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip_rows: Iterable[int] | None = None,
    stock_columns: Mapping[str, str | Sequence[str]] | None = None,
    stock_ignore: Iterable[str] | None = None,
    stock_sheet: str | None = None,
    stock_skip_rows: Iterable[int] | None = None,
) -> Order:
    """An order from its JSON, or from a table of parts in a CSV, TSV, .xlsx, .xls or .ods file.

    The arguments from `stock` to `step` override those in a JSON file. A size is in the parts' unit
    of measure, or is text with a unit of its own, such as "3 mm" or '1/8"'.

    Args:
        path: The file, or "-" for standard input.
        stock: A table's file, a `Stock`, a length such as "6m", "2 x 2350" or "6000 @ 31.5", or a
            list of these. A table of parts needs it.
        kerf: What the saw takes between neighbours.
        trim: What is lost at each end of a bar.
        max_waste: The most that may be left of one bar.
        max_pieces: The most pieces on one bar.
        step: Every piece is a whole multiple of this.
        columns: The header of any field of the parts, such as {"size": "Länge"}. "material" may
            have a list of headers.
        ignore: Headers of the parts' columns to leave out.
        decimal: "point" or "comma", for numbers such as 1,250, in all tables and text.
        encoding: The text files' encoding, if it is not detected.
        sheet: The name of the parts' sheet in a workbook.
        skip_rows: Rows of the parts to leave out, by the numbers that a spreadsheet shows.
        stock_columns: As `columns`, for a table of stock.
        stock_ignore: As `ignore`, for a table of stock.
        stock_sheet: As `sheet`, for a table of stock.
        stock_skip_rows: As `skip_rows`, for a table of stock.

    Returns:
        The order, whose `reading` tells how the files were read.

    Raises:
        InvalidProblem: With the file, the cell or field and the way out; also if it cannot be
            opened.
        MissingExtra: For a workbook, without the extra `xlsx`.

    Warns:
        ReadingWarning: For each possible misreading, and for an argument with no effect.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "parts.csv")
    ...     _ = path.write_text("Part,Length (mm),Qty\\nleg,720,4")
    ...     order = read_order(path, stock="2.4m @ 9", kerf=3)
    >>> order.parts, order.stock
    ((Part(name='leg', size=720, demand=4),), (Stock(name='2.4m', length=2400, cost=9),))
    """
    given = {"kerf": kerf, "trim": trim, "max_waste": max_waste}
    given |= {"max_pieces": max_pieces, "step": step}
    keys = "columns", "ignore", "sheet", "skip_rows"
    of_parts = dict(zip(keys, (columns, ignore, sheet, skip_rows), strict=True))
    of_stock = dict(
        zip(keys, (stock_columns, stock_ignore, stock_sheet, stock_skip_rows), strict=True)
    )
    order, _ = read_order_file(path, stock, given, of_parts, of_stock, decimal, encoding)
    issue_warnings(order.reading or Reading())
    return order


def read_order_file(
    path: str | os.PathLike[str],
    stock: object,
    given: Mapping[str, Any],
    of_parts: Mapping[str, Any],
    of_stock: Mapping[str, Any],
    decimal: object,
    encoding: str | None,
    data: bytes | None = None,
) -> tuple[Order, Source]:
    """`read_order`, whose warnings are only recorded, and what a further length is read by.

    `data` is the file, if read already.
    """
    if not isinstance(path, str | os.PathLike):
        raise InvalidProblem(f"read_order needs a path, not {quote(path)}")
    remarks = Remarks()
    request, stock_request = (
        Request(table_options(options, decimal, fields), encoding, options["sheet"], remarks)
        for options, fields in ((of_parts, PARTS), (of_stock, STOCK))
    )
    data = read_bytes(path, MAX_FILE_BYTES) if data is None else data
    sources = [] if stock is None else sources_of(stock)
    files = [each.data for each in sources if isinstance(each, File)]
    if not any(map(may_need_an_encoding, [data, *files])):
        has_no_effect("a file that states its own", Flags(), remarks, encoding=encoding)
    with naming(file_name(path)):
        found = request.for_one_of_several(data).open(path, data)
        if isinstance(found, Found):
            with found.naming():
                parts, source = read_parts(found.sheet, request.column_options, remarks)
            if stock is None:
                raise InvalidProblem(
                    "a table of parts needs its stock; give a length such as --stock 6m, or a "
                    "table (stock= in Python)"
                )
            in_file: Sequence[Stock] = ()
        else:
            _require_an_order(found)
            parts, in_file, saved = order_fields(found.text, needs_stock=stock is None)
            source = request.source_with_no_table()
            if not files:
                request.decimal_has_no_effect(found)
            # The file's options are JSON's numbers, so no guess at a decimal mark may touch them.
            exact = {key: rational(each, key) for key, each in saved.items()}
            given = {key: exact.get(key) if each is None else each for key, each in given.items()}
    # A JSON file's own stock stays as it is spelt, since the checker reads it so.
    stocks = [
        *stock_from(sources, stock_request, parts, source),
        *(in_file if stock is None else ()),
    ]
    return assembled(parts, stocks, given, source, remarks), source


def _require_an_order(document: Document) -> None:
    if document.is_ukp or holds_an_order(document.text) is False:
        raise InvalidProblem(
            "this is a problem of one total, not an order; use `ukbws solve` (read_problem in "
            "Python)"
        )
