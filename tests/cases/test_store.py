import csv
import io

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from rcmcbr.cases.creation import create_workspace
from rcmcbr.cases.safeguards import BACKUPS_KEPT, Safeguards
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace, starter_folder
from rcmcbr.errors import RcmcbrError

AWKWARD = [
    "seal [spare]",
    "[/",
    "NA",
    "007",
    "泵",
    'a "b", c',
    "x\r\ny",
    "=1+1",
    "'=x",
    "-",
    " @a ",
]


def store_of(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "cases.csv"
    path.write_bytes(text.encode(encoding))
    return CaseStore(Workspace(path))


def rows_of(store, delimiter=","):
    text = store.read_bytes().decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


def test_awkward_text_comes_back_unchanged_and_is_no_formula(empty):
    store = CaseStore(empty)
    for text in AWKWARD:
        assert store.get(store.add({"functional_failure": text}).id).failure == text
    with store.transaction() as change:
        change.update(1, {"task": "rewrite"})
    assert store.load().column("functional_failure") == AWKWARD
    assert not any(cell.lstrip()[:1] in tuple("=+-@") for row in rows_of(store) for cell in row)


@example(['a "q" b\nc'], ",")
@given(
    st.lists(st.text() | st.text('a",;\t\r\n1'), min_size=1, max_size=3), st.sampled_from(",;\t")
)
def test_any_text_survives_adding_and_rewriting(tmp_path_factory, texts, delimiter):
    store = store_of(tmp_path_factory.mktemp("any"), f"id{delimiter}failure_mode\n")
    ids = [store.add({"failure_mode": text, "note": text}).id for text in texts]
    assert [store.get(case_id)["note"] for case_id in ids] == texts
    with store.transaction() as change:
        change.rewrite()
    assert store.load().column("failure_mode") == texts


def test_a_row_quoted_inside_another_is_not_taken_for_a_case(tmp_path):
    store = store_of(tmp_path, "id,failure_mode\n7,real\n")
    store.add({"failure_mode": "note\n3,forged\n7,forged\n"})
    assert store.get(7).failure == "real"
    with pytest.raises(RcmcbrError, match="no case 3"):
        store.get(3)


def test_ids_are_not_reused_after_a_row_is_deleted(tmp_path):
    store = store_of(tmp_path, "id,failure_mode\n5,a\n")
    assert store.add({"failure_mode": "b"}).id == 6
    store.workspace.casebase.write_text("id,failure_mode\n5,a\n")
    assert store.add({"failure_mode": "c"}).id == 7
    with store.transaction() as change:
        change.remove(7)
    assert store.add({"failure_mode": "d"}).id == 8


def test_unknown_columns_and_header_spellings_survive(tmp_path):
    store = store_of(tmp_path, "Our Ref,Failure Mode,ID,Our Ref\n007,leak,4,NA\n")
    store.add({"failure_mode": "crack", "task": "weld"})
    assert rows_of(store) == [
        ["Our Ref", "Failure Mode", "ID", "Our Ref", "task"],
        ["007", "leak", "4", "NA", ""],
        ["", "crack", "5", "", "weld"],
    ]


def test_the_papers_codes_are_headers(tmp_path):
    header = "IDP;S;I;E;F;FF;FM;FE;RPN;MC;PT;II;R\n"
    case = store_of(tmp_path, header + "9;s;i;e;f;ff;fm;fe;300;OM;pt;23;TM\n").get(9)
    assert (case.location, case.failure, case["task"]) == ("s / i / e", "ff", "pt")
    rated = store_of(tmp_path, "FM,S,O,D\nleak,7,2,3\n").get(1)
    assert (rated["severity"], rated["section"]) == ("7", "")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
def test_a_case_base_saved_by_a_european_excel(starter, encoding):
    store = CaseStore(starter)
    before = {case.id: case.as_dict() for case in store.load()}
    header, *rows = rows_of(store)
    at = header.index("fuzzy_rpn")
    for row in rows:
        row[at] = row[at].replace(".", ",")
    buffer = io.StringIO()
    lines = [header, *sorted(rows, key=lambda row: row[5]), *[[""] * len(header)] * 3]
    csv.writer(buffer, delimiter=";").writerows(lines)
    starter.casebase.write_bytes(buffer.getvalue().encode(encoding))
    assert {case.id: case.as_dict() for case in store.load()} == before
    assert store.add({"functional_failure": "泵 течёт", "fuzzy_rpn": "1.5"}).id == 36
    after = {case.id: case.as_dict() for case in store.load()}
    assert after.pop(36)["functional_failure"] == "泵 течёт"
    assert after == before
    assert rows_of(store, ";")[-1][at] == "1,5"


def test_typed_rows_get_ids_that_stay(tmp_path):
    store = store_of(tmp_path, "Plant cases\n\nid,failure_mode\n,typed\n3.0,old\n\n,also typed\n")
    assert store.load().ids == [4, 3, 5]
    assert store.add({"failure_mode": "new"}).id == 6
    assert [row[0] for row in rows_of(store)] == ["Plant cases", "id", "4", "3.0", "5", "6"]


def test_faulty_rows_are_reported_by_row_and_kept(tmp_path):
    store = store_of(tmp_path, "id,failure_mode\n1,a\n1,b\nX-2,c\n2,d,spilt,over\n")
    said = []
    store.add({"failure_mode": "e", "task": "t"}, said.extend)
    assert [("row 3" in said[0]), ("row 4" in said[1]), ("row 5" in said[2])] == [True] * 3
    assert "duplicate of the one in row 2" in said[0]
    assert rows_of(store) == [
        ["id", "failure_mode", "original_id", "task"],
        ["1", "a", "", ""],
        ["3", "b", "1", ""],
        ["4", "c", "X-2", ""],
        ["2", "d", "", "", "spilt", "over"],
        ["5", "e", "", "t"],
    ]
    assert "row 5" in store.load().warnings[0]


def test_a_shifted_row_is_reported_even_if_its_last_cell_is_blank(tmp_path):
    store = store_of(tmp_path, "id,failure_mode,severity,task\n1,leak,7,\n2,pump 1,2,9,\n")
    for _ in range(2):
        (warning,) = store.load().warnings
        assert "row 3: it has more cells" in warning
        with store.transaction() as change:
            change.update(1, {"policy": "CM"})
    for padded in ("id,failure_mode,,\n1,a,,\n2,b\n", "id,failure_mode\n1,a,\n2,b,\n"):
        assert store_of(tmp_path, padded).load().warnings == ()


def test_a_number_that_could_be_thousands_is_not_guessed(tmp_path):
    store = store_of(tmp_path, 'id,failure_mode,interval,fuzzy_rpn\n1,a,"1,500","299,583"\n')
    case = store.get(1).as_dict()
    assert (case["interval"], case["fuzzy_rpn"]) == ("1,500", 299.583)


@pytest.mark.parametrize("data", [b"", b"a,b\n1,2\n", b"PK\x03\x04abc"])
def test_another_kind_of_file_is_refused_untouched(tmp_path, data):
    store = store_of(tmp_path, data.decode())
    with pytest.raises(RcmcbrError, match=r"cases\.csv"):
        store.add({"failure_mode": "x"})
    assert store.read_bytes() == data


def test_backups_rotate_and_hold_the_earlier_files(empty):
    store, earlier = CaseStore(empty), []
    for number in range(BACKUPS_KEPT + 2):
        earlier.append(store.read_bytes())
        store.add({"failure_mode": str(number)})
    assert [path.read_bytes() for path in Safeguards(empty).backups()] == earlier[-BACKUPS_KEPT:]


@pytest.mark.parametrize("marker", [".~lock.cases.csv#", "~$cases.csv"])
def test_a_file_open_in_a_spreadsheet_is_not_written(empty, marker):
    (empty.folder / marker).touch()
    with pytest.raises(RcmcbrError, match="open in Excel or LibreOffice"):
        CaseStore(empty).add({"failure_mode": "x"})


def test_an_outside_edit_during_a_save_is_not_overwritten(tmp_path):
    store = store_of(tmp_path, "id,failure_mode\n1,a\n")
    with pytest.raises(RcmcbrError, match="Another program"), store.transaction() as change:
        change.add({"failure_mode": "ours"})
        store.workspace.casebase.write_text("id,failure_mode\n1,b\n", newline="")
    assert store.load().column("failure_mode") == ["b"]


def test_a_removed_id_is_not_reused_if_the_save_is_cut_short(tmp_path, monkeypatch):
    def cut_short(path, data):
        path.write_bytes(data)
        raise KeyboardInterrupt

    store = store_of(tmp_path, "id,failure_mode\n1,a\n2,b\n")
    with monkeypatch.context() as patch:
        patch.setattr("rcmcbr.cases.store.write_atomically", cut_short)
        with pytest.raises(KeyboardInterrupt), store.transaction() as change:
            change.remove(2)
    assert store.add({"failure_mode": "c"}).id == 3


def test_text_that_excel_would_cut_is_refused(empty):
    with pytest.raises(RcmcbrError, match="task has 40,000 characters"):
        CaseStore(empty).add({"failure_mode": "x", "task": "t" * 40_000})


def test_creating_never_overwrites(tmp_path):
    (tmp_path / "studies").mkdir()
    (tmp_path / "studies" / "crane.toml").write_text("mine")
    workspace = create_workspace(tmp_path / "cases.csv")
    assert (tmp_path / "studies" / "crane.toml").read_text() == "mine"
    with pytest.raises(RcmcbrError, match="already exists"):
        create_workspace(workspace.casebase, "empty")
    assert workspace.casebase.read_bytes() == (starter_folder() / "cases.csv").read_bytes()
