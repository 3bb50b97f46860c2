"""Implementations with one fault each. `caught_by` names a check that must fail."""

import numpy as np

from tests.zoo.base import Balanced, Classic, Single, variant

UNSEEDED = np.random.default_rng(1)  # one stream for all calls, whatever their seed


def classic(**methods):
    return variant(Classic, **methods)


def balanced(**methods):
    return variant(Balanced, **methods)


def over_unique_rows(self, F):
    unique, first, inverse = np.unique(F, axis=0, return_index=True, return_inverse=True)
    return Classic.distances(self, unique), first, inverse.ravel()


def copies_get_zero(self, F):
    of_unique, first, _ = over_unique_rows(self, F)
    distances = np.zeros(len(F))
    distances[first] = of_unique
    return distances


def copies_get_the_same(self, F):
    of_unique, _, inverse = over_unique_rows(self, F)
    return of_unique[inverse]


def within_epsilon(self, F):
    at_least = (F[:, None] >= F - 1e-12).all(axis=2)
    return at_least & ~at_least.T


def copies_dominate_when_large(self, F):
    copies = np.triu((F[:, None] == F).all(axis=2), 1)
    return Classic.dominance(self, F) | (copies & (len(F) > 256) & (F.shape[1] >= 5))


def pruning_one_by_one(self, F, wanted):
    left = np.arange(len(F))
    while len(left) > wanted:
        left = np.delete(left, self.distances(F[left]).argmin())
    return left


def in_single_precision(self, values):
    return np.clip(values, -1e38, 1e38).astype(np.float32).astype(float)


def by_position(self, F, rest, places):
    return rest[:places]


def sorted_distances(self, values, keep, seed):
    survivors = Classic.__call__(self, values, keep, seed)
    return {"survivors": survivors, "distances": np.sort(self.distances(self.F))}


def dominators_as_ranks(self, values, keep, seed):
    survivors = Classic.__call__(self, values, keep, seed)
    return {"survivors": survivors, "ranks": self.dominance(self.F).sum(axis=0)}


