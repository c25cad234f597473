"""Loosen any one rule of the Coq checker, and a proof no longer goes through."""

import re
import shutil

import pytest

from proofs.coq.build import Failed, build, built

pytestmark = pytest.mark.coq

# For each theory: a rule's text, and what it is loosened to.
LOOSENED = {
    "Plan": [
        ("Some h => Qle_bool q h", "Some h => Qle_bool q (h + 1)"),
        (":= Qle_bool (low r) q && is_under r q", ":= true && is_under r q"),
        ("(low r <=? k)%Z", "(low r <=? k + 1)%Z"),
        ("(k <=? h)%Z", "(k <=? h + 1)%Z"),
        (":= Qle_bool a q &&", ":= Qle_bool a (q + 1) &&"),
        ("&& Qle_bool q b", "&& Qle_bool q (b + 1)"),
        ("(0 <? k)%Z", "(-1 <=? k)%Z"),
        ("&& is_between a b size", "&& is_between (a - 1) b size"),
        ("None => Qeq_bool size mean", "None => Qle_bool size mean"),
        ("is_multiple u size &&", "true &&"),
        ("Qlt_bool (Qabs (size - mean)) u", "Qle_bool (Qabs (size - mean)) u"),
        ("(sum (map fst sizes) =? n)", "(sum (map fst sizes) <=? n)"),
        ("Qeq_bool (K_fast sizes)", "Qle_bool (K_fast sizes)"),
        ("is_counted (limits i) (count l)", "is_counted (Range 0%Z None) (count l)"),
        ("is_between (min_weight i) (max_weight i)", "is_between (min_weight i) (weight l)"),
        ("  | _, _ => false", "  | _, _ => true"),
        ("Some r => is_counted r k", "Some r => true"),
        ("is_cut p (fst (gap p))", "is_cut p 0"),
    ],
    "Stage1": [
        ("forallb (Qle_bool 0)", "forallb (Qle_bool (-1))"),
        ("Some u => Qlt_bool 0 u", "Some u => Qle_bool 0 u"),
        ("&& is_under (total p) (low (total p))", "&& is_under (total p) 0"),
    ],
    "Scaling": [
        ("common_unit (more ++ ends p)", "common_unit more"),
        (":= steps_up u (fst (gap p))", ":= (steps_up u (fst (gap p)) + 1)%Z"),
    ],
    "NormalForm": [
        ("(steps_down u top + surplus p * g)", "(steps_down u top + surplus p * g - 1)"),
        ("if end_spacing p then -1 else 1", "if end_spacing p then 1 else -1"),
        ("if 0 <? L then", "if 0 <=? L then"),
        ("(signed p claim) + 1)", "(signed p claim) + 2)"),
        ("then q else (- q)%Q", "then q else q"),
        ("Some most => Row ones most", "Some most => Row ones (most - 1)"),
        ("at_least ones (low r)", "at_least ones (low r + 1)"),
        ("(limit r - dot (terms r) least)", "(limit r)"),
        ("most - low (limits i))", "most - low (limits i) - 1)"),
    ],
    "Budget": [
        ("if 0 <=? y", "if -1 <=? y"),
        ("(loss * (start b + r)) | None => None", "(loss * (start b + r)) | None => Some 0"),
        ("(spare <? 0)", "(spare <=? 0)"),
        ("let affordable := spare /", "let affordable := (spare - 1) /"),
        ("else start b + r - affordable", "else start b"),
    ],
    "Tree": [
        ("BudgetAlone => false", "BudgetAlone => true"),
        ("at_least d (k + 1)", "at_least d (k + 2)"),
        ("    | None => false", "    | None => true"),
        ("[], _ :: _ => false", "[], _ :: _ => true"),
        ("_ :: _, [] => false", "_ :: _, [] => true"),
    ],
    "UsedItems": [
        ("map its_item (Sorting.sort (firsts", "map its_item (id (firsts"),
        ("then firsts rest k seen", "then []"),
    ],
    "Closure": [
        (":= U <? A t", ":= U <=? A t"),
        (":= G <? C t", ":= G <=? C t"),
        ("(0 <=? m) &&", "(-1 <=? m) &&"),
        ("(A r <=? A t)", "(A r <=? A t + 1)"),
        ("(B t <=? B r)", "(B t <=? B r + 1)"),
        ("(L <=? B r)", "(L <=? B r + 1)"),
        ("(V t <=? V r)", "(V t <=? V r + 1)"),
        ("(C r <=? C t)", "(C r <=? C t + 1)"),
        ("(m <=? 0)", "(m <=? 1)"),
        ("(B fewer <? L)", "(B fewer <=? L)"),
        ("(0 <=? V base)", "(-1 <=? V base)"),
        ("(V fewer <? T)", "(V fewer <=? T)"),
        ("(V base <=? 0)", "(V base <=? 1)"),
        ("(V more <? T)", "(V more <=? T)"),
        ("(j =? last)", "(last <=? j)"),
        ("in too_lossy t || is_settled", "in too_heavy t || is_settled"),
        ("((j, t) :: made)", "((parent, t) :: made)"),
        ("(0 <=? A t)", "(-1 <=? A t)"),
        ("(0 <=? B t)", "(-1 <=? B t)"),
        ("(0 <=? C t)", "(-1 <=? C t)"),
        ("(fewest L T base s)) labels", "(fewest L T base s)) (tl labels)"),
        ("side files) units", "side files) (tl units)"),
        ("used_units) made", "used_units) (tl made)"),
        ("negb (side base =? 0)", "negb false"),
    ],
    "Moves": [
        ("Z.max 0 (if taken then loss else - loss)) m", "Z.abs loss) m"),
        ("Zpos half + 1 :: moves_within half", "Zpos half + 2 :: moves_within half"),
        ("Unused (skipn 1 l)", "Unused l"),
    ],
    "Join": [
        ("(a <? b) ||", "(a <=? b) ||"),
        ("Fork (zip Z.max", "Fork (zip Z.min"),
        ("all_fall_short t need && all", "all_fall_short t need || all"),
    ],
    "Layers": [
        ("slack <? 0", "slack <=? 0"),
        ("(b <=? a) && covers", "(b <=? a + 1) && covers"),
        ("(pay (cost false m) layer)", "(pay (cost true m) layer)"),
        ("forallb (fun s => all_fall_short", "existsb (fun s => all_fall_short"),
        ("(right_half proof) unused", "(right_half proof) (pool_of (all_moves cs bs))"),
        ("  | None => false", "  | None => true"),
    ],
    "Nearest": [
        ("Above => Qle_bool (low r) t", "Above => true"),
        ("Below => is_under r t", "Below => true"),
        ("Exactly => is_within r t", "Exactly => true"),
        ("Above => low r | _ => 0", "Above => low r | _ => 1"),
        ("Some (low r + top - t)", "Some (low r + top - t - 1)"),
        ("Qmax 0 ((steps_down u edge + 1)", "Qmax 0 ((steps_down u edge + 2)"),
        ("Some ((steps_up u edge - 1)", "Some ((steps_up u edge - 2)"),
    ],
    "Checker": [
        ("&& refutes p (nearer p side t) None (none_nearer by_)", "&& true"),
        ("&& refutes p (only t) (Some bound) (main by_)", "&& true"),
        ("Qlt_bool m 0 ||", "Qle_bool m 0 ||"),
        ("|| refutes p (only m) (Some bound) (none_tied by_)", "|| true"),
        ("Qeq_bool (value_of p s) v", "Qle_bool (value_of p s) v"),
        ("then refutes p (total p)", "then refutes p (only t)"),
        ("bound => is_exactly side &&", "bound => true &&"),
        ("(whole_side side (total p)) None", "(total p) None"),
        (
            "    refutes p (total p) None (main by_)",
            "    (negb (is_exactly side) || refutes p (total p) None (main by_))",
        ),
    ],
    "Patterns": [
        ("0 <? fst e", "-1 <=? fst e"),
        ("then same_material (only_for s) m", "then same_material m m"),
        ("    same_material (made_of p) m", "    same_material m m"),
        ("is_between (smallest p) (largest p)", "is_between 0 (largest p)"),
        ("Some u => is_multiple u (size c)", "Some u => true"),
        ("is_counted (Range 1%Z (max_pieces o))", "is_counted (Range 0%Z (max_pieces o))"),
        ("is_counted (Range 1%Z (max_pieces o))", "is_counted (Range 1%Z None)"),
        ("is_within (Range 0 (max_waste o))", "is_within (Range 0 None)"),
        ("- (n - 1) * kerf o", "- (n - 2) * kerf o"),
        ("is_counted (wanted o p)", "is_counted (demand p)"),
        ("is_counted (Range 0%Z (available s))", "is_counted (Range 0%Z None)"),
        ("Qeq_bool (cost_of o patterns)", "Qle_bool (cost_of o patterns)"),
    ],
    "Merging": [
        ("Some u => steps_up u q * u", "Some u => (steps_up u q + 1) * u"),
        ("Some u => steps_down u q * u", "Some u => (steps_down u q - 1) * u"),
        (" && identical (snd g) (snd h)", " && true"),
        ("Some (a + b)%Z", "Some (Z.max a b)"),
        ("Some (a + b)%Z | _, _ => None", "Some (a + b)%Z | _, _ => high r"),
        ("(fun p => same_material (made_of p) m)", "(fun p => same_material m m)"),
    ],
    "Counts": [("  is_well_formed p\n", "  true\n")],
    "BarProblem": [
        ("  Qle_bool 0 (kerf o)", "  Qle_bool (-1) (kerf o)"),
        ("Some u => Qlt_bool 0 u", "Some u => Qle_bool 0 u"),
        ("Qle_bool 0 (smallest p)", "Qle_bool (-1) (smallest p)"),
        ("Qle_bool 0 (stock_cost s)", "Qle_bool (-1) (stock_cost s)"),
        ("if is_multiple u (kerf o) then", "if true then"),
        ("let top := usable o s + kerf o", "let top := usable o s"),
        ("Qmax 0 (top - w)", "Qmax 0 (top - w + kerf o)"),
        ("if Qle_bool a b then", "if Qlt_bool a b then"),
        ("(snd (its_sizes g) + kerf o)", "(fst (its_sizes g) + kerf o)"),
        ("(Range 0%Z (high (its_demand g))).", "(Range 0%Z (Some (low (its_demand g))))."),
        ("true (Some (Range 1%Z", "true (Some (Range 2%Z"),
    ],
    "Boxes": [
        ("if is_counted r k &&", "if true &&"),
        ("&& is_counted r (k + 1)", "&& true"),
        ("Range (k + 1) (high r)", "Range (k + 2) (high r)"),
        ("    | None => false", "    | None => true"),
        ("inject_Z (allowance rs)", "inject_Z (allowance rs + 1)"),
        ("[], _ :: _ => false", "[], _ :: _ => true"),
        ("_ :: _, [] => false", "_ :: _, [] => true"),
    ],
    "Tallies": [
        ("n <=? low r", "n <=? low r + 1"),
        ("n <=? h", "n <? h"),
        ("then Z.min w 0", "then 0"),
        ("then Z.min w 0", "then w"),
        ("&& (of_stock (snd e) =? k)", "&& (k =? k)"),
    ],
    "Prices": [
        ("then true else false", "then true else true"),
        ("else or_else (high d) 0", "else low d"),
        ("(number (prices r) =? number gs)", "(number gs <=? number (prices r))"),
        ("(number (coefficients r) =? number ts)", "true"),
        ("  | _, _ => false", "  | _, _ => true"),
    ],
    "Material": [
        ("(0 <? number gs)", "true"),
        ("  has_place ks (of_stock t) &&", "  true &&"),
        ("has_place gs (fst e)", "true"),
        ("0 <=? low (its_demand g)", "-1 <=? low (its_demand g)"),
        ("(Z.min enough (or_else", "(Z.min (enough - 1) (or_else"),
        ("(available (snd e)) enough)", "(available (snd e)) 1)"),
        ("0%Q enough) more", "1%Q enough) more"),
        ("0%Q enough) more", "0%Q 1) more"),
    ],
    "OrderChecker": [
        ("if is_listed (material proof) rest then", "if false then"),
        ("Qle_bool claimed least", "Qle_bool claimed (least + 1)"),
        ("Some _, None => false", "Some _, None => true"),
        ("c && proves o proofs (Some c)", "c && proves o proofs (Some 0)"),
    ],
}


