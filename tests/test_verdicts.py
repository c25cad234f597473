"""A verdict never stands alone above a warning, and a check that gives up is no verdict."""

import json
import random
import subprocess
import sys

import pytest

from ukbws_verify import InvalidCertificate, Item, Problem, Stopped, solve, solve_nearest, verify
from ukbws_verify.certificate import checker
from ukbws_verify.cli import main

from .checker import written
from .support import ROLL, SMALL

DOUBTFUL = "Price,Length,Existencias\n1,1,1\n"
CAVEAT = "but with 1 warning about the input"


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(line, **files):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        status = main([str(ROLL) if word == "roll" else word for word in line.split()])
        return status, *capsys.readouterr()

    return command


@pytest.mark.parametrize("command", ["solve", "cross-check", "list", "totals", "totals --values"])
def test_each_answer_says_that_there_are_warnings(command, run):
    line = f"{command} table --total 2"
    status, out, err = run(line, table=DOUBTFUL)
    assert status == 0 and CAVEAT in out.splitlines()[0]
    (warning,) = json.loads(run(f"{line} --json")[1])["warnings"]
    assert "Existencias" in warning and f"warning: {warning}" in err
    assert run(f"{line} --strict")[:2] == (2, "")
    assert "warning" not in "".join(run(f"{line} --ignore Existencias --strict")[1:])
    assert json.loads(run(f"{line} --ignore Existencias --json")[1])["warnings"] == []


def test_so_do_a_check_and_an_infeasible_answer(run):
    assert (
        CAVEAT
        in run("solve table --total 2.5 --certificate proof", table=DOUBTFUL)[1].splitlines()[0]
    )
    assert run("check table proof --total 2.5")[1].startswith(f"Accepted, {CAVEAT}. infeasible")


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--total 900 --total=2450", "--total is given 2 times, and only the last, '2450', counts"),
        ("--time-limit 5 --time-limit 9", "--time-limit is given 2 times"),
        ("--certificate a --certificate b", "only the last, 'b', counts"),
        ("--minimize --minimize", "--minimize is given 2 times. Give it once."),
    ],
)
def test_a_flag_that_is_given_twice_is_a_warning(flags, said, run):
    status, out, err = run(f"solve roll {flags}")
    assert status == 0 and said in err and CAVEAT in out
    assert run(f"solve roll {flags} --strict")[0] == 2


def test_flags_that_may_repeat_do_so_quietly(run):
    assert run("solve roll --goal nearest --goal minimax --strict")[::2] == (0, "")


def test_a_row_that_is_used_twice_names_once(run):
    invoices = "Name,Size\nA,250\nB,200\nC,170\nD,130\n"
    _, out, err = run("solve table --total 500 --minimize", table=invoices)
    assert out.startswith("Optimal: value 2 (certificate checked)\n") and "say --once" in err
    _, out, err = run("solve table --total 500 --minimize --once")
    assert out.startswith("Optimal: value 3") and "say --once" not in err


def vast_moves():
    """A split whose first branch bounds every count by a number of 4,000 digits."""
    problem = Problem([Item(f"i{k}", 1, k + 2) for k in range(100)], total=7)
    nodes = [{"split": 0, "at": 10**4000}, written.leaf(3, 1, layers=written.layers([[], []], []))]
    proof = written.tree(*nodes, written.leaf(), directions=[[1] * 100])
    return problem, json.dumps(written.certificate("infeasible", proof))


def blind_join(items):
    """Two halves in which no state covers another, joined by two budgets that say nothing."""
    chance = random.Random(0)
    weights = [2 * chance.randrange(10**11, 10**12) for _ in range(items)]
    problem = Problem(
        [Item(f"i{k}", 1, w, max_count=1) for k, w in enumerate(weights)], sum(weights) // 2 | 1
    )
    layers = written.layers(
        [[], [], *written.ROWS], list(range(items // 2)), range(items // 2, items)
    )
    return problem, json.dumps(written.certificate("infeasible", written.leaf(layers=layers)))


@pytest.mark.parametrize(("case", "named"), [(vast_moves(), "moves"), (blind_join(36), "pairs")])
def test_a_costly_certificate_is_refused_by_name(case, named, run):
    problem, certificate = case
    status, out, err = run("check problem proof", problem=problem.to_json(), proof=certificate)
    assert (status, out) == (2, "") and f"the {named}" in err and "past the limit of" in err
    with pytest.raises(InvalidCertificate) as refusal:
        verify(problem, certificate)
    assert refusal.value.rule == "work"
    alone = subprocess.run(
        [sys.executable, checker.__file__, "problem", "proof"], capture_output=True
    )
    assert (alone.returncode, alone.stdout) == (2, b"")


def test_a_check_that_runs_out_of_time_is_status_3(run):
    problem, certificate = blind_join(12)
    files = {"problem": problem.to_json(), "proof": certificate}
    assert run("check problem proof --time-limit 60", **files)[0] == 0
    assert run("check problem proof --time-limit 0") == (3, "", "ukbws: stopped: time limit\n")
    with pytest.raises(Stopped):
        verify(SMALL, solve(SMALL).certificate, time_limit=0)


def test_a_nearest_total_that_was_not_found_is_not_accepted(run):
    problem = Problem([Item("a", 5, 7), Item("b", 4, 5, max_count=1)], 13)
    stopped = solve_nearest(problem, "below", time_limit=0).certificate
    status, out, _ = run(
        "check problem proof --nearest below", problem=problem.to_json(), proof=stopped.to_json()
    )
    assert (status, out.split(".")[0]) == (3, "Not settled")
    status, out, _ = run("solve problem --nearest below --time-limit 0")
    assert status == 3 and "No total" not in out and "Proven" not in out
