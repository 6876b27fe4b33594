(** Theorems 5.1 to 5.3, from the definition of a best response, and the branches of Figure 1. *)

From Clearing Require Export Claims Crossings.

Section Proofs.
Context {station : Station} {means : Means} {law : Law}.

Lemma equilibrium_iff s : valid s ->
  equilibrium s <-> forall n, reaches s n -> best_response (s n) (S_ao n s).
Proof. intros Hs. split; intros best n seen; apply best, arrivals_positive; assumption. Qed.

Lemma response_joining s n : valid s -> joins_below s n ->
  best_response (s n) (S_ao n s) <-> best_response (s n) (F n (s n)).
Proof.
  intros Hs joins. rewrite benefit_joining by assumption. pose proof (F_sign n (s n) (Hs n)).
  by_signs.
Qed.

Lemma equilibrium_joining s n : valid s -> equilibrium s -> joins_below s n ->
  best_response (s n) (F n (s n)).
Proof.
  intros Hs best joins. apply response_joining; try assumption.
  apply (proj1 (equilibrium_iff s Hs) best). routine.
Qed.

(** * When there is one equilibrium *)

Lemma only_balk : F 0 0 <= 0 -> (forall theta, 0 < theta <= 1 -> F 0 theta < 0) ->
  only_equilibrium always_balk.
Proof.
  intros empty loses s Hs. split.
  - intros best [|n] reached; [|specialize (reached O ltac:(lia))]; unfold always_balk in *; [|lra].
    pose proof (equilibrium_joining s 0 Hs best (empty_joins s)).
    pose proof (Hs O). specialize (loses (s O)). by_signs.
  - intros acts. assert (balks : s O = 0) by (apply (acts O); routine).
    apply equilibrium_iff; [assumption|]. intros [|n] reached.
    + apply response_joining; try routine. rewrite balks. by_signs.
    + specialize (reached O ltac:(lia)). lra.
Qed.

Lemma only_join : (forall n, 0 <= F n 1) -> (forall n theta, 0 <= theta < 1 -> 0 < F n theta) ->
  only_equilibrium always_join.
Proof.
  intros full gains s Hs. split.
  - intros best n _. induction n as [n IH] using lt_wf_ind.
    pose proof (equilibrium_joining s n Hs best IH).
    pose proof (Hs n). specialize (gains n (s n)). unfold always_join. by_signs.
  - intros acts. assert (joins : forall n, s n = 1) by (intros n; apply (acts n); routine).
    apply equilibrium_iff; [assumption|]. intros n _.
    apply response_joining; [assumption | intros k _; apply joins |].
    rewrite joins. specialize (full n). by_signs.
Qed.

Lemma only_reverse root : 0 < indicator -> only_root 0 root -> only_equilibrium (reverse 0 root).
Proof.
  intros case_B is_root s Hs. pose proof (root_is_zero _ _ is_root) as zero.
  destruct is_root as [inside _]. pose proof (F_sign 0 root ltac:(lra)).
  assert (first : S_ao 0 s = H_at 0 (s O)) by (apply benefit_joining; routine).
  rewrite equilibrium_iff by assumption. split.
  - intros best. assert (mixes : s O = root).
    { specialize (best O ltac:(routine)). pose proof (Hs O).
      pose proof (H_in_theta 0 root (s O)). pose proof (H_in_theta 0 (s O) root). by_signs. }
    intros n _. induction n as [[|n] IH] using lt_wf_ind; [assumption|].
    assert (reached : reaches s (S n)).
    { intros k Hk. rewrite IH by assumption. apply (reverse_reaches root (S n)); routine. }
    pose proof (benefit_moves s 0 (S n) Hs reached ltac:(lia)). specialize (best _ reached).
    pose proof (Hs (S n)). rewrite mixes in first. change (s (S n) = 1). by_signs.
  - intros acts n reached. rewrite (acts O) in first by routine. rewrite (acts n) by routine.
    change (reverse 0 root O) with root in first.
    destruct n as [|n]; unfold reverse; simpl; [by_signs|].
    pose proof (benefit_moves s 0 (S n) Hs reached ltac:(lia)). by_signs.
Qed.

Lemma all_lose : (forall n theta, 0 <= theta <= 1 -> F n theta < 0) -> only_equilibrium always_balk.
Proof. intros loses. apply only_balk; [apply Rlt_le | intros]; apply loses; lra. Qed.

Lemma all_gain : (forall n theta, 0 <= theta <= 1 -> 0 < F n theta) -> only_equilibrium always_join.
Proof. intros gains. apply only_join; intros; [apply Rlt_le|]; apply gains; lra. Qed.

