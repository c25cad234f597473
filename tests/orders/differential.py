"""Generated orders against the brute force, with how often each option binds.

    python -m tests.orders.differential [ORDERS [SEED]]

An option binds if the brute force gives another answer without it. No order is counted twice.
"""

import json
import sys
import time
from collections import Counter

from hypothesis import HealthCheck, Phase, given, seed, settings

from ukbws_verify.orders.strategies import orders

from .brute_force import least_cost
from .support import has_tallies, settled

_BATCH = 500


def _lowest(given):
    return given.get("min", 0) if isinstance(given, dict) else given


def _without(field, where=None):
    def change(order):
        for each in order[where] if where else [order]:
            each.pop(field, None)

    return change


def _at_its_least(field):
    def change(order):
        for part in order["parts"]:
            part[field] = _lowest(part[field])

    return change


def _one_material(order):
    _without("material", "parts")(order)
    _without("material", "stock")(order)


def _first_stock(order):
    del order["stock"][1:]


OPTIONS = {
    "a range of sizes": _at_its_least("size"),
    "a range of demands": _at_its_least("demand"),
    "material": _one_material,
    "several stocks": _first_stock,
    "cost": _without("cost", "stock"),
    "available": _without("available", "stock"),
    "a stock's own trim": _without("trim", "stock"),
    **{field: _without(field) for field in ("trim", "kerf", "max_waste", "max_pieces", "step")},
}


def facts(order):
    """Settle an order, and yield what is to be counted of it."""
    plan, text = settled(order), order.to_json()
    yield str(plan.status)
    if has_tallies(plan):
        yield "needed tallies"
    for option, change in OPTIONS.items():
        change(changed := json.loads(text))
        if changed != json.loads(text):
            yield option, "has"
            if least_cost(json.dumps(changed)) != plan.cost:
                yield option, "binds"


def distinct_orders(count, first_seed):
    found = {}
    while len(found) < count:

        @seed(first_seed := first_seed + 1)
        @settings(
            max_examples=min(_BATCH, 2 * count),
            database=None,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(orders())
        def draw(order):
            found[order] = None

        draw()
    return list(found)[:count]


def main(count=10_000, first_seed=0):
    counted, start = Counter(), time.process_time()
    for order in distinct_orders(count, first_seed):
        try:
            counted.update(facts(order))
        except BaseException:
            print(repr(order), file=sys.stderr)
            raise
    print(f"{count:,} orders agree, in {time.process_time() - start:.0f} s")
    for fact in "optimal", "infeasible", "needed tallies":
        print(f"{fact}: {counted[fact]:,}")
    print("| Option | Orders that have it | Orders in which it binds |\n|---|--:|--:|")
    for option in OPTIONS:
        print(f"| {option} | {counted[option, 'has']:,} | {counted[option, 'binds']:,} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
