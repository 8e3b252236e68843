"""Trees with enough shared structure for every rewrite and for nested modules."""

import random

import numpy as np
import pytest

from rcmcbr.faulttree.exact.importance import importance
from rcmcbr.faulttree.exact.tree import compile_tree
from rcmcbr.faulttree.model import Gate
from tests.faulttree.random_trees import model_of

EVENTS = [f"e{number}" for number in range(13)]


def branching_model(seed):
    rng, gates, fresh = random.Random(seed), [], EVENTS.copy()
    used = [fresh.pop()]
    kinds = ["and", "or"] * 5 + ["atleast"] + ["not", "xor"] * (seed % 2)

    def grow(depth):
        if depth == 0 or (depth < 4 and rng.random() < 0.35):
            if fresh and rng.random() < 0.6:
                used.append(fresh.pop())
                return used[-1]
            return rng.choice(used[-4:])
        if gates and depth < 3 and rng.random() < 0.15:
            return rng.choice(gates).id
        kind = rng.choice(kinds)
        inputs = dict.fromkeys(grow(depth - 1) for _ in range(rng.randint(2, 3)))
        size = {"not": 1, "xor": 2}.get(kind, len(inputs))
        kind = kind if len(inputs) > 1 else "or"
        gates.append(Gate(f"g{len(gates)}", kind, tuple(inputs)[:size], k=2))
        return gates[-1].id

    grow(4)
    return model_of(gates[::-1], {name: rng.uniform(0.05, 0.9) for name in EVENTS})


def check(seed):
    model = branching_model(seed)
    p = {name: event.law.value for name, event in model.events.items()}
    rows = np.arange(2 ** len(EVENTS))
    states = {name: rows >> bit & 1 == 1 for bit, name in enumerate(EVENTS)}
    weights = np.prod([np.where(states[name], p[name], 1 - p[name]) for name in EVENTS], axis=0)
    for gate in reversed(model.gates.values()):
        count = np.sum([states[name] for name in gate.inputs], axis=0)
        fewest = {"and": len(gate.inputs), "atleast": gate.k, "not": 0}.get(gate.kind, 1)
        states[gate.id] = count == fewest if gate.kind in ("not", "xor") else count >= fewest
    top = weights * states[model.top]
    tree = compile_tree(model)
    assert tree.probability(p) == pytest.approx(top.sum()), seed
    for row in importance(tree, p):
        failed, working = top[states[row.id]].sum(), top[~states[row.id]].sum()
        assert row.birnbaum == pytest.approx(failed / p[row.id] - working / (1 - p[row.id])), seed


def test_rewriting_and_splitting_keep_the_function():
    for seed in range(80):
        check(seed)
