"""A solution as a table."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from ..certificate.status import Status
from ..exact.notation import exact_text, is_decimal, readable
from ..exact.ranges import described, ends
from ..problem import Counts, Item, Problem
from ..provenance import caveat
from ..solution import Solution
from .problem import size_words
from .tables import Table, printable

_CUTS_IN_A_LINE = 12  # more are easier to read in the table


def solution_table(solution: Solution) -> Table:
    table = _without_caveat(solution)
    return replace(table, title=table.title + caveat(solution.problem.reading))


def _without_caveat(solution: Solution) -> Table:
    asked = described(solution.problem.total)
    if solution.status is Status.INFEASIBLE:
        title = f"Infeasible: no counts make the total {asked} (certificate checked)"
        return Table(title, notes=[f"Why: {solution.reason}."] if solution.reason else [])
    if solution.bound is None:
        title = f"Unknown: the nearest total to {asked} that can be made was not found yet"
        return Table(title, notes=_limit(solution))
    if solution.value is None or solution.total is None:
        return Table(
            f"Unknown: no solution for the total {asked} was found yet", notes=_limit(solution)
        )
    problem, pieces = solution.problem, solution.pieces
    items = {item.name: item for item in problem.items}
    rows = [
        [
            line.name,
            str(line.count),
            readable(line.weight),
            weight_range(items[line.name]),
            readable(line.total_weight),
            readable(line.total_value),
        ]
        for line in pieces
    ]
    narrowest, widest = ends(problem.spacing)
    for count, size in solution.spaces:
        allowed = _range(narrowest, widest or narrowest)
        rows.append(["(spaces)", str(count), readable(size), allowed, readable(count * size), ""])
    units = sum(line.count for line in pieces)
    rows.append(["total", str(units), "", "", readable(solution.total), readable(solution.value)])
    word, unit = size_words(problem)
    return Table(
        f"{solution.status.capitalize()}: value {readable(solution.value)} (certificate checked)",
        ["item", "count", f"{word} each{unit}", "allowed", f"total {word}{unit}", "value"],
        rows,
        [*_cutting(solution), *_limit(solution), *map(str, solution.goals)],
    )


def _cutting(solution: Solution) -> list[str]:
    problem, notes = solution.problem, []
    pieces = [(line.count, line.weight) for line in solution.pieces]
    if unused := len(problem.items) - len({line.name for line in solution.pieces}):
        notes.append(f"{unused} other item{' is' if unused == 1 else 's are'} not used.")
    if not isinstance(problem.total, Fraction):
        notes.append(f"The total may be {problem.total}.")
    if problem.step is not None and 0 < len(pieces) <= _CUTS_IN_A_LINE:
        spaces = f"; spaces {_listed(solution.spaces)}" if solution.spaces else ""
        notes.append(f"Cut {_listed(pieces)}{spaces}.")
    if problem.step is None and not all(
        is_decimal(size) for _, size in [*pieces, *solution.spaces]
    ):
        notes.append(
            "For sizes that are easy to cut, give a step, as in --step 1 (step= in Python)."
        )
    return notes


def _listed(cuts: Iterable[tuple[int, Fraction]]) -> str:
    return ", ".join(f"{count} x {exact_text(size)}" for count, size in cuts)


def _limit(solution: Solution) -> list[str]:
    """What a stop left open."""
    if solution.stopped is None:
        return []
    if solution.bound is None:
        return [f"Stopped ({solution.stopped}). No bound on the value is proven."]
    if solution.status is Status.OPTIMAL:
        return [f"The value is proven, but the goals are not settled ({solution.stopped})."]
    beyond = "more" if solution.problem.sense == "max" else "less"
    proven = f"no solution is worth {beyond} than {readable(solution.bound)}"
    note = f"Stopped ({solution.stopped}). Proven: {proven}."
    if solution.gap is not None:
        share = f" ({gap_percent(solution.gap / abs(solution.value))})" if solution.value else ""
        note += f" The gap is {readable(solution.gap)}{share}."
    return [note]


def gap_percent(share: Fraction) -> str:
    """Rounded up, so that a gap never looks smaller than it is."""
    hundredths = -(-share * 10**4 // 1)
    return f"at most {exact_text(Fraction(hundredths, 100))}%"


def weight_range(item: Item) -> str:
    return _range(item.min_weight, item.max_weight)


def _range(low: Fraction, high: Fraction) -> str:
    return "fixed" if low == high else f"{exact_text(low)} to {exact_text(high)}"


def recipe(problem: Problem, counts: Counts) -> str:
    """Counts in a line, such as "2 x wrap, 2 x liner"."""
    used = [f"{x} x {item.name}" for item, x in zip(problem.items, counts, strict=True) if x]
    return printable(", ".join(used)) or "nothing"
