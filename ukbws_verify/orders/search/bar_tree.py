"""Branch and bound on the numbers of bars: which are the cheapest that meet all the rows?

The search is best first, so each candidate that it gives is a lower bound on the cost, and a plan
for it is optimal. A candidate that cannot be cut comes back with a row that rules it out (a Benders
cut), or with a tree of tallies. At every moment the tree is a proof of the lowest open bound. All
of it is in whole numbers, so costs may have any number of digits.
"""

from __future__ import annotations

import copy
import heapq
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from ...limits import Limits
from .bar_lists import BarLists
from .directions import axes, reduced_directions
from .material import Material
from .tallies import TallySearch
from .tree import Inequality, Leaf, Node, Row, Variable, new_tree, simple_rows
from .vertex import Vertex

_SPLITS_ON_AXES = 8  # most trees need no more; later the directions are renewed ever less often
_LISTS_EVERY = 3  # levels; one split seldom makes lists short enough that were not
_BYTES_FOR_A_NODE, _BYTES_FOR_AN_ENTRY = 2000, 40


@dataclass
class _Open:
    node: Node
    vertex: Vertex
    sides: tuple[Inequality, ...]  # of the splits above it
    lists: BarLists | None = None


class BarTree:
    def __init__(self, material: Material, limits: Limits) -> None:
        self.material, self._limits = material, limits
        self.root, self.rows = new_tree(), simple_rows(material)
        self._start, self._ends = Vertex.start(material.costs, material.available)
        self._heap: list[tuple[int | float, int, int, _Open]] = []
        self._serial = count()
        self._directions, self._splits, self._renewal = axes(material), 0, _SPLITS_ON_AXES
        self._push(_Open(self.root, self._start, ()))

    @property
    def bound(self) -> int | float:
        """About what the tree proves, for reports of progress."""
        return self._heap[0][0] if self._heap else math.inf

    def relax(self) -> None:
        """Bring the lowest bound up to date with the rows, without branching."""
        if self._heap:
            self._relax(self._heap[0][-1])
            self._push(heapq.heappop(self._heap)[-1])

    def candidate(self, ceiling: int | None, splits: float = math.inf) -> list[int] | None:
        """The cheapest bars that meet the rows, if they cost less than `ceiling`.

        It also gives up after so many more splits.
        """
        splits += self._splits
        while self._heap and (ceiling is None or self.bound < ceiling) and self._splits <= splits:
            self._limits.tick()
            bound, _, _, branch = self._heap[0]
            bars = self._cheapest(branch, ceiling)
            if branch.node.bound > bound:
                self._push(heapq.heappop(self._heap)[-1])
            elif bars is None:
                self._split(heapq.heappop(self._heap)[-1], ceiling)
            else:
                stocks = zip(bars, self.material.costs, self.material.available, strict=True)
                return [number if cost else most for number, cost, most in stocks]
        return None

    def rule_out(self, bars: list[int], search: TallySearch) -> None:
        """Split off all that has at most the last candidate's bars, and graft its refutation."""
        stocks = [k for k in range(len(bars)) if any(row.terms[k] for _, row in search.refuted)]
        node, limits = self._split_off(bars, stocks)
        for leaf, row in search.refuted:
            leaf.leaves[-1].multipliers.update(
                (at_most, row.terms[k]) for k, at_most in limits.items() if row.terms[k]
            )
        node.graft(search.root)

    def scout(self) -> BarTree:
        """A copy that shares the rows, in which candidates may be passed over. It is no proof."""
        scout = copy.copy(self)
        scout.root, scout._heap = new_tree(), []
        for *_, branch in sorted(self._heap):
            scout._push(_Open(Node(branch.node.leaves[-1:]), branch.vertex, branch.sides))
        return scout

    def pass_over(self, bars: list[int]) -> None:
        self._split_off(bars, range(len(bars)))

    def _split_off(
        self, bars: list[int], stocks: Iterable[int]
    ) -> tuple[Node, dict[int, Inequality]]:
        """Take all with at most these bars out of the search. Give its node, and those limits."""
        branch = heapq.heappop(self._heap)[-1]
        node, limits = branch.node, dict[int, Inequality]()
        for k in (k for k in stocks if bars[k] < self.material.available[k]):
            node, above = (parent := node).split({k: 1}, bars[k])
            at_most, more = parent.sides
            self._push(_Open(above, branch.vertex, (*branch.sides, *limits.values(), more)))
            limits[k] = at_most
        return node, limits

    def rule_out_all(self, search: TallySearch) -> None:
        """Take a refutation of all the bars that there are."""
        self._heap.clear()
        self.root.graft(search.root)

    def add(self, row: Row) -> None:
        self.rows.append(row)

    def _push(self, branch: _Open) -> None:
        if branch.node.bound < math.inf:
            # Of equal bounds the deepest goes first, which reaches whole numbers soonest.
            key = branch.node.bound, -len(branch.sides), next(self._serial)
            heapq.heappush(self._heap, (*key, branch))

    def _relax(self, branch: _Open) -> Leaf:
        inequalities = [*self._ends, *branch.sides, *self.rows]
        branch.vertex, leaf = branch.vertex.optimum(inequalities, self._limits.tick)
        branch.node.improve(leaf)
        return leaf

    def _cheapest(self, branch: _Open, ceiling: int | None) -> list[int] | None:
        """Raise the branch's bound. Return its cheapest bars, unless it must be split for that."""
        if branch.lists is None:
            before = branch.node.bound
            leaf = self._relax(branch)
            *point, _ = branch.vertex.point
            if leaf.bound > before:
                return None
            if not any(each % branch.vertex.denominator for each in point):
                return [each // branch.vertex.denominator for each in point]
            if len(branch.sides) % _LISTS_EVERY == 0:
                branch.lists = BarLists.of(self.material, leaf, branch.sides, ceiling)
            if branch.lists is None:
                return None
            self._limits.memory += branch.lists.bytes
        bars, leaf = branch.lists.cheapest(self.rows, self._limits.tick)
        branch.node.improve(leaf)
        return bars

    def _split(self, branch: _Open, ceiling: int | None) -> None:
        self._splits += 1
        if self._splits >= self._renewal:
            self._renewal += self._splits // 2
            self._renew_directions(int(branch.node.bound), ceiling)
        direction, at = self._direction(branch.vertex)
        thinner = self._directions[: self._directions.index(direction)]
        direction, at = self._slab(branch, thinner) or (direction, at)
        halves = branch.node.split(direction, at)
        # Of two equal bounds the first goes first, and for a slab that is the upper half.
        for half, side in zip(halves[::-1], branch.node.sides[::-1], strict=True):
            self._push(_Open(half, branch.vertex, (*branch.sides, side)))
        self._limits.memory += _BYTES_FOR_A_NODE + _BYTES_FOR_AN_ENTRY * len(self._ends) ** 2 // 4

    def _slab(
        self, branch: _Open, thinner: list[dict[Variable, int]]
    ) -> tuple[dict[Variable, int], int] | None:
        """In a deep branch, the split that fixes the last direction where the vertex has it.

        Among many ties the vertex would otherwise hop from corner to corner, and never be whole.
        """
        vertex, sides = branch.vertex, branch.sides
        if len(sides) <= len(self.material.costs):
            return None
        terms, least = sides[-1].terms, sides[-1].least
        opposite = {k: -c for k, c in terms.items()}
        if terms not in thinner and opposite not in thinner:
            return None  # fixing a wide direction before a thin one would walk along it
        is_fixed = any(side.least == -least and side.terms == opposite for side in sides)
        if is_fixed or vertex.level(terms) != least * vertex.denominator:
            return None
        return opposite, -least - 1

    def _direction(self, vertex: Vertex) -> tuple[dict[Variable, int], int]:
        """A sum of bars that is fractional at the vertex, and its level rounded down."""
        levels = ((each, vertex.level(each)) for each in self._directions)
        direction, level = next(pair for pair in levels if pair[1] % vertex.denominator)
        return direction, level // vertex.denominator

    def _renew_directions(self, bound: int, ceiling: int | None) -> None:
        root, leaf = self._start.optimum([*self._ends, *self.rows], self._limits.tick)
        gap = bound - int(leaf.bound)
        self._directions = reduced_directions(self.material, root, gap, ceiling, self._limits.tick)
