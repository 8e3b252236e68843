"""Rewrites that keep a circuit's meaning and make its diagrams smaller or cheaper to build."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from rcmcbr.faulttree.exact.circuit import Circuit, Operator, count_uses

_DUAL: dict[Operator, Operator] = {"and": "or", "or": "and"}
_MOST_ROUNDS = 4


def simplify(circuit: Circuit, root: int) -> int:
    for _ in range(_MOST_ROUNDS):
        before = root
        root = _flatten(circuit, root)
        root = _factor(circuit, root)
        if root == before:
            break
    return _merge_companions(circuit, _flatten(circuit, root))


def rebuild(
    circuit: Circuit, root: int, gates: Iterable[int], edit: Callable[[int, list[int]], list[int]]
) -> int:
    """Make the gates again, inputs first. `edit` takes a gate and its inputs as they now are."""
    renewed: dict[int, int] = {}
    for node in gates:
        operator, inputs, k = circuit.gates[node]
        edited = edit(node, [renewed.get(literal, literal) for literal in inputs])
        if tuple(edited) != inputs:
            renewed[node] = circuit.gate(operator, edited, k)
            renewed[-node] = -renewed[node]
    return renewed.get(root, root)


def _flatten(circuit: Circuit, root: int) -> int:
    """OR(a, OR(b, c)) becomes OR(a, b, c) if nothing else uses the inner gate."""
    gates = circuit.gates_under(root)
    uses = count_uses(circuit.gates[node] for node in gates)
    absorbed = {
        literal
        for node in gates
        if (operator := circuit.gates[node].operator) in _DUAL
        for literal in circuit.gates[node].inputs
        if uses[literal] == 1
        and literal in circuit.gates
        and circuit.gates[literal].operator == operator
    }
    renewed: dict[int, int] = {}
    for node in gates:
        if node in absorbed:
            continue
        operator, inputs, k = circuit.gates[node]
        flat, pending = [], list(reversed(inputs))
        while pending:
            literal = pending.pop()
            if literal in absorbed:
                pending.extend(reversed(circuit.gates[literal].inputs))
            else:
                flat.append(renewed.get(literal, literal))
        if tuple(flat) != inputs:
            renewed[node] = circuit.gate(operator, flat, k)
            renewed[-node] = -renewed[node]
    return renewed.get(root, root)


def _factor(circuit: Circuit, root: int) -> int:
    """OR(AND(a, b), AND(a, c)) becomes AND(a, OR(b, c)), and the same with the two swapped."""
    gates = circuit.gates_under(root)
    uses = count_uses(circuit.gates[node] for node in gates)

    def edit(node: int, inputs: list[int]) -> list[int]:
        operator, original, _ = circuit.gates[node]
        if operator not in _DUAL:
            return inputs
        inner = _DUAL[operator]
        terms = {
            now: circuit.gates[now].inputs
            for was, now in zip(original, inputs, strict=True)
            if uses[was] == 1 and now in circuit.gates and circuit.gates[now].operator == inner
        }
        holders = defaultdict(list)
        for term, factors in terms.items():
            for factor in factors:
                holders[factor].append(term)
        replaced: dict[int, int] = {}
        for factor in sorted(holders, key=lambda factor: -len(holders[factor])):
            group = [term for term in holders[factor] if term not in replaced]
            if len(group) < 2:
                continue
            common = set(terms[group[0]]).intersection(*(terms[term] for term in group))
            rests = [
                circuit.gate(inner, [part for part in terms[term] if part not in common])
                for term in group
            ]
            shared = [part for part in terms[group[0]] if part in common]
            joined = circuit.gate(inner, [*shared, circuit.gate(operator, rests)])
            replaced |= dict.fromkeys(group, joined)
        return [replaced.get(literal, literal) for literal in inputs]

    return rebuild(circuit, root, gates, edit)


def _merge_companions(circuit: Circuit, root: int) -> int:
    """Inputs that only ever appear together, under gates of one kind, get a gate of their own."""
    gates = circuit.gates_under(root)
    parents = defaultdict(list)
    for node in gates:
        for literal in circuit.gates[node].inputs:
            parents[literal].append(node)
    companies = defaultdict(list)
    for literal, users in parents.items():
        if len(users) > 1 and -literal not in parents:
            companies[tuple(users)].append(literal)
    groups = defaultdict(list)
    for company, members in companies.items():
        operators = {circuit.gates[node].operator for node in company}
        if len(members) > 1 and operators in ({"and"}, {"or"}):
            for node in company:
                groups[node].append(members)

    def edit(node: int, inputs: list[int]) -> list[int]:
        operator, original, _ = circuit.gates[node]
        now = dict(zip(original, inputs, strict=True))
        for members in groups[node]:
            now |= dict.fromkeys(members, circuit.gate(operator, [now[old] for old in members]))
        return [now[literal] for literal in original]

    return rebuild(circuit, root, gates, edit)
