"""Certificates of orders that are written out: honest ones, forgeries and malformed ones."""

import json

from ukbws_verify import Order, Part, Range, Stock, solve_order

from ..checker.written import ABSENT, Case, changed
from .support import simple

HEAD = {"format": "ukbws-order-certificate", "version": 1}
FALSE = [2, 1]  # the cost row alone, which refutes a bound of 0


def tree(*nodes, directions=()):
    listed = [each if isinstance(each, dict) else {"multipliers": each} for each in nodes]
    return {"kind": "tree", "directions": list(directions), "nodes": listed}


def planned(cost, *patterns):
    """A certificate with a plan, and no bound but 0."""
    listed = [{"stock": k, "times": times, "pieces": pieces} for k, times, pieces in patterns]
    return HEAD | {
        "status": "feasible",
        "cost": cost,
        "bound": 0,
        "patterns": listed,
        "materials": [],
    }


def bounded(bound, rows, proof, tallies=(), material=None):
    """A certificate with one material's proof, and no plan."""
    listed = [{"prices": y, "coefficients": z, "bars": bars} for y, z, bars in rows]
    own = {"material": material, "bound": bound, "tallies": list(tallies), "rows": listed}
    status = "infeasible" if bound is None else "unknown"
    return HEAD | {"status": status, "bound": bound, "materials": [own | {"proof": proof}]}


SIXES, FIVES = simple({6: 2}, 10), simple({5: 2}, 10)
ONE_A_BAR = tree([0, 1, 2, 3])  # 3 x <= 5 and x >= 2 cannot both hold
TWO_BARS = bounded(2, [([1], [1], [[ONE_A_BAR]])], tree([2, 1, 3, 1]))
MIXED = Order([Part("a", 5, material="oak"), Part("b", 5)], [Stock("bar", 10, 1)])
AT_MOST_ONE = [{"part": 0, "at": 1}, tree([2, 1])]  # the box with x <= 1, where x >= 2 fails

# Each is false, and the rule that is named is the only one that stands in its way.
FORGERIES = {
    "a cost that the bars do not have": ("cost", SIXES, planned(1, (0, 2, [[0, 1, 6]]))),
    "too few pieces": ("demand", SIXES, planned(1, (0, 1, [[0, 1, 6]]))),
    "a surplus with free waste": (
        "demand",
        simple({6: Range(1, 2)}, 10),
        planned(2, (0, 2, [[0, 1, 6]])),
    ),
    "past the top": ("demand", simple({5: 1}, 10, max_waste=0), planned(1, (0, 1, [[0, 2, 5]]))),
    "bars that are not there": (
        "available",
        simple({6: 2}, Stock("a", 10, 1, available=1)),
        planned(2, (0, 2, [[0, 1, 6]])),
    ),
    "short pieces": ("size", SIXES, planned(1, (0, 1, [[0, 2, 5]]))),
    "off the step": (
        "step",
        simple({Range(4, 6): 2}, 10, step=2, max_waste=0),
        planned(1, (0, 1, [[0, 2, 5]])),
    ),
    "too few knives": ("pieces", simple({5: 2}, 10, max_pieces=1), planned(1, (0, 1, [[0, 2, 5]]))),
    "an empty bar": ("pieces", FIVES, planned(2, (0, 1, [[0, 2, 5]]), (0, 1, []))),
    "two materials": ("material", MIXED, planned(1, (0, 1, [[0, 1, 5], [1, 1, 5]]))),
    "another's stock": (
        "material",
        simple({5: 2}, Stock("a", 10, 1, material="oak")),
        planned(1, (0, 1, [[0, 2, 5]])),
    ),
    "no room for the kerf": ("waste", simple({5: 2}, 10, kerf=1), planned(1, (0, 1, [[0, 2, 5]]))),
    "no room for the trim": ("waste", simple({5: 2}, 11, trim=1), planned(1, (0, 1, [[0, 2, 5]]))),
    "too much waste": ("waste", simple({5: 2}, 12, max_waste=1), planned(1, (0, 1, [[0, 2, 5]]))),
    "bars taken back": ("format", FIVES, planned(0, (0, 2, [[0, 2, 5]]), (0, -2, [[0, 1, 5]]))),
    "a stock from the end": ("format", FIVES, planned(1, (-1, 1, [[0, 2, 5]]))),
    "more than is proven": ("bound", SIXES, TWO_BARS | {"bound": 3}),
    "a material counted twice": (
        "bound",
        SIXES,
        TWO_BARS | {"bound": 4, "materials": TWO_BARS["materials"] * 2},
    ),
    "infeasible from a bound": ("bound", SIXES, TWO_BARS | {"status": "infeasible", "bound": None}),
    "a bar that holds more": ("budget", FIVES, TWO_BARS),
    "bars that meet the rows": (
        "budget",
        SIXES,
        bounded(3, [([1], [1], [[ONE_A_BAR]])], tree([2, 1, 3, 1])),
    ),
    "a stock with no proof": (
        "format",
        simple({6: 2}, 10, 12),
        bounded(2, [([1], [1, 1], [[ONE_A_BAR]])], tree([2, 1, 3, 1])),
    ),
    "a box with no proof": (
        "tree",
        FIVES,
        bounded(2, [([1], [1], [AT_MOST_ONE])], tree([2, 1, 3, 1])),
    ),
    "a price below 0 with no top": (
        "price",
        simple({5: Range(1, None)}, 10, max_waste=0),
        bounded(
            None,
            [([-1], [-2], [[tree([1, 1, 2, 1])]]), ([1], [2], [[tree([0, 1, 2, 1])]])],
            tree([3, 1, 4, 1]),
        ),
    ),
    "a tally that a bar may miss": (
        "budget",
        FIVES,
        bounded(None, [([1], [0, 2], [[tree([0, 1, 2, 1])]])], tree([3, 1]), [[0, [0, 2]]]),
    ),
    "a tally that a bar may be in": (
        "budget",
        FIVES,
        bounded(None, [([1], [2, -1], [[tree([0, 1, 2, 1])]])], tree([3, 1]), [[0, [0, 2]]]),
    ),
}


