"""A plan as text for a terminal."""

from ...exact.rationals import Number
from ...show.tables import ROUNDED_NOTE, Table, printable
from ..plan import Plan
from . import sentences
from .bars import Bar
from .grids import grid, shopping_list
from .lengths import has_rounded_figure
from .totals import Totals


def plan_text(plan: Plan, min_offcut: Number | None) -> str:
    totals = Totals(plan, min_offcut)
    lines = [sentences.verdict(totals), *sentences.verdict_notes(totals)]
    if plan.cost is not None:
        lines.append(sentences.workload(totals))
    if totals.bars:
        lines += [sentences.offcuts(totals), *shopping_list(totals).grid_lines()]
    for material, bars in totals.by_material().items():
        heading = [] if material is None else [f"Material: {material}"]
        lines += ["", *heading, *_patterns(totals, bars).grid_lines()]
    notes = sentences.piece_notes(totals)
    if any(map(has_rounded_figure, lines)):
        notes.append(ROUNDED_NOTE)
    if notes:
        lines += ["", *notes]
    return "\n".join(map(printable, lines))


def _patterns(totals: Totals, bars: list[Bar]) -> Table:
    """A row for each part and size. What holds for the whole bar is on its first row."""
    rows = []
    for bar in bars:
        pattern = bar.pattern
        pieces = [
            [f"{piece.count} x", piece.name, totals.lengths.full(piece.size)]
            for piece in pattern.pieces
        ]
        offcut = totals.lengths.full(pattern.offcut) if pattern.offcut else "none"
        # With no least length every offcut is kept, and there is nothing to tell apart.
        keep = "keep" if totals.min_offcut and bar.keeps_offcut else ""
        rows.append([f"{pattern.times} x", pattern.stock, *pieces[0], offcut, keep])
        rows += [["", "", *piece, "", ""] for piece in pieces[1:]]
    header = ["bars", "stock", "each has", "part", "size", "offcut", ""]
    return grid(header, rows, text={"stock", "part", ""})
