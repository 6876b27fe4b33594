(** Propositions 5.1 and 5.2, and Lemmas 5.1 to 5.3. *)

From Clearing Require Import Claims Crossings.

Section Proofs.
Context {station : Station} {means : Means} {law : Law}.

(** Split a formula into its parts, with its case in terms of [indicator]. *)
Ltac assume :=
  hnf; fold indicator; try (split; [exact H_U_converges|]); intros.
Ltac parts := intros; splits; intros; splits; try lia; try (apply G_nonzero; lra).

Lemma H_U_step n : same_sign (H_U (n + 1) - H_U n) indicator.
Proof. apply (H_in_n n (n + 1) 1); routine. Qed.

Ltac in_n := assume; split; [intros n; pose proof (H_U_step n) | pose proof determinant_sign];
             unfold same_sign in *; lra.

Theorem claim_5_1_holds : claim_5_1.
Proof. in_n. Qed.

Theorem claim_5_2_holds : claim_5_2.
Proof. in_n. Qed.

Theorem claim_5_3_holds : claim_5_3.
Proof. in_n. Qed.

Theorem claim_5_4_holds : claim_5_4.
Proof. assume. parts. pose proof (H_in_theta n theta theta'). unfold H_at in *. by_signs. Qed.

Theorem claim_5_5_holds : claim_5_5.
Proof.
  assume. parts. destruct (Req_dec theta 1) as [->|]; [reflexivity|].
  pose proof (H_in_theta n theta 1). fold (H_at n theta). by_signs.
Qed.

Theorem claim_5_6_holds : claim_5_6.
Proof. assume. parts. pose proof (H_in_theta n theta theta'). unfold H_at in *. by_signs. Qed.

Theorem claim_derivation_monotonicity_holds : claim_derivation_monotonicity.
Proof. hnf. splits; [exact determinant_sign | exact H_U_step | exact H_in_theta]. Qed.

Lemma discounted (f : nat -> R -> R) X Y n theta : 0 <= theta <= 1 ->
  (forall n theta, 0 <= theta <= 1 -> f n theta = modes X Y n theta) ->
  sums_to n (fun i => (1 - theta) ^ (i - n) * f i 1) (f n theta)
  /\ f n theta = f n 1 + (1 - theta) * f (n + 1)%nat theta.
Proof.
  intros Htheta value. rewrite !value by lra. split; [|apply modes_step; lra].
  apply discounted_sum; [assumption|]. intros i. now rewrite value, modes_at_one by lra.
Qed.

Theorem claim_5_7_holds : claim_5_7.
Proof.
  split; intros n theta Htheta; destruct (discounted F _ _ n theta Htheta F_value) as [[? ->] ?];
    now parts.
Qed.

Theorem claim_5_8_holds : claim_5_8.
Proof.
  split; intros n theta Htheta; destruct (discounted G _ _ n theta Htheta G_value) as [[? ->] ?];
    now parts.
Qed.

Theorem claim_5_9_holds : claim_5_9.
Proof. assume. now apply G_positive. Qed.

Theorem claim_5_10_holds : claim_5_10.
Proof. assume. apply G_falls; lra. Qed.

Theorem claim_derivation_theta_holds : claim_derivation_theta.
Proof.
  intros n. roots. split; [split|].
  - intros (root & inside & only). pose proof (F_linear n root ltac:(lra)) as linear.
    rewrite (proj2 (only root ltac:(lra)) eq_refl) in linear.
    assert (F n 0 <> 0) by (specialize (only 0); lra).
    assert (a : 0 < (1 - root) * (- z_1 * - z_2)) by positive.
    assert (b : 0 < root * ((1 - z_1) * (1 - z_2))) by positive.
    apply (Rmult_lt_reg_l _ _ _ b). apply (f_equal (Rmult (F n 0))) in linear.
    assert (square : 0 < F n 0 * F n 0) by nra. pose proof (Rmult_lt_0_compat _ _ a square). lra.
  - intros opposite. exists (theta_of n). now apply theta_is_the_root.
  - intros opposite. split; [|now apply theta_is_the_root]. intros equal.
    assert (0 < - z_1 * - z_2 * (1 - z_1) * (1 - z_2) * - (F n 0 * F n 1)) by positive.
    apply (f_equal (Rmult (z_1 * z_2 * F n 0))) in equal.
    pose proof (pow2_ge_0 (z_1 * z_2 * F n 0)). lra.
Qed.

(** * Subcases I and III, where F has one sign. The argument [d] is the case's direction. *)

Ltac always_negative d :=
  assume; assert (sign : forall n theta, 0 <= theta <= 1 -> d * F n theta < 0)
            by (intros; apply subcase_I; unfold oriented; lra).
Ltac always_positive d :=
  assume; assert (sign : forall n theta, 0 <= theta <= 1 -> 0 < d * F n theta)
            by (intros; apply subcase_III; unfold oriented; lra).
Ltac all_zero sign :=
  pose proof (sign O 0); pose proof (sign O 1);
  repeat (exists O; split; [split; [tests; lra | lia]|]); easy.
Ltac all_infinite sign :=
  splits; intros n; pose proof (sign n 0); pose proof (sign n 1); tests; lra.

Theorem claim_5_16_holds : claim_5_16.
Proof. always_negative 1. all_zero sign. Qed.

Theorem claim_5_17_holds : claim_5_17.
Proof. always_negative 1. specialize (sign n theta). lra. Qed.

Theorem claim_5_18_holds : claim_5_18.
Proof.
  always_negative 1. enough (0 < -1 * (F n 0 - F n theta)) by lra.
  apply overflow_sign; [intros k t; specialize (sign k t)|]; lra.
Qed.

Theorem claim_5_30_holds : claim_5_30.
Proof. always_positive 1. all_infinite sign. Qed.

Theorem claim_5_31_holds : claim_5_31.
Proof. always_positive 1. specialize (sign n theta). lra. Qed.

Theorem claim_5_32_holds : claim_5_32.
Proof. always_positive 1. pose proof (overflow_sign 1 n theta sign). lra. Qed.

Theorem claim_5_38_holds : claim_5_38.
Proof. always_negative (-1). all_zero sign. Qed.

Theorem claim_5_39_holds : claim_5_39.
Proof. always_negative (-1). specialize (sign n theta). lra. Qed.

Theorem claim_5_52_holds : claim_5_52.
Proof. always_positive (-1). all_infinite sign. Qed.

Theorem claim_5_53_holds : claim_5_53.
Proof. always_positive (-1). specialize (sign n theta). lra. Qed.

(** * Subcase II. Each formula follows from where F(n,0) and F(n,1) cross zero. *)

Ltac from_crossings d := assume; thresholds d; give_thresholds; parts; by_places.

Theorem claim_5_19_holds : claim_5_19.
Proof.
  assume. thresholds 1. give_thresholds. split; [lia|].
  intros infinite. apply (infinite U). tests. by_places.
Qed.

Theorem claim_5_20_holds : claim_5_20.
Proof. from_crossings 1. Qed.

Theorem claim_5_21_holds : claim_5_21.
Proof. from_crossings 1. Qed.

Theorem claim_5_22_holds : claim_5_22.
Proof. from_crossings 1. Qed.

Theorem claim_5_23_holds : claim_5_23.
Proof. from_crossings 1. Qed.

Theorem claim_5_24_holds : claim_5_24.
Proof. from_crossings 1. Qed.

Theorem claim_5_25_holds : claim_5_25.
Proof. from_crossings 1. Qed.

Theorem claim_5_26_holds : claim_5_26.
Proof. from_crossings 1. Qed.

Theorem claim_5_27_holds : claim_5_27.
Proof. from_crossings 1. Qed.

Theorem claim_5_28_holds : claim_5_28.
Proof. from_crossings 1. Qed.

Theorem claim_5_29_holds : claim_5_29.
Proof.
  assume. thresholds 1. give_thresholds. intros n_0 low high.
  assert (F n_0 0 < 0) by by_places. assert (0 < F n_0 1) by by_places.
  assert (root : only_root n_0 (theta_of n_0)) by (apply theta_is_the_root; nra).
  split; [assumption | now apply root_is_zero].
Qed.

Theorem claim_5_40_holds : claim_5_40.
Proof.
  assume. thresholds (-1). give_thresholds. split; [lia|].
  intros infinite. apply (infinite U). tests. by_places.
Qed.

Theorem claim_5_41_holds : claim_5_41.
Proof. from_crossings (-1). Qed.

Theorem claim_5_42_holds : claim_5_42.
Proof. from_crossings (-1). Qed.

Theorem claim_5_43_holds : claim_5_43.
Proof. from_crossings (-1). Qed.

Theorem claim_5_44_holds : claim_5_44.
Proof. from_crossings (-1). Qed.

Theorem claim_5_45_holds : claim_5_45.
Proof. from_crossings (-1). Qed.

Theorem claim_5_46_holds : claim_5_46.
Proof. from_crossings (-1). Qed.

Theorem claim_5_47_holds : claim_5_47.
Proof. from_crossings (-1). Qed.

Theorem claim_5_48_holds : claim_5_48.
Proof. from_crossings (-1). Qed.

Theorem claim_5_49_holds : claim_5_49.
Proof. from_crossings (-1). Qed.

Theorem claim_5_50_holds : claim_5_50.
Proof.
  assume. thresholds (-1). give_thresholds. intros low high.
  assert (0 < F 0 0) by by_places. assert (F 0 1 < 0) by by_places.
  assert (root : only_root 0 (theta_of 0)) by (apply theta_is_the_root; nra).
  split; [assumption | now apply root_is_zero].
Qed.

Theorem claim_5_51_holds : claim_5_51.
Proof.
  split; [exact H_U_converges|]. fold indicator. intros case_B ? ?.
  thresholds (-1). give_thresholds. intros n Hn low high.
  assert (0 < F 0 0) by by_places. assert (F 0 1 < 0) by by_places.
  assert (root : only_root 0 (theta_of 0)) by (apply theta_is_the_root; nra).
  split; [assumption|].
  pose proof (root_is_zero _ _ root). destruct root as [inside _].
  pose proof (falls_in_n (-1) (in_case_B case_B) (theta_of 0) 0 n) as falls.
  enough (-1 * F n (theta_of 0) < 0) by lra. apply falls; (lra || lia).
Qed.

End Proofs.
