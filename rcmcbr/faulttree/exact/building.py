"""From modules to their diagrams, trying other variable orders where one runs out of room."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache

from rcmcbr.faulttree.exact.bdd import Store
from rcmcbr.faulttree.exact.budget import Watch
from rcmcbr.faulttree.exact.diagram import Diagram
from rcmcbr.faulttree.exact.modules import Module
from rcmcbr.faulttree.exact.ordering import ORDERS, Rule

_SMALL_STORE, _MIDDLE_STORE, _LARGE_STORE = 2**17, 2**20, 2**23
_FINALISTS = 2


def build_diagrams(modules: Sequence[Module], watch: Watch) -> dict[int, Diagram]:
    builder = _Builder(modules, watch)
    return {module.root: builder.solve(module) for module in modules}


class _Builder:
    def __init__(self, modules: Sequence[Module], watch: Watch) -> None:
        self._watch = watch
        self._constants: dict[int, bool] = {}
        self._gates = sum(len(module.gates) for module in modules)
        self._gates_done = 0
        self._room = watch.budget.diagram_nodes
        # Most modules are tiny, and a store of its own would cost each more than its solution.
        self._store = Store(min(_SMALL_STORE, watch.budget.nodes))

    def solve(self, module: Module) -> Diagram:
        diagram = self._search(module)
        self._gates_done += len(module.gates)
        self._room -= diagram.size
        if not diagram.levels:
            self._constants[module.root] = bool(diagram.root)
        return diagram

    def _search(self, module: Module) -> Diagram:
        order_by = cache(lambda rule: rule(module))
        reached = dict.fromkeys(ORDERS, 0)
        for rule, nodes in _attempts(reached, self._watch.budget.nodes):
            store = self._store if nodes == self._store.nodes else Store(nodes)
            with suppress(MemoryError):
                for done, _ in enumerate(store.build(module, order_by(rule), self._constants), 1):
                    reached[rule] = done
                    self._watch.tick((self._gates_done + done) / self._gates)
                return store.diagram(order_by(rule), self._room)
            if store is self._store:
                # The library clears a full store on its own thread, which may be too late.
                self._store = Store(nodes)
            del store
        raise MemoryError


def _attempts(reached: Mapping[Rule, int], most: int) -> Iterator[tuple[Rule, int]]:
    """Which order to try next, and in how many nodes, given how many gates each has finished."""

    def furthest(count: int) -> list[Rule]:
        return sorted(ORDERS, key=lambda rule: -reached[rule])[:count]

    yield from ((rule, min(_SMALL_STORE, most)) for rule in ORDERS)
    # The first order is the steadiest on large trees, and has the first turn in the large store.
    if most > _MIDDLE_STORE:
        yield from ((rule, _MIDDLE_STORE) for rule in furthest(1) if rule is not ORDERS[0])
    if most > _SMALL_STORE:
        yield from ((rule, min(_LARGE_STORE, most)) for rule in ORDERS)
    if most > _LARGE_STORE:
        yield from ((rule, most) for rule in furthest(_FINALISTS))
