"""The only module that knows the decision-diagram library, OxiDD."""

import operator
import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.zbdd import ZBDDManager

from rcmcbr.faulttree.exact.circuit import Logic
from rcmcbr.faulttree.exact.diagram import Diagram, Level
from rcmcbr.faulttree.exact.modules import Module
from rcmcbr.progress import Progress

# Above this, a walk in Python costs more than importing numpy and reading an exported file.
LARGEST_WALK = 30_000

# Each store would reserve 1 GB of address space for a thread that has little to do here.
os.environ.setdefault("OXIDD_STACK_SIZE", str(2**26))


class Store:
    """Room for a fixed number of nodes. Work that needs more raises MemoryError."""

    def __init__(self, nodes: int) -> None:
        self.nodes = nodes
        self._manager = BDDManager(nodes, _cache_entries(nodes), 1)
        self._result = self._manager.false()

    def build(
        self, module: Module, order: Sequence[int], constants: Mapping[int, bool]
    ) -> Iterator[None]:
        """Build the module gate by gate, yielding after each."""
        manager = self._manager
        if len(order) > manager.num_vars():
            manager.add_vars(len(order) - manager.num_vars())
        if manager.approx_num_inner_nodes() > self.nodes // 4:
            manager.gc()
        built = {
            node: self._constant(constants[node]) if node in constants else manager.var(position)
            for position, node in enumerate(order)
        }
        uses = module.uses()
        for node, logic in module.gates.items():
            built[node] = self._apply(logic, built)
            for used in map(abs, logic.inputs):
                uses[used] -= 1
                if not uses[used]:
                    del built[used]
            yield
        self._result = built[module.root]

    def diagram(self, order: Sequence[int], room: int) -> Diagram:
        """What the last complete `build` made, if it has no more than `room` nodes."""
        return _flatten(self._result, order, room, self._manager.false(), self._manager.true())

    def _constant(self, value: bool) -> BDDFunction:
        return self._manager.true() if value else self._manager.false()

    def _apply(self, logic: Logic, built: Mapping[int, BDDFunction]) -> BDDFunction:
        inputs = [built[literal] if literal > 0 else ~built[-literal] for literal in logic.inputs]
        # From the bottom up, each step adds to the top of the result and copies little of it.
        inputs.sort(key=lambda function: -(function.node_level() or 0))
        if not inputs:
            return self._constant(logic.operator == "and")
        if logic.operator != "atleast":
            join = {"and": operator.and_, "or": operator.or_, "xor": operator.xor}
            return reduce(join[logic.operator], inputs)
        at_least = [self._constant(True)] + [self._constant(False)] * logic.k
        for seen, function in enumerate(inputs, 1):
            fewest = max(logic.k - (len(inputs) - seen), 1)
            for count in range(min(seen, logic.k), fewest - 1, -1):
                at_least[count] = function.ite(at_least[count - 1], at_least[count])
        return at_least[logic.k]


class SetStore:
    """Room for families of sets. Work that needs more raises MemoryError."""

    def __init__(self, nodes: int, variables: int) -> None:
        # The library cannot report running out of room for the nodes that each variable takes.
        if nodes < 2 * variables:
            raise MemoryError
        self._manager = ZBDDManager(nodes, _cache_entries(nodes), 1)
        self._manager.add_vars(variables)

    def minimal_sets(self, diagram: Diagram, room: int, tick: Progress) -> Diagram:
        """The minimal solutions of a monotone function, as a zero-suppressed diagram."""
        manager = self._manager
        families = [manager.empty(), manager.base()]
        for height, level in enumerate(diagram.levels, 1):
            make_node = manager.singleton(len(diagram.levels) - height).make_node
            # The low side implies the high side, so a minimal solution of the high side that
            # solves the low side is minimal there too: a plain difference removes them all.
            families += [
                make_node(families[high] - families[low], families[low])
                for high, low in zip(*diagram.children(level), strict=True)
            ]
            tick(level.stop / diagram.size)
        root = families[diagram.root]
        del families[2:]
        order = [level.variable for level in reversed(diagram.levels)]
        return _flatten(root, order, room, *families)


def _cache_entries(nodes: int) -> int:
    """With much less, one operation can redo forgotten work for a hundred times as long."""
    return max(nodes // 4, min(nodes, 2**17))


def _flatten(root: Any, order: Sequence[int], room: int, false: Any, true: Any) -> Diagram:
    size = root.node_count()
    if size > room:
        raise MemoryError
    if size > LARGEST_WALK:
        return _export(root, order)
    children: dict[Any, Any] = {false: None, true: None}
    rows = defaultdict(list)
    pending = [root]
    while pending:
        node = pending.pop()
        if node not in children:
            children[node] = pair = node.cofactors()
            rows[node.node_level()].append(node)
            pending += pair
    numbers, high, low, levels = {false: 0, true: 1}, [0, 1], [0, 1], []
    for position in sorted(rows, reverse=True):
        levels.append(Level(order[position], len(high), len(high) + len(rows[position])))
        for node in rows[position]:
            numbers[node] = len(high)
            up, down = children[node]
            high.append(numbers[up])
            low.append(numbers[down])
    return Diagram(levels, high, low, numbers[root])


def _export(root: Any, order: Sequence[int]) -> Diagram:
    from tempfile import TemporaryDirectory

    from rcmcbr.faulttree.exact.wide_diagram import read_dddmp
    from rcmcbr.tables.atomic import save_failure

    path = Path("a temporary file")
    try:
        with TemporaryDirectory(prefix="rcmcbr-", ignore_cleanup_errors=True) as folder:
            path = Path(folder, "diagram.dddmp")
            root.manager.export_dddmp(path, [root], ascii=True)
            return read_dddmp(path, order)
    except OSError as error:
        raise save_failure(path, error) from error
