import io

import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rcmcbr.api.export import export
from rcmcbr.api.importing import import_file, undo_import
from rcmcbr.cases.creation import create_workspace
from rcmcbr.cases.store import CaseStore
from rcmcbr.reports.workbook import Tab, workbook_bytes

FORMATS = ["xlsx", "csv", "json"]


def filled(workspace):
    cases = CaseStore(workspace).load()
    return {case.id: {name: text for name, text in case.cells.items() if text} for case in cases}


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_starter_imports_again_unchanged(starter, empty, tmp_path, run, suffix):
    with CaseStore(starter).transaction() as change:
        change.remove(3)
        change.update(4, {"status": "retired", "Tag no.": "007"})
    path = tmp_path / f"fmea.{suffix}"
    run.json("export", "-o", path, "--casebase", starter.casebase)
    assert run.json("import", path, "--casebase", empty.casebase)["warnings"] == []
    assert filled(empty) == filled(starter)
    assert run.json("import", path, "--casebase", starter.casebase)["added"] == 0
    assert undo_import(casebase=empty.casebase).removed == len(filled(starter))


@pytest.mark.parametrize("suffix", FORMATS)
@settings(max_examples=10)
@given(texts=st.lists(st.text(min_size=1, max_size=12), min_size=1, max_size=8))
@example(
    texts=["=1+1", " a\r\nb ", "'-x", "<r>x</r>", "_x000D_", "#REF!", "1.50", "1.234", "\0", " "]
)
def test_any_text_survives(tmp_path_factory, suffix, texts):
    folder = tmp_path_factory.mktemp("trip")
    one, two = (create_workspace(folder / name, "empty") for name in ("one.csv", "two.csv"))
    with CaseStore(one).transaction() as change:
        for text in texts:
            change.add({"failure_mode": text, "interval": text.replace(",", ""), "Note": text})
    export(folder / f"fmea.{suffix}", casebase=one.casebase)
    import_file(folder / f"fmea.{suffix}", casebase=two.casebase)
    assert filled(two) == filled(one)


def test_links_follow_ids_that_were_taken(empty, tmp_path):
    other = create_workspace(tmp_path / "other.csv", "empty")
    CaseStore(other).add({"failure_mode": "Ours"})
    CaseStore(empty).add({"failure_mode": "Old"})
    CaseStore(empty).add({"failure_mode": "New", "revises": "1"})
    import_file(export(casebase=empty.casebase), casebase=other.casebase)
    assert filled(other)[3] == {"failure_mode": "New", "revises": "2"}


def test_a_dataframe_is_imported(empty):
    table = pd.DataFrame({"Failure mode": ["Leaks", "Stops"], "Severity": [4.0, None]})
    assert import_file(table, rating_scale=5, casebase=empty.casebase).added == 2
    assert CaseStore(empty).load().column("severity") == ["4", ""]


@pytest.mark.parametrize(("name", "message"), [("cases.csv", "own cases.csv"), ("x.pdf", ".xlsx")])
def test_export_refuses_a_bad_name(starter, run, name, message):
    assert message in run.refusal(
        "export", "-o", starter.folder / name, "--casebase", starter.casebase
    )


@pytest.mark.parametrize("command", ["export", "plan"])
@pytest.mark.parametrize("name", ["opinions.csv", "ratings.xlsx"])
def test_a_table_of_a_study_is_never_written_over(starter, run, command, name):
    table = starter.studies_folder / name
    table.write_bytes(b"mine")
    assert f"own {name}" in run.refusal(command, "-o", table, "--casebase", starter.casebase)
    assert table.read_bytes() == b"mine"


def test_a_workbook_is_ready_to_read_and_holds_no_formula():
    data = workbook_bytes([Tab("Plan", ["Task", "RPN"], [["=1+1", 8], ["word " * 40, None]])])
    sheet = openpyxl.load_workbook(io.BytesIO(data))["Plan"]
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["B2"].value) == ("=1+1", "s", 8)
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:B3")
    assert 30 < sheet.column_dimensions["A"].width < 100
