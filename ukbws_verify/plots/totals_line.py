"""The totals that can be reached, and the gaps between them."""

from itertools import islice

from ..errors import InvalidProblem
from ..problem import Problem
from ..rationals import Number, rational
from ..totals import reachable
from ..watch import Watch
from .canvas import BLUE, RED, Axes, axes, figure, place

_MOST_SPANS = 3000


def plot_totals(problem: Problem, up_to: Number | None = None, *, ax: Axes | None = None) -> Axes:
    """The reachable totals from 0 to `up_to`, by default a little past the problem's total."""
    lightest = min(item.min_weight for item in problem.items)
    end = problem.total * 11 / 10 + lightest if up_to is None else rational(up_to, "up_to")
    spans = list(islice(reachable(problem, end, Watch()), _MOST_SPANS + 1))
    if len(spans) > _MOST_SPANS:
        raise InvalidProblem(f"there are too many gaps to draw; try up_to={figure(spans[-1][0])}")
    ax = axes(ax, 8, 1.9)
    bars = [(place(low), place(high - low)) for low, high in spans]
    # The edge keeps a span visible when it is a single total.
    ax.broken_barh(bars, (0, 1), color=BLUE, linewidth=1, label="reachable")
    if problem.total <= end:
        inside = any(low <= problem.total <= high for low, high in spans)
        label = f"total {figure(problem.total)}: {'reachable' if inside else 'in a gap'}"
        ax.axvline(place(problem.total), color=RED, linewidth=2, label=label)
    ax.set(ylim=(-0.2, 1.2), yticks=[], xlabel="total")
    margin = place(end or 1) / 100
    ax.set_xlim(-margin, place(end) + margin)
    ax.spines[["left", "right", "top"]].set_visible(False)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return ax
