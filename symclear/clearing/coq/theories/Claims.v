(** The claims that are not formulas, and the witnesses against those that are false.

    [claim_X] states the claim whose id is X. [witness_X] refutes it, or shows that it needs the
    condition that the preprint leaves out. Each is checked for every station and every solution of
    its equations. *)

From Clearing Require Export Formulas.

(** * The model has exactly one solution, so no statement is vacuous *)

Section Existence.
Context {station : Station}.

Definition claim_derivation_environment :=
  inhabited Means /\ forall (one two : Means) e, 0 < @p_E _ one e /\ @p_E _ one e = @p_E _ two e.

Definition claim_derivation_waits :=
  inhabited Means /\ forall (one two : Means) e, 0 < @ES _ one e /\ @ES _ one e = @ES _ two e.

(** Under every strategy the balance equations have one solution, whose marginal law is [p_E]. *)
Definition one_law (s : strategy) := valid s /\ forall (means : Means) (law : Law),
  (forall other_law, stationary s other_law -> forall n e, other_law n e = p_ao n e s)
  /\ forall e, sum_from 0 (fun n => p_ao n e s) = p_E e.
Definition solvable := inhabited Law /\ forall s, valid s -> one_law s.

Definition claim_derivation_all_join := solvable /\ one_law always_join.
Definition claim_derivation_threshold_law :=
  solvable /\ forall n_0 theta, 0 <= theta <= 1 -> one_law (threshold n_0 theta).
Definition claim_derivation_reverse_threshold_law :=
  solvable /\ forall n_0 theta, 0 <= theta <= 1 -> one_law (reverse n_0 theta).

End Existence.

Section Claims.
Context {station : Station} {means : Means} {law : Law}.

(** The roots, and G_e in partial fractions. No denominator in Definitions.v is zero. *)
Definition claim_derivation_generating_functions :=
  0 < Delta /\ z_2 < z_1 < 0 /\ 0 < lambda_1 * p_E e1 + lambda_2 * p_E e2
  /\ forall e z, -1 <= z <= 1 ->
       converges_from 0 (fun n => p n e * z ^ n)
       /\ G_ e z = A_ e * (1 - z_1) / (1 - z_1 - z) + B_ e * (1 - z_2) / (1 - z_2 - z).

(** * Section 3 *)

(** Tables 1 to 3: the best responses, by the place of R/C beside a critical value. *)
Definition decided_by (benefit critical : R) := forall x, 0 <= x <= 1 ->
  (reward / cost < critical -> (best_response x benefit <-> x = 0))
  /\ (reward / cost = critical -> best_response x benefit)
  /\ (reward / cost > critical -> (best_response x benefit <-> x = 1)).

Definition claim_theorem_3_1 := decided_by S_fu V_fu.
Definition claim_theorem_3_2 :=
  (forall e, decided_by (S_au e) (ES e))
  /\ (mu_1 < mu_2 -> V_au_min = ES e2 /\ ES e2 < ES e1 /\ ES e1 = V_au_max)
  /\ (mu_1 > mu_2 -> V_au_min = ES e1 /\ ES e1 < ES e2 /\ ES e2 = V_au_max)
  /\ (mu_1 = mu_2 -> V_au_min = ES e1 /\ ES e1 = ES e2 /\ ES e2 = V_au_max).

(** * Section 4 *)

Definition claim_remark_4_1 := forall n_0 theta e, (1 <= n_0)%nat -> 0 <= theta <= 1 ->
  p_ao 0 e (reverse n_0 theta) = p_E e
  /\ forall n, (1 <= n)%nat -> p_ao n e (reverse n_0 theta) = 0.

Definition claim_remark_4_2 :=
  arrivals 0 always_balk <> 0 /\ S_ao 0 always_balk = S_ao 0 (threshold 0 0).

(** At n_0 = 0 these four fail at every station. Level -1 is read as having probability 0. *)
Definition fails_at_level_0 e := forall theta, 0 <= theta < 1 -> let s := threshold 0 theta in
  (lambda e + mu e + q e) * p_ao 0 e s
  <> q (other e) * p_ao 0 (other e) s + sum_f_R0 (fun n => mu e * p_ao n e s) 1.
Definition fails_at_the_threshold e := forall theta, 0 <= theta <= 1 -> let s :=
  threshold 0 theta in
  (lambda e * theta + mu e + q e) * p_ao 0 e s <> q (other e) * p_ao 0 (other e) s + lambda e * 0.
Definition witness_4_18 := fails_at_level_0 e1.
Definition witness_4_22 := fails_at_level_0 e2.
Definition witness_4_20 := fails_at_the_threshold e1.
Definition witness_4_24 := fails_at_the_threshold e2.

(** At theta = 0 nobody sees level n_0 + 1, and these two divide by zero. *)
Definition witness_4_46 := forall n_0, arrivals (n_0 + 1) (threshold n_0 0) = 0.
Definition witness_4_59 := witness_4_46.

(** * Section 5 *)

