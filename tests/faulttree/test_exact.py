import itertools
import math

import numpy as np
import pytest

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.exact import bdd, wide_diagram
from rcmcbr.faulttree.exact.cut_sets import cut_sets
from rcmcbr.faulttree.exact.diagnosis import diagnose
from rcmcbr.faulttree.exact.importance import importance, pareto
from rcmcbr.faulttree.exact.tree import compile_tree
from rcmcbr.faulttree.model import Gate
from rcmcbr.faulttree.probabilities import event_probabilities
from tests.faulttree.random_trees import (
    ANY,
    COHERENT,
    NOISY,
    Table,
    gate_chance,
    model_of,
    random_model,
    worlds,
)

EXTREMES = (0.0, 1.0, 1e-15, 1e-15, 1e-15, 0.5, 0.3, 1 - 1e-12)


def close(expected):
    return pytest.approx(float(expected), rel=1e-8, abs=1e-300)


def solved(model):
    return compile_tree(model), event_probabilities(model, None)


@pytest.fixture(params=["lists", "arrays"])
def seeds(request, monkeypatch):
    """Small trees go down the path of large ones too."""
    if request.param == "lists":
        return range(60)
    monkeypatch.setattr(bdd, "LARGEST_WALK", 2)
    monkeypatch.setattr(wide_diagram, "_NARROWEST_MEAN_LEVEL", 0)
    return range(60, 85)


@pytest.mark.parametrize("chances", [None, EXTREMES], ids=["ordinary", "extreme"])
def test_importance_matches_enumeration(seeds, chances):
    for seed in seeds:
        model = random_model(seed, ANY if seed % 2 else COHERENT, chances, most_events=6)
        (tree, p), table = solved(model), Table(model)
        top = table.chance({model.top: True})
        assert tree.outcome(p) == (close(top), close(1 - top))
        for row in importance(tree, p):
            failed, working = (table.forced(model.top, row.id, state) for state in (True, False))
            assert row.birnbaum == close(failed - working), seed
            if not top:
                assert (row.posterior, row.criticality, row.reduction_worth) == (None,) * 3
                continue
            assert row.posterior == close(table.priors[row.id] * failed / top)
            assert row.fussell_vesely == close((top - working) / top)
            assert row.achievement_worth == close(failed / top)
            assert row.reduction_worth == close(top / working if working else math.inf)


def test_cut_sets_match_enumeration(seeds):
    for seed in seeds:
        model = random_model(seed, COHERENT, (0.0, 0.1, 0.2, 0.5, 1.0) if seed % 3 == 0 else None)
        tree, p = solved(model)
        cuts = [
            frozenset(name for name in model.events if states[name])
            for states, _ in worlds(model)
            if states[model.top]
        ]
        minimal = {cut for cut in cuts if not any(other < cut for other in cuts)}
        chances = sorted((math.prod(p[name] for name in cut) for cut in minimal), reverse=True)
        found = cut_sets(tree, p, 1000)
        assert found.count == len(found.likeliest) == len(minimal)
        assert {frozenset(cut.events) for cut in found.likeliest} == minimal
        assert [cut.probability for cut in cut_sets(tree, p, 3).likeliest] == pytest.approx(
            chances[:3]
        )
        assert tree.relevant == frozenset().union(*minimal)


@pytest.mark.parametrize("kinds", [ANY, NOISY], ids=["plain", "noisy"])
def test_diagnosis_matches_enumeration(seeds, kinds):
    for seed in seeds:
        model = random_model(seed, kinds, most_events=5)
        (tree, p), table = solved(model), Table(model)
        rng = np.random.default_rng(seed)
        names = rng.choice([*model.gates, *model.events], seed % 4, replace=False)
        given = {str(name): bool(rng.integers(2)) for name in names}
        evidence = given or {model.top: True}
        if not (overall := table.chance(evidence)):
            with pytest.raises(RcmcbrError, match="cannot happen"):
                diagnose(tree, p, given)
            continue
        found = diagnose(tree, p, given)
        assert found.evidence_probability == close(overall)
        assert found.top_probability == close(table.chance(evidence, {model.top: True}) / overall)
        for name in model.events:
            assert found.posteriors[name] == close(table.chance(evidence, {name: True}) / overall)
        joint = {}
        for states, weight, prior in table.rows:
            if all(states[name] == state for name, state in evidence.items()):
                failed = frozenset(name for name in model.events if states[name])
                joint[failed] = joint.get(failed, 0) + weight * prior
        # An event with no bearing on the evidence is left out of the explanation.
        asked = {check.id for check in found.checks}
        free = {name for name in p if name not in asked and 0 < found.posteriors[name] < 1}
        whole = frozenset(found.explanation.failed) | {name for name in free if p[name] > 0.5}
        assert joint[whole] == close(max(joint.values())), seed
        rest = math.prod(max(p[name], 1 - p[name]) for name in free)
        assert found.explanation.probability * rest == close(joint[whole] / overall)


def test_arrays_of_states_give_the_truth_table(seeds):
    for seed in seeds[:20]:
        model = random_model(seed)
        rows = [states for states, _ in worlds(model)]
        columns = {name: np.array([states[name] for states in rows]) for name in model.events}
        failed, working = compile_tree(model).outcomes(columns)
        assert failed.tolist() == [states[model.top] for states in rows]
        assert (failed + working == 1).all()


def test_survivals_keep_a_tiny_reliability():
    tree, _ = solved(model_of([Gate("top", "and", ("a", "b"))], {"a": 1, "b": 1}))
    survivals = {"a": np.array([1e-200, 1e-30]), "b": 1e-200}
    _, working = tree.outcomes({"a": np.ones(2), "b": 1.0}, survivals)
    assert working.tolist() == [close(2e-200), close(1e-30)]


