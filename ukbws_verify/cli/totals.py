"""`ukbws totals`: which totals can be made, and with `--values` what each is worth."""

from argparse import Namespace
from fractions import Fraction

import ukbws_verify as api

from ..exact.notation import exact_text
from ..problem import has_options
from ..provenance import caveat
from .outputs import STOPPED, YES, check_outputs, print_json, require_image
from .reading import problem_and_end
from .terminal import showing_progress
from .writing import write_whole


def totals(options: Namespace) -> int:
    problem, end = problem_and_end(options, options.up_to)
    if options.values or options.plot is not None:
        return _values(options, problem, end)
    with showing_progress() as progress:
        found = api.survey_totals(problem, end, time_limit=options.time_limit, progress=progress)
    if options.json:
        print_json(
            {key: getattr(found, key) for key in ("reachable", "gapless_from", "stopped")},
            problem.reading,
        )
        return STOPPED if found.stopped else YES
    if warned := caveat(problem.reading):
        print(f"These totals can be made{warned}:")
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


def _values(options: Namespace, problem: api.Problem, end: Fraction | None) -> int:
    from ..symbolic import optimum_by_total  # only now, since it loads SymPy

    check_outputs([options.file], [options.plot])
    require_image(options.plot)
    asked = None if end is None else api.Range(0, end)
    with showing_progress() as progress:
        curve = optimum_by_total(problem, asked, time_limit=options.time_limit, progress=progress)
    try:
        if options.plot is not None:
            from ..plots.picture import curve_picture

            write_whole(options.plot, curve_picture(curve, options.plot))
    finally:  # a file that cannot be written must not cost the answer
        print(curve.to_json() if options.json else curve)
    return STOPPED if curve.stopped else YES
