"""A tree over the directions of a reduced basis, for few items with large numbers.

Idea: the counts that beat a target lie in a long, flat region, and splitting on one count at a time
cuts it the long way. Reduce a basis for the region's shape, and split across its thin directions
(Aardal and Lenstra, "Hard equality constrained integer knapsacks", 2004). The shape depends on the
target, which starts as a guess near the bound and falls until a solution meets it.

Invariant: the directions are unimodular, so a vertex that is whole along each has whole counts.

A case: weights 1000 and 1001, total 500,999. Splits on either count go on for 500 steps. But the
number of units lies between 500.5 and 501, so one split on it shows that no counts make the total.
"""

from collections.abc import Callable, Iterator
from heapq import nlargest, nsmallest

from .incumbent import Incumbent
from .lll import thin_directions
from .model import AggregatedRow, Model
from .relaxation import Relaxed, binding_row, relax
from .simplex import AT_LEAST, AT_MOST, Tableau
from .tree import Node
from .work import Work, finish

MAX_DIMENSION = 36  # items; past this, reducing the basis alone takes about a second
_CORE_SIZES = (12, 20, 28)  # items that cost least, among which to look for a first solution
_MAX_BITS = 14_000  # Python writes no integer of more than 4,300 digits
_BYTES_PER_NODE = 900
_WORK_PER_NODE = 250  # and 4 for each item
_CHECK_WORK = 10  # for each node and item
_FINENESS = 64  # the shape is in whole numbers, so its shortest side is made this long
_RIGID = 16  # a row with no give at all counts this many times more than one with the least


def lattice_tree(model: Model, incumbent: Incumbent) -> Work[Node | None]:
    """A proof, or None if too many items matter even after a good solution is known."""
    tree = yield from _descend(model, incumbent)
    for size in _CORE_SIZES:
        if tree is not None or size >= len(model.v):
            break
        # A solution from the few items that cost least may rule out most of the others.
        if (yield from _search_core(model, incumbent, size)):
            tree = yield from _descend(model, incumbent)
    return tree


def _search_core(model: Model, incumbent: Incumbent, size: int) -> Work[bool]:
    """Whether a better solution was found by changing only so many items."""
    costs = incumbent.root.reduced_cost
    core = nsmallest(size, range(len(costs)), key=lambda j: abs(costs[j]))
    others = {j: count for j, count in incumbent.vertex.items() if j not in core}
    part, settled = model.boxed(others, {}).only(core), model.value(others)
    relaxed = yield from relax(part)
    if not isinstance(relaxed, Relaxed):
        return False
    within = Incumbent(part, incumbent.limits, *relaxed)
    within.target = None if incumbent.target is None else incumbent.target - settled
    yield from _descend(part, within)
    if within.used is None:
        return False
    return incumbent.offer(others | {core[k]: count for k, count in within.used.items()})


def _descend(model: Model, incumbent: Incumbent) -> Work[Node | None]:
    """Lower the guess until a solution meets it, or until it rules nothing out."""
    bound, least = incumbent.root.bound, _least_value(model)
    gap = yield from _first_gap(model, incumbent.root, bound - least)
    while True:
        guess = bound - gap if bound - gap > least else None
        tree = yield from _refute(model, incumbent, guess)
        target = _higher(guess, incumbent)
        if tree is None or target is None or target == incumbent.target:
            return tree  # it gave up, or else the tree does not depend on the guess
        incumbent.prove_bound(target - 1, tree, _CHECK_WORK * len(model.v) * tree.size())
        gap = 2 * gap + 1


def _least_value(model: Model) -> int:
    """About the least that a solution can be worth."""
    ends = [(model.b, model.bottom)] + [(model.a, model.top)] * model.has_top
    least = min(
        value * total // weight
        for weights, total in ends
        for value, weight in zip(model.v, weights, strict=True)
    )
    return least if model.has_top else least + min(0, *model.v)


def sums_within(model: Model, root: AggregatedRow, target: int) -> int:
    """About how many counts of the items other than the base are within the allowance."""
    sums = 1
    for k, room in enumerate(nlargest(MAX_DIMENSION, root.rooms(model, target))[1:], 1):
        sums = sums * (k + room) // k
    return sums


def _first_gap(model: Model, root: AggregatedRow, widest: int) -> Work[int]:
    """How far below the bound a solution is to be expected, if sums of weights fall at random."""
    base, tries = root.base(model), 1
    if model.has_top:
        stretch = model.top * (model.b[base] - model.a[base]) // model.a[base]
        tries = model.a[base] // (1 + max(0, stretch + model.top - model.bottom))
    # Bisect on the number of bits of the gap, until it affords that many sums.
    low, high = 0, widest.bit_length()
    while low < high:
        middle = (low + high) // 2
        enough = sums_within(model, root, root.bound + 1 - (1 << middle)) >= tries
        low, high = (low, middle) if enough else (middle + 1, high)
        yield 4 * len(model.v) + 50
    return (1 << low) - 1


def _higher(guess: int | None, incumbent: Incumbent) -> int | None:
    """The target to aim at: the guess, unless a solution has overtaken it."""
    return guess if guess is not None and incumbent.is_beaten_by(guess) else incumbent.target


