(** Under every strategy the balance equations have exactly one solution, a mixture of two modes.
    Passing a level where customers join with probability theta multiplies the mode of the root z
    by theta / (theta - z). *)

From Clearing Require Export Roots.

(** * One mode *)

Fixpoint passed (z : R) (s : strategy) (n : nat) :=
  match n with O => 1 | S k => passed z s k * (s k / (s k - z)) end.
Definition weight z (s : strategy) n := passed z s n * ((1 - z) / (s n - z)).

(** The weight of level n, when all join below it and theta is played there. *)
Definition tail z (n : nat) theta := (1 / (1 - z)) ^ n * ((1 - z) / (theta - z)).

Section Mode.
Variables (z : R) (s : strategy).
Hypotheses (z_negative : z < 0) (s_valid : valid s).

Lemma weight_step n : weight z s (S n) = weight z s n * (s n / (s (S n) - z)).
Proof. pose proof (s_valid n). pose proof (s_valid (S n)). unfold weight. simpl. algebra. Qed.

Lemma passed_bounds n : 0 <= passed z s n <= (1 / (1 - z)) ^ n.
Proof.
  induction n as [|n IH]; simpl; [lra|]. pose proof (s_valid n).
  assert (0 <= s n / (s n - z)) by (apply Rdiv_le_0_compat; lra).
  assert (0 <= 1 / (1 - z) - s n / (s n - z)).
  { replace (_ - _) with (- z * (1 - s n) / ((1 - z) * (s n - z))) by algebra.
    apply Rdiv_le_0_compat; [nra | positive]. }
  split; nra.
Qed.

Lemma ratio_in_unit : 0 < 1 / (1 - z) < 1.
Proof. split; [positive | apply Rlt_div_l; lra]. Qed.

Lemma weight_series : is_series (weight z s) ((1 - z) / - z).
Proof.
  assert (vanishes : is_lim_seq (passed z s) 0).
  { apply (is_lim_seq_le_le _ _ _ _ passed_bounds); [apply is_lim_seq_const|].
    pose proof ratio_in_unit. apply is_lim_seq_geom, Rabs_def1; lra. }
  apply series_telescopes in vanishes.
  apply (series_ext _ _ _ _ (series_linear ((1 - z) / - z) 0 _ _ _ _ vanishes vanishes)).
  - intros n. pose proof (s_valid n). unfold weight. simpl. algebra.
  - simpl. ring.
Qed.

Lemma passed_joining n : joins_below s n -> passed z s n = (1 / (1 - z)) ^ n.
Proof.
  induction n as [|n IH]; intros joins; simpl; [reflexivity|].
  rewrite IH, (joins n) by (try intros k Hk; try apply joins; lia). ring.
Qed.

Lemma weight_unreached k n : s k = 0 -> (k < n)%nat -> weight z s n = 0.
Proof.
  intros balks. induction 1 as [|n _ IH]; rewrite weight_step; [rewrite balks | rewrite IH]; lra.
Qed.

End Mode.

Section Mixture.
Context {station : Station}.

Definition mixture X Y s n := X * weight z_1 s n + Y * weight z_2 s n.

Lemma weights_ordered s n : valid s -> reaches s n -> 0 < weight z_2 s n <= weight z_1 s n.
Proof.
  intros Hs. roots. induction n as [|n IH]; intros reached.
  - pose proof (Hs O). unfold weight. simpl. split; [positive|].
    apply Rminus_le_0.
    replace (_ - _) with ((z_1 - z_2) * (1 - s O) / ((s O - z_1) * (s O - z_2))) by algebra.
    apply Rdiv_le_0_compat; [nra | positive].
  - destruct IH; [apply (reaches_lower _ _ _ reached); lia|].
    pose proof (Hs (S n)). assert (0 < s n) by (apply reached; lia).
    rewrite !weight_step by (assumption || lra).
    assert (0 < s n / (s (S n) - z_2)) by positive.
    assert (s n / (s (S n) - z_2) < s n / (s (S n) - z_1)) by (apply smaller_quotient; lra).
    split; nra.
Qed.

Lemma mixture_unreached X Y s k n : valid s -> s k = 0 -> (k < n)%nat -> mixture X Y s n = 0.
Proof.
  intros. roots. unfold mixture. rewrite !(fun z Hz => weight_unreached z s Hz H k) by (auto; lra).
  ring.
Qed.

Lemma reached_or_not s n : valid s -> reaches s n \/ exists k, (k < n)%nat /\ s k = 0.
Proof.
  intros Hs. induction n as [|n [IH | (k & ? & ?)]]; [left; routine | | right; exists k; auto].
  destruct (Hs n) as [[joins | balks] _]; [left | right; exists n; auto].
  intros k Hk. destruct (Nat.eq_dec k n) as [->|]; [assumption | apply IH; lia].
Qed.

Lemma mixture_positive X Y s n :
  0 < X -> 0 < X + Y -> valid s -> reaches s n -> 0 < mixture X Y s n.
Proof. intros. destruct (weights_ordered s n); auto. apply combination_positive; lra. Qed.

(** * Uniqueness *)

