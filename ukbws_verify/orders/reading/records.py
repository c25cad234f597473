"""An order from dictionaries and DataFrames."""

from collections.abc import Mapping
from typing import Any

from ...provenance import Reading
from ...reading.opening import Request, naming
from ...reading.records import sheet_of
from ...reading.remarks import Remarks, issue_warnings
from ..order import Order
from .assembly import assembled, table_options
from .parts import read_parts
from .stock import sources_of, stock_from
from .vocabulary import PARTS, STOCK


def read_records(
    records: Any,
    stock: Any,
    given: Mapping[str, Any],
    of_parts: Mapping[str, Any],
    of_stock: Mapping[str, Any],
    decimal: object,
) -> Order:
    """`Order.from_records`."""
    options, remarks = table_options(of_parts, decimal, PARTS), Remarks()
    request = Request(table_options(of_stock, decimal, STOCK), None, None, remarks)
    with naming("parts"):
        parts, source = read_parts(sheet_of(records, options, remarks), options, remarks)
    stocks = stock_from(sources_of(stock), request, parts, source)
    order = assembled(parts, stocks, given, source, remarks)
    issue_warnings(order.reading or Reading(), calls_below_the_user=2)
    return order
