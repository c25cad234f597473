"""A statement is a function from its variables to a `Claim`. `read` runs it once, on symbols.

What comes out is a `Proposition`, which cannot change. That one object is what the kernel proves,
what a later proof instantiates, and what `python -m proofs` shows.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, TypeAlias, get_type_hints

from . import terms
from .guards import refuse, running
from .terms import Node, Size, Symbol, Term, as_sort, at_any_index, node_of

Int: TypeAlias = Annotated[Term, "variable", "Int"]
Real: TypeAlias = Annotated[Term, "variable", "Real"]
Bool: TypeAlias = Annotated[Term, "variable", "Bool"]
Ints: TypeAlias = Annotated[Callable[[Term], Term], "sequence", "Int"]
Reals: TypeAlias = Annotated[Callable[[Term], Term], "sequence", "Real"]
Bools: TypeAlias = Annotated[Callable[[Term], Term], "sequence", "Bool"]


@dataclass(frozen=True)
class Claim:
    """If all of `given`, then all of `then`. `using` gives the instances of lemmas that help."""

    given: Iterable[Term]
    then: Iterable[Term]
    using: Callable[[], Iterable[Use]] = tuple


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


def directly(form: Callable[..., Claim]) -> Statement:
    return Statement(form)


def by_induction(form: Callable[..., Claim]) -> Statement:
    return Statement(form, by_induction=True)


@dataclass(frozen=True, eq=False)
class Proposition:
    """For all values of `variables`: if all of `given`, then all of `then` and of `defined`."""

    name: str
    words: str
    variables: tuple[Node, ...]
    given: tuple[Node, ...]
    then: tuple[Node, ...]
    defined: tuple[Node, ...]  # nothing is divided by 0, to which a solver would give some value
    lemmas: tuple[tuple[Statement, tuple[Node, ...]], ...]  # each with its arguments


def read(statement: Statement) -> Proposition:
    with running(statement.name):
        variables = _variables(statement)
        claim = statement.form(*map(_handed, variables))
        given, then = tuple(map(_formula, claim.given)), tuple(map(_formula, claim.then))
        if not then:
            refuse("a claim with no conclusion says nothing")
        lemmas = tuple(map(_instance, claim.using()))
    words, defined = inspect.getdoc(statement.form) or "", _no_divisor_is_0(*given, *then)
    return Proposition(statement.name, words, variables, given, then, defined, lemmas)


def _variables(statement: Statement) -> tuple[Node, ...]:
    hints = get_type_hints(statement.form, include_extras=True)
    variables = []
    for name in inspect.signature(statement.form).parameters:
        if hints.get(name) not in (Size, Int, Real, Bool, Ints, Reals, Bools):
            refuse(f"{name} must be annotated as a Size, Int, Real, Bool, Ints, Reals or Bools")
        op, sort = ("size", "Int") if hints[name] is Size else hints[name].__metadata__
        variables.append(Node(op, sort, value=name))
    if sum(each.op == "size" for each in variables) > 1:
        refuse("a statement may have only one Size")
    return tuple(variables)


def _handed(variable: Node) -> Any:
    if variable.op == "sequence":
        return terms.Sequence(variable)
    return Size(Symbol(variable)) if variable.op == "size" else Symbol(variable)


def _formula(term: Term) -> Node:
    if type(term) is not Symbol:  # `m is not y` is True, whatever m and y are
        refuse(f"a claim is made of terms, not of a {type(term).__name__} that Python worked out")
    return as_sort("Bool", node_of(term))


def _instance(use: Use) -> tuple[Statement, tuple[Node, ...]]:
    if type(use) is not Use:
        refuse("a proof may use only lemmas that are proved, not a bare formula")
    pairs = zip(_variables(use.lemma), use.arguments, strict=True)
    return use.lemma, tuple(_argument(*pair) for pair in pairs)


def _argument(variable: Node, argument: Any) -> Node:
    """What stands for a lemma's variable. It has the sort for which the lemma was proved."""
    if variable.op == "sequence":
        index, body = at_any_index(argument)
        return Node("lambda", variable.sort, (index, as_sort(variable.sort, body)))
    if variable.op == "size" and type(argument) is not Size:
        refuse(f"the lemma needs a Size for {variable.value}")
    return as_sort(variable.sort, node_of(argument.term if variable.op == "size" else argument))


def _no_divisor_is_0(*formulas: Node) -> tuple[Node, ...]:
    found: dict[Node, tuple[Node, ...]] = {}

    def for_each_item(fold: Node, condition: Node) -> Node:
        if not condition.free_indices():
            return condition
        return Node("every", "Bool", (*fold.parts[:2], condition))

    def within(*nodes: Node) -> tuple[Node, ...]:
        return tuple(dict.fromkeys(each for node in nodes for each in conditions(node)))

    def conditions(node: Node) -> tuple[Node, ...]:
        if node not in found:
            found[node] = within(*node.parts)
            if node.op == "/":
                found[node] += (node_of(Symbol(node.parts[1]) != 0),)
            elif node.op in ("sum", "every"):
                found[node] = tuple(map(partial(for_each_item, node), found[node]))
        return found[node]

    return within(*formulas)
