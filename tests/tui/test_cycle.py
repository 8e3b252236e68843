"""From a typed failure to a retained case, by key presses."""

import csv
import errno
import os

import pytest

from rcmcbr.cases.store import CaseStore
from rcmcbr.cycle.revision import DESCRIPTION, WEIGHTS
from rcmcbr.risk.terms import FACTORS, load_terms
from tests.tui.planning import (
    HOSTILE,
    HOSTILE_START,
    add_cases,
    fill_blank_case,
    listed_ids,
    replace_text,
    reuse_listed,
    stored,
)

# Rodríguez-Padial, Marín and Domingo (2023). The third RPN is recomputed: the print has 528.
PAPER = [
    (2, ("Do not center the axis", "EW", "RESMAS", "AXIS"),
     "High,Medium,Low,High,High,Low", "nyy", "OM", 299.58, 23, "TM"),
    (9, ("Do not eject glue for anyone", "EW", "RESMAS", "GLUE"),
     "Low,Very High,Low,Medium,High,Medium", "nyy", "OM", 279.29, 15, "PROD"),
    (5, ("Break the package", "EW", "RESMAS", "FOLDERS"),
     "Very High,Very High,Very Weak,Medium,High,Very Low", "nynnnn", "RD", 509.69, 24, "TM"),
    (21, ("Pallets get stuck",),
     "Very Low,Medium,Absolutely Low,Low,High,Very High", "nynnnn", "RD", 337.10, 25, "TM"),
    (25, ("Failure", "", "", "Brakes"),
     "Very Low,Very High,Absolutely Low,Medium,Very High,Medium", "nynny", "TBM", 252.57, 30, "TM"),
]  # fmt: skip


def search(planner, texts):
    for text in texts:
        planner.paste(text, wait=False)
        planner.press("tab", wait=False)
    planner.settle()


def term_keys(names):
    terms, keys = load_terms(), []
    for column, name in zip((*FACTORS, *WEIGHTS), names.split(","), strict=True):
        scale = terms[column if column in FACTORS else "weight"]
        keys += ["home", *["down"] * scale.terms.index(scale.find(name)), "enter"]
    return keys


def test_the_papers_five_revisions_get_its_policies_rpns_and_ids(open_app, starter):
    planner = open_app(starter)
    for case_id, row in enumerate(PAPER, 36):
        source, query, terms, answers, policy, rpn, days, crew = row
        search(planner, query)
        reuse_listed(planner, source)
        planner.press("pagedown", *term_keys(terms), *answers, "enter")
        for text in (f"Task {case_id}", f"{days} days", crew):
            replace_text(planner, text)
            planner.press("enter")
        planner.press("enter")
        planner.sees(f"Case {case_id} is saved")
        planner.press("enter")
        case = stored(starter, case_id)
        assert (case["policy"], case["from_case"]) == (policy, str(source))
        assert case.number("fuzzy_rpn") == pytest.approx(rpn, abs=0.01)
        assert (case.interval_text, case["responsible"]) == (f"{days} days", crew)
    for case_id, row in enumerate(PAPER, 36):
        search(planner, row[1])
        assert case_id in listed_ids(planner)
        planner.press("escape")


def test_the_revisions_above_are_the_published_ones(reference_data):
    with (reference_data / "published/revised-cases.csv").open(encoding="utf-8") as file:
        published = list(csv.DictReader(file))
    for (source, _, terms, answers, *_), row in zip(PAPER, published, strict=True):
        assert source == int(row["from_case"])
        assert terms.split(",") == [row[column] for column in (*FACTORS, *WEIGHTS)]
        assert list(answers) == [word[0] for word in row["answers"].split()]


def test_reuse_on_the_longest_path_takes_at_most_30_keys_typed_without_a_pause(open_app, starter):
    planner = open_app(starter, (80, 24))
    planner.type("folder strikes the package and tears it", wait=False)
    planner.press("enter", *["enter"] * 9, *["enter"] * 6, *"nynnnn", "enter", *["enter"] * 3)
    planner.press("enter")
    planner.sees("Case 36 is saved")
    assert planner.presses <= 30
    old, new = stored(starter, 5), stored(starter, 36)
    for column in ("function", "failure_mode", "failure_effect", "fuzzy_rpn", "policy", "task"):
        assert new[column] == old[column]


