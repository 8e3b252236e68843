"""With the real model, which is fetched on first use."""

import shutil
import sqlite3
from contextlib import closing
from importlib.util import find_spec

import pytest

from rcmcbr.cases.store import CaseStore
from rcmcbr.errors import RcmcbrError
from rcmcbr.retrieval import encoder
from rcmcbr.retrieval.embeddings import VectorStore, shared_encoder
from rcmcbr.retrieval.search import Query, Retriever

needs_model = pytest.mark.skipif(
    not find_spec("onnxruntime"), reason='the "semantic" extra is not installed'
)
CASES = ("rats chewed the wiring", "invoice unpaid", "gearbox oil leak", "window smashed")


@pytest.fixture
def encoded(monkeypatch):
    texts, encode = [], encoder.Encoder.encode
    shared_encoder(None)
    monkeypatch.setattr(
        encoder.Encoder, "encode", lambda self, batch: texts.extend(batch) or encode(self, batch)
    )
    return texts


@needs_model
def test_meaning_finds_what_words_cannot(run, plant):
    site = plant(*CASES)
    ask = ("retrieve", "rodents", "-k", 1, "--casebase", site.path)
    assert run.json(*ask)["matches"][0]["similarity"] == 0
    assert run.json(*ask, "--semantic")["matches"][0]["id"] == 1
    site.file("rcmcbr.toml", "[retrieval]\nsemantic = true")
    assert run.json(*ask)["matches"][0]["id"] == 1
    assert run.json(*ask, "--no-semantic")["matches"][0]["similarity"] == 0


@needs_model
def test_the_rules_of_ranking_still_hold(plant):
    fuller = {"functional_failure": "oil leak", "equipment": "Oven", "failure_effect": "Late lunch"}
    retriever = Retriever(plant(fuller, "oil leak", "leak oil").workspace, semantic=True)
    ids = [match.case.id for match in retriever.search(Query("lubricant escaping"))]
    assert ids.index(1) < ids.index(2)
    best = retriever.search(Query("Leak oil"))[0]
    assert (best.case.id, best.similarity) == (3, 1)
    assert not Retriever(plant().workspace, semantic=True).search(Query("leak"))


@needs_model
def test_each_text_is_embedded_once(plant, encoded):
    site = plant(*CASES)
    first = Retriever(site.workspace, semantic=True).search(Query("rodents"))
    assert Retriever(site.workspace, semantic=True).search(Query("rodents")) == first
    encoded.clear()
    CaseStore(site.workspace).add({"functional_failure": "belt torn"})
    Retriever(site.workspace, semantic=True)
    assert encoded == ["belt torn"]


@needs_model
def test_damaged_vectors_are_made_again():
    store = VectorStore(shared_encoder(None))
    expected = store.vectors(CASES)
    with closing(sqlite3.connect(store.path)) as database, database:
        database.execute("UPDATE vectors SET vector = zeroblob(768)")
    assert store.vectors(CASES) == pytest.approx(expected, abs=1e-3)
    store.path.write_bytes(store.path.read_bytes()[:5000])
    assert store.vectors(CASES) == pytest.approx(expected, abs=1e-3)
    store.path = store.path / "under-a-file"
    assert store.vectors(CASES) == pytest.approx(expected, abs=1e-3)


@needs_model
def test_the_model_can_be_read_from_a_folder(plant, monkeypatch):
    from huggingface_hub import hf_hub_download

    site = plant(*CASES)
    site.file("rcmcbr.toml", '[retrieval]\nsemantic = true\nmodel = "minilm"')
    with pytest.raises(RcmcbrError, match="There is no model in"):
        site.ids("rodents")
    folder = site.path.with_name("minilm")
    folder.mkdir()
    shutil.copy(hf_hub_download(encoder.MODEL, "tokenizer.json"), folder)
    (folder / "model.onnx").write_bytes(b"cut short")
    with pytest.raises(RcmcbrError, match="Cannot load the model"):
        site.ids("rodents")
    shutil.copy(hf_hub_download(encoder.MODEL, "onnx/model.onnx"), folder)
    monkeypatch.setattr(encoder, "_fetch", pytest.fail)
    assert site.ids("rodents", k=1) == [1]


@needs_model
def test_a_failed_fetch_says_how_to_work_offline(monkeypatch):
    def unreachable(*_):
        raise OSError

    monkeypatch.setattr("huggingface_hub.try_to_load_from_cache", lambda *_: None)
    monkeypatch.setattr("huggingface_hub.hf_hub_download", unreachable)
    with pytest.raises(RcmcbrError, match='model = "FOLDER"'):
        encoder.Encoder()


def test_without_the_extra_the_message_says_how_to_install_it(run, monkeypatch):
    shared_encoder.cache_clear()
    monkeypatch.setattr(encoder, "find_spec", lambda _: None)
    assert 'pip install ".[semantic]"' in run.refusal("retrieve", "leak", "--semantic")
