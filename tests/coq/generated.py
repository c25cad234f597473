"""Seeded certificates, true and forged, that lie close to the line between accepted and rejected.

The solver's own certificates for small problems are mostly single budgets. So these add proofs
with splits, closures and layers that are made at random, and that may or may not be enough.
"""

import contextlib
import copy
import json
import random
import re
from fractions import Fraction

from ukbws_verify import InvalidProblem, Problem, solve, solve_nearest
from ukbws_verify.certificate import checker
from ukbws_verify.reading.formats.json_file import read_json

SIDES = [None, None, None, "above", "below", "either", "either"]


def cases(seed):
    """Without end: (problem, certificate, side), the first two as JSON values."""
    chance = random.Random(seed)
    while True:
        problem, side = a_problem(chance), chance.choice(SIDES)
        try:
            items, settings = read_json(json.dumps(problem))
            given = Problem(items, **settings)
        except InvalidProblem:
            continue
        solution = solve(given) if side is None else solve_nearest(given, side=side)
        true = json.loads(solution.certificate.to_json())
        for certificate in (
            true,
            *(with_other_proofs(chance, problem, true, side) for _ in range(3)),
        ):
            yield problem, certificate, side
            yield forged(chance, problem, certificate, side)


def a_problem(chance):
    unit = Fraction(1, chance.choice([1, 1, 1, 2, 3]))

    def sizes(least, most):
        low = chance.randint(least, most)
        return str(low * unit), str((low + chance.choice([0, 0, 0, 1, 3])) * unit)

    def sometimes(share, **fields):
        return fields if chance.random() < share else {}

    def ends(low, high):
        return chance.choice([low, {"min": low, "max": high}, {"min": low}, {"max": high}])

    stock, items = chance.choice([0, 0.5, 1]), []
    for k in range(chance.randint(1, 5)):
        (low, high), fewest = sizes(2, 14), chance.choice([0, 0, 0, 0, 1, 2])
        value = str(Fraction(chance.randint(-3, 20), chance.choice([1, 1, 2])))
        item = {"name": f"i{k}", "value": value, "min_weight": low, "max_weight": high}
        item |= sometimes(stock, min_count=fewest, max_count=fewest + chance.randint(0, 7))
        items.append(item)
    low, high = sizes(0, 50)
    if chance.random() < 0.2:  # no units at all then make the total, or are as near as the lightest
        lightest = min(Fraction(item["min_weight"]) for item in items)
        low = high = str(chance.choice([0, lightest / 2]))
    spacing = dict(zip(("min", "max"), sizes(0, 2), strict=True))
    return {
        "items": items,
        "total": ends(low, high) if chance.random() < 0.3 else low,
        "sense": chance.choice(["max", "min"]),
        **sometimes(0.25, units=ends(chance.randint(0, 3), chance.randint(3, 8))),
        **sometimes(0.25, spacing=spacing, end_spacing=chance.random() < 0.4),
        **sometimes(0.25, step=str(unit * chance.choice([1, 1, 2]))),
    }


def with_other_proofs(chance, problem, true, side):
    """The claim, or one near it, with one of its proofs made at random."""
    certificate = copy.deepcopy(true) | {"version": 2}
    if true["value"] is not None and chance.random() < 0.3:
        bound = str(Fraction(true["value"]) + Fraction(chance.randint(-3, 3), 2))
        certificate |= {"status": "feasible", "bound": bound}
        if chance.random() < 0.5:
            certificate |= {"status": "unknown", "value": None, "counts": None, "weights": None}
    places = [(certificate, "proof")]
    places += [(certificate["nearest"], key) for key in certificate.get("nearest") or ()]
    holder, key = chance.choice(places)
    n, rows = len(problem["items"]), 5 if "units" in problem else 3
    directions = [[chance.randint(-1, 2) for _ in range(n)] for _ in range(2)]
    holder[key] = {"kind": "tree", "directions": directions, "nodes": nodes(chance, n, rows)}
    add_the_labels_asked_for(problem, certificate, side, holder[key]["nodes"])
    return certificate


