"""Us beside CP-SAT, SCIP and HiGHS: `python -m tests.benchmarks [--set NAME | FILE ...]`."""

import argparse
import importlib.util
import os
import sys
from collections import Counter
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from . import scaling
from .cases import drawn_widely, from_file, generated, with_stock
from .families import SEEDS
from .measure import US, Run, measure, verdict
from .peers import PEERS
from .public_files import UnreadableError
from .sets import SETS, load

_SECONDS = 5  # the time limit, where no set gives its own


class Result(NamedTuple):
    family: str
    ours: Run
    peer_seconds: float | None  # of the fastest that is right
    verdicts: dict


def run_case(case, solvers, limit, threads):
    runs = {US: measure(US, case, limit)}
    truth = case.known
    if truth is None and runs[US].status != "unanswered":
        truth = runs[US].status, runs[US].value
    runs |= {peer: measure(peer, case, limit, threads) for peer in solvers[1:]}
    verdicts = {solver: verdict(run, truth, limit) for solver, run in runs.items()}
    right = [runs[peer].seconds for peer in solvers[1:] if verdicts[peer] == "right"]
    cells = [
        f"{s} {1000 * r.seconds:.1f} ms" if verdicts[s] == "right" else f"{s} {verdicts[s]}"
        for s, r in runs.items()
    ]
    print(f"{case.name}: {', '.join(cells)}", file=sys.stderr, flush=True)
    return Result(case.family, runs[US], min(right, default=None), verdicts)


def report(results, solvers, limit):
    header = ["Family", "Certified", "Ours, ms", "Slowest, ms", "Check, ms", "Peak, MB"]
    if solvers[1:]:
        header += ["Best peer, ms", "Times faster", "Where a peer answers", "Slower on"]
    print(f"| {' | '.join(header)} |\n|---" + "|--:" * (len(header) - 1) + "|")
    for family in [*dict.fromkeys(result.family for result in results), "all"]:
        some = [result for result in results if family in (result.family, "all")]
        cells = [family, *_our_cells(some), *(_peer_cells(some, limit) if solvers[1:] else [])]
        print(f"| {' | '.join(cells)} |")
    print("\n| Solver | Right | Wrong | Unanswered |\n|---|--:|--:|--:|")
    for solver in solvers:
        tally = Counter(result.verdicts[solver] for result in results)
        print(f"| {solver} | {tally['right']} | {tally['wrong']} | {tally['unanswered']} |")


def _our_cells(results):
    runs = [result.ours for result in results]
    certified = sum(result.verdicts[US] == "right" for result in results)
    seconds = [run.seconds for run in runs]
    checking = geometric_mean(max(run.check_seconds, 1e-6) for run in runs)
    times = (f"{1000 * each:.1f}" for each in (geometric_mean(seconds), max(seconds), checking))
    peak = max(run.peak_bytes for run in runs)
    return [f"{certified} of {len(runs)}", *times, f"{peak / 10**6:.0f}"]


def _peer_cells(results, limit):
    """A time-out counts as the limit, ours too. The second ratio leaves out the peers'."""

    def ours(result):
        return result.ours.seconds if result.verdicts[US] == "right" else limit

    def ratio(some):
        ratios = [(result.peer_seconds or limit) / ours(result) for result in some]
        return f"{geometric_mean(ratios):.1f}" if ratios else "-"

    answered = [result for result in results if result.peer_seconds is not None]
    peer = geometric_mean(result.peer_seconds or limit for result in results)
    slower = sum(result.peer_seconds < ours(result) for result in answered)
    return [f"{1000 * peer:.0f}", ratio(results), ratio(answered), str(slower)]


def _cores():
    """Those that this process may use, where the system tells."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _parser():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", help=".jsonl, .jsonl.gz or problem files; by default, the families")
    add("--set", choices=list(SETS), help="a set that others wrote")
    add("--folder", type=Path, help="a clone of the repository with that set's files or optima")
    add("--seeds", type=int, nargs="+", default=SEEDS, help="of the families")
    add("--wide", type=int, nargs=2, metavar=("FIRST", "COUNT"), help="the wide draw, by seeds")
    add("--stock", action="store_true", help="add stock limits that rule out each optimum")
    add("--time-limit", type=float, help=f"in seconds; by default the set's own, or {_SECONDS}")
    add("--peers", nargs="+", choices=list(PEERS), default=["CP-SAT", "SCIP", "HiGHS"])
    add("--no-peers", action="store_true")
    add("--all-cores", action="store_true", help="give the peers every core; we keep to one")
    add("--scaling", action="store_true", help="growth, start-up, Stage 2 and limits instead")
    return parser


def _cases(options):
    cases = load(options.set, options.folder) if options.set else []
    cases += [case for path in options.files for case in from_file(path)]
    if options.wide:
        cases += drawn_widely(range(options.wide[0], sum(options.wide)))
    cases = cases or generated(options.seeds)
    return map(with_stock, cases) if options.stock else cases


def main(arguments=None):
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.folder and not options.set:
        parser.error("--folder needs --set")
    if options.scaling:
        scaling.main()
        return 0
    solvers = [US] if options.no_peers else [US, *options.peers]
    if solvers[1:] and not all(map(importlib.util.find_spec, ["ortools", "pyscipopt", "highspy"])):
        parser.error('the peers need: pip install ".[bench]"; or give --no-peers')
    try:
        cases = _cases(options)
    except UnreadableError as error:
        parser.error(str(error))
    limit, threads = options.time_limit, _cores() if options.all_cores else 1
    if limit is None:
        limit = SETS[options.set].seconds if options.set else _SECONDS
    results = [run_case(case, solvers, limit, threads) for case in cases]
    report(results, solvers, limit)
    print(
        f"\nTime limit: {limit:g} s." + (f" Threads for a peer: {threads}." if solvers[1:] else "")
    )
    return 0 if all(result.verdicts[US] == "right" for result in results) else 1


if __name__ == "__main__":
    sys.exit(main())
