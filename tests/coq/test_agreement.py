"""The checker that is proved in Coq and the one in Python give the same verdict."""

import json
import re
import shutil
from collections import Counter
from itertools import islice

import pytest
from hypothesis import settings

from proofs.coq.build import LIBRARY, built, run
from proofs.coq.encoding import encode
from proofs.coq.verdict import accepts, accepts_numbers
from ukbws_verify.certificate import checker

from .generated import cases, rejection

pytestmark = pytest.mark.coq

RULES = "count units range step pieces total value nearest tree multiplier loss budget cover"
RULES += " completion layers format"


def needed(problem, certificate, side):
    """The kinds of proof without which this accepted certificate is rejected."""
    for key in "labels", "layers", "split", "nearer", "tied":
        text = json.dumps(certificate).replace(f'"{key}"', '"unknown"')
        if rejection(problem, json.loads(text), side):
            yield key


def test_the_same_verdict_on_generated_certificates_and_forgeries():
    """`--hypothesis-profile long` makes it 20,000 cases."""
    seen = Counter()
    for problem, certificate, side in islice(cases(1), max(3000, 2 * settings().max_examples)):
        why = rejection(problem, certificate, side)
        proved = accepts(checker.read_problem(problem), certificate, side)
        assert proved == (why is None), json.dumps([problem, certificate, side, str(why)])
        if why is None:
            seen.update(["accepted", certificate["status"], f"side {side}"])
            seen.update(f"needs {key}" for key in needed(problem, certificate, side))
        else:
            seen.update(["rejected", f"rule {why.args[0]}"])
    print(dict(sorted(seen.items())))
    wanted = ["optimal", "feasible", "unknown", "infeasible"]
    wanted += [f"side {side}" for side in (None, *checker.SIDES)]
    wanted += [f"needs {key}" for key in ("labels", "layers", "split", "nearer", "tied")]
    assert not [each for each in wanted + [f"rule {r}" for r in RULES.split()] if not seen[each]]
    assert seen["rejected"] / 3 < seen["accepted"] < seen["rejected"] * 3


def test_the_extracted_program_agrees_with_coq_itself(tmp_path):
    inputs = []
    for problem, certificate, side in islice(cases(2), 300):
        if not (why := rejection(problem, certificate, side)) or why.args[0] != "format":
            inputs.append(encode(checker.read_problem(problem), certificate, side))
    assert_coq_itself_agrees(inputs, tmp_path)


def assert_coq_itself_agrees(inputs, tmp_path):
    """Extraction is trusted, so compare it with evaluation inside Coq, on Coq's own integers."""
    folder = shutil.copytree(built(), tmp_path / "build")
    asked = [f"Eval vm_compute in verdict [{'; '.join(map(str, each))}]%Z." for each in inputs]
    (folder / "Cases.v").write_text("\n".join(["From Ukbws Require Import Numbers.", *asked]))
    said = re.findall(r"= Some (true|false)", run(["coqc", "-q", *LIBRARY, "Cases.v"], folder))
    assert [word == "true" for word in said] == [accepts_numbers(each) for each in inputs]
    assert set(said) == {"true", "false"}


@pytest.mark.parametrize(("digits", "verdict"), [(30, True), (3900, False)])
def test_the_limit_on_a_common_denominator(digits, verdict):
    items = [{"value": 1, "min_weight": 1, "max_weight": 2, "max_count": 1}] * 5
    certificate = infeasible({"multipliers": [2, 1]}) | {"status": "optimal", "value": 5}
    weights = [f"{10**digits + k + 1}/{10**digits + k}" for k in range(5)]
    certificate |= {"counts": [1] * 5, "weights": weights}
    problem = {"items": items, "total": {"max": 10}}
    assert accepts(checker.read_problem(problem), certificate) == verdict
    assert (rejection(problem, certificate, None) is None) == verdict


def infeasible(leaf):
    proof = {"kind": "tree", "directions": [], "nodes": [leaf]}
    return {"format": "ukbws-certificate", "version": 2, "status": "infeasible", "proof": proof}


@pytest.mark.parametrize(("total", "verdict"), [(600_001, True), (600_000, False)])
def test_a_long_closure(total, verdict):
    """Even weights make no odd total: a label for each one up to it, among 20,000 items."""
    items = [{"value": 1, "min_weight": 2 * k} for k in (10**6, *range(1, 20_000))]
    labels = [each for k in range(300_000) for each in (k, 1)]
    certificate = infeasible({"multipliers": [], "base": 0, "side": 0, "labels": labels})
    problem = {"items": items, "total": total}
    assert accepts(checker.read_problem(problem), certificate) == verdict
    assert (rejection(problem, certificate, None) is None) == verdict


@pytest.mark.parametrize(("total", "verdict"), [(2**36 - 1, True), (2**36 - 2, False)])
def test_wide_layers(total, verdict):
    """Powers of two from 2 make no odd total. Each half has 2**18 states, none of them covered."""
    items = [{"value": 1, "min_weight": 2**k, "max_count": 1} for k in range(1, 37)]
    halves = {"left": list(range(0, 36, 2)), "right": list(range(1, 36, 2))}
    layers = {"narrow": [], "budgets": [[0, 1], [1, 1]], **halves}
    problem, certificate = (
        {"items": items, "total": total},
        infeasible({"multipliers": [], "layers": layers}),
    )
    assert accepts(checker.read_problem(problem), certificate) == verdict
    assert (rejection(problem, certificate, None) is None) == verdict
