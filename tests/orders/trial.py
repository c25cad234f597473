"""Everything that the order's checker must get right, so that mutants can be put through it too."""

import json
from contextlib import suppress
from functools import cache
from unittest import mock

from ukbws_verify import InvalidProblem
from ukbws_verify.certificate import checker
from ukbws_verify.orders import order_from_json

from ..checker.trial import command_says
from ..checker.written import Case
from . import near_misses, reference, written


def verdict(order_checker, case):
    """ "accepted", "bad problem", or the rule of the rejection."""
    try:
        order = order_checker.read_order(checker.load(json.dumps(case.problem)))
    except checker.Rejected:
        return "bad problem"
    try:
        order_checker.check(order, checker.load(json.dumps(case.certificate)))
    except checker.Rejected as error:
        return error.args[0]
    return "accepted"


@cache
def drawn(count):
    """Cases near the line, with the verdict of the reference. It names no rule."""
    found = []
    for number, (order, certificate) in enumerate(near_misses.cases(count)):
        with suppress(InvalidProblem):  # the reference takes only orders that are well formed
            order_from_json(json.dumps(order))
            accepted = reference.accepts(order, certificate)
            found.append(
                Case(f"drawn {number}", order, certificate, "accepted" if accepted else "rejected")
            )
    return found


def failures(order_checker, count):
    """What a checker gets wrong, the quickest to find first."""
    for case in written.cases():
        if (said := verdict(order_checker, case)) != case.verdict:
            yield f"{case.name}: {said}, not {case.verdict}"
    for documents, status, start in written.commands():
        ended, said = command_says(order_checker, documents)
        if ended != status or not said.startswith(start):
            yield f"the command said {said!r} with status {ended}"
    with mock.patch.object(checker, "check_tree", side_effect=checker.Rejected("work", "a limit")):
        ended, said = command_says(
            order_checker, [written.document(written.SIXES), written.OPTIMAL]
        )
    if ended != 2 or not said.startswith("bad input"):
        yield f"at a limit on work, the command said {said!r} with status {ended}"
    for case in drawn(count):
        said = verdict(order_checker, case)
        if said == "bad problem" or (said == "accepted") != (case.verdict == "accepted"):
            yield f"{case.name}: {said}, not {case.verdict}"
