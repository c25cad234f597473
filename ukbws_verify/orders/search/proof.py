"""From the search's tree to one material's part of a certificate.

The tree is cut back to what the claim needs, and only the rows that its leaves use are proved. Each
of those is first weakened by as much as the leaves can spare. A bound on a bar with a little room
is far easier to prove than the exact one: the relaxation of the knapsack often does it alone.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

from ...exact.notation import fraction_text
from ...limits import Limits
from .knapsack import Box, proof_of_at_most
from .material import Column, Material, Tally, worth
from .pricing import Pricer, may_earn, misjudged
from .tree import CHEAPER, Inequality, Leaf, Multipliers, Node, Row, Variable

_COST_ROW, _FIRST_ROW = 2, 3  # as the checker numbers them
Step = tuple[Node, Leaf | None, tuple[Inequality, ...]]  # a node, its leaf, and the sides above it


def written(
    material: Material, root: Node, claim: int | None, pricer: Callable[[], Pricer], limits: Limits
) -> dict[str, Any]:
    """The proof that no plan costs less than `claim`; with None, that there is no plan."""
    steps = list(_preorder(root, math.inf if claim is None else claim))
    leaves = [leaf for _, leaf, _ in steps if leaf is not None]
    used = dict.fromkeys(each for leaf in leaves for each in _inequalities(leaf))
    rows = [each for each in used if isinstance(each, Row)]
    splits = [node.sides[1] for node, leaf, _ in steps if leaf is None]
    named = dict.fromkeys(variable for each in [*rows, *splits] for variable in each.terms)
    tallies = [each for each in named if isinstance(each, Tally)]
    variables: list[Variable] = [*range(len(material.costs)), *tallies]
    rooms = _rooms(rows, leaves, claim)
    weakened = [_weakened(row, rooms.get(row)) for row in rows]
    return {
        "material": material.name,
        "bound": None if claim is None else fraction_text(claim * material.cost_unit),
        "tallies": [[k, [n for pair in counts for n in pair]] for k, counts in tallies],
        "rows": [
            {
                "prices": list(row.prices),
                "coefficients": [row.terms.get(each, 0) for each in variables],
                "bars": [
                    list(_bar(material, row, k, pricer, limits)) for k in range(len(material.costs))
                ],
            }
            for row in weakened
        ],
        "proof": _tree(steps, rows, rooms, variables, limits),
    }


def _preorder(root: Node, claim: int | float) -> Iterator[Step]:
    pending: list[tuple[Node, tuple[Inequality, ...]]] = [(root, ())]
    while pending:
        node, sides = pending.pop()
        # The earliest proof that is enough has the simplest rows.
        leaf = next((each for each in node.leaves if each.bound >= claim), None)
        yield node, leaf, sides
        if leaf is None:
            (below, above), (at_most, more) = node.children, node.sides
            pending += [(above, (*sides, more)), (below, (*sides, at_most))]


def _inequalities(leaf: Leaf) -> Iterator[Inequality]:
    yield from leaf.multipliers
    for multipliers in () if leaf.layers is None else leaf.layers.budgets:
        yield from multipliers


def _rooms(rows: list[Row], leaves: list[Leaf], claim: int | None) -> dict[Inequality, int]:
    """For each row that can be weakened, a q such that its bars may hold 1/q more."""
    spare: dict[Inequality, int] = {row: row.least // 2 for row in rows}
    for leaf in leaves:
        own = [each for each in _inequalities(leaf) if isinstance(each, Row)]
        asked = leaf.multipliers.get(CHEAPER, 0) * ((claim or 0) - 1)
        excess = 0 if leaf.layers is not None else max(0, leaf.constant - asked - 1)
        for row in own:
            spare[row] = min(spare[row], excess // (len(own) * leaf.multipliers.get(row, 1)))
    return {row: -(-row.least // each) for row, each in spare.items() if each > 0}


def _weakened(row: Row, room: int | None) -> Row:
    """Its terms grow by 1 in `room`. That is the row times room + 1, with a little less to meet."""
    if room is None:
        return row
    terms = {each: term * (room + 1) for each, term in row.terms.items()}
    return Row(terms, row.least * room, [price * room for price in row.prices])


def _tree(
    steps: list[Step],
    rows: list[Row],
    rooms: dict[Inequality, int],
    variables: list[Variable],
    limits: Limits,
) -> dict[str, Any]:
    numbers: dict[Inequality, int] = {row: k for k, row in enumerate(rows, _FIRST_ROW)}
    numbers[CHEAPER] = _COST_ROW
    directions: dict[tuple[int, ...], int] = {}

    def flat(multipliers: Multipliers) -> list[int]:
        factors = {each: rooms.get(each, 0) + 1 for each in multipliers}
        common = math.lcm(*factors.values())
        scaled = {numbers[each]: y * common // factors[each] for each, y in multipliers.items()}
        divisor = math.gcd(*scaled.values())
        return [number for row, y in sorted(scaled.items()) for number in (row, y // divisor)]

    nodes: list[dict[str, Any]] = []
    for node, leaf, sides in steps:
        limits.tick()
        if sides:
            numbers[sides[-1]] = _FIRST_ROW + len(rows) + len(sides) - 1
        if leaf is None:
            direction = tuple(node.sides[1].terms.get(each, 0) for each in variables)
            number = directions.setdefault(direction, len(directions))
            nodes.append({"split": number, "at": node.sides[1].least - 1})
            continue
        nodes.append({"multipliers": flat(leaf.multipliers)})
        if leaf.layers is not None:
            narrow, budgets, left, right = leaf.layers
            lists = {"narrow": list(map(flat, narrow)), "budgets": list(map(flat, budgets))}
            nodes[-1]["layers"] = {**lists, "left": left, "right": right}
    return {"kind": "tree", "directions": list(map(list, directions)), "nodes": nodes}


def _bar(
    material: Material, row: Row, stock: int, pricer: Callable[[], Pricer], limits: Limits
) -> Iterator[dict[str, Any]]:
    """The proof that no bar of this stock breaks the row: splits of its counts, and leaves."""
    bonuses = {t: -c for t, c in row.terms.items() if isinstance(t, Tally) and t.stock == stock}
    pending = [Box((), material.most)]
    while pending:
        box = pending.pop()
        most = row.terms[stock] - sum(b for t, b in bonuses.items() if may_earn(t, b, box))
        if bonuses:
            best = pricer().exact_oracle(row.prices)(row.prices, [stock], box, 1)[stock]
            too_good = best and worth(row.prices, best[0]) > most
            if too_good and (split := misjudged(bonuses, box, Column(stock, best[0]))):
                yield {"part": split[0], "at": split[1]}
                pending += reversed(box.split(*split))
                continue
        yield proof_of_at_most(material, stock, row.prices, box, most, limits)
