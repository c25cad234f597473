"""Classic unbounded knapsacks in PYAsUKP's .ukp format."""

import re
from fractions import Fraction

from ..errors import InvalidProblem
from ..problem import Item, refuse_too_many
from ..rationals import Number, quote, rational


def read_ukp(text: str, total: Number | None) -> tuple[list[Item], Fraction]:
    """A weight of at most c is a total of exactly c, once any unit may stretch to c."""
    header: dict[str, Fraction] = {}
    rows: list[tuple[Fraction, Fraction, int]] | None = None
    for number, whole in enumerate(re.split(r"\r\n?|\n", text), 1):
        line = whole.partition("#")[0].strip().lower()
        if not line:
            continue
        if rows is None and line.split() == ["begin", "data"]:
            rows = []
        elif rows is None and (match := re.fullmatch(r"([nmc])\s*:(.*)", line)):
            header["c" if match[1] == "c" else "n"] = rational(
                match[2], f"line {number}: {match[1]}"
            )
        elif rows is not None and line.split() == ["end", "data"]:
            break
        elif rows is not None and len(cells := line.split()) == 2:
            weight = rational(cells[0], f"line {number}: the weight")
            rows.append((weight, rational(cells[1], f"line {number}: the value"), number))
            refuse_too_many(len(rows))
        else:
            wanted = "'n:', 'c:' or 'begin data'" if rows is None else "a weight and a value"
            raise InvalidProblem(f"line {number} should be {wanted}, not {quote(whole)}")
    else:
        raise InvalidProblem("there is no 'begin data' followed by 'end data'")
    if header.get("n", len(rows)) != len(rows):
        raise InvalidProblem(f"the header says {header['n']} items, but there are {len(rows)}")
    if (capacity := header.get("c") if total is None else rational(total, "total")) is None:
        raise InvalidProblem("there is no capacity 'c:'")
    items = []
    for position, (weight, value, number) in enumerate(rows, 1):
        if weight <= 0 or value < 0:
            raise InvalidProblem(f"line {number}: a weight must be above 0, and a value 0 or more")
        if weight <= capacity:
            items.append(Item(f"item {position}", value, weight, capacity))
    if not items:
        raise InvalidProblem(f"no item fits the capacity {capacity}")
    return items, capacity
