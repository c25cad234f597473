(** The checker for one total, as a statement about counts alone, and with further rows. *)
From Ukbws Require Export NormalForm.

(** By Theorem 3.10 these are the counts of the problem's solutions. *)
Definition solves p x := counts_allowed p x /\ reaches p (total p) x.
Definition counts_worth p x := K (combine x (map value (items p))).

(** [proof] shows that no counts solve [p], meet the rows [more], and beat [bound]. *)
Definition refutes_counts p (more : list row) bound proof :=
  is_well_formed p
  && check_tree (rows_of p (total p) bound ++ map (above (min_counts p)) more) (box_of p) proof.

Theorem refutes_counts_sound p more bound proof x :
  refutes_counts p more bound proof = true -> solves p x -> Forall (meets x) more ->
  exists b, bound = Some b /\ if maximise p then counts_worth p x <= b else b <= counts_worth p x.
Proof.
  intros [Hp%is_well_formed_sound H]%andb_prop [Hx Hr] Hmore.
  set (s := Plan (map (fun k => Line k 0 []) x) []).
  assert (Hs : counts s = x) by (unfold counts; cbn; rewrite map_map; apply map_id).
  assert (Hnot : ~ beats p s bound).
  { intros Hbeats%better_than_met. rewrite Hs in Hbeats.
    destruct (above_in_box _ _ Hx) as [Hnonneg Hbox]. revert H. unfold rows_of. rewrite <- map_app.
    apply (check_tree_sound _ _ _ _ Hnonneg Hbox), Forall_map, Forall_impl with (meets x).
    - intros row. unfold meets. cbn [above terms limit]. rewrite dot_sub. lia.
    - apply Forall_app. auto 7 using not_too_heavy_met, heavy_enough_met, unit_rows_met. }
  destruct bound as [b|]; [exists b | now destruct Hnot]. split; [easy|].
  unfold beats, no_better, worth, counts_worth in *. rewrite Hs in Hnot. destruct (maximise p); lra.
Qed.
