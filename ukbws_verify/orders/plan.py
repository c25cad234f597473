"""The answer to an order."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from fractions import Fraction

from ..certificate.status import Status
from ..compatibility import opens_old_pickles
from ..exact.notation import fraction_text
from ..exact.rationals import Number
from .causes import Cause
from .certificate import OrderCertificate
from .order import Order


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class Piece:
    """So many pieces of one part and one size, on one bar.

    Attributes:
        name: The part's name.
        count: How many there are on the bar.
        size: The size of each.

    >>> from ukbws_verify.orders import Part, Stock, solve_order
    >>> solve_order(Order([Part("leg", 7, 2)], [Stock("bar", 20)])).patterns[0].pieces
    (Piece(name='leg', count=2, size=Fraction(7, 1)),)
    """

    name: str
    count: int
    size: Fraction


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class Pattern:
    """One way to cut a bar, and how many bars are cut that way.

    Attributes:
        stock: The stock's name.
        times: The number of bars.
        pieces: What each bar holds, the longest first.
        waste: The usable length, less the pieces and the kerfs between them.
        offcut: What is left of the waste after one more kerf, or 0.
        material: The material of the pieces.

    >>> from ukbws_verify.orders import Part, Stock, solve_order
    >>> (pattern,) = solve_order(Order([Part("leg", 7, 4)], [Stock("bar", 20)], kerf=1)).patterns
    >>> print(pattern.stock, pattern.times, pattern.waste, pattern.offcut)
    bar 2 5 4
    """

    stock: str
    times: int
    pieces: tuple[Piece, ...]
    waste: Fraction
    offcut: Fraction
    material: str | None


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class Plan:
    """How to cut an order, with the certificate that the checker accepted.

    Attributes:
        order: The order that was solved.
        status: How far it is settled.
        cost: What the bars cost, or None if there is no plan.
        bound: What no plan costs less than: `cost` if optimal, and None if infeasible.
        patterns: What to cut, material by material. Empty if there is no plan.
        certificate: The claim and its proof, for `verify`.
        stopped: The limit that ended the work early, or None.

    >>> from ukbws_verify.orders import Part, Stock, solve_order
    >>> plan = solve_order(Order([Part("leg", 7, 5)], [Stock("bar", 20, cost=4)]))
    >>> print(plan.status, plan.cost, plan.bars)
    optimal 12 3
    """

    order: Order = field(repr=False)
    status: Status
    cost: Fraction | None
    bound: Fraction | None
    patterns: tuple[Pattern, ...]
    certificate: OrderCertificate = field(repr=False)
    stopped: str | None = None
    _causes: tuple[Cause, ...] = field(default=(), repr=False)

    @property
    def bars(self) -> int:
        """How many bars are cut in all, offcuts included."""
        return sum(pattern.times for pattern in self.patterns)

    @property
    def gap(self) -> Fraction | None:
        """How much less than `cost` a plan could cost; None if there is no plan."""
        return None if self.cost is None or self.bound is None else self.cost - self.bound

    @property
    def reason(self) -> str | None:
        """Why the order cannot be cut, if it is infeasible. The certificate is the proof."""
        return "; ".join(cause.sentence() for cause in self._causes) or None

    def to_json(self) -> str:
        """Return the plan's fields as JSON. Rationals are text, such as "9/5"."""
        keys = "status", "cost", "bound", "gap", "bars", "stopped", "reason"
        fields = {key: getattr(self, key) for key in keys}
        fields["patterns"] = [asdict(pattern) for pattern in self.patterns]
        return json.dumps(fields, default=fraction_text)

    def to_text(self, *, min_offcut: Number | None = None) -> str:
        """Return what `print` shows. An offcut below `min_offcut` is scrap; by default none is."""
        from .show.text import plan_text

        return plan_text(self, min_offcut)

    def to_html(self, *, min_offcut: Number | None = None) -> str:
        """Return the report for the saw: one HTML file, with each pattern drawn to scale."""
        from .show.report import report_html

        return report_html(self, min_offcut)

    def to_cut_list(self) -> str:
        """Return what is cut, as CSV: a row for each part and size of each pattern."""
        from .show.spreadsheet import cut_list_csv

        return cut_list_csv(self)

    def to_leftovers(self, *, min_offcut: Number | None = None) -> str:
        """Return the next job's stock, as CSV: unused limited bars, and the offcuts to keep."""
        from .show.spreadsheet import leftovers_csv

        return leftovers_csv(self, min_offcut)

    def __str__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        from .show.report import notebook_html

        return notebook_html(self)


def causes_of(plan: Plan) -> tuple[Cause, ...]:
    """The facts behind `plan.reason`, for those who word them in their own way."""
    return plan._causes
