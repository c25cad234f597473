"""The totals that can be reached, and the gaps between them."""

from ..errors import InvalidProblem, Stopped
from ..exact.ranges import ends
from ..exact.rationals import Number
from ..limits import Limits
from ..problem import Problem
from ..questions.totals import last_total, sweep
from ..show.problem import size_words
from .canvas import BLUE, RED, Axes, axes, figure, place
from .fonts import lettering

_MOST_SPANS = 3000


def plot_totals(problem: Problem, up_to: Number | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw the totals that can be reached, and the problem's own among them.

    Args:
        problem: The problem.
        up_to: Where the axis ends; by default a little past the total.
        ax: Where to draw, or None for a new figure.

    Returns:
        The axes.

    Raises:
        InvalidProblem: If there are more than 3,000 gaps to draw.

    >>> from ukbws_verify import Item
    >>> plot_totals(Problem([Item("panel", 1, 4, 5)], total=11)).lines[0].get_label()
    'total 11: in a gap'
    """
    end = last_total(problem, up_to)
    if up_to is None:
        end = end * 11 / 10 + min(item.min_weight for item in problem.items)
    found = sweep(problem, end, Limits(), to_the_last_gap=False, most=_MOST_SPANS)
    if found.stopped:
        raise Stopped(found.stopped)
    if len(spans := found.reachable) > _MOST_SPANS:
        raise InvalidProblem(f"there are too many gaps to draw; try up_to={figure(spans[-1][0])}")
    ax = axes(ax, 8, 1.9)
    bars = [(place(low), place(high - low)) for low, high in spans]
    # The edge keeps a span visible when it is a single total.
    ax.broken_barh(bars, (0, 1), color=BLUE, linewidth=1, label="reachable")
    bottom, top = ends(problem.total)
    if bottom <= end:
        last = end if top is None else min(top, end)
        inside = any(low <= last and high >= bottom for low, high in spans)
        asked = figure(bottom) if bottom == top else problem.total
        label = f"total {asked}: {'reachable' if inside else 'in a gap'}"
        if bottom == top:
            ax.axvline(place(bottom), color=RED, linewidth=2, label=label)
        else:
            ax.axvspan(place(bottom), place(last), color=RED, alpha=0.35, label=label)
    steps = "" if problem.step is None else f", in steps of {figure(problem.step)}"
    _, unit = size_words(problem)
    ax.set(ylim=(-0.2, 1.2), yticks=[])
    ax.set_xlabel(f"total{unit}{steps}", **lettering(unit))
    margin = place(end or 1) / 100
    ax.set_xlim(-margin, place(end) + margin)
    ax.spines[["left", "right", "top"]].set_visible(False)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return ax
