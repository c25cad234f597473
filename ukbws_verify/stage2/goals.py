"""Goals for Stage 2: what makes one choice of weights better than another."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from ..exact.per_item import PerItem, kept
from ..exact.rationals import Number


@dataclass(frozen=True)
class Linear:
    """Maximise the sum of c_i w_i.

    Args:
        c: The coefficients in item order, or by name with 0 for the others.
        minimize: Whether to minimise it instead.

    >>> from ukbws_verify import Item, Problem, select_weights
    >>> pair = Problem([Item("a", 1, 1, 2), Item("b", 1, 3, 5)], total=5)
    >>> print(*select_weights(pair, [1, 1], Linear({"a": 1})).weights)
    2 3
    """

    c: PerItem
    _: KW_ONLY
    minimize: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "c", kept(self.c))


@dataclass(frozen=True)
class _Targets:
    t: PerItem | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "t", kept(self.t))


@dataclass(frozen=True)
class Nearest(_Targets):
    """Minimise the sum over all units of (size - target)^2.

    Args:
        t: The targets in item order, or by name. Other items aim for their own `target`, or else
            for the middle of their range.

    >>> from ukbws_verify import Item, Problem, select_weights
    >>> pair = Problem([Item("a", 1, 1, 2), Item("b", 1, 3, 5)], total=5)
    >>> print(*select_weights(pair, [1, 1], Nearest([2, 4])).weights)
    3/2 7/2
    """


@dataclass(frozen=True)
class Minimax(_Targets):
    """Minimise the largest |size - target| among the units.

    Args:
        t: The targets, as for `Nearest`.

    >>> from ukbws_verify import Item, Problem, select_weights
    >>> pair = Problem([Item("a", 1, 1, 2), Item("b", 1, 3, 5)], total=5)
    >>> print(select_weights(pair, [1, 1], Minimax([2, 4])).goals[0].value)
    1/2
    """


@dataclass(frozen=True)
class Polynomial:
    """Maximise a polynomial in the weights. It cannot be used with a step.

    A concave sum of one-weight terms of degree 2 at most is solved exactly. For the rest, Z3 proves
    how far the result can be from the best.

    Args:
        expression: In SymPy, with symbols that are named as the items and stand for their weights.
        minimize: Whether to minimise it instead.
        tolerance: The gap that Z3 is to prove.
        time_limit: Seconds for that, or None. After it, the gap proven so far is reported.

    >>> import sympy
    >>> from ukbws_verify import Item, Problem, select_weights
    >>> pair = Problem([Item("a", 1, 1, 2), Item("b", 1, 3, 5)], total=5)
    >>> a, b = sympy.symbols("a b")
    >>> print(*select_weights(pair, [1, 1], Polynomial(a * b)).weights)
    2 3
    """

    expression: Any
    _: KW_ONLY
    minimize: bool = False
    tolerance: Number = "1e-6"
    time_limit: float | None = 60


Goal: TypeAlias = Linear | Nearest | Minimax | Polynomial
