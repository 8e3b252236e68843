import os
import subprocess
import sys
import weakref
import zipfile

import numpy as np
import pytest

from rcmcbr.cases.store import CaseStore
from rcmcbr.retrieval import cache, index
from rcmcbr.retrieval.cache import cache_path
from rcmcbr.retrieval.reading import Reader
from rcmcbr.retrieval.search import Query, Retriever


def answers(retriever, queries):
    return [retriever.search(query, k=8, group=True).as_dict() for query in queries]


def fresh(workspace):
    cache_path(workspace).unlink(missing_ok=True)
    return Retriever(workspace)


@pytest.fixture
def texts_read(monkeypatch):
    read, terms = [], Reader.terms
    monkeypatch.setattr(Reader, "terms", lambda self, text: read.append(text) or terms(self, text))
    return read


def test_after_every_kind_of_change_the_answers_are_those_of_a_fresh_build(
    plant, random_case, random_query
):
    site = plant("zeppelin deflated", *(random_case() for _ in range(40)))
    store, retriever = CaseStore(site.workspace), Retriever(site.workspace)
    queries = [Query("zepelin flat"), Query("quokka stuck"), *(random_query() for _ in range(6))]

    def change(action):
        with store.transaction() as transaction:
            action(transaction)

    for step in (
        lambda: store.add(random_case() | {"functional_failure": "quokka\n[jammed]"}),
        lambda: store.add(random_case() | {"task": "A new column"}),
        lambda: change(lambda cases: cases.update(3, {"failure_mode": "quokkas seized"})),
        lambda: change(lambda cases: cases.update(4, {"status": "retired"})),
        lambda: change(lambda cases: cases.remove(1)),
        lambda: store.add(random_case()),
    ):
        step()
        assert retriever.refresh() and not retriever.refresh()
        updated, cached = answers(retriever, queries), answers(Retriever(site.workspace), queries)
        assert updated == cached == answers(fresh(site.workspace), queries)


@pytest.mark.parametrize(
    "added",
    [
        b"1,again\r\n",
        b",no id\r\n",
        b"3,caf\xe9\r\n",
        b"3,a,b\r\n",
        b"\r\n3,x",
        b"3,x",
        b" more\r\n",
    ],
)
@pytest.mark.parametrize("ending", [b"", b"\r\n"])
def test_rows_added_by_hand_are_read_as_the_store_reads_them(plant, ending, added):
    site = plant()
    before = b"id,failure_mode\r\n1,leak\r\n2,noise" + ending
    site.path.write_bytes(before)
    Retriever(site.workspace)
    site.path.write_bytes(before + added)
    retriever, cases = Retriever(site.workspace), CaseStore(site.workspace).load()
    assert [retriever.case(case.id) for case in cases] == list(cases)
    assert len(retriever) == len(cases)
    assert retriever.warnings == Retriever(site.workspace).warnings == cases.warnings


def test_only_what_changed_is_read_again(plant, texts_read, monkeypatch):
    site = plant("pump leak", "fan noisy")
    store, retriever = CaseStore(site.workspace), Retriever(site.workspace)
    texts_read.clear()
    store.add({"functional_failure": "belt torn", "task": "Look"})
    retriever.refresh()
    store.add({"functional_failure": "valve stuck"})
    monkeypatch.setattr(index, "_reread", pytest.fail)
    assert len(Retriever(site.workspace)) == 4
    assert texts_read == ["belt torn", "valve stuck"]


def test_an_edit_that_keeps_the_size_and_the_time_is_noticed(plant):
    site = plant("pump leak", "belt torn")
    retriever, before = Retriever(site.workspace), site.path.stat()
    site.path.write_bytes(site.path.read_bytes().replace(b"belt torn", b"gear worn"))
    os.utime(site.path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert site.search("gear worn")[0].similarity == 1
    assert retriever.refresh() and retriever.search(Query("gear worn"))[0].similarity == 1


def test_a_damaged_cache_changes_nothing(plant):
    site = plant("pump leak", "belt torn")
    expected, path = site.search("belt ripped"), cache_path(site.workspace)
    whole = path.read_bytes()
    at = whole.index(b"belt torn")
    for damaged in (b"", b"junk", whole[: len(whole) // 2], whole[:at] + b"m" + whole[at + 1 :]):
        path.write_bytes(damaged)
        assert site.search("belt ripped") == expected
    np.savez(path, about=np.array([{"a": "pickle"}]))
    assert site.search("belt ripped") == expected


def test_the_cache_holds_plain_arrays(plant):
    site = plant("pump leak")
    site.search("leak")
    with np.load(cache_path(site.workspace), allow_pickle=False) as arrays:
        assert all(arrays[name].dtype.kind in "iuf" for name in arrays)
    assert zipfile.is_zipfile(cache_path(site.workspace))


def test_a_cache_folder_that_cannot_be_made_only_costs_time(plant, monkeypatch):
    site = plant("pump leak")
    monkeypatch.setenv("RCMCBR_CACHE_DIR", str(site.path / "under-a-file"))
    assert site.ids("leak") == [1]


def test_other_code_does_not_use_the_cache(plant, texts_read, monkeypatch):
    site = plant("pump leak")
    Retriever(site.workspace)
    Retriever(site.workspace)
    assert texts_read == ["pump leak"]
    monkeypatch.setattr(cache, "_code_digest", lambda: b"another release")
    Retriever(site.workspace)
    assert texts_read == ["pump leak"] * 2


def test_a_long_build_reports_progress_and_can_be_cancelled(plant, monkeypatch):
    monkeypatch.setattr(index, "_SLOW_BYTES", 0)
    site, seen = plant("pump leak"), []
    retriever = Retriever(site.workspace, progress=seen.append)
    assert seen == sorted(seen) and (seen[0], seen[-1]) == (0, 1)
    site.write(["belt torn"])
    with pytest.raises(ZeroDivisionError):
        retriever.refresh(lambda _: 1 / 0)
    assert retriever.case(1).failure == "pump leak"
    assert retriever.refresh() and retriever.case(1).failure == "belt torn"


def test_an_outdated_index_is_freed_at_once(plant):
    site = plant("pump leak")
    retriever = Retriever(site.workspace)
    answers(retriever, [Query("leak", "Mill")])
    outdated = weakref.ref(retriever.ranker.table)
    site.write(["belt torn"])
    assert retriever.refresh() and outdated() is None


def test_a_cached_query_imports_nothing_heavy(starter):
    Retriever(starter)
    script = (
        "import sys; from rcmcbr.cli.main import cli\n"
        "cli(['retrieve', 'stuck', '--casebase', sys.argv[1]], standalone_mode=False)\n"
        "assert not {'sklearn', 'scipy', 'pandas', 'textual', 'onnxruntime'} & set(sys.modules)"
    )
    subprocess.run(
        [sys.executable, "-c", script, starter.casebase], check=True, capture_output=True
    )