def test_hostile_text_goes_through_every_step_and_comes_back_unchanged(open_app, empty):
    planner = open_app(empty, (120, 40))
    planner.type(HOSTILE)
    planner.press("enter")
    for _ in DESCRIPTION:
        replace_text(planner, HOSTILE)
        planner.press("enter")
    planner.sees(HOSTILE_START)
    planner.press("3", "enter", "4", "enter", "5", "pagedown", *"nyy", "enter")
    for text in (HOSTILE, "[/", "2 weeks", HOSTILE):
        replace_text(planner, text)
        planner.press("enter")
        planner.sees('The interval "[/" cannot be read' if text == "[/" else HOSTILE_START)
    planner.press("escape", "escape")
    planner.sees("Resume the draft", HOSTILE_START)
    planner.press("enter", "enter")
    planner.sees("Case 1 is saved", HOSTILE_START)
    columns = (*DESCRIPTION, "task", "responsible")
    assert {stored(empty, 1)[column] for column in columns} == {HOSTILE}

    planner.press("enter")
    planner.paste(HOSTILE)
    planner.sees("case 1", HOSTILE_START)
    planner.press("enter", "f4", *"nyy", "f6")
    planner.sees("Case 1 already has this task")
    planner.press("escape", "f3")
    planner.sees(HOSTILE_START)
    planner.press("e")
    planner.type("!")
    planner.press("ctrl+s")
    assert stored(empty, 1)["section"] == HOSTILE + "!"
    assert {stored(empty, 1)[column] for column in columns[1:]} == {HOSTILE}


def test_control_codes_never_reach_the_terminal_and_survive_a_reuse(open_app, empty):
    odd = "a\x1b[2Jb\r\nc\nd\te\u2028f"
    add_cases(empty, {"functional_failure": "Belt snaps", "failure_mode": odd, odd: odd})
    planner = open_app(empty, (120, 40))
    planner.paste("Belt snaps")
    assert "\x1b" not in planner.text
    planner.press("enter", *["enter"] * 6)
    assert "\x1b" not in planner.text
    assert planner.app.screen.work["failure_mode"] == odd


def test_a_failed_save_says_why_and_keeps_the_answers(open_app, empty, monkeypatch):
    planner = open_app(empty)
    fill_blank_case(planner)
    lock = empty.folder / "~$cases.csv"
    lock.touch()
    planner.press("enter")
    planner.sees("Not saved", "Excel", "Your answers are kept")
    lock.unlink()

    def disk_full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", disk_full)
        planner.press("enter", "enter")
        planner.sees("full", "Your answers are kept")
    assert len(CaseStore(empty).load()) == 0
    planner.press("enter", "enter")
    planner.sees("Case 1 is saved")
    assert (stored(empty, 1)["rpn"], stored(empty, 1)["policy"]) == ("60", "CM")


def test_a_fault_while_saving_ends_neither_the_app_nor_the_draft(open_app, empty, monkeypatch):
    monkeypatch.setattr("rcmcbr.tui.revise.screen.retain", lambda *_, **__: 1 / 0)
    planner = open_app(empty)
    fill_blank_case(planner)
    planner.press("enter")
    planner.sees("Something went wrong", "ZeroDivisionError")
    [draft] = planner.app.screen_stack[1].session.drafts.all()
    assert (draft.revision["severity"], draft.step) == ("4", "Review")


def test_the_whole_cycle_by_mouse(open_app, starter):
    planner = open_app(starter, (120, 40))
    planner.paste("axes do not centre")
    planner.click("case 3 ·")
    planner.sees("Case 3")
    planner.click("case 3 ·")
    planner.click("Next step")
    planner.click("Happens again and again")
    planner.click("F4 Diagram")
    for answer in ("No (N)", "Yes (Y)", "No (N)", "No (N)", "Yes (Y)", "On to the task"):
        planner.click(answer)
    planner.click("F6 Review")
    planner.click("Retain this case")
    case = stored(starter, 36)
    assert (case["from_case"], case["occurrence"], case["policy"]) == ("3", "10", "TBM")
