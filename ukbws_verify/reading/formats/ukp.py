"""Classic unbounded knapsacks in PYAsUKP's .ukp format."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ...errors import InvalidProblem
from ...exact import options
from ...exact.notation import quote
from ...exact.ranges import Range, ends
from ...exact.rationals import rational
from ...problem import Item, refuse_too_many
from ..remarks import Remarks

_SHAPING = ("units", "spacing", "step")


def read_ukp(
    text: str, given: Mapping[str, Any], remarks: Remarks
) -> tuple[list[Item], Fraction | Range]:
    """The items and the total. `given` holds the user's arguments for `Problem`.

    A weight of at most c is a total of exactly c, once any unit may stretch to c. With a range
    or another option that would be a different problem, so then the weights stay fixed.
    """
    capacity, rows = _parse(text)
    if (stated := given.get("total", capacity)) is None:
        raise InvalidProblem("there is no capacity 'c:'")
    total = options.amount(stated, "total")
    stretched = not isinstance(total, Range) and not any(key in given for key in _SHAPING)
    top, items = ends(total)[1], []
    for position, (weight, value, number) in enumerate(rows, 1):
        if weight <= 0 or value < 0:
            raise InvalidProblem(f"line {number}: a weight must be above 0, and a value 0 or more")
        if top is None or weight <= top:
            items.append(Item(f"item {position}", value, weight, top if stretched else None))
    if not items:
        raise InvalidProblem(f"no item fits the capacity {top}")
    if not stretched:
        total = total if isinstance(total, Range) else Range(max=total)
        remarks.notes.append(f"The weights are fixed, and the total is {total}.")
    return items, total


def _parse(text: str) -> tuple[Fraction | None, list[tuple[Fraction, Fraction, int]]]:
    """The capacity, and each item's weight, value and line."""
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
    return header.get("c"), rows
