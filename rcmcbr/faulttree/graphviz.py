"""A fault tree in Graphviz's DOT language."""

import textwrap
from collections.abc import Mapping

from rcmcbr.faulttree.model import Gate, SystemModel
from rcmcbr.faulttree.validation import gates_bottom_up

_LINE_LENGTH, _MOST_LINES = 26, 6


def graphviz_dot(model: SystemModel, probabilities: Mapping[str, float] | None = None) -> str:
    """Gates are boxes, events ellipses and house events houses. A shared one is drawn once."""
    gates = [model.gates[name] for name in reversed(gates_bottom_up(model))]
    names = dict.fromkeys([model.top, *(name for gate in gates for name in gate.inputs)])
    nodes = {name: f"n{number}" for number, name in enumerate(names)}
    lines = [
        "digraph fault_tree {",
        f'  graph [label={_label(model.name)}, labelloc=t, fontname="Helvetica", ordering=out];',
        '  node [fontname="Helvetica", fontsize=11, style=filled, fillcolor=white];',
        '  edge [dir=back, fontname="Helvetica", fontsize=10];',
    ]
    for name, node in nodes.items():
        if gate := model.gates.get(name):
            label = _label(name, gate.description, _logic(gate))
            lines.append(f'  {node} [shape=box, fillcolor="#e3ecf5", label={label}];')
        elif event := model.events.get(name):
            chance = f"p = {probabilities[name]:.3g}" if probabilities else ""
            lines.append(f"  {node} [label={_label(name, event.description, chance)}];")
        else:
            label = _label(name, str(model.houses[name]).lower())
            lines.append(f"  {node} [shape=house, label={label}];")
    for gate in gates:
        for position, name in enumerate(gate.inputs):
            strength = f' [label=" {gate.strengths[position]:g}"]' if gate.strengths else ""
            lines.append(f"  {nodes[gate.id]} -> {nodes[name]}{strength};")
    return "\n".join([*lines, "}", ""])


def _logic(gate: Gate) -> str:
    if gate.kind == "atleast":
        return f"{gate.k} of {len(gate.inputs)}"
    return gate.kind.upper() + (f", leak {gate.leak:g}" if gate.leak else "")


def _label(*paragraphs: str) -> str:
    """Quoted so that no text can act as an escape, an HTML entity or the end of the string."""
    lines = []
    for paragraph in paragraphs:
        printable = "".join(letter if letter.isprintable() else " " for letter in paragraph)
        lines += textwrap.wrap(printable, _LINE_LENGTH, max_lines=_MOST_LINES, placeholder=" ...")
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "\\n".join(line.translate(escapes) for line in lines) + '"'
