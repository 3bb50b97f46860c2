"""Whole optimisers: sound ones in the shapes that real code takes, and one for each fault."""

import random
from math import inf

import moocore
import numpy as np


class Plain:
    """Algorithm 1. Each of the others changes a part of it."""

    def __init__(self, f, n, m, N, generations, seed):
        self.f, self.n, self.m, self.N, self.generations = f, n, m, N, generations
        self.rng = np.random.default_rng(seed)

    @classmethod
    def optimiser(cls, *arguments):
        return cls(*arguments).run()

    def run(self):
        self.P = self.start()
        self.F = self.evaluate(self.P)
        for t in range(self.generations):
            self.t = t
            self.step()
        return self.P

    def start(self):
        return self.rng.integers(2, size=(self.N, self.n))

    def evaluate(self, X):
        return np.array([self.f(x) for x in X]).reshape(len(X), self.m)

    def step(self):
        Q = self.breed()
        self.merge(Q, self.evaluate(Q))

    def breed(self):
        return self.mutate(self.P[self.choose()])

    def choose(self):
        return self.rng.integers(len(self.P), size=self.N)

    def flips(self, X):
        return self.rng.random(X.shape) < 1 / self.n

    def mutate(self, X):
        return X ^ self.flips(X)

    def merge(self, Q, values):
        R, F = np.vstack([self.P, Q]), np.vstack([self.F, values])
        kept = self.survivors(R, F)
        self.P, self.F = R[kept], F[kept]

    def span(self, width, column):
        return width

    def keys(self, F):
        """Smaller is better: the rank, and then minus the distance."""
        ranks, distances = moocore.pareto_rank(F, maximise=True), [0.0] * len(F)
        columns, fronts = F.T.tolist(), {}
        for x, rank in enumerate(ranks.tolist()):
            fronts.setdefault(rank, []).append(x)
        for front in fronts.values():
            for column in columns:
                rows = sorted(front, key=column.__getitem__)
                distances[rows[0]] = distances[rows[-1]] = inf
                if len(rows) > 2 and (
                    span := self.span(column[rows[-1]] - column[rows[0]], column)
                ):
                    for below, x, above in zip(rows, rows[1:], rows[2:], strict=False):
                        distances[x] += (column[above] - column[below]) / span
        return [(rank, -d) for rank, d in zip(ranks.tolist(), distances, strict=True)]

    def survivors(self, R, F):
        return sorted(self.rng.permutation(len(F)), key=self.keys(F).__getitem__)[: self.N]


class Tournament(Plain):
    def winner(self, a, b, keys):
        return a if keys[a] <= keys[b] else b

    def choose(self):
        keys = self.keys(self.F)
        return [self.winner(a, b, keys) for a, b in self.rng.integers(self.N, size=(self.N, 2))]


class Crossover(Tournament):
    def winner(self, a, b, keys):
        if (self.F[a] != self.F[b]).any():
            for x, y in ((a, b), (b, a)):
                if (self.F[x] >= self.F[y]).all():
                    return x
        return a if keys[a][1] <= keys[b][1] else b

    def cross(self, X, Y):
        return np.where(self.rng.random(X.shape) < 0.5, X, Y)

    def breed(self):
        return self.mutate(self.cross(self.P[self.choose()], self.P[self.choose()]))


class RealGenes(Crossover):
    def start(self):
        return self.rng.random((self.N, self.n)) * np.arange(1, self.n + 1)

    def cross(self, X, Y):
        return X + self.rng.uniform(-0.25, 1.25, X.shape) * (Y - X)

    def mutate(self, X):
        return X + self.flips(X) * self.rng.normal(size=X.shape)


class EachOnce(Plain):
    """It also takes only two objectives, and N divisible by 4."""

    def choose(self):
        if self.m != 2 or self.N % 4:
            raise ValueError("two objectives, and N divisible by 4")
        return np.arange(self.N)


class Untidy(Plain):
    """Evaluates parents again, through one buffer of bools, and counts P_0 as a generation."""

    def evaluate(self, X):
        buffer, values = np.zeros(self.n, bool), []
        for x in X:
            buffer[:] = x
            values.append(self.f(buffer))
        return np.array(values)

    def step(self):
        self.F = self.evaluate(self.P)
        super().step()

    def run(self):
        self.generations -= 1
        return (tuple(x) for x in super().run()[::-1].tolist())


class SkipsCopies(Plain):
    def step(self):
        chosen = self.choose()
        Q, values = self.mutate(self.P[chosen]), self.F[chosen]
        changed = (Q != self.P[chosen]).any(axis=1)
        values[changed] = self.evaluate(Q[changed])
        self.merge(Q, values)


class RemovesDuplicates(Plain):
    def survivors(self, R, F):
        distinct = np.array(list({x.tobytes(): i for i, x in enumerate(R)}.values()))
        return distinct[super().survivors(R[distinct], F[distinct])]


