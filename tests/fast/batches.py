"""Inputs for the batched paths."""

import numpy as np
from hypothesis import strategies as st

from nsga2_properties.strategies import populations


@st.composite
def batches(draw, objectives, stretches=(1, 1, 21, 1000, 50_000)):
    """(values, top, keep), with values as (m, runs, individuals) in the engine's narrow types."""
    m = draw(objectives)
    runs = draw(st.lists(populations(m, max_copies=8), min_size=1, max_size=3))
    size = max(map(len, runs))
    values = np.array([(rows * size)[:size] for rows in runs]).transpose(2, 0, 1)
    # Stretched values make the products of ranges outgrow int32 and int64.
    values = values * draw(st.sampled_from(stretches)) + draw(st.integers(0, 1)) * (values > 1)
    top = int(values.max())
    narrow = np.ascontiguousarray(values, np.min_scalar_type(top + 2))
    return narrow, top, draw(st.integers(1, size))
