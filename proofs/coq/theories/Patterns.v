(** The check of an order's plan. A certificate writes equal bars and equal pieces once, with their
    number. [bars_of] writes them out, in the theorem alone: the check only multiplies. *)
From Ukbws Require Export Sums.

Record pattern := Pattern { from_stock : Z; runs : list (Z * piece) }.
Definition copies {A} (l : list (Z * A)) := flat_map (fun e => repeat (snd e) (Z.to_nat (fst e))) l.
Definition bar_of t := Bar (from_stock t) (copies (runs t)).
Definition bars_of (patterns : list (Z * pattern)) := map bar_of (copies patterns).

Section Copies.
Context {A : Type}.
Implicit Type l : list (Z * A).

Definition all_positive l := forallb (fun e => 0 <? fst e)%Z l.
Definition weighted f l := sumZ (fun e => fst e * f (snd e))%Z l.
Definition weightedQ f l := K_fast (map (fun e => (fst e, f (snd e))) l).

Lemma sumQ_copies f l : all_positive l = true -> sumQ f (copies l) == weightedQ f l.
Proof.
  unfold weightedQ. rewrite K_fast_eq. induction l as [|[n a] l IH]; [easy|].
  intros [Hn H]%andb_prop. cbn [copies flat_map map fst snd] in *.
  rewrite K_cons, sumQ_app, (IH H), (sumQ_ext f (fun _ => f a)), sumQ_const.
  - unfold number. now rewrite repeat_length, Z2Nat.id by lia.
  - now intros ? ->%repeat_spec.
Qed.

Lemma sumZ_copies f l : all_positive l = true -> sumZ f (copies l) = weighted f l.
Proof.
  unfold all_positive, copies. rewrite forallb_forall, sumZ_flat_map. intros H. apply sumZ_ext.
  intros [n a] Hn%H. cbn [fst snd] in *. rewrite (sumZ_ext f (fun _ => f a)), sumZ_const.
  - unfold number. now rewrite repeat_length, Z2Nat.id by lia.
  - now intros ? ->%repeat_spec.
Qed.

Lemma in_copies test l a :
  forallb (fun e => test (snd e)) l = true -> In a (copies l) -> test a = true.
Proof. rewrite forallb_forall. now intros H (e & ?%H & ->%repeat_spec)%in_flat_map. Qed.

End Copies.

