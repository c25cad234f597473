"""SMT-LIB text. Items appear by number, and their names only in comments, escaped."""

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import z3

from ..problem import Problem


def script(
    title: str, problem: Problem, variables: Sequence[Any], rules: Sequence[Any], logic: str
) -> str:
    lines = [f"; {title}"]
    lines += [f"; item {i} is {json.dumps(item.name)}" for i, item in enumerate(problem.items)]
    lines += ["(set-option :produce-models true)", f"(set-logic {logic})"]
    lines += [f"(declare-const {each} {each.sort()})" for each in variables]
    lines += [f"(assert {_term(rule)})" for rule in rules]
    return "\n".join([*lines, "(check-sat)", ""])


def _term(term: Any) -> str:
    """Z3's own printer writes sums of one term, which the standard does not allow."""
    if z3.is_int_value(term) or z3.is_rational_value(term):
        number = Fraction(term.as_string())
        text = str(abs(number.numerator)) + ".0" * z3.is_real(term)
        text = text if number.denominator == 1 else f"(/ {text} {number.denominator}.0)"
        return text if number >= 0 else f"(- {text})"
    parts = [_term(child) for child in term.children()]
    if z3.is_add(term) and len(parts) == 1:
        return parts[0]
    return f"({term.decl().name()} {' '.join(parts)})" if parts else str(term)
