"""A plan as text, as a report and as CSV, against the definitions. No browser is needed here."""

import csv
import io
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ukbws_verify import InvalidProblem, Range, Status
from ukbws_verify.exact.rationals import rational
from ukbws_verify.orders import Order, Part, Stock, solve_order
from ukbws_verify.orders.show.labels import spread
from ukbws_verify.orders.show.lengths import lengths_of
from ukbws_verify.orders.show.sentences import percent
from ukbws_verify.orders.show.totals import Totals
from ukbws_verify.orders.strategies import orders

from .shown import HOSTILE, ORDERS, measured, sample
from .support import BENCH, PRICED, simple


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def number(cell):
    return rational(cell, "a cell")


def as_stock(leftovers):
    return [
        Stock(
            row["name"],
            row["length"],
            row["cost"],
            available=row["available"],
            material=row["material"] or None,
            trim=row["trim"] or None,
        )
        for row in rows_of(leftovers)
    ]


def drawings(html):
    return [ElementTree.fromstring(svg) for svg in re.findall(r"<svg.*?</svg>", html)]


def outputs(plan):
    return str(plan), plan.to_html(), plan._repr_html_(), plan.to_cut_list(), plan.to_leftovers()


def words(text):
    return [" ".join(line.split()) for line in text.splitlines()]


@pytest.mark.parametrize(
    ("unit", "size", "kerf", "length", "full", "cell"),
    [
        ("in", "92 5/8", 0, "92.625", '92 5/8"', "92 5/8"),
        ("in", "92 5/8", "0.1", "0.625", '5/8"', "0 5/8"),
        ("in", "92 5/8", "0.1", "92.725", '92.725"', "92.725"),
        ("in", "31.938", 0, "12.5", '12.5"', "12.5"),
        ("in", 30, "1/8", "60.125", '60 1/8"', "60 1/8"),
        ("in", 30, "0.1", "60.5", '60.5"', "60.5"),
        ("in", 30, 0, "91/3", '~30.3333" (91/3)', "30 1/3"),
        ("mm", "92 5/8", 0, "92.625", "92.625 mm", "92.625"),
        ("mm", 30, 0, "1/3", "~0.333333 mm (1/3)", "0 1/3"),
        ("ft", 8, 0, "2.5", "2.5 ft", "2.5"),
        (None, "92 5/8", 0, "92.625", "92.625", "92.625"),
    ],
)
def test_a_length_keeps_the_users_unit(unit, size, kerf, length, full, cell):
    lengths = lengths_of(measured(simple({size: 1}, 96, kerf=kerf), unit))
    assert (lengths.full(Fraction(length)), lengths.cell(Fraction(length))) == (full, cell)


@given(st.fractions(min_value=0, max_value=10**7), st.sampled_from(["in", "mm", None]))
def test_a_figure_is_exact_or_is_marked(length, unit):
    lengths = lengths_of(measured(BENCH, unit))
    assert number(lengths.cell(length)) == length
    assert not re.fullmatch(r"\d+/\d+", lengths.cell(length))  # a date, to a spreadsheet
    short = lengths.short(length).rstrip('"')
    assert short.startswith("~") or number(short) == length


def test_inches_are_fractions_in_every_output():
    plan = sample("inches")
    for text in str(plan.order), plan.order._repr_html_(), *outputs(plan)[:4]:
        assert "92 5/8" in text and "92.625" not in text
    assert plan.to_leftovers().startswith("name,length (in),cost,available,material,trim (in)\r\n")
    assert "3 1/4" in [row["length (in)"] for row in rows_of(plan.to_leftovers())]


def test_the_first_lines_say_what_to_fetch():
    parts = [Part("leg", 700, 7, material="oak"), Part("rail", 900, 2, material="ash")]
    stock = [Stock("3 m", 3000, 12), Stock("end", 2200, 0, available=1, material="oak")]
    plan = solve_order(measured(Order(parts, stock, kerf=5, trim=10), "mm", "Row 3 is hidden."))
    assert words(plan.to_text(min_offcut=500)) == [
        "Optimal: cost 24 (certificate checked), but with 1 warning about the input",
        "3 bars, 13 cuts, waste about 18.3%.",
        "The waste includes 1 offcut of at least 500 mm: 1170 mm, or about 14.3% of the bars.",
        "bars stock material length cost",
        "buy 1 x 3 m oak 3000 mm 12",
        "buy 1 x 3 m ash 3000 mm 12",
        "take from the rack 1 x end oak 2200 mm 0",
        "",
        "Material: oak",
        "bars stock each has part size offcut",
        "1 x 3 m 4 x leg 700 mm 160 mm",
        "1 x end 3 x leg 700 mm 65 mm",
        "",
        "Material: ash",
        "bars stock each has part size offcut",
        "1 x 3 m 2 x rail 900 mm 1170 mm keep",
    ]
    assert "Row 3 is hidden." in plan.to_html() and "Row 3 is hidden." in plan._repr_html_()


