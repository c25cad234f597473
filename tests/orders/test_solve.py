"""Plans against the brute force, by every route that the search can take."""

import itertools
import json
from fractions import Fraction

import pytest
from hypothesis import example, given

from ukbws_verify import Range, Stopped
from ukbws_verify.limits import Limits
from ukbws_verify.orders import Order, Part, Stock, solve_order
from ukbws_verify.orders.plan import causes_of
from ukbws_verify.orders.search import bar_lists, bar_tree, engine, pricing, relaxation, table
from ukbws_verify.orders.search.material import reduced
from ukbws_verify.orders.search.subproblem import Subproblem
from ukbws_verify.orders.strategies import orders

from ..conftest import share
from .brute_force import least_cost
from .support import (
    BENCH,
    ODD,
    OFFCUTS,
    PRICED,
    TALLIED,
    assert_can_be_cut,
    assert_verifies,
    has_tallies,
    proofs,
    settled,
    simple,
)


@given(orders())
def test_agrees_with_the_brute_force(order):
    settled(order)


NO_GREEDY = (engine, "greedy", lambda *_: {})
NO_LIST = (pricing.PatternList, "of", lambda *_: None)
NO_DIVE = (engine, "dive", lambda *_: False)
# Small orders would never need these, so what comes before each is switched off.
ROUTES = {
    "table": [NO_LIST],
    "coarse table": [
        NO_LIST,
        (table, "_MAX_WORK", 0),
        (table, "_FEWEST_CELLS", 5),
        (table, "_COARSE_WORK", 0),
    ],
    "tallies on the list": [NO_DIVE],
    "tallies on the table": [NO_DIVE, NO_LIST],
    "MIP": [NO_DIVE, (engine, "_FIRST_TURN", 1)],
    "exact master": [(relaxation, "_LARGE", 0)],
    "exact tallies": [(relaxation, "_LARGE", 0), (pricing, "_EXACT_IN_A_FLOAT", 0), NO_DIVE],
    "prices of two bits": [(relaxation, "_WHOLE_PRICE", 3)],
    "a remainder": [(engine, "_MANY_BARS", 1.5), (engine, "_REMAINDER", 1)],
    "reduced directions": [(bar_tree, "_SPLITS_ON_AXES", 0)],
}


@pytest.mark.parametrize("route", ROUTES)
@share(0.15)
@given(order=orders())
@example(order=ODD)
@example(order=TALLIED)
@example(order=simple({2: 5, 9: 1}, 10, max_pieces=2))
@example(order=simple({Range(2, 3): Range(3, None), 5: 2}, 11, 8, max_waste=0, max_pieces=3))
def test_every_route_agrees_with_the_brute_force(route, order):
    with pytest.MonkeyPatch.context() as patch:
        for change in NO_GREEDY, *ROUTES[route]:
            patch.setattr(*change)
        settled(order)


@share(0.2)
@given(orders(max_stocks=6, max_parts=3))
def test_lists_of_bars_agree_with_the_brute_force(order):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bar_lists, "_FEWEST_STOCKS", 2)
        settled(order)


def test_many_offcuts_are_closed_by_layers(monkeypatch):
    plan = solve_order(OFFCUTS)
    assert any("layers" in node for node in proofs(plan)[0]["proof"]["nodes"])
    assert_can_be_cut(plan)
    monkeypatch.setattr(bar_lists, "_FEWEST_STOCKS", 99)
    assert solve_order(OFFCUTS).cost == plan.cost


@pytest.mark.parametrize("order", [ODD, TALLIED])
def test_tallies_settle_what_the_relaxation_cannot(order):
    assert has_tallies(settled(order))


@pytest.mark.parametrize("kerf", [0, 3, "1/3", 5000])
@pytest.mark.parametrize("max_waste", [None, 0])
def test_a_piece_as_long_as_its_bar_fits(kerf, max_waste):
    plan = settled(simple({1000: 2}, 1000, kerf=kerf, max_waste=max_waste))
    assert (plan.bars, plan.patterns[0].offcut) == (2, 0)


@pytest.mark.parametrize(
    ("order", "cost"),
    [
        (simple({3: 0}, 2), 0),
        (simple({3: 2}, Stock("a", 9, 1, trim=5), Stock("b", 4, 2)), 4),
        (simple({3: 2}, Stock("a", 9, 0, available=0), Stock("b", 9, 2)), 2),
        (simple({3: 7}, Stock("a", 9, 0), Stock("b", 99, 2)), 0),
        (simple({3: Range(1, None)}, 9, max_waste=0), 1),
        (simple({3: Range(1, 2)}, 9, max_waste=0), None),
        (simple({Range(2, 4): 2}, 7, max_waste=0, step=2), None),
        (simple({Range(2, 4): 2}, 7, max_waste=2, step=2, kerf="1/2"), 1),
    ],
)
def test_corners(order, cost):
    assert settled(order).cost == cost


