"""SMT-LIB text. Items appear by number, and their names only in comments, escaped."""

import json
from collections.abc import Iterable, Mapping

from ..problem import Problem
from .z3_solver import statements


def script(
    title: str, problem: Problem, variables: Mapping[str, str], rules: Iterable[str], logic: str
) -> str:
    lines = [f"; {title}"]
    lines += [f"; item {i} is {json.dumps(item.name)}" for i, item in enumerate(problem.items)]
    lines += ["(set-option :produce-models true)", f"(set-logic {logic})"]
    return "\n".join([*lines, *statements(variables, rules), "(check-sat)", ""])
