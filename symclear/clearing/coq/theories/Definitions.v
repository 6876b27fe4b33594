(** The model and the notation of A. Economou and A. Manou, "Equilibrium balking strategies for a
    clearing queueing system in alternating environment". Numbers are the preprint's equations.

    Nothing is proved here. [p_E], [ES] and [p_ao] are any solution of the model's equations;
    Claims.v states that there is exactly one. *)

From Coq Require Export Wf_nat Compare_dec Reals.
From Coquelicot Require Export Coquelicot.
#[global] Open Scope R_scope.

(** * Sums and thresholds *)

Definition sum_from (low : nat) (f : nat -> R) := Series (fun k => f (low + k)%nat).
Definition converges_from (low : nat) (f : nat -> R) := ex_series (fun k => f (low + k)%nat).
Definition limit (f : nat -> R) := real (Lim_seq f).

Definition least (P : nat -> Prop) (n : nat) := P n /\ forall k, (k < n)%nat -> ~ P k.
Definition never (P : nat -> Prop) := forall n, ~ P n.

Definition same_sign (x y : R) := (x < 0 /\ y < 0) \/ (x = 0 /\ y = 0) \/ (0 < x /\ 0 < y).

(** * Section 2: the station *)

Inductive state := e1 | e2.
Definition other (e : state) := match e with e1 => e2 | e2 => e1 end.

