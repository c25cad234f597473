"""Proof trees as the searches grow them, and as a certificate holds them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(slots=True)
class Node:
    """A split with two children, or a leaf. A new node is neither: it is still to be refuted."""

    direction: list[int] = field(default_factory=list)
    at: int = 0
    children: tuple[Node, ...] = ()
    leaf: dict[str, Any] = field(default_factory=dict)

    def split(self, direction: list[int], at: int) -> tuple[Node, Node]:
        """The branches direction.x <= at and direction.x >= at + 1."""
        below, above = Node(), Node()
        self.direction, self.at, self.children = direction, at, (below, above)
        return below, above

    def size(self) -> int:
        """The number of nodes from here down."""
        size, pending = 0, [self]
        while pending:
            size += 1
            pending += pending.pop().children
        return size

    def close(self, multipliers: Mapping[int, int], **rest: object) -> Node:
        """Make it a leaf with these Farkas multipliers, and any fields of a closure or layers."""
        self.leaf = {"multipliers": flat(multipliers), **rest}
        return self


def flat(multipliers: Mapping[int, int]) -> list[int]:
    """As a certificate lists them: row, multiplier, row, multiplier."""
    return [number for row, y in sorted(multipliers.items()) if y for number in (row, y)]


def as_proof(root: Node) -> dict[str, Any]:
    """The tree in preorder. A direction that several splits share is written once."""
    numbers: dict[int, int] = {}
    directions: list[list[int]] = []
    nodes, pending = [], [root]
    while pending:
        node = pending.pop()
        if node.children:
            if id(node.direction) not in numbers:
                numbers[id(node.direction)] = len(directions)
                directions.append(node.direction)
            nodes.append({"split": numbers[id(node.direction)], "at": node.at})
            pending += reversed(node.children)
        else:
            nodes.append(node.leaf)
    return {"kind": "tree", "directions": directions, "nodes": nodes}