@pytest.mark.parametrize(
    ("sizes", "options", "min_offcut", "cuts"),
    [
        ({100: 1}, {"kerf": 3}, None, 0),  # a piece as long as its bar
        ({49: 2}, {"kerf": 2}, None, 1),
        ({49: 2}, {"kerf": 1}, None, 2),  # the second takes off less than an offcut
        ({40: 2}, {"kerf": 2}, None, 2),
        ({44: 2}, {"kerf": 2, "trim": 5}, None, 3),  # the far trim frees the last piece
        ({30: 2}, {"kerf": 2, "trim": 5}, 26, 4),  # the offcut is kept, and so is trimmed
        ({30: 2}, {"kerf": 2, "trim": 5}, 27, 3),
    ],
)
def test_a_cut_is_one_pass_of_the_saw(sizes, options, min_offcut, cuts):
    text = solve_order(simple(sizes, 100, **options)).to_text(min_offcut=min_offcut)
    assert f"\n1 bar, {cuts} cut" in text


def kept_spans(order, pattern, min_offcut):
    """The bar's length, and where each piece and an offcut that is kept lie, one by one."""
    stock = next(each for each in order.stock if each.name == pattern.stock)
    trim = order.trim if stock.trim is None else stock.trim
    at, spans = trim, []
    for size in [piece.size for piece in pattern.pieces for _ in range(piece.count)]:
        spans.append((at, at + size))
        at += size + order.kerf
    if (left := stock.length - trim - at) > 0 and left >= min_offcut:
        return stock.length, spans, [(at, at + left)]
    return stock.length, spans, []


def passes(length, spans):
    """Each edge inside the bar needs a pass, but neighbours share the one between them."""
    first = [spans[0][0]] if spans[0][0] > 0 else []
    return first + [end for _, end in spans if end < length]


@given(orders(), st.sampled_from([0, 1, Fraction(5, 2), 6]))
def test_everything_adds_up(order, min_offcut):
    plan = solve_order(order)
    cuts, bar_length, piece_length, rack, made = 0, 0, 0, Counter(), Counter()
    html = plan.to_html(min_offcut=min_offcut)
    bars = Totals(plan, min_offcut).bars
    for pattern, bar, svg in zip(plan.patterns, bars, drawings(html), strict=True):
        length, pieces, offcuts = kept_spans(order, pattern, min_offcut)
        positions = passes(length, pieces + offcuts)
        assert bar.cuts == len(positions)
        assert_drawn(svg, length, pieces, offcuts, positions)
        cuts += pattern.times * len(positions)
        bar_length += pattern.times * length
        piece_length += pattern.times * sum(end - start for start, end in pieces)
        rack.update({end - start: pattern.times for start, end in offcuts})
        for piece in pattern.pieces:
            made[piece.name, piece.size] += pattern.times * piece.count
    if plan.patterns:
        text = plan.to_text(min_offcut=min_offcut)
        said = re.search(r"(\d+) bars?, (\d+) cuts?, waste (?:about )?([\d.]+)%", text)
        assert (int(said[1]), int(said[2])) == (plan.bars, cuts)
        assert abs(Fraction(said[3]) - 100 * (1 - piece_length / bar_length)) <= Fraction(1, 20)

    listed = Counter()
    for row in rows_of(plan.to_cut_list()):
        assert int(row["count"]) == int(row["bars"]) * int(row["count per bar"])
        listed[row["name"], number(row["length"])] += int(row["count"])
    assert listed == made

    for stock in order.stock:
        if stock.available is not None:
            used = sum(each.times for each in plan.patterns if each.stock == stock.name)
            rack[stock.length] += stock.available - used
    leftovers = as_stock(plan.to_leftovers(min_offcut=min_offcut))
    assert sum((Counter({s.length: s.available}) for s in leftovers), Counter()) == +rack
    assert len({(s.length, s.material, s.trim) for s in leftovers}) == len(leftovers)
    assert all(s.cost == 0 and s.available for s in leftovers)
    Order(order.parts, [*leftovers, Stock("new", 100)])  # the next job takes them as they stand