(** * Case A *)

Theorem claim_figure_1_case_a_i_holds : claim_figure_1_case_a_i.
Proof.
  intros [case_A ?]. apply all_lose. intros n theta ?.
  pose proof (subcase_I 1 (in_case_A case_A) n theta). lra.
Qed.

Theorem claim_figure_1_case_a_iii_holds : claim_figure_1_case_a_iii.
Proof.
  intros [case_A ?]. apply all_gain. intros n theta ?.
  pose proof (subcase_III 1 (in_case_A case_A) n theta). lra.
Qed.

(** Level n_0 + 1 adds no condition, as joining there is worth less than at n_0. *)
Lemma threshold_equilibrium n_0 theta : indicator < 0 -> 0 <= theta < 1 ->
  equilibrium (threshold n_0 theta)
  <-> (forall n, (n < n_0)%nat -> 0 <= F n 1) /\ best_response theta (F n_0 theta).
Proof.
  intros case_A Htheta. assert (Hs : valid (threshold n_0 theta)) by routine. split.
  - intros best. split; [intros n below|].
    + pose proof (equilibrium_joining _ n Hs best ltac:(routine)) as response.
      rewrite threshold_below in response by assumption. by_signs.
    + pose proof (equilibrium_joining _ n_0 Hs best ltac:(routine)) as response.
      now rewrite threshold_at in response.
  - intros [below here]. apply equilibrium_iff; [assumption|]. intros n reached.
    assert (last : best_response (threshold n_0 theta n_0) (S_ao n_0 (threshold n_0 theta)))
      by (apply response_joining; try routine; now rewrite threshold_at).
    destruct (Nat.lt_total n n_0) as [less|[->|more]]; [|assumption|].
    + apply response_joining; try routine. rewrite threshold_below by assumption.
      specialize (below n less). by_signs.
    + pose proof (benefit_moves _ n_0 n Hs reached more).
      rewrite threshold_at in last. rewrite threshold_above by assumption. by_signs.
Qed.

Theorem claim_figure_1_case_a_ii_holds : claim_figure_1_case_a_ii.
Proof.
  intros (case_A & ? & ?). thresholds 1. exists L, L_plus, U_minus, U.
  assert (roots : forall n, (L_plus <= n < U_minus)%nat -> only_root n (theta_of n)).
  { intros n range. apply theta_is_the_root.
    assert (F n 0 < 0) by by_places. assert (0 < F n 1) by by_places. nra. }
  do 4 (split; [find_least|]). splits; [lia | | | assumption |].
  - intros best. destruct (equilibrium_joining _ U join_valid best (join_joins U)) as [gains _].
    unfold always_join in gains. by_places.
  - intros n_0. rewrite threshold_equilibrium by lra. unfold best_response. split.
    + intros (below & _ & here). split; [by_places|].
      apply Nat.nlt_ge. intros beyond. specialize (below U beyond). by_places.
    + intros range. splits; intros; (lra || by_places).
  - intros n_0 theta mixed. rewrite threshold_equilibrium by lra. split.
    + intros [_ here]. assert (zero : F n_0 theta = 0) by by_signs.
      pose proof (rises_in_theta 1 (in_case_A case_A) n_0) as rises.
      assert (F n_0 0 < 0) by (specialize (rises 0 theta); lra).
      assert (0 < F n_0 1) by (specialize (rises theta 1); lra). clear rises here.
      assert (range : (L_plus <= n_0 < U_minus)%nat) by (split; by_places).
      split; [assumption | apply (roots n_0 range); lra].
    + intros [range ->]. split; [intros; by_places|].
      rewrite (root_is_zero _ _ (roots n_0 range)). by_signs.
Qed.

Theorem claim_theorem_5_1_holds : claim_theorem_5_1.
Proof.
  exact (conj H_U_converges (conj claim_figure_1_case_a_i_holds
        (conj claim_figure_1_case_a_ii_holds claim_figure_1_case_a_iii_holds))).
Qed.

(** * The loops of Figure 1 *)

Theorem claim_figure_1_n_u_loop_holds : claim_figure_1_n_u_loop.
Proof.
  intros (? & ? & ?). thresholds 1. give_thresholds.
  enough (finds : forall gap n, (n + gap = U)%nat -> count_up (S gap) n = Some U)
    by now apply finds.
  induction gap as [|gap IH]; intros n distance; cbn [count_up]; destruct (Rge_dec (F n 1) 0).
  - exfalso. by_places.
  - f_equal. lia.
  - apply (IH (S n)). lia.
  - exfalso. by_places.
Qed.

