"""`python -m proofs.coq`, as a user runs it."""

import json
import os
import subprocess
import sys

import pytest

from proofs.coq import __main__ as command
from proofs.coq import build, compare, verdict
from ukbws_verify import read_problem, solve
from ukbws_verify.certificate import checker

from ..checker import written
from ..support import ROLL, ROOT

SAMPLES = sorted((ROOT / "tests" / "data").glob("format-*/*.problem.json"))
PROBLEM = ROOT / "tests" / "data" / "format-1" / "optimal-closure.problem.json"


def certificate_of(problem):
    return problem.with_name(problem.name.replace(".problem.", ".certificate."))


def run(*arguments, **environment):
    return subprocess.run(
        [sys.executable, "-m", "proofs.coq", *map(str, arguments)],
        cwd=ROOT,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize("arguments", [(), (PROBLEM, certificate_of(PROBLEM))])
def test_without_coq_it_says_how_to_install_it(tmp_path, arguments):
    done = run(*arguments, PATH=str(tmp_path))
    assert (done.returncode, done.stdout) == (3, "")
    assert "apt-get install coq" in done.stderr


@pytest.mark.parametrize("arguments", [["one"], ["one", "two", "sideways"]])
def test_usage(arguments, capsys):
    assert command.main(arguments) == 2
    assert capsys.readouterr().err.startswith("usage: python -m proofs.coq")


@pytest.mark.parametrize("name", ["Specification.v", "OrderSpecification.v"])
def test_the_specification_fits_on_a_screen(name):
    lines = (build.HERE / "theories" / name).read_text().splitlines()
    assert len(lines) <= 60
    assert max(map(len, lines)) <= 100


@pytest.mark.coq
def test_it_prints_the_theorems_and_that_they_assume_nothing():
    before = sorted(build.HERE.rglob("*.v*"))
    done = run()
    assert done.returncode == 0
    assert "Definition holds p side claim" in done.stdout
    assert "check p side claim proofs = true -> holds p side claim\nClosed under" in done.stdout
    for name in "theorem_3_2", "theorem_3_10", "theorem_3_12", "readme_roll", "readme_python":
        assert f"\n{name}\n" in done.stdout
    assert "Definition order_holds o claim" in done.stdout
    assert "= true -> order_holds o (written_out claim)\nClosed under" in done.stdout
    assert "(Cheapest three_bars 29)\nClosed under" in done.stdout
    assert done.stdout.count(build.CLOSED) == 8
    assert ROOT not in build.built().parents
    assert sorted(build.HERE.rglob("*.v*")) == before


@pytest.mark.coq
@pytest.mark.parametrize("problem", SAMPLES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_saved_certificates_are_accepted(problem, capsys):
    """Some are about a nearest total, so every side is tried, against the one-file checker."""
    files, sides = [str(problem), str(certificate_of(problem))], [[], *([s] for s in checker.SIDES)]
    statuses = [command.main(files + side) for side in sides]
    claim = json.loads(certificate_of(problem).read_text())["status"]
    assert f"accepted: {claim}" in capsys.readouterr().out
    assert statuses == [checker.main(files + side) for side in sides]


@pytest.mark.coq
def test_the_forgeries_and_malformed_files_written_for_the_python_checker(tmp_path):
    problem, certificate, wrong, seen = tmp_path / "p.json", tmp_path / "c.json", [], set()
    for case in written.cases():
        if case.verdict == "bad problem":  # the package's own reader may make sense of these
            continue
        text = case.certificate
        problem.write_text(json.dumps(case.problem))
        certificate.write_text(text if isinstance(text, str) else json.dumps(text))
        status = command.main([str(problem), str(certificate), *filter(None, [case.side])])
        seen.add(status)
        if status != (0 if case.verdict == "accepted" else 1):
            wrong.append(case.name)
    assert (wrong, seen) == ([], {0, 1})


@pytest.mark.coq
def test_statuses(tmp_path):
    true, false, junk = (tmp_path / name for name in ("true.json", "false.json", "junk.json"))
    true.write_text(solve(read_problem(ROLL)).certificate.to_json())
    false.write_text(true.read_text().replace('"518"', '"519"'))
    junk.write_text("{")
    assert run(ROLL, true).stdout == "accepted: optimal, value 518\n"
    absent = tmp_path / "absent.json"
    pairs = (
        (ROLL, false),
        (PROBLEM, true),
        (ROLL, junk),
        (junk, true),
        (ROLL, absent),
        (absent, true),
    )
    assert [run(*files).returncode for files in pairs] == [1, 1, 1, 2, 2, 2]


@pytest.mark.coq
def test_a_problem_need_not_be_plain_json(tmp_path):
    problem, certificate = tmp_path / "problem.ukp", tmp_path / "certificate.json"
    problem.write_text("n: 2\nc: 11\nbegin data\n2 3\n5 8\nend data\n")
    certificate.write_text(solve(read_problem(problem)).certificate.to_json())
    assert run(problem, certificate).stdout == "accepted: optimal, value 17\n"


@pytest.mark.coq
@pytest.mark.parametrize("script", ["exit 1", "echo -n accepted; exit 2", "echo -n nonsense"])
def test_a_crash_is_no_verdict(script, monkeypatch, capsys):
    monkeypatch.setattr(verdict, "WITH_A_DEEP_STACK", ["/bin/sh", "-c", script])
    assert command.main([str(PROBLEM), str(certificate_of(PROBLEM))]) == 4
    assert not capsys.readouterr().out


@pytest.mark.coq
def test_numbers_out_of_form_are_no_verdict():
    with pytest.raises(build.Failed, match="not in the form"):
        verdict.accepts_numbers([1, 2, 3])


@pytest.mark.coq
def test_a_changed_source_is_built_again(tmp_path, monkeypatch):
    broken = tmp_path / "Broken.v"
    broken.write_text("Lemma broken : False. Proof. easy. Qed.")
    cached = sorted(build.built().parent.glob("coq-*"))
    monkeypatch.setattr(build, "SOURCES", [broken])
    with pytest.raises(build.Failed, match=r"Broken\.v"):
        build.built.__wrapped__()
    assert sorted(build.built().parent.glob("coq-*")) == cached


@pytest.mark.coq
def test_comparing_a_file_of_cases(tmp_path, monkeypatch, capsys):
    roll, certificate = (
        json.loads(ROLL.read_text()),
        json.loads(certificate_of(PROBLEM).read_text()),
    )
    cases = [{"problem": roll}, {"problem": roll, "certificate": certificate}]
    path = tmp_path / "cases.jsonl"
    path.write_text("\n".join(map(json.dumps, cases)))
    assert compare.main([str(path)]) == 0
    assert "1 accepted, 1 rejected\nPython: " in capsys.readouterr().out
    monkeypatch.setattr(compare, "python_accepts", lambda *_: True)
    assert compare.main([str(path)]) == 1
    assert "1 DISAGREE" in capsys.readouterr().out
