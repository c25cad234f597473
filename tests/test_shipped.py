"""What is proved is what runs: the package calls each shipped formula, and a slip fails a proof."""

import ast
import inspect
import sys
from functools import cache

import pytest

from proofs import results, shipped
from proofs.kernel import Countermodel, Kernel, Refused
from proofs.kernel.statements import read
from ukbws_verify import Item, Problem, Range, degeneracy, goals, read_problem, solve, solve_nearest
from ukbws_verify.certificate import checker
from ukbws_verify.search.state_lists.methods import state_lists
from ukbws_verify.stage1.configuration import size_ranges

from .checker.mutants import variants
from .support import ROLL, SMALL, alone, build

BY_NAME = results.by_name()
FORMULAS = {name: getattr(shipped, name) for name in shipped.__all__}
# The checker's own slips are the business of `python -m tests.checker.mutants`.
OF_THE_TWO_STAGES = [name for name, each in FORMULAS.items() if each.__module__ != checker.__name__]

NORMAL_FORM, WHOLE_SIDE = "normal_form_has_these_rows", "with_no_plan_the_whole_side_counts"
NEXT_LAYER, JOIN = "a_layer_covers_each_choice", "the_join_finds_just_the_pairs"
# A formula, a text in it, what a slip makes of that text, and a statement that is then false.
SLIPS = [
    (shipped.sigma, "(total - low)", "(high - total)", "sigma_locates_the_total"),
    (shipped.sigma, " + 1 * (high == low)", "", "sigma_locates_the_total"),
    (
        shipped.default_weight,
        "low + position",
        "high - position",
        "total_is_linear_in_the_position",
    ),
    (shipped.shifted, "x_i / x_j", "x_j / x_i", "shift_keeps_the_total"),
    (shipped.shift_limits, "down * x_j / x_i", "down", "limits_are_exact"),
    (shipped.covers, " & (t[2] <= V)", "", "nothing_covered_wins"),
    (shipped.covers, "(m >= 0) & ", "", "nothing_covered_wins"),
    (shipped.covers, "(L <= B)", "(L <= B + 1)", "nothing_covered_wins"),
    (shipped.covers, " & (t[3] >= C)", "", "only_the_living_cover"),
    (shipped.too_heavy, "> U", ">= U", "the_dead_stay_dead"),
    (shipped.too_lossy, "> G", ">= G", "the_dead_stay_dead"),
    (shipped.never_completes, "(base[2] >= 0) & ", "", "nothing_covered_wins"),
    (shipped.target, "+ 1", "+ 2", "target_in_both_senses"),
    (
        shipped.root_rows,
        "Row(1, a, U), Row(-1, b, L)",
        "Row(-1, b, L), Row(1, a, U)",
        "root_rows_hold",
    ),
    (shipped.add_row, "row.terms,", "row.terms[::-1],", "longer_rows_add_alike"),
    (shipped.add_row, "y * row.limit", "y * row.limit - 1", "sum_of_rows_holds"),
    (shipped.branches, "at + 1", "at + 2", "one_branch_holds"),
    (shipped.cannot_gain, "w == high", "w <= high", "moving_does_not_pay"),
    (shipped.spaces_for, "(units > 0)", "(units >= 0)", "spaces_are_counted_right"),
    (shipped.count_spaces, " if units else 0", "", "spaces_are_counted_right"),
    (shipped.spaced_ends, "(L > 0) * ", "", "converse_of_3_10_spaced"),
    (shipped.spaced_ends, "U + surplus * g", "U + surplus * h", "rows_are_about_the_span"),
    (shipped.spaced_ends, "1 - 2 * at_ends", "1 - at_ends", "converse_of_3_10_on_a_grid"),
    (shipped.spaced_ends, "L + surplus * h", "L", "whole_rows_are_about_the_span"),
    (shipped.nearest_within, "(high - aim)", "(low - aim)", "default_total_is_nearest"),
    (shipped.nearest_within, "(aim < low)", "(aim < low - 1)", "theorem_3_12_spaced"),
    (shipped.whole_weight, "position))", "position)) + 1", "rounding_down_stays_in_range"),
    (shipped.default_numerator, "low * below", "low", "whole_ends_give_the_same"),
    (shipped.default_slack, "top - low", "top", "default_total_is_nearest"),
    (shipped.dot, "Fraction(1, below)", "below", "dot_is_the_total_weight"),
    (shipped.span_of, "dot(counts, highs)", "dot(counts, lows)", "span_has_the_extreme_totals"),
    (
        shipped.span,
        "*sized_counts(problem, counts)",
        "*sized_counts(problem, (1,))",
        "the_span_includes_the_spaces",
    ),
    (
        size_ranges,
        "highs.append(widest)",
        "highs.append(narrowest)",
        "the_span_includes_the_spaces",
    ),
    (size_ranges, "round_up(low", "round_down(low", "the_span_is_rounded_inwards"),
    (shipped.reach, "(total - low) / x", "(total - low) / (x + 1)", "weight_ranges"),
    (shipped.slope, "2 * square", "square", "one_weight_is_best"),
    (shipped.plus, "s[1] + m * t[1]", "s[1] - m * t[1]", "nothing_covered_wins"),
    (shipped.top_up, "(room < missing)", "(room + 1 < missing)", "one_top_up"),
    (shipped.top_up, "missing + (room", "0 * (room", "the_spaces_take_the_rest"),
    (shipped.two_sizes, "steps % count", "-steps % count", "two_sizes_make_any_steps"),
    (shipped.round_up, "math.ceil", "math.floor", "rounding_loses_no_size"),
    (shipped.round_down, "step * step", "step * step - step", "rounding_loses_no_size"),
    (
        shipped.round_to_nearest,
        "number - step / 2",
        "number",
        "the_aim_moves_half_a_step_at_most",
    ),
    (shipped.root_rows, "b, L", "b, U", "root_rows_hold"),
    (shipped.never_completes, "fewer[1] < L", "fewer[1] < U", "nothing_covered_wins"),
    (shipped.normal_form, "-(-each // p.step)", "each // p.step", NORMAL_FORM),
    (shipped.normal_form, "each + h for", "each + g for", NORMAL_FORM),
    (shipped.normal_form, "a, U = [0] * n, 0", "U = 0", NORMAL_FORM),
    (shipped.normal_form, "row.limit - sum", "row.limit + sum", NORMAL_FORM),
    (shipped.normal_form, "top - least for", "top - least - 1 for", NORMAL_FORM),
    (shipped.slack, "c[j] < 0", "c[j] < -1", "slack_takes_the_least_losses"),
    (shipped.slack, "least += ", "least -= ", "slack_takes_the_least_losses"),
    (shipped.affordable, "slack //", "(slack - 1) //", "affordable_is_exact"),
    (shipped.affordable, "abs(loss)", "loss", "affordable_is_exact"),
    (shipped.narrowed, "if loss < 0", "if loss < -1", "narrowing_keeps_a_count"),
    (shipped.narrowed, "room != 0", "room != 1", "no_loss_narrows_nothing"),
    (shipped.largest_move, "room + 1", "room + 2", "some_moves_make_any_count"),
    (shipped.largest_move, "room + 1", "room", "a_move_halves_the_room"),
    (shipped.costs, "* -loss", "* loss", "a_move_costs_its_excess"),
    (shipped.costs, "(loss > 0)", "(loss != 0)", "a_move_costs_its_excess"),
    (shipped.Fields.pack, "width + 1", "width + 0", "one_more_field"),
    (shipped.Fields.pack, "min(each, 1 << width)", "each", "one_more_field"),
    (shipped.Fields.__init__, "self.guards + ", "", "three_fields_are_laid_out_so"),
    (shipped.Fields.last_layer, "s - cost)", "s - cost - 1)", NEXT_LAYER),
    (shipped.Fields.settled, "& guards != guards", "& guards == 0", NEXT_LAYER),
    (shipped.Fields.any_pair_fits, ">= spent", "> spent", JOIN),
    (shipped.Fields.any_pair_fits, "spent + guards)", "spent + guards + 1)", JOIN),
    (shipped.Fields.any_pair_fits, ", max)", ", min)", JOIN),
    (shipped.nearer_totals, "grain) + 1", "grain) + 2", "no_nearer_total_is_missed"),
    (shipped.nearer_totals, "math.ceil", "math.floor", "no_nearer_total_is_missed"),
    (shipped.nearer_totals, "mirror < 0", "mirror <= 0", "no_tie_is_missed"),
    (shipped.nearer_totals, 'side == "above"', 'side != "below"', WHOLE_SIDE),
]


