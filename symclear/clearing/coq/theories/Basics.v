(** Facts about signs, series, least numbers and strategies that need no queue. *)

From Coq Require Export Lra Lia Psatz.
From Clearing Require Export Definitions.

(** The goal is 0 < x, where x is visibly positive. *)
Ltac positive :=
  repeat first [ assumption | apply Rdiv_lt_0_compat | apply Rmult_lt_0_compat
               | apply Rinv_0_lt_compat | apply pow_lt | lra | apply Rplus_lt_0_compat ].
Ltac nonzero := repeat split; first [ lra | apply Rgt_not_eq, Rlt_gt; positive; fail | nra ].
Ltac algebra := field; nonzero.
Ltac splits := repeat match goal with |- _ /\ _ => split end.

(** * Signs *)

Lemma same_sign_scaled k x y : 0 < k -> x = k * y -> same_sign x y.
Proof. intros Hk ->. unfold same_sign. destruct (Rtotal_order y 0) as [|[|]]; nra. Qed.

Lemma same_sign_trans x y z : same_sign x y -> same_sign y z -> same_sign x z.
Proof. unfold same_sign. lra. Qed.

Lemma smaller_quotient x a b : 0 < x -> 0 < a < b -> x / b < x / a.
Proof. intros. apply Rmult_lt_compat_l; [lra|]. apply Rinv_lt_contravar; nra. Qed.

(** A combination that is positive at (1,0) and at (1,1) is positive between them. *)
Lemma combination_positive X Y u v :
  0 < X -> 0 < X + Y -> 0 < u -> 0 <= v <= u -> 0 < X * u + Y * v.
Proof. intros. destruct (Rle_dec 0 Y); nra. Qed.

