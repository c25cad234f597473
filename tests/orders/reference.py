"""docs/order-certificates.md again, as plainly as it can be written and with no care for speed.

It shares no code with either checker. Proofs about one total go to the plain reference for those.
It takes an order that is well formed.
"""

import math
from fractions import Fraction

from ..checker.reference import No, ends_of, inside, need, refute_tree, rows_of


def accepts(order, certificate):
    try:
        _check(order, certificate)
    except (No, LookupError, TypeError, ValueError, ZeroDivisionError):
        return False
    return True


def _whole(*numbers):
    need(all(type(each) is int for each in numbers))
    return numbers


def _entry(things, number):
    need(0 <= _whole(number)[0] < len(things))
    return things[number]


def _demand(order, part):
    low, high = ends_of(part.get("demand", 1))
    return low, high if "max_waste" in order else low


def _usable(order, stock):
    return Fraction(stock["length"]) - 2 * Fraction(stock.get("trim", order.get("trim", 0)))


def _cost(stock):
    return Fraction(stock.get("cost", stock["length"]))


def _check(order, c):
    need((c["format"], *_whole(c["version"])) == ("ukbws-order-certificate", 1))
    stated = {key for key in ("cost", "patterns", "bound") if c.get(key) is not None}
    plan = {"cost", "patterns"}
    fields = {
        "optimal": plan,
        "feasible": plan | {"bound"},
        "unknown": {"bound"},
        "infeasible": set(),
    }
    need(stated == fields[c["status"]])
    if "patterns" in stated:
        need(_cost_of_plan(order, c["patterns"]) == Fraction(c["cost"]))
    bounds = {}
    for proof in c["materials"]:
        _material(order, proof)
        bounds[proof.get("material")] = proof.get("bound")
    if None not in bounds.values():
        claim = c["bound"] if "bound" in stated else c.get("cost")
        need(claim is not None and sum(map(Fraction, bounds.values())) >= Fraction(claim))


def _cost_of_plan(order, patterns):
    """Every bar and every piece is written out."""
    bars = []
    for pattern in patterns:
        counts = _whole(pattern["times"], *(count for _, count, _ in pattern["pieces"]))
        need(min(counts) >= 1)
        pieces = [(i, Fraction(size)) for i, count, size in pattern["pieces"] for _ in range(count)]
        bars += [(pattern["stock"], pieces)] * pattern["times"]
    step, kerf = Fraction(order.get("step", 0)), Fraction(order.get("kerf", 0))
    for k, pieces in bars:
        stock, parts = _entry(order["stock"], k), [_entry(order["parts"], i) for i, _ in pieces]
        need(1 <= len(pieces) <= order.get("max_pieces", math.inf))
        for part, (_, size) in zip(parts, pieces, strict=True):
            need(inside(size, ends_of(part["size"])) and (not step or size % step == 0))
            need(part.get("material") == parts[0].get("material"))
            need(stock.get("material") in (None, part.get("material")))
        waste = _usable(order, stock) - sum(size for _, size in pieces) - (len(pieces) - 1) * kerf
        need(inside(waste, ends_of({"max": order.get("max_waste")})))
    for i, part in enumerate(order["parts"]):
        need(inside(sum(j == i for _, pieces in bars for j, _ in pieces), _demand(order, part)))
    for k, stock in enumerate(order["stock"]):
        need(sum(j == k for j, _ in bars) <= stock.get("available", math.inf))
    return sum(_cost(order["stock"][k]) for k, _ in bars)


def _on_the_step(order, low, high):
    if "step" not in order:
        return low, high
    step = Fraction(order["step"])
    return math.ceil(low / step) * step, math.floor(high / step) * step


def _material(order, proof):
    material = proof.get("material")
    own = [part for part in order["parts"] if part.get("material") == material]
    sizes = [_on_the_step(order, *ends_of(part["size"])) for part in own]
    parts = []  # (size, least demand, greatest demand)
    for size in dict.fromkeys(sizes):
        alike = [_demand(order, part) for part, its in zip(own, sizes, strict=True) if its == size]
        parts.append((size, sum(low for low, _ in alike), sum(high for _, high in alike)))
    need(parts)
    stock = [each for each in order["stock"] if each.get("material") in (None, material)]
    tallies = [(k, []) for k in range(len(stock))]
    for k, flat in proof.get("tallies") or []:
        tallies.append((k, list(zip(_whole(*flat)[::2], flat[1::2], strict=True))))
        need(_entry(stock, k) and all(_entry(parts, i) for i in flat[::2]))

    enough = int(sum(low for _, low, _ in parts))
    items = [
        {"value": _cost(each), "max_count": min(enough, each.get("available", enough))}
        for each in stock
    ]
    items += [{"value": 0, "max_count": enough}] * (len(tallies) - len(stock))
    counting = {"items": [item | {"min_weight": 1} for item in items], "sense": "min"}
    rows, tops = rows_of(counting, (Fraction(0), math.inf), proof.get("bound"))
    rows += [_row(order, parts, stock, tallies, row) for row in proof["rows"]]
    refute_tree(rows, tops, proof["proof"], 2)


def _row(order, parts, stock, tallies, row):
    prices, coefficients = _whole(*row["prices"]), _whole(*row["coefficients"])
    need((len(prices), len(coefficients)) == (len(parts), len(tallies)))
    for k, (bar, nodes) in enumerate(zip(stock, row["bars"], strict=True)):
        own = [(y, counts) for y, (j, counts) in zip(coefficients, tallies, strict=True) if j == k]
        left = list(nodes)
        _boxes(order, parts, bar, prices, own, [(0, high) for _, _, high in parts], left)
        need(not left)
    worths = [y * (high if y < 0 else low) for y, (_, low, high) in zip(prices, parts, strict=True)]
    need(-math.inf not in worths)
    return [-each for each in coefficients], -int(sum(worths))


def _boxes(order, parts, bar, prices, tallies, box, nodes):
    node = nodes.pop(0)
    if node.get("part") is not None:
        (low, high), (i, at) = _entry(box, node["part"]), _whole(node["part"], node["at"])
        need(low <= at < high)
        for half in (low, at), (at + 1, high):
            _boxes(order, parts, bar, prices, tallies, [*box[:i], half, *box[i + 1 :]], nodes)
        return
    allowance = 0
    for coefficient, counts in tallies:
        surely = all(box[i][0] >= count for i, count in counts)
        perhaps = all(box[i][1] >= count for i, count in counts)
        allowance += coefficient if surely else min(coefficient, 0) if perhaps else 0

    kerf = Fraction(order.get("kerf", 0))
    top = _usable(order, bar) + kerf
    bottom = max(0, top - Fraction(order["max_waste"])) if "max_waste" in order else 0
    if kerf % Fraction(order.get("step", kerf or 1)) == 0:
        bottom, top = _on_the_step(order, bottom, top)
    items = [
        {
            "value": y,
            "min_weight": size[0] + kerf,
            "max_weight": size[1] + kerf,
            "min_count": low,
            "max_count": None if high == math.inf else high,
        }
        for y, (size, _, _), (low, high) in zip(prices, parts, box, strict=True)
    ]
    problem = {"items": items, "units": {"min": 1, "max": order.get("max_pieces")}}
    total = (bottom, top) if bottom <= top else (0, 0)
    refute_tree(*rows_of(problem, tuple(map(Fraction, total)), allowance), node, 2)
