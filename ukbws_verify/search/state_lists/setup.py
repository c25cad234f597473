"""What one run works with: the counts' bounds, the rows that a state holds, and the bundles.

A count that can vary by r is split into *bundles* of about r/2, r/4, ... units, each of which is
taken whole or left out. That is binary splitting; a certificate calls a bundle a move.
"""

from bisect import bisect_right
from typing import NamedTuple

from ...certificate.checker import moves_within as binary_split
from ..model import HEAVY, LIGHT, AggregatedRow, Used
from .count_ranges import Mix, Ranges, Rows, mix_of

WEIGHT = {LIGHT: Mix(light=1), HEAVY: Mix(heavy=1)}
VALUE_ROW, _MOST_UNITS, _FEWEST_UNITS = Mix(value=1), Mix(units=1), Mix(units=-1)

_SLOPE_RANKS = (4, 12, 33, 60)  # slopes are those of the items so many percent of the way out
_FEW_BEHIND = 30  # one item in so many
_RESOLUTION = 64  # slopes between two whole multipliers


class Branch:
    """A branch of the proof, with the aggregated row and the rounded vertex of its relaxation."""

    def __init__(self, rows: Rows, aggregate: AggregatedRow, vertex: Used, binding: int) -> None:
        self.rows, self.aggregate, self.vertex, self.binding = (rows, aggregate, vertex, binding)
        self.model = model = rows.model
        costs = aggregate.reduced_cost
        self.root = mix_of(aggregate.multipliers, costs[0], model)
        self.magnitudes = list(map(abs, costs))
        self.by_cost = sorted(range(len(model.v)), key=self.magnitudes.__getitem__)
        self.both_rows = False  # set once a solution has failed on the row that was left out
        corner = {j: model.stock[j] or 0 for j, cost in enumerate(costs) if cost < 0}
        self._all_settled = Ranges.settled(rows, corner)
        self.window = self._window()

    def ranges(self, target: int | None, most_items: int | None = None) -> Ranges:
        """With the items free that the aggregated row can afford to move, or the first so many."""
        free = len(self.by_cost)
        if (allowance := self.aggregate.allowance(target)) is not None:
            free = bisect_right(self.by_cost, allowance, key=self.magnitudes.__getitem__)
        return self._all_settled.freeing(self.by_cost[: min(free, most_items or free)], target)

    def _window(self) -> int | None:
        """How far the vertex's weight can move within the total; None if without end."""
        model = self.model
        if not model.has_top or model.bottom <= 0:
            return None
        widths = sum((model.b[j] - model.a[j]) * count for j, count in self.vertex.items())
        return model.top - model.bottom + widths


class Bundle(NamedTuple):
    item: int
    size: int
    column: int  # the item's place among the free ones
    in_vertex: bool  # whether it counts as taken as long as no list has made it


