import pytest
from deap.tools import selNSGA2
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from examples import four_objectives
from examples.four_objectives import FRONT, in_deap, in_pymoo
from nsga2_fast.deap import selBalancedNSGA2
from nsga2_fast.pymoo import BalancedSurvival


@pytest.mark.parametrize(
    ("run", "stock", "ours"),
    [(in_pymoo, RankAndCrowding(), BalancedSurvival()), (in_deap, selNSGA2, selBalancedNSGA2)],
    ids=["pymoo", "deap"],
)
@pytest.mark.thorough
def test_the_stock_operator_stalls_and_ours_covers_the_front(run, stock, ours):
    assert max(run(stock)) < FRONT
    held = run(ours)
    assert held[-1] == FRONT
    assert held == sorted(held)  # Lemma 4: no value is ever lost


def test_the_seed_of_a_pymoo_run_decides_who_survives(monkeypatch):
    """CI also runs this on pymoo 0.6.1.5, which seeds numpy's global generator instead."""
    monkeypatch.setattr(four_objectives, "GENERATIONS", 4)

    def survivors(seed):
        genomes = []

        class Recorded(BalancedSurvival):
            def _do(self, *arguments, **options):
                kept = super()._do(*arguments, **options)
                genomes.append(kept.get("X").tolist())
                return kept

        in_pymoo(Recorded(), seed)
        return genomes

    assert survivors(1) == survivors(1) != survivors(2)
