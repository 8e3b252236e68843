import pytest

from rcmcbr.cases.case import FAILURE_TEXTS, RATINGS, Case
from rcmcbr.cases.creation import create_workspace
from rcmcbr.cases.store import CaseStore
from rcmcbr.cycle.checking import check_cases
from rcmcbr.cycle.drafts import Drafts
from rcmcbr.cycle.editing import edit_case
from rcmcbr.cycle.retention import finished_cells, gaps
from rcmcbr.cycle.revision import Revision, load_rules, reopen, reuse, starting_points
from rcmcbr.errors import RcmcbrError


def test_reuse_carries_the_description_and_never_the_decision(starter):
    old = CaseStore(starter).get(9)
    revision = reuse(old, {"functional_failure": "No glue", "equipment": " "})
    for column in ("equipment", "function", "failure_mode", "failure_effect"):
        assert revision[column] == old[column]
    assert revision["functional_failure"] == "No glue"
    missing = [gap.column for gap in gaps(revision, load_rules(starter))]
    assert missing == ["occurrence", "severity", "detection", "answers"]


def test_ratings_on_another_scale_are_not_offered_as_out_of_ten(empty):
    case = Case(1, {"severity": "5", "rating_scale": "5"})
    assert "severity" not in starting_points(case, load_rules(empty).terms)


def test_every_starter_case_is_credited_complete_and_reopens_as_it_is(starter):
    rules, cases = load_rules(starter), CaseStore(starter).load()
    printed = [case.id for case in cases if "CC BY 4.0" in case["source"]]
    assert (printed, max(cases.ids)) == ([*range(1, 26), 33, 34, 35], 35)
    assert check_cases(starter) == []
    for case in cases:
        assert "model-written" in case["source"]
        again = finished_cells(reopen(case, rules.terms), rules)
        changed = {column for column, text in again.items() if text != case[column]}
        assert changed <= {"from_case", "revises"}


def test_a_draft_comes_back_whole(starter, empty):
    revision = Revision({"task": '泵 "x"\n[/'}, {"hidden": False}, "rcm2", 3, 3, ({"text": "t"},))
    drafts = Drafts(starter)
    name = drafts.save(Revision())
    drafts.save(revision, "task", name)
    (drafts.folder / "broken.json").write_text("{")
    assert [(draft.revision, draft.step) for draft in drafts.all()] == [(revision, "task")]
    assert Drafts(empty).all() == []
    drafts.discard(name)
    assert drafts.all() == []


def test_the_second_of_two_editors_gets_a_conflict(starter):
    seen = CaseStore(starter).get(4).cells
    edit_case(starter, 4, {"task": "first"}, seen=seen, by="Day shift")
    with pytest.raises(RcmcbrError, match=r'Conflict: Day shift.*task is now "first"'):
        edit_case(starter, 4, {"task": "second"}, seen=seen)
    assert CaseStore(starter).get(4)["task"] == "first"


def test_no_rpn_outlives_its_ratings(starter):
    case = edit_case(starter, 4, {"severity": "Weak", "occurrence": "3", "detection": "3"})
    scores = (5 / 3 + 3 / 3) / 2, (4 / 2 + 3 / 2) / 2, (4 / 2 + 3 / 2) / 2
    fuzzy = 100 * (scores[0] * scores[1] * scores[2]) ** (1 / 3)
    assert (case.number("rpn"), case.number("fuzzy_rpn")) == (27, pytest.approx(fuzzy, abs=0.005))
    case = edit_case(starter, 4, {"rating_scale": "5", "severity": "4"})
    assert (case["rpn"], case["fuzzy_rpn"], case["severity_term"]) == ("36", "", "")
    with pytest.raises(RcmcbrError, match="from 1 to 5"):
        edit_case(starter, 4, {"severity": "8"})
    assert edit_case(starter, 4, {"detection": ""})["rpn"] == ""


def test_check_names_each_fault_by_row(empty):
    empty.casebase.write_text(
        "id,failure_mode,severity,occurrence,detection,rpn,policy,interval,interval_unit\n"
        "1,a,11,1,1,11,CM\n2,b,2,2,2,9,CM\n3,c,bad,1,1,,CM\n4,d,1,1,1,1,TBM,0,days\n5,,1,1,1,1,XX\n"
    )
    found = {(f.row, f.column, f.level) for f in check_cases(empty)}
    wrong = [(2, "severity"), (3, "rpn"), (4, "severity"), (5, "interval"), (6, "policy")]
    incomplete = [(4, "severity"), (5, "task"), (5, "responsible")]
    assert found == {
        *((*place, "wrong") for place in [*wrong, (6, "functional_failure")]),
        *((*place, "incomplete") for place in incomplete),
    }


def test_the_library_is_marked_and_leaves_ratings_and_intervals_to_the_plant(tmp_path):
    cases = CaseStore(create_workspace(tmp_path / "cases.csv", "library")).load()
    assert 140 <= len(cases) <= 170
    for column in ("function", *FAILURE_TEXTS, "warning_signs", "task"):
        assert all(cases.column(column))
    for column in (*RATINGS, "rpn", "fuzzy_rpn", "policy", "interval"):
        assert not any(cases.column(column))
    assert all("model-written" in source for source in cases.column("source"))
