"""Labelling on the group relaxation. A certificate calls its result a closure.

Sums of items are taken in order of reduced cost, until every further sum is dominated or ruled out.

Idea: a good solution is a few costly items, filled up with the *base* item, which has no reduced
cost. Two sums that differ by whole base items need not both be kept. So Dijkstra's method on the
residues of the base item's weight finds the best of them, whatever the total (Gomory's group
relaxation, 1965).

Invariant: every sum that costs less than the next one in the heap is dominated by a *label*, a sum
that was kept, and no label filled up with base items reaches the target.

A case: weights 5, 7 and 9, each worth its weight, total 13. The base is 5. The labels 0, 7, 9 have
the residues 0, 2 and 4, and every other sum is too heavy or dominated. None has the residue 3 of
the total, so it cannot be made.

It ignores limits on counts, so it can settle a problem only where they do not bind.
"""

from bisect import bisect_right
from collections import Counter
from heapq import heappop, heappush, heapreplace
from operator import itemgetter
from typing import TypeAlias

from .incumbent import Incumbent
from .model import HEAVY, LIGHT, AggregatedRow, Model
from .relaxation import best_item_alone
from .tree import Node
from .work import Work

_STEPS_PER_TURN = 128
_WORK_PER_STEP = 50  # the checker has to take each step again, and that is counted too
_CHECK_SHARE = 3  # about this part of the work is the checker's
_BYTES_PER_LABEL = 520
_GROWTH = 3  # of the labels, from one bound to the next
_FIRST_BOUND = 1000  # labels; with fewer the search is too short to be stopped

# These are plain tuples, since named ones take three times as long to make. Each is read by
# these names. On the light row `along` is a.x and `across` is b.x. On the heavy row `along` is
# b.x and `across` is -a.x, so that on both a larger `across` is better.
_Item: TypeAlias = tuple[int, int, int, int, int]  # reduced cost, along, across, value, number
_Label: TypeAlias = tuple[int, int, int, int, int, int]  # along, across, value, cost, rank, parent
_ALONG, _ACROSS, _VALUE, _COST = range(4)  # of a label
_LABEL_COST = itemgetter(_COST)


