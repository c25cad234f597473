"""The benchmark's bookkeeping. Its times are never tested."""

import json

from .benchmarks import ablation, becker
from .benchmarks.__main__ import main
from .benchmarks.cases import Case
from .benchmarks.measure import judge, verdict
from .support import SMALL


def test_a_peer_is_judged_exactly():
    def judged(status, counts, seconds=1):
        return verdict(judge(SMALL, status, counts, seconds), ("optimal", 43), 5)

    assert judged("optimal", [1, 5]) == "right"
    assert (
        judged("optimal", [0, 5])
        == judged("optimal", [0, 6])
        == judged("infeasible", None)
        == "wrong"
    )
    assert judged("unanswered", None) == judged("optimal", [1, 5], seconds=6) == "unanswered"


def test_a_file_with_a_wrong_answer_fails_the_run(tmp_path, capsys):
    case = {"name": "small", "problem": json.loads(SMALL.to_json()), "status": "optimal"}
    (tmp_path / "cases.jsonl").write_text(
        "\n".join(json.dumps(case | {"value": v}) for v in (43, 44))
    )
    assert main([str(tmp_path / "cases.jsonl"), "--no-peers", "--time-limit", "60"]) == 1
    assert "| ours | 1 | 1 | 0 |" in capsys.readouterr().out


def test_the_ablation_switches_a_method_off():
    _, worked = ablation.run(SMALL, 60)
    seconds, others = ablation.run(SMALL, 60, without="labelling")
    assert "labelling" in worked
    assert seconds is not None
    assert others
    assert "labelling" not in others


def test_the_labelling_has_a_trial_where_the_total_holds_few_units():
    _, worked = ablation.run(next(becker.cases()).problem, 60)
    assert worked == {"labelling"}


def test_the_ablation_counts_a_miss_as_the_limit():
    pairs = [(Case("a", "easy", SMALL), 1, 2), (Case("b", "hard", SMALL), 1, None)]
    assert ablation.row("fill", pairs, 8) == "| `fill` | 2 | 1 | 0 | 4.00 | 8 (hard) |"
