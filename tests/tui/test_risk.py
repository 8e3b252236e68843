import math
import re

import pytest

from rcmcbr.cases.store import CaseStore
from rcmcbr.tui.revise.screen import ReviseScreen
from tests.tui.planning import HOSTILE, HOSTILE_START, add_cases

# Severity, occurrence and detection of cases 1 to 5.
RATED = [(10, 2, 2), (3, 9, 9), (6, 6, 5), (6, 6, 1), (2, 1, 1)]


def rated(failure, ratings, **cells):
    named = dict(zip(("severity", "occurrence", "detection"), map(str, ratings), strict=False))
    return {"functional_failure": failure, "rating_scale": "10", "task": "Look"} | named | cells


@pytest.fixture
def plant(empty):
    rows = [rated(f"Fault {number}", ratings) for number, ratings in enumerate(RATED, 1)]
    add_cases(empty, *rows, rated("Never rated", (7,)))
    return empty


def rows_of(planner):
    table = planner.app.screen.tab.table
    return [table.row(index) for index in range(table.count)]


def scores(planner):
    return [(row[1], float(row[6])) for row in rows_of(planner)]


def rim(weights):
    """Cables, Lamata and Verdegay (2016), with 1 as each ideal; the most hazardous first."""

    def index(ratings):
        near = [w * (10 - rating) / 9 for w, rating in zip(weights, ratings, strict=True)]
        return math.hypot(*near) / (math.hypot(*near) + math.dist(near, weights))

    return sorted(((n, round(index(r), 4)) for n, r in enumerate(RATED, 1)), key=lambda p: p[1])


def open_risk(open_app, workspace, **options):
    planner = open_app(workspace, **options)
    planner.press("f4")
    return planner


def test_ranking_by_another_method_and_other_weights(open_app, plant):
    planner = open_risk(open_app, plant)
    assert scores(planner) == rim([1, 1, 1])
    planner.sees(
        "Ranking 5", "Unrated 1", "1 unrated failure left out", "lowest score is the worst"
    )

    planner.press("w", "5")
    planner.sees("severity 71%, occurrence 14%, detection 14%")
    planner.press("enter")
    assert scores(planner) == rim([5, 1, 1])
    planner.sees("not saved: severity 71%")
    assert plant.settings("rank") == {}

    planner.press("m", "home", "enter")
    assert scores(planner) == [(2, 243), (3, 180), (1, 40), (4, 36), (5, 2)]
    planner.sees("By classic RPN", "highest score is the worst")


def test_saved_weights_hold_for_the_next_visit_and_the_command(open_app, plant, run):
    planner = open_risk(open_app, plant)
    for faulty in ("-1", "nan", "[/", " "):
        planner.press("w")
        planner.type(faulty)
        planner.press("ctrl+s")
        planner.sees("How much does each rating count?")
        assert "So:" not in planner.text
        planner.press("escape")
    planner.press("w", "4", "down", "2", "ctrl+s")
    planner.sees("weights saved: severity 57%")
    assert scores(open_risk(open_app, plant)) == rim([4, 2, 1])
    ranking = run.json("rank", "--casebase", plant.casebase)["ranking"]
    assert [(row["id"], round(row["score"], 4)) for row in ranking] == rim([4, 2, 1])


def test_faulty_saved_weights_can_be_replaced_from_the_tab(open_app, plant):
    plant.save_settings("rank", {"weights": {"severity": -1, "occurrence": 1, "detection": 1}})
    planner = open_risk(open_app, plant)
    planner.sees("negative")
    planner.press("w", "ctrl+s")
    assert scores(planner) == rim([1, 1, 1])


def test_matrix_pareto_and_unrated(open_app, plant):
    planner = open_risk(open_app, plant)
    planner.press("m", "home", "enter", "right")
    drawn = re.findall(r"^. {1,2}(\d+)((?: +▸?[·\d]){10}) ", planner.text, re.MULTILINE)
    filled = {
        (int(severity), occurrence): count
        for severity, cells in drawn
        for occurrence, count in enumerate(cells.replace("▸", "").split(), 1)
        if count != "·"
    }
    assert filled == {(10, 2): "1", (6, 6): "2", (3, 9): "1", (2, 1): "1"}
    planner.press("down")
    planner.sees("Severity 6, occurrence 6")
    assert [row[1] for row in rows_of(planner)] == [3, 4]

    planner.press("right")
    planner.sees("80% of the summed risk lies in the first 2 of 5 cases")
    shares = [(row[4], row[5]) for row in rows_of(planner)[:2]]
    assert shares == [(f"{243 / 501:.1%}",) * 2, (f"{180 / 501:.1%}", f"{423 / 501:.1%}")]

    planner.click("Unrated 1")
    assert rows_of(planner) == [[6, "Never rated", "7", "—", "—"]]


def test_enter_revises_a_case_to_review_and_the_tab_follows_the_files(open_app, plant):
    planner = open_risk(open_app, plant)
    planner.press("left", "left")
    planner.sees("To review 0", "No case needs another look")
    add_cases(plant, rated("Guard is missing", (10, 10, 10), task=""))
    planner.notice_changes()
    planner.sees("To review 1", "Ranking 6", "Its severity is 10, and it has no task.")
    planner.press("enter")
    assert isinstance(planner.app.screen, ReviseScreen)
    planner.sees("Guard is missing")


def test_how_sure_the_order_is(open_app, plant):
    planner = open_risk(open_app, plant, size=(120, 40))
    planner.press("s")
    planner.sees("How sure is this order?")
    planner.press("escape", "o")
    planner.sees(f"Work first on case {rim([1, 1, 1])[0][0]}", "does not mean harmless")


def test_hostile_text_stays_text_on_screen_and_in_the_report(open_app, empty, tmp_path):
    add_cases(empty, rated(HOSTILE, (9, 9, 9), task=""), rated("<b>bold</b>", (2, 2, 2)))
    planner, page = open_risk(open_app, empty, size=(120, 40)), tmp_path / "risk.html"
    for _ in range(4):
        planner.sees(HOSTILE_START)
        planner.press("right")
    page.write_text("earlier", encoding="utf-8")
    planner.press("x")
    planner.paste(str(tmp_path / "risk"))
    planner.press("enter")
    planner.sees("Replace the file?")
    assert page.read_text(encoding="utf-8") == "earlier"
    planner.press("enter")
    assert "&lt;b&gt;bold&lt;/b&gt;" in page.read_text(encoding="utf-8")


def test_an_empty_case_base_says_what_to_do(open_app, empty):
    planner = open_risk(open_app, empty)
    for _ in range(3):
        planner.sees("No cases to rank yet")
        planner.press("down", "enter", "s", "right")
    assert not len(CaseStore(empty).load())


def test_ratings_out_of_a_hundred_are_shown_whole(open_app, empty):
    add_cases(empty, rated("Stops", (100, 50, 20), rating_scale="100"))
    assert "100/100 50/100 20/100" in " ".join(open_risk(open_app, empty).text.split())
