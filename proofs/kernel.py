"""The proof kernel. It is trusted, together with the solvers and the statements themselves.

A statement is a function from its variables to a `Claim`. It holds for all values of them. The
kernel applies that one function to make each obligation, and an obligation passes only if its
negation is `unsat`. There are no quantifiers, no axioms, and no way to admit a claim.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, TypeAlias, get_type_hints

import z3

from .guards import Refused, divisors, no_truth_tests
from .solvers import Solver, decide_z3

Term: TypeAlias = Any
Int: TypeAlias = Annotated[Term, "Int"]
Real: TypeAlias = Annotated[Term, "Real"]
Ints: TypeAlias = Annotated[Callable[[Term], Term], "Int", "sequence"]
Reals: TypeAlias = Annotated[Callable[[Term], Term], "Real", "sequence"]
Bools: TypeAlias = Annotated[Callable[[Term], Term], "Bool", "sequence"]

_SORTS = {"Int": z3.IntSort(), "Real": z3.RealSort(), "Bool": z3.BoolSort()}
_K, _INDEX = z3.FreshInt("k"), z3.FreshInt("index")


class Countermodel(Refused):
    """The statement is false: it fails for these values."""

    def __init__(self, values: dict[str, str]) -> None:
        super().__init__(", ".join(f"{name} = {value}" for name, value in values.items()))
        self.values = values


class Size:
    """A number of items: `more`, or k + `more` for the arbitrary k >= 0 of an obligation.

    A sum over the first k items is an unknown that depends only on what is summed. The further
    items are written out. So a sum at k + 1 is the sum at k plus one term, by construction.
    """

    _unknowns: dict[int, tuple[Term, Term]] = {}  # noqa: RUF012 - the same body, the same unknown
    _folding = False

    def __init__(self, more: int, *, after_k: bool = False) -> None:
        if more < 0:
            raise Refused("a Size cannot be negative")
        self._after_k = after_k
        self._indices = [_K + j if after_k else z3.IntVal(j) for j in range(more)]
        self.term = _K + more if after_k else z3.IntVal(more)

    def has(self, i: Term) -> Term:
        return z3.And(i >= 0, i < self.term)

    def sum(self, body: Callable[[Term], Term]) -> Term:
        return sum(self._parts(body, z3.is_arith), body(_INDEX).sort().cast(0))

    def every(self, body: Callable[[Term], Term]) -> Term:
        return z3.And(True, *self._parts(body, z3.is_bool), True)

    def some(self, body: Callable[[Term], Term]) -> Term:
        return z3.Not(self.every(lambda i: z3.Not(body(i))))

    def _parts(self, body: Callable[[Term], Term], fits: Callable[[Term], bool]) -> list[Term]:
        if Size._folding:  # the inner unknown would have to depend on the outer index
            raise Refused("a sum or an `every` may not stand inside another")
        Size._folding = True
        try:
            generic = body(_INDEX)
        finally:
            Size._folding = False
        if not fits(generic):
            raise Refused(f"{generic} has the wrong sort for its sum or `every`")
        parts = [z3.substitute(generic, (_INDEX, i)) for i in self._indices]
        if self._after_k:
            unknown = generic, z3.FreshConst(generic.sort(), "first_k")
            parts.insert(0, Size._unknowns.setdefault(generic.get_id(), unknown)[1])
        return parts


@dataclass(frozen=True)
class Claim:
    """If all of `given`, then all of `then`. `using` gives the instances of lemmas that help."""

    given: Sequence[Term]
    then: Sequence[Term]
    using: Callable[[], Sequence[Use]] = tuple

    def formula(self) -> Term:
        if not all(map(z3.is_bool, (*self.given, *self.then))):
            raise Refused("a claim is made of Z3 formulas, not of Python's True and False")
        return z3.Implies(z3.And(True, *self.given, True), z3.And(True, *self.then, True))

    def negation(self) -> Term:
        """Solvers give x / 0 some value, so a claim must also show that it divides by no 0."""
        nonzero = [divisor != 0 for divisor in divisors(self.formula())]
        return z3.Not(Claim(self.given, [*self.then, *nonzero]).formula())


@dataclass(frozen=True)
class Use:
    lemma: Statement
    arguments: Sequence[Any]


@dataclass(frozen=True, eq=False)
class Statement:
    """`form` has annotated parameters. At most one is a `Size`, and induction runs over it."""

    form: Callable[..., Claim]
    by_induction: bool = False

    @property
    def name(self) -> str:
        return self.form.__name__

    def __call__(self, *arguments: Any) -> Use:
        return Use(self, arguments)

    def kinds(self) -> dict[str, tuple[str, ...]]:
        hints = get_type_hints(self.form, include_extras=True)
        names = inspect.signature(self.form).parameters
        if sum(hints[name] is Size for name in names) > 1:
            raise Refused(f"{self.name} has more than one Size")
        return {name: () if hints[name] is Size else hints[name].__metadata__ for name in names}

    def variables(self) -> dict[str, Any]:
        def variable(name: str, sort: str, *sequence: str) -> Any:
            if sequence:
                return z3.FreshFunction(z3.IntSort(), _SORTS[sort])
            return z3.FreshConst(_SORTS[sort], name)

        return {
            name: variable(name, *kind) if kind else Size(0) for name, kind in self.kinds().items()
        }

    def at(self, size: Size, variables: Mapping[str, Any]) -> Claim:
        """The claim for a number of items. The other variables stay the same at every size."""
        arguments = (size if isinstance(each, Size) else each for each in variables.values())
        with no_truth_tests():
            return self.form(*arguments)


def directly(form: Callable[..., Claim]) -> Statement:
    return Statement(form)


def by_induction(form: Callable[..., Claim]) -> Statement:
    return Statement(form, by_induction=True)


class Kernel:
    """Holds what is proved. Z3 checks each obligation, and then each of `others` does again."""

    def __init__(self, others: Sequence[Solver] = (), seconds: float = 10) -> None:
        self._proved: set[Statement] = set()
        self._others, self._seconds = others, seconds

    def prove(self, statement: Statement) -> None:
        """Add the statement to what is proved, or raise `Refused`, or its `Countermodel`."""
        at = partial(statement.at, variables=statement.variables())
        k, next_k = Size(0, after_k=True), Size(1, after_k=True)
        if statement.by_induction:
            base, step = self._obligation([], at(Size(0))), self._obligation([at(k)], at(next_k))
            obligations = {"base": base, "step": step}
        else:
            obligations = {"claim": self._obligation([], at(k))}
        for part, negation in obligations.items():
            for solver in (decide_z3, *self._others):
                if (verdict := solver(negation, self._seconds)) != "unsat":
                    self.search_countermodel(statement)
                    raise Refused(
                        f"{statement.name}: {solver.__name__} says {verdict} on the {part}"
                    )
        examples = (z3.And(True, *at(Size(n)).given) for n in (3, 2, 1))
        if not any(decide_z3(example, self._seconds) == "sat" for example in examples):
            raise Refused(f"{statement.name}: no small example meets the hypotheses")
        self._proved.add(statement)

    def search_countermodel(self, statement: Statement) -> None:
        """Raise a `Countermodel` if there is a small one. Its sums are written out in full."""
        variables = statement.variables()
        for n in range(4):
            solver = z3.Solver()
            solver.set(timeout=3000)
            solver.add(statement.at(Size(n), variables).negation())
            if solver.check() == z3.sat:
                model = solver.model()
                raise Countermodel({name: _show(model, v, n) for name, v in variables.items()})

    def _obligation(self, hypotheses: Sequence[Claim], goal: Claim) -> Term:
        with no_truth_tests():
            facts = [self._instance(use) for claim in (*hypotheses, goal) for use in claim.using()]
        assumed = [claim.formula() for claim in hypotheses]
        return z3.And(_K >= 0, *facts, *assumed, goal.negation())

    def _instance(self, use: Use) -> Term:
        if not isinstance(use, Use) or use.lemma not in self._proved:
            raise Refused(f"a proof may use only lemmas that are proved, not {_name(use)}")
        kinds = use.lemma.kinds().values()
        return use.lemma.form(*map(_fitted, zip(kinds, use.arguments, strict=True))).formula()


def _fitted(pair: tuple[tuple[str, ...], Any]) -> Any:
    """An argument of exactly the sort for which a lemma was proved."""
    kind, argument = pair
    if "sequence" in kind:
        return lambda i: _fitted((kind[:1], argument(i)))
    if kind and type(argument) is int:
        return _SORTS[kind[0]].cast(argument)
    if argument.sort() == _SORTS[kind[0]] if kind else isinstance(argument, Size):
        return argument
    raise Refused(f"a lemma needs a {kind[0] if kind else 'Size'}, not {argument}")


def _name(use: object) -> str:
    return use.lemma.name if isinstance(use, Use) else "a bare formula"


def _show(model: Any, variable: Any, n: int) -> str:
    if isinstance(variable, Size):
        return str(n)
    if z3.is_func_decl(variable):
        return f"({', '.join(_show(model, variable(i), n) for i in range(n))})"
    return str(model.eval(variable, model_completion=True))
