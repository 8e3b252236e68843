"""From a task or policy, and the figures given for it, to its interval."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

from rcmcbr.errors import RcmcbrError
from rcmcbr.reliability.intervals.advice import Advice
from rcmcbr.reliability.intervals.failure_finding import failure_finding
from rcmcbr.reliability.intervals.inspection import inspection
from rcmcbr.reliability.intervals.monitoring import monitoring
from rcmcbr.reliability.intervals.names import task_named
from rcmcbr.reliability.intervals.part import StatedLife, find_part, find_system
from rcmcbr.reliability.intervals.replacement import replacement
from rcmcbr.reliability.life.inputs import confidence_level
from rcmcbr.reliability.life.source import Selection
from rcmcbr.tables.sources import TableSource

# Each task's calculation, the figures that it needs, and those that it may be given.
_TASKS: dict[str, tuple[Callable[..., Advice], tuple[str, ...], tuple[str, ...]]] = {
    "replace": (replacement, (), ("cost_planned", "cost_failure", "reliability")),
    "inspect": (
        inspection,
        ("horizon", "cost_inspection", "cost_failure"),
        ("cost_downtime", "renews"),
    ),
    "monitor": (monitoring, ("pf",), ("lead_time", "detection", "miss", "unit")),
    "test": (
        failure_finding,
        (),
        ("unavailability", "availability", "demand_every", "tolerate_every"),
    ),
}


def advise(name: str, source: "TableSource | None", options: Mapping[str, Any]) -> Advice:
    """`options` are named like the flags, with None for one that was not given."""
    task = task_named(name)
    calculate, needed, optional = _TASKS[task]
    given = {key: value for key, value in options.items() if value is not None}

    def take(*keys: str) -> dict[str, Any]:
        return {key: given.pop(key) for key in keys if key in given}

    if missing := [key for key in needed if key not in given]:
        raise RcmcbrError(f"interval {task} needs {_flags(missing)}.", title="A figure is missing")
    figures = take(*needed, *optional)
    if task == "monitor":
        take("casebase")
        _refuse_unused(task, given if source is None else {"source": source})
        return calculate(**figures)
    stated = StatedLife(**take(*(field.name for field in fields(StatedLife))))
    selection = Selection(**take(*(field.name for field in fields(Selection))))
    confidence = confidence_level(given.pop("confidence", 0.9))
    _refuse_unused(task, given)
    system = find_system(source, stated, selection) if task == "inspect" else None
    return calculate(system or find_part(source, stated, selection, confidence), **figures)


def _refuse_unused(task: str, unused: Mapping[str, object]) -> None:
    if unused:
        raise RcmcbrError(f"interval {task} has no use for {_flags(list(unused))}. Leave it out.")


def _flags(keys: list[str]) -> str:
    return ", ".join("--" + key.replace("_", "-") for key in keys)
