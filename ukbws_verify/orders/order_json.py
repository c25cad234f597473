"""Orders in JSON. Every field must be known, so that a misspelt one cannot change the order."""

import difflib
import json
from typing import Any

from ..errors import InvalidProblem
from ..exact.notation import quote
from .order import Order, Part, Stock

_ORDER = ("parts", "stock", "kerf", "trim", "max_waste", "max_pieces", "step")
_PART = ("name", "size", "demand", "material")
_STOCK = ("name", "length", "cost", "available", "material", "trim")


class _Numeral(str):
    """A JSON number. It stays text until `rational` reads it, exactly and within its limits."""


def order_from_json(text: str | bytes) -> Order:
    """Read an order as `Order.to_json` writes it.

    Args:
        text: JSON with `parts`, `stock` and any options. A null counts as absent, and a part or
            stock with no name is named by its number.

    Returns:
        The order.

    Raises:
        InvalidProblem: With the field that is unknown, repeated, missing or cannot be used.

    >>> order_from_json('{"parts": [{"size": 0.1}], "stock": [{"length": 6}]}').parts
    (Part(name='part 1', size='0.1', demand=1),)
    """
    parts, stock, options = order_fields(text, needs_stock=True)
    return Order(parts, stock, **options)


def order_fields(
    text: str | bytes, *, needs_stock: bool
) -> tuple[list[Part], list[Stock], dict[str, Any]]:
    """The parts, stock and options, not yet checked against each other: flags may replace some."""
    needed = ("parts", "stock") if needs_stock else ("parts",)
    fields = _fields(_load(text), "the order", _ORDER, needed)
    parts = [Part(**each) for each in _entries(fields.pop("parts"), "part", _PART)]
    stock = [Stock(**each) for each in _entries(fields.pop("stock", []), "stock", _STOCK)]
    return parts, stock, fields


def _load(text: str | bytes) -> Any:
    if not isinstance(text, str | bytes):
        raise InvalidProblem(f"an order is read from JSON text, not {quote(text)}")
    try:
        return json.loads(
            text,
            parse_float=_Numeral,
            parse_int=_Numeral,
            parse_constant=_Numeral,
            object_pairs_hook=_unique,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InvalidProblem(f"not valid JSON at {place}: {error.msg}") from None
    except UnicodeDecodeError:
        raise InvalidProblem("not valid JSON: the text is not in UTF-8") from None
    except RecursionError:
        raise InvalidProblem("the JSON is nested too deeply to be an order") from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = {}
    for key, each in pairs:
        if key in fields:
            raise InvalidProblem(f"the field {quote(key)} is given twice in one object")
        fields[key] = each
    return fields


def _entries(listed: Any, word: str, known: tuple[str, ...]) -> list[dict[str, Any]]:
    """The arguments for each part, or each stock. Only the field after the name is needed."""
    if not isinstance(listed, list):
        raise InvalidProblem(f"the {word}s must be a JSON list, not {quote(listed)}")
    entries = []
    for number, each in enumerate(listed, 1):
        named = isinstance(each, dict) and "name" in each
        place = f"{word} {number}" + (f" ({quote(each['name'])})" if named else "")
        fields = _fields(each, place, known, known[1:2])
        # Certificates name materials, and the checker alone must see the same ones as we do.
        if isinstance(material := fields.get("material"), _Numeral):
            raise InvalidProblem(f'{place}: material must be text, such as "{material[:20]}"')
        entries.append({"name": f"{word} {number}"} | fields)
    return entries


def _fields(
    thing: Any, place: str, known: tuple[str, ...], needed: tuple[str, ...]
) -> dict[str, Any]:
    if not isinstance(thing, dict):
        raise InvalidProblem(f"{place} must be a JSON object, not {quote(thing)}")
    for key in thing:
        if key not in known:
            close = difflib.get_close_matches(key[:100].lower(), known, 1)
            hint = f"did you mean '{close[0]}'?" if close else f"the fields are {', '.join(known)}"
            raise InvalidProblem(f"{place} has the unknown field {quote(key)}; {hint}")
    for key in needed:
        if thing.get(key) is None:
            raise InvalidProblem(f"{place} has no field '{key}'")
    return {key: each for key, each in thing.items() if each is not None}
