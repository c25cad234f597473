"""What a released main saved or imported keeps working."""

import inspect
import pickle

import pytest

import ukbws_verify
from ukbws_verify import Solution, verify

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
    assert type(thing) is (vars(ukbws_verify) | vars(ukbws_verify.goals))[class_name]
    assert repr(thing) == its_repr
    assert repr(pickle.loads(pickle.dumps(thing))) == its_repr
    assert str(thing) == its_text


@pytest.mark.parametrize("name", [name for name in RESULTS if name.startswith("Solution")])
def test_each_saved_solution_verifies(name):
    solution = RESULTS[name][0]
    assert isinstance(solution, Solution)
    proven = verify(solution.problem, solution.certificate)
    assert (proven.status, proven.value) == (solution.status, solution.value)