@pytest.mark.parametrize("demand", [10**9 + 1, 10**40 + 1])
def test_a_demand_costs_no_more_than_its_digits(demand):
    plan = solve_order(simple({6: demand, 5: demand, 4: demand}, 10))
    assert (plan.status, plan.bars) == ("optimal", demand + (demand + 1) // 2)
    assert_can_be_cut(plan)


@pytest.mark.parametrize("odd", [2001, 10**9 + 1])
def test_an_odd_demand_is_refuted_at_once_where_bars_hold_even_numbers(odd):
    pairs = simple({4: odd, 5: odd, 6: odd}, 11, max_waste=2)
    for order in pairs, simple({2: odd}, 4, 8, max_waste=0):
        plan = solve_order(order, memory_limit=10**6)
        assert plan.status == "infeasible" and len(proofs(plan)[0]["proof"]["nodes"]) < 20


def test_a_large_demand_from_stocks_that_tie():
    sizes = {1870: 10**9 + 7, 1430: 10**9, 960: 3 * 10**9 + 1, 735: 10**9 + 5}
    order = simple(sizes, *(Stock(f"{length}", length) for length in (3000, 3600, 4800)), kerf=3)
    plan = solve_order(order, memory_limit=10**6)
    assert plan.status == "optimal"
    assert_can_be_cut(plan)


@pytest.mark.parametrize("tiny", [Fraction(1, 10**9), Fraction(1, 10**60)])
def test_the_last_digit_of_a_size_or_a_cost_decides(tiny):
    assert settled(simple({5 + tiny: 2, 5 - tiny: 1, 5: 1}, 10)).bars == 3
    plan = settled(
        simple({3: 4, 4: 3}, Stock("a", 12, 2 + tiny), Stock("b", 7, 1), Stock("c", 6, 1))
    )
    assert plan.cost == 4


def test_a_bar_may_hold_more_pieces_than_a_float_can_count():
    plan = solve_order(simple({1: 10**30, 6 * 10**24: 10**6}, 10**25))
    assert (plan.status, plan.bars) == ("optimal", 10**6)
    assert_can_be_cut(plan)


def test_equal_parts_keep_their_names():
    parts = [Part("left", 3, 4), Part("right", 3, 10**9), Part("spare", 3, Range(0, 5))]
    plan = solve_order(Order(parts, [Stock("bar", 9, 1)], max_waste=0))
    assert_can_be_cut(plan)
    assert len(plan.patterns) <= 4


def pieces(plan):
    return [[(each.count, each.size) for each in pattern.pieces] for pattern in plan.patterns]


def test_sizes_are_the_default_for_the_total_nearest_the_middles():
    sizes = {Range(10, 20): 1, Range(30, 34): 1}
    assert pieces(settled(simple(sizes, 60))) == [[(1, 32), (1, 15)]]
    assert pieces(settled(simple(sizes, "44.5", kerf=1))) == [[(1, 31), (1, Fraction(25, 2))]]
    assert pieces(settled(simple(sizes, 60, max_waste=6))) == [[(1, 34), (1, 20)]]
    on_a_step = simple({Range(30, 40): 3}, 100, max_waste=0, step=1)
    assert pieces(settled(on_a_step)) == [[(1, 34), (2, 33)]]


def test_prefers_little_surplus():
    order = simple(
        {5: Range(1, 9), 2: Range(1, 9), 3: Range(0, 9), 8: Range(0, 9)}, 15, max_waste=0
    )
    assert pieces(settled(order)) == [[(1, 8), (1, 5), (1, 2)]]


def test_prefers_few_patterns_and_then_one_long_offcut():
    assert pieces(settled(simple({5: 2, 4: 2}, 10))) == [[(1, 5), (1, 4)]]
    plan = settled(simple({50: 1, 30: 1, 25: 1, 24: 1, 22: 1}, 101))
    assert sorted(pattern.offcut for pattern in plan.patterns) == [0, 51]


def test_every_run_gives_the_same_plan():
    assert solve_order(PRICED) == solve_order(PRICED)


def test_names_every_part_that_fits_no_stock():
    parts = [
        Part("a", 12, material="oak"),
        Part("b", 3, material="oak"),
        Part("c", 11, material="oak"),
    ]
    plan = settled(Order([*parts, Part("d", 1)], [Stock("bar", 12, material="oak")], trim=1))
    assert plan.reason == (
        "'a', 'c' fit no stock of 'oak': the longest usable length is 10; there is no stock for 'd'"
    )


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        (
            simple({4: 6}, Stock("bar", 10, available=2), kerf=1),
            "is short by at least 8: the parts",
        ),
        (simple({6: 3}, Stock("bar", 10, available=2)), "1 more bar of 'bar' would be enough"),
        (ODD, "with a max_waste of 2: 5 would be enough"),
        (simple({1: 6}, Stock("bar", 9, available=2), max_pieces=2), "of 2: 3 would be enough"),
        (
            simple(
                {1: 6, 7: 3},
                Stock("bar", 12, available=2),
                Stock("x", 3),
                max_waste=0,
                max_pieces=1,
            ),
            "cannot be cut within max_waste and max_pieces and the bars that are available",
        ),
    ],
)
def test_says_what_would_have_to_give(order, reason):
    assert reason in settled(order).reason


