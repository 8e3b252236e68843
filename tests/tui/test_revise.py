import pytest

from rcmcbr.cycle.drafts import Drafts
from rcmcbr.errors import RcmcbrError
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.session import Session
from tests.tui.planning import fill_blank_case, reuse_listed, stored


def answer(work, keys):
    for key, question in zip(keys, ("hidden", "matters", "operator", "condition"), strict=False):
        work.answer(question, key == "y")


def test_the_old_task_comes_and_goes_with_the_old_policy(starter):
    old = stored(starter, 2)
    work = Work.reusing(Session(starter), old, {})
    assert (work["task"], work.revision.answers) == ("", {})
    answer(work, "nyy")
    assert (work["task"], work["interval"]) == (old["task"], "4 weeks")
    work.set({"interval": "3 days"})
    answer(work, "nyny")
    assert (work["task"], work["interval"]) == ("", "3 days")
    answer(work, "nyy")
    assert (work["task"], work["interval"]) == (old["task"], "3 days")


def test_a_superseded_case_cannot_be_revised_again(starter):
    case = stored(starter, 2)
    with pytest.raises(RcmcbrError, match="latest form"):
        Work.reopening(Session(starter), type(case)(2, {**case.cells, "status": "superseded"}))


def test_nothing_is_preselected_and_going_back_loses_nothing(open_app, starter):
    planner = open_app(starter)
    planner.paste("axes do not centre")
    reuse_listed(planner, 2)
    planner.press("f3")
    planner.sees("* as in case 2 (model-written)", "Classic RPN 210")
    planner.press("1", "0")
    planner.sees("Classic RPN 300")
    planner.press("f4", "enter", "enter")
    planner.sees("chose Operator maintenance (OM)", "Question 1")
    planner.press(*"nynny")
    planner.sees("Time-based (TBM)")
    planner.press("up", "up", "up", "y")
    planner.sees("Operator maintenance (OM)", "The policy")
    planner.press("up", "n", "f2", "f4")
    planner.sees("Time-based (TBM)")
    planner.press("d", "down", "enter")
    planner.sees("Question 1", "RCM II")
    planner.press("n", "d", "up", "enter")
    planner.sees("Time-based (TBM)", "classic 300")


def test_the_review_names_what_is_missing_and_leads_there(open_app, empty):
    planner = open_app(empty)
    planner.sees("This case base is empty")
    planner.press("enter", "f6")
    planner.sees("Missing: Say what went wrong.", "Missing: Rate the severity")
    planner.press("enter", "x", "f6", "enter", "enter")
    planner.sees("Rate the occurrence first")
    assert planner.app.screen.work["functional_failure"] == "x"


def test_a_draft_outlives_the_app_and_goes_when_retained(open_app, empty):
    planner = open_app(empty)
    planner.press("enter", "escape")
    assert Drafts(empty).all() == []
    fill_blank_case(planner)
    planner.press("f5", *"Swap it")
    planner.quit()

    planner = open_app(empty)
    planner.sees("Resume the draft", "Belt snaps")
    planner.press("enter")
    planner.sees("Swap it", "Corrective (CM)")
    planner.press("f6", "enter", "enter")
    assert stored(empty, 1)["task"] == "Swap it"
    assert Drafts(empty).all() == []
    assert "Resume" not in planner.text

    planner.press("enter", "x", "escape", "ctrl+r", "enter")
    assert Drafts(empty).all() == []


def test_leaving_asks_first_if_no_draft_can_be_kept(open_app, empty):
    folder = Drafts(empty).folder
    folder.parent.mkdir(parents=True)
    folder.touch()
    planner = open_app(empty)
    planner.press("enter", "x", "escape")
    planner.sees("Leave without a draft?")
    planner.press("escape")
    assert planner.app.screen.work["section"] == "x"


def test_a_near_duplicate_is_warned_of_and_can_be_replaced(open_app, starter):
    planner = open_app(starter)
    planner.press("f3", "down", "u", "f4", *"nyy", "f6")
    planner.sees("Case 2 already has this task")
    planner.press("r")
    planner.sees("replaces case 2", "R Keep both")
    planner.press("enter")
    assert (stored(starter, 36)["revises"], stored(starter, 2)["status"]) == ("2", "superseded")


def test_ratings_that_were_carried_over_unseen_are_pointed_out(open_app, starter):
    planner = open_app(starter)
    planner.paste("glue pump leaking")
    planner.press("enter", "f4", *"nynny", "f6")
    planner.sees("The ratings are those of case 9")
    planner.press("f3", "f6")
    assert "The ratings are those" not in planner.sees("Retain this case")
