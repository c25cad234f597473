(** A tree that splits a bar's counts into boxes, and bounds what the counts in each are worth. *)
From Ukbws Require Export Counts.
Local Open Scope Z_scope.

Definition ranges := list (range Z).
Definition inside : ranges -> vector -> Prop := Forall2 counted.
Inductive box_node := Halve (part at_most : Z) | Whole (proof : tree).

(** Count [i] is up to [k] in one half, and above it in the other. Neither may be empty. *)
Fixpoint halves (rs : ranges) (i k : Z) : option (ranges * ranges) :=
  match rs with
  | [] => None
  | r :: rest =>
    if i =? 0 then
      if is_counted r k && is_counted r (k + 1)
      then Some (Range (low r) (Some k) :: rest, Range (k + 1) (high r) :: rest)
      else None
    else option_map (fun both => (r :: fst both, r :: snd both)) (halves rest (i - 1) k)
  end.

Lemma halves_cover rs x k : inside rs x ->
  forall i both, halves rs i k = Some both -> inside (fst both) x \/ inside (snd both) x.
Proof.
  unfold inside. induction 1 as [|r n rs x Hn Hx IH]; intros i both; [easy|]. cbn [halves].
  destruct (i =? 0).
  - destruct (_ && _); [|easy]. intros [= <-].
    destruct (Z_le_gt_dec n k); [left | right]; constructor; try easy;
      unfold counted in *; cbn; intuition lia.
  - destruct (halves rs _ k) eqn:H; [|easy]. intros [= <-]. destruct (IH _ _ H); cbn; auto.
Qed.

(** Soundness does not need this, but the two checkers must agree. *)
Example no_half_is_empty : let rs := [Range 0 (Some 2)] in
  halves rs 0 (-1) = None /\ halves rs 0 2 = None.
Proof. easy. Qed.

Fixpoint limited (its : list item) (rs : ranges) :=
  match its, rs with
  | i :: its', r :: rs' => Item (value i) (min_weight i) (max_weight i) r :: limited its' rs'
  | _, _ => its
  end.
Definition boxed p rs :=
  Problem (limited (items p) rs) (total p) (maximise p) (units p)
          (spacing p) (end_spacing p) (step p).

Lemma map_limited (f : item -> Q) : (forall v a b r r', f (Item v a b r) = f (Item v a b r')) ->
  forall its rs, map f (limited its rs) = map f its.
Proof. intros H. induction its as [|[] its IH]; intros [|r rs]; cbn; f_equal; auto. Qed.

Lemma boxed_solved p rs x : solves p x -> inside rs x ->
  solves (boxed p rs) x /\ counts_worth (boxed p rs) x = counts_worth p x.
Proof.
  intros [[Hlimits Hunits] Hr] Hx. split; [split; [split; [|easy]|]|].
  - cbn [boxed items]. clear Hunits Hr. revert rs Hx.
    induction Hlimits as [|i k its x [? _] _ IH]; intros rs Hx; inversion_clear Hx; cbn; auto.
  - unfold reaches, lightest, heaviest. cbn [boxed items]. now rewrite !map_limited.
  - unfold counts_worth. cbn [boxed items]. now rewrite map_limited.
Qed.

Section Tree.
Variables (p : problem) (allowance : ranges -> Z).

(** The nodes are in preorder. [pending] has the boxes that are still to bound. *)
Fixpoint check_boxes (tree : list box_node) (pending : list ranges) : bool :=
  match tree, pending with
  | [], [] => true
  | Halve i k :: tree', rs :: pending' =>
    match halves rs i k with
    | Some both => check_boxes tree' (fst both :: snd both :: pending')
    | None => false
    end
  | Whole proof :: tree', rs :: pending' =>
    refutes_counts (boxed p rs) [] (Some (inject_Z (allowance rs))) proof
    && check_boxes tree' pending'
  | [], _ :: _ => false
  | _ :: _, [] => false
  end.

Lemma check_boxes_sound x tree : maximise p = true -> solves p x ->
  forall pending, Exists (fun rs => inside rs x) pending -> check_boxes tree pending = true ->
  exists rs, inside rs x /\ (counts_worth p x <= allowance rs)%Q.
Proof.
  intros Hmax Hx. induction tree as [|[i k|proof] tree IH]; intros [|rs pending] H;
    try easy; cbn [check_boxes]; apply Exists_cons in H.
  - destruct (halves rs i k) as [both|] eqn:Hboth; [|easy]. apply IH.
    destruct H as [H|H]; [destruct (halves_cover _ _ _ H _ _ Hboth)|]; auto.
  - intros [Hleaf Hrest]%andb_prop. destruct H as [H|H]; [|exact (IH _ H Hrest)].
    destruct (boxed_solved _ _ _ Hx H) as [Hboxed <-].
    apply (refutes_counts_sound _ _ _ _ x) in Hleaf as (b & [= <-] & Hworth); try easy.
    cbn [boxed maximise] in Hworth. rewrite Hmax in Hworth. eauto.
Qed.

(** This too is only for agreement. *)
Lemma no_box_node_is_left_over next tree : check_boxes (next :: tree) [] = false.
Proof. now destruct next. Qed.

Definition within_allowance tree := check_boxes tree [map limits (items p)].

Theorem within_allowance_sound x tree : maximise p = true -> solves p x ->
  within_allowance tree = true -> exists rs, inside rs x /\ (counts_worth p x <= allowance rs)%Q.
Proof.
  intros Hmax Hx. apply check_boxes_sound; try easy. left. destruct Hx as [[H _] _].
  induction H as [|? ? ? ? []]; now constructor.
Qed.

End Tree.
