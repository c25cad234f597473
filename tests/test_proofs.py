import math
import os
import random
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache, wraps

import pytest

from proofs import __main__ as command
from proofs import command as printing
from proofs import results, shipped
from proofs.kernel import Countermodel, Kernel, Refused, Size, Statement
from proofs.kernel.solvers import decide_cvc5
from proofs.kernel.terms import And, Not
from proofs.options.spacing import Options, spaced_stage_1, spaces, span, total_of
from proofs.options.theorem_3_12_grid import default_steps, extra, rounded, total_and_position
from proofs.options.theorem_3_12_spaced import default_sizes
from proofs.paper import algebra, errata
from proofs.show import show
from ukbws_verify import Item, Problem, Range, cli
from ukbws_verify.stage2.default import WeightRegion

from .support import ROOT

TRUE = [
    statement
    for module in results.PROVED.values()
    for statement in results.statements(module)
    if not statement.name.startswith("false_")
]
BY_NAME = {statement.name: statement for statement in TRUE}


KERNEL = Kernel([decide_cvc5])


@cache
def outcomes():
    return {result.name: (result, passed, how) for result, passed, how in results.run(None, KERNEL)}


def kernel():
    outcomes()
    return KERNEL


@pytest.mark.parametrize("name", [result.name for result in results.results()])
def test_result(name):
    _, passed, how = outcomes()[name]
    assert passed, how
    assert ("Z3 and cvc5" in how) == (name in BY_NAME)


def test_no_two_results_share_a_name():
    assert len(outcomes()) == len(list(results.results()))


def test_the_command_lists_every_result(monkeypatch, capsys):
    done = list(outcomes().values())
    monkeypatch.setattr(printing, "run", lambda: done)  # to spare proving them all again
    assert command.main() == 0
    printed = capsys.readouterr().out
    assert printed.endswith(f"\n{len(done)} passed, 0 failed\n")
    for number in "3.2", "3.6", "3.8", "3.9", "3.10", "3.12":
        assert f" {number}" in printed


def test_the_command_shows_a_result(monkeypatch, capsys):
    monkeypatch.setattr(printing, "run", lambda _: outcomes().values())
    assert command.main(["3.10"]) == 0
    printed = capsys.readouterr().out
    assert "then some allowed weights make the total W" in printed
    assert "sum(x[i] * w[i] for i in range(n)) == W" in printed
    assert "Theorem 3.10 on a grid" in printed
    assert "a[i] + (W - t1) / (t2 - t1 + 1 * (t2 == t1)) * (b[i] - a[i])" in printed


@pytest.mark.parametrize("number", ["3.2", "3.10", "3.12"])
def test_ukbws_prove_shows_a_theorem_on_a_page_and_its_lemmas_on_request(number, capsys):
    name = f"theorem_{number.replace('.', '_')}"
    assert cli.main(["prove", number]) == 0
    short = capsys.readouterr().out
    assert len(short.splitlines()) <= 70
    assert re.search(rf"(?m)^  ok +{name} +Z3", short)
    assert cli.main(["prove", number, "--lemmas"]) == 0
    long = capsys.readouterr().out
    passed = int(long.splitlines()[-1].split()[0])
    assert short.count("\n  ok ") < long.count("\n  ok ") == passed


def test_each_title_that_is_offered_leads_to_its_result():
    for title in results.further_titles("3.10"):
        assert {BY_NAME[name].form.__module__ for name in results.select(title)} == {
            results.PROVED[title].__name__
        }
    assert "theorem_3_10_on_a_grid" in results.select("3.10 grid")


def test_ukbws_prove_says_no(mutate, capsys):
    assert cli.main(["prove", "3.13"]) == 2
    assert "Theorem 3.10" in capsys.readouterr().err
    mutate(shipped.sigma, "(total - low)", "(high - total)")
    assert cli.main(["prove", "3.12"]) == 1
    assert "FAILED sigma_locates_the_total" in capsys.readouterr().out


def test_a_result_is_proved_with_its_lemmas_and_no_others(capsys):
    assert command.main(["3.8"]) == 0
    assert capsys.readouterr().out.endswith("\n3 passed, 0 failed\n")


def test_what_is_shown_follows_the_shipped_formula(mutate, capsys):
    mutate(shipped.default_weight, "position * (high - low)", "(high - low) * position")
    assert command.main(["one_weight_stays_in_range"]) == 0
    assert "a + (b - a) * s" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("wanted", "name"),
    [
        ("3.2", "converse_of_3_2"),
        ("Lemma 3.6", "lemma_3_6"),
        ("3.11", "theorem_3_12"),
        ("layers", "the_halves_fit"),
        ("errata", "false_sigma_is_always_defined"),
        ("each_item", "each_item"),
    ],
)
def test_a_result_is_found_by_number_word_or_name(wanted, name):
    assert name in results.select(wanted)
    assert "theorem_3_10" not in results.select(wanted)


