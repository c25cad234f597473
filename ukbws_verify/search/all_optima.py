"""Every configuration that reaches the optimum, pruned by the reduced cost that it allows."""

from collections import Counter, deque
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ..errors import Stopped
from ..limits import Limits
from ..problem import Counts
from .lattice import MAX_DIMENSION, lattice_points, sums_within
from .model import AggregatedRow, Model, Used
from .portfolio import search
from .relaxation import Relaxed, relax
from .work import finish

_FEW_SUMS = 200_000  # up to here, running through them all is faster than reducing a lattice


def ties(model: Model, optimum: Counts, limits: Limits) -> Iterator[Counts]:
    """`optimum`, and then all other feasible counts of the same value, lazily."""
    yield optimum
    value = model.value(model.used(optimum))
    if not model.is_unlimited:
        yield from by_partition(model, optimum, limits)
    elif isinstance(relaxed := finish(relax(model), limits.tick), Relaxed):
        root = relaxed.aggregate
        few_items = len(root.affordable(value)) <= MAX_DIMENSION
        many_sums = sums_within(model, root, value) > _FEW_SUMS
        method = lattice_points if few_items and many_sums else by_cost
        found = map(model.counts, method(model, root, value, limits.tick))
        yield from (counts for counts in found if counts != optimum)


def by_partition(model: Model, optimum: Counts, limits: Limits) -> Iterator[Counts]:
    """The other optima under any limits, by Lawler's partition, with a search for each part.

    All other counts agree with a known optimum up to some item, and have less or more of that one.
    """
    value = model.value(model.used(optimum)) + model.offset
    known = deque([(model, optimum)])  # first in, first out: there may be no end to the optima
    while known:
        for part in _parts_around(*known.popleft(), limits):
            found = search(part, limits, target=value - part.offset)
            if found.used is not None:
                yield part.counts(found.used)
                known.append((part, part.counts(found.used)))
            elif found.stopped:
                raise Stopped(found.stopped)


def _parts_around(model: Model, optimum: Counts, limits: Limits) -> Iterator[Model]:
    used = model.used(optimum)
    relaxed = finish(relax(model), limits.tick)
    # An item that costs more than the optimum allows is the same in all optima.
    movable = (
        relaxed.aggregate.affordable(model.value(used)) if isinstance(relaxed, Relaxed) else []
    )
    for j in movable:
        count, stock = used.get(j, 0), model.stock[j]
        if count:
            yield model.boxed({}, {j: count - 1})
        if stock is None or count < stock:
            yield model.boxed({j: count + 1}, {})
        model = model.boxed({j: count}, {j: count})


class _Sum(NamedTuple):
    ranks: int  # it may take the items of a lower rank than this
    low: int
    high: int
    value: int
    cost: int
    items: Any  # a chain of (item, rest), which sums share


def by_cost(
    model: Model, root: AggregatedRow, value: int, tick: Callable[[], None]
) -> Iterator[Used]:
    """Run through the affordable sums of other items, and complete each with base items.

    Light sums come first, in rounds of doubling weight, so a huge total does not delay them.
    """
    a, b, v = model.a, model.b, model.v
    base, allowance = root.base(model), root.allowance(value) or 0
    others = sorted((root.reduced_cost[j], j) for j in root.affordable(value) if j != base)
    done, reach, more = -1, 4 * max(a), True
    while more:
        more = False
        pending = [_Sum(len(others), 0, 0, 0, 0, None)]
        while pending:
            tick()
            ranks, low, high, worth, paid, chain = current = pending.pop()
            if low > done:
                for count in _completions(model, base, current, value):
                    yield _unchain(chain, Counter({base: count}))
            for rank in range(ranks):
                cost, j = others[rank]
                if paid + cost > allowance:
                    break
                if low + a[j] <= min(reach, model.top):
                    sums = low + a[j], high + b[j], worth + v[j], paid + cost
                    pending.append(_Sum(rank + 1, *sums, (j, chain)))
                elif low + a[j] <= model.top:
                    more = True
        done, reach = reach, 2 * reach


def _completions(model: Model, base: int, some: _Sum, value: int) -> range:
    """The numbers of base items with which a sum makes the total and has exactly this value."""
    fewest, most = model.room(base, some.low, some.high)
    if not model.v[base]:
        return range(fewest, most + 1) if some.value == value else range(0)
    needed, rest = divmod(value - some.value, model.v[base])
    return range(0) if rest else range(max(fewest, needed), min(most, needed) + 1)


def _unchain(chain: Any, used: Counter[int]) -> Counter[int]:
    while chain is not None:
        j, chain = chain
        used[j] += 1
    return used
