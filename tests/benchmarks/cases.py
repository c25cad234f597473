"""The problems of a benchmark: generated, or from .jsonl and .ukp files."""

import json
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from ukbws_verify import Item, Problem, read_problem

from ..support import build
from .families import FAMILIES, generate


@dataclass
class Case:
    """`known` is (status, value) where the file gives the answer."""

    name: str
    family: str
    problem: Problem
    known: tuple | None = None


def generated(seeds):
    for family in FAMILIES:
        for seed in seeds:
            yield Case(f"{family}-{seed}", family, build(*generate(family, seed)))


def from_file(path):
    path = Path(path)
    if path.suffix != ".jsonl":
        yield Case(path.name, path.stem, read_problem(path))
        return
    for line in filter(str.strip, path.read_text(encoding="utf-8").splitlines()):
        case = json.loads(line, parse_float=str)
        given = case["problem"]
        items = [Item(**fields) for fields in given["items"]]
        problem = Problem(items, given["total"], given.get("sense", "max"))
        value = None if case.get("value") is None else Fraction(case["value"])
        known = (case["status"], value) if "status" in case else None
        yield Case(case["name"], case.get("family", path.stem), problem, known)