def _refute(model: Model, incumbent: Incumbent, guess: int | None) -> Work[Node | None]:
    """A tree that rules out the guess or all that beats the best, whichever is higher."""
    top, target = Node(), _higher(guess, incumbent)
    if not (items := incumbent.root.affordable(target)):
        return top.close(incumbent.root.multipliers)
    if len(items) > MAX_DIMENSION:
        return None
    node, tableau, directions = yield from _reduce(model, incumbent.root, top, target)
    pending, nodes = [(node, tableau)], 0
    with incumbent.limits.holding() as hold:
        while pending:
            node, tableau = pending.pop()
            multipliers = yield from tableau.solve(_higher(guess, incumbent))
            if multipliers is not None:
                if max(multipliers.values()).bit_length() > _MAX_BITS:
                    return None
                node.close(multipliers)
            elif (counts := tableau.counts()) is not None:
                incumbent.offer(counts)
                pending.append((node, tableau))
            else:
                pending += _split(node, tableau, directions)
            nodes += 1
            hold(nodes * _BYTES_PER_NODE)
            yield _WORK_PER_NODE + 4 * len(model.v)
    return top


def _split(
    node: Node, tableau: Tableau, directions: dict[int, list[int]]
) -> list[tuple[Node, Tableau]]:
    """Across the thinnest direction that is not whole. The nearer branch is taken first."""
    form = next(form for form in directions if tableau.level(form).fraction)
    at, fraction = tableau.level(form)
    below, above = node.split(directions[form], at)
    branches = [
        (below, tableau.branch(form, AT_MOST, at)),
        (above, tableau.branch(form, AT_LEAST, at + 1)),
    ]
    return branches if 2 * fraction > tableau.denominator else branches[::-1]


def lattice_points(
    model: Model, root: AggregatedRow, target: int, tick: Callable[[], None]
) -> Iterator[dict[int, int]]:
    """All feasible counts worth `target` or more, by fixing one direction after another."""
    _, tableau, directions = finish(_reduce(model, root, Node(), target), tick)
    pending = [(tableau, list(directions))]
    while pending:
        tick()
        tableau, unfixed = pending.pop()
        if finish(tableau.solve(target), tick) is not None:
            continue
        if not unfixed:
            yield tableau.counts() or {}
            continue
        # Above the vertex, below it, and if it is whole, at it. Only that last fixes the direction.
        form = unfixed[0]
        at, rest = tableau.level(form)
        pending.append((tableau.branch(form, AT_LEAST, at + 1), unfixed))
        pending.append((tableau.branch(form, AT_MOST, at if rest else at - 1), unfixed))
        if not rest:
            pending.append(
                (tableau.branch(form, AT_MOST, at).branch(form, AT_LEAST, at), unfixed[1:])
            )


def _reduce(
    model: Model, root: AggregatedRow, node: Node, target: int | None
) -> Work[tuple[Node, Tableau, dict[int, list[int]]]]:
    """The relaxation on the items that matter, and its directions by form, thinnest first."""
    n, items, tableau = len(model.v), root.affordable(target), Tableau(model)
    yield from tableau.solve(None)  # to the vertex of `root`
    if target is not None and len(items) < n:
        node, tableau = tableau.set_aside(node, tableau.aggregate(target), target)
    yield 20 * n
    directions = {}
    for short in reversed((yield from thin_directions(_shape(model, root, items, target)))):
        direction = [0] * n
        for j, term in zip(items, short, strict=True):
            direction[j] = term
        directions[tableau.add_form(direction)] = direction
    return node, tableau, directions


def _shape(
    model: Model, root: AggregatedRow, items: list[int], target: int | None
) -> list[list[int]]:
    """Each item's unit vector, in coordinates that make the region about as wide as it is long."""
    a, b, binding = model.a, model.b, binding_row(model, root)
    allowance, most = root.allowance(target), root.rooms(model, target)
    # How far the weight on the row that binds can be from the total.
    slack = sum(most[j] * b[j] for j in items)
    if model.has_top:
        stretch = max(model.top * (b[j] - a[j]) // a[j] for j in items)
        stretch = min(stretch, sum(most[j] * (b[j] - a[j]) for j in items))
        held = [j for j, cost in enumerate(root.reduced_cost) if cost < 0]
        stretch += sum((model.stock[j] or 0) * (b[j] - a[j]) for j in held)
        slack = max(0, stretch + model.top - model.bottom)
    if allowance is not None and root.multipliers.get(binding):
        slack = min(slack, max(0, allowance) // root.multipliers[binding])
    # The count with the widest range follows from the others, and grows with the total.
    scale = _FINENESS * max(slack, *sorted(most[j] for j in items)[:-1], 1)
    per_weight = scale // slack if slack else _RIGID * scale
    # Each count over its range; the weight over its give; the cost over its allowance; the units.
    return [
        [
            *(scale // (most[j] + 1) * (i == j) for i in items),
            per_weight * model.weights(binding)[j],
            0 if allowance is None else scale * root.reduced_cost[j] // (max(0, allowance) + 1),
            *([_RIGID * scale] if model.units and model.units[0] == model.units[1] else []),
        ]
        for j in items
    ]
