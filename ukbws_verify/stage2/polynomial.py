"""SymPy expressions as polynomials in the weights, with rational coefficients."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ..errors import InvalidGoal
from ..rationals import quote, rational
from .direct import Terms

MAX_DEGREE = 24
_MAX_PRODUCTS = 200_000

# Coefficients by monomial. A monomial is its items in order: (0, 0, 2) is w_0^2 w_2.
Monomials = dict[tuple[int, ...], Fraction]


def expand(expression: Any, names: Sequence[str]) -> Monomials:
    """Multiply out within limits, which SymPy's own `expand` does not have."""
    import sympy

    index = {name: i for i, name in enumerate(names)}

    def walk(node: Any) -> Monomials:
        if node.is_Symbol:
            if node.name not in index:
                raise InvalidGoal(f"the problem has no item {quote(node.name)}")
            return {(index[node.name],): Fraction(1)}
        if node.is_Rational or node.is_Float:
            return {(): rational(float(node) if node.is_Float else node, "a coefficient")}
        if node.is_Add:
            total: Monomials = defaultdict(Fraction)
            for part in node.args:
                for key, c in walk(part).items():
                    total[key] += c
            return total
        if node.is_Mul:
            return _product([walk(part) for part in node.args])
        if node.is_Pow and node.exp.is_Integer and node.exp >= 0:
            if node.exp > MAX_DEGREE:
                raise InvalidGoal(f"the power {quote(node.exp)} is past degree {MAX_DEGREE}")
            return _product([walk(node.base)] * int(node.exp))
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
        return {key: c for key, c in walk(expression).items() if c}
    except RecursionError:
        raise InvalidGoal("the expression is nested too deeply") from None


def _product(factors: list[Monomials]) -> Monomials:
    result: Monomials = {(): Fraction(1)}
    degree = sum(max(map(len, factor)) for factor in factors)
    for factor in factors:
        if degree > MAX_DEGREE or len(result) * len(factor) > _MAX_PRODUCTS:
            raise InvalidGoal(
                f"the polynomial is past degree {MAX_DEGREE} or {_MAX_PRODUCTS:,} terms"
            )
        product: Monomials = defaultdict(Fraction)
        for left, c in result.items():
            for right, d in factor.items():
                product[tuple(sorted(left + right))] += c * d
        result = product
    return result


def evaluate(monomials: Monomials, weights: Sequence[Any]) -> Any:
    return sum(math.prod((weights[i] for i in key), start=c) for key, c in monomials.items())


def concave_terms(monomials: Monomials, n: int) -> Terms | None:
    """The polynomial as a sum of l w - q w^2 with q >= 0, if it has that form."""
    if any(
        len(key) > 2 or (len(key) == 2 and (c > 0 or key[0] != key[1]))
        for key, c in monomials.items()
    ):
        return None
    zero = Fraction(0)
    return [(monomials.get((i,), zero), -monomials.get((i, i), zero)) for i in range(n)]