@pytest.mark.parametrize("wanted", ["3.13", "3", ""])
def test_an_unknown_result_lists_the_known(wanted, capsys):
    with pytest.raises(SystemExit, match="2"):
        command.main([wanted])
    assert "Theorem 3.10" in capsys.readouterr().err


def test_the_command_ends_quietly_when_its_reader_has_gone():
    reader, writer = os.pipe()
    os.close(reader)
    call = [sys.executable, "-m", "proofs"]
    done = subprocess.run(call, cwd=ROOT, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr) == (command.CUT_SHORT, "")


def as_python(proposition):
    """What `show` prints, as lines of Python under each heading."""
    text = show(replace(proposition, words="")).replace("\n" + " " * 14, " ")
    sections = {"if": [], "then": [], "where": []}
    for line in text.replace(" implies ", " <= ").splitlines():
        if heading := line[:10].strip():
            lines = sections.setdefault(heading, [])
        lines.append(line[10:])
    return sections


class Anywhere(dict):
    """A sequence with a value at every index, drawn when it is first asked for."""

    def __init__(self, draw):
        self.draw = draw

    def __missing__(self, index):
        return self.setdefault(index, self.draw())

    __call__ = dict.__getitem__


@pytest.mark.parametrize("statement", TRUE, ids=lambda statement: statement.name)
def test_what_is_shown_is_the_statement_on_plain_numbers(statement):
    proposition, rng, tried = kernel().proved(statement), random.Random(0), 0
    shown = as_python(proposition)
    draws = {
        "Bool": lambda: rng.random() < 0.5,
        "Int": lambda: rng.choice([-1, 0, 1, 1, 2, 2, 4]),
        "Real": lambda: Fraction(rng.choice([-1, 0, 1, 2, 2, 3, 4, 8]), 2),
    }
    definitions = "\n".join(
        re.sub(r"^(t\d+)\((\w+)\) =", r"\1 = lambda \2:", each) for each in shown["where"]
    )
    given, then = (f"all([{', '.join(shown[part])}])" for part in ("if", "then"))
    # So that 1 / 3 is exact, as it is in a statement.
    source = f"{definitions}\nfound = {given}, {then}".replace(" / ", " * ONE / ")
    code = compile(source, "<shown>", "exec")
    for _ in range(25):
        n, values = rng.randint(1, 2), {}
        for each in proposition.variables:
            draw = draws[each.sort]
            values[each.value] = Anywhere(draw) if each.op == "sequence" else draw()
        sizes = [each.value for each in proposition.variables if each.op == "size"]
        names = {"floor": math.floor, "ONE": Fraction(1)} | values | dict.fromkeys(sizes, n)
        try:
            claim = statement.form(*(values | dict.fromkeys(sizes, Size(n))).values())
            exec(code, names)
        except ZeroDivisionError:
            continue
        tried += 1
        assert names["found"] == (all(claim.given), all(claim.then)) != (True, False)
    assert tried >= 5


def variant(statement, change):
    @wraps(statement.form)
    def form(*arguments):
        return change(statement.form(*arguments))

    return Statement(form, statement.by_induction)


def without(index):
    return lambda claim: replace(claim, given=[h for k, h in enumerate(claim.given) if k != index])


@pytest.mark.parametrize("statement", TRUE, ids=lambda statement: statement.name)
def test_the_opposite_of_each_statement_is_refused(statement):
    opposite = variant(statement, lambda claim: replace(claim, then=[Not(And(*claim.then))]))
    with pytest.raises(Countermodel):
        kernel().prove(opposite)


@pytest.mark.parametrize(
    ("name", "dropped"),
    [
        ("lemma_3_6", 0),  # positive weights
        ("lemma_3_8", 1),  # x >= 0
        ("corollary_3_9", 1),  # x >= 0
        ("theorem_3_10", 1),  # Stage 1
        ("converse_of_3_10", 0),
        ("theorem_3_12", 0),  # a <= b
        ("theorem_3_2", 3),  # i != j, as the paper has it
        ("converse_of_3_2", 3),  # the item is used
        ("stage_1_optimum_is_canonical", 2),
        ("canonical_optimum_is_stage_1", 2),
        ("goal_multiplier", 2),  # the same total
        ("sum_of_rows_holds", 3),  # a multiplier of 0 or more
        ("no_loss_is_below_zero", 1),
        ("no_covered_walk_wins", 1),  # no completion
        ("theorem_3_10_spaced", 2),  # Stage 1
        ("theorem_3_10_on_a_grid", 2),
        ("converse_of_3_10_spaced", 1),  # no size is below 0
        ("narrowing_loses_no_counts", 1),  # the budget is met
        ("the_halves_fit", 0),  # no move is in both halves
    ],
)
def test_a_dropped_hypothesis_gives_a_countermodel(name, dropped):
    with pytest.raises(Countermodel):
        kernel().prove(variant(BY_NAME[name], without(dropped)))


