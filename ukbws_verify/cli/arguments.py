"""The commands and their flags."""

import argparse
from collections.abc import Callable
from typing import Any

from .. import __version__
from ..certificate.checker import SIDES
from ..limits import MEMORY_LIMIT
from . import commands
from .cut import cut
from .either import add_flags_of_either
from .order_reading import add_order_flags
from .reading import add_problem_flags
from .repeats import notice_repeats
from .solve import solve
from .totals import totals

_EXIT = (
    "exit status: 0 optimal, or accepted; 1 proven infeasible, or rejected; 2 bad input; "
    "3 stopped before a proof; 4 an error of our own"
)
_GOAL = (
    "choose the weights; repeat it in order of priority. nearest or minimax, to the targets or "
    "as nearest:NAME=W,...; linear:NAME=C,...; max:POLYNOMIAL or min:POLYNOMIAL in the names"
)


def _at_least_zero(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a number, 0 or more, not {text!r}")


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise argparse.ArgumentTypeError(f"must be a whole number, 0 or more, not {text!r}")
    return int(text)


def add_proof_arguments(parser: argparse.ArgumentParser) -> None:
    about = "show one result: the paper's number such as 3.10, words of a title, or a lemma's name"
    parser.add_argument("result", nargs="*", metavar="RESULT", help=about)
    parser.add_argument("--lemmas", action="store_true", help="also show the lemmas that it needs")


def parser() -> argparse.ArgumentParser:
    about = "Fill a total exactly with units of variable weight, with a certificate."
    top = argparse.ArgumentParser(prog="ukbws", description=about, epilog=_EXIT, allow_abbrev=False)
    top.add_argument("--version", action="version", version=f"ukbws-verify {__version__}")
    choices = top.add_subparsers(required=True, metavar="COMMAND")

    def command(
        name: str,
        run: Callable[[argparse.Namespace], int],
        about: str,
        add_inputs: Callable[[argparse.ArgumentParser], None] = add_problem_flags,
    ) -> Callable[..., Any]:
        # Without abbreviations, a new flag cannot break a script.
        each = choices.add_parser(name, help=about, description=about, allow_abbrev=False)
        each.set_defaults(run=run)
        notice_repeats(each)
        add_inputs(each)
        return each.add_argument

    def common(add: Callable[..., Any], seconds: float | None = None, about: str = "") -> None:
        add("--json", action="store_true", help="print JSON")
        about = f"stop after S seconds{about}"
        add("--time-limit", metavar="S", type=_at_least_zero, default=seconds, help=about)

    def search(add: Callable[..., Any]) -> None:
        common(add)
        megabytes = MEMORY_LIMIT // 10**6
        about = f"stop at about this much memory (default {megabytes})"
        add("--memory-limit", metavar="MB", type=_at_least_zero, default=megabytes, help=about)

    add = command("solve", solve, "find the best counts and weights, and prove it")
    search(add)
    about = "if the total cannot be made, take the nearest that can: above, below or either"
    add("--nearest", metavar="SIDE", choices=SIDES, help=about)
    add("--goal", action="append", default=[], help=_GOAL)
    add("--among-optima", action="store_true", help="let the goals choose among equal counts too")
    add("--ranges", action="store_true", help="also show how far each weight could move")
    add("--certificate", metavar="OUT", help="write the certificate")
    add("--csv", metavar="OUT", help="write the solution for a spreadsheet")
    add("--cut-list", metavar="OUT", help="write only what is cut, for a spreadsheet")
    add("--plot", metavar="OUT", help="draw the solution: .png, .svg or .pdf")
    add("--save-problem", metavar="OUT", help="write the problem as JSON, as checker.py reads it")

    add = command("cut", cut, "cut a whole order for the least cost, and prove it", add_order_flags)
    search(add)
    add("--certificate", metavar="OUT", help="write the certificate")
    add("--save-problem", metavar="OUT", help="write the order as JSON, as its checker reads it")
    add("--report", metavar="OUT", help="write the plan for the saw, drawn to scale, as HTML")
    add("--cut-list", metavar="OUT", help="write what is cut, as CSV")
    add("--leftovers", metavar="OUT", help="write what is left as CSV, for the next job's --stock")
    add("--min-offcut", metavar="L", help="the shortest offcut worth keeping (default: any)")

    about = "check a certificate against a problem or an order"
    add = command("check", commands.check, about, add_flags_of_either)
    add("certificate", metavar="CERTIFICATE")
    add("--nearest", metavar="SIDE", choices=SIDES, help="the side that was given to solve")
    add("--time-limit", metavar="S", type=_at_least_zero, help="stop after S seconds")

    about = "compare independent engines on a problem or an order"
    add = command("cross-check", commands.cross_check, about, add_flags_of_either)
    common(add, 10, " for each engine (default 10)")

    add = command("list", commands.list_counts, "list the optimal configurations")
    common(add)
    add("--feasible", action="store_true", help="list all feasible configurations instead")
    add("--limit", metavar="N", type=_count, default=100, help="at most N (default 100; 0 for all)")

    add = command("totals", totals, "list the totals that can be reached, up to the total")
    common(add, 10, " (default 10)")
    add("--values", action="store_true", help="give the best value at each total, and prove it")
    add("--up-to", metavar="W", help="end at this total, in place of the problem's")
    add("--plot", metavar="OUT", help="draw those values: .png, .svg or .pdf")

    add = command("smtlib", commands.smtlib, "print a formulation as SMT-LIB")
    add("--two-stage", action="store_true", help="Stage 1, not the canonical formulation")
    add("--better-than", metavar="V", help="ask for a solution better than this value")

    command("prove", commands.prove, "machine-check the paper's theorems", add_proof_arguments)
    return top
