(** The witnesses at particular rates. There the balance equations are linear with rational
    coefficients, so every value that is needed follows from them with no square root. *)

From Clearing Require Import Game Welfare.

Section Proofs.
Context {station : Station} {means : Means} {law : Law}.

Lemma mixture_from_the_law s n : valid s ->
  mixture alpha beta s n = lambda_1 * p_ao n e1 s * S_au e1 + lambda_2 * p_ao n e2 s * S_au e2.
Proof.
  intros. rewrite !law_value by assumption. unfold mixture, alpha, beta, S_au, A, B, D, E. ring.
Qed.

Lemma F_from_the_law n theta : 0 <= theta <= 1 -> let s := threshold n theta in
  F n theta = lambda_1 * p_ao n e1 s * S_au e1 + lambda_2 * p_ao n e2 s * S_au e2.
Proof.
  intros Htheta s. unfold s.
  now rewrite <- mixture_from_the_law, mixture_joining, threshold_at, F_value by routine.
Qed.

(** Put the numbers in for the rates, in the goal. *)
Ltac numbers :=
  unfold indicator, rho, S_au; cbn [other]; rewrite ?ES_value, ?p_E_value; unfold kappa;
    cbn [other];
  repeat match goal with
         | value : lambda _ = _ |- _ => rewrite !value | value : mu _ = _ |- _ => rewrite !value
         | value : q _ = _ |- _ => rewrite !value
         | value : reward = _ |- _ => rewrite !value | value : cost = _ |- _ => rewrite !value
         end.
Ltac given_rates := intros (? & ? & ? & ? & ? & ? & ? & ?).

(** The value of F(0,theta), from the two equations of level 0. *)
Ltac F_at_0 theta :=
  generalize (balance_empty (threshold 0 theta) e1 ltac:(routine))
             (balance_empty (threshold 0 theta) e2 ltac:(routine));
  rewrite (F_from_the_law 0 theta), threshold_at by lra; numbers; lra.

Lemma start_sign : same_sign (F 0 1) (H_U 0).
Proof. apply F_sign. lra. Qed.

Theorem witness_theorem_5_1_proof_holds : witness_theorem_5_1_proof.
Proof.
  given_rates. intros falls. assert (case_A : indicator < 0) by (numbers; lra).
  destruct (falls case_A O 0 1) as (_ & _ & less); try lra.
  pose proof (H_in_theta 0 0 1) as rises. unfold H_at in rises. by_signs.
Qed.

Theorem witness_figure_1_case_c_holds : witness_figure_1_case_c.
Proof.
  given_rates. assert (0 < F 0 1) by F_at_0 1. assert (0 < F 0 0) by F_at_0 0.
  splits; [numbers; lra | pose proof start_sign; by_signs | intros best].
  apply (equilibrium_joining _ 0) in best; try routine. rewrite threshold_at in best. by_signs.
Qed.

Theorem witness_figure_1_case_c_tie_holds : witness_figure_1_case_c_tie.
Proof.
  given_rates. assert (case_C : indicator = 0) by (numbers; lra). assert (F 0 1 = 0) by F_at_0 1.
  assert (H_U 0 = 0) by (pose proof start_sign; by_signs).
  destruct (claim_theorem_5_3_holds case_C) as (_ & every & _). splits; routine.
Qed.

(** The limit of H_U lies beyond each H(n,theta), in the direction of the case. *)
Ltac in_subcase_II n theta :=
  pose proof start_sign; pose proof (H_tends n theta ltac:(lra));
    pose proof (F_sign n theta ltac:(lra));
  unfold A_II, B_II; rewrite limit_value; by_signs.

Theorem witness_figure_1_n_l_loop_holds : witness_figure_1_n_l_loop.
Proof.
  given_rates. assert (indicator < 0) by (numbers; lra).
  assert (0 <= F 0 1) by F_at_0 1. assert (F 0 0 = -1 / 4) by F_at_0 0.
  splits; [in_subcase_II O 0 | split; [unfold test_n_L; lra | lia] |].
  assert (visits : mu_1 * p_E e1 * S_au e1 + mu_2 * p_E e2 * S_au e2 = 1 / 6) by (numbers; lra).
  rewrite <- !modes_start in visits. unfold S_au, A, B, D, E in *. lra.
Qed.

