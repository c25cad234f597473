"""The symbols of a problem, or of the paper's n items, and users' arguments as expressions."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any, TypeAlias

import sympy

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..exact.per_item import per_item
from ..exact.rationals import balanced_sum, rational
from ..problem import Problem, item_names, refuse_too_many
from ..stage1.configuration import count_spaces, require_allowed_counts, size_ranges, whole_count
from . import latex

Expr: TypeAlias = Any  # SymPy has no type annotations
TOTAL, SPACE = sympy.symbols("W g", real=True)


@dataclass(frozen=True)
class Setting:
    """What the formulas are run on: a problem's numbers, or the paper's symbols in their place.

    `lows` and `highs` are the ranges of the weights and then of a space, rounded inwards on a step.
    """

    problem: Problem | None
    names: Sequence[str]
    values: Sequence[Expr]
    lows: Sequence[Expr]
    highs: Sequence[Expr]

    @classmethod
    def of(cls, given: Problem | int) -> "Setting":
        if isinstance(given, Problem):
            values = [item.value for item in given.items]
            return cls(given, item_names(given), values, *size_ranges(given))
        if isinstance(given, bool) or not isinstance(given, Integral) or given < 1:
            raise InvalidProblem(
                f"this needs a Problem, or a whole number of items from 1 up, not {quote(given)}"
            )
        refuse_too_many(int(given))
        names = [str(i) for i in range(1, int(given) + 1)]
        rows = ([symbol(each, name, real=True) for name in names] for each in _PARAMETERS)
        return cls(None, names, *rows)

    @property
    def step(self) -> Fraction | None:
        return None if self.problem is None else self.problem.step

    def count_symbols(self) -> tuple[Expr, ...]:
        # Not `nonnegative`, or SymPy would turn the constraint x >= 0 into True.
        return tuple(symbol("x", name, integer=True) for name in self.names)

    def weight_symbols(self) -> tuple[Expr, ...]:
        return tuple(symbol("w", name, real=True) for name in self.names)

    def counts(self, given: object) -> tuple[Expr, ...]:
        """A user's counts: whole numbers or expressions. None stands for the symbols."""
        if given is None:
            return self.count_symbols()
        counts: list[Expr] = []
        for name, count in zip(
            self.names, per_item(self.names, given, "counts", exact), strict=True
        ):
            counts.append(count if is_symbolic(count) else whole_count(name, count))
        if self.problem is not None and not any(map(is_symbolic, counts)):
            require_allowed_counts(self.problem, tuple(counts))
        return tuple(counts)

    def with_spaces(self, counts: Sequence[Expr]) -> tuple[Expr, ...]:
        """The counts, and then the number of spaces if there is a spacing."""
        if self.problem is None or self.problem.spacing is None:
            return tuple(counts)
        spaces = count_spaces(self.problem, balanced_sum(counts))
        if is_symbolic(spaces) and not self.problem.end_spacing:
            # On symbols that took the branch for some units. No units have no spaces, not -1.
            spaces = sympy.Max(count_spaces(self.problem, 0), spaces)
        return (*counts, spaces)


_PARAMETERS = "v", "w^{min}", "w^{max}"


def symbol(letter: str, item: str, **assumptions: bool) -> Expr:
    """A plain symbol whose name is LaTeX. The braces keep SymPy from reading `pi` as Greek."""
    subscript = item if item.isascii() and item.isalnum() else latex.text(item)
    return sympy.Symbol(f"{letter}_{{{subscript}}}", **assumptions)


def is_symbolic(term: Expr) -> bool:
    return isinstance(term, sympy.Basic) and not term.is_Rational


def exact(given: object, what: str) -> Expr:
    """A `Fraction`, or an expression in symbols. Text is read as a number, and never as code."""
    is_float = isinstance(given, Real) and not isinstance(given, Rational)
    if is_float or (isinstance(given, sympy.Basic) and given.has(sympy.Float)):
        raise InvalidProblem(
            f"{what} must be a symbol or an exact number, but {quote(given)} has a float; "
            "write a Fraction, a sympy.Rational or text such as '2.5'"
        )
    if isinstance(given, sympy.Expr) and given.free_symbols:
        return given
    return rational(given, what)


def expression(term: Expr) -> Expr:
    """What a formula gave, as SymPy. It gives a plain number if it was handed no symbol."""
    if isinstance(term, sympy.Basic):
        return term
    return sympy.Rational(term.numerator, term.denominator)