Definition claim_derivation_monotonicity :=
  same_sign (B * D - A * E) indicator
  /\ (forall n, same_sign (H_U (n + 1) - H_U n) indicator)
  /\ forall n theta theta', 0 <= theta -> theta < theta' <= 1 ->
       same_sign (F n theta / G n theta - F n theta' / G n theta') indicator.

Definition claim_derivation_theta := forall n,
  ((exists root, only_root n root) <-> F n 0 * F n 1 < 0)
  /\ (F n 0 * F n 1 < 0 -> z_1 * z_2 * F n 0 <> (1 - z_1) * (1 - z_2) * F n 1
                           /\ only_root n (theta_of n)).

Definition A_I := indicator < 0 /\ H_U 0 < 0.
Definition A_II := indicator < 0 /\ H_U 0 >= 0 /\ limit H_U < 0.
Definition A_III := indicator < 0 /\ limit H_U >= 0.
Definition B_I := indicator > 0 /\ H_U 0 > 0.
Definition B_II := indicator > 0 /\ H_U 0 <= 0 /\ limit H_U > 0.
Definition B_III := indicator > 0 /\ limit H_U <= 0.

Definition threshold_equilibria := exists n_L n_L_plus n_U_minus n_U,
  least test_n_L n_L /\ least test_n_L_plus n_L_plus
  /\ least test_n_U_minus n_U_minus /\ least test_n_U n_U /\ (n_L <= n_U)%nat
  /\ ~ equilibrium always_join
  /\ (forall n_0, equilibrium (threshold n_0 0) <-> (n_L <= n_0 <= n_U)%nat)
  /\ (forall n_0, (n_L_plus <= n_0 < n_U_minus)%nat -> only_root n_0 (theta_of n_0))
  /\ forall n_0 theta, 0 < theta < 1 ->
       equilibrium (threshold n_0 theta) <-> (n_L_plus <= n_0 < n_U_minus)%nat
         /\ theta = theta_of n_0.

Definition claim_theorem_5_1 :=
  ex_finite_lim_seq H_U
  /\ (A_I -> only_equilibrium always_balk)
  /\ (A_II -> threshold_equilibria)
  /\ (A_III -> only_equilibrium always_join).

Definition claim_theorem_5_2 :=
  ex_finite_lim_seq H_U
  /\ (B_I -> only_equilibrium always_join)
  /\ (B_II -> exists m_L_plus m_U_minus, least test_m_L_plus m_L_plus
    /\ least test_m_U_minus m_U_minus
        /\ (m_U_minus = O -> only_equilibrium always_join)
        /\ ((1 <= m_L_plus)%nat -> only_equilibrium always_balk)
        /\ (m_L_plus = O -> (1 <= m_U_minus)%nat ->
            only_root 0 (theta_of 0) /\ only_equilibrium (reverse 0 (theta_of 0))))
  /\ (B_III -> only_equilibrium always_balk).

Definition claim_theorem_5_3 := indicator = 0 ->
  (H_U 0 < 0 -> only_equilibrium always_balk)
  /\ (H_U 0 = 0 -> forall s, valid s -> equilibrium s)
  /\ (H_U 0 > 0 -> only_equilibrium always_join).

(** * All strategies *)

Definition claim_all_strategies_equilibria := forall s, valid s ->
  (indicator < 0 -> equilibrium s ->
     acts_as always_join s \/ exists n_0 theta, 0 <= theta < 1 /\ acts_as (threshold n_0 theta) s)
  /\ (indicator > 0 -> equilibrium s -> exists theta, 0 <= theta <= 1
    /\ acts_as (reverse 0 theta) s)
  /\ (indicator = 0 -> H_U 0 <> 0 -> equilibrium s ->
    acts_as always_balk s \/ acts_as always_join s)
  /\ (indicator = 0 -> H_U 0 = 0 -> equilibrium s).

Definition claim_all_strategies_welfare_bound :=
  ex_series (fun k => Rmax (F k 1) 0)
  /\ forall s, valid s -> ex_series (gain s) /\ W s <= Series (fun k => Rmax (F k 1) 0).

Definition optimal (best : strategy) :=
  W best = Series (fun k => Rmax (F k 1) 0) /\ forall s, valid s -> ex_series (gain s)
    /\ W s <= W best.

Definition claim_all_strategies_optimum_case_a := indicator < 0 ->
  (exists n_U, least test_n_U n_U /\ optimal (threshold n_U 0))
  \/ (never test_n_U /\ optimal always_join).

(** * Section 6 *)

(** The welfare when customers do not see the queue, and these shares join in each state. *)
Definition blind_welfare x_1 x_2 :=
  x_1 * lambda_1 * p_E e1 * S_au e1 + x_2 * lambda_2 * p_E e2 * S_au e2.

Definition claim_section_6_social_optimum_dominant := forall old new fixed,
  same_sign (blind_welfare new new - blind_welfare old old) ((new - old) * S_fu)
  /\ same_sign (blind_welfare new fixed - blind_welfare old fixed) ((new - old) * S_au e1)
  /\ same_sign (blind_welfare fixed new - blind_welfare fixed old) ((new - old) * S_au e2).

Definition claim_section_6_social_optimum_elsewhere :=
  indicator = 0 \/ A_I \/ A_III \/ B_I \/ B_III ->
  (optimal always_balk \/ optimal always_join) /\ forall s, valid s -> equilibrium s <-> optimal s.

