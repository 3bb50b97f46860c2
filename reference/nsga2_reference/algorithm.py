"""Algorithm 1's loop, and standard bit mutation."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from nsga2_reference.choices import Choices
from nsga2_reference.matrix import Minimize, exact_matrix
from nsga2_reference.own_rule import AnyRule, check_oracle_options
from nsga2_reference.selection import Step, selection_step
from nsga2_reference.vocabulary import (
    Bits,
    Parents,
    Ties,
    Value,
    checked_population,
    checked_sizes,
)


@dataclass(frozen=True)
class Generation:
    """The parent population P_t, with the selection that made it (None for P_0)."""

    t: int
    population: tuple[Bits, ...]
    values: tuple[Value, ...]  # with the signs that f gave them
    step: Step | None

    @property
    def evaluations(self) -> int:
        return len(self.population) * (self.t + 1)


def random_individual(n: int, choices: Choices) -> Bits:
    return tuple(choices.index(2) for _ in range(n))


def standard_bit_mutation(x: Bits, choices: Choices) -> Bits:
    """Flip each of the n bits independently with probability 1/n."""
    n = len(x)
    return tuple(1 - bit if choices.index(n) == n - 1 else bit for bit in x)


def offspring_of(P: Sequence[Bits], parents: Parents, choices: Choices) -> tuple[Bits, ...]:
    """Line 4: N times, mutate a uniformly chosen parent. Or, with "each", every parent once."""
    chosen = P if parents == "each" else [P[choices.index(len(P))] for _ in P]
    return tuple(standard_bit_mutation(x, choices) for x in chosen)


def generations(
    f: Callable[[Bits], Sequence[Any]],
    n: int,
    N: int,
    *,
    rule: AnyRule = "balanced",
    ties: Ties = "random",
    parents: Parents = "uniform",
    minimize: Minimize = False,
    choices: Choices,
    initial: Sequence[Bits] | None = None,
) -> Iterator[Generation]:
    """Algorithm 1 on f: {0,1}^n -> R^m. Yields P_0, P_1, ... until the caller stops asking."""
    check_oracle_options(rule, ties, parents)
    n, N = checked_sizes(n, N)

    if initial is None:
        P = tuple(random_individual(n, choices) for _ in range(N))  # line 1
    else:
        P = checked_population(initial, n, N)
    f_P = exact_matrix([f(x) for x in P])
    step = None
    for t in count():  # lines 2 and 13
        yield Generation(t, P, f_P, step)  # line 3
        Q = offspring_of(P, parents, choices)  # line 4
        R, f_R = P + Q, exact_matrix([*f_P, *(f(y) for y in Q)])  # line 5
        # Lines 6 to 11:
        step = selection_step(f_R, N, rule=rule, ties=ties, minimize=minimize, choices=choices)
        P = tuple(R[x] for x in step.survivors)  # line 12
        f_P = tuple(f_R[x] for x in step.survivors)
