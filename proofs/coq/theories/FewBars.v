(** A plan needs no more bars than there are pieces that must be cut: the others can be left out. *)
From Ukbws Require Export Sums.

Inductive sublist {A} : list A -> list A -> Prop :=
  | sub_nil : sublist [] []
  | sub_keep a l l' : sublist l l' -> sublist (a :: l) (a :: l')
  | sub_drop a l l' : sublist l l' -> sublist l (a :: l').

Section Sublists.
Context {A : Type}.
Implicit Type l : list A.

Lemma sublist_filter test l : sublist (filter test l) l.
Proof. induction l as [|a l]; cbn; [|destruct (test a)]; now constructor. Qed.

Lemma sublist_In l l' a : sublist l l' -> In a l -> In a l'.
Proof. induction 1; cbn; tauto. Qed.

Lemma sublist_sumQ f l l' : (forall a, 0 <= f a) -> sublist l l' -> sumQ f l <= sumQ f l'.
Proof. intros Hf. induction 1 as [|a|a]; cbn [sumQ]; try specialize (Hf a); lra. Qed.

Local Open Scope Z_scope.

Lemma sublist_sumZ f l l' : (forall a, 0 <= f a) -> sublist l l' -> sumZ f l <= sumZ f l'.
Proof. intros Hf. induction 1 as [|a|a]; cbn [sumZ]; try specialize (Hf a); lia. Qed.

(** Keep a bar only if it lessens what is still needed. *)
Theorem few_are_enough {G} (kinds : list G) (holds : G -> A -> Z) bars :
  (forall g b, 0 <= holds g b) ->
  forall need, (forall g, In g kinds -> 0 <= need g <= sumZ (holds g) bars) ->
  exists kept, sublist kept bars /\ number kept <= sumZ need kinds /\
               forall g, In g kinds -> need g <= sumZ (holds g) kept.
Proof.
  intros Hholds. induction bars as [|b bars IH]; intros need Hneed.
  { exists []. repeat split; [constructor | apply sumZ_nonneg |]; now intros g ?%Hneed. }
  set (met := fun g => Z.min (need g) (holds g b)).
  assert (Hmet : forall g, In g kinds -> 0 <= met g).
  { intros g ?%Hneed. specialize (Hholds g b). unfold met. lia. }
  destruct (IH (fun g => need g + -1 * met g)) as (kept & Hsub & Hfew & Henough).
  { intros g H%Hneed. pose proof (sumZ_nonneg (holds g) bars (fun b _ => Hholds g b)).
    unfold met. cbn [sumZ] in H. lia. }
  rewrite sumZ_plus, sumZ_times in Hfew. pose proof (sumZ_nonneg _ _ Hmet).
  destruct (Z.eq_dec (sumZ met kinds) 0); [exists kept | exists (b :: kept)];
    (split; [now constructor|]); (split; [unfold number in *; cbn [length]; lia|]);
    intros g Hg; specialize (Henough g Hg); cbn [sumZ].
  - pose proof (sumZ_member met kinds g Hmet Hg). lia.
  - unfold met in Henough. lia.
Qed.

End Sublists.
