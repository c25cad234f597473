"""A first plan, with no master: fill one bar as well as can be, repeat it, and go on.

Each bar takes the longest part that is left, and a subset sum on a big integer fills the rest.
Such a plan often meets the bound by length, which settles the order. If not, its patterns are good
columns for the master to start from. A pattern is repeated as often as the demand allows, so the
work does not grow with the demand.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from typing import TypeAlias

from .material import Column, Counts, Cutting, Material, as_counts, bundles, worth

_MAX_BITS = 2_000_000  # a longer bar is filled with the longest pieces first
_MAX_WORK = 400_000_000  # bits that one subset sum may keep
# All subset sums together take about parts * parts * stocks steps, on a bar's bits and this many.
_BITS_FOR_A_STEP, _MAX_WORK_IN_ALL = 5000, 2 * 10**10
_RATE_BITS = 128
_SHORT = 4  # a part is short if a bar holds so many

# What one bar gets: from its room, the parts that are still wanted, and how many of each.
Fill: TypeAlias = Callable[[Material, int, list[int], list[int]], Counts]


def greedy(material: Material, tick: Callable[[], None], fill: Fill | None = None) -> Cutting:
    """Bars for as much of the demand as it can place. They may fall short of a plan."""
    left, bars = material.fewest[:], material.available[:]
    shortness = material.shortness.__getitem__
    parts = [i for i in material.longest_first if left[i]]
    fill = fill or (_led_by_the_longest if _affords_subset_sums(material) else _first_fit)
    tops = {k: top for k, (_, top) in enumerate(material.windows) if top and bars[k]}
    rates = {k: _rate(material.costs[k], top) for k, top in tops.items()}
    stocks = sorted(tops, key=lambda k: (rates[k], -tops[k]))
    cutting: Cutting = {}
    while parts:
        best, least = None, (0, 0)
        for k in stocks:
            if best is not None and (rates[k], 0) >= least:
                break  # not even a full bar of the other stocks would be better
            tick()
            if bars[k] and material.fits(column := Column(k, fill(material, tops[k], parts, left))):
                merit = _merit(material, column) if len(stocks) > 1 else least
                if best is None or merit < least:
                    best, least = column, merit
        if best is None:
            break
        times = min(bars[best.stock], *[left[i] // count for i, count in best.counts])
        cutting[best] = cutting.get(best, 0) + times
        bars[best.stock] -= times
        for i, count in best.counts:
            left[i] -= times * count
            if not left[i]:
                del parts[parts.index(i, bisect_left(parts, shortness(i), key=shortness))]
    return cutting


def other_fills(material: Material) -> list[Fill]:
    """What to try for one stock where the usual fill has missed the bound.

    Full bars use the short pieces up, which first fit keeps for the end. And where all parts are
    short, the longest need not lead.
    """
    if not _affords_subset_sums(material):
        return []
    are_short = _SHORT * max(material.smallest) <= material.windows[0].top
    return [_unled, _first_fit] if are_short else [_first_fit]


def _affords_subset_sums(material: Material) -> bool:
    parts = len(material.fewest) - material.fewest.count(0)
    longest = max((top for _, top in material.windows), default=0) // material.grain
    return parts**2 * len(material.windows) * (longest + _BITS_FOR_A_STEP) <= _MAX_WORK_IN_ALL


def fullest(material: Material, room: int, pieces: Iterable[tuple[int, int]]) -> Counts:
    """Of these (part, most), the counts that come nearest to `room`. Early parts win a tie.

    There are none if the room is too long for a subset sum.
    """
    sizes, grain = material.smallest, material.grain
    if (room := room // grain) > _MAX_BITS:
        return ()
    sums, full, mask, history = 1, 1 << room, (2 << room) - 1, []
    longest_history = _MAX_WORK // (room + 1)
    for i, most in pieces:
        size = sizes[i] // grain
        for count in bundles(most if most * size <= room else room // size):
            history.append((i, count, length := count * size, sums))
            sums |= sums << length & mask
        if sums >= full or len(history) > longest_history:
            break
    total, taken = sums.bit_length() - 1, []
    for i, count, length, before in reversed(history):
        if not before >> total & 1:
            taken.append((i, count))
            if not (total := total - length):
                break
    return as_counts(taken)


def subset_sums(material: Material, counts: Counts, sums: int = 1) -> int:
    """A bit for each length, in grains, that some of a bar's pieces add to one of `sums`.

    There are none if the pieces are too long for that.
    """
    sizes, grain = material.smallest, material.grain
    if worth(sizes, counts) // grain > _MAX_BITS:
        return 0
    for i, most in counts:
        for count in bundles(most):
            sums |= sums << count * sizes[i] // grain
    return sums


def _merit(material: Material, column: Column) -> tuple[int, int]:
    """The cost for each length that is filled, and then the waste. Less is better."""
    filled = worth(material.smallest, column.counts)
    waste = material.windows[column.stock].top - filled
    return _rate(material.costs[column.stock], filled), waste


def _rate(cost: int, length: int) -> int:
    """The cost for each length, rounded. That only guides, and is far quicker than a fraction."""
    return (cost << _RATE_BITS) // length


def _first_that_fits(material: Material, room: int, parts: list[int], start: int = 0) -> int:
    """Its place in `parts`, which are those that are still wanted, the longest first."""
    return bisect_left(parts, -room, start, key=material.shortness.__getitem__)


def _led_by_the_longest(material: Material, room: int, parts: list[int], left: list[int]) -> Counts:
    if (place := _first_that_fits(material, room, parts)) == len(parts):
        return ()
    first = parts[place]
    rest = room - material.smallest[first]
    others = parts[_first_that_fits(material, rest, parts, place) :]
    filling = fullest(material, rest, ((i, left[i] - (i == first)) for i in others))
    counts = as_counts([(first, 1), *filling])
    if filling and (not material.max_pieces or Column(0, counts).pieces <= material.max_pieces):
        return counts
    return _first_fit(material, room, parts, left)


def _unled(material: Material, room: int, parts: list[int], left: list[int]) -> Counts:
    return fullest(material, room, ((i, left[i]) for i in parts))


def _first_fit(material: Material, room: int, parts: list[int], left: list[int]) -> Counts:
    """The longest pieces that fit, one part after another."""
    knives, taken, place = material.max_pieces or room, [], -1
    while knives and (place := _first_that_fits(material, room, parts, place + 1)) < len(parts):
        i = parts[place]
        count = min(left[i], room // material.smallest[i], knives)
        taken.append((i, count))
        room, knives = room - count * material.smallest[i], knives - count
    return as_counts(taken)
