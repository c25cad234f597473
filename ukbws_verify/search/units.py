"""A tree over numbers of units, for values that follow the weights closely.

Idea: where every item is about as good as the next, the relaxation gains mostly from a fraction of
a unit. So split on the number of all units, and then on the number of units above some weight. A
branch is refuted by its own relaxation, or by a labelling within that relaxation's reduced costs.
Bounds on the number of units are Martello and Toth's ("Upper bounds and algorithms for hard 0-1
knapsack problems", 1997).

Invariant: counts that reach the target lie in some open branch, and are worth at most its bound.

A case: weights 4 and 5, each worth its weight plus 10, total 14. The relaxation takes 3.5 units,
for 49. Four units are too heavy, and three are worth 14 + 30 = 44, which 4 + 5 + 5 reaches.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from typing import NamedTuple

from .fixed_units import FixedUnits
from .incumbent import Incumbent
from .labelling import Labelling
from .model import HEAVY, AggregatedRow, Model
from .relaxation import binding_row
from .simplex import AT_LEAST, AT_MOST, UNITS, Tableau
from .tree import Node
from .work import Work

_TIES = 3  # with this many more items free of reduced cost than the vertex uses, splits do not help
_QUOTA = 20  # work per item that a labelling gets before its branch is split: what a split costs
# Setting items aside costs a split, so it must leave under a third of them, and spare this many.
_ASIDE_PART, _ASIDE_LEAST = 3, 100
_WORK_PER_TURN = 50  # for the heap
_BYTES_PER_TERM, _BYTES_PER_SPLIT, _BYTES_PER_DIRECTION_TERM = 48, 1000, 16


def units_tree(model: Model, incumbent: Incumbent) -> Work[Node | None]:
    """Its leaves are labellings, which know no limits on counts."""
    if not model.is_unlimited:
        return None
    return (yield from UnitsTree(model, incumbent).run())


@dataclass
class _Branch:
    node: Node
    tableau: Tableau
    bound: Fraction


class _Open(NamedTuple):
    """The least of these has the highest bound, and of equal bounds is the oldest."""

    minus_bound: Fraction
    age: int
    branch: _Branch
    work: Work[None]


class UnitsTree:
    """Works on the branch with the highest bound first, so that good solutions come early."""

    def __init__(self, model: Model, incumbent: Incumbent) -> None:
        self.model, self.incumbent = model, incumbent
        self._open: list[_Open] = []
        self._ages = itertools.count()
        # By the numbers of their forms: the directions that are split on before any other.
        self._directions = {UNITS: [1] * len(model.v)}

    def run(self) -> Work[Node]:
        model, top = self.model, Node()
        tableau = Tableau(model, with_units=True)
        yield 10 * len(model.v)
        for direction in _parity_directions(model):
            self._directions[tableau.add_form(direction)] = direction
        self._add(top, tableau)
        try:
            while self._open:
                highest = heappop(self._open)
                self.incumbent.reached = math.floor(highest.branch.bound)
                work = next(highest.work, None)
                if work is not None:
                    heappush(self._open, highest._replace(minus_bound=-highest.branch.bound))
                yield _WORK_PER_TURN + (work or 0)
        finally:
            self._open.clear()
        return top

    def _add(self, node: Node, tableau: Tableau) -> None:
        branch = _Branch(node, tableau, tableau.value)
        heappush(self._open, _Open(-branch.bound, next(self._ages), branch, self._refute(branch)))

    def _split(self, branch: _Branch, direction: list[int], form: int, at: int) -> None:
        below, above = branch.node.split(direction, at)
        self._add(below, branch.tableau.branch(form, AT_MOST, at))
        self._add(above, branch.tableau.branch(form, AT_LEAST, at + 1))
        self.incumbent.limits.memory += _BYTES_PER_SPLIT + _BYTES_PER_DIRECTION_TERM * len(
            direction
        )

    def _refute(self, branch: _Branch) -> Work[None]:
        """Close the branch, or split it."""
        tableau = branch.tableau
        with self.incumbent.limits.holding() as hold:
            hold(_BYTES_PER_TERM * len(tableau.tight) * (len(tableau.forms) + len(tableau.basic)))
            closed = yield from self._relax(branch)
            if closed:
                return
            aggregate = self._without_hopeless_items(
                branch, tableau.aggregate(self.incumbent.target)
            )
            if self._split_on_a_fraction(branch):
                return
            if aggregate.reduced_cost.count(0) >= len(branch.tableau.basic) + _TIES:
                yield from self._with_fixed_units(branch, aggregate)
            else:
                yield from self._by_labelling(branch, aggregate)

    def _relax(self, branch: _Branch) -> Work[bool]:
        """Whether the branch's relaxation refutes it."""
        incumbent, tableau = self.incumbent, branch.tableau
        for _ in range(2):  # again after waiting for its turn, when the target may be higher
            refutation = yield from tableau.solve(incumbent.target)
            if refutation is not None:
                branch.node.close(refutation)
                return True
            branch.bound = tableau.value
            if (counts := tableau.counts()) is not None:
                incumbent.offer(counts)
            yield 0
        return False

    def _without_hopeless_items(self, branch: _Branch, aggregate: AggregatedRow) -> AggregatedRow:
        """Set aside the items that cost too much, if they are many. Returns the new row."""
        target, tableau = self.incumbent.target, branch.tableau
        if target is None or tableau.value < target:
            return aggregate
        if _ASIDE_PART * len(aggregate.affordable(target)) + _ASIDE_LEAST >= len(tableau.tight):
            return aggregate
        branch.node, branch.tableau = tableau.set_aside(branch.node, aggregate, target)
        return branch.tableau.aggregate(target)  # in which those items have another reduced cost

    def _split_on_a_fraction(self, branch: _Branch) -> bool:
        for form, direction in self._directions.items():
            whole, fraction = branch.tableau.level(form)
            if fraction:
                self._split(branch, direction, form, whole)
                return True
        return False

    def _with_fixed_units(self, branch: _Branch, aggregate: AggregatedRow) -> Work[None]:
        """So many items tie that only the number of units can tell them apart. Fix it first."""
        model, tableau = self.model, branch.tableau
        units = tableau.level(UNITS).whole
        at_most, at_least = (tableau.constraints.get((UNITS, sign)) for sign in (AT_MOST, AT_LEAST))
        if at_most is None or at_most.rhs != units:
            return self._split(branch, self._directions[UNITS], UNITS, units)
        if at_least is None or at_least.rhs != units:
            return self._split(branch, self._directions[UNITS], UNITS, units - 1)
        binding = (
            HEAVY if HEAVY in aggregate.multipliers else binding_row(model, self.incumbent.root)
        )
        fixed = FixedUnits(model, self.incumbent, aggregate, units, at_least.row, at_most.row)
        for work in fixed.refute(branch.node, binding, tableau.level(binding).whole):
            if self._is_overtaken(branch, aggregate):
                break
            yield work
        return None

    def _by_labelling(self, branch: _Branch, aggregate: AggregatedRow) -> Work[None]:
        """Try a labelling for as long as a split would take, and then split after all."""
        model, tableau = self.model, branch.tableau
        labelling = Labelling(model, self.incumbent, aggregate)
        quota, top = _QUOTA * len(model.v), tableau.value
        for work in labelling.run():
            if self._is_overtaken(branch, aggregate):
                return
            yield work
            branch.bound = top - Fraction(labelling.cost, tableau.denominator)
            quota -= work
            if quota < 0:
                direction = _heavier_than(model, tableau)
                form = tableau.add_form(direction)
                self._split(branch, direction, form, tableau.level(form).whole)
                return
        labelling.close(branch.node, labelling.target)

    def _is_overtaken(self, branch: _Branch, aggregate: AggregatedRow) -> bool:
        """Close the branch by its row alone, if a solution has meanwhile reached its bound."""
        if self.incumbent.is_beaten_by(aggregate.bound):
            return False
        branch.node.close(aggregate.multipliers)
        return True


