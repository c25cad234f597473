(** A row from prices. If no bar holds more in prices than the coefficients of the tallies that it
    is in, then coefficients times tallies add up to at least what the demand is worth. *)
From Ukbws Require Export BarProblem Tallies.
Local Open Scope Z_scope.

(** [bar_trees] has a tree of boxes for each stock of the material. *)
Record price_row :=
  PriceRow { prices : vector; coefficients : vector; bar_trees : list (list box_node) }.

(** The stocks that serve a material, with their places in the order. *)
Definition stocks_for o m := filter (fun e => serves (snd e) m) (with_places (stocks o)).

Lemma bar_has_a_stock o m b : good_bar o m b ->
  exists s, lookup (stocks o) (its_stock b) = Some s /\ In (its_stock b, s) (stocks_for o m) /\
            filter (fun e => its_stock b =? fst e) (stocks_for o m) = [(its_stock b, s)].
Proof.
  intros (s & Hs & Hserves%serves_iff & _). rewrite nth_of_lookup in Hs. exists s.
  unfold stocks_for. rewrite filter_In, in_with_places, filter_swap, at_place, Hs. cbn.
  now rewrite Hserves.
Qed.

Definition may_have_price (e : Z * kind) :=
  (0 <=? fst e) || if high (its_demand (snd e)) then true else false.
Definition least_worth (e : Z * kind) :=
  let d := its_demand (snd e) in fst e * if 0 <=? fst e then low d else or_else (high d) 0.

Lemma least_worth_sound e n :
  may_have_price e = true -> counted (its_demand (snd e)) n -> least_worth e <= fst e * n.
Proof.
  unfold may_have_price, least_worth, counted.
  destruct (Z.leb_spec 0 (fst e)), (high _); cbn [orb or_else]; (easy || nia).
Qed.

Definition row_of (gs : list kind) r :=
  at_least (coefficients r) (sumZ least_worth (combine (prices r) gs)).

Fixpoint all_pairs {A B} (test : A -> B -> bool) l l' :=
  match l, l' with
  | [], [] => true
  | a :: rest, b :: rest' => test a b && all_pairs test rest rest'
  | _, _ => false
  end.

Lemma all_pairs_sound {A B} (test : A -> B -> bool) a l :
  In a l -> forall l', all_pairs test l l' = true -> exists b, test a b = true.
Proof. induction l; [easy|]. intros [->|H] [|b l']; try easy; intros []%andb_prop; eauto. Qed.

Definition check_row o (gs : list kind) (ks : list (Z * stock)) (ts : list tally) r :=
  let priced := combine (prices r) gs in
  let weighted := combine (coefficients r) ts in
  (number (prices r) =? number gs)
  && (number (coefficients r) =? number ts)
  && forallb may_have_price priced
  && all_pairs (fun '(k, s) => within_allowance (bar_problem o s priced) (allowance weighted k))
               ks (bar_trees r).

(** Soundness does not need this, but the two checkers must agree. *)
Lemma a_coefficient_for_each_tally o gs ks ts r :
  check_row o gs ks ts r = true -> number (coefficients r) = number ts.
Proof. unfold check_row. rewrite !andb_true_iff, !Z.eqb_eq. tauto. Qed.

Lemma map_snd_combine {A B} (l : list A) : forall l' : list B,
  length l = length l' -> map snd (combine l l') = l'.
Proof. induction l; intros [|b l'] [=]; cbn; f_equal; auto. Qed.

Section Material.
Variables (o : order) (m : option Z) (bars : list bar).
Hypothesis Ho : sensible o.
Hypothesis Hbars : forall b, In b bars -> good_bar o m b.
Hypothesis Hdemand :
  forall g, In g (kinds_of o m) -> counted (its_demand g) (sumZ (held o m g) bars).

Definition is_tallied t b := in_tally t (its_stock b) (map (fun g => held o m g b) (kinds_of o m)).
Definition tallied t := how_many (is_tallied t) bars.

Lemma no_bar_holds_more ts r b :
  check_row o (kinds_of o m) (stocks_for o m) ts r = true -> In b bars ->
  sumZ (fun e => fst e * held o m (snd e) b) (combine (prices r) (kinds_of o m))
  <= sumZ (fun e => fst e * Z.b2z (is_tallied (snd e) b)) (combine (coefficients r) ts).
Proof.
  unfold check_row, number. rewrite !andb_true_iff. intros [[[Hlength _] _] H] Hb.
  assert (Hpriced := map_snd_combine (prices r) (kinds_of o m) ltac:(lia)).
  set (priced := combine (prices r) _) in *.
  destruct (bar_has_a_stock _ _ _ (Hbars b Hb)) as (s & Hs & Hin & _).
  apply (all_pairs_sound _ (its_stock b, s)) in H as [tree H]; [|easy].
  apply (within_allowance_sound _ _ (map (fun e => held o m (snd e) b) priced)) in H
    as (rs & Hinside & Hworth); [|easy|].
  - rewrite <- (map_map snd (fun g => held o m g b)), Hpriced in Hinside.
    eapply Z.le_trans; [|apply allowance_sound, Hinside]. rewrite Zle_Qle, sumZ_in_Q.
    eapply Qle_trans; [|exact Hworth].
    unfold counts_worth. cbn [bar_problem items]. rewrite map_map, K_maps.
    apply sumQ_le. intros e _. cbn [item_of value]. to_Q. lra.
  - apply bar_solves_its_problem; auto. intros g [_ Htop]%Hdemand.
    pose proof (sumZ_member (held o m g) bars b (fun b _ => held_nonneg o m g b) Hb).
    split; [apply held_nonneg|]. cbn. destruct (high _); lia.
Qed.

Theorem check_row_sound ts r : check_row o (kinds_of o m) (stocks_for o m) ts r = true ->
  meets (map tallied ts) (row_of (kinds_of o m) r).
Proof.
  intros H. pose proof (sumZ_le _ _ bars (fun b => no_bar_holds_more ts r b H)) as Hsum.
  rewrite !(sumZ_swap _ bars) in Hsum. apply meets_at_least. rewrite dot_map.
  eapply Z.le_trans; [|eapply Z.le_trans; [exact Hsum|]]; apply sumZ_le; intros [y g] He;
    rewrite sumZ_times; [|easy].
  apply andb_prop in H as [[_ H]%andb_prop _]. rewrite forallb_forall in H.
  apply least_worth_sound; [auto | eapply Hdemand, in_combine_r, He].
Qed.

End Material.
