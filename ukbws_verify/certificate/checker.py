"""Check a certificate for the strict unbounded knapsack with bounded weights.

    python checker.py problem.json certificate.json [above | below | either]

Exit status: 0 accepted, 1 rejected, 2 the problem or a file cannot be read, or the proof is past a
limit on work. With a side, the claim is about the nearest total on that side that can be made.

This file is all that an answer asks you to trust. It needs only the standard library and makes no
choices. Part 1 is the arithmetic of the rules, part 2 applies them, and part 3 only reads JSON.
docs/certificates.md gives the format and the argument for soundness. The names are the format's:
a budget is an aggregated row, a loss is a reduced cost, and to cover is to dominate.

Item i has the value v[i] and a unit weight in [a[i], b[i]]. Counts x can make a total from L to U
only if a.x <= U and b.x >= L. Every proof shows that no such x has v.x >= T, where T is the next
value above the claim. It splits the whole numbers x into branches, and refutes each at its leaf.
"""

import json
import math
import re
import sys
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate
from operator import mul
from typing import Any, NamedTuple, NoReturn

# Part 1. The rules. They use & and |, so that proofs/ can run them on symbols.


class Row(NamedTuple):
    """The inequality sign * terms.x <= sign * limit. The sign is 1 or -1."""

    sign: int
    terms: Sequence[int]
    limit: int


Label = tuple[int, int, int, int]  # (a.x, b.x, v.x, c.x) for some counts x; c is the loss


def target(claim: Fraction, scale: Fraction, floor: Callable[[Fraction], int] = math.floor) -> int:
    """T: the least scaled value that beats the claim. The scale is negative when minimising."""
    return floor(claim * scale) + 1


def spaces_for(units: int, at_ends: int) -> int:
    """One space fewer than the units, and none for none; or one more, if `at_ends` is 1."""
    return units + at_ends - (1 - at_ends) * (units > 0)


def spaced_ends(L: int, U: int, g: int, h: int, at_ends: int) -> tuple[int, int]:
    """The ends of the total, if each unit is counted with one space from g to h."""
    surplus = 1 - 2 * at_ends  # the spaces that are counted and are not there
    return (L > 0) * (L + surplus * h), U + surplus * g


def root_rows(a: list[int], b: list[int], v: list[int], L: int, U: int, T: int) -> list[Row]:
    """What counts would satisfy if they beat the claim."""
    return [Row(1, a, U), Row(-1, b, L), Row(-1, v, T)]


def branches(direction: Sequence[int], at: int) -> tuple[Row, Row]:
    """Whole counts satisfy one of these two."""
    return Row(1, direction, at), Row(-1, direction, at + 1)


def add_row(budget: Row, multiplier: int, row: Row) -> Row:
    """Counts that satisfy both rows satisfy this one, if the multiplier is not negative."""
    y = multiplier * row.sign
    terms = [c + y * term for c, term in zip(budget.terms, row.terms, strict=True)]
    return Row(1, terms, budget.limit + y * row.limit)


def plus(s: Label, t: Label, m: int = 1) -> Label:
    return s[0] + m * t[0], s[1] + m * t[1], s[2] + m * t[2], s[3] + m * t[3]


def too_heavy(t: Label, U: int) -> bool:
    return t[0] > U


def too_lossy(t: Label, G: int) -> bool:
    return t[3] > G


def covers(s: Label, base: Label, m: int, t: Label, L: int) -> bool:
    """With m base items, s does as well as t, whatever is added to both."""
    A, B, V, C = plus(s, base, m)
    return (m >= 0) & (t[0] >= A) & ((t[1] <= B) | (L <= B)) & (t[2] <= V) & (t[3] >= C)


def never_completes(s: Label, base: Label, m: int, L: int, U: int, T: int, G: int) -> bool:
    """Fewer than m base items are too few for s to beat the claim, and m or more too many."""
    fewer, more = plus(s, base, m - 1), plus(s, base, m)
    too_few = (m <= 0) | (fewer[1] < L) | ((base[2] >= 0) & (fewer[2] < T))
    too_many = too_heavy(more, U) | too_lossy(more, G) | ((base[2] <= 0) & (more[2] < T))
    return too_few & too_many


def affordable(slack: int, loss: int) -> int:
    """How far a count can be from the end of its range at which it loses least."""
    return slack // abs(loss)


def largest_move(room: int) -> int:
    """Any count from 0 to `room` is this move or none, and a count within the room that is left."""
    return (room + 1) // 2


def costs(loss: int, move: int) -> tuple[int, int]:
    """The slack that it costs to leave a move out, and to take it. The better choice costs none."""
    return (loss < 0) * -loss * move, (loss > 0) * loss * move


# Part 2. The check.