(** Adding up the equations of all levels leaves the environment's own. *)
Lemma flows_balance s p e : valid s -> stationary s p ->
  q e * Series (fun n => p n e) = q (other e) * Series (fun n => p n (other e)).
Proof.
  intros Hs (nonnegative & summable & _ & balance).
  set (inflow n := match n with O => mu e * Series (fun k => p k e)
                              | S k => lambda e * s k * p k e end).
  assert (vanishes : is_lim_seq inflow 0).
  { apply is_lim_seq_incr_1, (is_lim_seq_le_le (fun _ => 0) _ (fun n => lambda e * p n e)).
    - intros n. pose proof (Hs n). pose proof (nonnegative n e). pose proof (lambda_positive e).
      assert (0 <= lambda e * p n e) by nra. simpl. split; nra.
    - apply is_lim_seq_const.
    - replace (Finite 0) with (Finite (lambda e * 0)) by (f_equal; ring).
      apply is_lim_seq_mult'; [apply is_lim_seq_const | apply ex_series_lim_0, summable]. }
  pose proof (series_linear (mu e + q e) (- q (other e)) _ _ _ _
    (Series_correct _ (summable e)) (Series_correct _ (summable (other e)))) as total.
  apply series_telescopes, is_series_unique in vanishes. apply is_series_unique in total.
  rewrite (Series_ext _ (fun n => inflow n - inflow (S n))), vanishes in total.
  - simpl in total. lra.
  - intros n. specialize (balance n e). unfold inflow. lra.
Qed.

Context {means : Means}.

Lemma marginal s p e : valid s -> stationary s p -> Series (fun n => p n e) = p_E e.
Proof.
  intros Hs Hp. rates. pose proof (flows_balance s p e1 Hs Hp) as flows. simpl in flows.
  destruct Hp as (_ & _ & total & _). rewrite p_E_value.
  apply (Rmult_eq_reg_r (q_21 + q_12)); [|lra]. destruct e; simpl; field_simplify; nra.
Qed.

(** The two equations of one level determine it. *)
Lemma level_unique theta (x y : state -> R) : 0 <= theta ->
  (forall e, (lambda e * theta + mu e + q e) * (x e - y e)
    = q (other e) * (x (other e) - y (other e))) ->
  forall e, x e = y e.
Proof.
  intros Htheta equations e.
  assert (leaves : forall e, 0 < lambda e * theta + mu e).
  { intros i. pose proof (lambda_positive i). pose proof (mu_positive i). nra. }
  pose proof (q_positive e). pose proof (q_positive (other e)).
  pose proof (leaves e). pose proof (leaves (other e)).
  pose proof (equations e) as here. pose proof (equations (other e)) as there.
  replace (other (other e)) with e in there by now destruct e.
  set (a := lambda e * theta + mu e) in *. set (b := lambda (other e) * theta + _) in *.
  apply (Rmult_eq_reg_l (a * b + a * q (other e) + b * q e)); [|nonzero].
  apply (f_equal (Rmult (b + q (other e)))) in here. apply (f_equal (Rmult (q (other e)))) in there.
  lra.
Qed.

Theorem stationary_unique s p p' : valid s -> stationary s p -> stationary s p' ->
  forall n e, p n e = p' n e.
Proof.
  intros Hs Hp Hp'. pose proof Hp as (_ & _ & _ & one). pose proof Hp' as (_ & _ & _ & two).
  induction n as [|n IH].
  - apply (level_unique (s O)); [apply Hs|]. intros e. specialize (one O e). specialize (two O e).
    cbv iota in one, two. rewrite (marginal s) in one, two by assumption. lra.
  - apply (level_unique (s (S n))); [apply Hs|]. intros e.
    specialize (one (S n) e). specialize (two (S n) e). cbv iota in one, two. rewrite IH in one.
    lra.
Qed.

(** * Existence *)

Lemma mixture_series s e : valid s -> is_series (mixture (A_ e) (B_ e) s) (p_E e).
Proof.
  intros Hs. roots. rewrite <- modes_total. apply series_linear; apply weight_series; (auto; lra).
Qed.

Theorem mixture_stationary s : valid s -> stationary s (fun n e => mixture (A_ e) (B_ e) s n).
Proof.
  intros Hs. roots. unfold stationary, balanced. splits.
  - intros n e. destruct (reached_or_not s n Hs) as [reached | (k & ? & ?)].
    + apply Rlt_le, mixture_positive; auto using A_positive, A_plus_B_positive.
    + rewrite (mixture_unreached _ _ s k) by assumption. lra.
  - intros e. exists (p_E e). now apply mixture_series.
  - rewrite <- p_E_total. f_equal; now apply is_series_unique, mixture_series.
  - intros n e. pose proof (Hs n).
    transitivity (q (other e) * mixture (A_ (other e)) (B_ (other e)) s n
      + lambda e * (A_ e * (weight z_1 s n * (s n - z_1)) + B_ e * (weight z_2 s n * (s n - z_2)))).
    + pose proof (f_equal (Rmult (weight z_1 s n)) (coefficient_mode z_1 e (or_introl eq_refl))).
      pose proof (f_equal (Rmult (weight z_2 s n)) (coefficient_mode z_2 e (or_intror eq_refl))).
      unfold mixture, A_, B_, diagonal in *. lra.
    + f_equal. destruct n as [|n].
      * replace (Series _) with (p_E e) by (symmetry; now apply is_series_unique, mixture_series).
        rewrite <- modes_start. unfold weight. simpl. algebra.
      * rewrite !weight_step by (auto; lra). unfold mixture. algebra.
Qed.

Theorem law_value {law : Law} s n e : valid s -> p_ao n e s = mixture (A_ e) (B_ e) s n.
Proof.
  intros Hs. exact
    (stationary_unique s _ _ Hs (p_ao_stationary s Hs) (mixture_stationary s Hs) n e).
Qed.

Definition the_law : Law := {| p_ao_stationary := mixture_stationary;
                               p_ao n e s := mixture (A_ e) (B_ e) s n |}.

End Mixture.

Definition the_means (station : Station) : Means.
Proof.
  refine {| p_E e := q (other e) / (q_21 + q_12); ES e := (mu (other e) + q_21 + q_12) / kappa |};
    rates; [| | intros []]; unfold kappa; simpl; algebra.
Defined.
