"""A proposition for a reader: its words, and its formulas written out in Python's notation."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator

from .kernel.statements import Proposition
from .kernel.terms import Node

_KINDS = {
    ("size", "Int"): "number of items",
    ("variable", "Int"): "whole number",
    ("variable", "Real"): "real number",
    ("variable", "Bool"): "truth value",
    ("sequence", "Int"): "sequence of whole numbers",
    ("sequence", "Real"): "sequence of real numbers",
    ("sequence", "Bool"): "sequence of truth values",
}
# How tightly each operation binds. A part that binds too loosely for its place is bracketed.
_LOOSEST, _OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN, _ATOM = range(9)
_INFIX = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_SPELT = {"=": "==", "div": "//"}
_WORTH_A_NAME = {"Int": 25, "Real": 25, "Bool": 70}  # characters, in a term that occurs twice


def show(proposition: Proposition) -> str:
    writer = _Writer(proposition)
    given = [writer.text(each) for each in _conjuncts(proposition.given)]
    then = [writer.text(each) for each in _conjuncts(proposition.then)]
    kinds: dict[str, list[str]] = {}
    for each in proposition.variables:
        kinds.setdefault(_KINDS[each.op, each.sort], []).append(each.value)
    sections = {
        "For every": [f"{kind} {', '.join(names)}" for kind, names in kinds.items()],
        "if": given,
        "then": then,
        "where": writer.definitions,
    }
    lines = [*proposition.words.splitlines(), ""] if proposition.words else []
    for heading, entries in sections.items():
        for place, entry in enumerate(entries):
            first = f"{'' if place else heading:10}"
            lines += textwrap.wrap(entry, 96, initial_indent=first, subsequent_indent=" " * 14)
    return "\n".join(lines)


def _conjuncts(formulas: Iterable[Node]) -> Iterator[Node]:
    for each in formulas:
        yield from _conjuncts(each.parts) if each.op == "and" else [each]


class _Writer:
    """Writes terms, and names the long ones that occur more than once."""

    def __init__(self, proposition: Proposition) -> None:
        self.definitions: list[str] = []
        taken = {each.value for each in proposition.variables}
        self._index = next(name for name in ("i", "j", "k", "item") if name not in taken)
        self._shapes: dict[object, int] = {}
        self._shape_of: dict[Node, int] = {}
        self._uses = Counter[int]()
        self._written: dict[int, tuple[str, int]] = {}
        self._count((*proposition.given, *proposition.then))

    def _count(self, nodes: Iterable[Node]) -> None:
        self._uses.update([self._shape(node) for node in nodes])

    def _shape(self, node: Node) -> int:
        """The same number for terms that are written alike."""
        if node not in self._shape_of:
            key = node.op, node.sort, node.value, tuple(map(self._shape, node.parts))
            if key not in self._shapes:
                self._shapes[key] = len(self._shapes)
                self._count(node.parts)
            self._shape_of[node] = self._shapes[key]
        return self._shape_of[node]

    def text(self, node: Node, needs: int = _LOOSEST) -> str:
        if (shape := self._shape(node)) not in self._written:
            text, binds = self._write(node)
            if self._uses[shape] > 1 and len(text) >= _WORTH_A_NAME[node.sort]:
                name = f"t{len(self.definitions) + 1}{f'({self._index})' * len(node.indices)}"
                self.definitions.append(f"{name} = {text}")
                text, binds = name, _ATOM
            self._written[shape] = text, binds
        text, binds = self._written[shape]
        return text if binds >= needs else f"({text})"

    def _write(self, node: Node) -> tuple[str, int]:
        text = self.text
        match node.op, node.parts:
            case "constant", _:
                whole = node.value.denominator == 1
                return str(node.value).replace("/", " / "), _ATOM if whole else _PRODUCT
            case "index", _:
                return self._index, _ATOM
            case "variable" | "size", _:
                return node.value, _ATOM
            case "at", (sequence, where):
                return f"{sequence.value}[{text(where)}]", _ATOM
            case "widen", (part,):
                text(part)
                return self._written[self._shape(part)]
            case "floor", (part,):
                return f"floor({text(part)})", _ATOM
            case "sum" | "every", (size, _, body):
                each = f"{text(body)} for {self._index} in range({text(size)})"
                return f"{'sum' if node.op == 'sum' else 'all'}({each})", _ATOM
            case "ite", (test, yes, no):
                return f"{text(yes, _OR)} if {text(test, _OR)} else {text(no)}", _LOOSEST
            case "=>", (cause, effect):
                return f"{text(cause, _SUM)} implies {text(effect, _SUM)}", _LOOSEST
            case "not", (part,) if part.op == "=":
                return " != ".join(text(each, _SUM) for each in part.parts), _COMPARISON
            case "not", (part,):
                return f"not {text(part, _SUM)}", _NOT
            case "-", (part,):
                return f"-{text(part, _ATOM)}", _SIGN
            case "and" | "or", parts:
                return f" {node.op} ".join(text(each, _AND) for each in parts), _INFIX[node.op]
            case op, parts:
                binds = _PRODUCT if op == "div" else _INFIX.get(op, _COMPARISON)
                left, right = text(parts[0], max(binds, _SUM)), text(parts[1], binds + 1)
                return f"{left} {_SPELT.get(op, op)} {right}", binds
