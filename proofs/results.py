"""Every result, in an order in which each needs only earlier ones, and what it takes to pass."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from types import ModuleType

from .checker import box, closure, fields, layers, nearest, normal_form, tree
from .kernel import Countermodel, Kernel, Statement
from .kernel.guards import Refused
from .kernel.solvers import second_opinions
from .kernel.statements import Proposition, read
from .options import (
    grid,
    problem_span,
    rounding,
    spacing,
    theorem_3_10_grid,
    theorem_3_10_spaced,
    theorem_3_12_grid,
    theorem_3_12_spaced,
)
from .paper import (
    algebra,
    converse_of_3_2,
    corollary_3_9,
    definitions,
    equal_optima,
    errata,
    goal_multiplier,
    lemma_3_6,
    lemma_3_8,
    theorem_3_2,
    theorem_3_10,
    theorem_3_12,
    total_weight,
    weight_ranges,
)

PROVED = {
    "Definitions 3.3 to 3.7": definitions,
    "The total weight and the span, as the package computes them": total_weight,
    "Lemma 3.8": lemma_3_8,
    "Theorem 3.12": theorem_3_12,
    "Corollary 3.9": corollary_3_9,
    "Lemma 3.6": lemma_3_6,
    "Theorem 3.10 and its converse": theorem_3_10,
    "Equal optima": equal_optima,
    "Theorem 3.2, corrected": theorem_3_2,
    "Converse of Theorem 3.2": converse_of_3_2,
    "The range of each weight": weight_ranges,
    "Stage 2 multipliers": goal_multiplier,
    "Rounding": rounding,
    "Spacing and a range total": spacing,
    "The span with spacing and a step": problem_span,
    "Theorem 3.12 with a range and spacing": theorem_3_12_spaced,
    "Theorem 3.10 with a range and spacing": theorem_3_10_spaced,
    "Sizes on a grid": grid,
    "Theorem 3.12 on a grid": theorem_3_12_grid,
    "Theorem 3.10 on a grid": theorem_3_10_grid,
    "Checker: tree": tree,
    "Checker: normal form": normal_form,
    "Checker: slack and narrowing": box,
    "Checker: closure": closure,
    "Checker: layers": layers,
    "Checker: guard bits of the layers": fields,
    "Checker: nearest total": nearest,
    "Errata": errata,
}


ALGEBRA = algebra.sigma_from_the_equality, algebra.shift_from_the_equality
# Definitions have nothing to prove. Each leads to the result that first needs it.
DEFINITIONS = {"3.1": "3.2", "3.3": "3.8", "3.4": "3.8", "3.5": "3.6", "3.7": "3.8", "3.11": "3.12"}


@dataclass(frozen=True)
class Result:
    """`check` says how the result passed, or raises `Refused`. Then `settled` says what it was."""

    title: str
    name: str
    check: Callable[[], str]
    settled: Callable[[], Proposition | str]


def statements(module: ModuleType) -> list[Statement]:
    found = [each for each in vars(module).values() if isinstance(each, Statement)]
    return [each for each in found if each.form.__module__ == module.__name__]


def by_name() -> dict[str, Statement]:
    return {each.name: each for module in PROVED.values() for each in statements(module)}


def select(wanted: str) -> set[str]:
    """A result's name; or, under the titles that `wanted` means, the statements put in words."""
    if wanted in by_name() or wanted in (each.__name__ for each in ALGEBRA):
        return {wanted}
    modules = [PROVED[title] for title in _titles(wanted) if title not in further_titles(wanted)]
    return {each.name for module in modules for each in statements(module) if each.form.__doc__}


def further_titles(wanted: str) -> list[str]:
    """A number means the paper's own result. These are its versions with options."""
    titles = _titles(wanted)
    with_options = [title for title in titles if PROVED[title].__package__ == grid.__package__]
    return with_options if with_options != titles else []


def _titles(wanted: str) -> list[str]:
    """Those that have all the words of `wanted`."""
    words = {DEFINITIONS.get(word, word) for word in _words(wanted) if word != "definition"}
    return [title for title in PROVED if words and words <= _words(title)]


def _words(text: str) -> set[str]:
    return set(re.findall(r"[\w.]+", text.lower()))


def with_their_lemmas(names: Iterable[str]) -> set[str]:
    known, needed, pending = by_name(), set(), list(names)
    while pending:
        if (name := pending.pop()) not in needed:
            needed.add(name)
            with suppress(Refused):  # it will fail when its turn comes
                lemmas = read(known[name]).lemmas if name in known else ()
                pending += (lemma.name for lemma, _ in lemmas)
    return needed


def results(kernel: Kernel | None = None) -> Iterator[Result]:
    prover = kernel or Kernel(second_opinions())
    solvers = "Z3 and cvc5" if second_opinions() else "Z3"

    def prove(statement: Statement) -> str:
        prover.prove(statement)
        return f"{solvers}{', by induction' * statement.by_induction}"

    def refute(statement: Statement) -> str:
        try:
            prover.search_countermodel(statement)
        except Countermodel as found:
            return f"refuted by Z3: {found}"
        raise Refused("no counterexample was found")

    def derive(agrees: Callable[[], bool]) -> str:
        if not agrees():
            raise Refused("SymPy derives something else")
        return "SymPy"

    for agrees in ALGEBRA:
        title, words = "Algebra of Theorems 3.12 and 3.2", partial(str, agrees.__doc__)
        yield Result(title, agrees.__name__, partial(derive, agrees), words)
    for title, module in PROVED.items():
        for each in statements(module):
            false = module is errata and each.name.startswith("false_")
            check, settled = (refute, read) if false else (prove, prover.proved)
            yield Result(title, each.name, partial(check, each), partial(settled, each))


def run(
    only: Iterable[str] | None = None, kernel: Kernel | None = None
) -> Iterator[tuple[Result, bool, str]]:
    """Each result, whether it passed, and how or why not."""
    needed = None if only is None else with_their_lemmas(only)
    for result in results(kernel):
        if needed is None or result.name in needed:
            try:
                yield result, True, result.check()
            except Exception as error:  # a broken formula may fail in any way; each is a failure
                yield result, False, f"{type(error).__name__}: {error}"
