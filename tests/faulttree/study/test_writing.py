from dataclasses import replace

import pytest

from rcmcbr.cases.workspace import starter_folder
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import analyse_tree
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.study.creating import Sketch, preview_sketch, save_sketch
from rcmcbr.faulttree.study.editing import set_opinion
from rcmcbr.faulttree.study.loading import open_study

TOP = 'gates.top = { type = "or", inputs = ["A"] }\n'
MEDIUM = 10**-2.301
SKETCH = Sketch(
    'Seal "A" leaks\\ [ñ]',
    {"Dry running": {"Shift lead": "Medium", "Fitter": " "}, "Grit": {"Fitter": "m"}},
    hours=8760,
    equipment="Pump 3/4",
)


@pytest.mark.parametrize(("combine", "top"), [("any", 1 - (1 - 0.35) ** 2), ("all", 0.35**2)])
def test_a_sketch_is_saved_as_a_study(empty, run, combine, top):
    saved = save_sketch(replace(SKETCH, combine=combine), empty)
    assert saved.name == "pump-3-4-seal-a-leaks-n"
    study = open_study(saved.name, empty.casebase)
    assert (study.failure, study.equipment) == (SKETCH.failure, "Pump 3/4")
    assert [event.description for event in study.model.events.values()] == list(SKETCH.causes)
    result = run.json("tree", saved.name, "--casebase", empty.casebase)
    assert (result["probability"], result["hours"]) == (pytest.approx(top), 8760)


def test_a_preview_saves_nothing(empty):
    assert analyse_tree(preview_sketch(SKETCH, empty)).probability > MEDIUM
    assert empty.studies() == {}


def test_a_sketch_replaces_and_hides_no_study(empty):
    sketch = replace(SKETCH, failure="Crane", equipment="")
    assert [save_sketch(sketch, empty).name for _ in range(2)] == ["crane-2", "crane-3"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"causes": {}}, "at least one cause"),
        ({"causes": {"Grit": {"E1": ""}}}, '"Grit"'),
        ({"causes": {"Grit": {"E1": "Often"}}}, "not a known term"),
        ({"causes": {"Grit": {"hours": "Low"}}}, "name of an expert"),
        ({"hours": float("nan")}, "hours"),
    ],
)
def test_a_faulty_sketch_is_not_saved(empty, change, message):
    with pytest.raises(RcmcbrError, match=message):
        save_sketch(replace(SKETCH, **change), empty)
    assert empty.studies() == {}


@pytest.mark.parametrize(
    "text",
    [
        'events.A.opinions = { E1 = "Low" }  # asked on Monday',
        '# Twice\n[events.A]\nopinions = [{ hours = 9, E1 = "VL" }, { hours = 20, E1 = "Low" }]',
        '[[events.A.opinions]]\nhours = 20\nE1 = "Low" # unsure',
    ],
)
@pytest.mark.parametrize("newline", [b"\n", b"\r\n"])
def test_an_edit_changes_one_word_of_the_toml(write, empty, text, newline):
    path = write(TOP + text)
    before = path.read_bytes().replace(b"\r", b"").replace(b"\n", newline)
    path.write_bytes(before)
    study = set_opinion(path, empty, "A", "E1", "Medium", hours=20 if "20" in text else None)
    assert path.read_bytes() == before.replace(b'"Low"', b'"Medium"')
    assert analyse_tree(study, hours=20).probability == pytest.approx(MEDIUM)


def test_an_edit_changes_one_cell_of_the_table(write, empty):
    table = "Workshop notes;;;\r\n\r\nEvent;note;e1;E2\r\nA;née 1.5;Low;M\r\n"
    path = write(TOP + "experts = { E1 = 1, E2 = 1 }", opinions=table)
    study = set_opinion(path, empty, "A", "E1", "M")
    assert study.files[1].read_bytes().decode("utf-8-sig") == table.replace("Low", "M")
    assert study.model.events["A"].law == Probability(MEDIUM)


@pytest.mark.parametrize("in_table", [True, False])
def test_an_opinion_is_added_and_another_withdrawn(write, empty, in_table):
    text = TOP + "experts = { E1 = 1, E2 = 1 }\n"
    if in_table:
        path = write(text, opinions="event,E1\nA,Low\n")
    else:
        path = write(text + 'events.A.opinions = { E1 = "Low" }')
    set_opinion(path, empty, "A", "E2", "M")
    assert set_opinion(path, empty, "A", "E1", "").model.events["A"].law == Probability(MEDIUM)


@pytest.mark.parametrize(
    ("event", "expert", "term", "hours", "message"),
    [
        ("A", "E1", "Often", 10, "not a known term"),
        ("A", "E1", "EH", 10, "cannot fall"),
        ("A", "E1", "", 10, "no expert gave"),
        ("A", "E1", "M", None, "these hours: 10, 20"),
        ("A", "E9", "M", 10, "not a known expert"),
        ("Z", "E1", "M", 10, "not a known event"),
    ],
)
def test_an_edit_that_would_break_the_study_is_refused(
    write, empty, event, expert, term, hours, message
):
    table = "event,hours,E1\nA,10,L\nA,20,H\n"
    path = write(TOP, opinions=table)
    with pytest.raises(RcmcbrError, match=message):
        set_opinion(path, empty, event, expert, term, hours=hours)
    assert path.with_name("opinions.csv").read_text(encoding="utf-8") == table


def test_a_shipped_study_is_copied_before_it_is_edited(empty):
    shipped = starter_folder() / "studies" / "filling-machine.toml"
    study = set_opinion(shipped, empty, "BE1", "E1", "2")
    assert {file.parent for file in study.files} == {empty.studies_folder}
    answers = [s.panel.judgements[0].question.answers["E1"] for s in (study, open_study(shipped))]
    assert answers == ["2", "9"]