@pytest.mark.parametrize("kind", ["and", "or", "atleast", "not", "xor", "noisy-or", "noisy-and"])
def test_house_events_work_under_every_gate(kind):
    names = {"not": ("h",), "xor": ("h", "a")}.get(kind, ("h", "a", "i"))
    noise = {"strengths": (0.9, 0.8, 0.7), "leak": 0.05} if kind.startswith("noisy") else {}
    gate = Gate("top", kind, names, k=2, **noise)
    for h, i in itertools.product((False, True), repeat=2):
        tree, p = solved(model_of([gate], {"a": 0.3}, {"h": h, "i": i}))
        true, false = (gate_chance(gate, [h, a, i][: len(names)]) for a in (True, False))
        assert tree.probability(p) == close(0.3 * true + 0.7 * false)


def test_an_event_that_cannot_matter_appears_with_no_importance():
    gates = [Gate("top", "or", ("a", "both")), Gate("both", "and", ("a", "absorbed"))]
    rows = importance(*solved(model_of(gates, {"a": 0.1, "absorbed": 0.2, "unused": 0.3})))
    assert rows[0].reduction_worth == math.inf
    assert [(row.id, row.birnbaum, row.criticality, row.posterior) for row in rows[1:]] == [
        ("absorbed", 0, 0, 0.2),
        ("unused", 0, 0, 0.3),
    ]
    assert {(row.achievement_worth, row.reduction_worth) for row in rows[1:]} == {(1, 1)}


def test_a_tiny_slope_beside_a_large_probability_keeps_its_digits():
    gate = Gate("top", "atleast", ("a", "b", "c", "d"), k=2)
    model = model_of([gate], {"a": 0.5, "b": 1e-15, "c": 1e-60, "d": 1e-15})
    table = Table(model)
    for name, slope in compile_tree(model).birnbaum(event_probabilities(model, None)).items():
        assert slope == close(table.forced("top", name, True) - table.forced("top", name, False))


def test_evidence_too_unlikely_for_a_float_is_still_possible():
    chances = {f"e{number}": 1e-15 for number in range(30)}
    gates = [Gate("top", "and", (*chances, "either")), Gate("either", "or", ("a", "b"))]
    tree, p = solved(model_of(gates, {**chances, "a": 0.5, "b": 0.2}))
    found = diagnose(tree, p, {})
    assert (found.posteriors["e0"], found.posteriors["a"]) == (1, close(0.5 / 0.6))
    assert found.explanation.failed == (*chances, "a")
    assert importance(tree, p)[-1].criticality == close(0.2 * 0.5 / 0.6)


def test_the_next_check_is_the_likeliest_unsettled_cause():
    gates = [Gate("top", "and", ("power", "any")), Gate("any", "or", ("a", "b", "c"))]
    tree, p = solved(model_of(gates, {"power": 0.5, "a": 0.1, "b": 0.3, "c": 0.2, "unused": 0.9}))
    assert [check.id for check in diagnose(tree, p, {}).checks] == ["b", "c", "a"]
    first = diagnose(tree, p, {"top": True, "b": False}).checks[0]
    assert (first.id, first.posterior) == ("c", close(0.2 / 0.28))
    assert first.bits == close(-(5 * math.log2(5 / 7) + 2 * math.log2(2 / 7)) / 7)


@pytest.mark.parametrize(
    ("evidence", "message"),
    [
        ({"top": False, "a": True}, "top=working, a=failed cannot happen"),
        ({"never": True}, "never=failed cannot happen"),
        ({"off": True}, "off=failed cannot happen"),
        ({"nevr": True}, 'The nearest is "never"'),
    ],
)
def test_bad_evidence_is_refused(evidence, message):
    gate = Gate("top", "or", ("a", "never", "off"))
    with pytest.raises(RcmcbrError, match=message):
        diagnose(*solved(model_of([gate], {"a": 0.1, "never": 0}, {"off": False})), evidence)


def test_pareto_stops_at_the_cause_that_reaches_the_share():
    chances = {"c": 1e-9, "a": 6e-9, "b": 2.5e-9, "d": 0.5e-9}
    causes = pareto(importance(*solved(model_of([Gate("top", "or", tuple(chances))], chances))))
    assert [(cause.id, round(cause.cumulative, 6)) for cause in causes] == [("a", 0.6), ("b", 0.85)]
    chances = {"a": 7.9e-9, "b": 2e-9, "c": 0.1e-9}
    causes = pareto(importance(*solved(model_of([Gate("top", "or", tuple(chances))], chances))))
    assert [cause.id for cause in causes] == ["a", "b"]


def test_cut_sets_are_counted_far_beyond_listing():
    pairs = [Gate(f"g{n}", "or", (f"a{n}", f"b{n}", f"c{n}")) for n in range(70)]
    chances = {name: 0.2 if name[0] == "b" else 0.1 for pair in pairs for name in pair.inputs}
    top = Gate("top", "and", tuple(pair.id for pair in pairs))
    found = cut_sets(*solved(model_of([top, *pairs], chances)), limit=2)
    assert found.count == 3**70
    assert [cut.probability for cut in found.likeliest] == [close(0.2**70), close(0.2**69 * 0.1)]


def test_a_tree_with_not_has_no_cut_sets():
    gates = [Gate("top", "and", ("a", "no")), Gate("no", "not", ("b",))]
    assert cut_sets(*solved(model_of(gates, {"a": 0.1, "b": 0.2}))) is None
    assert cut_sets(*solved(model_of(gates, {"a": 0.1}, {"b": False}))).count == 1
