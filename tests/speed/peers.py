"""The peers, set up as Algorithm 1 as far as each allows: bit flips, no crossover, copies kept."""

import genoxide
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.selection import Selection
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize


def one_min_max(bits):
    ones = np.count_nonzero(bits, axis=1)
    return np.stack([bits.shape[1] - ones, ones], axis=1).astype(float)


def lotz(bits):
    bits = np.asarray(bits, bool)
    n = bits.shape[1]
    leading = np.where(bits.all(axis=1), n, bits.argmin(axis=1))
    trailing = np.where(bits.any(axis=1), bits[:, ::-1].argmax(axis=1), n)
    return np.stack([leading, trailing], axis=1).astype(float)


FUNCTIONS = {"omm": one_min_max, "lotz": lotz}


def run_genoxide(function, n, N, iterations):
    """Returns N evaluations an iteration, although genoxide does not evaluate unchanged copies."""
    genoxide.Nsga2(
        genoxide.Binary(n), objectives=["maximize"] * 2, population_size=N,
        crossover=genoxide.NoCrossover(), mutation=genoxide.BitFlip(rate=1 / n),
        eliminate_duplicates=False, seed=1,
    ).run(function, generations=iterations, batch=True)  # fmt: skip
    return N * (iterations + 1)


class UniformParents(Selection):
    def _do(self, problem, pop, n_select, n_parents, *, random_state, **_):
        return random_state.integers(len(pop), size=(n_select, n_parents))


class Copy(Crossover):
    def __init__(self):
        super().__init__(1, 1)

    def do(self, problem, pop, parents=None, **_):
        return Population.new(X=np.array([mating[0].X for mating in pop]))


def run_pymoo(problem, n, N, iterations):
    class Maximised(Problem):
        def _evaluate(self, X, out, *_, **__):
            out["F"] = -FUNCTIONS[problem](X)

    algorithm = NSGA2(
        pop_size=N, sampling=BinaryRandomSampling(), selection=UniformParents(), crossover=Copy(),
        mutation=BitflipMutation(prob_var=1 / n), eliminate_duplicates=False,
    )  # fmt: skip
    result = minimize(Maximised(n_var=n, n_obj=2), algorithm, ("n_gen", iterations + 1), seed=1)
    return result.algorithm.evaluator.n_eval


def pymoo_selection(values, keep):
    """A call to time. Building pymoo's population is left out of it."""
    problem, population = Problem(n_obj=values.shape[1]), Population.new(F=-values)
    rng = np.random.default_rng(1)
    return lambda: RankAndCrowding().do(
        problem, population, n_survive=keep, random_state=rng, return_indices=True
    )