def document(order):
    return json.loads(order.to_json())


SIXES_CUT = TWO_BARS | planned(2, (0, 2, [[0, 1, 6]])) | {"materials": TWO_BARS["materials"]}
OPTIMAL = SIXES_CUT | {"status": "optimal", "bound": None}
IN_TWO_BOXES = [
    {"part": 0, "at": 0},
    tree([2, 1]),
    {"part": 0, "at": 1},
    tree([2, 1]),
    tree([0, 1]),
]
SPLIT = bounded(2, [([1], [1], [IN_TWO_BOXES])], tree([2, 1, 3, 1]))
TOO_LONG = simple({11: 1}, 10)
UNCUTTABLE = json.loads(solve_order(TOO_LONG).certificate.to_json())
ROW = "materials.0.rows.0"

# For each honest certificate of SIXES: where it is changed, to what, and the verdict.
CHANGED_CERTIFICATES = [
    (OPTIMAL, "unknown field", 1, "accepted"),
    (OPTIMAL, "format", "ukbws-certificate", "format"),
    (OPTIMAL, "format", "zzz", "format"),
    *((OPTIMAL, "version", each, "format") for each in (0, 2, True)),
    (OPTIMAL, "status", "feasible", "format"),
    (OPTIMAL, "bound", 2, "format"),
    (OPTIMAL, "cost", ABSENT, "format"),
    (OPTIMAL, "cost", 3, "cost"),
    (OPTIMAL, "materials", [], "bound"),
    (OPTIMAL, "materials.0.material", "oak", "format"),
    (OPTIMAL, "materials.0.material", 1, "format"),
    (OPTIMAL, "materials.0.tallies", ABSENT, "accepted"),
    (OPTIMAL, "materials.0.tallies", [[1, [0, 1]]], "format"),
    (OPTIMAL, "materials.0.tallies", [[0, [1, 1]]], "format"),
    (OPTIMAL, "patterns.0.times", 0, "format"),
    (OPTIMAL, "patterns.0.pieces.0.0", 1, "format"),
    (OPTIMAL, "patterns.0.pieces.0.1", 0, "format"),
    *(
        (OPTIMAL, f"{ROW}.{key}", new, "format")
        for key in ("prices", "coefficients")
        for new in ([], [1, 1])
    ),
    (OPTIMAL, f"{ROW}.bars", [[ONE_A_BAR]] * 2, "format"),
    (OPTIMAL, f"{ROW}.bars.0", [ONE_A_BAR] * 2, "format"),
    (OPTIMAL, f"{ROW}.bars.0", [], "tree"),
    (SPLIT, "unknown field", 1, "accepted"),
    (SPLIT, f"{ROW}.bars.0.0.at", -1, "format"),
    (SPLIT, f"{ROW}.bars.0.2.at", 0, "format"),
    (SPLIT, f"{ROW}.bars.0.2.at", 2, "format"),
    (SPLIT, f"{ROW}.bars.0.2.part", 1, "format"),
]
# Where SIXES is changed, to what, and the verdict on OPTIMAL.
CHANGED_ORDERS = [
    ("kref", 1, "bad problem"),
    *((key, -1, "bad problem") for key in ("kerf", "trim", "max_waste", "max_pieces", "step")),
    *((key, [], "bad problem") for key in ("parts", "stock")),
    *(("step", each, "bad problem") for each in (0, 4)),
    *(("parts.0.size", each, "bad problem") for each in (0, {"min": 6}, {"max": 6})),
    *((key, "1.5", "bad problem") for key in ("max_pieces", "parts.0.demand", "stock.0.available")),
    *(("stock.0.length", each, "bad problem") for each in (0, ABSENT)),
    *((f"{key}.0.material", 7, "bad problem") for key in ("parts", "stock")),
    *((f"parts.0.{key}", n, "bad problem") for key in ("size", "demand") for n in (-1, 10**4000)),
    ("parts.0.demand", ABSENT, "budget"),
    ("step", "0.5", "accepted"),
    ("kerf", "0.5", "budget"),
    ("max_waste", 4, "accepted"),
]


