"""Which cases are in the plan, on which list, and in what order."""

import json
import random

import pytest

from rcmcbr.api.plan import plan
from rcmcbr.cycle.plan.lists import LISTS
from rcmcbr.errors import RcmcbrError

BARE = {"policy": "", "task": "", "interval": ""}
RETAIN = (
    *("retain", "--failure", "Leaks", "--occurrence", "Low", "--severity", "Low"),
    *("--detection", "Low", "--answers", "no,yes,yes", "--interval", "1 week"),
)


def ids(result, name="tasks"):
    return [record["id"] for record in result[name]]


@pytest.mark.parametrize(
    ("cells", "listing", "problem"),
    [
        ({}, "tasks", ""),
        ({"policy": "condition monitoring"}, "tasks", ""),
        ({"policy": ""}, "tasks", ""),
        ({"interval": "3", "interval_unit": "shifts"}, "tasks", ""),
        ({"interval": ""}, "incomplete", "No interval"),
        ({"interval": "when it rains"}, "incomplete", '"when it rains" cannot be read'),
        ({"interval": "500"}, "incomplete", "no unit"),
        ({"interval": "1,500", "interval_unit": "hours"}, "incomplete", "could mean 1500"),
        ({"interval": "0 days"}, "incomplete", "more than zero"),
        ({"policy": "", "interval": "often"}, "incomplete", "cannot be read"),
        ({"task": " "}, "incomplete", "No task"),
        ({"policy": "RD", "interval": ""}, "redesigns", ""),
        ({"policy": "run to failure"}, "run_to_failure", "does not recur"),
        ({"policy": "", "interval": ""}, "proposed", ""),
        (BARE, "undecided", ""),
        ({**BARE, "policy": "ZZ"}, "undecided", '"ZZ" is not known'),
    ],
)
def test_a_case_goes_on_its_list(plant, run, cells, listing, problem):
    plant(cells)
    result = run.json("plan")
    assert [name for name in LISTS if result[name]] == [listing]
    assert problem in result[listing][0]["problem"]
    assert bool(result[listing][0]["problem"]) == bool(problem)
    assert bool(result["warnings"]) == (listing == "incomplete")


def test_what_an_import_could_not_read_is_not_lost(plant, run, tmp_path):
    plant()
    worksheet = tmp_path / "rcm.csv"
    worksheet.write_text(
        "Equipment,Failure mode,Task,Interval\n"
        "Pump,Leaks,Renew the seal,6 months\n"
        "Fan,Shakes,Balance it,each shutdown\n"
        "Belt,Slips,Tension it,2 weeks\n"
        "Valve,Sticks,Train the crew,\n",
        encoding="utf-8",
    )
    run.json("import", worksheet)
    result = run.json("plan")
    assert (ids(result), ids(result, "proposed")) == ([3, 1], [4])
    assert [task["interval"] for task in result["incomplete"]] == ["each shutdown"]


def test_every_case_in_force_is_on_one_list_and_every_task_on_one_round(plant, run):
    choices = {
        "policy": ["", "OM", "cbm", "TBM", "PFF", "RD", "CM", "?"],
        "task": ["", "Do it"],
        "interval": ["", "soon", "4 hours", "30 days", "monthly", "900 km", "2 shifts"],
        "status": ["", "active", "Retired", "superseded", "on hold"],
        "responsible": ["", "TM", "te", "Contractor"],
        "installation": ["", "A", "B"],
    }
    draw = random.Random(1).choice
    cases = [{name: draw(values) for name, values in choices.items()} for _ in range(600)]
    plant(*cases)
    result = run.json("plan")
    in_force = [n for n, c in enumerate(cases, 1) if c["status"] not in ("Retired", "superseded")]
    assert sorted(n for name in LISTS for n in ids(result, name)) == in_force
    assert sorted(n for visit in result["rounds"] for n in visit["cases"]) == sorted(ids(result))


def test_reusing_a_case_replaces_nothing(plant, run):
    plant({})
    run.json(*RETAIN, "--from-case", 1, "--task", "Wipe it")
    assert sorted(ids(run.json("plan"))) == [1, 2]


def test_only_the_latest_form_shows_whatever_was_done_to_the_status(plant, run):
    plant({"status": "active"}, {"revises": "1", "status": "superseded"}, {"revises": "2.0"})
    result = run.json("plan")
    assert ids(result) == [3]
    assert "case 1 (by 3)" in result["warnings"][0]
    assert ids(run.json("plan", "--where", "id=1")) == []


def test_no_task_vanishes_without_a_successor(plant, run):
    retired, loop = {"revises": "1", "status": "retired"}, [{"revises": "5"}, {"revises": "4"}]
    plant({}, retired, {"revises": "3"}, *loop, {"revises": "see the old one"})
    assert ids(run.json("plan")) == [1, 3, 5, 6]


def test_rival_revisions_are_both_listed_with_a_warning(plant, run):
    plant({"status": "superseded"}, {"revises": "1"}, {"revises": "1"})
    result = run.json("plan")
    assert ids(result) == [2, 3]
    assert "cases 2, 3" in result["warnings"][0]


