(** The whole selection: under all legal choices it returns a step that follows Algorithm 1. *)

From Nsga2 Require Import Prelude Model Statements Proofs.Reasoning Proofs.Containers.
From Nsga2 Require Import Proofs.Fronts Proofs.Shares Proofs.Sorting Proofs.Classes.
From Nsga2 Require Import Proofs.TieBreaks.

(** The survivors are those [ahead] of the critical front F, those of F whose distance d is above
    some level, and the winners of the tie at that level. *)
Definition are_the_survivors rule R N ahead F d kept := exists level winners,
  Permutation kept (ahead ++ above d F level ++ winners) /\
  win_the_tie rule R (group d F level) (N - len ahead - len (above d F level)) winners.

Definition ahead_of_critical step := better_than step (Step_critical_rank step).

(** All that the statements need to know of a step. *)
Record follows_algorithm_1 rule R N step : Prop := {
  has_the_fronts : are_the_fronts R (Step_fronts step);
  has_the_critical_rank : 1 <= Step_critical_rank step /\
    len (ahead_of_critical step) < N <= len (ahead_of_critical step) + len (critical_front step);
  has_later_rows : exists later,
    Permutation (ahead_of_critical step ++ critical_front step ++ later) (rows R);
  has_the_orders : are_sorted R (critical_front step) (Step_orders step);
  has_the_distances : forall x, In x (critical_front step) ->
    distance step x = crowding_distance R (Step_orders step) x;
  has_the_survivors : are_the_survivors rule R N
    (ahead_of_critical step) (critical_front step) (distance step) (survivors step)
}.

Lemma critical_front_of step before F after :
  Step_fronts step = before ++ F :: after -> Step_critical_rank step = len before + 1 ->
  ahead_of_critical step = concat before /\ critical_front step = F.
Proof.
  unfold ahead_of_critical, better_than, critical_front, front, item, len. intros -> ->.
  rewrite Z.add_simpl_r, Nat2Z.id, nth_middle.
  now rewrite firstn_app, Nat.sub_diag, firstn_all, app_nil_r.
Qed.

Lemma part_of_the_rows R before F after :
  Permutation (before ++ F ++ after) (rows R) -> NoDup F /\ incl F (rows R).
Proof.
  intros Split. split.
  - pose proof (interval_NoDup 0 (len R)) as Distinct. fold (rows R) in Distinct.
    rewrite <- Split, !NoDup_app_iff in Distinct. tauto.
  - intros x Member. rewrite <- Split, !in_app_iff. tauto.
Qed.

(** * The crowding distances *)

Definition are_the_shares R F orders j (shares : PyDict Z Distance) :=
  forall x, In x F -> py_index shares x = Return (share R j (item orders j []) x).

Lemma shares_of_sorted_front R F orders j :
  Forall (fun v => len v = objectives R) R -> NoDup F -> incl F (rows R) -> F <> [] ->
  are_sorted R F orders -> 0 <= j < objectives R ->
  ensures (objective_shares R (item orders j []) j) (are_the_shares R F orders j).
Proof.
  intros Matrix Distinct Rows Inhabited Orders Objective. destruct (Orders j Objective) as [Same _].
  eapply ensures_weaken.
  - apply (objective_shares_spec R (objectives R)); [easy|easy| |now rewrite Same|].
    + intros Empty. rewrite Empty in Same. now apply Permutation_nil in Same.
    + intros x. rewrite Same. apply Rows.
  - intros shares Shares x. rewrite <- Same. apply Shares.
Qed.

Lemma shares_of_row R F orders objectives shares x : In x F ->
  Forall2 (are_the_shares R F orders) objectives shares ->
  py_map shares (fun share => let* part := py_index share x in Return part)
    = Return (map (fun j => share R j (item orders j []) x) objectives).
Proof.
  intros Member. induction 1 as [|j share objectives shares Share _ IH]; [easy|].
  cbn [py_map map]. now rewrite (Share x Member), IH.