def assert_drawn(svg, length, pieces, offcuts, positions):
    def boxes(kind):
        found = [rect for rect in svg.iter("rect") if rect.get("class") == kind]
        return [(float(rect.get("x")), float(rect.get("width"))) for rect in found]

    ((_, width),) = boxes("bar")
    scale = width / length
    for box, (start, end) in zip(boxes("piece") + boxes("offcut"), pieces + offcuts, strict=True):
        assert box == pytest.approx((start * scale, (end - start) * scale), abs=0.02)
    outside = [text.text for text in svg.iter("text") if text.get("class") is None]
    figures = [text for text in outside if re.fullmatch(r"~?[\d.]+", text)]
    for figure, position in zip(figures, positions, strict=True):
        rounding = position / 10**5 if figure.startswith("~") else 0
        assert abs(Fraction(figure.lstrip("~")) - position) <= rounding


def test_the_list_under_a_drawing_has_every_position():
    html = solve_order(simple({30: 2, 7: 1}, 100, kerf=2, trim=5)).to_html()
    last_cells = re.findall(r"<td>([^<]*)</td></tr>", html[html.index('class="steps"') :])
    assert last_cells == ["5", "35, 67", "76", "95 (trim)"]


def test_short_pieces_keep_their_names_and_sizes_in_the_drawing():
    (svg,) = drawings(solve_order(simple({5800: 1, 50: 2, 30: 1, 20: 1}, 6000)).to_html())
    assert {"p1: 2 × 50", "p2: 30", "p3: 20", "offcut 50"} <= set(svg.itertext())


def test_a_cost_that_is_a_length_says_so():
    text = str(solve_order(measured(simple({40: 2}, Stock("bar", 100)), "cm")))
    assert text.startswith("Optimal: cost 100 cm (certificate checked)\nNo stock has a price")
    assert "price" not in str(solve_order(simple({40: 2}, Stock("bar", 100, 0))))


def test_a_surplus_is_stated():
    plan = solve_order(simple({25: Range(3, 5)}, 100, max_waste=0))
    assert all("beyond the least demand: 1 x p0." in text for text in outputs(plan)[:3])
    assert "Surplus" not in str(solve_order(simple({25: Range(3, 5)}, 100)))


def test_a_rounded_size_is_marked():
    plan = solve_order(simple({Range(30, 35): 3}, 100, max_waste=0))
    for text in outputs(plan)[:3]:
        assert "~33.3333 (100/3)" in text and "~ marks a rounded figure." in text
    assert rows_of(plan.to_cut_list())[0]["length"] == "33 1/3"
    assert "~" not in str(sample("bench"))


def test_a_share_never_hides_that_it_is_rounded():
    shares = [Fraction(0), Fraction(1, 8), Fraction(1, 3), Fraction(1, 10**6)]
    assert list(map(percent, shares)) == ["0%", "12.5%", "about 33.3%", "under 0.1%"]


def test_a_stopped_plan_shows_its_bound_and_never_says_optimal():
    best = solve_order(simple({60: 3}, 100))
    stopped = replace(best, status=Status.FEASIBLE, bound=Fraction(2), stopped="time limit")
    unknown = replace(stopped, status=Status.UNKNOWN, cost=None, patterns=())
    for text in outputs(stopped)[:3]:
        assert "no plan costs less than 2. The gap is 1 (at most 33.34%)." in text
    assert str(unknown).startswith("Unknown: no plan was found yet\nStopped (time limit). Proven")
    for plan in stopped, unknown, solve_order(PRICED, time_limit=1e-9):
        assert not any("optimal" in text.lower() for text in outputs(plan))


def test_an_infeasible_plan_says_why_in_the_users_unit():
    order = simple({"97 1/2": 1}, Stock("8 ft", 96, available=2), trim="1/16")
    plan = solve_order(measured(order, "in"))
    assert str(plan).splitlines() == [
        "Infeasible: the order cannot be cut (certificate checked)",
        "Why: 'p0' fits no stock: the longest usable length is 95 7/8\".",
    ]
    assert "95 7/8&quot;" in plan.to_html() and not drawings(plan.to_html())
    assert rows_of(plan.to_cut_list()) == []
    assert [row["available"] for row in rows_of(plan.to_leftovers())] == ["2"]


def test_an_order_of_nothing_is_shown():
    plan = solve_order(simple({5: 0}, 10))
    assert all("There is nothing to cut." in text for text in outputs(plan)[:3])
    assert plan.to_leftovers() == "name,length,cost,available,material,trim\r\n"


@pytest.mark.parametrize(
    ("sizes", "length"), [({7: 10**9}, 100), ({1: 10**6}, 10**6 + 5), ({10**400: 3}, 10**401)]
)
def test_large_numbers_cost_only_their_digits(sizes, length):
    small = outputs(solve_order(simple({7: 15}, 100)))
    for text, usual in zip(outputs(solve_order(simple(sizes, length))), small, strict=True):
        assert len(text) < 2 * len(usual) + 100 * len(str(length))


