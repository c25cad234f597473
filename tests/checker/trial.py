"""Everything that a checker must get right, as data, so that mutants can be put through it too."""

import contextlib
import io
import itertools
import json
import random
import re
import tempfile
from functools import cache
from pathlib import Path
from unittest import mock

from ..coq.generated import cases as generated_cases
from . import reference, written
from .written import Case


def verdict(checker, case):
    """ "accepted", "bad problem", or the rule of the rejection."""
    text = case.certificate if isinstance(case.certificate, str) else json.dumps(case.certificate)
    try:
        problem = checker.read_problem(checker.load(json.dumps(case.problem)))
    except checker.Rejected:
        return "bad problem"
    try:
        checker.check(problem, checker.load(text), case.side)
    except checker.Rejected as error:
        return error.args[0]
    return "accepted"


@cache
def drawn(count):
    """Cases near the line, with the verdict of the reference. It names no rule."""
    found = []
    for number, (problem, certificate, side) in enumerate(
        itertools.islice(generated_cases(0), count)
    ):
        accepted = reference.accepts(problem, certificate, side)
        found.append(
            Case(
                f"drawn {number}",
                problem,
                certificate,
                "accepted" if accepted else "rejected",
                side,
            )
        )
    return found


def failures(checker, count):
    """What a checker gets wrong, the quickest to find first."""
    for case in written.cases():
        if (said := verdict(checker, case)) != case.verdict:
            yield f"{case.name}: {said}, not {case.verdict}"
    yield from _command_failures(checker)
    yield from _completion_failures(checker)
    yield from _field_failures(checker)
    yield from _limit_failures(checker)
    for case in drawn(count):
        said = verdict(checker, case)
        if said == "bad problem" or (said == "accepted") != (case.verdict == "accepted"):
            yield f"{case.name}: {said}, not {case.verdict}"


def _command_failures(checker):
    w = written
    for problem, certificate, more, status, said in [
        (w.SLATS, w.CUT, [], 0, "accepted: optimal, value 2\n"),
        (w.EVEN, w.BOUNDED, [], 0, "accepted: feasible, value 1, bound 3/2\n"),
        (w.TWOS, w.BRANCHED, [], 0, "accepted: infeasible\n"),
        (w.TWOS, w.ABOVE, ["above"], 0, "accepted: optimal, value 2, nearest total 4\n"),
        (w.TWOS, w.ABOVE, [], 1, "rejected: rule 'total': the plan makes 4, not 3\n"),
        (w.TWOS, w.ABOVE, ["up"], 2, "usage"),
        (w.TWOS, None, [], 2, "usage"),
        ({}, w.ABOVE, [], 2, "bad input"),
    ]:
        ended, out = command_says(checker, [problem, certificate][: 1 + bool(certificate)], *more)
        if ended != status or not out.startswith(said):
            yield f"the command said {out!r} with status {ended}"


