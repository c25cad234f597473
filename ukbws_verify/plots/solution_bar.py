"""A solution as a bar that fills the total, and each weight within its range."""

from fractions import Fraction
from typing import NamedTuple

from ..exact.ranges import ends
from ..show.problem import size_words
from ..solution import Solution
from .canvas import COLOURS, GREY, Axes, axes, figure, name
from .fonts import lettering

_MOST_UNITS = 160  # drawn one by one; thinner ones would be all edge
_LETTER = 0.0125  # of the bar: the room that one letter of a size needs
_WIDEST_GAUGE = 0.64  # of the bar, which leaves room for the figures at its ends
_BAR = 0.8  # of a row


class _Kind(NamedTuple):
    """An item that is used, or the spaces."""

    name: str
    low: Fraction
    high: Fraction
    cuts: list[tuple[int, Fraction]]
    colour: str

    @property
    def units(self) -> int:
        return sum(count for count, _ in self.cuts)

    @property
    def length(self) -> Fraction:
        return sum((count * size for count, size in self.cuts), Fraction(0))


def height(solution: Solution) -> float:
    items = min(sum(map(bool, solution.counts or ())), len(COLOURS) + 1)
    return 1.5 + 0.5 * (items + bool(solution.spaces))


def plot_solution(solution: Solution, *, ax: Axes | None = None) -> Axes:
    """Draw the pieces side by side, and below them where each size lies in its range.

    The ranges share one scale, so a wide one looks wide. Past eight items, the rest are one block.

    Args:
        solution: Any solution. With no counts, the bar is empty.
        ax: Where to draw, or None for a new figure.

    Returns:
        The axes.

    >>> from ukbws_verify import Item, Problem, solve
    >>> plot_solution(solve(Problem([Item("panel", 1, 4, 5)], total=14))).get_title()
    'Optimal: value 3'
    """
    ax, problem = axes(ax, 8, height(solution)), solution.problem
    (bottom, top), made = ends(problem.total), solution.total or Fraction(0)
    whole = max(made, bottom) if top is None else top
    kinds = _items(solution)
    narrowest, widest = ends(problem.spacing)
    spaces = _Kind("space", narrowest, widest or narrowest, list(solution.spaces), "#DDDDDD")
    ax.barh(0, 1, _BAR, color="none", edgecolor="black", zorder=3)
    if sum(kind.units for kind in kinds) <= _MOST_UNITS:
        _draw_units(ax, _in_a_row(kinds, spaces, problem.end_spacing), whole)
    else:
        _draw_blocks(ax, [*kinds, spaces], whole)

    gauged = kinds[: len(COLOURS)] + [spaces] * bool(spaces.cuts)
    scale = max((kind.high - kind.low for kind in gauged), default=Fraction(0))
    for row, kind in enumerate(gauged, 1):
        _gauge(ax, row, kind, scale)
    labels = ["total", *(f"{figure(kind.units)} \u00d7 {name(kind.name)}" for kind in gauged)]
    if (others := len(kinds) - len(COLOURS)) > 0:
        ax.plot(0.5, len(labels), "s", color=GREY, markersize=9)
        labels.append(f"{others} other item{'s' * (others > 1)}")
    ax.set_yticks(range(len(labels)), labels, **lettering(*labels))
    _label_the_bar(ax, solution, made, whole)
    ax.set(xlim=(-0.01, 1.01), ylim=(len(labels) - 0.5, -0.45))
    return ax


def _items(solution: Solution) -> list[_Kind]:
    cuts: dict[str, list[tuple[int, Fraction]]] = {}
    for line in solution.pieces:
        cuts.setdefault(line.name, []).append((line.count, line.weight))
    used = [item for item in solution.problem.items if item.name in cuts]
    kinds = [_Kind(i.name, i.min_weight, i.max_weight, cuts[i.name], GREY) for i in used]
    if len(kinds) > len(COLOURS):
        kinds.sort(key=lambda kind: -kind.length)  # the colours go to those that show most
    coloured = [kind._replace(colour=colour) for kind, colour in zip(kinds, COLOURS, strict=False)]
    return coloured + kinds[len(COLOURS) :]


def _in_a_row(kinds: list[_Kind], spaces: _Kind, at_ends: bool) -> list[tuple[Fraction, str]]:
    """The size and the colour of every unit and every space, from left to right."""

    def each_unit(kind: _Kind) -> list[tuple[Fraction, str]]:
        return [(size, kind.colour) for count, size in kind.cuts for _ in range(count)]

    gaps = each_unit(spaces)
    row = [gaps.pop(0)] if at_ends else []
    for kind in kinds:
        for unit in each_unit(kind):
            row += [unit, gaps.pop(0)] if gaps else [unit]
    return row


def _draw_units(ax: Axes, row: list[tuple[Fraction, str]], whole: Fraction) -> None:
    start = 0.0
    for size, colour in row:
        share = float(size / whole) if size else 0
        ax.barh(0, share, _BAR, start, color=colour, edgecolor="white", linewidth=0.8)
        if share >= _LETTER * (len(text := figure(size)) + 1):
            ink = "white" if colour in (COLOURS[0], COLOURS[2], COLOURS[3], COLOURS[7]) else "black"
            ax.text(start + share / 2, 0, text, ha="center", va="center", size="small", color=ink)
        start += share


def _draw_blocks(ax: Axes, kinds: list[_Kind], whole: Fraction) -> None:
    lengths: dict[str, Fraction] = {}
    for kind in kinds:
        lengths[kind.colour] = lengths.get(kind.colour, Fraction(0)) + kind.length
    start = 0.0
    for colour, length in lengths.items():
        ax.barh(0, share := float(length / whole), _BAR, start, color=colour)
        start += share


def _gauge(ax: Axes, row: int, kind: _Kind, scale: Fraction) -> None:
    """`scale` is the widest range, which gets the whole width."""
    y, sizes = row + 0.1, [size for _, size in kind.cuts]
    label = f"{' or '.join(map(figure, sizes))} each"
    if kind.low == kind.high:
        places, label = [0.5], f"{label}, fixed"
    else:
        half = _WIDEST_GAUGE / 2 * float((kind.high - kind.low) / scale)
        left, right = 0.5 - half, 0.5 + half
        places = [left + _WIDEST_GAUGE * float((size - kind.low) / scale) for size in sizes]
        ax.plot([left, right], [y, y], color=kind.colour, linewidth=7, alpha=0.45)
        ax.text(left - 0.02, y, f"min {figure(kind.low)}", ha="right", va="center", size="small")
        ax.text(right + 0.02, y, f"max {figure(kind.high)}", ha="left", va="center", size="small")
    ax.plot(places, [y] * len(places), "o", color=kind.colour, markersize=9, mec="black")
    middle = sum(places) / len(places)
    ax.annotate(label, (middle, y), (0, 8), textcoords="offset points", ha="center", size="small")


def _label_the_bar(ax: Axes, solution: Solution, made: Fraction, whole: Fraction) -> None:
    word, unit = size_words(solution.problem)
    ax.set_xticks([0, 1], ["0", figure(whole)])
    ax.xaxis.tick_top()
    ax.xaxis.set_label_position("top")
    ax.set_xlabel(f"{word}{unit}", labelpad=-8, **lettering(word, unit))
    ax.tick_params(left=False)
    ax.spines[:].set_visible(False)
    value = "" if solution.value is None else f": value {figure(solution.value)}"
    stated = isinstance(solution.problem.total, Fraction) or solution.total is None
    ax.set_title(solution.status.capitalize() + value + f", total {figure(made)}" * (not stated))
