"""The Plan tab, by key presses."""

import csv

import pytest

from rcmcbr.cases.store import CaseStore
from tests.tui.planning import add_cases

CASES = """id,installation,equipment,functional_failure,policy,task,interval,responsible
1,Line,Valve,Sticks,PFF,Stroke the valve,1 week,TM
2,Line,Belt,Slips,TBM,Renew the [b]belt[/],23 days,TM
3,Line,Motor,Runs hot,CBM,Read the current,1 year,TE
4,Line,Fan,Shakes,CBM,Feel the bearing,often,TM
5,Line,Guard,Falls off,RD,Fit a hinge,,TM
6,Line,Lamp,Goes out,,,,
"""


@pytest.fixture
def plant(empty, tmp_path, monkeypatch):
    empty.casebase.write_text(CASES, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return empty


def listed(planner):
    table = planner.app.screen.tab.table
    return [table.row(row)[0] for row in range(table.count)]


def exported(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [row["id"] for row in csv.DictReader(file)]


@pytest.mark.parametrize("size", [(80, 24), (120, 40)])
def test_tasks_in_each_order_and_the_lists_apart(open_app, plant, size):
    planner = open_app(plant, size)
    planner.press("f6")
    planner.sees("3 tasks in 3 rounds for 2 crews", "Renew the [b]belt[/]", "←→ List", "1 warning")
    assert listed(planner) == [3, 1, 2]
    planner.press("s", "down", "enter")
    assert listed(planner) == [2, 3, 1]
    planner.click("Interval")
    assert listed(planner) == [1, 2, 3]
    planner.press("right")
    planner.sees('"often" cannot be read')
    planner.click("Redesigns")
    assert listed(planner) == [5]
    planner.press("right", "o")
    planner.sees("Mechanical workshop (TM)", "On no round")
    planner.press("escape")
    assert listed(planner) == [6]


def test_mending_a_task_moves_it_into_the_plan(open_app, plant):
    planner = open_app(plant, (120, 40))
    planner.press("f6", "right", "e")
    planner.click("often")
    planner.press("ctrl+a")
    planner.type("6 months")
    planner.press("ctrl+s")
    planner.sees("4 tasks in 4 rounds", "Case 4")
    assert "warning" not in planner.text


def test_a_case_revised_from_here_appears_once_in_its_latest_form(open_app, starter):
    planner = open_app(starter)
    planner.press("f6")
    before = listed(planner)
    planner.press("enter", "f6", "enter")
    planner.press("enter")
    newest = CaseStore(starter).load()[-1]
    assert newest["revises"] == str(before[0])
    planner.press("f6")
    assert sorted(listed(planner)) == sorted([*before[1:], newest.id])


def test_export_of_each_kind_and_of_a_filtered_plan(open_app, plant, tmp_path):
    planner = open_app(plant)
    planner.press("f6", "x", "enter")
    assert (tmp_path / "plan.xlsx").read_bytes().startswith(b"PK")
    planner.press("x", "down", "enter")
    assert "Stroke the valve" in (tmp_path / "plan.html").read_text(encoding="utf-8")
    planner.press("x", "down", "enter")
    assert exported(tmp_path / "plan.csv") == list("312456")
    planner.press("x", "down", "enter")
    planner.sees("Replace the file?")
    planner.press("enter")
    assert exported(tmp_path / "plan.csv") == list("312")
    planner.press("slash")
    planner.type("responsible=TM")
    planner.press("enter", "x")
    planner.paste(f'"{tmp_path / "for TM"}"')
    planner.press("enter")
    assert exported(tmp_path / "for TM.csv") == list("1245")


def test_a_refused_export_stays_open_and_says_why(open_app, plant):
    planner = open_app(plant, (120, 40))
    planner.press("f6", "x")
    for name, why in (
        (plant.casebase, "own data"),
        ("no/plan.csv", "Cannot save"),
        ("a.pdf", ".xlsx"),
    ):
        planner.press("ctrl+a")
        planner.paste(str(name))
        planner.press("enter")
        assert why in " ".join(planner.text.replace("│", " ").split())
    assert plant.casebase.read_text(encoding="utf-8") == CASES


def test_an_empty_plan_a_faulty_filter_and_faulty_settings_say_why(open_app, plant):
    planner = open_app(plant)
    planner.press("f6", "slash")
    planner.type("lamp")
    assert listed(planner) == [6]
    planner.type("post")
    planner.sees("no case in force fits")
    planner.type(" colour=red")
    planner.sees("not a known column")
    planner.press("escape")
    assert listed(planner) == [3, 1, 2]
    plant.settings_path.write_text("[plan.usage]\nkm_per_year = -1", encoding="utf-8")
    planner.notice_changes()
    planner.press("x", "right", "o", "enter")
    planner.sees("What is wrong", "km_per_year")
    plant.settings_path.unlink()
    plant.casebase.write_text(CASES.splitlines()[0], encoding="utf-8")
    planner.notice_changes()
    planner.sees("the case base has no cases")


def test_a_list_keeps_its_count_when_the_names_need_two_lines(open_app, starter):
    add_cases(starter, {"failure_mode": "Belt snaps"}, {"failure_mode": "Leak", "task": "Look"})
    planner = open_app(starter)
    planner.press("f6")
    planner.sees("Proposed tasks 1", "No decision 1", "† model-written: check it")
    planner.call(lambda: planner.pilot.resize_terminal(72, 24))
    planner.sees("\n  No decision 1")
