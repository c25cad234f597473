"""SymPy expressions as polynomials in the weights, with rational coefficients.

A polynomial is kept as it was written. Multiplied out, a short one can have a great many terms.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ..errors import InvalidGoal
from ..exact.notation import quote
from ..exact.rationals import balanced_sum, rational
from .direct import Terms

MAX_DEGREE = 24
_MAX_PRODUCTS = 5000  # in one multiplication; past this we do not look for terms that cancel

# Coefficients by monomial. A monomial is its items in order: (0, 0, 2) is w_0^2 w_2.
_Monomials: TypeAlias = dict[tuple[int, ...], Fraction]


class Arithmetic(NamedTuple):
    """What each part of a polynomial stands for, in one way of working it out."""

    weight: Callable[[int], Any]  # of the item with this number
    coefficient: Callable[[Fraction], Any] = lambda number: number
    add: Callable[[list[Any]], Any] = balanced_sum
    multiply: Callable[[list[Any]], Any] = math.prod
    power: Callable[[Any, int], Any] = pow


Formula: TypeAlias = Callable[[Arithmetic], Any]
_DEGREE = Arithmetic(lambda _: 1, lambda _: 0, max, sum, int.__mul__)


def formula_of(expression: Any, names: Sequence[str]) -> Formula:
    """The polynomial in a SymPy expression, or `InvalidGoal`."""
    import sympy

    index = {name: i for i, name in enumerate(names)}

    def walk(node: Any) -> Formula:
        if node.is_Symbol:
            if node.name not in index:
                raise InvalidGoal(f"the problem has no item {quote(node.name)}")
            return lambda how: how.weight(index[node.name])
        if node.is_Rational or node.is_Float:
            number = rational(float(node) if node.is_Float else node, "a coefficient")
            return lambda how: how.coefficient(number)
        if node.is_Add or node.is_Mul:
            parts = [walk(part) for part in node.args]
            return lambda how: (how.add if node.is_Add else how.multiply)([p(how) for p in parts])
        if node.is_Pow and node.exp.is_Integer and node.exp >= 0:
            if node.exp > MAX_DEGREE:
                raise InvalidGoal(f"the power {quote(node.exp)} is past degree {MAX_DEGREE}")
            base = walk(node.base)
            return lambda how: how.power(base(how), int(node.exp))
        if node.is_Pow:
            kind = "sqrt" if node.exp == sympy.S.Half else f"the power {quote(node.exp)}"
        else:
            kind = type(node).__name__
        raise InvalidGoal(
            f"only polynomials with rational coefficients can be optimised, and {quote(node)} "
            f"uses {kind}"
        )

    if isinstance(expression, sympy.Poly):
        expression = expression.as_expr()
    if not isinstance(expression, sympy.Basic):
        raise InvalidGoal(f"Polynomial needs a SymPy expression, not {quote(expression)}")
    try:
        formula = walk(expression)
        if formula(_DEGREE) > MAX_DEGREE:
            raise InvalidGoal(f"the polynomial is past degree {MAX_DEGREE}")
    except RecursionError:
        raise InvalidGoal("the expression is nested too deeply") from None
    return formula


def concave_terms(formula: Formula, sign: int, n: int) -> Terms | None:
    """`sign` times the polynomial as a sum of l w - q w^2 with q >= 0, if it has that form."""
    expansion = Arithmetic(
        lambda item: {(item,): Fraction(1)},
        lambda c: {(): c},
        _sum,
        _product,
        lambda base, exponent: _product([base] * exponent),
    )
    try:
        monomials = {key: sign * c for key, c in formula(expansion).items() if c}
    except OverflowError:
        return None
    for key, c in monomials.items():
        if len(key) > 2 or (len(key) == 2 and (c > 0 or key[0] != key[1])):
            return None
    zero = Fraction(0)
    return [(monomials.get((i,), zero), -monomials.get((i, i), zero)) for i in range(n)]


def _sum(parts: Iterable[_Monomials]) -> _Monomials:
    summed: _Monomials = defaultdict(Fraction)
    for part in parts:
        for key, c in part.items():
            summed[key] += c
    return summed


def _product(factors: list[_Monomials]) -> _Monomials:
    """Multiply out, or raise `OverflowError`. SymPy's own `expand` has no limit."""
    result: _Monomials = {(): Fraction(1)}
    for factor in factors:
        if min(len(result), len(factor)) > 1 and len(result) * len(factor) > _MAX_PRODUCTS:
            raise OverflowError
        pairs = itertools.product(result.items(), factor.items())
        result = _sum({tuple(sorted(left + right)): c * d} for (left, c), (right, d) in pairs)
    return result
