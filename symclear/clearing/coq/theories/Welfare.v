(** The benefit of all customers in a unit of time. *)

From Clearing Require Export Benefits.

(** * What the first N levels yield of one mode *)

Definition above (s : strategy) : strategy := fun n => s (S n).

Fixpoint yield z (s : strategy) (N : nat) :=
  match N with O => 0 | S M => s O / (s O - z) * (1 - z + yield z (above s) M) end.

Lemma yield_sum z N : forall s, sum_f_R0 (fun n => s n * weight z s n) N = yield z s (S N).
Proof.
  induction N as [|N IH]; intros s; [unfold weight; simpl; unfold Rdiv; ring|].
  assert (shifted : forall n, passed z s (S n) = s O / (s O - z) * passed z (above s) n).
  { induction n as [|n IHn]; [simpl; ring|]. cbn [passed] in *. rewrite IHn. unfold above. ring. }
  rewrite decomp_sum by lia. cbn [pred].
  rewrite (sum_eq _ (fun n => above s n * weight z (above s) n * (s O / (s O - z)))).
  - rewrite <- scal_sum, IH. unfold weight. simpl. unfold Rdiv. ring.
  - intros n _. unfold weight. rewrite shifted. unfold above. ring.
Qed.

Lemma joiners_summable z s : z < 0 -> valid s -> ex_series (fun n => s n * weight z s n).
Proof.
  intros Hz Hs. apply (series_dominated _ (weight z s)); [|eexists; now apply weight_series].
  intros n. pose proof (Hs n). pose proof (passed_bounds z s Hz Hs n).
  assert (0 <= weight z s n) by (apply Rmult_le_pos; [lra | apply Rlt_le; positive]). split; nra.
Qed.

Section Welfare.
Context {station : Station} {means : Means} {law : Law}.

Lemma all_gains s : valid s -> is_series (mixture alpha beta s) (F 0 0).
Proof.
  intros Hs. roots. eapply series_ext; [| reflexivity |].
  - apply series_linear; apply weight_series; routine.
  - rewrite F_value by lra. unfold modes, tail. algebra.
Qed.

Lemma threshold_welfare n_0 :
  is_series (gain (threshold (S n_0) 0)) (sum_f_R0 (fun n => F n 1) n_0).
Proof.
  replace (sum_f_R0 _ n_0) with (sum_f_R0 (gain (threshold (S n_0) 0)) n_0).
  - apply series_ends. intros n Hn. rewrite gain_value by routine.
    unfold threshold. destruct (Nat.compare_spec n (S n_0)); (lia || ring).
  - apply sum_eq. intros n Hn.
    rewrite gain_value, mixture_joining, threshold_below, F_value by routine. ring.
Qed.

Lemma reverse_welfare theta : 0 <= theta <= 1 ->
  is_series (gain (reverse 0 theta)) (F 0 0 - (1 - theta) * F 0 theta).
Proof.
  intros Htheta. eapply series_ext.
  - apply (series_linear 1 (theta - 1)); [apply (all_gains (reverse 0 theta)); routine|].
    apply (series_ends (fun n => match n with O => F 0 theta | _ => 0 end) 0). now intros [|n].
  - intros n. rewrite gain_value by routine. destruct n as [|n].
    + rewrite mixture_joining, <- F_value by (unfold reverse; simpl; routine). unfold reverse.
      simpl. ring.
    + change (reverse 0 theta (S n)) with 1. ring.
  - simpl. ring.
Qed.

(** * No strategy has more welfare than the sum of the positive F(k,1) *)

Definition best_from k := sum_from k (fun i => Rmax (F i 1) 0).

Lemma powers_summable X Y : ex_series (powers X Y).
Proof. now apply (plain_sum X Y 0 (powers X Y)). Qed.