TOO_LONG = 10**4000  # Python writes no integer of more than 4,300 digits
MAX_LAYER_BITS = 2**31  # what one layer may take in memory, at 300 bits of overhead for a state
MAX_HELD_BITS = 2**32  # likewise a leaf's budgets, its moves, or the losses of its labels
MAX_PAIRS = 10**10  # of states that one leaf may have to compare
ZERO = Fraction(0)

Tick = Callable[[], None]
Cut = tuple[int, Fraction]  # so many units, or spaces, of this size
Multipliers = list[tuple[int, int]]  # (row, multiplier)


class Problem(NamedTuple):
    """As the user gave it. A range is its two ends, and an upper end of None is no limit."""

    a: list[Fraction]
    b: list[Fraction]
    v: list[Fraction]
    min_counts: list[int]
    max_counts: list[int | None]
    total: tuple[Fraction, Fraction | None]
    sense: str
    units: tuple[Fraction, Fraction | None] | None
    spacing: tuple[Fraction, Fraction] | None
    end_spacing: bool
    step: Fraction | None


class Plan(NamedTuple):
    value: Fraction
    counts: list[int]
    weights: list[Fraction]
    pieces: list[tuple[int, int, Fraction]]  # (item, count, size)
    spaces: list[Cut]


class Claim(NamedTuple):
    version: int
    status: str
    plan: Plan | None
    bound: Fraction | None  # nothing is better than this; None if there is no solution at all


class Split(NamedTuple):
    direction: list[int]
    at: int


class Closure(NamedTuple):
    base: int
    side: int  # labels are filed by a.x (0) or by b.x (1), modulo the base item's
    steps: list[tuple[int, int]]  # label k + 1 is an earlier label plus an item; label 0 is empty


class Layers(NamedTuple):
    narrow: list[Multipliers]  # budgets that narrow the counts, in turn
    budgets: list[Multipliers]  # those whose slack a state holds
    left: list[int]  # items, each once for every move that this half makes with it
    right: list[int]


class Leaf(NamedTuple):
    multipliers: Multipliers
    rest: Closure | Layers | None


class Box(NamedTuple):
    """Count j is from start[j] to start[j] + room[j]. A room of None has no end."""

    start: list[int]
    room: dict[int, Any]  # without the items that have none


class Rejected(Exception):
    """Its arguments are the rule that failed, and where and how."""

    def __str__(self) -> str:
        return "rule '{}': {}".format(*self.args)


def reject(rule: str, detail: str) -> NoReturn:
    raise Rejected(rule, detail)


def limit_work(size: int, limit: int, what: str) -> None:
    """A short proof can ask for a great deal. To give up on it says nothing about the claim."""
    if size > limit:
        reject("work", f"{what} past the limit of {limit:,}")


def check(p: Problem, document: Any, side: str | None = None, tick: Tick = lambda: None) -> Claim:
    """The certificate's claim, if it is proven. `tick` is called often, and may raise to stop."""
    claim = read_claim(document)
    made = None if claim.plan is None else check_plan(p, claim.plan)

    def refute(total: tuple[Fraction, Fraction | None], bound: Fraction | None, proof: Any) -> None:
        rows, box = normal_form(p._replace(total=total), bound)
        check_tree(rows, box, read_proof(proof, len(p.v), claim.version), tick)

    as_asked = made is not None and within(made, *p.total)
    if side is None or as_asked:
        if made is not None and not as_asked:
            reject("total", f"the plan makes {show(made)}, not {show_range(*p.total)}")
        refute(p.total, claim.bound, document.get("proof"))
    else:
        if claim.version < 2 or claim.status == "unknown" or document.get("nearest") is None:
            reject("nearest", "the certificate says nothing about the nearest total")
        proofs = typed(document["nearest"], dict, "nearest")
        nearer, tied = nearer_totals(p, side, made)
        refute(nearer, None, proofs.get("nearer"))
        refute(p.total if made is None else (made, made), claim.bound, document.get("proof"))
        if tied is not None:
            refute((tied, tied), claim.bound, proofs.get("tied"))
    return claim


