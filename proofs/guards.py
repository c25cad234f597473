"""Python and Z3 read some text differently. These guards keep a claim to what both mean."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

import z3


class Refused(Exception):
    """The kernel does not accept a proof."""


@contextmanager
def no_truth_tests() -> Iterator[None]:
    """Refuse `if`, `and`, `not`, `in` and the like on a Z3 term, however deep in a helper.

    Z3 answers `bool(a == b)` by whether the two are spelt alike. Python would take one side of
    the branch, and the proof would say nothing of the other.
    """
    truth_test = z3.AstRef.__bool__.__code__

    def on_call(frame: FrameType, *_: object) -> None:
        caller = frame.f_back if frame.f_code is truth_test else None
        if caller is not None and caller.f_globals is not frame.f_globals:  # not Z3's own
            raise Refused(f"{caller.f_code.co_name} asks Python whether a Z3 term is true")

    previous = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(previous)


def divisors(formula: Any) -> list[Any]:
    """All that the formula divides by. Division of whole numbers rounds in Z3, so it is refused."""
    found, seen, pending = [], set(), [formula]
    while pending:
        term = pending.pop()
        if term.get_id() not in seen:
            seen.add(term.get_id())
            kind = term.decl().kind()
            if kind == z3.Z3_OP_IDIV:
                raise Refused(f"{term} divides whole numbers, which Z3 rounds down")
            if kind == z3.Z3_OP_DIV:
                found.append(term.arg(1))
            pending += term.children()
    return found
