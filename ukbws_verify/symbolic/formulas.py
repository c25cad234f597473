"""Corollary 3.9, Definition 3.11 and Theorem 3.12 as expressions."""

from collections.abc import Sequence
from fractions import Fraction

import sympy

from ..errors import InvalidProblem
from ..exact.options import require_multiple
from ..exact.ranges import Range
from ..problem import Problem
from ..stage1.configuration import require_within_the_span, span_of
from ..stage2 import default
from ..stage2.default import WeightRegion
from .symbols import TOTAL, Expr, Setting, exact, expression, is_symbolic


def span(problem: Problem | int, counts: Expr = None) -> Expr:
    """Corollary 3.9: the totals that these counts can make, spaces included.

    Args:
        problem: A problem, whose own total plays no part; or a number of items.
        counts: Whole numbers or symbols, in item order or by name. By default, the symbols x.

    Returns:
        An `Interval`, which SymPy makes a `FiniteSet` if it is one total. On a step it stands for
        the multiples of the step in it.

    Raises:
        InvalidProblem: If an argument cannot be used.
        NotFeasible: If the counts break a limit on counts or units.

    >>> from ukbws_verify import Item
    >>> span(Problem([Item("panel", 1, 4, 5)], total=14), [3])
    Interval(12, 15)
    """
    setting = Setting.of(problem)
    return sympy.Interval(*map(expression, _span(setting, setting.counts(counts))))


def sigma(problem: Problem | int, counts: Expr = None, W: Expr = None) -> Expr:
    """Definition 3.11: where the total lies in the span of these counts, from 0 to 1.

    Args:
        problem: A problem, or a number of items.
        counts: Whole numbers or symbols, in item order or by name. By default, the symbols x.
        W: The total, as an exact number or an expression. By default the problem's; and if that is
            a range, the total that `solve` would choose for these counts.

    Returns:
        An expression. Where the span is one total and the paper has 0/0, it is 0 at that total.

    Raises:
        InvalidProblem: If an argument cannot be used.
        NotFeasible: If the counts break a limit, or `W` is a number outside their span.

    >>> from ukbws_verify import Item
    >>> sigma(Problem([Item("panel", 1, 4, 5)], total=14), [3], sympy.Symbol("W"))
    W/3 - 4
    """
    setting = Setting.of(problem)
    x = setting.counts(counts)
    return expression(default.sigma(_total(setting, x, W), *_span(setting, x)))


def weights(problem: Problem | int, counts: Expr = None, W: Expr = None) -> tuple[Expr, ...]:
    """Theorem 3.12: weights with which these counts make the total. They are those of `solve`.

    Args:
        problem: A problem, or a number of items.
        counts: Whole numbers or symbols, in item order or by name. By default, the symbols x.
        W: The total, as for `sigma`.

    Returns:
        An expression for each item. A space lies at the same position, sigma, in its own range.

    Raises:
        InvalidProblem: If an argument cannot be used; or if there is a step, and `W` or a count is
            not a number.
        NotFeasible: If the counts break a limit, or `W` is a number outside their span.

    >>> from ukbws_verify import Item
    >>> weights(Problem([Item("panel", 1, 4, 5)], total=14), [3], sympy.Symbol("W"))
    (W/3,)
    """
    setting = Setting.of(problem)
    x = setting.counts(counts)
    total, items = _total(setting, x, W), len(x)
    if setting.step is None:
        position = default.sigma(total, *_span(setting, x))
        ranges = zip(setting.lows, setting.highs, strict=True)
        sizes = [default.default_weight(low, high, position) for low, high in ranges]
    elif any(map(is_symbolic, (total, *x))):
        raise InvalidProblem(
            "weights cannot honour step in symbols, since the sizes are then rounded one item "
            "after another; give W and the counts as numbers, or drop the step"
        )
    else:
        lows, highs = list(setting.lows), list(setting.highs)
        region = WeightRegion(setting.with_spaces(x), total, lows, highs, items, setting.step)
        sizes = region.point()
    return tuple(map(expression, sizes[:items]))


def _span(setting: Setting, counts: Sequence[Expr]) -> tuple[Expr, Expr]:
    return span_of(setting.with_spaces(counts), setting.lows, setting.highs)


def _total(setting: Setting, counts: tuple[Expr, ...], given: Expr) -> Expr:
    """The total that the weights are to make. As far as it is a number, the counts can make it."""
    problem, ends = setting.problem, _span(setting, counts)
    own = TOTAL if problem is None else problem.total
    total = own if given is None else exact(given, "W")
    if isinstance(total, Fraction) and setting.step is not None:
        require_multiple(total, setting.step, "W")
    if not any(map(is_symbolic, (total, *ends))):
        require_within_the_span(total, *ends)
    if problem is None or not isinstance(total, Range):
        return total
    if any(map(is_symbolic, counts)):
        raise InvalidProblem(
            f"total is a range ({total}), and symbolic counts do not say which total in it is "
            "made; give it as W"
        )
    return WeightRegion.of(problem, counts).default_total()
