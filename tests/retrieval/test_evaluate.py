import random
import tomllib

import pandas as pd
import pytest

from rcmcbr.api.evaluate import evaluate


def test_labelled_queries(run, plant):
    site = plant("pump leak", "pump leak at the gland", "fan noisy")
    rows = "a,pump leak,1\nb,pump leak,2 99\nc,,3\nd,fan,\n"
    queries = site.file("queries.csv", f"id,failure,relevant\n{rows}")
    ask = ("evaluate", "--queries", queries, "--casebase", site.path)
    result = run.json(*ask)
    assert [(query["id"], query["rank"]) for query in result["queries"]] == [("a", 1), ("b", 2)]
    assert (result["mrr"], result["in_first_1"], result["in_first_3"]) == (0.75, 0.5, 1)
    assert result["standard_error"] == pytest.approx(0.25)
    shown = run(*ask)
    assert "100% of queries" in shown.stdout
    assert all(text in shown.stderr for text in ("no case 99", "row 4", "row 5"))


def test_labels_may_be_a_table_of_their_own(plant):
    site = plant("pump leak", "fan noisy")
    queries = pd.DataFrame({"id": ["a", "b"], "failure": ["leak", "leak"]})
    relevant = pd.DataFrame({"query": ["b", "a"], "cases": [2, 1]})
    result = evaluate(queries=queries, relevant=relevant, casebase=site.path)
    assert result.queries["rank"].tolist() == [1, 2]


def test_links_ask_only_what_was_typed_of_only_the_earlier_cases(run, plant):
    site = plant(
        {"functional_failure": "fan noisy", "failure_mode": "bearing worn", "status": "retired"},
        "pump leaks",
        {"functional_failure": "pump drips", "failure_mode": "bearing worn", "from_case": 1},
        {"functional_failure": "pump drips", "from_case": 3, "revises": 3},
    )
    (query,) = run.json("evaluate", "--casebase", site.path)["queries"]
    assert (query["id"], query["failure"], query["rank"]) == ("3", "pump drips", 2)


def test_leave_one_out_does_not_ask_with_the_answer(run, plant):
    cases = [("leak", "A"), ("leak", "B"), ("leaks", "A"), ("noise", "")]
    site = plant(*({"failure_mode": text, "equipment": name} for text, name in cases))
    result = run.json("evaluate", "--leave-one-out", "Equipment", "--casebase", site.path)
    asked = [(query["id"], query["equipment"], query["rank"]) for query in result["queries"]]
    assert asked == [("1", "", 2), ("3", "", 2)]


def kinds_by(column):
    rng = random.Random(1)
    words = {
        "equipment": ["Pump", "Fan", "Kiln", "Hoist", "Dryer"],
        "failure_mode": ["leak", "noise", "crack", "rust", "overheats", "stuck", "bent", "dirty"],
    }
    cases = [{name: rng.choice(values) for name, values in words.items()} for _ in range(40)]
    return [case | {"kind": case[column]} for case in cases]


def test_weights_that_win_on_held_out_queries_are_offered_and_saved_on_request(run, plant):
    site = plant(*kinds_by("equipment"))
    ask = ("evaluate", "--leave-one-out", "kind", "--casebase", site.path)
    before = run.json(*ask, "--tune")
    weights = before["tuning"]["weights"]
    assert weights["equipment"] > weights["failure"]
    assert before["mrr"] < before["tuning"]["held_out_mrr"] == 1
    assert not site.workspace.settings_path.exists()
    assert "in rcmcbr.toml" in run(*ask, "--tune", "--save").stdout
    saved = tomllib.loads(site.workspace.settings_path.read_text(encoding="utf-8"))
    assert saved["retrieval"]["weights"] == weights and run.json(*ask)["mrr"] == 1


def test_weights_that_do_not_win_are_neither_offered_nor_saved(plant):
    site = plant(*kinds_by("failure_mode"))
    for sample in (1000, 5):
        options = {"leave_one_out": "kind", "tune": True, "save": True, "sample": sample}
        assert evaluate(casebase=site.path, **options).tuning["weights"] is None
    assert not site.workspace.settings_path.exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "no links to score"),
        (("--leave-one-out", "equipmnt"), 'nearest is "equipment"'),
        (("--leave-one-out", "failure_mode"), "No two cases"),
        (("--save",), "--tune"),
        (("--relevant", "x.csv"), "--queries"),
        (("--sample", "0"), "1 or more"),
        (("--queries", "-"), 'row 2, column "relevant": "abc" is not a case id'),
    ],
)
def test_bad_input_is_refused(run, arguments, message):
    assert message in run.refusal("evaluate", *arguments, stdin="failure,relevant\nleak,abc\n")


def test_the_reference_tasks_reach_their_target(reference_data):
    scores = []
    for task in ("excavator", "failure-modes", "shorthand", "truck"):
        folder = reference_data / "retrieval" / task
        files = {name: folder / f"{name}.csv" for name in ("queries", "relevant")}
        scores.append(evaluate(casebase=folder / "cases.csv", **files).mrr)
    assert sum(scores) / 4 >= 0.78
