"""A state machine walks whole runs, with Hypothesis choosing the ties, and checks every claim."""

from collections import Counter
from functools import partial

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from nsga2_properties import CLAIMS
from nsga2_properties.claims.quantities import ojzj_stage
from nsga2_properties.steering import StarvingChoices
from nsga2_properties.strategies import AdversarialChoices
from nsga2_reference import Problem, SeededChoices, evaluate, generations, pareto_front
from tests.support.cases import VARIANTS

PROBLEMS = [Problem("omm", 3), Problem("lotz", 4), Problem("ojzj", 5, k=2), Problem("omm", 4, 3)]


def test_the_claims_hold_along_whole_runs():
    bites = Counter()

    class Run(RuleBasedStateMachine):
        """Also the run's `Choices`: seeded mutation, and the current rule's selection."""

        def order(self, tied):
            return self.adversary.order(tied)

        def subset(self, rows, size):
            return self.adversary.subset(rows, size)

        @initialize(
            problem=st.sampled_from(PROBLEMS), variant=st.sampled_from(VARIANTS[::-1]),
            extra=st.sampled_from([8, 0]), seed=st.integers(0, 999),
        )  # fmt: skip
        def start(self, problem, variant, extra, seed):
            self.problem, self.index = problem, SeededChoices(seed).index
            self.is_safe = problem.guaranteed_population(variant[0]) is not None
            N = problem.guaranteed_population("balanced") + extra
            self.run = generations(
                partial(evaluate, problem),
                problem.n,
                N,
                rule=variant[0],
                ties=variant[1],
                choices=self,
            )
            self.values = next(self.run).values

        @rule(data=st.data())
        def iterate_with_drawn_choices(self, data):
            self.iterate(AdversarialChoices(data.draw))

        @rule(data=st.data())
        def iterate_against_one_value(self, data):
            victim = data.draw(st.sampled_from(sorted(set(self.values))))
            self.iterate(StarvingChoices(self.values, victim))

        def iterate(self, adversary):
            self.adversary, problem, before = adversary, self.problem, self.values
            generation = next(self.run)
            self.values = generation.values
            for claim in CLAIMS.values():
                claim.check(generation.step, problem)
                bites[claim.id] += claim.bites(generation.step, problem)
            if self.is_safe:
                assert pareto_front(problem) & set(before) <= set(self.values)
                assert max(self.values)[0] >= max(before)[0]
                assert max(map(sum, self.values)) >= max(map(sum, before))
            if problem.k:
                assert ojzj_stage(self.values, problem) >= ojzj_stage(before, problem)

    few = settings(max_examples=settings().max_examples // 2, stateful_step_count=10)
    run_state_machine_as_test(Run, settings=few)
    # A first front of unequal sums fills N only in the first steps of a larger problem.
    assert [claim for claim in CLAIMS if bites[claim] < 3 and claim != "best-sum"] == []
