"""Problems in JSON. Every field must be known, so that a misspelt one cannot change the problem."""

import difflib
import json
import re
from typing import Any

from ...errors import InvalidProblem
from ...exact.notation import quote
from ...problem import Item, refuse_too_many
from ..headers import header

_ITEM = ("name", "value", "min_weight", "max_weight", "target", "min_count", "max_count")
_SETTINGS = ("total", "sense", "units", "spacing", "end_spacing", "step")


def read_json(text: str) -> tuple[list[Item], dict[str, Any]]:
    """The items, and the other arguments of `Problem`. A bare list is the items."""
    try:
        # Numbers stay text until `rational` reads them, exactly and within its limits.
        document = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InvalidProblem(f"not valid JSON at {place}: {error.msg}") from None
    except RecursionError:
        raise InvalidProblem("the JSON is nested too deeply to be a problem") from None
    if isinstance(document, list):
        document = {"items": document}
    if isinstance(document, dict) and _is_an_order(document):
        raise InvalidProblem(
            "this is an order, with parts and stock; use `ukbws cut` (read_order in Python)"
        )
    _fields(document, "the problem", (*_SETTINGS, "items"), ("items",))
    if not isinstance(listed := document["items"], list):
        raise InvalidProblem(f"the field 'items' must be a list, not {quote(listed)}")
    refuse_too_many(len(listed))
    items = []
    for number, fields in enumerate(listed, 1):
        named = isinstance(fields, dict) and "name" in fields
        place = f"item {number}" + (f" ({quote(fields['name'])})" if named else "")
        _fields(fields, place, _ITEM, ("value", "min_weight"))
        if fields.get("name") in (None, ""):
            fields["name"] = f"item {number}"
        items.append(Item(**fields))
    return items, {key: document[key] for key in _SETTINGS if document.get(key) is not None}


def holds_an_order(text: str) -> bool | None:
    """True for an order's JSON and False for a problem's. None if it is neither."""
    try:
        document = json.loads(text, parse_float=str, parse_int=str)
    except (ValueError, RecursionError):
        return None
    if isinstance(document, dict) and "items" not in document:
        return _is_an_order(document) or None
    return False


def _is_an_order(document: dict[str, Any]) -> bool:
    return "parts" in document and "items" not in document


def sense_meant(given: object) -> object:
    """ "max" for "MAX", "Maximize" and the like. Anything else is left for `Problem` to refuse."""
    word = given.strip().casefold() if isinstance(given, str) else ""
    return word[:3] if re.fullmatch("(max|min)(imi[sz]e|imum|imi[sz]ation)?", word) else given


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = {}
    for key, each in pairs:
        if key in fields:
            raise InvalidProblem(f"the field {quote(key)} is given twice in one object")
        fields[key] = each
    return fields


def _fields(thing: Any, place: str, known: tuple[str, ...], needed: tuple[str, ...]) -> None:
    if not isinstance(thing, dict):
        raise InvalidProblem(f"{place} must be a JSON object, not {quote(thing)}")
    for key in thing:
        if key not in known:
            close = difflib.get_close_matches(header(key).field or key[:100].lower(), known, 1)
            hint = f"did you mean '{close[0]}'?" if close else f"the fields are {', '.join(known)}"
            raise InvalidProblem(f"{place} has the unknown field {quote(key)}; {hint}")
    for key in needed:
        if key not in thing:
            raise InvalidProblem(f"{place} has no field '{key}'")
