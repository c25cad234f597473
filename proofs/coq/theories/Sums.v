(** Sums over lists, and counting the same things in two ways. *)
From Ukbws Require Export Plan Vectors OrderSpecification.

Fixpoint sumZ {A} (f : A -> Z) l : Z := match l with [] => 0 | a :: rest => f a + sumZ f rest end.
Definition how_many {A} (test : A -> bool) := sumZ (fun a => Z.b2z (test a)).

Section Sums.
Context {A : Type}.
Implicit Type l : list A.

Lemma sumQ_le f g l : (forall a, In a l -> f a <= g a) -> sumQ f l <= sumQ g l.
Proof. induction l; cbn; intros; [easy | apply Qplus_le_compat; auto]. Qed.

Lemma sumQ_ext f g l : (forall a, In a l -> f a == g a) -> sumQ f l == sumQ g l.
Proof. induction l; cbn; intros; [easy | apply Qplus_comp; auto]. Qed.

Lemma sumQ_plus f g l : sumQ (fun a => f a + g a) l == sumQ f l + sumQ g l.
Proof. induction l; cbn [sumQ]; lra. Qed.

Lemma sumQ_app f l l' : sumQ f (l ++ l') == sumQ f l + sumQ f l'.
Proof. induction l; cbn [sumQ app]; lra. Qed.

Lemma sumQ_filter f test l : sumQ f (filter test l) == sumQ (fun a => Z.b2z (test a) * f a) l.
Proof.
  induction l as [|a l]; cbn [sumQ filter]; [|destruct (test a); cbn [sumQ Z.b2z]; to_Q]; lra.
Qed.

Lemma sumQ_const q l : sumQ (fun _ => q) l == number l * q.
Proof.
  unfold number. induction l; cbn [sumQ length]; rewrite ?Nat2Z.inj_succ; unfold Z.succ;
    cbn [Z.of_nat]; to_Q; lra.
Qed.

Lemma K_maps (f : A -> Z) g l : K (combine (map f l) (map g l)) = sumQ (fun a => f a * g a) l.
Proof. induction l; [easy|]. cbn [map combine sumQ]. rewrite K_cons. congruence. Qed.

Lemma sumZ_in_Q f l : sumZ f l == sumQ (fun a => f a) l.
Proof. induction l; cbn [sumZ sumQ]; to_Q; lra. Qed.

Local Open Scope Z_scope.

Lemma sumZ_le f g l : (forall a, In a l -> f a <= g a) -> sumZ f l <= sumZ g l.
Proof. induction l; cbn; intros; [easy | apply Z.add_le_mono; auto]. Qed.

Lemma sumZ_ext f g l : (forall a, In a l -> f a = g a) -> sumZ f l = sumZ g l.
Proof. induction l; cbn; intros; [easy | f_equal; auto]. Qed.

Lemma sumZ_const k l : sumZ (fun _ => k) l = number l * k.
Proof. unfold number. induction l; cbn [sumZ length]; lia. Qed.

Lemma sumZ_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sumZ f l.
Proof. intros H%sumZ_le. rewrite sumZ_const in H. lia. Qed.

Lemma sumZ_plus f g l : sumZ (fun a => f a + g a) l = sumZ f l + sumZ g l.
Proof. induction l; cbn; lia. Qed.

Lemma sumZ_times k f l : sumZ (fun a => k * f a) l = k * sumZ f l.
Proof. induction l; cbn; lia. Qed.

Lemma sumZ_app f l l' : sumZ f (l ++ l') = sumZ f l + sumZ f l'.
Proof. induction l; cbn; lia. Qed.

Lemma sumZ_member f l a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= sumZ f l.
Proof.
  intros H (before & after & ->)%in_split. rewrite sumZ_app. cbn.
  enough (0 <= sumZ f before /\ 0 <= sumZ f after) by lia.
  split; apply sumZ_nonneg; auto with datatypes.
Qed.

Lemma sumZ_filter f test l : sumZ f (filter test l) = sumZ (fun a => Z.b2z (test a) * f a) l.
Proof. induction l as [|a l]; cbn [sumZ filter]; [|destruct (test a); cbn [sumZ Z.b2z]]; lia. Qed.

Lemma sum_map f l : sum (map f l) = sumZ f l.
Proof. unfold sum. induction l; cbn; congruence. Qed.

Lemma dot_map f l : forall c, dot c (map f l) = sumZ (fun e => fst e * f (snd e)) (combine c l).
Proof. induction l as [|a l IH]; intros [|y c]; rewrite ?dot_nil; cbn; now rewrite ?IH. Qed.

Lemma number_filter test l : number (filter test l) = how_many test l.
Proof.
  unfold how_many. rewrite <- (Z.mul_1_r (number _)), <- sumZ_const, sumZ_filter.
  apply sumZ_ext. lia.
Qed.

