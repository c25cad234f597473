"""Orders settled by brute force, from the definitions. It shares no code with the package.

It reads an order's JSON. It lists every bar that can be cut, and finds the cheapest set of them by
recursion on what is still wanted. It merges no parts and does not split by material.
"""

import itertools
import json
import math
from fractions import Fraction
from functools import cache
from types import SimpleNamespace


def number(given):
    return None if given is None else Fraction(given)


def both_ends(given):
    if isinstance(given, dict):
        return Fraction(given.get("min", 0)), number(given.get("max"))
    return Fraction(given), Fraction(given)


def read(text):
    given = json.loads(text)
    return SimpleNamespace(
        kerf=Fraction(given.get("kerf", 0)),
        max_waste=number(given.get("max_waste")),
        max_pieces=given.get("max_pieces"),
        step=number(given.get("step")),
        parts=[
            SimpleNamespace(
                name=part["name"],
                size=both_ends(part["size"]),
                demand=both_ends(part.get("demand", 1)),
                material=part.get("material"),
            )
            for part in given["parts"]
        ],
        stock=[
            SimpleNamespace(
                name=bar["name"],
                usable=Fraction(bar["length"])
                - 2 * Fraction(bar.get("trim", given.get("trim", 0))),
                cost=Fraction(bar.get("cost", bar["length"])),
                available=bar.get("available"),
                material=bar.get("material"),
            )
            for bar in given["stock"]
        ],
    )


def can_be_cut(order, bar, counts):
    """Whether some sizes of these pieces leave a waste that is allowed."""
    used = [(part, count) for part, count in zip(order.parts, counts, strict=True) if count]
    pieces, materials = sum(counts), {part.material for part, _ in used}
    if len(materials) != 1 or bar.material not in (None, *materials):
        return False
    if order.max_pieces is not None and pieces > order.max_pieces:
        return False
    room = bar.usable - (pieces - 1) * order.kerf
    if order.step is None:  # the pieces can add up to anything between their two extremes
        least, most = (sum(count * part.size[end] for part, count in used) for end in (0, 1))
        totals = [min(most, room)] if least <= room else []
    else:
        least = sum(count * math.ceil(part.size[0] / order.step) for part, count in used)
        most = sum(count * math.floor(part.size[1] / order.step) for part, count in used)
        totals = [steps * order.step for steps in range(least, most + 1)]
    wastes = [room - total for total in totals if total <= room]
    return any(order.max_waste is None or waste <= order.max_waste for waste in wastes)


def all_counts(parts, room):
    """Counts whose pieces, at their shortest and with no kerf, are no longer than `room`."""
    if not parts:
        yield ()
        return
    (size, _), (_, top) = parts[0].size, parts[0].demand
    for count in itertools.count():
        if count * size > room or (top is not None and count > top):
            return
        yield from ((count, *rest) for rest in all_counts(parts[1:], room - count * size))


def least_cost(text):
    """The cost of the cheapest plan, or None if there is none."""
    order = read(text)
    bars = [
        (k, counts)
        for k, bar in enumerate(order.stock)
        for counts in all_counts(order.parts, bar.usable)
        if can_be_cut(order, bar, counts)
    ]
    lows = [int(part.demand[0]) for part in order.parts]
    tops = [None if part.demand[1] is None else int(part.demand[1]) for part in order.parts]

    @cache
    def rest(made, left):
        """Some bar must hold the first part that is still wanted."""
        wanted = next((i for i, low in enumerate(lows) if made[i] < low), None)
        if wanted is None:
            return 0
        costs = []
        for k, counts in bars:
            if not counts[wanted] or left[k] == 0:
                continue
            rows = list(zip(made, counts, lows, tops, strict=True))
            if all(top is None or a + b <= top for a, b, _, top in rows):
                now = tuple(min(a + b, low) if top is None else a + b for a, b, low, top in rows)
                fewer = left if left[k] is None else (*left[:k], left[k] - 1, *left[k + 1 :])
                if (cost := rest(now, fewer)) is not None:
                    costs.append(cost + order.stock[k].cost)
        return min(costs, default=None)

    return rest((0,) * len(lows), tuple(bar.available for bar in order.stock))


def cost_of_cutting(text, patterns):
    """What the patterns of a plan's JSON cost. It fails unless they meet every definition."""
    order = read(text)
    parts, stock = ({each.name: each for each in listed} for listed in (order.parts, order.stock))
    made, used = dict.fromkeys(parts, 0), dict.fromkeys(stock, 0)
    for pattern in patterns:
        bar, times = stock[pattern["stock"]], pattern["times"]
        pieces = [(parts[p["name"]], p["count"], Fraction(p["size"])) for p in pattern["pieces"]]
        assert times >= 1
        assert 1 <= sum(count for _, count, _ in pieces) <= (order.max_pieces or math.inf)
        assert {part.material for part, _, _ in pieces} == {pattern["material"]}
        assert bar.material in (None, pattern["material"])
        waste = bar.usable + order.kerf
        for part, count, size in pieces:
            assert count >= 1 and part.size[0] <= size <= part.size[1]
            assert order.step is None or size % order.step == 0
            made[part.name] += times * count
            waste -= count * (size + order.kerf)
        assert waste >= 0 and (order.max_waste is None or waste <= order.max_waste)
        assert Fraction(pattern["waste"]) == waste
        assert Fraction(pattern["offcut"]) == max(0, waste - order.kerf)
        used[bar.name] += times
    for name, part in parts.items():
        low, top = part.demand if order.max_waste is not None else [part.demand[0]] * 2
        assert made[name] >= low and (top is None or made[name] <= top)
    assert all(bar.available is None or used[name] <= bar.available for name, bar in stock.items())
    return sum(used[name] * bar.cost for name, bar in stock.items())
