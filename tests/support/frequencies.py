"""Comparing observed frequencies with an exact law."""

from collections import Counter

from scipy.stats import chi2

FALSE_ALARM = 1e-6
STANDARD_ERRORS = 4.5  # a two-sided false alarm about 7 times in a million


def assert_follows(law, observations):
    """Nothing impossible was seen, and Pearson's test accepts the rest."""
    seen = Counter(observations)
    assert not seen.keys() - law.keys()
    total = seen.total()
    # Rare outcomes are pooled, as the test needs at least about 10 expected in each bin.
    bins = [[0.0, 0]]
    for outcome, probability in sorted(law.items(), key=lambda item: item[1]):
        if bins[-1][0] >= 10:
            bins.append([0.0, 0])
        bins[-1][0] += float(probability) * total
        bins[-1][1] += seen[outcome]
    if len(bins) > 1:
        statistic = sum((count - expected) ** 2 / expected for expected, count in bins)
        assert chi2.sf(statistic, len(bins) - 1) > FALSE_ALARM