def cases():
    for name, (rule, order, certificate) in FORGERIES.items():
        yield Case(name, document(order), certificate, rule)
    for honest, path, new, verdict in CHANGED_CERTIFICATES:
        yield Case(f"{path} = {new}", document(SIXES), changed(honest, path, new), verdict)
    for path, new, verdict in CHANGED_ORDERS:
        yield Case(f"{path} = {new}"[:80], changed(document(SIXES), path, new), OPTIMAL, verdict)
    unrelated = [[0, 1, f"{6 * (10**1000 + k) + 1}/{10**1000 + k}"] for k in range(40)]
    any_size = changed(document(SIXES), "parts.0.size", {"min": 6, "max": 7})
    for whole in [], [[0, 1, 6]]:
        costly = planned(1, (0, 1, whole + unrelated))
        yield Case(f"unrelated denominators beside {whole}", any_size, costly, "format")
    no_part = bounded(0, [], tree(FALSE), material="oak")
    yield Case("a material that no part has", document(SIXES), no_part, "format")
    one = changed(document(SIXES), "parts.0.demand", ABSENT)
    yield Case("a demand of 1 by default", one, planned(1, (0, 1, [[0, 1, 6]])), "accepted")


def commands():
    """The files that the command is given, its exit status, and how what it says begins."""
    sixes = document(SIXES)
    return [
        ([sixes, OPTIMAL], 0, "accepted: optimal, cost 2\n"),
        ([sixes, SIXES_CUT], 0, "accepted: feasible, cost 2, bound 0\n"),
        ([sixes, TWO_BARS], 0, "accepted: unknown, bound 2\n"),
        ([document(FIVES), TWO_BARS], 1, "rejected: rule 'budget': material None: row 3: a bar of"),
        ([document(TOO_LONG), UNCUTTABLE], 0, "accepted: infeasible\n"),
        ([sixes], 2, "usage"),
        ([sixes, OPTIMAL, OPTIMAL], 2, "usage"),
        ([{}, OPTIMAL], 2, "bad input"),
    ]
