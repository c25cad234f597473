"""Check a file of cases with both checkers, and print their times.

    python -m proofs.coq.compare CASES.jsonl

Each line is an object with a `problem` or an `order`, and perhaps a `name`, a side under `nearest`,
and a `certificate`. A case with no certificate is solved first, and both checkers must accept the
result. The file may be packed with gzip. The status is 1 if that fails or the two disagree.
"""

import argparse
import gzip
import json
import sys
import time
from collections import Counter
from collections.abc import Callable
from typing import Any

import ukbws_verify
from ukbws_verify.certificate import checker
from ukbws_verify.orders import order_checker, order_from_json
from ukbws_verify.reading.formats.json_file import read_json

from .build import Failed, Missing, built
from .verdict import accepts, accepts_order

Checker = Callable[[dict[str, Any], Any], bool]  # of a case and its certificate


def read(case: dict[str, Any]) -> checker.Problem | order_checker.Order:
    if "order" in case:
        return order_checker.read_order(case["order"])
    return checker.read_problem(case.get("problem"))


def python_accepts(case: dict[str, Any], document: Any) -> bool:
    given = read(case)
    try:
        if isinstance(given, checker.Problem):
            checker.check(given, document, case.get("nearest"))
        else:
            order_checker.check(given, document)
    except checker.Rejected:
        return False
    return True


def coq_accepts(case: dict[str, Any], document: Any) -> bool:
    if isinstance(given := read(case), checker.Problem):
        return accepts(given, document, case.get("nearest"))
    return accepts_order(case["order"], document)


def solved(case: dict[str, Any], seconds: float) -> str | None:
    """The solver's certificate, if it has one in that time."""
    if "order" in case:
        order = order_from_json(json.dumps(case["order"]))
        certificate = ukbws_verify.solve_order(order, time_limit=seconds).certificate
        return None if certificate is None else certificate.to_json()
    items, settings = read_json(json.dumps(case.get("problem")))
    problem, side = ukbws_verify.Problem(items, **settings), case.get("nearest")
    if side is None:
        solution = ukbws_verify.solve(problem, time_limit=seconds)
    else:
        solution = ukbws_verify.solve_nearest(problem, side=side, time_limit=seconds)
    return None if solution.certificate is None else solution.certificate.to_json()


def timed(ask: Checker, case: dict[str, Any], certificate: str) -> tuple[bool, float]:
    """The verdict, and the seconds from the certificate's text to it."""
    start = time.perf_counter()
    verdict = ask(case, checker.load(certificate))
    return verdict, time.perf_counter() - start


def compare(cases: list[dict[str, Any]], seconds: float) -> bool:
    outcomes: Counter[str] = Counter()
    times: list[tuple[float, float]] = [(0, 0)]
    print(f"{'case':44} {'claim':10} {'bytes':>10} {'Python':>8} {'Coq':>8}  verdict")
    for number, case in enumerate(cases, 1):
        name, given = case.get("name", f"line {number}"), "certificate" in case
        certificate = json.dumps(case["certificate"]) if given else solved(case, seconds)
        if certificate is None:
            outcomes["NO CERTIFICATE"] += 1
            print(f"{name:44} NO CERTIFICATE")
            continue
        (ours, first), (proved, second) = (
            timed(ask, case, certificate) for ask in (python_accepts, coq_accepts)
        )
        outcome = "DISAGREE" if ours != proved else "accepted" if ours else "rejected"
        outcome = "OURS REJECTED" if outcome == "rejected" and not given else outcome
        outcomes[outcome] += 1
        times.append((first, second))
        claim = f"{json.loads(certificate).get('status')!s:10} {len(certificate):10,}"
        print(f"{name:44} {claim} {first:7.3f}s {second:7.3f}s  {outcome}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.items()))
    for name, column in zip(("Python", "Coq"), zip(*times, strict=True), strict=True):
        print(f"{name}: {sum(column):.2f} s in all, {max(column):.2f} s at most")
    return outcomes.keys() <= {"accepted", "rejected"}


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser("python -m proofs.coq.compare", description=__doc__)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("cases")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each search")
    options = parser.parse_args(arguments)
    try:
        with (gzip.open if options.cases.endswith(".gz") else open)(options.cases, "rb") as lines:
            cases = [checker.load(line) for line in lines if line.strip()]
        built()
        return 0 if compare(cases, options.time_limit) else 1
    except (OSError, checker.Rejected, ukbws_verify.UkbwsError) as error:
        parser.exit(2, f"bad input: {error}\n")
    except (Missing, Failed) as error:
        parser.exit(3 if isinstance(error, Missing) else 4, f"{error}\n")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
