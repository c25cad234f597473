"""The two methods that prove by state lists: on the whole problem, and for each number of units.

Idea: `core.py` refutes a branch whatever its limits. Where values follow the weights, the
relaxation gains from a fraction of a unit, and fixing the number of units takes that gain away
(Martello, Pisinger and Toth, "Dynamic programming and strong bounds for the 0-1 knapsack problem",
1999). A limit on the units that binds is honoured in the same way.

Invariant: every node is closed at all times, at first by its parent's aggregated row. So the tree
is always a proof of the highest bound among its open branches, which a stopped search can hand
over.

A case: weights 3, 4 and 5, each worth its weight plus 10, one of each, at most 9. The relaxation
takes 2.4 units for 33. But 3 units are too heavy, and 2 are worth at most 9 + 20 = 29.
"""

import itertools
from heapq import heappop, heappush
from typing import NamedTuple

from ..incumbent import Incumbent
from ..model import FEWEST_UNITS, MOST_UNITS, Model
from ..simplex import AT_LEAST, AT_MOST, UNITS, Constraint, Tableau
from ..swaps import swap_fill
from ..tree import Node
from ..work import MILLISECOND, Work
from .core import Core
from .count_ranges import Rows

_TIES = 6  # items that have no reduced cost; with fewer, there are too few swaps to choose from
_SWAPS_FIRST = 20 * MILLISECOND  # most fills are found by then; later, swaps get less and less


def state_lists(model: Model, incumbent: Incumbent) -> Work[Node | None]:
    """State lists at the root, unless the number of units matters."""
    if incumbent.root.multipliers.keys() & {MOST_UNITS, FEWEST_UNITS}:
        return None
    _, most = model.units or (0, None)
    rows = Rows(model, None if most is None else Constraint(most, MOST_UNITS), None)
    core = Core(incumbent, rows, incumbent.root, incumbent.vertex, Node())
    for work in _with_swaps(core):
        if core.bound is None:
            break
        incumbent.prove_bound(core.bound, core.node, core.check_work)
        yield work
    closed = core.bound is None or not incumbent.is_beaten_by(core.bound)
    return core.node if closed and core.node.leaf else None


def _with_swaps(core: Core) -> Work[None]:
    """The core, in turns with a search for an exact fill if many items tie."""
    swaps, swapped, lead = None, 0, 0
    if core.aggregate.reduced_cost.count(0) >= _TIES:
        swaps = swap_fill(core.incumbent, core.aggregate, core.vertex, core.rows.fixed_units)
    run = core.run()
    try:
        while True:
            if swaps is not None and lead <= 0:
                if (work := next(swaps, None)) is None:
                    swaps = None
                    continue
                swapped += work
                lead += work * (1 + swapped // _SWAPS_FIRST)
            elif (work := next(run, None)) is None:
                return
            else:
                lead -= work
            yield work
    finally:
        run.close()


class _Open(NamedTuple):
    """A branch that is still to be refuted. The least of these has the highest bound."""

    minus_bound: int
    age: int
    node: Node
    tableau: Tableau
    core: Core | None = None
    work: Work[None] | None = None


def state_lists_by_units(model: Model, incumbent: Incumbent) -> Work[Node | None]:
    """Split on the number of units until it is fixed, and work on the highest bound first."""
    top, ages = Node().close(incumbent.root.multipliers), itertools.count()
    tableau = Tableau(model, with_units=True)
    ones, check_work = [1] * len(model.v), 0
    branches = [_Open(-incumbent.root.bound, next(ages), top, tableau)]
    yield 10 * len(model.v)
    try:
        while branches and incumbent.is_beaten_by(bound := -branches[0].minus_bound):
            incumbent.prove_bound(bound, top, check_work)
            branch = heappop(branches)
            if branch.core is None or branch.work is None:
                for child in (yield from _relax(incumbent, branch, ones)):
                    heappush(branches, child._replace(age=next(ages)))
                continue
            before, work = branch.core.check_work, next(branch.work, None)
            check_work += branch.core.check_work - before
            if (reached := branch.core.bound) is not None and incumbent.is_beaten_by(reached):
                if work is None:
                    return None  # the core gave up
                heappush(branches, branch._replace(minus_bound=-reached))
            else:
                branch.work.close()
            yield work or 0
    finally:
        for branch in branches:
            if branch.work is not None:
                branch.work.close()
    return top


def _relax(incumbent: Incumbent, branch: _Open, ones: list[int]) -> Work[list[_Open]]:
    """Solve a branch's relaxation, and return what is left of it."""
    node, tableau = branch.node, branch.tableau
    refutation = yield from tableau.solve(incumbent.target)
    if refutation is not None:
        node.close(refutation)
        return []
    aggregate, vertex = tableau.aggregate(None), tableau.rounded()
    node.close(aggregate.multipliers)
    incumbent.offer(vertex)
    yield 10 * len(ones) + 100
    most, fewest = (tableau.constraints.get((UNITS, sign)) for sign in (AT_MOST, AT_LEAST))
    rows = Rows(incumbent.model, most, fewest)
    if rows.fixed_units is not None:
        core = Core(incumbent, rows, aggregate, vertex, node)
        return [_Open(-aggregate.bound, 0, node, tableau, core, _with_swaps(core))]
    units, _ = tableau.level(UNITS)
    at = units - 1 if most is not None and most.rhs == units else units
    below, above = (child.close(aggregate.multipliers) for child in node.split(ones, at))
    return [
        _Open(-aggregate.bound, 0, below, tableau.branch(UNITS, AT_MOST, at)),
        _Open(-aggregate.bound, 0, above, tableau.branch(UNITS, AT_LEAST, at + 1)),
    ]


def units_are_capped(model: Model, incumbent: Incumbent) -> bool:
    """Whether the relaxation takes a fraction of a unit more than even the lightest could make.

    Fixing the number of units is then almost sure to pay.
    """
    missing, room = sum(incumbent.vertex.values()) + 1, model.top
    for weight, reach in sorted(zip(model.a, model.reach, strict=True)):
        taken = min(missing, reach)
        missing, room = missing - taken, room - taken * weight
        if not missing:
            break
    return room < 0
