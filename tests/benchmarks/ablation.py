"""What each search method buys: `python -m tests.benchmarks.ablation [--sets NAME ...]`.

It solves our families, with and without stock, the wide draw and the sets that are named. Then it
switches each method off in turn, and solves again every problem on which that method had worked.
Times are CPU time, the check included.
"""

import argparse
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import geometric_mean
from unittest import mock

from ukbws_verify import solver
from ukbws_verify.limits import Limits
from ukbws_verify.search import fixed_units, portfolio
from ukbws_verify.search.state_lists import methods as state_lists

from .cases import drawn_widely, generated, with_stock
from .families import SEEDS
from .public_files import UnreadableError
from .sets import SETS, load

# Where each method is looked up when it is used. The last two run inside other methods.
HOMES = {method.__name__: portfolio for method in portfolio.METHODS}
HOMES |= {"fill": fixed_units, "swap_fill": state_lists}
WIDE_SEEDS = range(2000, 2100)


def run(problem, limit, without=None):
    """The seconds, or None if it was stopped; and the names of the methods that worked."""
    worked = set()

    def watched(name):
        method = getattr(HOMES[name], name)

        def replacement(*arguments):
            if name == without:
                return None
            work = method(*arguments)
            try:
                first = next(work)
                worked.add(name)
                yield first
                return (yield from work)
            except StopIteration as ended:
                if ended.value is not None:  # a proof at the first step
                    worked.add(name)
                return ended.value
            finally:
                work.close()

        return replacement

    def stop_at_the_limit(_):
        if time.process_time() - start > limit:
            raise StopIteration

    with ExitStack() as patches:
        for name, home in HOMES.items():
            patches.enter_context(mock.patch.object(home, name, watched(name)))
        methods = [getattr(portfolio, method.__name__) for method in portfolio.METHODS]
        start = time.process_time()
        solution = solver.solve_with(problem, Limits(progress=stop_at_the_limit), methods=methods)
        seconds = time.process_time() - start
    return None if solution.stopped or seconds > limit else seconds, worked


def row(name, pairs, limit):
    """`pairs` has a case with its seconds with and without the method; a miss is None."""
    lost = sum(whole is not None and rest is None for _, whole, rest in pairs)
    won = sum(whole is None and rest is not None for _, whole, rest in pairs)
    ratios = [((rest or limit) / (whole or limit), case.family) for case, whole, rest in pairs]
    if not ratios:
        return f"| `{name}` | 0 | 0 | 0 | | |"
    mean, (worst, family) = geometric_mean(ratio for ratio, _ in ratios), max(ratios)
    return f"| `{name}` | {len(pairs)} | {lost} | {won} | {mean:.2f} | {worst:.0f} ({family}) |"


def main(arguments=None):
    parser = argparse.ArgumentParser(
        prog="python -m tests.benchmarks.ablation", description=__doc__
    )
    parser.add_argument("--sets", nargs="+", choices=list(SETS), default=[])
    parser.add_argument("--folder", type=Path, help="for the sets that are read from files")
    parser.add_argument("--time-limit", type=float, default=3)
    parser.add_argument("--methods", nargs="+", choices=list(HOMES), default=list(HOMES))
    options = parser.parse_args(arguments)
    limit, families = options.time_limit, list(generated(SEEDS))
    cases = [*families, *map(with_stock, families), *drawn_widely(WIDE_SEEDS)]
    try:
        for name in options.sets:
            cases += load(name, options.folder if SETS[name].read else None)
    except UnreadableError as error:
        parser.error(str(error))
    pairs = {name: [] for name in options.methods}
    for case in cases:
        whole, worked = run(case.problem, limit)
        rest = {name: run(case.problem, limit, name)[0] for name in pairs if name in worked}
        print(f"{case.name}: {whole}, and without each {rest}", file=sys.stderr, flush=True)
        for name, seconds in rest.items():
            pairs[name].append((case, whole, seconds))
    print(f"{len(cases)} problems\n")
    print("| Without | It had worked on | Lost | Won | Times as long on those | At worst |")
    print("|---" + "|--:" * 5 + "|")
    print(*(row(name, pairs[name], limit) for name in pairs), sep="\n")


if __name__ == "__main__":
    main()