@pytest.mark.parametrize(("formula", "old", "new", "victim"), SLIPS)
def test_a_wrong_formula_in_the_package_is_refuted(formula, old, new, victim, mutate):
    mutate(formula, old, new)
    with pytest.raises(Countermodel):
        Kernel().search_countermodel(BY_NAME[victim])


def test_every_shipped_formula_has_a_slip_that_is_refuted():
    assert {formula.__qualname__.split(".")[0] for formula, *_ in SLIPS} >= FORMULAS.keys()


def formulas_called_by(work):
    """The names of the shipped functions and classes whose code runs."""
    called, files = set(), {name: inspect.getfile(each) for name, each in FORMULAS.items()}

    def note(frame, event, _):
        name = frame.f_code.co_qualname.split(".")[0]
        if event == "call" and files.get(name) == frame.f_code.co_filename:
            called.add(name)

    sys.setprofile(note)
    try:
        work()
    finally:
        sys.setprofile(None)
    return called


def test_the_weights_of_the_readme_come_from_the_proved_formulas():
    called = formulas_called_by(lambda: solve(read_problem(ROLL)))
    assert {"dot", "span_of", "sigma", "default_weight"} <= called


def test_the_package_runs_every_formula_that_is_proved():
    def use_it():
        slats = [Item("slat", 1, 30, 40), Item("post", 2, 70, 75, max_count=1)]
        solve(Problem(slats, Range(200, 207), spacing=Range(1, 2), step=1))
        solve(read_problem(ROLL))
        freedom = degeneracy(solve(SMALL, goals=goals.Nearest()))
        freedom.shift(freedom.max_shift)
        solve_nearest(build([(1, 1000), (1, 1001)], 500_999))
        stocked = [Item(str(w), w + 10, w, max_count=3) for w in (31, 47, 59, 83)]
        alone(state_lists, Problem(stocked, Range(max=300)))

    assert formulas_called_by(use_it) == FORMULAS.keys()


