"""Orders beside PackingSolver and an arc-flow model: `python -m tests.benchmarks.orders`."""

import argparse
import importlib.util
import sys
from collections import Counter
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from ..public_files import UnreadableError
from . import draws, scaling
from .cases import Case, drawn, from_path, shuffled
from .measure import SETTLED, US, Worker, verdict
from .rivals import RIVALS
from .sets import SETS, load

_LIMIT = 10  # seconds
_VERDICTS = "proved", "unproved", "missed", "cannot state", "wrong"


class Result(NamedTuple):
    case: Case
    runs: dict  # by solver
    verdicts: dict

    def until_proved(self, solver, limit):
        return self.runs[solver].seconds if self.verdicts[solver] == "proved" else limit

    def until_found(self, rival, limit):
        """Until it had an optimal plan, as if it had been told when to stop."""
        run = self.runs[rival]
        if self.verdicts[rival] not in ("proved", "unproved"):
            return limit
        return min(limit, run.found_after or run.seconds)


def run_case(case, workers, limit):
    runs = {solver: worker.measure(case.order, limit) for solver, worker in workers.items()}
    truth = case.known
    if truth is None and runs[US].status in SETTLED:
        truth = runs[US].status, runs[US].cost
    verdicts = {solver: verdict(run, truth, limit) for solver, run in runs.items()}
    cells = [f"{s} {verdicts[s]} {1000 * run.seconds:.1f} ms" for s, run in runs.items()]
    print(f"{case.name}: {', '.join(cells)}", file=sys.stderr, flush=True)
    return Result(case, runs, verdicts)


def report(groups, limit):
    """`groups` has the results by the name of their row."""
    header = ["Set", "Certified", "Of them infeasible", "Ours, ms", "Check, ms", "Slowest, s"]
    _table([*header, "Peak, MB"], [[name, *_our_cells(some)] for name, some in groups.items()])
    for rival in sorted({s for some in groups.values() for each in some for s in each.runs} - {US}):
        header = [rival, "Orders", *map(str.capitalize, _VERDICTS), "Its time, ms", "Peak, MB"]
        header += ["Times faster", "Than its plan alone", "Slower on"]
        own = {name: [r for r in some if rival in r.runs] for name, some in groups.items()}
        _table(header, [[name, *_rival_cells(some, rival, limit)] for name, some in own.items()])


def _table(header, rows):
    print(f"| {' | '.join(header)} |\n|---" + "|--:" * (len(header) - 1) + "|")
    print("".join(f"| {' | '.join(map(str, row))} |\n" for row in rows))


def _our_cells(results):
    runs = [result.runs[US] for result in results]
    return [
        f"{sum(result.verdicts[US] == 'proved' for result in results)} of {len(runs)}",
        sum(run.status == "infeasible" for run in runs),
        f"{1000 * geometric_mean(run.seconds for run in runs):.1f}",
        f"{1000 * geometric_mean(max(run.check_seconds, 1e-6) for run in runs):.1f}",
        f"{max(run.seconds for run in runs):.2f}",
        f"{max(run.peak_bytes for run in runs) / 10**6:.0f}",
    ]


def _rival_cells(results, rival, limit):
    """A miss counts as the limit, ours too. What the rival cannot state is left out."""
    tally = Counter(result.verdicts[rival] for result in results)
    cells = [len(results), *(tally[each] for each in _VERDICTS)]
    stated = [result for result in results if result.verdicts[rival] != "cannot state"]
    if not stated:
        return [*cells, *"-----"]
    ours, its = ([result.until_proved(s, limit) for result in stated] for s in (US, rival))
    plans = [result.until_found(rival, limit) for result in stated]
    return [
        *cells,
        f"{1000 * geometric_mean(its):.1f}",
        f"{max(result.runs[rival].peak_bytes for result in stated) / 10**6:.0f}",
        f"{geometric_mean(its) / geometric_mean(ours):.2f}",
        f"{geometric_mean(plans) / geometric_mean(ours):.2f}",
        sum(theirs < own for theirs, own in zip(its, ours, strict=True)),
    ]


def _parser():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.orders", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", help=".jsonl or .jsonl.gz files, text files, or folders of text files")
    add("--sets", nargs="+", choices=list(SETS), default=[], help="our samples of the public sets")
    add("--folder", type=Path, help="under which the files of those sets lie")
    for kind in "workshop", "slitter":
        add(f"--{kind}", type=int, nargs=2, metavar=("FIRST", "COUNT"), help="drawn, by seeds")
    add("--time-limit", type=float, help=f"by default the sets' own, or else {_LIMIT}")
    add("--shuffle", type=int, metavar="SEED", help="shuffle each order's parts and stocks")
    add("--every", type=int, default=1, metavar="N", help="only every Nth order of each set")
    add("--rivals", nargs="*", metavar="NAME[:N]", default=list(RIVALS), help="on every Nth order")
    add("--all-cores", action="store_true", help="for the rivals; we still have one")
    add("--families", action="store_true", help="a row for each family, and not for each set")
    add("--scaling", action="store_true", help="growth with the sizes and the demands instead")
    return parser


def _strides(parser, rivals):
    """For each solver, N if it runs on every Nth order."""
    strides = {US: 1}
    for name, _, stride in (each.partition(":") for each in rivals):
        stride = stride or "1"
        if name not in RIVALS or not stride.isdecimal() or not int(stride):
            parser.error(f"a rival is {' or '.join(RIVALS)}, with :N for every Nth order")
        if importlib.util.find_spec(RIVALS[name][1]) is None:
            parser.error(f'{name} needs Python 3.12 and: pip install ".[bench]"; or give --rivals')
        strides[name] = int(stride)
    return strides


def _sets(parser, options):
    if bool(options.sets) != bool(options.folder):
        parser.error("--sets and --folder go together: see docs/order-benchmarks.md")
    try:
        sets = [from_path(path) for path in options.paths]
        sets += [load(name, options.folder) for name in options.sets]
    except (OSError, ValueError, UnreadableError) as error:
        parser.error(str(error))
    for draw, seeds in (draws.workshop, options.workshop), (draws.slitter, options.slitter):
        sets += [drawn(draw, *seeds)] if seeds else []
    if not sets or not all(sets) or options.every < 1:
        parser.error("give files or folders with orders in them, --sets, --workshop or --slitter")
    if options.shuffle is not None:
        sets = [[shuffled(case, options.shuffle) for case in cases] for cases in sets]
    return [cases[:: options.every] for cases in sets]


def main(arguments=None):
    options = (parser := _parser()).parse_args(arguments)
    limit = options.time_limit or max((SETS[name].seconds for name in options.sets), default=_LIMIT)
    if options.scaling:
        scaling.main(limit)
        return 0
    strides, sets = _strides(parser, options.rivals), _sets(parser, options)
    workers = {solver: Worker(solver, options.all_cores) for solver in strides}
    results, groups = [], {}
    try:
        for number, case in (pair for cases in sets for pair in enumerate(cases)):
            due = {s: worker for s, worker in workers.items() if number % strides[s] == 0}
            results.append(result := run_case(case, due, limit))
            groups.setdefault(case.family if options.families else case.source, []).append(result)
    finally:
        for worker in workers.values():
            worker.close()
    report(groups | {"all": results} if len(groups) > 1 else groups, limit)
    return 0 if all(result.verdicts[US] == "proved" for result in results) else 1


if __name__ == "__main__":
    sys.exit(main())
