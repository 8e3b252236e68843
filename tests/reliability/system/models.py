"""Small studies built in memory, and the structure function by plain recursion."""

from itertools import product
from math import prod
from pathlib import Path

import numpy as np

from rcmcbr.faulttree.laws import Rate
from rcmcbr.faulttree.model import Event, Gate, SystemModel
from rcmcbr.faulttree.study.record import Study


def study(gates, events, houses=None, **fields):
    """`gates` are (kind or k, inputs), the top first; `events` are (law or rate, repair hours)."""
    model = SystemModel(
        "test",
        "test.toml",
        next(iter(gates)),
        {
            name: Gate(name, "atleast", tuple(inputs), k=kind)
            if isinstance(kind, int)
            else Gate(name, kind, tuple(inputs))
            for name, (kind, inputs) in gates.items()
        },
        {
            name: Event(name, Rate(law) if isinstance(law, float) else law, repair_hours=repair)
            for name, (law, repair) in events.items()
        },
        houses or {},
    )
    return Study(model, (Path("test.toml"),), "Test", **fields)


def bank(kind, *events):
    named = {f"e{position}": event for position, event in enumerate(events)}
    return study({"top": (kind, list(named))}, named)


def random_study(seed, event, count=5, kinds=("and", "or", 2)):
    """Gates share events and each other, and one has a house event."""
    random = np.random.default_rng(seed)
    events = {f"e{position}": event(random) for position in range(count)}
    gates = {}
    for name in ("g0", "g1", "g2"):
        kind = kinds[random.integers(len(kinds))]
        size = {"not": 1, "xor": 2}.get(kind, 3)
        gates[name] = (kind, random.choice([*events, *gates], size, replace=False).tolist())
    gates["switched"] = ("and", ["house", "g0"])
    top = (("or", 2)[seed % 2], ["switched", "g1", "g2"])
    return study({"top": top, **gates}, events, {"house": seed % 3 > 0})


def is_failed(model, down, name=None):
    name = name or model.top
    if name not in model.gates:
        return model.houses.get(name, name in down)
    gate = model.gates[name]
    count = sum(is_failed(model, down, child) for child in gate.inputs)
    return {
        "and": count == len(gate.inputs),
        "or": count > 0,
        "atleast": count >= gate.k,
        "not": count == 0,
        "xor": count == 1,
    }[gate.kind]


def subsets(model):
    for flags in product((False, True), repeat=len(model.events)):
        yield frozenset(name for name, flag in zip(model.events, flags, strict=True) if flag)


def enumerated(model, chances):
    """The probability that the system works."""
    return sum(
        prod(chances[name] if name in down else 1 - chances[name] for name in model.events)
        for down in subsets(model)
        if not is_failed(model, down)
    )
