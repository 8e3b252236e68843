"""Seeded random trees, and their truth tables worked out by plain enumeration."""

import itertools
import math
import random
from fractions import Fraction

from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.model import Event, Gate, SystemModel

COHERENT = ("and", "or", "and", "or", "atleast")
ANY = (*COHERENT, "not", "xor")
NOISY = ("and", "or", "noisy-or", "noisy-or", "noisy-and", "not")


def model_of(gates, chances, houses=None):
    """The first gate is the top."""
    events = {name: Event(name, Probability(chance)) for name, chance in chances.items()}
    by_id = {gate.id: gate for gate in gates}
    return SystemModel("test", "test.toml", gates[0].id, by_id, events, houses or {})


def random_model(seed, kinds=ANY, chances=None, most_events=7):
    rng = random.Random(seed)
    events = {
        f"e{number}": rng.choice(chances) if chances else rng.uniform(0.01, 0.9)
        for number in range(rng.randint(3, most_events))
    }
    houses = {"on": True, "off": False} if seed % 4 == 0 else {}
    names, unused, gates = [*events, *houses], list(events), []
    total = rng.randint(2, 8)
    for number in range(total):
        kind = rng.choice(kinds)
        size = {"not": 1, "xor": 2}.get(kind, rng.randint(2, 4 if number == total - 1 else 3))
        rng.shuffle(unused)
        fresh = unused[: size if number == total - 1 else rng.randint(1, size)]
        inputs = tuple(dict.fromkeys([*fresh, *rng.sample(names, len(names))]))[:size]
        noisy = kind.startswith("noisy")
        gates.append(
            Gate(
                f"g{number}",
                kind,
                inputs,
                k=rng.randint(1, len(inputs)) if kind == "atleast" else 0,
                strengths=tuple(rng.choice([1.0, rng.random(), rng.random()]) for _ in inputs)
                if noisy
                else (),
                leak=rng.choice([0.0, rng.uniform(0, 0.2)]) if noisy else 0.0,
            )
        )
        names.append(gates[-1].id)
        unused = [name for name in unused if name not in inputs] + [gates[-1].id]
    return model_of(gates[::-1], events, houses)


def gate_chance(gate, inputs):
    """The chance that a gate is true, from the textbook definitions."""
    links = list(zip(gate.strengths, inputs, strict=False))
    match gate.kind:
        case "noisy-or":
            return 1 - (1 - gate.leak) * math.prod(1 - s for s, failed in links if failed)
        case "noisy-and":
            return (1 - gate.leak) * math.prod(1 - s for s, failed in links if not failed)
    fewest = {"and": len(inputs), "or": 1, "atleast": gate.k, "not": 0, "xor": 1}[gate.kind]
    most = {"not": 0, "xor": 1}.get(gate.kind, len(inputs))
    return int(fewest <= sum(inputs) <= most)


def worlds(model):
    """Each state of all events and gates, with its chance given the states of the events."""
    for bits in itertools.product((False, True), repeat=len(model.events)):
        branches = [({**dict(zip(model.events, bits, strict=True)), **model.houses}, 1)]
        for gate in reversed(list(model.gates.values())):
            branches = [
                ({**states, gate.id: failed}, weight * chance)
                for states, weight in branches
                for true in [gate_chance(gate, [states[name] for name in gate.inputs])]
                for failed, chance in ((True, true), (False, 1 - true))
                if chance
            ]
        yield from branches


class Table:
    """Sums over the worlds of a model, in exact fractions unless a gate is noisy."""

    def __init__(self, model):
        self.priors = {name: Fraction(event.law.value) for name, event in model.events.items()}
        self.rows = [(states, weight, self._prior(states)) for states, weight in worlds(model)]

    def _prior(self, states, without=None):
        pairs = self.priors.items()
        return math.prod(p if states[name] else 1 - p for name, p in pairs if name != without)

    def chance(self, *conditions):
        wanted = [pair for condition in conditions for pair in condition.items()]
        return sum(
            weight * prior
            for states, weight, prior in self.rows
            if all(states[name] == state for name, state in wanted)
        )

    def forced(self, top, event, state):
        """The chance of the top with one event set, even if its own probability is 0 or 1."""
        return sum(
            weight * self._prior(states, event)
            for states, weight, _ in self.rows
            if states[top] and states[event] == state
        )
