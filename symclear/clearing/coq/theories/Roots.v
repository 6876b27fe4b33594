(** The roots z_2 < z_1 < 0 and the coefficients of the two modes. This is the only file that looks
    inside [sqrt Delta]: the others use the identities and the signs proved here. *)

From Clearing Require Export Basics.

Lemma rates_positive {station : Station} :
  0 < lambda_1 /\ 0 < lambda_2 /\ 0 < mu_1 /\ 0 < mu_2 /\ 0 < q_12 /\ 0 < q_21 /\ 0 < cost.
Proof. splits; auto using lambda_positive, mu_positive, q_positive, cost_positive. Qed.

Ltac rates := destruct rates_positive as (? & ? & ? & ? & ? & ? & ?).

Section Roots.
Context {station : Station}.

Lemma kappa_positive : 0 < kappa.
Proof. rates. unfold kappa. positive. Qed.

Lemma Delta_positive : 0 < Delta.
Proof. rates. apply Rplus_le_lt_0_compat; [apply pow2_ge_0 | positive]. Qed.

Lemma sqrt_Delta_positive : 0 < sqrt Delta.
Proof. apply sqrt_lt_R0, Delta_positive. Qed.

Lemma sqrt_Delta : sqrt Delta = lambda_1 * lambda_2 * (z_1 - z_2).
Proof. rates. unfold z_1, z_2. algebra. Qed.

Lemma roots_sum :
  lambda_1 * lambda_2 * (z_1 + z_2) = - (lambda_1 * (mu_2 + q_21) + lambda_2 * (mu_1 + q_12)).
Proof. rates. unfold z_1, z_2. algebra. Qed.

Lemma roots_product : lambda_1 * lambda_2 * (z_1 * z_2) = kappa.
Proof.
  rates. transitivity (kappa + (Delta - sqrt Delta * sqrt Delta) / (4 * lambda_1 * lambda_2)).
  - unfold z_1, z_2, kappa. generalize (sqrt Delta). intros root. unfold Delta. algebra.
  - rewrite sqrt_sqrt by apply Rlt_le, Delta_positive. algebra.
Qed.

Lemma roots_order : z_2 < z_1 /\ z_1 < 0.
Proof.
  rates. pose proof sqrt_Delta_positive as gap. rewrite sqrt_Delta in gap.
  pose proof roots_sum as sum. pose proof roots_product as product. pose proof kappa_positive.
  assert (0 < lambda_1 * lambda_2) by positive.
  assert (0 < lambda_1 * (mu_2 + q_21) + lambda_2 * (mu_1 + q_12)) by positive.
  set (both := lambda_1 * lambda_2) in *.
  assert (z_2 < z_1) by nra. assert (z_1 + z_2 < 0) by nra. assert (0 < z_1 * z_2) by nra.
  split; nra.
Qed.

(** The diagonal of the matrix whose determinant has the roots z_1 and z_2. *)
Definition diagonal z e := lambda e * z + mu e + q e.

Lemma determinant z : z = z_1 \/ z = z_2 -> diagonal z e1 * diagonal z e2 = q_12 * q_21.
Proof.
  intros root. transitivity (q_12 * q_21 + lambda_1 * lambda_2 * (z - z_1) * (z - z_2)).
  - pose proof roots_product as product. pose proof (f_equal (Rmult z) roots_sum).
    unfold diagonal, kappa in *. lra.
  - destruct root as [-> | ->]; ring.
Qed.

Lemma diagonal_positive e : 0 < diagonal z_1 e.
Proof.
  rates. pose proof (determinant z_1 (or_introl eq_refl)).
  assert (0 < lambda_2 * diagonal z_1 e1 + lambda_1 * diagonal z_1 e2).
  { pose proof sqrt_Delta_positive. pose proof sqrt_Delta. pose proof roots_sum. unfold diagonal.
    lra. }
  assert (0 < diagonal z_1 e1 * diagonal z_1 e2) by nra.
  assert (0 < diagonal z_1 e1) by (destruct (Rle_dec (diagonal z_1 e2) 0); nra).
  destruct e; nra.
Qed.

Context {means : Means}.

