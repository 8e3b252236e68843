"""Each kind of evidence, met by key presses on the starter alone."""

import csv
import math

import pytest

from rcmcbr.cases.intervals import parse_interval
from rcmcbr.cycle.evidence.advisor import Advisor
from rcmcbr.cycle.revision import stored_evidence
from rcmcbr.faulttree.study.loading import load_study
from tests.tui.planning import HOSTILE_START, replace_text, stored


def reuse(planner, case_id):
    planner.press("f3", "escape", "slash")
    planner.paste(f"id={case_id}")
    planner.press("enter", "u")
    return planner.app.screen.work, planner.app.screen.evidence


def retained_evidence(planner, workspace):
    planner.press("f6")
    planner.press("enter")
    planner.sees("Case 36 is saved")
    return {record["kind"]: record for record in reversed(stored_evidence(stored(workspace, 36)))}


def test_causes_and_occurrence_come_from_a_fault_tree_and_the_match_can_change(open_app, starter):
    planner = open_app(starter)
    work, panel = reuse(planner, 26)
    planner.sees("Likely cause 1 of", "From study crane")
    first, second = panel.shown[:2]
    assert work["failure_cause"] == ""
    planner.press("ctrl+s", "ctrl+t")
    assert work["failure_cause"] == second.cells["failure_cause"]
    assert panel.shown[0].figures["share"] > second.figures["share"]
    assert panel.shown[-1].figures["cause"] == first.figures["cause"]

    planner.press("f3", "home")
    suggested = panel.current.cells["occurrence"]
    assert work["occurrence"] != suggested
    planner.click("Ctrl+T Take")
    assert work["occurrence"] == suggested
    planner.press("ctrl+l")
    planner.sees("● study crane")
    planner.press("tab", "end", "enter")
    assert panel.shown == []


def test_history_leads_from_the_occurrence_to_an_interval_and_is_kept(open_app, starter):
    planner = open_app(starter, (120, 40))
    work, panel = reuse(planner, 9)
    planner.sees("Likely cause", "similar case")
    planner.press("f3")
    planner.sees("a year", "SIMULATED history", "Risk rank")
    planner.press("f4", *"nynn")
    planner.sees("It wears out", "Probability plot")
    assert "age" not in work.revision.answers
    planner.press("ctrl+t", "enter")
    planner.sees("Time-based (TBM)", "from the history", "Similar cases")
    planner.press("enter", "ctrl+u", "enter", *"300", "ctrl+t")
    assert "running to failure" in panel.current.text
    advised = panel.current.cells["interval"]
    evidence = retained_evidence(planner, starter)
    assert stored(starter, 36).interval_text == advised
    assert evidence["replacement"]["followed"] and evidence["wear-out"]["followed"]
    assert evidence["replacement"]["figures"]["cost_planned"] == 300


def test_the_rank_is_live_and_several_people_can_rate(open_app, starter):
    planner = open_app(starter)
    work, _ = reuse(planner, 4)
    planner.press("f3", "0", "enter", "0", "enter", "0")
    planner.sees("Risk rank 1 of")
    planner.press("left", "r")
    planner.paste("2, [b], 8")
    planner.press("enter")
    planner.sees('"[b]" is not a known')
    replace_text(planner, "2, Low, 8")
    # The rough numbers of 2, 5 and 8 are [2, 5], [3.5, 6.5] and [5, 8].
    planner.sees("3.5 to 6.5")
    planner.press("enter")
    assert work["severity"] == "Low"
    planner.press("1", "left", "1", "right", "right", "1")
    planner.sees("Classic RPN 1\n", "Risk rank 35 of 35")


def test_a_tree_is_built_on_the_spot_and_saved_as_a_study(open_app, starter):
    planner = open_app(starter)
    work, panel = reuse(planner, 4)
    before = set(starter.studies())
    planner.press("f3", "e")
    for text in ("Mechanic", "", "", "High, Medium", HOSTILE_START, "Low"):
        planner.paste(text)
        planner.press("enter")
    planner.press("ctrl+t", "ctrl+s")
    planner.sees("more opinions than people")
    planner.click("Mechanic")
    planner.press("end", *", E2")
    planner.sees("The chance of the failure within 1 year", "● all of them")
    planner.press("ctrl+s", "ctrl+t")
    [name] = set(starter.studies()) - before
    model = load_study(starter.studies()[name], starter).model
    assert [event.description for event in model.events.values()] == ["Seal wear", HOSTILE_START]
    chances = [event.law.probability(8760) for event in model.events.values()]
    assert panel.current.figures["probability"] == pytest.approx(math.prod(chances))
    assert chances == pytest.approx([(0.7 + 0.35) / 2, 0.1])
    assert work["occurrence"] == "Very Low"


