"""Importing a file in the app, by key presses."""

import threading

import pytest
from openpyxl import Workbook

from rcmcbr.cases.history import read_history
from rcmcbr.cases.store import CaseStore
from rcmcbr.tui.importing import viewing

FMEA = """Item,Failure mode,Effect,Severity,Occurrence,Detection,Zzz
Pump,Seal [/leaks],Oil on the floor,4,3,2,Worn face
Fan,Bearing seizes,Line stops,5,2,3,No grease
"""
ORDERS = """Order,Date,Equipment,Description,Cost
1,03/04/2024,Pump,Seal leaking,10
2,05/06/2024,Pump,Bearing broken,20
3,07/08/2024,Pump,Weekly inspection,5
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    made = tmp_path / "files"
    (made / "orders").mkdir(parents=True)
    (made / "fmea.csv").write_text(FMEA, encoding="utf-8")
    (made / "orders" / "2024.csv").write_text(ORDERS, encoding="utf-8")
    monkeypatch.chdir(made)
    return made


def preview(planner, path):
    planner.press("f7")
    planner.paste(f'"{path}"')
    planner.press("enter")


def stored(workspace, column):
    return CaseStore(workspace).load().column(column)


def choose(planner, label):
    index = [choice for choice, _ in planner.app.screen._choices].index(label)
    planner.press("home", *["down"] * index, "enter")


@pytest.mark.parametrize("size", [(80, 24), (120, 40)])
def test_pick_preview_correct_and_confirm(open_app, empty, folder, size):
    planner = open_app(empty, size)
    planner.press("f7", "enter")
    planner.sees("Importing adds 2 cases", "Seal [/leaks]", "I Import", "Esc Back")
    planner.press("end", "enter")
    choose(planner, "Cause")
    planner.press("r")
    choose(planner, "1 to 10")
    planner.sees("Cause ✓", "ratings 1 to 10 (given)")
    assert stored(empty, "id") == []
    planner.press("i")
    planner.sees("Added 2 cases")
    planner.press("enter")
    planner.type("bearing")
    planner.sees("Bearing seizes")
    assert stored(empty, "failure_cause") == ["Worn face", "No grease"]
    assert stored(empty, "rating_scale") == ["10", "10"]


def test_ambiguous_dates_are_asked_about_and_skipped_rows_listed(open_app, empty, folder):
    planner = open_app(empty, (120, 40))
    planner.press("f7", "down", "enter", "enter")
    planner.sees("Preview of 2024.csv", "skips 1 row", "(D)")
    assert "--" not in planner.text
    planner.press("k")
    planner.sees("Weekly inspection")
    planner.press("escape", "i")
    planner.sees("How are the dates written?")
    planner.press("down", "enter")
    planner.sees("2 dated failures", "month first")
    planner.press("i")
    assert [(day.month, day.day) for day in read_history(empty).dates] == [(3, 4), (5, 6)]


def test_repeating_adds_nothing_and_undo_takes_it_back(open_app, empty, folder):
    planner = open_app(empty)
    preview(planner, "fmea.csv")
    planner.press("i")
    planner.press("u", "enter")
    planner.sees("Importing adds 2 cases")
    assert stored(empty, "id") == []
    planner.press("i")
    planner.press("enter")
    preview(planner, "fmea.csv")
    planner.sees("imported already")
    planner.press("i", "escape", "f8")
    planner.sees("This removes 2 cases imported from fmea.csv")
    assert len(stored(empty, "id")) == 2
    planner.press("enter")
    assert stored(empty, "id") == []
    planner.press("f8")
    planner.sees("Nothing to undo")


def test_each_sheet_of_a_workbook_in_turn(open_app, empty, folder):
    book = Workbook()
    header, pump, fan = (line.split(",") for line in FMEA.splitlines())
    for name, row in (("Pumps", pump), ("Fans", fan)):
        sheet = book.create_sheet(name)
        sheet.append(header)
        sheet.append(row)
    book.save(folder / "book.xlsx")
    planner = open_app(empty)
    preview(planner, folder / "book.xlsx")
    planner.sees('sheet "Pumps"')
    planner.press("s", "home", "enter")
    planner.sees("is empty", "The preview stays")
    planner.press("enter", "i")
    planner.press("s", "down", "enter")
    planner.sees('sheet "Fans"')
    planner.press("i")
    assert stored(empty, "equipment") == ["Pump", "Fan"]


def test_a_file_with_no_known_header_is_mapped_by_hand_in_its_own_encoding(open_app, empty, folder):
    (folder / "odd.csv").write_bytes("Qq,Ww\nP1,Течь\nP2,Шум\n".encode("cp1251"))
    planner = open_app(empty, (120, 40))
    preview(planner, "odd.csv")
    planner.sees("It cannot be imported as it is")
    planner.press("i", "e")
    choose(planner, "Cyrillic (cp1251)")
    planner.press("down", "enter")
    choose(planner, "Failure")
    planner.press("i")
    assert stored(empty, "functional_failure") == ["Течь", "Шум"]


def test_a_file_that_cannot_be_read_says_why_and_another_can_be_tried(open_app, empty, folder):
    (folder / "blank.csv").write_bytes(b"")
    planner = open_app(empty, (120, 40))
    preview(planner, "blank.csv")
    planner.sees("Check the name")
    for name in ("missing [b].csv", "x" * 300):
        planner.press("ctrl+a")
        planner.paste(name)
        planner.press("enter")
        assert planner.app.screen.query_one(".problem").display
        assert "fault in rcmcbr" not in planner.text
    planner.press("ctrl+a")
    planner.type("FME")
    planner.press("enter")
    planner.sees("Preview of fmea.csv")


def test_a_long_read_can_be_left(open_app, empty, folder, monkeypatch):
    release, read = threading.Event(), viewing.read_sheets
    monkeypatch.setattr(viewing, "read_sheets", lambda *a, **k: release.wait(30) and read(*a, **k))
    planner = open_app(empty)
    planner.press("f7")
    planner.press("enter", wait=False)
    planner.sees("Reading the file")
    planner.press("escape")
    release.set()
    planner.press("escape")
    planner.sees("F6 Plan")
