(** Section 3, and that the model has one solution. *)

From Clearing Require Import Claims Sums.

Section Proofs.
Context {station : Station} {means : Means} {law : Law}.

Lemma environment : 0 < lambda_1 * p_E e1 + lambda_2 * p_E e2.
Proof. rates. positive; apply p_E_positive. Qed.

(** Write everything in the rates, where each formula is an identity of fractions. *)
Ltac in_the_rates :=
  rates; hnf; intros; splits;
  unfold S_fu, V_fu, S_au, p_E_arrival; rewrite ?ES_value, ?p_E_value; unfold kappa; cbn [other];
  first [ algebra | nonzero ].
Ltac as_defined := pose proof environment; hnf; intros; splits; (reflexivity || lra).

Theorem claim_3_1_holds : claim_3_1.
Proof. in_the_rates. Qed.

Theorem claim_3_2_holds : claim_3_2.
Proof. in_the_rates. Qed.

Theorem claim_3_3_holds : claim_3_3.
Proof. in_the_rates. Qed.

Theorem claim_3_4_holds : claim_3_4.
Proof. in_the_rates. Qed.

Theorem claim_3_5_holds : claim_3_5.
Proof. in_the_rates. Qed.

Theorem claim_3_6_holds : claim_3_6.
Proof. as_defined. Qed.

Theorem claim_3_7_holds : claim_3_7.
Proof. in_the_rates. Qed.

Theorem claim_3_8_holds : claim_3_8.
Proof. in_the_rates. Qed.

Theorem claim_3_9_holds : claim_3_9.
Proof. as_defined. Qed.

Theorem claim_3_10_holds : claim_3_10.
Proof. in_the_rates. Qed.

Lemma waits_ordered : same_sign (ES e1 - ES e2) (mu_2 - mu_1).
Proof.
  pose proof kappa_positive. apply (same_sign_scaled (1 / kappa)); [positive|].
  rewrite !ES_value. simpl. algebra.
Qed.

Theorem claim_3_11_holds : claim_3_11.
Proof.
  pose proof waits_ordered. unfold claim_3_11, V_au_min, V_au_max, Rmin, Rmax, same_sign in *.
  destruct (Rle_dec (ES e1) _), (Rle_dec mu_1 _); try (exfalso; lra);
    try (assert (equal : mu_1 = mu_2) by lra);
    rates; rewrite !ES_value; unfold kappa; cbn [other]; rewrite ?equal; splits;
      (algebra || nonzero).
Qed.

Theorem claim_3_12_holds : claim_3_12.
Proof. as_defined. Qed.

Lemma decided critical : decided_by (reward - cost * critical) critical.
Proof.
  rates. intros x Hx.
  assert (same_sign (reward - cost * critical) (reward / cost - critical))
    by (apply (same_sign_scaled cost); [assumption | algebra]).
  unfold same_sign, best_response in *. splits; intros; lra.
Qed.

Theorem claim_theorem_3_1_holds : claim_theorem_3_1.
Proof.
  pose proof environment. unfold claim_theorem_3_1.
  replace S_fu with (reward - cost * V_fu); [apply decided|].
  unfold S_fu, V_fu, S_au, p_E_arrival. algebra.
Qed.

Theorem claim_theorem_3_2_holds : claim_theorem_3_2.
Proof.
  split; [intros e; apply decided|]. pose proof waits_ordered.
  unfold V_au_min, V_au_max, Rmin, Rmax, same_sign in *.
  destruct (Rle_dec _ _); splits; intros; lra.
Qed.

Theorem claim_section_6_social_optimum_dominant_holds : claim_section_6_social_optimum_dominant.
Proof.
  intros old new fixed. rates. pose proof (p_E_positive e1). pose proof (p_E_positive e2).
  unfold blind_welfare. splits.
  - apply (same_sign_scaled _ _ _ environment). unfold S_fu, p_E_arrival. algebra.
  - apply (same_sign_scaled (lambda_1 * p_E e1)); [positive | ring].
  - apply (same_sign_scaled (lambda_2 * p_E e2)); [positive | ring].
Qed.

(** * Existence and uniqueness *)

Theorem claim_derivation_generating_functions_holds : claim_derivation_generating_functions.
Proof.
  roots. hnf. splits; auto using Delta_positive, environment. intros e z Hz.
  assert (geometric : forall root, root < 0 ->
            is_series (fun n => (1 / (1 - root)) ^ n * z ^ n) ((1 - root) / (1 - root - z))).
  { intros root negative. pose proof (ratio_in_unit root negative).
    assert (small : Rabs (1 / (1 - root) * z) < 1) by (apply Rabs_def1; nra).
    apply (series_ext _ _ _ _ (is_series_geom _ small));
      [intros; apply Rpow_mult_distr | algebra]. }
  apply (sums_to_series 0 (fun n => p n e * z ^ n)). eapply series_ext.
  - apply (series_linear (A_ e) (B_ e)); [apply (geometric z_1) | apply (geometric z_2)]; lra.
  - intros n. simpl. rewrite p_value. unfold powers. ring.
  - algebra.
Qed.

End Proofs.

Section Existence.
Context {station : Station}.

Theorem claim_derivation_environment_holds : claim_derivation_environment.
Proof.
  split; [constructor; apply the_means|]. intros one two e.
  split; [apply p_E_positive | now rewrite !p_E_value].
Qed.

Theorem claim_derivation_waits_holds : claim_derivation_waits.
Proof.
  split; [constructor; apply the_means|]. intros one two e.
  split; [apply ES_positive | now rewrite !ES_value].
Qed.

Lemma one_law_each s : valid s -> one_law s.
Proof.
  intros Hs. split; [assumption|]. intros means law. split; [|intros e; now apply law_total].
  intros other_law solves. exact (stationary_unique s _ _ Hs solves (p_ao_stationary s Hs)).
Qed.

Lemma is_solvable : solvable.
Proof. split; [|exact one_law_each]. constructor. exact (@the_law _ (the_means station)). Qed.

Theorem claim_derivation_all_join_holds : claim_derivation_all_join.
Proof. split; [exact is_solvable | intros; apply one_law_each; routine]. Qed.

Theorem claim_derivation_threshold_law_holds : claim_derivation_threshold_law.
Proof. split; [exact is_solvable | intros; apply one_law_each; routine]. Qed.

Theorem claim_derivation_reverse_threshold_law_holds : claim_derivation_reverse_threshold_law.
Proof. split; [exact is_solvable | intros; apply one_law_each; routine]. Qed.

End Existence.
