"""For each statement of Statements.v, which statement of the paper or supporting fact it is."""

from typing import NamedTuple


class Theorem(NamedTuple):
    name: str  # in Statements.v
    subject: int | str  # the paper's number, or the name of a supporting fact
    only: str = ""  # the part that is proved, if it is not the whole
    is_about_the_oracle: bool = True


SURVIVAL_STEP = "for the step that no first-front value is lost"

THEOREMS = (
    Theorem("lemma_1", 1),
    Theorem("lemma_2", 2),
    Theorem("theorem_3_survival", 3, only=SURVIVAL_STEP),
    Theorem("lemma_4", 4),
    Theorem("theorem_5_survival", 5, only=SURVIVAL_STEP),
    Theorem("lemma_6", 6),
    Theorem("lemma_16", 16),
    Theorem("lemma_18", 18, only="for whole y", is_about_the_oracle=False),
    Theorem("lemma_19", 19),  # with k ≤ n/2, as in Theorem 13: it is false for large k
    Theorem("lemma_20", 20),
    Theorem("bound_U", "bound-u"),
    Theorem("each_value_gets_its_quota", "quota"),
    Theorem("fronts_are_the_ranks", "fronts"),
    Theorem("exactly_N_survive", "size"),
    Theorem("rank_comes_first", "rank-first"),
    Theorem("distance_comes_next", "distance-next"),
    Theorem("distances_are_the_papers", "distances"),
    Theorem("legal_choices_give_a_result", "no-failure"),
    Theorem("select_gives_the_survivors", "select"),
    Theorem("minimizing_is_negating", "minimize"),
    Theorem("runs_go_on", "runs-go-on"),
    Theorem("benchmarks_are_the_papers", "benchmarks"),
    Theorem("benchmark_bounds", "s-and-u"),
)

TRUSTED_BY_ALL = ("Coq is sound", "the definitions in Statements.v mean what the paper means")
TRUSTED_ABOUT_THE_ORACLE = (
    "the translator and Prelude.v give the oracle's Python its true meaning",
    "the oracle reads its arguments as Prelude.v says",
    "the loop in algorithm.py is the `iteration` of Statements.v",
    "a Choices object answers legally",
    "Python runs the source as its documentation says",
)
