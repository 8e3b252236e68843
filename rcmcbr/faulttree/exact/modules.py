"""Parts of a circuit that share nothing with the rest, and so can be solved alone.

They are found in linear time from the dates of a depth-first walk (Dutuit and Rauzy, 1996).
"""

from collections import Counter
from dataclasses import dataclass

from rcmcbr.faulttree.exact.circuit import TRUE, Circuit, Logic, count_uses
from rcmcbr.faulttree.exact.rewriting import rebuild

Span = tuple[int, int]


@dataclass(frozen=True)
class Module:
    """`gates` come inputs first and end with `root`. Any other input is a variable or a module."""

    root: int
    gates: dict[int, Logic]

    def uses(self) -> Counter[int]:
        return count_uses(self.gates.values())


def split(circuit: Circuit, root: int) -> list[Module]:
    """The modules under a literal, each after those that it uses, so the whole comes last."""
    if abs(root) == TRUE:
        # An AND of nothing is true, and an OR of nothing is false.
        return [Module(TRUE, {TRUE: Logic("and" if root == TRUE else "or", ())})]
    root = _group_independent_inputs(circuit, root)
    if root not in circuit.gates:
        root = circuit.add(Logic("or", (root,)))
    dates = _Dates(circuit, root)
    owners = {root: root}
    members: dict[int, list[int]] = {}
    for node in reversed(dates.gates):
        if dates.encloses(node, dates.below[node]):
            owners[node] = node
        members.setdefault(owners[node], []).append(node)
        for literal in circuit.gates[node].inputs:
            owners[abs(literal)] = owners[node]
    return [
        Module(top, {node: circuit.gates[node] for node in reversed(nodes)})
        for top, nodes in reversed(members.items())
    ]


class _Dates:
    """`below` spans every visit to anything under a gate; `spans` adds the node's own visits."""

    def __init__(self, circuit: Circuit, root: int) -> None:
        self.gates = circuit.gates_under(root)
        self._entered, self._left = {root: 0}, {}
        last = {}
        clock = 0
        path = [(root, iter(circuit.gates[root].inputs))]
        while path:
            clock += 1
            node = abs(next(path[-1][1], 0))
            if not node:
                node = path.pop()[0]
                self._left[node] = clock
            elif node not in self._entered:
                self._entered[node] = clock
                if node in circuit.gates:
                    path.append((node, iter(circuit.gates[node].inputs)))
            last[node] = clock
        self.spans = {node: (first, last[node]) for node, first in self._entered.items()}
        self.below: dict[int, Span] = {}
        for node in self.gates:
            firsts, lasts = zip(
                *(self.spans[abs(literal)] for literal in circuit.gates[node].inputs), strict=True
            )
            self.below[node] = (min(firsts), max(lasts))
            self.spans[node] = (min(self._entered[node], *firsts), max(last[node], *lasts))

    def encloses(self, gate: int, span: Span) -> bool:
        return self._entered[gate] < span[0] and span[1] < self._left[gate]


def _group_independent_inputs(circuit: Circuit, root: int) -> int:
    """Give inputs of an AND or OR a gate of their own where that gate would be a module."""
    if abs(root) not in circuit.gates:
        return root
    dates = _Dates(circuit, abs(root))

    def edit(node: int, inputs: list[int]) -> list[int]:
        operator, original, _ = circuit.gates[node]
        if operator not in ("and", "or") or len(inputs) < 3:
            return inputs
        spans = [dates.spans[abs(literal)] for literal in original]
        clusters = [cluster for cluster, span in _overlapping(spans) if dates.encloses(node, span)]
        if not clusters or len(clusters) == len(inputs):
            return inputs
        parts = [circuit.gate(operator, [inputs[at] for at in cluster]) for cluster in clusters]
        private = {at for cluster in clusters for at in cluster}
        if len(private) == len(inputs):
            return parts if len(parts) > 1 else inputs
        joined = circuit.gate(operator, parts)
        return [joined if at in private else literal for at, literal in enumerate(inputs)]

    return rebuild(circuit, root, dates.gates, edit)


def _overlapping(spans: list[Span]) -> list[tuple[list[int], Span]]:
    """The positions of the spans that run into each other, with the span of each such run."""
    runs: list[tuple[list[int], Span]] = []
    for position in sorted(range(len(spans)), key=spans.__getitem__):
        first, last = spans[position]
        if runs and first <= runs[-1][1][1]:
            positions, (start, end) = runs.pop()
            positions.append(position)
            runs.append((positions, (start, max(end, last))))
        else:
            runs.append(([position], (first, last)))
    return runs
