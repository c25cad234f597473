import json
import os
import signal
import subprocess
import sys
import threading

import pytest

from ukbws_verify import limits as limits
from ukbws_verify import read_problem
from ukbws_verify.cli import main

from .support import ROLL, ROOT, hard


@pytest.fixture
def ukbws(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hard.json").write_text(hard().to_json())
    (tmp_path / "boxes.csv").write_text("name,value,weight\nsix,6,6\nnine,9,9\ntwenty,20,20\n")

    def run(*arguments):
        try:
            status = main([str(each) for each in arguments])
        except SystemExit as end:
            status = end.code
        said = capsys.readouterr()
        return status, json.loads(said.out) if "--json" in arguments else said.out + said.err

    return run


def test_solve_then_check(ukbws, tmp_path):
    files = [
        "--certificate",
        "c.json",
        "--csv",
        "plan.csv",
        "--save-problem",
        "p.json",
        "--plot",
        "p.png",
    ]
    status, fields = ukbws("solve", ROLL, "--json", "--ranges", *files)
    assert (status, fields["status"], fields["value"], fields["counts"]) == (
        0,
        "optimal",
        "518",
        [0, 0, 2, 2],
    )
    assert (fields["weights"][2:], fields["ranges"][2]) == (["507", "718"], ["505", "510"])
    assert read_problem("p.json") == read_problem(ROLL)
    assert "wrap,2,507,1014,214" in (tmp_path / "plan.csv").read_text()
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    assert ukbws("check", ROLL, "c.json")[0] == 0
    for other in ["--total", 2451], ["--minimize"]:
        status, said = ukbws("check", ROLL, "c.json", *other)
        assert (status, said.startswith("Rejected, by rule")) == (1, True)
    assert ukbws("check", ROLL, "plan.csv")[0] == 1
    assert ukbws("check", ROLL, "absent.json")[0] == 2


def test_infeasible_names_the_neighbours(ukbws):
    status, said = ukbws(
        "solve", "boxes.csv", "--total", 43, "--certificate", "c.json", "--plot", "p.svg"
    )
    assert status == 1
    assert "Nearest total below: 42, with " in said
    assert "Nearest total above: 44, with " in said
    assert ukbws("check", "boxes.csv", "c.json", "--total", 43)[0] == 0
    nearest = ukbws("solve", "boxes.csv", "--total", 5, "--json")[1]["nearest"]
    assert nearest == {
        "below": {"total": "0", "counts": [0, 0, 0]},
        "above": {"total": "6", "counts": [1, 0, 0]},
    }


@pytest.mark.parametrize("limit", [["--time-limit", 0.1], ["--memory-limit", 1]])
def test_a_limit(ukbws, limit):
    status, fields = ukbws("solve", "hard.json", "--json", "--certificate", "c.json", *limit)
    assert (status, fields["bound"] is None) == (3, False)
    assert ukbws("check", "hard.json", "c.json")[0] == 0


def test_ctrl_c_keeps_the_answer_and_a_terminal_shows_progress(ukbws, monkeypatch):
    ticks, tick = iter(range(10**9)), limits.Limits.tick
    monkeypatch.setattr(limits.time, "monotonic", lambda: next(ticks) / 50)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)

    def interrupt_late(self):
        if next(ticks) > 600 and signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            monkeypatch.setattr(limits.Limits, "tick", tick)
            signal.raise_signal(signal.SIGINT)
        tick(self)

    monkeypatch.setattr(limits.Limits, "tick", interrupt_late)
    status, said = ukbws("solve", "hard.json")
    assert status == 3
    for part in "Feasible: value", "Stopped (interrupted)", "Ctrl-C stops":
        assert part in said


