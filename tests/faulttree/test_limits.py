import dataclasses
import math
import random
import subprocess
import sys
import threading

import pytest

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.exact import budget
from rcmcbr.faulttree.exact.budget import Budget
from rcmcbr.faulttree.exact.cut_sets import cut_sets
from rcmcbr.faulttree.exact.diagnosis import diagnose
from rcmcbr.faulttree.exact.importance import importance
from rcmcbr.faulttree.exact.tree import compile_tree
from rcmcbr.faulttree.model import Gate
from rcmcbr.faulttree.probabilities import event_probabilities
from tests.faulttree.random_trees import model_of

DEPTH = 5000


def chain(kind_at, last="end"):
    below = [*(f"g{n}" for n in range(1, DEPTH)), last]
    gates = [Gate(f"g{n}", kind_at(n), (f"e{n}", below[n])) for n in range(DEPTH)]
    return model_of(gates, {**{f"e{n}": 1e-4 for n in range(DEPTH)}, "end": 1e-4})


def tangle(events=300):
    """Random triples have no small diagram in any order."""
    rng, names = random.Random(1), [f"e{n}" for n in range(events)]
    triples = [Gate(f"g{n}", "and", tuple(rng.sample(names, 3))) for n in range(4 * events)]
    top = Gate("top", "or", tuple(gate.id for gate in triples))
    return model_of([top, *triples], dict.fromkeys(names, 0.01))


def test_a_deep_chain_of_or_gates():
    model = chain(lambda _: "or")
    tree, p = compile_tree(model), event_probabilities(model, None)
    assert tree.probability(p) == pytest.approx(1 - (1 - 1e-4) ** (DEPTH + 1))
    assert importance(tree, p)[-1].birnbaum == pytest.approx((1 - 1e-4) ** DEPTH)
    assert cut_sets(tree, p).count == DEPTH + 1


@pytest.mark.parametrize("last", ["end", "e0"], ids=["independent", "tied"])
def test_a_deep_chain_of_alternating_gates(last):
    model = chain(lambda n: "and" if n % 2 else "or", last)
    tree, p = compile_tree(model), event_probabilities(model, None)
    expected = 1e-4
    for n in reversed(range(DEPTH)):
        expected = 1e-4 * expected if n % 2 else 1e-4 + (1 - 1e-4) * expected
    assert tree.probability(p) == pytest.approx(expected, rel=1e-12)
    assert importance(tree, p)[0].posterior == pytest.approx(1e-4 / expected)
    assert cut_sets(tree, p).count == DEPTH // 2 + (last == "end")
    assert diagnose(tree, p, {}).explanation.failed == ("e0",)


def test_a_wide_vote():
    chances = {f"e{n}": 0.3 for n in range(120)}
    tree = compile_tree(model_of([Gate("top", "atleast", tuple(chances), k=40)], chances))
    tail = sum(math.comb(120, k) * 0.3**k * 0.7 ** (120 - k) for k in range(40, 121))
    assert tree.probability(chances) == pytest.approx(tail)
    assert cut_sets(tree, chances).count == math.comb(120, 40)


def test_another_order_is_tried_where_the_first_blows_up():
    """With every a before every b, the pairs need 2^40 nodes."""
    pairs = [Gate(f"g{n}", "and", (f"a{n}", f"b{n}")) for n in range(40)]
    extra = [f"c{n}" for n in range(60)]
    gates = [
        Gate("top", "and", ("wide", "pairs")),
        Gate("wide", "atleast", (*(f"a{n}" for n in range(40)), *extra), k=2),
        Gate("pairs", "or", tuple(pair.id for pair in pairs)),
        *pairs,
    ]
    chances = dict.fromkeys([*extra, *(name for pair in pairs for name in pair.inputs)], 0.1)
    tree = compile_tree(model_of(gates, chances), Budget(memory_mb=8))
    only_one_a = 40 * 0.01 * 0.9**99
    assert tree.probability(chances) == pytest.approx(1 - 0.99**40 - only_one_a)


@pytest.mark.parametrize(
    ("limits", "message"),
    [({"memory_mb": 2}, "2 MB of memory"), ({"seconds": 0.001}, "0.001 seconds")],
)
def test_a_tree_past_the_budget_is_refused_with_advice(limits, message):
    with pytest.raises(RcmcbrError, match=f"test.toml: .*{message}. Analyse its subsystems"):
        compile_tree(tangle(), Budget(**limits))


def test_cut_sets_past_the_budget_are_refused():
    model = tangle(20)
    tree = dataclasses.replace(compile_tree(model), budget=Budget(memory_mb=0.001))
    with pytest.raises(RcmcbrError, match="MB of memory"):
        cut_sets(tree, event_probabilities(model, None))


def test_too_many_events_are_refused(monkeypatch):
    monkeypatch.setattr(budget, "MOST_VARIABLES", 10)
    with pytest.raises(RcmcbrError, match="10 events"):
        compile_tree(tangle(11))


def test_cancelling_stops_the_work():
    before, calls = set(threading.enumerate()), []

    def cancel(share):
        calls.append(share)
        if len(calls) == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        compile_tree(tangle(), progress=cancel)
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()


def test_a_small_tree_loads_no_heavy_library():
    script = """
import sys
import rcmcbr.faulttree.openpsa.reader
from rcmcbr.faulttree.exact import cut_sets, diagnosis, importance, tree
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.model import Event, Gate, SystemModel
events = {name: Event(name, Probability(0.5)) for name in "ab"}
solved = tree.compile_tree(SystemModel("", "", "g", {"g": Gate("g", "or", ("a", "b"))}, events))
p = dict.fromkeys("ab", 0.5)
importance.importance(solved, p), cut_sets.cut_sets(solved, p), diagnosis.diagnose(solved, p, {})
print(sorted({"numpy", "pandas", "scipy", "textual"} & sys.modules.keys()))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8")
    assert done.stdout == "[]\n", done.stderr
