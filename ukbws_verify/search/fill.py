"""Heuristics that fill the total where counts have no limits. They only offer solutions.

Idea: where many items have no reduced cost, any counts of them that make the total exactly are
optimal. To find some, meet in the middle (Horowitz and Sahni, 1974): random descents from the total
look for what they have left in a growing table of short sums. `swaps.py` does the same within a
stock.

Invariant: every entry of the table is the sum of its parts, so a hit makes the total exactly.

A case: sizes 5, 7 and 9, total 30. A descent takes 9, and has 21 left. The table holds 14 = 5 + 9,
and 21 - 14 is the size 7. So 30 = 9 + 7 + 5 + 9.
"""

import random
from bisect import bisect_right
from collections import Counter
from typing import TypeAlias

from .incumbent import Incumbent
from .model import LIGHT, Model
from .relaxation import binding_row
from .work import Work

_TIES = 4  # with fewer items that have no reduced cost, the labelling is as quick
_TABLE_PARTS = 4  # in one entry; even few items then fill the table
_TABLE_SIZE = 300_000  # entries, or about 70 MB
_LONGEST_DESCENT = 64  # parts; a longer one had better start again
_BYTES_PER_SUM = 220
_ITEMS_PER_YIELD, _WORK_PER_YIELD = 64, 600

_Parts: TypeAlias = tuple[int, ...]


def first_solution(model: Model, incumbent: Incumbent) -> Work[None]:
    """Each item alone, and one of each with base items. Any solution gives the others a target."""
    if not model.is_unlimited:
        return
    base = incumbent.root.base(model)
    for j, (low, high, value) in enumerate(zip(model.a, model.b, model.v, strict=True)):
        for filler in j, base:
            count = model.fill_up(filler, low, high)
            if count is not None and incumbent.is_beaten_by(value + count * model.v[filler]):
                incumbent.offer(Counter({filler: count}) + Counter([j]))
        if j % _ITEMS_PER_YIELD == 0:
            yield _WORK_PER_YIELD


def exact_fill(model: Model, incumbent: Incumbent) -> Work[None]:
    """Make the total with the items that have no reduced cost at the root."""
    binding = binding_row(model, incumbent.root)
    weights, total = model.weights(binding), model.top if binding == LIGHT else model.bottom
    tied = {j: weights[j] for j, cost in enumerate(incumbent.root.reduced_cost) if not cost}
    if model.is_unlimited and len(tied) >= _TIES and total >= 0:
        yield from fill(incumbent, tied, total, None)


def fill(
    incumbent: Incumbent, weights: dict[int, int], total: int, units: int | None
) -> Work[None]:
    """Offer counts of these items that weigh `total`, in exactly `units` units if that is given.

    It may never end.
    """
    anchor = min(weights, key=weights.__getitem__)
    if units is None:
        item_of, most_parts = {weight: j for j, weight in weights.items()}, total
    else:
        # Start with every unit at the nearer end of the weights. A part is then a swap for another.
        heaviest = max(weights, key=weights.__getitem__)
        if 2 * total > units * (weights[anchor] + weights[heaviest]):
            anchor = heaviest
        item_of = {abs(weight - weights[anchor]): j for j, weight in weights.items()}
        total, most_parts = abs(total - units * weights[anchor]), units
    sizes = sorted(size for size in item_of if 0 < size <= total)
    # Most of a large total is the largest size. Leave as much as a descent and an entry can take.
    bulk = max(0, total // sizes[-1] - 2 * _TABLE_PARTS) if sizes else 0
    rest = total - bulk * max(sizes, default=0)
    parts = yield from _Meeting(sizes, rest, most_parts - bulk).run(incumbent)
    if parts is not None:
        used = Counter(item_of[size] for size in parts)
        if bulk:
            used[item_of[sizes[-1]]] += bulk
        if units is not None:
            used[anchor] += units - bulk - len(parts)
        incumbent.offer(used)


class _Meeting:
    """A search for at most `most_parts` of `sizes`, which may repeat, that add up to `total`."""

    def __init__(self, sizes: list[int], total: int, most_parts: int) -> None:
        self.sizes, self.total, self.most_parts = sizes, total, most_parts
        self._chance = random.Random(0)
        self._table: dict[int, _Parts] = {0: ()}
        self._seeds = [0]  # entries that have not yet been extended

    def run(self, incumbent: Incumbent) -> Work[_Parts | None]:
        if not self.sizes:
            return None if self.total else ()
        with incumbent.limits.holding() as hold:
            while True:
                growing = self._grow_the_table()
                hold(len(self._table) * _BYTES_PER_SUM)
                parts, descending = self._descend()
                if parts is not None:
                    return parts
                yield 50 + growing + descending

    def _grow_the_table(self) -> int:
        """Extend one entry by every size. Returns the work."""
        table, seeds = self._table, self._seeds
        if not seeds or len(table) >= _TABLE_SIZE:
            return 0
        seed = seeds.pop(self._chance.randrange(len(seeds)))
        fitting = self.sizes[: bisect_right(self.sizes, self.total - seed)]
        new = {seed + size: (*table[seed], size) for size in fitting if seed + size not in table}
        if len(table[seed]) + 1 < min(_TABLE_PARTS, self.most_parts // 2):
            seeds += new
        table |= new
        return 3 * len(fitting)

    def _descend(self) -> tuple[_Parts | None, int]:
        """Take sizes at random, until one more and an entry make up the rest. Also the work."""
        sizes, table, left, work = self.sizes, self._table, self.total, 0
        taken: list[int] = []
        for _ in range(min(self.most_parts, _LONGEST_DESCENT)):
            if not (fitting := bisect_right(sizes, left)):
                break
            if left <= (_TABLE_PARTS + 1) * sizes[-1]:  # or no entry can be large enough
                for size in [size for size in sizes[:fitting] if left - size in table]:
                    parts = (*taken, size, *table[left - size])
                    if len(parts) <= self.most_parts:
                        return parts, work
                work += fitting
            taken.append(sizes[self._chance.randrange(fitting)])
            left -= taken[-1]
            work += 20
        return None, work
