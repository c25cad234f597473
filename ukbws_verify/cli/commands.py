"""The smaller commands. Each works through the public functions, and returns its exit status."""

import importlib
import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict
from functools import cache
from itertools import islice
from typing import Any

import ukbws_verify as api

from ..certificate.checker import MAX_BYTES
from ..exact.notation import readable
from ..problem import item_names
from ..provenance import caveat
from ..reading.opening import read_bytes
from ..show.solution import recipe
from ..show.tables import printable
from ..stage1.configuration import value_of
from .either import problem_or_order_from
from .outputs import NO, STOPPED, YES, print_json
from .reading import problem_from
from .terminal import showing_progress


def check(options: Namespace) -> int:
    certificate = cache(lambda: read_bytes(options.certificate, MAX_BYTES))
    problem, text = problem_or_order_from(options, certificate), certificate()
    try:
        with showing_progress("Checking", stops=False):
            proven = api.verify(
                problem, text, nearest=options.nearest, time_limit=options.time_limit
            )
    except api.InvalidCertificate as error:
        if error.rule == "work":  # that is no verdict on the claim
            raise api.InvalidProblem(
                f"the certificate is too costly to check, by {error}"
            ) from None
        print(f"Rejected{caveat(problem.reading)}, by {printable(str(error))}")
        if not isinstance(problem, api.Problem):
            print("A certificate holds only for the parts, stock and flags that it was made from.")
        return NO
    if proven.status is api.Status.UNKNOWN and proven.bound is None:
        print(f"Not settled{caveat(problem.reading)}. {proven}.")
        return STOPPED
    print(f"Accepted{caveat(problem.reading)}. {proven}.")
    return YES


def cross_check(options: Namespace) -> int:
    problem: Any = problem_or_order_from(options)
    with showing_progress() as progress:
        result = api.cross_check(problem, time_limit=options.time_limit, progress=progress)
    if options.json:
        answers = {name: asdict(answer) for name, answer in result.answers.items()}
        print_json(
            {"agree": result.agree, "conflict": result.conflict, "answers": answers},
            problem.reading,
        )
    else:
        print(result)
    return YES if result.agree else NO if result.conflict else STOPPED


def list_counts(options: Namespace) -> int:
    problem = problem_from(options)
    listing: Callable[..., Any] = (
        api.configurations if options.feasible else api.optimal_configurations
    )
    if (warned := caveat(problem.reading)) and not options.json:
        print(f"These are the configurations{warned}:")
    rows, shown, more, stopped = [], 0, False, None
    try:
        with showing_progress() as progress:
            found = listing(problem, time_limit=options.time_limit, progress=progress)
            for counts in islice(found, options.limit or None):
                value, shown = value_of(problem, counts), shown + 1
                if options.json:
                    rows.append({"value": value, "counts": counts})
                else:
                    progress.clear()
                    print(f"value {readable(value)}: {recipe(problem, counts)}")
            more = next(found, None) is not None
    except (api.Stopped, KeyboardInterrupt) as stop:
        stopped = str(stop) or "interrupted"
    if options.json:
        names = item_names(problem)
        complete = not (more or stopped)
        fields = {"names": names, "configurations": rows, "complete": complete, "stopped": stopped}
        print_json(fields, problem.reading)
    else:
        kind = "feasible" if options.feasible else "optimal"
        listed = "there are more (see --limit)" if more else "that is all"
        end = f"stopped ({stopped})" if stopped else listed
        print(f"{shown} {kind} configuration{'s' * (shown != 1)}; {end}.")
    return STOPPED if stopped else YES if shown else NO


def smtlib(options: Namespace) -> int:
    from .. import smt

    export = smt.two_stage_smtlib if options.two_stage else smt.canonical_smtlib
    problem = problem_from(options)
    with showing_progress("Writing", stops=False):
        script = export(problem, better_than=options.better_than)
    sys.stdout.write(script)
    return YES


def prove(options: Namespace) -> int:
    # By name, since in a clone the proofs lie beside the package, where a type checker cannot look.
    proofs = importlib.import_module("ukbws_verify.proofs.command")
    wanted = " ".join(options.result) if options.result else None
    return YES if proofs.prove(wanted, options.lemmas) else NO
