"""The first retain in a foreign file adds columns without either side parsing its rows twice."""

import csv
import io

import pytest

from rcmcbr.cases.store import CaseStore
from rcmcbr.retrieval import index
from rcmcbr.retrieval.search import Query, Retriever

FILES = {
    "unix": ('id,failure_mode\n1,"leak, bad"\n2,crack\n', True),
    "windows": ("\ufeffid;failure_mode;note\r\n1;leak;\r\n2;crack;x\r\n", True),
    "line break in a cell": ('id,failure_mode\n1,"leak\nbad"\n2,crack\n', False),
    "no last line end": ("id,failure_mode\n1,leak\n2,crack", False),
    "mixed line ends": ("id,failure_mode\r\n1,leak\n2,crack\r\n", False),
    "blank header cell": ("id,failure_mode,\n1,leak,\n2,crack,\n", False),
}


@pytest.mark.parametrize(("text", "quick"), FILES.values(), ids=FILES)
def test_the_index_and_the_file_agree_afterwards(empty, monkeypatch, text, quick):
    empty.casebase.write_bytes(text.encode())
    store, retriever = CaseStore(empty), Retriever(empty)
    before = [case.as_dict() for case in store.load()]
    store.add({"failure_mode": "seized", "equipment": "pump", "task": "free it"})
    if quick:
        monkeypatch.setattr(index, "_reread", None)
    retriever.refresh()

    cases = store.load()
    assert [case.as_dict() for case in cases[:2]] == before
    for reader in (retriever, Retriever(empty)):
        assert [reader.case(case.id) for case in cases] == list(cases)
        assert reader.search(Query(equipment="pump"))[0].case.id == 3
    saved = io.StringIO(store.read_bytes().decode("utf-8-sig"), newline="")
    assert len({len(row) for row in csv.reader(saved, delimiter=";" if ";" in text else ",")}) == 1


def test_an_edit_made_along_with_a_new_column_is_noticed(empty):
    empty.casebase.write_bytes(b"id,failure_mode\n1,leak\n2,crack\n")
    retriever = Retriever(empty)
    empty.casebase.write_bytes(b"id,failure_mode,task\n1,wear,\n2,crack,\n3,bent,x\n")
    retriever.refresh()
    assert retriever.case(1).failure == "wear"
