"""Among plans of one cost: little surplus, then few patterns, then one long offcut.

A local search takes two bars, and shares out their pieces between them in every other way. It keeps
the change that helps most, made once or as often as both patterns allow. No bar is added and no
stock changes, so the cost cannot rise. Its effort is counted, so every run gives the same plan.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement, islice

from ...limits import Limits
from .incumbent import without_surplus
from .material import Column, Counts, Cutting, Material, added, as_counts, worth

_EFFORT, _EFFORT_FOR_A_PAIR = 6000, 400  # partial ways to share that are looked at


def polished(material: Material, cutting: Cutting, limits: Limits) -> Iterator[Cutting]:
    """Ever better plans of no more cost, so that a limit can end the work at any point."""
    yield (cutting := without_surplus(material, cutting))
    effort, tried = _EFFORT, set()
    while effort > 0:
        # The emptiest bars come first: they can most easily take, or give up, a piece.
        order = sorted(cutting, key=lambda column: (-_room(material, column), column))
        for pair in combinations_with_replacement(order, 2):
            state = (*pair, cutting[pair[0]], cutting[pair[1]])
            if state in tried or (pair[0] == pair[1] and cutting[pair[0]] < 2):
                continue
            tried.add(state)
            limits.tick()
            ways = list(islice(_ways_to_share(material, *pair), _EFFORT_FOR_A_PAIR))
            effort -= len(ways)
            if (better := _best_change(material, cutting, pair, ways)) is not None:
                yield (cutting := without_surplus(material, better))
                break
            if effort <= 0:
                return
        else:
            return


def _room(material: Material, column: Column) -> int:
    """What is left of a bar with its pieces at their shortest."""
    return material.windows[column.stock].top - worth(material.smallest, column.counts)


def _ways_to_share(
    material: Material, first: Column, second: Column
) -> Iterator[tuple[Column, Column] | None]:
    """Pairs of bars with the same pieces as these two. None stands for a step that found none."""
    sizes = material.smallest
    pieces = sorted(as_counts(first.counts + second.counts), key=lambda pair: -sizes[pair[0]])
    tops = material.windows[first.stock].top, material.windows[second.stock].top
    pending: list[tuple[Counts, Counts, int, int]] = [((), (), *tops)]
    while pending:
        one, other, room, other_room = pending.pop()
        if len(one) == len(pieces):
            pair = Column(first.stock, as_counts(one)), Column(second.stock, as_counts(other))
            yield pair if all(material.fits(each) or not each.counts for each in pair) else None
            continue
        i, count = pieces[len(one)]
        fewest, most = max(0, count - other_room // sizes[i]), min(count, room // sizes[i])
        for x in range(fewest, min(most, fewest + _EFFORT_FOR_A_PAIR) + 1):
            rooms = room - x * sizes[i], other_room - (count - x) * sizes[i]
            pending.append(((*one, (i, x)), (*other, (i, count - x)), *rooms))
        yield None


def _best_change(
    material: Material,
    cutting: Cutting,
    old: tuple[Column, ...],
    ways: list[tuple[Column, Column] | None],
) -> Cutting | None:
    """The plan after the best of these changes, if one helps."""
    first, second = old
    often = cutting[first] // 2 if first == second else min(cutting[first], cutting[second])
    longest_before = max(_room(material, each) for each in old)
    best_merit, best = (0, 0, 0), None
    for new in filter(None, ways):
        kept = [each for each in new if each.counts]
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
