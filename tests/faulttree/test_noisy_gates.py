import itertools

import pytest

from rcmcbr.faulttree.exact import explanation
from rcmcbr.faulttree.exact.cut_sets import cut_sets
from rcmcbr.faulttree.exact.diagnosis import diagnose
from rcmcbr.faulttree.exact.tree import compile_tree
from rcmcbr.faulttree.model import Gate
from rcmcbr.faulttree.probabilities import event_probabilities
from tests.faulttree.random_trees import NOISY, gate_chance, model_of, random_model


def network(gum, model):
    """pyAgrum makes the table of each noisy-OR itself. The other tables are filled in."""
    net = gum.BayesNet()
    priors = {**event_probabilities(model, None), **model.houses}
    for name, chance in priors.items():
        net.add(name, 2)
        net.cpt(name).fillWith([1.0 - chance, float(chance)])
    for gate in reversed(model.gates.values()):
        if gate.kind == "noisy-or":
            net.addNoisyORNet(gum.RangeVariable(gate.id, "", 0, 1), gate.leak)
            for name, strength in zip(gate.inputs, gate.strengths, strict=True):
                net.addWeightedArc(name, gate.id, strength)
            continue
        net.add(gate.id, 2)
        for name in gate.inputs:
            net.addArc(name, gate.id)
        for bits in itertools.product((0, 1), repeat=len(gate.inputs)):
            chance = float(gate_chance(gate, bits))
            net.cpt(gate.id)[dict(zip(gate.inputs, bits, strict=True))] = [1 - chance, chance]
    return net


def test_noisy_gates_match_pyagrum():
    gum = pytest.importorskip("pyagrum")
    compared = 0
    for seed in range(40):
        model = random_model(seed, NOISY, most_events=9)
        tree, p = compile_tree(model), event_probabilities(model, None)
        net = network(gum, model)
        assert tree.probability(p) == pytest.approx(gum.getPosterior(net, target=model.top)[1])
        if not 0 < tree.probability(p) < 1:
            continue
        evidence = {model.top: bool(seed % 3)}
        found = diagnose(tree, p, evidence)
        for name in model.events:
            expected = gum.getPosterior(net, evs={model.top: int(seed % 3 > 0)}, target=name)[1]
            assert found.posteriors[name] == pytest.approx(expected)
        compared += 1
    assert compared > 25


def test_cut_sets_name_the_leak_and_the_links():
    chances = {"a": 0.1, "b": 0.2}
    gate = Gate("top", "noisy-or", ("a", "b"), strengths=(1.0, 0.25), leak=0.01)
    found = cut_sets(compile_tree(model_of([gate], chances)), chances)
    assert [(cut.events, cut.probability) for cut in found.likeliest] == [
        (("a",), 0.1),
        (("b", "top (passed on from b)"), 0.05),
        (("top (leak)",), 0.01),
    ]


def test_the_explanation_weighs_each_cause_by_its_strength(monkeypatch):
    chances = {f"e{n}": 0.01 for n in range(30)} | {"common": 0.05, "potent": 0.03}
    gate = Gate("top", "noisy-or", tuple(chances), strengths=(0.6,) * 30 + (0.5, 0.95), leak=1e-3)
    tree = compile_tree(model_of([gate], chances))
    assert diagnose(tree, chances, {}).explanation.failed == ("potent",)
    monkeypatch.setattr(explanation, "_MOST_NODES_SEARCHED", 100)
    assert diagnose(tree, chances, {}).explanation is None
