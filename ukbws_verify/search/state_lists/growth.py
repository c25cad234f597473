"""One run of layers: the two halves grow move by move, and are joined now and then."""

from collections import deque
from collections.abc import Iterable
from enum import Enum, auto
from operator import sub
from typing import Any, NamedTuple

from ..incumbent import Best
from ..model import Used
from ..tree import flat
from ..work import Work
from .setup import VALUE_ROW, Setup
from .states import Fields, Half, best_pair

_LEFT_BIAS = 2  # a move on the left also brings the slopes to bear, so it may cost this much more
_MOST_STATES = 1_000_000  # in one half, which keeps us well under 1 GB and the checker's limit
_BYTES_PER_STATE = 3 * 70  # with the lists that a layer is merged from; the digits come on top
_JOIN_EVERY = 16  # work per state between two looks for a solution, which cost about 5
_JOIN_AFTER = 600  # and this much more, since a look has a price even with few states


class Outcome(Enum):
    PROVEN = auto()  # nothing reaches the target, as high as that has risen
    AGAIN = auto()  # something was learnt that calls for other budgets
    GAVE_UP = auto()


class _Costs(NamedTuple):
    left_out: int  # packed
    taken: int
    in_vertex: list[int]  # by budget


class Growth:
    """Aims at the setup's target, or at whatever beats the best solution if that is higher.

    A move costs as much as its half is long, so mostly the shorter half goes next. The left takes
    the moves that lose least. The right takes those that lose most: few of them fit together, so
    it stays short. A `probe` only looks for solutions, so both its halves take the cheapest.
    """

    def __init__(self, best: Best, setup: Setup, *, probe: bool = False) -> None:
        self.best, self.setup, self.target, self._probe = best, setup, setup.ranges.target, probe
        self._moves = setup.moves(by_efficiency=not probe)
        self._fields = Fields(setup.slacks)
        self._full = self._fields.full
        self._left, self._right = self._halves = Half(self._fields), Half(self._fields)
        self._losses_by_item = list(zip(*setup.losses, strict=True))
        self._known_costs: dict[int, _Costs] = {}
        self._pending = deque(range(len(self._moves)))
        self._rest = self._cost_in_vertex(self._pending)

    def run(self) -> Work[Outcome]:
        yield 300 + (10 + 4 * len(self.setup.budgets)) * len(self._moves)
        best, left, right = self.best, self._left, self._right
        size, since_join = _BYTES_PER_STATE + 3 * self._full.bit_length() // 8, 0
        with best.watch.holding() as hold:
            while left.size and right.size:
                if best.target is not None:
                    if self.target is None:
                        return Outcome.AGAIN  # with a target, the ranges are far narrower
                    if best.target > self.target:
                        yield from self._raise_target(best.target - self.target)
                        continue
                hold(size * (states := left.size + right.size))
                if max(left.size, right.size) > _MOST_STATES:
                    return Outcome.GAVE_UP
                if self._pending and since_join <= _JOIN_EVERY * states + _JOIN_AFTER:
                    for work in self._next_move():
                        since_join += work
                        yield work
                    continue
                since_join, found = 0, (yield from self._join())
                if found is None and not self._pending:
                    break
                if found is not None and not self._is_settled(found):
                    return self._blame()
        return Outcome.PROVEN

    def _next_move(self) -> Work[None]:
        """Of the next move of each half, make the one that has fewer states to look at."""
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
        # Every state costs a little, even if it cannot take the move: it has to be settled.
        return half.able(self._costs(number).taken) + half.size // 8

    def _costs(self, number: int) -> _Costs:
        if number not in self._known_costs:
            move, pack = self._moves[number], self._fields.pack
            size, losses = move.size, self._losses_by_item[move.column]
            taken = [loss * size if loss > 0 else 0 for loss in losses]
            left_out = [-loss * size if loss < 0 else 0 for loss in losses]
            in_vertex = taken if move.in_vertex else left_out
            self._known_costs[number] = _Costs(pack(left_out), pack(taken), in_vertex)
        return self._known_costs[number]

    def _cost_in_vertex(self, numbers: Iterable[int]) -> list[int]:
        """What these moves cost each budget, if they are as in the vertex."""
        moves = [self._moves[number] for number in numbers]
        signed = [(move.column, move.size if move.in_vertex else -move.size) for move in moves]
        return [
            sum(cost for column, size in signed if (cost := losses[column] * size) > 0)
            for losses in self.setup.losses
        ]

    def _raise_target(self, rise: int) -> Work[None]:
        """The budgets shrink, and moves that the root can no longer afford stay as they are."""
        branch, self.target = self.setup.branch, (self.target or 0) + rise
        allowance = branch.budget.allowance(self.target) or 0
        settled: list[int] = []
        pending, self._pending = self._pending, deque()
        for number in pending:
            move = self._moves[number]
            affordable = branch.sizes[move.item] * move.size <= allowance
            (self._pending if affordable else settled).append(number)
        costs = self._cost_in_vertex(settled)
        self._rest = [rest - cost for rest, cost in zip(self._rest, costs, strict=True)]
        budgets = zip(costs, self.setup.budgets, strict=True)
        charge = self._fields.pack([cost + rise * mix.value for cost, mix in budgets])
        self._full -= charge
        for half in self._halves:
            yield from half.charge(charge)
        yield 4 * len(pending)

    def _join(self) -> Work[Used | None]:
        """The best counts that a pair of states gives, with the other moves as in the vertex."""
        budgets, fields = self.setup.budgets, self._fields
        for half in self._halves:
            yield from half.settle()
        # Once the units are right, this budget's slack is the value above the target.
        worth = next((k for k, m in enumerate(budgets) if m._replace(units=0) == VALUE_ROW), None)
        per_value, rest = [mix.value for mix in budgets], fields.pack(self._rest)
        pair = yield from best_pair(fields, self._full, rest, self._halves, worth, per_value)
        if pair is None:
            return None
        made = {*self._left.moves, *self._right.moves}
        taken = [k for k, move in enumerate(self._moves) if move.in_vertex and k not in made]
        for half, state in zip(self._halves, pair, strict=True):
            taken += half.taken(state)
        used = self.setup.ranges.start()
        for number in taken:
            used[self._moves[number].item] += self._moves[number].size
        yield 3 * len(self._moves) + 6 * len(used)
        return used

    def _is_settled(self, found: Used) -> bool:
        """Whether these counts are now the best, or another method has meanwhile done as well."""
        return self.best.offer(found) or not self.best.is_beaten_by(self.best.model.value(found))

    def _blame(self) -> Outcome:
        """A pair broke a row that was left out: the other side, or else the units."""
        if not self.setup.one_sided:
            return Outcome.GAVE_UP
        self.setup.branch.both_sides = True
        return Outcome.AGAIN

    def halves(self) -> tuple[list[int], list[int]]:
        """The items of each half's moves. Those that were never made go to the half that died."""
        left, right = self._left.moves[:], self._right.moves[:]
        if self._left.size:
            right += reversed(self._pending)
        else:
            left += self._pending
        return [self._moves[k].item for k in left], [self._moves[k].item for k in right]


def layers_of(setup: Setup, left: list[int], right: list[int]) -> dict[str, Any]:
    """As a certificate holds them."""
    numbered = setup.branch.rows.numbered
    return {
        "narrow": [flat(numbered(mix)) for mix in setup.narrowing],
        "budgets": [flat(numbered(mix)) for mix in setup.budgets],
        "left": left,
        "right": right,
    }
