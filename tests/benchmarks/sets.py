"""The published sets by name: how each is made, where it comes from, and its time limit."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from . import becker, pisinger, public_files
from .public_files import Optima, UnreadableError

_MASTERS = "henriquebecker91/masters"


class PublicSet(NamedTuple):
    repository: str  # on GitHub
    seconds: float  # the time limit of the published row
    generate: Callable | None = None
    read: Callable | None = None  # from a clone, where it cannot be generated
    optima: Optima | None = None


SETS = {
    "pisinger": PublicSet(
        "Guillaume-Helbecque/P3D-DFS",
        5,
        generate=pisinger.cases,
        optima=public_files.PISINGER_OPTIMA,
    ),
    "becker": PublicSet(_MASTERS, 10, generate=becker.cases, optima=public_files.BECKER_OPTIMA),
    "pricing-demands": PublicSet(
        _MASTERS, 10, read=partial(public_files.pricing, with_demands=True)
    ),
    "pricing-unbounded": PublicSet(_MASTERS, 10, read=public_files.pricing),
    "pyasukp": PublicSet(
        _MASTERS, 10, read=public_files.pyasukp, optima=public_files.PYASUKP_OPTIMA
    ),
    "jooken": PublicSet(
        "JorikJooken/knapsackProblemInstances",
        10,
        read=public_files.jooken,
        optima=public_files.JOOKEN_OPTIMA,
    ),
}


def load(name, folder=None):
    """All of a set at once, so that a missing file is reported before anything is timed."""
    chosen = SETS[name]
    advice = f"--folder must name a clone of https://github.com/{chosen.repository}"
    if chosen.read and folder is None:
        raise UnreadableError(f"the set {name} is read from files: {advice}")
    try:
        cases = chosen.read(folder) if chosen.read else chosen.generate()
        return list(chosen.optima.add_to(cases, folder) if chosen.optima and folder else cases)
    except UnreadableError as error:
        raise UnreadableError(f"{error}: {advice}") from error