def test_the_command_fails_on_a_wrong_sigma(mutate, capsys):
    mutate(shipped.sigma, "(total - low)", "(high - total)")
    assert command.main(["theorem_3_12"]) == 1
    assert {"FAILED sigma_locates_the_total", "FAILED theorem_3_12"} <= {
        " ".join(line.split()[:2]) for line in capsys.readouterr().out.splitlines()
    }


def test_sympy_says_no_to_a_wrong_sigma(mutate):
    mutate(shipped.sigma, "(total - low)", "(high - total)")
    assert not algebra.sigma_from_the_equality()


def test_sympy_says_no_to_a_wrong_shift(mutate):
    mutate(shipped.shifted, "x_i / x_j", "x_j / x_i")
    assert not algebra.shift_from_the_equality()


def test_a_branch_in_the_package_cannot_hide_from_the_proof(mutate):
    mutate(shipped.sigma, "return ", "return 7 if total == low else ")
    with pytest.raises(Refused, match="no truth value"):
        Kernel().prove(BY_NAME["sigma_locates_the_total"])


def test_nor_can_a_set(mutate):
    mutate(shipped.too_heavy, "return ", "return True if U in {0, 1} else ")
    with pytest.raises(Refused, match="no hash"):
        Kernel().prove(BY_NAME["the_dead_stay_dead"])


def proved_sizes(x, a, b, options, aim, step):
    """What each item, and then the spaces, weigh in all, by the witnesses of the theorems."""
    n = Size(len(x))
    x, a, b = x.__getitem__, a.__getitem__, b.__getitem__
    if step is None:
        w, gap = default_sizes(n, x, a, b, options, aim)
        return [*(x(i) * w(i) for i in range(n.term)), spaces(n, x, options) * gap]
    total, s = total_and_position(*span(n, x, a, b, options), options, aim)
    size, gap = rounded(a, b, s), shipped.whole_weight(options.g, options.h, s)
    missing = [total - total_of(n, x, options, size, gap)]
    for i in range(n.term):
        missing.append(missing[i] - extra(x(i), size(i), b(i), missing[i]))
    defined, steps, gaps = default_steps(n, x, a, b, options, aim, missing.__getitem__)
    assert defined
    return [step * each for each in (*map(steps, range(n.term)), gaps)]


@pytest.mark.parametrize("step", [None, Fraction(3, 2)])
def test_the_package_returns_the_sizes_that_are_proved(step):
    """The theorems run the formulas. This ties in the loops of `WeightRegion` that apply them."""
    rng, unit, tried = random.Random(0), step or 1, 0
    for _ in range(400):
        x = [rng.randint(0, 3) for _ in range(3)]
        number = int if step else Fraction
        a, g, L = (
            [number(rng.randint(1, 4)) for _ in x],
            number(rng.randint(0, 2)),
            number(rng.randint(0, 25)),
        )
        b = [each + rng.randint(0, 3) for each in a]
        h, U = g + rng.randint(0, 2), L + 2 * rng.randint(0, 3)
        options = Options(L, U, rng.random() < 0.3, g, h, rng.random() < 0.5)
        if not spaced_stage_1(Size(3), x.__getitem__, a.__getitem__, b.__getitem__, options):
            continue
        problem = Problem(
            [Item(str(i), 0, a[i] * unit, b[i] * unit) for i in range(3)],
            total=Range(L * unit, None if options.topless else U * unit),
            spacing=Range(g * unit, h * unit),
            end_spacing=options.at_ends,
            step=step,
        )
        region, aim = WeightRegion.of(problem, tuple(x)), L if options.topless else L + (U - L) // 2
        found = [count * size for count, size in zip(region.counts, region.point(), strict=True)]
        assert found[:4] == proved_sizes(x, a, b, options, aim, step)
        tried += 1
    assert tried > 100


def test_the_corrected_statements_have_no_countermodel():
    assert Kernel().search_countermodel(errata.any_sigma_serves) is None
