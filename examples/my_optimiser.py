"""A whole NSGA-II to check: nsga2 check --run examples/my_optimiser.py:optimiser"""

import random

from nsga2_reference import select


def optimiser(f, n, m, N, generations, seed):
    """Maximises f, and returns the genomes of the population after that many generations."""
    rng = random.Random(seed)
    population = [rng.choices((0, 1), k=n) for _ in range(N)]
    values = [f(x) for x in population]
    for _ in range(generations):
        for parent in rng.choices(population, k=N):
            child = [bit ^ (rng.random() < 1 / n) for bit in parent]
            population.append(child)
            values.append(f(child))
        survivors = select(values, N, rule="classic", seed=rng.randrange(2**32))
        population = [population[x] for x in survivors]
        values = [values[x] for x in survivors]
    return population