Lemma how_many_between test l : 0 <= how_many test l <= number l.
Proof.
  unfold how_many, number. induction l as [|a l]; cbn [sumZ length]; [|destruct (test a)];
    cbn [Z.b2z]; lia.
Qed.

End Sums.

Section TwoLists.
Context {A B : Type}.

Lemma sumQ_map f (g : A -> B) l : sumQ f (map g l) = sumQ (fun a => f (g a)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma sumZ_map f (g : A -> B) l : sumZ f (map g l) = sumZ (fun a => f (g a)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma sumZ_flat_map f (g : A -> list B) l : sumZ f (flat_map g l) = sumZ (fun a => sumZ f (g a)) l.
Proof. induction l; cbn; rewrite ?sumZ_app; congruence. Qed.

Lemma filter_map test (g : A -> B) l :
  filter test (map g l) = map g (filter (fun a => test (g a)) l).
Proof. induction l as [|a l IH]; cbn; [|destruct (test (g a))]; now rewrite ?IH. Qed.

Lemma sumZ_swap (f : A -> B -> Z) l l' :
  sumZ (fun a => sumZ (f a) l') l = sumZ (fun b => sumZ (fun a => f a b) l) l'.
Proof. induction l; cbn; rewrite ?sumZ_plus, ?sumZ_const; lia. Qed.

(** Counting things by their kinds gives what adding them one by one gives. *)
Lemma by_kinds (is : A -> B -> bool) w kinds things :
  sumQ (fun g => how_many (is g) things * w g) kinds
  == sumQ (fun t => sumQ w (filter (fun g => is g t) kinds)) things.
Proof.
  unfold how_many. induction things as [|t things IH]; cbn [sumQ sumZ].
  - rewrite (sumQ_ext _ (fun _ => 0)), sumQ_const; intros; to_Q; ring.
  - rewrite <- IH, sumQ_filter, <- sumQ_plus. apply sumQ_ext. intros. to_Q. ring.
Qed.

Lemma by_kinds_whole (is : A -> B -> bool) kinds things :
  sumZ (fun g => how_many (is g) things) kinds
  = sumZ (fun t => number (filter (fun g => is g t) kinds)) things.
Proof. unfold how_many. rewrite sumZ_swap. apply sumZ_ext. intros. now rewrite number_filter. Qed.

End TwoLists.

Lemma filter_swap {A} (f g : A -> bool) l : filter f (filter g l) = filter g (filter f l).
Proof.
  induction l as [|a l IH]; [easy|]. cbn.
  destruct (f a) eqn:Hf, (g a) eqn:Hg; cbn; now rewrite ?Hf, ?Hg, IH.
Qed.

(** A list with each entry's place, counting from [k]. *)
Fixpoint places_from {A} (k : Z) (l : list A) :=
  match l with [] => [] | a :: rest => (k, a) :: places_from (k + 1) rest end.
Definition with_places {A} := @places_from A 0.

(** [lookup] is the specification's [nth_of], and takes no longer for a huge place. *)
Lemma nth_of_lookup {A} (l : list A) : forall i, nth_of l i = lookup l i.
Proof.
  induction l as [|a l IH]; intros i; cbn [lookup]; rewrite <- ?IH; unfold nth_of.
  - now destruct (i <? 0)%Z, (Z.to_nat i).
  - destruct (Z.eqb_spec i 0) as [->|]; [easy|].
    destruct (Z.ltb_spec i 0), (Z.ltb_spec (i - 1) 0); try (easy || lia).
    now replace (Z.to_nat i) with (S (Z.to_nat (i - 1))) by lia.
Qed.

Lemma at_place {A} (l : list A) i : filter (fun e => i =? fst e)%Z (with_places l)
  = match lookup l i with Some a => [(i, a)] | None => [] end.
Proof.
  unfold with_places. rewrite <- (Z.sub_0_r i) at 1. generalize 0%Z.
  induction l as [|a l IH]; intros k; [easy|]. cbn [places_from filter fst lookup].
  rewrite IH, Z.sub_add_distr. destruct (Z.eqb_spec i k) as [->|].
  - now rewrite Z.sub_diag, <- nth_of_lookup.
  - destruct (Z.eqb_spec (i - k) 0); [lia | easy].
Qed.

Lemma in_with_places {A} (l : list A) i a : In (i, a) (with_places l) <-> lookup l i = Some a.
Proof.
  pose proof (filter_In (fun e => i =? fst e)%Z (i, a) (with_places l)) as H.
  rewrite at_place in H. cbn [fst] in H. rewrite Z.eqb_refl in H.
  destruct (lookup l i); cbn [In] in H; [|easy || intuition easy].
  split; [|intros [= ->]]; intuition congruence.
Qed.

Lemma without_places {A} (l : list A) : map snd (with_places l) = l.
Proof. unfold with_places. generalize 0%Z. induction l; cbn; congruence. Qed.