Lemma gains_summable : ex_series (fun k => Rmax (F k 1) 0).
Proof.
  roots. apply (series_dominated _ (powers (Rabs alpha) (Rabs beta))); [|apply powers_summable].
  intros k. split; [apply Rmax_r|]. rewrite F_value, modes_at_one by lra. unfold powers.
  assert (0 < (1 / (1 - z_1)) ^ k) by positive. assert (0 < (1 / (1 - z_2)) ^ k) by positive.
  pose proof (Rle_abs alpha). pose proof (Rle_abs beta).
  pose proof (Rabs_pos alpha). pose proof (Rabs_pos beta). apply Rmax_lub; nra.
Qed.

Lemma best_step k : 0 <= best_from (S k) /\ best_from k = Rmax (F k 1) 0 + best_from (S k).
Proof.
  pose proof (fun low => proj1 (ex_series_incr_n _ low) gains_summable) as summable. split.
  - eapply Rle_trans; [|apply (series_above_term _ _ 0 (Series_correct _ (summable (S k))))];
      intros; apply Rmax_r.
  - unfold best_from, sum_from. rewrite Series_incr_1, Nat.add_0_r by apply summable.
    f_equal. apply Series_ext. intros n. now rewrite Nat.add_succ_r.
Qed.

(** The left side is the yield of N levels, from the k-th arrival after a visit on. That customer
    joins and gains F(k,1), and then the levels above take over; or balks, and nothing changes. *)
Lemma yield_bounded N : forall s k, valid s ->
  powers (alpha * yield z_1 s N) (beta * yield z_2 s N) k <= best_from k.
Proof.
  roots. induction N as [|N IH]; intros s k Hs.
  - pose proof (best_step k). pose proof (Rmax_r (F k 1) 0). unfold powers. simpl. lra.
  - set (total := powers _ _). pose proof (Hs O).
    assert (step : forall i, total i - best_from i <= (1 - s O) * (total (S i) - best_from (S i))).
    { intros i. specialize (IH (above s) (S i) (fun n => Hs (S n))).
      set (later := powers _ _ _) in IH.
      replace (total i) with (s O * (F i 1 + later) + (1 - s O) * total (S i)).
      - destruct (best_step i) as [_ ->]. pose proof (Rmax_l (F i 1) 0).
        pose proof (Rmax_r (F i 1) 0). nra.
      - rewrite F_value, modes_at_one by lra. unfold total, later, powers. simpl. algebra. }
    (* An excess could never shrink, although the yield tends to 0. *)
    apply Rnot_lt_le. intros excess.
    assert (stays : forall j, total k - best_from k <= total (j + k)%nat - best_from (j + k)).
    { induction j as [|j IHj]; simpl; [lra|]. specialize (step (j + k)%nat).
      destruct (Rle_dec (total (S (j + k)) - best_from (S (j + k))) 0); nra. }
    enough (total k - best_from k <= 0) by lra.
    apply (is_lim_seq_le (fun _ => total k - best_from k) (fun j => total (j + S k)%nat)
      (Finite _) 0).
    + intros j. specialize (stays (S j)). rewrite Nat.add_succ_r. pose proof (best_step (j + k)).
      simpl in stays. lra.
    + apply is_lim_seq_const.
    + apply (is_lim_seq_incr_n total), ex_series_lim_0, powers_summable.
Qed.

Lemma welfare_bounded s : valid s -> ex_series (gain s) /\ W s <= Series (fun k => Rmax (F k 1) 0).
Proof.
  intros Hs. roots.
  assert (by_mode :
    forall n, alpha * (s n * weight z_1 s n) + beta * (s n * weight z_2 s n) = gain s n).
  { intros n. rewrite gain_value by assumption. unfold mixture. ring. }
  assert (summable : ex_series (gain s)).
  { eexists. eapply series_ext; [|exact by_mode | reflexivity].
    apply series_linear; apply Series_correct, joiners_summable; routine. }
  split; [assumption|]. apply Series_correct, series_as_limit in summable.
  refine (is_lim_seq_le _ (fun _ => best_from 0) _ _ _ summable (is_lim_seq_const _)). intros N.
  eapply Rle_trans; [right | exact (yield_bounded (S N) s 0 Hs)].
  rewrite <- !yield_sum. unfold powers. simpl.
  induction N as [|N IH]; simpl; rewrite ?IH, <- by_mode; ring.
Qed.

