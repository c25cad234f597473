"""The algebra again in SymPy, apart from Z3. It derives each formula and compares the package's."""

import sympy

from ..shipped import default_weight, shift_limits, shifted, sigma


def _same(derived: list[sympy.Expr], shipped: object) -> bool:
    return len(derived) == 1 and sympy.simplify(derived[0] - shipped) == 0


def sigma_from_the_equality() -> bool:
    """Solving sum x_i w_i = W for the position gives Definition 3.11, for a symbolic n."""
    i, n = sympy.symbols("i n", integer=True, positive=True)
    x, a, b = (sympy.IndexedBase(name)[i] for name in "xab")
    s, W, low, high = sympy.symbols("s W low high")
    # The term of item i is linear in x_i a_i and x_i b_i, so the sum is linear in their sums.
    term = sympy.expand(x * default_weight(a, b, s))
    total = sympy.factor_terms(sympy.Sum(term, (i, 1, n)).expand())
    total = total.subs({sympy.Sum(x * a, (i, 1, n)): low, sympy.Sum(x * b, (i, 1, n)): high})
    return _same(sympy.solve(total - W, s), sigma(W, low, high))


def shift_from_the_equality() -> bool:
    """If item i gains delta, keeping the total gives item j's weight, and its range gives Delta."""
    x_i, x_j, w_i, w_j, delta, down, new = sympy.symbols("x_i x_j w_i w_j delta down new")
    raised, lowered = shifted(x_i, x_j, w_i, w_j, delta)
    kept = sympy.solve(x_i * (w_i + delta) + x_j * new - (x_i * w_i + x_j * w_j), new)
    at_minimum = sympy.solve(kept[0] - (w_j - down), delta)
    up, limit = shift_limits(x_i, x_j, delta, down)
    return (
        _same([w_i + up], raised)
        and _same([delta], up)
        and _same(kept, lowered)
        and _same(at_minimum, limit)
    )
