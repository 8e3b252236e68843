import pytest

from rcmcbr.cases.importing.mapping import FIELDS
from rcmcbr.cases.importing.vocabulary import PLACES, VAGUE, load_vocabulary
from rcmcbr.errors import RcmcbrError


def test_every_listed_name_means_its_field_and_is_not_hidden_by_a_kept_one(empty):
    words = load_vocabulary(empty)
    kept = set(words.phrases("headers", "keep"))
    for field in (*FIELDS, *PLACES, *VAGUE, "description"):
        for name in set(words.phrases("headers", field)) - kept:
            meanings = [meaning.field for meaning in words.meanings(name)]
            assert field in meanings and meanings[0] != "keep", (name, meanings)


@pytest.mark.parametrize(
    ("header", "field"),
    [
        ("Prob. of Det.", "detection"),
        ("Equipment Type", "machine"),
        ("Task Interval", "interval"),
        ("P-F Interval", "keep"),
        ("Created On", "date"),
        ("Created By", "keep"),
        ("REPORTDATE", "date"),
        ("Action Owner", "responsible"),
    ],
)
def test_the_head_word_decides(empty, header, field):
    assert load_vocabulary(empty).meanings(header)[0].field == field


@pytest.mark.parametrize("text", ["[headers]\nfailure = 'x'", "[headers]\ntask = 3", "task = 'x'"])
def test_a_faulty_list_of_the_workspace_is_named(empty, text):
    (empty.folder / "headers.toml").write_text(text, encoding="utf-8")
    with pytest.raises(RcmcbrError, match=r"headers\.toml"):
        load_vocabulary(empty)
