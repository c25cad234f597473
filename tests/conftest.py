"""Seeded, quick property tests. `--hypothesis-profile long` draws many more, at random."""

import inspect
import os
import textwrap

import pytest
from hypothesis import HealthCheck, settings

os.environ["MPLBACKEND"] = "Agg"

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **_COMMON)
settings.register_profile(
    "long", max_examples=10_000, derandomize=False, print_blob=True, **_COMMON
)
settings.load_profile("quick")


def examples(times):
    """So many times the profile's number of examples."""
    return max(1, int(settings().max_examples * times))


def share(fraction):
    """Settings for a slow property: a part of the profile's examples."""
    return settings(max_examples=examples(fraction))


@pytest.fixture
def mutate(monkeypatch):
    """Plant a bug: replace text in a function's source, for everyone who has imported it."""

    def plant(function, old, new):
        source = textwrap.dedent(inspect.getsource(function))
        assert source.count(old) == 1, f"{old!r} is not in {function.__name__} exactly once"
        made = {}
        code = "from __future__ import annotations\n" + source.replace(old, new)
        exec(compile(code, "<mutant>", "exec"), function.__globals__, made)
        monkeypatch.setattr(function, "__code__", made[function.__name__].__code__)

    return plant
