"""Check a certificate for the strict unbounded knapsack with bounded weights.

    python checker.py problem.json certificate.json

Exit status: 0 accepted, 1 rejected, 2 the problem or a file cannot be read.

This file is all that an answer asks you to trust. It needs only the standard library and does no
search. Part 1 is the arithmetic of the rules, part 2 applies them, and part 3 only reads JSON.
docs/certificates.md gives the format and the argument for soundness.

Item i has the value v[i] and a unit weight in [a[i], b[i]]. Counts x can make the total W only if
a.x <= W <= b.x. Every proof shows that no such x has v.x >= T, where T is the next value above
the claim. It splits the whole numbers x into branches, and refutes each branch at its leaf.
"""

import json
import math
import re
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple, NoReturn

# Part 1. The rules. They use & and |, so that proofs/ can run them on Z3 terms.


class Row(NamedTuple):
    """The inequality sign * terms.x <= sign * limit. The sign is 1 or -1."""

    sign: int
    terms: Sequence[int]
    limit: int


Label = tuple[int, int, int, int]  # (a.x, b.x, v.x, c.x) for some counts x; c is the loss


def target(claim: Fraction, scale: Fraction, floor: Callable[[Fraction], int] = math.floor) -> int:
    """T: the least scaled value that beats the claim. The scale is negative when minimising."""
    return floor(claim * scale) + 1


def root_rows(a: list[int], b: list[int], v: list[int], W: int, T: int) -> list[Row]:
    """What counts would satisfy if they beat the claim."""
    return [Row(1, a, W), Row(-1, b, W), Row(-1, v, T)]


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


def too_heavy(t: Label, W: int) -> bool:
    return t[0] > W


def too_lossy(t: Label, G: int) -> bool:
    return t[3] > G


def covers(s: Label, base: Label, m: int, t: Label, W: int) -> bool:
    """With m base items, s does as well as t, whatever is added to both."""
    A, B, V, C = plus(s, base, m)
    return (m >= 0) & (t[0] >= A) & ((t[1] <= B) | (W <= B)) & (t[2] <= V) & (t[3] >= C)


def never_completes(s: Label, base: Label, m: int, W: int, T: int, G: int) -> bool:
    """Fewer than m base items are too few for s to beat the claim, and m or more too many."""
    fewer, more = plus(s, base, m - 1), plus(s, base, m)
    too_few = (m <= 0) | (fewer[1] < W) | ((base[2] >= 0) & (fewer[2] < T))
    too_many = too_heavy(more, W) | too_lossy(more, G) | ((base[2] <= 0) & (more[2] < T))
    return too_few & too_many


# Part 2. The check.

TOO_LONG = 10**4000  # Python writes no integer of more than 4,300 digits


class Problem(NamedTuple):
    a: list[Fraction]
    b: list[Fraction]
    v: list[Fraction]
    total: Fraction
    sense: str


class Claim(NamedTuple):
    status: str
    value: Fraction | None
    counts: list[int] | None
    weights: list[Fraction] | None
    bound: Fraction | None


class Split(NamedTuple):
    direction: list[int]
    at: int


class Closure(NamedTuple):
    base: int
    side: int  # labels are filed by a.x (0) or by b.x (1), modulo the base item's
    steps: list[tuple[int, int]]  # label k + 1 is an earlier label plus an item; label 0 is empty


class Leaf(NamedTuple):
    multipliers: list[tuple[int, int]]  # (row, multiplier)
    closure: Closure | None


class Rejected(Exception):
    """Its arguments are the rule that failed, and where and how."""

    def __str__(self) -> str:
        return "rule '{}': {}".format(*self.args)


def reject(rule: str, detail: str) -> NoReturn:
    raise Rejected(rule, detail)


def check(problem: Problem, document: Any, tick: Callable[[], None] = lambda: None) -> Claim:
    """The certificate's claim, if it is proven. `tick` is called often, and may raise to stop."""
    claim = read_claim(document)
    if claim.counts is not None and claim.weights is not None:
        check_solution(problem, claim.counts, claim.weights, claim.value)
    n = len(problem.v)
    weights, _ = whole([*problem.a, *problem.b, problem.total])
    a, b, W = weights[:n], weights[n:-1], weights[-1]
    best = claim.value if claim.status == "optimal" else claim.bound
    if best is None:  # "infeasible": with these, any counts that make the total beat the claim
        v, T = [0] * n, 0
    else:
        sign = 1 if problem.sense == "max" else -1
        values, scale = whole(problem.v)
        v, T = [sign * value for value in values], target(best, sign * scale)
    check_tree(root_rows(a, b, v, W, T), read_proof(document.get("proof"), n), tick)
    return claim


