"""From modules to their diagrams."""

from collections.abc import Sequence

from rcmcbr.faulttree.exact.bdd import Store
from rcmcbr.faulttree.exact.budget import Watch
from rcmcbr.faulttree.exact.diagram import Diagram
from rcmcbr.faulttree.exact.modules import Module
from rcmcbr.faulttree.exact.ordering import depth_first


def build_diagrams(modules: Sequence[Module], watch: Watch) -> dict[int, Diagram]:
    diagrams: dict[int, Diagram] = {}
    constants: dict[int, bool] = {}
    nodes = min(2**17, watch.budget.nodes)
    store = Store(nodes)
    for module in modules:
        order = depth_first(module)
        while module.root not in diagrams:
            try:
                for _ in store.build(module, order, constants):
                    watch.tick(len(diagrams) / len(modules))
                diagrams[module.root] = diagram = store.diagram(order)
            except MemoryError:
                if nodes == watch.budget.nodes:
                    raise
                nodes = min(nodes * 8, watch.budget.nodes)
                store = Store(nodes)
        if not diagram.levels:
            constants[module.root] = bool(diagram.root)
    return diagrams
