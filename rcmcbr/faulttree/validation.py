"""What makes a system model sound, whichever file it came from."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import get_args

from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.laws import Probability, Rate, Weibull
from rcmcbr.faulttree.model import Event, Gate, GateKind, SystemModel

_KINDS = get_args(GateKind)


def validate(model: SystemModel) -> None:
    names = {*model.gates, *model.events, *model.houses}
    _check_defined_once(model)
    for event in model.events.values():
        if fault := _event_fault(event):
            raise _refusal(model.source, f'event "{event.id}" {fault}')
    for gate in model.gates.values():
        if fault := _gate_fault(gate):
            raise _refusal(model.source, f'gate "{gate.id}" {fault}')
        for name in gate.inputs:
            if name not in names:
                place = f'{model.source}, gate "{gate.id}"'
                raise unknown_choice("event or gate", name, sorted(names), place)
    _bottom_up(model.gates, model.gates, model.source)
    if model.top not in names:
        raise unknown_choice("gate", model.top, model.gates, f"{model.source}, the top event")


def find_top(gates: Mapping[str, Gate], source: str, wanted: str | None = None) -> str:
    """The one gate that no other uses, unless the user has named another."""
    if not gates:
        raise _refusal(source, "there is no gate. Give the file that holds the fault tree too.")
    if wanted is not None:
        if wanted not in gates:
            raise unknown_choice("gate", wanted, gates, f"{source}, the top event")
        return wanted
    _bottom_up(gates, gates, source)
    used = {name for gate in gates.values() for name in gate.inputs}
    tops = [name for name in gates if name not in used]
    if len(tops) > 1:
        raise _refusal(
            source,
            f"{len(tops)} gates could be the top event, as no other gate uses them: "
            f"{_shorten(tops, ', ')}. Choose one with --top.",
        )
    return tops[0]


def gates_bottom_up(model: SystemModel, roots: Iterable[str] | None = None) -> list[str]:
    """The gates under `roots` (by default the top), each after its inputs."""
    return _bottom_up(model.gates, [model.top] if roots is None else roots, model.source)


def _bottom_up(gates: Mapping[str, Gate], roots: Iterable[str], source: str) -> list[str]:
    done: dict[str, None] = {}
    path: dict[str, None] = {}
    pending = [iter(roots)]
    while pending:
        for name in pending[-1]:
            if name in path:
                trail = list(path)
                loop = _shorten([*trail[trail.index(name) :], name], " -> ")
                raise _refusal(
                    source, f'gate "{name}" is in a loop: {loop}. Remove one of these inputs.'
                )
            if name in gates and name not in done:
                path[name] = None
                pending.append(iter(gates[name].inputs))
                break
        else:
            pending.pop()
            if path:
                done[path.popitem()[0]] = None
    return list(done)


def _check_defined_once(model: SystemModel) -> None:
    for first, second, roles in (
        (model.gates, model.events, "a gate and as an event"),
        (model.gates, model.houses, "a gate and as a house event"),
        (model.events, model.houses, "an event and as a house event"),
    ):
        if both := first.keys() & second.keys():
            raise _refusal(
                model.source, f'"{min(both)}" is defined twice, as {roles}. Rename one of them.'
            )


def _event_fault(event: Event) -> str | None:
    match event.law:
        case Probability(value) if not 0 <= value <= 1:
            return f"has probability {value!r}. Give a number between 0 and 1."
        case Rate(rate) if not 0 <= rate < math.inf:
            return f"has rate {rate:g}. Give a number of failures per hour, 0 or more."
        case Weibull(shape, scale) if not (0 < shape < math.inf and 0 < scale < math.inf):
            return f"has Weibull shape {shape:g} and scale {scale:g}. Give two numbers above 0."
    if event.repair_hours is not None and not 0 <= event.repair_hours < math.inf:
        return f"has repair time {event.repair_hours:g}. Give a number of hours, 0 or more."
    return None


def _gate_fault(gate: Gate) -> str | None:
    count = len(gate.inputs)
    if gate.kind not in _KINDS:
        return f'is of the unknown kind "{gate.kind}". Use one of: {", ".join(_KINDS)}.'
    if not count:
        return "has no inputs. List the events or gates that lead to it."
    if gate.kind not in ("and", "or") and len(set(gate.inputs)) < count:
        twice = next(name for name in gate.inputs if gate.inputs.count(name) > 1)
        return f'lists "{twice}" twice, so it would count twice. List each input once.'
    if gate.kind == "not" and count != 1:
        return f"is a NOT gate with {count} inputs. Give it exactly one."
    if gate.kind == "xor" and count != 2:
        return f"is an XOR gate, which takes exactly two inputs, but has {count}. Give it two."
    if gate.kind == "atleast" and not 1 <= gate.k <= count:
        return f"needs {gate.k} of its {count} inputs. Give a number from 1 to {count}."
    if not gate.kind.startswith("noisy"):
        if gate.strengths or gate.leak:
            return "has strengths or a leak. Remove them, or make it a noisy-or or noisy-and."
    elif len(gate.strengths) != count:
        return f"has {count} inputs but {len(gate.strengths)} strengths. Give one for each input."
    elif not all(0 <= chance <= 1 for chance in (*gate.strengths, gate.leak)):
        return "has a strength or a leak outside 0 to 1. Give each as a probability."
    return None


def _shorten(names: Sequence[str], separator: str) -> str:
    return separator.join(names if len(names) <= 12 else [*names[:8], "...", *names[-3:]])


def _refusal(source: str, fault: str) -> RcmcbrError:
    return RcmcbrError(f"{source}: {fault}", title="Fault in the tree")
