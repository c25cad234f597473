(** An order, and what an answer to it claims. Of Specification.v this uses only [range], [within],
    [counted] and [multiple]. Materials are numbered. A field that was not given is None. *)
From Ukbws Require Export Specification.

Record part := Part { smallest : Q; largest : Q; demand : range Z; made_of : option Z }.
Record stock := Stock { bar_length : Q; given_cost : option Q; available : option Z;
  only_for : option Z; own_trim : option Q }.
Record order := Order { parts : list part; stocks : list stock; kerf : Q; trim : Q;
  max_waste : option Q; max_pieces : option Z; size_step : option Q }.

(* A plan is a list of bars. Parts and stocks go by their places in the order, from 0. *)
Record piece := Piece { its_part : Z; size : Q }.
Record bar := Bar { its_stock : Z; its_pieces : list piece }.

Definition nth_of {A} (l : list A) i := if (i <? 0)%Z then None else nth_error l (Z.to_nat i).
Definition or_else {A} (given : option A) other := match given with Some a => a | None => other end.
Definition number {A} (l : list A) := Z.of_nat (length l).
Fixpoint sumQ {A} (f : A -> Q) l := match l with [] => 0 | a :: rest => f a + sumQ f rest end.

Definition usable o s := bar_length s - 2 * or_else (own_trim s) (trim o).
Definition waste o s cs := usable o s - sumQ size cs - (number cs - 1) * kerf o.
Definition on_step step q := match step with Some u => multiple u q | None => True end.

(* A piece, and a bar, of the material m. Parts with none are one material more. *)
Definition good_piece o m c := exists p, nth_of (parts o) (its_part c) = Some p /\
  made_of p = m /\ smallest p <= size c <= largest p /\ on_step (size_step o) (size c).
Definition good_bar o m b := exists s, nth_of (stocks o) (its_stock b) = Some s /\
  (only_for s = None \/ only_for s = m) /\ Forall (good_piece o m) (its_pieces b) /\
  counted (Range 1%Z (max_pieces o)) (number (its_pieces b)) /\
  within (Range 0 (max_waste o)) (waste o s (its_pieces b)).

(* Only a limit on waste allows more of a part than its least demand. *)
Definition wanted o p :=
  if max_waste o then demand p else Range (low (demand p)) (Some (low (demand p))).
Definition pieces_cut i bars :=
  number (filter (fun c => its_part c =? i)%Z (flat_map its_pieces bars)).
Definition bars_cut k bars := number (filter (fun b => its_stock b =? k)%Z bars).
Definition is_plan o bars := (forall b, In b bars -> exists m, good_bar o m b) /\
  (forall i p, nth_of (parts o) i = Some p -> counted (wanted o p) (pieces_cut i bars)) /\
  (forall k s, nth_of (stocks o) k = Some s -> counted (Range 0%Z (available s)) (bars_cut k bars)).

Definition stock_cost s := or_else (given_cost s) (bar_length s).
Definition bar_cost o b := or_else (option_map stock_cost (nth_of (stocks o) (its_stock b))) 0.
Definition cost o bars := sumQ (bar_cost o) bars.

(* The statuses optimal, feasible, unknown and infeasible. *)
Inductive order_claim {plan : Type} := Cheapest (bars : plan) (c : Q)
  | Possible (bars : plan) (c bound : Q) | AtLeast (bound : Q) | Impossible.
Definition none_cheaper o bound := forall bars, is_plan o bars -> bound <= cost o bars.
Definition order_holds o claim := match claim with
  | Cheapest bars c => is_plan o bars /\ cost o bars == c /\ none_cheaper o c
  | Possible bars c bound => is_plan o bars /\ cost o bars == c /\ none_cheaper o bound
  | AtLeast bound => none_cheaper o bound
  | Impossible => forall bars, ~ is_plan o bars end.
