"""Stage 2 for an order: from counts of merged parts to named pieces with sizes."""

from collections import deque
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache

from ..exact.ranges import round_down, round_to_nearest, round_up
from ..exact.rationals import dot
from ..stage2.cuts import cuts
from ..stage2.default import WeightRegion, nearest_within
from .certificate import CutBars
from .order import Order, demand_ends, size_ends, usable_length
from .order_checker import plain
from .plan import Pattern, Piece
from .search.material import Counts, Cutting, Material, as_counts, size_range, worth

_Piece = tuple[int, int, Fraction]  # (part of the order, count, size)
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


def as_patterns(order: Order, bars: Iterable[CutBars]) -> tuple[Pattern, ...]:
    kerf, patterns, exact = plain(order.kerf), [], cache(Fraction)  # many bars have one waste
    usable = [plain(usable_length(order, stock)) for stock in order.stock]
    for stock, times, cut in bars:
        pieces, waste = [], usable[stock] + kerf
        for i, count, size in cut:
            pieces.append(Piece(order.parts[i].name, count, size))
            waste -= count * (plain(size) + kerf)
        name, material = order.stock[stock].name, order.parts[cut[0][0]].material
        offcut = exact(max(0, waste - kerf))
        patterns.append(Pattern(name, times, tuple(pieces), exact(waste), offcut, material))
    return tuple(patterns)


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
        equal = max(1, min(times, *[quotas[i][0][1] // count for i, count in counts]))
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


def _sized(order: Order, stock: int, named: Counts) -> tuple[_Piece, ...]:
    """A bar's pieces with their sizes, the longest first."""
    fixed = [(i, n, size) for i, n in named if type(size := order.parts[i].size) is Fraction]
    pieces = fixed if len(fixed) == len(named) else _by_theorem_3_12(order, stock, named)
    return tuple(sorted(pieces, key=lambda piece: (-plain(piece[2]), piece[0])))


def _by_theorem_3_12(order: Order, stock: int, named: Counts) -> list[_Piece]:
    """The default sizes, for the allowed total that is nearest to the sum of the middles."""
    step, counts = order.step, tuple(count for _, count in named)
    rounded = [size_range(order, order.parts[i]) for i, _ in named]
    lows, highs = [low for low, _ in rounded], [high for _, high in rounded]
    room = usable_length(order, order.stock[stock]) - (sum(counts) - 1) * order.kerf
    least, most = dot(counts, lows), min(dot(counts, highs), round_down(room, step))
    if order.max_waste is not None:
        least = max(least, round_up(room - order.max_waste, step))
    ranges = [size_ends(order.parts[i]) for i, _ in named]
    middle = dot(counts, [(low + high) / 2 for low, high in ranges])
    total = nearest_within(round_to_nearest(middle, step), least, most)
    sizes = WeightRegion(counts, total, lows, highs, len(counts), step).point()
    sized = zip(named, sizes, strict=True)
    return [(i, *cut) for (i, count), size in sized for cut in cuts(count, size, step)]
