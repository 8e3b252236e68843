"""A Boolean function of the events, as nested diagrams, and its probabilities."""

import decimal
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from rcmcbr.faulttree.exact.budget import Budget, Watch
from rcmcbr.faulttree.exact.building import build_diagrams
from rcmcbr.faulttree.exact.circuit import Variable, translate
from rcmcbr.faulttree.exact.diagram import Diagram, Level, Number, Weights
from rcmcbr.faulttree.exact.modules import split
from rcmcbr.faulttree.exact.rewriting import simplify
from rcmcbr.faulttree.model import SystemModel
from rcmcbr.progress import Progress

Chances = Mapping[str, tuple[Number, Number]]

# Below this a float is about to lose digits, and decimals take over.
_SMALLEST_FLOAT = 1e-200
_FLOAT_DIGITS, _DIGITS_KEPT = 16, 9
_MORE_DIGITS = (38, 350)
_LARGEST_WITH_MOST_DIGITS = 20_000


class Influence(NamedTuple):
    """The function's probability if an event has failed, and if it works."""

    if_failed: Number
    if_working: Number


@dataclass(frozen=True)
class Function:
    """`diagrams` holds each module after those that it uses as variables, and `root` last."""

    root: int
    diagrams: Mapping[int, Diagram]
    variables: Mapping[int, Variable]
    coherent: bool

    @property
    def events(self) -> frozenset[str]:
        return frozenset(name for name, chance in self.variables.values() if chance is None)

    def weights(self, chances: Chances, one: Number = 1.0) -> dict[int, tuple[Number, Number]]:
        """The chances, true and false, of every variable and module, as numbers like `one`."""
        weights = {node: chance or chances[name] for node, (name, chance) in self.variables.items()}
        if isinstance(one, Decimal):
            weights = {node: _as_decimals(*pair) for node, pair in weights.items()}
        for node, diagram in self.diagrams.items():
            weights[node] = _outcome(diagram, weights, one)
        return weights

    def safe_weights(self, chances: Chances, state: bool = True) -> Weights:
        """In floats, or in decimals if the chance of `state` is too small for a float."""
        weights = self.weights(chances)
        if weights[self.root][not state] >= _SMALLEST_FLOAT or not self._possible(weights, state):
            return weights
        return self.weights(chances, Decimal(1))

    def _possible(self, weights: Weights, state: bool) -> bool:
        """Whether a chance is above 0, however little, found without the cost of decimals."""
        able = {node: (float(on > 0), float(off > 0)) for node, (on, off) in weights.items()}

        def step(diagram: Diagram, variable: int, high: Number, low: Number) -> Number:
            return diagram.larger(able[variable][0] * high, able[variable][1] * low)

        for node, diagram in self.diagrams.items():
            able[node] = (
                diagram.fold(partial(step, diagram), 0.0, 1.0)[diagram.root],
                diagram.fold(partial(step, diagram), 1.0, 0.0)[diagram.root],
            )
        return bool(able[self.root][not state])

    def influences(self, weights: Weights, state: bool = True) -> dict[str, Influence]:
        """For each event, how the chance of the function being in `state` depends on it."""
        one = self._one(weights)
        found = {self.root: Influence(one * state, one * (not state))}
        for node, diagram in reversed(list(self.diagrams.items())):
            values = diagram.weigh(weights, found[node].if_working, found[node].if_failed)
            reach = diagram.reach(weights, one)
            for variable, if_true, if_false in diagram.conditionals(weights, reach, values):
                found[variable] = Influence(if_true, if_false)
        return self._by_event(found)

    def slopes(self, weights: Weights) -> dict[str, Number]:
        """The derivative of the probability by that of each event, by the chain rule."""
        one = self._one(weights)
        found = {self.root: one}
        lengthened = cache(partial(self._lengthened, weights))
        for node, diagram in reversed(list(self.diagrams.items())):
            # Of the function and its negation, the less likely loses less in a subtraction.
            state = weights[node][0] <= weights[node][1]
            for variable, slope in _slopes(diagram, state, weights, lengthened, one).items():
                found[variable] = found[node] * slope
        return self._by_event(found)

    def _lengthened(self, weights: Weights, digits: int) -> Weights:
        with decimals(digits):
            exact = {node: _as_decimals(*pair) for node, pair in weights.items()}
            # Under NOT or XOR a module's own chances can cancel each other, as in 1 - 2p.
            for node, diagram in self.diagrams.items():
                if not self.coherent and diagram.size <= _LARGEST_WITH_MOST_DIGITS:
                    exact[node] = _as_decimals(*_outcome(diagram, exact, Decimal(1)))
            return exact

    def _one(self, weights: Weights) -> Number:
        return Decimal(1) if isinstance(weights[self.root][0], Decimal) else 1.0

    def _by_event(self, found: Mapping[int, Number]) -> dict[str, Number]:
        return {name: found[node] for node, (name, chance) in self.variables.items() if not chance}


