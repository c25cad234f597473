"""One run of state lists: the two halves grow bundle by bundle, and are joined now and then."""

from collections import deque
from collections.abc import Iterable
from enum import Enum, auto
from operator import sub
from typing import Any, NamedTuple

from ..incumbent import Incumbent
from ..model import Used
from ..tree import flat
from ..work import Work
from .setup import VALUE_ROW, Setup
from .states import Fields, Half, best_pair

_LEFT_BIAS = 2  # a bundle on the left also brings the slopes to bear, so it may cost this much more
_MOST_STATES = 1_000_000  # in one half, which keeps us well under 1 GB and the checker's limit
_BYTES_PER_STATE = 3 * 70  # with the lists that a list is merged from; the digits come on top
_JOIN_EVERY = 16  # work per state between two looks for a solution, which cost about 5
_JOIN_AFTER = 600  # and this much more, since a look has a price even with few states


class Outcome(Enum):
    PROVEN = auto()  # nothing reaches the target, as high as that has risen
    AGAIN = auto()  # something was learnt that calls for other aggregated rows
    GAVE_UP = auto()


class _Costs(NamedTuple):
    left_out: int  # packed
    taken: int
    in_vertex: list[int]  # by aggregated row


class Growth:
    """Aims at the setup's target, or at whatever beats the best solution if that is higher.

    A bundle costs as much as its half is long, so mostly the shorter half goes next. The left takes
    the bundles that cost least. The right takes those that cost most: few of them fit together, so
    it stays short. A `probe` only looks for solutions, so both its halves take the cheapest.
    """

    def __init__(self, incumbent: Incumbent, setup: Setup, *, probe: bool = False) -> None:
        self.incumbent, self.setup = incumbent, setup
        self.target, self._probe = setup.ranges.target, probe
        self._bundles = setup.bundles(by_efficiency=not probe)
        self._fields = Fields(setup.slacks)
        self._full = self._fields.full
        self._left, self._right = self._halves = Half(self._fields), Half(self._fields)
        self._costs_by_item = list(zip(*setup.reduced_costs, strict=True))
        self._known_costs: dict[int, _Costs] = {}
        self._pending = deque(range(len(self._bundles)))
        self._rest = self._cost_in_vertex(self._pending)

    def run(self) -> Work[Outcome]:
        yield 300 + (10 + 4 * len(self.setup.aggregates)) * len(self._bundles)
        incumbent, left, right = self.incumbent, self._left, self._right
        size, since_join = _BYTES_PER_STATE + 3 * self._full.bit_length() // 8, 0
        with incumbent.limits.holding() as hold:
            while left.size and right.size:
                if incumbent.target is not None:
                    if self.target is None:
                        return Outcome.AGAIN  # with a target, the ranges are far tighter
                    if incumbent.target > self.target:
                        yield from self._raise_target(incumbent.target - self.target)
                        continue
                hold(size * (states := left.size + right.size))
                if max(left.size, right.size) > _MOST_STATES:
                    return Outcome.GAVE_UP
                if self._pending and since_join <= _JOIN_EVERY * states + _JOIN_AFTER:
                    for work in self._next_bundle():
                        since_join += work
                        yield work
                    continue
                since_join, found = 0, (yield from self._join())
                if found is None and not self._pending:
                    break
                if found is not None and not self._is_settled(found):
                    return self._blame()
        return Outcome.PROVEN

    def _next_bundle(self) -> Work[None]:
        """Of the next bundle of each half, make the one that has fewer states to look at."""
        left, right, pending = self._left, self._right, self._pending
        if self._probe:
            half, number = left if left.size <= right.size else right, pending.popleft()
        elif self._effort(left, pending[0]) <= _LEFT_BIAS * self._effort(right, pending[-1]):
            half, number = left, pending.popleft()
        else:
            half, number = right, pending.pop()
        left_out, taken, in_vertex = self._costs(number)
        self._rest = list(map(sub, self._rest, in_vertex))
        return half.make(number, left_out, taken)

    def _effort(self, half: Half, number: int) -> int:
        # Every state costs a little, even if it cannot take the bundle: it has to be settled.
        return half.able(self._costs(number).taken) + half.size // 8

    def _costs(self, number: int) -> _Costs:
        if number not in self._known_costs:
            bundle, pack = self._bundles[number], self._fields.pack
            size, reduced_costs = bundle.size, self._costs_by_item[bundle.column]
            taken = [
                reduced_cost * size if reduced_cost > 0 else 0 for reduced_cost in reduced_costs
            ]
            left_out = [
                -reduced_cost * size if reduced_cost < 0 else 0 for reduced_cost in reduced_costs
            ]
            in_vertex = taken if bundle.in_vertex else left_out
            self._known_costs[number] = _Costs(pack(left_out), pack(taken), in_vertex)
        return self._known_costs[number]

    def _cost_in_vertex(self, numbers: Iterable[int]) -> list[int]:
        """What these bundles cost each aggregated row, if they are as in the vertex."""
        bundles = [self._bundles[number] for number in numbers]
        signed = [
            (bundle.column, bundle.size if bundle.in_vertex else -bundle.size) for bundle in bundles
        ]
        return [
            sum(cost for column, size in signed if (cost := reduced_costs[column] * size) > 0)
            for reduced_costs in self.setup.reduced_costs
        ]

    def _raise_target(self, rise: int) -> Work[None]:
        """The slacks shrink, and bundles that the root can no longer afford stay as they are."""
        branch, self.target = self.setup.branch, (self.target or 0) + rise
        allowance = branch.aggregate.allowance(self.target) or 0
        settled: list[int] = []
        pending, self._pending = self._pending, deque()
        for number in pending:
            bundle = self._bundles[number]
            affordable = branch.magnitudes[bundle.item] * bundle.size <= allowance
            (self._pending if affordable else settled).append(number)
        costs = self._cost_in_vertex(settled)
        self._rest = [rest - cost for rest, cost in zip(self._rest, costs, strict=True)]
        aggregates = zip(costs, self.setup.aggregates, strict=True)
        charge = self._fields.pack([cost + rise * mix.value for cost, mix in aggregates])
        self._full -= charge
        for half in self._halves:
            yield from half.charge(charge)
        yield 4 * len(pending)

    def _join(self) -> Work[Used | None]:
        """The best counts that a pair of states gives, with the other bundles as in the vertex."""
        aggregates, fields = self.setup.aggregates, self._fields
        for half in self._halves:
            yield from half.settle()
        # Once the units are right, this aggregated row's slack is the value above the target.
        worth = next(
            (k for k, m in enumerate(aggregates) if m._replace(units=0) == VALUE_ROW), None
        )
        per_value, rest = [mix.value for mix in aggregates], fields.pack(self._rest)
        pair = yield from best_pair(fields, self._full, rest, self._halves, worth, per_value)
        if pair is None:
            return None
        made = {*self._left.bundles, *self._right.bundles}
        taken = [k for k, bundle in enumerate(self._bundles) if bundle.in_vertex and k not in made]
        for half, state in zip(self._halves, pair, strict=True):
            taken += half.taken(state)
        used = self.setup.ranges.start()
        for number in taken:
            used[self._bundles[number].item] += self._bundles[number].size
        yield 3 * len(self._bundles) + 6 * len(used)
        return used

    def _is_settled(self, found: Used) -> bool:
        """Whether these counts are now the best, or another method has meanwhile done as well."""
        return self.incumbent.offer(found) or not self.incumbent.is_beaten_by(
            self.incumbent.model.value(found)
        )

    def _blame(self) -> Outcome:
        """A pair broke a row that was left out: the other row, or else the units."""
        if not self.setup.one_row_only:
            return Outcome.GAVE_UP
        self.setup.branch.both_rows = True
        return Outcome.AGAIN

    def halves(self) -> tuple[list[int], list[int]]:
        """The items of each half's bundles. Those that were never made go to the half that died."""
        left, right = self._left.bundles[:], self._right.bundles[:]
        if self._left.size:
            right += reversed(self._pending)
        else:
            left += self._pending
        return [self._bundles[k].item for k in left], [self._bundles[k].item for k in right]


def as_layers(setup: Setup, left: list[int], right: list[int]) -> dict[str, Any]:
    """As a certificate holds them."""
    numbered = setup.branch.rows.numbered
    return {
        "narrow": [flat(numbered(mix)) for mix in setup.tightening],
        "budgets": [flat(numbered(mix)) for mix in setup.aggregates],
        "left": left,
        "right": right,
    }