def check_solution(p: Problem, x: list[int], w: list[Fraction], value: Fraction | None) -> None:
    """The canonical formulation, on the numbers as the user gave them."""
    if not len(x) == len(w) == len(p.v):
        reject("format", f"{len(x)} counts and {len(w)} weights, for {len(p.v)} items")
    for i, (count, weight, low, high) in enumerate(zip(x, w, p.a, p.b, strict=True)):
        if count < 0:
            reject("count", f"counts[{i}] is {show(count)}, below 0")
        if not low <= weight <= high:
            reject("range", f"weights[{i}] is {show(weight)}, not in [{show(low)}, {show(high)}]")
    if (total := dot(x, w)) != p.total:
        reject("total", f"the counts and weights make {show(total)}, not {show(p.total)}")
    if (worth := dot(x, p.v)) != value:
        reject("value", f"the counts are worth {show(worth)}, not the claimed {show(value)}")


def check_tree(rows: list[Row], nodes: list[Split | Leaf], tick: Callable[[], None]) -> None:
    """Visit the nodes in preorder. `rows` holds what is known on the way to the current one."""
    pending = [(2, rows[2])]  # branches to refute, each as the number and the row that it adds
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
            check_leaf(rows, node, f"nodes[{k}]", tick)
    if pending:
        reject("tree", f"the nodes end at {len(nodes)} with {len(pending)} branches unrefuted")


def check_leaf(rows: list[Row], leaf: Leaf, place: str, tick: Callable[[], None]) -> None:
    """Add up rows to a budget c.x <= G with c >= 0. No counts meet a budget below 0."""
    budget = Row(1, [0] * len(rows[0].terms), 0)
    for row, multiplier in leaf.multipliers:
        if not 0 <= row < len(rows):
            reject("format", f"{place} uses row {show(row)}, but has {len(rows)} rows")
        if multiplier < 0:
            reject("multiplier", f"{place} multiplies row {row} by {show(multiplier)}, below 0")
        budget = add_row(budget, multiplier, rows[row])
        tick()
    if (least := min(budget.terms)) < 0:
        reject("loss", f"{place} gives item {budget.terms.index(least)} the loss {show(least)}")
    if budget.limit < 0:
        return
    if leaf.closure is None:
        reject("budget", f"{place} leaves a budget of {show(budget.limit)}, and has no closure")
    else:
        items = list(zip(rows[0].terms, rows[1].terms, rows[2].terms, budget.terms, strict=True))
        check_closure(items, leaf.closure, rows[0].limit, rows[2].limit, budget.limit, place, tick)


