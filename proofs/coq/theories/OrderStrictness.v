(** Rules for orders that soundness does not need. They make both checkers agree, so examples hold
    them in place. *)
From Ukbws Require Import OrderChecker.
Local Open Scope Z_scope.

(** Two pieces of 6 from bars of 10. Any proof here claims only that they cost 0 or more. *)
Definition sixes :=
  Order [Part 6 6 (Range 2 (Some 2)) None] [Stock 10 None None None None] 0 0 None None None.
Definition by_row_2 := Tree [] [Leaf [(2, 1)] BudgetAlone].
Definition accepted m tallies rows :=
  check_order sixes (AtLeast 0) [MaterialProof m (Some 0%Q) tallies rows by_row_2].

(** At a price of 0, no box holds more than 0. *)
Definition worthless := Whole by_row_2.
Definition with_row coefficients trees := accepted None [] [PriceRow [0] coefficients trees].
Definition halved_at k := with_row [0] [[Halve 0 k; worthless; worthless]].

Example these_serve :
  accepted None [Tally 0 [(0, 1)]] [] && with_row [0] [[worthless]] && halved_at 0 && halved_at 1
  = true.
Proof. now vm_compute. Qed.

Example a_material_needs_a_part : accepted (Some 7) [] [] = false.
Proof. now vm_compute. Qed.

Example a_tally_needs_its_stock_and_its_kinds :
  accepted None [Tally 1 []] [] || accepted None [Tally 0 [(1, 1)]] [] = false.
Proof. now vm_compute. Qed.

Example no_half_is_empty : halved_at (-1) || halved_at 2 = false.
Proof. now vm_compute. Qed.

Example nothing_is_left_over :
  with_row [0; 0] [[worthless]] || with_row [0] [[worthless; worthless]]
  || with_row [0] [[worthless]; [worthless]] || accepted None [] [PriceRow [0; 0] [0] [[worthless]]]
  = false.
Proof. now vm_compute. Qed.
