"""What release 1.0 stored must open whole in every later release. Never rewrite its files."""

import csv
import shutil
from pathlib import Path

import pytest

from rcmcbr.cases.history import read_history
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.drafts import Drafts

STORED = Path(__file__).parent / "workspaces" / "1.0"


@pytest.fixture
def plant(tmp_path, monkeypatch):
    workspace = Workspace(shutil.copytree(STORED / "plant", tmp_path / "plant") / "cases.csv")
    monkeypatch.setenv("RCMCBR_CASEBASE", str(workspace.casebase))
    return workspace


def test_every_cell_of_every_case_survives_a_write(run, plant):
    with (STORED / "plant" / "cases.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert run.json("retain", "--revises", 13)["id"] == 14
    rows[12]["status"] = "superseded"
    cases = run.json("cases", "list", "--include-retired")
    assert len(cases) == len(rows) + 1
    for row, case in zip(rows, cases, strict=False):
        read = {name: "" if case[name] is None else str(case[name]) for name in row}
        assert read == {name: text.removeprefix("'") for name, text in row.items()}


def test_answers_evidence_and_the_plan(run, plant):
    assert "Followed" in run("cases", "show", 13).stdout
    suggested = run.json("suggest", "--case", 12)
    assert suggested["policy"] == "TBM"
    assert "replacement" in [suggestion["kind"] for suggestion in suggested["suggestions"]]
    assert sorted(task["id"] for task in run.json("plan")["tasks"]) == [12, 13]


def test_history_and_imports(run, plant):
    history = read_history(plant)
    assert [cost - 500 for cost in history.costs] == [0, 95, 200, 290, 400, 498, 610, 700]
    assert run.json("import", STORED / "fmea.csv", "--rating-scale", 5)["added"] == 0
    run.json("import", "--undo")
    assert {9, 10} & {case["id"] for case in run.json("cases", "list")} == set()


def test_studies(run, plant):
    studies = plant.studies()
    top = run.json("tree", studies["feed-pump-no-flow"], "--hours", 8760)["probability"]
    assert top == pytest.approx(1 - 0.9 * 0.65)
    assert len(run.json("tree", studies["crane"], "--hours", 100)["events"]) == 16
    first = run.json("rank", studies["water-plant"], "--preset", "paper")["ranking"][0]
    assert first["id"] == "F6"


def test_settings(run, plant):
    assert len(run.json("retrieve", "seal leak")["matches"]) == 2
    assert {concern["id"] for concern in run.json("review")} == {9, 10}
    weights = {row["name"]: row["weight"] for row in run.json("rank")["criteria"]}
    assert weights == {"severity": 0.5, "occurrence": 0.25, "detection": 0.25}


def test_a_draft(plant):
    drafts = Drafts(plant)
    drafts.folder.mkdir(parents=True)
    shutil.copy(STORED / "draft.json", drafts.folder)
    (draft,) = drafts.all()
    revision = draft.revision
    assert (draft.step, revision["severity"], revision.from_case) == ("risk", "Low", 9)
    assert (revision.answers, revision.inputs) == ({"hidden": False}, {"pf": "6 weeks"})
