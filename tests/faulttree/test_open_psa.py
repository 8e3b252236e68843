import csv
import dataclasses
import itertools
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.exact.cut_sets import cut_sets
from rcmcbr.faulttree.exact.importance import importance
from rcmcbr.faulttree.exact.tree import compile_tree
from rcmcbr.faulttree.laws import Probability, Rate, Weibull
from rcmcbr.faulttree.model import Event, Gate
from rcmcbr.faulttree.openpsa.reader import read_open_psa
from rcmcbr.faulttree.openpsa.writer import open_psa_xml
from rcmcbr.faulttree.probabilities import event_probabilities
from tests.faulttree.random_trees import ANY, NOISY, model_of, random_model

A, B, C = (f'<event name="{name}"/>' for name in "abc")
TIME = "<system-mission-time/>"
# These take seconds, so the benchmark checks them.
SLOW = ("cea9601", "das9701", "edf9203", "edfpa14")


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def gate(name, formula, role="public"):
    return f'<define-gate name="{name}" role="{role}">{formula}</define-gate>'


def event(name, expression):
    return f'<define-basic-event name="{name}">{expression}</define-basic-event>'


def parameter(name, expression, unit="float"):
    return f'<define-parameter name="{name}" unit="{unit}">{expression}</define-parameter>'


def document(*definitions, outside=""):
    tree = f'<define-fault-tree name="T">\n{"".join(definitions)}</define-fault-tree>'
    return f"<opsa-mef>{tree}{outside}</opsa-mef>"


EVENTS = event("a", floats(0.1)) + event("b", floats(0.2)) + event("c", floats(0.3))


def probability(model, hours=1000):
    return compile_tree(model).probability(event_probabilities(model, hours))


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "model.xml").write_bytes(text.encode(encoding))
        return read_open_psa([tmp_path / "model.xml"], **options)

    return read


@pytest.fixture
def scram(tmp_path):
    if not shutil.which("scram"):
        pytest.skip("scram is not installed")

    def top_probability(text, hours=1000):
        (tmp_path / "scram.xml").write_text(text, encoding="utf-8")
        flags = f"--bdd --probability 1 --ccf 1 --mission-time {hours}".split()
        done = subprocess.run(["scram", *flags, tmp_path / "scram.xml"], capture_output=True)
        assert done.returncode == 0, done.stderr
        (result,) = ElementTree.fromstring(done.stdout).iter("sum-of-products")
        return pytest.approx(float(result.get("probability")), rel=1e-5)

    return top_probability


def test_reference_models(reference_data):
    folder = reference_data / "fault-trees"
    rows = list(csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()))
    quick = [row for row in rows if not any(name in row["files"].lower() for name in SLOW)]
    assert len(quick) > 20
    for row in quick:
        model = read_open_psa([folder / name for name in row["files"].split()])
        tree, p = compile_tree(model), event_probabilities(model, 8760)
        assert tree.probability(p) / float(row["probability"]) == pytest.approx(1, abs=1e-5)
        found = cut_sets(tree, p, 0)
        assert str(found.count if found else "") == row["cut_set_count"], row["files"]


def test_importance_on_a_large_diagram_matches_setting_each_event(reference_data):
    model = read_open_psa([reference_data / "fault-trees" / "aralia" / "edfpa15q.xml"])
    tree = compile_tree(model)
    p = {name: 0.001 * (1 + number % 17) for number, name in enumerate(model.events)}
    top = tree.probability(p)
    for row in importance(tree, p)[::20]:
        failed, working = (tree.probability({**p, row.id: state}) for state in (1.0, 0.0))
        assert row.birnbaum == pytest.approx(failed - working, abs=1e-14)
        assert (row.achievement_worth, row.reduction_worth) == pytest.approx(
            (failed / top, top / working)
        )


@pytest.mark.parametrize(
    ("formula", "truth"),
    [
        (f"<nand>{A}{B}{C}</nand>", lambda a, b, c: not (a and b and c)),
        (f"<nor>{A}{B}</nor>", lambda a, b, c: not (a or b)),
        (f"<iff>{A}{B}</iff>", lambda a, b, c: a == b),
        (f"<imply>{A}{B}</imply>", lambda a, b, c: b or not a),
        (f"<xor>{A}{B}{C}</xor>", lambda a, b, c: (a + b + c) % 2),
        (f'<cardinality min="1" max="2">{A}{B}{C}</cardinality>', lambda *x: 1 <= sum(x) <= 2),
        (f'<cardinality min="0" max="1">{A}{B}{C}</cardinality>', lambda *x: sum(x) <= 1),
        (f'<cardinality min="0" max="2">{A}{B}</cardinality>', lambda *x: True),
        (f"<or>{A}<and>{B}<not>{C}</not></and></or>", lambda a, b, c: a or (b and not c)),
        (f'<and>{A}<constant value="true"/></and>', lambda a, b, c: a),
        ('<constant value="false"/>', lambda *x: False),
        (B, lambda a, b, c: b),
        ("<not>" * 5001 + A + "</not>" * 5001, lambda a, b, c: not a),
    ],
    ids=range(13),
)
def test_formulas(read, formula, truth):
    tree = compile_tree(read(document(gate("top", formula), EVENTS)))
    for bits in itertools.product((0.0, 1.0), repeat=3):
        assert tree.probability(dict(zip("abc", bits, strict=True))) == bool(truth(*bits))