class BreedsAhead(Plain):
    def run(self):
        self.P = self.start()
        self.F = self.evaluate(self.P)
        for t in range(self.generations + 1):
            Q = self.breed()
            values = self.evaluate(Q)
            if t < self.generations:
                self.merge(Q, values)
        return self.P


class OneBit(Plain):
    """The paper's rate, but not its operator."""

    def flips(self, X):
        return np.arange(self.n) == self.rng.integers(self.n, size=(len(X), 1))


class DoubleRate(Plain):
    def flips(self, X):
        return self.rng.random(X.shape) < 2 / self.n


class TiesByPosition(Plain):
    def survivors(self, R, F):
        return sorted(range(len(F)), key=self.keys(F).__getitem__)[: self.N]


class Unevaluated(Plain):
    def step(self):
        chosen = self.choose()
        self.merge(self.mutate(self.P[chosen]), self.F[chosen])


class Unranked(Plain):
    def survivors(self, R, F):
        return list(range(self.N, 2 * self.N))


class NotRefilled(Plain):
    def survivors(self, R, F):
        keys = self.keys(F)
        return [x for x in super().survivors(R, F) if keys[x][0] == 0]


class EliteOverwritten(Plain):
    def step(self):
        super().step()
        self.P[0], self.F[0] = self.P[-1], self.F[-1]


class Resurrects(Plain):
    def step(self):
        if self.t == 0:
            self.first = self.P[0], self.F[0]
        super().step()
        if self.t > 0:
            self.P[-1], self.F[-1] = self.first


class InPlace(Plain):
    def breed(self):
        chosen = self.choose()
        self.P[chosen] = self.mutate(self.P[chosen])
        return self.P[chosen]


class OldParents(Plain):
    def breed(self):
        source = getattr(self, "previous", self.P)
        self.previous = self.P
        return self.mutate(source[self.choose()])


class LoserWins(Tournament):
    def winner(self, a, b, keys):
        return a if keys[a] > keys[b] else b


class LargerIndex(Tournament):
    def winner(self, a, b, keys):
        return max(a, b)


class DistanceFirst(Tournament):
    def winner(self, a, b, keys):
        return a if keys[a][::-1] <= keys[b][::-1] else b


class CrowdedWins(Tournament):
    def winner(self, a, b, keys):
        return a if (keys[a][0], -keys[a][1]) <= (keys[b][0], -keys[b][1]) else b


class AgainstItself(Tournament):
    """From outside this is uniform choice, which is the paper's."""

    def winner(self, a, b, keys):
        return super().winner(a, a, keys)


class FreshGenomes(Plain):
    def mutate(self, X):
        return self.start()


class LastGeneStuck(Plain):
    def flips(self, X):
        return super().flips(X) & (np.arange(self.n) < self.n - 1)


class OnlySetsBits(Plain):
    def mutate(self, X):
        return X | self.flips(X)


class NoMutation(Crossover):
    def mutate(self, X):
        return X


class Unseeded(Plain):
    def choose(self):
        return random.choices(range(self.N), k=self.N)


class NotNormalised(Plain):
    def span(self, width, column):
        return 1


class PopulationRange(SkipsCopies):
    def span(self, width, column):
        return max(column) - min(column)


class LosesAnEnd(Plain):
    """Infinite distances become NaN, and then 0."""

    def keys(self, F):
        return [(rank, 0 if d == -inf else d) for rank, d in super().keys(F)]


# Whether it is Algorithm 1, and words that its description must hold.
SOUND = {
    Plain: (True, "uniform, with replacement"),
    Untidy: (True, "parents are evaluated again"),
    BreedsAhead: (True, "each bit flips independently"),
    AgainstItself: (True, "uniform, with replacement"),
    SkipsCopies: (None, "copies are not evaluated again"),
    Tournament: (False, "by rank and distance, as a tournament"),
    Crossover: (False, "uses crossover"),
    RealGenes: (False, "genes are not bits"),
    EachOnce: (False, "each parent once"),
    RemovesDuplicates: (False, "removes duplicate genomes"),
    OneBit: (False, "do not flip independently"),
    DoubleRate: (False, "differ from their parents at a rate of"),
    TiesByPosition: (False, "ties go by position"),
}
# The check that must fail.
FAULTY = {
    Unevaluated: "evaluated",
    Unranked: "survivors",
    NotRefilled: "size",
    EliteOverwritten: "survivors",
    Resurrects: "members",
    InPlace: "survivors",
    OldParents: "current-parents",
    LoserWins: "parent-choice",
    LargerIndex: "parent-choice",
    DistanceFirst: "parent-choice",
    CrowdedWins: "parent-choice",
    FreshGenomes: "related",
    LastGeneStuck: "genes",
    OnlySetsBits: "genes",
    NoMutation: "genes",
    Unseeded: "same-seed",
    NotNormalised: "survivors",
    PopulationRange: "survivors",
    LosesAnEnd: "survivors",
}
