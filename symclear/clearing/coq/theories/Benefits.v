(** What joining is worth. Every benefit is a [ratio] of the weights of the two modes, and moves in
    the direction of [indicator] whenever the second mode loses share. *)

From Clearing Require Export Sums.

Section Benefits.
Context {station : Station} {means : Means}.

Definition alpha := reward * D - cost * A.
Definition beta := reward * E - cost * B.
Definition ratio u v := (alpha * u + beta * v) / (D * u + E * v).
Definition H_at n theta := F n theta / G n theta.

Lemma F_value n theta : 0 <= theta <= 1 -> F n theta = modes alpha beta n theta.
Proof. intros. now apply (discounted_sum alpha beta). Qed.

Lemma G_value n theta : 0 <= theta <= 1 -> G n theta = modes D E n theta.
Proof. intros. now apply (discounted_sum D E). Qed.

Lemma G_positive n theta : 0 <= theta <= 1 -> 0 < G n theta.
Proof.
  intros Htheta. rewrite G_value by assumption. pose proof D_positive.
  pose proof (tails_ordered n theta Htheta). apply combination_positive; lra.
Qed.

Lemma G_nonzero n theta : 0 <= theta <= 1 -> G n theta <> 0.
Proof. intros. now apply Rgt_not_eq, G_positive. Qed.

Lemma F_sign n theta : 0 <= theta <= 1 -> same_sign (F n theta) (H_at n theta).
Proof.
  intros Htheta. pose proof (G_positive n theta Htheta).
  apply (same_sign_scaled (G n theta)); [assumption | unfold H_at; algebra].
Qed.

Lemma H_ratio n theta :
  0 <= theta <= 1 -> H_at n theta = ratio (tail z_1 n theta) (tail z_2 n theta).
Proof. intros. unfold H_at. now rewrite F_value, G_value. Qed.

Lemma H_as_printed n theta : 0 <= theta <= 1 ->
  modes D E n theta <> 0 /\ H_at n theta = reward - cost * (modes A B n theta / modes D E n theta).
Proof.
  intros Htheta. pose proof (G_nonzero n theta Htheta) as nonzero. unfold H_at.
  rewrite F_value, G_value in * by assumption. split; [assumption|].
  unfold modes, alpha, beta in *. now field.
Qed.

