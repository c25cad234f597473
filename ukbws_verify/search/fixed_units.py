"""A branch of the units tree with a fixed number of units, in which many items tie.

Idea: splitting cannot tell tied items apart. Either many counts of them weigh exactly what the
relaxation does, and a fill soon finds one; or few do, and a labelling is short. So both take turns.

Invariant: every aggregated row here is a sum of the branch's rows, so the labelling may use the
tightest.

A case: 3 units of weights 10 to 19 that are to weigh 32. All tie, so the reduced costs say nothing.
But the total, less 10 times the units, says that the units together pass 10 by only 2.
"""

from collections import Counter, deque
from dataclasses import dataclass

from .fill import fill
from .incumbent import Incumbent
from .labelling import Labelling
from .model import HEAVY, LIGHT, AggregatedRow, Model
from .tree import Node
from .work import Work

_WORTH_A_NEW_START = 0.9  # a row this much less loose makes up for the labels that are dropped
_WORK_PER_ITEM = 30  # to weigh the aggregated rows against each other


@dataclass(frozen=True)
class FixedUnits:
    """`at_least` and `at_most` are the rows of the proof that hold the count at `units`."""

    model: Model
    incumbent: Incumbent
    reduced: AggregatedRow
    units: int
    at_least: int
    at_most: int

    def refute(self, node: Node, binding: int, weight: int) -> Work[Node]:
        """Look for counts that have this weight on this row, in turns with a labelling."""
        fills, lead_of_fills, known = self._fills(binding, weight), 0, self.incumbent.target
        labelling = Labelling(self.model, self.incumbent, self._tightest())
        growing = labelling.run()
        while True:
            if self.incumbent.target != known:  # a higher target may make another row the tightest
                tighter, known = self._tightest(), self.incumbent.target
                if self._looseness(tighter) < _WORTH_A_NEW_START * self._looseness(
                    labelling.aggregate
                ):
                    labelling = Labelling(self.model, self.incumbent, tighter)
                    growing = labelling.run()
                yield _WORK_PER_ITEM * len(self.model.v)
            elif fills and lead_of_fills <= 0:
                work = _next_in_turn(fills)
                lead_of_fills += work
                yield work
            elif (more := next(growing, None)) is not None:
                lead_of_fills -= more
                yield more
            else:
                return labelling.close(node, labelling.target)

    def _fills(self, binding: int, weight: int) -> deque[Work[None]]:
        """With the items that have no reduced cost; then with twice as many items, and so on."""
        cost, weights = self.reduced.reduced_cost, self.model.weights(binding)
        order = sorted(self.reduced.affordable(self.incumbent.target), key=cost.__getitem__)
        fills, size = deque[Work[None]](), cost.count(0)
        while not fills or size < 2 * len(order):
            # Reversed, so that of two items with one weight the one that costs less is kept.
            chosen = {j: weights[j] for j in reversed(order[:size])}
            fills.append(fill(self.incumbent, chosen, weight, self.units))
            size *= 2
        return fills

    def _tightest(self) -> AggregatedRow:
        """A fixed number of units also limits how far they can be from the lightest or heaviest."""
        model, units, reduced = self.model, self.units, self.reduced
        lightest, heaviest = min(model.a), model.heaviest
        over, under = [low - lightest for low in model.a], [heaviest - high for high in model.b]
        ends = [
            AggregatedRow({LIGHT: 1, self.at_least: lightest}, over, model.top - units * lightest),
            AggregatedRow(
                {HEAVY: 1, self.at_most: heaviest}, under, units * heaviest - model.bottom
            ),
        ]
        allowance = reduced.allowance(self.incumbent.target)
        both = [] if allowance is None else [_blend(end, reduced, allowance) for end in ends]
        return min([reduced, *ends, *both], key=self._looseness)

    def _looseness(self, aggregate: AggregatedRow) -> int:
        """About the logarithm of the number of counts that an aggregated row allows."""
        rooms = aggregate.rooms(self.model, self.incumbent.target)
        return sum(min(self.units, room).bit_length() for room in rooms)


def _next_in_turn(fills: deque[Work[None]]) -> int:
    """One step of the fill whose turn it is. One that has ended is dropped."""
    work = next(fills[0], None)
    if work is None:
        fills.popleft()
    fills.rotate()
    return work or 0


def _blend(end: AggregatedRow, reduced: AggregatedRow, allowance: int) -> AggregatedRow:
    """The sum of two rows, each times the other's allowance, so that each counts for half."""
    of_end, of_reduced = max(0, allowance) + 1, end.constant + 1
    multipliers = Counter({row: of_end * y for row, y in end.multipliers.items()})
    multipliers.update({row: of_reduced * y for row, y in reduced.multipliers.items()})
    pairs = zip(end.reduced_cost, reduced.reduced_cost, strict=True)
    cost = [of_end * one + of_reduced * other for one, other in pairs]
    return AggregatedRow(multipliers, cost, of_end * end.constant + of_reduced * reduced.constant)