FAULTY = {
    # Dominance and ranks
    "minimises": classic(read=lambda _, values: -np.array(values)),
    "rank_is_the_number_of_dominators": classic(ranks=lambda s, F: s.dominance(F).sum(axis=0)),
    "a_tie_hides_domination": classic(dominance=lambda _, F: (F[:, None] > F).all(axis=2)),
    "dominance_skips_the_first": classic(
        dominance=lambda s, F: Classic.dominance(s, F[:, -max(F.shape[1] - 1, 2) :])
    ),
    "dominance_skips_the_sixth": classic(dominance=lambda s, F: Classic.dominance(s, F[:, :5])),
    "dominance_has_an_epsilon": classic(dominance=within_epsilon),
    "a_large_path_assumes_distinct_rows": classic(dominance=copies_dominate_when_large),
    "ranks_stop_at_a_hundred": classic(ranks=lambda s, F: np.minimum(Classic.ranks(s, F), 100)),
    "one_objective_is_one_front": classic(
        ranks=lambda s, F: Classic.ranks(s, F) * (F.shape[1] > 1)
    ),
    "single_precision_values": classic(read=in_single_precision),
    "absolute_values": classic(read=lambda _, values: np.abs(values)),
    # Distances
    "distance_is_overwritten": classic(
        combine=lambda _, shares: np.where(np.isinf(shares).any(axis=0), np.inf, shares[-1])
    ),
    "shares_are_multiplied": classic(combine=lambda _, shares: (shares + 1e-30).prod(axis=0)),
    "the_largest_share_counts": classic(combine=lambda _, shares: shares.max(axis=0)),
    "shares_are_squared": classic(combine=lambda _, shares: (shares**2).sum(axis=0)),
    "distance_skips_the_sixth": classic(combine=lambda _, shares: shares[:5].sum(axis=0)),
    "neighbours_in_population_order": classic(order=lambda _, f: np.arange(len(f))),
    "one_sided_gaps": classic(gaps=lambda _, f: f[2:] - f[1:-1]),
    "no_normalisation": classic(spread=lambda _, f, j: 1),
    "the_populations_range": classic(spread=lambda s, f, j: np.ptp(s.F[:, j])),
    "the_maximum_starts_at_zero": classic(spread=lambda _, f, j: max(f.max(), 0) - f.min()),
    "the_range_has_a_tolerance": classic(spread=lambda _, f, j: np.ptp(f) * (np.ptp(f) > 1e-30)),
    "the_range_has_an_epsilon_added": classic(spread=lambda _, f, j: np.ptp(f) + 1e-12),
    "the_minimum_starts_at_1e30": classic(spread=lambda _, f, j: f.max() - min(f.min(), 1e30)),
    "ends_get_zero": classic(end=0),
    "ends_get_one": classic(end=1),
    "the_smallest_distances_are_kept": classic(combine=lambda _, shares: -shares.sum(axis=0)),
    "distances_are_rounded": classic(combine=lambda _, shares: shares.sum(axis=0).round(9)),
    "single_precision_distances": classic(
        combine=lambda _, shares: shares.astype(np.float32).sum(axis=0)
    ),
    "a_constant_objective_makes_all_infinite": classic(
        share=lambda s, f, j: Classic.share(s, f, j) + (0 if np.ptp(f) else np.inf)
    ),
    "all_equal_to_an_end_are_infinite": classic(
        share=lambda s, f, j: np.where(
            (f == f.max()) & (np.ptp(f) > 0), np.inf, Classic.share(s, f, j)
        )
    ),
    "copies_get_zero": classic(distances=copies_get_zero),
    "copies_get_the_same": classic(distances=copies_get_the_same),
    "pruning_one_by_one": classic(truncate=pruning_one_by_one),
    # Rare inputs
    "dominance_forgives_the_last_bit": classic(
        dominance=lambda s, F: (
            Classic.dominance(s, F) & (np.nextafter(F, np.inf) < F[:, None]).any(2)
        )
    ),
    "dominators_are_counted_in_a_byte": classic(
        ranks=lambda s, F: Classic.ranks(s, F) * (s.dominance(F).sum(axis=0) != 256)
    ),
    "a_partial_block_dominates_nobody": classic(
        dominance=lambda s, F: (
            Classic.dominance(s, F) & (np.arange(len(F)) < (len(F) // 256 * 256 or 256))[:, None]
        )
    ),
    # The balanced rule
    "classic_in_place_of_balanced": balanced(tie_break=Classic.tie_break),
    "the_quota_is_one_short": balanced(quota=lambda _, F, groups, s: max(s // len(groups) - 1, 0)),
    "the_quota_is_rounded_up": balanced(quota=lambda _, F, groups, s: -(-s // len(groups))),
    "the_quota_is_at_most_three": balanced(quota=lambda _, F, groups, s: min(s // len(groups), 3)),
    "the_quota_counts_the_whole_front": balanced(
        quota=lambda _, F, groups, s: s // len(np.unique(F, axis=0))
    ),
    "no_quota_at_finite_positive_distance": balanced(
        quota=lambda own, F, groups, s: s // len(groups) * (own.critical in (0, np.inf))
    ),
    "no_quota_at_infinite_distance": balanced(
        quota=lambda own, F, groups, s: s // len(groups) * (own.critical < np.inf)
    ),
    "no_quota_in_later_fronts": balanced(
        quota=lambda own, F, groups, s: s // len(groups) * (F.max() == own.F.max())
    ),
    "the_quota_is_at_most_16": balanced(quota=lambda _, F, groups, s: min(s // len(groups), 16)),
    "no_quota_beyond_32_values": balanced(
        quota=lambda _, F, groups, s: s // len(groups) * (len(groups) <= 32)
    ),
    "groups_by_hash": balanced(key=lambda _, value: hash(tuple(value))),
    "groups_by_joined_digits": balanced(key=lambda _, value: "".join(f"{x:.17g}" for x in value)),
    "groups_by_the_first_objective": balanced(key=lambda _, value: value[0]),
    "groups_by_two_objectives": balanced(key=lambda _, value: tuple(value[:2])),
    "groups_by_rounded_values": balanced(
        key=lambda _, value: tuple(value.clip(-1e200, 1e200).round(12))
    ),
    # The answer itself
    "positions_are_used_as_rows": classic(rows_of=lambda _, front, chosen: chosen),
    "the_size_is_taken_to_be_even": classic(
        caught_by="well-formed",
        __call__=lambda s, v, keep, seed: Classic.__call__(s, v, max(keep - keep % 2, 1), seed),
    ),
    "the_lot_has_replacement": classic(
        caught_by="well-formed", tie_break=lambda own, F, tied, s: own.rng.choice(tied, s)
    ),
    "divides_by_a_zero_range": classic(
        caught_by="well-formed",
        spread=lambda _, f, j: 1 / (1 / float(np.ptp(f))) if len(f) > 2 else 1,
    ),
    "ignores_the_seed": classic(caught_by="same-seed", generator=lambda _, seed: UNSEEDED),
    "distances_by_sorted_position": classic(caught_by="distances", __call__=sorted_distances),
    "reports_dominators_as_ranks": classic(caught_by="ranks", __call__=dominators_as_ranks),
    "the_lot_goes_by_position": balanced(caught_by="uniform-ties", lot=by_position),
}

FAULTY_IN_FLOAT32 = {
    "no_normalisation": variant(Single, spread=lambda _, f, j: 1),
    "the_range_has_an_epsilon_added": variant(Single, spread=lambda _, f, j: np.ptp(f) + 1e-7),
    "half_precision_distances": variant(
        Single, combine=lambda _, shares: shares.sum(axis=0).astype(np.float16)
    ),
    "classic_in_place_of_balanced": variant(Single, tie_break=Classic.tie_break),
}

# With two objectives and a keep divisible by 4, these give the right answer to every input.
HIDDEN_BY_COMMON_LIMITS = {
    "dominance_skips_the_first": "it skips one only of three or more objectives",
    "dominance_skips_the_sixth": "there is no sixth objective",
    "distance_skips_the_sixth": "there is no sixth objective",
    "a_large_path_assumes_distinct_rows": "that path needs five objectives",
    "one_objective_is_one_front": "there are two objectives",
    "a_constant_objective_makes_all_infinite": "such a front is all copies, and any may survive",
    "groups_by_the_first_objective": "on a front, the first objective determines the second",
    "groups_by_two_objectives": "those are all the objectives",
    "the_size_is_taken_to_be_even": "it is even",
}