Qed.

Definition distance_in (distances : PyDict Z Distance) x :=
  match lookup (dict_items distances) x with Some d => d | None => Finite 0%Qc end.

Lemma distance_in_table d F x : In x F -> distance_in (py_entries (table d F)) x = d x.
Proof. unfold distance_in, dict_items. rewrite lookup_table. now destruct in_dec. Qed.

Lemma classes_of_table d F : NoDup F -> let distances := py_entries (table d F) in
  ensures (distance_classes distances) (are_the_classes (distance_in distances) F).
Proof.
  intros Distinct distances.
  replace distances with (py_entries (table (distance_in distances) F)) at 1.
  - now apply distance_classes_spec.
  - apply f_equal, map_ext_in. intros x Member. unfold distances. now rewrite distance_in_table.
Qed.

(** * The selection *)

(** Given the fronts, the selection goes by rank, then by distance, then by the tie-break. *)
Theorem select_from_fronts_spec rule ties R fronts N choices :
  In rule ["classic"; "balanced"]%string -> Forall (fun v => len v = objectives R) R ->
  1 <= N <= len R -> are_the_fronts R fronts ->
  ensures (select_from_fronts R fronts N rule ties choices) (follows_algorithm_1 rule R N).
Proof.
  intros Rule Matrix Size Fronts. pose proof (proj1 Fronts) as All_rows. unfold select_from_fronts.
  (* The critical front F, and those ahead of it. *)
  eapply ensures_then.
  { apply critical_index_spec. rewrite (len_permutation _ _ All_rows).
    unfold rows. rewrite len_interval; lia. }
  intros rank (better & F & worse & -> & -> & Critical). rewrite concat_app in All_rows.
  destruct (part_of_the_rows _ _ _ _ All_rows) as [Distinct Rows].
  assert (Inhabited : F <> []) by (intros ->; change (len (@nil Z)) with 0 in Critical; lia).
  unfold py_sub, sub_int, py_len, py_members, members_iter, py_tuple.
  rewrite Z.add_simpl_r, slice_before.
  eapply ensures_then; [apply union_spec|]. intros by_rank By_rank.
  unfold py_iter, iter_tuple, iter_list, py_range, list_items in By_rank |- *.
  rewrite (len_permutation _ _ By_rank).
  eapply ensures_then_known; [apply index_middle|].
  (* The orders, the shares and the distances. *)
  apply ensures_then_known with (value R 0); [apply index_value, in_interval; lia|].
  fold (objectives R). eapply ensures_then.
  { apply (ensures_map_range (fun j => sorts_by (objective R j) F) _ _ []); [apply len_nonneg|].
    intros j Objective. eapply ensures_then; [|intros order Order; exact Order].
    now apply (sort_by_objective_spec R (objectives R)). }
  intros orders [One_each Orders]. eapply ensures_then.
  { apply (ensures_map (are_the_shares R F orders)). intros j Objective%in_interval.
    apply ensures_then_known with (item orders j []); [apply index_within; lia|].
    eapply ensures_then; [now apply (shares_of_sorted_front R F)|easy]. }
  intros shares Shares. apply ensures_then_known with (table (crowding_distance R orders) F).
  { apply py_map_pure. intros x Member. now rewrite (shares_of_row _ _ _ _ _ _ Member Shares). }
  rewrite dict_of_table by easy.
  (* The critical class, and those above it. *)
  eapply ensures_then; [now apply classes_of_table|]. intros classes [All_members Classes].
  eapply ensures_then.
  { apply critical_index_spec. rewrite (len_permutation _ _ All_members). lia. }
  intros index (higher & tied & lower & Split & -> & Critical_class).
  destruct (Classes _ _ _ Split) as (level & Tied & Higher).
  rewrite Split, Z.add_simpl_r, slice_before.
  eapply ensures_then; [apply union_spec|]. intros by_distance By_distance.
  rewrite (len_permutation _ _ By_distance). eapply ensures_then_known; [apply index_middle|].
  (* The tie. *)
  eapply ensures_then.
  { apply break_tie_spec; [easy| | |lia]; rewrite Tied; [now apply group_NoDup|].
    now intros x [Row%Rows _]%in_group. }
  intros tie_break Win. eapply ensures_then; [apply winners_spec|]. intros winners Winners.
  eapply ensures_then; [apply union_spec|]. intros kept Kept. cbn [ensures].
  match goal with |- follows_algorithm_1 _ _ _ ?result => set (step := result) end.
  destruct (critical_front_of step better F worse eq_refl eq_refl) as [Ahead Front].
  split; rewrite ?Ahead, ?Front.
  - exact Fronts.
  - split; [|exact Critical]. change (1 <= len better + 1). unfold len. lia.
  - now exists (concat worse).
  - exact Orders.
  - apply distance_in_table.
  - exists level, (all_winners tie_break). split.
    + cbn [concat] in Kept. now rewrite app_nil_r, By_rank, By_distance, Higher, Winners in Kept.
    + now rewrite Tied, (len_permutation _ _ Higher) in Win.
