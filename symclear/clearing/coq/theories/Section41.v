(** Section 4.1: the stationary laws. *)

From Clearing Require Import Claims Section3 Sums.

Section Proofs.
Context {station : Station} {means : Means} {law : Law}.

(** Split a formula into its parts, and close those that say only that a term makes sense. *)
Ltac parts := roots; hnf; splits; intros; splits; try lia; try (intros; lra).
Ltac as_defined :=
  rates; pose proof sqrt_Delta_positive; parts; try reflexivity;
  unfold A_, B_, coefficient, kappa; cbn [other]; (algebra || nonzero).

Theorem claim_4_1_holds : claim_4_1.
Proof. parts. apply p_value. Qed.

Theorem claim_4_2_holds : claim_4_2.
Proof. parts. apply p_value. Qed.

Theorem claim_4_3_holds : claim_4_3.
Proof. as_defined. Qed.

Theorem claim_4_4_holds : claim_4_4.
Proof. as_defined. Qed.

Theorem claim_4_5_holds : claim_4_5.
Proof. as_defined. Qed.

Theorem claim_4_6_holds : claim_4_6.
Proof. as_defined. Qed.

Theorem claim_4_7_holds : claim_4_7.
Proof. as_defined. Qed.

Theorem claim_4_8_holds : claim_4_8.
Proof. as_defined. Qed.

Lemma all_join_empty e : converges_from 0 (fun n => mu e * p n e) /\
  (lambda e + mu e + q e) * p 0 e
    = q (other e) * p 0 (other e) + sum_from 0 (fun n => mu e * p n e).
Proof.
  unfold p. destruct (visits_sum always_join e join_valid) as [summable ->]. split; [assumption|].
  rewrite <- balance_empty by routine. unfold always_join. ring.
Qed.

Lemma joining_occupied s e n : valid s -> (1 <= n)%nat -> s (n - 1)%nat = 1 -> s n = 1 ->
  (lambda e + mu e + q e) * p_ao n e s
    = q (other e) * p_ao n (other e) s + lambda e * p_ao (n - 1) e s.
Proof.
  intros Hs Hn below here. pose proof (balance_occupied s n e Hs Hn) as balance.
  rewrite below, here in balance. lra.
Qed.

Theorem claim_4_9_holds : claim_4_9.
Proof. exact (all_join_empty e1). Qed.

Theorem claim_4_10_holds : claim_4_10.
Proof. parts. apply (joining_occupied always_join e1); routine. Qed.

Theorem claim_4_11_holds : claim_4_11.
Proof. exact (all_join_empty e2). Qed.

Theorem claim_4_12_holds : claim_4_12.
Proof. parts. apply (joining_occupied always_join e2); routine. Qed.

Theorem claim_4_13_holds : claim_4_13.
Proof. parts; [now apply claim_derivation_generating_functions_holds | reflexivity]. Qed.

(** * Under a threshold *)

Lemma below_threshold n n_0 e theta : 0 <= theta <= 1 -> (n < n_0)%nat ->
  p_ao n e (threshold n_0 theta) = p n e.
Proof. intros. apply law_as_if_all_join; routine. Qed.

Lemma at_threshold n_0 e theta : 0 <= theta <= 1 ->
  p_ao n_0 e (threshold n_0 theta) = modes (A_ e) (B_ e) n_0 theta.
Proof. intros. rewrite law_joining, threshold_at; routine. Qed.

Lemma above_threshold n n_0 e theta : 0 <= theta <= 1 -> (n_0 + 1 < n)%nat ->
  p_ao n e (threshold n_0 theta) = 0.
Proof. intros. apply (law_unreached _ (n_0 + 1)); [|apply threshold_above|]; routine. Qed.

Ltac series how := evaluate how; splits; try assumption; try (intros; lia).

Theorem claim_4_14_holds : claim_4_14.
Proof. parts. apply below_threshold; routine. Qed.

Theorem claim_4_15_holds : claim_4_15.
Proof. hnf. intros. series (discounted_sum (A_ e) (B_ e) n_0 theta). now apply at_threshold. Qed.

Theorem claim_4_16_holds : claim_4_16.
Proof.
  hnf. intros. series (overflow_sum (A_ e) (B_ e) n_0 theta).
  rewrite law_value, mixture_overflow; routine.
Qed.

Theorem claim_4_17_holds : claim_4_17.
Proof. parts. apply above_threshold; routine. Qed.

Lemma threshold_visits e n_0 theta : 0 <= theta <= 1 ->
  sum_f_R0 (fun n => mu e * p_ao n e (threshold n_0 theta)) (n_0 + 1) = mu e * p_E e.
Proof.
  intros. rewrite <- (proj2 (visits_sum (threshold n_0 theta) e ltac:(routine))).
  symmetry. apply is_series_unique, series_ends.
  intros n Hn. rewrite above_threshold by assumption. ring.
Qed.

(** The balance equation that is given, with what the threshold does at its levels. *)
Ltac balance equation :=
  let given := fresh in
  pose proof equation as given; rewrite ?Nat.add_sub, ?threshold_at in given;
  repeat first [ rewrite threshold_below in given by lia | rewrite threshold_above in given
    by lia ];
  cbn [other] in given; rewrite ?threshold_visits by lra; lra.

