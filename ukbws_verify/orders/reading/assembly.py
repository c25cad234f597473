"""The parts, the stock and the options together, in one unit of measure."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...reading.amounts import exact_settings
from ...reading.column_options import ColumnOptions, checked_column_options
from ...reading.fields import Fields
from ...reading.remarks import Remarks
from ...reading.source import Source
from ..order import Order, Part, Stock, with_reading
from .slips import about_bare_lengths


def table_options(given: Mapping[str, Any], decimal: object, fields: Fields) -> ColumnOptions:
    """`given` has `columns`, `ignore` and `skip_rows`, as the user gave them for one table."""
    return checked_column_options(
        given["columns"], given["ignore"], decimal, None, given["skip_rows"], fields
    )


def assembled(
    parts: Sequence[Part],
    stock: Sequence[Stock],
    given: Mapping[str, Any],
    source: Source,
    remarks: Remarks,
) -> Order:
    """The order with its reading. `given` has its options, perhaps as text with a unit."""
    options = exact_settings(given, source, remarks)
    order = Order(parts, stock, **options)
    remarks.warnings += about_bare_lengths(order, given, source)
    # In any language, a first or last row with only a label and a bar's length may be that bar.
    lengths = {each.length for each in stock}
    remarks.warnings += [
        why for size, why in (source.if_the_total or {}).items() if size in lengths
    ]
    reading = replace(source.reading, notes=tuple(remarks.notes), doubts=tuple(remarks.warnings))
    return with_reading(order, reading)
