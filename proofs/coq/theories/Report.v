(** What `python -m proofs.coq` prints. The build fails unless every one of these is closed. *)
From Ukbws Require Import Checker Theorem_3_2 Theorem_3_10 Theorem_3_12 Readme.
From Ukbws Require Import OrderChecker OrderExample.
Set Printing Width 100.

Check accepted_is_true. Print Assumptions accepted_is_true.
Check theorem_3_2. Print Assumptions theorem_3_2.
Check theorem_3_10. Print Assumptions theorem_3_10.
Check theorem_3_12. Print Assumptions theorem_3_12.
Check readme_roll. Print Assumptions readme_roll.
Check readme_python. Print Assumptions readme_python.

Print copies. Print bar_of. Print bars_of. Print written_out.
Check accepted_order_is_true. Print Assumptions accepted_order_is_true.
Check manual_order. Print Assumptions manual_order.
