"""SMT-LIB terms and scripts as text.

Z3's own terms cost tens of microseconds each to build, cannot be timed out, and lose a Ctrl-C that
arrives meanwhile. Text is quick, and what is exported is then exactly what is solved.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ..exact.notation import digits
from ..problem import Problem


def real(number: Fraction | int) -> str:
    size = f"{digits(abs(number.numerator))}.0"
    size = size if number.denominator == 1 else f"(/ {size} {digits(number.denominator)}.0)"
    return size if number.numerator >= 0 else f"(- {size})"


def whole(number: int) -> str:
    return digits(number) if number >= 0 else f"(- {digits(-number)})"


def added(terms: Iterable[str]) -> str:
    """The standard allows no sum of one term."""
    first, *others = terms
    return f"(+ {first} {' '.join(others)})" if others else first


def within(term: str, low: str, high: str | None) -> list[str]:
    if low == high:
        return [f"(= {term} {low})"]
    return [f"(>= {term} {low})"] + [f"(<= {term} {high})"] * (high is not None)


class Real:
    """A real term with Python's operators, so that a goal's formula runs on it as on numbers."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __add__(self, other: Any) -> Real:
        return Real(f"(+ {self.text} {as_real(other)})")

    def __mul__(self, other: Any) -> Real:
        return Real(f"(* {self.text} {as_real(other)})")

    def __sub__(self, other: Any) -> Real:
        return Real(f"(- {self.text} {as_real(other)})")

    def __neg__(self) -> Real:
        return Real(f"(- {self.text})")

    def __pow__(self, exponent: int) -> Real:
        if exponent < 2:
            return self if exponent else Real(real(1))
        return Real(f"(let ((base {self.text})) (* {' '.join(['base'] * exponent)}))")

    __radd__, __rmul__ = __add__, __mul__


def as_real(term: Real | Fraction | int) -> str:
    return term.text if isinstance(term, Real) else real(term)


def statements(variables: Mapping[str, str], rules: Iterable[str]) -> list[str]:
    """SMT-LIB commands that declare variables by name and sort, and assert rules."""
    declared = [f"(declare-const {name} {sort})" for name, sort in variables.items()]
    return declared + [f"(assert {rule})" for rule in rules]


def script(
    title: str, problem: Problem, variables: Mapping[str, str], rules: Iterable[str], logic: str
) -> str:
    """Items appear by number, and their names only in comments, escaped."""
    lines = [f"; {title}"]
    lines += [f"; item {i} is {json.dumps(item.name)}" for i, item in enumerate(problem.items)]
    lines += ["(set-option :produce-models true)", f"(set-logic {logic})"]
    return "\n".join([*lines, *statements(variables, rules), "(check-sat)", ""])