def nodes(chance, n, rows):
    if rows < 7 and chance.random() < 0.2:
        split = {"split": chance.randrange(2), "at": chance.randint(-1, 4)}
        return [split, *nodes(chance, n, rows + 1), *nodes(chance, n, rows + 1)]

    def budget():
        """Mostly row 0, so that no loss is below 0, and a little of some others."""
        others = chance.sample(range(1, rows), chance.randint(0, 2))
        return [
            0,
            chance.randint(1, 12),
            *(k for row in others for k in (row, chance.randint(0, 2))),
        ]

    if chance.random() < 0.45:
        # Some items come first at random, or they would always occur in order of loss.
        labels = [k for item in chance.sample(range(n), chance.randint(0, n)) for k in (0, item)]
        closure = {"base": chance.randrange(n), "side": chance.randrange(2), "labels": labels}
        return [{"multipliers": chance.choice([[], budget(), budget()]), **closure}]
    # With every row as a budget and every move made, layers prove all that is true of a finite box.
    budgets = [[row, 1] for row in range(rows)] + [budget() for _ in range(chance.randint(0, 2))]
    mentions = list(range(n)) * chance.choice([1, 2, 3, 6, 6, 6])
    chance.shuffle(budgets)
    chance.shuffle(mentions)
    cut = chance.randint(0, len(mentions))
    layers = {"narrow": [budget() for _ in range(chance.randint(0, 2))], "budgets": budgets}
    layers |= {"left": mentions[:cut], "right": mentions[cut:]}
    return [{"multipliers": budget(), "layers": layers}]


def add_the_labels_asked_for(problem, certificate, side, tree):
    """A closure gets a label only when the checker misses it, so it has few to spare."""
    for _ in range(60):
        why = str(rejection(problem, certificate, side))
        if not (
            asked := re.search(r"nodes\[(\d+)\]: nothing covers label (\d+) plus item (\d+)", why)
        ):
            return
        node, label, item = map(int, asked.groups())
        if node >= len(tree) or "labels" not in tree[node]:  # the fault is in another proof
            return
        tree[node]["labels"] += [label, item]


def rejection(problem, certificate, side):
    """Why the Python checker rejects, or None."""
    try:
        checker.check(checker.read_problem(problem), certificate, side)
    except checker.Rejected as error:
        return error
    return None


def forged(chance, problem, certificate, side):
    """One small change to the side, the problem, the claim or a proof."""
    if chance.random() < 0.06:
        return problem, certificate, chance.choice([each for each in SIDES if each != side])
    while True:
        other, forgery = copy.deepcopy((problem, certificate))
        proofs = forgery.keys() & {"proof", "nearest"}
        document, keys = chance.choice(
            [
                (other, other.keys()),
                (forgery, forgery.keys() - proofs - {"format"}),
                (forgery, forgery.keys() & {"pieces", "spaces"}),
                *[(forgery, proofs)] * 2,
            ]
        )
        if chance.random() < 0.12:  # an option that the certificate did not know of
            other[chance.choice(["units", "step", "step", "spacing"])] = chance.choice([1, 2])
        elif keys:
            change(chance, *chance.choice([p for k in sorted(keys) for p in places(document, k)]))
        if (other, forgery) != (problem, certificate):
            with contextlib.suppress(checker.Rejected):  # a bad problem gets no verdict
                checker.read_problem(other)
                return other, forgery, side


def places(holder, key):
    yield holder, key
    if isinstance(inner := holder[key], dict | list):
        for each in list(inner) if isinstance(inner, dict) else range(len(inner)):
            yield from places(inner, each)


def change(chance, holder, key):
    old = holder[key]
    if chance.random() < 0.04:
        del holder[key]
    elif isinstance(old, bool):
        holder[key] = not old
    elif isinstance(old, int):
        holder[key] = chance.choice([old - 1, old + 1, old - 1, old + 1, -old, 0, 2 * old])
    elif old in ("max", "min"):
        holder[key] = "min" if old == "max" else "max"
    elif isinstance(old, str) and checker.NUMBER.fullmatch(old):
        holder[key] = str(Fraction(old) + Fraction(chance.choice([-1, 1]), chance.randint(1, 3)))
    elif isinstance(old, list) and old:
        width = 2 if key in ("labels", "multipliers") else 1
        holder[key] = chance.choice([old[:-width], old[width:], old + old[-width:], old[::-1]])