Lemma G_falls n theta theta' : 0 <= theta -> theta < theta' <= 1 -> G n theta' < G n theta.
Proof.
  intros. roots. rewrite !G_value by lra. destruct D_positive.
  pose proof (tails_ordered n theta' ltac:(lra)).
  assert (0 < 1 / (theta - z_2)) by positive.
  assert (1 / (theta - z_2) < 1 / (theta - z_1)) by (apply smaller_quotient; lra).
  assert (0 < D * (tail z_1 n theta' * (1 / (theta - z_1)))
      + E * (tail z_2 n theta' * (1 / (theta - z_2))))
    as slope by (apply combination_positive; try split; nra).
  apply Rminus_lt_0, (Rlt_le_trans _ _ _ (Rmult_lt_0_compat (theta' - theta) _ ltac:(lra) slope)).
  right. unfold modes, tail. algebra.
Qed.

(** * Monotonicity *)

Lemma ratio_moves u v a b u' v' : 0 < v <= u -> 0 <= b < a -> u' = u * a -> v' = v * b ->
  same_sign (ratio u' v' - ratio u v) indicator.
Proof.
  intros Huv Hab -> ->. rates. destruct D_positive.
  assert (0 < D * u + E * v) by (apply combination_positive; lra).
  assert (0 < D * (u * a) + E * (v * b)) by (apply combination_positive; try split; nra).
  apply (same_sign_trans _ (B * D - A * E)); [|apply determinant_sign].
  apply (same_sign_scaled
    (cost * u * v * (a - b) / ((D * u + E * v) * (D * (u * a) + E * (v * b))))).
  - positive.
  - unfold ratio, alpha, beta. algebra.
Qed.

Lemma H_step n theta : 0 <= theta <= 1 -> same_sign (H_at (S n) theta - H_at n theta) indicator.
Proof.
  intros. roots. rewrite !H_ratio by assumption.
  apply (ratio_moves _ _ (1 / (1 - z_1)) (1 / (1 - z_2))); [now apply tails_ordered | | |].
  - split; [apply Rlt_le; positive | apply smaller_quotient; lra].
  - unfold tail. simpl. ring.
  - unfold tail. simpl. ring.
Qed.

Lemma H_in_n n m theta : 0 <= theta <= 1 -> (n < m)%nat ->
  same_sign (H_at m theta - H_at n theta) indicator.
Proof.
  intros Htheta. induction 1 as [|m _ IH]; [now apply H_step|].
  pose proof (H_step m theta Htheta). unfold same_sign in *. lra.
Qed.

Lemma H_in_theta n theta theta' : 0 <= theta -> theta < theta' <= 1 ->
  same_sign (H_at n theta - H_at n theta') indicator.
Proof.
  intros. roots. rewrite !H_ratio by lra.
  assert (0 < (theta' - theta) / (theta - z_2)) by positive.
  assert ((theta' - theta) / (theta - z_2) < (theta' - theta) / (theta - z_1))
    by (apply smaller_quotient; lra).
  apply (ratio_moves _ _ (1 + (theta' - theta) / (theta - z_1))
    (1 + (theta' - theta) / (theta - z_2)));
    [apply tails_ordered; lra | lra | |]; unfold tail; algebra.
Qed.

Lemma H_tends n theta : 0 <= theta <= 1 -> same_sign (ratio 1 0 - H_at n theta) indicator.
Proof.
  intros Htheta. roots. rewrite H_ratio by assumption. pose proof (tails_ordered n theta Htheta).
  apply (ratio_moves _ _ (1 / tail z_1 n theta) 0);
    [assumption | split; [lra | positive] | algebra | ring].
Qed.

Lemma H_converges theta : 0 <= theta <= 1 -> is_lim_seq (fun n => H_at n theta) (ratio 1 0).
Proof.
  intros Htheta. roots. destruct D_positive.
  set (share n := tail z_2 0 theta / tail z_1 0 theta * ((1 - z_1) / (1 - z_2)) ^ n).
  assert (vanishes : is_lim_seq share 0).
  { replace (Finite 0) with (Finite (tail z_2 0 theta / tail z_1 0 theta * 0)) by (f_equal; ring).
    apply is_lim_seq_mult'; [apply is_lim_seq_const | apply is_lim_seq_geom, Rabs_def1].
    - apply Rlt_div_l; lra.
    - apply (Rlt_trans _ 0); positive. }
  apply (is_lim_seq_ext (fun n => ratio 1 (share n))).
  - intros n. pose proof (tails_ordered n theta Htheta).
    pose proof (G_positive n theta Htheta) as HG.
    rewrite G_value in HG by assumption. rewrite H_ratio by assumption.
    replace (share n) with (tail z_2 n theta / tail z_1 n theta);
      [unfold ratio, modes in *; algebra|].
    unfold share, tail.
    replace (1 / (1 - z_2)) with ((1 - z_1) / (1 - z_2) * (1 / (1 - z_1))) by algebra.
    rewrite (Rpow_mult_distr _ _ n). assert (0 < (1 / (1 - z_1)) ^ n) by positive. simpl. algebra.
  - apply is_lim_seq_div'; [| |lra];
      (apply is_lim_seq_plus'; [|apply is_lim_seq_mult']; auto using is_lim_seq_const).
Qed.

Lemma H_U_converges : ex_finite_lim_seq H_U.
Proof. exists (ratio 1 0). apply (H_converges 1). lra. Qed.

Lemma limit_value : limit H_U = ratio 1 0.
Proof. unfold limit. now rewrite (is_lim_seq_unique H_U _ (H_converges 1 ltac:(lra))). Qed.

(** * The root in theta *)

Lemma F_linear n theta : 0 <= theta <= 1 ->
  (theta - z_1) * (theta - z_2) * F n theta
  = (1 - theta) * (z_1 * z_2 * F n 0) + theta * ((1 - z_1) * (1 - z_2) * F n 1).
Proof. intros. roots. rewrite !F_value by lra. unfold modes, tail. algebra. Qed.

Lemma theta_is_the_root n : F n 0 * F n 1 < 0 -> only_root n (theta_of n).
Proof.
  intros opposite. roots. pose proof (F_linear n) as linear. unfold only_root, theta_of.
  set (a := z_1 * z_2 * F n 0) in *. set (b := (1 - z_1) * (1 - z_2) * F n 1) in *.
  assert (a * b < 0).
  { assert (0 < - z_1 * - z_2 * (1 - z_1) * (1 - z_2) * - (F n 0 * F n 1)) by positive. unfold a, b.
    lra. }
  assert (signs : a < 0 < b \/ b < 0 < a) by (destruct (Rtotal_order a 0) as [|[|]]; nra).
  assert (root : a / (a - b) * (a - b) = a) by algebra. set (r := a / (a - b)) in *.
  clearbody r a b. split; [destruct signs; split; nra|].
  intros theta Htheta. specialize (linear theta Htheta).
  assert (0 < (theta - z_1) * (theta - z_2)) by positive.
  set (factor := (theta - z_1) * (theta - z_2)) in *.
  split; intros zero; [rewrite zero in linear; destruct signs | subst theta]; nra.
Qed.

(** * The benefit under any strategy *)

Context {law : Law}.

Lemma arrivals_value s n : valid s -> arrivals n s = mixture D E s n.
Proof. intros. unfold arrivals. rewrite !law_value by assumption. unfold mixture, D, E. ring. Qed.

Lemma arrivals_positive s n : valid s -> (0 < arrivals n s <-> reaches s n).
Proof.
  intros Hs. rewrite arrivals_value by assumption. destruct D_positive.
  split; [|now apply mixture_positive].
  destruct (reached_or_not s n Hs) as [| (k & ? & ?)]; [easy|].
  rewrite (mixture_unreached _ _ s k) by assumption. lra.
Qed.

Lemma arrivals_nonzero s n : valid s -> reaches s n -> arrivals n s <> 0.
Proof. intros. now apply Rgt_not_eq, arrivals_positive. Qed.

Lemma gain_value s n : valid s -> gain s n = s n * mixture alpha beta s n.
Proof.
  intros. unfold gain. rewrite !law_value by assumption.
  unfold mixture, alpha, beta, S_au, A, B, D, E. ring.
Qed.

Lemma benefit_value s n : valid s -> reaches s n ->
  S_ao n s = mixture alpha beta s n / mixture D E s n.
Proof.
  intros Hs reached. pose proof (arrivals_nonzero s n Hs reached) as seen.
  unfold S_ao, p_ao_minus. rewrite arrivals_value, !law_value in * by assumption.
  replace (mixture alpha beta s n) with (reward * mixture D E s n - cost * mixture A B s n)
    by (unfold mixture, alpha, beta; ring).
  set (flow := mixture D E s n) in *. unfold mixture, A, B. now field.
Qed.

Lemma benefit_joining s n : valid s -> joins_below s n -> S_ao n s = H_at n (s n).
Proof.
  intros Hs joins. unfold H_at. rewrite benefit_value, !mixture_joining, F_value, G_value; routine.
Qed.

Lemma benefit_reverse n theta : 0 < theta <= 1 -> S_ao n (reverse 0 theta) = H_at n theta.
Proof.
  intros. destruct n as [|n]; [apply (benefit_joining (reverse 0 theta)); routine|].
  pose proof (G_positive (S n) theta ltac:(lra)). unfold H_at.
  rewrite benefit_value, !mixture_reverse, <- F_value, <- G_value by routine. algebra.
Qed.

Lemma benefit_overflow n theta : 0 < theta <= 1 ->
  S_ao (n + 1) (threshold n theta) = (F n 0 - F n theta) / (G n 0 - G n theta).
Proof. intros. rewrite benefit_value, !mixture_overflow, !F_value, !G_value; routine. Qed.

(** Whatever the strategy, the benefit moves in one direction from level to level. *)
Lemma benefit_moves s n m : valid s -> reaches s m -> (n < m)%nat ->
  same_sign (S_ao m s - S_ao n s) indicator.
Proof.
  intros Hs reached order. roots.
  assert (step : forall k, reaches s (S k) -> same_sign (S_ao (S k) s - S_ao k s) indicator).
  { intros k next. assert (reaches s k) by (apply (reaches_lower _ _ _ next); lia).
    assert (0 < s k) by (apply next; lia). pose proof (Hs (S k)).
    rewrite !benefit_value by assumption.
    apply (ratio_moves _ _ (s k / (s (S k) - z_1)) (s k / (s (S k) - z_2))).
    - now apply weights_ordered.
    - split; [apply Rlt_le; positive | apply smaller_quotient; lra].
    - apply weight_step; routine.
    - apply weight_step; routine. }
  induction order as [|m _ IH]; [now apply step|]. specialize (step m reached).
  specialize (IH (reaches_lower _ m _ reached ltac:(lia))). unfold same_sign in *. lra.
Qed.

End Benefits.

(** Close a goal by linear reasoning from facts of the form [same_sign]. *)
Ltac by_signs :=
  change (H_U ?n) with (H_at n 1) in *; unfold same_sign, best_response in *; lra.
