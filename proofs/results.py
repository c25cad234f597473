"""Every result, in an order in which each needs only earlier ones, and what it takes to pass."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from types import ModuleType

from . import (
    algebra,
    checker_closure,
    checker_tree,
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
)
from .guards import Refused
from .kernel import Countermodel, Kernel, Statement
from .solvers import second_opinions

PROVED = {
    "Definitions 3.3 to 3.7": definitions,
    "Lemma 3.8": lemma_3_8,
    "Theorem 3.12": theorem_3_12,
    "Corollary 3.9": corollary_3_9,
    "Lemma 3.6": lemma_3_6,
    "Theorem 3.10 and its converse": theorem_3_10,
    "Equal optima": equal_optima,
    "Theorem 3.2, corrected": theorem_3_2,
    "Converse of Theorem 3.2": converse_of_3_2,
    "Stage 2 multipliers": goal_multiplier,
    "Checker: tree": checker_tree,
    "Checker: closure": checker_closure,
    "Errata": errata,
}


@dataclass(frozen=True)
class Result:
    """`check` says how the result passed, or raises `Refused`."""

    title: str
    name: str
    check: Callable[[], str]


def statements(module: ModuleType) -> list[Statement]:
    found = [each for each in vars(module).values() if isinstance(each, Statement)]
    return [each for each in found if each.form.__module__ == module.__name__]


def results() -> Iterator[Result]:
    others = second_opinions()
    kernel, solvers = Kernel(others), "Z3 and cvc5" if others else "Z3"

    def prove(statement: Statement) -> str:
        kernel.prove(statement)
        return f"{solvers}{', by induction' * statement.by_induction}"

    def refute(statement: Statement) -> str:
        try:
            kernel.search_countermodel(statement)
        except Countermodel as found:
            return f"refuted by Z3: {found}"
        raise Refused("no counterexample was found")

    def derive(agrees: Callable[[], bool]) -> str:
        if not agrees():
            raise Refused("SymPy derives something else")
        return "SymPy"

    for agrees in algebra.sigma_from_the_equality, algebra.shift_from_the_equality:
        yield Result("Algebra of Theorems 3.12 and 3.2", agrees.__name__, partial(derive, agrees))
    for title, module in PROVED.items():
        for statement in statements(module):
            false = module is errata and statement.name.startswith("false_")
            yield Result(title, statement.name, partial(refute if false else prove, statement))


def run() -> Iterator[tuple[Result, bool, str]]:
    """Each result, whether it passed, and how or why not."""
    for result in results():
        try:
            yield result, True, result.check()
        except Exception as error:  # a broken formula may fail in any way, and each is a failure
            yield result, False, f"{type(error).__name__}: {error}"
