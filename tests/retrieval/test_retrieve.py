import csv
import io
import shutil

import pandas as pd
import pytest

from rcmcbr.api.retrieve import retrieve
from rcmcbr.errors import RcmcbrError

# Rodríguez-Padial, Marín and Domingo (2023): five queries, and the cases that they reused.
PAPER = [
    (("Do not center the axis", "EW", "RESMAS", "AXIS"), {2}),
    (("Do not eject glue for anyone", "EW", "RESMAS", "GLUE"), set(range(7, 14))),
    (("Break the package", "EW", "RESMAS", "FOLDERS"), {5}),
    (("Pallets get stuck", "", "", ""), {21}),
    (("Failure", "", "", "Brakes"), {25}),
]


def test_the_papers_queries_find_its_cases_in_the_starter(run):
    for (text, section, installation, equipment), right in PAPER:
        place = ("--section", section, "--installation", installation, "--equipment", equipment)
        matches = run.json("retrieve", text, *place)["matches"]
        assert len(matches) == 3 and right & {match["id"] for match in matches}, text


def test_the_papers_queries_find_its_cases_as_printed(run, reference_data, tmp_path):
    folder = reference_data / "retrieval" / "paper"
    casebase = shutil.copy(folder / "cases.csv", tmp_path)
    answers = run.json("retrieve", "--batch", folder / "queries.csv", "--casebase", casebase)
    assert [answer["query"]["id"] for answer in answers] == list("ABCDE")
    for answer, (_, right) in zip(answers, PAPER, strict=True):
        assert right & {match["id"] for match in answer["matches"]}


def test_json_table_and_csv(run, plant):
    site = plant({"functional_failure": "seal [spare] leaks", "rpn": "12", "rank": "mine"}, "fan")
    ask = ("retrieve", "seal", "[spare]", "leaks", "-k", 1, "--casebase", site.path)
    answer = run.json(*ask)
    (match,) = answer["matches"]
    assert answer["query"]["failure"] == "seal [spare] leaks"
    assert (match["id"], match["similarity"], match["fields"]) == (1, 1, {"failure": 1})
    assert (match["case"]["id"], match["case"]["rpn"]) == (1, 12)
    assert "Case 1: similarity 1.00" in run(*ask).stdout
    (row,) = csv.DictReader(io.StringIO(run(*ask, "--format", "csv").stdout))
    assert (row["rank"], row["case_rank"], row["failure_score"]) == ("1", "mine", "1.0")


def test_the_table_says_when_there_is_nothing_good(run, empty):
    assert "Only poor matches" in run("retrieve", "chocolate cake").stdout
    assert "No case reaches" in run("retrieve", "cake", "--min-similarity", 0.9).stdout
    assert "no case to search" in run("retrieve", "cake", "--casebase", empty.casebase).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "query is empty"),
        ((" \u200b",), "query is empty"),
        (("x" * 10_001,), "10,001 characters and the limit is 10,000"),
        (("x", "-k", "0"), "whole number, 1 or more"),
        (("x", "--min-similarity", "nan"), "from 0 to 1"),
        (("x", "--weights", "failure=inf"), "Give a number"),
        (("x", "--weights", "failure=0"), "weight of 0"),
        (("x", "--weights", "equipmnt=1"), 'nearest is "equipment"'),
        (("x", "--where", "polcy=TBM"), 'nearest is "policy"'),
        (("x", "--batch", "-"), "not both"),
        (("--batch", "nowhere.csv"), "nowhere.csv"),
    ],
)
def test_bad_input_is_refused(run, arguments, message):
    assert message in run.refusal("retrieve", *arguments)


def test_a_query_at_the_limit_is_answered(run):
    assert len(run.json("retrieve", "pallet ab " * 1000)["matches"]) == 3


def test_a_bad_row_of_a_batch_is_reported_and_the_rest_answered(run):
    batch = f"id,equipment,failure\n007,,pallets stuck\nB,,\nC,,{'x' * 10_001}\n,Brakes,\n"
    answers = run.json("retrieve", "--batch", "-", stdin=batch)
    assert [(a["query"]["id"], len(a["matches"])) for a in answers] == [
        *[("007", 3), ("B", 0), ("C", 0), ("5", 3)]
    ]
    assert answers[0]["error"] is None and "row 3: The query is empty" in answers[1]["error"]
    for output in ("table", "csv"):
        result = run("retrieve", "--batch", "-", "--format", output, stdin=batch)
        assert "row 4" in result.stdout and "row 4" in result.stderr


def test_a_batch_needs_a_failure_column(run):
    message = run.refusal("retrieve", "--batch", "-", stdin="id,equipment,falure\n1,Axis,x\n")
    assert 'no column "failure"' in message


def test_location_flags_fill_the_blanks_of_a_batch(run):
    batch = "failure,equipment\nworn,\nworn,Axis\n"
    answers = run.json("retrieve", "--batch", "-", "--equipment", "Brakes", stdin=batch)
    assert [answer["query"]["equipment"] for answer in answers] == ["Brakes", "Axis"]


def test_the_api_gives_what_the_command_does(run):
    table = retrieve("no glue", equipment="glue", k=4, where={"policy": "TBM"})
    ask = ("retrieve", "no glue", "--equipment", "glue", "-k", 4, "--where", "policy=TBM")
    expected = [[match["id"], match["similarity"]] for match in run.json(*ask)["matches"]]
    assert expected and table[["id", "similarity"]].to_numpy().tolist() == expected
    assert list(retrieve("cake", min_similarity=1).columns) == list(table.columns)


def test_the_api_takes_a_frame_of_queries():
    queries = pd.DataFrame({"id": ["a", "b"], "failure": ["pallets get stuck", None]})
    with pytest.warns(UserWarning, match="query is empty"):
        table = retrieve(batch=queries, k=1)
    assert table["query_id"].tolist() == ["a", "b"] and table["id"].tolist() == [21, pd.NA]
    with pytest.raises(RcmcbrError, match="batch="):
        retrieve(queries)
