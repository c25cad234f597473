"""The orders of a benchmark: drawn, or from .jsonl files, or from the public sets' own files."""

import gzip
import json
import random
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path


@dataclass(frozen=True)
class Case:
    """`order` is as its JSON holds it. `known` is (status, cost), where the file has the answer."""

    name: str
    source: str
    family: str
    order: dict
    known: tuple | None = None


def drawn(draw, first, count):
    kind = draw.__name__
    return [Case(f"{kind}-{seed}", kind, kind, draw(seed)) for seed in range(first, first + count)]


def shuffled(case, seed):
    chance = random.Random(f"{case.name} {seed}")
    rows = {key: chance.sample(case.order[key], len(case.order[key])) for key in ("parts", "stock")}
    return replace(case, order=case.order | rows)


def from_path(path):
    """The orders of a .jsonl or .jsonl.gz file, of a text file, or of a folder's text files."""
    path = Path(path)
    source = path.name.partition(".")[0]
    if not path.name.endswith((".jsonl", ".jsonl.gz")):
        files = sorted(path.rglob("*.txt")) if path.is_dir() else [path]
        return [Case(each.stem, source, each.parent.name, _from_text(each)) for each in files]
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    cases = []
    for line in filter(bytes.strip, data.splitlines()):
        case = json.loads(line, parse_float=str)
        cost = None if case.get("cost") is None else Fraction(case["cost"])
        known = (case["status"], cost) if "status" in case else None
        cases.append(Case(case["name"], source, case.get("family", source), case["order"], known))
    return cases


def _from_text(path):
    """BPPLIB's two formats, or Delorme and Martinovic's for several stocks.

    BPPLIB has the number of rows, the bar's length, and then rows of a size, with a demand or
    without. The other has the number of stocks, rows of a length, a count and a cost, the number
    of sizes, and rows of a size and a demand.
    """
    try:
        lines = filter(str.strip, path.read_text().splitlines())
        (count,), *rows = ([int(word) for word in line.split()] for line in lines)
        if len(rows[0]) == 1:
            stock, rows = [{"length": rows[0][0], "cost": 1}], rows[1:]
        else:
            fields = "length", "available", "cost"
            stock = [dict(zip(fields, row, strict=True)) for row in rows[:count]]
            (count,), *rows = rows[count:]
        if len(rows) != count or any(len(row) > 2 for row in rows):
            raise ValueError
    except (ValueError, IndexError):
        raise ValueError(f"{path} is in none of the formats of docs/order-benchmarks.md") from None
    demands = Counter()
    for size, *demand in rows:
        demands[size] += demand[0] if demand else 1
    parts = [{"size": size, "demand": demand} for size, demand in demands.items()]
    return {"parts": parts, "stock": stock}
