"""A curve as a table for a terminal, and as typeset cases for a notebook."""

from collections.abc import Sequence
from typing import TypeAlias

import sympy

from ..exact.notation import exact_text, readable
from ..exact.ranges import Range
from ..problem import Problem
from ..provenance import caveat
from ..show.problem import size_words
from ..show.solution import recipe
from ..show.tables import Table
from . import latex
from .intervals import Interval
from .piece import Piece
from .symbols import expression

Stretches: TypeAlias = Sequence[tuple[Interval, Piece | None]]  # with None, the totals are open


def table(problem: Problem, totals: Range, parts: Stretches, stopped: str | None) -> Table:
    rows = []
    for part, piece in parts:
        if piece is None:
            rows.append([str(part), "open", ""])
        elif piece.value is None or piece.counts is None:
            rows.append([str(part), "none", ""])
        else:
            rows.append([str(part), readable(piece.value), recipe(problem, piece.counts)])
    notes = ['A round bracket leaves its end out, and "none" means that no counts make the total.']
    if problem.step is not None:
        notes.append(f"The totals are in steps of {exact_text(problem.step)}.")
    if stopped is not None:
        notes.append(f'Stopped ({stopped}). Nothing is proven of the totals marked "open".')
    aim, (_, unit) = "Most" if problem.sense == "max" else "Least", size_words(problem)
    verdict = "certificates checked" if stopped is None else "not finished"
    title = f"{aim} value for each total, {totals} ({verdict}){caveat(problem.reading)}"
    return Table(title, [f"totals{unit}", "value", "counts"], rows, notes, text_columns=(0, 2))


def cases(problem: Problem, parts: Stretches) -> str:
    rows = []
    for part, piece in parts:
        if piece is None or piece.value is None:
            value = latex.text("open" if piece is None else "none")
        else:
            value = sympy.latex(expression(piece.value))
        rows.append((value, rf"W \in {sympy.latex(part.as_set())}"))
    before = r"\text{best value}(W) = "
    if problem.step is not None:
        step = sympy.latex(expression(problem.step))
        before = rf"\text{{in steps of }} {step}:\quad {before}"
    return latex.display(rows, "cases", before)
