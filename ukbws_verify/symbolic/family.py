"""Theorem 3.2 as expressions: a line of solutions that are all equally good."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral

import sympy

from ..errors import InvalidProblem
from ..exact.notation import exact_text, quote
from ..exact.rationals import dot
from ..show.tables import printable
from ..solution import Solution
from ..stage2.degeneracy import column_names, columns, shift_limits, shifted, widest_pair
from . import latex
from .symbols import SPACE, TOTAL, Expr, Setting, exact, expression, is_symbolic

DELTA = sympy.Symbol("delta", real=True)


@dataclass(frozen=True, slots=True)
class Family:
    """Weights that make a solution for every shift from 0 to `max_shift`, as `family` gives them.

    Attributes:
        weights: An expression in the shift for each item.
        pair: The names of the item that rises and of the one that falls. One of them may be "the
            spaces", or "the slack in the total" where that is a range.
        max_shift: The paper's Delta.
        spacing: The size of a space, or None with no spacing.
        total: The total that is made. It moves only if the pair has the slack in it.

    >>> family(2).weights
    (delta + w_{1}, -delta*x_{1}/x_{2} + w_{2})
    """

    weights: tuple[Expr, ...]
    pair: tuple[str, str]
    max_shift: Expr
    spacing: Expr | None
    total: Expr
    _symbols: tuple[Expr, ...] = field(repr=False)  # of the weights, and last of the shift

    def _equations(self) -> list[tuple[Expr, Expr]]:
        equations = list(zip(self._symbols, self.weights, strict=False))
        equations += [] if self.spacing is None else [(SPACE, self.spacing)]
        return equations + ([] if self.total == TOTAL else [(TOTAL, self.total)])

    def __str__(self) -> str:
        lines = [f"{name} = {value}" for name, value in self._equations()]
        lines.append(f"for 0 <= {self._symbols[-1]} <= {self.max_shift}")
        return "\n".join(map(printable, lines))

    def _repr_latex_(self) -> str:
        shift, most = map(sympy.latex, (self._symbols[-1], self.max_shift))
        rows = [(r"\text{for}\quad 0", rf"\leq {shift} \leq {most}")]
        # The tilde is the paper's, for a weight after the shift.
        for name, value in self._equations():
            rows.append((r"\tilde " + sympy.latex(name), "= " + sympy.latex(value)))
        return latex.display(rows)


def family(solution: Solution | int, delta: Expr = DELTA) -> Family | None:
    """Theorem 3.2: the other solutions with the same counts, as one weight rises by `delta`.

    Args:
        solution: A solution with counts; or a number of items, for the paper's own symbols, in
            which item 1 rises and item 2 falls.
        delta: The shift, as a symbol, an expression or an exact number.

    Returns:
        The family with the largest shift, or None if the weights are unique.

    Raises:
        InvalidProblem: If there are no counts, the problem has a step, or `delta` is a float or a
            number that is not from 0 to the largest shift.

    >>> from ukbws_verify import Item, Problem, solve
    >>> found = family(solve(Problem([Item("a", 2, 1, 2), Item("b", 9, 3, 4)], total="4.5")))
    >>> found.weights, found.max_shift
    ((delta + 5/4, 13/4 - delta), 1/4)
    """
    shift = exact(delta, "delta")
    if isinstance(solution, Solution):
        return _of_a_solution(solution, shift)
    if not isinstance(solution, Integral):
        raise InvalidProblem(f"family needs a Solution or a number of items, not {quote(solution)}")
    setting = Setting.of(solution)
    x, w = setting.count_symbols(), setting.weight_symbols()
    if len(x) < 2:
        return None
    most = sympy.Min(*shift_limits(x[0], x[1], setting.highs[0] - w[0], w[1] - setting.lows[1]))
    weights = tuple(_after_the_shift(x, w, 0, 1, shift))
    return Family(weights, ("1", "2"), most, None, TOTAL, (*w, expression(shift)))


def _of_a_solution(solution: Solution, shift: Expr) -> Family | None:
    problem, (region, sizes) = solution.problem, columns(solution)
    if problem.step is not None:
        raise InvalidProblem(
            "family cannot honour step, since only some shifts stay on the grid; "
            "use degeneracy(solution).shift, or drop the step"
        )
    if (widest := widest_pair(region, sizes)) is None:
        return None
    most, i, j = widest
    if not is_symbolic(shift) and not 0 <= shift <= most:
        raise InvalidProblem(f"delta must be from 0 to {exact_text(most)}, not {exact_text(shift)}")
    moved, names = _after_the_shift(region.counts, sizes, i, j, shift), column_names(problem)
    cut = region.items + (problem.spacing is not None)  # all the columns but the slack
    return Family(
        tuple(moved[: region.items]),
        (names[i], names[j]),
        expression(most),
        None if problem.spacing is None else moved[region.items],
        expression(dot(region.counts[:cut], moved[:cut])),
        (*Setting.of(problem).weight_symbols(), expression(shift)),
    )


def _after_the_shift(x: Sequence[Expr], w: Sequence[Expr], i: int, j: int, by: Expr) -> list[Expr]:
    moved = list(w)
    moved[i], moved[j] = shifted(x[i], x[j], w[i], w[j], by)
    return list(map(expression, moved))
