"""docs/certificates.md again, as plainly as it can be written and with no care for speed.

It shares no code with the checker. It takes a problem that is well formed.
"""

import math
from fractions import Fraction
from itertools import product


class No(Exception):
    pass


def need(condition):
    if not condition:
        raise No


def accepts(problem, certificate, side=None):
    try:
        _check(problem, certificate, side)
    except (No, LookupError, TypeError, ValueError, ZeroDivisionError):
        return False
    return True


def ends_of(given):
    if not isinstance(given, dict):
        given = {"min": given, "max": given}
    low, high = given.get("min"), given.get("max")
    return Fraction(low or 0), math.inf if high is None else Fraction(high)


def _sizes(item):
    return Fraction(item["min_weight"]), Fraction(item.get("max_weight", item["min_weight"]))


def _counts(item):
    return ends_of({"min": item.get("min_count"), "max": item.get("max_count")})


def inside(number, ends):
    return ends[0] <= number <= ends[1]


def _dot(terms, counts):
    return sum(term * count for term, count in zip(terms, counts, strict=True) if term)


def _check(problem, c, side):
    need(c["version"] in (1, 2))
    stated = {key for key in ("value", "counts", "weights", "bound") if c.get(key) is not None}
    plan = {"value", "counts", "weights"}
    fields = {
        "optimal": plan,
        "feasible": plan | {"bound"},
        "unknown": {"bound"},
        "infeasible": set(),
    }
    need(stated == fields[c["status"]])
    claim = c["bound"] if "bound" in stated else c.get("value")
    made, (low, high) = _plan(problem, c) if "counts" in stated else None, ends_of(problem["total"])

    def refute(ends, claim, proof):
        refute_tree(*rows_of(problem, ends, claim), proof, c["version"])

    if (made is None and side is None) or (made is not None and low <= made <= high):
        return refute((low, high), claim, c["proof"])
    need(side is not None and c["version"] == 2 and c["status"] != "unknown")
    refute((low, high) if made is None else (made, made), claim, c["proof"])
    distance = math.inf if made is None else max(low - made, made - high)
    need(made is None or side == "either" or (side == "above") == (made > high))
    sizes = [size for item in problem["items"] for size in _sizes(item)]
    grain = Fraction(
        problem.get("step") or 1 / _scale(sizes + list(ends_of(problem.get("spacing", 0))))
    )
    under, over = low - distance, high + distance
    first = low if side == "above" else 0 if under < 0 else (under // grain + 1) * grain
    last = high if side == "below" else over if over == math.inf else -(-over // grain + 1) * grain
    refute((Fraction(first), last), None, c["nearest"]["nearer"])
    if side == "either" and made is not None and 0 <= (mirror := low + high - made) < math.inf:
        refute((mirror, mirror), claim, c["nearest"]["tied"])


def _plan(problem, c):
    items, x, w = problem["items"], c["counts"], [Fraction(each) for each in c["weights"]]
    step, more = Fraction(problem.get("step", 0)), c if c["version"] == 2 else {}
    need(len(x) == len(w) == len(items))
    need(_dot([Fraction(item["value"]) for item in items], x) == Fraction(c["value"]))
    need(inside(sum(x), ends_of(problem.get("units"))))
    pieces = more.get("pieces")
    pieces = [[i, x[i], w[i]] for i in range(len(x)) if x[i]] if pieces is None else pieces
    need(all(0 <= item < len(x) for item, _, _ in pieces))

    def length(cuts, count, ends):
        need(all(each >= 1 for each, _ in cuts))
        sizes = [Fraction(size) for each, size in cuts for _ in range(each)]
        need(len(sizes) == count and all(inside(size, ends) for size in sizes))
        need(not sizes or max(sizes) - min(sizes) <= step)
        need(not step or all(size % step == 0 for size in sizes))
        return sum(sizes)

    for i, item in enumerate(items):
        need(inside(x[i], _counts(item)) and inside(w[i], _sizes(item)))
        own = [(count, size) for k, count, size in pieces if k == i]
        need(length(own, x[i], _sizes(item)) == x[i] * w[i])
    spaces = sum(x) + 1 if problem.get("end_spacing") else max(0, sum(x) - 1)
    spaces *= "spacing" in problem
    return _dot(w, x) + length(more.get("spaces") or [], spaces, ends_of(problem.get("spacing")))


def _scale(numbers):
    common = math.lcm(*(each.denominator for each in numbers))
    return Fraction(common, math.gcd(*(int(each * common) for each in numbers)) or 1)


def rows_of(problem, total, claim):
    """Rows (terms, limit) for terms.x <= limit, and the upper ends of the box."""
    items, (low, high), (g, h) = problem["items"], total, ends_of(problem.get("spacing", 0))
    no_top, n = high == math.inf, len(items)
    lows, highs = zip(
        *map(_sizes, items), (g, h), (low, Fraction(0 if no_top else high)), strict=True
    )
    scale = 1 / Fraction(problem["step"]) if "step" in problem else _scale(lows + highs)
    *a, g, low = (math.ceil(each * scale) for each in lows)
    *b, h, high = (math.floor(each * scale) for each in highs)
    more = -1 if problem.get("end_spacing") else 1
    rows = [
        ([0] * n, 0) if no_top else ([each + g for each in a], high + more * g),
        ([-each - h for each in b], -(low + more * h) if low else 0),
        ([0] * n, 0),
    ]
    if claim is not None:
        values = [Fraction(item["value"]) for item in items]
        scale = _scale(values) * (-1 if problem.get("sense") == "min" else 1)
        rows[2] = [int(-v * scale) for v in values], -math.floor(Fraction(claim) * scale) - 1
    if "units" in problem:
        fewest, most = ends_of(problem["units"])
        rows += [([0] * n, 0) if most == math.inf else ([1] * n, most), ([-1] * n, -fewest)]
    fewest = [int(_counts(item)[0]) for item in items]
    tops = [_counts(item)[1] - least for item, least in zip(items, fewest, strict=True)]
    return [(terms, limit - _dot(terms, fewest)) for terms, limit in rows], tops


def refute_tree(rows, tops, proof, version):
    nodes, directions, n = list(proof["nodes"]), proof["directions"], len(tops)
    need(proof["kind"] == "tree" and all(len(each) == n for each in directions))

    def visit(rows):
        node = nodes.pop(0)
        if node.get("split") is None:
            return _leaf(rows, [(0, top) for top in tops], node, version)
        need(node["split"] >= 0)
        visit([*rows, (directions[node["split"]], node["at"])])
        visit([*rows, ([-each for each in directions[node["split"]]], -node["at"] - 1)])

    visit(rows)
    need(not nodes)


def _budget(rows, multipliers):
    used = list(zip(multipliers[::2], multipliers[1::2], strict=True))
    need(all(0 <= row < len(rows) and y >= 0 for row, y in used))
    terms = [sum(y * rows[row][0][j] for row, y in used) for j in range(len(rows[0][0]))]
    return terms, sum(y * rows[row][1] for row, y in used)


def _slack(budget, box):
    terms, limit = budget
    best = [high if term < 0 else low for term, (low, high) in zip(terms, box, strict=True)]
    need(math.inf not in best)
    return limit - _dot(terms, best)


def _leaf(rows, box, node, version):
    n, layers = len(box), node.get("layers") if version == 2 else None
    if node.get("labels") is not None:
        steps = list(zip(node["labels"][::2], node["labels"][1::2], strict=True))
        need(all(0 <= parent <= k and 0 <= item < n for k, (parent, item) in enumerate(steps)))
        need(0 <= node["base"] < n and node["side"] in (0, 1))
    elif layers is not None:
        need(
            len(layers["budgets"]) >= 2
            and all(0 <= j < n for j in layers["left"] + layers["right"])
        )
        need(all(len(each) % 2 == 0 for each in layers["narrow"] + layers["budgets"]))
    if _slack(budget := _budget(rows, node["multipliers"]), box) < 0:
        return
    if node.get("labels") is not None:
        _closure(rows, budget, steps, node["base"], node["side"])
    else:
        _layers(rows, box, [node["multipliers"], *layers["narrow"]], layers)


def _closure(rows, budget, steps, base, side):
    (a, top), (b, bottom), (v, target), (c, allowance) = *rows[:3], budget
    bottom, target = -bottom, -target
    items = [(a[j], -b[j], -v[j], c[j]) for j in range(len(a))]
    need(min(c) >= 0 and items[base][side] > 0)

    def plus(sums, j, times=1):
        return [own + times * more for own, more in zip(sums, items[j], strict=True)]

    def covers(label, sums):
        m, rest = divmod(sums[side] - label[side], items[base][side])
        A, B, V, C = plus(label, base, m)
        return (
            m >= 0 == rest
            and sums[0] >= A
            and min(sums[1], bottom) <= B
            and sums[2] <= V
            and sums[3] >= C
        )

    labels = [[0, 0, 0, 0]]
    for parent, item in steps:
        labels.append(plus(labels[parent], item))
    order = [item for _, item in steps]
    used = sorted(set(order), key=lambda j: (c[j], order.index(j)))
    for k, label in enumerate(labels):
        for j in used[: used.index(order[k - 1]) + 1] if k else range(len(items)):
            sums = plus(label, j)
            need(sums[0] > top or sums[3] > allowance or any(covers(s, sums) for s in labels))
        for m in range(2 + int(max(top, abs(bottom)) + abs(target) + abs(label[2]))):
            A, B, V, C = plus(label, base, m)
            if top < A:  # it only grows, and an order's prices make the range very long
                break
            need(not (top >= A and bottom <= B and target <= V and allowance >= C))


def _layers(rows, box, narrowing, layers):
    for multipliers in narrowing:
        terms, _ = budget = _budget(rows, multipliers)
        if (slack := _slack(budget, box)) < 0:
            return
        box = [
            (low, min(high, low + slack // c))
            if c > 0
            else (max(low, high - slack // -c), high)
            if c
            else (low, high)
            for c, (low, high) in zip(terms, box, strict=True)
        ]
    budgets = [_budget(rows, multipliers) for multipliers in layers["budgets"]]
    slacks = [_slack(budget, box) for budget in budgets]
    # What the mentioned moves of each item can cost each budget. The halves make no difference.
    options = []
    for j, (low, high) in enumerate(box):
        room, moves = 0 if high == math.inf else high - low, []
        while room:
            moves.append(math.ceil(room / 2))
            room -= moves[-1]
        made = sorted(moves)[: (layers["left"] + layers["right"]).count(j)]
        takings = {sum(choice) for choice in product(*((0, move) for move in made))}
        options.append(
            [[c[j] * (k if c[j] > 0 else k - sum(made)) for c, _ in budgets] for k in takings]
        )
    states = {tuple(slacks)}
    for costs in options:
        after = (
            tuple(s - c for s, c in zip(state, cost, strict=True))
            for state in states
            for cost in costs
        )
        states = {state for state in after if min(state) >= 0}
    need(not states)