Definition same_material (m m' : option Z) :=
  match m, m' with Some a, Some b => (a =? b)%Z | None, None => true | _, _ => false end.
Definition serves s m := if only_for s then same_material (only_for s) m else true.

Lemma same_material_iff m m' : same_material m m' = true <-> m = m'.
Proof. destruct m, m'; cbn; rewrite ?Z.eqb_eq; intuition congruence. Qed.

Lemma serves_iff s m : serves s m = true <-> only_for s = None \/ only_for s = m.
Proof. unfold serves. destruct (only_for s); rewrite ?same_material_iff; intuition congruence. Qed.

(** That of the first piece. The others must agree. *)
Definition material_of o (cs : list piece) :=
  match cs with
  | c :: _ => match lookup (parts o) (its_part c) with Some p => made_of p | None => None end
  | [] => None
  end.

Definition is_good_piece o m c :=
  match lookup (parts o) (its_part c) with
  | Some p =>
    same_material (made_of p) m
    && is_between (smallest p) (largest p) (size c)
    && match size_step o with Some u => is_multiple u (size c) | None => true end
  | None => false
  end.

Lemma is_good_piece_sound o m c : is_good_piece o m c = true -> good_piece o m c.
Proof.
  unfold is_good_piece, good_piece, on_step. rewrite nth_of_lookup.
  destruct (lookup _ _) as [p|]; [|easy]. rewrite !andb_true_iff, same_material_iff, is_between_iff.
  exists p. destruct (size_step o); intuition auto using is_multiple_sound.
Qed.

Definition is_good_bar o t :=
  let m := material_of o (map snd (runs t)) in
  let n := weighted (fun _ => 1%Z) (runs t) in
  all_positive (runs t) &&
  match lookup (stocks o) (from_stock t) with
  | Some s =>
    serves s m
    && forallb (fun e => is_good_piece o m (snd e)) (runs t)
    && is_counted (Range 1%Z (max_pieces o)) n
    && is_within (Range 0 (max_waste o)) (usable o s - weightedQ size (runs t) - (n - 1) * kerf o)
  | None => false
  end.

Lemma is_good_bar_sound o t : is_good_bar o t = true -> exists m, good_bar o m (bar_of t).
Proof.
  intros [Hpositive H]%andb_prop. exists (material_of o (map snd (runs t))).
  unfold good_bar, waste. cbn [bar_of its_stock its_pieces]. rewrite nth_of_lookup.
  destruct (lookup (stocks o) _) as [s|]; [exists s | easy].
  rewrite !andb_true_iff, serves_iff, is_counted_iff, is_within_iff in H.
  rewrite <- sumZ_copies, sumZ_const, Z.mul_1_r in H by easy.
  destruct H as [[[Hserves Hpieces] Hcount] Hwaste]. split; [easy|]. split; [easy|]. split.
  - apply Forall_forall. intros c Hc. apply is_good_piece_sound.
    now apply (in_copies _ _ _ Hpieces).
  - split; [easy|]. pose proof (sumQ_copies size _ Hpositive).
    unfold within, under in *. cbn [low high] in *. destruct (max_waste o); lra.
Qed.

Definition pieces_in i :=
  weighted (fun t => weighted (fun c => Z.b2z (its_part c =? i)%Z) (runs t)).
Definition bars_in k := weighted (fun t => Z.b2z (from_stock t =? k)%Z).
Definition cost_of o :=
  weightedQ (fun t => or_else (option_map stock_cost (lookup (stocks o) (from_stock t))) 0).

Definition is_plan_of_cost o patterns c :=
  all_positive patterns
  && forallb (fun e => is_good_bar o (snd e)) patterns
  && forallb (fun '(i, p) => is_counted (wanted o p) (pieces_in i patterns)) (with_places (parts o))
  && forallb (fun '(k, s) => is_counted (Range 0%Z (available s)) (bars_in k patterns))
             (with_places (stocks o))
  && Qeq_bool (cost_of o patterns) c.

Theorem is_plan_of_cost_sound o patterns c : is_plan_of_cost o patterns c = true ->
  is_plan o (bars_of patterns) /\ cost o (bars_of patterns) == c.
Proof.
  unfold is_plan_of_cost, bars_of. rewrite !andb_true_iff, Qeq_bool_iff.
  intros [[[[Hpositive Hbars] Hparts] Hstocks] <-]. rewrite forallb_forall in Hparts, Hstocks.
  split; [split; [|split]|].
  - intros b (t & <- & Ht)%in_map_iff. now apply is_good_bar_sound, (in_copies _ _ _ Hbars).
  - intros i p. rewrite nth_of_lookup. intros H%in_with_places%Hparts%is_counted_iff.
    unfold pieces_cut. rewrite number_filter. unfold how_many. rewrite sumZ_flat_map, sumZ_map.
    unfold pieces_in in H. rewrite <- sumZ_copies in H by easy. erewrite sumZ_ext; [exact H|].
    intros t [? _]%(in_copies _ _ _ Hbars)%andb_prop. now apply sumZ_copies.
  - intros k s. rewrite nth_of_lookup. intros H%in_with_places%Hstocks%is_counted_iff.
    unfold bars_cut. rewrite number_filter. unfold how_many. now rewrite sumZ_map, sumZ_copies.
  - unfold cost, cost_of. rewrite sumQ_map, <- sumQ_copies by easy. apply sumQ_ext.
    intros t _. unfold bar_cost. now rewrite nth_of_lookup.
Qed.
