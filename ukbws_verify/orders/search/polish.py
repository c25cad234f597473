"""Among plans of one cost: little surplus, then few patterns, then one long offcut.

A local search takes two bars, and shares out their pieces between them in the few ways that can
help: in equal halves, so that one is cut like some other bar of the plan, or so that one is as full
as can be. It keeps the change that helps most, made once or as often as both patterns allow. No bar
is added and no stock changes, so the cost cannot rise. Its effort is counted, so every run gives
the same plan.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...limits import Limits
from .greedy import fullest, subset_sums
from .incumbent import without_surplus
from .material import Column, Counts, Cutting, Material, added, as_counts, worth

# A pair of patterns counts 1, and each pattern that is tried on it more. A preference should not
# take longer than the proof, so the effort grows with the work that the search has done.
_LEAST_EFFORT, _MOST_EFFORT, _EFFORT_FOR_WORK = 400, 5000, 15
_EFFORT_FOR_A_TRY = 10
_EMPTIEST = 2  # patterns, in which waste is gathered


class _Shape(NamedTuple):
    room: int  # what is left of the bar with its pieces at their shortest
    column: Column
    parts: int  # a bit for each part on it
    odd: int  # and for each of which it has an odd number


def polished(material: Material, cutting: Cutting, work: int, limits: Limits) -> Iterator[Cutting]:
    """Ever better plans of no more cost, so that a limit can end the work at any point."""
    yield (cutting := without_surplus(material, cutting))
    shapes = sorted((_shape(material, column) for column in cutting), reverse=True)
    # The emptiest bars come first: they can most easily take, or give up, a piece.
    waiting, effort = shapes[::-1], min(_MOST_EFFORT, _LEAST_EFFORT + _EFFORT_FOR_WORK * work)
    while waiting and effort > 0:
        limits.tick()
        if (first := waiting.pop()).column not in cutting:
            continue
        effort -= len(shapes)
        for second, takers in _partners(material, shapes, first):
            effort -= _EFFORT_FOR_A_TRY * len(takers)
            if better := _best_change(material, cutting, (first.column, second), takers):
                better = without_surplus(material, better) if material.limits_waste else better
                new = [_shape(material, column) for column in better.keys() - cutting.keys()]
                shapes = sorted([*new, *(s for s in shapes if s.column in better)], reverse=True)
                waiting += sorted([first, *new])
                yield (cutting := better)
                break
            if effort <= 0:
                break


def _shape(material: Material, column: Column) -> _Shape:
    parts = odd = 0
    for i, count in column.counts:
        parts, odd = parts | 1 << i, odd | count % 2 << i
    return _Shape(_room(material, column), column, parts, odd)


def _room(material: Material, column: Column) -> int:
    return material.windows[column.stock].top - worth(material.smallest, column.counts)


def _partners(
    material: Material, shapes: list[_Shape], first: _Shape
) -> Iterator[tuple[Column, list[Column]]]:
    """Each pattern to share pieces with, and what one of the two bars might then be cut to."""
    room, own, parts, odd = first
    near = [(s.parts & ~parts, s.column) for s in shapes if s.parts & parts and s is not first]
    gathers = room > 0 and any(first is each for each in shapes[:_EMPTIEST])
    sums = subset_sums(material, own.counts) if gathers else 0
    for other_room, other, other_parts, other_odd in shapes:
        absent, is_same_stock = ~other_parts, own.stock == other.stock
        takers = [
            column for lacking, column in near if not lacking & absent and column is not other
        ]
        if odd == other_odd and is_same_stock and other is not own:
            halves = tuple((i, n // 2) for i, n in as_counts(own.counts + other.counts))
            takers.append(Column(own.stock, halves))
        if gathers and (
            not is_same_stock or _fills_better(material, sums, other, min(room, other_room))
        ):
            pieces = as_counts(own.counts + other.counts)
            longest_first = sorted(pieces, key=lambda pair: -material.smallest[pair[0]])
            for k in dict.fromkeys((own.stock, other.stock)):
                takers.append(Column(k, fullest(material, material.windows[k].top, longest_first)))
        if takers:
            yield other, takers


def _fills_better(material: Material, sums: int, other: Column, room: int) -> bool:
    """Whether one of `sums` and some of this bar's pieces fit it, and leave less than `room`."""
    top, grain = material.windows[other.stock].top, material.grain
    least = (top - room) // grain + 1
    longer = room and subset_sums(material, other.counts, sums) >> least
    return 0 < (longer & -longer).bit_length() <= top // grain + 1 - least


def _ways_to_share(
    first: Column, second: Column, takers: list[Column]
) -> Iterator[tuple[Column, Column]]:
    """Each taker that the pieces of these two bars can make, with the bar of the rest."""
    pieces = dict(first.counts)
    for i, count in second.counts:
        pieces[i] = pieces.get(i, 0) + count
    for taker in takers:
        is_new = taker.stock in (first.stock, second.stock) and taker != first and taker != second
        if is_new and all(count <= pieces[i] for i, count in taker.counts):
            stock = first.stock + second.stock - taker.stock
            yield taker, Column(stock, _without(pieces, taker.counts))


def _without(pieces: dict[int, int], taken: Counts) -> Counts:
    left = pieces | {i: pieces[i] - count for i, count in taken}
    return tuple(sorted([pair for pair in left.items() if pair[1]]))


def _best_change(
    material: Material,
    cutting: Cutting,
    old: tuple[Column, Column],
    takers: list[Column],
) -> Cutting | None:
    """The plan after the best of these changes, if one helps."""
    first, second = old
    often = cutting[first] // 2 if first == second else min(cutting[first], cutting[second])
    longest_before = max(_room(material, first), _room(material, second))
    best_merit, best = (0, 0, 0), None
    for taker, rest in _ways_to_share(first, second, takers) if often else ():
        kept = [each for each in (rest, taker) if each.counts]
        if not all(map(material.fits, kept)):
            continue
        longer = max([_room(material, each) for each in kept]) - longest_before
        for times in (1, often) if often > 1 else (1,):
            change = {first: -times}
            for column, more in [(second, -times), *[(each, times) for each in kept]]:
                change[column] = change.get(column, 0) + more
            more_patterns = 0
            for column, more in change.items():
                before = cutting.get(column, 0)
                more_patterns += (before + more > 0) - (before > 0)
            # A bar can only be emptied if it is free, or if the search was stopped.
            merit = (2 - len(kept), -more_patterns, longer)
            if merit > best_merit:
                best_merit, best = merit, change
    return None if best is None else added(cutting, best)