Qed.

(** * The arguments *)

Definition is_legal_input rule R N := 1 <= objectives R /\
  Forall (fun v => len v = objectives R) R /\ 1 <= N <= len R /\
  In rule ["classic"; "balanced"]%string.

Lemma require_returns {A} condition (a b : A) :
  can_return (py_require condition a) b -> condition = true /\ a = b.
Proof. now destruct condition. Qed.

Lemma require_passes {A} condition (a : A) : condition = true -> py_require condition a = Return a.
Proof. now intros ->. Qed.

Lemma objectives_of_first_row (R : list Value) : len (hd [] R) = objectives R.
Proof. now destruct R. Qed.

(** The oracle returns only on legal input. *)
Lemma returns_on_legal_input rule ties R N step :
  can_return (selection_step R N rule ties false AnyChoices) step ->
  is_legal_input rule R N /\ In ties ["random"; "stable"]%string.
Proof.
  intros (? & [Options _]%require_returns & Rest)%can_return_then.
  apply can_return_then in Rest as (? & [Matrix <-]%require_returns & Rest).
  apply can_return_then in Rest as (? & [Size _]%require_returns & _).
  rewrite andb_true_iff in Options, Matrix, Size. rewrite !py_in_true in Options.
  rewrite objectives_of_first_row, Z.leb_le, forallb_forall in Matrix. rewrite !Z.leb_le in Size.
  repeat split; try easy. apply Forall_forall. intros v Row. now apply Z.eqb_eq, Matrix.
Qed.

(** On legal input the checks pass, and the step follows Algorithm 1. *)
Theorem selection_step_spec rule ties R N :
  is_legal_input rule R N -> In ties ["random"; "stable"]%string ->
  ensures (selection_step R N rule ties false AnyChoices) (follows_algorithm_1 rule R N).
Proof.
  intros (Objectives & Matrix & Size & Rule) Ties. unfold selection_step.
  eapply ensures_then_known.
  { apply require_passes. now rewrite andb_true_iff, !py_in_true. }
  eapply ensures_then_known.
  { apply require_passes. rewrite objectives_of_first_row, andb_true_iff, Z.leb_le, forallb_forall.
    split; [easy|]. rewrite Forall_forall in Matrix. intros v Row. now apply Z.eqb_eq, Matrix. }
  eapply ensures_then_known.
  { apply require_passes. now rewrite andb_true_iff, !Z.leb_le. }
  eapply ensures_then; [exact (non_dominated_fronts_spec R _ Matrix)|]. intros fronts Fronts.
  eapply ensures_then; [now apply select_from_fronts_spec|easy].
Qed.