def command_says(checker, documents, *more):
    """The exit status and the output of a checker's `main`, on files that hold these documents."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, str(number)) for number in range(len(documents))]
        for path, document in zip(paths, documents, strict=True):
            path.write_text(json.dumps(document))
        out = io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(out):
            return checker.main([*map(str, paths), *more]), out.getvalue()


def _completion_failures(checker):
    """Whatever number of base items it is asked about, `never_completes` must not miss one."""
    chance = random.Random(0)
    for _ in range(6000):
        label = [chance.randint(-3 * (k == 2), 4) for k in range(4)]
        base = [chance.randint(low, 2) for low in (0, 1, -2, 0)]
        m, bottom, top, target, allowance = (chance.randint(0, high) for high in (4, 7, 9, 5, 9))
        sums = ([own + k * more for own, more in zip(label, base, strict=True)] for k in range(12))
        wins = any(
            top >= A and bottom <= B and target <= V and allowance >= C for A, B, V, C in sums
        )
        if wins and checker.never_completes(label, base, m, bottom, top, target, allowance):
            yield f"{label} completes with {base}"


@cache
def _walks():
    """Slacks, two lists of moves, and by plain vectors each half's best states and the verdict."""
    chance, walks = random.Random(0), []
    for number in range(2400):
        slacks = [
            chance.choice([0, 1, 3, 7, 8, 15, 16, 21, 31]) for _ in range(chance.randint(2, 4))
        ]
        if tiny := number >= 600:  # fields so narrow that a few costs overflow them
            slacks = [chance.randint(1, 7), chance.randint(1, 3)]
        halves, ends = [], []
        for _ in "left", "right":
            moves, states = [], {tuple(slacks)}
            for _ in range(chance.randint(0, 9)):
                losses = [
                    chance.randint(-s // 4 - 1, s // 2 + 1) * chance.choice([1, 1, 1, 1, 0, 9])
                    for s in slacks
                ]
                if tiny:
                    losses = [chance.choice([-1, 0, 9, 9]), chance.choice([-2, -1, -1, 1, 2])]
                moves.append(([max(0, -c) for c in losses], [max(0, c) for c in losses]))
                after = (
                    tuple(map(int.__sub__, state, cost)) for state in states for cost in moves[-1]
                )
                states = {state for state in after if min(state) >= 0}
            halves.append(moves)
            ends.append(states)
        fits = any(
            all(s + t >= full for s, t, full in zip(*pair, slacks, strict=True))
            for pair in itertools.product(*ends)
        )
        walks.append((slacks, halves, ends, fits))
    return walks


def _field_failures(checker):
    """Packed states against plain vectors, on longer layers than small problems have."""
    for slacks, halves, ends, fits in _walks():
        fields = checker.Fields(slacks)
        layers = [
            fields.last_layer([tuple(map(fields.pack, move)) for move in moves]) for moves in halves
        ]
        for layer, states in zip(layers, ends, strict=True):
            kept = [state for state in states if fields.guards + fields.pack(state) in layer]
            covered = all(any(all(map(int.__ge__, own, state)) for own in kept) for state in states)
            if len(kept) != len(layer) or not covered or layer != sorted(layer):
                yield f"a wrong layer from the slacks {slacks}"
        if any(state - fields.guards & fields.guards for layer in layers for state in layer):
            yield f"a state without its guards from the slacks {slacks}"
        if fields.any_pair_fits(*layers, lambda: None) != fits:
            yield f"a wrong join from the slacks {slacks}"


def _limit_failures(checker):
    """With the limits made small, since the real ones take a while to reach."""
    roomy = written.problem((1, 2, 2), (1, 2, 2), total=101)
    many = written.certificate(
        "infeasible", written.leaf(0, 1, layers=written.layers(written.ROWS, [0] * 6 + [1] * 6))
    )
    closure = written.certificate("infeasible", written.leaf(0, 1, base=0, side=0, labels=[0, 1]))
    sixes = written.problem((1, 4, 4), (1, 6, 6), total=101)
    # The first two budgets, by which the halves are joined, say nothing.
    blind = written.layers([[], [], *written.ROWS], [0] * 6, [1] * 6)
    blind_join = written.certificate("infeasible", written.leaf(0, 1, layers=blind))
    for limit, small, case in [
        ("MAX_LAYER_BITS", 2000, Case("", roomy, many, "work")),
        ("MAX_HELD_BITS", 1000, Case("the budgets", roomy, many, "work")),
        ("MAX_HELD_BITS", 1, Case("the labels", sixes, closure, "work")),
        ("MAX_PAIRS", 10, Case("", roomy, blind_join, "work")),
        ("MAX_BYTES", 100, Case("", written.TWOS, written.BRANCHED, "format")),
    ]:
        usual, before = getattr(checker, limit), verdict(checker, case)
        setattr(checker, limit, small)
        after = verdict(checker, case)
        setattr(checker, limit, usual)
        if (before, after) != ("accepted", case.verdict):
            yield f"{limit} {case[0]}: {before}, and then {after}"
    vast = written.problem((1, 2, 2), (1, 2, 2), total=10**100 + 1)
    with mock.patch.object(checker, "MAX_HELD_BITS", 100_000):  # which only the moves pass
        status, said = command_says(checker, [vast, many])
    if status != 2 or not re.match("bad input: .*the moves' bits", said):
        yield f"a certificate that is too costly: {said!r} with status {status}"
