"""The answer to a problem."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any

from .certificate.format import Certificate
from .certificate.status import Status
from .exact.notation import fraction_text, readable
from .exact.rationals import dot
from .printing import Tabular
from .problem import Counts, Item, Problem, has_options, item_names
from .provenance import warnings_of


@dataclass(frozen=True, slots=True)
class Line:
    """Some units of one item: `solution[name]`, or one of `solution.pieces`.

    Attributes:
        name: The item's name.
        count: The number of units.
        weight: The size of one unit; for a whole item on a step, the mean.
        total_weight: The size of them all.
        total_value: The value of them all.

    >>> from ukbws_verify import solve
    >>> solve(Problem([Item("box", 5, 6)], total=18))["box"].total_value
    Fraction(15, 1)
    """

    name: str
    count: int
    weight: Fraction
    total_weight: Fraction
    total_value: Fraction


@dataclass(frozen=True, slots=True)
class Answer:
    """One engine's own word, with no certificate.

    Attributes:
        status: `optimal`, `infeasible`, or `unknown` if the engine did not finish.
        value: The best value, or None.
        counts: Its counts in item order, or None.
        weights: Its weights, if the engine finds any.
        stopped: Why the status is `unknown`.

    >>> from ukbws_verify import smt
    >>> smt.solve_two_stage(Problem([Item("box", 5, 6)], total=18)).counts
    (3,)
    """

    status: Status
    value: Fraction | None = None
    counts: Counts | None = None
    weights: tuple[Fraction, ...] | None = None
    stopped: str | None = None


@dataclass(frozen=True, slots=True)
class GoalResult:
    """What a Stage 2 goal reached, and why no weights do better by more than `gap`.

    Attributes:
        goal: The kind of goal.
        value: What it reached.
        gap: By how much any weights could be better; 0 if these are the best.
        proven_by: "a multiplier" or "Z3".
        multiplier: The multiplier, if that is the proof.

    >>> from ukbws_verify import goals, solve
    >>> print(*solve(Problem([Item("box", 5, 5, 9)], total=18), goals=goals.Minimax()).goals)
    Goal Minimax: 1, the best possible, proven by a multiplier.
    """

    goal: str
    value: Fraction
    gap: Fraction
    proven_by: str
    multiplier: Fraction | None = None

    def __str__(self) -> str:
        quality = f"within {readable(self.gap)} of the best" if self.gap else "the best possible"
        return f"Goal {self.goal}: {readable(self.value)}, {quality}, proven by {self.proven_by}."


@dataclass(frozen=True, slots=True)
class Solution(Tabular):
    """An answer, with the certificate that the checker accepted. `solution[name]` is a `Line`.

    Attributes:
        problem: The problem that was solved.
        status: How far it is settled.
        value: The value of the counts, or None if there are none.
        counts: How many of each item, in item order.
        weights: The size of each item's units; on a step, their mean. `pieces` is what to cut.
        bound: A value that no solution beats: `value` if optimal. None if infeasible, or if
            `solve_nearest` was stopped before it found its total.
        certificate: The claim and its proof, for `verify`.
        goals: What each goal reached.
        stopped: The limit that ended the work early, or None.

    >>> from ukbws_verify import solve
    >>> solution = solve(Problem([Item("board", -1, 30, 40)], total=100, step=1))
    >>> [f"{line.count} x {line.weight}" for line in solution.pieces]
    ['2 x 33', '1 x 34']
    """

    problem: Problem = field(repr=False)
    status: Status
    value: Fraction | None
    counts: Counts | None
    weights: tuple[Fraction, ...] | None
    bound: Fraction | None
    certificate: Certificate = field(repr=False)
    goals: tuple[GoalResult, ...] = ()
    stopped: str | None = None

    def __getitem__(self, name: str) -> Line:
        if self.counts is None or self.weights is None:
            raise KeyError(f"{name!r}: a solution that is {self.status} has no counts")
        for item, count, weight in zip(self.problem.items, self.counts, self.weights, strict=True):
            if item.name == name:
                return _line(item, count, weight)
        raise KeyError(f"the problem has no item {name!r}")

    def __contains__(self, name: object) -> bool:
        return self.counts is not None and any(item.name == name for item in self.problem.items)

    @property
    def pieces(self) -> tuple[Line, ...]:
        """What to cut: a `Line` for each size of each item that is used."""
        if self.certificate.pieces is None:
            return tuple(line for line in item_lines(self) if line.count)
        items = self.problem.items
        return tuple(_line(items[i], count, size) for i, count, size in self.certificate.pieces)

    @property
    def spaces(self) -> tuple[tuple[int, Fraction], ...]:
        """The spaces as (count, size) pairs; empty with no spacing."""
        return self.certificate.spaces

    @property
    def total(self) -> Fraction | None:
        """The total that is made, spaces included; None if there are no counts."""
        if self.counts is None or self.weights is None:
            return None
        return dot(self.counts, self.weights) + sum(count * size for count, size in self.spaces)

    @property
    def gap(self) -> Fraction | None:
        """How much better than `value` a solution could be; None if there are no counts."""
        return None if self.value is None or self.bound is None else abs(self.bound - self.value)

    @property
    def reason(self) -> str | None:
        """Why limits cannot all be met, if the problem is infeasible and the cause is simple."""
        from .show.infeasibility import reason_for_infeasibility

        return reason_for_infeasibility(self.problem) if self.status is Status.INFEASIBLE else None

    def to_records(self) -> list[dict[str, Any]]:
        """Return a dictionary for each item, with the fields of `Line`; none with no counts."""
        return [asdict(line) for line in item_lines(self)]

    def to_csv(self) -> str:
        """Return every item for a spreadsheet. Figures are decimals; `exact_weight` is exact."""
        from .show.spreadsheet import lines_csv

        return lines_csv(self)

    def to_cut_list(self) -> str:
        """Return only what is cut, as CSV: a row for each size of piece, and of space."""
        from .show.spreadsheet import cut_list_csv

        return cut_list_csv(self)

    def to_json(self) -> str:
        """Return what `ukbws solve --json` prints. Rationals are text, such as "9/5"."""
        keys = "status", "value", "counts", "weights", "bound", "stopped"
        fields = {key: getattr(self, key) for key in keys}
        fields["names"] = item_names(self.problem)
        fields["goals"] = [asdict(result) for result in self.goals]
        fields["warnings"] = warnings_of(self.problem.reading)
        if self.status is Status.FEASIBLE:
            fields["gap"] = self.gap
        # In the paper's problem the counts and weights say it all.
        if has_options(self.problem) or self.certificate.nearest is not None:
            fields |= plan_fields(self)
        return json.dumps(fields, default=fraction_text)


def plan_fields(solution: Solution) -> dict[str, Any]:
    """What to cut, as JSON holds it."""
    pieces = [asdict(line) for line in solution.pieces]
    spaces, reason = solution.spaces, solution.reason
    return {"total": solution.total, "pieces": pieces, "spaces": spaces, "reason": reason}


def _line(item: Item, count: int, weight: Fraction) -> Line:
    return Line(item.name, count, weight, count * weight, count * item.value)


def item_lines(solution: Solution) -> list[Line]:
    """A line for each item, used or not; none if there are no counts."""
    return list(map(_line, solution.problem.items, solution.counts or (), solution.weights or ()))
