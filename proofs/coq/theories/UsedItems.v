(** The used items of a closure: in order of loss, and among equal losses of first occurrence. *)
From Coq Require Import Orders Mergesort Permutation.
From Coq Require Export Sorted.
From Ukbws Require Import Vectors Maps.
Local Open Scope Z_scope.

Record ranked := Ranked { its_loss : Z; first_at : Z; its_item : Z }.

Module ByLoss <: TotalLeBool.
  Definition t := ranked.
  Definition leb r s :=
    (its_loss r <? its_loss s) || (its_loss r =? its_loss s) && (first_at r <=? first_at s).
  Lemma leb_total r s : leb r s = true \/ leb s r = true.
  Proof. unfold leb. lia. Qed.
End ByLoss.
Module Sorting := Sort ByLoss.

Section Used.
Variable loss : Z -> Z.

Fixpoint firsts (mentions : list Z) (k : Z) (seen : Map.t unit) : list ranked :=
  match mentions with
  | [] => []
  | j :: rest => if Map.mem j seen then firsts rest k seen
                 else Ranked (loss j) k j :: firsts rest (k + 1) (Map.add j tt seen)
  end.

Definition used_items (mentions : list Z) : list Z :=
  map its_item (Sorting.sort (firsts mentions 0 (Map.empty unit))).

Lemma firsts_complete j mentions : In j mentions ->
  forall k seen, Map.mem j seen = true \/ In j (map its_item (firsts mentions k seen)).
Proof.
  induction mentions as [|i rest IH]; [easy|]. intros Hj k seen. cbn [firsts].
  destruct (Map.mem i seen) eqn:Hseen, Hj as [->|Hj]; cbn [map its_item In]; auto.
  destruct (IH Hj (k + 1) (Map.add i tt seen)) as [H|H]; [apply mem_add in H|]; tauto.
Qed.

Lemma firsts_losses mentions : forall k seen,
  Forall (fun r => its_loss r = loss (its_item r)) (firsts mentions k seen).
Proof.
  induction mentions as [|j rest IH]; intros; cbn [firsts]; [easy|].
  destruct (Map.mem j seen); auto.
Qed.

Lemma used_complete j mentions : In j mentions -> In j (used_items mentions).
Proof.
  intros H. destruct (firsts_complete j mentions H 0 (Map.empty unit)) as [Hseen|Hin]; [easy|].
  eapply Permutation_in; [apply Permutation_map, Sorting.Permuted_sort | exact Hin].
Qed.

Lemma used_sorted mentions : StronglySorted (fun i j => loss i <= loss j) (used_items mentions).
Proof.
  unfold used_items. pose proof (firsts_losses mentions 0 (Map.empty unit)) as Hloss.
  set (l := firsts _ _ _) in *. apply (Permutation_Forall (Sorting.Permuted_sort l)) in Hloss.
  assert (Hsorted : StronglySorted (fun r s => ByLoss.leb r s = true) (Sorting.sort l)).
  { apply Sorting.StronglySorted_sort. intros r s t. unfold is_true, ByLoss.leb. lia. }
  induction Hsorted as [|r rest _ IH Hr]; cbn; [constructor|].
  inversion_clear Hloss as [|? ? Hfirst Hrest]. constructor; [auto|].
  rewrite Forall_map. rewrite Forall_forall in *. intros s Hs.
  specialize (Hr s Hs). specialize (Hrest s Hs). unfold ByLoss.leb in Hr. lia.
Qed.

End Used.