Theorem claim_4_18_holds : claim_4_18.
Proof. parts. balance (balance_empty (threshold n_0 theta) e1 ltac:(routine)). Qed.

Theorem claim_4_19_holds : claim_4_19.
Proof. parts. balance (balance_occupied (threshold n_0 theta) n e1 ltac:(routine) ltac:(lia)). Qed.

Theorem claim_4_20_holds : claim_4_20.
Proof.
  parts. balance (balance_occupied (threshold n_0 theta) n_0 e1 ltac:(routine) ltac:(lia)).
Qed.

Theorem claim_4_21_holds : claim_4_21.
Proof.
  parts. balance (balance_occupied (threshold n_0 theta) (n_0 + 1) e1 ltac:(routine) ltac:(lia)).
Qed.

Theorem claim_4_22_holds : claim_4_22.
Proof. parts. balance (balance_empty (threshold n_0 theta) e2 ltac:(routine)). Qed.

Theorem claim_4_23_holds : claim_4_23.
Proof. parts. balance (balance_occupied (threshold n_0 theta) n e2 ltac:(routine) ltac:(lia)). Qed.

Theorem claim_4_24_holds : claim_4_24.
Proof.
  parts. balance (balance_occupied (threshold n_0 theta) n_0 e2 ltac:(routine) ltac:(lia)).
Qed.

Theorem claim_4_25_holds : claim_4_25.
Proof.
  parts. balance (balance_occupied (threshold n_0 theta) (n_0 + 1) e2 ltac:(routine) ltac:(lia)).
Qed.

Theorem claim_4_26_holds : claim_4_26.
Proof. parts. apply below_threshold; routine. Qed.

Theorem claim_4_27_holds : claim_4_27.
Proof. hnf. intros. series (plain_sum (A_ e) (B_ e)). apply at_threshold. lra. Qed.

Theorem claim_4_28_holds : claim_4_28.
Proof. parts. apply (law_unreached _ n_0); [|apply threshold_at|]; routine. Qed.

Theorem claim_4_29_holds : claim_4_29.
Proof. parts. apply law_empty; routine. Qed.

Theorem claim_4_30_holds : claim_4_30.
Proof. parts. apply (law_unreached _ 0); routine. Qed.

(** * Under a reverse threshold *)

Theorem claim_4_31_holds : claim_4_31.
Proof. parts. apply law_empty; routine. Qed.

Theorem claim_4_32_holds : claim_4_32.
Proof. parts. apply (law_unreached _ 0); routine. Qed.

Theorem claim_4_33_holds : claim_4_33.
Proof.
  hnf. intros. destruct (discounted_sum (A_ e) (B_ e) 0 theta (fun n => (1 - theta) ^ n * p n e))
    as [summable ->]; [assumption | intros; now rewrite p_value, Nat.sub_0_r |].
  split; [assumption | apply (law_joining (reverse 0 theta)); routine].
Qed.

Theorem claim_4_34_holds : claim_4_34.
Proof.
  hnf. intros. series (discounted_sum (A_ e) (B_ e) n theta).
  rewrite law_value, mixture_reverse; routine.
Qed.

Theorem claim_4_35_holds : claim_4_35.
Proof. parts. apply law_as_if_all_join; routine. Qed.

Theorem claim_remark_4_1_holds : claim_remark_4_1.
Proof.
  intros n_0 theta e Hn Htheta. pose proof (reverse_below n_0 theta 0 Hn).
  split; [apply law_empty | intros; apply (law_unreached _ 0)]; routine.
Qed.

(** * The conditions that the preprint leaves out *)

Lemma level_0_fails e : fails_at_level_0 e.
Proof.
  intros theta Htheta s. assert (Hs : valid s) by (unfold s; routine).
  assert (0 < p_ao 0 e s).
  { rewrite law_value by assumption.
    apply mixture_positive; auto using A_positive, A_plus_B_positive.
    routine. }
  pose proof (balance_empty s e Hs) as balance. change (s O) with theta in balance.
  pose proof (threshold_visits e 0 theta ltac:(lra)) as visits. fold s in visits.
  cbn [Nat.add] in visits.
  assert (0 < lambda e * (1 - theta) * p_ao 0 e s) by (positive; apply lambda_positive). lra.
Qed.

Lemma the_threshold_fails e : fails_at_the_threshold e.
Proof.
  intros theta Htheta s. pose proof (balance_empty s e ltac:(unfold s; routine)) as balance.
  change (s O) with theta in balance.
  assert (0 < mu e * p_E e) by (positive; auto using mu_positive, p_E_positive). lra.
Qed.

Theorem witness_4_18_holds : witness_4_18.
Proof. apply level_0_fails. Qed.

Theorem witness_4_20_holds : witness_4_20.
Proof. apply the_threshold_fails. Qed.

Theorem witness_4_22_holds : witness_4_22.
Proof. apply level_0_fails. Qed.

Theorem witness_4_24_holds : witness_4_24.
Proof. apply the_threshold_fails. Qed.

End Proofs.
