"""The best value against the total, as steps."""

from typing import TYPE_CHECKING

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..exact.ranges import ends
from ..show.problem import size_words
from .canvas import BLUE, GREY, ORANGE, RED, Axes, axes, figure, place
from .fonts import lettering

if TYPE_CHECKING:
    from ..symbolic import Curve

_MOST_MARKED = 40  # steps; with more, the marks at their ends would hide them
_WHOLE_HEIGHT = (0, 1)


def plot_curve(curve: "Curve", *, ax: Axes | None = None) -> Axes:
    """Draw the best value at each total, the totals that cannot be made, and the problem's own.

    A filled dot is an end that belongs to its step, and a hollow dot one that does not.

    Args:
        curve: From `symbolic.optimum_by_total`.
        ax: Where to draw, or None for a new figure.

    Returns:
        The axes.

    Raises:
        InvalidProblem: If `curve` is not a curve.

    >>> from ukbws_verify import Item, Problem, symbolic
    >>> plot_curve(symbolic.optimum_by_total(Problem([Item("panel", 1, 4, 5)], 14))).get_ylabel()
    'most value'
    """
    from ..symbolic.curve import Curve, stretches  # the other plots do without SymPy

    if not isinstance(curve, Curve):
        raise InvalidProblem(f"plot_curve needs a curve, not {quote(curve)}; see optimum_by_total")
    problem, ax = curve.problem, axes(ax, 8, 4.5)
    steps = []
    gaps, unsettled, closed_ends, open_ends = (list[tuple[float, float]]() for _ in range(4))
    widening = place(problem.step or 0) / 2  # on a step, a band stands around each multiple
    for totals, piece in stretches(curve):
        low, high = place(totals.low), place(totals.high)
        if piece is None or piece.value is None:
            band = low - widening, high - low + 2 * widening
            (unsettled if piece is None else gaps).append(band)
            continue
        steps.append((value := place(piece.value), low, high))
        (open_ends if totals.low_open else closed_ends).append((low, value))
        (open_ends if totals.high_open else closed_ends).append((high, value))

    _draw_bands(ax, gaps, GREY, "cannot be made")
    _draw_bands(ax, unsettled, ORANGE, "not settled")
    if steps:
        ax.hlines(*zip(*steps, strict=True), color=BLUE, linewidth=2, label="best value")
    size = 5 if len(steps) <= _MOST_MARKED else 2.5
    # A closed end is drawn last, since a neighbour of equal value has an open one in its place.
    for points, face in (open_ends, "white"), (closed_ends, BLUE):
        if points:
            ax.plot(
                *zip(*points, strict=True), "o", color=BLUE, markerfacecolor=face, markersize=size
            )
    _mark_the_total(ax, curve)

    _, unit = size_words(problem)
    grid = "" if problem.step is None else f", in steps of {figure(problem.step)}"
    ax.set_xlabel(f"total{unit}{grid}", **lettering(unit))
    ax.set_ylabel("most value" if problem.sense == "max" else "least value")
    ax.spines[["right", "top"]].set_visible(False)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False)
    return ax


def _draw_bands(ax: Axes, bands: list[tuple[float, float]], colour: str, label: str) -> None:
    if bands:
        across = ax.get_xaxis_transform()  # totals along, and the height of the axes across
        ax.broken_barh(
            bands, _WHOLE_HEIGHT, transform=across, color=colour, alpha=0.25, lw=0, label=label
        )


def _mark_the_total(ax: Axes, curve: "Curve") -> None:
    """Each end of the problem's own total, as far as it lies within the curve."""
    total, (first, last) = curve.problem.total, ends(curve.totals)
    bottom, top = ends(total)
    label = f"the problem's total, {figure(bottom) if bottom == top else total}"
    for end in dict.fromkeys([top, bottom or top]):
        if end is not None and last is not None and first <= end <= last:
            ax.axvline(place(end), color=RED, linestyle="--", label=label)
            label = ""
