"""The problems of a benchmark: generated, or from .jsonl, .jsonl.gz and other problem files."""

import gzip
import json
import random
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from ukbws_verify import Item, Problem, read_problem, solve
from ukbws_verify.exact.ranges import ends

from ..support import build
from .families import FAMILIES, generate, wide_draw


@dataclass
class Case:
    """`known` is (status, value) where the file gives the answer. `nearest` is a side."""

    name: str
    family: str
    problem: Problem
    known: tuple | None = None
    nearest: str | None = None


def knapsack(rows, capacity, limits=None):
    """The classic problem, from rows of (value, weight). With no `limits` it is unbounded."""
    pairs = enumerate(zip(rows, limits or [None] * len(rows), strict=True))
    items = [Item(str(k), *row, max_count=limit) for k, (row, limit) in pairs]
    return Problem(items, {"max": capacity})


def generated(seeds):
    for family in FAMILIES:
        for seed in seeds:
            yield Case(f"{family}-{seed}", family, build(*generate(family, seed)))


def drawn_widely(seeds):
    for seed in seeds:
        law, rows, total, sense = wide_draw(seed)
        yield Case(f"{law}-{seed}", law, build(rows, total, sense))


def with_stock(case):
    """Rule out the optimum: two thirds of each count that it uses, and any limit on the others."""
    problem, chance = case.problem, random.Random(case.name)
    counts = solve(problem).counts or [0] * len(problem.items)
    bottom, top = ends(problem.total)

    def limit(item, count):
        return 2 * count // 3 if count else chance.randint(0, (top or bottom) // item.min_weight)

    pairs = zip(problem.items, counts, strict=True)
    items = [replace(item, max_count=limit(item, count)) for item, count in pairs]
    return Case(case.name, case.family, replace(problem, items=items))


def from_file(path):
    path = Path(path)
    if not path.name.endswith((".jsonl", ".jsonl.gz")):
        yield Case(path.name, path.stem, read_problem(path))
        return
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    for line in filter(bytes.strip, data.splitlines()):
        case = json.loads(line, parse_float=str)
        given = case["problem"]
        problem = Problem(**given | {"items": [Item(**fields) for fields in given["items"]]})
        value = None if case.get("value") is None else Fraction(case["value"])
        known = (case["status"], value) if "status" in case else None
        family = case.get("family", path.name.partition(".")[0])
        yield Case(case["name"], family, problem, known, case.get("nearest"))
