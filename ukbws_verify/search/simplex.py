"""The linear relaxation of a branch, by the dual simplex method in whole numbers.

The method keeps a vertex that is optimal for the constraints that are *tight* at it, and mends the
others one at a time. Each step is Bareiss's, in which every division is exact. An item with a
stock can pass from one end of its range to the other without a step of its own,
so a knapsack of any size is one sort and one step.
"""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from .model import FEWEST_UNITS, HEAVY, LIGHT, MOST_UNITS, VALUE, AggregatedRow, Model
from .tree import Node
from .work import Work

UNITS = 3  # the form that counts all units
AT_MOST, AT_LEAST = 1, -1
_PIVOTS_BEFORE_BLAND = 60  # more than any branch that does not cycle has been seen to need

Form = list[int]  # a term for each tight constraint, and last the constant


class Constraint(NamedTuple):
    rhs: int
    row: int  # in the proof


class Level(NamedTuple):
    """Where a form stands at a vertex."""

    whole: int  # rounded down
    fraction: int  # the rest, times the denominator


def best_ratio(values: Sequence[int], weights: Sequence[int], among: Iterable[int]) -> int:
    """The first of these items with the greatest value per weight."""
    best, *others = among
    value, weight = values[best], weights[best]
    for j in others:
        if values[j] * weight > value * weights[j]:
            best, value, weight = j, values[j], weights[j]
    return best


