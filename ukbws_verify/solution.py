"""The answer to a problem."""

from __future__ import annotations

import csv
import io
import json
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .problem import Counts, Item, Problem
from .rationals import exact_text, readable
from .tables import Table, Tabular

if TYPE_CHECKING:
    from .certificate.format import Certificate


class Status(StrEnum):
    """`FEASIBLE` and `UNKNOWN` come from a search that was stopped, with a solution or without."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    FEASIBLE = "feasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class Line:
    """One item's part in a solution. `weight` is that of one unit."""

    name: str
    count: int
    weight: Fraction
    total_weight: Fraction
    total_value: Fraction


@dataclass(frozen=True, slots=True)
class Answer:
    """One engine's own word, with no certificate. `stopped` says why a status is `unknown`."""

    status: Status
    value: Fraction | None = None
    counts: Counts | None = None
    weights: tuple[Fraction, ...] | None = None
    stopped: str | None = None


@dataclass(frozen=True, slots=True)
class GoalResult:
    """What a Stage 2 goal reached, and why no weights do better by more than `gap`."""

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
    """Counts and weights in item order, and the certificate that the checker accepted.

    `solution["name"]` is that item's `Line`. `stopped` names the limit that ended a search early.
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

    def _lines(self) -> list[Line]:
        return list(map(_line, self.problem.items, self.counts or (), self.weights or ()))

    def to_records(self) -> list[dict[str, Any]]:
        """A dictionary for each item, with the fields of `Line`; none if there are no counts."""
        return [asdict(line) for line in self._lines()]

    def to_csv(self) -> str:
        """The records for a spreadsheet. Figures are decimals, and `exact_weight` is exact."""
        out = io.StringIO()
        writer = csv.writer(out)
        header = ["name", "count", "weight", "total_weight", "total_value"]
        writer.writerow([*header, "exact_weight", "rounded"])
        for line in self._lines():
            figures = line.weight, line.total_weight, line.total_value
            rounded = "yes" if any("/" in exact_text(figure) for figure in figures) else "no"
            decimals = [exact_text(round(figure, 12)) for figure in figures]
            writer.writerow(
                [_as_text(line.name), line.count, *decimals, _mixed(line.weight), rounded]
            )
        return out.getvalue()

    def to_json(self) -> str:
        """What `ukbws solve --json` prints. Rationals are text, such as "9/5"."""
        keys = "status", "value", "counts", "weights", "bound", "stopped"
        fields = {key: getattr(self, key) for key in keys}
        fields["names"] = [item.name for item in self.problem.items]
        fields["goals"] = [asdict(result) for result in self.goals]
        return json.dumps(fields, default=str)

    def _table(self) -> Table:
        total = readable(self.problem.total)
        if self.bound is None:
            return Table(f"Infeasible: no counts make the total {total} (certificate checked)")
        beyond = "more" if self.problem.sense == "max" else "less"
        limit = f"Stopped ({self.stopped}). Proven: no solution is worth {beyond} than "
        notes = [f"{limit}{readable(self.bound)}."] * (self.status is not Status.OPTIMAL)
        if self.status is Status.OPTIMAL and self.stopped:
            notes.append(f"The value is proven, but the goals are not settled ({self.stopped}).")
        if self.value is None:
            return Table(f"Unknown: no solution for the total {total} was found yet", notes=notes)
        rows = [
            [
                line.name,
                str(line.count),
                readable(line.weight),
                weight_range(item),
                readable(line.total_weight),
                readable(line.total_value),
            ]
            for item, line in zip(self.problem.items, self._lines(), strict=True)
            if line.count
        ]
        if unused := len(self.problem.items) - len(rows):
            notes.insert(0, f"{unused} other item{' is' if unused == 1 else 's are'} not used.")
        rows.append(["total", str(sum(self.counts or ())), "", "", total, readable(self.value)])
        return Table(
            f"{self.status.capitalize()}: value {readable(self.value)} (certificate checked)",
            ["item", "count", "unit weight", "allowed", "weight", "value"],
            rows,
            [*notes, *map(str, self.goals)],
        )


def _line(item: Item, count: int, weight: Fraction) -> Line:
    return Line(item.name, count, weight, count * weight, count * item.value)


def weight_range(item: Item) -> str:
    if item.min_weight == item.max_weight:
        return "fixed"
    return f"{exact_text(item.min_weight)} to {exact_text(item.max_weight)}"


def _as_text(name: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    risky = name[0] in "\t\r\n" or name.lstrip()[0] in "=+-@\uff1d\uff0b\uff0d\uff20"
    return "'" + name if risky else name


def _mixed(weight: Fraction) -> str:
    """A spreadsheet takes 7/3 for a date, but 2 1/3 and 0 1/3 for numbers."""
    text = exact_text(weight)
    return "{} {}".format(*divmod(weight, 1)) if "/" in text else text