def test_risks_are_ordered_only_among_their_kind(plant, run):
    risks = [
        {},
        {"rpn": "120", "rating_scale": "5"},
        {"rpn": "60", "rating_scale": "10"},
        {"rpn": "900", "fuzzy_rpn": "100", "rating_scale": "10"},
        {"severity": "9", "occurrence": "9", "detection": "9", "rating_scale": "10"},
        {"rpn": "8", "fuzzy_rpn": "300", "rating_scale": "10"},
        {"rpn": "500"},
        {"rpn": "0"},
    ]
    plant(*({**BARE, **risk} for risk in risks))
    assert ids(run.json("plan"), "undecided") == [6, 4, 5, 3, 2, 7, 1, 8]


def test_tasks_come_by_responsible_equipment_or_interval(plant, run):
    plant(
        {"responsible": "TM", "equipment": "Belt", "interval": "500 running hours"},
        {"responsible": "TE", "equipment": "motor", "interval": "1 year"},
        {"responsible": "", "equipment": "Pump", "interval": "10 days"},
        {"responsible": "TM", "equipment": "axle", "interval": "2 weeks"},
    )
    assert ids(run.json("plan")) == [2, 4, 1, 3]
    assert ids(run.json("plan", "--sort", "equipment")) == [4, 1, 2, 3]
    assert ids(run.json("plan", "--sort", "interval")) == [3, 4, 2, 1]
    assert "responsible, equipment, interval" in run.refusal("plan", "--sort", "colour")


def test_a_part_of_the_plan_keeps_the_names_of_its_rounds(plant, run):
    plant({"responsible": "TE"}, {}, {"policy": "CM"}, {"status": "retired"})
    part = run.json("plan", "--where", "responsible=TM")
    assert [(task["id"], task["round"]) for task in part["tasks"]] == [(2, "R2")]
    assert ids(run.json("plan", "--where", "status=retired")) == []
    only = run.json("plan", "--list", "run-to-failure")
    assert (ids(only), ids(only, "run_to_failure"), only["rounds"]) == ([], [3], [])
    assert '"tasks"' in run.refusal("plan", "--list", "taks")


def test_a_filter_finds_a_crew_or_policy_however_it_was_typed(plant, run):
    plant({}, {"responsible": "Mechanical workshop", "policy": "time-based"}, {"responsible": "TE"})
    assert ids(run.json("plan", "--where", "responsible=TM", "--where", "policy=TBM")) == [1, 2]
    assert ids(run.json("plan", "--where", "responsible!=TM")) == [3]


def test_reasons_evidence_and_marks(plant, run):
    record = {"text": "It wears out", "source": "simulated history", "followed": False}
    evidence = json.dumps({"suggestions": [record], "inputs": {}})
    plant(
        {"questions": "Hidden? no | Worth it (a | b)? yes", "evidence": evidence},
        {"answers": "hidden=yes", "source": "Model-written"},
    )
    first, second = run.json("plan")["tasks"]
    assert first["reasons"] == "Hidden? No. | Worth it (a | b)? Yes."
    assert first["evidence"].startswith("Not followed: It wears out (simulated history")
    assert (first["mark"], second["mark"]) == ("simulated evidence", "model-written")
    assert second["reasons"] == "hidden Yes."


@pytest.mark.parametrize(
    ("cases", "flags", "why"),
    [
        ((), (), "has no cases"),
        (({"status": "retired"},), (), "retired or superseded"),
        (({},), ("--where", "equipment=Fan"), "equipment=Fan"),
        ((BARE,), (), "no case in force has both a task and an interval"),
    ],
)
def test_an_empty_plan_says_why(plant, run, tmp_path, cases, flags, why):
    plant(*cases)
    assert why in " ".join(run("plan", *flags).stdout.split())
    assert why in run.json("plan", *flags)["why_empty"]
    assert why in run("plan", *flags, "--format", "csv").stderr
    run("plan", *flags, "-o", tmp_path / "plan.html")
    assert why in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_the_python_verb_is_the_commands_twin(plant, run, tmp_path):
    plant({}, {"policy": "RD", "interval": ""})
    result = plan(output=tmp_path / "plan.csv")
    assert result == run.json("plan")
    assert list(result.tasks["task"]) == ["Replace the seal"]
    assert plan(lists="redesigns").tasks.empty
    assert "Replace the seal" in (tmp_path / "plan.csv").read_text(encoding="utf-8")
    with pytest.raises(RcmcbrError, match="order"):
        plan(sort=None)


def test_rival_revisions_are_found_however_the_id_is_written(run, plant):
    plant({"status": "superseded"}, {"revises": "1"}, {"revises": "1.0"})
    assert any("same case are all listed" in text for text in run.json("plan")["warnings"])


def test_evidence_edited_by_hand_does_not_stop_the_plan(run, plant):
    plant({"evidence": '{"suggestions": [{"text": "Wears out", "followed": []}]}'})
    assert "Seen" in run.json("plan")["tasks"][0]["evidence"]
