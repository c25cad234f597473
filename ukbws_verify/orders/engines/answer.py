"""What an engine says of an order."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from ...certificate.status import Status
from ...solution import Answer
from ..order import Order

Pieces: TypeAlias = tuple[tuple[int, int, Fraction], ...]  # (part, count, size), by number
Bars: TypeAlias = tuple[int, int, Pieces]  # (stock, times, pieces)


@dataclass(frozen=True, slots=True)
class OrderAnswer(Answer):
    """`value` is the cost, `counts` are the bars of each stock, and `patterns` are the plan."""

    patterns: tuple[Bars, ...] = field(default=(), repr=False)


def answer_with(order: Order, cost: Fraction, patterns: Iterable[Bars]) -> OrderAnswer:
    plan, bars = tuple(patterns), [0] * len(order.stock)
    for stock, times, _ in plan:
        bars[stock] += times
    return OrderAnswer(Status.OPTIMAL, cost, tuple(bars), patterns=plan)
