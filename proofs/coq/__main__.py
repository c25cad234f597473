"""With no arguments, check the Coq proofs, and print the theorems and their assumptions.
With two, run the proved checker. SIDE is above, below or either, for the nearest total.

Exit status: 0 proved or accepted, 1 rejected, 2 bad input, 3 Coq is not installed, 4 no verdict.
"""

import os
import sys
import traceback
from contextlib import suppress

from ukbws_verify import UkbwsError
from ukbws_verify.certificate import checker
from ukbws_verify.reading.files import read_problem
from ukbws_verify.reading.opening import read_bytes

from .build import Failed, Missing, built
from .encoding import encode
from .verdict import accepts_numbers

YES, NO, BAD_INPUT, NOT_INSTALLED, NO_VERDICT = range(5)
USAGE = f"usage: python -m {__package__} [PROBLEM CERTIFICATE [SIDE]]\n\n{__doc__}"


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
    theorems = (built() / "report").read_text(encoding="utf-8")
    specification = (built() / "Specification.v").read_text(encoding="utf-8")
    return say(f"{specification}\n{theorems}", YES)


def check(problem_path: str, certificate_path: str, side: str | None) -> int:
    built()
    try:
        problem = problem_at(problem_path)
        text = read_bytes(certificate_path, checker.MAX_BYTES)
    except (UkbwsError, checker.Rejected) as error:
        return complain(f"bad input: {error}", BAD_INPUT)
    try:
        document = checker.load(text)
        numbers = encode(problem, document, side)
    except checker.Rejected as error:
        return say(f"rejected: {error}", NO)
    if not accepts_numbers(numbers):
        return say("rejected: the claim is not proven. `ukbws check` names the rule.", NO)
    return say(f"accepted: {in_words(checker.read_claim(document), side)}", YES)


def in_words(claim: checker.Claim, side: str | None) -> str:
    said = [claim.status]
    if claim.plan is not None:
        said.append(f"value {claim.plan.value}")
    if claim.bound is not None and claim.status != "optimal":
        said.append(f"bound {claim.bound}")
    return ", ".join(said if side is None else [*said, f"nearest side {side}"])


def problem_at(path: str) -> checker.Problem:
    """Plain JSON is read as the one-file checker reads it, and any other file as `ukbws` does."""
    with suppress(checker.Rejected):
        return checker.read_problem(checker.load(read_bytes(path, checker.MAX_BYTES)))
    return checker.read_problem(checker.load(read_problem(path).to_json()))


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
