"""Variable orders for a module. A good one can make its diagram a thousand times smaller."""

from rcmcbr.faulttree.exact.modules import Module


def depth_first(module: Module) -> list[int]:
    order, seen, pending = [], set(), [module.root]
    while pending:
        node = abs(pending.pop())
        if node not in seen:
            seen.add(node)
            if node in module.gates:
                inputs = module.gates[node].inputs
                pending += sorted(inputs, key=lambda literal: abs(literal) in module.gates)[::-1]
            else:
                order.append(node)
    return order
