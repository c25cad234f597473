"""A first plan, with no master: fill one bar as well as can be, repeat it, and go on.

Each bar takes the longest part that is left, and a subset sum on a big integer fills the rest.
Such a plan often meets the bound by length, which settles the order. If not, its patterns are good
columns for the master to start from. A pattern is repeated as often as the demand allows, so the
work does not grow with the demand.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from .material import Column, Counts, Cutting, Material, as_counts, bundles, worth

_MAX_BITS = 2_000_000  # a longer bar is filled with the longest pieces first
_MAX_WORK = 400_000_000  # bits that one subset sum may keep


def greedy(material: Material, tick: Callable[[], None]) -> Cutting:
    """Bars for as much of the demand as it can place. They may fall short of a plan."""
    left, bars = material.fewest[:], material.available[:]
    parts = sorted(range(len(left)), key=lambda i: -material.smallest[i])
    cutting: Cutting = {}
    while parts := [i for i in parts if left[i]]:
        columns = []
        for k in (k for k, count in enumerate(bars) if count):
            tick()
            columns.append(Column(k, _fill(material, material.windows[k].top, parts, left)))
        if not (columns := list(filter(material.fits, columns))):
            break
        best = min(columns, key=lambda column: _merit(material, column))
        times = min(bars[best.stock], *(left[i] // count for i, count in best.counts))
        cutting[best] = cutting.get(best, 0) + times
        bars[best.stock] -= times
        for i, count in best.counts:
            left[i] -= times * count
    return cutting


def _merit(material: Material, column: Column) -> tuple[Fraction, int]:
    """The cost for each length that is filled, and then the waste. Less is better."""
    filled = worth(material.smallest, column.counts)
    waste = material.windows[column.stock].top - filled
    return Fraction(material.costs[column.stock], filled), waste


def _fill(material: Material, room: int, parts: list[int], left: list[int]) -> Counts:
    """`parts` are those that are still wanted, the longest first."""
    sizes = material.smallest
    first = next((i for i in parts if sizes[i] <= room), None)
    if first is None:
        return ()
    grain = math.gcd(*(sizes[i] for i in parts))
    if room // grain <= _MAX_BITS:
        rest = [(i, sizes[i] // grain, left[i] - (i == first)) for i in parts]
        counts = as_counts([(first, 1), *_subset_sum(rest, (room - sizes[first]) // grain)])
        if material.max_pieces is None or sum(count for _, count in counts) <= material.max_pieces:
            return counts
    return _longest_first(material, room, parts, left)


def _subset_sum(parts: list[tuple[int, int, int]], room: int) -> list[tuple[int, int]]:
    """The (part, count) that come nearest to `room`, from (part, size, most). Early ones win."""
    sums, mask, history = 1, (2 << room) - 1, []
    for i, size, most in parts:
        for count in bundles(min(most, room // size)):
            history.append((i, count, count * size, sums))
            sums |= sums << count * size & mask
        if sums >> room or len(history) * room > _MAX_WORK:
            break
    total, taken = sums.bit_length() - 1, []
    for i, count, length, before in reversed(history):
        if not before >> total & 1:
            taken.append((i, count))
            total -= length
    return taken


def _longest_first(material: Material, room: int, parts: list[int], left: list[int]) -> Counts:
    knives, taken = material.max_pieces or room, []
    for i in parts:
        count = min(left[i], room // material.smallest[i], knives)
        taken.append((i, count))
        room, knives = room - count * material.smallest[i], knives - count
    return as_counts(taken)
