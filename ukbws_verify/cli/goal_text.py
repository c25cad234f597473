"""Goals as they are written after --goal. The text is parsed, and never run."""

import ast
import csv
import operator
from typing import Any

from ..errors import InvalidGoal
from ..exact.notation import quote
from ..exact.per_item import PerItem
from ..exact.rationals import rational
from ..goals import Goal, Linear, Minimax, Nearest, Polynomial
from ..stage2.polynomial import MAX_DEGREE

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def parse_goal(text: str) -> Goal:
    kind, _, rest = (part.strip() for part in text.partition(":"))
    if kind in ("nearest", "minimax"):
        return (Nearest if kind == "nearest" else Minimax)(_figures(rest) if rest else None)
    if kind == "linear" and rest:
        return Linear(_figures(rest))
    if kind in ("max", "min") and rest:
        try:
            expression = _expression(ast.parse(rest, mode="eval").body, rest, 1)
        except InvalidGoal:
            raise
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise InvalidGoal(
                f"cannot read the polynomial {quote(rest)}; put quotation marks around a name "
                "that is not a single word"
            ) from None
        return Polynomial(expression, minimize=kind == "min")
    raise InvalidGoal(
        f"cannot read the goal {quote(text)}; write nearest, minimax, linear:NAME=C,..., "
        "max:POLYNOMIAL or min:POLYNOMIAL"
    )


def _figures(text: str) -> PerItem:
    """1,2,3 in item order, or NAME=1,"NAME, TOO=2" by name."""
    parts = next(csv.reader([text.replace("\n", " ").replace("\r", " ")], skipinitialspace=True))
    if "=" not in text:
        return parts
    figures = {}
    for part in parts:
        name, equals, figure = part.rpartition("=")
        if not equals or name.strip() in figures:
            raise InvalidGoal(f"in a goal, {quote(part)} must be NAME=NUMBER, once for a name")
        figures[name.strip()] = figure
    return figures


def _expression(node: ast.expr, source: str, power: int) -> Any:
    """`power` is the product of the exponents around `node`."""
    import sympy

    text = ast.get_source_segment(source, node) or ""
    match node:
        case ast.Name():
            return sympy.Symbol(text)  # `node.id` is normalised, and an item's name is not
        case ast.Constant(value=str(name)):
            return sympy.Symbol(name)
        case ast.Constant():
            return sympy.Rational(*rational(text, "a coefficient").as_integer_ratio())
        case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            sign = -1 if isinstance(node.op, ast.USub) else 1
            return sign * _expression(node.operand, source, power)
        case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=int(exponent))):
            if power * exponent > MAX_DEGREE:
                raise InvalidGoal(f"{quote(text)} is past the limit of degree {MAX_DEGREE}")
            return _expression(node.left, source, power * max(1, exponent)) ** int(exponent)
        case ast.BinOp() if type(node.op) in _OPERATORS:
            left, right = (_expression(side, source, power) for side in (node.left, node.right))
            return _OPERATORS[type(node.op)](left, right)
    raise InvalidGoal(
        f"{quote(text)} is not part of a polynomial; use names, numbers, + - * / and ** with a "
        "whole power"
    )