class Tableau:
    """Linear forms in the slacks of the constraints that are tight, over a common `denominator`.

    Forms 0 to 2 are a.x, b.x and v.x; sum(x) and directions follow. A constraint is named by its
    row in the proof, or by ~j for an end of item j's range: its stock if j is in `full`, and
    otherwise 0. Lists and sets are replaced and never changed, so branches can share them.
    """

    def __init__(self, model: Model, *, with_units: bool = False) -> None:
        """A vertex of the whole problem from which `solve` can start.

        Every form costs time in each step, so sum(x) is there only if it is limited or asked for.
        """
        self.size, self._stock = len(model.v), model.stock
        self.forms = [[*row, 0] for row in (model.a, model.b, model.v)]
        if with_units or model.units is not None:
            self.forms.append([1] * self.size + [0])
        self.basic: dict[int, Form] = {}  # x_j as a form, for each j that is at neither end
        self.full: frozenset[int] = frozenset()
        self.tight = [~j for j in range(self.size)]
        self.denominator = 1
        self.depth = model.root_rows  # the number of rows in the proof so far
        self.constraints = {
            (LIGHT, AT_MOST): Constraint(model.top, LIGHT),
            (HEAVY, AT_LEAST): Constraint(model.bottom, HEAVY),
        }
        if model.units is not None:
            self.constraints[UNITS, AT_LEAST] = Constraint(model.units[0], FEWEST_UNITS)
            if model.units[1] is not None:
                self.constraints[UNITS, AT_MOST] = Constraint(model.units[1], MOST_UNITS)
        self._aside: tuple[int, ...] = ()  # rows that hold some items at an end
        self._largest = max(*model.b, *map(abs, model.v))
        self._start(model)

    def _start(self, model: Model) -> None:
        """Take all that is worth something, until no tight constraint would gain by giving way."""
        endless = [j for j, stock in enumerate(model.stock) if stock is None]
        if any(model.v[j] > 0 for j in endless):
            form = LIGHT if model.has_top else UNITS
            base = best_ratio(model.v, self.forms[form], endless)
            self._pivot(self._slack(form, AT_MOST), self.constraints[form, AT_MOST].row, base)
        elif model.is_unlimited:
            self._pivot(self._slack(HEAVY, AT_LEAST), HEAVY, best_ratio(model.v, model.b, endless))
        self._flip([column for column, price in enumerate(self.forms[VALUE][:-1]) if price > 0])

    def add_form(self, direction: Sequence[int]) -> int:
        """Follow direction.x from here on, and return the number of its form."""
        form = [direction[~name] * self.denominator if name < 0 else 0 for name in self.tight]
        if self.full:
            form = [
                -f if ~name in self.full else f for f, name in zip(form, self.tight, strict=True)
            ]
        form.append(self.denominator * sum(direction[j] * self._top(j) for j in self.full))
        for j, row in self.basic.items():
            if factor := direction[j]:
                form = [f + factor * r for f, r in zip(form, row, strict=True)]
        self.forms = [*self.forms, form]
        return len(self.forms) - 1

    def branch(self, form: int, sign: int, limit: int) -> Tableau:
        """The same with the next row of the proof: the form is AT_MOST or AT_LEAST the limit."""
        child = copy.copy(self)
        child.constraints = self.constraints | {(form, sign): Constraint(limit, self.depth)}
        child.depth += 1
        return child

    @property
    def value(self) -> Fraction:
        return Fraction(self.forms[VALUE][-1], self.denominator)

    def counts(self) -> dict[int, int] | None:
        """The current vertex, if it is whole."""
        whole = not any(x[-1] % self.denominator for x in self.basic.values())
        return self.rounded() if whole else None

    def rounded(self, *, up: bool = False) -> dict[int, int]:
        """The current vertex, rounded down or up."""
        nudge = self.denominator - 1 if up else 0
        between = {j: (x[-1] + nudge) // self.denominator for j, x in self.basic.items()}
        return {j: self._top(j) for j in self.full} | between

    def level(self, form: int) -> Level:
        return Level(*divmod(self.forms[form][-1], self.denominator))

    def solve(self, target: int | None) -> Work[dict[int, int] | None]:
        """Multipliers that refute v.x >= target in this branch, or None at an optimal vertex."""
        pivots = 0
        while True:
            value = self.forms[VALUE]
            if target is not None and value[-1] < target * self.denominator:
                return self._multipliers(value, VALUE)
            bland = pivots > _PIVOTS_BEFORE_BLAND  # slower, but it cannot cycle
            if (violated := self._violated(bland)) is None:
                return None
            name, slack = violated
            passed, column = self._entering(slack, bland)
            if column is None:
                return self._multipliers(slack, name)
            overstocked = name < 0 and self.basic[~name][-1] > 0
            self._pivot(self._flip(passed, slack), name, column)
            if overstocked:
                self.full |= {~name}
            pivots += 1
            yield (len(self.forms) + len(self.basic)) * (2 * len(slack) + 10) + 100

    def aggregate(self, target: int | None) -> AggregatedRow:
        """The reduced costs of an optimal vertex.

        Items set aside cost over twice the allowance, so they stay out of a blend of rows too.
        """
        value = self.forms[VALUE]
        too_much = 2 * (max(0, value[-1] - self.denominator * (target or 0)) + 1)
        cost = [too_much] * self.size
        for j in self.basic:
            cost[j] = 0
        for name, term in zip(self.tight, value, strict=False):
            if name < 0:
                cost[~name] = -term
        for j in self.full:
            cost[j] = -cost[j]
        return AggregatedRow(self._multipliers(value, VALUE, too_much), cost, value[-1])

    def set_aside(self, node: Node, aggregate: AggregatedRow, target: int) -> tuple[Node, Tableau]:
        """Split off the counts that move an item which costs too much. What is left is smaller."""
        allowance = aggregate.constant - self.denominator * target
        away = [(cost > allowance) - (cost < -allowance) for cost in aggregate.reduced_cost]
        rest, some = node.split(away, sum(away[j] * self._top(j) for j in self.full))
        some.close(aggregate.multipliers | {self.depth: allowance + 1})
        kept = [k for k, name in enumerate(self.tight) if name >= 0 or not away[~name]]
        child = copy.copy(self)
        child.tight = [self.tight[k] for k in kept]
        kept.append(-1)
        child.forms = [[form[k] for k in kept] for form in self.forms]
        child.basic = {j: [form[k] for k in kept] for j, form in self.basic.items()}
        child._aside += (self.depth,)
        child.depth += 1
        return rest, child

    def _top(self, j: int) -> int:
        return self._stock[j] or 0

    def _slack(self, form: int, sign: int) -> Form:
        slack = [-sign * term for term in self.forms[form]]
        slack[-1] += sign * self.constraints[form, sign].rhs * self.denominator
        return slack

    def _violated(self, bland: bool) -> tuple[int, Form] | None:
        """The name and the slack of a constraint that the vertex breaks."""
        forms, denominator = self.forms, self.denominator
        rows = {
            row: (form, sign)
            for (form, sign), (limit, row) in self.constraints.items()
            if sign * (forms[form][-1] - limit * denominator) > 0
        }
        outside = []
        for j, count in self.basic.items():
            if count[-1] < 0:
                outside.append((count[-1], ~j))
            elif (stock := self._stock[j]) is not None and count[-1] > stock * denominator:
                outside.append((stock * denominator - count[-1], ~j))
        if rows and not (bland and outside):
            return min(rows), self._slack(*rows[min(rows)])
        if not outside:
            return None
        by, name = min(outside, key=lambda each: each[1]) if bland else min(outside)
        count = self.basic[~name]
        return name, count if count[-1] < 0 else [*(-term for term in count[:-1]), by]

    def _entering(self, slack: Form, bland: bool) -> tuple[list[int], int | None]:
        """The cheapest columns that mend `slack`: those that go all the way, and one more."""
        prices = self.forms[VALUE]
        chosen, cost, gain = None, -1, 0
        for column, (term, price) in enumerate(zip(slack[:-1], prices, strict=False)):
            if term > 0 and (lead := price * gain - cost * term) >= 0:
                if lead or chosen is None:
                    wins = True
                else:
                    wins = self.tight[column] < self.tight[chosen] if bland else term > gain
                if wins:
                    chosen, cost, gain = column, price, term
        if chosen is None or bland or self._mends(chosen, gain, -slack[-1]) is None:
            return [], chosen
        # Two ratios that differ still differ after this shift, so the order is exact.
        shift, missing = 2 * max(slack[:-1]).bit_length(), -slack[-1]
        helpful = [column for column, term in enumerate(slack[:-1]) if term > 0]
        helpful.sort(key=lambda column: (-prices[column] << shift) // slack[column])
        for passed, column in enumerate(helpful):
            if (mended := self._mends(column, slack[column], missing)) is None:
                return helpful[:passed], column
            missing -= mended
        return helpful, None

    def _mends(self, column: int, term: int, missing: int) -> int | None:
        """What a column's whole range does for a slack, if that is less than is missing."""
        name = self.tight[column]
        stock = None if name >= 0 else self._stock[~name]
        return None if stock is None or term * stock >= missing else term * stock

    def _flip(self, columns: list[int], slack: Form | None = None) -> Form:
        """Move these items to the other end of their ranges. Returns `slack` as it then is."""
        if not columns:
            return slack or []
        ranges = [self._top(~self.tight[column]) for column in columns]

        def flipped(form: Form) -> Form:
            new = form[:]
            new[-1] += sum(form[c] * stock for c, stock in zip(columns, ranges, strict=True))
            for column in columns:
                new[column] = -form[column]
            return new

        self.forms = list(map(flipped, self.forms))
        self.basic = {j: flipped(form) for j, form in self.basic.items()}
        self.full ^= {~self.tight[column] for column in columns}
        return flipped(slack) if slack else []

    def _pivot(self, slack: Form, name: int, column: int) -> None:
        """Make the constraint `name` tight, in place of that of `column`."""
        pivot = slack[column]
        sign = 1 if pivot > 0 else -1
        old = sign * self.denominator

        def updated(form: Form) -> Form:
            if not (term := form[column]):  # then only the denominator changes
                return form if pivot == old else [f * pivot // old for f in form]
            new = [(f * pivot - term * s) // old for f, s in zip(form, slack)]  # noqa: B905
            new[column] = sign * term
            return new

        self.forms = [updated(form) for form in self.forms]
        self.basic = {j: updated(form) for j, form in self.basic.items() if ~j != name}
        self.denominator = abs(pivot)
        if (j := ~self.tight[column]) >= 0:
            freed = [-sign * term for term in slack]
            freed[column] = old
            if j in self.full:  # the column measured down from the stock
                freed = [-term for term in freed]
                freed[-1] += self._top(j) * self.denominator
                self.full -= {j}
            self.basic[j] = freed
        self.tight = self.tight.copy()
        self.tight[column] = name

    def _multipliers(self, form: Form, name: int, extra: int = 0) -> dict[int, int]:
        terms = zip(self.tight, form, strict=False)
        found = {row: -term for row, term in terms if row >= 0 and term}
        if name >= 0:
            found[name] = self.denominator
        # A row that holds items at an end costs nothing, so take enough to outweigh the rest.
        outweighing = self._largest * (sum(found.values()) + 1) + extra
        return found | dict.fromkeys(self._aside, outweighing)
