"""A model as plain Boolean logic, with constants folded and equal gates shared.

Nodes are numbered from 2. A literal is a node's number, negative for its negation.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from rcmcbr.faulttree.model import Gate, SystemModel
from rcmcbr.faulttree.noisy import noisy_chances
from rcmcbr.faulttree.validation import gates_bottom_up

TRUE, FALSE = 1, -1

Operator = Literal["and", "or", "atleast", "xor"]


class Logic(NamedTuple):
    operator: Operator
    inputs: tuple[int, ...]
    k: int = 0


class Variable(NamedTuple):
    """An event, or one of the chances inside a noisy gate, which has its own probability."""

    name: str
    chance: tuple[float, float] | None = None


class Circuit:
    def __init__(self) -> None:
        self.variables: dict[int, Variable] = {}
        self.gates: dict[int, Logic] = {}
        self._shared: dict[tuple[Operator, tuple[int, ...], int], int] = {}
        self._last = TRUE

    def variable(self, variable: Variable) -> int:
        self._last += 1
        self.variables[self._last] = variable
        return self._last

    def gate(self, operator: Operator, inputs: Iterable[int], k: int = 0) -> int:
        """A literal for this logic, which may be a constant or one that exists already."""
        if operator == "xor":
            return self._xor(*inputs)
        if operator == "atleast":
            return self._at_least(list(inputs), k)
        neutral = TRUE if operator == "and" else FALSE
        distinct = dict.fromkeys(inputs)
        distinct.pop(neutral, None)
        if -neutral in distinct or any(-literal in distinct for literal in distinct):
            return -neutral
        if len(distinct) < 2:
            return next(iter(distinct), neutral)
        return self.add(Logic(operator, tuple(distinct)))

    def add(self, logic: Logic) -> int:
        key = (logic.operator, tuple(sorted(logic.inputs)), logic.k)
        if key not in self._shared:
            self._last += 1
            self._shared[key] = self._last
            self.gates[self._last] = logic
        return self._shared[key]

    def gates_under(self, root: int) -> list[int]:
        """Inputs come first, since a gate is always numbered after them."""
        found = {abs(root)} & self.gates.keys()
        pending = list(found)
        while pending:
            for node in map(abs, self.gates[pending.pop()].inputs):
                if node in self.gates and node not in found:
                    found.add(node)
                    pending.append(node)
        return sorted(found)

    def _at_least(self, inputs: list[int], k: int) -> int:
        k -= inputs.count(TRUE)
        inputs = [literal for literal in inputs if abs(literal) != TRUE]
        if not 0 < k <= len(inputs):
            return TRUE if k <= 0 else FALSE
        if k in (1, len(inputs)):
            return self.gate("or" if k == 1 else "and", inputs)
        return self.add(Logic("atleast", tuple(inputs), k))

    def _xor(self, left: int, right: int) -> int:
        if abs(left) == abs(right):
            return FALSE if left == right else TRUE
        if TRUE in (abs(left), abs(right)):
            return -left * right
        return self.add(Logic("xor", (left, right)))


def count_uses(gates: Iterable[Logic]) -> Counter[int]:
    """How often each node is an input, negated or not."""
    return Counter(abs(literal) for logic in gates for literal in logic.inputs)


def translate(model: SystemModel, states: Mapping[str, bool]) -> tuple[Circuit, int]:
    """The circuit, and its literal for "each of these names is in its state"."""
    circuit = Circuit()
    literals = {name: circuit.variable(Variable(name)) for name in model.events}
    literals |= {name: TRUE if state else FALSE for name, state in model.houses.items()}
    for name in gates_bottom_up(model, states):
        gate = model.gates[name]
        inputs = [literals[source] for source in gate.inputs]
        if gate.kind == "not":
            literals[name] = -inputs[0]
        elif gate.kind == "noisy-or" or gate.kind == "noisy-and":
            literals[name] = _noisy(circuit, gate, inputs)
        else:
            literals[name] = circuit.gate(gate.kind, inputs, gate.k)
    wanted = [literals[name] if state else -literals[name] for name, state in states.items()]
    return circuit, circuit.gate("and", wanted)


def _noisy(circuit: Circuit, gate: Gate, inputs: list[int]) -> int:
    *links, leak = (
        circuit.variable(Variable(name, chance)) if all(chance) else TRUE if chance[0] else FALSE
        for name, chance in noisy_chances(gate)
    )
    outer: Operator = "or" if gate.kind == "noisy-or" else "and"
    inner: Operator = "and" if gate.kind == "noisy-or" else "or"
    linked = [circuit.gate(inner, pair) for pair in zip(inputs, links, strict=True)]
    return circuit.gate(outer, [*linked, leak])
