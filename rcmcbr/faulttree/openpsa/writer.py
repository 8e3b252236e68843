"""A system model as Open-PSA XML, within the narrower grammar that SCRAM accepts."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from rcmcbr.faulttree.expressions import MISSION_TIME, Call, Expression
from rcmcbr.faulttree.laws import Formula, Law, Probability, Rate, Weibull
from rcmcbr.faulttree.model import Event, Gate, GateKind, SystemModel
from rcmcbr.faulttree.noisy import noisy_chances
from rcmcbr.faulttree.validation import gates_bottom_up, validate

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*(-[A-Za-z0-9_]+)*")
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def open_psa_xml(model: SystemModel) -> str:
    """The tree under the top event. Noisy gates are spelled out with plain gates and events."""
    validate(model)
    writer = _Writer(model)
    for name in reversed(gates_bottom_up(model)):
        writer.gate(model.gates[name])
    if model.top not in model.gates:
        writer.plain_gate(writer.new_name("top", "gate"), "or", [writer.names[model.top]])
    for event in model.events.values():
        writer.event(event)
    for name, state in model.houses.items():
        house = writer.define(writer.data, writer.names[name], _label(name, ""))
        SubElement(house, "constant", value=str(state).lower())
    indent(writer.root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(writer.root, "unicode")}\n'


class _Writer:
    def __init__(self, model: SystemModel) -> None:
        self.root = Element("opsa-mef")
        self.tree = SubElement(self.root, "define-fault-tree", name=_identifier(model.name))
        _add_label(self.tree, _label(model.name, ""))
        self.data = SubElement(self.root, "model-data")
        kinds = {
            **dict.fromkeys(model.gates, "gate"),
            **dict.fromkeys(model.events, "basic-event"),
            **dict.fromkeys(model.houses, "house-event"),
        }
        self._kinds = {name: kind for name, kind in kinds.items() if _NAME.fullmatch(name)}
        self.names = {
            name: name if _NAME.fullmatch(name) else self.new_name(name, kind)
            for name, kind in kinds.items()
        }

    def new_name(self, wanted: str, kind: str) -> str:
        name = stem = _identifier(wanted)
        serial = 1
        while name in self._kinds:
            serial += 1
            name = f"{stem}_{serial}"
        self._kinds[name] = kind
        return name

    def define(self, parent: Element, name: str, label: str) -> Element:
        element = SubElement(parent, f"define-{self._kinds[name]}", name=name)
        _add_label(element, label)
        return element

    def gate(self, gate: Gate) -> None:
        name, label = self.names[gate.id], _label(gate.id, gate.description)
        inputs = [self.names[source] for source in dict.fromkeys(gate.inputs)]
        if not gate.kind.startswith("noisy"):
            self.plain_gate(name, gate.kind, inputs, label, gate.k)
            return
        outer: GateKind = "or" if gate.kind == "noisy-or" else "and"
        inner: GateKind = "and" if gate.kind == "noisy-or" else "or"
        chances = []
        for description, (chance, _) in noisy_chances(gate):
            chances.append(self.new_name(description, "basic-event"))
            _add_expression(self.define(self.data, chances[-1], description), chance)
        links = [self.new_name(f"{name}_{source}", "gate") for source in inputs]
        self.plain_gate(name, outer, [*links, chances[-1]], label)
        for link, source, chance_name in zip(links, inputs, chances, strict=False):
            self.plain_gate(link, inner, [source, chance_name])

    def plain_gate(
        self, name: str, kind: GateKind, inputs: Sequence[str], label: str = "", k: int = 0
    ) -> None:
        if kind == "atleast" and k in (1, len(inputs)):
            kind = "or" if k == 1 else "and"
        formula = self.define(self.tree, name, label)
        if kind == "not" or len(inputs) > 1:
            formula = SubElement(formula, kind, {"min": str(k)} if kind == "atleast" else {})
        for source in inputs:
            SubElement(formula, self._kinds[source], name=source)

    def event(self, event: Event) -> None:
        element = self.define(self.data, self.names[event.id], _label(event.id, event.description))
        repair = "" if event.repair_hours is None else repr(float(event.repair_hours))
        notes = {"equipment": _text(event.equipment), "repair-hours": repair}
        if any(notes.values()):
            attributes = SubElement(element, "attributes")
            for name, value in notes.items():
                if value:
                    SubElement(attributes, "attribute", name=name, value=value)
        _add_expression(element, _expression(event.law))


def _expression(law: Law) -> Expression:
    match law:
        case Probability(value):
            return value
        case Rate(rate):
            return Call("exponential", (rate, Call(MISSION_TIME)))
        case Weibull(shape, scale):
            return Call("Weibull", (scale, shape, 0.0, Call(MISSION_TIME)))
        case Formula(expression):
            return expression


def _add_expression(parent: Element, expression: Expression) -> None:
    if not isinstance(expression, Call):
        SubElement(parent, "float", value=repr(float(expression)))
        return
    element = SubElement(parent, expression.function)
    holders: Iterable[Element] = [element] * len(expression.arguments)
    if expression.function == "histogram":
        _add_expression(element, expression.arguments[0])
        bins = [SubElement(element, "bin") for _ in expression.arguments[1::2]]
        holders = [holder for holder in bins for _ in range(2)]
        expression = Call("histogram", expression.arguments[1:])
    for holder, argument in zip(holders, expression.arguments, strict=True):
        _add_expression(holder, argument)


def _identifier(name: str) -> str:
    if _NAME.fullmatch(name):
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode("ascii")
    joined = "_".join(re.findall(r"[A-Za-z0-9]+", letters))
    return joined if _NAME.fullmatch(joined) else f"n{joined}"


def _label(name: str, description: str) -> str:
    """A name that Open-PSA does not allow is kept at the start of the label."""
    return description if _NAME.fullmatch(name) else ": ".join(filter(None, (name, description)))


def _add_label(element: Element, label: str) -> None:
    if text := _text(label):
        SubElement(element, "label").text = text


def _text(text: str) -> str:
    return " ".join(_NOT_XML.sub(" ", text).split())
