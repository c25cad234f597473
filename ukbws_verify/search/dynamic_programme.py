"""A plain table over the weight, in NumPy, for a small total and very many items that nearly tie.

Idea: there, layers have nearly a state for every weight, and running them costs as much as checking
them. Bellman's table finds the optimum some twenty times faster. Once that is known, layers are
sure to refute anything better, so they can be written down without being run.

Invariant: after each move, entry w is the most that the moves so far are worth at the weight w.

A case: moves (value, weight) = (6, 3) and (7, 4), and a top of 6. The table is 0 at 0, 6 at 3 and 7
at 4; both together are too heavy. So 7 is the optimum, and layers will refute 8.
"""

from .incumbent import Best
from .model import LIGHT, Model, Used
from .relaxation import binding_side
from .state_lists.count_ranges import Rows
from .state_lists.growth import layers_of
from .state_lists.setup import SIDE, Branch, Move, Setup
from .tree import Node
from .work import Work

_MOST_CELLS = 300_000_000  # moves times weights; the checker may have to visit a good part of them
_MOST_WEIGHTS = 500_000  # so that no layer can be too long for the checker
_CELLS_PER_WORK = 50
_UNREACHED = -(2**62)  # with all values below a quarter of this, no sum leaves 64 bits


def table(model: Model, best: Best) -> Work[Node | None]:
    """It needs one row of weights: fixed ones, or a total with no bottom. And no limit on units."""
    if not model.has_top or model.units is not None or (model.bottom > 0 and model.a != model.b):
        return None
    branch = Branch(Rows(model, None, None), best.root, best.vertex, binding_side(model, best.root))
    branch.both_sides = model.bottom > 0
    setup = Setup(branch, branch.ranges(best.target), with_slopes=False)
    yield 50 * len(model.v)
    if not setup.is_empty:
        moves, ranges = setup.moves(by_efficiency=False), setup.ranges
        top = ranges.slack(SIDE[LIGHT], ranges.losses(SIDE[LIGHT]))
        values = sum(abs(model.v[move.item]) * move.size for move in moves)
        if top > _MOST_WEIGHTS or top * len(moves) > _MOST_CELLS or 4 * values > -_UNREACHED:
            return None
        used = yield from _optimum(best, moves, ranges.start(), top)
        if used is not None:
            best.offer(used)
    return _written_down(best, branch)


def _optimum(best: Best, moves: list[Move], start: dict[int, int], top: int) -> Work[Used | None]:
    """The best counts that the moves add to `start`, within the weight `top` that it leaves."""
    import numpy as np  # only now: it takes longer to load than most problems take to solve

    model = best.model
    worth = np.full(top + 1, _UNREACHED, dtype=np.int64)
    worth[0] = 0
    improved = []  # for each move, the weights at which it was taken, a bit for each
    with best.watch.holding() as hold:
        hold(top * (len(moves) // 8 + 24))
        for move in moves:
            weight = model.a[move.item] * move.size
            with_it = worth[: max(0, top + 1 - weight)] + model.v[move.item] * move.size
            improved.append(np.packbits(with_it > worth[weight:]))
            np.maximum(worth[weight:], with_it, out=worth[weight:])
            best.reached = best.bound  # it is sure to finish, so it must not count as behind
            yield 100 + top // _CELLS_PER_WORK
    bottom = max(0, top - (model.top - model.bottom))
    if bottom > top or worth[at := bottom + int(worth[bottom:].argmax())] < _UNREACHED // 2:
        return None
    for move, bits in zip(reversed(moves), reversed(improved), strict=True):
        before = at - model.a[move.item] * move.size
        if before >= 0 and bits[before // 8] >> (7 - before % 8) & 1:
            start[move.item] += move.size
            at = before
    return start


def _written_down(best: Best, branch: Branch) -> Node:
    """Layers that refute anything better than the best, which is known to be optimal."""
    setup = Setup(branch, branch.ranges(best.target), with_slopes=True)
    # With a state for nearly every weight, two halves would only double the states. In one, by
    # efficiency, the slopes rule out most.
    items = [] if setup.is_empty else [move.item for move in setup.moves(by_efficiency=True)]
    items.sort(key=lambda j: ((branch.sizes[j] << 32) // best.model.a[j], j))
    multipliers = {} if best.target is None else branch.rows.numbered(branch.root)
    return Node().close(multipliers, layers=layers_of(setup, items, []))