Lemma p_E_value e : p_E e = q (other e) / (q_21 + q_12).
Proof.
  rates. pose proof p_E_balance. pose proof p_E_total.
  apply (Rmult_eq_reg_r (q_21 + q_12)); [|lra]. destruct e; simpl; field_simplify; nra.
Qed.

Lemma p_E_positive e : 0 < p_E e.
Proof. rates. rewrite p_E_value. destruct e; positive. Qed.

Lemma ES_value e : ES e = (mu (other e) + q_21 + q_12) / kappa.
Proof.
  pose proof kappa_positive. assert (cleared : ES e * kappa = mu (other e) + q_21 + q_12).
  { pose proof (f_equal (Rmult (mu (other e) + q (other e))) (first_step e)).
    pose proof (f_equal (Rmult (q e)) (first_step (other e))).
    unfold kappa. destruct e; simpl in *; lra. }
  rewrite <- cleared. algebra.
Qed.

Lemma ES_positive e : 0 < ES e.
Proof. rates. pose proof kappa_positive. rewrite ES_value. destruct e; simpl; positive. Qed.

(** Each mode is in the kernel of the matrix at its root. *)
Lemma coefficient_mode z e : z = z_1 \/ z = z_2 ->
  diagonal z e * coefficient z e = q (other e) * coefficient z (other e).
Proof.
  intros root. rates. pose proof roots_order. pose proof sqrt_Delta_positive.
  transitivity (q (other e) * coefficient z (other e)
    + (diagonal z e1 * diagonal z e2 - q_12 * q_21) * (mu e * p_E e / (sqrt Delta * (1 - z)))).
  - unfold coefficient, diagonal, kappa. rewrite !p_E_value. destruct e; simpl; algebra.
  - rewrite determinant by assumption. ring.
Qed.

Lemma modes_start e : lambda e * (A_ e * (1 - z_1) + B_ e * (1 - z_2)) = mu e * p_E e.
Proof.
  rates. pose proof roots_order. unfold A_, B_, coefficient. rewrite sqrt_Delta.
  destruct e; simpl; algebra.
Qed.

Lemma modes_total e : A_ e * ((1 - z_1) / - z_1) + B_ e * ((1 - z_2) / - z_2) = p_E e.
Proof.
  rates. pose proof roots_order. unfold A_, B_, coefficient. rewrite sqrt_Delta, <- roots_product.
  algebra.
Qed.

Lemma A_positive e : 0 < A_ e.
Proof.
  pose proof roots_order. pose proof sqrt_Delta_positive. unfold A_, coefficient.
  replace (mu e * _ * z_1 + kappa) with (mu e * diagonal z_1 (other e) + mu (other e) * q e)
    by (unfold diagonal, kappa; destruct e; simpl; ring).
  pose proof (diagonal_positive (other e)). pose proof (p_E_positive e).
  positive; auto using mu_positive, q_positive.
Qed.

Lemma A_plus_B_positive e : 0 < A_ e + B_ e.
Proof.
  pose proof roots_order. pose proof (modes_start e). pose proof (A_positive e).
  pose proof (lambda_positive e).
  assert (0 < mu e * p_E e) by (positive; auto using mu_positive, p_E_positive).
  assert (0 < A_ e * (1 - z_1) + B_ e * (1 - z_2)) by nra. nra.
Qed.

Lemma D_positive : 0 < D /\ 0 < D + E.
Proof.
  rates. pose proof (A_positive e1). pose proof (A_positive e2).
  pose proof (A_plus_B_positive e1). pose proof (A_plus_B_positive e2). unfold D, E. split; nra.
Qed.

(** The proof that Proposition 5.1 omits. *)
Lemma determinant_sign : same_sign (B * D - A * E) indicator.
Proof.
  rates. pose proof roots_order. pose proof sqrt_Delta_positive. pose proof kappa_positive.
  pose proof (p_E_positive e1). pose proof (p_E_positive e2).
  apply (same_sign_scaled (lambda_1 * lambda_2 * mu_1 * mu_2 * p_E e1 * p_E e2 * (z_1 - z_2)
                           / (sqrt Delta * sqrt Delta * (1 - z_1) * (1 - z_2)))); [positive|].
  unfold A, B, D, E, A_, B_, coefficient, indicator, rho. rewrite !ES_value. simpl. algebra.
Qed.

End Roots.

Ltac roots := destruct roots_order as (? & ?).
