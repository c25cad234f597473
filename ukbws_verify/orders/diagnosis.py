"""Finding out why an order cannot be cut.

The certificate is the proof, and this only explains it. Parts that fit no stock and stock that is
too short are plain arithmetic. Otherwise each limit is lifted in turn. If a short search then finds
a plan, bisection looks for the least change that is enough. So "would be enough" is always backed
by a plan, though a smaller change may do too.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from ..errors import Stopped
from ..exact.ranges import round_up
from ..limits import Limits
from .causes import Cause
from .order import Order, demand_ends, materials, serves, size_ends, usable_length
from .search.engine import Search
from .search.material import Cutting, Material, reduced, worth

_BISECTIONS = 8
_STOCKS_TRIED = 4  # the longest of those that are limited


def plain_causes(order: Order) -> list[Cause]:
    """Every part that fits no stock, and every material whose stock is too short in all."""
    return [cause for name in materials(order) for cause in _plain_causes(order, name)]


def binding_limit(order: Order, name: str | None, limits: Limits) -> Cause:
    """For a material that cannot be cut, one limit that would have to give."""
    with suppress(Stopped):
        for attempt in _more_waste, _more_pieces, _more_bars:
            if (cause := attempt(order, name, limits)) is not None:
                return cause
    limited = any(each.available is not None for each in order.stock if serves(each, name))
    fields = {
        "max_waste": order.max_waste is not None,
        "max_pieces": order.max_pieces is not None,
        "the bars that are available": limited,
    }
    return Cause("limits", name, tuple(field for field, is_set in fields.items() if is_set))


def _plain_causes(order: Order, name: str | None) -> list[Cause]:
    parts = [p for p in order.parts if p.material == name and demand_ends(order, p)[0]]
    stocks = [each for each in order.stock if serves(each, name) and each.available != 0]
    if not parts or not stocks:
        return [Cause("no stock", name, tuple(part.name for part in parts))] if parts else []
    sizes = {part.name: round_up(size_ends(part)[0], order.step) for part in parts}
    longest = max(Fraction(0), *(usable_length(order, each) for each in stocks))
    too_long = tuple(part for part, size in sizes.items() if size > longest)
    causes = [Cause("too long", name, too_long, given=longest)] if too_long else []

    rest = [part for part in parts if sizes[part.name] <= longest]
    shortest = min(sizes.values())
    useful = [each for each in stocks if usable_length(order, each) >= shortest]
    if rest and all(each.available is not None for each in useful):
        # Each piece is counted with a kerf, and each bar with the one that its last piece spares.
        kerf, nothing = order.kerf, Fraction(0)
        needed = sum((demand_ends(order, p)[0] * (sizes[p.name] + kerf) for p in rest), nothing)
        given = sum(
            ((s.available or 0) * (usable_length(order, s) + kerf) for s in useful), nothing
        )
        if needed > given:
            causes.append(Cause("short", name, (), needed, given))
    return causes


def _more_waste(order: Order, name: str | None, limits: Limits) -> Cause | None:
    if order.max_waste is None:
        return None
    longest = max(stock.length for stock in order.stock)
    # On this grain every waste is whole, and a kerf off the step is never refused.
    step = order.step or Fraction(0)
    grain = reduced(_changed(order, max_waste=longest, step=None), name).length_unit
    least = step if step and order.kerf % step else Fraction(0)

    def needs(waste: int) -> int | None:
        limit = max(least, waste * grain)
        material = reduced(_changed(order, max_waste=limit), name)
        if (cutting := _any_plan(material, limits)) is None:
            return None
        rooms = (
            usable_length(order, order.stock[material.stocks[k]])
            + order.kerf
            - worth(material.largest, counts) * material.length_unit
            for k, counts in cutting
        )
        # On a step, a bar that could be full may still have to leave up to a step.
        return min(waste, math.ceil(max(step, *rooms) / grain))

    enough = _least(needs, order.max_waste // grain, math.ceil(longest / grain))
    if enough is None:
        return None
    return Cause("max_waste", name, (), max(least, enough * grain), order.max_waste)


def _more_pieces(order: Order, name: str | None, limits: Limits) -> Cause | None:
    if order.max_pieces is None:
        return None
    material = reduced(order, name)

    def needs(pieces: int) -> int | None:
        cutting = _any_plan(replace(material, max_pieces=pieces), limits)
        return max((sum(n for _, n in counts) for _, counts in cutting or ()), default=None)

    most = max(top for _, top in material.windows) // min(material.smallest)
    enough = _least(needs, order.max_pieces, most)
    if enough is None:
        return None
    return Cause("max_pieces", name, (), Fraction(enough), Fraction(order.max_pieces))


def _more_bars(order: Order, name: str | None, limits: Limits) -> Cause | None:
    material = reduced(order, name)
    plenty = sum(material.fewest)
    limited = [k for k, most in enumerate(material.available) if most < plenty]
    for k in sorted(limited, key=lambda k: -material.windows[k].top)[:_STOCKS_TRIED]:

        def needs(bars: int, k: int = k) -> int | None:
            # Only these bars cost anything, so that the plan uses few of them.
            costs = [int(each == k) for each in range(len(material.costs))]
            available = [*material.available[:k], bars, *material.available[k + 1 :]]
            cutting = _any_plan(replace(material, costs=costs, available=available), limits)
            return None if cutting is None else material.bars(cutting)[k]

        if (enough := _least(needs, material.available[k], plenty)) is not None:
            stock = (order.stock[material.stocks[k]].name,)
            return Cause(
                "available", name, stock, Fraction(enough), Fraction(material.available[k])
            )
    return None


def _least(needs: Callable[[int], int | None], too_low: int, high: int) -> int | None:
    """A low limit that is enough. `needs` gives what a plan within a limit takes, or None."""
    enough = needs(high) if high > too_low else None
    for _ in range(_BISECTIONS):
        if enough is None or enough - too_low <= 1:
            break
        middle = (too_low + enough) // 2
        if (found := needs(middle)) is None:
            too_low = middle
        else:
            enough = found
    return enough


def _any_plan(material: Material, limits: Limits) -> Cutting | None:
    limits.memory = 0  # the last search has let go of its own
    return Search(material, limits).any_plan()


def _changed(order: Order, **changes: Fraction | None) -> Order:
    options = {"max_waste": order.max_waste, "step": order.step} | changes
    return Order(
        order.parts,
        order.stock,
        kerf=order.kerf,
        trim=order.trim,
        max_pieces=order.max_pieces,
        **options,
    )
