"""The plan as a workbook and as CSV, and what every export must never do."""

import csv
import errno
import os
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

from rcmcbr.tables.reader import read_table

FORMULAS = ("=1+1", "+SUM(A1)", "-2+3", "@cmd", "<r>x</r>")
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"


def records(sheet):
    header, *rows = sheet.iter_rows(values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def hostile(text):
    return dict.fromkeys(("task", "equipment", "installation", "responsible"), text) | {
        "functional_failure": text,
        "questions": f"{text} yes",
    }


def test_the_workbook_has_a_sheet_for_each_list(plant, run, tmp_path):
    ratings = {"severity": "8", "occurrence": "3", "detection": "2", "rating_scale": "10"}
    plant(
        {**ratings, "interval": "23 days", "questions": "Hidden? no | Wears? yes"},
        {"interval": "often"},
        {"policy": "RD", "interval": "", "questions": "Hidden? yes | Test? no | Wears? no"},
        {"policy": "CM", "interval": ""},
        {"policy": "", "interval": ""},
        {"policy": "", "interval": "", "task": ""},
    )
    run("plan", "-o", tmp_path / "plan.xlsx")
    book = load_workbook(tmp_path / "plan.xlsx")
    lists = ("Tasks", "Incomplete tasks", "Redesigns", "Run to failure", "Proposed tasks")
    for case_id, name in enumerate((*lists, "No decision"), 1):
        assert [row["Case"] for row in records(book[name])] == [case_id]
    expected = {"Interval": "23 days", "Round every": "2 weeks", "Classic RPN": 48}
    expected |= {"Responsible": "TM", "Policy": "TBM", "Reasons": "Hidden? No.\nWears? Yes."}
    assert expected.items() <= records(book["Tasks"])[0].items()
    assert records(book["Incomplete tasks"])[0]["Interval"] == "often"
    assert records(book["Crews"])[0]["Rounds a year"] == 26.07
    worksheet = records(book["Decision worksheet"])
    answers = [[cell for name, cell in row.items() if "?" in name] for row in worksheet]
    assert answers == [["No", None, "Yes"], [None] * 3, ["Yes", "No", "No"], [None] * 3]
    assert any(row["Subject"] == "Warning" for row in records(book["Summary"]))


def test_an_empty_workbook_opens_at_the_reason(plant, run, tmp_path):
    plant()
    run("plan", "-o", tmp_path / "plan.xlsx")
    assert "has no cases" in load_workbook(tmp_path / "plan.xlsx").active["B2"].value


def test_the_csv_is_flat_and_its_text_reads_back(plant, run, tmp_path):
    plant(*map(hostile, FORMULAS), {"policy": "RD", "task": '密封, "new"\nline'})
    path = tmp_path / "plan.CSV"
    run("plan", "-o", path)
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["list"] for row in rows] == ["tasks"] * len(FORMULAS) + ["redesigns"]
    assert not [cell for row in rows for cell in row.values() if cell.startswith((*"=+-@",))]
    assert (rows[0]["interval"], rows[0]["interval_unit"]) == ("1", "months")
    assert set(read_table(path).texts("task")) == {*FORMULAS, '密封, "new"\nline'}


def test_libreoffice_opens_it_ready_to_read(plant, run, tmp_path, libreoffice):
    long = "Strip the pump, measure the sleeve and the bore, and renew whatever is worn. " * 2
    plant({"task": long, "responsible": "TE"}, *map(hostile, FORMULAS))
    files = tmp_path / "plan.xlsx", tmp_path / "flat.csv"
    for file in files:
        run("plan", "-o", file)
    book, flat = (ElementTree.parse(file) for file in libreoffice(*files))
    for opened in (book, flat):
        assert not [
            cell for cell in opened.iter(f"{TABLE}table-cell") if cell.get(f"{TABLE}formula")
        ]
    texts = {"".join(cell.itertext()).strip() for cell in book.iter(f"{TABLE}table-cell")}
    assert texts >= set(FORMULAS)

    sheets = {sheet.get(f"{TABLE}name"): sheet for sheet in book.iter(f"{TABLE}table")}
    assert list(sheets) == ["Tasks", "Rounds", "Crews", "Decision worksheet", "Summary"]
    filters = book.iter(f"{TABLE}database-range")
    assert [f.get(f"{TABLE}display-filter-buttons") for f in filters] == ["true"] * len(sheets)
    # LibreOffice saves no view without a window, so the frozen header is read from our file.
    assert {sheet.freeze_panes[1:] for sheet in load_workbook(files[0])} == {"2"}

    def inches(element, key):
        name = element.get(f"{TABLE}style-name")
        style = next(s for s in book.iter(f"{STYLE}style") if s.get(f"{STYLE}name") == name)
        size = style[0].get(f"{STYLE}{key}")
        return float(size[:-2]) / {"in": 1, "cm": 2.54, "mm": 25.4}[size[-2:]]

    widths = [inches(c, "column-width") for c in sheets["Tasks"].iter(f"{TABLE}table-column")]
    assert min(widths) > 0.45
    assert 2.5 < max(widths) < 9
    rows = list(sheets["Tasks"].iter(f"{TABLE}table-row"))
    tall = next(row for row in rows if "Strip the pump" in "".join(row.itertext()))
    # At 11 points, about 15 letters go to the inch, and 6 lines.
    assert inches(tall, "row-height") >= len(long) / 15 / max(widths) / 6


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.html", "plan.csv"])
def test_a_failed_export_leaves_the_earlier_file(plant, run, tmp_path, monkeypatch, name):
    plant({})
    path = tmp_path / "out" / name
    assert "folder does not exist" in run.refusal("plan", "-o", path)
    path.parent.mkdir()
    path.write_bytes(b"earlier")

    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left")

    monkeypatch.setattr(os, "fsync", full_disk)
    assert "disk is full" in run.refusal("plan", "-o", path)
    assert [(file, file.read_bytes()) for file in path.parent.iterdir()] == [(path, b"earlier")]


def test_it_never_writes_over_the_workspace(plant, run, monkeypatch):
    workspace = plant({})
    before = workspace.casebase.read_bytes()
    monkeypatch.chdir(workspace.folder)
    for name in ("cases.csv", "../plant/cases.csv", "history.csv", "../plant/history.csv"):
        assert "own data" in run.refusal("plan", "-o", name)
    assert ".xlsx" in run.refusal("plan", "-o", "plan.pdf")
    assert workspace.casebase.read_bytes() == before
    assert not workspace.history_path.exists()
