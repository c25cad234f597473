"""Check every result, and print what proved it. The exit status is 1 if any fails."""

import sys

from .results import run
from .solvers import second_opinions


def main() -> int:
    title, outcomes = None, []
    for result, passed, how in run():
        if result.title != title:
            print(title := result.title)
        print(f"  {'ok' if passed else 'FAILED':6} {result.name:36} {how}", flush=True)
        outcomes.append(passed)
    if not second_opinions():
        print('cvc5 is not installed, so Z3 had no second opinion: pip install ".[test]"')
    print(f"{outcomes.count(True)} passed, {outcomes.count(False)} failed")
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
