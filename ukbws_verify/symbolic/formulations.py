"""The canonical formulation, Stage 1 and Stage 2, with every option."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from ..certificate.checker import spaced_ends
from ..exact.ranges import ends
from ..exact.rationals import balanced_sum, dot
from ..problem import Problem, Sense
from ..show.tables import printable
from ..stage1.configuration import require_within_the_span, span_of
from . import latex
from .symbols import SPACE, TOTAL, Expr, Setting, expression, is_symbolic


@dataclass(frozen=True, slots=True)
class Formulation:
    """A mathematical program in SymPy. In a notebook it shows as typeset mathematics.

    Attributes:
        sense: "max" or "min".
        objective: What is maximised or minimised.
        constraints: Relations that must all hold.
        counts: The symbols for the counts, which are whole numbers, in item order; or ().
        weights: The symbols for the weights in item order, or (). On a step they are means.
        spacing: The symbol for the size of a space, or None.

    >>> print(stage1(1).objective)
    v_{1}*x_{1}
    """

    sense: Sense
    objective: Expr
    constraints: tuple[Expr, ...]
    counts: tuple[Expr, ...]
    weights: tuple[Expr, ...]
    spacing: Expr | None

    def __str__(self) -> str:
        lines = [f"{self.sense}imise {self.objective}", "subject to"]
        lines += [f"  {each}" for each in self.constraints]
        if self.counts:
            lines.append(f"  whole: {', '.join(map(str, self.counts))}")
        return "\n".join(map(printable, lines))

    def _repr_latex_(self) -> str:
        rows = [(rf"\text{{{self.sense}imise}}\quad", sympy.latex(self.objective))]
        conditions = list(map(sympy.latex, self.constraints))
        if self.counts:
            conditions.append(rf"{', '.join(map(sympy.latex, self.counts))} \in \mathbb{{Z}}")
        rows += [
            ("" if k else r"\text{subject to}\quad", each) for k, each in enumerate(conditions)
        ]
        return latex.display(rows)


def canonical(problem: Problem | int) -> Formulation:
    """The canonical formulation: counts and weights together, with the bilinear equality.

    Args:
        problem: A problem; or a number of items, for the paper's own symbols.

    Returns:
        The formulation, with all the problem's options.

    Raises:
        InvalidProblem: If `problem` is neither.

    >>> canonical(2).constraints[0]
    Eq(w_{1}*x_{1} + w_{2}*x_{2}, W)
    """
    setting = Setting.of(problem)
    x = setting.count_symbols()
    constraints = [*_weights_make_the_total(setting, x), *_counts_are_allowed(setting, x)]
    w, space = setting.weight_symbols(), _space(setting)
    return Formulation(_sense(setting), _value(setting, x), _relations(constraints), x, w, space)


def stage1(problem: Problem | int) -> Formulation:
    """Stage 1: an integer program for the counts alone. It is linear under every option.

    Args:
        problem: A problem; or a number of items, for the paper's own symbols.

    Returns:
        The formulation. With a spacing, each unit is counted with one space, and the ends of the
        total make up for the space too many or too few.

    Raises:
        InvalidProblem: If `problem` is neither.

    >>> from ukbws_verify import Item
    >>> stage1(Problem([Item("panel", 1, 4, 5)], total=14)).constraints
    (4*x_{panel} <= 14, 5*x_{panel} >= 14, x_{panel} >= 0)
    """
    setting = Setting.of(problem)
    x, (bottom, top) = setting.count_symbols(), _ends_of_the_total(setting)
    units = x
    if setting.problem is not None and setting.problem.spacing is not None:
        units, space = (*x, balanced_sum(x)), (setting.lows[-1], setting.highs[-1])
        bottom, spaced_top = spaced_ends(bottom, top or 0, *space, setting.problem.end_spacing)
        top = None if top is None else spaced_top
    lightest, heaviest = span_of(units, setting.lows, setting.highs)
    rows = [*_between(None, lightest, top), *_between(bottom, heaviest, None)]
    constraints = _relations([*rows, *_counts_are_allowed(setting, x)])
    return Formulation(_sense(setting), _value(setting, x), constraints, x, (), None)


def stage2(problem: Problem | int, counts: Expr = None) -> Formulation:
    """Stage 2: the weights with which given counts make the total.

    Args:
        problem: A problem; or a number of items, for the paper's own symbols.
        counts: Whole numbers or symbols, in item order or by name. By default, the symbols x.

    Returns:
        The formulation. Its objective is 0, the paper's constant f: any such weights will do.

    Raises:
        InvalidProblem: If an argument cannot be used.
        NotFeasible: If the counts break a limit or cannot make the total.

    >>> from ukbws_verify import Item
    >>> stage2(Problem([Item("panel", 1, 4, 5)], total=14), [3]).constraints
    (Eq(3*w_{panel}, 14), w_{panel} >= 4, w_{panel} <= 5)
    """
    setting = Setting.of(problem)
    x = setting.counts(counts)
    constraints = list(_weights_make_the_total(setting, x))
    if setting.problem is not None and any(map(is_symbolic, x)):
        constraints += _counts_are_allowed(setting, x)  # which could not be checked on symbols
    elif setting.problem is not None:
        span = span_of(setting.with_spaces(x), setting.lows, setting.highs)
        require_within_the_span(setting.problem.total, *span)
    w, space = setting.weight_symbols(), _space(setting)
    return Formulation("max", sympy.S.Zero, _relations(constraints), (), w, space)


def _weights_make_the_total(setting: Setting, counts: Sequence[Expr]) -> Iterator[Expr]:
    units, sizes = setting.with_spaces(counts), setting.weight_symbols()
    ranges: list[Any] = list(zip(setting.lows, setting.highs, strict=True))
    stated = ranges
    if (problem := setting.problem) is not None:
        stated = [(item.min_weight, item.max_weight) for item in problem.items]
        if problem.spacing is not None:
            sizes, stated = (*sizes, SPACE), [*stated, ends(problem.spacing)]
    bottom, top = _ends_of_the_total(setting)
    yield from _between(bottom, dot(units, sizes), top)
    for count, size, (low, high), on_grid in zip(units, sizes, stated, ranges, strict=True):
        yield from _between(low, size, high)
        if setting.step is not None:
            # Units on the grid make just the multiples of the step between the rounded ends.
            length = expression(count * size)
            yield sympy.Eq(sympy.Mod(length, expression(setting.step)), 0)
            if on_grid != (low, high):
                yield from _between(count * on_grid[0], length, count * on_grid[1])


def _counts_are_allowed(setting: Setting, counts: Sequence[Expr]) -> Iterator[Expr]:
    if (problem := setting.problem) is None:
        yield from (count >= 0 for count in counts)
        return
    for item, count in zip(problem.items, counts, strict=True):
        yield from _between(item.min_count, count, item.max_count)
    if problem.units is not None:
        fewest, most = ends(problem.units)
        yield from _between(fewest, balanced_sum(counts), most)


def _between(low: Expr | None, term: Expr, high: Expr | None) -> list[Expr]:
    """An end that is None is no limit."""
    term, low, high = (None if each is None else expression(each) for each in (term, low, high))
    if low is not None and low == high:
        return [sympy.Eq(term, low)]
    return ([] if low is None else [term >= low]) + ([] if high is None else [term <= high])


def _relations(constraints: Iterable[Expr]) -> tuple[Expr, ...]:
    """Without those that SymPy has found to be true whatever the symbols are."""
    return tuple(each for each in constraints if each is not sympy.true)


def _ends_of_the_total(setting: Setting) -> tuple[Expr, Expr | None]:
    return (TOTAL, TOTAL) if setting.problem is None else ends(setting.problem.total)


def _value(setting: Setting, counts: Sequence[Expr]) -> Expr:
    return expression(dot(counts, setting.values))


def _sense(setting: Setting) -> Sense:
    return "max" if setting.problem is None else setting.problem.sense


def _space(setting: Setting) -> Expr | None:
    return None if setting.problem is None or setting.problem.spacing is None else SPACE
