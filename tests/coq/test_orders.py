"""The checker of orders that is proved in Coq: its command, and its agreement with Python's."""

import json
import re
from collections import Counter
from itertools import islice

import pytest
from hypothesis import settings

from proofs.coq import __main__ as command
from proofs.coq import compare
from proofs.coq.order_encoding import encode_order
from proofs.coq.verdict import accepts_order
from ukbws_verify.orders import order_checker, order_from_json, solve_order

from ..orders import written
from ..orders.written import planned
from ..support import ROLL, ROOT
from .generated_orders import cases, rejection
from .test_agreement import assert_coq_itself_agrees

pytestmark = pytest.mark.coq

ORDER = ROOT / "docs" / "examples" / "order.json"
SAMPLES = ROOT / "tests" / "data" / "order-format-1"
RULES = "size step pieces material waste demand available cost bound price tree budget format"


def needed(order, certificate):
    """What this accepted certificate is rejected without."""
    proofs = certificate["materials"]
    for key, without in {
        "rows": lambda proof: {"rows": []},
        "tallies": lambda proof: {"tallies": [[k, []] for k, _ in proof.get("tallies") or []]},
    }.items():
        if rejection(order, certificate | {"materials": [p | without(p) for p in proofs]}):
            yield key


def shown(order, certificate):
    """What an accepted certificate puts to the test."""
    given = order_checker.read_order(order)
    materials = {part.material for part in given.parts}
    if len(materials) > 1:
        yield "several materials"
    if sum(len(order_checker.merged(given, each)) for each in materials) < len(given.parts):
        yield "merged parts"
    if '"part": ' in json.dumps(certificate):
        yield "boxes"
    yield from (f"needs {key}" for key in needed(order, certificate))


def test_the_same_verdict_on_generated_orders():
    """`--hypothesis-profile long` makes it 10,000 cases."""
    seen = Counter()
    for order, certificate in islice(cases(1), max(800, settings().max_examples)):
        why = rejection(order, certificate)
        proved = accepts_order(order, certificate)
        assert proved == (why is None), json.dumps([order, certificate, str(why)])
        if why is None:
            seen.update(["accepted", certificate["status"], *shown(order, certificate)])
        else:
            seen.update(["rejected", f"rule {why.args[0]}"])
    print(dict(sorted(seen.items())))
    wanted = ["optimal", "feasible", "unknown", "infeasible", "needs rows", "needs tallies"]
    wanted += ["several materials", "merged parts", "boxes"]
    assert not [each for each in wanted + [f"rule {r}" for r in RULES.split()] if not seen[each]]
    assert seen["rejected"] / 3 < seen["accepted"] < seen["rejected"] * 3


def test_the_extracted_program_agrees_with_coq_itself(tmp_path):
    inputs = [
        encode_order(order, certificate)
        for order, certificate in islice(cases(2), 40)
        if not (why := rejection(order, certificate)) or why.args[0] != "format"
    ]
    assert_coq_itself_agrees(inputs, tmp_path)


def test_the_forgeries_and_malformed_files_written_for_the_python_checker(tmp_path):
    order, certificate, wrong, seen = tmp_path / "o.json", tmp_path / "c.json", [], set()
    for case in written.cases():
        order.write_text(json.dumps(case.problem))
        certificate.write_text(json.dumps(case.certificate))
        seen.add(status := command.main([str(order), str(certificate)]))
        if status != {"accepted": 0, "bad problem": 2}.get(case.verdict, 1):
            wrong.append(case.name)
    assert (wrong, seen) == ([], {0, 1, 2})


def test_saved_certificates_are_accepted(capsys):
    orders = sorted(SAMPLES.glob("*.order.json"))
    assert orders
    for order in orders:
        files = [str(order), str(order).replace(".order.json", ".certificate.json")]
        assert command.main(files) == order_checker.main(files) == 0
        proved, python = capsys.readouterr().out.splitlines()
        assert proved == python


@pytest.mark.parametrize(("short", "verdict"), [(0, True), (1, False)])
def test_equal_bars_and_equal_pieces_are_never_written_out(short, verdict):
    many = 10**30
    order = {"parts": [{"size": 1, "demand": many**2}], "stock": [{"length": many, "cost": 1}]}
    certificate = planned(many - short, (0, many - short, [[0, many, 1]]))
    assert accepts_order(order, certificate) == verdict


@pytest.mark.parametrize("place", [-1, 1, 10**30])
def test_a_part_or_a_stock_that_is_not_there(place):
    order = {"parts": [{"size": 1}], "stock": [{"length": 1}]}
    assert accepts_order(order, planned(1, (0, 1, [[0, 1, 1]])))
    assert not accepts_order(order, planned(1, (place, 1, [[0, 1, 1]])))
    assert not accepts_order(order, planned(1, (0, 1, [[place, 1, 1]])))


def test_statuses(tmp_path, capsys):
    text = ORDER.read_text()
    certificate = solve_order(order_from_json(text)).certificate.to_json()
    files = {
        "true": certificate,
        "false": certificate.replace('"29"', '"30"'),
        "junk": "{",
        "longer": text.replace("2400", "2403"),
        "misspelt": text.replace("kerf", "kref"),
        "spaced": text.replace("2400", '" 2400 "'),
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content)

    def status(order, certificate, *side):
        return command.main([str(tmp_path / order), str(tmp_path / certificate), *side])

    assert status(ORDER, "true") == status("spaced", "true") == 0
    assert capsys.readouterr().out == "accepted: optimal, cost 29\n" * 2
    rejected = (ORDER, "false"), (ORDER, "junk"), ("longer", "true"), (ROLL, "true")
    assert [status(*each) for each in rejected] == [1] * 4
    bad = ("misspelt", "true"), (ORDER, "absent"), (ORDER, "true", "above")
    assert [status(*each) for each in bad] == [2] * 3
    assert "did you mean 'kerf'" in capsys.readouterr().err


def test_the_example_that_is_proved_is_the_one_in_the_manual():
    order = json.loads(ORDER.read_text())
    source = (ROOT / "proofs" / "coq" / "theories" / "OrderExample.v").read_text()
    stated = re.search(r":= Order(.*?)\.\n", source, re.DOTALL)[1]
    parts = [
        f"Part {p['size']} {p['size']} (Range {p['demand']} (Some {p['demand']}))%Z None"
        for p in order.pop("parts")
    ]
    stock = [f"Stock {s['length']} (Some {s['cost']}) None None None" for s in order.pop("stock")]
    options = f"{order.pop('kerf')} 0 None None None"
    assert stated.split() == f"[{'; '.join(parts)}] [{'; '.join(stock)}] {options}".split()
    assert not order


def test_comparing_a_file_of_orders(tmp_path, capsys):
    order = json.loads(ORDER.read_text())
    lines = [{"order": order}, {"order": order, "certificate": planned(0)}]
    (path := tmp_path / "orders.jsonl").write_text("\n".join(map(json.dumps, lines)))
    assert compare.main([str(path)]) == 0
    assert "1 accepted, 1 rejected\nPython: " in capsys.readouterr().out
