"""Minimal cut sets: counted without listing them, and listed from the likeliest down."""

import heapq
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.exact.bdd import SetStore
from rcmcbr.faulttree.exact.budget import Watch
from rcmcbr.faulttree.exact.diagram import Diagram, Number, Values
from rcmcbr.faulttree.exact.function import Function
from rcmcbr.faulttree.exact.tree import CompiledTree, Probabilities
from rcmcbr.progress import Progress

MOST_LISTED = 100_000
# Stands for the logarithm of 0: below that of any product of floats, yet safe to subtract.
_IMPOSSIBLE = -1e8
_GROWTH = 8

# A linked list, (first, rest) or None, whose tail the branches of a search can share.
Chain = tuple[Any, "Chain"] | None


@dataclass(frozen=True)
class CutSet:
    events: tuple[str, ...]
    probability: float


@dataclass(frozen=True)
class CutSets:
    count: int
    likeliest: tuple[CutSet, ...]


def cut_sets(
    tree: CompiledTree,
    probabilities: Probabilities,
    limit: int = 20,
    progress: Progress | None = None,
) -> CutSets | None:
    """None for a tree with NOT or XOR, where one more failure can undo the top event."""
    if not 0 <= limit <= MOST_LISTED:
        raise RcmcbrError(f"Cannot list {limit} cut sets. Ask for 0 to {MOST_LISTED:,}.")
    if not tree.coherent:
        return None
    function = tree.function
    watch = Watch(tree.budget, tree.model.source, progress)
    chances = {
        node: chance[0] if chance else probabilities[name]
        for node, (name, chance) in function.variables.items()
    }

    def work() -> CutSets:
        families = _minimal_sets(function, watch)
        listed = [
            CutSet(
                tuple(function.variables[node].name for node in nodes),
                math.prod((chances[node] for node in nodes), start=1.0),
            )
            for nodes in _likeliest(families, function.root, chances, limit, watch.tick)
        ]
        listed.sort(key=lambda found: (-found.probability, len(found.events), found.events))
        return CutSets(_count(families, function), tuple(listed))

    return watch.run(work, len(function.variables))


def _minimal_sets(function: Function, watch: Watch) -> dict[int, Diagram]:
    diagrams = function.diagrams.values()
    total = sum(diagram.size for diagram in diagrams)
    variables = max(len(diagram.levels) for diagram in diagrams)

    def tick(done: int, size: int, share: float) -> None:
        watch.tick((done + size * share) / total)

    nodes = 2**12 + total
    while True:
        nodes = min(nodes * _GROWTH, watch.budget.nodes)
        try:
            store, families = SetStore(nodes, variables), {}
            done, room = 0, watch.budget.diagram_nodes
            for node, diagram in function.diagrams.items():
                families[node] = store.minimal_sets(
                    diagram, room, partial(tick, done, diagram.size)
                )
                room -= families[node].size
                done += diagram.size
            return families
        except MemoryError:
            if nodes == watch.budget.nodes:
                raise


def _count(families: Mapping[int, Diagram], function: Function) -> int:
    weights = dict.fromkeys(function.variables, (1, 1))
    for node, family in families.items():
        weights[node] = (family.weigh(weights, 0, 1)[family.root], 1)
    return weights[function.root][0]


def _likeliest(
    families: Mapping[int, Diagram],
    root: int,
    chances: Mapping[int, float],
    limit: int,
    tick: Progress,
) -> Iterator[list[int]]:
    """Follow the best path to its end, and queue each turn not taken by what it would lose."""
    gains = {node: math.log(chance) if chance else _IMPOSSIBLE for node, chance in chances.items()}
    best: dict[int, Values] = {}
    for node, family in families.items():
        best[node] = family.fold(partial(_best_gain, family, gains), -math.inf, 0.0)
        gains[node] = best[node][family.root]
    if gains[root] == -math.inf:
        return
    arrival = count(1)
    queue: list[tuple[float, int, Chain, Chain]] = [
        (0.0, 0, ((root, families[root].root), None), None)
    ]
    for wanted in range(limit, 0, -1):
        if not queue:
            return
        if len(queue) > 2 * wanted:
            queue = heapq.nsmallest(wanted, queue)
        tick(1.0)
        loss, _, pending, chosen = heapq.heappop(queue)
        while pending:
            (module, node), pending = pending
            if node == 1:
                continue
            family, values = families[module], best[module]
            variable, high, low = family.variable_at(node), family.high[node], family.low[node]
            without: tuple[Chain, Chain] = (((module, low), pending), chosen)
            pending = ((module, high), pending)
            if variable in families:
                pending = ((variable, families[variable].root), pending)
            else:
                chosen = (variable, chosen)
            lead = gains[variable] + values[high] - values[low]
            if lead < 0:
                without, (pending, chosen) = (pending, chosen), without
            if low:
                heapq.heappush(queue, (loss + abs(lead), next(arrival), *without))
        nodes = []
        while chosen:
            variable, chosen = chosen
            nodes.append(variable)
        yield sorted(nodes)


def _best_gain(
    family: Diagram, gains: Mapping[int, float], variable: int, high: Number, low: Number
) -> Number:
    return family.larger(gains[variable] + high, low)