def labelling(model: Model, incumbent: Incumbent) -> Work[Node | None]:
    """The labelling of the whole problem. On the way it proves ever better bounds."""
    if not model.has_top and max(model.v) > 0:
        return None  # only the limits keep the value finite
    # Where a stock binds even in the relaxation, start from the relaxation without limits.
    stock_binds = min(incumbent.root.reduced_cost) < 0
    root = best_item_alone(model).aggregate if stock_binds else incumbent.root
    growing, work_done, next_bound = Labelling(model, incumbent, root), 0, _FIRST_BOUND
    earlier: tuple[int, int] | None = None  # a target that is refuted, and the work to check that
    for work in growing.run():
        if growing.target is not None and growing.target > incumbent.bound + 1:
            return None  # counts that break a limit beat the bound, so it has nothing to add
        work_done += work
        # All sums that cost less than `cost` are settled.
        reached = (root.constant - growing.cost) // root.price + 1
        reached = reached if growing.target is None else max(reached, growing.target)
        incumbent.reached = min(reached - 1, incumbent.root.bound)
        if growing.size >= next_bound:
            # Only a bound from well back is quick enough to check, and it is quick to write too.
            if earlier is not None and earlier[0] <= incumbent.bound:
                target, check_work = earlier
                incumbent.prove_bound(target - 1, growing.close(Node(), target), check_work)
            next_bound, earlier = _GROWTH * growing.size, (reached, work_done // _CHECK_SHARE)
        yield work
    proof = growing.close(Node(), growing.target)
    if growing.target is None or not incumbent.is_beaten_by(growing.target - 1):
        return proof
    incumbent.prove_bound(growing.target - 1, proof, work_done // _CHECK_SHARE)
    return None


class Labelling:
    """Refutes a branch within `aggregate`. `cost` is how far it has come.

    `target` is the best solution's, or higher if counts that break a limit are worth more.
    """

    def __init__(self, model: Model, incumbent: Incumbent, aggregate: AggregatedRow) -> None:
        self.model, self.incumbent, self.aggregate = model, incumbent, aggregate
        self.base = aggregate.base(model)
        self.binding = LIGHT if model.v[self.base] > 0 else HEAVY
        self.cost, self.target = 0, incumbent.target
        self._labels: list[_Label] = [(0, 0, 0, 0, len(model.v), 0)]
        self._items: list[_Item] = []

    @property
    def size(self) -> int:
        return len(self._labels)

    def run(self) -> Work[None]:
        model, base = self.model, self.base
        light = self.binding == LIGHT
        alone = model.top // model.a[base] if light else max(0, -(-model.bottom // model.b[base]))
        if alone * model.a[base] <= model.top and alone * model.b[base] >= model.bottom:
            self._offer(self._labels[0], alone)
        if not model.is_unlimited:
            yield 0  # base items alone often show that the limits bind
        size = _BYTES_PER_LABEL + max(model.top, self._limit()).bit_length()
        with self.incumbent.limits.holding() as hold:
            for work in self._grow():
                hold(len(self._labels) * size)
                yield work
        self._limit()  # to take in the latest target

    def _limit(self) -> int:
        """The greatest reduced cost that still matters."""
        if (known := self.incumbent.target) is not None:
            self.target = known if self.target is None else max(self.target, known)
        allowance = self.aggregate.allowance(self.target)
        # With no solution yet, a reduced cost that nothing within the total reaches.
        return self.model.top * max(self.aggregate.reduced_cost) if allowance is None else allowance

    def _grow(self) -> Work[None]:
        """Dijkstra's method. Each label waits in the heap with the next item that it is to take.

        This is the hottest loop of the package, so its steps stand in line.
        """
        model, labels, light = self.model, self._labels, self.binding == LIGHT
        top, bottom = model.top, model.bottom
        alongs, acrosses = (model.a, model.b) if light else (model.b, [-low for low in model.a])
        base_along, base_across = alongs[self.base], acrosses[self.base]
        base_value, base_cost = model.v[self.base], self.aggregate.reduced_cost[self.base]
        enough_across = bottom if light else -top
        most_across = bottom if light else 0  # more than this is of no use
        limit, target = self._limit(), self.target
        rows = zip(
            self.aggregate.reduced_cost, alongs, acrosses, model.v, range(len(alongs)), strict=True
        )
        items = self._items = sorted(row for row in rows if row[0] <= limit)
        yield 8 * len(alongs)
        if not items:
            return
        labels[0] = (0, 0, 0, 0, len(items) - 1, 0)
        # An item's rank is its place in order of reduced cost. The ranks form a linked list that
        # starts at after[-1]. An item that is dominated on its own is taken out.
        after, previous = [*range(1, len(items) + 1), 0], -1
        by_residue: dict[int, tuple[_Label, ...]] = {0: (labels[0],)}
        heap = [(*items[0][:2], 0, 0)]  # reduced cost, along, parent, rank
        while True:
            work = _WORK_PER_STEP * _STEPS_PER_TURN
            for _ in range(_STEPS_PER_TURN):
                if not heap or heap[0][0] > limit:
                    return

                # Take the next sum, and let its parent wait with its next item.
                cost, along, parent, rank = heap[0]
                parent_along, across, value, parent_cost, last_rank, _ = labels[parent]
                if rank < last_rank:
                    next_cost, next_along, _, _, _ = items[after[rank]]
                    sums = parent_cost + next_cost, parent_along + next_along, parent, after[rank]
                    heapreplace(heap, sums)
                else:
                    heappop(heap)
                _, _, item_across, item_value, _ = items[rank]
                across += item_across
                value += item_value
                if across > most_across:
                    across = most_across

                # Drop it if it is too heavy, or if a rival with m base items dominates it.
                is_new = (along if light else -across) <= top
                rivals = by_residue.get(along % base_along, ())
                for rival in rivals:
                    m = (along - rival[_ALONG]) // base_along
                    if (
                        m >= 0
                        and rival[_ACROSS] + m * base_across >= across
                        and rival[_VALUE] + m * base_value >= value
                        and rival[_COST] + m * base_cost <= cost
                    ):
                        is_new = False
                        break
                    work += 2
                if not parent:
                    if is_new:
                        previous = rank
                    else:
                        after[previous] = rank + 1
                if not is_new:
                    continue

                # Keep it as a label, and fill it up with base items.
                label = (along, across, value, cost, rank, parent)
                by_residue[along % base_along] = (*rivals, label)
                first_cost, first_along, _, _, _ = items[after[-1]]
                if cost + first_cost <= limit:
                    heappush(heap, (cost + first_cost, along + first_along, len(labels), after[-1]))
                labels.append(label)
                m = (
                    (top - along) // base_along
                    if light
                    else max(0, -((along - bottom) // base_along))
                )
                makes_the_total = across + m * base_across >= enough_across
                if makes_the_total and (target is None or value + m * base_value >= target):
                    self._offer(label, m)
                    limit, target = self._limit(), self.target
            self.cost = cost
            yield work
            if target != self.incumbent.target:
                limit, target = self._limit(), self.target

    def _offer(self, label: _Label, base_items: int) -> None:
        used = Counter({self.base: base_items})
        while label is not self._labels[0]:
            *_, rank, parent = label
            used[self._items[rank][-1]] += 1
            label = self._labels[parent]
        self.incumbent.offer(used)
        beyond = self.model.value(used) + 1
        self.target = beyond if self.target is None else max(self.target, beyond)

    def close(self, node: Node, target: int | None) -> Node:
        """Close `node` for this target. Labels that cost more than it allows are left out."""
        allowance = self.aggregate.allowance(target)
        if allowance is not None and allowance < 0:
            return node.close(self.aggregate.multipliers)
        labels, items = self._labels, self._items
        needed = (
            len(labels) if allowance is None else bisect_right(labels, allowance, key=_LABEL_COST)
        )
        steps = [
            n for _, _, _, _, rank, parent in labels[1:needed] for n in (parent, items[rank][-1])
        ]
        multipliers = {} if allowance is None else self.aggregate.multipliers
        return node.close(multipliers, base=self.base, side=self.binding, labels=steps)