def rebuild(tmp_path, theory, old, new):
    """Why the build fails after this change."""
    folder = shutil.copytree(built(), tmp_path / "build")
    source = (folder / f"{theory}.v").read_text()
    assert source.count(old) == 1
    (folder / f"{theory}.v").write_text(source.replace(old, new))
    with pytest.raises(Failed) as failure:
        build(folder, changed=f"{theory}.v")
    return folder, str(failure.value)


@pytest.mark.parametrize(
    ("theory", "old", "new"),
    [(theory, *change) for theory, changes in LOOSENED.items() for change in changes],
)
def test_a_loosened_rule_breaks_a_proof(tmp_path, theory, old, new):
    folder, why = rebuild(tmp_path, theory, old, new)
    # A change that is merely ill-typed would fail too, and show nothing.
    name, line = re.search(r'File "\./(\w+\.v)", line (\d+), characters \S+\nError', why).groups()
    lines = (folder / name).read_text().splitlines()
    above = "\n".join(lines[: int(line) - 1])
    assert "Proof." in lines[int(line) - 1] or above.rfind("Proof.") > above.rfind("Qed."), why


@pytest.mark.parametrize("instead", ["Admitted.", "Proof. now destruct cheat. Qed."])
def test_an_assumption_fails_the_build(tmp_path, instead):
    source = (built() / "Theorem_3_12.v").read_text()
    lemma, proof = re.search(r"(Lemma position_in_range .*\n)(Proof\..*)", source).groups()
    new = f"Axiom cheat : False.\n{lemma}{instead}"
    _, why = rebuild(tmp_path, "Theorem_3_12", lemma + proof, new)
    assert why.startswith("a theorem rests on an assumption")
