(** To look among thresholds and reverse thresholds only, as the paper does, loses no equilibrium,
    and in Case A no welfare. *)

From Clearing Require Export Game Welfare.

Section Proofs.
Context {station : Station} {means : Means} {law : Law}.

(** In Case A, once joining is worth at most 0, it is worth less at every level above. *)
Lemma is_a_threshold s n : indicator < 0 -> valid s -> equilibrium s -> s n < 1 ->
  exists n_0 theta, 0 <= theta < 1 /\ acts_as (threshold n_0 theta) s.
Proof.
  intros case_A Hs best Hn. pose proof (proj1 (equilibrium_iff s Hs) best) as response.
  destruct (least_exists (fun k => s k < 1) n) as (n_0 & hesitates & before);
    [intros; lra | easy |].
  assert (joins : joins_below s n_0)
    by (intros k Hk; specialize (before k Hk); pose proof (Hs k); lra).
  exists n_0, (s n_0). split; [pose proof (Hs n_0); lra|].
  intros m. induction m as [m IH] using lt_wf_ind. intros reached.
  destruct (Nat.lt_total m n_0) as [less|[->|more]].
  - now rewrite threshold_below, joins.
  - now rewrite threshold_at.
  - assert (seen : reaches s m).
    { intros k Hk. rewrite (IH k Hk (reaches_lower _ k _ reached ltac:(lia))). now apply reached. }
    pose proof (benefit_moves s n_0 m Hs seen more). pose proof (response m seen).
    pose proof (response n_0 ltac:(routine)). pose proof (Hs m).
    rewrite threshold_above by assumption.
    by_signs.
Qed.

(** In Case B, once joining is worth at least 0, it is worth more at every level above. *)
Lemma is_a_reverse_threshold s : 0 < indicator -> valid s -> equilibrium s ->
  acts_as (reverse 0 (s O)) s.
Proof.
  intros case_B Hs best. pose proof (proj1 (equilibrium_iff s Hs) best) as response.
  intros m. induction m as [[|m] IH] using lt_wf_ind; intros reached; [reflexivity|].
  assert (seen : reaches s (S m)).
  { intros k Hk. rewrite (IH k Hk (reaches_lower _ k _ reached ltac:(lia))). now apply reached. }
  pose proof (benefit_moves s 0 (S m) Hs seen ltac:(lia)). pose proof (response _ seen).
  pose proof (response O ltac:(routine)). pose proof (seen O ltac:(lia)). pose proof (Hs (S m)).
  change (s (S m) = 1). by_signs.
Qed.

Lemma turns_or_not : indicator < 0 -> (exists n, F n 1 < 0) \/ (A_III /\ forall n, 0 < F n 1).
Proof.
  intros case_A. pose proof (in_case_A case_A) as case. destruct (Rlt_dec (limit H_U) 0).
  - left. destruct (turns_negative 1 case) as [n ?]; [lra|]. exists (S n).
    enough (1 * F (S n) 1 < 0) by lra. apply (falls_in_n 1 case 1 n); routine.
  - right. split; [unfold A_III; lra|]. intros k. pose proof (subcase_III 1 case k 1). lra.
Qed.

Theorem claim_all_strategies_equilibria_holds : claim_all_strategies_equilibria.
Proof.
  intros s Hs. splits.
  - intros case_A best. destruct (turns_or_not case_A) as [[n loses] | [subcase _]].
    + right. assert (search : forall m, joins_below s m \/ exists k, s k < 1).
      { induction m as [|m [joins|]]; [left; routine | | now right].
        destruct (Hs m) as [_ [|]]; [right; now exists m | left].
        intros k Hk. destruct (Nat.eq_dec k m) as [->|]; [assumption | apply joins; lia]. }
      destruct (search (S n)) as [joins | [k ?]]; [exfalso | now apply (is_a_threshold s k)].
      assert (response : best_response (s n) (F n (s n))).
      { apply equilibrium_joining; try assumption. intros k Hk. apply joins. lia. }
      rewrite joins in response by lia. by_signs.
    + left. now apply (claim_figure_1_case_a_iii_holds subcase s Hs).
  - intros case_B best. exists (s O). split; [apply Hs | now apply is_a_reverse_threshold].
  - intros case_C no_tie best. destruct (claim_theorem_5_3_holds case_C) as (balk & _ & join).
    destruct (Rlt_dec (H_U 0) 0); [left; now apply balk | right; apply join; (assumption || lra)].
  - intros case_C tie. destruct (claim_theorem_5_3_holds case_C) as (_ & every & _). auto.
Qed.

Theorem claim_all_strategies_welfare_bound_holds : claim_all_strategies_welfare_bound.
Proof. exact (conj gains_summable welfare_bounded). Qed.

Lemma takes_every_gain s : (forall n, gain s n = Rmax (F n 1) 0) -> optimal s.
Proof.
  intros gains. unfold optimal, W. rewrite (Series_ext _ _ gains).
  exact (conj eq_refl welfare_bounded).
Qed.

Theorem claim_all_strategies_optimum_case_a_holds : claim_all_strategies_optimum_case_a.
Proof.
  intros case_A. destruct (turns_or_not case_A) as [[n loses] | [_ gains]]; [left | right].
  - destruct (least_exists test_n_U n) as (U & first); [intros; tests; lra | assumption |].
    exists U. split; [assumption|]. destruct first as [here before]. unfold test_n_U in *.
    apply takes_every_gain. intros k. rewrite gain_value by routine.
    destruct (Nat.lt_total k U) as [less|[->|more]].
    + specialize (before k less).
      rewrite Rmax_left, mixture_joining, threshold_below, F_value by (lra || routine). ring.
    + rewrite threshold_at, Rmax_right; lra.
    + pose proof (falls_in_n 1 (in_case_A case_A) 1 U k ltac:(lra) more).
      rewrite threshold_above, Rmax_right; (assumption || lra).
  - split; [intros k; specialize (gains k); tests; lra|].
    apply takes_every_gain. intros k. specialize (gains k).
    rewrite Rmax_left, gain_value, mixture_joining, F_value by (lra || routine). unfold always_join.
    ring.
Qed.

End Proofs.