def check_plan(p: Problem, plan: Plan) -> Fraction:
    """The total that a plan makes, if it meets the definitions on the numbers as given."""
    x, w = plan.counts, plan.weights
    if not len(x) == len(w) == len(p.v):
        reject("format", f"{len(x)} counts and {len(w)} weights, for {len(p.v)} items")
    cuts: defaultdict[int, list[Cut]] = defaultdict(list)
    for item, count, size in plan.pieces:
        cuts[item].append((count, size))
    for i, (count, weight, low, high) in enumerate(zip(x, w, p.a, p.b, strict=True)):
        if not within(count, p.min_counts[i], p.max_counts[i]):
            allowed = show_range(p.min_counts[i], p.max_counts[i])
            reject("count", f"counts[{i}] is {show(count)}, not {allowed}")
        if weight is not low and not within(weight, low, high):  # "is" only spares the comparing
            reject("range", f"weights[{i}] is {show(weight)}, not {show_range(low, high)}")
        if count or i in cuts:
            check_cuts(cuts[i], count, weight, (low, high), p.step, f"item {i}")
    if p.units is not None and not within(sum(x), *p.units):
        reject("units", f"there are {show(sum(x))} units, not {show_range(*p.units)}")
    spaces = 0 if p.spacing is None else spaces_for(sum(x), p.end_spacing)
    spaced = dot([count for count, _ in plan.spaces], [size for _, size in plan.spaces])
    mean = spaced / (spaces or 1)
    check_cuts(plan.spaces, spaces, mean, p.spacing or (ZERO, ZERO), p.step, "the spaces")
    if (worth := dot(x, p.v)) != plan.value:
        reject("value", f"the counts are worth {show(worth)}, not the claimed {show(plan.value)}")
    return dot(x, w) + spaced


def check_cuts(
    cuts: list[Cut],
    count: int,
    mean: Fraction,
    allowed: tuple[Fraction, Fraction],
    step: Fraction | None,
    place: str,
) -> None:
    """`count` sizes that are allowed: all the same, or on the grid and next to their mean."""
    for _, size in cuts:
        if size is not allowed[0] and not within(size, *allowed):
            reject("range", f"{place}: the size {show(size)} is not {show_range(*allowed)}")
        if step is not None and size % step:
            reject("step", f"{place}: the size {show(size)} is not a multiple of {show(step)}")
        if size is not mean and size != mean and (step is None or abs(size - mean) >= step):
            reject("pieces", f"{place}: the size {show(size)} needs a larger step than is given")
    if (cut := sum(each for each, _ in cuts)) != count:
        reject("pieces", f"{place}: {show(cut)} are cut, not {show(count)}")
    if step is not None and sum(each * size for each, size in cuts) != count * mean:
        reject("pieces", f"{place}: the mean of the sizes is not {show(mean)}")


def nearer_totals(
    p: Problem, side: str, made: Fraction | None
) -> tuple[tuple[Fraction, Fraction | None], Fraction | None]:
    """The totals on that side that are nearer than `made`, and the other one that is as near."""
    low, high = p.total
    if made is None:
        return (low if side == "above" else ZERO, high if side == "below" else None), None
    if side == ("above" if made < low else "below"):
        reject("nearest", f"the plan makes {show(made)}, which is not {side} the total")
    # The least and the most that counts can weigh are multiples of the grain. So if counts make a
    # total strictly between two numbers, they reach the nearest multiples between them.
    grain = p.step or 1 / whole([*p.a, *p.b, *(p.spacing or ())])[1]
    mirror = None if high is None or side != "either" else low + high - made
    under, over = (made, mirror) if made < low else (mirror, made)
    if under is not None:
        low = max(ZERO, (math.floor(under / grain) + 1) * grain)
    if over is not None:
        high = (math.ceil(over / grain) - 1) * grain
    return (low, high), None if mirror is None or mirror < 0 else mirror


