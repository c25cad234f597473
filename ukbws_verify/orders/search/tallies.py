"""Branch and price on tallies: can the order be cut from these bars, or not?

It runs where the relaxation has a solution and a dive finds no plan. A tally counts the bars of one
stock that hold at least certain counts. If a solution is fractional then so is some tally: take a
fractional pattern that no other one contains (Vanderbeck). So splitting on tallies ends in a plan,
or in a row that refutes each branch. Pairs of long parts make the smallest trees.

Most splits turn out to have nothing to do with why the bars fail. So the search learns, as a SAT
solver does. It keeps each refutation as a nogood, jumps back over the splits that a proof does not
use, and restarts with those first that have ended a branch most often.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from .dive import whole_bars
from .incumbent import Incumbent
from .material import Counts, Material, Tally, worth
from .relaxation import Refutation, Relaxation
from .subproblem import Branch, Fractional, Subproblem
from .tree import Inequality, Leaf, Node, Row, new_tree

_CLEARLY_FRACTIONAL = 1e-4
_FIRST_RESTART = 12  # leaves; each restart then waits half as long again
_SMALL_PRIMES = 2, 3, 5, 7
_MAX_GROUPS = 16  # of one part's pieces on a bar; each is a tally that pricing must tell apart


@dataclass
class _Fork:
    node: Node
    needs: set[Inequality] | None = None  # the sides above it that its first half's proof uses


class _Open(NamedTuple):
    node: Node
    problem: Subproblem
    path: tuple[tuple[_Fork, Inequality], ...]  # the side that it lies on, for each branch


class TallySearch:
    """Once nothing is `pending`, `root` refutes the bars, given that they are upper limits."""

    def __init__(self, relaxation: Relaxation, incumbent: Incumbent, bars: Sequence[int]) -> None:
        self._relaxation, self._incumbent = relaxation, incumbent
        self._whole = Subproblem.of(relaxation.material, bars)
        self._conflicts = Counter[tuple[Tally, ...]]()  # how often a split on these was the last
        self._nogoods: list[tuple[dict[Branch, int], Row]] = []
        self._patience = _FIRST_RESTART
        self._start()

    def _start(self) -> None:
        self.root = new_tree()
        self.refuted: list[tuple[Node, Row]] = []
        self.pending = [_Open(self.root, self._whole, ())]

    def step(self) -> Fractional | None:
        """Settle or split one branch, and return its solution if it has one."""
        if len(self.refuted) >= self._patience:
            self._patience = self._patience * 3 // 2
            self._start()
        node, problem, path = branch = self.pending.pop()
        here = set(problem.branches)
        if nogood := next((each for each in self._nogoods if each[0].keys() <= here), None):
            self._close(branch, *nogood)
            return None
        found = self._relaxation.settle(problem)
        split = self._split(found)
        if split is None and not isinstance(found, Refutation) and not self._is_a_plan(found):
            found = self._relaxation.settle(problem, exactly=True)  # it only looked whole
            split = self._split(found)
        if isinstance(found, Refutation):
            self._nogoods.append(_nogood(found, problem))
            self._conflicts.update(each.tallies for each in problem.branches[-1:])
            self._close(branch, *self._nogoods[-1])
            return None
        if split is None:
            self._is_a_plan(found)
            return found
        tallies, at = split
        halves, fork = node.split(dict.fromkeys(tallies, 1), at), _Fork(node)
        # The half with more such bars is searched first, as a dive would.
        limits = Branch(tallies, -1, at), Branch(tallies, 1, at + 1)
        for half, side, limit in zip(halves, node.sides, limits, strict=True):
            deeper = problem._replace(branches=(*problem.branches, limit))
            self.pending.append(_Open(half, deeper, (*path, (fork, side))))
        return found

    def _split(self, found: Fractional | Refutation) -> tuple[tuple[Tally, ...], int] | None:
        if isinstance(found, Refutation):
            return None
        return _best_split(self._relaxation.material, found, self._conflicts)

    def _is_a_plan(self, solution: Fractional) -> bool:
        return self._incumbent.offer(whole_bars(solution))

    def _close(self, branch: _Open, weights: dict[Branch, int], row: Row) -> None:
        """Make it a leaf. Then jump back over each split that the proof below it does not use."""
        node, problem, path = branch
        sides = {limit: side for limit, (_, side) in zip(problem.branches, path, strict=True)}
        binding = {sides[limit]: weight for limit, weight in weights.items()}
        node.improve(Leaf(math.inf, {row: 1, **binding}))
        self.refuted.append((node, row))
        needs = set(binding)
        for fork, side in reversed(path):
            if side not in needs:
                fork.node.graft(node)
                if fork.needs is None:
                    self.pending.pop()  # its other half
            elif fork.needs is None:
                fork.needs = needs - {side}
                return
            else:
                needs = needs - {side} | fork.needs
            node = fork.node


def _nogood(refutation: Refutation, problem: Subproblem) -> tuple[dict[Branch, int], Row]:
    """The branches that cannot all hold, with their multipliers, and the row that shows it."""
    row, weights = refutation
    # What the row has to spare goes to its bars: "no bar holds more" is then easier to prove.
    used = [k for k in range(len(problem.bars)) if row.terms[k]]
    more = (refutation.shortfall(problem) - 1) // max(1, sum(problem.bars[k] for k in used))
    row = Row({**row.terms, **{k: row.terms[k] + more for k in used}}, row.least, row.prices)
    binding = Counter[Branch]()
    for branch, weight in zip(problem.branches, weights, strict=True):
        binding[branch] += weight
    return +binding, row


def _best_split(
    material: Material, solution: Fractional, conflicts: Counter[tuple[Tally, ...]]
) -> tuple[tuple[Tally, ...], int] | None:
    """A fractional sum of tallies and its level rounded down; None if the solution is whole."""
    for tallies in _wide_sums(material, solution) if material.limits_waste else ():
        branch = Branch(tallies, 1, 0)
        level = sum(branch.counts(column) * bars for column, bars in solution.items())
        if _doubt(level):
            return tallies, math.floor(level)
    fractional = {column: level for column, level in solution.items() if _doubt(level)}
    candidates = dict.fromkeys(
        Tally(column.stock, counts) for column in fractional for counts in _few_of(column.counts)
    )
    levels = _levels(candidates, solution)
    if not any(map(_doubt, levels.values())):
        levels = _levels(dict.fromkeys(Tally(*column) for column in fractional), solution)
    longest = max(top for _, top in material.windows)

    def promise(tally: Tally) -> float:
        length = worth(material.smallest, tally.at_least) / longest
        return length * math.sqrt(_doubt(levels[tally])) * (1 + conflicts[(tally,)])

    best = max((tally for tally in levels if _doubt(levels[tally])), key=promise, default=None)
    return None if best is None else ((best,), math.floor(levels[best]))


def _wide_sums(material: Material, solution: Fractional) -> Iterator[tuple[Tally, ...]]:
    """Sums that see at once when a demand is odd and all bars hold an even number, and the like.

    One tally at a time would take as many splits as the demand is large.
    """
    grains: dict[int, int] = defaultdict(int)
    for column in solution:
        for i, count in column.counts:
            grains[i] = math.gcd(grains[i], count)
    reach, stocks = material.reach(material.most), range(len(material.windows))
    for i, grain in grains.items():
        # The smallest group that divides the counts, as later patterns may hold fewer.
        groups = (size for size in (*_SMALL_PRIMES, grain) if size > 1 and grain % size == 0)
        if (group := next(groups, None)) and reach[i] // group <= _MAX_GROUPS:
            thresholds = range(group, reach[i] + 1, group)
            yield tuple(Tally(k, ((i, least),)) for k in stocks for least in thresholds)
    # Where an empty bar is within the waste, pricing cannot count bars, and has no need to.
    all_bars = [Tally(k, ()) for k, window in enumerate(material.windows) if window.bottom]
    yield tuple(all_bars)
    yield from ((tally,) for tally in all_bars)


def _few_of(counts: Counts) -> Iterator[Counts]:
    """Thresholds that a pattern meets: on one part, or one piece each of two parts."""
    for i, count in counts:
        yield from (((i, least),) for least in sorted({1, min(2, count), count}))
    for (i, _), (j, _) in combinations(counts, 2):
        yield (i, 1), (j, 1)


def _levels(tallies: dict[Tally, None], solution: Fractional) -> dict[Tally, float | Fraction]:
    holding = defaultdict(list)  # by stock and part, so that a tally looks at few patterns
    for column, level in solution.items():
        counts = dict(column.counts)
        for i in counts:
            holding[column.stock, i].append((counts, level))
    return {
        tally: sum(
            level
            for counts, level in holding[tally.stock, tally.at_least[0][0]]
            if all(counts.get(i, 0) >= count for i, count in tally.at_least)
        )
        for tally in tallies
    }


def _doubt(level: float | Fraction) -> float | Fraction:
    """The distance to the nearest whole number. For a float, a tiny one counts as none."""
    if isinstance(level, Fraction):
        return abs(level - round(level))
    distance = abs(level - round(level))
    return 0 if distance < _CLEARLY_FRACTIONAL else distance
