(** A tally is the number of bars of one stock that hold at least certain counts. *)
From Ukbws Require Export Boxes Sums.
Local Open Scope Z_scope.

(** [needs] has pairs of a kind's place and a count. With none, all the stock's bars are in it. *)
Record tally := Tally { of_stock : Z; needs : list (Z * Z) }.

Definition all_needs {A} (enough : Z -> A -> bool) t (l : list A) :=
  forallb (fun '(i, n) => match lookup l i with Some a => enough n a | None => false end) (needs t).

(** A bar of stock [k] with the counts [x] is in the tally. *)
Definition in_tally t k (x : vector) := (of_stock t =? k) && all_needs Z.leb t x.

Definition surely_in := all_needs (fun n r => n <=? low r).
Definition perhaps_in := all_needs (fun n r => match high r with Some h => n <=? h | _ => true end).

(** The least that a tally with the coefficient [w] adds to a row, for one bar in the box. *)
Definition least_share (rs : ranges) (w : Z) t :=
  if surely_in t rs then w else if perhaps_in t rs then Z.min w 0 else 0.

Lemma inside_lookup rs x : inside rs x -> forall i,
  match lookup rs i, lookup x i with
  | Some r, Some n => counted r n | None, None => True | _, _ => False end.
Proof.
  induction 1 as [|? ? ? ? ? _ IH]; intros i; cbn; [|destruct (i =? 0); [|apply IH]]; easy.
Qed.

Lemma least_share_sound rs x w t :
  inside rs x -> least_share rs w t <= w * Z.b2z (all_needs Z.leb t x).
Proof.
  intros Hx. assert (H : (surely_in t rs = true -> all_needs Z.leb t x = true) /\
                         (all_needs Z.leb t x = true -> perhaps_in t rs = true)).
  { unfold surely_in, perhaps_in, all_needs. rewrite !forallb_forall.
    split; intros H [i n] Hn%H; pose proof (inside_lookup _ _ Hx i) as Hi; unfold counted in Hi;
      destruct (lookup rs i) as [r|], (lookup x i); try easy; destruct (high r); lia. }
  unfold least_share. destruct (surely_in t rs), (perhaps_in t rs), (all_needs _ t x);
    cbn [Z.b2z]; lia.
Qed.

(** What a bar of stock [k] may hold in prices, if its counts are in the box. *)
Definition allowance (weighted : list (Z * tally)) k : ranges -> Z :=
  let own := filter (fun e => negb (fst e =? 0) && (of_stock (snd e) =? k)) weighted in
  fun rs => sumZ (fun e => least_share rs (fst e) (snd e)) own.

Theorem allowance_sound weighted k rs x : inside rs x ->
  allowance weighted k rs <= sumZ (fun e => fst e * Z.b2z (in_tally (snd e) k x)) weighted.
Proof.
  intros Hx. unfold allowance, in_tally. rewrite sumZ_filter. apply sumZ_le. intros [w t] _.
  pose proof (least_share_sound rs x w t Hx). cbn [fst snd].
  destruct (Z.eqb_spec w 0), (of_stock t =? k); cbn [negb andb Z.b2z]; nia.
Qed.
