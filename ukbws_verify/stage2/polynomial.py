"""SymPy expressions as polynomials in the weights, with rational coefficients.

A polynomial is kept as it was written. Multiplied out, a short one can have a great many terms.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ..errors import InvalidGoal
from ..exact.notation import quote
from ..exact.rationals import balanced_sum, rational
from .direct import Terms

MAX_DEGREE = 24
_MAX_PRODUCTS = 5000  # in one multiplication; past this we do not look for terms that cancel


class Weight(NamedTuple):
    item: int


class Sum(NamedTuple):
    parts: list["Tree"]


class Product(NamedTuple):
    factors: list["Tree"]


class Power(NamedTuple):
    base: "Tree"
    exponent: int


Tree: TypeAlias = Fraction | Weight | Sum | Product | Power

# Coefficients by monomial. A monomial is its items in order: (0, 0, 2) is w_0^2 w_2.
_Monomials: TypeAlias = dict[tuple[int, ...], Fraction]


def tree_of(expression: Any, names: Sequence[str]) -> Tree:
    """The polynomial in a SymPy expression, or `InvalidGoal`."""
    import sympy

    index = {name: i for i, name in enumerate(names)}

    def walk(node: Any) -> Tree:
        if node.is_Symbol:
            if node.name not in index:
                raise InvalidGoal(f"the problem has no item {quote(node.name)}")
            return Weight(index[node.name])
        if node.is_Rational or node.is_Float:
            return rational(float(node) if node.is_Float else node, "a coefficient")
        if node.is_Add or node.is_Mul:
            return (Sum if node.is_Add else Product)([walk(part) for part in node.args])
        if node.is_Pow and node.exp.is_Integer and node.exp >= 0:
            if node.exp > MAX_DEGREE:
                raise InvalidGoal(f"the power {quote(node.exp)} is past degree {MAX_DEGREE}")
            return Power(walk(node.base), int(node.exp))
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
        tree = walk(expression)
        if _degree(tree) > MAX_DEGREE:
            raise InvalidGoal(f"the polynomial is past degree {MAX_DEGREE}")
    except RecursionError:
        raise InvalidGoal("the expression is nested too deeply") from None
    return tree


def _degree(tree: Tree) -> int:
    match tree:
        case Sum(parts):
            return max(map(_degree, parts))
        case Product(factors):
            return sum(map(_degree, factors))
        case Power(base, exponent):
            return _degree(base) * exponent
    return int(isinstance(tree, Weight))


def evaluate(tree: Tree, weights: Sequence[Any], *, sizes: bool = False) -> Any:
    """At numbers or at terms. With `sizes`, every coefficient counts by its absolute value."""
    match tree:
        case Weight(item):
            return weights[item]
        case Sum(parts):
            return balanced_sum(evaluate(part, weights, sizes=sizes) for part in parts)
        case Product(factors):
            return math.prod(evaluate(factor, weights, sizes=sizes) for factor in factors)
        case Power(base, exponent):
            return evaluate(base, weights, sizes=sizes) ** exponent
        case _:
            return abs(tree) if sizes else tree


def concave_terms(tree: Tree, n: int) -> Terms | None:
    """The polynomial as a sum of l w - q w^2 with q >= 0, if it has that form."""
    try:
        monomials = {key: c for key, c in _expanded(tree).items() if c}
    except OverflowError:
        return None
    for key, c in monomials.items():
        if len(key) > 2 or (len(key) == 2 and (c > 0 or key[0] != key[1])):
            return None
    zero = Fraction(0)
    return [(monomials.get((i,), zero), -monomials.get((i, i), zero)) for i in range(n)]


def _expanded(tree: Tree) -> _Monomials:
    """Multiply out, or raise `OverflowError`. SymPy's own `expand` has no limit."""
    match tree:
        case Weight(item):
            return {(item,): Fraction(1)}
        case Sum(parts):
            summed: _Monomials = defaultdict(Fraction)
            for part in parts:
                for key, c in _expanded(part).items():
                    summed[key] += c
            return summed
        case Product(factors):
            return _product([_expanded(factor) for factor in factors])
        case Power(base, exponent):
            return _product([_expanded(base)] * exponent)
        case _:
            return {(): tree}


def _product(factors: list[_Monomials]) -> _Monomials:
    result: _Monomials = {(): Fraction(1)}
    for factor in factors:
        if min(len(result), len(factor)) > 1 and len(result) * len(factor) > _MAX_PRODUCTS:
            raise OverflowError
        product: _Monomials = defaultdict(Fraction)
        for left, c in result.items():
            for right, d in factor.items():
                product[tuple(sorted(left + right))] += c * d
        result = product
    return result
