"""Data frames, array-likes, numpy's generators and huge sizes, as arguments."""

from collections import Counter

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import nsga2_fast
import nsga2_reference
from nsga2_properties import judge
from nsga2_reference import InputError, TooLargeError

FRAMES = [pd.DataFrame, pl.DataFrame, pa.table]


class ArrayLike:
    def __init__(self, entries):
        self._entries = entries

    def __array__(self, dtype=None, copy=None):
        return np.array(self._entries, dtype)


@pytest.mark.parametrize("frame", FRAMES)
def test_integers_beside_floats_are_not_rounded(frame):
    values = frame({"count": [2**53, 2**53 + 1], "share": [0.5, 0.5]})
    assert nsga2_fast.ranks(values).tolist() == [2, 1]
    assert nsga2_reference.select(values, 1, minimize=True) == [0]
    assert judge(values, 1, [0], rule="classic").breach == "rank"


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("bad", [["a", "b"], [np.inf, 1.0], [None, 1.0]])
def test_a_bad_column_is_named(frame, bad):
    values = frame({"cost": [1, 2], "model": bad})
    for call in [nsga2_reference.select, nsga2_fast.select]:
        with pytest.raises(InputError, match="row 0, column 'model' is"):
            call(values, 1)
    with pytest.raises(InputError, match="row 0, column 'model' is"):
        judge(values, 1, [0], rule="classic")


@pytest.mark.parametrize("row", [ArrayLike, pl.Series, pd.Series, pa.array])
def test_array_likes_are_rows(row):
    assert nsga2_fast.ranks([row([1, 2]), row([2, 2])]).tolist() == [2, 1]


def test_an_array_like_is_a_matrix():
    values = ArrayLike([[1, 2], [2, 2]])
    assert nsga2_reference.select(values, 1) == nsga2_fast.select(values, 1).tolist() == [1]


@pytest.mark.parametrize("values", [pl.LazyFrame({"a": [1]}), pl.Series([1, 2]), ArrayLike(3)])
def test_what_has_no_rows_is_refused(values):
    with pytest.raises(InputError, match="not a sequence"):
        nsga2_fast.ranks(values)


@pytest.mark.parametrize("kind", [np.random.PCG64, np.random.MT19937])
def test_a_generator_is_a_seed_that_moves_on(kind):
    def draws():
        rng = np.random.Generator(kind(1))
        chosen = [nsga2_fast.select([[0]] * 4, 1, seed=rng).item() for _ in range(60)]
        return chosen, nsga2_fast.optimize(lambda x: x[:2], 30, 4, max_iterations=2, seed=rng)

    chosen, result = draws()
    assert Counter(chosen).keys() == {0, 1, 2, 3}
    assert draws() == (chosen, result)


@pytest.mark.parametrize("engine", [nsga2_reference, nsga2_fast])
@pytest.mark.parametrize(("n", "N"), [(5, 10**12), (10**12, 5), (10**6, 10**6), (1, 10**30)])
def test_a_huge_run_is_refused_at_once(engine, n, N):
    with pytest.raises(TooLargeError, match="use a smaller"):
        engine.optimize(lambda x: x, n, N, max_evaluations=100)
