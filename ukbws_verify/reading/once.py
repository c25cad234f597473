"""Each row at most once, as for invoices, gauge blocks or a 0-1 knapsack."""

from collections.abc import Sequence
from dataclasses import replace

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..problem import Item, Problem
from .remarks import Remarks


def at_most_once(items: list[Item], once: object, remarks: Remarks) -> list[Item]:
    """With `once`, the items with a stock of 1. One that is out of stock stays so."""
    if once not in (True, False, None):
        raise InvalidProblem(f"once must be True or False, not {quote(once)}")
    if not once:
        return items
    if wanted := next((item for item in items if item.min_count > 1), None):
        raise InvalidProblem(
            f"item {quote(wanted.name)} has the min_count {wanted.min_count}, but --once (once= in "
            "Python) allows only 1"
        )
    remarks.notes.append("Each item is used at most once.")
    return [item if item.max_count == 0 else replace(item, max_count=1) for item in items]


def repeat_note(problem: Problem, counts: Sequence[int] | None) -> str | None:
    """A note that names `--once`, if `counts` use a row twice of a table that has no stock."""
    columns = problem.reading.columns if problem.reading else {}
    if not columns or "max_count" in columns or counts is None:
        return None
    for item, count in zip(problem.items, counts, strict=True):
        if count > 1:
            return (
                f"The table has no stock, so {quote(item.name)} is used {count} times. To use each "
                "row at most once, say --once."
            )
    return None
