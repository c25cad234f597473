"""Check every result, and print what proved it. The exit status is 1 if any fails.

With the paper's number for a result, or a statement's name, check that one and show its statement.
"""

import argparse
import os
import sys
import textwrap
from collections.abc import Sequence

from .kernel.solvers import second_opinions
from .results import PROVED, Result, run, select
from .show import show

CUT_SHORT = 141  # what a shell reports of a program whose reader has gone


def main(arguments: Sequence[str] = ()) -> int:
    parser = argparse.ArgumentParser("python -m proofs", description=__doc__)
    parser.add_argument("result", nargs="?", help="such as 3.10, layers or theorem_3_10")
    wanted = parser.parse_args(arguments).result
    if wanted is None:
        outcomes = _list_all()
    elif chosen := select(wanted):
        outcomes = _show_some(chosen)
    else:
        parser.error(f"no result is called {wanted!r}. There are:\n  " + "\n  ".join(PROVED))
    if not second_opinions():
        print('cvc5 is not installed, so Z3 had no second opinion: pip install ".[test]"')
    print(f"{outcomes.count(True)} passed, {outcomes.count(False)} failed", flush=True)
    return 0 if all(outcomes) else 1


def _list_all() -> list[bool]:
    title, outcomes = None, []
    for result, passed, how in run():
        if result.title != title:
            print(title := result.title)
        _report(result, passed, how)
        outcomes.append(passed)
    return outcomes


def _show_some(chosen: set[str]) -> list[bool]:
    """The lemmas that these need are proved too, and are listed only if they fail."""
    title, outcomes = None, []
    for result, passed, how in run(chosen):
        if result.name in chosen or not passed:
            if result.title != title:
                print(title := result.title, end="\n\n")
            _report(result, passed, how)
            if passed:
                print(f"\n{textwrap.indent(_statement(result), '    ')}")
            print()
        outcomes.append(passed)
    return outcomes


def _statement(result: Result) -> str:
    settled = result.settled()
    if isinstance(settled, str):
        return settled
    lemmas = ", ".join(dict.fromkeys(lemma.name for lemma, _ in settled.lemmas))
    using = textwrap.wrap(lemmas, 96, initial_indent="using     ", subsequent_indent=" " * 10)
    return "\n".join([show(settled), *using])


def _report(result: Result, passed: bool, how: str) -> None:
    print(f"  {'ok' if passed else 'FAILED':6} {result.name:36} {how}", flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or it fails again at exit
        sys.exit(CUT_SHORT)