def _parity_directions(model: Model) -> Iterator[list[int]]:
    """The weights in any step that they share, which settles parity."""
    for weights in [model.a] if model.a == model.b else [model.a, model.b]:
        least = min(weights)
        if (step := math.gcd(*(weight - least for weight in weights))) > 1:
            yield [weight // step for weight in weights]


class _Place(NamedTuple):
    """In the order of the items by weight. An item of -1 is before all of that weight."""

    weight: int
    item: int


def _heavier_than(model: Model, tableau: Tableau) -> list[int]:
    """The units above a weight, chosen so that the relaxation has a fraction of them.

    The cut falls between two items that the vertex uses. It is best where the number above it is
    far from whole and the two are far apart, since both branches then have to give up most.
    """
    one = tableau.denominator
    used = sorted(_Place(model.a[j], j) for j, count in tableau.basic.items() if count[-1])
    units_above, cuts = 0, []
    for lighter, heavier in reversed(list(itertools.pairwise([_Place(0, 0), *used]))):
        units_above += tableau.basic[heavier.item][-1]
        apart = heavier.weight - lighter.weight
        from_whole = min(units_above % one, -units_above % one)
        place = _Place(heavier.weight - apart // 2, -1) if apart > 1 else heavier
        cuts.append((from_whole * (apart + 1), place))
    _, cut = max(cuts)
    return [int((weight, j) >= cut) for j, weight in enumerate(model.a)]
