import pytest

from rcmcbr.cases.policies import load_workshops
from rcmcbr.cycle.diagram_file import load_diagram
from rcmcbr.cycle.evidence.occurrence import load_occurrence_table
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.terms import load_terms
from rcmcbr.risk.weights import saved_weighting

LOADERS = {"terms": load_terms, "occurrence": load_occurrence_table, "workshops": load_workshops}
LOWEST = "{rating = 1, per_year = 0, probability = 0}"
TERM = '{name = "Bad", triangle = [8, 9, 10]}'


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_are_saved_into_a_file_of_any_encoding(empty, encoding):
    empty.settings_path.write_text("# Réglages de l'été\n[retrieval]\nk = 5\n", encoding=encoding)
    empty.save_settings("rank", {"weights": "equal"})
    assert (empty.settings("retrieval"), empty.settings("rank")) == ({"k": 5}, {"weights": "equal"})
    assert "# Réglages de l'été" in empty.settings_path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "load", "meant"),
    [
        ('[cycle]\ndiagam = "rcm2"', load_diagram, "diagram"),
        ("[rank]\nweight = {severity = 2}", saved_weighting, "weights"),
    ],
)
def test_a_misspelt_setting_does_not_leave_the_default_in_force(empty, text, load, meant):
    empty.settings_path.write_text(text, encoding="utf-8")
    with pytest.raises(RcmcbrError, match=rf'rcmcbr.toml.*The nearest is "{meant}"'):
        load(empty)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        *((name, "format = 2", "the only format") for name in LOADERS),
        ("terms", f"[severty]\nterms = [{TERM}]", 'nearest is "severity"'),
        ("terms", f"[severity]\nterms = [{TERM}, {TERM}]", "same name"),
        ("terms", f"[weight]\nterms = [{TERM}]", "from 0 to 1"),
        ("terms", '[severity]\nterms = [{name = "Bad", triangle = "123"}]', "square brackets"),
        ("terms", '[severity]\nterms = [{name = "Bad", triangle = [1, 2]}]', "three rising"),
        ("terms", '[severity]\nterms = [{name = "-", triangle = [1, 2, 3]}]', "a letter"),
        ("occurrence", f"levels = [{LOWEST}, {LOWEST}]", "must rise"),
        ("occurrence", "levels = [{rating = 1, per_year = 1, probability = 0}]", "from 0 for"),
        ("occurrence", "levels = [{rating = 11, per_year = 0, probability = 0}]", "1 to 10"),
        ("occurrence", "levels = [{rating = 1, per_year = nan, probability = 0}]", "per_year"),
        ("workshops", "[workshops]\nTM = 3", "workshops.TM"),
        ("workshops", "", "workshops is missing"),
    ],
)
def test_a_faulty_data_file_is_refused_by_name_and_key(empty, name, text, expected):
    (empty.folder / f"{name}.toml").write_text(text, encoding="utf-8")
    with pytest.raises(RcmcbrError, match=rf"{name}\.toml.*{expected}"):
        LOADERS[name](empty)
