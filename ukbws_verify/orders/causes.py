"""Why an order cannot be cut: the facts, and a sentence for each."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from ..compatibility import opens_old_pickles
from ..exact.notation import quote, readable

Kind: TypeAlias = Literal[
    "no stock", "too long", "short", "available", "max_waste", "max_pieces", "limits"
]


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class Cause:
    """One fact about a material that cannot be cut.

    | `kind` | `names` | `needed` | `given` |
    |---|---|---|---|
    | no stock | the parts | | |
    | too long | the parts | | the longest usable length |
    | short | | the parts' length | what the stock can give |
    | available | one stock | bars that are enough | its `available` |
    | max_waste, max_pieces | | a limit that is enough | the order's limit |
    | limits | the fields that may be to blame | | |
    """

    kind: Kind
    material: str | None
    names: tuple[str, ...] = ()
    needed: Fraction = Fraction(0)
    given: Fraction = Fraction(0)

    def sentence(self, length: Callable[[Fraction], str] = readable) -> str:
        """The fact in words. `length` writes a length, perhaps in the user's unit."""
        names, needed, given = ", ".join(map(quote, self.names)), self.needed, self.given
        of = "" if self.material is None else f" of {quote(self.material)}"
        match self.kind:
            case "no stock":
                return f"there is no stock{of} for {names}"
            case "too long":
                fit = "fits" if len(self.names) == 1 else "fit"
                return f"{names} {fit} no stock{of}: the longest usable length is {length(given)}"
            case "short":
                return (
                    f"the stock{of} is short by at least {length(needed - given)}: the parts "
                    f"take {length(needed)} with their kerfs, and it gives {length(given)}"
                )
            case "available":
                more = f"{needed - given} more bar{'s' * (needed - given != 1)}"
                return f"the stock{of} runs short: {more} of {names} would be enough"
            case "max_waste":
                return (
                    f"the parts{of} cannot be cut with a max_waste of {length(given)}: "
                    f"{length(needed)} would be enough"
                )
            case "max_pieces":
                return (
                    f"the parts{of} cannot be cut with a max_pieces of {given}: "
                    f"{needed} would be enough"
                )
        return f"the parts{of} cannot be cut within {' and '.join(self.names)}"
