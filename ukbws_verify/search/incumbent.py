"""The incumbent: the best counts that any method has found, and the bounds that are proven."""

from fractions import Fraction
from typing import Any, NamedTuple

from ..limits import Limits
from .model import AggregatedRow, Model, Used
from .tree import Node, as_proof


class Bound(NamedTuple):
    """A proof that no counts are worth more than `value`."""

    value: int
    proof: dict[str, Any]
    check_work: int  # about what it costs the checker


class Incumbent:
    """A proof must rule out `target` and above: 1 more than the best value, or None for anything.

    `root` is the aggregated row of the linear relaxation, which gives the first bound. `vertex` is
    that relaxation's optimum, rounded.
    """

    def __init__(self, model: Model, limits: Limits, root: AggregatedRow, vertex: Used) -> None:
        self.model, self.limits, self.root, self.vertex = model, limits, root, vertex
        self.target: int | None = None
        self.used: Used | None = None
        # How far down the method whose turn it is has brought its own bound; it sets the pace.
        self.reached: int | None = None
        self.bounds = [Bound(root.bound, as_proof(Node().close(root.multipliers)), 0)]

    def is_beaten_by(self, value: int) -> bool:
        return self.target is None or value >= self.target

    def offer(self, used: Used) -> bool:
        """Keep these counts if they are feasible and better, and say whether they were."""
        value = self.model.value(used)
        if kept := self.is_beaten_by(value) and self.model.allows(used):
            self.target, self.used = value + 1, used
        return kept

    def prove_bound(self, value: int, proof: Node, check_work: int) -> None:
        """Keep a proof that nothing is worth more than `value`, for a search that is stopped."""
        self.reached = value
        if value < self.bound:
            # One that is both weaker and dearer will never be wanted.
            cheaper = [bound for bound in self.bounds if bound.check_work <= check_work]
            self.bounds = [*cheaper, Bound(value, as_proof(proof), check_work)]

    @property
    def bound(self) -> int:
        return self.bounds[-1].value

    def standing(self) -> tuple[Fraction | None, Fraction]:
        """The best value and the bound, as the user knows them."""
        worth = self.model.worth
        return None if self.target is None else worth(self.target - 1), worth(self.bound)
