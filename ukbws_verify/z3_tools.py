"""Asking Z3 a question, so that `unknown` can never pass for an answer."""

from fractions import Fraction
from typing import Any

import z3

from .errors import Stopped

_LONGEST = 2**32 - 1  # milliseconds; Z3 takes this for no limit


def decide(solver: Any, seconds: float) -> bool:
    """True for `sat` and False for `unsat`. Anything else raises `Stopped`."""
    if seconds <= 0:
        raise Stopped("time limit")
    solver.set(timeout=int(min(1 + 1000 * seconds, _LONGEST)))
    verdict = solver.check()
    if verdict == z3.unknown:
        reason = solver.reason_unknown()
        if "interrupted from keyboard" in reason:
            raise KeyboardInterrupt
        raise Stopped("time limit" if reason in ("timeout", "canceled") else f"Z3: {reason}")
    return bool(verdict == z3.sat)


def fraction(number: Any) -> Fraction:
    """A whole or rational Z3 numeral."""
    return Fraction(number.as_string())
