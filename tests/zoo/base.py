"""A plain NSGA-II in doubles, in small methods, so that a subclass can get just one thing wrong."""

import numpy as np


class Classic:
    rule = "classic"
    caught_by = "legal"

    def __call__(self, values, keep, seed):
        self.rng = self.generator(seed)
        self.F = self.read(values)
        ranks = self.ranks(self.F)
        critical = np.sort(ranks)[keep - 1]
        ahead, front = np.flatnonzero(ranks < critical), np.flatnonzero(ranks == critical)
        chosen = self.truncate(self.F[front], keep - len(ahead))
        return [*ahead, *self.rows_of(front, chosen)]

    def generator(self, seed):
        return np.random.default_rng(seed)

    def read(self, values):
        return np.array(values)

    def dominance(self, F):
        """[i, j] says whether row i dominates row j."""
        at_least = np.logical_and.reduce([f[:, None] >= f for f in F.T])
        return at_least & ~at_least.T

    def ranks(self, F):
        dominance = self.dominance(F)
        dominators, ranks = dominance.sum(axis=0), np.full(len(F), len(F))
        for rank in range(len(F)):
            front = (dominators == 0) & (ranks == len(F))
            if not front.any():
                break
            ranks[front] = rank
            dominators -= dominance[front].sum(axis=0)
        return ranks

    def order(self, f):
        return np.argsort(f, kind="stable")

    def spread(self, f, j):
        return np.ptp(f)

    end = np.inf

    def share(self, f, j):
        order, share = self.order(f), np.zeros(len(f))
        if spread := self.spread(f, j):
            share[order[1:-1]] = self.gaps(f[order]) / spread
        share[order[[0, -1]]] = self.end
        return share

    def gaps(self, ascending):
        return ascending[2:] - ascending[:-2]

    def combine(self, shares):
        return shares.sum(axis=0)

    def distances(self, F):
        return self.combine(np.array([self.share(f, j) for j, f in enumerate(F.T)]))

    def truncate(self, F, wanted):
        distances = self.distances(F)
        self.critical = np.sort(distances)[-wanted]
        ahead = np.flatnonzero(distances > self.critical)
        tied = np.flatnonzero(distances == self.critical)
        return [*ahead, *self.tie_break(F, tied, wanted - len(ahead))]

    def tie_break(self, F, tied, s):
        return self.rng.permutation(tied)[:s]

    def rows_of(self, front, chosen):
        return front[list(chosen)]


class Balanced(Classic):
    rule = "balanced"

    def key(self, value):
        return tuple(value)

    def quota(self, F, groups, s):
        return s // len(groups)

    def lot(self, F, rest, places):
        return self.rng.permutation(rest)[:places]

    def tie_break(self, F, tied, s):
        groups = {}
        for x in self.rng.permutation(tied):
            groups.setdefault(self.key(F[x]), []).append(x)
        quota = self.quota(F, groups, s)
        won = [x for group in groups.values() for x in group[:quota]][:s]
        return [*won, *self.lot(F, np.setdiff1d(tied, won), s - len(won))]


class Single(Balanced):
    """Every step in single precision."""

    def read(self, values):
        with np.errstate(over="ignore"):
            return np.array(values, dtype=np.float32)

    def share(self, f, j):
        with np.errstate(all="ignore"):
            return super().share(f, j).astype(np.float32)


def with_common_limits(target):
    """As much real code, it takes only rows = 2·keep, two objectives and a keep divisible by 4."""

    def limited(values, keep, seed):
        if len(values) != 2 * keep or keep % 4:
            raise ValueError("give a population of a size divisible by 4, and its offspring")
        assert len(values[0]) == 2
        return target(values, keep, seed)

    limited.rule = target.rule
    return limited


def variant(base, **methods):
    return type("Variant", (base,), methods)()
