"""Proving a statement.

It makes each obligation from one `Proposition`, and an obligation passes only if its negation is
`unsat`. There are no quantifiers, no axioms, and no way to admit a claim.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from .guards import Refused, running
from .smtlib import Items, Script
from .solvers import Solver, decide_z3, model_by_z3
from .statements import (
    Proposition,
    Statement,
    read,
)
from .terms import Size


class Countermodel(Refused):
    """The statement is false: it fails for these values."""

    def __init__(self, values: dict[str, str]) -> None:
        super().__init__(", ".join(f"{name} = {value}" for name, value in values.items()))
        self.values = values


class Kernel:
    """Holds what is proved. Z3 checks each obligation, and then each of `others` does again."""

    def __init__(self, others: Sequence[Solver] = (), seconds: float = 10) -> None:
        self._proved: dict[Statement, Proposition] = {}
        self._others, self._seconds = others, seconds

    def prove(self, statement: Statement) -> None:
        """Add the statement to what is proved, or raise `Refused`, or its `Countermodel`."""
        goal = read(statement)
        k, next_k = Items(0, after_k=True), Items(1, after_k=True)
        # The last size of each obligation is proved, and the one before it is assumed.
        parts = (
            {"base": [Items(0)], "step": [k, next_k]} if statement.by_induction else {"claim": [k]}
        )
        for part, sizes in parts.items():
            # Many claims follow from their lemmas by linear reasoning, which is always quick.
            linear, exact = (self._negation(goal, sizes, linear=each) for each in (True, False))
            for solver in (decide_z3, *self._others):
                if linear != exact and solver(linear, self._seconds) == "unsat":
                    continue
                if (verdict := solver(exact, self._seconds)) != "unsat":
                    self._refute(goal)
                    raise Refused(f"{goal.name}: {solver.__name__} says {verdict} on the {part}")
        self._try_an_example(statement, goal)
        self._proved[statement] = goal

    def proved(self, statement: Statement) -> Proposition:
        """The very object from which the obligations were made."""
        if statement not in self._proved:
            raise Refused(f"a proof may use only lemmas that are proved, not {statement.name}")
        return self._proved[statement]

    def search_countermodel(self, statement: Statement) -> None:
        """Raise a `Countermodel` if there is a small one. Its sums are written out in full."""
        self._refute(read(statement))

    def _negation(self, goal: Proposition, sizes: Sequence[Items], *, linear: bool) -> str:
        script = Script(goal.variables, linear=linear)
        *earlier, now = scopes = [script.at(each) for each in sizes]
        facts = [
            scope.instance(self.proved(lemma), arguments)
            for scope in scopes
            for lemma, arguments in goal.lemmas
        ]
        hypotheses = [scope.holds(goal) for scope in earlier]
        return script.asking(*facts, *hypotheses, f"(not {now.holds(goal)})")

    def _refute(self, goal: Proposition) -> None:
        for n in _sizes(goal, 0, 1, 2, 3):
            script = Script(goal.variables)
            question = script.asking(f"(not {script.at(Items(n)).holds(goal)})")
            if (values := self._values(goal, n, question)) is not None:
                raise Countermodel({name: _show(each, n) for name, each in values.items()})

    def _try_an_example(self, statement: Statement, goal: Proposition) -> None:
        """Hypotheses that nothing meets would prove anything.

        The statement is then run on the example's plain numbers. No symbol can refuse `is` or
        `type`, so this is a net for Python that treats a symbol and a number differently.
        """
        for n in _sizes(goal, 2, 1, 3):
            script = Script(goal.variables)
            question = script.asking(script.at(Items(n)).all_of(goal.given))
            if (values := self._values(goal, n, question)) is not None:
                with running(goal.name):
                    claim = statement.form(*values.values())
                    fails = all(claim.given) and not all(claim.then)
                if fails:
                    raise Countermodel({name: _show(each, n) for name, each in values.items()})
                return
        raise Refused(f"{goal.name}: no small example meets the hypotheses")

    def _values(self, goal: Proposition, n: int, question: str) -> dict[str, Any] | None:
        """Plain values of the variables that answer the question, if Z3 finds any."""
        if (model := model_by_z3(question, self._seconds)) is None:
            return None
        values: dict[str, Any] = {}
        for place, each in enumerate(goal.variables):
            value = partial(model, f"v{place}", each.sort)
            if each.op == "size":
                values[each.value] = Size(n)
            else:
                values[each.value] = value if each.op == "sequence" else value()
        return values


def _sizes(goal: Proposition, *sizes: int) -> Sequence[int]:
    return sizes if any(each.op == "size" for each in goal.variables) else [4]  # a label's length


def _show(value: Any, n: int) -> str:
    if isinstance(value, Size):
        return str(n)
    return f"({', '.join(str(value(i)) for i in range(n))})" if callable(value) else str(value)
