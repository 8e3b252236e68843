"""Variable orders for a module. A good one can make its diagram a thousand times smaller.

No rule is best for every tree, so these are unlike each other: where one fails, another may not.
"""

from collections import Counter, defaultdict
from collections.abc import Callable

from rcmcbr.faulttree.exact.modules import Module

Rule = Callable[[Module], list[int]]

_FORCE_ROUNDS = 20


def widest_first(module: Module) -> list[int]:
    """Depth first, taking first the input that depends on the most variables."""
    widths = _widths(module)
    return _depth_first(module, lambda node: (-widths[node],))


def most_shared_first(module: Module) -> list[int]:
    """Depth first, taking first the input that the most gates use, then the narrowest."""
    widths, uses = _widths(module), module.uses()
    return _depth_first(module, lambda node: (-uses[node], widths[node]))


def as_written(module: Module) -> list[int]:
    """Depth first, a gate's own variables before its gates. Authors keep related parts close."""
    return _depth_first(module, lambda node: (node in module.gates,))


def pulled_together(module: Module) -> list[int]:
    """FORCE (Aloul, Markov and Sakallah, 2003): move each node to the middle of its gates."""
    widths = _widths(module)
    order = _depth_first(module, lambda node: (widths[node],))
    places: dict[int, float] = {node: place for place, node in enumerate(order)}
    groups = [(node, *map(abs, logic.inputs)) for node, logic in module.gates.items()]
    for node, *inputs in groups:
        places[node] = sum(map(places.__getitem__, inputs)) / len(inputs)
    memberships = Counter(node for group in groups for node in group)
    for _ in range(_FORCE_ROUNDS):
        pulls: dict[int, float] = defaultdict(float)
        for group in groups:
            middle = sum(map(places.__getitem__, group)) / len(group)
            for node in group:
                pulls[node] += middle / memberships[node]
        places = {node: place for place, node in enumerate(sorted(pulls, key=pulls.__getitem__))}
    return sorted(order, key=places.__getitem__)


ORDERS: tuple[Rule, ...] = (widest_first, pulled_together, most_shared_first, as_written)


def _depth_first(module: Module, priority: Callable[[int], tuple[int, ...]]) -> list[int]:
    order, seen, pending = [], set(), [module.root]
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            if node in module.gates:
                pending += sorted(map(abs, module.gates[node].inputs), key=priority)[::-1]
            else:
                order.append(node)
    return order


def _widths(module: Module) -> dict[int, int]:
    """How many variables each node depends on."""
    uses = module.uses()
    places = {node: place for place, node in enumerate(uses.keys() - module.gates.keys())}
    widths, supports = dict.fromkeys(places, 1), dict[int, int]()
    for node, logic in module.gates.items():
        support = 0
        for source in map(abs, logic.inputs):
            support |= 1 << places[source] if source in places else supports[source]
            uses[source] -= 1
            if not uses[source]:
                supports.pop(source, None)
        supports[node], widths[node] = support, support.bit_count()
    return widths
