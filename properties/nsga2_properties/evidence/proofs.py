"""The Z3 proofs. Each holds for all sizes, under the assumptions that it names.

For one value A of the critical front:

    C  places for this front       P  its members of positive distance    p     A's such copies
    V  its distinct values         D  its distinct coordinates, summed    z     A's other copies
    a  values in the critical class                                       kept  A's survivors
"""

from itertools import permutations

from z3 import And, Array, ForAll, If, Implies, Ints, IntSort, Or, Real, RealSort

from nsga2_properties.claims import premises
from nsga2_properties.claims.catalogue import CLAIMS
from nsga2_properties.claims.claim import Premise
from nsga2_properties.evidence import assignments
from nsga2_properties.evidence.solver import Formula, Proof

m, n, k, N, M, S, U, blocks, length = Ints("m n k N M S U blocks length")
C, V, P, D, a, s, quota, p, z, kept = Ints("C V P D a s quota p z kept")


def _premises_of(*claims: str) -> tuple[tuple[Premise, ...], ...]:
    return tuple(CLAIMS[claim].premises for claim in claims)


def _min(x: Formula, y: Formula) -> Formula:
    return If(x < y, x, y)


def _zero_gap() -> Proof:
    f, share = Array("f", IntSort(), RealSort()), Real("share")
    before, i, after, u, v = Ints("before i after u v")
    spread = f[length - 1] - f[0]
    return Proof(
        "zero-gap",
        (1,),
        "its core: between two equal coordinates, the gap is 0",
        {
            "the list is sorted": ForAll(
                [u, v], Implies(And(0 <= u, u <= v, v < length), f[u] <= f[v])
            ),
            "i lies between two equal coordinates": And(
                0 <= before, before < i, i < after, after < length, f[before] == f[after]
            ),
            "an inner share is the neighbours' gap over the range, or 0 if that is 0": If(
                spread == 0, share == 0, share * spread == f[i + 1] - f[i - 1]
            ),
        },
        goal=share == 0,
        weakened=(
            "i lies between two equal coordinates",
            And(0 <= before, before < i, i <= after, after < length, f[before] == f[after]),
        ),
        settings=((),),
        assignments=assignments.of_sorted_lists,
    )


COUNTS = {
    "counts are not negative, and A has a copy": And(
        m >= 1, C >= 1, V >= 1, p >= 0, z >= 0, p + z >= 1, kept >= 0
    )
}
LEMMA_1 = {"Lemma 1, added up over the values": P <= 2 * m * V}
POSITIVES_FIRST = {"if all positive distances fit, they survive": Implies(P <= C, kept >= p)}
BALANCED = {
    "if places remain, they are for the class of distance 0": Implies(
        P < C, And(s == C - P, 1 <= a, a <= V)
    ),
    "the quota is ⌊s/a⌋": Implies(P < C, And(quota * a <= s, s < (quota + 1) * a)),
    "A gets its quota": Implies(P < C, kept >= p + _min(z, quota)),
}
FIRST_FRONT = {"the first front is the critical one; if not, all of it survives": C == N}


def _jump(count: Formula) -> Formula:
    return If(Or(count <= n - k, count == n), k + count, n - count)


def _ojzj_fronts() -> Proof:
    trio = [Ints(f"{name} {name}1 {name}2") for name in "xyw"]
    incomparable = [
        And(x[1] != y[1], (x[1] < y[1]) == (x[2] > y[2]), x[2] != y[2])
        for x, y in permutations(trio, 2)
    ]
    return Proof(
        "ojzj-fronts",
        (19,),
        "a front of three or more values is Pareto-optimal, so no front has more than M values",
        {
            "2 ≤ k ≤ n/2": And(2 <= k, 2 * k <= n),
            "the values are OJZJ's": And(
                *(And(0 <= x, x <= n, f1 == _jump(x), f2 == _jump(n - x)) for x, f1, f2 in trio)
            ),
            "the three are incomparable": And(*incomparable),
        },
        goal=And(*(f1 + f2 == n + 2 * k for _, f1, f2 in trio)),
        weakened=("the three are incomparable", incomparable[0]),
        settings=_premises_of("lemma-19"),
        assignments=assignments.of_ojzj_trios,
        is_partial=True,
    )


