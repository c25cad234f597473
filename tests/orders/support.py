"""Orders that several tests use, and the comparison with the brute force."""

import json

from ukbws_verify import Range
from ukbws_verify.orders import Order, Part, Stock, solve_order, verify_order

from .brute_force import cost_of_cutting, least_cost

BENCH = Order(
    [
        Part("leg", 720, demand=8, material="45x45"),
        Part("slat", Range(380, 400), demand=20, material="70x20"),
    ],
    [
        Stock("6 m", 6000, cost=31.5),
        Stock("offcut", 2350, cost=0, available=1, material="45x45"),
    ],
    kerf=3,
    trim=10,
)


def simple(sizes, *stock, **options):
    """An order from {size: demand}, and stocks that are lengths or `Stock`s."""
    parts = [Part(f"p{i}", size, demand) for i, (size, demand) in enumerate(sizes.items())]
    bars = [s if isinstance(s, Stock) else Stock(f"s{k}", s, 1) for k, s in enumerate(stock)]
    return Order(parts, bars, **options)


# Any two of its three parts fill a bar, so the relaxation cuts one and a half bars.
ODD = simple({4: 1, 5: 1, 6: 1}, 11, max_waste=2)
# The relaxation allows one bar of each length, and no plan does.
TALLIED = simple(
    {4: 3, 6: 2}, Stock("long", 10, 2), Stock("short", 6, 3), max_waste=2, max_pieces=3
)
# The greedy plan is not the best, and the bound by length is not enough.
PRICED = simple(
    {1870: 5, 1430: 7, 1210: 4, 960: 9, 735: 6, 410: 3},
    Stock("3.6 m", 3600, 19),
    Stock("4.8 m", 4800, "24.5"),
    Stock("offcut", 2500, 0, available=2),
    kerf=3,
)
# Its bars are a subset sum, which the proof closes with layers.
OFFCUTS = simple(
    {1310: 4, 905: 5, 640: 6},
    Stock("new", 6000),
    *(Stock(f"offcut {k}", 1380 + 317 * k, available=1 + k % 2) for k in range(7)),
    kerf=4,
)


def proofs(plan):
    return json.loads(plan.certificate.materials)


def has_tallies(plan):
    return any(proof["tallies"] for proof in proofs(plan))


def assert_can_be_cut(plan):
    patterns = json.loads(plan.to_json())["patterns"]
    assert cost_of_cutting(plan.order.to_json(), patterns) == plan.cost


def assert_verifies(plan):
    proven = verify_order(plan.order, plan.certificate.to_json())
    assert (proven.status, proven.value, proven.bound) == (plan.status, plan.cost, plan.bound)


def settled(order):
    """The order's plan, which must be certified, and be the brute force's answer."""
    plan, cost = solve_order(order), least_cost(order.to_json())
    assert (plan.status, plan.cost) == ("infeasible" if cost is None else "optimal", cost)
    assert (plan.reason is None) == (cost is not None)
    assert_verifies(plan)
    if cost is not None:
        assert_can_be_cut(plan)
    return plan
