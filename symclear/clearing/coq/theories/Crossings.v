(** Where F changes sign. Case B is Case A with every sign reversed, so each lemma is proved once,
    for [direction * F]: the direction is 1 in Case A and -1 in Case B. *)

From Clearing Require Export Benefits.

Section Crossings.
Context {station : Station} {means : Means}.

Definition oriented direction :=
  (direction = 1 /\ indicator < 0) \/ (direction = -1 /\ 0 < indicator).

Lemma in_case_A : indicator < 0 -> oriented 1.
Proof. now left. Qed.
Lemma in_case_B : 0 < indicator -> oriented (-1).
Proof. now right. Qed.

Section Oriented.
Variable d : R.
Hypothesis case : oriented d.

Local Ltac each_case := destruct case as [[-> ?] | [-> ?]]; by_signs.

Lemma falls_in_n theta n m : 0 <= theta <= 1 -> (n < m)%nat ->
  d * F n theta <= 0 -> d * F m theta < 0.
Proof.
  intros Htheta order. pose proof (H_in_n n m theta Htheta order).
  pose proof (F_sign n theta Htheta). pose proof (F_sign m theta Htheta). each_case.
Qed.

Lemma rises_in_theta n theta theta' : 0 <= theta -> theta < theta' <= 1 ->
  d * F n theta' <= 0 -> d * F n theta < 0.
Proof.
  intros low high. pose proof (H_in_theta n theta theta' low high).
  pose proof (F_sign n theta ltac:(lra)). pose proof (F_sign n theta' ltac:(lra)). each_case.
Qed.

Lemma subcase_I n theta : d * H_U 0 < 0 -> 0 <= theta <= 1 -> d * F n theta < 0.
Proof.
  intros start Htheta.
  assert (d * F 0 1 < 0) by (pose proof (F_sign 0 1 ltac:(lra)); each_case).
  assert (d * F n 1 < 0) by (destruct n; [assumption | apply (falls_in_n 1 0); (lra || lia)]).
  destruct (Req_dec theta 1) as [->|]; [assumption | apply (rises_in_theta n theta 1); lra].
Qed.

Lemma subcase_III n theta : 0 <= d * limit H_U -> 0 <= theta <= 1 -> 0 < d * F n theta.
Proof.
  rewrite limit_value. intros finish Htheta.
  pose proof (H_tends n theta Htheta). pose proof (F_sign n theta Htheta). each_case.
Qed.

Lemma turns_negative : d * limit H_U < 0 -> exists n, d * F n 1 <= 0.
Proof.
  rewrite limit_value. intros finish.
  assert (gap : 0 < - (d * ratio 1 0)) by lra.
  destruct (proj2 (is_lim_seq_spec _ _) (H_converges 1 ltac:(lra)) (mkposreal _ gap)) as [n near].
  exists n. specialize (near n (le_n n)). apply Rabs_def2 in near. simpl in near.
  pose proof (F_sign n 1 ltac:(lra)). each_case.
Qed.

Lemma subcase_II : 0 <= d * H_U 0 -> d * limit H_U < 0 -> exists L L_plus U_minus U,
  falls_at (fun n => d * F n 0) L L_plus /\ falls_at (fun n => d * F n 1) U_minus U
  /\ (L_plus <= U_minus /\ 1 <= U)%nat.
Proof.
  intros start finish. destruct (turns_negative finish) as [n negative].
  destruct (falls_somewhere (fun n => d * F n 1)) as (U_minus & U & upper);
    [intros ? ?; apply falls_in_n; lra | now exists n |].
  destruct (falls_somewhere (fun n => d * F n 0)) as (L & L_plus & lower);
    [intros ? ?; apply falls_in_n; lra | exists n; apply Rlt_le, (rises_in_theta n 0 1); lra |].
  exists L, L_plus, U_minus, U. splits; try assumption.
  - assert (d * F U_minus 0 < 0).
    { apply (rises_in_theta _ 0 1); try lra.
      destruct (proj2 upper U_minus) as [[]|[[]|[]]]; (lia || lra). }
    destruct (proj2 lower U_minus) as [[]|[[]|[]]]; (lia || lra).
  - assert (0 <= d * F 0 1) by (pose proof (F_sign 0 1 ltac:(lra)); each_case).
    destruct upper as [? upper]. destruct (upper O) as [[]|[[]|[]]]; (lia || lra).
Qed.

End Oriented.

(** F(n,0) - F(n,theta) is the series of (4.16), whose terms have the sign of F. *)
Lemma overflow_sign d n theta : (forall k t, 0 <= t <= 1 -> 0 < d * F k t) -> 0 < theta <= 1 ->
  0 < d * (F n 0 - F n theta).
Proof.
  intros sign Htheta. roots.
  pose proof (overflow_sum (d * alpha) (d * beta) n theta _ ltac:(lra) (fun _ => eq_refl))
    as [summable sum].
  assert (term :
    forall k, 0 < (1 - (1 - theta) ^ (n + 1 + k - n)) * powers (d * alpha) (d * beta) (n + 1 + k)).
  { intros k. apply Rmult_lt_0_compat.
    - pose proof (pow_lt_1_compat (1 - theta) (n + 1 + k - n) ltac:(lra) ltac:(lia)). lra.
    - specialize (sign (n + 1 + k)%nat 1 ltac:(lra)). rewrite F_value, modes_at_one in sign by lra.
      unfold powers in *. lra. }
  apply (series_positive _ term) in summable. unfold sum_from in sum. rewrite sum in summable.
  rewrite !F_value by lra. unfold modes in *. lra.
Qed.

Lemma root_is_zero n root : only_root n root -> F n root = 0.
Proof. intros [inside only]. apply only; lra. Qed.

End Crossings.

(** Decide a goal about thresholds and signs of F, by splitting on where a level lies. *)
Ltac place n where_it_falls :=
  let sign := fresh in pose proof (proj2 where_it_falls n) as sign; cbv beta in sign;
  destruct sign as [[]|[[]|[]]]; try lra; try lia.
Ltac place_level n theta :=
  match goal with crossing : falls_at (fun _ => _ * F _ theta) _ _ |- _ => place n crossing end.
Ltac by_places :=
  first [ lia
        | match goal with
          | |- context [F ?n ?theta] => solve [place_level n theta]
          | _ : context [F ?n ?theta] |- _ => solve [place_level n theta]
          end ].

Ltac tests :=
  unfold test_n_U, test_n_L, test_n_U_minus, test_n_L_plus,
         test_m_U, test_m_L, test_m_U_minus, test_m_L_plus.
Ltac find_least := split; [|intros ? ?]; tests; by_places.

(** Name the four thresholds of subcase II in the direction [d], with what is known of them. *)
Ltac thresholds d :=
  let L := fresh "L" in let L_plus := fresh "L_plus" in let lower := fresh "lower" in
  let U := fresh "U" in let U_minus := fresh "U_minus" in let upper := fresh "upper" in
  destruct (subcase_II d) as (L & L_plus & U_minus & U & lower & upper & ? & ?);
    [unfold oriented; lra | lra | lra |];
  pose proof (proj1 lower); pose proof (proj1 upper).

(** Give the thresholds whose existence the goal asserts. *)
Ltac give_thresholds :=
  repeat match goal with
  | n : nat |- exists _, least _ _ /\ _ => exists n; split; [solve [find_least]|]
  end.
