(** The check of a closure: it builds the labels, and applies the rules that Covering.v asks for. *)
From Ukbws Require Import Budget Covering Maps UsedItems.
Local Open Scope Z_scope.

(** [steps] are pairs of a parent and an item. [by_B] is the certificate's side 1. *)
Record closure := Closure { base_item : Z; by_B : bool; steps : list (Z * Z) }.

Section Labels.
Variable item : Z -> sums.

(** Each label with its last item, the newest first. [known] has the labels below [k]. *)
Fixpoint build (steps : list (Z * Z)) k (known : Map.t sums) made : option (list (Z * sums)) :=
  match steps with
  | [] => Some made
  | (parent, j) :: rest =>
    match Map.find parent known with
    | Some s => let t := plus s (item j) in build rest (k + 1) (Map.add k t known) ((j, t) :: made)
    | None => None
    end
  end.

Lemma build_keeps steps : forall k known made final, build steps k known made = Some final ->
  map fst final = rev (map snd steps) ++ map fst made /\ incl made final.
Proof.
  induction steps as [|[parent j] rest IH]; cbn [build]; intros k known made final H.
  - injection H as <-. split; [easy | apply incl_refl].
  - destruct (Map.find parent known); [|easy]. apply IH in H as [-> H]. cbn.
    rewrite <- app_assoc. split; [easy | now apply incl_cons_inv in H].
Qed.

Lemma build_labels final steps : forall k known made, build steps k known made = Some final ->
  all (label item final) known -> Forall (label item final) (map snd made) ->
  Forall (label item final) (map snd final).
Proof.
  induction steps as [|[parent j] rest IH]; cbn [build]; intros k known made H Hknown Hmade.
  - now injection H as <-.
  - destruct (Map.find parent known) as [s|] eqn:Hs; [|easy].
    assert (label item final (plus s (item j))).
    { constructor; [eauto|]. apply build_keeps in H as [_ H]. apply H. now left. }
    apply (IH _ _ _ H); [now apply all_add | now constructor].
Qed.

End Labels.

Section Rules.
Variables (L U T G : Z) (base : sums) (side : sums -> Z).

Definition too_heavy t := U <? A t.
Definition too_lossy t := G <? C t.

Definition covers s m t :=
  let r := plus s (times m base) in
  (0 <=? m) && (A r <=? A t) && ((B t <=? B r) || (L <=? B r)) && (V t <=? V r) && (C r <=? C t).

(** Fewer than [m] base items are too few for [s] to win, and [m] or more are too many. *)
Definition never_completes s m :=
  let fewer := plus s (times (m - 1) base) in
  let more := plus s (times m base) in
  ((m <=? 0) || (B fewer <? L) || (0 <=? V base) && (V fewer <? T))
  && (too_heavy more || too_lossy more || (V base <=? 0) && (V more <? T)).

(** The fewest base items that are not too few. A wrong guess could only fail the rule. *)
Definition fewest s :=
  Z.max (Z.max 0 (- ((B s - L) / B base))) (if 0 <? V base then - ((V s - T) / V base) else 0).

Lemma never_completes_sound s m k : nonneg base -> never_completes s m = true -> 0 <= k ->
  ~ wins L U T G (plus s (times k base)).
Proof.
  unfold never_completes, too_heavy, too_lossy, nonneg, wins. cbn [A B V C plus times].
  intros Hbase H Hk Hwins. apply andb_prop in H as [Hfew Hmany].
  rewrite !orb_true_iff, andb_true_iff, ?Z.leb_le, ?Z.ltb_lt in Hfew, Hmany.
  destruct (Z_lt_le_dec k m); [clear Hmany; destruct Hfew as [[?|?]|?]
                              | clear Hfew; destruct Hmany as [[?|?]|?]]; nia.
Qed.

(** Labels are filed by residue only to find a cover quickly. [covers] has the last word. *)
Definition residue t := side t mod side base.
Definition filed_with t (files : Map.t (list sums)) :=
  match Map.find (residue t) files with Some file => file | None => [] end.
Definition file files s := Map.add (residue s) (s :: filed_with s files) files.

Lemma filed_with_all P t files : all (Forall P) files -> Forall P (filed_with t files).
Proof. unfold filed_with. intros H. destruct (Map.find _ _) eqn:?; eauto. Qed.

Lemma file_all P labels : Forall P labels ->
  forall files, all (Forall P) files -> all (Forall P) (fold_left file labels files).
Proof.
  induction 1 as [|s labels Hs _ IH]; intros files H; [easy|].
  apply IH, all_add; auto using filed_with_all.
Qed.

Variable files : Map.t (list sums).

Definition is_settled t :=
  too_lossy t || too_heavy t
  || existsb (fun s => covers s ((side t - side s) / side base) t) (filed_with t files).

(** [s] plus each used item up to its own last. After one that is too lossy, all are. *)
Fixpoint extends s last (used : list (Z * sums)) : bool :=
  match used with
  | [] => true
  | (j, u) :: rest =>
    let t := plus s u in too_lossy t || is_settled t && ((j =? last) || extends s last rest)
  end.

Variables (item : Z -> sums) (made : list (Z * sums)).
Hypothesis files_hold_labels : all (Forall (label item made)) files.
Let settled := settled L U G base item made.

Lemma is_settled_sound t : is_settled t = true -> settled t.
Proof.
  unfold is_settled. intros H. apply orb_prop in H as [H|H].
  - left. unfold too_lossy, too_heavy, dead in *. lia.
  - apply existsb_exists in H as (s & Hs & H). right. exists s, ((side t - side s) / side base).
    split; [revert s Hs H; intros s Hs _; revert s Hs; now apply Forall_forall, filed_with_all|].
    unfold covers, as_good in *. lia.
Qed.

Lemma extends_sound s last j after before :
  StronglySorted (fun i j => C (item i) <= C (item j)) (before ++ j :: after) ->
  extends s last (map (fun j => (j, item j)) (before ++ j :: after)) = true ->
  ~ In last before -> settled (plus s (item j)).
Proof.
  induction before as [|i before IH]; cbn [app map extends]; intros Hsorted H Hlast;
    apply StronglySorted_inv in Hsorted as [Hsorted Hfirst]; apply orb_prop in H as [H|H].
  - left. unfold too_lossy, dead in *. lia.
  - apply andb_prop in H as [H _]. now apply is_settled_sound.
  - apply Forall_elt in Hfirst. left. unfold too_lossy, dead in *. cbn [C plus] in *. lia.
  - apply andb_prop in H as [_ H]. cbn in Hlast.
    apply orb_prop in H as [H|H]; [lia | apply IH; tauto].
Qed.

End Rules.

Definition is_nonneg t := (0 <=? A t) && (0 <=? B t) && (0 <=? C t).

Definition item_of (table : Map.t sums) j :=
  match Map.find j table with Some u => u | None => nothing end.

Lemma item_of_all (P : sums -> Prop) units j :
  Forall P units -> P nothing -> P (item_of (numbered units 0 (Map.empty _)) j).
Proof.
  intros H Hnothing. unfold item_of. destruct (Map.find _ _) eqn:Hj; [|easy].
  revert Hj. now apply all_numbered, all_empty.
Qed.

(** [units] has the sums of one unit of each item. *)
Definition closes (L U T G : Z) (units : list sums) (proof : closure) : bool :=
  let table := numbered units 0 (Map.empty _) in
  let item := item_of table in
  let base := item (base_item proof) in
  let side := if by_B proof then B else A in
  match build item (steps proof) 1 (Map.add 0 nothing (Map.empty _)) [] with
  | None => false
  | Some made =>
    let labels := nothing :: map snd made in
    let files := fold_left (file base side) labels (Map.empty _) in
    let used := used_items (fun j => C (item j)) (map snd (steps proof)) in
    let used_units := map (fun j => (j, item j)) used in
    negb (side base =? 0)
    && forallb is_nonneg units
    && forallb (fun s => never_completes L U T G base s (fewest L T base s)) labels
    && forallb (is_settled L U G base side files) units
    && forallb (fun '(last, s) => extends L U G base side files s last used_units) made
  end.

Fixpoint sums_of (units : list sums) (x : vector) : sums :=
  match units, x with
  | u :: units', k :: x' => plus (sums_of units' x') (times k u)
  | _, _ => nothing
  end.

Theorem closes_sound L U T G units proof x :
  closes L U T G units proof = true -> Forall (Z.le 0) x -> ~ wins L U T G (sums_of units x).
Proof.
  unfold closes. set (item := item_of _). set (base := item _).
  set (side := if by_B _ then _ else _).
  destruct (build _ _ _ _ _) as [made|] eqn:Hbuild; [|easy].
  set (files := fold_left _ _ _). set (used := used_items _ _).
  rewrite !andb_true_iff, !forallb_forall.
  intros ((((_ & Hsigns) & Hcompletion) & Halone) & Hcover) Hx.
  assert (Hfiles : all (Forall (label item made)) files).
  { apply file_all; [|apply all_empty]. constructor; [constructor|].
    apply (build_labels _ _ _ _ _ _ Hbuild); [|constructor].
    apply all_add; [constructor | apply all_empty]. }
  assert (Hnonneg : Forall nonneg units).
  { apply Forall_forall. intros u Hu. apply Hsigns in Hu. unfold is_nonneg, nonneg in *. lia. }
  assert (Hsettled : Forall (settled L U G base item made) units).
  { apply Forall_forall. eauto using is_settled_sound. }
  assert (Hitems : forall j, nonneg (item j)) by (intros; now apply item_of_all).
  assert (Hnothing : settled L U G base item made nothing) by apply label_settled, empty_label.
  apply (settled_never_wins L U T G base item made).
  - intros s m Hs. eapply never_completes_sound, Hcompletion; [apply Hitems|].
    destruct Hs as [|? ? _ Hs]; [now left | right; now apply (in_map snd) in Hs].
  - assert (Hsettles : forall j, settled L U G base item made (item j))
      by (intros j; exact (item_of_all _ _ j Hsettled Hnothing)).
    assert (Hall := Forall_and Hnonneg Hsettled). revert Hall. generalize units.
    induction Hx as [|k x Hk _ IH]; intros l [|u rest [? ?] ?]; try easy.
    apply settled_plus_units with (used := used); auto.
    + apply Hitems.
    + intros last s Hs. apply used_complete, in_rev. apply (in_map fst) in Hs.
      apply build_keeps in Hbuild as [Hlasts _]. now rewrite Hlasts, app_nil_r in Hs.
    + intros last s before j after Hs Hused. apply (extends_sound _ _ _ _ side files) with after.
      * easy.
      * rewrite <- Hused. apply (used_sorted (fun j => C (item j))).
      * rewrite <- Hused. exact (Hcover _ Hs).
Qed.

(** The box only says how many items there are. *)
Fixpoint columns (bs : box) (a b v c : vector) : list sums :=
  match bs with
  | [] => []
  | _ :: bs' => Sums (hd 0 a) (hd 0 b) (hd 0 v) (hd 0 c) :: columns bs' (tl a) (tl b) (tl v) (tl c)
  end.

Lemma sums_of_columns bs x : in_box bs x ->
  forall a b v c, sums_of (columns bs a b v c) x = Sums (dot a x) (dot b x) (dot v x) (dot c x).
Proof.
  induction 1 as [|? k bs x _ _ IH]; intros; [easy|].
  cbn [columns sums_of dot]. rewrite IH. unfold plus. cbn. f_equal; ring.
Qed.

(** Rows 1 and 2 are stored with their signs turned. *)
Definition by_closure (rows : list row) (bs : box) (budget : row) (proof : closure) : bool :=
  match rows with
  | a :: b :: v :: _ =>
    let units := columns bs (terms a) (map Z.opp (terms b)) (map Z.opp (terms v)) (terms budget) in
    closes (- limit b) (limit a) (- limit v) (limit budget) units proof
  | _ => false
  end.

Theorem by_closure_sound rows bs budget proof x :
  Forall (Z.le 0) x -> in_box bs x -> Forall (meets x) rows -> meets x budget ->
  by_closure rows bs budget proof <> true.
Proof.
  intros Hx Hbox Hrows Hbudget H.
  destruct Hrows as [|a ? Ha [|b ? Hb [|v ? Hv _]]]; try easy.
  apply (closes_sound _ _ _ _ _ _ x H Hx). rewrite sums_of_columns, !dot_opp by easy.
  unfold wins, meets in *. cbn. lia.
Qed.