def test_a_notebook_says_how_many_patterns_it_leaves_out():
    plan = solve_order(simple(dict.fromkeys(range(60, 93), 1), 100))
    assert len(drawings(plan.to_html())) == 33
    assert len(drawings(plan._repr_html_())) == 30 and "3 more patterns" in plan._repr_html_()


def test_names_stay_text():
    plan = sample("names")
    for text in str(plan), str(plan.order):
        assert all(line.isprintable() for line in text.split("\n")) and HOSTILE[0] in text
    for html in plan.to_html(), plan._repr_html_(), plan.order._repr_html_():
        assert not re.search(r"<script|<img|<b>\$|\x1b|\u202e", html)
        assert "$" in html and "$" not in re.sub(r"<(t?span)>\$</\1>", "", html)
    assert "'=1+1" in [row["name"] for row in rows_of(plan.to_cut_list())]


@pytest.mark.parametrize("name", ORDERS)
def test_the_report_stands_alone(name):
    html = sample(name).to_html()
    assert len(drawings(html)) == len(sample(name).patterns)
    assert not re.search(r"<[^>]*(href|src)=|url\(|@import|<script", html)
    assert "Certified: the cost." in html and "Not certified: the choice among" in html


def test_leftovers_are_distinct_and_safe_from_formulas():
    stock = [
        Stock("new", 100, 1),
        Stock("Offcut -a 40", 9, 0, available=2, material="-a", trim=1),
        Stock("=twin", 40, 5, available=1, material="@b"),
        Stock("its twin", 40, 7, available=3, material="@b"),
    ]
    plan = solve_order(Order([Part("p", 60, 2, material="-a")], stock))
    assert plan.to_leftovers().splitlines()[1:] == [
        "Offcut -a 40,9,0,2,'-a,1",
        "'=twin,40,0,4,'@b,",
        "offcut -a 40 (2),40,0,2,'-a,0",
    ]


def test_leftovers_never_serve_another_material():
    stock = [Stock("new", 100), Stock("end", 5, available=1)]
    one = solve_order(Order([Part("p", 60, material="oak")], stock))
    assert [each.material for each in as_stock(one.to_leftovers())] == ["oak", "oak"]
    mixed = solve_order(Order([Part("p", 60, material="oak"), Part("q", 70)], stock[:1]))
    assert [each.material for each in as_stock(mixed.to_leftovers())] == ["oak", "unnamed"]
    plain = solve_order(Order([Part("q", 70)], stock))
    assert [each.material for each in as_stock(plain.to_leftovers())] == [None, None]


@pytest.mark.parametrize("method", ["to_text", "to_html", "to_leftovers"])
@pytest.mark.parametrize("bad", [-1, "long", "30 cm", True, float("nan"), [], Range(1, 2)])
def test_a_bad_min_offcut_is_refused(method, bad):
    with pytest.raises(InvalidProblem, match="min_offcut"):
        getattr(sample("bench"), method)(min_offcut=bad)


def test_an_order_prints_every_field():
    parts = [Part("slat", Range(38, 40), Range(2, 5), material="oak")]
    stock = [Stock("end", 235, "1.5", available=1, material="oak", trim=0)]
    order = Order(parts, stock, kerf=1, trim=2, max_waste=9, max_pieces=4, step=1)
    assert words(str(measured(order, "cm"))) == [
        "Cut 1 part, for the least cost",
        "part material size demand",
        "slat oak 38 cm to 40 cm 2 to 5",
        "",
        "From this stock",
        "stock material length cost available trim",
        "end oak 235 cm 1.5 1 0 cm",
        "Kerf: 1 cm. Trim: 2 cm at each end, unless a stock has its own. "
        "Waste: at most 9 cm on a bar. Pieces: at most 4 on a bar. Step: 1 cm.",
    ]


@given(st.lists(st.tuples(st.integers(0, 100), st.integers(1, 30)), max_size=9).map(sorted))
def test_spread_labels_lie_apart_and_within_their_row(labels):
    widths = [width for _, width in labels]
    centres = spread([wanted for wanted, _ in labels], widths, 100)
    assert (centres is None) == (sum(widths) > 100)
    if centres:
        edges = [c + side * w / 2 for c, w in zip(centres, widths, strict=True) for side in (-1, 1)]
        assert all(a <= b + 1e-9 for a, b in pairwise([0, *edges, 100]))
