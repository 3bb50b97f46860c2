"""Whole optimisers that were written after the check was designed, to test it on other habits."""

import random

import numpy as np

from nsga2_reference import select
from tests.zoo.optimisers import Crossover, Plain, RealGenes, SkipsCopies, Tournament


class Memoised(Tournament):
    def evaluate(self, X):
        memory = self.__dict__.setdefault("memory", {})
        for x in X:
            if x.tobytes() not in memory:
                memory[x.tobytes()] = self.f(x.tolist())
        return np.array([memory[x.tobytes()] for x in X])


class SimulatedBinary(RealGenes):
    """Bounded genes, and a last evaluation for the caller's report."""

    def start(self):
        return self.rng.uniform(-5, 5, (self.N, self.n))

    def cross(self, X, Y):
        u = self.rng.random(X.shape)
        beta = np.where(u < 0.5, 2 * u, 1 / (2 - 2 * u)) ** (1 / 16)
        return (X + Y + self.rng.choice((-1, 1), X.shape) * beta * (X - Y)) / 2

    def mutate(self, X):
        return np.clip(super().mutate(X), -5, 5)

    def run(self):
        self.evaluate(super().run())
        return self.P


class Lazy(Plain):
    """Keeps no values, and evaluates the merged population when it selects."""

    def run(self):
        self.P = self.start()
        for _ in range(self.generations):
            R = np.vstack([self.breed(), self.P])
            self.P = R[self.survivors(R, self.evaluate(R))]
        return list(map(list, self.P))


class RarelyMutates(SkipsCopies):
    """Like DEAP's varAnd: few offspring change, and those by much."""

    def flips(self, X):
        return (self.rng.random(X.shape) < 0.05) & (self.rng.random((len(X), 1)) < 0.3)


class Integers(Crossover):
    def start(self):
        return self.rng.integers(10, size=(self.N, self.n))

    def mutate(self, X):
        return np.where(self.flips(X), self.start(), X)


class TwiceTheOffspring(Plain):
    def choose(self):
        return self.rng.integers(self.N, size=2 * self.N)


class ValuesOutOfStep(Plain):
    def step(self):
        super().step()
        self.P = self.P[::-1]


class LastOffspringIgnored(Plain):
    def merge(self, Q, values):
        super().merge(Q[:-1], values[:-1])


class OneTooMany(Plain):
    def survivors(self, R, F):
        return sorted(range(len(F)), key=self.keys(F).__getitem__)[: self.N + 1]


class UnseededTies(Plain):
    def survivors(self, R, F):
        return select(F, self.N, rule="classic", seed=random.getrandbits(32))

    def merge(self, Q, values):
        R, F = np.vstack([self.P, Q]), np.vstack([self.F, values])
        kept = list(self.survivors(R, F))
        self.P, self.F = R[kept], F[kept]


class RouletteOnRank(Plain):
    def choose(self):
        weights = np.array([rank + 1 for rank, _ in self.keys(self.F)])
        return self.rng.choice(self.N, self.N, p=weights / weights.sum())


class OnlyGrows(RealGenes):
    def breed(self):
        X = self.P[self.choose()]
        return X + self.flips(X) * self.rng.random(X.shape)


class AlwaysTheFirstPopulation(Crossover):
    def breed(self):
        first = self.__dict__.setdefault("first", self.P)
        return self.mutate(self.cross(first[self.choose()], first[self.choose()]))


SOUND = {
    Memoised: (False, "as a tournament"),
    SimulatedBinary: (False, "genes are not bits"),
    Lazy: (True, "uniform, with replacement"),
    RarelyMutates: (False, "at a rate of"),
    Integers: (False, "uses crossover"),
    TwiceTheOffspring: (False, "more than N offspring"),
}
FAULTY = {
    ValuesOutOfStep: "survivors",
    LastOffspringIgnored: "survivors",
    OneTooMany: "size",
    UnseededTies: "same-seed",
    RouletteOnRank: "parent-choice",
    OnlyGrows: "genes",
    AlwaysTheFirstPopulation: "current-parents",
}
