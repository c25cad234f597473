"""The feasible regions of Stage 1 and of Stage 2, in two dimensions."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice, product

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..exact.rationals import dot
from ..problem import Problem
from ..questions.configurations import configurations
from ..search.reduction import reduced
from ..solution import Solution
from ..solver import solve
from ..stage2.default import WeightRegion
from .canvas import BLUE, GREY, ORANGE, RED, Axes, axes, name, place
from .fonts import lettering

Point = tuple[Fraction, Fraction]
_MOST_POINTS = 2500


def plot_stage1(problem: Problem, *, ax: Axes | None = None) -> Axes:
    """Draw Stage 1 for two items: the region of counts, the whole ones in it, and the optimum.

    Args:
        problem: A problem with two items. A region with no end is cut off.
        ax: Where to draw, or None for a new figure.

    Returns:
        The axes.

    Raises:
        InvalidProblem: If there are not two items.

    >>> from ukbws_verify import Item
    >>> plot_stage1(Problem([Item("a", 3, 2, 3), Item("b", 8, 5, 6)], total=25)).get_xlabel()
    'count of a'
    """
    if len(problem.items) != 2:
        raise InvalidProblem(f"plot_stage1 draws two items, not {len(problem.items)}")
    ax, model = axes(ax, 6.5, 5), reduced(problem)
    # The model counts from the minimum counts. With no limit, draw a little past what is needed.
    across, up = (
        Fraction(reach + 2 if stock is None else min(stock, reach + 2))
        for reach, stock in zip(model.reach, model.stock, strict=True)
    )
    region = _clip(
        _rectangle(Fraction(0), across, Fraction(0), up), model.a[0], model.a[1], model.top
    )
    region = _clip(region, -model.b[0], -model.b[1], -model.bottom)
    fewest, most = model.units or (0, None)
    region = _clip(region if most is None else _clip(region, 1, 1, most), -1, -1, -fewest)
    _polygon(ax, [(u + model.fewest[0], v + model.fewest[1]) for u, v in region], "Stage 1 region")
    wide, tall = int(across) + model.fewest[0], int(up) + model.fewest[1]
    if wide * tall <= _MOST_POINTS:
        grid = list(product(range(wide + 1), range(tall + 1)))
        _points(ax, grid, ".", GREY, 3, "whole counts")
    if wide <= _MOST_POINTS:
        listed = islice(configurations(problem), 2 * _MOST_POINTS)
        feasible = [(x, y) for x, y in listed if x <= wide and y <= tall]
        if len(feasible) <= _MOST_POINTS:
            _points(ax, feasible, "o", BLUE, 6 if len(feasible) < 100 else 2, "feasible")
    if (counts := solve(problem).counts) is not None:
        _points(ax, [counts], "*", RED, 16, "optimal")
    ax.locator_params(integer=True)
    return _labelled(ax, *(f"count of {name(item.name)}" for item in problem.items))


def plot_stage2(
    solution: Solution, names: Sequence[str] | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw Stage 2: the weights that two items can have with these counts, and the sigma point.

    That is a segment if nothing else can move, and a polygon if other weights, the spaces or the
    total can. On a step, the dots in it are the mean weights that whole sizes give.

    Args:
        solution: A solution with counts.
        names: The two items; by default the first that are used and whose weights are not fixed.
        ax: Where to draw, or None for a new figure.

    Returns:
        The axes.

    Raises:
        InvalidProblem: If there are no counts, or `names` are not two of the items.

    >>> from ukbws_verify import Item
    >>> plot_stage2(solve(Problem([Item("a", 2, 1, 2), Item("b", 9, 3, 4)], 4.5))).get_ylabel()
    'weight of b'
    """
    problem, x, w = solution.problem, solution.counts, solution.weights
    items = problem.items
    if x is None or w is None or len(items) < 2:
        raise InvalidProblem("plot_stage2 needs a solution with counts, for two items or more")
    if names is None:
        order = sorted(
            range(len(items)), key=lambda k: (not x[k], items[k].min_weight == items[k].max_weight)
        )
        i, j = order[:2]
    else:
        index = {item.name: k for k, item in enumerate(items)}
        if len(names) != 2 or len(index.keys() & names) != 2:
            raise InvalidProblem(f"names must be two of the problem's items, not {quote(names)}")
        i, j = (index[each] for each in names)
    one, two, region = items[i], items[j], WeightRegion.of(problem, x)
    corners = _rectangle(one.min_weight, one.max_weight, two.min_weight, two.max_weight)
    # What the two must weigh together, if all else is at its heaviest and at its lightest.
    others = [0 if k in (i, j) else count for k, count in enumerate(region.counts)]
    least, most = region.total - dot(others, region.highs), region.total - dot(others, region.lows)
    outline = _rectangle(region.lows[i], region.highs[i], region.lows[j], region.highs[j])
    outline = _clip(_clip(outline, x[i], x[j], most), -x[i], -x[j], -least)
    ax = axes(ax, 6.5, 5)
    ax.fill(*_columns(corners), fill=False, edgecolor=GREY, linestyle="--", label="allowed ranges")
    _polygon(ax, outline, "weights that make the total")
    if (step := problem.step) is not None:
        means = _means_on_the_grid(region, step, (i, j))
        on_grid = [(u, v) for u, v in means if least <= x[i] * u + x[j] * v <= most]
        _points(
            ax, on_grid, ".", BLUE, 4, "means on the step" + " (too many to draw)" * (not means)
        )
    default = region.point()
    _points(ax, [(default[i], default[j])], "o", ORANGE, 10, "sigma point (Theorem 3.12)")
    if (w[i], w[j]) != (default[i], default[j]):
        _points(ax, [(w[i], w[j])], "*", RED, 16, "chosen weights")
    return _labelled(ax, f"weight of {name(one.name)}", f"weight of {name(two.name)}")


