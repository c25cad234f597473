"""The search for one material, from the cheapest proof to the dearest.

1. A greedy plan may meet the bound by length. Then no master is needed.
2. The tree over numbers of bars gives the cheapest bars that meet all rows so far.
3. Column generation refutes those bars with a new row, or finds a fractional solution.
4. A dive turns that solution into a plan, which is then optimal.
5. If it fails, branching on tallies finds a plan or refutes the bars. Longer dives and a MIP over
   the known patterns take turns with it.

Effort is counted in nodes, and never by the clock, so every run gives the same answer.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from operator import attrgetter, mul
from typing import Any

from ...limits import Limits
from .bar_tree import BarTree
from .dive import Effort, dive, whole_bars
from .greedy import greedy, other_fills
from .incumbent import Incumbent, without_surplus
from .material import Column, Cutting, Material, added
from .mip import best_combination
from .proof import written
from .relaxation import Refutation, Relaxation
from .rounding import rounded_row
from .subproblem import Fractional, Subproblem
from .tallies import TallySearch

_FIRST_DIVE = Effort(discrepancies=1, dead_ends=6, lazy=True)
_SECOND_DIVE = Effort(discrepancies=2, dead_ends=12)
_DIVE_BY_COST = Effort(discrepancies=1, dead_ends=10, goal="cost")
_DIVE_BY_PIECES = Effort(discrepancies=2, dead_ends=20, goal="pieces")
_RESTART = Effort(discrepancies=2, dead_ends=8, lazy=True)
_HEAD_START = 200  # work, which the tallies get before the first restart
_FIRST_TURN = 30  # nodes on tallies before the heuristics have a turn; then twice as many each time
_MIP_NODES = 2  # for each node on tallies
_MIP_COLUMNS = 3000  # if all patterns are no more, the MIP has them all
_MIP_PARTS = 40  # with more, its first node alone takes seconds, and it finds less than dives do
_SURPLUS_COLUMNS = 40  # with more patterns, a MIP is too slow for a mere preference
_ROWS_BEFORE_A_DIVE = 12  # a search that needs more should have a good plan in hand
_MANY_STOCKS = 15  # with more, the tree is slow to reach its first candidate
_SPLITS_BY_LENGTH = 30
_OTHERS_AT_FIRST, _SPLITS_FOR_A_TRY = 6, 100
_MANY_BARS, _REMAINDER = 3000, 12  # of one pattern
_LEFT_TO_THE_MIP = 3  # bars of each pattern, where the demand is too large for floats


class Search:
    def __init__(self, material: Material, limits: Limits) -> None:
        self.material, self._limits = material, limits
        self.incumbent, self.tree = Incumbent(material), BarTree(material, limits)
        self._start: Cutting = {}
        self._has_dived_by_cost = False

    @cached_property
    def relaxation(self) -> Relaxation:
        return Relaxation(self.material, self._start, self._limits)

    @property
    def work(self) -> int:
        """What the relaxation has done, if it was needed at all."""
        return self.relaxation.work if "relaxation" in vars(self) else 0

    def start(self) -> None:
        """The greedy plan, and the bound by length."""
        self._start = greedy(self.material, self._limits.tick)
        self.incumbent.offer(self._start)
        self.tree.relax()
        if len(self.material.costs) == 1 and self._is_open():
            self._try_without_a_master()

    def _try_without_a_master(self) -> None:
        """For one stock: a better bound from rounded sizes, and other greedy plans."""
        if row := rounded_row(self.material):
            self.tree.add(row)
            self.tree.relax()
        for fill in other_fills(self.material):
            if self._is_open():
                self._start |= (filled := greedy(self.material, self._limits.tick, fill))
                self.incumbent.offer(filled)

    def run(self) -> Iterator[None]:
        """Search until the tree proves the incumbent. It yields before each long stretch."""
        # With one stock, the first candidate's own row is the same.
        if len(self.material.costs) > 1 and self._is_open() and not self._is_settled_by_length():
            self._relax_the_root()
        tree, incumbent = self.tree, self.incumbent
        while (bars := tree.candidate(incumbent.cost)) is not None:
            problem = Subproblem.of(self.material, bars)
            found = self.relaxation.settle(problem)
            if isinstance(found, Refutation):
                tree.add(found.row)
                if len(tree.rows) >= _ROWS_BEFORE_A_DIVE:
                    self._dive_by_cost()
            elif not dive(self.relaxation, incumbent, problem, found, _FIRST_DIVE):
                yield from self._try_harder(bars, found)

    def claim(self) -> int | None:
        """The bound that the tree proves now; None if there is no plan."""
        bound = min(node.bound for node in self.tree.root.tips())
        if self.incumbent.cost is not None:
            return int(min(bound, self.incumbent.cost))
        return None if bound == math.inf else int(bound)

    def first_claim(self) -> int | None:
        """The bound from the simplest rows, which is the quickest to prove."""
        return self._claim_up_to(self.tree.root.leaves[:2][-1].bound)

    def root_claim(self) -> int | None:
        """A bound that is quick to prove, since it needs no split."""
        return self._claim_up_to(self.tree.root.bound)

    def _claim_up_to(self, bound: int | float) -> int | None:
        claim = self.claim()
        return claim if bound == math.inf else int(bound if claim is None else min(bound, claim))

    def standing_bound(self) -> int:
        """A bound for a report of progress, which is quick to give."""
        bounds = self.tree.bound, self.incumbent.cost
        return int(min((each for each in bounds if each not in (None, math.inf)), default=0) or 0)

    def with_least_surplus(self) -> Cutting:
        """The incumbent's bars, cut with as few pieces as a dive or a small MIP finds."""
        material = self.material
        best = without_surplus(material, self.incumbent.cutting or {})
        problem = Subproblem.of(material, material.bars(best))
        if material.made(best) == material.fewest or self.relaxation.is_large(problem):
            return best
        found, listed = Incumbent(material), self.relaxation.pricer.listed
        if listed is not None and listed.size <= _SURPLUS_COLUMNS:
            pieces, columns = attrgetter("pieces"), listed.columns()
            found.offer(
                best_combination(material, problem, columns, pieces, _FIRST_TURN, self._limits)
            )
        elif solution := self.relaxation.guide(problem, "pieces"):
            dive(self.relaxation, found, problem, solution, _DIVE_BY_PIECES)
        return min(best, found.cutting or best, key=lambda each: sum(material.made(each)))

    def proof(self, claim: int | None, limits: Limits) -> dict[str, Any]:
        return written(self.material, self.tree.root, claim, lambda: self.relaxation.pricer, limits)

    def any_plan(self) -> Cutting | None:
        """A plan, if a short search finds one. It proves nothing."""
        self.start()
        if self.incumbent.cost is None and self.tree.bound < math.inf:
            self._dive_by_cost()
        return self.incumbent.cutting

    def _is_open(self) -> bool:
        return self.tree.bound < math.inf and self.incumbent.is_beaten_by(self.tree.bound)

    def _is_settled_by_length(self) -> bool:
        """Whether the cheapest bars that are long enough can be filled greedily.

        If not, the tree that found them is dropped: it was split on rows that are too weak.
        """
        material, incumbent = self.material, self.incumbent
        if material.limits_waste or len(material.costs) > _MANY_STOCKS:
            return False
        tree = BarTree(material, self._limits)
        if (bars := tree.candidate(incumbent.cost, _SPLITS_BY_LENGTH)) is not None:
            self._start |= (filled := greedy(replace(material, available=bars), self._limits.tick))
            incumbent.offer(filled)
        if not incumbent.is_beaten_by(tree.bound):
            self.tree = tree
        return self.tree is tree

    def _relax_the_root(self) -> None:
        row, solution = self.relaxation.root()
        if row is not None:
            self.tree.add(row)
            self.tree.relax()
        if solution and self._is_open():
            if any(bars > _MANY_BARS for bars in solution.values()):
                self._solve_the_remainder(solution)
            elif len(self.material.costs) > _MANY_STOCKS:
                self._dive_by_cost()

    def _solve_the_remainder(self, solution: Fractional) -> None:
        """Cut all but a few bars of each pattern, and search what is left as an order of its own.

        A best plan lies near the relaxation's solution, so this nearly always finds one, and the
        tree is spared the search for a point among as many as the demand is large.
        """
        material = self.material
        fixed = added({c: max(0, bars - _REMAINDER) for c, bars in whole_bars(solution).items()})
        left = Subproblem.of(material, material.available).after(material, fixed)
        if left is None or not fixed:
            return
        fewest, most = list(left.fewest), list(left.most)
        available = [min(bars, sum(fewest)) for bars in left.bars]
        rest = Search(
            replace(material, fewest=fewest, most=most, available=available), self._limits
        )
        rest.start()
        next(rest.run(), None)  # only the quick part of the search
        rest._dive_by_cost()
        if rest.incumbent.cutting is not None:
            self.incumbent.offer(added(fixed, rest.incumbent.cutting))

    def _try_harder(self, bars: list[int], solution: Fractional) -> Iterator[None]:
        """Find a plan that costs no more than these bars, or rule them out."""
        material, incumbent = self.material, self.incumbent
        cost, problem = sum(map(mul, bars, material.costs)), Subproblem.of(material, bars)
        scout = self.tree.scout()
        scout.pass_over(bars)
        self._try_other_bars(scout, cost, _OTHERS_AT_FIRST)
        if not incumbent.is_beaten_by(cost):
            return
        yield
        if dive(self.relaxation, incumbent, problem, solution, _SECOND_DIVE):
            return
        if (
            len(bars) > 1
            or incumbent.cost is None
            or incumbent.is_beaten_by(cost + material.costs[0])
        ):
            self._dive_by_cost()
        if incumbent.cost is None:
            # Perhaps no bars will do, and ruling out one number after another would never show it.
            refutation = self._branch(material.available, lambda: incumbent.cost is None, scout)
            if refutation is not None:
                self.tree.rule_out_all(refutation)
        elif refutation := self._branch(bars, lambda: incumbent.is_beaten_by(cost), scout):
            self.tree.rule_out(bars, refutation)

    def _try_other_bars(self, scout: BarTree, cost: int | None, tries: int) -> None:
        """Dive on the next candidates, up to this cost if there is one.

        Where stocks tie, the first candidate often has no room to spare, and another has.
        """
        for _ in range(tries):
            ceilings = self.incumbent.cost, None if cost is None else cost + 1
            ceiling = min((each for each in ceilings if each is not None), default=None)
            if (bars := scout.candidate(ceiling, _SPLITS_FOR_A_TRY)) is None:
                continue
            problem = Subproblem.of(self.material, bars)
            if isinstance(found := self.relaxation.settle(problem), Refutation):
                scout.add(found.row)
            elif not dive(self.relaxation, self.incumbent, problem, found, _FIRST_DIVE):
                scout.pass_over(bars)

    def _dive_by_cost(self) -> None:
        """Once: a good plan with any bars, for the tree to prune with and a stop to return."""
        if not self._has_dived_by_cost:
            self._has_dived_by_cost = True
            problem = Subproblem.of(self.material, self.material.available)
            if solution := self.relaxation.guide(problem, "cost"):
                dive(self.relaxation, self.incumbent, problem, solution, _DIVE_BY_COST)

    def _branch(
        self, bars: list[int], is_wanted: Callable[[], bool], scout: BarTree
    ) -> TallySearch | None:
        """The refutation of these bars, or None as soon as a plan makes it needless."""
        relaxation, problem = self.relaxation, Subproblem.of(self.material, bars)
        search, nodes, turn = TallySearch(relaxation, self.incumbent, bars), 0, _FIRST_TURN
        due = relaxation.work + _HEAD_START
        while is_wanted():
            if not search.pending:
                return search
            solution, nodes = search.step(), nodes + 1
            if solution and nodes >= turn and is_wanted():
                self._combine(problem, solution, _MIP_NODES * turn)
                turn *= 2
            if relaxation.work >= due and search.pending and is_wanted():
                # A plan and a refutation are about as likely, so each gets half of the work.
                start = relaxation.work
                self._try_other_bars(scout, None, 1)
                if is_wanted() and (guide := relaxation.guide(problem, "length", lazy=True)):
                    dive(relaxation, self.incumbent, problem, guide, _RESTART._replace(seed=nodes))
                due = 2 * relaxation.work - start
        return None

    def _combine(self, problem: Subproblem, solution: Fractional, nodes: int) -> None:
        material, relaxation, fixed = self.material, self.relaxation, {}
        if len(material.fewest) > _MIP_PARTS:
            return
        if relaxation.is_large(problem):
            whole = whole_bars(solution)
            fixed = {column: max(0, times - _LEFT_TO_THE_MIP) for column, times in whole.items()}
        left = problem.after(material, fixed)
        if left is None or relaxation.is_large(left):
            return
        listed, dearest = relaxation.pricer.listed, max(material.costs) or 1
        columns = (
            listed.columns() if listed and listed.size <= _MIP_COLUMNS else relaxation.columns()
        )

        def cost(column: Column) -> float:
            return material.costs[column.stock] / dearest

        found = best_combination(material, left, columns, cost, nodes, self._limits)
        self.incumbent.offer(added(fixed, found))
