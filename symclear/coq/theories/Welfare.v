(** The benefit of all customers in a unit of time. *)

From Clearing Require Export Benefits.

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
    + rewrite mixture_joining, <- F_value by (unfold reverse; simpl; routine). unfold reverse. simpl. ring.
    + change (reverse 0 theta (S n)) with 1. ring.
  - simpl. ring.
Qed.

End Welfare.
