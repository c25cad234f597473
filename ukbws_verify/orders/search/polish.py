"""Among plans of one cost: little surplus, then few patterns, then one long offcut.

A local search takes two bars, and shares out their pieces between them in the few ways that can
help: in equal halves, so that one is cut like some other bar of the plan, or so that one is as full
as can be. It keeps the change that helps most, made once or as often as both patterns allow. No bar
is added and no stock changes, so the cost cannot rise. Its effort is counted, so every run gives
the same plan.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

from ...limits import Limits
from .greedy import fullest
from .incumbent import without_surplus
from .material import Column, Counts, Cutting, Material, added, as_counts, worth

_EFFORT = 900  # in all; a pair of patterns counts 1, and more as below
_EMPTIEST = 2  # patterns, in which waste is gathered
_PATTERNS_FOR_AN_EFFORT, _EFFORT_FOR_A_WAY = 20, 12


class _Shape(NamedTuple):
    room: int  # what is left of the bar with its pieces at their shortest
    parts: int  # a bit for each part on it
    odd: int  # and for each of which it has an odd number


def polished(material: Material, cutting: Cutting, limits: Limits) -> Iterator[Cutting]:
    """Ever better plans of no more cost, so that a limit can end the work at any point."""
    yield (cutting := without_surplus(material, cutting))
    effort, tried, shapes = _EFFORT, set(), dict[Column, _Shape]()
    while effort > 0:
        limits.tick()
        shapes = {each: shapes.get(each) or _shape(material, each) for each in cutting}
        # The emptiest bars come first: they can most easily take, or give up, a piece.
        order = sorted(cutting.items(), key=lambda bars: (-shapes[bars[0]].room, bars))
        effort, emptiest = effort - len(order), dict(order[:_EMPTIEST])
        for pair in combinations_with_replacement(order, 2):
            (first, times), (second, _) = pair
            if pair in tried or (first is second and times < 2):
                continue
            tried.add(pair)
            ways = list(_ways_to_share(material, shapes, first, second, first in emptiest))
            effort -= 1 + len(order) // _PATTERNS_FOR_AN_EFFORT + _EFFORT_FOR_A_WAY * len(ways)
            if ways and (better := _best_change(material, cutting, (first, second), ways)):
                cutting = without_surplus(material, better) if material.limits_waste else better
                yield cutting
                break
            if effort <= 0:
                return
        else:
            return


def _shape(material: Material, column: Column) -> _Shape:
    parts = odd = 0
    for i, count in column.counts:
        parts, odd = parts | 1 << i, odd | count % 2 << i
    return _Shape(_room(material, column), parts, odd)


def _room(material: Material, column: Column) -> int:
    return material.windows[column.stock].top - worth(material.smallest, column.counts)


def _ways_to_share(
    material: Material, shapes: dict[Column, _Shape], first: Column, second: Column, gathers: bool
) -> Iterator[tuple[Column, Column]]:
    """Pairs of bars with the same pieces as these two. They may not fit."""
    (room, parts, odd), (other_room, other_parts, other_odd) = shapes[first], shapes[second]
    absent = ~(parts | other_parts)
    takers = [c for c, shape in shapes.items() if not shape.parts & absent]
    takers = [c for c in takers if c is not first and c is not second]
    may_halve = first.stock == second.stock and first is not second
    gathers = gathers and bool(room and (other_room or first.stock != second.stock))
    if not takers and not gathers and (not may_halve or odd != other_odd):
        return
    pieces = dict(first.counts)
    for i, count in second.counts:
        pieces[i] = pieces.get(i, 0) + count
    if may_halve and odd == other_odd:
        takers.append(Column(first.stock, as_counts((i, n // 2) for i, n in pieces.items())))
    if gathers:
        longest_first = sorted(pieces.items(), key=lambda pair: -material.smallest[pair[0]])
        for k in dict.fromkeys((first.stock, second.stock)):
            takers.append(Column(k, fullest(material, material.windows[k].top, longest_first)))
    for taker in takers:
        is_new = taker.stock in (first.stock, second.stock) and taker != first and taker != second
        if is_new and all(count <= pieces[i] for i, count in taker.counts):
            stock = first.stock + second.stock - taker.stock
            yield taker, Column(stock, _without(pieces, taker.counts))


def _without(pieces: dict[int, int], taken: Counts) -> Counts:
    left = pieces | {i: pieces[i] - count for i, count in taken}
    return tuple(sorted(pair for pair in left.items() if pair[1]))


def _best_change(
    material: Material,
    cutting: Cutting,
    old: tuple[Column, Column],
    ways: list[tuple[Column, Column]],
) -> Cutting | None:
    """The plan after the best of these changes, if one helps."""
    first, second = old
    often = cutting[first] // 2 if first == second else min(cutting[first], cutting[second])
    longest_before = max(_room(material, first), _room(material, second))
    best_merit, best = (0, 0, 0), None
    for new in ways:
        kept = [each for each in new if each.counts]
        if not all(map(material.fits, kept)):
            continue
        longer = max(_room(material, each) for each in kept) - longest_before
        for times in dict.fromkeys((1, often)):
            change: Cutting = {}
            for column, sign in [(first, -1), (second, -1), *((each, 1) for each in kept)]:
                change[column] = change.get(column, 0) + sign * times
            more_patterns = sum(
                (cutting.get(column, 0) + more > 0) - (column in cutting)
                for column, more in change.items()
            )
            # A bar can only be emptied if it is free, or if the search was stopped.
            merit = (2 - len(kept), -more_patterns, longer)
            if merit > best_merit:
                best_merit, best = merit, change
    return None if best is None else added(cutting, best)
