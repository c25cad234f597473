"""Ask the proved checker."""

import subprocess
from typing import Any

from ukbws_verify.certificate import checker

from .build import Failed, built
from .encoding import encode
from .order_encoding import encode_order

# Extracted functions recurse along their lists, so the program gets all the stack that it may have.
WITH_A_DEEP_STACK = ["/bin/sh", "-c", 'ulimit -s "$(ulimit -H -s)"; exec "$0"']


def accepts(problem: checker.Problem, document: Any, side: str | None = None) -> bool:
    """Whether the certificate proves its claim. Raises `Failed` if there is no verdict."""
    try:
        numbers = encode(problem, document, side)
    except checker.Rejected:
        return False
    return accepts_numbers(numbers)


def accepts_order(order: Any, document: Any) -> bool:
    """The same for an order, as JSON that `order_checker.read_order` has accepted."""
    try:
        numbers = encode_order(order, document)
    except checker.Rejected:
        return False
    return accepts_numbers(numbers)


def accepts_numbers(numbers: list[int]) -> bool:
    done = subprocess.run(
        [*WITH_A_DEEP_STACK, built() / "checker"],
        input="\n".join(map(str, numbers)),
        capture_output=True,
        text=True,
    )
    if done.returncode or done.stdout not in ("accepted", "rejected"):
        raise Failed(f"the checker ended with status {done.returncode}. {done.stderr}".strip())
    return done.stdout == "accepted"
