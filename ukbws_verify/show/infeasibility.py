"""Why limits cannot all be met, in the user's terms, where the cause is simple.

The certificate is the proof. This only explains it, and is silent if sizes just do not add up.
"""

from fractions import Fraction

from ..exact.notation import readable
from ..exact.ranges import ends
from ..problem import Counts, Problem, constrains_counts
from ..stage1.configuration import size_ranges, span


def reason_for_infeasibility(problem: Problem) -> str | None:
    """A sentence that shows the problem to be infeasible, or None."""
    if not constrains_counts(problem) and not problem.end_spacing:
        return None
    fewest, most = ends(problem.units)
    required = sum(item.min_count for item in problem.items)
    stocks = [item.max_count for item in problem.items]
    stock = None if None in stocks else sum(filter(None, stocks))
    if most is not None and required > most:
        return f"the minimum counts need {required} units, and at most {most} are allowed"
    if stock is not None and stock < fewest:
        return f"all the stock is {_units(stock)}, and at least {fewest} are needed"

    (bottom, top), (lows, highs) = ends(problem.total), size_ranges(problem)
    spaces = "" if problem.spacing is None else ", spaces included"
    lightest, _ = span(problem, _extreme(problem, lows, int(fewest)))
    if top is not None and lightest > top:
        if fewest > required:
            return f"with {_units(int(fewest))} the total is at least {readable(lightest)}{spaces}"
        if required:
            return f"the minimum counts alone make at least {readable(lightest)}{spaces}"
        return f"the space alone is at least {readable(lightest)}"
    units = min((int(each) for each in (stock, most) if each is not None), default=None)
    if units is not None:
        _, heaviest = span(problem, _extreme(problem, [-high for high in highs], units))
        if heaviest < bottom and units == stock:
            return f"all the stock makes at most {readable(heaviest)}{spaces}"
        if heaviest < bottom:
            return f"with {_units(units)} the total is at most {readable(heaviest)}{spaces}"
    return None


def _extreme(problem: Problem, order: list[Fraction], units: int) -> Counts:
    """The minimum counts, made up to so many units with the items that come first in `order`."""
    counts = [item.min_count for item in problem.items]
    missing = max(0, units - sum(counts))
    for j in sorted(range(len(counts)), key=order.__getitem__):
        most = problem.items[j].max_count
        more = missing if most is None else min(missing, most - counts[j])
        counts[j], missing = counts[j] + more, missing - more
    return tuple(counts)


def _units(count: int) -> str:
    return f"{count} unit{'s' * (count != 1)}"
