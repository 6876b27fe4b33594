(** Where F has one sign, the equilibria are the social optima. *)

From Clearing Require Import AllStrategies.

Section Proofs.
Context {station : Station} {means : Means} {law : Law}.

Lemma one_sign d s n : 0 <= d * limit H_U -> 0 < d * H_U 0 -> valid s -> reaches s n ->
  0 < d * mixture alpha beta s n.
Proof.
  intros finish start Hs reached. destruct D_positive. destruct (weights_ordered s n Hs reached).
  assert (0 <= d * alpha).
  { replace alpha with (D * limit H_U) by (rewrite limit_value; unfold ratio; algebra). nra. }
  assert (0 < d * (alpha + beta)).
  { replace (alpha + beta) with (F 0 1)
      by (rewrite F_value, modes_at_one by lra; unfold powers; ring).
    destruct (F_sign 0 1 ltac:(lra)) as [[]|[[]|[]]]; change (H_U 0) with (H_at 0 1) in start;
      destruct (Rtotal_order d 0) as [|[|]]; nra. }
  replace (d * _)
    with (d * alpha * (weight z_1 s n - weight z_2 s n) + d * (alpha + beta) * weight z_2 s n)
    by (unfold mixture; ring).
  set (a := d * alpha) in *. set (b := d * (alpha + beta)) in *. nra.
Qed.

Lemma one_sign_or_zero d s n : 0 <= d * limit H_U -> 0 < d * H_U 0 -> valid s ->
  0 <= d * mixture alpha beta s n.
Proof.
  intros finish start Hs. destruct (reached_or_not s n Hs) as [| (k & ? & ?)].
  - now apply Rlt_le, one_sign.
  - rewrite (mixture_unreached _ _ s k) by assumption. lra.
Qed.

Lemma one_sign_of_F d n theta : 0 <= d * limit H_U -> 0 < d * H_U 0 -> 0 <= theta <= 1 ->
  0 < d * F n theta.
Proof.
  intros finish start Htheta. pose proof (one_sign d (threshold n theta) n finish start) as sign.
  rewrite mixture_joining, threshold_at, <- F_value in sign by routine. apply sign; routine.
Qed.

Definition agree := (optimal always_balk \/ optimal always_join)
  /\ forall s, valid s -> equilibrium s <-> optimal s.

Lemma nothing_to_gain s : (forall n, F n 1 <= 0) -> (forall n, gain s n = 0) -> optimal s.
Proof. intros loses none. apply takes_every_gain. intros n. now rewrite none, Rmax_right. Qed.

Lemma agree_on_balking : limit H_U <= 0 -> H_U 0 < 0 -> agree.
Proof.
  intros finish start.
  assert (finish' : 0 <= -1 * limit H_U) by lra. assert (start' : 0 < -1 * H_U 0) by lra.
  assert (loses : forall n theta, 0 <= theta <= 1 -> F n theta < 0).
  { intros n theta Htheta. pose proof (one_sign_of_F _ n theta finish' start' Htheta). lra. }
  assert (balking : forall s, valid s -> s O = 0 -> optimal s).
  { intros s Hs balks.
    apply nothing_to_gain; intros n; [apply Rlt_le, loses; lra | now apply no_gain]. }
  split; [left; apply balking; routine|]. intros s Hs. rewrite (all_lose loses s Hs). split.
  - intros acts. apply balking, (acts O); routine.
  - intros [_ best] [|n] reached; unfold always_balk in *;
      [|specialize (reached O ltac:(lia)); lra].
    destruct (best _ balk_valid) as [_ at_least].
    rewrite (no_welfare always_balk) in at_least by routine.
    pose proof (one_sign _ s 0 finish' start' Hs ltac:(routine)). pose proof (Hs O).
    enough (loss : - gain s 0 <= - W s) by (rewrite gain_value in loss by assumption; nra).
    apply (series_above_term (fun n => - gain s n) _ 0 (losses_series s Hs)). intros n.
    pose proof (one_sign_or_zero _ s n finish' start' Hs). pose proof (Hs n).
    rewrite gain_value by assumption. nra.
Qed.

Lemma agree_on_joining : 0 <= limit H_U -> 0 < H_U 0 -> agree.
Proof.
  intros finish start.
  assert (finish' : 0 <= 1 * limit H_U) by lra. assert (start' : 0 < 1 * H_U 0) by lra.
  assert (gains : forall n theta, 0 <= theta <= 1 -> 0 < F n theta).
  { intros n theta Htheta. pose proof (one_sign_of_F _ n theta finish' start' Htheta). lra. }
  assert (joining : forall s, valid s -> (forall n, s n = 1) -> optimal s).
  { intros s Hs joins. apply takes_every_gain. intros n. specialize (gains n 1 ltac:(lra)).
    rewrite Rmax_left, gain_value, mixture_joining, joins, F_value; (lra || easy). }
  split; [right; apply joining; routine|]. intros s Hs. rewrite (all_gain gains s Hs). split.
  - intros acts. apply joining; [assumption|]. intros n. apply (acts n). routine.
  - intros [_ best] n _. induction n as [n IH] using lt_wf_ind. unfold always_join.
    destruct (best _ join_valid) as [_ at_least]. rewrite join_welfare in at_least.
    pose proof (one_sign _ s n finish' start' Hs (joins_below_reaches s n IH)). pose proof (Hs n).
    enough ((1 - s n) * mixture alpha beta s n <= F 0 0 - W s) by nra.
    apply (series_above_term _ _ n (forgone_series s Hs)). intros k.
    pose proof (one_sign_or_zero _ s k finish' start' Hs). pose proof (Hs k). nra.
Qed.

Lemma agree_at_a_tie : indicator = 0 -> H_U 0 = 0 -> agree.
Proof.
  intros case_C tie. destruct (claim_theorem_5_3_holds case_C) as (_ & every & _).
  assert (all : forall s, valid s -> optimal s).
  { intros s Hs. apply nothing_to_gain; intros n.
    - pose proof (F_sign n 1 ltac:(lra)) as sign. rewrite H_constant in sign by lra. by_signs.
    - rewrite gain_value by assumption. destruct (reached_or_not s n Hs) as [reached | (k & ? & ?)].
      + replace (mixture alpha beta s n) with 0; [ring|]. pose proof (benefit_sign s n Hs reached).
        assert (S_ao 0 s = 0) by (rewrite benefit_joining, H_constant; routine).
        destruct n as [|n]; [|pose proof (benefit_moves s 0 (S n) Hs reached ltac:(lia))]; by_signs.
      + rewrite (mixture_unreached _ _ s k) by assumption. ring. }
  split; [left; routine | intros s Hs; split; auto].
Qed.

Theorem claim_section_6_social_optimum_elsewhere_holds : claim_section_6_social_optimum_elsewhere.
Proof.
  intros cases. unfold A_I, A_III, B_I, B_III in cases.
  pose proof (H_tends 0 1 ltac:(lra)) as tends. rewrite <- limit_value in tends.
  destruct (Rtotal_order (H_U 0) 0) as [|[|]];
    [apply agree_on_balking | apply agree_at_a_tie | apply agree_on_joining]; by_signs.
Qed.

End Proofs.
