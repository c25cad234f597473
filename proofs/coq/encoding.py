"""A problem and a certificate as the list of whole numbers that theories/Numbers.v reads.

The files are read by part 3 of the one-file checker. None of its rules is applied here.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, TypeVar

from ukbws_verify.certificate import checker

T = TypeVar("T")
Numbers = Iterable[int]
ONE_TOTAL, ORDER = range(2)  # the first number says which checker is asked
STATUSES = "optimal", "feasible", "unknown", "infeasible"


def encode(p: checker.Problem, document: Any, side: str | None) -> list[int]:
    """Raises `checker.Rejected` if the claim is malformed."""
    claim = checker.read_claim(document)
    nearest = document.get("nearest") if claim.version > 1 else None
    others = nearest if type(nearest) is dict else {}
    proofs = document.get("proof"), others.get("nearer"), others.get("tied")
    return [
        ONE_TOTAL,
        *_problem(p),
        (None, "above", "below", "either").index(side),
        *_claim(claim),
        *chain.from_iterable(tree(proof, len(p.v), claim.version) for proof in proofs),
    ]


def whole(k: int | Fraction) -> Numbers:
    return [int(k)]


def rational(q: Fraction | int) -> Numbers:
    return q.numerator, q.denominator


def optional(thing: T | None, write: Callable[[T], Numbers]) -> Numbers:
    return [0] if thing is None else [1, *write(thing)]


def many(things: Sequence[T], write: Callable[[T], Numbers]) -> Numbers:
    return [len(things), *chain.from_iterable(map(write, things))]


def interval(ends: tuple[T, T | None], write: Callable[[T], Numbers]) -> Numbers:
    return [*write(ends[0]), *optional(ends[1], write)]


def _problem(p: checker.Problem) -> Iterator[int]:
    yield len(p.v)
    for v, a, b, fewest, most in zip(p.v, p.a, p.b, p.min_counts, p.max_counts, strict=True):
        yield from [*rational(v), *rational(a), *rational(b), *interval((fewest, most), whole)]
    yield from interval(p.total, rational)
    yield int(p.sense == "max")
    yield from optional(p.units, lambda ends: interval(ends, whole))
    yield from optional(p.spacing, lambda ends: [*rational(ends[0]), *rational(ends[1])])
    yield int(p.end_spacing)
    yield from optional(p.step, rational)


def _claim(claim: checker.Claim) -> Iterator[int]:
    yield STATUSES.index(claim.status)
    if claim.plan is not None:
        yield from _plan(claim.plan)
        yield from rational(claim.plan.value)
    if claim.bound is not None and claim.status != "optimal":
        yield from rational(claim.bound)


def _plan(plan: checker.Plan) -> Iterator[int]:
    if len(plan.counts) != len(plan.weights):
        checker.reject("format", f"{len(plan.counts)} counts and {len(plan.weights)} weights")
    # The sums are not used. Taking them applies the format's limit on a common denominator.
    checker.dot(plan.counts, plan.weights)
    checker.dot([count for count, _ in plan.spaces], [size for _, size in plan.spaces])
    pieces: list[list[checker.Cut]] = [[] for _ in plan.counts]
    for item, count, size in plan.pieces:
        pieces[item].append((count, size))
    yield len(pieces)
    for count, weight, cuts in zip(plan.counts, plan.weights, pieces, strict=True):
        yield from [count, *rational(weight), *many(cuts, _cut)]
    yield from many(plan.spaces, _cut)


def _cut(cut: checker.Cut) -> Numbers:
    return cut[0], *rational(cut[1])


def tree(proof: Any, n: int, version: int) -> Iterator[int]:
    try:
        nodes = checker.read_proof(proof, n, version)
    except checker.Rejected:  # a tree with no nodes fails too, and likewise only if it is needed
        yield from [0, 0]
        return
    yield from many(proof["directions"], wholes)
    yield len(nodes)
    for node, written in zip(nodes, proof["nodes"], strict=True):
        if isinstance(node, checker.Split):
            yield from [0, written["split"], node.at]
        else:
            yield from [1, *pairs(node.multipliers), *_rest(node.rest)]


def _rest(rest: checker.Closure | checker.Layers | None) -> Numbers:
    if rest is None:
        return [0]
    if isinstance(rest, checker.Closure):
        return [1, rest.base, rest.side, *pairs(rest.steps)]
    budgets = [*many(rest.narrow, pairs), *many(rest.budgets, pairs)]
    return [2, *budgets, *wholes(rest.left), *wholes(rest.right)]


def wholes(numbers: Sequence[int]) -> Numbers:
    return [len(numbers), *numbers]


def pairs(listed: Sequence[tuple[int, int]]) -> Numbers:
    return [len(listed), *chain.from_iterable(listed)]