def normal_form(p: Problem, bound: Fraction | None) -> tuple[list[Row], Box]:
    """Rows in whole numbers that the counts above the minimum counts meet if they beat `bound`."""
    n, (low, high), (least, most) = len(p.v), p.total, p.spacing or (ZERO, ZERO)
    lows, highs = [*p.a, least, low], [*p.b, most, high or ZERO]
    if p.step is None:
        sizes, _ = whole(lows + highs)
    else:  # in steps, with every range rounded inwards
        sizes = [-(-each // p.step) for each in lows] + [each // p.step for each in highs]
    (*a, g, L), (*b, h, U) = sizes[: n + 2], sizes[n + 2 :]
    a, b = [each + g for each in a], [each + h for each in b]
    L, U = spaced_ends(L, U, g, h, p.end_spacing)
    if high is None:
        a, U = [0] * n, 0
    if bound is None:  # with these, any counts that make the total beat the claim
        v, T = [0] * n, 0
    else:
        sign = 1 if p.sense == "max" else -1
        values, scale = whole(p.v)
        v, T = [sign * value for value in values], target(bound, sign * scale)
    rows = root_rows(a, b, v, L, U, T)
    if p.units is not None:
        rows.append(Row(1, [int(p.units[1] is not None)] * n, int(p.units[1] or 0)))
        rows.append(Row(-1, [1] * n, int(p.units[0])))
    rows = [row._replace(limit=row.limit - sum(map(mul, row.terms, p.min_counts))) for row in rows]
    limits = enumerate(zip(p.min_counts, p.max_counts, strict=True))
    room = {j: None if top is None else top - least for j, (least, top) in limits if least != top}
    return rows, Box([0] * n, room)


def check_tree(rows: list[Row], box: Box, nodes: list[Split | Leaf], tick: Tick) -> None:
    """Visit the nodes in preorder. `rows` holds what is known on the way to the current one."""
    pending = [(len(rows) - 1, rows[-1])]  # branches to refute: the number and the row each adds
    for k, node in enumerate(nodes):
        tick()
        if not pending:
            reject("format", f"nodes[{k}] comes after the tree is complete")
        depth, row = pending.pop()
        rows[depth:] = [row]
        if isinstance(node, Split):
            below, above = branches(node.direction, node.at)
            pending += [(len(rows), above), (len(rows), below)]
        else:
            check_leaf(rows, box, node, f"nodes[{k}]", tick)
    if pending:
        reject("tree", f"the nodes end at {len(nodes)} with {len(pending)} branches unrefuted")


def check_leaf(rows: list[Row], box: Box, leaf: Leaf, place: str, tick: Tick) -> None:
    """No counts meet a budget whose slack is below 0. A closure or layers may do the rest."""
    budget = add_up(rows, leaf.multipliers, place, tick)
    if (spare := slack(budget, box, place)) < 0:
        return
    if leaf.rest is None:
        reject("budget", f"{place} leaves a budget of {show(spare)}, and has no closure or layers")
    elif isinstance(leaf.rest, Closure):
        check_closure(rows, budget, leaf.rest, place, tick)
    else:
        check_layers(rows, narrowed(box, budget, spare), leaf.rest, place, tick)


def add_up(rows: list[Row], multipliers: Multipliers, place: str, tick: Tick) -> Row:
    """A budget c.x <= G that follows from the rows. c[j] is the loss of item j."""
    budget = Row(1, [0] * len(rows[0].terms), 0)
    for row, multiplier in multipliers:
        if not 0 <= row < len(rows):
            reject("format", f"{place} uses row {show(row)}, but has {len(rows)} rows")
        if multiplier < 0:
            reject("multiplier", f"{place} multiplies row {row} by {show(multiplier)}, below 0")
        budget = add_row(budget, multiplier, rows[row])
        tick()
    return budget


def slack(budget: Row, box: Box, place: str) -> int:
    """What is left of a budget with every count at the end at which it loses least."""
    c = budget.terms
    least: int = sum(map(mul, c, box.start))
    for j in [j for j in box.room if c[j] < 0]:
        if box.room[j] is None:
            reject("loss", f"{place} gives item {j}, which has no limit, the loss {show(c[j])}")
        else:
            least += c[j] * box.room[j]
    return budget.limit - least


def narrowed(box: Box, budget: Row, spare: int) -> Box:
    """The part of the box in which no count alone loses more than the slack."""
    start, rooms = box.start[:], {}
    for j, room in box.room.items():
        if (loss := budget.terms[j]) and (room is None or room > affordable(spare, loss)):
            start[j] += room - affordable(spare, loss) if loss < 0 else 0
            room = affordable(spare, loss)
        if room != 0:
            rooms[j] = room
    return Box(start, rooms)


def check_closure(rows: list[Row], budget: Row, proof: Closure, place: str, tick: Tick) -> None:
    """All counts within the total and the budget are covered by a label, and no label wins."""
    if (least := min(budget.terms)) < 0:
        reject("loss", f"{place} has a closure, and the loss {show(least)}")
    items = list(zip(rows[0].terms, rows[1].terms, rows[2].terms, budget.terms, strict=True))
    U, L, T, G = rows[0].limit, rows[1].limit, rows[2].limit, budget.limit
    base, side = items[proof.base], proof.side
    if not base[side]:
        reject("format", f"{place} files its labels by side 0, but the total has no upper end")
    limit_work(
        len(proof.steps) * max(budget.terms).bit_length(),
        MAX_HELD_BITS,
        f"{place}: the labels' bits are",
    )
    labels = [(0, 0, 0, 0)]
    filed = {0: labels[:]}  # only to find a cover quickly; `covers` has the last word
    for parent, item in proof.steps:
        labels.append(label := plus(labels[parent], items[item]))
        filed.setdefault(label[side] % base[side], []).append(label)
        if len(labels) % 4096 == 0:
            tick()

    # The empty label takes every item. The others take only items that some label ends in, and
    # of those only the ones up to their own last item. docs/certificates.md shows by induction
    # that this settles every label plus every item.
    def by_loss(item: int) -> int:
        return items[item][3]

    every = sorted(range(len(items)), key=by_loss)
    used = sorted(dict.fromkeys(item for _, item in proof.steps), key=by_loss)
    for k, s in enumerate(labels):
        if k % 32 == 0:
            tick()
        # The fewest base items that are not too few. A wrong m could only fail the rule.
        m = max(0, -((s[1] - L) // base[1]), -((s[2] - T) // base[2]) if base[2] > 0 else 0)
        if not never_completes(s, base, m, L, U, T, G):
            reject("completion", f"{place}: label {k} and {show(m)} base items beat the claim")
        last = proof.steps[k - 1][1] if k else None
        for item in used if k else every:
            t = plus(s, items[item])
            if too_lossy(t, G):
                break  # and so are the items after it
            if not too_heavy(t, U):
                rivals = filed.get(t[side] % base[side], ())
                if len(rivals) > 64:
                    tick()
                for other in rivals:
                    if covers(other, base, (t[side] - other[side]) // base[side], t, L):
                        break
                else:
                    reject("cover", f"{place}: nothing covers label {k} plus item {item}")
            if item == last:
                break


def check_layers(rows: list[Row], box: Box, proof: Layers, place: str, tick: Tick) -> None:
    """No way to make the left half's moves and the right half's stays within all the budgets."""
    for multipliers in proof.narrow:
        budget = add_up(rows, multipliers, place, tick)
        if (spare := slack(budget, box, place)) < 0:
            return
        box = narrowed(box, budget, spare)
    limit_work(budget_bits(rows, proof.budgets), MAX_HELD_BITS, f"{place}: the budgets' bits are")
    budgets = [add_up(rows, multipliers, place, tick) for multipliers in proof.budgets]
    slacks = [slack(budget, box, place) for budget in budgets]
    if min(slacks) < 0:
        return
    limit_work(move_bits(box), MAX_HELD_BITS, f"{place}: the moves' bits are")
    moves = {j: moves_within(room or 0) for j, room in box.room.items()}
    fields = Fields(slacks)

    def choices(items: list[int]) -> Iterator[tuple[int, int]]:
        for j in items:
            tick()
            if moves.get(j):
                move = moves[j].pop()
                left_out, taken = zip(*(costs(c.terms[j], move) for c in budgets), strict=True)
                yield fields.pack(left_out), fields.pack(taken)

    left = fields.last_layer(choices(proof.left))
    if left and fields.any_pair_fits(left, fields.last_layer(choices(proof.right)), tick):
        reject("layers", f"{place}: some moves stay within every budget")


def budget_bits(rows: list[Row], budgets: list[Multipliers]) -> int:
    """About what they will take: for each item a number as long as their longest multiplier."""
    longest = (max((y.bit_length() for _, y in each), default=0) for each in budgets)
    return len(rows[0].terms) * sum(300 + bits for bits in longest)


def move_bits(box: Box) -> int:
    """About what the moves will take: a room has as many as it has bits."""
    return sum((room or 0).bit_length() ** 2 for room in box.room.values())


def moves_within(room: int) -> list[int]:
    """Numbers, the largest first, some of which add up to any count from 0 to `room`."""
    moves = []
    while room:
        moves.append(largest_move(room))
        room -= moves[-1]
    return moves


class Fields:
    """A state is the slack left in each budget, side by side in one integer, the first on top.

    Above each slack stands a guard bit of 1. No cost is more than the guard's worth, so a
    subtraction never borrows from the next field, and clears the guard just if that slack falls
    below 0. One subtraction thus serves all the budgets.
    """

    def __init__(self, slacks: list[int]) -> None:
        self.widths = [each.bit_length() for each in slacks]
        self.guards = self.pack([1 << width for width in self.widths])
        self.full = self.guards + self.pack(slacks)

    def pack(self, numbers: Sequence[int]) -> int:
        packed = 0
        for each, width in zip(numbers, self.widths, strict=True):
            packed = (packed << width + 1) + min(each, 1 << width)
        return packed

    def last_layer(self, moves: Iterable[tuple[int, int]]) -> list[int]:
        """The states after these moves, given by their costs if left out and if taken; in order.

        Most states can only leave a move out. So that cost is `owed` by all, and settled seldom.
        """
        guards, layer, owed, looked_at = self.guards, [self.full], 0, 0
        newer: list[int] = []
        for left_out, taken in moves:
            # A sum of costs is known to fit its fields only as long as the full state can pay it.
            fits = all(
                (self.full - owed - cost) & guards == guards for cost in (0, left_out, taken)
            )
            if not fits or 3 * len(newer) > len(layer) or looked_at > 8 * len(layer):
                layer, newer, owed, looked_at = self.settled(layer + newer, owed), [], 0, 0
                if not layer:
                    break
            cost, owed = owed + taken, owed + left_out
            able = layer[bisect_left(layer, cost + guards) :] + newer
            newer += [t + owed for s in able if (t := s - cost) & guards == guards]
            looked_at += len(able)
        return self.settled(layer + newer, owed)

    def settled(self, states: list[int], owed: int) -> list[int]:
        """The states that can pay, in order, without those that the next one kept covers."""
        guards = self.guards
        alive = sorted([t for s in states if (t := s - owed) & guards == guards], reverse=True)
        if len(alive) * (300 + guards.bit_length()) > MAX_LAYER_BITS:
            reject("work", f"a layer of {len(alive):,} states is past {MAX_LAYER_BITS:,} bits")
        kept = alive[:1]
        cover = sum(kept) + guards
        for state in alive:
            if (cover - state) & guards != guards:
                kept.append(state)
                cover = state + guards
        return kept[::-1]

    def any_pair_fits(self, left: list[int], right: list[int], tick: Tick) -> bool:
        """Whether a left state has as much slack in every budget as a right state has spent."""
        guards, shift = self.guards, sum(width + 1 for width in self.widths[2:])
        second = (1 << self.widths[1]) - 1 << shift
        # A state that fits is no smaller as an integer, and no smaller in its second field.
        falling = left[::-1]
        best = list(accumulate((state & second for state in falling), max))
        self.limit_pairs(left, right, best, second)
        for count, state in enumerate(right):
            spent = self.full - state
            k = start = len(left) - bisect_left(left, spent + guards)
            while k and best[k - 1] >= spent & second:
                k -= 1
                if (falling[k] - spent) & guards == guards:
                    return True
            if count % 1024 == 0 or start - k > 64:
                tick()
        return False

    def limit_pairs(self, left: list[int], right: list[int], best: list[int], second: int) -> None:
        """Count the pairs that the first two budgets leave, before any of them is compared."""
        pairs = 0
        for state in right if len(left) * len(right) > MAX_PAIRS else ():
            spent = self.full - state
            large_enough = len(left) - bisect_left(left, spent + self.guards)
            pairs += max(0, large_enough - bisect_left(best, spent & second))
            limit_work(pairs, MAX_PAIRS, "the pairs of states to compare are")


def within(figure: Fraction | int, low: Fraction | int, high: Fraction | int | None) -> bool:
    return low <= figure and (high is None or figure <= high)


def whole(numbers: list[Fraction]) -> tuple[list[int], Fraction]:
    """The numbers times the scale that makes them whole with no common factor, and that scale."""
    common, ratios = 1, [each.as_integer_ratio() for each in numbers]
    for denominator in {below for _, below in ratios}:
        common = math.lcm(common, denominator)
        if common.bit_length() > 50_000:
            reject("format", "the numbers have too many unrelated denominators")
    scaled = [above * (common // below) for above, below in ratios]
    factor = math.gcd(*scaled) or 1
    return [each // factor for each in scaled], Fraction(common, factor)


def dot(x: list[int], numbers: list[Fraction]) -> Fraction:
    used = [i for i, count in enumerate(x) if count]
    scaled, scale = whole([numbers[i] for i in used])
    return sum(x[i] * each for i, each in zip(used, scaled, strict=True)) / scale


def show_range(low: Fraction | int, high: Fraction | int | None) -> str:
    if high is None:
        return f"{show(low)} or more"
    return show(low) if low == high else f"in [{show(low)}, {show(high)}]"


def show(figure: Fraction | int) -> str:
    return "a very long number" if too_long(figure) else str(figure)


def too_long(figure: Fraction | int) -> bool:
    return abs(figure.numerator) >= TOO_LONG or figure.denominator >= TOO_LONG


# Part 3. Reading. What is not exactly as the format says is rejected under the rule "format".

MAX_BYTES = 256_000_000
NUMBER = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?)", re.ASCII)
SIDES = ("above", "below", "either")
STATED = {
    "optimal": {"value", "counts", "weights"},
    "infeasible": set(),
    "feasible": {"value", "counts", "weights", "bound"},
    "unknown": {"bound"},
}


def load(text: str | bytes) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(fields := dict(pairs)) < len(pairs):
            ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
            reject("format", f"a JSON object has the field {key[:40]!a} twice")
        return fields

    if len(text) > MAX_BYTES:
        reject("format", f"the file is past the limit of {MAX_BYTES:,} bytes")
    try:
        return json.loads(text, parse_float=str, object_pairs_hook=unique)  # never a float
    except (ValueError, RecursionError) as error:
        reject("format", f"this is not JSON that can be read: {error}")


def typed(thing: Any, kind: type, place: str) -> Any:
    if type(thing) is not kind:
        reject("format", f"{place} must be of type {kind.__name__}")
    return thing


def number(thing: Any, place: str) -> Fraction:
    if type(thing) is int or (type(thing) is str and len(thing) < 8100 and NUMBER.fullmatch(thing)):
        with suppress(ValueError):  # more digits than Python converts
            thing = Fraction(thing)
    if type(thing) is not Fraction or too_long(thing):
        reject("format", f'{place} must be a number such as "9/5", of at most 4,000 digits')
    return thing


def integers(thing: Any, place: str) -> list[int]:
    if set(map(type, typed(thing, list, place))) - {int}:
        reject("format", f"{place} must hold only whole numbers")
    return list(thing)


def pairs(thing: Any, place: str) -> list[tuple[int, int]]:
    if len(flat := integers(thing, place)) % 2:
        reject("format", f"{place} must hold pairs of numbers")
    return list(zip(flat[::2], flat[1::2], strict=True))


def index(thing: Any, size: int, place: str) -> int:
    if not 0 <= typed(thing, int, place) < size:
        reject("format", f"{place} must be at least 0 and below {size}")
    return int(thing)


def entries(thing: Any, length: int, place: str) -> list[list[Any]]:
    """A list, which may be absent, of lists of this length."""
    listed: list[Any] = [] if thing is None else typed(thing, list, place)
    if any(len(typed(entry, list, f"each of {place}")) != length for entry in listed):
        reject("format", f"each of {place} must have {length} entries")
    return listed


def read_claim(document: Any) -> Claim:
    get = typed(document, dict, "a certificate").get
    if get("format") != "ukbws-certificate" or typed(get("version"), int, "version") not in (1, 2):
        reject("format", "this is not a ukbws-certificate of version 1 or 2")
    stated = {key for key in STATED["feasible"] if get(key) is not None}
    if STATED.get(status := typed(get("status"), str, "status")) != stated:
        reject("format", f"the status {status[:20]!a} does not go with the fields {sorted(stated)}")
    plan = read_plan(document) if "counts" in stated else None
    if "bound" in stated:
        return Claim(get("version"), status, plan, number(get("bound"), "bound"))
    return Claim(get("version"), status, plan, None if plan is None else plan.value)


def read_plan(document: dict[str, Any]) -> Plan:
    def cut(count: Any, size: Any, place: str) -> Cut:
        if typed(count, int, f"a count of {place}") < 1:
            reject("format", f"a count of {place} must be 1 or more")
        return count, number(size, f"a size of {place}")

    x, listed = integers(document["counts"], "counts"), typed(document["weights"], list, "weights")
    w = [u if type(u) is Fraction else number(u, f"weights[{i}]") for i, u in enumerate(listed)]
    get = document.get if document["version"] > 1 else lambda _: None
    pieces = [
        (index(item, len(x), "an item of pieces"), *cut(count, size, "pieces"))
        for item, count, size in entries(get("pieces"), 3, "pieces")
    ]
    if get("pieces") is None:  # all units of an item have its weight
        pieces = [(i, *each) for i, each in enumerate(zip(x, w, strict=False)) if each[0]]
    spaces = [cut(count, size, "spaces") for count, size in entries(get("spaces"), 2, "spaces")]
    return Plan(number(document["value"], "value"), x, w, pieces, spaces)


def read_proof(proof: Any, n: int, version: int) -> list[Split | Leaf]:
    if typed(proof, dict, "proof").get("kind") != "tree":
        reject("format", "the proof's kind must be 'tree'")
    directions = typed(proof.get("directions"), list, "directions")
    for k, direction in enumerate(directions):
        if len(integers(direction, f"directions[{k}]")) != n:
            reject("format", f"directions[{k}] must have a number for each of the {n} items")
    nodes = enumerate(typed(proof.get("nodes"), list, "nodes"))
    return [read_node(node, directions, n, version, f"nodes[{k}]") for k, node in nodes]


def read_node(
    node: Any, directions: list[list[int]], n: int, version: int, place: str
) -> Split | Leaf:
    if typed(node, dict, place).get("split") is not None:
        direction = directions[index(node["split"], len(directions), f"{place}.split")]
        return Split(direction, typed(node.get("at"), int, f"{place}.at"))
    multipliers = pairs(node.get("multipliers"), f"{place}.multipliers")
    if node.get("labels") is not None:
        return Leaf(multipliers, read_closure(node, n, place))
    if version > 1 and node.get("layers") is not None:
        return Leaf(multipliers, read_layers(node["layers"], n, f"{place}.layers"))
    return Leaf(multipliers, None)


def read_closure(node: dict[str, Any], n: int, place: str) -> Closure:
    steps = pairs(node["labels"], f"{place}.labels")
    for k, (parent, item) in enumerate(steps):
        if not (0 <= parent <= k and 0 <= item < n):
            reject("format", f"{place}: label {k + 1} must be an earlier label plus an item")
    base = index(node.get("base"), n, f"{place}.base")
    return Closure(base, index(node.get("side"), 2, f"{place}.side"), steps)


def read_layers(layers: Any, n: int, place: str) -> Layers:
    get = typed(layers, dict, place).get
    narrow, budgets = (
        [pairs(each, f"{place}.{key}") for each in typed(get(key), list, f"{place}.{key}")]
        for key in ("narrow", "budgets")
    )
    left, right = (integers(get(key), f"{place}.{key}") for key in ("left", "right"))
    if len(budgets) < 2 or not all(0 <= item < n for item in left + right):
        reject("format", f"{place} needs two budgets or more, and halves that list items")
    return Layers(narrow, budgets, left, right)


def known_fields(thing: Any, known: str, place: str) -> dict[str, Any]:
    """A field that we do not know might change the problem. A null counts as absent."""
    for unknown in typed(thing, dict, place).keys() - known.split():
        reject("format", f"{place} has the unknown field {unknown[:40]!a}")
    return {key: each for key, each in thing.items() if each is not None}


def read_range(thing: Any, place: str, whole_numbers: bool = False) -> tuple[Fraction, Any]:
    ends = (
        known_fields(thing, "min max", place)
        if type(thing) is dict
        else {"min": thing, "max": thing}
    )
    low = number(ends.get("min", 0), place)
    high = number(ends["max"], place) if "max" in ends else None
    if not within(low, 0, high) or (whole_numbers and (low % 1 or (high or 0) % 1)):
        reject("format", f"{place} must have 0 <= min <= max{', both whole' * whole_numbers}")
    return low, high


def read_problem(document: Any) -> Problem:
    names = "items total sense units spacing end_spacing step"
    get = known_fields(document, names, "the problem").get
    units = None if get("units") is None else read_range(get("units"), "units", True)
    spacing = None if get("spacing") is None else read_range(get("spacing"), "spacing")
    step = None if get("step") is None else number(get("step"), "step")
    total, at_ends = read_range(get("total"), "total"), get("end_spacing", False)
    p = Problem([], [], [], [], [], total, get("sense", "max"), units, spacing, at_ends, step)
    for i, given in enumerate(typed(get("items"), list, "items")):
        names = "name value min_weight max_weight target min_count max_count"
        item = known_fields(given, names, f"items[{i}]")
        p.v.append(number(item.get("value"), f"items[{i}].value"))
        p.a.append(number(item.get("min_weight"), f"items[{i}].min_weight"))
        p.b.append(number(item.get("max_weight", p.a[i]), f"items[{i}].max_weight"))
        if not 0 < p.a[i] <= p.b[i]:
            reject("format", f"items[{i}] must have 0 < min_weight <= max_weight")
        limits = {"min": item.get("min_count"), "max": item.get("max_count")}
        fewest, most = read_range(limits, f"the counts of items[{i}]", True)
        p.min_counts.append(int(fewest))
        p.max_counts.append(None if most is None else int(most))
    if not p.v or p.sense not in ("max", "min"):
        reject("format", "a problem needs an item, and the sense 'max' or 'min'")
    if (typed(at_ends, bool, "end_spacing") and not spacing) or (spacing and spacing[1] is None):
        reject("format", "end_spacing needs a spacing, and a spacing needs a max")
    ranges = [*zip(p.a, p.b, strict=True), spacing or (ZERO, ZERO), total]
    if step is not None and (
        step <= 0 or any(b is not None and b - b % step < a for a, b in ranges)
    ):
        reject("format", "the step must be above 0, and have a multiple in every range")
    for figures in [end or ZERO for ends in ranges for end in ends], p.v:
        whole(figures)  # so that too many denominators are blamed on the problem
    return p


def main(arguments: list[str]) -> int:
    paths, side = arguments[:2], " ".join(arguments[2:]) or None
    if len(paths) != 2 or side not in (None, *SIDES):
        print("usage: python checker.py problem.json certificate.json [SIDE]", file=sys.stderr)
        return 2
    try:
        with open(paths[0], "rb") as first, open(paths[1], "rb") as second:
            problem = read_problem(load(first.read(MAX_BYTES + 1)))
            text = second.read(MAX_BYTES + 1)
    except (OSError, Rejected) as error:
        print(f"bad input: {error}", file=sys.stderr)
        return 2
    try:
        claim = check(problem, load(text), side)
    except Rejected as error:
        if error.args[0] == "work":
            print(f"bad input: {error}", file=sys.stderr)
            return 2
        print(f"rejected: {error}")
        return 1
    said = [f"accepted: {claim.status}"]
    if claim.plan is not None:
        said.append(f"value {show(claim.plan.value)}")
        if side is not None:
            said.append(f"nearest total {show(check_plan(problem, claim.plan))}")
    if claim.bound is not None and claim.status != "optimal":
        said.append(f"bound {show(claim.bound)}")
    print(", ".join(said))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
