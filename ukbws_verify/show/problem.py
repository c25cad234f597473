"""A problem as a table."""

from fractions import Fraction

from ..exact.notation import readable
from ..exact.ranges import Range, described
from ..problem import Item, Problem, stated_numbers
from .tables import Table


def problem_table(problem: Problem) -> Table:
    figures = list(map(stated_numbers, problem.items))
    keys = [key for key in Item.__slots__ if any(key in each for each in figures)]
    rows = [
        [item.name, *(readable(Fraction(each[key])) if key in each else "" for key in keys)]
        for item, each in zip(problem.items, figures, strict=True)
    ]
    exactly = "" if isinstance(problem.total, Range) else " exactly"
    aim = "most" if problem.sense == "max" else "least"
    title = f"Fill {described(problem.total)}{exactly}, for the {aim} value"
    word, unit = size_words(problem)
    names = {"min_weight": f"min {word}{unit}", "max_weight": f"max {word}{unit}"}
    header = ["item", *(names.get(key, key.replace("_", " ")) for key in keys)]
    return Table(title, header, rows, _option_notes(problem))


def _option_notes(problem: Problem) -> list[str]:
    """The options beside the total, in one line if there are any."""
    notes = []
    if problem.units is not None:
        notes.append(f"Units: {described(problem.units)}.")
    if problem.spacing is not None:
        where = "between neighbours" + " and at both ends" * problem.end_spacing
        notes.append(f"Spacing: {described(problem.spacing)}, {where}.")
    if problem.step is not None:
        notes.append(f"Step: {described(problem.step)}.")
    return [" ".join(notes)] if notes else []


def size_words(problem: Problem) -> tuple[str, str]:
    """The table's own word for a size, and its unit as it follows that word: "length", " (mm)"."""
    if (reading := problem.reading) is None:
        return "weight", ""
    return reading.size_word or "weight", f" ({reading.size_unit})" if reading.size_unit else ""
