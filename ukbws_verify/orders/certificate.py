"""An order's certificate as a Python object, and the way from it to the checker."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from ..certificate import checker
from ..certificate.format import Proven, Side, our_errors, proof_text, verifier
from ..certificate.status import Status
from ..compatibility import opens_old_pickles
from ..errors import InvalidCertificate, InvalidProblem
from ..exact.notation import fraction_text, quote
from . import order_checker
from .order import Order, as_document, required

# (stock number, times, pieces), where a piece is (part number, count, size).
CutBars: TypeAlias = tuple[int, int, tuple[tuple[int, int, Fraction], ...]]


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class OrderCertificate:
    """A claim about an order, and its proof. It means nothing until it is verified.

    Attributes:
        status: What is claimed.
        cost: The cost of the plan, if there is one.
        bound: What no plan costs less than, if the search was stopped.
        patterns: The plan, as (stock number, times, pieces). A piece is (part number, count, size).
        materials: The proof for each material, as JSON text.
        version: The format version.

    >>> from ukbws_verify.orders import Part, Stock, solve_order
    >>> certificate = solve_order(Order([Part("leg", 7, 3)], [Stock("bar", 20)])).certificate
    >>> OrderCertificate.from_json(certificate.to_json()) == certificate
    True
    """

    status: Status
    cost: Fraction | None
    bound: Fraction | None
    patterns: tuple[CutBars, ...] | None = field(repr=False)
    materials: str = field(repr=False)
    version: int = field(default=order_checker.VERSION, repr=False)

    def to_json(self) -> str:
        """Return the certificate as text, in the format of docs/order-certificates.md."""
        claim = json.dumps(_claim(self), default=fraction_text)
        return f'{claim[:-1]}, "materials": {self.materials}}}\n'

    @classmethod
    def from_json(cls, text: str | bytes) -> OrderCertificate:
        """Return the certificate in `text`, or raise `InvalidCertificate`. It is not verified."""
        with our_errors():
            document = _load(text)
            stated, cost, listed, bound = order_checker.read_claim(document)
            materials = proof_text(checker.typed(document.get("materials"), list, "materials"))
        status = Status(stated)
        patterns = tuple(
            (stock, times, tuple((part, count, Fraction(size)) for part, count, size in pieces))
            for stock, times, pieces in listed
        )
        return cls(
            status,
            cost,
            None if status is Status.OPTIMAL else bound,
            None if cost is None else patterns,
            materials,
        )


def verify_order(
    order: Order,
    certificate: OrderCertificate | str | bytes,
    *,
    tick: Callable[[], None] = lambda: None,
) -> Proven:
    """Run the checker on an order's certificate.

    Args:
        order: The order that the claim must be true of, with all its options.
        certificate: An `OrderCertificate`, or its JSON text.
        tick: Called often during the check. Whatever it raises ends the check.

    Returns:
        What is proven. Its value is the cost of the plan, and no plan costs less than its bound.

    Raises:
        InvalidCertificate: If the checker says no. It names the rule and the place.
        InvalidProblem: If `order` is not an `Order`.

    >>> from ukbws_verify.orders import Part, Stock, solve_order
    >>> order = Order([Part("leg", 7, 3)], [Stock("bar", 20, cost=5)])
    >>> verify_order(order, solve_order(order).certificate).value
    Fraction(10, 1)
    """
    given = as_given(required(order))
    with our_errors():
        text = certificate.to_json() if isinstance(certificate, OrderCertificate) else certificate
        status, cost, _, bound = order_checker.check(given, _load(text), tick)
    return Proven(Status(status), cost, bound, _of_an_order=True)


@verifier.register(Order)
def _verify(
    order: Order, certificate: Any, nearest: Side | None, tick: Callable[[], None]
) -> Proven:
    if nearest is not None:
        raise InvalidProblem("nearest is for one total, and an order has no nearest total")
    return verify_order(order, certificate, tick=tick)


def as_given(order: Order) -> order_checker.Order:
    """The order as the checker reads it from the user's own figures."""
    return order_checker.read_order(as_document(order))


def check_material(
    order: order_checker.Order, proof: str, tick: Callable[[], None]
) -> Fraction | None:
    """The bound that the text of one material's proof proves; None if it cannot be cut."""
    with our_errors():
        return order_checker.check_material(order, checker.load(proof), tick)[1]


def check_claim(
    order: order_checker.Order, certificate: OrderCertificate, bounds: order_checker.Bounds
) -> Proven:
    """Finish the check of a certificate whose materials `check_material` has accepted."""
    with our_errors():
        claim = order_checker.read_claim(_claim(certificate))
        order_checker.check_claim(order, claim, bounds, lambda: None)
    return Proven(Status(claim.status), claim.cost, claim.bound)


def _claim(certificate: OrderCertificate) -> dict[str, Any]:
    """All but the proofs, as JSON holds it."""
    patterns = [
        {"stock": stock, "times": times, "pieces": list(map(list, pieces))}
        for stock, times, pieces in certificate.patterns or ()
    ]
    return {
        "format": order_checker.FORMAT,
        "version": certificate.version,
        "status": str(certificate.status),
        "cost": certificate.cost,
        "bound": certificate.bound,
        "patterns": None if certificate.patterns is None else patterns,
    }


def _load(text: object) -> Any:
    if not isinstance(text, str | bytes):
        raise InvalidCertificate(f"an order's certificate is needed, or its JSON: {quote(text)}")
    return checker.load(text)