(** * Figure 1 *)

(** Its two loops. The first gives up after [rounds]; the second is corrected to stop at 0. *)
Fixpoint count_up (rounds n : nat) :=
  match rounds with
  | O => None
  | S more => if Rge_dec (F n 1) 0 then count_up more (S n) else Some n
  end.
Fixpoint count_down (n : nat) :=
  match n with O => O | S below => if Rle_dec (F below 0) 0 then count_down below else n end.

Definition claim_figure_1_n_u_loop := A_II ->
  exists n_U, least test_n_U n_U /\ count_up (S n_U) 0 = Some n_U.
Definition claim_figure_1_n_u_minus := A_II -> exists n_U, least test_n_U n_U /\ (1 <= n_U)%nat
  /\ least test_n_U_minus (if Rgt_dec (F (n_U - 1) 1) 0 then n_U else n_U - 1).
Definition claim_figure_1_n_l_plus := A_II -> exists n_U, least test_n_U n_U /\
  let n_L := count_down n_U in
  least test_n_L n_L /\ least test_n_L_plus (if Rlt_dec (F n_L 0) 0 then n_L else n_L + 1).

Definition claim_figure_1_case_a_i := A_I -> only_equilibrium always_balk.
Definition claim_figure_1_case_a_ii := A_II -> threshold_equilibria.
Definition claim_figure_1_case_a_iii := A_III -> only_equilibrium always_join.
Definition claim_figure_1_case_b_i := B_I -> only_equilibrium always_join.
Definition claim_figure_1_case_b_iii := B_III -> only_equilibrium always_balk.
Definition claim_figure_1_case_b_ii_join := B_II -> F 0 1 = 0 -> only_equilibrium always_join.
Definition claim_figure_1_case_b_ii_balk :=
  B_II -> F 0 1 < 0 -> F 0 0 <= 0 -> only_equilibrium always_balk.
Definition claim_figure_1_case_b_ii_mixed := B_II -> F 0 1 < 0 -> F 0 0 > 0 ->
  only_root 0 (theta_of 0) /\ only_equilibrium (reverse 0 (theta_of 0)).

(** * Witnesses at particular rates, with C = 1 *)

Definition rates_are l1 l2 m1 m2 q12 q21 r :=
  lambda_1 = l1 /\ lambda_2 = l2 /\ mu_1 = m1 /\ mu_2 = m2 /\ q_12 = q12 /\ q_21 = q21
  /\ reward = r /\ cost = 1.

(** F/G does not fall in theta in Case A. *)
Definition witness_theorem_5_1_proof := rates_are 4 2 1 2 1 1 1 -> ~ claim_theorem_5_1_proof.

(** The figure says to balk. *)
Definition witness_figure_1_case_c := rates_are 1 1 1 1 1 1 2 ->
  indicator = 0 /\ H_U 0 > 0 /\ ~ equilibrium (threshold 0 0).

(** The figure lists pure thresholds only. *)
Definition witness_figure_1_case_c_tie := rates_are 1 1 1 1 1 1 1 ->
  indicator = 0 /\ H_U 0 = 0 /\ equilibrium (threshold 0 (1 / 2)).

(** n_L is 0, and the loop goes on below it: the last sum is F(-1,0) by (5.7). *)
Definition witness_figure_1_n_l_loop := rates_are 3 3 (1 / 2) 3 1 1 (2 / 3) ->
  A_II /\ least test_n_L 0
  /\ (reward * D - cost * A) * (1 - z_1) + (reward * E - cost * B) * (1 - z_2) + F 0 0 <= 0.

(** Another threshold does as well as n_U. *)
Definition witness_section_6_social_optimum_case_a := rates_are 4 2 1 2 1 1 (94 / 129) ->
  A_II /\ least test_n_U 2 /\ is_series (gain (threshold 2 0)) (1 / 43)
  /\ is_series (gain (threshold 1 0)) (1 / 43).

(** Another reverse threshold does better than the equilibrium. *)
Definition witness_section_6_social_optimum_case_b :=
  rates_are 3 (1 / 2) 1 (1 / 2) (1 / 2) (1 / 4) (7 / 5) ->
  B_II /\ only_equilibrium (reverse 0 (1 / 3)) /\ is_series (gain (reverse 0 (1 / 3))) (1 / 30)
  /\ is_series (gain (reverse 0 (2 / 3))) (2 / 55).

(** A strategy outside the paper's two classes does better than all within them. *)
Definition claim_all_strategies_better_in_case_b :=
  rates_are 1 11 (1 / 5) (1 / 2) (1 / 4) (3 / 2) (389 / 100) ->
  let s : strategy := fun n => match n with O => 1 / 20 | S O => 1 / 4 | _ => 1 end in
  indicator > 0 /\ valid s /\ W s = 629801 / 115640000 /\ W always_join < W s /\ W always_balk < W s
  /\ forall n_0 theta, 0 <= theta <= 1 -> W (threshold n_0 theta) < W s
    /\ W (reverse n_0 theta) < W s.

End Claims.
