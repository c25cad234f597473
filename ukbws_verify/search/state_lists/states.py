"""The two lists of states that state lists grow, with the way back from a state to its bundles.

A state is one integer. From the top it holds a field for the slack of each aggregated row, as in
the checker, each under a guard bit that is cleared if the slack falls below 0. At the bottom is a
*trail*, which says how the state was reached.
"""

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from ..work import Work

# A trail is the state's ancestor at the last checkpoint, and a bit for each bundle since then.
_ANCESTOR_BITS, _BUNDLE_BITS = 22, 38
_TRAIL_BITS = _ANCESTOR_BITS + _BUNDLE_BITS  # two of Python's digits
_TRAIL = (1 << _TRAIL_BITS) - 1
_WORK_PER_BUNDLE = 150  # with no states at all
_SLICE = 30_000  # states between two chances to stop


class Fields:
    """Where each aggregated row's slack lies in a state."""

    def __init__(self, slacks: Sequence[int]) -> None:
        self._caps = [1 << slack.bit_length() for slack in slacks]
        widths = [cap.bit_length() for cap in self._caps]
        self._shifts = list(accumulate(reversed(widths), initial=_TRAIL_BITS + 1))[-2::-1]
        self.guards = self.pack(self._caps)
        self.full = self.guards + self.pack(slacks)

    def pack(self, costs: Sequence[int]) -> int:
        """A cost past its field's guard would borrow from the next field, so it is cut there."""
        packed = 0
        for cost, cap, shift in zip(costs, self._caps, self._shifts, strict=True):
            if cost > 0:
                packed += (cost if cost < cap else cap) << shift
        return packed

    def mask(self, field: int) -> int:
        return self._caps[field] - 1 << self._shifts[field]

    def read(self, state: int, field: int) -> int:
        return (state & self.mask(field)) >> self._shifts[field]


class Half:
    """The states that some bundles lead to. After `settle` they are all in `states`, in order.

    As in the checker, what it costs to leave bundles out is owed by all states and settled seldom.
    """

    def __init__(self, fields: Fields) -> None:
        self.states, self._full, self._guards = [fields.full], fields.full, fields.guards
        self.bundles: list[int] = []  # the caller's numbers for them
        self._newer: list[int] = []
        self._owed = self._looked_at = 0
        self._checkpoints: list[array[int]] = []

    @property
    def size(self) -> int:
        return len(self.states) + len(self._newer)

    def able(self, taken: int) -> int:
        """About how many states a bundle that costs this has to look at."""
        return self.size - bisect_left(self.states, self._owed + taken + self._guards)

    def make(self, bundle: int, left_out: int, taken: int) -> Work[None]:
        """The next list. `left_out` and `taken` are what the two choices cost."""
        guards, bit = self._guards, len(self.bundles) % _BUNDLE_BITS
        self.bundles.append(bundle)
        most = self._full - self._owed  # costs fit their fields as long as this state can pay them
        fits = most & (most - left_out) & (most - taken) & guards == guards
        untidy = 3 * len(self._newer) > len(self.states) or self._looked_at > 8 * len(self.states)
        if not fits or untidy or not bit:
            yield from self.settle()
        if len(self.bundles) > 1 and not bit:
            self._checkpoint()
        cost = self._owed + taken
        owed = self._owed = self._owed + left_out
        able = self.states[bisect_left(self.states, cost + guards) :] + self._newer
        marked = owed + (1 << bit)
        for part in _slices(able):
            self._newer += [t + marked for s in part if (t := s - cost) & guards == guards]
            yield 3 * len(part) // 2
        self._looked_at += len(able)
        yield _WORK_PER_BUNDLE

    def settle(self) -> Work[None]:
        """Pay what is owed, and drop the states that cannot or that a neighbour dominates."""
        guards, owed, alive = self._guards, self._owed, []
        if not owed and not self._newer:
            return
        for part in _slices(self.states + self._newer):
            alive += [t for s in part if (t := s - owed) & guards == guards]
            yield 3 * len(part) // 2
        alive.sort(reverse=True)
        kept = alive[:1]
        # Trails must not decide. With this much more, no difference of two borrows or carries.
        with_any_trail = guards + _TRAIL
        dominant = sum(kept) + with_any_trail
        for part in _slices(alive):
            for state in part:
                if (dominant - state) & guards != guards:
                    kept.append(state)
                    dominant = state + with_any_trail
            yield 2 * len(part) + 30
        self.states, self._newer, self._owed, self._looked_at = kept[::-1], [], 0, 0

    def charge(self, cost: int) -> Work[None]:
        yield from self.settle()
        self._owed = cost
        yield from self.settle()

    def taken(self, state: int) -> Iterator[int]:
        """The bundles that were taken on the way to a state of this list."""
        trail = state & _TRAIL
        for block in reversed(range(len(self._checkpoints) + 1)):
            bundles = self.bundles[block * _BUNDLE_BITS : (block + 1) * _BUNDLE_BITS]
            yield from (bundle for bit, bundle in enumerate(bundles) if trail >> bit & 1)
            if block:
                trail = self._checkpoints[block - 1][trail >> _BUNDLE_BITS]

    def _checkpoint(self) -> None:
        self._checkpoints.append(array("Q", [state & _TRAIL for state in self.states]))
        self.states = [
            (state & ~_TRAIL) + (number << _BUNDLE_BITS) for number, state in enumerate(self.states)
        ]


def best_pair(
    fields: Fields,
    full: int,
    rest: int,
    halves: Sequence[Half],
    worth: int | None,
    per_value: Sequence[int],
) -> Work[tuple[int, int] | None]:
    """A state of each half such that together they are within every aggregated row, and worth most.

    `full` is the slack that both started from, and `rest` what other bundles will still cost. The
    field `worth` holds the value above the target; each 1 of that costs the aggregated rows
    `per_value`.
    """
    short, long = sorted(halves, key=lambda half: len(half.states))
    guards, second, states = fields.guards, fields.mask(1), long.states[::-1]
    if (full - rest) & guards != guards:
        return None
    # A state that fits is no smaller as an integer, and no smaller in its second field.
    highest = list(accumulate([state & second for state in states], max))
    rising, found = long.states, None
    yield 2 * len(states)
    for part in _slices(short.states):
        looks = 0
        for own in part:
            spent = full + rest - (own & ~_TRAIL)
            k = len(states) - bisect_left(rising, spent + guards)
            while k and highest[k - 1] >= spent & second and not spent & guards:
                k -= 1
                looks += 1
                if (left := states[k] - spent) & guards == guards:
                    found = (own, states[k]) if short is halves[0] else (states[k], own)
                    if worth is None:
                        return found
                    gain = fields.read(left, worth) + 1
                    raised = fields.pack([gain * each for each in per_value])
                    if (full - rest - raised) & guards != guards:
                        return found  # no pair at all can be worth more
                    rest, spent = rest + raised, spent + raised
                if looks > _SLICE:
                    yield 2 * looks
                    looks = 0
        yield 7 * len(part) + 2 * looks
    return found


def _slices(states: list[int]) -> Iterable[list[int]]:
    if len(states) <= _SLICE:
        return (states,)
    return (states[at : at + _SLICE] for at in range(0, len(states), _SLICE))
