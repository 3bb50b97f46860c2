"""Both engines take the same inputs, and refuse the same ones in the same words."""

from decimal import Decimal
from fractions import Fraction
from math import inf, nan

import numpy as np
import pandas as pd
import pytest

import nsga2_fast
import nsga2_reference
from nsga2_reference import InputError

pytestmark = pytest.mark.parametrize(
    "select",
    [
        nsga2_reference.select,
        nsga2_fast.select,
        lambda *arguments, **options: next(
            iter(nsga2_reference.selection_law(*arguments, **options))
        ),
    ],
    ids=["reference", "fast", "law"],
)
GOOD = [(0, 3), (1, 2), (1, 2), (2, 1), (3, 0), (0, 0)]


@pytest.mark.parametrize(
    "values",
    [
        GOOD,
        *(np.array(GOOD, kind) for kind in (np.uint8, np.int64, np.float16, np.longdouble, object)),
        np.asfortranarray(GOOD),
        [np.array(row) for row in GOOD],
        [[np.float32(a), np.int8(b)] for a, b in GOOD],
        [[Fraction(a, 3), Decimal(b) / 10] for a, b in GOOD],
        pd.DataFrame({"a": [2**60 + a for a, _ in GOOD], "b": [b / 2 for _, b in GOOD]}),
        [[2**60 + a, b / 2] for a, b in GOOD],
        [[2**63 + a, -b0] for (a, _), b0 in zip(GOOD, [0, 1, 1, 2, 3, 3], strict=True)],
    ],
)
def test_forms_of_a_matrix(select, values):
    assert sorted(select(values, np.int64(3))) == [0, 3, 4]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([], "empty"),
        ([[], []], "empty"),
        (np.empty((0, 2)), "empty"),
        ([[1, 2], [3]], "row 1 has 1 objectives, but row 0 has 2"),
        ([1, 2], "row 0 is of type int"),
        (np.array([1.0, 2.0]), "row 0 is of type float"),
        (None, "values is of type NoneType"),
        ("12", "values is of type str"),
        ({(1, 2)}, "values is of type set"),
        ([[1, 2], [3, nan]], "row 1, column 1 is NaN"),
        (np.array([[1, 2], [-inf, 4]]), "row 1, column 0 is infinite"),
        ([[1, "2"]], "row 0, column 1 is '2'"),
        ([[1, None]], "row 0, column 1 is None"),
        (np.array([[1j]]), "give a real number"),
        (np.ones((2, 2, 2)), "give a real number"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "row 0, column 1 is None"),
        ([[Decimal("NaN")]], "NaN"),
        ([[Decimal("sNaN")]], "NaN"),
        ([[Decimal("1e999999999")]], "exponent beyond"),
    ],
)
def test_bad_matrix(select, values, message):
    with pytest.raises(InputError, match=message):
        select(values, 1)


@pytest.mark.parametrize(
    ("keep", "options", "message"),
    [
        (0, {}, "keep is 0"),
        (7, {}, "keep is 7, but there are 6 rows"),
        (2.0, {}, "keep is 2.0"),
        (True, {}, "keep is True"),
        (2, {"rule": "fair"}, "rule is 'fair'; use one of: classic, balanced"),
        (2, {"ties": None}, "ties is None; use one of: random, stable"),
    ],
)
def test_bad_arguments(select, keep, options, message):
    with pytest.raises(InputError, match=message):
        select(GOOD, keep, **options)
