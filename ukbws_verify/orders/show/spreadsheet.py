"""A plan as CSV: the cut list, and the leftovers that are the next job's stock."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ...exact.rationals import Number
from ...show.spreadsheet import as_text, csv_text
from ..order import Order, materials
from ..plan import Plan
from .totals import Totals

# For offcuts of parts with no material, beside parts that have one. A blank would say that they
# serve every material, and an order of several refuses that of a limited bar.
_UNNAMED_MATERIAL = "unnamed"


class _Leftover(NamedTuple):
    """What makes two bars on the rack equal."""

    length: Fraction
    material: str | None
    trim: Fraction | None


def cut_list_csv(plan: Plan) -> str:
    """Each row stands alone, so that the list can be sorted and filtered."""
    totals = Totals(plan, None)
    lengths = totals.lengths
    header = ["pattern", "material", "stock", lengths.header("stock length"), "bars"]
    header += ["name", lengths.header("length"), "count per bar", "count"]
    rows = [
        [
            bar.number,
            _name_cell(bar.pattern.material),
            as_text(bar.stock.name),
            lengths.cell(bar.stock.length),
            bar.pattern.times,
            as_text(piece.name),
            lengths.cell(piece.size),
            piece.count,
            bar.pattern.times * piece.count,
        ]
        for bar in totals.bars
        for piece in bar.pattern.pieces
    ]
    return csv_text([header, *rows])


def leftovers_csv(plan: Plan, min_offcut: Number | None) -> str:
    totals = Totals(plan, min_offcut)
    lengths = totals.lengths
    counts, names = Counter[_Leftover](), dict[_Leftover, str]()
    for name, leftover, count in [*_unused_bars(totals), *_offcuts(totals)]:
        counts[leftover] += count
        names.setdefault(leftover, name)
    rows = [
        [
            as_text(name),
            lengths.cell(leftover.length),
            0,
            counts[leftover],
            _name_cell(leftover.material),
            "" if leftover.trim is None else lengths.cell(leftover.trim),
        ]
        for leftover, name in zip(names, _distinct(list(names.values())), strict=True)
    ]
    length, trim = lengths.header("length"), lengths.header("trim")
    return csv_text([["name", length, "cost", "available", "material", trim], *rows])


def _unused_bars(totals: Totals) -> Iterator[tuple[str, _Leftover, int]]:
    order, used = totals.plan.order, Counter[str]()
    for supply in totals.supplies():
        used[supply.stock.name] += supply.bars
    for stock in order.stock:
        if stock.available is not None and (left := stock.available - used[stock.name]):
            # A limited bar lacks a material only in an order of one, so that is what it is made of.
            # Saying so lets a next job of several materials take it.
            material = stock.material or order.parts[0].material
            yield stock.name, _Leftover(stock.length, material, stock.trim), left


def _offcuts(totals: Totals) -> Iterator[tuple[str, _Leftover, int]]:
    unnamed = _name_for_no_material(totals.plan.order)
    for (material, length), count in totals.kept_offcuts().items():
        name = " ".join(filter(None, ["offcut", material, totals.lengths.short(length)]))
        yield name, _Leftover(length, material or unnamed, Fraction(0)), count


def _name_for_no_material(order: Order) -> str | None:
    if len(known := materials(order)) == 1:
        return None
    return _distinct([*filter(None, known), _UNNAMED_MATERIAL])[-1]


def _distinct(names: list[str]) -> list[str]:
    """The names, with a number after each that a reader would take for an earlier one."""
    taken, distinct = set[str](), []
    for name in names:
        candidate, number = name, 1
        while (key := "".join(candidate.casefold().split())) in taken:
            number += 1
            candidate = f"{name} ({number})"
        taken.add(key)
        distinct.append(candidate)
    return distinct


def _name_cell(name: str | None) -> str:
    return "" if name is None else as_text(name)
