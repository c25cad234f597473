"""What `ukbws prove` does: check results, and print what they say and what proved them."""

import textwrap
from collections.abc import Set

from ukbws_verify import InvalidProblem

from .kernel.solvers import second_opinions
from .results import PROVED, Result, further_titles, run, select
from .show import show

_WIDTH = 96


def prove(wanted: str | None, with_lemmas: bool) -> bool:
    """Check the results that `wanted` names, or all of them. True if every one passes."""
    if wanted is None and not with_lemmas:
        outcomes = _list_all()
    elif wanted is None:
        outcomes = _show(None, with_lemmas)
    elif chosen := select(wanted):
        outcomes = _show(chosen, with_lemmas)
        for title in further_titles(wanted):
            print(f'See also: ukbws prove "{title}"')
    else:
        raise InvalidProblem(f"no result is called {wanted!r}. There are: {'; '.join(PROVED)}")
    if not second_opinions():
        print("cvc5 is not installed, so Z3 had no second opinion. To add it: pip install cvc5")
    print(f"{outcomes.count(True)} passed, {outcomes.count(False)} failed", flush=True)
    return all(outcomes)


def _list_all() -> list[bool]:
    title, outcomes = None, []
    for result, passed, how in run():
        if result.title != title:
            print(title := result.title)
        _print_verdict(result, passed, how)
        outcomes.append(passed)
    return outcomes


def _show(chosen: Set[str] | None, with_lemmas: bool) -> list[bool]:
    """The lemmas that these need are always proved too, and one that fails is always shown."""
    title, outcomes, hidden = None, [], 0
    for result, passed, how in run(chosen):
        outcomes.append(passed)
        if passed and not with_lemmas and result.name not in (chosen or ()):
            hidden += 1
            continue
        if result.title != title:
            print(title := result.title, end="\n\n")
        _print_verdict(result, passed, how)
        if passed:
            print(f"\n{textwrap.indent(_statement(result), '    ')}")
        print()
    if hidden:
        print(f"Lemmas that were proved on the way: {hidden}. Add --lemmas to see them.")
    return outcomes


def _statement(result: Result) -> str:
    settled = result.settled()
    if isinstance(settled, str):
        return settled
    lemmas = ", ".join(dict.fromkeys(lemma.name for lemma, _ in settled.lemmas))
    using = textwrap.wrap(lemmas, _WIDTH, initial_indent="using     ", subsequent_indent=" " * 10)
    return "\n".join([show(settled), *using])


def _print_verdict(result: Result, passed: bool, how: str) -> None:
    print(f"  {'ok' if passed else 'FAILED':6} {result.name:36} {how}", flush=True)
