"""What a statement computes with. Each operation means what it does on `int`, `Fraction`, `bool`.

A statement is handed `Symbol`s, which record what is done to them as a tree of `Node`s. A symbol
has only the operations listed here. It has no truth value, hash or text, so Python cannot choose a
branch by its value, and it does not mix with floats. The functions here run on plain numbers too.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn, TypeAlias

from .guards import refuse

Term: TypeAlias = Any  # a Symbol, or a plain number or truth value


@dataclass(frozen=True, eq=False)
class Node:
    """An operation of the sort "Bool", "Int" or "Real". Two nodes are equal only if identical."""

    op: str
    sort: str
    parts: tuple[Node, ...] = ()
    value: Any = None  # of a constant; or the name of a variable
    indices: frozenset[Node] = frozenset()  # those in its parts that nothing there binds

    def free_indices(self) -> frozenset[Node]:
        return frozenset([self]) if self.op == "index" else self.indices


def make(op: str, sort: str, *parts: Node) -> Node:
    return Node(op, sort, parts, None, frozenset().union(*(p.free_indices() for p in parts)))


def node_of(term: Term) -> Node:
    if type(term) is Symbol:
        return term._node
    sort = {bool: "Bool", int: "Int", Fraction: "Real"}.get(type(term))
    if sort is None:
        refuse(f"a term cannot be made of a {type(term).__name__}")
    return Node("constant", sort, value=term)


def as_sort(sort: str, node: Node) -> Node:
    """As in Python, a truth value is also a whole number, and a whole number also a real one."""
    if node.sort == sort:
        return node
    if (node.sort, sort) not in (("Bool", "Int"), ("Bool", "Real"), ("Int", "Real")):
        refuse(f"this needs a term of the sort {sort}, not {node.sort}")
    return make("widen", sort, node)


def _alike(*terms: Term, at_least: str = "Int") -> list[Node]:
    nodes = [node_of(term) for term in terms]
    sort = max(at_least, *(node.sort for node in nodes), key=["Bool", "Int", "Real"].index)
    return [as_sort(sort, node) for node in nodes]


def _plain(*terms: Term) -> bool:
    return all(type(term) in (bool, int, Fraction) for term in terms)


def _arithmetic(op: str) -> Callable[[Term, Term], Term]:
    def apply(left: Term, right: Term) -> Term:
        p, q = _alike(left, right)
        return Symbol(make(op, p.sort, p, q))

    return apply


def _comparison(op: str) -> Callable[[Term, Term], Term]:
    return lambda left, right: Symbol(make(op, "Bool", *_alike(left, right)))


def _equal(left: Term, right: Term) -> Term:
    return Symbol(make("=", "Bool", *_alike(left, right, at_least="Bool")))


def _divide(left: Term, right: Term) -> Term:
    p, q = _alike(left, right)
    if p.sort != "Real":
        refuse("/ on two whole numbers gives a float")
    return Symbol(make("/", "Real", p, q))


def _floor_divide(left: Term, right: Term) -> Term:
    p, q = _alike(left, right)
    # SMT-LIB's `div` rounds down only if the divisor is above 0. Any other goes through `floor`.
    if p.sort == "Int" and type(right) is int and right > 0:
        return Symbol(make("div", "Int", p, q))
    return Symbol(make("floor", "Int", make("/", "Real", as_sort("Real", p), as_sort("Real", q))))


def _remainder(left: Term, right: Term) -> Term:
    return left - right * _floor_divide(left, right)


def _and(left: Term, right: Term) -> Term:
    """Of two truth values; or the bits of a whole number that a fixed mask selects."""
    if type(right) is not int or right < 0 or node_of(left).sort != "Int":
        return And(left, right)
    bits = [1 << place for place in range(right.bit_length()) if right >> place & 1]
    return sum((bit * (left // bit - 2 * (left // (2 * bit))) for bit in bits), 0 * left)


def _reflected(apply: Callable[[Term, Term], Term]) -> Callable[[Term, Term], Term]:
    return lambda right, left: apply(left, right)


def _lacks(what: str) -> Callable[..., NoReturn]:
    return lambda *_: refuse(f"a term has no {what}")


class Opaque:
    """Whatever a statement is handed. Python would answer for the object, and not for its value."""

    __slots__ = ()

    __bool__ = _lacks("truth value: `if`, `and`, `in` or `min` would see only one branch")
    __eq__ = __ne__ = _lacks("== unless it is a number: compare `n.term`, or items with `n.every`")
    __hash__ = _lacks("hash: a set or a dict would see only one branch")
    __int__ = __index__ = __float__ = _lacks("plain value")
    __repr__ = __str__ = __format__ = _lacks("text")


class Symbol(Opaque):
    """A number or a truth value that is not known."""

    __slots__ = ("_node",)

    def __init__(self, node: Node) -> None:
        self._node = node

    __add__, __radd__ = _arithmetic("+"), _reflected(_arithmetic("+"))
    __sub__, __rsub__ = _arithmetic("-"), _reflected(_arithmetic("-"))
    __mul__, __rmul__ = _arithmetic("*"), _reflected(_arithmetic("*"))
    __truediv__, __rtruediv__ = _divide, _reflected(_divide)
    __floordiv__, __rfloordiv__ = _floor_divide, _reflected(_floor_divide)
    __mod__, __rmod__ = _remainder, _reflected(_remainder)
    __lt__, __le__, __gt__, __ge__ = map(_comparison, ("<", "<=", ">", ">="))
    __and__ = __rand__ = _and

    def __or__(self, other: Term) -> Term:
        return Or(self, other)

    __ror__ = __or__

    def __eq__(self, other: Term) -> Term:
        return _equal(self, other)

    def __ne__(self, other: Term) -> Term:
        return Not(_equal(self, other))

    def __neg__(self) -> Term:
        (p,) = _alike(self)
        return Symbol(make("-", p.sort, p))

    def __abs__(self) -> Term:
        return If(self < 0, -self, self)

    def __floor__(self) -> Term:
        return Symbol(make("floor", "Int", as_sort("Real", self._node)))

    def __ceil__(self) -> Term:
        return -(-self).__floor__()

    def __lshift__(self, places: Term) -> Term:
        if type(places) is not int or self._node.sort == "Real":
            return NotImplemented
        return self * (1 << places)

    __hash__ = vars(Opaque)["__hash__"]  # Python takes it away from a class that defines `==`


class Sequence(Opaque):
    """A number or a truth value for each item: call it with an index."""

    __slots__ = ("_variable",)

    def __init__(self, variable: Node) -> None:
        self._variable = variable

    def __call__(self, index: Term) -> Term:
        variable = self._variable
        return Symbol(make("at", variable.sort, variable, as_sort("Int", node_of(index))))


def _truth(term: Term) -> Node:
    return as_sort("Bool", node_of(term))


def And(*terms: Term) -> Term:
    parts = [_truth(term) for term in terms]
    return all(terms) if _plain(*terms) else Symbol(make("and", "Bool", *parts))


def Or(*terms: Term) -> Term:
    parts = [_truth(term) for term in terms]
    return any(terms) if _plain(*terms) else Symbol(make("or", "Bool", *parts))


def Not(term: Term) -> Term:
    part = _truth(term)
    return not term if _plain(term) else Symbol(make("not", "Bool", part))


def Implies(cause: Term, effect: Term) -> Term:
    parts = _truth(cause), _truth(effect)
    return effect or not cause if _plain(cause, effect) else Symbol(make("=>", "Bool", *parts))


def If(condition: Term, yes: Term, no: Term) -> Term:
    test, (p, q) = _truth(condition), _alike(yes, no, at_least="Bool")
    if _plain(condition, yes, no):  # of one sort, whichever is chosen
        return {"Bool": bool, "Int": int, "Real": Fraction}[p.sort](yes if condition else no)
    return Symbol(make("ite", p.sort, test, p, q))


def at_any_index(body: Callable[[Term], Term]) -> tuple[Node, Node]:
    """A new index, and what `body` makes of it."""
    index = Node("index", "Int")
    node = node_of(body(Symbol(index)))
    if node.free_indices() - {index}:  # the kernel treats a sum as one unknown, not a sequence
        refuse("a sum or an `every` may not stand inside another and use its index")
    return index, node


class Size(Opaque):
    """A number of items. `Size(3)` is three, and a statement's `n: Size` is any number."""

    def __init__(self, count: Term) -> None:
        node = node_of(count)
        if node.op != "size" and not (type(count) is int and count >= 0):
            refuse("a Size is a statement's own, or a plain whole number that is 0 or more")
        self._count = count

    @property
    def term(self) -> Term:
        return self._count

    def has(self, i: Term) -> Term:
        return And(i >= 0, i < self.term)

    def sum(self, body: Callable[[Term], Term]) -> Term:
        if _plain(self.term):
            return sum(map(body, range(self.term)))
        index, node = at_any_index(body)
        (node,) = _alike(Symbol(node))
        return Symbol(Node("sum", node.sort, (node_of(self.term), index, node)))

    def every(self, body: Callable[[Term], Term]) -> Term:
        if _plain(self.term):
            return And(*map(body, range(self.term)))
        index, node = at_any_index(body)
        return Symbol(Node("every", "Bool", (node_of(self.term), index, as_sort("Bool", node))))

    def some(self, body: Callable[[Term], Term]) -> Term:
        return Not(self.every(lambda i: Not(body(i))))