@pytest.mark.parametrize(
    ("goals", "weights"),
    [
        (["nearest"], ["2025/4", "2875/4"]),
        (["minimax:wrap=509,liner=716"], ["509", "716"]),
        (["linear:wrap=1"], ["510", "715"]),
        (["linear:0,0,1,1", "linear:liner=1"], ["505", "720"]),
        (["min:(wrap - 508.5)**2 + 'label stock'/2"], ["1017/2", "1433/2"]),
        (["max:wrap*liner"], ["510", "715"]),
    ],
)
def test_goals(ukbws, goals, weights):
    status, fields = ukbws(
        "solve", ROLL, "--json", "--among-optima", *(f"--goal={g}" for g in goals)
    )
    assert (status, fields["weights"][2:], len(fields["goals"])) == (0, weights, len(goals))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.json"], "cannot read absent.json"),
        (["boxes.csv"], "--total"),
        ([ROLL, "--total", "-1"], "total must be 0 or more"),
        ([ROLL, "--total", "1,250"], "total must be a finite number"),
        ([ROLL, "--time-limit", "nan"], "must be a number"),
        ([ROLL, "--certificate", "absent/c.json"], "no such folder"),
        (["boxes.csv", "--total", 6, "--csv", "boxes.csv"], "already the input"),
        ([ROLL, "--plot", "p.bmp"], "must end in .png"),
        ([ROLL, "--among-optima"], "needs a --goal"),
        ([ROLL, "--goal", "best"], "cannot read the goal"),
        ([ROLL, "--goal", "linear:huge=1"], "no item 'huge'"),
        ([ROLL, "--goal", "linear:wrap=1,2"], "NAME=NUMBER"),
        ([ROLL, "--goal", "max:sin(wrap)"], "'sin(wrap)' is not part of a polynomial"),
        ([ROLL, "--goal", "max:open('made', 'w')"], "not part of a polynomial"),
        ([ROLL, "--goal", "max:(9**20)**20"], "degree"),
        ([ROLL, "--goal", "max:wrap/0"], "only polynomials"),
        ([ROLL, "--goal", "max:label stock"], "quotation marks"),
    ],
)
def test_bad_input(ukbws, arguments, message):
    status, said = ukbws("solve", *arguments)
    assert (status, message in said) == (2, True), said
    assert sorted(os.listdir()) == ["boxes.csv", "hard.json"]


def test_list(ukbws):
    status, fields = ukbws("list", "boxes.csv", "--total", 18, "--json")
    assert (status, fields["complete"]) == (0, True)
    assert sorted(row["counts"] for row in fields["configurations"]) == [[0, 2, 0], [3, 0, 0]]
    status, said = ukbws("list", ROLL, "--feasible", "--limit", 2)
    assert (status, said.count("value "), "there are more" in said) == (0, 2, True)
    assert ukbws("list", "boxes.csv", "--total", 43)[0] == 1
    assert ukbws("list", "hard.json", "--time-limit", 0)[0] == 3


def test_totals(ukbws):
    status, fields = ukbws("totals", ROLL, "--total", 420, "--json")
    assert (status, fields["reachable"][1:]) == (
        0,
        [["208", "212"], ["330", "338"], ["416", "420"]],
    )
    assert f"no gaps from {fields['gapless_from']} on" in ukbws("totals", ROLL)[1]


def test_cross_check_and_smtlib(ukbws):
    assert ukbws("cross-check", ROLL)[0] == 0
    status, fields = ukbws("cross-check", "hard.json", "--time-limit", 0, "--json")
    assert (status, fields["agree"]) == (3, False)
    assert "QF_NIRA" in ukbws("smtlib", ROLL)[1]
    assert "QF_LIA" in ukbws("smtlib", ROLL, "--two-stage", "--better-than", 518)[1]


def test_standard_input_and_a_console_that_knows_only_ascii():
    done = subprocess.run(
        [sys.executable, "-m", "ukbws_verify", "solve", "-", "--total", "6"],
        input="name;value;weight\nGröße;1,5;2\n".encode("utf-16"),
        capture_output=True,
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, b"Traceback" in done.stderr) == (0, False)
    assert b"Optimal: value 4.5" in done.stdout