(** The environment leaves e at rate [q e]. The paper's R and C are [reward] and [cost]. *)
Class Station := {
  lambda : state -> R;  lambda_positive : forall e, 0 < lambda e;
  mu : state -> R;      mu_positive : forall e, 0 < mu e;
  q : state -> R;       q_positive : forall e, 0 < q e;
  reward : R;           reward_positive : 0 < reward;
  cost : R;             cost_positive : 0 < cost }.

Notation lambda_1 := (lambda e1).  Notation mu_1 := (mu e1).  Notation q_12 := (q e1).
Notation lambda_2 := (lambda e2).  Notation mu_2 := (mu e2).  Notation q_21 := (q e2).

(** A strategy gives the probability of joining on seeing n others. *)
Definition strategy := nat -> R.
Definition valid (s : strategy) := forall n, 0 <= s n <= 1.

Definition always_join : strategy := fun _ => 1.
Definition always_balk : strategy := fun _ => 0.
Definition threshold (n_0 : nat) (theta : R) : strategy :=
  fun n => match n ?= n_0 with Lt => 1 | Eq => theta | Gt => 0 end.
Definition reverse (n_0 : nat) (theta : R) : strategy :=
  fun n => match n ?= n_0 with Lt => 0 | Eq => theta | Gt => 1 end.

(** [s] does what [model] does, at every level that the queue reaches under [model]. *)
Definition reaches (s : strategy) (n : nat) := forall k, (k < n)%nat -> 0 < s k.
Definition acts_as (model s : strategy) := forall n, reaches model n -> s n = model n.

Section Notation.
Context {station : Station}.

(** The environment's stationary law, and the mean time to the next visit by first steps. *)
Class Means := {
  p_E : state -> R;
  p_E_balance : q_12 * p_E e1 = q_21 * p_E e2;
  p_E_total : p_E e1 + p_E e2 = 1;
  ES : state -> R;
  first_step : forall e, (mu e + q e) * ES e = 1 + q e * ES (other e) }.

(** The rates (2.1)-(2.4), with arrivals thinned by [s]: flow out of (n,e) equals flow in. *)
Definition balanced (s : strategy) (p : nat -> state -> R) := forall n e,
  (lambda e * s n + mu e + q e) * p n e
  = q (other e) * p n (other e)
    + match n with
      | O => mu e * Series (fun k => p k e)
      | S below => lambda e * s below * p below e
      end.

Definition stationary (s : strategy) (p : nat -> state -> R) :=
  (forall n e, 0 <= p n e) /\ (forall e, ex_series (fun n => p n e))
  /\ Series (fun n => p n e1) + Series (fun n => p n e2) = 1 /\ balanced s p.

Class Law := {
  p_ao : nat -> state -> strategy -> R;
  p_ao_stationary : forall s, valid s -> stationary s (fun n e => p_ao n e s) }.

Definition rho (e : state) := lambda e / mu e.
Definition indicator := (mu_1 - mu_2) * (rho e1 - rho e2).  (* < 0 in Case A, > 0 in B, 0 in C *)

Context {means : Means}.

(** * Section 3: customers who do not see the queue *)

Definition p_E_arrival e := lambda e * p_E e / (lambda_1 * p_E e1 + lambda_2 * p_E e2). (* 3.6 *)
Definition S_au e := reward - cost * ES e.                                             (* 3.12 *)
Definition S_fu := p_E_arrival e1 * S_au e1 + p_E_arrival e2 * S_au e2.                 (* 3.9 *)
Definition V_fu := p_E_arrival e1 * ES e1 + p_E_arrival e2 * ES e2.
Definition V_au_min := Rmin (ES e1) (ES e2).
Definition V_au_max := Rmax (ES e1) (ES e2).

(** * Section 4: the paper's abbreviations *)

Definition Delta :=                                                                     (* 4.7 *)
  (lambda_2 * (mu_1 + q_12) - lambda_1 * (mu_2 + q_21)) ^ 2 + 4 * lambda_1 * lambda_2 * q_12 * q_21.
Definition z_1 :=                                                                       (* 4.8 *)
  (- (lambda_1 * (mu_2 + q_21)) - lambda_2 * (mu_1 + q_12) + sqrt Delta)
    / (2 * lambda_1 * lambda_2).
Definition z_2 :=
  (- (lambda_1 * (mu_2 + q_21)) - lambda_2 * (mu_1 + q_12) - sqrt Delta)
    / (2 * lambda_1 * lambda_2).

Definition kappa := mu_1 * mu_2 + mu_2 * q_12 + mu_1 * q_21.
Definition coefficient (z : R) (e : state) :=                                       (* 4.3-4.6 *)
  (mu e * lambda (other e) * z + kappa) * p_E e / (sqrt Delta * (1 - z)).
Definition A_ e := coefficient z_1 e.
Definition B_ e := - coefficient z_2 e.

Definition A := lambda_1 * A_ e1 * ES e1 + lambda_2 * A_ e2 * ES e2.              (* 4.37-4.40 *)
Definition B := lambda_1 * B_ e1 * ES e1 + lambda_2 * B_ e2 * ES e2.
Definition D := lambda_1 * A_ e1 + lambda_2 * A_ e2.
Definition E := lambda_1 * B_ e1 + lambda_2 * B_ e2.

Definition F (n : nat) (theta : R) :=                                                  (* 4.53 *)
  sum_from n (fun i => (1 - theta) ^ (i - n)
    * ((reward * D - cost * A) * (1 / (1 - z_1)) ^ i
        + (reward * E - cost * B) * (1 / (1 - z_2)) ^ i)).
Definition G (n : nat) (theta : R) :=                                                  (* 4.54 *)
  sum_from n (fun i => (1 - theta) ^ (i - n) * (D * (1 / (1 - z_1)) ^ i + E * (1 / (1 - z_2)) ^ i)).
Definition H_U n := F n 1 / G n 1.                                                     (* 4.55 *)
Definition H_L n := F n 0 / G n 0.

(** * Section 5: each threshold is the [least] n that passes its test, or infinite if [never] *)

Definition test_n_U n := F n 1 < 0.         Definition test_m_U n := F n 1 > 0.   (* 5.12, 5.34 *)
Definition test_n_L n := F n 0 <= 0.        Definition test_m_L n := F n 0 >= 0.  (* 5.13, 5.35 *)
Definition test_n_U_minus n := F n 1 <= 0.  Definition test_m_U_minus n := F n 1 >= 0.
Definition test_n_L_plus n := F n 0 < 0.    Definition test_m_L_plus n := F n 0 > 0.

(** The paper's theta(n) is the [only_root]. Each statement about [theta_of n] says that it is. *)
Definition only_root (n : nat) (root : R) :=
  0 < root < 1 /\ forall theta, 0 <= theta <= 1 -> (F n theta = 0 <-> theta = root).
Definition theta_of (n : nat) :=
  z_1 * z_2 * F n 0 / (z_1 * z_2 * F n 0 - (1 - z_1) * (1 - z_2) * F n 1).

Context {law : Law}.

(** * Customers who see the queue *)

Definition p n e := p_ao n e always_join.
Definition G_ e (z : R) := sum_from 0 (fun n => p n e * z ^ n).                        (* 4.13 *)

(** The rate of arrivals who see n others, the state that they meet, and what joining is worth. *)
Definition arrivals n s := lambda_1 * p_ao n e1 s + lambda_2 * p_ao n e2 s.
Definition p_ao_minus e n s := lambda e * p_ao n e s / arrivals n s.             (* 4.42, 4.48 *)
Definition S_ao n s :=                                                           (* 4.43, 4.49 *)
  reward - cost * (p_ao_minus e1 n s * ES e1 + p_ao_minus e2 n s * ES e2).

(** To join with this probability is a best response, when joining is worth [benefit]. *)
Definition best_response (probability benefit : R) :=
  (0 < probability -> 0 <= benefit) /\ (probability < 1 -> benefit <= 0).
Definition equilibrium (s : strategy) :=
  forall n, 0 < arrivals n s -> best_response (s n) (S_ao n s).

(** Among all strategies, and not only the paper's two classes. *)
Definition only_equilibrium (model : strategy) :=
  forall s, valid s -> (equilibrium s <-> acts_as model s).

(** Section 6: the benefit of all customers in a unit of time. *)
Definition gain (s : strategy) n :=
  s n * (lambda_1 * p_ao n e1 s * S_au e1 + lambda_2 * p_ao n e2 s * S_au e2).
Definition W (s : strategy) := Series (gain s).

End Notation.
