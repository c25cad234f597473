"""The proof as the search grows it: rows from prices, and a tree over bars and tallies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from .material import Material, Tally

Variable: TypeAlias = int | Tally  # a whole number stands for the bars of that stock


@dataclass(frozen=True, eq=False)
class Inequality:
    """The sum of the terms is at least `least`."""

    terms: Mapping[Variable, int]
    least: int

    def shortfall(self, bars: Sequence[int]) -> int:
        """By how much these numbers of bars miss it, with no tally counted."""
        return self.least - sum(c * bars[k] for k, c in self.terms.items() if isinstance(k, int))


@dataclass(frozen=True, eq=False)
class Row(Inequality):
    """What every plan meets, because no bar holds more in these prices than its terms."""

    prices: Sequence[int]


# Stands for "the cost is below the claim", which is the first row of every proof.
CHEAPER = Inequality({}, 0)
Multipliers: TypeAlias = dict[Inequality, int]


class Layers(NamedTuple):
    """As docs/certificates.md has them."""

    narrow: list[Multipliers]
    budgets: list[Multipliers]
    left: list[int]
    right: list[int]


class Leaf(NamedTuple):
    """A proof that no plan in a branch costs less than `bound`, which may be infinite."""

    bound: int | float
    multipliers: Multipliers
    # With the multiplier m on CHEAPER, the rows add up to m times the cost >= this.
    constant: int = 0
    layers: Layers | None = None


@dataclass(eq=False)
class Node:
    """A branch, with ever better proofs of its own. It may also be split in two."""

    leaves: list[Leaf]
    sides: tuple[Inequality, ...] = ()  # direction <= at, and direction >= at + 1
    children: tuple[Node, ...] = field(default=(), repr=False)

    @property
    def bound(self) -> int | float:
        return self.leaves[-1].bound

    def improve(self, leaf: Leaf) -> None:
        if leaf.bound > self.bound:
            self.leaves.append(leaf)

    def split(self, direction: Mapping[Variable, int], at: int) -> tuple[Node, Node]:
        """Its two halves. Each starts with this node's proof, which holds for it too."""
        below = Inequality({each: -c for each, c in direction.items()}, -at)
        self.sides = below, Inequality(direction, at + 1)
        self.children = halves = Node(self.leaves[-1:]), Node(self.leaves[-1:])
        return halves

    def graft(self, other: Node) -> None:
        """Take over the proof of another node, which must hold here too."""
        self.sides, self.children = other.sides, other.children
        self.improve(other.leaves[-1])

    def tips(self) -> Iterator[Node]:
        """The nodes from here down that are not split."""
        pending = [self]
        while pending:
            node = pending.pop()
            pending += node.children
            if not node.children:
                yield node


def new_tree() -> Node:
    """No cost is below 0, and that needs no row."""
    return Node([Leaf(0, {CHEAPER: 1})])


def price_of_demand(material: Material, prices: Sequence[int]) -> int:
    """The least that the pieces of any plan are worth. A price below 0 needs a top."""
    demands = zip(prices, material.fewest, material.most, strict=True)
    return sum(price * (low if price > 0 else top or 0) for price, low, top in demands)


def simple_rows(material: Material) -> list[Row]:
    """The rows that need no master: bars hold only so much length, and so many pieces."""
    sizes, tops = material.smallest, [top for _, top in material.windows]
    grain, knives = material.grain, material.max_pieces
    lengths = [size // grain for size in sizes], [top // grain for top in tops]
    pieces = [1] * len(sizes), [min(top // min(sizes), knives or top) for top in tops]
    return [
        Row(dict(enumerate(holds)), price_of_demand(material, prices), prices)
        for prices, holds in (lengths, pieces)
    ]
