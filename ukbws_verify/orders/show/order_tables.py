"""An order as two tables: its parts, and its stock."""

from dataclasses import replace

from ...exact.notation import readable
from ...exact.ranges import described
from ...show.tables import Table
from ..order import Order, size_ends
from .grids import grid
from .lengths import lengths_of
from .sentences import counted, settings


def order_text(order: Order) -> str:
    return "\n\n".join(table.text() for table in _tables(order))


def order_html(order: Order) -> str:
    return "".join(table.html() for table in _tables(order))


def _tables(order: Order) -> tuple[Table, Table]:
    lengths = lengths_of(order)
    part_rows = [
        [part.name, part.material or "", lengths.between(*size_ends(part)), described(part.demand)]
        for part in order.parts
    ]
    stock_rows = [
        [
            stock.name,
            stock.material or "",
            lengths.full(stock.length),
            "" if stock.cost is None else readable(stock.cost),
            "" if stock.available is None else str(stock.available),
            "" if stock.trim is None else lengths.full(stock.trim),
        ]
        for stock in order.stock
    ]
    words = {"part", "stock", "material"}
    parts = grid(["part", "material", "size", "demand"], part_rows, words)
    stock = grid(["stock", "material", "length", "cost", "available", "trim"], stock_rows, words)
    return (
        replace(parts, title=f"Cut {counted(len(order.parts), 'part')}, for the least cost"),
        replace(stock, title="From this stock", notes=[settings(order, lengths)]),
    )