@share(0.4)
@given(orders())
def test_what_would_be_enough_is_enough(order):
    for cause in causes_of(solve_order(order)):
        changed = json.loads(order.to_json())
        changed["parts"] = [p for p in changed["parts"] if p.get("material") == cause.material]
        assert least_cost(json.dumps(changed)) is None
        if cause.kind == "available":
            (stock,) = (each for each in changed["stock"] if each["name"] in cause.names)
            stock["available"] = int(cause.needed)
        elif cause.kind == "max_pieces":
            changed["max_pieces"] = int(cause.needed)
        elif cause.kind == "max_waste":
            changed["max_waste"] = str(cause.needed)
        else:
            continue
        assert least_cost(json.dumps(changed)) is not None


def stopped_at(step, order):
    """The plan if the limit comes at this tick, and whether it came."""
    ticks, tick = itertools.count(), Limits.tick
    first = []

    def counting(limits):
        first.append(first[0] if first else limits)
        if limits is first[0] and next(ticks) >= step:
            raise Stopped("time limit")
        tick(limits)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Limits, "tick", counting)
        return solve_order(order), next(ticks) > step


@pytest.mark.parametrize(("order", "stride"), [(BENCH, 1), (ODD, 2), (TALLIED, 3), (PRICED, 23)])
def test_a_stop_at_any_step_shows_only_true_things(order, stride):
    best, statuses = solve_order(order).cost, set()
    for step in itertools.count(0, stride):
        plan, came = stopped_at(step, order)
        assert_verifies(plan)
        statuses.add(str(plan.status))
        assert (plan.stopped is None) == (plan.status in ("optimal", "infeasible"))
        assert best is None or plan.bound <= best
        if plan.cost is not None:
            assert_can_be_cut(plan)
            assert plan.gap == plan.cost - plan.bound >= 0
        if not came:
            break
    assert "unknown" in statuses and len(statuses) > 1


def test_limits_stop_the_search():
    assert solve_order(PRICED, time_limit=0).stopped == "time limit"
    plan = solve_order(PRICED, memory_limit=100)
    assert (plan.status, plan.stopped) == ("feasible", "memory limit")


def test_progress_is_about_the_whole_order_and_can_stop_it(monkeypatch):
    monkeypatch.setattr("ukbws_verify.limits._REPORT_EVERY", 0)
    reports = []
    best = solve_order(PRICED, progress=reports.append).cost
    assert all(each.bound <= best <= (each.value or best) for each in reports)
    assert reports[-1].value == reports[-1].bound == best

    def stop_at_a_plan(report):
        if report.value is not None:
            raise StopIteration

    plan = solve_order(PRICED, progress=stop_at_a_plan)
    assert (plan.status, plan.stopped) == ("feasible", "interrupted")


def test_ctrl_c_ends_a_mip():
    sizes = {200 + 37 * k + k * k % 11: 3 + k * k % 7 for k in range(12)}
    material = reduced(simple(sizes, 2500, max_waste=1), None)
    columns = pricing.PatternList.of(material, 10**5, lambda: None).columns()
    limits, ticks = Limits(), itertools.count()

    def tick():
        if next(ticks):  # the first comes before HiGHS starts
            raise KeyboardInterrupt

    limits.tick = tick
    with pytest.raises(KeyboardInterrupt):
        problem = Subproblem.of(material, material.available)
        engine.best_combination(material, problem, columns, lambda _: 1, 1000, limits)
