(** One material's parts, with sizes rounded inwards to the step. Those of one size are one kind. *)
From Ukbws Require Export Patterns.

Definition round_up step q := match step with Some u => steps_up u q * u | None => q end.
Definition round_down step q := match step with Some u => steps_down u q * u | None => q end.
Definition above_zero step := forall u, step = Some u -> 0 < u.

Lemma rounded_inwards step a b q : above_zero step -> on_step step q -> a <= q <= b ->
  round_up step a <= q <= round_down step b.
Proof.
  destruct step as [u|]; [|easy]. intros Hu [k Hk] H. specialize (Hu u eq_refl). cbn.
  rewrite Hk in *. split; apply steps_le; try easy; [apply steps_up_spec | apply steps_down_spec];
    easy.
Qed.

(** The least and the most that a piece may measure, in lowest terms. *)
Definition sizes_of o p :=
  (Qred (round_up (size_step o) (smallest p)), Qred (round_down (size_step o) (largest p))).
Definition identical (q r : Q) := (Qnum q =? Qnum r)%Z && (QDen q =? QDen r)%Z.
Definition same_sizes (g h : Q * Q) := identical (fst g) (fst h) && identical (snd g) (snd h).

Lemma same_sizes_iff g h : same_sizes g h = true <-> g = h.
Proof.
  destruct g as [[a b] [c d]], h as [[a' b'] [c' d']]. unfold same_sizes, identical.
  cbn [fst snd Qnum Qden].
  rewrite !andb_true_iff, !Z.eqb_eq. intuition congruence.
Qed.

(** Each once, where it first occurs. *)
Fixpoint distinct (l : list (Q * Q)) :=
  match l with
  | [] => []
  | g :: rest => g :: filter (fun h => negb (same_sizes g h)) (distinct rest)
  end.

Lemma once_in_distinct g l : In g l -> filter (same_sizes g) (distinct l) = [g].
Proof.
  induction l as [|h l IH]; [easy|]. intros Hg. cbn [distinct filter].
  destruct (same_sizes g h) eqn:Hsame.
  - apply same_sizes_iff in Hsame as <-. f_equal. clear. induction (distinct l) as [|h r]; [easy|].
    cbn. destruct (same_sizes g h) eqn:H; cbn; now rewrite ?H.
  - assert (Hne : h <> g) by (intros ->; now rewrite (proj2 (same_sizes_iff g g)) in Hsame).
    rewrite filter_swap, IH by now destruct Hg. cbn.
    destruct (same_sizes h g) eqn:H; [now apply same_sizes_iff in H | easy].
Qed.

Definition add_ranges (r s : range Z) := Range (low r + low s)%Z
  match high r, high s with Some a, Some b => Some (a + b)%Z | _, _ => None end.
Definition all_added := fold_right add_ranges (Range 0%Z (Some 0%Z)).

Lemma all_added_counted {A} r f (l : list A) :
  (forall a, In a l -> counted (r a) (f a)) -> counted (all_added (map r l)) (sumZ f l).
Proof.
  induction l as [|a l IH]; intros H; [easy|]. specialize (IH (fun b Hb => H b (or_intror Hb))).
  specialize (H a (or_introl eq_refl)). unfold counted, all_added in *. cbn.
  destruct (high (r a)), (high (fold_right _ _ _)); lia.
Qed.

Record kind := Kind { its_sizes : Q * Q; its_demand : range Z }.

Definition kinds_of o m : list kind :=
  let own := map (fun p => (sizes_of o p, wanted o p))
                 (filter (fun p => same_material (made_of p) m) (parts o)) in
  map (fun g => Kind g (all_added (map snd (filter (fun e => same_sizes (fst e) g) own))))
      (distinct (map fst own)).

Section Material.
Variables (o : order) (m : option Z).

Definition is_of (g : kind) c :=
  match lookup (parts o) (its_part c) with
  | Some p => same_material (made_of p) m && same_sizes (sizes_of o p) (its_sizes g)
  | None => false
  end.

(** How many pieces of a kind a bar holds. *)
Definition held g b := how_many (is_of g) (its_pieces b).

Lemma held_nonneg g b : (0 <= held g b)%Z.
Proof. apply how_many_between. Qed.

Theorem piece_has_one_kind c : above_zero (size_step o) -> good_piece o m c ->
  exists g, filter (fun g => is_of g c) (kinds_of o m) = [g] /\
            fst (its_sizes g) <= size c <= snd (its_sizes g).
Proof.
  intros Hstep (p & Hp & Hm%same_material_iff & Hsize & Hon). rewrite nth_of_lookup in Hp.
  unfold is_of, kinds_of. rewrite Hp, Hm, filter_map. cbn [andb its_sizes].
  rewrite (once_in_distinct (sizes_of o p)).
  - eexists. split; [reflexivity|]. cbn [its_sizes sizes_of fst snd]. rewrite !Qred_correct.
    now apply rounded_inwards.
  - rewrite map_map. apply (in_map (sizes_of o)), filter_In. eauto using lookup_In.
Qed.

Theorem kinds_meet_their_demands bars g :
  is_plan o bars -> In g (kinds_of o m) -> counted (its_demand g) (sumZ (held g) bars).
Proof.
  intros (_ & Hdemand & _) (s & <- & _)%in_map_iff. cbn [its_demand].
  set (g := Kind s _). rewrite <- (without_places (parts o)), !filter_map, !map_map. cbn [fst snd].
  set (members := filter _ _).
  replace (sumZ (held g) bars) with (sumZ (fun e => pieces_cut (fst e) bars) members).
  - apply all_added_counted. intros [i p] [[H%in_with_places _]%filter_In _]%filter_In.
    apply Hdemand. now rewrite nth_of_lookup.
  - unfold pieces_cut. erewrite sumZ_ext by (intros; apply number_filter).
    rewrite (by_kinds_whole (fun e c => its_part c =? fst e)%Z), sumZ_flat_map.
    apply sumZ_ext. intros b _. apply sumZ_ext. intros c _. unfold members, is_of.
    rewrite !(filter_swap (fun e => its_part c =? fst e)%Z), at_place.
    destruct (lookup _ _) as [p|]; [|easy]. cbn [filter snd g its_sizes].
    destruct (same_material _ _); [|easy]. cbn [filter snd andb]. now destruct (same_sizes _ _).
Qed.

Lemma other_materials_hold_none m' b g : good_bar o m' b -> m' <> m -> held g b = 0%Z.
Proof.
  intros (_ & _ & _ & H & _) Hne. unfold held, how_many.
  induction H as [|c cs (p & Hp & Hm & _) _ IH]; [easy|]. cbn [sumZ]. rewrite IH. unfold is_of.
  rewrite <- nth_of_lookup, Hp, Hm.
  destruct (same_material m' m) eqn:H; [now apply same_material_iff in H | easy].
Qed.

End Material.
