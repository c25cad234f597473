"""A proposition at one number of items, as SMT-LIB text with no quantifier.

The number is a constant, or k + a constant for an arbitrary k >= 0. A sum over the first k items is
an unknown that depends only on what is summed, and the further items are written out. So a sum at
k + 1 is the sum at k plus one term, by construction. The same goes for `every`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from .guards import Refused
from .statements import Proposition
from .terms import Node


class Items(NamedTuple):
    more: int
    after_k: bool = False


_NUMERAL = re.compile(r"[-/(). \d]+")
Meaning = str | Items | Callable[[str], str]  # of a variable, of a size, and of a sequence


class Script:
    """One question for a solver. Each term is named once, so equal terms have equal names.

    If it is `linear`, each product, quotient and floor is an unknown of its own. That only forgets
    facts, so `unsat` still settles the question, and a solver cannot lose its way in them.
    """

    def __init__(self, variables: Sequence[Node], *, linear: bool = False) -> None:
        self._variables, self._linear = variables, linear
        self._names: dict[str, str] = {}
        self._lines = ["(declare-const k Int)", "(declare-const index Int)", "(assert (>= k 0))"]
        for place, each in enumerate(variables):
            takes = "Int" if each.op == "sequence" else ""
            self._lines.append(f"(declare-fun v{place} ({takes}) {each.sort})")

    def at(self, items: Items) -> Scope:
        """Only the size varies between scopes. The other variables stay the same."""
        meanings: dict[Node, Meaning] = {}
        for place, each in enumerate(self._variables):
            if each.op == "sequence":
                meanings[each] = partial(self.apply, each.sort, f"v{place}")
            else:
                meanings[each] = items if each.op == "size" else f"v{place}"
        return Scope(self, meanings)

    def apply(self, sort: str, op: str, *parts: str) -> str:
        if op in ("and", "or", "+") and len(parts) == 1:
            return parts[0]
        text = f"({op} {' '.join(parts)})"
        if self._linear and op in ("*", "/", "to_int") and not any(map(_NUMERAL.fullmatch, parts)):
            return self.unknown(sort, text)
        if text not in self._names:
            self._names[text] = f"t{len(self._names)}"
            self._lines.append(f"(define-fun {self._names[text]} () {sort} {text})")
        return self._names[text]

    def unknown(self, sort: str, key: str) -> str:
        if key not in self._names:
            self._names[key] = f"t{len(self._names)}"
            self._lines.append(f"(declare-const {self._names[key]} {sort})")
        return self._names[key]

    def asking(self, *formulas: str) -> str:
        return "\n".join([*self._lines, *(f"(assert {each})" for each in formulas)])


class Scope:
    """What each variable means, and so each term."""

    def __init__(
        self, script: Script, meanings: Mapping[Node, Meaning], outer: Scope | None = None
    ) -> None:
        self._script, self._meanings, self._outer = script, meanings, outer
        self._written: dict[Node, str] = {}

    def holds(self, proposition: Proposition) -> str:
        given, then = proposition.given, (*proposition.then, *proposition.defined)
        return self._script.apply("Bool", "=>", self.all_of(given), self.all_of(then))

    def all_of(self, formulas: Iterable[Node]) -> str:
        return self._script.apply("Bool", "and", "true", *map(self.term, formulas))

    def instance(self, lemma: Proposition, arguments: Sequence[Node]) -> str:
        meanings: dict[Node, Meaning] = {}
        for variable, argument in zip(lemma.variables, arguments, strict=True):
            if variable.op == "sequence":
                index, body = argument.parts
                meanings[variable] = partial(self._at_index, index, body)
            else:
                meanings[variable] = (self._items if variable.op == "size" else self.term)(argument)
        return Scope(self._script, meanings).holds(lemma)

    def term(self, node: Node) -> str:
        if self._outer is not None and not node.free_indices():
            return self._outer.term(node)  # the same at every index, so written only once
        if node not in self._written:
            self._written[node] = self._write(node)
        return self._written[node]

    def _write(self, node: Node) -> str:
        apply = partial(self._script.apply, node.sort)
        if node.op == "constant":
            return _constant(node.sort, node.value)
        if node.op == "size":
            return _count(self._items(node))
        if node.op in ("sum", "every"):
            return self._fold(node)
        if node.op in ("variable", "index") and isinstance(name := self._meanings.get(node), str):
            return name
        if node.op == "at" and callable(sequence := self._meanings.get(node.parts[0])):
            return sequence(self.term(node.parts[1]))
        if node.op in ("variable", "index", "at"):
            raise Refused("a term has escaped from another statement, or from a sum")
        if node.op == "widen":
            (part,) = node.parts
            if part.op == "constant":
                return _constant(node.sort, part.value)
            if part.sort == "Bool":
                one, zero = _constant(node.sort, 1), _constant(node.sort, 0)
                return apply("ite", self.term(part), one, zero)
        op = {"widen": "to_real", "floor": "to_int"}.get(node.op, node.op)
        return apply(op, *map(self.term, node.parts))

    def _fold(self, node: Node) -> str:
        size, index, body = node.parts
        more, after_k = self._items(size)
        parts = [self._at_index(index, body, _count(Items(i, after_k))) for i in range(more)]
        if after_k:
            summed = self._at_index(index, body, "index")
            parts.insert(0, self._script.unknown(node.sort, f"first k: {node.op} of {summed}"))
        op, empty = ("+", 0) if node.op == "sum" else ("and", 1)
        return self._script.apply(node.sort, op, *parts) if parts else _constant(node.sort, empty)

    def _at_index(self, index: Node, body: Node, where: str) -> str:
        return Scope(self._script, {**self._meanings, index: where}, self).term(body)

    def _items(self, size: Node) -> Items:
        items = Items(size.value) if size.op == "constant" else self._meanings.get(size)
        if not isinstance(items, Items):
            raise Refused("a Size has escaped from another statement")
        return items


def _count(items: Items) -> str:
    if not items.after_k:
        return str(items.more)
    return f"(+ k {items.more})" if items.more else "k"


def _constant(sort: str, value: int | Fraction) -> str:
    if sort == "Bool":
        return "true" if value else "false"
    if value < 0:
        return f"(- {_constant(sort, -value)})"
    if sort == "Int":
        return str(value.numerator)
    top, bottom = value.numerator, value.denominator
    return f"{top}.0" if bottom == 1 else f"(/ {top}.0 {bottom}.0)"