class Setup:
    """Tightens the bounds as the checker will, and chooses the rows, unless it `is_empty`."""

    def __init__(self, branch: Branch, ranges: Ranges, *, with_slopes: bool) -> None:
        self.branch, self.ranges, self._aimed = branch, ranges, ranges.target is not None
        self.tightening: list[Mix] = []
        self.aggregates: list[Mix] = list(WEIGHT.values())
        self.one_row_only = False
        self._guides = [branch.root] * self._aimed  # their reduced costs order the bundles
        self.is_empty = not self._tighten()
        if not self.is_empty:
            slopes = self._slopes() if with_slopes and self._aimed else []
            self.aggregates = self._aggregates() + slopes
            self.reduced_costs = [ranges.reduced_costs(mix) for mix in self.aggregates]
            self.slacks = list(map(ranges.slack, self.aggregates, self.reduced_costs))
            self.is_empty = min(self.slacks) < 0

    def _tighten(self) -> bool:
        """False if no counts are left."""
        rows = self.branch.rows
        # The root needs no place in `tightening`: it is the leaf's own aggregated row.
        if self._aimed and self.ranges.tighten(self.branch.root) is None:
            return False
        # Those that can give a range its upper end come first.
        mixes = [WEIGHT[LIGHT]] + [_MOST_UNITS] * bool(rows.most_units) + [VALUE_ROW] * self._aimed
        mixes += [WEIGHT[HEAVY]] + [_FEWEST_UNITS] * bool(rows.fewest_units)
        if not all(map(self._tighten_by, mixes)):
            return False
        if (units := rows.fixed_units) is not None:
            for row in [*WEIGHT.values()] + [VALUE_ROW] * self._aimed:
                self._guides.append(mix := self.ranges.with_best_units(row, units))
                if not self._tighten_by(mix):
                    return False
        return True

    def _tighten_by(self, mix: Mix) -> bool:
        tighter = self.ranges.tighten(mix)
        if tighter is not False:
            self.tightening.append(mix)
        return tighter is not None

    def _aggregates(self) -> list[Mix]:
        """The first two are those by which states are sorted, and the halves are joined."""
        branch, rows = self.branch, self._rows()
        if branch.rows.fixed_units is None:
            return rows + self._guides
        # So much of the units that states sort by them, and only the right number can pair.
        first, second = (
            row.plus(units, self.ranges.spread(row) + 1)
            for row, units in zip(rows, (_MOST_UNITS, _FEWEST_UNITS), strict=False)
        )
        guides = [
            mix for mix in self._guides if mix is branch.root or mix._replace(units=0) in rows
        ]
        return [first, second, _MOST_UNITS, _FEWEST_UNITS, *guides]

    def _rows(self) -> list[Mix]:
        """The row that binds, and then whichever of the value and the other row is closer."""
        branch = self.branch
        binding, other = (WEIGHT[branch.binding], WEIGHT[LIGHT + HEAVY - branch.binding])
        if (allowance := branch.aggregate.allowance(self.ranges.target)) is None:
            return [binding, other]
        # How far from the row that binds a solution can be expected.
        price, give = branch.aggregate.multipliers.get(branch.binding), branch.model.heaviest
        give = min(give, allowance // price) if price else give
        if branch.window is not None and branch.window <= give:
            return [binding, other, VALUE_ROW]
        # The other row will hardly matter, and without it far more states dominate others.
        self.one_row_only = not branch.both_rows
        return [binding, VALUE_ROW] if self.one_row_only else [binding, VALUE_ROW, other]

    def _slopes(self) -> list[Mix]:
        """The root aggregated row at other prices of weight, or of units.

        Once the bundles near the root's price are made, a state that is too light or too heavy can
        be mended only at a worse price. These aggregated rows rule such states out.
        """
        branch, ranges = self.branch, self.ranges
        costs, slopes = ranges.reduced_costs(branch.root), []
        for along in [WEIGHT[branch.binding]] + [_MOST_UNITS] * (
            branch.rows.fixed_units is not None
        ):
            # The change of price at which each item would have no reduced cost.
            pairs = zip(costs, ranges.reduced_costs(along), strict=True)
            changes = [-_RESOLUTION * cost // each for cost, each in pairs if cost and each]
            prices = sorted(map(abs, changes))
            # A slope with hardly an item behind it would only make the states longer.
            rising = sum(change > 0 for change in changes)
            behind = {1: rising, -1: len(changes) - rising}
            signs = [sign for sign, items in behind.items() if _FEW_BEHIND * items > len(changes)]
            for change in {prices[len(prices) * rank // 100] for rank in _SLOPE_RANKS if prices}:
                for signed in {sign * change for sign in signs} - {0}:
                    slope = Mix().plus(branch.root, _RESOLUTION).plus(along, signed)
                    slopes += [slope] * (min(slope.light, slope.heavy) >= 0)
        return slopes

    def bundles(self, *, by_efficiency: bool) -> list[Bundle]:
        """Those first that take the least share of the guides' slack, and of those the light.

        `by_efficiency` divides a share by the item's weight. That finds solutions later, but lets
        the slopes rule out more.
        """
        ranges, vertex, weights = self.ranges, self.branch.vertex, self.branch.model.b
        whole = self.branch.model.heaviest << 32  # a share of 1, fine enough to divide by a weight
        shares = [0] * len(ranges.items)
        for mix, costs, slack in zip(self.aggregates, self.reduced_costs, self.slacks, strict=True):
            if mix in self._guides:
                pairs = zip(shares, costs, strict=True)
                shares = [share + abs(cost) * whole // (slack + 1) for share, cost in pairs]
        bundles = []
        for column, (j, room) in enumerate(zip(ranges.items, ranges.rooms, strict=True)):
            to_vertex = vertex.get(j, 0) - ranges.start_of(j)
            for size in binary_split(room):
                bundles.append(Bundle(j, size, column, size <= to_vertex))
                to_vertex -= size * (size <= to_vertex)
        if by_efficiency and self.branch.rows.fixed_units is None:
            shares = [share // weights[j] for share, j in zip(shares, ranges.items, strict=True)]
        bundles.sort(key=lambda b: (shares[b.column] * b.size, weights[b.item] * b.size))
        return bundles
