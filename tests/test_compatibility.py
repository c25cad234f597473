"""What a released main saved or imported keeps working."""

import importlib
import inspect
import pickle
import subprocess
import sys

import pytest

import ukbws_verify
from ukbws_verify import Solution, verify
from ukbws_verify.compatibility import MOVED

from .support import ROOT

# By name: what 76adce6 pickled, with its repr and its text at that release.
SAVED = ROOT / "tests" / "data" / "76adce6" / "results.pickle"
RESULTS = pickle.loads(SAVED.read_bytes())


@pytest.mark.parametrize("name", RESULTS)
def test_each_saved_result_opens_whole(name):
    thing, its_repr, its_text = RESULTS[name]
    if inspect.isfunction(thing):
        assert thing is getattr(ukbws_verify, name)
        return
    class_name = name.split(",")[0]
    home = ukbws_verify if class_name in ukbws_verify.__all__ else ukbws_verify.goals
    assert type(thing) is getattr(home, class_name)
    assert repr(thing) == its_repr
    assert repr(pickle.loads(pickle.dumps(thing))) == its_repr
    assert str(thing).replace(", but with 1 warning about the input", "") == its_text


@pytest.mark.parametrize("name", [name for name in RESULTS if name.startswith("Solution")])
def test_each_saved_solution_verifies(name):
    solution = RESULTS[name][0]
    assert isinstance(solution, Solution)
    proven = verify(solution.problem, solution.certificate)
    assert (proven.status, proven.value) == (solution.status, solution.value)


@pytest.mark.parametrize(
    "line",
    [
        "from ukbws_verify.search.tools.simplex import AT_LEAST, AT_MOST, Tableau",
        "from ukbws_verify.search.tree import Node",
        "from ukbws_verify.watch import Progress",
        "from proofs import errata; errata.any_sigma_serves",
        "from proofs.definitions import K, counts, in_Q",
        "from proofs.kernel import Claim, Countermodel, Ints, Kernel, Reals, Size, by_induction",
        "from proofs.terms import And, If, Implies, Not, Or",
    ],
)
def test_an_import_that_a_manual_showed_works_in_a_new_program(line):
    done = subprocess.run([sys.executable, "-c", line], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(("old", "new"), [pair for pair in MOVED.items() if pair[1]])
def test_an_old_module_holds_the_very_objects_of_the_new(old, new):
    old, new = vars(importlib.import_module(old)), vars(importlib.import_module(new))
    assert all(old[name] is each for name, each in new.items() if not name.startswith("__"))


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("ukbws_verify.table.nothing")
