(** The bound on one material's cost: no whole tallies meet the rows for less. *)
From Ukbws Require Export Prices FewBars.
Local Open Scope Z_scope.

(** A [proven] of None says that the material cannot be cut. The tallies in [finer] name a stock by
    its place among the material's. *)
Record material_proof := MaterialProof { material : option Z; proven : option Q;
  finer : list tally; price_rows : list price_row; counting : tree }.

Definition has_place {A} (l : list A) i := if lookup l i then true else false.
Definition is_tally (gs : list kind) (ks : list (Z * stock)) t :=
  has_place ks (of_stock t) && forallb (fun e => has_place gs (fst e)) (needs t).

(** The variables of the tree: a tally, what each bar in it costs, and the most that it can be. *)
Record variable := Var { its_tally : tally; its_cost : Q; at_most : Z }.

Definition variables (ks : list (Z * stock)) (more : list tally) (enough : Z) :=
  map (fun e => Var (Tally (fst e) []) (stock_cost (snd e))
                    (Z.min enough (or_else (available (snd e)) enough))) ks
  ++ map (fun t => Var (Tally (or_else (option_map fst (lookup ks (of_stock t))) 0) (needs t))
                       0%Q enough) more.

Definition counting_problem (vs : list variable) :=
  Problem (map (fun v => Item (its_cost v) 1 1 (Range 0 (Some (at_most v)))) vs)
          (Range 0%Q None) false None None false None.

Lemma counting_problem_solved vs n : (forall v, In v vs -> 0 <= n v <= at_most v) ->
  solves (counting_problem vs) (map n vs).
Proof.
  intros H. split; split; try easy.
  - apply Forall2_maps. now intros v ?%H.
  - unfold heaviest, down, gaps. cbn [counting_problem items total step spacing low].
    rewrite map_map, K_maps. cbn [max_weight].
    assert (Hsum : (sumQ (fun _ => 0) vs <= sumQ (fun v => n v * 1) vs)%Q).
    { apply sumQ_le. intros v [Hv _]%H. rewrite Zle_Qle in Hv. to_Q. lra. }
    rewrite sumQ_const in Hsum. to_Q. lra.
Qed.

Definition check_material o (proof : material_proof) :=
  let gs := kinds_of o (material proof) in
  let ks := stocks_for o (material proof) in
  let vs := variables ks (finer proof) (sumZ (fun g => low (its_demand g)) gs) in
  (0 <? number gs)
  && forallb (is_tally gs ks) (finer proof)
  && forallb (fun g => 0 <=? low (its_demand g)) gs
  && forallb (check_row o gs ks (map its_tally vs)) (price_rows proof)
  && refutes_counts (counting_problem vs) (map (row_of gs) (price_rows proof)) (proven proof)
                    (counting proof).

(** Soundness does not need these rules, but the two checkers must agree. *)
Example a_proof_names_only_what_is_there :
  let o := Order [Part 6 6 (Range 2 None) None] [Stock 10 None None None None] 0 0 None None None in
  let costs_0_or_more m more :=
    check_material o (MaterialProof m (Some 0%Q) more [] (Tree [] [Leaf [(2, 1)] BudgetAlone])) in
  costs_0_or_more None [Tally 0 [(0, 1)]] = true /\ costs_0_or_more (Some 7) [] = false /\
  costs_0_or_more None [Tally 1 []] = false /\ costs_0_or_more None [Tally 0 [(1, 1)]] = false.
Proof. now vm_compute. Qed.

Lemma bar_cost_nonneg o b : sensible o -> (0 <= bar_cost o b)%Q.
Proof.
  intros Ho. unfold bar_cost. rewrite nth_of_lookup.
  destruct (lookup _ _) eqn:H; [eapply Ho, lookup_In, H | easy].
Qed.

Lemma stock_tallied o m bars k :
  tallied o m bars (Tally k []) = how_many (fun b => its_stock b =? k) bars.
Proof.
  apply sumZ_ext. intros b _. unfold is_tallied, in_tally. now rewrite andb_true_r, Z.eqb_sym.
Qed.

Lemma tallies_cost o m bars more enough : (forall b, In b bars -> good_bar o m b) ->
  let vs := variables (stocks_for o m) more enough in
  counts_worth (counting_problem vs) (map (fun v => tallied o m bars (its_tally v)) vs)
  == cost o bars.
Proof.
  intros Hbars. unfold counts_worth, variables. cbn [counting_problem items].
  rewrite map_map, K_maps, sumQ_app, !sumQ_map. cbn [value its_tally its_cost].
  rewrite (sumQ_ext _ (fun _ => 0%Q) more), sumQ_const, Qmult_0_r, Qplus_0_r by (intros; ring).
  erewrite sumQ_ext by (intros; rewrite stock_tallied; reflexivity).
  rewrite (by_kinds (fun e b => its_stock b =? fst e)). apply sumQ_ext.
  intros b (s & Hs & _ & ->)%Hbars%bar_has_a_stock. unfold bar_cost. rewrite nth_of_lookup, Hs.
  apply Qplus_0_r.
Qed.

Definition is_made_of o m b := same_material (material_of o (its_pieces b)) m.

Lemma good_bar_material o m b : good_bar o m b -> material_of o (its_pieces b) = m.
Proof.
  intros (_ & _ & _ & H & [Hsome _] & _). destruct H as [|c cs (p & Hp & Hm & _)]; [easy|].
  cbn. now rewrite <- nth_of_lookup, Hp.
Qed.

(** A plan's bars of one material meet that material's demands alone. *)
Lemma split_by_material o m bars : is_plan o bars -> let own := filter (is_made_of o m) bars in
  (forall b, In b own -> good_bar o m b) /\
  forall g, In g (kinds_of o m) -> counted (its_demand g) (sumZ (held o m g) own).
Proof.
  intros Hplan. pose proof (proj1 Hplan) as Hgood. split.
  - intros b [[m' Hb]%Hgood <-%same_material_iff]%filter_In.
    now rewrite (good_bar_material _ _ _ Hb).
  - intros g Hg. rewrite sumZ_filter, (sumZ_ext _ (held o m g));
      [now apply kinds_meet_their_demands|].
    intros b [m' Hb]%Hgood. unfold is_made_of. rewrite (good_bar_material _ _ _ Hb).
    destruct (same_material m' m) eqn:Hsame; [apply Z.mul_1_l|].
    rewrite (other_materials_hold_none o m m'); try easy. rewrite <- same_material_iff. congruence.
Qed.

Theorem check_material_sound o proof bars :
  sensible o -> check_material o proof = true -> is_plan o bars ->
  exists bound, proven proof = Some bound /\
                (bound <= cost o (filter (is_made_of o (material proof)) bars))%Q.
Proof.
  unfold check_material. rewrite !andb_true_iff, !forallb_forall. set (m := material proof).
  intros Ho [[[_ Hlows] Hrows] Htree] Hplan.
  destruct (split_by_material o m bars Hplan) as [Hgood Hdemand]. set (own := filter _ bars) in *.
  destruct (few_are_enough (kinds_of o m) (held o m) own (held_nonneg o m)
              (fun g => low (its_demand g))) as (kept & Hsub & Hfew & Henough).
  { intros g Hg. split; [apply Hlows in Hg; lia | now apply Hdemand]. }
  assert (Hkept : forall b, In b kept -> good_bar o m b) by eauto using sublist_In.
  set (vs := variables _ _ _) in *.
  apply (refutes_counts_sound _ _ _ _ (map (fun v => tallied o m kept (its_tally v)) vs)) in Htree
    as (bound & Hbound & Hcost).
  - exists bound. split; [easy|]. cbn [counting_problem maximise] in Hcost.
    eapply Qle_trans; [exact Hcost|]. unfold vs. rewrite tallies_cost by easy.
    apply sublist_sumQ; auto using bar_cost_nonneg.
  - apply counting_problem_solved. intros v Hv.
    pose proof (how_many_between (is_tallied o m (its_tally v)) kept : 0 <= tallied _ _ _ _ <= _).
    apply in_app_or in Hv as [([k s] & <- & Hs)%in_map_iff | (t & <- & _)%in_map_iff];
      cbn [its_tally at_most fst snd] in *; [|lia].
    apply filter_In in Hs as [Hs%in_with_places _]. rewrite <- nth_of_lookup in Hs.
    apply Hplan in Hs as [_ Hs]. unfold bars_cut in Hs. rewrite number_filter in Hs.
    assert (tallied o m kept (Tally k []) <= how_many (fun b => its_stock b =? k) bars).
    { rewrite stock_tallied. apply Z.le_trans with (how_many (fun b => its_stock b =? k) own);
        (apply sublist_sumZ; [intros b; now destruct (_ =? _)|]); [easy | apply sublist_filter]. }
    destruct (available s); cbn [high or_else] in *; lia.
  - apply Forall_map, Forall_forall. intros r Hr%Hrows. rewrite <- (map_map its_tally).
    apply check_row_sound; try easy. intros g Hg. split; [now apply Henough|].
    pose proof (sublist_sumZ _ _ _ (held_nonneg o m g) Hsub). apply Hdemand in Hg as [_ Htop].
    destruct (high _); lia.
Qed.
