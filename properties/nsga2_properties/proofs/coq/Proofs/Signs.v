(** When a distance is positive: the signs of sums and of quotients. *)

From Nsga2 Require Import Prelude Statements Proofs.Reasoning Proofs.Counts.

Definition nonnegative (d : Distance) := match d with Finite q => (0 <= q)%Qc | _ => True end.

Lemma finite_is_positive q : is_positive (Finite q) = true <-> (0 < q)%Qc.
Proof.
  change (negb (Qle_bool q 0%Qc) = true <-> (0 < q)%Qc).
  rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff.
  split; [apply Qnot_le_lt|apply Qlt_not_le].
Qed.

Lemma zero_unless_positive d : nonnegative d -> py_eq d (Finite 0%Qc) = negb (is_positive d).
Proof.
  intros Sign. unfold py_eq. destruct eq_dec as [->|Not_zero]; [easy|].
  destruct d as [q|]; [|easy]. destruct (Qcle_lt_or_eq _ _ Sign) as [Above| <-]; [|easy].
  now apply finite_is_positive in Above as ->.
Qed.

Lemma positive_upwards d e : py_le d e = true -> is_positive d = true -> is_positive e = true.
Proof.
  destruct d as [a|], e as [b|]; try easy. rewrite !finite_is_positive.
  intros Below%Qle_bool_iff Positive. now apply Qclt_le_trans with a.
Qed.

Lemma nonnegative_add d e : nonnegative d -> nonnegative e -> nonnegative (py_add d e).
Proof. destruct d as [a|], e as [b|]; try easy. apply (Qcplus_le_compat 0 a 0 b). Qed.

Lemma is_positive_add d e : nonnegative d -> nonnegative e ->
  is_positive (py_add d e) = is_positive d || is_positive e.
Proof.
  destruct d as [a|], e as [b|]; try easy; [|now rewrite orb_true_r].
  intros Sign_a Sign_b. change (py_add _ _) with (Finite (a + b)).
  destruct (Qcle_lt_or_eq _ _ Sign_a) as [Positive| <-]; [|now rewrite Qcplus_0_l].
  rewrite (proj2 (finite_is_positive a) Positive). apply finite_is_positive.
  apply Qclt_le_trans with (a + 0)%Qc; [now rewrite Qcplus_0_r|].
  apply Qcplus_le_compat; [apply Qcle_refl|easy].
Qed.

(** A sum of nonnegative distances is positive just if one of them is. *)
Lemma sign_of_sum {A} (g : A -> Distance) l : (forall j, In j l -> nonnegative (g j)) ->
  nonnegative (py_sum (map g l) (Finite 0%Qc)) /\
  is_positive (py_sum (map g l) (Finite 0%Qc)) = existsb (fun j => is_positive (g j)) l.
Proof.
  induction l as [|j l IH] using rev_ind; intros Each; [easy|].
  destruct IH as [Sign Positive]; [auto using in_or_app|].
  assert (Last : nonnegative (g j)) by auto using in_or_app, in_eq.
  rewrite py_sum_last, existsb_app, is_positive_add, Positive by easy.
  split; [now apply nonnegative_add|]. cbn [existsb]. now rewrite orb_false_r.
Qed.

Lemma quotient_nonnegative (a b : Qc) : (0 <= a -> 0 <= b -> 0 <= a / b)%Qc.
Proof.
  unfold Qcle, Qcdiv, Qcmult, Qcinv. cbn [this Q2Qc]. rewrite !Qred_correct.
  auto using Qmult_le_0_compat, Qinv_le_0_compat.
Qed.

Lemma quotient_positive (a b : Qc) : (0 < a -> 0 < b -> 0 < a / b)%Qc.
Proof.
  unfold Qclt, Qcdiv, Qcmult, Qcinv. cbn [this Q2Qc]. rewrite !Qred_correct.
  auto using Qmult_lt_0_compat, Qinv_lt_0_compat.
Qed.
