"""Seeded certificates for orders, true and forged, close to the line between the two verdicts.

The search seldom needs a tally for a small order. So these add proofs with prices, tallies and
boxes that are made at random, and whose coefficients and bounds are as tight as the checker allows.
"""

import contextlib
import json
import random
import re
from fractions import Fraction

from ukbws_verify import InvalidProblem
from ukbws_verify.certificate import checker
from ukbws_verify.orders import order_checker, order_from_json, solve_order

from ..orders.written import HEAD
from .generated import change, places


def cases(seed):
    """Without end: (order, certificate), as JSON values."""
    chance = random.Random(seed)
    while True:
        order = an_order(chance)
        try:
            plan = solve_order(order_from_json(json.dumps(order)))
        except InvalidProblem:
            continue
        true = json.loads(plan.certificate.to_json())
        for certificate in true, with_another_proof(chance, order, true):
            yield order, certificate
            for _ in range(3):
                yield forged(chance, order, certificate)


def an_order(chance):
    unit = Fraction(1, chance.choice([1, 1, 2, 3]))
    materials = chance.choice([[None], [None], ["oak"], ["oak", "ash"], [None, "oak"]])

    def length(least, most):
        return str(chance.randint(least, most) * unit)

    def sometimes(share, **fields):
        return fields if chance.random() < share else {}

    def part():
        size, fewest = chance.randint(3, 8), chance.choice([0, 1, 1, 2, 2, 3, 4])
        sizes = {"min": str((size - Fraction(1, 2)) * unit), "max": length(size, size + 2)}
        demands = [fewest, fewest, None, {"min": fewest}, {"min": fewest, "max": fewest + 2}]
        return {
            "size": chance.choice([str(size * unit), str(size * unit), sizes]),
            "demand": chance.choice(demands),
            "material": chance.choice(materials),
        }

    def stock(is_priced):
        return {
            "length": length(8, 22),
            "material": chance.choice([None, *materials]),
            **sometimes(is_priced, cost=str(Fraction(chance.randint(0, 9), chance.randint(1, 2)))),
            **sometimes(0.25, available=chance.randint(0, 4)),
            **sometimes(0.15, trim=length(0, 2)),
        }

    is_priced = chance.random() < 0.6
    return {
        "parts": [part() for _ in range(chance.randint(1, 4))],
        "stock": [stock(is_priced) for _ in range(chance.randint(1, 3))],
        **sometimes(0.5, kerf=str(unit * chance.choice([1, 2, Fraction(1, 2)]))),
        **sometimes(0.25, trim=length(0, 1)),
        **sometimes(0.4, max_waste=length(0, 6)),
        **sometimes(0.25, max_pieces=chance.randint(1, 4)),
        **sometimes(0.3, step=length(1, 2)),
    }


def exhaustive(items, rows):
    """With every row as a budget and every move made, layers prove all that is true of a box."""
    budgets = [[row, 1] for row in range(rows)]
    layers = {"narrow": [[0, 1]], "budgets": budgets, "left": list(range(items)) * 5, "right": []}
    return {"kind": "tree", "directions": [], "nodes": [{"multipliers": [], "layers": layers}]}


def boxes(chance, ranges, depth=2):
    wide = [i for i, (low, high) in enumerate(ranges) if low < high]
    if not (depth and wide and chance.random() < 0.6):
        return [exhaustive(len(ranges), 5)]
    low, high = ranges[i := chance.choice(wide)]
    at = chance.randint(low, min(low + 1, high - 1))
    below, above = ([*ranges[:i], half, *ranges[i + 1 :]] for half in [(low, at), (at + 1, high)])
    split = {"part": i, "at": at}
    return [split, *boxes(chance, below, depth - 1), *boxes(chance, above, depth - 1)]


