(** A problem or an order, a claim and its proofs, from the numbers that encoding.py and
    order_encoding.py write. *)
From Ukbws Require Export Checker OrderChecker.
From Ukbws Require Import Closure Layers.

Definition reader A := list Z -> option (A * list Z).
Definition just {A} (a : A) : reader A := fun rest => Some (a, rest).
Definition fail {A} : reader A := fun _ => None.
Definition bind {A B} (r : reader A) (next : A -> reader B) : reader B :=
  fun numbers => match r numbers with Some (a, rest) => next a rest | None => None end.
(** [just f $ r $ s] reads with [r], then with [s], and gives both results to [f]. *)
Definition apply {A B} (f : reader (A -> B)) (r : reader A) :=
  bind f (fun g => bind r (fun a => just (g a))).
Infix "$" := apply (at level 61, left associativity).

Definition whole : reader Z :=
  fun numbers => match numbers with k :: rest => Some (k, rest) | [] => None end.
Definition rational :=
  bind whole (fun n => bind whole (fun d => match d with Zpos d => just (n # d) | _ => fail end)).
Definition two {A B} (r : reader A) (s : reader B) := just pair $ r $ s.

(** A number says which of these comes next, counting from 0. *)
Definition one_of {A} (each : list (reader A)) :=
  bind whole (fun k => match lookup each k with Some r => r | None => fail end).
Definition flag := one_of [just false; just true].
Definition optional {A} (r : reader A) := one_of [just None; just Some $ r].

(** A list is its length and then its entries. *)
Definition many {A} (r : reader A) : reader (list A) :=
  bind whole (fun n numbers =>
    let one_more read :=
      match read with Some (l, rest) => (just (fun a => a :: l) $ r) rest | None => None end in
    match Z.iter n one_more (Some ([], numbers)) with
    | Some (l, rest) => Some (rev' l, rest)
    | None => None
    end).

Definition a_range {A} (r : reader A) := just Range $ r $ optional r.
Definition an_item := just Item $ rational $ rational $ rational $ a_range whole.
Definition a_problem := just Problem $ many an_item $ a_range rational $ flag
  $ optional (a_range whole) $ optional (two rational rational) $ flag $ optional rational.
Definition a_side := one_of [just Exactly; just Above; just Below; just Either].

Definition sizes := many (two whole rational).
Definition a_plan := just Plan $ many (just Line $ whole $ rational $ sizes) $ sizes.
Definition a_claim := one_of [
  just Optimal $ a_plan $ rational; just Feasible $ a_plan $ rational $ rational;
  just Unknown $ rational; just Infeasible].

Definition a_part := just Part $ rational $ rational $ a_range whole $ optional whole.
Definition a_stock :=
  just Stock $ rational $ optional rational $ optional whole $ optional whole $ optional rational.
Definition an_order := just Order $ many a_part $ many a_stock $ rational $ rational
  $ optional rational $ optional whole $ optional rational.

Definition a_pattern := just Pattern $ whole $ many (two whole (just Piece $ whole $ rational)).
Definition patterns := many (two whole a_pattern).
Definition an_order_claim := one_of [
  just Cheapest $ patterns $ rational; just Possible $ patterns $ rational $ rational;
  just AtLeast $ rational; just Impossible].

(** The theorems hold whatever proofs are read, so these readers are not trusted. *)
Definition pairs := many (two whole whole).
Definition a_closure := just Closure $ whole $ flag $ pairs.
Definition some_layers := just Layers $ many pairs $ many pairs $ many whole $ many whole.
Definition the_rest :=
  one_of [just BudgetAlone; just WithClosure $ a_closure; just WithLayers $ some_layers].
Definition a_node := one_of [just Split $ whole $ whole; just Leaf $ pairs $ the_rest].
Definition a_tree := just Tree $ many (many whole) $ many a_node.
Definition the_proofs := just Proofs $ a_tree $ a_tree $ a_tree.

Definition a_box_node := one_of [just Halve $ whole $ whole; just Whole $ a_tree].
Definition a_row := just PriceRow $ many whole $ many whole $ many (many a_box_node).
Definition a_material := just MaterialProof $ optional whole $ optional rational
  $ many (just Tally $ whole $ pairs) $ many a_row $ a_tree.

(** None if the numbers are not of this form. That is no verdict. *)
Definition verdict (numbers : list Z) : option bool :=
  match one_of [just check $ a_problem $ a_side $ a_claim $ the_proofs;
                just check_order $ an_order $ an_order_claim $ many a_material] numbers with
  | Some (accepted, []) => Some accepted
  | _ => None
  end.
