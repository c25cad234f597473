"""Stage 2 for an order: from counts of merged parts to named pieces with sizes."""

from collections import deque
from collections.abc import Iterator
from fractions import Fraction

from ..exact.ranges import round_down, round_to_nearest, round_up
from ..exact.rationals import dot
from ..stage2.cuts import cuts
from ..stage2.default import WeightRegion, nearest_within
from .certificate import CutBars
from .order import Order, demand_ends, size_ends, usable_length
from .plan import Pattern, Piece
from .search.material import Counts, Cutting, Material, as_counts, size_range, worth

_Quotas = deque[list[int]]  # [part of the order, pieces of it that are still to be placed]


def cut_bars(order: Order, material: Material, cutting: Cutting) -> list[CutBars]:
    """A material's plan as a certificate holds it: by stock, and the most repeated first."""
    made = material.made(cutting)
    quotas = [_quotas(order, *each) for each in zip(material.members, made, strict=True)]
    named: dict[tuple[int, Counts], int] = {}
    lengths: dict[Counts, int] = {}
    for column in sorted(cutting, key=lambda column: (-cutting[column], column)):
        for counts, times in _named(column.counts, cutting[column], quotas):
            key = material.stocks[column.stock], counts
            named[key] = named.get(key, 0) + times
            lengths[counts] = worth(material.smallest, column.counts)
    in_order = sorted(named, key=lambda key: (key[0], -named[key], -lengths[key[1]]))
    return [(k, named[k, counts], _sized(order, k, counts)) for k, counts in in_order]


def as_pattern(order: Order, bars: CutBars) -> Pattern:
    number, times, cut = bars
    stock = order.stock[number]
    pieces = tuple(Piece(order.parts[i].name, count, size) for i, count, size in cut)
    kerf = _plain(order.kerf)
    taken = sum(count * (_plain(size) + kerf) for _, count, size in cut) - kerf
    waste = _plain(usable_length(order, stock)) - taken
    offcut, material = Fraction(max(0, waste - kerf)), order.parts[cut[0][0]].material
    return Pattern(stock.name, times, pieces, Fraction(waste), offcut, material)


def _plain(number: Fraction) -> int | Fraction:
    """Sums and comparisons of whole numbers are many times quicker as `int`."""
    return number.numerator if number.denominator == 1 else number


def _quotas(order: Order, members: list[int], made: int) -> _Quotas:
    """Share a merged part's pieces out: each its least demand, and the surplus where it may go."""
    if len(members) == 1:
        return _Quotas([[members[0], made]])
    demands = [demand_ends(order, order.parts[i]) for i in members]
    surplus, quotas = made - sum(low for low, _ in demands), _Quotas()
    for i, (low, top) in zip(members, demands, strict=True):
        more = surplus if top is None else min(surplus, top - low)
        surplus -= more
        if low + more:
            quotas.append([i, low + more])
    return quotas


def _named(counts: Counts, times: int, quotas: list[_Quotas]) -> Iterator[tuple[Counts, int]]:
    """Equal bars with the order's own parts on them. They stay equal until a quota runs out."""
    while times:
        equal = max(1, min(times, *(quotas[i][0][1] // count for i, count in counts)))
        pieces = []
        for i, count in counts:
            while count:
                quota = quotas[i][0]
                taken = min(count, quota[1])
                pieces.append((quota[0], taken))
                count, quota[1] = count - taken, quota[1] - equal * taken
                if not quota[1]:
                    quotas[i].popleft()
        yield as_counts(pieces), equal
        times -= equal


def _sized(order: Order, stock: int, named: Counts) -> tuple[tuple[int, int, Fraction], ...]:
    """Theorem 3.12's sizes, for the allowed total that is nearest to the sum of the middles."""
    step, counts = order.step, tuple(count for _, count in named)
    rounded = [size_range(order, order.parts[i]) for i, _ in named]
    sizes = lows = [low for low, _ in rounded]
    highs = [high for _, high in rounded]
    if varies := lows != highs:
        ranges = [size_ends(order.parts[i]) for i, _ in named]
        room = usable_length(order, order.stock[stock]) - (sum(counts) - 1) * order.kerf
        least, most = dot(counts, lows), min(dot(counts, highs), round_down(room, step))
        if order.max_waste is not None:
            least = max(least, round_up(room - order.max_waste, step))
        middle = dot(counts, [(low + high) / 2 for low, high in ranges])
        total = nearest_within(round_to_nearest(middle, step), least, most)
        sizes = WeightRegion(counts, total, lows, highs, len(counts), step).point()
    pieces = [
        (i, *cut)
        for (i, count), size in zip(named, sizes, strict=True)
        for cut in cuts(count, size, step if varies else None)
    ]
    return tuple(sorted(pieces, key=lambda piece: (-_plain(piece[2]), piece[0])))
