import pytest

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import analyse_tree
from rcmcbr.faulttree.laws import Probability, Rate, Weibull
from rcmcbr.faulttree.study.loading import open_study

TOP = 'gates.top = { type = "or", inputs = ["A"] }\n'
A = TOP + "events.A.probability = 0.1\n"
MEDIUM = 10**-2.301


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("probability = 1", Probability(1)),
        ("rate = 0", Rate(0)),
        ("mttf = 4000", Rate(0.00025)),
        ("weibull = { shape = 2, scale = 9 }", Weibull(2, 9)),
        ('opinions = { Ops = "medium" }', Probability(MEDIUM)),
    ],
)
def test_each_kind_of_event(load, text, law):
    assert load(f"{TOP}events.A.{text}").model.events["A"].law == law


@pytest.mark.parametrize(
    ("gate", "probability"),
    [
        ('type = "any", inputs = ["A", "B"]', 0.28),
        ('type = "AND", inputs = ["A", "B", "on"]', 0.02),
        ('type = "atleast", k = 2, inputs = ["A", "B", "on"]', 0.28),
        ('type = "not", inputs = ["A"]', 0.9),
        ('type = "xor", inputs = ["A", "B"]', 0.26),
        ('type = "noisy-or", inputs = ["A"], strengths = [0.5], leak = 0.2', 1 - 0.95 * 0.8),
    ],
)
def test_each_kind_of_gate(load, gate, probability):
    events = "id,probability\nA,0.1\nB,0.2\n"
    study = load(f"houses.on = true\ngates.top = {{ {gate} }}", events=events)
    assert analyse_tree(study).probability == pytest.approx(probability)


def test_tables_say_the_same_as_toml(load):
    inline = load("""
        gates.top = { type = "atleast", k = 2, inputs = ["A a", "B"], description = "Stop" }
        events."A a" = { weibull = { shape = 1.5, scale = 90 }, repair_hours = 2 }
        events.B.opinions = { hours = 10, E1 = "H", E2 = "L" }
        events.B.equipment = "Fan"
        events.B.repair_hours = { E1 = "Good" }""")
    tabled = load(
        "",
        gates='ID,Type,k,Inputs,Description\ntop,atleast,2,"A a, B",Stop\n',
        events="id;Weibull shape;weibull_scale;repair_hours\nA a;1,5;90;2\n",
        opinions="event,about,hours,equipment,E1,E2\nB,,10,Fan,high,low\nB,repair hours,,,G,\n",
    )
    assert tabled.model == inline.model
    assert len(tabled.files) == 4


def test_opinions_for_one_period_answer_for_it_and_scale_as_a_rate(load):
    study = load(TOP + 'events.A.opinions = { E1 = "M" }\nopinions.hours = 100')
    assert analyse_tree(study).probability == pytest.approx(MEDIUM)
    longer = analyse_tree(study, hours=300)
    assert longer.probability == pytest.approx(1 - (1 - MEDIUM) ** 3)
    assert "extrapolation" in longer.warnings[0]


def test_a_silent_expert_is_left_out_and_named(load):
    study = load(TOP + "experts = { E1 = 1, E2 = 9 }", opinions="event,E1,E2\nA,M,\n")
    assert study.model.events["A"].law == Probability(MEDIUM)
    assert "E2 gave no opinion on A" in study.warnings[0]


def test_a_column_of_remarks_is_passed_over(load):
    study = load(TOP, events="id,Remarks\nA,old\n", opinions="event,E1,Comments\nA,M,unsure\n")
    assert study.model.events["A"].law == Probability(MEDIUM)


def test_level_opinions_are_a_fixed_probability(load):
    study = load(TOP, opinions="event,hours,E1\nA,10,M\nA,20,M\n")
    assert study.model.events["A"].law == Probability(MEDIUM)
    assert "do not rise" in study.warnings[0]


def test_an_event_that_no_gate_takes_is_named(load):
    assert "takes B as an input" in load(A + "events.B.probability = 0.5").warnings[0]


def test_a_workspace_replaces_a_scale(write, empty):
    scale = '[scales.7-term]\nterms = [{ name = "Odd", triangle = [0.4, 0.5, 0.6] }]'
    (empty.folder / "opinion-scales.toml").write_text(scale, encoding="utf-8")
    study = open_study(write(TOP + 'events.A.opinions.E1 = "odd"'), empty.casebase)
    assert study.model.events["A"].law.value == pytest.approx(MEDIUM)


