"""Open-PSA files as a system model. Whatever is not understood is refused by name."""

from collections.abc import Sequence
from pathlib import Path

from rcmcbr.faulttree.model import Event, Gate, GateKind, SystemModel
from rcmcbr.faulttree.openpsa.common_cause import expand
from rcmcbr.faulttree.openpsa.definitions import EVENT_KINDS, Definition, Definitions, Names
from rcmcbr.faulttree.openpsa.quantities import Quantities, as_law, number
from rcmcbr.faulttree.openpsa.xml_file import Element
from rcmcbr.faulttree.validation import find_top, validate

_REFERENCES = ("event", *EVENT_KINDS)
# The fewest and the most arguments of each connective.
_CONNECTIVES: dict[str, tuple[int, int | None]] = {
    **dict.fromkeys(("and", "or", "nand", "nor", "atleast", "cardinality"), (1, None)),
    "not": (1, 1),
    "xor": (2, None),
    "iff": (2, 2),
    "imply": (2, 2),
}


def read_open_psa(paths: Sequence[Path], top: str | None = None) -> SystemModel:
    """One model from any number of files. `top` is needed if several gates could be the top."""
    source = ", ".join(map(str, paths))
    definitions = Definitions(paths)
    quantities = Quantities(definitions.parameters)
    logic = _Logic(definitions.events)
    events = {}
    warnings: list[str] = []
    for definition in definitions.events.by_id.values():
        if definition.kind == "gate":
            logic.define(definition)
        elif definition.kind == "basic-event":
            events[definition.id] = _event(definition, quantities)
        elif definition.kind == "house-event":
            logic.houses[definition.id] = _house(definition, warnings)
    top = find_top(logic.gates, source, top)
    for group, members in definitions.common_causes:
        gates, causes = expand(group, members, quantities)
        logic.gates |= {gate.id: gate for gate in gates}
        events |= {event.id: event for event in causes}
        warnings.append(
            f'Common-cause group "{group.id}" is applied: each member is now a gate over events '
            f"such as {causes[0].id} and {causes[-1].id}."
        )
    name = definitions.title or paths[0].stem
    model = SystemModel(name, source, top, logic.gates, events, logic.houses, tuple(warnings))
    validate(model)
    return model


def _event(definition: Definition, quantities: Quantities) -> Event:
    name, _, scope, element = definition
    if not element.content():
        element.refuse(f'event "{name}" has no data. Give it one, such as <float value="0.01"/>.')
    expression = quantities.read(element.parts(1, 1)[0], scope)
    equipment, repair = element.note("equipment"), element.note("repair-hours")
    return Event(
        name,
        as_law(expression, f'{element.place}: event "{name}"'),
        element.label(),
        equipment.get("value") if equipment else "",
        number(repair) if repair else None,
    )


def _house(definition: Definition, warnings: list[str]) -> bool:
    for value in definition.element.parts(0, 1):
        if value.tag not in ("constant", "bool"):
            value.unsupported('A house event takes <constant value="true"/> or "false".')
        return value.truth()
    warnings.append(
        f'{definition.element.place}: house event "{definition.id}" has no value, so it is false.'
    )
    return False


class _Logic:
    """Formulas as gates. A formula inside gate G becomes a gate of its own: G/1, G/2 and so on."""

    def __init__(self, names: Names) -> None:
        self.gates: dict[str, Gate] = {}
        self.houses: dict[str, bool] = {}
        self._names = names
        self._owner = ""
        self._serial = 0

    def define(self, definition: Definition) -> None:
        self._owner, self._serial = definition.id, 0
        pending = [(definition.id, definition.element.parts(1, 1)[0], definition.element.label())]
        while pending:
            name, formula, label = pending.pop()
            plain = formula.tag not in _CONNECTIVES
            inputs = []
            for part in [formula] if plain else formula.parts(*_CONNECTIVES[formula.tag]):
                if part.tag in _CONNECTIVES:
                    inputs.append(self._fresh_name())
                    pending.append((inputs[-1], part, ""))
                else:
                    inputs.append(self._operand(part, definition.scope))
            formula.check_attributes()
            kind, inputs, k = self._connect(formula, inputs)
            self.gates[name] = Gate(name, kind, tuple(inputs), label, k)

    def _operand(self, element: Element, scope: str) -> str:
        if element.tag == "constant":
            return self._constant(element.truth())
        if element.tag not in _REFERENCES:
            element.unsupported(f"Use an event or one of: {', '.join(_CONNECTIVES)}.")
        element.check_attributes()
        found = self._names.find(element, scope)
        wanted = (
            element.choice("type", EVENT_KINDS) if "type" in element.attributes else element.tag
        )
        kind = "basic-event" if found.kind == "member" else found.kind
        if wanted not in ("event", kind):
            element.refuse(
                f'"{found.id}" is used as a {wanted} but defined as a {kind} at '
                f"{found.element.place}. Correct one of them."
            )
        return found.id

    def _connect(self, formula: Element, inputs: list[str]) -> tuple[GateKind, list[str], int]:
        if formula.tag not in _CONNECTIVES:
            return "or", inputs, 0
        match formula.tag:
            case "and" | "or" | "not" as kind:
                return kind, inputs, 0
            case "nand":
                return "not", [self._inner("and", inputs)], 0
            case "nor":
                return "not", [self._inner("or", inputs)], 0
            case "iff":
                return "not", [self._inner("xor", inputs)], 0
            case "imply":
                return "or", [self._inner("not", inputs[:1]), inputs[1]], 0
            case "xor":
                # The standard's XOR is true for an odd number of true arguments.
                odd = inputs[0]
                for name in inputs[1:-1]:
                    odd = self._inner("xor", [odd, name])
                return "xor", [odd, inputs[-1]], 0
        fewest = formula.whole_number("min")
        if formula.tag == "atleast":
            return "atleast", inputs, fewest
        most = formula.whole_number("max")
        if not fewest <= most <= len(inputs):
            formula.refuse(
                f'<cardinality> in gate "{self._owner}" needs min <= max <= {len(inputs)}, '
                "the number of its arguments."
            )
        bounds = [self._inner("atleast", inputs, fewest)] if fewest else []
        if most < len(inputs):
            bounds.append(self._inner("not", [self._inner("atleast", inputs, most + 1)]))
        return ("and", bounds, 0) if bounds else ("or", [self._constant(True), *inputs], 0)

    def _inner(self, kind: GateKind, inputs: list[str], k: int = 0) -> str:
        name = self._fresh_name()
        self.gates[name] = Gate(name, kind, tuple(inputs), k=k)
        return name

    def _constant(self, value: bool) -> str:
        name = self._fresh_name()
        self.houses[name] = value
        return name

    def _fresh_name(self) -> str:
        while True:
            self._serial += 1
            name = f"{self._owner}/{self._serial}"
            if name not in self._names.by_id:
                return name
