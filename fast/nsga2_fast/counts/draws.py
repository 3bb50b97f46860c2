"""Drawing counts, for many runs at once."""

import numpy as np

from nsga2_fast.arrays import Array, Ints

# Up to this many runs, numpy's own draw for each run is quicker than halving all at once.
FEW_RUNS = 8


def multinomial(trials: Ints, chances: Array, rng: np.random.Generator) -> Ints:
    """(rows,) trials and (rows, columns) chances -> (rows, columns) counts.

    numpy gives the last column whatever chance the others leave, with all their rounding errors.
    So the likeliest column goes last, and a rare one, such as a jump, keeps its own chance.
    """
    rows, likeliest = np.arange(len(chances)), chances.argmax(axis=1)
    moved = np.empty((len(chances), chances.shape[1] + 1))
    moved[:, :-1], moved[:, -1] = chances, chances[rows, likeliest]
    moved[rows, likeliest] = 0
    counts: Ints = rng.multinomial(trials, moved)
    counts[rows, likeliest] = counts[:, -1]
    return counts[:, :-1]


def draw_by_lot(pool: Ints, wanted: Ints, rng: np.random.Generator) -> Ints:
    """(runs, columns) counts of a uniform subset of each run's pool, which is below 10^9.

    The places are split between the two halves of the columns, then within each half, and so on.
    """
    runs, columns = pool.shape
    if runs <= FEW_RUNS:
        return np.array(list(map(rng.multivariate_hypergeometric, pool, wanted)))
    padded = np.zeros((runs, 1 << (columns - 1).bit_length()), np.intp)
    padded[:, :columns] = pool
    totals = [padded.ravel()]
    while len(totals[-1]) > 2 * runs:
        totals.append(totals[-1][0::2] + totals[-1][1::2])
    places = wanted
    for halves in reversed(totals):
        split = np.empty_like(halves)
        split[0::2] = rng.hypergeometric(halves[0::2], halves[1::2], places)
        split[1::2] = places - split[0::2]
        places = split
    return places.reshape(runs, -1)[:, :columns]
