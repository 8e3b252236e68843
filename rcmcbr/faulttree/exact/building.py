"""From modules to their diagrams, trying other variable orders where one runs out of room."""

from collections.abc import Sequence
from functools import cache

from rcmcbr.faulttree.exact.bdd import Store
from rcmcbr.faulttree.exact.budget import Watch
from rcmcbr.faulttree.exact.diagram import Diagram
from rcmcbr.faulttree.exact.modules import Module
from rcmcbr.faulttree.exact.ordering import ORDERS

# Each order is tried in a small store, then in a large one. The orders that came furthest
# then get all that the budget allows.
_SMALL_STORE, _LARGE_STORE = 2**17, 2**23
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
        most = self._watch.budget.nodes
        rules = list(ORDERS)
        for nodes in sorted({min(_SMALL_STORE, most), min(_LARGE_STORE, most), most}):
            reached = dict.fromkeys(rules[:_FINALISTS] if nodes > _LARGE_STORE else rules, 0)
            for rule in reached:
                store = self._store if nodes == self._store.nodes else Store(nodes)
                try:
                    for _ in store.build(module, order_by(rule), self._constants):
                        reached[rule] += 1
                        self._watch.tick((self._gates_done + reached[rule]) / self._gates)
                    return store.diagram(order_by(rule), self._room)
                except MemoryError:
                    pass
                store.clear()
                del store
            if nodes > _SMALL_STORE:
                rules.sort(key=lambda rule: -reached.get(rule, 0))
        raise MemoryError
