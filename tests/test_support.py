"""The helpers that other tests lean on can fail."""

import pytest

from tests.support.frequencies import assert_follows

FAIR = {"heads": 0.5, "tails": 0.5}


def test_a_fair_sample_is_accepted():
    assert_follows(FAIR, ["heads"] * 510 + ["tails"] * 490)


@pytest.mark.parametrize(
    "sample", [["heads"] * 600 + ["tails"] * 400, ["heads", "tails"] * 500 + ["edge"]]
)
def test_a_biased_or_impossible_sample_is_rejected(sample):
    with pytest.raises(AssertionError):
        assert_follows(FAIR, sample)
