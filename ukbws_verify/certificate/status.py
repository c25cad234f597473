"""How far a problem is settled."""

from enum import StrEnum


class Status(StrEnum):
    """How far a problem is settled. Each member is also its own name in small letters.

    `OPTIMAL` and `INFEASIBLE` are proven. `FEASIBLE` and `UNKNOWN` come from a search that was
    stopped, with a solution or without.

    >>> Status.OPTIMAL == "optimal"
    True
    """

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    FEASIBLE = "feasible"
    UNKNOWN = "unknown"
