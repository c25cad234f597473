"""The orders of a benchmark: drawn, or from .jsonl files, or from the public sets' own files."""

import gzip
import json
import random
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from ..public_files import UnreadableError
from .formats import read_text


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
        return [Case(each.stem, source, each.parent.name, read_order_file(each)) for each in files]
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    cases = []
    for line in filter(bytes.strip, data.splitlines()):
        case = json.loads(line, parse_float=str)
        cost = None if case.get("cost") is None else Fraction(case["cost"])
        known = (case["status"], cost) if "status" in case else None
        cases.append(Case(case["name"], source, case.get("family", source), case["order"], known))
    return cases


def read_order_file(path, read=read_text):
    try:
        return read(path.read_text(encoding="utf-8"))
    except (OSError, ValueError, LookupError, ZeroDivisionError) as error:
        raise UnreadableError(f"{path} cannot be read as an order ({error})") from None