def with_another_proof(chance, order, true):
    """The best bound that rows at random prove of one material, with the others' true proofs."""
    material = chance.choice(order["parts"])["material"]
    parts = order_checker.merged(order_checker.read_order(order), material)
    stocks = sum(each["material"] in (None, material) for each in order["stock"])
    ranges = [(0, 9 if part.most is None else part.most) for part in parts]

    def tally():
        some = chance.sample(range(len(parts)), chance.randint(1, min(2, len(parts))))
        return [chance.randrange(stocks), [k for i in some for k in (i, chance.randint(1, 2))]]

    def row():
        return {
            "prices": [chance.randint(-1 if part.most is not None else 0, 4) for part in parts],
            "coefficients": [-1] * stocks + [chance.randint(-2, 3) for _ in tallies],
            "bars": [boxes(chance, ranges) for _ in range(stocks)],
        }

    tallies = [tally() for _ in range(chance.randint(0, 2) if stocks else 0)]
    rows = [row() for _ in range(chance.randint(1, 2))]
    proof = {"material": material, "bound": None, "tallies": tallies, "rows": rows}
    proof["proof"] = exhaustive(stocks + len(tallies), 3 + len(rows))
    alone = HEAD | {"status": "unknown", "bound": 0, "materials": [proof]}
    while asked := re.search(r"row (\d+): a bar of stock (\d+)", str(rejection(order, alone))):
        rows[int(asked[1]) - 3]["coefficients"][int(asked[2])] += 1
    if rejection(order, alone):
        proven, unproven = 0, 512  # in halves
        while unproven - proven > 1:
            proof["bound"] = str(Fraction(middle := (proven + unproven) // 2, 2))
            proven, unproven = (proven, middle) if rejection(order, alone) else (middle, unproven)
        proof["bound"] = str(Fraction(proven, 2))
    proofs = [*true["materials"], proof]  # of a material's two proofs, the last one counts
    bounds = {each["material"]: each["bound"] for each in proofs}.values()
    if None in bounds:
        return HEAD | {"status": "infeasible", "materials": proofs}
    claim = true | {"status": "feasible"} if true["cost"] and chance.random() < 0.5 else alone
    return claim | {"bound": str(sum(map(Fraction, bounds))), "materials": proofs}


def rejection(order, certificate):
    """Why the Python checker rejects, or None."""
    given = order_checker.read_order(order)
    try:
        order_checker.check(given, certificate)
    except checker.Rejected as error:
        return error
    return None


def forged(chance, order, certificate):
    """One small change to the order, the claim, a row or a proof."""
    while True:
        other, forgery = json.loads(json.dumps([order, certificate]))
        proofs = forgery["materials"]
        rows = [row for proof in proofs for row in proof["rows"]]
        what = chance.random()
        if what < 0.12:  # an option that the certificate did not know of
            field = chance.choice(["kerf", "trim", "max_waste", "max_pieces", "step", "step"])
            other[field] = chance.choice([None, 1, 2])
        elif what < 0.2:
            holder = chance.choice(other["parts"] + other["stock"] + proofs)
            holder["material"] = chance.choice([None, "oak", "ash"])
        elif what < 0.24:
            chance.choice(other["stock"])["available"] = chance.randint(0, 2)
        elif what < 0.28:
            chance.choice(other["parts"])["demand"] = {"min": chance.randint(0, 3)}
            other.setdefault("max_waste", 20)
        else:
            holders, keys = chance.choice(
                [
                    ([other], list(other)),
                    ([forgery], ["cost", "bound", "patterns"]),
                    ([forgery], ["materials"]),
                    (proofs, ["bound", "tallies"]),
                    (rows, ["prices", "coefficients"]),
                    ([node for row in rows for bar in row["bars"] for node in bar], ["part", "at"]),
                    (rows, ["bars"]),
                ]
            )
            spots = [p for h in holders for key in keys if key in h for p in places(h, key)]
            if spots:
                change(chance, *chance.choice(spots))
        if (other, forgery) != (order, certificate):
            with contextlib.suppress(checker.Rejected):  # a bad order gets no verdict
                order_checker.read_order(other)
                return other, forgery
