"""4-objective OneMinMax in pymoo and in DEAP, with the stock operator and with the balanced one."""

import random

import numpy as np
from deap import base, tools
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize

from nsga2_fast.deap import selBalancedNSGA2
from nsga2_fast.pymoo import BalancedSurvival

BITS, FRONT, POPULATION, GENERATIONS = 12, 49, 120, 150


def objectives(bits):
    """The ones and the zeros of each half. Every value is Pareto-optimal."""
    half = BITS // 2
    left, right = sum(bits[:half]), sum(bits[half:])
    return left, half - left, right, half - right


class OneMinMax(Problem):
    def _evaluate(self, X, out, *args, **kwargs):
        out["F"] = np.column_stack(objectives(X.T))


def in_pymoo(survival, seed=1):
    """How many values each generation holds."""
    algorithm = NSGA2(
        pop_size=POPULATION,
        sampling=BinaryRandomSampling(),
        crossover=UniformCrossover(prob=0),  # NoCrossover would mutate the parents in place
        mutation=BitflipMutation(prob_var=1 / BITS),
        eliminate_duplicates=False,
        survival=survival,
    )
    held = []
    minimize(
        OneMinMax(n_var=BITS, n_obj=4, xl=0, xu=1, vtype=bool),
        algorithm,
        ("n_gen", GENERATIONS),
        seed=seed,
        callback=lambda now: held.append(len(np.unique(now.pop.get("F"), axis=0))),
    )
    return held


class Maximised(base.Fitness):
    weights = (1.0,) * 4


class Individual(list):
    def __init__(self, bits):
        super().__init__(bits)
        self.fitness = Maximised(objectives(self))


def in_deap(select, seed=1):
    random.seed(seed)
    population = [Individual(random.choices((0, 1), k=BITS)) for _ in range(POPULATION)]
    population, held = select(population, POPULATION), []
    for _ in range(GENERATIONS):
        parents = tools.selTournamentDCD(population, POPULATION)
        offspring = [Individual(*tools.mutFlipBit(list(x), 1 / BITS)) for x in parents]
        population = select(population + offspring, POPULATION)
        held.append(len({one.fitness.values for one in population}))
    return held


if __name__ == "__main__":
    for name, held in {
        "pymoo, RankAndCrowding": in_pymoo(RankAndCrowding()),
        "pymoo, BalancedSurvival": in_pymoo(BalancedSurvival()),
        "DEAP, selNSGA2": in_deap(tools.selNSGA2),
        "DEAP, selBalancedNSGA2": in_deap(selBalancedNSGA2),
    }.items():
        print(f"{name}: holds {held[-1]} of {FRONT} values at the end, and {max(held)} at best")
