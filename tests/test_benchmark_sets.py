"""The benchmark's named sets are the problems that their authors published."""

import re
from collections import Counter

import pytest

from ukbws_verify import solve

from .benchmarks import __main__ as command
from .benchmarks import becker, pisinger, public_files
from .benchmarks.cases import Case, knapsack
from .benchmarks.measure import Run, measure
from .benchmarks.sets import SETS, load
from .benchmarks.streams import c_stream, ocaml_stream
from .support import SMALL

# Of knapPI_KIND_50_1000_15, from knapPI_optimal.txt in Guillaume-Helbecque/P3D-DFS.
PISINGER_OPTIMA = {1: 11828, 2: 4962, 3: 5978, 4: 4720, 5: 5829, 6: 4478, 9: 6784}
PISINGER_OPTIMA |= {11: 7289, 12: 7802, 13: 6235, 14: 8054, 15: 4572, 16: 10009}


def test_the_streams_agree_with_glibc_and_ocaml_4_13():
    assert list(map(c_stream(15), [10**6] * 3)) == [68767, 529620, 632984]
    drawn = map(ocaml_stream(731232778), [10, 1000, 10**5, *[6 * 10**8] * 3])
    assert list(drawn) == [1, 704, 22579, 262640865, 567643691, 592652199]


@pytest.mark.parametrize("kind", pisinger.KINDS)
def test_pisingers_formulas_give_his_optima(kind):
    assert solve(pisinger.generate(kind, 50, 1000, 15)).value == PISINGER_OPTIMA[kind]


def test_the_sample_has_five_problems_of_each_of_pisingers_families():
    assert list(Counter(case.family for case in load("pisinger")).values()) == [5] * 20


# The first and last (value, weight) of the files under latex/*/data in henriquebecker91/masters.
@pytest.mark.parametrize(
    ("family", "arguments", "first", "last"),
    [
        (becker.breq, (2048, 0), (1470418, 199341), (303240, 97864)),
        (
            becker.no_collective_dominance,
            (5000, 105000, 731232778),
            (3810543, 86543),
            (4839264, 97445),
        ),
        (
            becker.postponed_periodicity,
            (50000, 50000, 1050000, 155213243),
            (1418649, 486809),
            (2272144, 757878),
        ),
        (becker.saw, (10000, 10000, 110000, 985850175), (82432, 82426), (57808, 57809)),
        (becker.subset_sum, (10000, 1000, 10**6, 827183242), (1016, 1016), (994158, 994158)),
    ],
)
def test_beckers_seeds_give_his_items(family, arguments, first, last):
    rows = family(*arguments)
    assert (len(rows), rows[0], rows[-1]) == (arguments[0], first, last)


# That repository has no file of these two, but it has their optima.
@pytest.mark.parametrize(
    ("family", "arguments", "capacity", "optimum"),
    [
        (becker.realistic_random, (1024, 321446), 2108424, 2399816),
        (becker.strongly_correlated, (5000, 10000, 5), 591952, 592247),
    ],
)
def test_beckers_seeds_give_his_optima(family, arguments, capacity, optimum):
    assert solve(knapsack(family(*arguments), capacity)).value == optimum


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


@pytest.fixture
def jooken(tmp_path, monkeypatch):
    """A folder in Jooken's layout, for a sample of one small problem. It gives that one's file."""
    monkeypatch.setattr(public_files, "_JOOKEN", {6: [(2, 0.1, 1e-05, 200)]})
    name = "n_400_c_1000000_g_2_f_0.1_eps_1e-05_s_200"
    write(tmp_path / "optima.csv", f"name,optimum\nunsolved,-1\n{name},12\n")
    write(path := tmp_path / "problemInstances" / name / "test.in", "2\n0 5 3\n1 7 4\n8\n")
    return path


def test_a_set_is_read_from_a_folder_and_judged_by_its_optima(jooken, tmp_path, capsys):
    (case,) = load("jooken", tmp_path)
    assert (case.problem, case.known) == (knapsack([(5, 3), (7, 4)], 8, [1, 1]), ("optimal", 12))
    write(tmp_path / "optima.csv", f"{case.name},13\n")
    assert command.main(["--set", "jooken", "--folder", str(tmp_path), "--no-peers"]) == 1
    assert "| ours | 0 | 1 | 0 |\n\nTime limit: 10 s." in capsys.readouterr().out


def test_demands_are_matched_by_size(tmp_path, monkeypatch):
    monkeypatch.setattr(public_files, "_ITERATIONS", [1])
    write(tmp_path / "data/selected_csp_inst/1002_80000_DI_12.csp.txt", "20\n[3,4,5]\n[6,1,2]\n")
    prices = tmp_path / "latex/masters_thesis_article/csp_pp_csv/1002_80000_DI_12.txt.mtu1.1.csv"
    write(prices, "w;p\n5;9\n3;4\n")
    assert load("pricing-demands", tmp_path)[0].problem == knapsack([(9, 5), (4, 3)], 20, [2, 6])
    assert load("pricing-unbounded", tmp_path)[0].problem == knapsack([(9, 5), (4, 3)], 20)


def refusal(capsys, *arguments):
    with pytest.raises(SystemExit, match="2"):
        command.main([*map(str, arguments), "--no-peers"])
    return capsys.readouterr().err.splitlines()[-1]


@pytest.mark.parametrize("name", ["jooken", "pricing-demands", "pricing-unbounded", "pyasukp"])
def test_a_missing_file_is_named_with_its_repository(name, tmp_path, capsys):
    assert refusal(capsys, "--set", name).endswith(SETS[name].repository)
    message = refusal(capsys, "--set", name, "--folder", tmp_path)
    assert re.search(rf"{re.escape(str(tmp_path))}\S+ is missing.*{SETS[name].repository}", message)


@pytest.mark.parametrize("text", ["", "2\n0 5 3\n8\n", "<html>\n</html>", "1\n0 5 -3\n8\n"])
def test_a_damaged_file_is_named(text, jooken, tmp_path, capsys):
    jooken.write_text(text)
    assert f"{jooken} cannot be read" in refusal(capsys, "--set", "jooken", "--folder", tmp_path)


def test_a_missing_optimum_is_not_passed_over(jooken, tmp_path, capsys):
    write(tmp_path / "optima.csv", "name,optimum\n")
    assert "has no optimum" in refusal(capsys, "--set", "jooken", "--folder", tmp_path)


@pytest.mark.parametrize(("flags", "threads"), [([], 1), (["--all-cores"], 8)])
def test_only_the_peers_get_all_cores(flags, threads, monkeypatch):
    given = set()

    def record(solver, case, limit, threads=1):
        given.add((solver, threads))
        return Run("infeasible", 1)

    monkeypatch.setattr(command, "measure", record)
    monkeypatch.setattr(command, "_cores", lambda: 8)
    monkeypatch.setattr(command.importlib.util, "find_spec", bool)  # no peer is run, or needed
    command.main(["--wide", "1", "1", "--peers", "SCIP", *flags])
    assert given == {("ours", 1), ("SCIP", threads)}


def test_a_peer_answers_with_two_threads():
    assert measure("HiGHS", Case("small", "small", SMALL), 60, threads=2).value == 43
