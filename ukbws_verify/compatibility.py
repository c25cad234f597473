"""What keeps the imports and the pickles of earlier releases working."""

import importlib
import os
import sys
from collections.abc import Callable
from dataclasses import MISSING, fields
from importlib.machinery import ModuleSpec, SourceFileLoader
from types import ModuleType
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type)

# The modules that a pickle or a released manual names, and where their contents are now. A folder
# of which only some modules are kept has None.
MOVED = {
    "ukbws_verify.files": "ukbws_verify.reading.files",
    "ukbws_verify.listings": "ukbws_verify.questions.configurations",
    "ukbws_verify.nearest": "ukbws_verify.questions.nearest",
    "ukbws_verify.per_item": "ukbws_verify.exact.per_item",
    "ukbws_verify.ranges": "ukbws_verify.exact.ranges",
    "ukbws_verify.search.tools": None,
    "ukbws_verify.search.tools.simplex": "ukbws_verify.search.simplex",
    "ukbws_verify.status": "ukbws_verify.certificate.status",
    "ukbws_verify.table": None,
    "ukbws_verify.table.reading": "ukbws_verify.provenance",
    "ukbws_verify.totals": "ukbws_verify.questions.totals",
    "ukbws_verify.watch": "ukbws_verify.limits",
    "proofs.definitions": "proofs.paper.definitions",
    "proofs.errata": "proofs.paper.errata",
    "proofs.terms": "proofs.kernel.terms",
}
# A wheel has the proofs inside the package. A clone has them beside it.
_PROOFS_IN_A_CLONE = os.path.join(os.path.dirname(os.path.dirname(__file__)), "proofs")


class _Finder:
    """Finds a module of `MOVED`, or the proofs of a clone. Python asks it after all the others."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name == "ukbws_verify.proofs":
            path = os.path.join(_PROOFS_IN_A_CLONE, "__init__.py")
            spec = ModuleSpec(name, SourceFileLoader(name, path), origin=path)
            spec.submodule_search_locations, spec.has_location = [_PROOFS_IN_A_CLONE], True
            return spec if os.path.exists(path) else None
        loader: Any = self
        return ModuleSpec(name, loader, is_package=MOVED[name] is None) if name in MOVED else None

    def create_module(self, spec: ModuleSpec) -> None:
        """Python's own empty module will do."""

    def exec_module(self, old: ModuleType) -> None:
        if (new_name := MOVED[old.__name__]) is not None:
            contents = vars(importlib.import_module(new_name))
            vars(old).update({key: each for key, each in contents.items() if key[:2] != "__"})


sys.meta_path.append(_Finder())


def opens_old_pickles(**defaults: object) -> Callable[[Class], Class]:
    """A decorator for a frozen, slotted dataclass whose new fields were added at the end.

    Such a class is pickled as the list of its fields' values, so an old list is too short. The
    missing fields take their own defaults, or those given here.
    """

    def restore(self: Any, state: list[object]) -> None:
        for position, each in enumerate(fields(self)):
            default = defaults.get(each.name) if each.default is MISSING else each.default
            value = state[position] if position < len(state) else default
            object.__setattr__(self, each.name, value)

    def decorate(cls: Class) -> Class:
        # Set afterwards: before Python 3.11.4, `dataclass` replaces a class's own __setstate__.
        setattr(cls, "__setstate__", restore)  # noqa: B010
        return cls

    return decorate
