"""Certificates as Python objects, and the way from them to the checker."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import singledispatch
from typing import Any, Literal, TypeAlias

from ..compatibility import opens_old_pickles
from ..errors import InvalidCertificate, InvalidProblem
from ..exact.notation import quote, readable
from ..exact.ranges import ends
from ..limits import Limits
from ..problem import Counts, Problem, required
from . import checker
from .status import Status

Side: TypeAlias = Literal["above", "below", "either"]
NO_PROOFS = "{}"  # as `nearest`: the search was stopped before it proved anything of other totals


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class Certificate:
    """A claim and its proof. It means nothing until `verify` accepts it.

    Attributes:
        status: What is claimed.
        value: The value of the solution, if there is one.
        counts: Its counts, in item order.
        weights: Its unit weights, in item order; on a step, each item's mean.
        bound: What no solution beats, if the search was stopped.
        proof: JSON text, which is compact and cannot be changed in place.
        version: The format version.
        pieces: (item number, count, size) for all that is cut, if the problem has a step.
        spaces: (count, size) for the spaces.
        nearest: For `solve_nearest`, the proofs about other totals, as JSON text.

    >>> from ukbws_verify import Item, solve
    >>> certificate = solve(Problem([Item("box", 1, 6)], total=18)).certificate
    >>> Certificate.from_json(certificate.to_json()) == certificate
    True
    """

    status: Status
    value: Fraction | None
    counts: Counts | None
    weights: tuple[Fraction, ...] | None
    bound: Fraction | None
    proof: str = field(repr=False)
    version: int = field(default=1, repr=False)
    pieces: tuple[tuple[int, int, Fraction], ...] | None = field(default=None, repr=False)
    spaces: tuple[tuple[int, Fraction], ...] = field(default=(), repr=False)
    nearest: str | None = field(default=None, repr=False)

    def to_json(self) -> str:
        """Return the certificate as text, in the format of docs/certificates.md."""
        nearest = "" if self.nearest is None else f', "nearest": {self.nearest}'
        return f'{json.dumps(_claim(self), default=str)[:-1]}, "proof": {self.proof}{nearest}}}\n'

    @classmethod
    def from_json(cls, text: str | bytes) -> Certificate:
        """Return the certificate in `text`, or raise `InvalidCertificate`. It is not verified."""
        if not isinstance(text, str | bytes):
            raise InvalidCertificate(f"a certificate is read from JSON text, not {quote(text)}")
        with our_errors():
            document = checker.load(text)
            version, stated, plan, bound = checker.read_claim(document)
            proof = proof_text(checker.typed(document.get("proof"), dict, "proof"))
            more = document if version > 1 else {}
            nearest = None if more.get("nearest") is None else proof_text(more["nearest"])
        status = Status(stated)
        if plan is None:
            return cls(status, None, None, None, bound, proof, version, nearest=nearest)
        return cls(
            status,
            plan.value,
            tuple(plan.counts),
            tuple(plan.weights),
            None if status is Status.OPTIMAL else bound,
            proof,
            version,
            None if more.get("pieces") is None else tuple(plan.pieces),
            tuple(plan.spaces),
            nearest,
        )


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class Proven:
    """What the checker confirmed, as `verify` returns it.

    Attributes:
        status: The status that is proven.
        value: A value that is reached, or None.
        bound: A value that no solution beats; None if there is no solution, or none is proven.
        side: The side, if the claim is about the nearest total.
        nearest_total: That total, if there is one.

    >>> from ukbws_verify import Item, solve
    >>> problem = Problem([Item("box", 1, 6)], total=18)
    >>> verify(problem, solve(problem).certificate).bound
    Fraction(3, 1)
    """

    status: Status
    value: Fraction | None
    bound: Fraction | None
    side: Side | None = field(default=None, repr=False)
    nearest_total: Fraction | None = field(default=None, repr=False)
    _of_an_order: bool | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        return self._in_an_orders_words() if self._of_an_order else self._in_a_problems_words()

    def _in_an_orders_words(self) -> str:
        if self.bound is None:
            return "infeasible: no plan cuts the order"
        reached = "" if self.value is None else f"a plan costs {readable(self.value)}, and "
        beyond = "" if self.status is Status.OPTIMAL else f" than {readable(self.bound)}"
        return f"{self.status}: {reached}no plan costs less{beyond}"

    def _in_a_problems_words(self) -> str:
        where = {None: "", "either": " on either side"}.get(self.side, f" {self.side}")
        if self.bound is None and self.status is Status.UNKNOWN:
            return f"unknown: nothing is proven about the nearest total{where}"
        if self.bound is None:
            others = f", or any total{where}" if self.side else ""
            return f"infeasible: no counts make the total{others}"
        reached = "" if self.value is None else f"the value {readable(self.value)} is reached, and "
        beyond = "" if self.status is Status.OPTIMAL else f" than {readable(self.bound)}"
        if self.nearest_total is not None:
            reached = f"the nearest total{where} is {readable(self.nearest_total)}, where {reached}"
        return f"{self.status}: {reached}no solution is better{beyond}"


def verify(
    problem: Problem | Any,
    certificate: Certificate | str | bytes | Any,
    *,
    nearest: Side | None = None,
    time_limit: float | None = None,
) -> Proven:
    """Run the checker.

    Args:
        problem: The `Problem` or `Order` that the claim must be true of, with all its options.
        certificate: Its certificate, or the JSON text of that.
        nearest: The side that was given to `solve_nearest`. The checker then also confirms that no
            total nearer to that of `problem` can be made.
        time_limit: Seconds, or None for no limit.

    Returns:
        What is proven; for an order, the value is the cost. If `solve_nearest` was stopped before
        it found its total, that is nothing: the status is `unknown`, with no bound.

    Raises:
        InvalidCertificate: If the checker says no. It names the rule and the place.
        Stopped: At the time limit.

    >>> from ukbws_verify import Item, solve
    >>> problem = Problem([Item("box", 1, 6)], total=20)
    >>> print(verify(problem, solve(problem).certificate))
    infeasible: no counts make the total
    """
    return verifier(problem, certificate, nearest, Limits(time_limit).tick)


@singledispatch
def verifier(
    problem: Any, certificate: Any, nearest: Side | None, tick: Callable[[], None]
) -> Proven:
    """`verify` for one total. `orders` adds its own, so that nothing here has to import it."""
    if not isinstance(certificate, Certificate):
        certificate = Certificate.from_json(certificate)
    side = None if nearest is None else valid_side(nearest, "nearest")
    if side is not None and (certificate.status, certificate.nearest) == (
        Status.UNKNOWN,
        NO_PROOFS,
    ):
        run_checker(required(problem), certificate, tick)  # what it does claim must still be true
        return Proven(Status.UNKNOWN, None, None, side)
    try:
        return run_checker(required(problem), certificate, tick, side)
    except InvalidCertificate as error:
        if error.rule != "total" or certificate.nearest is None:
            raise
        hint = "it is about a nearest total, so give the side with --nearest (nearest= in Python)"
        raise InvalidCertificate(f"{error}; {hint}", error.rule) from None


def valid_side(side: Side, argument: str) -> Side:
    if not isinstance(side, str) or side not in checker.SIDES:
        raise InvalidProblem(f"{argument} must be 'above', 'below' or 'either', not {quote(side)}")
    return side


def run_checker(
    problem: Problem, certificate: Certificate, tick: Callable[[], None], side: Side | None = None
) -> Proven:
    with our_errors():
        proofs = {"proof": checker.load(checker.typed(certificate.proof, str, "proof"))}
        if side is not None and certificate.nearest is not None:
            proofs["nearest"] = checker.load(checker.typed(certificate.nearest, str, "nearest"))
        given = _as_given(problem)
        _, status, plan, bound = checker.check(given, _claim(certificate) | proofs, side, tick)
        made = checker.check_plan(given, plan) if side and plan else None
    return Proven(Status(status), None if plan is None else plan.value, bound, side, made)


def check_plan(problem: Problem, certificate: Certificate) -> None:
    """Check the solution alone, for a certificate whose proof the checker has already accepted."""
    given = _as_given(problem)
    with our_errors():
        made = checker.check_plan(given, checker.read_plan(_claim(certificate)))
        if not checker.within(made, *given.total):
            checker.reject("total", f"the plan makes {checker.show(made)}")


def nearer_totals(
    problem: Problem, side: Side, made: Fraction | None
) -> tuple[tuple[Fraction, Fraction | None], Fraction | None]:
    """The totals of which the checker will want proofs, if `made` is to be the nearest."""
    return checker.nearer_totals(_as_given(problem), side, made)


def proof_text(proof: object) -> str:
    return json.dumps(proof, separators=(",", ":"))


def _as_given(problem: Problem) -> checker.Problem:
    items, (least, most) = problem.items, ends(problem.spacing)
    return checker.Problem(
        [item.min_weight for item in items],
        [item.max_weight for item in items],
        [item.value for item in items],
        [item.min_count for item in items],
        [item.max_count for item in items],
        ends(problem.total),
        problem.sense,
        None if problem.units is None else ends(problem.units),
        None if most is None else (least, most),
        problem.end_spacing,
        problem.step,
    )


def _claim(certificate: Certificate) -> dict[str, Any]:
    """All but the proofs, with lists where JSON has them. The checker refuses any other junk."""

    def listed(sequence: Any) -> Any:
        return list(sequence) if isinstance(sequence, tuple) else sequence

    claim = {
        "format": "ukbws-certificate",
        "version": certificate.version,
        "status": str(certificate.status),
        "value": certificate.value,
        "counts": listed(certificate.counts),
        "weights": listed(certificate.weights),
        "bound": certificate.bound,
    }
    for key, cuts, absent in (
        ("pieces", certificate.pieces, None),
        ("spaces", certificate.spaces, ()),
    ):
        if cuts != absent:
            claim[key] = list(map(listed, cuts)) if isinstance(cuts, tuple) else cuts
    return claim


@contextmanager
def our_errors() -> Iterator[None]:
    try:
        yield
    except checker.Rejected as error:
        raise InvalidCertificate(str(error), error.args[0]) from None
    except RecursionError:
        raise InvalidCertificate("rule 'format': the proof is nested too deeply") from None