def test_every_command_honours_the_options(ukbws, tmp_path):
    (tmp_path / "rods.csv").write_text("name,value,min,max,min_count,max_count\nrod,1,40,45,1,9\n")
    job = ["rods.csv", "--total", "130..140", "--units", "..5", "--spacing", "2..3", "--step", 1]
    job.append("--end-spacing")
    status, fields = ukbws(
        "solve", *job, "--json", "--certificate", "c.json", "--cut-list", "c.csv"
    )
    assert (status, fields["total"], sum(count for count, _ in fields["spaces"])) == (0, "135", 4)
    assert (tmp_path / "c.csv").read_text("utf-8-sig").splitlines()[-1].startswith("(spaces),")
    assert ukbws("check", *job, "c.json")[0] == 0
    assert ukbws("check", *job[:-1], "c.json")[0] == 1
    assert ukbws("cross-check", *job)[0] == 0
    assert ukbws("list", *job, "--feasible", "--json")[1]["configurations"][0]["counts"] == [3]
    assert ukbws("totals", *job, "--json")[1]["reachable"][0] == ["44", "51"]
    assert "(assert (= s (+ x0 1)))" in ukbws("smtlib", *job)[1]


def test_nearest(ukbws):
    job = ["boxes.csv", "--total", 43]
    status, fields = ukbws(
        "solve", *job, "--nearest", "either", "--json", "--certificate", "c.json"
    )
    assert (status, fields["total"], fields["value"]) == (0, "44", "44")
    assert ukbws("check", *job, "c.json", "--nearest", "either")[0] == 0
    assert ukbws("check", *job, "c.json", "--nearest", "below")[0] == 1
    assert "give the side with --nearest" in ukbws("check", *job, "c.json")[1]
    assert ukbws("solve", *job, "--units", "..1", "--nearest", "above")[0] == 1


def test_listing_nothing_ends(ukbws, tmp_path):
    """Counting through these takes hours."""
    rows = "".join(f"w{weight},1,{weight}\n" for weight in range(20, 221, 20))
    (tmp_path / "even.csv").write_text("name,value,weight\n" + rows)
    assert ukbws("list", "even.csv", "--total", 7010, "--feasible", "--time-limit", 60)[0] == 1


def test_a_goal_whose_value_has_thousands_of_digits(ukbws, tmp_path):
    (tmp_path / "huge.csv").write_text("name,value,min,max\na,1,1e199,9e199\nb,1,1e199,9e199\n")
    job = ["solve", "huge.csv", "--total", "1e200", "--goal", "max:a**24"]
    status, fields = ukbws(*job, "--json")
    assert (status, len(fields["goals"][0]["value"]) > 4300) == (0, True)
    assert ukbws(*job)[0] == 0


def test_a_bug_has_a_status_of_its_own(ukbws, monkeypatch):
    monkeypatch.setattr("ukbws_verify.solver.reduced", lambda problem: 1 / 0)
    status, said = ukbws("solve", ROLL)
    assert (status, "ZeroDivisionError" in said, "nothing was proven" in said) == (4, True, True)


def test_ctrl_c_stops_z3_at_work(ukbws, monkeypatch):
    start = threading.Thread.start

    def start_and_interrupt(thread):
        monkeypatch.setattr(threading.Thread, "start", start)  # a second Ctrl-C would not wait
        start(thread)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(threading.Thread, "start", start_and_interrupt)
    # Ctrl-C is seen at the next report, and Z3 can settle this problem between two of them.
    monkeypatch.setattr("ukbws_verify.limits._REPORT_EVERY", 0)
    status, fields = ukbws("cross-check", ROLL, "--json")
    assert (status, fields["answers"]["canonical"]["stopped"]) == (3, "interrupted")


def test_uneven_sizes_lead_with_the_decimal_and_point_to_the_step(ukbws):
    said = ukbws("solve", ROOT / "docs/examples/wall.csv", "--total", 5000, "--minimize")[1]
    for part in "~583.333 (1750/3)", "width each (mm)", "total width (mm)", "--step":
        assert part in said
