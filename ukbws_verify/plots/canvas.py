"""What the plots share: Matplotlib itself, colours, and text that stays text."""

from decimal import Context
from fractions import Fraction

from ..errors import InvalidProblem, missing_extra
from ..exact.notation import exact_text
from ..show.tables import printable

try:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
except ImportError:
    raise missing_extra("Plotting", "Matplotlib", "plot") from None

__all__ = ["Axes", "Figure"]

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED, GREY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#999999"
COLOURS = [BLUE, ORANGE, GREEN, RED, "#CC79A7", "#56B4E9", "#F0E442", "#444444"]


def axes(ax: Axes | None, width: float, height: float) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()


def name(text: str, longest: int = 30) -> str:
    """Long names often differ only at the end, so it is the middle that goes."""
    text = printable(text)
    half = longest // 2
    return text if len(text) <= longest else f"{text[:half]}…{text[1 - half :]}"


def figure(number: Fraction | int) -> str:
    """A short form of a number, marked with ~ if it is rounded."""
    exact = Fraction(number)
    if len(text := exact_text(exact)) <= 11 and "/" not in text:
        return text
    context = Context(prec=6)
    rounded = context.divide(exact.numerator, exact.denominator)
    return "~" * (rounded != exact) + f"{rounded.normalize(context):g}"


def place(number: Fraction | int) -> float:
    if not -(10**300) < number < 10**300:
        raise InvalidProblem("numbers above 1e300 cannot be drawn on an axis")
    return float(number)
