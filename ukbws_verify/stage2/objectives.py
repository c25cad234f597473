"""A goal, checked against a problem and put in the form that Stage 2 maximises."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..errors import InvalidGoal, InvalidProblem
from ..exact.notation import quote
from ..exact.per_item import PerItem, per_item
from ..exact.rationals import balanced_sum, common_denominator, rational
from ..limits import limit
from ..problem import Counts, Problem, item_names
from . import polynomial
from .cuts import cuts
from .direct import Terms, squares
from .goals import Linear, Minimax, Nearest, Polynomial

_ZERO = Fraction(0)


@dataclass(frozen=True)
class Objective:
    """The score is the least of `pieces`, and the goal's value is `sign` times the score.

    `pieces` takes counts and weights. The weights may be fractions or SMT-LIB terms.
    """

    name: str
    sign: int
    pieces: Callable[[Counts, Sequence[Any]], list[Any]]
    ceiling: Fraction  # no score is higher
    terms: Callable[[Counts], Terms] | None = None  # where the score is a concave separable sum
    targets: list[Fraction] | None = None
    tolerance: Fraction = Fraction(1, 10**6)
    time_limit: float = 60

    def score(self, counts: Counts, weights: Sequence[Fraction]) -> Fraction:
        return Fraction(min(self.pieces(counts, weights)))


def objectives(problem: Problem, goals: object) -> list[Objective]:
    """One goal or several, in order of priority. Raises `InvalidGoal`."""
    found = []
    for number, goal in enumerate(goals if isinstance(goals, list | tuple) else [goals], 1):
        try:
            found.append(_objective(problem, goal))
        except InvalidProblem as error:
            raise InvalidGoal(f"goal {number}: {error}") from None
    return found


def _objective(problem: Problem, goal: object) -> Objective:
    sympy = sys.modules.get("sympy")  # if it is not loaded, nothing is a SymPy expression
    if sympy is not None and isinstance(goal, sympy.Basic):
        goal = Polynomial(goal)
    if isinstance(goal, Linear):
        return _linear(problem, goal)
    if isinstance(goal, Polynomial):
        return _polynomial(problem, goal)
    if not isinstance(goal, Nearest | Minimax):
        raise InvalidGoal(f"{quote(goal)} is not one of ukbws_verify.goals or a SymPy expression")
    name, t = type(goal).__name__, _targets(problem, goal.t, type(goal).__name__)

    def deviations(counts: Counts, w: Sequence[Any]) -> list[tuple[int, Any]]:
        if problem.step is None:
            return [(x, w[i] - t[i]) for i, x in enumerate(counts) if x]
        each_item = ((i, cuts(x, w[i], problem.step)) for i, x in enumerate(counts))
        return [(x, size - t[i]) for i, pieces in each_item for x, size in pieces]

    def least_squares(counts: Counts, w: Sequence[Any]) -> list[Any]:
        return [-balanced_sum(d * d * x for x, d in deviations(counts, w))]

    def worst(counts: Counts, w: Sequence[Any]) -> list[Any]:
        return [0, *(each for _, d in deviations(counts, w) for each in (d, -d))]

    if isinstance(goal, Minimax):
        return Objective(name, -1, worst, _ZERO, None, t)
    return Objective(name, -1, least_squares, _ZERO, lambda counts: squares(counts, t), t)


def _targets(problem: Problem, given: PerItem | None, what: str) -> list[Fraction]:
    targets = []
    for item, t in zip(
        problem.items,
        per_item(item_names(problem), {} if given is None else given, what),
        strict=True,
    ):
        own = item.target if t is None else t
        targets.append((item.min_weight + item.max_weight) / 2 if own is None else own)
    common_denominator((2 * t for t in targets if t.denominator > 2), "the targets")
    return targets


def _linear(problem: Problem, goal: Linear) -> Objective:
    sign = -1 if goal.minimize else 1
    c = [sign * (each or _ZERO) for each in per_item(item_names(problem), goal.c, "Linear")]
    common_denominator(c, "the coefficients")
    return Objective(
        "Linear",
        sign,
        lambda _, w: [balanced_sum(w[i] * each for i, each in enumerate(c) if each)],
        max(map(abs, c)) * len(c) * max(item.max_weight for item in problem.items),
        lambda _: [(each, _ZERO) for each in c],
    )


def _polynomial(problem: Problem, goal: Polynomial) -> Objective:
    if problem.step is not None:
        raise InvalidGoal(
            "a Polynomial goal cannot honour step; use Linear, Nearest or Minimax, or drop the step"
        )
    if (tolerance := rational(goal.tolerance, "tolerance")) <= 0:
        raise InvalidGoal(f"tolerance must be above 0, not {tolerance}")
    sign = -1 if goal.minimize else 1
    formula = polynomial.formula_of(goal.expression, item_names(problem))
    terms = polynomial.concave_terms(formula, sign, len(problem.items))
    largest = polynomial.Arithmetic(lambda i: problem.items[i].max_weight, abs)
    return Objective(
        "Polynomial",
        sign,
        lambda _, w: [sign * formula(polynomial.Arithmetic(w.__getitem__))],
        Fraction(formula(largest)),
        None if terms is None else lambda _: terms,
        None,
        tolerance,
        limit(goal.time_limit, "time_limit"),
    )