def check_closure(
    items: list[Label], proof: Closure, W: int, T: int, G: int, place: str, tick: Callable[[], None]
) -> None:
    """All counts within the total and the budget are covered by a label, and no label wins."""
    base, side = items[proof.base], proof.side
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
        m = max(0, -((s[1] - W) // base[1]), -((s[2] - T) // base[2]) if base[2] > 0 else 0)
        if not never_completes(s, base, m, W, T, G):
            reject("completion", f"{place}: label {k} and {show(m)} base items beat the claim")
        last = proof.steps[k - 1][1] if k else None
        for item in used if k else every:
            t = plus(s, items[item])
            if too_lossy(t, G):
                break  # and so are the items after it
            if not too_heavy(t, W):
                for other in filed.get(t[side] % base[side], ()):
                    if covers(other, base, (t[side] - other[side]) // base[side], t, W):
                        break
                else:
                    reject("cover", f"{place}: nothing covers label {k} plus item {item}")
            if item == last:
                break


def whole(numbers: list[Fraction]) -> tuple[list[int], Fraction]:
    """The numbers times the scale that makes them whole with no common factor, and that scale."""
    common = 1
    for denominator in {each.denominator for each in numbers}:
        common = math.lcm(common, denominator)
        if common.bit_length() > 50_000:
            reject("format", "the numbers have too many unrelated denominators")
    scaled = [each.numerator * (common // each.denominator) for each in numbers]
    factor = math.gcd(*scaled) or 1
    return [each // factor for each in scaled], Fraction(common, factor)


def dot(x: list[int], numbers: list[Fraction]) -> Fraction:
    scaled, scale = whole([count * each for count, each in zip(x, numbers, strict=True) if count])
    return sum(scaled) / scale


def show(figure: Fraction | int | None) -> str:
    return "a very long number" if figure is not None and too_long(figure) else str(figure)


def too_long(figure: Fraction | int) -> bool:
    return abs(figure.numerator) >= TOO_LONG or figure.denominator >= TOO_LONG


# Part 3. Reading. What is not exactly as the format says is rejected under the rule "format".

MAX_BYTES = 256_000_000
NUMBER = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?)", re.ASCII)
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


def read_claim(document: Any) -> Claim:
    get = typed(document, dict, "a certificate").get
    if get("format") != "ukbws-certificate" or typed(get("version"), int, "version") != 1:
        reject("format", "this is not a ukbws-certificate of version 1")
    stated = {key for key in STATED["feasible"] if get(key) is not None}
    if STATED.get(status := typed(get("status"), str, "status")) != stated:
        reject("format", f"the status {status[:20]!a} does not go with the fields {sorted(stated)}")
    value = counts = weights = None
    if "counts" in stated:
        value, counts = number(get("value"), "value"), integers(get("counts"), "counts")
        weights = [
            number(w, f"weights[{i}]") for i, w in enumerate(typed(get("weights"), list, "weights"))
        ]
    bound = number(get("bound"), "bound") if "bound" in stated else None
    return Claim(status, value, counts, weights, bound)


def read_proof(proof: Any, n: int) -> list[Split | Leaf]:
    if typed(proof, dict, "proof").get("kind") != "tree":
        reject("format", "the proof's kind must be 'tree'")
    directions = typed(proof.get("directions"), list, "directions")
    for k, direction in enumerate(directions):
        if len(integers(direction, f"directions[{k}]")) != n:
            reject("format", f"directions[{k}] must have a number for each of the {n} items")
    nodes = typed(proof.get("nodes"), list, "nodes")
    return [read_node(node, directions, n, f"nodes[{k}]") for k, node in enumerate(nodes)]


def read_node(node: Any, directions: list[list[int]], n: int, place: str) -> Split | Leaf:
    if typed(node, dict, place).get("split") is not None:
        direction = directions[index(node["split"], len(directions), f"{place}.split")]
        return Split(direction, typed(node.get("at"), int, f"{place}.at"))
    multipliers = pairs(node.get("multipliers"), f"{place}.multipliers")
    if node.get("labels") is None:
        return Leaf(multipliers, None)
    steps = pairs(node["labels"], f"{place}.labels")
    for k, (parent, item) in enumerate(steps):
        if not (0 <= parent <= k and 0 <= item < n):
            reject("format", f"{place}: label {k + 1} must be an earlier label plus an item")
    base = index(node.get("base"), n, f"{place}.base")
    return Leaf(multipliers, Closure(base, index(node.get("side"), 2, f"{place}.side"), steps))


def read_problem(document: Any) -> Problem:
    sense = typed(document, dict, "a problem").get("sense", "max")
    if document.keys() - {"total", "sense", "items"} or sense not in ("max", "min"):
        reject("format", "a problem has only total, items, and the sense 'max' or 'min'")
    p = Problem([], [], [], number(document.get("total"), "total"), sense)
    for i, item in enumerate(typed(document.get("items"), list, "items")):
        fields = typed(item, dict, f"items[{i}]").keys()
        for unknown in fields - {"name", "value", "min_weight", "max_weight", "target"}:
            reject("format", f"items[{i}] has the unknown field {unknown[:40]!a}")
        p.v.append(number(item.get("value"), f"items[{i}].value"))
        p.a.append(number(item.get("min_weight"), f"items[{i}].min_weight"))
        high = item.get("max_weight")
        p.b.append(p.a[i] if high is None else number(high, f"items[{i}].max_weight"))
        if not 0 < p.a[i] <= p.b[i]:
            reject("format", f"items[{i}] must have 0 < min_weight <= max_weight")
    if not p.v or p.total < 0:
        reject("format", "a problem needs an item, and a total of 0 or more")
    for figures in [*p.a, *p.b, p.total], p.v:
        whole(figures)  # so that too many denominators are blamed on the problem
    return p


def main(paths: list[str]) -> int:
    if len(paths) != 2:
        print("usage: python checker.py problem.json certificate.json", file=sys.stderr)
        return 2
    try:
        with open(paths[0], "rb") as first, open(paths[1], "rb") as second:
            problem, text = (
                read_problem(load(first.read(MAX_BYTES + 1))),
                second.read(MAX_BYTES + 1),
            )
    except (OSError, Rejected) as error:
        print(f"bad input: {error}", file=sys.stderr)
        return 2
    try:
        claim = check(problem, load(text))
    except Rejected as error:
        print(f"rejected: {error}")
        return 1
    stated = [key for key in ("value", "bound") if key in STATED[claim.status]]
    print(
        f"accepted: {claim.status}", *(f"{k} {show(getattr(claim, k))}" for k in stated), sep=", "
    )
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