@pytest.mark.parametrize(
    "expression",
    [
        f"<exponential>{floats(1e-4)}{TIME}</exponential>",
        f"<exponential>{floats(1e-4)}<div>{TIME}{floats(2)}</div></exponential>",
        f"<GLM>{floats(0.02, 1e-3, 2e-3)}{TIME}</GLM>",
        f"<Weibull>{floats(2000, 1.5, 0)}{TIME}</Weibull>",
        f"<Weibull>{floats(2000, 1.5, 300)}{TIME}</Weibull>",
        *(
            f"<periodic-test>{floats(*values)}{TIME}</periodic-test>"
            for values in [
                (1e-3, 300, 50),
                (1e-3, 250, 0),
                (1e-3, 300, 2000),
                (1e-3, 0.01, 300, 50),
                (2e-3, 2e-3, 120, 30),
                (1e-3, 0.02, 300, 900),
            ]
        ),
        f"<uniform-deviate>{floats(0.1, 0.4)}</uniform-deviate>",
        f"<normal-deviate>{floats(0.3, 0.01)}</normal-deviate>",
        f"<lognormal-deviate>{floats(0.001, 3, 0.95)}</lognormal-deviate>",
        f"<lognormal-deviate>{floats(-6, 0.5)}</lognormal-deviate>",
        f"<gamma-deviate>{floats(2, 0.01)}</gamma-deviate>",
        f"<beta-deviate>{floats(2, 30)}</beta-deviate>",
        f"<histogram>{floats(0)}<bin>{floats(0.1, 3)}</bin><bin>{floats(0.5, 1)}</bin></histogram>",
        f"<sub>{floats(1, 0.2)}<pow>{floats(0.5, 3)}</pow><div>{floats(1)}<pi/></div></sub>",
        f"<div><mod>{floats(17, 5)}</mod><max>{floats(3, 8)}</max><sqrt>{floats(2)}</sqrt></div>",
        f"<ite><lt>{TIME}{floats(10)}</lt>{floats(0.1, 0.2)}</ite>",
        f'<switch><case><bool value="false"/>{floats(0.1)}</case>'
        f"<case><gt>{TIME}{floats(5)}</gt>{floats(0.2)}</case>{floats(0.3)}</switch>",
    ],
    ids=range(22),
)
def test_expressions_match_scram_as_read_and_as_written(read, scram, expression):
    text = document(gate("top", A), event("a", '<parameter name="q"/>'), parameter("q", expression))
    model = read(text)
    assert probability(model) == scram(text)
    assert probability(model) == scram(open_psa_xml(model))


def common_cause(kind, factors):
    members = "".join(f'<basic-event name="{name}"/>' for name in "abc")
    listed = "".join(
        f'<factor level="{k}">{floats(value)}</factor>' for k, value in factors.items()
    )
    return document(
        gate("top", f'<atleast min="2">{A}{B}{C}</atleast>'),
        outside=f'<define-CCF-group name="G" model="{kind}"><members>{members}</members>'
        f"<distribution><exponential>{floats(1e-4)}{TIME}</exponential></distribution>"
        f"<factors>{listed}</factors></define-CCF-group>",
    )


@pytest.mark.parametrize(
    ("kind", "factors"),
    [
        ("beta-factor", {3: 0.2}),
        ("MGL", {2: 0.2, 3: 0.4}),
        ("MGL", {2: 0.2}),
        ("alpha-factor", {1: 0.7, 2: 0.2, 3: 0.1}),
        ("phi-factor", {1: 0.7, 2: 0.2, 3: 0.1}),
    ],
)
def test_common_cause_groups_match_scram(read, scram, kind, factors):
    model = read(common_cause(kind, factors))
    assert probability(model) == scram(common_cause(kind, factors))
    assert probability(model) == scram(open_psa_xml(model))
    assert '"G" is applied' in model.warnings[0]


def test_private_names_hide_public_ones_inside_their_component(read):
    inside = gate("g", f"<and>{A}{B}</and>") + event("a", floats(0.5))
    component = f'<define-component name="part" role="private">{inside}</define-component>'
    model = read(document(gate("top", f'<or>{A}<gate name="part.g"/></or>'), component, EVENTS))
    assert model.gates["g"].inputs == ("T.part.a", "b")
    assert probability(model) == pytest.approx(1 - 0.9 * (1 - 0.5 * 0.2))


def test_several_top_gates_need_a_choice(read):
    text = document(gate("one", A), gate("two", B), EVENTS)
    assert probability(read(text, top="two")) == 0.2
    with pytest.raises(RcmcbrError, match=r"one, two\. Choose one with --top"):
        read(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "windows-1252"])
def test_the_declared_encoding_is_used(read, encoding):
    body = document(gate("top", f"<label>Fuite\n d’étanchéité &amp; co</label>{A}"), EVENTS)
    text = f'<?xml version="1.0" encoding="{encoding}"?>\r\n<!DOCTYPE opsa-mef>{body}'
    assert read(text, encoding).gates["top"].description == "Fuite d’étanchéité & co"


