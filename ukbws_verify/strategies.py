"""Hypothesis strategies for UKBW-s problems and for orders, to test any solver with.

Each shrinks to few items and small whole numbers. No configuration of a problem has more than
`max_units` units, so brute force can always settle it.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import TypedDict, Unpack

from .errors import InvalidProblem, missing_extra
from .exact.ranges import Range, ends, round_up
from .orders.strategies import orders
from .problem import Item, Problem, Sense
from .questions.totals import reachable_totals

try:
    from hypothesis import strategies as st
except ImportError:
    raise missing_extra("ukbws_verify.strategies", "Hypothesis", "strategies") from None

__all__ = [
    "boundary_problems",
    "degenerate_problems",
    "feasible_problems",
    "fixed_weight_problems",
    "infeasible_problems",
    "orders",
    "problems",
    "problems_with_options",
]


class _Options(TypedDict, total=False):
    max_items: int  # 4
    max_units: int  # 8
    max_weight: int  # 12, before an item's range is added
    sense: Sense  # either


def problems(**options: Unpack[_Options]) -> st.SearchStrategy[Problem]:
    """Problems of every kind below, and others whose total is arbitrary."""
    kinds = feasible_problems, boundary_problems, fixed_weight_problems, infeasible_problems
    several = [degenerate_problems(**options)] if options.get("max_items", 2) > 1 else []
    return st.one_of(_any_total(_checked(options), False), *(k(**options) for k in kinds), *several)


def feasible_problems(**options: Unpack[_Options]) -> st.SearchStrategy[Problem]:
    """The total lies in the span of some counts."""
    return _in_span(_checked(options), st.fractions(0, 1, max_denominator=6))


def boundary_problems(**options: Unpack[_Options]) -> st.SearchStrategy[Problem]:
    """The total is an end of the span of some counts, where < and <= differ."""
    return _in_span(_checked(options), st.sampled_from([Fraction(0), Fraction(1)]))


def fixed_weight_problems(**options: Unpack[_Options]) -> st.SearchStrategy[Problem]:
    """Every weight is fixed, as in change-making, so sigma is 0/0. Most are feasible."""
    return _in_span(_checked(options), st.just(Fraction(0)), True) | _any_total(options, True)


def infeasible_problems(**options: Unpack[_Options]) -> st.SearchStrategy[Problem]:
    """The total lies in a gap between spans, often just beside one."""
    return _in_gap(_checked(options))


def degenerate_problems(**options: Unpack[_Options]) -> st.SearchStrategy[Problem]:
    """Some optimum uses two items with room to move, so its weights are not unique."""
    if options.get("max_items", 2) < 2:
        raise InvalidProblem("a degenerate problem needs max_items of 2 or more")
    return _degenerate(_checked(options))


def problems_with_options(**options: Unpack[_Options]) -> st.SearchStrategy[Problem]:
    """Problems with any mix of count limits, a range total, units, spacing and a step."""
    return _with_options(_checked(options))


_USAGE = """

    Args:
        **options: Any of `max_items` (4), `max_units` (8), `max_weight` (12, before an item's range
            is added) and `sense` (by default either).

    Returns:
        A Hypothesis strategy.

    Raises:
        InvalidProblem: If an option is too small.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5, deadline=None)
    ... @given({name}(max_items=3))
    ... def test_it(problem):
    ...     assert len(problem.items) <= 3
    >>> test_it()
    """
for _name in set(__all__) - {"orders"}:  # they all take the same, so `help` says the same of each
    globals()[_name].__doc__ = (globals()[_name].__doc__ or "") + _USAGE.format(name=_name)


def _checked(options: _Options) -> _Options:
    for unknown in options.keys() - _Options.__optional_keys__:
        raise TypeError(f"a strategy has no option {unknown!r}")
    for key, least in ("max_items", 1), ("max_units", 4), ("max_weight", 1):
        if not isinstance(given := options.get(key, least), int) or given < least:
            raise InvalidProblem(f"{key} must be a whole number, {least} or more")
    return options


@st.composite
def _items(draw: st.DrawFn, options: _Options, fixed: bool, least: int = 1) -> list[Item]:
    heaviest = options.get("max_weight", 12)
    unit = Fraction(1, draw(st.sampled_from([1, 1, 2, 3, 10])))
    worth = Fraction(1, draw(st.sampled_from([1, 1, 4, 7])))
    weights = st.integers(1, heaviest)
    widths = st.just(0) if fixed else st.integers(0, 1) | st.integers(0, heaviest // 2)
    noise = st.integers(0, heaviest) | st.integers(-heaviest, heaviest)
    rows = draw(
        st.lists(
            st.tuples(weights, widths, noise), min_size=least, max_size=options.get("max_items", 4)
        )
    )
    # Values that follow the weights make ties, and bounds that are hard to close.
    slope, damping = draw(st.sampled_from([(0, 1), (0, 1), (1, heaviest), (2, 4), (-1, heaviest)]))
    return [
        Item(f"item {i}", (slope * a + v // damping) * worth, a * unit, (a + width) * unit)
        for i, (a, width, v) in enumerate(rows, 1)
    ]


def _room(items: list[Item], options: _Options) -> Fraction:
    return options.get("max_units", 8) * min(item.min_weight for item in items)


def _senses(options: _Options) -> st.SearchStrategy[Sense]:
    both: list[Sense] = ["max", "min"]
    return st.sampled_from([options["sense"]] if "sense" in options else both)


@st.composite
def _any_total(draw: st.DrawFn, options: _Options, fixed: bool) -> Problem:
    items = draw(_items(options, fixed))
    parts = items[0].min_weight.denominator * draw(st.sampled_from([1, 1, 2]))
    total = Fraction(draw(st.integers(0, int(_room(items, options) * parts))), parts)
    return Problem(items, total, draw(_senses(options)))


@st.composite
def _in_span(
    draw: st.DrawFn, options: _Options, positions: st.SearchStrategy[Fraction], fixed: bool = False
) -> Problem:
    items, position = draw(_items(options, fixed)), draw(positions)
    total, room = Fraction(0), _room(items, options)
    for item in items:
        weight = item.min_weight + position * (item.max_weight - item.min_weight)
        most = (room - total) // weight
        total += weight * ((draw(st.integers(0, most)) + 1) % (most + 1))  # shrinks to one unit
    return Problem(items, total, draw(_senses(options)))


@st.composite
def _in_gap(draw: st.DrawFn, options: _Options) -> Problem:
    items = draw(_items(options, False))
    spans = reachable_totals(Problem(items, _room(items, options)))
    gap = draw(st.integers(1, len(spans) - 1))
    low, high = spans[gap - 1][1], spans[gap][0]
    position = Fraction(draw(st.sampled_from([50, 1, 99])), 100)
    return Problem(items, low + position * (high - low), draw(_senses(options)))


@st.composite
def _degenerate(draw: st.DrawFn, options: _Options) -> Problem:
    """Two items are worth the same per unit, and no counts can have more units than theirs."""
    rest, sense = draw(_items(options, False, least=2))[2:], draw(_senses(options))
    units = draw(st.integers(2, options.get("max_units", 8) - 1))
    first = draw(st.integers(1, units - 1))
    light = draw(st.integers(1, options.get("max_weight", 12)))
    # The ranges are so narrow that only `units` units can make the total.
    step = Fraction(light, 4 * units)
    lows = Fraction(light), light + step * draw(st.integers(0, 2))
    value = draw(st.integers(1, 9)) * (1 if sense == "max" else -1)
    pair = [Item(f"item {i}", value, low, low + step) for i, low in enumerate(lows, 1)]
    total = (
        first * lows[0] + (units - first) * lows[1] + step * draw(st.integers(1, 2 * units - 1)) / 2
    )
    others = [
        Item(
            item.name,
            value * Fraction(abs(item.value), abs(item.value) + 1),
            light + item.min_weight,
            light + item.max_weight,
        )
        for item in rest
    ]
    return Problem([*pair, *others], total, sense)


@st.composite
def _with_options(draw: st.DrawFn, options: _Options) -> Problem:
    """Every option lies close to what some counts need, so that it often binds."""
    items, most_units = draw(_items(options, False)), options.get("max_units", 8)
    grain = Fraction(1, math.lcm(*(item.min_weight.denominator for item in items)))
    near = st.integers(0, 1) | st.integers(-1, 2)
    counts: list[int] = []
    for _ in items:
        counts.append(draw(st.integers(0, min(3, most_units - sum(counts)))))
    items = [draw(_limited(item, count, near)) for item, count in zip(items, counts, strict=True)]

    step = draw(st.sampled_from([None, None, grain, 2 * grain, 3 * grain / 2]))
    if step is not None:  # widen what has no multiple of the step
        items = [
            replace(i, max_weight=max(i.max_weight, round_up(i.min_weight, step))) for i in items
        ]
    made = sum(
        x * draw(st.sampled_from([i.min_weight, i.max_weight]))
        for x, i in zip(counts, items, strict=True)
    )
    spacing, at_ends = None, False
    if draw(st.booleans()):
        gap, at_ends = (step or grain) * draw(st.integers(0, 2)), draw(st.booleans())
        spacing = draw(_around(gap, grain, needs_top=True))
        made += gap * (sum(counts) + 1 if at_ends else max(0, sum(counts) - 1))
    total = draw(_around(round_up(max(Fraction(0), made + grain * draw(near)), step), grain))
    units = draw(st.none() | _around(Fraction(max(0, sum(counts) + draw(near))), Fraction(1)))

    top, (fewest, most) = ends(total)[1], ends(units)
    too_many = top is None or top >= (most_units + 1) * min(item.min_weight for item in items)
    if too_many and (most is None or most > most_units):
        units = Range(min(fewest, Fraction(most_units)), most_units)
    sense = draw(_senses(options))
    return Problem(
        items, total, sense, units=units, spacing=spacing, end_spacing=at_ends, step=step
    )


@st.composite
def _limited(draw: st.DrawFn, item: Item, count: int, near: st.SearchStrategy[int]) -> Item:
    most = draw(st.none() | near.map(lambda more: max(0, count + more)))
    fewest = draw(st.sampled_from([0, 0, 0, 1, count]))
    return replace(item, min_count=fewest if most is None else min(fewest, most), max_count=most)


@st.composite
def _around(
    draw: st.DrawFn, number: Fraction, grain: Fraction, needs_top: bool = False
) -> Fraction | Range:
    """The number itself, or a range that holds it."""
    low = max(Fraction(0), number - grain * draw(st.integers(0, 2)))
    high = number + grain * draw(st.integers(0, 2))
    shapes: list[Fraction | Range] = [number, Range(low, high), Range(max=high)]
    return draw(st.sampled_from(shapes if needs_top else [*shapes, Range(min=low)]))