def test_replacing_a_part_that_fails_at_random_is_warned_of(open_app, starter):
    planner = open_app(starter)
    reuse(planner, 10)
    warning = "Warning: The answer says that it wears out"
    planner.press("f4", *"nynny")
    planner.sees(warning)
    planner.press("enter", "x", "enter", *"1 year")
    planner.sees(warning)
    planner.press("f6")
    planner.sees(warning)
    assert retained_evidence(planner, starter)["wear-out"]["followed"] is False


def test_each_policy_asks_only_for_what_its_calculation_lacks(open_app, starter):
    planner = open_app(starter)
    work, panel = reuse(planner, 34)
    planner.press("f4", *"ynny", "enter")
    assert "Cost of a" not in planner.text
    planner.press("enter", "ctrl+u", "enter", *"1%", "ctrl+t")
    assert panel.current.kind == "failure-finding"
    assert work["interval"] == panel.current.cells["interval"]

    planner.press("f4", "up", "up", "up", "y", "enter")
    planner.press("enter", "ctrl+u", "enter", *"6 weeks", "ctrl+t")
    assert parse_interval(work["interval"]).hours == 3 * 168  # half of the P-F interval

    planner.press("escape")
    _, panel = reuse(planner, 29)
    planner.press("f4", *"nyy", "enter")
    assert "vailab" in next(found.text for found in panel.shown if found.kind == "system")


def test_a_broken_file_or_a_fault_costs_only_its_own_evidence(open_app, starter, monkeypatch):
    (starter.studies_folder / "broken.toml").write_text("[/", encoding="utf-8")
    planner = open_app(starter, (120, 40))
    reuse(planner, 9)
    planner.press("f3")
    planner.sees("The study broken gives no evidence", "SIMULATED history")
    monkeypatch.setattr(Advisor, "offers", lambda *_, **__: 1 / 0)
    planner.press("f4", *"nynny")
    planner.sees("No evidence here")
    assert retained_evidence(planner, starter) == {}


def test_the_excavators_from_work_orders_to_a_plan(open_app, empty, reference_data):
    orders = reference_data / "worksheets/excavator-work-orders.csv"
    planner = open_app(empty)
    planner.press("f7")
    planner.paste(str(orders))
    planner.press("enter")
    planner.sees("Importing adds")
    planner.press("i")
    planner.sees("Added")
    planner.press("enter")
    planner.paste("hydraulic hose leak")
    planner.press("tab", "tab", "D", "tab")
    planner.paste("HYDRAULIC HOSES & LINES")
    assert "leak" in planner.app.screen.tab.offers.current.case.failure.casefold()
    planner.press("enter", "f3")
    planner.sees("machine-years", "From history")
    planner.press("ctrl+t", "enter", "6", "enter", "4", "f4", *"nynn")
    planner.sees("Does it wear out?", "90%")
    [wear] = planner.app.screen.evidence.shown
    assert wear.figures["failures"] >= 30
    assert wear.figures["shape_lower"] < 1 < wear.figures["shape_upper"]
    planner.sees("It fails at random", f"shape {wear.figures['shape']:.3g}")
    planner.press("up", "y", "enter")
    planner.paste("Inspect the hoses for weeping")
    planner.press("enter", "enter", *"4 weeks", "ctrl+t", "enter", *"TM", "enter")
    planner.press("enter")
    case = planner.app.screen.case
    occurrence = next(r for r in stored_evidence(case) if r["kind"] == "occurrence")
    assert occurrence["followed"] and occurrence["figures"]["failures"] >= 30

    plan = empty.folder / "plan.csv"
    planner.press("enter", "f6", "x")
    planner.paste(str(plan))
    planner.press("enter")
    planner.sees("Wrote")
    with plan.open(encoding="utf-8-sig", newline="") as file:
        [row] = [row for row in csv.DictReader(file) if row["id"] == str(case.id)]
    assert row["task"] == "Inspect the hoses for weeping"
    assert parse_interval(case.interval_text).hours == 2 * 168


def test_reusing_a_task_under_other_words_warns_that_the_plan_has_it(open_app, starter):
    planner = open_app(starter)
    planner.paste("glue pump leaking, no glue at nozles")
    planner.press("enter", "f4", *"nynny", "f6")
    planner.sees("Case 9 already has this task in the plan, every 6 months")
    planner.press("f5")
    replace_text(planner, "Swap the seal kit")
    planner.press("f2", "down", "down", "down", "down")
    replace_text(planner, "No glue comes from any nozzle")
    planner.press("f6")
    planner.sees("Case 9 says nearly the same")
    planner.press("r")
    planner.press("enter")
    planner.sees("It replaces case 9")
    assert not stored(starter, 9).in_force


def test_the_question_stays_in_view_when_the_window_shrinks(open_app, starter):
    planner = open_app(starter, size=(120, 40))
    reuse(planner, 9)
    planner.press("f4", *"nynn")
    planner.sees("Probability plot")
    planner.call(lambda: planner.pilot.resize_terminal(80, 24))
    planner.settle()
    assert "Probability plot" not in planner.sees("Does it wear out at a known age", "Yes (Y)")
