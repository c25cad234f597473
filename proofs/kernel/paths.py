"""Run shipped code that branches, down every one of its paths. Proofs that use this trust it.

A symbol has no truth value. Here each is wrapped in a number that asks for one. The code is run
again for each answer, and the results are joined by `If`, so that no branch is left out.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

from .terms import If, Symbol, Term


class _Undecided(BaseException):  # so that the code's own `except Exception` lets it pass
    def __init__(self, condition: Term) -> None:
        self.condition = condition


class _Asking:
    """A symbol on one path. `answers` are those still to be given on it."""

    def __init__(self, term: Term, answers: list[bool]) -> None:
        self.term, self.answers = term, answers

    def __bool__(self) -> bool:
        if not self.answers:
            raise _Undecided(self.term if self.term._node.sort == "Bool" else self.term != 0)
        return self.answers.pop(0)


def _unwrapped(value: Any) -> Term:
    return value.term if isinstance(value, _Asking) else value


def _forward(name: str, function: Callable[..., Term], order: int = 1) -> None:
    def method(self: _Asking, *others: Any) -> Any:
        if any(other is None for other in others):  # as a number answers, even on a dead path
            return NotImplemented
        result = function(*map(_unwrapped, (self, *others)[::order]))
        return _Asking(result, self.answers) if type(result) is Symbol else result

    setattr(_Asking, f"__{name}__", method)


for _name in "add", "sub", "mul", "truediv", "floordiv", "mod", "and", "or":
    _forward(_name, getattr(operator, f"__{_name}__"))
    _forward(f"r{_name}", getattr(operator, f"__{_name}__"), order=-1)
for _name in "lt", "le", "gt", "ge", "eq", "ne", "neg", "abs":
    _forward(_name, getattr(operator, _name))
_forward("lshift", Symbol.__lshift__)  # which leaves an operand that it does not know its turn
for _function in math.floor, math.ceil, hash, repr, str, format:  # the symbol refuses the last four
    _forward(_function.__name__, _function)


def by_cases(code: Callable[..., Term], *arguments: Term) -> Term:
    """What `code` returns for these arguments. It must be a function of them alone."""

    def follow(*path: bool) -> Term:
        answers = list(path)
        asking = [_Asking(each, answers) if type(each) is Symbol else each for each in arguments]
        try:
            return _unwrapped(code(*asking))
        except _Undecided as fork:
            condition = fork.condition
        return If(condition, follow(*path, True), follow(*path, False))

    return follow()


def passes(check: Callable[..., Term], *arguments: Term) -> Term:
    """`check` raises nothing and returns true. So a proof must rule out each path that raises."""

    def guarded(*asking: Term) -> Term:
        try:
            return check(*asking)
        except Exception:
            return False

    return by_cases(guarded, *arguments)
