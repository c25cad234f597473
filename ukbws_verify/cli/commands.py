"""What each command does, through the public functions alone. Each returns its exit status."""

import importlib
import json
import sys
import time
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict
from itertools import islice
from typing import Any

import ukbws_verify as api

from ..certificate.checker import MAX_BYTES
from ..certificate.format import Side
from ..exact.notation import exact_text, fraction_text, readable
from ..problem import has_options, item_names
from ..reading.files import read_bytes
from ..show.solution import recipe
from ..show.tables import printable
from ..solution import plan_fields
from ..stage1.configuration import value_of
from .goal_text import parse_goal
from .outputs import check_outputs, write_outputs
from .reading import problem_from
from .terminal import showing_progress

YES, NO, BAD_INPUT, STOPPED, BUG = 0, 1, 2, 3, 4
_NEIGHBOUR_SECONDS = 10  # they are a courtesy, and can be harder than the problem
_MEGABYTE = 10**6


def _print_json(fields: dict[str, Any]) -> None:
    print(json.dumps(fields, default=fraction_text))


def solve(options: Namespace) -> int:
    problem = problem_from(options)
    goals = [parse_goal(text) for text in options.goal]
    if options.among_optima and not goals:
        raise api.InvalidProblem("--among-optima needs a --goal to choose by")
    check_outputs(options)
    fields: dict[str, Any] = {}
    notes: list[object] = []
    with showing_progress() as progress:
        limits: dict[str, Any] = {
            "memory_limit": options.memory_limit * _MEGABYTE,
            "progress": progress,
        }
        how: dict[str, Any] = limits | {"goals": goals, "among_optima": options.among_optima}
        started = time.monotonic()
        if options.nearest is not None:
            solution = api.solve_nearest(
                problem, options.nearest, time_limit=options.time_limit, **how
            )
            fields, notes = plan_fields(solution), _nearness(problem, solution, options.nearest)
        else:
            solution = api.solve(problem, time_limit=options.time_limit, **how)
            if solution.status is api.Status.INFEASIBLE:
                end = time.monotonic() + _NEIGHBOUR_SECONDS
                end = end if options.time_limit is None else started + options.time_limit
                fields["nearest"], notes = _neighbours(problem, end, limits)
    if options.ranges and solution.counts is not None:
        found = api.degeneracy(solution)
        fields |= {key: getattr(found, key) for key in ("unique", "ranges", "pair", "max_shift")}
        notes += ["", found]
    try:
        write_outputs(options, solution)
    finally:  # a file that cannot be written must not cost the answer
        if options.json:
            _print_json(json.loads(solution.to_json()) | fields)
        else:
            print(solution, *notes, sep="\n")
    return STOPPED if solution.stopped else NO if solution.status is api.Status.INFEASIBLE else YES


def _nearness(asked: api.Problem, solution: api.Solution, side: str) -> list[object]:
    """What the certificate of `--nearest` says beyond the table."""
    if solution.certificate.nearest is None:
        return []
    where = "on either side" if side == "either" else side
    if solution.total is None:
        return [f"No total {where} can be made either."]
    return [f"Nearest total {where}: {readable(solution.total)}. None nearer can be made."]


def _neighbours(
    problem: api.Problem, end: float, limits: dict[str, Any]
) -> tuple[dict[str, Any] | None, list[object]]:
    """The nearest totals after an infeasible answer, as JSON and as notes."""
    fields: dict[str, Any] = {}
    notes: list[object] = []
    sides: tuple[Side, Side] = "below", "above"
    for side in sides:
        seconds = max(0, end - time.monotonic())
        try:
            found = api.solve_nearest(problem, side, time_limit=seconds, **limits)
        except api.InvalidProblem as error:  # a neighbour can be past the limit on digits
            return None, [f"The nearest totals were not found ({error})."]
        if found.status is api.Status.UNKNOWN:
            return None, [f"The nearest totals were not found ({found.stopped})."]
        if found.total is None or found.counts is None:
            fields[side] = None
            notes.append(f"No total {side} can be made.")
        else:
            fields[side] = {"total": found.total, "counts": found.counts}
            made_of = recipe(problem, found.counts)
            notes.append(f"Nearest total {side}: {readable(found.total)}, with {made_of}")
    return fields, notes


def check(options: Namespace) -> int:
    problem, text = problem_from(options), read_bytes(options.certificate, MAX_BYTES)
    try:
        with showing_progress("Checking", stops=False):
            proven = api.verify(problem, text, nearest=options.nearest)
    except api.InvalidCertificate as error:
        print(f"Rejected, by {printable(str(error))}")
        return NO
    print(f"Accepted. {proven}.")
    return YES


def cross_check(options: Namespace) -> int:
    problem = problem_from(options)
    with showing_progress() as progress:
        result = api.cross_check(problem, time_limit=options.time_limit, progress=progress)
    if options.json:
        answers = {name: asdict(answer) for name, answer in result.answers.items()}
        _print_json({"agree": result.agree, "conflict": result.conflict, "answers": answers})
    else:
        print(result)
    return YES if result.agree else NO if result.conflict else STOPPED


def list_counts(options: Namespace) -> int:
    problem = problem_from(options)
    listing: Callable[..., Any] = (
        api.configurations if options.feasible else api.optimal_configurations
    )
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
        _print_json(
            {"names": names, "configurations": rows, "complete": complete, "stopped": stopped}
        )
    else:
        kind = "feasible" if options.feasible else "optimal"
        listed = "there are more (see --limit)" if more else "that is all"
        end = f"stopped ({stopped})" if stopped else listed
        print(f"{shown} {kind} configuration{'s' * (shown != 1)}; {end}.")
    return STOPPED if stopped else YES if shown else NO


def totals(options: Namespace) -> int:
    problem = problem_from(options)
    with showing_progress() as progress:
        found = api.survey_totals(problem, time_limit=options.time_limit, progress=progress)
    if options.json:
        _print_json({key: getattr(found, key) for key in ("reachable", "gapless_from", "stopped")})
        return STOPPED if found.stopped else YES
    for low, high in found.reachable:
        print(exact_text(low) + (f" to {exact_text(high)}" if low < high else ""))
    if problem.step is not None:
        print(f"These are in steps of {exact_text(problem.step)}.")
    if found.stopped:
        print(f"Stopped ({found.stopped}).")
    elif found.gapless_from is not None:
        print(f"There are no gaps from {exact_text(found.gapless_from)} on.")
    elif has_options(problem):
        print("There is no total from which all can be made.")
    else:
        print("Every weight is fixed, so the gaps never end.")
    return STOPPED if found.stopped else YES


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
