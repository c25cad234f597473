"""Everything that the order's checker must get right, so that mutants can be put through it too."""

import json
import random
from contextlib import suppress
from functools import cache
from itertools import product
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
    yield from _tally_failures(order_checker)
    yield from _box_failures(order_checker)
    for case in drawn(count):
        said = verdict(order_checker, case)
        if said == "bad problem" or (said == "accepted") != (case.verdict == "accepted"):
            yield f"{case.name}: {said}, not {case.verdict}"


def _box(lows, highs):
    return checker.Problem([], [], [], lows, highs, (0, 0), "max", None, None, False, None)


def _tally_failures(order_checker):
    """A tally must count for the least that it adds at any point of a box."""
    sides = [(low, high) for low in range(3) for high in range(low, 3)]
    for box, least, coefficient in product(
        product(sides, sides), product(range(4), (1, 2)), (-2, 2)
    ):
        points = product(*(range(low, high + 1) for low, high in box))
        truth = min(coefficient * (x >= least[0] and y >= least[1]) for x, y in points)
        tally = order_checker.Tally(0, list(enumerate(least)))
        if order_checker.counted(coefficient, tally, _box(*zip(*box, strict=True))) != truth:
            yield f"a tally of at least {least} in {box} does not count for {truth}"


def _box_failures(order_checker):
    """The leaves of a tree must be its boxes, each once, and a split must leave none empty."""
    chance = random.Random(0)

    def grow(lows, highs, nodes, leaves):
        """False if some split leaves an empty box."""
        if chance.random() < 0.4 or len(nodes) > 12:
            nodes.append({})
            leaves.append((lows, highs))
            return True
        i = chance.randrange(2)
        at = chance.randint(lows[i] - 1, highs[i]) if chance.random() < 0.1 else None
        at = (lows[i] + highs[i] - 1) // 2 if at is None else at
        nodes.append({"part": i, "at": at})
        below = (
            grow(lows, [*highs[:i], at, *highs[i + 1 :]], nodes, leaves) if at >= lows[i] else False
        )
        if not below or at >= highs[i]:
            nodes += [{}, {}]
            return False
        return grow([*lows[:i], at + 1, *lows[i + 1 :]], highs, nodes, leaves)

    for _ in range(300):
        nodes, leaves = [], []
        is_sound = grow([0, 0], [20, 20], nodes, leaves)
        found = []
        try:
            for box, _ in order_checker.boxes(_box([0, 0], [20, 20]), nodes, lambda: None):
                found.append((box.min_counts, box.max_counts))
        except checker.Rejected as error:
            if is_sound or "empty box" not in str(error):
                yield f"the tree {nodes} is rejected: {error}"
        else:
            if not is_sound or found != leaves:
                yield f"the tree {nodes} has the boxes {found}"
