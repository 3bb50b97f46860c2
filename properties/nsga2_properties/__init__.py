"""The paper's claims as executable properties, and the means to hold any NSGA-II to them.

Hypothesis strategies are in `nsga2_properties.strategies`.
"""

from nsga2_properties.claims.catalogue import CLAIMS
from nsga2_properties.claims.claim import Claim, Premise
from nsga2_properties.evidence.markov import expected_evaluations
from nsga2_properties.judging.judge import judge
from nsga2_properties.judging.verdict import Verdict
from nsga2_properties.own_rule import check_rule
from nsga2_properties.steering import observed_step

__all__ = [
    "CLAIMS",
    "Claim",
    "Premise",
    "Verdict",
    "check_rule",
    "expected_evaluations",
    "judge",
    "observed_step",
]
