(** With two objectives, each value of the first front has a copy with a positive distance. So with
    room for all positive distances no value is lost, whatever the rule. *)

From Nsga2 Require Import Model Prelude Statements.
From Nsga2 Require Import Proofs.Reasoning Proofs.Facts Proofs.Gaps Proofs.CriticalFront.

Lemma pairs_with_one_start_compare (u v : Value) : len u = 2 -> len v = 2 ->
  item u 0 0%Qc = item v 0 0%Qc -> ~ incomparable u v.
Proof.
  intros Pair_u%(Nat2Z.inj _ 2) Pair_v%(Nat2Z.inj _ 2).
  destruct u as [|a [|b [|]]]; try discriminate. destruct v as [|c [|d [|]]]; try discriminate.
  change (a = c -> ~ incomparable [a; b] [c; d]). intros <- [Not_above Not_below].
  destruct (Qclt_le_dec b d) as [Below%Qclt_le_weak|Above]; [apply Not_below|apply Not_above];
    repeat constructor; auto using Qcle_refl.
Qed.

Theorem two_objective_survival_holds : OracleFacts -> two_objective_survival.
Proof.
  intros Oracle rule R N step x Selects Two Large Member.
  destruct (first_front_cases Oracle Selects) as [Whole|[Critical Places]]; [eauto|].
  destruct (fact_distances Oracle _ _ _ _ Selects) as [Orders Papers].
  assert (Room : positives step <= places step).
  { rewrite (positives_for_each_value Oracle Selects), Two, Critical. lia. }
  assert (Pairs : forall y, In y (front step 1) -> len (value R y) = 2).
  { destruct (fact_arguments Oracle _ _ _ _ Selects) as (_ & Lengths & _).
    rewrite Forall_forall, Two in Lengths.
    intros y Row%(first_front_rows Oracle Selects)%in_interval. now apply Lengths, item_In. }
  destruct (some_distance_is_positive R (critical_front step) (Step_orders step) 0 x)
    as (y & Also_member & Same_start & Positive);
    [apply (front_NoDup Oracle Selects)|easy|lia|congruence|].
  exists y. split.
  - apply (positives_survive Oracle Selects); now rewrite ?Papers.
  - rewrite Critical in Also_member.
    destruct (first_front_incomparable Oracle Selects y x) as [Incomparable|]; try easy.
    apply pairs_with_one_start_compare in Incomparable; now auto.
Qed.
