import threading
from types import SimpleNamespace

import pytest

from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace, default_casebase
from rcmcbr.cycle.drafts import Drafts
from rcmcbr.errors import RcmcbrError
from rcmcbr.tui.app import PlannerApp
from rcmcbr.tui.importing import files
from rcmcbr.tui.revise.screen import ReviseScreen
from tests.tui.planning import fill_blank_case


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


@pytest.mark.parametrize("writable", [True, False])
def test_a_fault_in_a_handler_keeps_the_draft_and_is_told_in_words(
    empty, monkeypatch, capsys, writable
):
    async def meet_the_fault(pilot):
        await pilot.press("ctrl+n", "x")
        if not writable:
            monkeypatch.setattr(Drafts, "save", lambda *_: 1 / 0)
        monkeypatch.setattr(ReviseScreen, "on_unmount", lambda _: None)
        await pilot.press("ctrl+l")

    monkeypatch.setattr("rcmcbr.tui.revise.screen._DRAFT_SECONDS", 600)
    monkeypatch.setattr(ReviseScreen, "action_match", lambda _: {}["[/odd"])
    app = PlannerApp(empty.casebase)
    app.run(headless=True, auto_pilot=meet_the_fault)
    said = " ".join(capsys.readouterr().err.split())
    assert app.return_code == 1
    assert "rcmcbr had to close" in said and "Traceback" not in said
    assert ("is kept as a draft" if writable else "could not be saved") in said
    assert [draft.revision["section"] for draft in Drafts(empty).all()] == ["x"] * writable
    report = (default_casebase().parent / "last-fault.txt").read_text(encoding="utf-8")
    assert "Traceback" in report and "[/odd" in report


def test_a_read_only_case_base_is_named_before_any_work_is_done(open_app, empty, monkeypatch):
    assert "read-only" not in open_app(empty).text
    monkeypatch.setattr("os.access", lambda path, _: path != empty.folder)
    open_app(empty).sees("This case base is read-only")


def test_the_tab_that_a_dialog_names_opens_from_it(open_app, empty, tmp_path):
    planner = open_app(empty)
    fill_blank_case(planner)
    planner.press("enter")
    planner.sees("Plan (F6) has it")
    planner.press("f6")
    planner.sees("The plan has no recurring task")
    sheet = tmp_path / "fmea.csv"
    sheet.write_text("Equipment,Failure mode\nFan,Blade cracks\n", encoding="utf-8")
    planner.press("f7")
    planner.paste(str(sheet))
    planner.press("enter", "i")
    planner.sees("Find (F2) searches them")
    planner.press("f2")
    planner.sees("What went wrong?", "2 cases")


def test_the_download_of_the_model_shows_its_progress(open_app, empty, monkeypatch):
    hub = pytest.importorskip("huggingface_hub")
    pytest.importorskip("onnxruntime")
    seen = threading.Event()

    def download(*_, tqdm_class):
        with tqdm_class(total=200, initial=20, disable=None, name="bar") as bar:
            bar.update(60)
            seen.wait(30)
        raise OSError

    monkeypatch.setattr(hub, "try_to_load_from_cache", lambda *_: None)
    monkeypatch.setattr(hub, "hf_hub_download", download)
    empty.settings_path.write_text("[retrieval]\nsemantic = true", encoding="utf-8")
    planner = open_app(empty, wait=False)
    planner.sees("Downloading the model", "40%")
    seen.set()
    planner.sees("Cannot fetch")


def test_a_file_from_before_1970_is_listed_on_windows_too(tmp_path, monkeypatch):
    def refuse(_):
        raise OSError(22, "Invalid argument")

    (tmp_path / "old.csv").touch()
    monkeypatch.setattr(files, "datetime", SimpleNamespace(fromtimestamp=refuse))
    assert [offer.label for offer in files.offers("old", tmp_path)[1]] == ["old.csv"]
