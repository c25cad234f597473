"""The optimum by total: against a brute force, and against forgeries."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import count, pairwise

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from ukbws_verify import (
    InvalidCertificate,
    InvalidProblem,
    Item,
    Problem,
    Range,
    Stopped,
    plots,
    verify,
)
from ukbws_verify.cli import main
from ukbws_verify.symbolic import curve_search, optimum_by_total

from . import definitions
from .conftest import share
from .support import ROLL, ROOT, SMALL

W = sympy.Symbol("W", real=True)
HAIR = Fraction(1, 1000)
PANELS = Problem([Item("panel", 1, 4, 5), Item("door", 3, 9, "9.5")], total=14)


def brute_force(problem, top):
    """The best value at a total up to `top`, from the definitions."""
    options = [
        (
            definitions.totals_of(problem, x),
            sum(k * i.value for k, i in zip(x, problem.items, strict=True)),
        )
        for x in definitions.allowed_counts(problem, top)
    ]

    def best(total):
        values = [v for spans, v in options if any(low <= total <= high for low, high in spans)]
        return (max if problem.sense == "max" else min)(values, default=None)

    return best


def ends(piece):
    return Fraction(str(piece.totals.inf)), Fraction(str(piece.totals.sup))


@share(0.6)
@given(st.integers(0, 10**9), st.fractions(0, 2, max_denominator=3))
def test_the_curve_is_the_brute_force_at_and_beside_every_end(seed, start):
    problem = definitions.draw(seed, most_items=3)
    lightest, step = min(item.min_weight for item in problem.items), problem.step
    bottom, top = start * lightest, 5 * lightest
    curve, best = optimum_by_total(problem, Range(bottom, top)), brute_force(problem, top)
    curve.verify()
    assert (curve.stopped, curve.open) == (None, sympy.EmptySet)
    for piece in curve.pieces:
        assert verify(piece.problem, piece.certificate.to_json()).value == piece.value
        nearby = {end + side * (step or HAIR) for end in ends(piece) for side in (-1, 0, 1)}
        for total in (each for each in nearby if bottom <= each <= top):
            assert curve.at(total) == best(total)
            assert piece.value == best(total) or sympy.Rational(total) not in piece.totals
    for one, other in pairwise(curve.pieces):
        assert ends(one)[1] + (step or 0) == ends(other)[0]
    total = ends(curve.pieces[seed % len(curve.pieces)])[1]
    shown = curve.as_expr(W).subs(W, sympy.Rational(total))
    assert shown is sympy.nan if best(total) is None else shown == best(total)


def forgeries(curve):
    """Each piece dropped, widened at either end, or given another value."""
    pieces, grain = curve.pieces, sympy.Rational(curve.problem.step or HAIR)
    for k, piece in enumerate(pieces):
        low, high = piece.totals.inf, piece.totals.sup
        yield [*pieces[:k], *pieces[k + 1 :]]
        changes = [
            {"totals": sympy.Interval(low - grain, high)},
            {"totals": sympy.Interval(low, high + grain)},
        ]
        changes += [
            {"value": (piece.value or 0) + 1},
            {"value": 0 if piece.value is None else None},
        ]
        for change in changes:
            yield [*pieces[:k], replace(piece, **change), *pieces[k + 1 :]]
    # A piece that swallows its neighbour leaves no hole and no overlap.
    for k, (one, other) in enumerate(pairwise(pieces)):
        both = (
            one.totals | other.totals
            if curve.problem.step is None
            else sympy.Interval(one.totals.inf, other.totals.sup)
        )
        for kept in (one, other) if one.value != other.value else ():
            yield [*pieces[:k], replace(kept, totals=both), *pieces[k + 2 :]]


@pytest.mark.parametrize(
    "problem",
    [PANELS, replace(PANELS, sense="min", spacing=1), replace(PANELS, step=1, units=Range(1, 3))],
    ids=["plain", "spaced", "step"],
)
def test_a_piece_that_is_dropped_widened_or_changed_is_rejected(problem):
    curve = optimum_by_total(problem, Range(0, 20))
    assert len(curve.pieces) > 6
    for pieces in forgeries(curve):
        with pytest.raises(InvalidCertificate, match="rule 'curve'"):
            replace(curve, pieces=tuple(pieces)).verify()


def test_an_end_cannot_move_between_two_neighbours():
    curve = optimum_by_total(PANELS, Range(0, 5))
    zero, gap, one = curve.pieces
    moved = (
        replace(gap, totals=sympy.Interval.Lopen(0, 4)),
        replace(one, totals=sympy.Interval.Lopen(4, 5)),
    )
    with pytest.raises(InvalidCertificate, match="not about every total"):
        replace(curve, pieces=(zero, *moved)).verify()


def test_a_true_certificate_about_something_else_is_rejected():
    curve = optimum_by_total(PANELS, Range(8, 9))
    fewer = optimum_by_total(
        replace(PANELS, items=[PANELS.items[0], replace(PANELS.items[1], max_count=0)]), Range(8, 9)
    )
    fewer.verify()
    with pytest.raises(InvalidCertificate, match="other items or options"):
        replace(curve, pieces=fewer.pieces).verify()
    (piece,) = fewer.pieces
    with pytest.raises(InvalidCertificate, match=r"pieces\[0\]: rule"):
        replace(
            curve, pieces=(replace(piece, problem=replace(PANELS, total=Range(8, 9))),)
        ).verify()
    for totals in sympy.Reals, sympy.FiniteSet(8, 9), sympy.Interval(8.0, 9), "8..9":
        with pytest.raises(InvalidCertificate, match="cannot be read"):
            replace(fewer, pieces=(replace(piece, totals=totals),)).verify()


def test_a_search_that_is_wrong_returns_no_curve(mutate):
    mutate(
        curve_search._best_piece,
        "interval.low + nudge if",
        "min(interval.high - nudge, interval.low + 20 * nudge) if",
    )
    with pytest.raises((InvalidCertificate, InvalidProblem)):
        optimum_by_total(replace(PANELS, sense="min"), Range(0, 20))


@pytest.mark.parametrize("stop", [StopIteration, KeyboardInterrupt])
def test_a_stop_at_any_step_keeps_what_is_proved(stop, monkeypatch):
    monkeypatch.setattr("ukbws_verify.limits._REPORT_EVERY", 0)
    best, kept = brute_force(PANELS, 10), set()
    for steps in count():
        reports = []

        def progress(report, steps=steps, reports=reports):
            reports.append(report)
            if len(reports) > steps:
                raise stop

        curve = optimum_by_total(PANELS, Range(0, 10), progress=progress)
        assert {(each.value, each.bound) for each in reports} == {(None, None)}
        if curve.stopped is None:
            break
        kept.add(len(curve.pieces))
        assert curve.stopped == "interrupted"
        for total in (Fraction(k, 2) for k in range(0, 21, 3)):
            if sympy.Rational(total) in curve.open:
                with pytest.raises(Stopped, match="before the total"):
                    curve.at(total)
                assert curve.as_expr(total) == sympy.Function("unknown")(total)
            else:
                assert curve.at(total) == best(total)
        with pytest.raises(InvalidCertificate, match="no piece has the totals"):
            curve.verify()
        assert "certificates checked" not in str(curve) and json.loads(curve.to_json())["open"]
    assert kept == set(range(len(curve.pieces)))
    assert 0 < reports[-1].settled <= 1


def test_limits():
    assert optimum_by_total(SMALL, time_limit=0).open == sympy.Interval(0, 25)
    curve = optimum_by_total(SMALL, Range(0, 1000), memory_limit=50_000)
    assert curve.stopped == "memory limit" and curve.pieces


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: optimum_by_total(SMALL, Range(min=3)), "totals needs a max"),
        (lambda: optimum_by_total(SMALL, Range(-1, 3)), "totals must be 0 or more"),
        (lambda: optimum_by_total(SMALL, (0, 3)), "totals must be a number or a Range"),
        (lambda: optimum_by_total(SMALL, 2.5), "totals .*float"),
        (lambda: optimum_by_total(2, Range(0, 3)), "needs a Problem"),
        (lambda: optimum_by_total(replace(PANELS, step=1), Range("1.2", "1.4")), "no multiple"),
        (lambda: optimum_by_total(replace(PANELS, step=1)).at("4.5"), "not a multiple of the step"),
        (lambda: optimum_by_total(PANELS).at(15), "outside the curve"),
        (lambda: optimum_by_total(PANELS).at(4.5), "float"),
        (lambda: optimum_by_total(PANELS).at(W), "as_expr"),
        (lambda: plots.plot_curve(PANELS), "needs a curve"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InvalidProblem, match=message):
        call()


def test_the_expression_is_nan_where_the_curve_says_nothing():
    expression = optimum_by_total(replace(PANELS, step=1), Range(4, 10)).as_expr(W)
    assert isinstance(expression, sympy.Piecewise) and sympy.latex(expression)
    totals = 3, 4, sympy.Rational(9, 2), 6, 9, 11
    assert [expression.subs(W, each) for each in totals] == [
        sympy.nan,
        1,
        sympy.nan,
        sympy.nan,
        3,
        sympy.nan,
    ]


def test_the_plot_has_steps_ends_gaps_and_the_total():
    ax = plots.plot_curve(optimum_by_total(PANELS, Range(0, 15)))
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert labels == ["cannot be made", "best value", "the problem's total, 14"]
    hollow, filled = ({tuple(point) for point in line.get_xydata()} for line in ax.lines[:2])
    assert (9, 2) in hollow and {(8, 2), (9, 3), (9.5, 3)} <= filled and (9, 2) not in filled


def test_the_command(tmp_path, capsys):
    picture = tmp_path / "curve.svg"
    assert (
        main(["totals", str(ROLL), "--values", "--json", "--up-to", "2600", "--plot", str(picture)])
        == 0
    )
    shown = json.loads(capsys.readouterr().out)
    assert (shown["pieces"][-1]["high"], shown["open"], shown["stopped"]) == ("2600", [], None)
    (own,) = [
        p
        for p in shown["pieces"]
        if Fraction(p["low"]) <= 2450 <= Fraction(p["high"])
        and not (p["low_open"] and p["low"] == "2450")
        and not (p["high_open"] and p["high"] == "2450")
    ]
    assert own["value"] == "518"
    assert picture.read_bytes().startswith(b"<?xml")
    assert main(["totals", str(ROLL), "--values", "--time-limit", "0"]) == 3
    assert "[0, 2450]   open" in capsys.readouterr().out


def test_up_to_takes_a_unit_and_stands_in_for_a_total(capsys):
    bar = str(ROOT / "docs" / "examples" / "bar.csv")
    assert main(["totals", bar, "--up-to", "0.8 m"]) == 0
    assert capsys.readouterr().out.split()[:4] == ["0", "355", "710", "740"]
    for flags, message in [
        (["--up-to", "2 kg"], "up-to"),
        (["--up-to", "1..2"], "up-to"),
        (["--plot", "x.gif"], ".png"),
        (["--plot", bar], "already the input"),
    ]:
        assert main(["totals", bar, "--total", "900", *flags]) == 2
        assert message in capsys.readouterr().err
