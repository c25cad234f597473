(** The checker of orders, and the theorem that what it accepts is true of their specification. *)
From Ukbws Require Export Material.

Definition is_listed m := existsb (fun proof => same_material m (material proof)).

(** The materials' bounds added up, or None if one cannot be cut. Of several proofs for one
    material, only the last counts. *)
Fixpoint all_proven (proofs : list material_proof) : option Q :=
  match proofs with
  | [] => Some 0
  | proof :: rest =>
    if is_listed (material proof) rest then all_proven rest else
    match proven proof, all_proven rest with Some a, Some b => Some (add_to a b) | _, _ => None end
  end.

Lemma all_proven_sound o bars proofs :
  sensible o -> is_plan o bars -> forallb (check_material o) proofs = true ->
  exists bound, all_proven proofs = Some bound /\
    bound <= cost o (filter (fun b => is_listed (material_of o (its_pieces b)) proofs) bars).
Proof.
  intros Ho Hplan. unfold cost. induction proofs as [|proof rest IH]; cbn [forallb all_proven].
  { exists 0. split; [easy|]. clear. now induction bars. }
  intros [Hproof (b & -> & Hb)%IH]%andb_prop.
  destruct (check_material_sound _ _ _ Ho Hproof Hplan) as (a & -> & Ha). unfold cost in Ha.
  destruct (is_listed (material proof) rest) eqn:Hlisted; eexists; (split; [reflexivity|]).
  - apply (Qle_trans _ _ _ Hb). rewrite !sumQ_filter. apply sumQ_le. intros c _.
    pose proof (bar_cost_nonneg o c Ho). unfold is_listed. cbn [existsb].
    destruct (same_material _ _), (existsb _ _); cbn; to_Q; lra.
  - rewrite add_to_eq. apply (Qle_trans _ _ _ (Qplus_le_compat _ _ _ _ Ha Hb)).
    rewrite !sumQ_filter, <- sumQ_plus. apply sumQ_le. intros c _.
    unfold is_made_of, is_listed in *. cbn [existsb].
    destruct (same_material _ _) eqn:Hsame; [apply same_material_iff in Hsame as ->|];
      rewrite ?Hlisted; cbn [orb Z.b2z]; to_Q; lra.
Qed.

(** No plan costs less than [bound]. With None, there is no plan. *)
Definition proves o proofs (bound : option Q) :=
  is_sensible o
  && forallb (check_material o) proofs
  && match all_proven proofs, bound with
     | Some least, Some claimed => Qle_bool claimed least
     | Some _, None => false
     | None, _ => true
     end.

Lemma proves_sound o proofs bound bars : proves o proofs bound = true -> is_plan o bars ->
  match bound with Some b => b <= cost o bars | None => False end.
Proof.
  intros [[Ho%is_sensible_sound Hproofs]%andb_prop H]%andb_prop Hplan.
  destruct (all_proven_sound _ _ _ Ho Hplan Hproofs) as (least & Hleast & Hcost).
  rewrite Hleast in H. destruct bound; [|easy]. apply Qle_bool_iff in H.
  apply (Qle_trans _ _ _ H), (Qle_trans _ _ _ Hcost).
  apply sublist_sumQ; auto using bar_cost_nonneg, sublist_filter.
Qed.

Definition check_order o (claim : @order_claim (list (Z * pattern))) proofs : bool :=
  match claim with
  | Cheapest patterns c => is_plan_of_cost o patterns c && proves o proofs (Some c)
  | Possible patterns c bound => is_plan_of_cost o patterns c && proves o proofs (Some bound)
  | AtLeast bound => proves o proofs (Some bound)
  | Impossible => proves o proofs None
  end.

(** The same claim, with every bar and every piece listed. *)
Definition written_out claim :=
  match claim with
  | Cheapest patterns c => Cheapest (bars_of patterns) c
  | Possible patterns c bound => Possible (bars_of patterns) c bound
  | AtLeast bound => AtLeast bound
  | Impossible => Impossible
  end.

Theorem accepted_order_is_true : forall o claim proofs,
  check_order o claim proofs = true -> order_holds o (written_out claim).
Proof.
  intros o [] proofs H; cbn [check_order] in H.
  1, 2: apply andb_prop in H as [[Hplan Hcost]%is_plan_of_cost_sound H];
    refine (conj Hplan (conj Hcost _)).
  all: exact (fun other => proves_sound _ _ _ other H).
Qed.
