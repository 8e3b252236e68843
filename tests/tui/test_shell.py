import pytest

from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace, default_casebase
from rcmcbr.cycle.drafts import Drafts
from rcmcbr.errors import RcmcbrError
from rcmcbr.tui.app import PlannerApp


def test_the_first_run_starts_on_the_examples_with_one_key(open_app):
    planner = open_app()
    assert not default_casebase().exists()
    planner.press("enter")
    count = len(CaseStore(Workspace(default_casebase())).load())
    planner.sees("What went wrong?", "My case base", f"{count} cases")
    assert count > 0


def test_the_first_run_can_start_from_the_library(open_app):
    planner = open_app()
    planner.press("down", "enter")
    planner.paste("pump bearing noisy")
    planner.press("enter", "f4", *"nyn")
    work = planner.app.screen.work
    planner.sees("Signs in case", "(model-written)")
    planner.press("y")
    assert work["task"] == work.source["task"] != ""
    assert work["interval"] == work["severity"] == ""


def test_the_first_run_can_lead_to_an_import_or_start_empty(open_app):
    planner = open_app()
    planner.press("down", "down", "enter")
    assert type(planner.app.screen).__name__ == "ImportScreen"
    planner.press("escape")
    planner.sees("This case base is empty")


def test_a_named_case_base_must_exist(tmp_path):
    with pytest.raises(RcmcbrError, match="no case base"):
        PlannerApp(tmp_path / "missing.csv")


def test_help_the_name_and_a_remembered_theme(open_app, empty):
    planner = open_app(empty)
    planner.sees("empty/cases.csv")
    planner.press("f1", "f9")
    planner.sees("From a failure to a task")
    assert not planner.app.current_theme.dark
    assert not PlannerApp(empty.casebase).current_theme.dark


def test_a_faulty_diagram_is_reported_and_the_app_goes_on(open_app, empty):
    (empty.folder / "diagrams").mkdir()
    (empty.folder / "diagrams/paper.toml").write_text('start = "[/"', encoding="utf-8")
    planner = open_app(empty)
    planner.press("enter")
    planner.sees("Faulty decision diagram", '"[/"')
    planner.press("enter", "a")
    planner.sees("Blank case")


def test_keys_work_when_the_app_is_run_as_the_command_runs_it(empty):
    """`run` starts the app otherwise than `run_test` does."""

    async def type_and_quit(pilot):
        await pilot.press("ctrl+n", "x", "ctrl+q")

    app = PlannerApp(empty.casebase)
    app.run(headless=True, auto_pilot=type_and_quit)
    assert app.return_code == 0
    assert [draft.revision["section"] for draft in Drafts(empty).all()] == ["x"]