Theorem claim_figure_1_n_u_minus_holds : claim_figure_1_n_u_minus.
Proof.
  intros (? & ? & ?). thresholds 1. give_thresholds. split; [assumption|].
  replace (if Rgt_dec _ _ then _ else _) with U_minus by (destruct (Rgt_dec _ _); by_places).
  find_least.
Qed.

Theorem claim_figure_1_n_l_plus_holds : claim_figure_1_n_l_plus.
Proof.
  intros (? & ? & ?). thresholds 1. give_thresholds.
  assert (finds : forall n, (L <= n)%nat -> count_down n = L).
  { induction n as [|n IH]; intros from; simpl; [lia|].
    destruct (Rle_dec _ _); [apply IH|]; by_places. }
  rewrite finds by lia. cbv zeta.
  replace (if Rlt_dec _ _ then _ else _) with L_plus by (destruct (Rlt_dec _ _); by_places).
  split; find_least.
Qed.

(** * Case B *)

Theorem claim_figure_1_case_b_i_holds : claim_figure_1_case_b_i.
Proof.
  intros [case_B ?]. apply all_gain. intros n theta ?.
  pose proof (subcase_I (-1) (in_case_B case_B) n theta). lra.
Qed.

Theorem claim_figure_1_case_b_iii_holds : claim_figure_1_case_b_iii.
Proof.
  intros [case_B ?]. apply all_lose. intros n theta ?.
  pose proof (subcase_III (-1) (in_case_B case_B) n theta). lra.
Qed.

Theorem claim_figure_1_case_b_ii_join_holds : claim_figure_1_case_b_ii_join.
Proof.
  intros [case_B _] tie. pose proof (in_case_B case_B) as reversed.
  assert (full : forall n, 0 <= F n 1).
  { intros [|n]; [lra|]. pose proof (falls_in_n _ reversed 1 0 (S n) ltac:(lra) ltac:(lia)). lra. }
  apply only_join; [assumption|]. intros n theta Htheta.
  pose proof (rises_in_theta _ reversed n theta 1). specialize (full n). lra.
Qed.

Theorem claim_figure_1_case_b_ii_balk_holds : claim_figure_1_case_b_ii_balk.
Proof.
  intros [case_B _] _ empty. apply only_balk; [assumption|]. intros theta Htheta.
  pose proof (rises_in_theta (-1) (in_case_B case_B) 0 0 theta). lra.
Qed.

Theorem claim_figure_1_case_b_ii_mixed_holds : claim_figure_1_case_b_ii_mixed.
Proof.
  intros [case_B _] ? ?. assert (root : only_root 0 (theta_of 0)) by (apply theta_is_the_root; nra).
  split; [|apply only_reverse]; assumption.
Qed.

Theorem claim_theorem_5_2_holds : claim_theorem_5_2.
Proof.
  hnf. splits; [exact H_U_converges | exact claim_figure_1_case_b_i_holds |
               | exact claim_figure_1_case_b_iii_holds].
  intros case. pose proof case as (? & ? & ?). thresholds (-1). exists L_plus, U_minus.
  do 2 (split; [find_least|]). splits; intros.
  - apply (claim_figure_1_case_b_ii_join_holds case). by_places.
  - apply (claim_figure_1_case_b_ii_balk_holds case); by_places.
  - apply (claim_figure_1_case_b_ii_mixed_holds case); by_places.
Qed.

(** * Case C *)

Lemma H_constant n theta : indicator = 0 -> 0 <= theta <= 1 -> H_at n theta = H_U 0.
Proof.
  intros case_C Htheta. pose proof (H_tends n theta Htheta). pose proof (H_tends 0 1 ltac:(lra)).
  by_signs.
Qed.

Theorem claim_theorem_5_3_holds : claim_theorem_5_3.
Proof.
  intros case_C.
  assert (sign : forall n theta, 0 <= theta <= 1 -> same_sign (F n theta) (H_U 0)).
  { intros n theta Htheta. rewrite <- (H_constant n theta) by assumption. now apply F_sign. }
  splits; intros start.
  - apply all_lose. intros n theta Htheta. specialize (sign n theta Htheta). by_signs.
  - intros s Hs. apply equilibrium_iff; [assumption|]. intros n reached.
    assert (S_ao 0 s = 0) by (rewrite benefit_joining, H_constant; routine).
    destruct n as [|n]; [|pose proof (benefit_moves s 0 (S n) Hs reached ltac:(lia))]; by_signs.
  - apply all_gain. intros n theta Htheta. specialize (sign n theta Htheta). by_signs.
Qed.

End Proofs.
