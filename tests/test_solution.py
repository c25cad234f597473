import csv
import io
from fractions import Fraction

import pytest

from ukbws_verify import Item, Problem, cross_check, degeneracy, solve
from ukbws_verify.exact.notation import readable

from .support import SMALL, sizes


def test_lookup_by_name():
    solution = solve(SMALL)
    assert (solution["wide"].count, solution["wide"].weight) == (5, Fraction(134, 29))
    assert "wide" in solution
    with pytest.raises(KeyError, match="no item 'huge'"):
        solution["huge"]
    with pytest.raises(KeyError, match="infeasible"):
        solve(sizes([2], 3))["i0"]


def test_rounded_figures_are_marked_and_exact_ones_are_not():
    assert "~4.62069 (134/29)" in str(solve(SMALL))
    assert "~ marks a rounded figure" in str(solve(SMALL))
    assert "~" not in str(solve(sizes(["2.5"], 10)))
    assert readable(Fraction(10**9, 3**9)) == "~50805.26"
    assert readable(Fraction(-1, 8)) == "-0.125"


def test_names_stay_text_in_terminals_and_html():
    problem = Problem([Item("<script>\x1b[2J$x$\n", 1, 1, 2)], 3)
    for thing in problem, solve(problem), degeneracy(solve(problem)):
        assert "\x1b" not in str(thing)
        assert "\\x1b[2J" in str(thing)
        assert "&lt;script&gt;" in thing._repr_html_()
        assert "$x$" not in thing._repr_html_()
    assert "<td>optimal</td>" in cross_check(problem)._repr_html_()


@pytest.mark.parametrize("name", ["=SUM(A1)", "+1", "-1", "@cmd", " =1", "\t1"])
def test_a_formula_stays_text_in_csv(name):
    solution = solve(Problem([Item(name, -1, 2, 3)], 7))
    (row,) = csv.DictReader(io.StringIO(solution.to_csv()))
    assert row == {
        "name": "'" + name,
        "count": "3",
        "weight": "2.333333333333",
        "total_weight": "7",
        "total_value": "-3",
        "exact_weight": "2 1/3",
        "rounded": "yes",
    }


def test_records():
    assert solve(sizes([2], 4)).to_records() == [
        {"name": "i0", "count": 2, "weight": 2, "total_weight": 4, "total_value": 2}
    ]
    assert solve(sizes([2], 3)).to_records() == []
