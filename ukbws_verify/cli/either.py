"""For the commands that take a problem or an order: which it is, and no flag of the other."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable

import ukbws_verify as api

from ..reading.formats.json_file import holds_an_order
from ..reading.opening import MAX_FILE_BYTES, document_in, read_bytes
from .order_reading import add_flags_of_orders_alone, order_from
from .reading import add_problem_flags, problem_from

_OF_A_PROBLEM = ("total", "minimize", "units", "spacing", "end_spacing", "once", "nearest")
_OF_AN_ORDER = (
    *("stock", "kerf", "trim", "max_waste", "max_pieces"),
    *("stock_column", "stock_ignore", "stock_skip_row", "stock_sheet"),
)
ORDER_FORMAT = b'"ukbws-order-certificate"'


def add_flags_of_either(parser: ArgumentParser) -> None:
    add_problem_flags(parser)
    add_flags_of_orders_alone(parser)


def problem_or_order_from(
    options: Namespace, certificate: Callable[[], bytes] = bytes
) -> api.Problem | api.Order:
    """`certificate` gives its text, and is called only if nothing else tells which is meant."""
    data = read_bytes(options.file, MAX_FILE_BYTES)  # once, since it may be a pipe
    if _is_an_order(options, data, certificate):
        _refuse(options, _OF_A_PROBLEM, "one total, but this is an order")
        return order_from(options, data)
    _refuse(options, _OF_AN_ORDER, "an order (its JSON, or a table with --stock), not one total")
    return problem_from(options, data)


def _is_an_order(options: Namespace, data: bytes, certificate: Callable[[], bytes]) -> bool:
    if document := document_in(options.file, data, options.encoding):
        holds = False if document.is_ukp else holds_an_order(document.text)
        if holds is not None:
            return holds
    if options.stock or options.total is not None:
        return bool(options.stock)
    return ORDER_FORMAT in certificate()


def _refuse(options: Namespace, keys: Iterable[str], is_for: str) -> None:
    given = [key for key in keys if getattr(options, key, None) not in (None, False)]
    if flags := [f"--{key.replace('_', '-')}" for key in given]:
        raise api.InvalidProblem(f"{', '.join(flags)} {'are' if flags[1:] else 'is'} for {is_for}")
