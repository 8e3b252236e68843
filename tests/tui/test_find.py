import threading

from rcmcbr.retrieval import search
from tests.tui.planning import add_cases, listed_ids


def test_a_match_shows_its_score_parts_words_and_expansions(open_app, empty):
    add_cases(empty, {"equipment": "Hoist", "functional_failure": "Hydraulic cylinder leaking"})
    planner = open_app(empty, (120, 40))
    planner.type("cyl leaking")
    planner.press("tab", "tab", "tab", "h", "right")
    match = planner.app.screen.tab.offers.current
    parts = [f"{100 * part:.0f} {name}" for name, part in match.parts.items()]
    planner.sees(f"{match.similarity:.0%} = ", *parts, "equipment 100%", "cyl → cylinder")
    assert "leaking" in match.words
    planner.press("enter")
    assert planner.app.screen.work["equipment"] == "Hoist"


def test_a_poor_match_is_called_poor_and_enter_starts_a_blank_case(open_app, starter):
    planner = open_app(starter)
    planner.paste("glue")
    planner.press("tab", "tab", "tab", "tab")
    planner.paste("policy=TBM")
    offers = planner.app.screen.tab.offers
    assert {match.case["policy"] for match in offers.offers[:3]} == {"TBM"}
    planner.paste(" colour=red")
    planner.sees("Cannot search", '"colour" is not a known column', "Start a blank case")
    planner.press("escape")
    planner.paste("quarterly invoice for pizza cylinder zzz")
    planner.sees("Only poor matches")
    planner.press("enter")
    assert planner.app.screen.work.revision.from_case is None


def test_identical_cases_are_shown_once_and_can_be_opened(open_app, empty):
    add_cases(empty, *[{"functional_failure": "Hose burst"}] * 40, {"functional_failure": "Hose"})
    planner = open_app(empty)
    planner.paste("hose burst")
    assert len(listed_ids(planner)) == 2
    planner.sees("×40 identical")
    match = planner.app.screen.tab.offers.current
    planner.press("ctrl+o", "end")
    planner.sees("40 of 40")
    planner.press("enter")
    assert planner.app.screen.work.revision.from_case == match.identical[-1]


def test_typing_does_not_wait_for_the_index_and_enter_waits_for_its_matches(
    open_app, starter, monkeypatch
):
    release, build = threading.Event(), search.Retriever

    def slow(workspace, progress=None):
        if progress:
            progress(0.5)
        release.wait()
        return build(workspace)

    monkeypatch.setattr(search, "Retriever", slow)
    planner = open_app(starter, wait=False)
    try:
        planner.type("pallets get stuck", wait=False)
        planner.sees("pallets get stuck", "Indexing the cases")
        planner.press("enter", wait=False)
    finally:
        release.set()
    planner.settle()
    assert "allet" in planner.app.screen.work.source.failure


def test_keys_act_in_the_order_pressed(open_app, empty):
    planner = open_app(empty)
    planner.press("a", "x", "backspace", "b", "tab", "c", "shift+tab", "d", "ctrl+n", "e")
    work = planner.app.screen.work
    assert (work["functional_failure"], work["section"]) == ("abd", "ce")


def test_more_matches_others_changes_and_a_lost_file(open_app, starter):
    planner = open_app(starter, (120, 40))
    planner.paste("glue nozzle blocked")
    planner.click("Show more matches")
    assert len(listed_ids(planner)) > 3
    [case] = add_cases(starter, {"functional_failure": "Glue nozzle blocked"})
    planner.sees(f"case {case.id}")
    starter.casebase.unlink()
    planner.notice_changes()
    planner.sees("Cannot search", "Start a blank case")
