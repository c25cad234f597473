"""What one run of layers works with: the ranges, the budgets that a state holds, and the moves."""

from bisect import bisect_right
from typing import NamedTuple

from ...certificate.checker import moves_within
from ..model import HEAVY, LIGHT, Budget, Used
from .count_ranges import Mix, Ranges, Rows, mix_of

SIDE = {LIGHT: Mix(light=1), HEAVY: Mix(heavy=1)}
VALUE_ROW, _MOST_UNITS, _FEWEST_UNITS = Mix(value=1), Mix(units=1), Mix(units=-1)

_SLOPE_RANKS = (4, 12, 33, 60)  # slopes are those of the items so many percent of the way out
_FEW_BEHIND = 30  # one item in so many
_RESOLUTION = 64  # slopes between two whole multipliers


class Branch:
    """A branch of the proof, with the budget and the rounded vertex of its relaxation."""

    def __init__(self, rows: Rows, budget: Budget, vertex: Used, side: int) -> None:
        self.rows, self.budget, self.vertex, self.side = rows, budget, vertex, side
        self.model = model = rows.model
        self.root = mix_of(budget.multipliers, budget.loss[0], model)
        self.sizes = list(map(abs, budget.loss))  # of the losses
        self.by_loss = sorted(range(len(model.v)), key=self.sizes.__getitem__)
        self.both_sides = False  # set once a solution has failed on the side that was left out
        corner = {j: model.stock[j] or 0 for j, loss in enumerate(budget.loss) if loss < 0}
        self._all_settled = Ranges.settled(rows, corner)
        self.window = self._window()

    def ranges(self, target: int | None, most_items: int | None = None) -> Ranges:
        """With the items free that the budget can afford to move, or the first so many."""
        free = len(self.by_loss)
        if (allowance := self.budget.allowance(target)) is not None:
            free = bisect_right(self.by_loss, allowance, key=self.sizes.__getitem__)
        return self._all_settled.freeing(self.by_loss[: min(free, most_items or free)], target)

    def _window(self) -> int | None:
        """How far the vertex's weight can move within the total; None if without end."""
        model = self.model
        if not model.has_top or model.bottom <= 0:
            return None
        widths = sum((model.b[j] - model.a[j]) * count for j, count in self.vertex.items())
        return model.top - model.bottom + widths


class Move(NamedTuple):
    item: int
    size: int
    column: int  # the item's place among the free ones
    in_vertex: bool  # whether it counts as taken as long as no layer has made it


