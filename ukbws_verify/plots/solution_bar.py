"""A solution as a bar that fills the total, and each weight within its range."""

from fractions import Fraction

from ..problem import Item
from ..solution import Solution
from .canvas import COLOURS, GREY, LITERAL, Axes, axes, figure, name

_THINNEST_UNIT = 0.006  # of the bar; thinner units would be all edge
_LEFT, _RIGHT = 0.18, 0.82


def height(solution: Solution) -> float:
    return 1.5 + 0.5 * min(sum(map(bool, solution.counts or ())), len(COLOURS) + 1)


def plot_solution(solution: Solution, *, ax: Axes | None = None) -> Axes:
    """The units side by side, and below them where each item's weight lies in its range."""
    ax, problem = axes(ax, 8, height(solution)), solution.problem
    rows = zip(problem.items, solution.counts or (), solution.weights or (), strict=False)
    used = [(item, x, w) for item, x, w in rows if x]
    if len(used) > len(COLOURS):
        used.sort(key=lambda row: -row[1] * row[2])
    labels, start = ["total"], 0.0
    ax.barh(0, 1, 0.8, color="none", edgecolor="black", zorder=3)
    for row, ((item, x, w), colour) in enumerate(zip(used, COLOURS, strict=False), 1):
        share = float(x * w / problem.total)
        ax.barh(0, share, 0.8, start, color=colour)
        if w / problem.total >= _THINNEST_UNIT:
            ax.vlines([start + share * k / x for k in range(x + 1)], -0.4, 0.4, color="white")
        start += share
        _gauge(ax, row, item, w, colour)
        labels.append(f"{figure(x)} \u00d7 {name(item.name)}")
    if (others := len(used) - len(COLOURS)) > 0:
        ax.barh(0, 1 - start, 0.8, start, color=GREY)
        ax.plot([_LEFT, _RIGHT], [len(labels)] * 2, color=GREY, linewidth=7, alpha=0.35)
        labels.append(f"{others} other item{'s' * (others > 1)}")
    ax.set_yticks(range(len(labels)), labels, **LITERAL)
    ax.set_xticks([0, 1], ["0", figure(problem.total)])
    ax.xaxis.tick_top()
    ax.tick_params(left=False)
    ax.spines[:].set_visible(False)
    ax.set(xlim=(-0.01, 1.01), ylim=(len(labels) - 0.5, -0.45))
    value = "" if solution.value is None else f": value {figure(solution.value)}"
    ax.set_title(solution.status.capitalize() + value)
    return ax


def _gauge(ax: Axes, row: int, item: Item, weight: Fraction, colour: str) -> None:
    low, high, y = item.min_weight, item.max_weight, row + 0.1
    if low == high:
        at, label = 0.5, f"{figure(weight)} each, fixed"
    else:
        at = _LEFT + (_RIGHT - _LEFT) * float((weight - low) / (high - low))
        label = f"{figure(weight)} each"
        ax.plot([_LEFT, _RIGHT], [y, y], color=colour, linewidth=7, alpha=0.35)
        ax.text(_LEFT - 0.02, y, f"min {figure(low)}", ha="right", va="center", size="small")
        ax.text(_RIGHT + 0.02, y, f"max {figure(high)}", ha="left", va="center", size="small")
    ax.plot(at, y, "o", color=colour, markersize=9, markeredgecolor="black")
    ax.annotate(label, (at, y), (0, 8), textcoords="offset points", ha="center", size="small")
