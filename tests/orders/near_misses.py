"""Orders and certificates that differ from honest ones in one number or one field."""

import json
import random
from fractions import Fraction

from ukbws_verify import solve_order
from ukbws_verify.certificate import checker

from ..checker.written import changed
from .differential import distinct_orders
from .support import BENCH, ODD, OFFCUTS, PRICED, TALLIED

CHANGES = (lambda x: x + 1, lambda x: x - 1, lambda x: 2 * x, lambda x: -x, lambda x: 0 * x)


def numbers_in(thing, path=()):
    """(path, number) for each number of a JSON document."""
    if isinstance(thing, dict | list):
        for key in thing if isinstance(thing, dict) else range(len(thing)):
            yield from numbers_in(thing[key], (*path, key))
    elif type(thing) is int or (type(thing) is str and checker.NUMBER.fullmatch(thing)):
        yield path, Fraction(thing)


def with_number(document, path, new):
    return changed(
        document, ".".join(map(str, path)), int(new) if new.denominator == 1 else str(new)
    )


def with_one_number_changed(document, changes):
    """Copies of a JSON document, in each of which one number is another."""
    for path, old in numbers_in(document):
        for new in sorted({change(old) for change in changes} - {old}):
            yield json.dumps(with_number(document, path, new))


def changed_orders(order):
    given = json.loads(order.to_json())
    yield from with_one_number_changed(given, CHANGES[:3])
    for field in "kerf", "trim", "max_waste", "max_pieces", "step":
        yield json.dumps({key: each for key, each in given.items() if key != field})
        yield json.dumps(given | {field: 2})
    stock_fields = {"available": 1, "trim": 1, "material": "elm", "cost": 0}
    for kind, fields in ("parts", {"material": "elm"}), ("stock", stock_fields):
        for k, each in enumerate(given[kind]):
            for field, new in fields.items():
                for other in each | {field: new}, {key: each[key] for key in each if key != field}:
                    yield json.dumps(
                        given | {kind: [*given[kind][:k], other, *given[kind][k + 1 :]]}
                    )


def cases(count, each=24):
    """(order, certificate) as JSON documents: each honest pair, and some of its near misses."""
    chance = random.Random(0)
    for order in [TALLIED, ODD, BENCH, PRICED, OFFCUTS, *distinct_orders(count // each, 0)]:
        given, honest = (
            json.loads(order.to_json()),
            json.loads(solve_order(order).certificate.to_json()),
        )
        # With no plan to fail first, a change reaches the rules for the bound.
        bound = honest | {"cost": None, "patterns": None, "bound": honest["cost"]}
        bound["status"] = "infeasible" if honest["cost"] is None else "unknown"
        other_orders = [json.loads(text) for text in changed_orders(order)]
        yield given, honest
        for _ in range(each // 4):
            yield chance.choice(other_orders), honest
            yield chance.choice(other_orders), bound
            for document in honest, bound:
                path, old = chance.choice(list(numbers_in(document)))
                yield given, with_number(document, path, chance.choice(CHANGES)(old))
