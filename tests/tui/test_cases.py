import pytest

from rcmcbr.cases.case import Case
from rcmcbr.cases.store import CaseStore
from rcmcbr.cycle.editing import edit_case
from rcmcbr.tui.filter_box import split_filter
from rcmcbr.tui.find.group import GroupDialog
from tests.tui.planning import replace_text, stored


@pytest.mark.parametrize(
    ("text", "conditions", "words"),
    [
        ("glue policy=TBM rpn >= 99,5", ["policy=TBM", "rpn >= 99,5"], ["glue"]),
        ("equipment=Edge Trimmer, knife", ["equipment=Edge Trimmer"], ["knife"]),
        ("=1+1 [/", [], ["=1+1 [/"]),
    ],
)
def test_a_filter_is_split_into_conditions_and_words(text, conditions, words):
    assert split_filter(text) == (conditions, words)


def test_filter_sort_retire_and_restore(open_app, starter):
    cases = list(CaseStore(starter).load())
    glue = [case for case in cases if case["equipment"] == "Glue"]
    worst = max(glue, key=lambda case: case.number("fuzzy_rpn"))
    planner = open_app(starter)
    planner.press("f3", "slash", *"equipment=glue", "enter", "s", "down", "enter")
    planner.sees(f"{len(glue)} cases in force", "Fuzzy▼", f"Case {worst.id}")
    planner.press("r", "enter")
    assert not stored(starter, worst.id).in_force
    planner.sees(f"{len(glue) - 1} cases in force")
    planner.press("a", "home")
    planner.sees("(retired)", "R Restore")
    planner.press("r")
    assert stored(starter, worst.id).in_force
    planner.press("escape")
    planner.click("Id")
    planner.press("end")
    planner.sees(f"{len(cases)} of {len(cases)}", f"Case {cases[-1].id}")


def test_an_edit_is_checked_and_never_overwrites_anothers(open_app, starter):
    planner = open_app(starter)
    planner.press("f3", "e", *["enter"] * 10)
    replace_text(planner, "11")
    planner.press("ctrl+s")
    planner.sees("not a valid severity")
    planner.press("enter")
    replace_text(planner, "9")
    planner.press("ctrl+s")
    assert stored(starter, 1)["rpn"] == str(9 * 3 * 4)

    planner.press("e", "x")
    edit_case(starter, 1, {"task": "Theirs"}, by="Mechanic")
    planner.press("ctrl+s")
    planner.sees("Conflict: Mechanic changed case 1")
    assert (stored(starter, 1)["section"], stored(starter, 1)["task"]) == ("EW", "Theirs")


def test_revising_again_supersedes_the_case(open_app, starter):
    planner = open_app(starter)
    planner.press("f3", "down", "enter", "f5", "enter")
    replace_text(planner, "2 weeks")
    planner.press("f6", "enter")
    planner.sees("Case 36 is saved", "It replaces case 2")
    planner.press("enter")
    assert planner.app.screen.tab.case.id == 36
    assert stored(starter, 2)["status"] == "superseded"
    assert stored(starter, 36).interval_text == "2 weeks"


def test_a_long_table_asks_only_for_the_rows_in_view(open_app, empty):
    asked = set()

    def find(case_id):
        asked.add(case_id)
        return Case(case_id, {"functional_failure": f"Row {case_id}"})

    planner = open_app(empty)
    planner.call(lambda: planner.app.push_screen(GroupDialog(range(100_000), find)))
    planner.sees("Row 1")
    planner.press("end", "pageup", "pagedown")
    planner.sees("Row 99998", "100,000 of 100,000")
    assert len(asked) < 50