PROOFS = (
    _zero_gap(),
    Proof(
        "fair-share",
        (2,),
        "the counting argument",
        COUNTS | LEMMA_1 | BALANCED,
        goal=kept >= _min(C / V - 2 * m, p + z),
        weakened=("A gets its quota", Implies(P < C, kept >= p)),
        settings=_premises_of("lemma-2"),
        assignments=assignments.of_values,
    ),
    Proof(
        "survival",
        (4,),
        "the counting argument",
        COUNTS
        | BALANCED
        | FIRST_FRONT
        | {"S and U are upper bounds": And(V <= S, P <= U), "N ≥ S + U": N >= S + U},
        goal=kept >= 1,
        weakened=("N ≥ S + U", N >= S + U - 1),
        settings=_premises_of("lemma-4"),
        assignments=assignments.of_first_front_values,
    ),
    Proof(
        "one-min-max-share",
        (6,),
        "the counting argument",
        COUNTS
        | LEMMA_1
        | BALANCED
        | FIRST_FRONT
        | {"two objectives, at most n + 1 values": And(m == 2, n >= 1, V <= n + 1)},
        goal=kept >= _min(N / (n + 1) - 4, p + z),
        weakened=("two objectives, at most n + 1 values", And(m == 2, n >= 1, V <= n + 2)),
        settings=_premises_of("lemma-6"),
        assignments=assignments.of_first_front_values,
    ),
    Proof(
        "two-objective-survival",
        (16, 19, 20),
        "the counting argument, for either rule",
        COUNTS
        | LEMMA_1
        | POSITIVES_FIRST
        | FIRST_FRONT
        | {
            "two objectives, so each value has a copy with a gap": And(m == 2, p >= 1),
            "no front has more than M values": V <= M,
            "N ≥ 4M": N >= 4 * M,
        },
        goal=kept >= 1,
        weakened=("N ≥ 4M", N >= 4 * M - 1),
        settings=_premises_of("lemma-16", "lemma-19", "lemma-20"),
        assignments=assignments.of_first_front_values,
    ),
    _ojzj_fronts(),
    Proof(
        "many-objective-size",
        (3,),
        "its N meets Lemma 4's premise",
        {
            "the string has m/2 equal blocks": And(
                blocks >= 1, length >= 1, m == 2 * blocks, n == blocks * length
            ),
            "each objective takes at most n' + 1 values": D <= m * (length + 1),
            "each distinct coordinate gives two a gap": P <= 2 * D,
            "U is as in the code": U == 2 * m * (length + 1),
            "N ≥ S + 4n + 2m": N >= S + 4 * n + 2 * m,
        },
        goal=And(P <= U, N >= S + U),
        weakened=("N ≥ S + 4n + 2m", N >= S + 4 * n + 2 * m - 1),
        settings=((premises.ROOM_FOR_ANY_FRONT,),),
        assignments=assignments.of_even_benchmarks,
        is_partial=True,
    ),
    Proof(
        "three-objective-size",
        (5,),
        "its N meets Lemma 4's premise",
        {
            "the string has two halves": And(length >= 1, n == 2 * length),
            "the objectives take n + 1, n/2 + 1 and n/2 + 1 values": D <= n + 1 + 2 * (length + 1),
            "the halves' counts fix the value": V <= (length + 1) * (length + 1),
            "each distinct coordinate gives two a gap": P <= 2 * D,
            "S and U are as in the code": And(S == (length + 1) * (length + 1), U == 4 * n + 6),
            "N ≥ (n/2 + 1)² + 4n + 6": N >= (n / 2 + 1) * (n / 2 + 1) + 4 * n + 6,
        },
        goal=And(V <= S, P <= U, N >= S + U),
        weakened=("N ≥ (n/2 + 1)² + 4n + 6", N >= (n / 2 + 1) * (n / 2 + 1) + 4 * n + 5),
        settings=((premises.ROOM_FOR_ANY_FRONT,),),
        assignments=assignments.of_three_objectives,
        is_partial=True,
    ),
)