def test_a_chain_5000_deep(write, run):
    gates = "".join(f"G{n},or,G{n + 1} E{n}\n" for n in range(5000))
    events = "".join(f"E{n},0.0001\n" for n in range(5000))
    path = write("", gates="id,type,inputs\n" + gates, events=f"id,probability\nG5000,0\n{events}")
    assert f"is {1 - 0.9999**5000:.6g}:" in run("tree", path).stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (A + 'titel = "x"', 'nearest is "title"'),
        (A + 'kind = "ranking"', "rcmcbr rank"),
        (A + "events.A.probabilty = 1", 'events.A: "probabilty".*nearest is "probability"'),
        (A + "events.A.rate = 1", "both probability and rate"),
        (A + "events.A.repair_hours = 0", "repair_hours: 0 does not fit"),
        (A + "crews = 1.5", "whole number"),
        (A + "horizon = inf", "horizon: inf does not fit"),
        (A + 'houses.H = "yes"', "houses.H.*true or false"),
        (A + "houses.A = true", '"A" is defined twice'),
        (A + 'tables.events = "gone.csv"', "no file.*gone.csv"),
        (A + "experts.E1 = 0", "experts.E1: 0 does not fit"),
        (A + 'experts.E1.position = "Technician"', "experience_years is missing"),
        (A + 'opinions.scale = "mttf-hours"', "not a known scale"),
        (A + "opinions.gamma = 2", "gamma: 2 does not fit"),
        (TOP, '"A" is not a known event'),
        (TOP + 'events.A.description = "x"', "events.A: the event has no data"),
        (TOP + "events.A = 0.1", "events.A: 0.1 does not fit"),
        (TOP + "events.A.probability = 1.5", "events.A.probability: 1.5.*from 0 to 1"),
        (TOP + "events.A.probability = nan", "nan does not fit"),
        (TOP + "events.A.probability = true", "true does not fit"),
        (TOP + 'events.A.probability = "0.1"', 'the text "0.1"'),
        (TOP + "events.A.rate = -1", "-1 does not fit"),
        (TOP + "events.A.rate.base = 1", "per_hours is missing"),
        (TOP + "events.A.weibull.shape = 1", "scale is missing"),
        (TOP + 'events.A.opinions.E1 = "Hihg"', 'opinions.E1: "Hihg".*nearest is "High"'),
        (TOP + 'events.A.opinions.E1 = ""', "no expert gave an opinion"),
        (TOP + 'events.A.opinions.E7 = "H"\nexperts.E1 = 1', '"E7" is not a known expert'),
        (TOP + 'events.A = { opinions.E1 = "H", mttf.E1 = "G" }', "already judged"),
        (TOP + 'events.A.opinions = [{hours=1, E1="H"}, {hours=2, E1="L"}]', "cannot fall"),
        (TOP + 'gates.A = { type = "or", inputs = ["top"] }', "loop"),
        ('gates.top = { type = "or", k = 2, inputs = ["A"] }', '"or" gates have no k'),
        ('gates.top = { type = "nand", inputs = ["A"] }', "not a known type"),
        ('gates.top = { type = "or", inputs = "A" }', "a list of names"),
        ("", "no gates"),
    ],
)
def test_a_fault_is_refused_with_its_place(load, text, message):
    with pytest.raises(RcmcbrError, match=f"pump.toml.*{message}"):
        load(text)


@pytest.mark.parametrize(
    ("key", "table", "message"),
    [
        ("events", "id,probability\nA,0.1\nA,0.2\n", "row 3.*already defined at.*row 2"),
        ("events", "id,probability\nA,2\n", r"row 2 \(A\), probability: 2.0"),
        ("events", "id,probability\nA,0.1\n,0.2\n", "row 3: the row has no id"),
        ("events", "id,probabilty\nA,0.1\n", 'nearest is "probability"'),
        ("opinions", "event,E1\nA,Hihg\n", 'row 2, column "E1": "Hihg"'),
        ("opinions", "event,E1\nA,H\n,H\n", "row 3: the row names no event"),
        ("opinions", "event,hours,E1\nA,5,H\nA,5,L\n", "row 3: A is already judged at.*row 2"),
        ("opinions", "event,hours,E1\nA,10,L\nA,10.000000000000002,H\n", "already judged"),
        ("opinions", "event,hours,E1\nA,0,H\n", "row 2, hours: 0.0 does not fit"),
    ],
)
def test_a_fault_in_a_table_is_refused_by_row(load, key, table, message):
    with pytest.raises(RcmcbrError, match=f"{key}.csv.*{message}"):
        load(TOP, **{key: table})


@pytest.mark.parametrize(("heading", "message"), [("", "format = 1"), ("format = 2", "Upgrade")])
def test_the_format_must_be_one_that_is_known(tmp_path, heading, message):
    (tmp_path / "s.toml").write_text(f"{heading}\n{A}", encoding="utf-8")
    with pytest.raises(RcmcbrError, match=message):
        open_study(tmp_path / "s.toml")
