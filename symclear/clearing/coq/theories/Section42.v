(** Section 4.2: the benefit of joining. *)

From Clearing Require Import Claims Benefits.

Section Proofs.
Context {station : Station} {means : Means} {law : Law}.

(** Split a formula into its parts, and close those that say only that a term makes sense. *)
Ltac sensible :=
  intros; first [ assumption | lia | lra | apply G_nonzero; lra
                | apply arrivals_nonzero; subst; routine | apply H_as_printed; lra ].
Ltac parts := rates; roots; hnf; splits; intros; splits; try solve [sensible].
Ltac as_defined := parts; try reflexivity; unfold S_ao; algebra.

Lemma benefit_all_join s n : valid s -> joins_below s (S n) -> S_ao n s = H_U n.
Proof.
  intros Hs joins. rewrite benefit_joining, (joins n); auto. intros k Hk. apply joins. lia.
Qed.

Lemma benefit_at n theta : 0 <= theta <= 1 -> S_ao n (threshold n theta) = H_at n theta.
Proof. intros. rewrite benefit_joining, threshold_at; routine. Qed.

Lemma H_U_as_printed n : powers D E n <> 0 /\ H_U n = reward - cost * (powers A B n / powers D E n).
Proof. rewrite <- !modes_at_one. apply H_as_printed. lra. Qed.

Ltac all_join :=
  parts; rewrite ?benefit_all_join by routine; first [reflexivity | apply H_U_as_printed].

(** Evaluate the two series of a benefit, by a lemma that takes the coefficients of the modes. *)
Ltac both_series how := intros; evaluate (how A B); evaluate (how D E); parts.

Theorem claim_4_36_holds : claim_4_36.
Proof. all_join. Qed.

Theorem claim_4_37_holds : claim_4_37.
Proof. as_defined. Qed.

Theorem claim_4_38_holds : claim_4_38.
Proof. as_defined. Qed.

Theorem claim_4_39_holds : claim_4_39.
Proof. as_defined. Qed.

Theorem claim_4_40_holds : claim_4_40.
Proof. as_defined. Qed.

Theorem claim_4_41_holds : claim_4_41.
Proof. as_defined. Qed.

Theorem claim_4_42_holds : claim_4_42.
Proof. as_defined. Qed.

Theorem claim_4_43_holds : claim_4_43.
Proof.
  parts; [rewrite !benefit_all_join;
    routine | rewrite benefit_all_join, <- (benefit_all_join always_join); routine].
Qed.

Theorem claim_4_44_holds : claim_4_44.
Proof. all_join. Qed.

Theorem claim_4_45_holds : claim_4_45.
Proof.
  hnf. intros n_0 theta. both_series (fun X Y => discounted_sum X Y n_0 theta).
  rewrite benefit_at by assumption. now apply H_as_printed.
Qed.

Theorem claim_4_46_holds : claim_4_46.
Proof.
  hnf. intros n_0 theta Htheta mixes.
  pose proof (G_falls n_0 0 theta ltac:(lra) ltac:(lra)) as falls.
  rewrite !G_value in falls by lra. both_series (fun X Y => overflow_sum X Y n_0 theta).
  rewrite benefit_overflow, !F_value, !G_value by lra. unfold modes, alpha, beta in *. algebra.
Qed.

Theorem claim_4_47_holds : claim_4_47.
Proof. as_defined. Qed.

Theorem claim_4_48_holds : claim_4_48.
Proof. as_defined. Qed.

Theorem claim_4_49_holds : claim_4_49.
Proof. as_defined. Qed.

Theorem claim_4_50_holds : claim_4_50.
Proof. all_join. Qed.

Theorem claim_4_51_holds : claim_4_51.
Proof. hnf. both_series plain_sum. rewrite benefit_at by lra. apply H_as_printed. lra. Qed.

Lemma benefit_empty theta : 0 <= theta <= 1 -> S_ao 0 (reverse 0 theta) = H_at 0 theta.
Proof. intros. apply (benefit_joining (reverse 0 theta)); routine. Qed.

Theorem claim_4_52_holds : claim_4_52.
Proof.
  split; intros n theta; both_series (fun X Y => discounted_sum X Y n theta).
  - rewrite benefit_reverse by lra. now apply H_as_printed.
  - subst n. rewrite benefit_empty by lra. now apply H_as_printed.
Qed.

Theorem claim_4_53_holds : claim_4_53.
Proof. parts; [now apply (discounted_sum alpha beta n theta) | reflexivity]. Qed.

Theorem claim_4_54_holds : claim_4_54.
Proof. parts; [now apply (discounted_sum D E n theta) | reflexivity]. Qed.

Theorem claim_4_55_holds : claim_4_55.
Proof. as_defined. Qed.

Theorem claim_4_56_holds : claim_4_56.
Proof. all_join. Qed.

Theorem claim_4_57_holds : claim_4_57.
Proof. all_join. Qed.

Theorem claim_4_58_holds : claim_4_58.
Proof. parts. now apply benefit_at. Qed.

Theorem claim_4_59_holds : claim_4_59.
Proof. parts; [pose proof (G_falls n_0 0 theta); lra | apply benefit_overflow; lra]. Qed.

Theorem claim_4_60_holds : claim_4_60.
Proof. all_join. Qed.

Theorem claim_4_61_holds : claim_4_61.
Proof. parts; [apply benefit_at; lra | reflexivity]. Qed.

Theorem claim_4_62_holds : claim_4_62.
Proof. parts; rewrite ?benefit_joining by routine; reflexivity. Qed.

Theorem claim_4_63_holds : claim_4_63.
Proof. parts; [apply benefit_reverse | apply benefit_empty]; lra. Qed.

Theorem claim_remark_4_2_holds : claim_remark_4_2.
Proof. parts. rewrite !benefit_joining; routine. Qed.

Theorem witness_4_46_holds : witness_4_46.
Proof.
  intros n_0. rewrite arrivals_value by routine.
  apply (mixture_unreached _ _ _ n_0); [|apply threshold_at|]; routine.
Qed.

Theorem witness_4_59_holds : witness_4_59.
Proof. exact witness_4_46_holds. Qed.

(** * Section 6: following and avoiding the crowd *)

Theorem claim_section_6_follow_the_crowd_holds : claim_section_6_follow_the_crowd.
Proof.
  intros case_A. change (indicator < 0) in case_A. parts.
  - rewrite benefit_all_join, benefit_at by routine. pose proof (H_in_theta n 0 1). by_signs.
  - rewrite !benefit_all_join; routine.
Qed.

Theorem claim_section_6_avoid_the_crowd_holds : claim_section_6_avoid_the_crowd.
Proof.
  intros case_B. change (indicator > 0) in case_B. parts.
  rewrite !benefit_empty by lra. pose proof (H_in_theta 0 theta theta'). by_signs.
Qed.

End Proofs.