def one_event(expression, *more):
    return document(gate("top", A), event("a", expression), *more)


def doubling(levels):
    steps = (
        parameter(f"p{n + 1}", "<mean>" + f'<parameter name="p{n}"/>' * 2 + "</mean>")
        for n in range(levels)
    )
    return one_event(f'<parameter name="p{levels}"/>', parameter("p0", TIME), *steps)


REFUSALS = {
    'line 2: "x" is not a known gate': document(gate("top", '<gate name="x"/>'), EVENTS),
    '"a" is defined twice: also at .*line 2': document(gate("top", A), EVENTS, event("a", "")),
    '"top" is in a loop': document(gate("top", '<gate name="top"/>')),
    '"a" is used as a gate': document(gate("top", '<gate name="a"/>'), EVENTS),
    "there is no gate": document(EVENTS),
    'event "a" has no data': one_event("<label>Pump</label>"),
    'event "a" has probability 1.5': one_event(floats(1.5)),
    '"0,1" is not a number': one_event(floats("0,1")),
    '"nan" is not a number': one_event(floats("nan")),
    'holds the text "0.1"': one_event("0.1"),
    '"a" holds 2 elements': one_event(floats(0.1, 0.2)),
    'event "a": <div> of 1, 0': one_event(f"<div>{floats(1, 0)}</div>"),
    '"a" has rate -1': one_event(f"<exponential>{floats(-1)}{TIME}</exponential>"),
    '"q" is not a known parameter': one_event('<parameter name="q"/>'),
    '"q" is in a loop': one_event(floats(0), parameter("q", '<parameter name="q"/>')),
    'unit "fit" of "q"': one_event(floats(0), parameter("q", floats(1), "fit")),
    "nest over 100 deep": one_event("<abs>" * 5000 + floats(0) + "</abs>" * 5000),
    "over 10,000 terms": doubling(60),
    '<extern-function> "f" is not supported': one_event('<extern-function name="f"/>'),
    "<periodic-test> is not supported": one_event(
        f"<periodic-test>{floats(*[1] * 11)}</periodic-test>"
    ),
    "<priority-and> is not": document(gate("top", f"<priority-and>{A}{B}</priority-and>"), EVENTS),
    'attribute "max" of <atleast>': document(
        gate("top", f'<atleast min="1" max="1">{A}{B}</atleast>'), EVENTS
    ),
    '<define-event-tree> "E" is not': document(outside='<define-event-tree name="E"/>'),
    '<define-substitution> "S" is not': document(outside='<define-substitution name="S"/>'),
    "<xi:include> is not": document(outside='<xi:include href="more.xml"/>'),
    "no factor of level 2": common_cause("MGL", {3: 0.1}),
    "must add up to 1": common_cause("phi-factor", {1: 0.5, 2: 0.1}),
    'entity "p" is refused': '<!DOCTYPE opsa-mef [<!ENTITY p "0.1">]>' + one_event(floats("&p;")),
    "not well-formed XML: .*line 1": "<opsa-mef><model-data></opsa-mef>",
    "not well-formed XML: no element": "",
    "this is <html>": "<html/>",
}


@pytest.mark.parametrize("message", REFUSALS)
def test_faults_are_refused_with_the_file_and_name(read, message):
    with pytest.raises(RcmcbrError, match=rf"model\.xml.*{message}"):
        read(REFUSALS[message])


@pytest.mark.parametrize("doctype", ['[<!ENTITY p SYSTEM "{}">]', 'SYSTEM "{}"'])
def test_nothing_is_fetched_for_a_doctype(read, tmp_path, doctype):
    (tmp_path / "other.txt").write_text('<!ENTITY p "1">', encoding="utf-8")
    declared = doctype.format((tmp_path / "other.txt").as_uri())
    with pytest.raises(RcmcbrError, match=r"entity.* is refused"):
        read(f"<!DOCTYPE opsa-mef {declared}>" + one_event(floats("0.&p;")))


def test_scram_reads_what_is_written(read, scram):
    for seed in range(10):
        model = random_model(seed, NOISY if seed % 2 else ANY)
        text = open_psa_xml(model)
        assert probability(model) == scram(text), seed
        assert probability(read(text)) == pytest.approx(probability(model))


def test_any_name_and_text_can_be_written(read, scram):
    laws = {
        "pump 1": Rate(1e-4),
        "pump_1": Weibull(1.5, 4000),
        "1.é--": Probability(1e-15),
        "泵": Probability(0.25),
    }
    events = {name: Event(name, law, "<b> & \x07co", "P-101", 8.0) for name, law in laws.items()}
    model = dataclasses.replace(model_of([Gate("a b", "or", tuple(laws))], {}), events=events)
    again = read(open_psa_xml(model))
    assert probability(model) == scram(open_psa_xml(model))
    assert [event.law for event in again.events.values()] == list(laws.values())
    assert again.events["pump_1_2"] == Event("pump_1_2", Rate(1e-4), "pump 1: <b> & co", "P-101", 8)
