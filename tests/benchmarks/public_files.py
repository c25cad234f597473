"""Problems and optima, read from a clone of the repository that publishes them."""

import csv
import json
import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ukbws_verify import UkbwsError, read_problem

from .cases import Case, knapsack

_ARTICLE = "latex/masters_thesis_article"
_ORDER = "1002_80000_DI_12"
_ITERATIONS = 1, 250, 500, 1000, 1500, 2000, 3000, 4250, 4900, 4983
_PYASUKP = "corepb exnsd16 exnsd18 exnsd20 exnsd26 exnsdbis10 exnsdbis18 exnsds12"
# Our sample of Jooken's: for each power of ten of the capacity, his parameters g, f, eps and s.
_JOOKEN = {
    6: [
        (10, 0.1, 0.001, 200),
        (14, 0.1, 0.1, 100),
        (2, 0.1, 1e-05, 200),
        (10, 0.2, 0, 300),
        (6, 0.1, 0.1, 300),
    ],
    8: [
        (2, 0.2, 0.1, 100),
        (14, 0.3, 0.0001, 300),
        (6, 0.3, 0.1, 200),
        (6, 0.2, 0.01, 200),
        (10, 0.3, 0.0001, 300),
    ],
    10: [
        (2, 0.1, 0.001, 200),
        (2, 0.3, 1e-05, 300),
        (6, 0.1, 0.0001, 200),
        (6, 0.3, 0.0001, 200),
        (10, 0.2, 0.0001, 300),
    ],
}


class UnreadableError(Exception):
    """A public file is missing, or is not the one that was published."""


def _read(path, parse):
    if not path.is_file():
        raise UnreadableError(f"{path} is missing")
    try:
        return parse(path)
    except (OSError, ValueError, LookupError, TypeError, UkbwsError) as error:
        raise UnreadableError(f"{path} cannot be read as the published file ({error})") from error


def _lines(path):
    return path.read_text(encoding="utf-8").strip().splitlines()


def _jooken_problem(path):
    """The number of items; `id value weight` for each; and the capacity."""
    n, *items, capacity = _lines(path)
    if len(items) != int(n):
        raise ValueError(f"it announces {n} items and has {len(items)}")
    rows = [(int(value), int(weight)) for _, value, weight in map(str.split, items)]
    return knapsack(rows, int(capacity), [1] * len(rows))


def jooken(folder):
    for power, sample in _JOOKEN.items():
        for g, f, eps, s in sample:
            name = f"n_400_c_{10**power}_g_{g}_f_{f}_eps_{eps}_s_{s}"
            problem = _read(folder / "problemInstances" / name / "test.in", _jooken_problem)
            yield Case(name, f"jooken-c1e{power}", problem)


def _order(path):
    """The length of the stock, then the sizes and their demands as two lists."""
    length, sizes, demands = map(json.loads, _lines(path))
    return length, dict(zip(sizes, demands, strict=True))


def _priced(path, length, demands):
    """`p` is the dual price of the size `w`, scaled to a whole number."""
    rows = [(int(row["p"]), int(row["w"])) for row in csv.DictReader(_lines(path), delimiter=";")]
    return knapsack(rows, length, demands and [demands[size] for _, size in rows])


def pricing(folder, with_demands=False):
    length, demands = _read(folder / "data" / "selected_csp_inst" / f"{_ORDER}.csp.txt", _order)
    parse = partial(_priced, length=length, demands=demands if with_demands else None)
    suffix, kind = ("-demands", "bkp") if with_demands else ("", "ukp")
    for k in _ITERATIONS:
        problem = _read(folder / _ARTICLE / "csp_pp_csv" / f"{_ORDER}.txt.mtu1.{k}.csv", parse)
        yield Case(f"{_ORDER}-iter{k}{suffix}", f"{kind}-cutting-stock-pricing", problem)


def pyasukp(folder):
    for name in _PYASUKP.split():
        yield Case(name, "pyasukp", _read(folder / "data" / "ukp" / f"{name}.ukp", read_problem))


class Optima(NamedTuple):
    """The files that list optima, and a pattern that finds a name and its optimum in them."""

    paths: list
    pattern: str

    def add_to(self, cases, folder):
        listed = {}
        for path in self.paths:
            listed |= re.findall(self.pattern, "\n".join(_read(folder / path, _lines)))
        for case in cases:
            if case.name not in listed:
                raise UnreadableError(f"{case.name} has no optimum in {', '.join(self.paths)}")
            yield replace(case, known=("optimal", int(listed[case.name])))


PISINGER_OPTIMA = Optima(["benchmarks/Knapsack/instances/knapPI_optimal.txt"], r"(\S+) (\d+)")
JOOKEN_OPTIMA = Optima(["optima.csv"], r"(\S+),(\d+)")
PYASUKP_OPTIMA = Optima(["codes/cpp/lib/test_common.hpp"], r'\{ "(\w+)", +(\d+) \}')
# A row is one solver's run: its name, the file, four measures, and the optimum if it found one.
BECKER_OPTIMA = Optima(
    [
        f"{_ARTICLE}/data/{name}.csv"
        for name in ("128_16_std_breqd", "pya_ukp5", "realistic_random")
    ],
    r";(\S+)\.ukp;(?:[^;\n]*;){4}(\d+);",
)