(** * Series, with Coquelicot's lemmas read in R *)

Lemma series_ext (f g : nat -> R) (x y : R) :
  is_series f x -> (forall n, f n = g n) -> x = y -> is_series g y.
Proof. intros Hf Hg <-. exact (is_series_ext f g x Hg Hf). Qed.

Lemma series_linear a b (f g : nat -> R) (x y : R) :
  is_series f x -> is_series g y -> is_series (fun n => a * f n + b * g n) (a * x + b * y).
Proof.
  intros Hf Hg.
  exact (is_series_plus _ _ _ _ (is_series_scal_l a f x Hf) (is_series_scal_l b g y Hg)).
Qed.

Lemma series_as_limit (f : nat -> R) (x : R) : is_series f x <-> is_lim_seq (sum_f_R0 f) x.
Proof. rewrite is_series_Reals, is_lim_seq_Reals. reflexivity. Qed.

Lemma series_telescopes (u : nat -> R) : is_lim_seq u 0 -> is_series (fun n => u n - u (S n)) (u O).
Proof.
  intros Hu. apply series_as_limit, (is_lim_seq_ext (fun n => u O - u (S n))).
  - induction n as [|n IH]; simpl; lra.
  - replace (Finite (u O)) with (Finite (u O - 0)) by (f_equal; lra).
    apply is_lim_seq_minus'; [apply is_lim_seq_const | now apply -> is_lim_seq_incr_1].
Qed.

Lemma series_ends (f : nat -> R) last :
  (forall n, (last < n)%nat -> f n = 0) -> is_series f (sum_f_R0 f last).
Proof.
  intros Hf. apply series_as_limit, (is_lim_seq_incr_n _ last).
  apply (is_lim_seq_ext (fun _ => sum_f_R0 f last)); [|apply is_lim_seq_const].
  induction n as [|n IH]; simpl; [reflexivity|]. rewrite Hf by lia. lra.
Qed.

Lemma series_above_term (f : nat -> R) (x : R) n :
  is_series f x -> (forall k, 0 <= f k) -> f n <= x.
Proof.
  intros total Hf.
  apply (Rle_trans _ (sum_f_R0 f n)); [|now apply sum_incr; [apply is_series_Reals|]].
  destruct n as [|n]; simpl; [lra | pose proof (cond_pos_sum f n Hf); lra].
Qed.

Lemma series_positive (f : nat -> R) : (forall n, 0 < f n) -> ex_series f -> 0 < Series f.
Proof.
  intros Hf summable. apply (Rlt_le_trans _ _ _ (Hf O)).
  apply series_above_term; [now apply Series_correct | intros; apply Rlt_le, Hf].
Qed.

Lemma series_dominated (f g : nat -> R) : (forall n, 0 <= f n <= g n) -> ex_series g -> ex_series f.
Proof.
  intros between [total Hg]. apply is_series_Reals in Hg.
  destruct (ex_finite_lim_seq_incr (sum_f_R0 f) total) as [x Hx];
    [| |exists x; now apply series_as_limit].
  - intros n. specialize (between (S n)). simpl. lra.
  - intros n. apply (Rle_trans _ (sum_f_R0 g n)); [apply sum_Rle; intros; apply between|].
    apply sum_incr; [assumption|]. intros k. specialize (between k). lra.
Qed.

Definition sums_to low f (x : R) := converges_from low f /\ sum_from low f = x.

Lemma sums_to_series low (f : nat -> R) (x : R) :
  is_series (fun k => f (low + k)%nat) x -> sums_to low f x.
Proof. split; [now exists x | now apply is_series_unique]. Qed.

(** * Where a sequence changes sign *)

Lemma least_exists (P : nat -> Prop) n : (forall k, P k \/ ~ P k) -> P n -> exists k, least P k.
Proof.
  intros decide Hn.
  assert (search : forall m, (exists k, least P k) \/ forall k, (k < m)%nat -> ~ P k).
  { induction m as [|m [found|none]]; [right; lia | now left |].
    destruct (decide m); [left; now exists m | right].
    intros k Hk. destruct (Nat.eq_dec k m) as [->|]; [assumption | apply none; lia]. }
  destruct (search (S n)) as [|none]; [assumption | now destruct (none n (Nat.lt_succ_diag_r n))].
Qed.

(** [f] is positive below [a] and negative from [b] on, with one zero between if they differ. *)
Definition falls_at (f : nat -> R) (a b : nat) := (a <= b <= a + 1)%nat /\ forall n,
  (0 < f n /\ (n < a)%nat) \/ (f n = 0 /\ (a <= n < b)%nat) \/ (f n < 0 /\ (b <= n)%nat).

Lemma falls_somewhere (f : nat -> R) :
  (forall n m, (n < m)%nat -> f n <= 0 -> f m < 0) -> (exists n, f n <= 0) ->
  exists a b, falls_at f a b.
Proof.
  intros stays [start Hstart].
  destruct (least_exists (fun n => f n <= 0) start) as (a & Ha & before);
    [intros; lra | assumption |].
  exists a, (if Rlt_dec (f a) 0 then a else S a).
  split; [destruct (Rlt_dec _ _); lia|]. intros n.
  destruct (Nat.lt_total n a) as [below|[->|above]].
  - left. specialize (before n below). split; [lra | lia].
  - right. destruct (Rlt_dec _ _); [right | left]; (split; [lra | lia]).
  - right; right. split; [now apply (stays a) | destruct (Rlt_dec _ _); lia].
Qed.

(** * Strategies *)

Lemma threshold_below n_0 theta n : (n < n_0)%nat -> threshold n_0 theta n = 1.
Proof. unfold threshold. destruct (Nat.compare_spec n n_0); (lia || easy). Qed.
Lemma threshold_at n_0 theta : threshold n_0 theta n_0 = theta.
Proof. unfold threshold. now rewrite Nat.compare_refl. Qed.
Lemma threshold_above n_0 theta n : (n_0 < n)%nat -> threshold n_0 theta n = 0.
Proof. unfold threshold. destruct (Nat.compare_spec n n_0); (lia || easy). Qed.
Lemma reverse_below n_0 theta n : (n < n_0)%nat -> reverse n_0 theta n = 0.
Proof. unfold reverse. destruct (Nat.compare_spec n n_0); (lia || easy). Qed.

Lemma threshold_valid n_0 theta : 0 <= theta <= 1 -> valid (threshold n_0 theta).
Proof. intros H n. unfold threshold. destruct (n ?= n_0); lra. Qed.
Lemma reverse_valid n_0 theta : 0 <= theta <= 1 -> valid (reverse n_0 theta).
Proof. intros H n. unfold reverse. destruct (n ?= n_0); lra. Qed.
Lemma join_valid : valid always_join.
Proof. unfold valid, always_join. intros. lra. Qed.
Lemma balk_valid : valid always_balk.
Proof. unfold valid, always_balk. intros. lra. Qed.

(** Everybody joins below level n. *)
Definition joins_below (s : strategy) n := forall k, (k < n)%nat -> s k = 1.

Lemma joins_below_reaches s n : joins_below s n -> reaches s n.
Proof. intros H k Hk. rewrite H by assumption. lra. Qed.
Lemma threshold_joins n_0 theta n : (n <= n_0)%nat -> joins_below (threshold n_0 theta) n.
Proof. intros H k Hk. apply threshold_below. lia. Qed.
Lemma join_joins n : joins_below always_join n.
Proof. easy. Qed.
Lemma reverse_joins n : joins_below (reverse 0 1) n.
Proof. now intros [|k]. Qed.
Lemma empty_joins s : joins_below s 0.
Proof. intros k. lia. Qed.

Lemma threshold_reaches n_0 theta : 0 < theta -> reaches (threshold n_0 theta) (n_0 + 1).
Proof. intros H k Hk. unfold threshold. destruct (Nat.compare_spec k n_0); (lra || lia). Qed.
Lemma reverse_reaches theta n : 0 < theta -> reaches (reverse 0 theta) n.
Proof. intros H [|k] _; unfold reverse; simpl; lra. Qed.
Lemma reaches_lower s n m : reaches s m -> (n <= m)%nat -> reaches s n.
Proof. intros H Hn k Hk. apply H. lia. Qed.

Create HintDb strategies.
#[global] Hint Resolve threshold_valid reverse_valid join_valid balk_valid joins_below_reaches
  threshold_joins join_joins reverse_joins empty_joins threshold_reaches reverse_reaches :
    strategies.
#[global] Hint Extern 1 (_ <= _ <= _) => lra : strategies.
#[global] Hint Extern 1 (_ < _) => lra : strategies.
#[global] Hint Extern 1 (_ <= _)%nat => lia : strategies.
#[global] Hint Extern 1 (_ < _)%nat => lia : strategies.

(** The side conditions of a lemma: ranges, and what the named strategies do. *)
Ltac routine := solve [auto with strategies].
