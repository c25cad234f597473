"""Exact, certified answers to the strict unbounded knapsack with bounded weights (UKBW-s)."""

import importlib
from typing import TYPE_CHECKING

from . import goals
from .certificate.format import Certificate, Proven, verify
from .certificate.status import Status
from .errors import (
    InvalidCertificate,
    InvalidGoal,
    InvalidProblem,
    MissingExtra,
    NotFeasible,
    NotOptimal,
    ReadingWarning,
    Stopped,
    UkbwsError,
)
from .exact.ranges import Range
from .limits import Progress
from .problem import Item, Problem
from .provenance import Reading
from .solution import Answer, GoalResult, Line, Solution
from .solver import certify, solve
from .stage1.enumerator import solve_by_enumeration
from .stage2.select import Selection, select_weights

__version__ = "0.1.0"
__all__ = [
    "Answer",
    "Certificate",
    "CrossCheck",
    "Degeneracy",
    "GoalResult",
    "InvalidCertificate",
    "InvalidGoal",
    "InvalidProblem",
    "Item",
    "Line",
    "MissingExtra",
    "NotFeasible",
    "NotOptimal",
    "Order",
    "OrderCertificate",
    "Part",
    "Pattern",
    "Piece",
    "Plan",
    "Problem",
    "Progress",
    "Proven",
    "Range",
    "Reading",
    "ReadingWarning",
    "Selection",
    "Solution",
    "Status",
    "Stock",
    "Stopped",
    "Totals",
    "UkbwsError",
    "certify",
    "configurations",
    "cross_check",
    "degeneracy",
    "gapless_from",
    "goals",
    "nearest_totals",
    "optimal_configurations",
    "reachable_totals",
    "read_order",
    "read_problem",
    "select_weights",
    "solve",
    "solve_by_enumeration",
    "solve_nearest",
    "solve_order",
    "survey_totals",
    "verify",
]

# What `solve` does not need waits until it is used, so that one total starts no slower for it.
_LATE_MODULES = "crosscheck", "orders", "plots", "proofs", "smt", "strategies", "symbolic"
_LATE_NAMES = {
    "crosscheck": "CrossCheck cross_check",
    "orders": "Order OrderCertificate Part Pattern Piece Plan Stock read_order solve_order",
    "questions.configurations": "configurations optimal_configurations",
    "questions.nearest": "nearest_totals solve_nearest",
    "questions.totals": "Totals gapless_from reachable_totals survey_totals",
    "reading.files": "read_problem",
    "stage2.degeneracy": "Degeneracy degeneracy",
}
if TYPE_CHECKING:
    from .crosscheck import CrossCheck, cross_check
    from .orders import (
        Order,
        OrderCertificate,
        Part,
        Pattern,
        Piece,
        Plan,
        Stock,
        read_order,
        solve_order,
    )
    from .questions.configurations import configurations, optimal_configurations
    from .questions.nearest import nearest_totals, solve_nearest
    from .questions.totals import Totals, gapless_from, reachable_totals, survey_totals
    from .reading.files import read_problem
    from .stage2.degeneracy import Degeneracy, degeneracy
else:  # a type checker that saw `__getattr__` would accept any name

    def __getattr__(name: str) -> object:
        if name in _LATE_MODULES:
            return importlib.import_module(f"{__name__}.{name}")
        for module, names in _LATE_NAMES.items():
            if name in names.split():
                return getattr(importlib.import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
