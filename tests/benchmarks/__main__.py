"""Us beside CP-SAT, SCIP, HiGHS and Z3: `python -m tests.benchmarks [FILE ...]`."""

import argparse
import importlib.util
import sys
from collections import Counter
from statistics import geometric_mean

from . import scaling
from .cases import from_file, generated
from .measure import US, measure, verdict
from .peers import PEERS


def run_case(case, solvers, limit):
    runs = {solver: measure(solver, case.problem, limit) for solver in solvers}
    ours = runs[US]
    truth = case.known or (None if ours.status == "unanswered" else (ours.status, ours.value))
    verdicts = {solver: verdict(run, truth, limit) for solver, run in runs.items()}
    right = [runs[peer].seconds for peer in solvers[1:] if verdicts[peer] == "right"]
    cells = [
        f"{s} {1000 * r.seconds:.1f} ms" if verdicts[s] == "right" else f"{s} {verdicts[s]}"
        for s, r in runs.items()
    ]
    print(f"{case.name}: {', '.join(cells)}", file=sys.stderr, flush=True)
    return case.family, ours, min(right, default=limit), verdicts


def report(results, solvers):
    print(
        "| Family | Ours, ms | Slowest, ms | Search, ms | Check, ms | Certificate, kB "
        "| Peak, MB | Best peer, ms | Times faster |"
    )
    print("|---" + "|--:" * 8 + "|")
    for family in [*dict.fromkeys(row[0] for row in results), "all"]:
        rows = [row for row in results if family in (row[0], "all")]
        ours = [row[1] for row in rows]
        mean, peer = (
            geometric_mean(each) for each in ([r.seconds for r in ours], [row[2] for row in rows])
        )
        checking = min(mean, geometric_mean(run.check_seconds for run in ours))
        times = mean, max(run.seconds for run in ours), mean - checking, checking
        cells = [family, *(f"{1000 * each:.1f}" for each in times)]
        cells.append(f"{max(run.certificate_bytes for run in ours) / 1000:.1f}")
        cells.append(f"{max(run.peak_bytes for run in ours) / 10**6:.0f}")
        cells += [f"{1000 * peer:.0f}", f"{peer / mean:.1f}"] if solvers[1:] else ["", ""]
        print(f"| {' | '.join(cells)} |")
    print("\n| Solver | Right | Wrong | Unanswered |\n|---|--:|--:|--:|")
    for solver in solvers:
        tally = Counter(row[3][solver] for row in results)
        print(f"| {solver} | {tally['right']} | {tally['wrong']} | {tally['unanswered']} |")


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument(
        "files", nargs="*", help=".jsonl or .ukp files; by default, generated problems"
    )
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--time-limit", type=float, default=5)
    parser.add_argument("--no-peers", action="store_true")
    parser.add_argument(
        "--scaling", action="store_true", help="growth, start-up, Stage 2 and limits instead"
    )
    options = parser.parse_args(arguments)
    if options.scaling:
        scaling.main()
        return 0
    solvers = [US] if options.no_peers else [US, *PEERS]
    if solvers[1:] and not all(map(importlib.util.find_spec, ["ortools", "pyscipopt", "highspy"])):
        parser.error('the peers need: pip install ".[bench]"; or give --no-peers')
    cases = [case for path in options.files for case in from_file(path)] or generated(options.seeds)
    results = [run_case(case, solvers, options.time_limit) for case in cases]
    report(results, solvers)
    return 0 if all(row[3][US] == "right" for row in results) else 1


if __name__ == "__main__":
    sys.exit(main())
