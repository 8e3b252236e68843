"""The most probable explanation: the likeliest state of all the events, given the evidence."""

import heapq
from collections.abc import Callable
from functools import partial
from itertools import count

from rcmcbr.faulttree.exact.diagram import Diagram, Number, Values, Weights
from rcmcbr.faulttree.exact.function import Function

# The search that noisy gates need gives up after visiting this many nodes.
_MOST_NODES_SEARCHED = 3_000_000


def likeliest_states(function: Function, weights: Weights, state: bool) -> dict[str, bool] | None:
    """The states of the function's events. None if noisy gates make the search too long."""
    events = [node for node, variable in function.variables.items() if not variable.chance]
    # Scaled so that an event which a path skips, and so is in its likelier state, counts as 1.
    scaled = {node: weights[node] for node in function.variables}
    for node in events:
        on, off = weights[node]
        scaled[node] = (on / max(on, off), off / max(on, off))
    number = type(weights[function.root][0])
    if len(events) == len(function.variables):
        states = _trace(function, scaled, state, number(1))
    else:
        found = _search(function, scaled, events, state, number(1))
        if found is None:
            return None
        states = found
    return {
        function.variables[node].name: states.get(node, scaled[node][0] > scaled[node][1])
        for node in events
    }


def _bounds(
    function: Function, scaled: Weights, one: Number
) -> tuple[Weights, dict[int, tuple[Values, Values]]]:
    """The best that each module can weigh, true and false, over the states of its events.

    The chances inside noisy gates are summed over. That makes the result an upper bound, which
    is exact once every event is fixed, or if there are none of them.
    """
    weights, tables = dict(scaled), {}
    summed = {node for node, variable in function.variables.items() if variable.chance}

    def step(diagram: Diagram, variable: int, high: Number, low: Number) -> Number:
        on, off = weights[variable]
        if variable in summed:
            return -diagram.larger(-(on * high + off * low), -diagram.larger(high, low))
        return diagram.larger(on * high, off * low)

    for node, diagram in function.diagrams.items():
        if any(level.variable in summed for level in diagram.levels):
            summed.add(node)
        fold: Callable[..., Values] = partial(diagram.fold, partial(step, diagram))
        tables[node] = (fold(one - one, one), fold(one, one - one))
        weights[node] = (tables[node][0][diagram.root], tables[node][1][diagram.root])
    return weights, tables


def _trace(function: Function, scaled: Weights, state: bool, one: Number) -> dict[int, bool]:
    weights, tables = _bounds(function, scaled, one)
    states = {function.root: state}
    for module, diagram in reversed(list(function.diagrams.items())):
        values = tables[module][not states.get(module, weights[module][0] > weights[module][1])]
        node = diagram.root
        while node > 1:
            variable = diagram.variable_at(node)
            (on, off), high, low = weights[variable], diagram.high[node], diagram.low[node]
            states[variable] = bool(on * values[high] > off * values[low])
            node = high if states[variable] else low
    return states


def _search(
    function: Function, scaled: Weights, events: list[int], state: bool, one: Number
) -> dict[int, bool] | None:
    """Best-first branch and bound, fixing one more event at each step."""
    zero, arrival = one - one, count()
    size = sum(diagram.size for diagram in function.diagrams.values())
    queue: list[tuple[float, int, int, tuple[bool, ...]]] = [(0.0, 0, 0, ())]
    for _ in range(_MOST_NODES_SEARCHED // (4 * size)):
        states = heapq.heappop(queue)[-1]
        if len(states) == len(events):
            return dict(zip(events, states, strict=True))
        for choice in ((*states, False), (*states, True)):
            fixed, weight = dict(scaled), one
            for node, failed in zip(events, choice, strict=False):
                fixed[node] = (one, zero) if failed else (zero, one)
                weight *= scaled[node][not failed]
            if weight:
                weight *= _bounds(function, fixed, one)[0][function.root][not state]
                # Rounded, so that of two equal bounds the one nearer to an answer goes first.
                rank = -type(one)(f"{weight:.12e}")
                heapq.heappush(queue, (rank, -len(choice), next(arrival), choice))
    return None
