"""The portfolio: the methods take turns until one of them has a proof.

No method is best on all problems, and which one is cannot be told in advance. So each runs in
turn, and all share the best solution. The method that has been charged least goes next. A method
that seldom suits a kind of problem is charged more for its work, or starts late; and so is one that
has lowered the bound less than the others have.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from ..errors import Stopped
from ..limits import Limits
from .dynamic_programme import MOST_WEIGHTS, dynamic_programme
from .fill import exact_fill, first_solution
from .incumbent import Bound, Incumbent
from .labelling import labelling
from .lattice import MAX_DIMENSION, lattice_tree
from .model import Model, Used
from .relaxation import Relaxed, relax
from .state_lists.methods import state_lists, state_lists_by_units, units_are_capped
from .tree import Node, as_proof
from .units import units_tree
from .work import MILLISECOND, Work, finish

Method: TypeAlias = Callable[[Model, Incumbent], Work[Node | None]]

# Each of these can prove an answer alone, where it applies, and is tested alone.
PROVERS: Sequence[Method] = (
    labelling,
    units_tree,
    lattice_tree,
    state_lists,
    state_lists_by_units,
    dynamic_programme,
)
# Of those that have been charged alike, the earlier goes first.
_FIRST: Sequence[Method] = (labelling, first_solution, exact_fill)
METHODS: Sequence[Method] = (*_FIRST, *(each for each in PROVERS if each not in _FIRST))

_TURN = 4000  # work; short enough to stop at once, and long enough that switching costs nothing
_FEW_ITEMS, _MANY_ITEMS = 16, 5000  # outside these, the lattice or the units tree mostly wins
# What a method is charged for its work where it is not the favourite. The benchmark set these.
_SELDOM, _LESS_OFTEN, _HALF_PACE = 4, 3, 2
_LATER = 3  # head starts; by then state lists have settled most problems with limits
_HEAD_START, _HEAD_START_PER_ITEM = MILLISECOND, 20  # what the favourite needs on an easy problem
# With no limits on counts, state lists wait until the others have had about what they need: those
# write version 1 of the certificate format, which older checkers can read too.
_OTHERS_NEED, _LATTICE_NEEDS = 30 * MILLISECOND, 150 * MILLISECOND
_PER_ITEM_MORE = 500  # thousands of items take the others that much longer
_MANY_BUNDLES = 1000  # items; with more, state lists mostly have too many bundles to make
_LAST_RESORT = 250 * MILLISECOND  # the dynamic programme waits, since its proofs are slow to check
_FEW_UNITS = 3  # of the base item, in the whole total
_EVEN_AT_FIRST = 5 * MILLISECOND  # bounds say little before every method has set up
_PACES_HOLD = 300 * MILLISECOND  # with no limits on counts the paces are well tried, up to here
_STEEPNESS = 3  # a method that has come three quarters as far as the leader runs at half its pace
_MOST_HANDICAP = 6  # a method that is behind may still be the one that finishes
_LABELLING_HANDICAP = 2  # its bound falls slowly at first, and fast once the residues are filled
_CHECK_SHARE = 20  # a stopped search hands over a bound whose check costs this part of its work


class Pace(NamedTuple):
    """A method is charged `start` before it begins, and `cost` for each step of its work.

    Once others have lowered the bound further, it is charged up to `most_handicap` times that.
    A method that mostly wins at once or not at all may do `trial` work ahead of all the others.
    """

    start: int = 0
    cost: int = 1
    most_handicap: int = _MOST_HANDICAP
    trial: int = 0


class Found(NamedTuple):
    """The best counts, if any. `proof` shows that none are better, unless it was `stopped`.

    `bounds` are to fall back on: the relaxation's, and then the best that is quick to check.
    """

    used: Used | None
    proof: dict[str, Any] | None
    bounds: Sequence[Bound]
    stopped: str | None = None


def search(
    model: Model,
    limits: Limits,
    *,
    start: Used | None = None,
    target: int | None = None,
    methods: Sequence[Method] = METHODS,
    reports_values: bool = False,
) -> Found:
    """The best counts and a proof. `start` is a solution to beat; `target` a value to reach.

    Progress is told values and bounds only if it `reports_values`: many searches are on a part of
    the problem, or on other values than the user's.
    """
    relaxed = finish(relax(model), lambda: None)  # even a search with no time needs its bound
    if not isinstance(relaxed, Relaxed):
        refutation = as_proof(Node().close(relaxed))
        return Found(None, refutation, [Bound(0, refutation, 0)])
    incumbent = Incumbent(model, limits, *relaxed)
    incumbent.target = target
    if start is not None:
        incumbent.offer(start)
    if not model.is_unlimited:
        incumbent.offer(incumbent.vertex)
    portfolio = _Portfolio(model, incumbent, methods)
    try:
        proof = portfolio.run(reports_values and limits.reports)
        stopped = "memory limit" if proof is None else None  # that is why the last methods give up
    except Stopped as stop:
        proof, stopped = None, str(stop)
    quick = [
        bound for bound in incumbent.bounds if bound.check_work <= portfolio.work // _CHECK_SHARE
    ]
    return Found(incumbent.used, proof, [quick[0], *quick[1:][-1:]], stopped)


@dataclass
class _Running:
    work: Work[Node | None]
    charged: int
    cost: int
    most_handicap: int
    trial: int  # what is left of it
    progress: int | None = None  # by how much it has lowered the bound; None if it does not say


class _Portfolio:
    def __init__(self, model: Model, incumbent: Incumbent, methods: Sequence[Method]) -> None:
        self.model, self.incumbent, self.work = model, incumbent, 0
        paces = _paces(model, incumbent)
        self._by_pace_alone = _PACES_HOLD if model.is_unlimited else _EVEN_AT_FIRST
        self._running = [
            _Running(each(model, incumbent), *paces.get(each, Pace())) for each in methods
        ]

    def run(self, reports_values: bool) -> dict[str, Any] | None:
        """A proof that nothing beats the best counts, or None if every method gave up."""
        incumbent = self.incumbent
        try:
            while self._running:
                if (proof := self._next_turn()) is not None:
                    return as_proof(proof)
                if not incumbent.is_beaten_by(incumbent.bound):
                    return next(
                        b.proof for b in incumbent.bounds if not incumbent.is_beaten_by(b.value)
                    )
                if reports_values:
                    incumbent.limits.standing = incumbent.standing()
                incumbent.limits.tick()
            return None
        finally:
            for running in self._running:
                running.work.close()

    def _next_turn(self) -> Node | None:
        running = min(self._running, key=lambda each: -1 if each.trial > 0 else each.charged)
        work, end, done = running.work, _TURN // running.cost, 0
        self.incumbent.reached = None
        try:
            while done < end:
                done += next(work)
        except StopIteration as ended:
            self._running.remove(running)
            proof: Node | None = ended.value
            return proof
        if self.incumbent.reached is not None:
            running.progress = self.incumbent.root.bound - self.incumbent.reached
        running.charged += done * self._cost(running)
        running.trial -= done
        self.work += done
        return None

    def _cost(self, running: _Running) -> int:
        """On a long search, the methods that have lowered the bound most get most of the time."""
        if self.work < self._by_pace_alone:
            return running.cost
        if not (lead := max(each.progress or 0 for each in self._running)):
            return running.cost
        own = running.progress or 0
        handicap = running.most_handicap
        if own:
            handicap = min(handicap, lead**_STEEPNESS // own**_STEEPNESS)
        # In time, a lead over all the others says more than what a method was expected to do.
        alone = all((each.progress or 0) < own for each in self._running if each is not running)
        return 1 if alone and self.work >= _PACES_HOLD else handicap * running.cost


def _paces(model: Model, incumbent: Incumbent) -> dict[Method, Pace]:
    n = len(model.v)
    head_start = _HEAD_START + _HEAD_START_PER_ITEM * n
    lattice_cost = 1 if n <= MAX_DIMENSION else _SELDOM
    if not model.is_unlimited:
        # State lists go first. The labelling wins only if the limits turn out not to bind.
        later, by_units = _LATER * head_start, units_are_capped(model, incumbent)
        return {
            labelling: Pace(head_start, _LESS_OFTEN),
            state_lists: Pace(later if by_units else 0),
            state_lists_by_units: Pace(0 if by_units else later),
            lattice_tree: Pace(later * lattice_cost, lattice_cost),
            dynamic_programme: Pace(_LAST_RESORT),
        }
    if _holds_few_units(model, incumbent):
        # Labelling gains from a long run of the base item, and here there is none. It still wins
        # at once where the reduced costs rule out nearly all items.
        others = units_tree, lattice_tree, state_lists_by_units
        return dict.fromkeys(others, Pace(_LAST_RESORT, _SELDOM)) | {
            labelling: Pace(_LAST_RESORT, _SELDOM, trial=head_start),
            state_lists: Pace(0, _LESS_OFTEN),
            dynamic_programme: Pace(_OTHERS_NEED),
        }
    # Most problems with no limits need only the labelling, so all that could prove them wait.
    labelling_cost = 1 if _FEW_ITEMS < n <= _MANY_ITEMS else _LESS_OFTEN
    late = head_start * labelling_cost
    lists_wait = _LATTICE_NEEDS if n <= MAX_DIMENSION else _OTHERS_NEED + _PER_ITEM_MORE * n
    return {
        labelling: Pace(0, labelling_cost, _LABELLING_HANDICAP),
        first_solution: Pace(late),
        units_tree: Pace(late, _SELDOM if n <= MAX_DIMENSION else 1),
        lattice_tree: Pace(late, lattice_cost),
        state_lists: Pace(late + lists_wait, _HALF_PACE if n <= _MANY_BUNDLES else _SELDOM),
        state_lists_by_units: Pace(late + lists_wait, 1 if n <= _MANY_BUNDLES else _SELDOM),
        dynamic_programme: Pace(late + _LAST_RESORT),
    }


def _holds_few_units(model: Model, incumbent: Incumbent) -> bool:
    """As in pricing for an order: many items, and a small total that a few of them fill."""
    is_small = model.top <= MOST_WEIGHTS and (model.bottom <= 0 or model.a == model.b)
    return (
        is_small and len(model.v) > MAX_DIMENSION and sum(incumbent.vertex.values()) <= _FEW_UNITS
    )
