"""A fault tree drawn as an outline."""

from collections import deque

from rcmcbr.faulttree.analysis import SMALL_TREE, TreeAnalysis, state_word
from rcmcbr.faulttree.model import Gate, SystemModel
from rcmcbr.reports.document import Outline
from rcmcbr.reports.views.tree_words import label, significant_text

_DEEPEST = 12
# Each gate's probability takes a calculation of its own, which repeated events can make slow.
_MOST_UNREPEATED_EVENTS = 1000
_KINDS = {
    "or": "any of",
    "and": "all of",
    "not": "not",
    "xor": "exactly one of",
    "noisy-or": "noisy OR",
    "noisy-and": "noisy AND",
}


def tree_outline(analysis: TreeAnalysis, most_lines: int) -> Outline:
    """The upper levels, as far as they fit. A gate that is used twice is opened once."""
    model = analysis.study.model
    opened = _opened(model, most_lines)
    lines: list[tuple[int, str]] = []
    cut_short, gate_figures = False, _quick(model)
    pending: list[tuple[int, str, str | None]] = [(0, model.top, None)]
    while pending:
        depth, name, parent = pending.pop()
        text, gate = _line(analysis, name, gate_figures), model.gates.get(name)
        if gate and name in opened and opened[name] == parent:
            inputs = list(dict.fromkeys(gate.inputs))
            if len(inputs) > most_lines:
                text += f" (the first {most_lines} of {len(inputs):,})"
                cut_short = True
            pending += [(depth + 1, child, name) for child in reversed(inputs[:most_lines])]
        elif gate:
            text += " (drawn elsewhere)" if name in opened else " …"
            cut_short |= name not in opened
        lines.append((depth, text))
    more = " (its upper part; --limit draws more, --top a branch)" if cut_short else ""
    return Outline(f"The tree{more}", lines)


def _opened(model: SystemModel, most_lines: int) -> dict[str, str | None]:
    """Each gate whose inputs are drawn, and the gate under which that happens."""
    opened: dict[str, str | None] = {}
    queue: deque[tuple[int, str, str | None]] = deque([(0, model.top, None)])
    room = most_lines
    while queue:
        depth, name, parent = queue.popleft()
        gate = model.gates.get(name)
        if gate is None or name in opened or depth >= _DEEPEST:
            continue
        if parent is None or len(gate.inputs) <= room:
            opened[name] = parent
            room -= len(gate.inputs)
            queue.extend((depth + 1, child, name) for child in gate.inputs)
    return opened


def _quick(model: SystemModel) -> bool:
    inputs = [name for gate in model.gates.values() for name in gate.inputs]
    repeats = len(set(inputs)) < len(inputs)
    return len(model.events) <= (SMALL_TREE if repeats else _MOST_UNREPEATED_EVENTS)


def _line(analysis: TreeAnalysis, name: str, gate_figures: bool) -> str:
    model = analysis.study.model
    parts = [label(model, name)]
    if name in model.houses:
        parts.append(f"(set to {str(model.houses[name]).lower()})")
    elif name in model.events:
        parts.append(f"p={significant_text(analysis.probabilities[name])}")
    else:
        if name == model.top or gate_figures:
            parts.append(f"p={significant_text(analysis.gate_probability(name))}")
        parts.append(f"[{_kind(model.gates[name])}]")
    if name in analysis.given:
        parts.append(f"(given as {state_word(analysis.given[name])})")
    return "  ".join(parts)


def _kind(gate: Gate) -> str:
    return f"at least {gate.k} of" if gate.kind == "atleast" else _KINDS[gate.kind]
