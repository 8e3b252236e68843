import random
import subprocess
import sys

import pytest

import rcmcbr.tables.atomic
from rcmcbr.cases.history import read_history
from rcmcbr.cases.importing.commit import run_import
from rcmcbr.cases.importing.reading import ImportOptions
from rcmcbr.cases.importing.undo import undo_import
from rcmcbr.cases.store import CaseStore
from rcmcbr.errors import RcmcbrError

FMEA = "No.,Component,Failure mode,S,O,D\n1,Pump,Leaks,4,3,2\n2,Pump,Leaks,4,3,2\n3,Fan,Stops,5,1,1"
ORDERS = "Date,Asset,Description,Cost\n2023-01-20,Pump,Leak,1.5\n2023-02-20,Fan,Noise,2.0"


def test_twins_are_two_cases_and_a_repeat_adds_only_what_is_new(csv_file, load):
    assert len(load(csv_file(FMEA)).cases) == 3
    grown = "No.,Component,Failure mode,S,O,D\n1,Belt,Snaps,9,1,1\n" + "\n".join(
        f"{number},{line[2:]}" for number, line in enumerate(FMEA.splitlines()[1:], 2)
    )
    result = load(csv_file(grown, "renamed.csv"))
    assert result.table("equipment source_file source_row")[2:] == [
        "Fan|table.csv|4",
        "Belt|renamed.csv|2",
    ]
    assert result.skipped == dict.fromkeys((3, 4, 5), "already imported")


def test_a_dry_run_says_the_same_and_writes_nothing(csv_file, run, tmp_path):
    arguments = ("import", csv_file(ORDERS), "--casebase", tmp_path / "new" / "cases.csv")
    dry = run.json(*arguments, "--dry-run")
    assert not (tmp_path / "new").exists()
    real = run.json(*arguments)
    assert dry | {"dry_run": False, "import_id": real["import_id"]} == real
    assert (real["added"], real["history_added"], real["columns"]["Asset"]) == (2, 2, "equipment")


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("Colour,Size\nred,3", [], "--map"),
        ("Component,Failure mode", [], "empty"),
        (FMEA + "\n4,Fan,Stops, at times,5,1,1", [], "row 5 has 7 cells"),
        (FMEA + f"\n4,Fan,{'x' * 40_000},5,1,1", [], 'row 5, column "Failure mode"'),
        (FMEA, ["--map", "Componnt=equipment"], 'nearest is "Component"'),
        (FMEA, ["--map", "S=severty"], 'nearest is "severity"'),
        (FMEA, ["--rating-scale", "-1"], "--rating-scale"),
    ],
    ids=range(7),
)
def test_a_refused_import_creates_nothing(csv_file, run, tmp_path, text, flags, message):
    casebase = tmp_path / "new" / "cases.csv"
    assert message in run.refusal("import", csv_file(text), *flags, "--casebase", casebase)
    assert not casebase.parent.exists()


def test_undo_spares_what_was_edited_or_reused(csv_file, load, empty):
    load(csv_file(FMEA))
    with CaseStore(empty).transaction() as change:
        change.update(1, {"task": "Renew the seal"})
        change.add({"failure_mode": "Stops again", "from_case": "3"})
    report = undo_import(empty)
    assert report.kept == [(1, "changed since the import"), (3, "reused by case 4")]
    assert list(CaseStore(empty).load().ids) == [1, 3, 4]
    assert len(load(csv_file(FMEA)).report.new) == 1


def test_undo_goes_back_one_import_at_a_time_also_after_a_resave(csv_file, load, empty, run):
    first = load(csv_file(FMEA)).report.import_id
    load(csv_file(ORDERS))
    resaved = empty.casebase.read_text(encoding="utf-8-sig").replace(",", ";")
    resaved = resaved.replace("2023-01-20", "20.01.2023").replace(";1.5", ";1,5")
    empty.casebase.write_text(resaved, encoding="cp1252")
    undone = run.json("import", "--undo", "--casebase", empty.casebase)
    assert (undone["removed"], undone["history_removed"], len(read_history(empty))) == (2, 2, 0)
    assert run.json("import", "--undo", first, "--casebase", empty.casebase)["removed"] == 3
    assert "no import to undo" in run.refusal("import", "--undo", "--casebase", empty.casebase)


@pytest.mark.parametrize("doomed", [".pending", ".json", "history.csv", "Z.csv", "cases.csv"])
def test_a_failure_at_any_write_leaves_everything_as_it_was(
    csv_file, load, empty, monkeypatch, doomed
):
    load(csv_file("Date,Asset,Description\n2020-01-20,Belt,Torn"))
    before = (empty.casebase.read_bytes(), empty.history_path.read_bytes())
    replace = rcmcbr.tables.atomic._replace

    def failing(scratch, target):
        if target.name.endswith(doomed):
            raise OSError(28, "No space left")
        replace(scratch, target)

    monkeypatch.setattr(rcmcbr.tables.atomic, "_replace", failing)
    with pytest.raises(RcmcbrError, match="disk is full"):
        load(csv_file(ORDERS))
    assert (empty.casebase.read_bytes(), empty.history_path.read_bytes()) == before
    monkeypatch.setattr(rcmcbr.tables.atomic, "_replace", replace)
    assert undo_import(empty).removed == 1


def test_a_writer_killed_between_history_and_cases_leaves_no_failures(csv_file, load, empty):
    path = csv_file(ORDERS)
    script = (
        "import os; from rcmcbr.cases.store import CaseStore; from rcmcbr.cli.process import main;"
        "CaseStore._save = lambda *_: os._exit(9); main()"
    )
    command = [sys.executable, "-c", script, "import", path, "--casebase", empty.casebase]
    assert subprocess.run(command, check=False).returncode == 9
    assert b"Leak" in empty.history_path.read_bytes()
    assert len(read_history(empty)) == 0
    load(path)
    assert read_history(empty).column("case_id") == ["1", "2"]
    assert empty.history_path.read_bytes().count(b"Leak") == 1


@pytest.mark.parametrize("kind", ["xlsx", "fmea", "orders"])
def test_a_mangled_file_is_read_or_refused_but_never_crashes(book, tmp_path, kind):
    texts = {"fmea": FMEA.encode(), "orders": ORDERS.encode()}
    whole = texts.get(kind) or book(FMEA.replace(",", "|"), "B2:B3").read_bytes()
    chance, outcomes = random.Random(4), set()
    for _ in range(40):
        data, at = bytearray(whole), chance.randrange(len(whole))
        data[at : at + chance.choice([0, 1, 5, 10**6])] = chance.choices(b'",;\n\0\xff#', k=2)
        (tmp_path / "mangled").write_bytes(data)
        try:
            run_import(tmp_path / "mangled", tmp_path / "c.csv", ImportOptions(), dry_run=True)
            outcomes.add("read")
        except RcmcbrError as error:
            assert "mangled" in str(error)
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