Theorem witness_section_6_social_optimum_case_a_holds : witness_section_6_social_optimum_case_a.
Proof.
  given_rates. assert (case_A : indicator < 0) by (numbers; lra).
  assert (F 0 1 = 1 / 43) by F_at_0 1.
  assert (F 1 1 = 0).
  { generalize (balance_empty (threshold 1 1) e1 ltac:(routine))
               (balance_empty (threshold 1 1) e2 ltac:(routine))
               (balance_occupied (threshold 1 1) 1 e1 ltac:(routine) ltac:(lia))
               (balance_occupied (threshold 1 1) 1 e2 ltac:(routine) ltac:(lia)).
    cbn [Nat.sub]. rewrite (F_from_the_law 1 1), threshold_at, threshold_below by routine. numbers.
    lra. }
  pose proof (falls_in_n 1 (in_case_A case_A) 1 1 2 ltac:(lra) ltac:(lia)).
  splits; [in_subcase_II 1%nat 1 | | |].
  - unfold least, test_n_U. split; [lra|]. intros [|[|k]] ?; (lra || lia).
  - apply (series_ext _ _ _ _ (threshold_welfare 1)); [reflexivity | simpl; lra].
  - apply (series_ext _ _ _ _ (threshold_welfare 0)); [reflexivity | simpl; lra].
Qed.

Theorem witness_section_6_social_optimum_case_b_holds : witness_section_6_social_optimum_case_b.
Proof.
  given_rates. assert (case_B : 0 < indicator) by (numbers; lra).
  assert (F 0 0 = 1 / 30) by F_at_0 0. assert (F 0 1 < 0) by F_at_0 1.
  assert (zero : F 0 (1 / 3) = 0) by F_at_0 (1 / 3).
  assert (F 0 (2 / 3) = -1 / 110) by F_at_0 (2 / 3).
  splits; [in_subcase_II O 0 | | |].
  - assert (root : only_root 0 (theta_of 0)) by (apply theta_is_the_root; nra).
    apply (proj2 root) in zero; [|lra]. rewrite zero. now apply only_reverse.
  - apply (series_ext _ _ _ _ (reverse_welfare (1 / 3) ltac:(lra))); [reflexivity | lra].
  - apply (series_ext _ _ _ _ (reverse_welfare (2 / 3) ltac:(lra))); [reflexivity | lra].
Qed.

Theorem claim_all_strategies_better_in_case_b_holds : claim_all_strategies_better_in_case_b.
Proof.
  given_rates. assert (case_B : 0 < indicator) by (numbers; lra). intros s.
  assert (Hs : valid s) by (intros [|[|n]]; simpl; lra).
  assert (empty : F 0 0 = -309 / 4900) by F_at_0 0.
  assert (better : W s = 629801 / 115640000).
  { pose proof (is_series_unique _ _ (forgone_series s Hs)) as forgone.
    erewrite is_series_unique in forgone;
      [|apply (series_ends _ 1); intros [|[|n]] ?; simpl; (lia || ring)].
    revert forgone. cbn [sum_f_R0]. rewrite !mixture_from_the_law by assumption.
    generalize (balance_empty s e1 Hs) (balance_empty s e2 Hs)
               (balance_occupied s 1 e1 Hs (le_n 1)) (balance_occupied s 1 e2 Hs (le_n 1)).
    cbn [Nat.sub]. change (s O) with (1 / 20). change (s 1%nat) with (1 / 4). numbers. lra. }
  splits; try assumption; rewrite better;
    [rewrite join_welfare; lra | rewrite no_welfare; routine |].
  intros n_0 theta Htheta. split; [destruct (threshold_no_better n_0 theta case_B Htheta); lra|].
  destruct n_0; [|rewrite no_welfare; routine].
  unfold W. rewrite (is_series_unique _ _ (reverse_welfare theta Htheta)), empty.
  (* With the roots' sum and product put in, this is a quadratic inequality in theta. *)
  roots. assert (factor : 0 < (theta - z_1) * (theta - z_2)) by positive.
  pose proof (F_linear 0 theta Htheta) as linear.
  assert (sum : z_1 + z_2 = -139 / 220) by (generalize roots_sum; numbers; lra).
  assert (product : z_1 * z_2 = 21 / 440) by (generalize roots_product; numbers; lra).
  assert (full : F 0 1 = -513 / 14780) by F_at_0 1.
  assert (expand : forall x, (x - z_1) * (x - z_2) = x * x + 139 / 220 * x + 21 / 440).
  { intros x. transitivity (x * x - (z_1 + z_2) * x + z_1 * z_2);
      [ring | rewrite sum, product; field]. }
  rewrite !expand, product, empty, full in linear. rewrite expand in factor.
  apply (Rmult_lt_reg_l _ _ _ factor). apply (f_equal (Rmult (1 - theta))) in linear.
  pose proof (pow2_ge_0 (theta - 2 / 55)). lra.
Qed.

End Proofs.
