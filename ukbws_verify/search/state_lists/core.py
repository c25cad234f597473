"""One branch of a proof, refuted by state lists around the vertex of its relaxation.

Idea: a good solution differs from the vertex only in the few *bundles* that cost least. So make
those bundles first, keep every state that is within the aggregated rows, and now and then look for
a pair of states that is a better solution. This is Pisinger's expanding core ("A minimal algorithm
for the 0-1 knapsack problem", 1997), on the two lists of Horowitz and Sahni (1974).

Invariant: any counts that reach the target have, in each half, a state with at least the slack that
their own bundles leave. So when no pair fits after the last bundle, nothing reaches the target.

A case: items (value, weight) = (6, 3), (7, 4), (4, 3), one of each, at most 6, target 11. The
relaxation takes the first and splits the second, with the aggregated row 7 a.x - 4 v.x <= -2. The
reduced costs are -3, 0 and 5, and the slack is 1. So the first item must stay in and the third out.
One bundle is left: taking the second is too heavy, and leaving it out is worth too little. The list
is empty.
"""

from ..incumbent import Incumbent
from ..model import AggregatedRow, Used
from ..relaxation import binding_row
from ..tree import Node
from ..work import MILLISECOND, Work, counted, for_a_while
from .count_ranges import Rows
from .growth import Growth, Outcome, as_layers
from .setup import Branch, Setup

_FIRST_BUNDLES = 20  # that the first guess affords; fewer make runs that are all setting up
_WORTH_MORE = 2 * MILLISECOND  # after a run this long, slopes and probes pay for themselves
_PROBED_ITEMS = 80  # more than a probe has the time to move


class Core:
    """Closes `node`. No counts in its branch are worth more than `bound`, unless that is None."""

    def __init__(
        self, incumbent: Incumbent, rows: Rows, aggregate: AggregatedRow, vertex: Used, node: Node
    ) -> None:
        self.incumbent, self.rows, self.node = incumbent, rows, node
        self.aggregate, self.vertex = aggregate, vertex
        self.bound: int | None = aggregate.bound
        self.check_work = 0  # of the run that closed the node

    def run(self) -> Work[bool]:
        """Aim at a guess near the bound, and lower it until a solution meets it. True if closed.

        A high guess rules out most bundles, so a run that fails is cheap, and it proves a bound.
        """
        incumbent, model = self.incumbent, self.incumbent.model
        branch = Branch(self.rows, self.aggregate, self.vertex, binding_row(model, self.aggregate))
        allowance = _first_allowance(branch)
        greatest_cost = sum(map(int.__mul__, branch.magnitudes, model.reach))
        yield 6 * len(model.v)
        while self.bound is not None and incumbent.is_beaten_by(self.bound):
            last_work = self.check_work
            if last_work >= _WORTH_MORE:
                yield from self._probe(branch, 4 * allowance, last_work // 2)
            guess = min(self.bound, self._guess(allowance))
            known = self.aggregate.allowance(incumbent.target)
            # A guess is of no use if it rules out little more than the best solution does.
            useless = allowance >= greatest_cost or (known is not None and known <= 2 * allowance)
            target = guess if incumbent.is_beaten_by(guess) and not useless else incumbent.target
            outcome = yield from self._refute(branch, target, last_work >= _WORTH_MORE)
            if outcome is Outcome.GAVE_UP:
                return False
            if outcome is Outcome.PROVEN:
                # Runs should grow geometrically, so that the last is most of the work.
                slowly = self.check_work < max(2 * last_work, MILLISECOND // 2)
                allowance = (4 if slowly else 2) * max(allowance, self.aggregate.price // 2, 1)
        return True

    def _guess(self, allowance: int) -> int:
        return (self.aggregate.constant - allowance) // self.aggregate.price

    def _refute(self, branch: Branch, target: int | None, with_slopes: bool) -> Work[Outcome]:
        ranges = branch.ranges(target)
        work = 300 + 25 * len(ranges.items)
        yield work
        setup = Setup(branch, ranges, with_slopes=with_slopes or len(ranges.items) > _PROBED_ITEMS)
        halves: tuple[list[int], list[int]] = [], []
        if not setup.is_empty:
            growth = Growth(self.incumbent, setup)
            outcome, work = yield from counted(growth.run(), work)
            if outcome is not Outcome.PROVEN:
                return outcome
            target, halves = growth.target, growth.halves()
        multipliers = {} if target is None else self.rows.numbered(branch.root)
        self.node.close(multipliers, layers=as_layers(setup, *halves))
        self.bound, self.check_work = None if target is None else target - 1, work
        return Outcome.PROVEN

    def _probe(self, branch: Branch, allowance: int, work: int) -> Work[None]:
        """Look for a solution below the guess, among the bundles that cost least.

        A run that fails finds none, and without one the last guess may lie far below the optimum.
        """
        guess = self._guess(allowance)
        target = guess if self.incumbent.is_beaten_by(guess) else self.incumbent.target
        setup = Setup(branch, branch.ranges(target, _PROBED_ITEMS), with_slopes=False)
        yield 25 * _PROBED_ITEMS
        if not setup.is_empty:
            yield from for_a_while(Growth(self.incumbent, setup, probe=True).run(), work)


def _first_allowance(branch: Branch) -> int:
    reach, magnitudes = branch.model.reach, branch.magnitudes
    # Every run has to make the bundles of the items that tie, so it may as well make as many
    # others.
    ties = magnitudes.count(0)
    bundles = max(_FIRST_BUNDLES, ties)
    costs = sorted(
        magnitudes[j] << doubling
        for j in branch.by_cost[ties : ties + bundles]
        for doubling in range(min(reach[j].bit_length(), _FIRST_BUNDLES))
    )
    return costs[:bundles][-1] if costs else 0
