(** Every series of the paper is a sum of two geometric ones, and so is each level's probability
    under the paper's strategies. [modes] is their common closed form. *)

From Clearing Require Export Stationary.

Lemma tail_series z n theta : z < 0 -> 0 <= theta <= 1 ->
  is_series (fun k => (1 - theta) ^ k * (1 / (1 - z)) ^ (n + k)) (tail z n theta).
Proof.
  intros Hz Htheta. pose proof (ratio_in_unit z Hz).
  assert (small : Rabs ((1 - theta) * (1 / (1 - z))) < 1) by (apply Rabs_def1; nra).
  apply is_series_geom in small.
  apply (series_ext _ _ _ _ (series_linear ((1 / (1 - z)) ^ n) 0 _ _ _ _ small small)).
  - intros k. rewrite pow_add, Rpow_mult_distr. ring.
  - unfold tail. algebra.
Qed.

Section Sums.
Context {station : Station}.

Definition modes X Y n theta := X * tail z_1 n theta + Y * tail z_2 n theta.
Definition powers X Y (n : nat) := X * (1 / (1 - z_1)) ^ n + Y * (1 / (1 - z_2)) ^ n.

Lemma modes_at_one X Y n : modes X Y n 1 = powers X Y n.
Proof. roots. unfold modes, powers, tail. algebra. Qed.

Lemma modes_step X Y n theta : 0 <= theta ->
  modes X Y n theta = modes X Y n 1 + (1 - theta) * modes X Y (n + 1) theta.
Proof. intros. roots. unfold modes, tail. rewrite !pow_add. algebra. Qed.

Lemma modes_series X Y n theta : 0 <= theta <= 1 ->
  is_series (fun k => (1 - theta) ^ k * powers X Y (n + k)) (modes X Y n theta).
Proof.
  intros. roots. eapply series_ext; [| |reflexivity].
  - apply series_linear; apply tail_series; lra.
  - intros k. unfold powers. ring.
Qed.

(** The shape of (4.15), (4.33), (4.53) and most others. *)
Lemma discounted_sum X Y n theta f : 0 <= theta <= 1 ->
  (forall i, f i = (1 - theta) ^ (i - n) * powers X Y i) -> sums_to n f (modes X Y n theta).
Proof.
  intros Htheta Hf. apply sums_to_series.
  apply (series_ext _ _ _ _ (modes_series X Y n theta Htheta)); [|reflexivity].
  intros k. rewrite Hf. do 2 f_equal. lia.
Qed.

Lemma plain_sum X Y n f : (forall i, f i = powers X Y i) -> sums_to n f (modes X Y n 0).
Proof. intros Hf. apply discounted_sum; [lra|]. intros i. rewrite Hf, Rminus_0_r, pow1. ring. Qed.

(** The shape of (4.16) and (4.46). *)
Lemma overflow_sum X Y n theta f : 0 <= theta <= 1 ->
  (forall i, f i = (1 - (1 - theta) ^ (i - n)) * powers X Y i) ->
  sums_to (n + 1) f (modes X Y n 0 - modes X Y n theta).
Proof.
  intros Htheta Hf. apply sums_to_series. eapply series_ext.
  - apply (series_linear 1 (theta - 1));
      [apply (modes_series X Y (n + 1) 0) | apply (modes_series X Y (n + 1) theta)]; lra.
  - intros k. cbv beta. rewrite Hf, Rminus_0_r, pow1.
    replace (n + 1 + k - n)%nat with (S k) by lia. simpl. ring.
  - rewrite (modes_step X Y n 0), (modes_step X Y n theta) by lra. ring.
Qed.

(** * The mixture under the paper's strategies *)

Lemma mixture_joining X Y s n : joins_below s n -> mixture X Y s n = modes X Y n (s n).
Proof. intros. unfold mixture, weight. now rewrite !passed_joining. Qed.

Lemma mixture_overflow X Y n theta : 0 <= theta <= 1 ->
  mixture X Y (threshold n theta) (n + 1) = modes X Y n 0 - modes X Y n theta.
Proof.
  intros. roots. rewrite Nat.add_1_r. unfold mixture, weight, modes, tail. cbn [passed].
  rewrite !passed_joining, threshold_at, threshold_above by routine. algebra.
Qed.

Lemma mixture_reverse X Y n theta : 0 <= theta <= 1 -> (1 <= n)%nat ->
  mixture X Y (reverse 0 theta) n = theta * modes X Y n theta.
Proof.
  intros Htheta Hn. roots.
  assert (one : forall z, z < 0 -> weight z (reverse 0 theta) n = theta * tail z n theta).
  { intros z Hz. induction Hn as [|n Hn IH].
    - unfold weight, tail, reverse. simpl. algebra.
    - rewrite weight_step, IH by routine. destruct n; [lia|]. unfold tail, reverse. simpl.
      algebra. }
  unfold mixture, modes. rewrite !one by lra. ring.
Qed.

Lemma tails_ordered n theta : 0 <= theta <= 1 -> 0 < tail z_2 n theta <= tail z_1 n theta.
Proof.
  intros. assert (ordered := weights_ordered (threshold n theta) n). unfold weight in ordered.
  rewrite !passed_joining, threshold_at in ordered by routine. apply ordered; routine.
Qed.

Context {means : Means} {law : Law}.

Lemma law_joining s n e : valid s -> joins_below s n -> p_ao n e s = modes (A_ e) (B_ e) n (s n).
Proof. intros. now rewrite law_value, mixture_joining. Qed.

Lemma p_value n e : p n e = powers (A_ e) (B_ e) n.
Proof. unfold p. rewrite law_joining by routine. apply modes_at_one. Qed.

Lemma law_as_if_all_join s n e : valid s -> joins_below s (S n) -> p_ao n e s = p n e.
Proof.
  intros Hs joins. rewrite p_value, law_joining, (joins n), modes_at_one; auto.
  intros k Hk. apply joins. lia.
Qed.

Lemma law_unreached s k n e : valid s -> s k = 0 -> (k < n)%nat -> p_ao n e s = 0.
Proof. intros. rewrite law_value by assumption. now apply (mixture_unreached _ _ s k). Qed.

Lemma law_empty s e : valid s -> s O = 0 -> p_ao 0 e s = p_E e.
Proof.
  intros Hs balks. roots. rewrite law_joining, balks, <- modes_total by routine.
  unfold modes, tail. algebra.
Qed.

Lemma law_total s e : valid s -> sums_to 0 (fun n => p_ao n e s) (p_E e).
Proof.
  intros Hs. apply sums_to_series, (series_ext _ _ _ _ (mixture_series s e Hs)); [|reflexivity].
  intros n. now rewrite law_value.
Qed.

(** The balance equations, with the sum at level 0 evaluated. *)
Lemma balance_empty s e : valid s ->
  (lambda e * s O + mu e + q e) * p_ao 0 e s = q (other e) * p_ao 0 (other e) s + mu e * p_E e.
Proof.
  intros Hs. rewrite <- (proj2 (law_total s e Hs)).
  destruct (p_ao_stationary s Hs) as (_ & _ & _ & balance). exact (balance O e).
Qed.

Lemma balance_occupied s n e : valid s -> (1 <= n)%nat ->
  (lambda e * s n + mu e + q e) * p_ao n e s
  = q (other e) * p_ao n (other e) s + lambda e * s (n - 1)%nat * p_ao (n - 1) e s.
Proof.
  intros Hs Hn. destruct n as [|n]; [lia|]. replace (S n - 1)%nat with n by lia.
  destruct (p_ao_stationary s Hs) as (_ & _ & _ & balance). exact (balance (S n) e).
Qed.

Lemma visits_sum s e : valid s -> sums_to 0 (fun n => mu e * p_ao n e s) (mu e * p_E e).
Proof.
  intros Hs. apply sums_to_series. pose proof (mixture_series s e Hs) as total.
  apply (series_ext _ _ _ _ (series_linear (mu e) 0 _ _ _ _ total total)); [|ring].
  intros n. simpl. rewrite law_value by assumption. ring.
Qed.

End Sums.

(** Evaluate the series that starts at [low], wherever the goal has it, by the lemma [how]. *)
Ltac evaluate how :=
  match goal with |- context [sum_from ?low ?f] =>
    let sum := fresh in let value := fresh in
    eassert (sum : sums_to low f _)
      by (apply how; try lra; intros; cbv beta; rewrite ?p_value, ?Nat.sub_0_r; reflexivity);
    destruct sum as [? value]; rewrite value; clear value
  end.
