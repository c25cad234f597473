"""An order and a certificate as the list of whole numbers that theories/Numbers.v reads.

The order goes over field by field, as it was given. What its trim, its costs and its demands mean
is for the specification to say, so nothing is taken from `order_checker.Order`, which has them
worked out. Only the checker's functions for reading are used, and none of its rules.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import count
from typing import Any

from ukbws_verify.certificate import checker
from ukbws_verify.orders import order_checker

from .encoding import (
    ORDER,
    STATUSES,
    Numbers,
    interval,
    many,
    optional,
    pairs,
    rational,
    tree,
    whole,
    wholes,
)

Fields = dict[str, Any]
Materials = defaultdict[str, int]  # each name gets the next number when it is first seen


def encode_order(order: Fields, document: Any) -> list[int]:
    """`order` is JSON that `read_order` accepts. Raises `Rejected` if `document` is malformed."""
    materials: Materials = defaultdict(count().__next__)
    claim = order_checker.read_claim(document)
    proofs = checker.typed(document.get("materials"), list, "materials")
    return [
        ORDER,
        *_order(materials, order),
        *_claim(claim),
        *many(proofs, partial(_proof, materials, order["stock"])),
    ]


def _order(materials: Materials, order: Fields) -> Iterator[int]:
    yield from many(order["parts"], partial(_part, materials))
    yield from many(order["stock"], partial(_stock, materials))
    yield from rational(_amount(order, "kerf") or Fraction(0))
    yield from rational(_amount(order, "trim") or Fraction(0))
    yield from optional(_amount(order, "max_waste"), rational)
    yield from optional(_amount(order, "max_pieces"), whole)
    yield from optional(_amount(order, "step"), rational)


def _part(materials: Materials, part: Fields) -> Iterator[int]:
    for end in checker.read_range(part["size"], "size"):
        yield from rational(end)
    demand = 1 if part.get("demand") is None else part["demand"]
    yield from interval(checker.read_range(demand, "demand"), whole)
    yield from _material(materials, part)


def _stock(materials: Materials, stock: Fields) -> Iterator[int]:
    yield from rational(checker.number(stock["length"], "length"))
    yield from optional(_amount(stock, "cost"), rational)
    yield from optional(_amount(stock, "available"), whole)
    yield from _material(materials, stock)
    yield from optional(_amount(stock, "trim"), rational)


def _amount(fields: Fields, key: str) -> Fraction | None:
    return None if fields.get(key) is None else checker.number(fields[key], key)


def _material(materials: Materials, fields: Fields) -> Numbers:
    name = order_checker.read_material(fields.get("material"))
    return optional(None if name is None else materials[name], whole)


def _claim(claim: order_checker.Claim) -> Iterator[int]:
    yield STATUSES.index(claim.status)
    if claim.cost is not None:
        yield from many(claim.patterns, _pattern)
        yield from rational(claim.cost)
    if claim.bound is not None and claim.status != "optimal":
        yield from rational(claim.bound)


def _pattern(pattern: order_checker.Pattern) -> Iterator[int]:
    yield from [pattern.times, pattern.stock, len(pattern.pieces)]
    for part, pieces, size in pattern.pieces:
        yield from [pieces, part, *rational(size)]


# The theorem holds whatever proofs are read, so what follows is not trusted.


def _proof(materials: Materials, stock: list[Fields], proof: Any) -> Iterator[int]:
    get = checker.typed(proof, dict, "each of materials").get
    yield from _material(materials, proof)
    yield from optional(_amount(proof, "bound"), rational)
    yield len(tallies := checker.entries(get("tallies"), 2, "tallies"))
    for place, counts in tallies:
        yield checker.typed(place, int, "a tally's stock")
        yield from pairs(checker.pairs(counts, "a tally's counts"))
    yield from many(checker.typed(get("rows"), list, "rows"), _row)
    stocks = sum(each.get("material") in (None, get("material")) for each in stock)
    yield from tree(get("proof"), stocks + len(tallies), 2)


def _row(row: Any) -> Iterator[int]:
    get = checker.typed(row, dict, "a row").get
    yield from wholes(prices := checker.integers(get("prices"), "prices"))
    yield from wholes(checker.integers(get("coefficients"), "coefficients"))
    yield len(bars := checker.typed(get("bars"), list, "bars"))
    for nodes in bars:
        yield from many(checker.typed(nodes, list, "each of bars"), partial(_node, len(prices)))


def _node(parts: int, node: Any) -> Numbers:
    if checker.typed(node, dict, "a node of bars").get("part") is None:
        return [1, *tree(node, parts, 2)]
    return [0, checker.typed(node["part"], int, "part"), checker.typed(node.get("at"), int, "at")]