@cache
def formulas_in(name):
    return formulas_called_by(lambda: read(BY_NAME[name]))


def every_slip(function):
    """(where and what, code) for each operator, comparison and constant, changed in turn."""
    tree = ast.parse(inspect.getsource(function))
    for holder in (node for line in tree.body[0].body for node in ast.walk(line)):
        for field, value in ast.iter_fields(holder):
            if isinstance(holder, ast.keyword):  # `strict`, which guards the lengths of lists
                continue
            for place, node in enumerate(value if isinstance(value, list) else [value]):
                for slip in variants(node):
                    in_a_list = isinstance(value, list)
                    setattr(
                        holder,
                        field,
                        [*value[:place], slip, *value[place + 1 :]] if in_a_list else slip,
                    )
                    made = {}
                    exec(ast.unparse(tree), dict(function.__globals__), made)
                    setattr(holder, field, value)
                    yield ast.unparse(slip), made[function.__name__].__code__


def fails_a_proof(statements):
    try:
        for name in statements:
            Kernel().search_countermodel(BY_NAME[name])
    except Refused:
        return True
    return False


# These slips leave the formula the same function, for all arguments that it is ever given.
HARMLESS = {
    "cannot_gain": {"w >= high", "w <= low"},  # w is within its range
    "nearest_within": {"aim <= low", "aim >= high"},  # at an end, the correction is 0
    "sigma": {"2", "high - low - 1 * (high == low)", "high <= low"},  # 0 over anything but 0
    "top_up": {"room <= missing"},  # where they are equal, the correction is 0
}


@pytest.mark.parametrize("name", OF_THE_TWO_STAGES)
def test_any_small_slip_in_a_formula_of_the_two_stages_fails_a_proof(name, monkeypatch):
    true = [each for each in BY_NAME if not each.startswith(("false_", "example_"))]
    # Those with the fewest formulas are the lemmas that are about this one.
    users = sorted(
        (each for each in true if name in formulas_in(each)),
        key=lambda each: len(formulas_in(each)),
    )
    assert users
    slips, harmless = list(every_slip(FORMULAS[name])), HARMLESS.get(name, set())
    assert harmless <= {slip for slip, _ in slips}
    for slip, code in slips:
        monkeypatch.setattr(FORMULAS[name], "__code__", code)
        assert slip in harmless or fails_a_proof(users), slip
