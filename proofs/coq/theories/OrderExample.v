(** An order's specification is not empty: the manual's order has the plan that it shows. *)
From Ukbws Require Import OrderChecker.

(** docs/examples/order.json *)
Definition rails_and_legs := Order
  [Part 1200 1200 (Range 3 (Some 3))%Z None; Part 720 720 (Range 4 (Some 4))%Z None]
  [Stock 2400 (Some 9) None None None; Stock 3000 (Some 11) None None None] 3 0 None None None.
Definition rail := Piece 0 1200.
Definition leg := Piece 1 720.
Definition three_bars := [Bar 0 [rail; leg]; Bar 0 [rail; leg]; Bar 1 [rail; leg; leg]].

(** From the definitions alone, without the checker. *)
Lemma three_bars_are_a_plan : is_plan rails_and_legs three_bars.
Proof.
  split; [|split].
  - intros b H. exists None. destruct H as [<-|[<-|[<-|[]]]]; eexists; (split; [reflexivity|]);
      repeat split; auto; try easy; repeat constructor; eexists; (split; [reflexivity | easy]).
  - intros i p. rewrite nth_of_lookup. now intros [[= <- <-]|[[= <- <-]|[]]]%in_with_places.
  - intros k s. rewrite nth_of_lookup. now intros [[= <- <-]|[[= <- <-]|[]]]%in_with_places.
Qed.

(** Price a rail at 2 and a leg at 1. The short bar holds 3, the long one 4, and the order is 10. *)
Definition by_prices := let no_more := [Whole (Tree [] [Leaf [(0, 2); (2, 401)]%Z BudgetAlone])] in
  MaterialProof None (Some 29) [] [PriceRow [2; 1] [3; 4] [no_more; no_more]]%Z
    (Tree [[0; 1]; [1; 0]]
          [Split 0 2; Split 1 0; Leaf [(3, 1); (4, 4); (5, 3)] BudgetAlone;
           Leaf [(2, 4); (3, 11); (5, 3)] BudgetAlone; Leaf [(2, 1); (4, 11)] BudgetAlone])%Z.

Theorem manual_order : order_holds rails_and_legs (Cheapest three_bars 29).
Proof.
  set (patterns := [(2, Pattern 0 [(1, rail); (1, leg)]); (1, Pattern 1 [(1, rail); (2, leg)])]%Z).
  apply (accepted_order_is_true _ (Cheapest patterns 29) [by_prices]). now vm_compute.
Qed.

(** Nor does every claim hold. *)
Lemma it_can_be_cut : ~ order_holds rails_and_legs Impossible.
Proof. intros H. exact (H _ three_bars_are_a_plan). Qed.

Lemma it_costs_less_than_30 : ~ order_holds rails_and_legs (AtLeast 30).
Proof. intros H. now apply (H _ three_bars_are_a_plan). Qed.