def compile_function(
    model: SystemModel, states: Mapping[str, bool], budget: Budget, progress: Progress | None
) -> Function:
    """The function that is true when each of the names is in its state."""
    watch = Watch(budget, model.source, progress)

    def work() -> Function:
        circuit, root = translate(model, states)
        modules = split(circuit, simplify(circuit, root))
        diagrams = build_diagrams(modules, watch)
        used = {modules[-1].root}
        for node in reversed(diagrams):
            if node in used:
                used.update(level.variable for level in diagrams[node].levels)
        logic = [
            gate for module in modules if module.root in used for gate in module.gates.values()
        ]
        return Function(
            modules[-1].root,
            {node: diagram for node, diagram in diagrams.items() if node in used},
            {node: variable for node, variable in circuit.variables.items() if node in used},
            len(used) == 1
            or all(gate.operator != "xor" and min(gate.inputs) > 0 for gate in logic),
        )

    chances = sum(len(gate.strengths) + 1 for gate in model.gates.values() if gate.strengths)
    return watch.run(work, len(model.events) + chances)


def decimals(digits: int = _MORE_DIGITS[0]) -> AbstractContextManager[decimal.Context]:
    """Arithmetic that cannot underflow, whatever context the calling program has set."""
    return decimal.localcontext(
        decimal.Context(digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[])
    )


def _as_decimals(on: Number, off: Number) -> tuple[Decimal, Decimal]:
    """Two chances that add up to 1 to the last digit. The smaller is the better known."""
    smaller = +Decimal(min(on, off))
    return (smaller, 1 - smaller) if on <= off else (1 - smaller, smaller)


def _outcome(diagram: Diagram, weights: Weights, one: Number) -> tuple[Number, Number]:
    # Multiplying makes a copy, which lets the values of all the other nodes go.
    return (
        diagram.weigh(weights, one - one, one)[diagram.root] * one,
        diagram.weigh(weights, one, one - one)[diagram.root] * one,
    )


def _slopes(
    diagram: Diagram,
    state: bool,
    weights: Weights,
    lengthened: Callable[[int], Weights],
    one: Number,
) -> dict[int, Number]:
    """A slope is a difference. Those that cancel are worked out again with more digits."""
    large = diagram.size > _LARGEST_WITH_MOST_DIGITS
    usual_reach = diagram.reach(weights, one)
    slopes = {}

    def settle(levels: Sequence[Level], chances: Weights, unit: Number, digits: int) -> list[Level]:
        values = diagram.weigh(chances, unit * (not state), unit * state)
        reach = usual_reach if large or chances is weights else diagram.reach(chances, unit)
        doubtful = []
        for level in levels:
            net, gross = diagram.slope(level, reach, values)
            slopes[level.variable] = type(one)(net if state else -net)
            if gross and abs(net) / gross < 10.0 ** (_DIGITS_KEPT - digits):
                doubtful.append(level)
        return doubtful

    doubtful = settle(diagram.levels, weights, one, _FLOAT_DIGITS)
    for digits in _MORE_DIGITS[: 1 if large else None]:
        if doubtful:
            with decimals(digits):
                doubtful = settle(doubtful, lengthened(digits), Decimal(1), digits)
    return slopes
