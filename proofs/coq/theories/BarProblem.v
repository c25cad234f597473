(** Each bar of a plan solves a problem of one total, in which a piece takes a kerf with it. *)
From Ukbws Require Export Counts Merging.

(** All that soundness needs of an order. *)
Record sensible o : Prop := {
  kerf_nonneg : 0 <= kerf o;
  size_step_positive : above_zero (size_step o);
  sizes_nonneg : forall p, In p (parts o) -> 0 <= smallest p;
  costs_nonneg : forall s, In s (stocks o) -> 0 <= stock_cost s }.

Definition is_sensible o :=
  Qle_bool 0 (kerf o)
  && match size_step o with Some u => Qlt_bool 0 u | None => true end
  && forallb (fun p => Qle_bool 0 (smallest p)) (parts o)
  && forallb (fun s => Qle_bool 0 (stock_cost s)) (stocks o).

Lemma is_sensible_sound o : is_sensible o = true -> sensible o.
Proof.
  unfold is_sensible. rewrite !andb_true_iff, !forallb_forall, Qle_bool_iff.
  intros [[[Hkerf Hstep] Hparts] Hstocks]. split; [easy | | |]; intros a H.
  - rewrite H in Hstep. now apply Qlt_bool_iff.
  - now apply Qle_bool_iff, Hparts.
  - now apply Qle_bool_iff, Hstocks.
Qed.

(** Pieces with their kerfs add up to a multiple of the step, if the kerf is one. *)
Definition total_step o :=
  match size_step o with Some u => if is_multiple u (kerf o) then Some u else None | _ => None end.

Definition bar_total o s : range Q :=
  let top := usable o s + kerf o in
  let bottom := match max_waste o with Some w => Qmax 0 (top - w) | None => 0 end in
  let a := round_up (total_step o) bottom in
  let b := round_down (total_step o) top in
  if Qle_bool a b then Range a (Some b) else Range 0 (Some 0).

Definition filled o b := sumQ (fun c => size c + kerf o) (its_pieces b).

Lemma filled_on_step o m b : sensible o -> Forall (good_piece o m) (its_pieces b) ->
  0 <= filled o b /\ on_step (total_step o) (filled o b).
Proof.
  intros [Hkerf _ Hsizes _] H. unfold filled.
  induction H as [|c cs (p & Hp & _ & Hsize & Hon) _ [Hnonneg IH]]; cbn [sumQ].
  - split; [easy|]. destruct (total_step o); [now exists 0%Z | easy].
  - rewrite nth_of_lookup in Hp. apply lookup_In, Hsizes in Hp. split; [lra|].
    unfold total_step in *. destruct (size_step o) as [u|]; [|easy].
    destruct (is_multiple u (kerf o)) eqn:Hu; [|easy]. apply is_multiple_sound in Hu.
    destruct Hon as [i Hi], Hu as [j Hj], IH as [k Hk]. exists (i + j + k)%Z. to_Q. lra.
Qed.

Lemma filled_within o m b s : sensible o -> Forall (good_piece o m) (its_pieces b) ->
  within (Range 0 (max_waste o)) (waste o s (its_pieces b)) -> within (bar_total o s) (filled o b).
Proof.
  intros Ho [Hnonneg Hon]%filled_on_step Hwaste; [|easy]. unfold bar_total.
  set (bottom := match max_waste o with Some _ => _ | None => _ end).
  destruct (rounded_inwards (total_step o) bottom (usable o s + kerf o) (filled o b)) as [Ha Hb].
  - intros u. unfold total_step. destruct (size_step o) eqn:Hu; [|easy].
    destruct (is_multiple _ _); [|easy]. intros [= <-]. now apply Ho.
  - easy.
  - assert (filled o b == sumQ size (its_pieces b) + number (its_pieces b) * kerf o)
      by (unfold filled; now rewrite sumQ_plus, sumQ_const).
    unfold within, under, waste in Hwaste. cbn [low high] in Hwaste. subst bottom.
    destruct (max_waste o); (split; [try apply Q.max_lub|]); lra.
  - now rewrite (proj2 (Qle_bool_iff _ _)) by lra.
Qed.

Definition item_of o (priced : Z * kind) :=
  let g := snd priced in
  Item (fst priced) (fst (its_sizes g) + kerf o) (snd (its_sizes g) + kerf o)
       (Range 0%Z (high (its_demand g))).

Definition bar_problem o s (priced : list (Z * kind)) :=
  Problem (map (item_of o) priced) (bar_total o s) true (Some (Range 1%Z (max_pieces o)))
          None false None.

Lemma Forall2_maps {A B C} (R : B -> C -> Prop) f g (l : list A) :
  (forall a, In a l -> R (f a) (g a)) -> Forall2 R (map f l) (map g l).
Proof. induction l; cbn; auto. Qed.

Theorem bar_solves_its_problem o m b s priced :
  sensible o -> good_bar o m b -> lookup (stocks o) (its_stock b) = Some s ->
  map snd priced = kinds_of o m ->
  (forall g, In g (kinds_of o m) -> counted (Range 0%Z (high (its_demand g))) (held o m g b)) ->
  solves (bar_problem o s priced) (map (fun e => held o m (snd e) b) priced).
Proof.
  intros Ho (s' & Hs' & _ & Hpieces & Hcount & Hwaste) Hs Hpriced Htops.
  rewrite nth_of_lookup, Hs in Hs'. injection Hs' as <-.
  apply (filled_within o m) in Hwaste; try easy. rewrite Forall_forall in Hpieces.
  pose proof (fun c H => piece_has_one_kind o m c (size_step_positive o Ho) (Hpieces c H)) as Hkind.
  split; [split|].
  - apply Forall2_maps. intros e He%(in_map snd). rewrite Hpriced in He.
    split; [apply held_nonneg | now apply Htops].
  - cbn [bar_problem units]. rewrite sum_map, <- (sumZ_map (fun g => held o m g b)), Hpriced.
    unfold held. rewrite by_kinds_whole, (sumZ_ext _ (fun _ => 1%Z)), sumZ_const, Z.mul_1_r;
      [easy|]. now intros c (g & -> & _)%Hkind.
  - set (weigh := fun side : Q * Q -> Q =>
      sumQ (fun g => held o m g b * (side (its_sizes g) + kerf o)) (map snd priced)).
    assert (weigh fst <= filled o b <= weigh snd).
    { unfold weigh, held. rewrite Hpriced, 2 by_kinds.
      split; apply sumQ_le; intros c (g & -> & ?)%Hkind; cbn [sumQ]; lra. }
    unfold reaches, lightest, heaviest, within, under, up, down, gaps, weigh in *.
    cbn [bar_problem items total step spacing]. rewrite !sumQ_map in *. rewrite !map_map, !K_maps.
    cbn [item_of min_weight max_weight]. destruct (high (bar_total o s)); to_Q; lra.
Qed.