def _means_on_the_grid(region: WeightRegion, step: Fraction, columns: Sequence[int]) -> list[Point]:
    """All pairs of means within the two ranges; none if they are too many."""
    grains = [step / (region.counts[k] or 1) for k in columns]
    sizes = [
        (region.highs[k] - region.lows[k]) // g + 1 for k, g in zip(columns, grains, strict=True)
    ]
    if sizes[0] * sizes[1] > 4 * _MOST_POINTS:
        return []
    across, up = (
        [region.lows[k] + grain * number for number in range(size)]
        for k, grain, size in zip(columns, grains, sizes, strict=True)
    )
    return list(product(across, up))


def _rectangle(left: Fraction, right: Fraction, bottom: Fraction, top: Fraction) -> list[Point]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _clip(polygon: list[Point], p: int, q: int, limit: Fraction | int) -> list[Point]:
    """The part of a convex polygon with p u + q v <= limit."""
    kept = []
    for (u, v), (next_u, next_v) in zip(polygon, polygon[1:] + polygon[:1], strict=True):
        here, there = p * u + q * v - limit, p * next_u + q * next_v - limit
        if here <= 0:
            kept.append((u, v))
        if here * there < 0:
            part = here / (here - there)
            kept.append((u + part * (next_u - u), v + part * (next_v - v)))
    return kept


def _columns(points: Sequence[Sequence[Fraction | int]]) -> tuple[list[float], list[float]]:
    return [place(point[0]) for point in points], [place(point[1]) for point in points]


def _polygon(ax: Axes, corners: list[Point], label: str) -> None:
    ax.fill(*_columns(corners), facecolor=BLUE + "33", edgecolor=BLUE, linewidth=1.5, label=label)


def _points(
    ax: Axes,
    points: Sequence[Sequence[Fraction | int]],
    marker: str,
    colour: str,
    size: int,
    label: str,
) -> None:
    ax.plot(*_columns(points), marker, color=colour, markersize=size, label=label)


def _labelled(ax: Axes, across: str, up: str) -> Axes:
    ax.set_xlabel(across, **lettering(across))
    ax.set_ylabel(up, **lettering(up))
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1.03), ncols=2, frameon=False)
    return ax
