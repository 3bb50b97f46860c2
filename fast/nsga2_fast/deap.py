"""The balanced rule for DEAP: `toolbox.register("select", selBalancedNSGA2)`."""

import random
from collections.abc import Sequence
from typing import Any, TypeVar

from nsga2_fast.arrays import Mask, generator
from nsga2_fast.host_versions import explained
from nsga2_fast.hosted import select_by_front
from nsga2_reference.vocabulary import InputError, check_option, whole_number

try:
    from deap.base import ConstrainedFitness, Fitness
except ImportError as error:
    raise explained("deap", error) from error

__all__ = ["selBalancedNSGA2"]

Individual = TypeVar("Individual", bound=Any)


def selBalancedNSGA2(
    individuals: Sequence[Individual], k: int, nd: str = "standard"
) -> list[Individual]:
    """In place of `tools.selNSGA2`, and like it sets `fitness.crowding_dist`.

    The result is in order of rank, and its last front in order of falling distance.
    The weights give the directions, and `random.seed` the seed. `nd` makes no difference.
    """
    check_option("nd", nd, ("standard", "log"))
    k = whole_number("k", k, 0)
    rng = generator(random.getrandbits(64))
    feasible: list[Individual] = []
    violating: list[Individual] = []
    for individual in individuals:
        (violating if _violates(individual.fitness) else feasible).append(individual)

    chosen = []
    values = [individual.fitness.wvalues for individual in feasible]
    fronts = select_by_front(values, k, rng, _sorted_by) if feasible else []
    for front in fronts:
        for row, distance in zip(front.rows, front.distances.tolist(), strict=True):
            feasible[row].fitness.crowding_dist = distance
        survivors = [feasible[row] for row in front.survivors]
        if front is fronts[-1]:
            survivors.sort(key=lambda individual: individual.fitness.crowding_dist, reverse=True)
        chosen += survivors
    # In DEAP every feasible individual dominates these, and they have no values to compare.
    for index in rng.permutation(len(violating))[: k - len(chosen)]:
        violating[index].fitness.crowding_dist = 0.0
        chosen.append(violating[index])
    return chosen


def _sorted_by(varies: Mask) -> Mask:
    """DEAP gives infinity to both ends of every sort, also that of a constant objective.

    Each of its sorts is stable and starts from the order of the one before. So a constant objective
    has the ends of the previous one, and only the first can have ends of its own.
    """
    counted = varies.copy()
    counted[0] = True
    return counted


def _violates(fitness: Any) -> bool:
    if type(fitness).dominates not in (Fitness.dominates, ConstrainedFitness.dominates):
        raise InputError(
            f"{type(fitness).__name__} has its own dominance, which the balanced rule cannot "
            "follow; express it through the values or ConstrainedFitness"
        )
    if fitness.valid:
        return False
    violations = getattr(fitness, "constraint_violation", None)
    if violations is None or not sum(violations) > 0:
        raise InputError("an individual has no fitness values; evaluate it before selecting")
    return True
