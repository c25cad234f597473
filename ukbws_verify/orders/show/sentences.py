"""What is said of a plan, in the same words in a terminal and in the report."""

from fractions import Fraction

from ...certificate.status import Status
from ...exact.notation import exact_text, is_decimal, readable
from ...provenance import caveat
from ...show.solution import gap_percent
from ..order import Order
from ..plan import Plan, causes_of
from .lengths import Lengths
from .totals import Totals

_PERCENT_PLACES = 1


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def percent(share: Fraction) -> str:
    """Nearly every share is rounded, so a word says so, and `~` is left to warn of sizes."""
    exact = 100 * share
    if (shown := round(exact, _PERCENT_PLACES)) == exact:
        return f"{exact_text(shown)}%"
    if not shown:
        return f"under {exact_text(Fraction(1, 10**_PERCENT_PLACES))}%"
    return f"about {exact_text(shown)}%"


def cost_text(totals: Totals, cost: Fraction) -> str:
    return totals.lengths.full(cost) if _costs_a_length(totals.plan.order) else readable(cost)


def verdict(totals: Totals) -> str:
    plan = totals.plan
    if plan.status is Status.INFEASIBLE:
        said = "the order cannot be cut (certificate checked)"
    elif plan.cost is None:
        said = "no plan was found yet"
    else:
        said = f"cost {cost_text(totals, plan.cost)} (certificate checked)"
    return f"{plan.status.capitalize()}: {said}{caveat(plan.order.reading)}"


def verdict_notes(totals: Totals) -> list[str]:
    """What belongs right under the verdict: its reasons, its limits, and what the cost means."""
    plan = totals.plan
    reasons = [f"Why: {cause.sentence(totals.lengths.full)}." for cause in causes_of(plan)]
    return [*reasons, *_stop(totals), *_meaning_of_cost(plan)]


def workload(totals: Totals) -> str:
    if not totals.bars:
        return "There is nothing to cut."
    waste = percent(totals.waste() / totals.bar_length())
    return f"{counted(totals.plan.bars, 'bar')}, {counted(totals.cuts(), 'cut')}, waste {waste}."


def offcuts(totals: Totals) -> str:
    full, kept = totals.lengths.full, totals.kept_offcuts()
    long_enough = f" of at least {full(totals.min_offcut)}" if totals.min_offcut else ""
    if not kept:
        return f"No offcut{long_enough} is left."
    length = sum((count * offcut for (_, offcut), count in kept.items()), Fraction(0))
    return (
        f"The waste includes {counted(kept.total(), 'offcut')}{long_enough}: "
        f"{full(length)}, or {percent(length / totals.bar_length())} of the bars."
    )


def piece_notes(totals: Totals) -> list[str]:
    notes = []
    if surplus := totals.surplus():
        listed = ", ".join(f"{count} x {name}" for name, count in surplus.items())
        notes.append(f"Surplus, beyond the least demand: {listed}.")
    sizes = (piece.size for pattern in totals.plan.patterns for piece in pattern.pieces)
    if totals.plan.order.step is None and not all(map(is_decimal, sizes)):
        notes.append(
            "For sizes that are easy to cut, give a step, as in --step 1 (step= in Python)."
        )
    return notes


def settings(order: Order, lengths: Lengths) -> str:
    """The saw's limits. A kerf or trim of 0 is stated too, since it may have been forgotten."""
    said = [f"Kerf: {lengths.full(order.kerf)}.", f"Trim: {lengths.full(order.trim)} at each end"]
    has_own_trim = any(stock.trim is not None for stock in order.stock)
    said[-1] += ", unless a stock has its own." if has_own_trim else "."
    if order.max_waste is not None:
        said.append(f"Waste: at most {lengths.full(order.max_waste)} on a bar.")
    if order.max_pieces is not None:
        said.append(f"Pieces: at most {order.max_pieces} on a bar.")
    if order.step is not None:
        said.append(f"Step: {lengths.full(order.step)}.")
    return " ".join(said)


def what_is_certified(plan: Plan) -> str:
    return {
        Status.OPTIMAL: "Certified: the cost. No plan for this order, as it was read, costs less. "
        "Not certified: the choice among plans of equal cost. Another may have fewer patterns, "
        "fewer cuts or longer offcuts.",
        Status.FEASIBLE: "Certified: this plan's cost, and the bound, for the order as it was "
        "read. Not certified: that no plan is cheaper, or the choice among plans of equal cost.",
        Status.UNKNOWN: "Certified: the bound. Not certified: that the order can be cut at all.",
        Status.INFEASIBLE: "Certified: no plan cuts this order, as it was read.",
    }[plan.status]


def _costs_a_length(order: Order) -> bool:
    # Beside a stock with no cost, an order allows only stock that is free.
    return any(stock.cost is None for stock in order.stock)


def _meaning_of_cost(plan: Plan) -> list[str]:
    if plan.bound is None or not _costs_a_length(plan.order):
        return []
    has_free_bars = any(stock.cost == 0 for stock in plan.order.stock)
    bars = "the bars that are not free" if has_free_bars else "the bars"
    return [f"No stock has a price, so the cost is the length of {bars}."]


def _stop(totals: Totals) -> list[str]:
    """What a stop left open."""
    plan = totals.plan
    if plan.stopped is None or plan.bound is None:
        return []
    if plan.status is Status.OPTIMAL:
        return [f"The cost is proven, but the choice among equal plans stopped ({plan.stopped})."]
    bound = cost_text(totals, plan.bound)
    note = f"Stopped ({plan.stopped}). Proven: no plan costs less than {bound}."
    if plan.cost and plan.gap is not None:
        note += f" The gap is {cost_text(totals, plan.gap)} ({gap_percent(plan.gap / plan.cost)})."
    return [note]