class Setup:
    """Narrows the ranges as the checker will, and chooses the budgets, unless it `is_empty`."""

    def __init__(self, branch: Branch, ranges: Ranges, *, with_slopes: bool) -> None:
        self.branch, self.ranges, self._aimed = branch, ranges, ranges.target is not None
        self.narrowing: list[Mix] = []
        self.budgets: list[Mix] = list(SIDE.values())
        self.one_sided = False
        self._guides = [branch.root] * self._aimed  # the budgets whose losses order the moves
        self.is_empty = not self._narrow()
        if not self.is_empty:
            self.budgets = self._budgets() + (self._slopes() if with_slopes and self._aimed else [])
            self.losses = [ranges.losses(mix) for mix in self.budgets]
            self.slacks = list(map(ranges.slack, self.budgets, self.losses))
            self.is_empty = min(self.slacks) < 0

    def _narrow(self) -> bool:
        """False if no counts are left."""
        rows = self.branch.rows
        # The root needs no place in `narrowing`: it is the leaf's own budget.
        if self._aimed and self.ranges.narrow(self.branch.root) is None:
            return False
        # Those that can give a range its upper end come first.
        mixes = [SIDE[LIGHT]] + [_MOST_UNITS] * bool(rows.most_units) + [VALUE_ROW] * self._aimed
        mixes += [SIDE[HEAVY]] + [_FEWEST_UNITS] * bool(rows.fewest_units)
        if not all(map(self._narrow_by, mixes)):
            return False
        if (units := rows.fixed_units) is not None:
            for row in [*SIDE.values()] + [VALUE_ROW] * self._aimed:
                self._guides.append(mix := self.ranges.with_best_units(row, units))
                if not self._narrow_by(mix):
                    return False
        return True

    def _narrow_by(self, mix: Mix) -> bool:
        narrower = self.ranges.narrow(mix)
        if narrower is not False:
            self.narrowing.append(mix)
        return narrower is not None

    def _budgets(self) -> list[Mix]:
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
        """The side that binds, and then whichever of the value and the other side is closer."""
        branch = self.branch
        side, other = SIDE[branch.side], SIDE[LIGHT + HEAVY - branch.side]
        if (allowance := branch.budget.allowance(self.ranges.target)) is None:
            return [side, other]
        # How far from the side that binds a solution can be expected.
        price, give = branch.budget.multipliers.get(branch.side), branch.model.heaviest
        give = min(give, allowance // price) if price else give
        if branch.window is not None and branch.window <= give:
            return [side, other, VALUE_ROW]
        # The other side will hardly matter, and without it far more states cover others.
        self.one_sided = not branch.both_sides
        return [side, VALUE_ROW] if self.one_sided else [side, VALUE_ROW, other]

    def _slopes(self) -> list[Mix]:
        """The root budget at other prices of weight, or of units.

        Once the moves near the root's price are made, a state that is too light or too heavy can
        be mended only at a worse price. These budgets rule such states out.
        """
        branch, ranges = self.branch, self.ranges
        losses, slopes = ranges.losses(branch.root), []
        for along in [SIDE[branch.side]] + [_MOST_UNITS] * (branch.rows.fixed_units is not None):
            # The change of price at which each item would lose nothing.
            pairs = zip(losses, ranges.losses(along), strict=True)
            changes = [-_RESOLUTION * loss // each for loss, each in pairs if loss and each]
            prices = sorted(map(abs, changes))
            # A slope with hardly an item behind it would only make the states longer.
            rising = sum(change > 0 for change in changes)
            sides = {1: rising, -1: len(changes) - rising}
            signs = [sign for sign, items in sides.items() if _FEW_BEHIND * items > len(changes)]
            for change in {prices[len(prices) * rank // 100] for rank in _SLOPE_RANKS if prices}:
                for signed in {sign * change for sign in signs} - {0}:
                    slope = Mix().plus(branch.root, _RESOLUTION).plus(along, signed)
                    slopes += [slope] * (min(slope.light, slope.heavy) >= 0)
        return slopes

    def moves(self, *, by_efficiency: bool) -> list[Move]:
        """Those first that take the least share of the guides' slack, and of those the light.

        `by_efficiency` divides a share by the item's weight. That finds solutions later, but lets
        the slopes rule out more.
        """
        ranges, vertex, weights = self.ranges, self.branch.vertex, self.branch.model.b
        whole = self.branch.model.heaviest << 32  # a share of 1, fine enough to divide by a weight
        shares = [0] * len(ranges.items)
        for mix, losses, slack in zip(self.budgets, self.losses, self.slacks, strict=True):
            if mix in self._guides:
                pairs = zip(shares, losses, strict=True)
                shares = [share + abs(loss) * whole // (slack + 1) for share, loss in pairs]
        moves = []
        for column, (j, room) in enumerate(zip(ranges.items, ranges.rooms, strict=True)):
            to_vertex = vertex.get(j, 0) - ranges.start_of(j)
            for size in moves_within(room):
                moves.append(Move(j, size, column, size <= to_vertex))
                to_vertex -= size * (size <= to_vertex)
        if by_efficiency and self.branch.rows.fixed_units is None:
            shares = [share // weights[j] for share, j in zip(shares, ranges.items, strict=True)]
        moves.sort(
            key=lambda move: (shares[move.column] * move.size, weights[move.item] * move.size)
        )
        return moves
