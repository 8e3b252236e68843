import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rcmcbr.cases.workspace import Workspace, starter_folder
from rcmcbr.errors import RcmcbrError
from rcmcbr.retrieval.grams import GramIndex
from rcmcbr.retrieval.lexicon import lexicon_files, load_lexicon
from rcmcbr.retrieval.reading import Reader
from rcmcbr.tables.text import fold

READER = Reader(load_lexicon(lexicon_files(Workspace(starter_folder() / "cases.csv"))))


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("L/H HOIST CYL LEAKING", ["left", "hoist", "cylinder", "leaking"]),
        ("c/o u/s a/c compressor", ["change out", "unserviceable", "a/c", "compressor"]),
        ("won’t start", ["not start"]),
        ("fails to fully close", ["fully", "not close"]),
        ("fails to open or close", ["not open", "not close"]),
        ("no flow", ["not flow"]),
        ("No.2 pump", ["2", "pump"]),
        ("P101A", ["p", "101", "a"]),
        ("fuite d'huile à côté", ["fuite", "d", "huile", "a", "cote"]),
        ("泵漏", ["泵", "漏", "泵漏"]),
        ("[/", ["[/"]),
    ],
)
def test_terms(text, terms):
    assert READER.terms(fold(text)) == terms


@given(st.text(st.sampled_from("lh/ cyno'tß́ﬁ½泵İ\u200b\n.2") | st.characters()))
def test_every_source_is_a_piece_of_the_text(text):
    assert all(piece and piece in text for _, piece, _ in READER.sources(text))


def test_sources_keep_the_spelling_of_the_text():
    assert READER.sources("Größe L/H Cyl") == [
        ("grosse", "Größe", ""),
        ("left", "L/H", "left"),
        ("cylinder", "Cyl", "cylinder"),
    ]


def test_no_abbreviation_is_written_out_into_another():
    for key, words in READER.lexicon.shorthand.items():
        if key not in READER.lexicon.readings and "/" not in words:
            assert READER.plain(words) == words, key


def test_n_gram_cosines_are_those_of_scikit_learn():
    from sklearn.feature_extraction.text import TfidfVectorizer

    words = ["pump", "pumps", "sump", "bearing", "wearing", "banana", "утечка", "a"]
    vectors = TfidfVectorizer(analyzer="char_wb", ngram_range=(2, 3), binary=True)
    matrix = vectors.fit_transform(words).toarray()
    index = GramIndex.build(words)
    assert np.array([index.cosines(word) for word in words]) == pytest.approx(matrix @ matrix.T)


def test_a_workspace_extends_the_lexicon(plant):
    site = plant("shuttle conveyor kaboomed", "zq tripped", "other thing", "cylinder")
    assert site.search("shuttle conveyor")[0].case.id == 1
    site.file(
        "abbreviations.toml", '[abbreviations]\n"Z.Q" = ""\nzq = "Shuttle conveyor"\ncyl = ""'
    )
    site.file("thesaurus.toml", 'states = ["kaboomed, wrecked"]')
    assert site.search("shuttle conveyor tripped")[0].expansions == {"zq": "shuttle conveyor"}
    assert site.search("wrecked")[0].words == ("kaboomed",)
    assert site.search("cyl")[0].similarity < 0.9


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("abbreviations.toml", "[abbreviations]\nzq = 3", 'entry "zq"'),
        ("abbreviations.toml", "abbreviations = 3", "under the line"),
        ("abbreviations.toml", "format = 2", "format = 1"),
        ("thesaurus.toml", 'stats = ["a, b"]', 'nearest is "states"'),
        ("thesaurus.toml", "states = [1]", "list of lines"),
    ],
)
def test_a_faulty_lexicon_is_refused_by_name(plant, name, text, message):
    site = plant("pump")
    site.file(name, text)
    with pytest.raises(RcmcbrError, match=f"{name}.*{message}"):
        site.search("pump")
