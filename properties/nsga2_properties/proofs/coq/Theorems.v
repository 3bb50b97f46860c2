(** Every statement of Statements.v, with its proof.

    Proofs/Algorithm.v shows what the oracle's code does. The lemmas follow from those facts. *)

From Nsga2 Require Statements.
From Nsga2 Require Import Proofs.Algorithm Proofs.Facts Proofs.CriticalFront Proofs.Survival.
From Nsga2 Require Import Proofs.Benchmarks Proofs.Runs Proofs.BenchmarkLemmas.
From Nsga2 Require Import Proofs.ManyObjectives Proofs.Inequality Proofs.Minimizing.

Theorem legal_choices_give_a_result_is_proved : Statements.legal_choices_give_a_result.
Proof. exact legal_choices_give_a_result_holds. Qed.

Theorem select_gives_the_survivors_is_proved : Statements.select_gives_the_survivors.
Proof. exact select_gives_the_survivors_holds. Qed.

Theorem minimizing_is_negating_is_proved : Statements.minimizing_is_negating.
Proof. exact minimizing_is_negating_holds. Qed.

Theorem fronts_are_the_ranks_is_proved : Statements.fronts_are_the_ranks.
Proof. exact fronts_are_the_ranks_holds. Qed.

Theorem distances_are_the_papers_is_proved : Statements.distances_are_the_papers.
Proof. exact distances_are_the_papers_holds. Qed.

Theorem exactly_N_survive_is_proved : Statements.exactly_N_survive.
Proof. exact exactly_N_survive_holds. Qed.

Theorem rank_comes_first_is_proved : Statements.rank_comes_first.
Proof. exact rank_comes_first_holds. Qed.

Theorem distance_comes_next_is_proved : Statements.distance_comes_next.
Proof. exact distance_comes_next_holds. Qed.

Theorem each_value_gets_its_quota_is_proved : Statements.each_value_gets_its_quota.
Proof. exact each_value_gets_its_quota_holds. Qed.

Definition oracle_facts : OracleFacts := {|
  fact_result := legal_choices_give_a_result_holds;
  fact_fronts := fronts_are_the_ranks_holds;
  fact_distances := distances_are_the_papers_holds;
  fact_exactly_N := exactly_N_survive_holds;
  fact_rank_first := rank_comes_first_holds;
  fact_distance_next := distance_comes_next_holds;
  fact_quota := each_value_gets_its_quota_holds;
  fact_arguments := selects_input
|}.

Theorem lemma_1_is_proved : Statements.lemma_1.
Proof. exact (lemma_1_holds oracle_facts). Qed.

Theorem bound_U_is_proved : Statements.bound_U.
Proof. exact (bound_U_holds oracle_facts). Qed.

Theorem lemma_2_is_proved : Statements.lemma_2.
Proof. exact (lemma_2_holds oracle_facts). Qed.

Theorem lemma_4_is_proved : Statements.lemma_4.
Proof. exact (lemma_4_holds oracle_facts). Qed.

Theorem benchmarks_are_the_papers_is_proved : Statements.benchmarks_are_the_papers.
Proof. exact benchmarks_are_the_papers_holds. Qed.

Theorem runs_go_on_is_proved : Statements.runs_go_on.
Proof. exact (runs_go_on_holds oracle_facts). Qed.

Theorem lemma_6_is_proved : Statements.lemma_6.
Proof. exact (lemma_6_holds oracle_facts). Qed.

Theorem lemma_16_is_proved : Statements.lemma_16.
Proof. exact (lemma_16_holds oracle_facts). Qed.

Theorem lemma_19_is_proved : Statements.lemma_19.
Proof. exact (lemma_19_holds oracle_facts). Qed.

Theorem lemma_20_is_proved : Statements.lemma_20.
Proof. exact (lemma_20_holds oracle_facts). Qed.

Theorem benchmark_bounds_is_proved : Statements.benchmark_bounds.
Proof. exact (benchmark_bounds_holds oracle_facts). Qed.

Theorem theorem_3_survival_is_proved : Statements.theorem_3_survival.
Proof. exact (theorem_3_survival_holds oracle_facts). Qed.

Theorem theorem_5_survival_is_proved : Statements.theorem_5_survival.
Proof. exact (theorem_5_survival_holds oracle_facts). Qed.

Theorem lemma_18_is_proved : Statements.lemma_18.
Proof. exact lemma_18_holds. Qed.
