import pytest
from deap.tools import selNSGA2
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from examples.four_objectives import FRONT, in_deap, in_pymoo
from nsga2_fast.deap import selBalancedNSGA2
from nsga2_fast.pymoo import BalancedSurvival


@pytest.mark.parametrize(
    ("run", "stock", "ours"),
    [(in_pymoo, RankAndCrowding(), BalancedSurvival()), (in_deap, selNSGA2, selBalancedNSGA2)],
    ids=["pymoo", "deap"],
)
def test_the_stock_operator_stalls_and_ours_covers_the_front(run, stock, ours):
    assert max(run(stock)) < FRONT
    held = run(ours)
    assert held[-1] == FRONT
    assert held == sorted(held)  # Lemma 4: no value is ever lost
