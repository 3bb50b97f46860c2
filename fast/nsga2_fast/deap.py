"""The balanced rule for DEAP: `toolbox.register("select", selBalancedNSGA2)`."""

import random
from collections.abc import Sequence
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np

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
    individuals = list(individuals)
    for kind in {type(individual.fitness) for individual in individuals}:
        _check_dominance(kind)
    feasible = [individual for individual in individuals if individual.fitness.valid]
    if len(feasible) == len(individuals):
        return _select_feasible(feasible, k, rng)

    violating = [individual for individual in individuals if not individual.fitness.valid]
    for individual in violating:
        _check_violation(individual.fitness)
    chosen = _select_feasible(feasible, k, rng)
    # In DEAP every feasible individual dominates these, and they have no values to compare.
    for index in rng.permutation(len(violating))[: k - len(chosen)]:
        violating[index].fitness.crowding_dist = 0.0
        chosen.append(violating[index])
    return chosen


def _select_feasible(
    individuals: list[Individual], k: int, rng: np.random.Generator
) -> list[Individual]:
    if not individuals or k == 0:
        return []
    fitnesses = [individual.fitness for individual in individuals]
    selection = select_by_front([fitness.wvalues for fitness in fitnesses], k, rng, _sorted_by)
    for row, distance in zip(selection.rows.tolist(), selection.distances.tolist(), strict=True):
        fitnesses[row].crowding_dist = distance
    last = [individuals[row] for row in selection.chosen.tolist()]
    last.sort(key=attrgetter("fitness.crowding_dist"), reverse=True)
    return [individuals[row] for row in selection.ahead.tolist()] + last


def _sorted_by(varies: Mask) -> Mask:
    """DEAP gives infinity to both ends of every sort, also that of a constant objective.

    Each of its sorts is stable and starts from the order of the one before. So a constant objective
    has the ends of the previous one, and only the first can have ends of its own.
    """
    counted = varies.copy()
    counted[0] = True
    return counted


def _check_dominance(kind: Any) -> None:
    if kind.dominates not in (Fitness.dominates, ConstrainedFitness.dominates):
        raise InputError(
            f"{kind.__name__} has its own dominance, which the balanced rule cannot "
            "follow; express it through the values or ConstrainedFitness"
        )


def _check_violation(fitness: Any) -> None:
    """A fitness may lack values only if it violates a constraint."""
    violations = getattr(fitness, "constraint_violation", None)
    if violations is None or not sum(violations) > 0:
        raise InputError("an individual has no fitness values; evaluate it before selecting")
