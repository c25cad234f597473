import pickle
from dataclasses import FrozenInstanceError
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy

from ukbws_verify import InvalidProblem, Item, Problem, solve
from ukbws_verify import problem as problem_module

from .support import SMALL


@pytest.mark.parametrize(
    "number",
    [
        *(1.8, "1.8", " 9/5 ", "1 4/5", "18e-1", Decimal("1.80"), Fraction(9, 5)),
        *(sympy.Rational(9, 5), np.float64(1.8), np.float32(1.8)),
    ],
)
def test_every_kind_of_number_is_exact(number):
    weight = Item("a", 1, number).max_weight
    assert (weight, type(weight.numerator)) == (Fraction(9, 5), int)


def test_numpy_integers_cannot_overflow():
    assert Item("a", np.int64(2**62), 1).value * 4 == 2**64


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ((1, 0), "min_weight must be above 0"),
        ((1, -2), "min_weight must be above 0"),
        ((1, 3, 2), "min_weight 3 is above max_weight 2"),
        ((float("nan"), 1), "value must be a finite number"),
        ((1, 1, float("inf")), "max_weight must be a finite number"),
        ((Decimal("NaN"), 1), "value must be a finite number"),
        ((True, 1), "boolean"),
        ((np.bool_(True), 1), "value must be a number"),
        ((None, 1), "value must be a number"),
        ((sympy.sqrt(2), 1), "value must be a number"),
        (("1/0", 1), "divides by zero"),
        (("__import__('os')", 1), "finite number"),
        (("1e999999999", 1), "500 digits"),
        ((Decimal("1e-999999999"), 1), "500 digits"),
        ((10**5000, 1), "500 digits"),
    ],
)
def test_a_bad_item_is_named(fields, message):
    with pytest.raises(InvalidProblem, match=f"item 'bolt': .*{message}"):
        Item("bolt", *fields)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([], 1), "no items"),
        ((None, 1), "list of Item"),
        (([("a", 1, 1)], 1), "item 1 must be an Item"),
        (([Item("a", 1, 1), Item("a", 2, 2)], 1), "items 1 and 2 share the name 'a'"),
        ((SMALL.items, -1), "total must be 0 or more"),
        ((SMALL.items, 1, "biggest"), "sense"),
        (([Item(str(k), 1, Fraction(1, k)) for k in range(1, 3000)], 1), "common denominator"),
    ],
)
def test_a_bad_problem(arguments, message):
    with pytest.raises(ValueError, match=message):
        Problem(*arguments)


def test_the_limit_on_items(monkeypatch):
    monkeypatch.setattr(problem_module, "MAX_ITEMS", 5)
    with pytest.raises(InvalidProblem, match="limit of 5"):
        Problem((Item(str(k), 1, 1) for k in range(10**9)), 1)


@pytest.mark.parametrize("thing", [SMALL.items[0], SMALL, solve(SMALL), solve(SMALL).certificate])
def test_values_are_immutable_comparable_and_picklable(thing):
    copy = pickle.loads(pickle.dumps(thing))
    assert copy == thing
    assert hash(copy) == hash(thing)
    with pytest.raises(FrozenInstanceError):
        setattr(thing, thing.__match_args__[0], None)


def test_repr_rebuilds():
    assert repr(Problem([Item("a", "1/3", 1.5, 2)], 3)) == (
        "Problem([Item(name='a', value='1/3', min_weight='1.5', max_weight=2)], total=3, "
        "sense='max')"
    )


RECORDS = [
    {"Name": "narrow", "Value": 3, "Min Weight": 1.8, "w_max": 2.2, "notes": "red"},
    {"Name": "wide", "Value": 8, "Min Weight": 4.5, "w_max": 5},
]


def test_records_and_frames():
    frame = pd.DataFrame(RECORDS)
    for source in RECORDS, iter(RECORDS), frame, frame.set_index("Name"):
        assert Problem.from_records(source, 25) == SMALL
    assert Problem.from_records(frame.astype({"w_max": "float32"}), 25) == SMALL


def test_a_blank_in_a_frame_is_a_fixed_weight_and_large_integers_stay_exact():
    frame = pd.DataFrame({"value": [2**60 + 1, 1], "min_weight": [1.5, 2], "max_weight": [None, 3]})
    assert Problem.from_records(frame, 3).items[0] == Item("item 1", 2**60 + 1, 1.5)


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ([{"value": 1, "min_weight": 1, "max_wieght": 2}], "meant to be 'max_weight'"),
        ([{"value": 1, "weight": 1}, {"value": 1}], "record 2: .*min_weight"),
        ([{"weight": 1, "Preis": 2}], "no column 'value'"),
        ([3], "record 1 must be a dictionary"),
        ([], "no items"),
    ],
)
def test_bad_records(records, message):
    with pytest.raises(InvalidProblem, match=message):
        Problem.from_records(records, 1)
