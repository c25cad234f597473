"""The cheapest plan, by trying every plan. It is plain on purpose.

It lists every bar that can be cut. A plan grows one bar at a time, and the cheapest unfinished plan
grows next, so the first that meets the demand is optimal. Two plans that have cut the same pieces
from the same limited stock can go on in the same ways, so only the cheaper is kept.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count as count_up
from typing import NamedTuple

from ...certificate.status import Status
from ...errors import Stopped
from ...exact.ranges import ends
from ...limits import Limits
from ...solution import Answer
from ..order import Order, Part, Stock
from .answer import Bars, Pieces, answer_with

_BYTES_PER_ENTRY, _BYTES_PER_NUMBER = 400, 16  # of a bar that is listed, or a plan that waits


class _Bar(NamedTuple):
    stock: int
    cost: Fraction
    counts: tuple[int, ...]
    pieces: Pieces


class _Plan(NamedTuple):
    """The least of these is the cheapest, and of those the oldest."""

    cost: Fraction
    age: int
    made: tuple[int, ...]  # of each part
    taken: tuple[int, ...]  # of each stock that has a limit; 0 for the others
    last: "tuple[_Plan, _Bar] | None"  # the plan before, and the bar that was added to it


def enumerator_answer(order: Order, limits: Limits) -> Answer:
    try:
        best = _cheapest_plan(order, limits)
    except Stopped as stop:
        return Answer(Status.UNKNOWN, stopped=str(stop))
    if best is None:
        return Answer(Status.INFEASIBLE)
    plan: _Plan = best
    patterns: list[Bars] = []
    while plan.last is not None:
        plan, bar = plan.last
        patterns.append((bar.stock, 1, bar.pieces))
    return answer_with(order, best.cost, patterns)


def _cheapest_plan(order: Order, limits: Limits) -> _Plan | None:
    fewest = [int(ends(part.demand)[0]) for part in order.parts]
    # Only a limit on waste allows more than the least demand.
    most = fewest if order.max_waste is None else [ends(part.demand)[1] for part in order.parts]
    size = _BYTES_PER_ENTRY + _BYTES_PER_NUMBER * (len(order.parts) + len(order.stock))
    bars = []
    for bar in _every_bar(order, [math.inf if top is None else int(top) for top in most], limits):
        bars.append(bar)
        limits.memory += size

    ages, seen = count_up(1), set()
    waiting = [_Plan(Fraction(0), 0, (0,) * len(fewest), (0,) * len(order.stock), None)]
    while waiting:
        plan = heappop(waiting)
        if (plan.made, plan.taken) in seen:
            continue
        seen.add((plan.made, plan.taken))
        wanted = next((i for i, least in enumerate(fewest) if plan.made[i] < least), None)
        if wanted is None:
            return plan
        for bar in bars:
            limits.tick()
            available, taken = order.stock[bar.stock].available, list(plan.taken)
            # The bars of a plan can be cut in any order, so let the next hold a part that is
            # wanted.
            if not bar.counts[wanted] or taken[bar.stock] == available:
                continue
            taken[bar.stock] += available is not None
            made = [old + new for old, new in zip(plan.made, bar.counts, strict=True)]
            if all(top is None or x <= top for x, top in zip(made, most, strict=True)):
                # With no top, one surplus is as good as another.
                rows = zip(made, fewest, most, strict=True)
                kept = tuple(min(x, least) if top is None else x for x, least, top in rows)
                heappush(
                    waiting,
                    _Plan(plan.cost + bar.cost, next(ages), kept, tuple(taken), (plan, bar)),
                )
                limits.memory += size
    return None


def _every_bar(order: Order, most: list[float], limits: Limits) -> Iterator[_Bar]:
    for number, stock in enumerate(order.stock):
        usable = stock.length - 2 * (order.trim if stock.trim is None else stock.trim)
        cost = stock.length if stock.cost is None else stock.cost
        for counts in _counts_within(order.parts, most, usable, limits):
            if _may_share_a_bar(order, stock, counts) and (pieces := _sized(order, usable, counts)):
                yield _Bar(number, cost, counts, pieces)


def _counts_within(
    parts: tuple[Part, ...], most: list[float], usable: Fraction, limits: Limits
) -> Iterator[tuple[int, ...]]:
    """An odometer through all counts whose pieces, at their shortest, fit the bar."""
    counts, length = [0] * len(parts), Fraction(0)
    while True:
        limits.tick()
        for i, part in enumerate(parts):
            shortest = ends(part.size)[0]
            if counts[i] < most[i] and length + shortest <= usable:
                counts[i], length = counts[i] + 1, length + shortest
                break
            counts[i], length = 0, length - counts[i] * shortest
        else:
            return
        yield tuple(counts)


def _may_share_a_bar(order: Order, stock: Stock, counts: tuple[int, ...]) -> bool:
    materials = {part.material for part, count in zip(order.parts, counts, strict=True) if count}
    enough_knives = order.max_pieces is None or sum(counts) <= order.max_pieces
    return enough_knives and len(materials) == 1 and stock.material in (None, *materials)


def _sized(order: Order, usable: Fraction, counts: tuple[int, ...]) -> Pieces | None:
    """Sizes that leave the least waste, if that is 0 or more and within the limit."""
    step, pieces = order.step, []
    for i, (part, count) in enumerate(zip(order.parts, counts, strict=True)):
        low, high = ends(part.size)[0], ends(part.size)[1] or Fraction(0)
        pieces += [(i, low if step is None else math.ceil(low / step) * step, high)] * count
    waste = usable - (len(pieces) - 1) * order.kerf - sum(low for _, low, _ in pieces)
    if waste < 0:
        return None
    sized = []
    for i, low, high in pieces:  # each piece in turn grows as far as it can
        growth = min(waste, high - low)
        growth -= 0 if step is None else growth % step
        sized.append((i, 1, low + growth))
        waste -= growth
    return tuple(sized) if order.max_waste is None or waste <= order.max_waste else None
