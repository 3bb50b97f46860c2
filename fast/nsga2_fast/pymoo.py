"""The balanced rule for pymoo: `NSGA2(survival=BalancedSurvival())`."""

from typing import Any

import numpy as np
from pymoo.core.survival import Survival

from nsga2_fast.hosted import select_by_front

__all__ = ["BalancedSurvival"]


class BalancedSurvival(Survival):  # type: ignore[misc]
    """In place of `RankAndCrowding`. pymoo's base class ranks infeasible individuals last."""

    def __init__(self) -> None:
        super().__init__(filter_infeasible=True)

    def _do(
        self, problem: Any, pop: Any, *_: Any, n_survive: int, random_state: Any = None, **__: Any
    ) -> Any:
        maximised = -pop.get("F").astype(float)
        fronts = select_by_front(maximised, n_survive, np.random.default_rng(random_state))
        for rank, front in enumerate(fronts):
            for row, distance in zip(front.rows, front.distances, strict=True):
                pop[row].set("rank", rank)
                pop[row].set("crowding", distance)
        return pop[[row for front in fronts for row in front.survivors]]
