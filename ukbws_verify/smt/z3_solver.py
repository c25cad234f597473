"""Asking Z3 a question, so that `unknown` can never pass for an answer."""

import threading
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import z3

from ..errors import Stopped
from ..limits import Limits
from .terms import statements

_LONGEST = 2**32 - 1  # milliseconds; Z3 takes this for no limit
_COMMANDS_AT_ONCE = 5000  # Z3 cannot be stopped while it reads, and reads these in a moment
_LOOK_EVERY = 0.1  # seconds between two looks at the limits while Z3 works


class Assignment:
    """Z3's values for the variables of a question that is `sat`."""

    def __init__(self, model: Any, sorts: Mapping[str, str], limits: Limits) -> None:
        self._model, self._sorts, self._limits = model, sorts, limits

    def number(self, name: str) -> Fraction | None:
        """None if the value is irrational."""
        value = self._value(name)
        return None if z3.is_algebraic_value(value) else _fraction(value)

    def whole(self, name: str) -> int:
        return _fraction(self._value(name)).numerator

    def near(self, name: str, places: int) -> Fraction:
        """An irrational value to so many decimal places."""
        return _fraction(self._value(name).approx(places))

    def _value(self, name: str) -> Any:
        self._limits.tick()
        variable = (z3.Int if self._sorts[name] == "Int" else z3.Real)(name, self._model.ctx)
        return self._model.eval(variable, model_completion=True)


class Asker:
    """Questions about the same variables, in a Z3 context of their own."""

    def __init__(self, variables: Mapping[str, str], logic: str | None = None) -> None:
        self._variables, self._logic, self._context = variables, logic, z3.Context()

    def ask(self, rules: Iterable[str], limits: Limits, **settings: int) -> Assignment | None:
        """Values that meet the rules, or None if Z3 proves that none do; or raises `Stopped`."""
        limits.tick()
        if self._logic is None:
            solver = z3.Solver(ctx=self._context)
        else:
            solver = z3.SolverFor(self._logic, ctx=self._context)
        solver.set(**settings)
        commands = statements(self._variables, rules)
        for at in range(0, len(commands), _COMMANDS_AT_ONCE):
            solver.from_string("\n".join(commands[at : at + _COMMANDS_AT_ONCE]))
            limits.tick()
        return (
            Assignment(solver.model(), self._variables, limits) if decide(solver, limits) else None
        )


def decide(solver: Any, limits: Limits) -> bool:
    """True for `sat` and False for `unsat`. Anything else raises `Stopped`."""
    limits.tick()
    solver.set(timeout=int(min(1 + 1000 * limits.remaining(), _LONGEST)))
    # Z3's handler for Ctrl-C is one for the whole process, and can crash if threads share it.
    solver.set(ctrl_c=threading.current_thread() is threading.main_thread() and not limits.reports)
    verdict = _check_in_a_thread(solver, limits) if limits.reports else solver.check()
    if verdict == z3.unknown:
        reason = solver.reason_unknown()
        if "interrupted from keyboard" in reason:
            raise KeyboardInterrupt
        raise Stopped("time limit" if reason in ("timeout", "canceled") else f"Z3: {reason}")
    return bool(verdict == z3.sat)


def _check_in_a_thread(solver: Any, limits: Limits) -> Any:
    """Z3 works in a thread, while this one reports progress and can be asked to stop."""
    verdicts = [z3.unknown]
    worker = threading.Thread(target=lambda: verdicts.append(solver.check()), daemon=True)
    try:
        worker.start()
        while worker.is_alive():
            worker.join(_LOOK_EVERY)
            limits.tick()
    finally:
        while worker.is_alive():
            solver.ctx.interrupt()
            worker.join(_LOOK_EVERY)
    return verdicts[-1]


def _fraction(number: Any) -> Fraction:
    """A whole or rational Z3 numeral. `Decimal` reads it, since `int` has a limit on digits."""
    above, _, below = number.as_string().partition("/")
    return Fraction(int(Decimal(above)), int(Decimal(below or 1)))
