"""With no arguments, check the Coq proofs, and print the theorems and their assumptions.
With two, run the proved checker on a problem or an order, and its certificate.
SIDE is above, below or either, for a problem's nearest total.

Exit status: 0 proved or accepted, 1 rejected, 2 bad input, 3 Coq is not installed, 4 no verdict.
"""

import os
import sys
import traceback
from contextlib import suppress
from fractions import Fraction
from typing import Any

from ukbws_verify import UkbwsError
from ukbws_verify.certificate import checker
from ukbws_verify.orders import order_checker, order_from_json
from ukbws_verify.reading.files import read_problem
from ukbws_verify.reading.opening import read_bytes

from .build import Failed, Missing, built
from .encoding import encode
from .order_encoding import encode_order
from .verdict import accepts_numbers

YES, NO, BAD_INPUT, NOT_INSTALLED, NO_VERDICT = range(5)
USAGE = (
    f"usage: python -m {__package__} [PROBLEM CERTIFICATE [SIDE] | ORDER CERTIFICATE]\n\n{__doc__}"
)


def main(arguments: list[str]) -> int:
    try:
        match arguments:
            case []:
                return report()
            case [problem, certificate]:
                return check(problem, certificate, None)
            case [problem, certificate, side] if side in checker.SIDES:
                return check(problem, certificate, side)
            case ["-h" | "--help"]:
                return say(USAGE, YES)
            case _:
                return complain(USAGE, BAD_INPUT)
    except Missing as error:
        return complain(f"proofs.coq: {error}", NOT_INSTALLED)
    except (Failed, OSError) as error:
        return complain(f"proofs.coq: no verdict: {error}", NO_VERDICT)
    except Exception:  # Python's own status for a crash is 1, which would read as "rejected"
        return complain(traceback.format_exc(), NO_VERDICT)


def report() -> int:
    names = "Specification.v", "OrderSpecification.v", "report"
    return say("\n".join((built() / name).read_text(encoding="utf-8") for name in names), YES)


def check(given_path: str, certificate_path: str, side: str | None) -> int:
    built()
    try:
        given = given_at(given_path)
        text = read_bytes(certificate_path, checker.MAX_BYTES)
    except (UkbwsError, checker.Rejected) as error:
        return complain(f"bad input: {error}", BAD_INPUT)
    if side is not None and not isinstance(given, checker.Problem):
        return complain(f"bad input: an order has no nearest total, so leave out {side}", BAD_INPUT)
    try:
        numbers, claim = question(given, checker.load(text), side)
    except checker.Rejected as error:
        return say(f"rejected: {error}", NO)
    if not accepts_numbers(numbers):
        return say("rejected: the claim is not proven. `ukbws check` names the rule.", NO)
    return say(f"accepted: {claim}", YES)


def question(
    given: checker.Problem | dict[str, Any], document: Any, side: str | None
) -> tuple[list[int], str]:
    """The numbers for the proved checker, and their claim in words."""
    if not isinstance(given, checker.Problem):
        status, cost, _, bound = order_checker.read_claim(document)
        return encode_order(given, document), in_words(status, "cost", cost, bound)
    _, status, plan, bound = checker.read_claim(document)
    said = in_words(status, "value", None if plan is None else plan.value, bound)
    return encode(given, document, side), said if side is None else f"{said}, nearest side {side}"


def in_words(status: str, word: str, reached: Fraction | None, bound: Fraction | None) -> str:
    said = [status]
    if reached is not None:
        said.append(f"{word} {reached}")
    if bound is not None and status != "optimal":
        said.append(f"bound {bound}")
    return ", ".join(said)


def given_at(path: str) -> checker.Problem | dict[str, Any]:
    """A problem, or the JSON of an order.

    Plain JSON is read as the Python checkers read it, and any other file as `ukbws` does.
    """
    text, document = read_bytes(path, checker.MAX_BYTES), None
    with suppress(checker.Rejected):
        document = checker.load(text)
    if type(document) is dict and "parts" in document:
        with suppress(checker.Rejected):
            return valid_order(document)
        return valid_order(checker.load(order_from_json(text).to_json()))
    with suppress(checker.Rejected):
        return checker.read_problem(document)
    return checker.read_problem(checker.load(read_problem(path).to_json()))


def valid_order(document: dict[str, Any]) -> dict[str, Any]:
    order_checker.read_order(document)
    return document


def say(text: str, status: int) -> int:
    try:
        print(text.rstrip(), flush=True)
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status


def complain(text: str, status: int) -> int:
    print(text.rstrip(), file=sys.stderr)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