(** * Welfare against that of always balking, which is 0, and of always joining, F(0,0) *)

Lemma losses_series s : valid s -> is_series (fun n => - gain s n) (- W s).
Proof. intros Hs. exact (is_series_opp _ _ (Series_correct _ (proj1 (welfare_bounded s Hs)))). Qed.

Lemma forgone_series s :
  valid s -> is_series (fun n => (1 - s n) * mixture alpha beta s n) (F 0 0 - W s).
Proof.
  intros Hs. apply
    (series_ext _ _ _ _ (series_linear 1 1 _ _ _ _ (all_gains s Hs) (losses_series s Hs))).
  - intros n. rewrite gain_value by assumption. ring.
  - ring.
Qed.

Lemma no_gain s n : valid s -> s O = 0 -> gain s n = 0.
Proof.
  intros Hs balks. rewrite gain_value by assumption.
  destruct n; [rewrite balks | rewrite (mixture_unreached _ _ s 0) by routine]; ring.
Qed.

Lemma no_welfare s : valid s -> s O = 0 -> W s = 0.
Proof.
  intros. rewrite <- (no_gain s 0) by assumption.
  apply is_series_unique, (series_ends (gain s) 0). auto using no_gain.
Qed.

Lemma join_welfare : W always_join = F 0 0.
Proof.
  apply is_series_unique, (series_ext _ _ _ _ (all_gains _ join_valid)); [|reflexivity].
  intros n. rewrite gain_value by routine. unfold always_join. ring.
Qed.

Lemma benefit_sign s n : valid s -> reaches s n -> same_sign (mixture alpha beta s n) (S_ao n s).
Proof.
  intros Hs reached. pose proof (proj2 (arrivals_positive s n Hs) reached) as seen.
  apply (same_sign_scaled _ _ _ seen). rewrite benefit_value, arrivals_value in * by assumption.
  algebra.
Qed.

(** In Case B a threshold admits only losses, or turns away only gains. *)
Lemma threshold_no_better n_0 theta : 0 < indicator -> 0 <= theta <= 1 ->
  W (threshold n_0 theta) <= 0 \/ W (threshold n_0 theta) <= F 0 0.
Proof.
  intros case_B Htheta. set (s := threshold n_0 theta).
  assert (Hs : valid s) by (unfold s; routine).
  assert (last : reaches s n_0) by (unfold s; routine).
  destruct (Rle_dec (S_ao n_0 s) 0) as [loses | gains]; [left | right].
  - assert (terms : forall n, 0 <= - gain s n).
    { intros n. rewrite gain_value by assumption. destruct (le_lt_dec n n_0) as [below | beyond].
      - pose proof (benefit_sign s n Hs (reaches_lower _ _ _ last below)).
        pose proof (Hs n). enough (mixture alpha beta s n <= 0) by nra.
        destruct (Nat.eq_dec n n_0) as [->|];
          [|pose proof (benefit_moves s n n_0 Hs last ltac:(lia))];
          by_signs.
      - replace (s n) with 0 by (symmetry; now apply threshold_above). lra. }
    pose proof (series_above_term _ _ 0 (losses_series s Hs) terms) as total. specialize (terms O).
    cbv beta in total. lra.
  - assert (terms : forall n, 0 <= (1 - s n) * mixture alpha beta s n).
    { intros n. destruct (le_lt_dec n_0 n) as [from | below].
      - pose proof (Hs n). apply Rmult_le_pos; [lra|].
        destruct (reached_or_not s n Hs) as [reached | (k & ? & ?)];
          [|rewrite (mixture_unreached _ _ s k) by assumption; lra].
        pose proof (benefit_sign s n Hs reached).
        destruct (Nat.eq_dec n n_0) as [->|];
          [|pose proof (benefit_moves s n_0 n Hs reached ltac:(lia))];
          by_signs.
      - replace (s n) with 1 by (symmetry; now apply threshold_below). lra. }
    pose proof (series_above_term _ _ 0 (forgone_series s Hs) terms) as total. specialize (terms O).
    cbv beta in total. lra.
Qed.

End Welfare.
