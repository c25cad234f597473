"""`python -m proofs` in a clone is `ukbws prove`."""

import argparse
import os
import sys
from collections.abc import Sequence

from ukbws_verify import InvalidProblem
from ukbws_verify.cli.arguments import add_proof_arguments

from .command import prove

CUT_SHORT = 141  # what a shell reports of a program whose reader has gone


def main(arguments: Sequence[str] = ()) -> int:
    parser = argparse.ArgumentParser(f"python -m {__package__}", description=__doc__)
    add_proof_arguments(parser)
    options = parser.parse_args(arguments)
    try:
        return (
            0 if prove(" ".join(options.result) if options.result else None, options.lemmas) else 1
        )
    except InvalidProblem as error:
        parser.error(str(error))


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or it fails again at exit
        sys.exit(CUT_SHORT)
