"""The one system model: gates over events."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from rcmcbr.faulttree.laws import Law

GateKind = Literal["and", "or", "atleast", "not", "xor", "noisy-or", "noisy-and"]


@dataclass(frozen=True)
class Event:
    """A basic event. Experts' opinions reach the model as the law that they give."""

    id: str
    law: Law
    description: str = ""
    equipment: str = ""
    repair_hours: float | None = None


@dataclass(frozen=True)
class Gate:
    """`k` belongs to "atleast"; `strengths` (one for each input) and `leak` to the noisy gates."""

    id: str
    kind: GateKind
    inputs: tuple[str, ...]
    description: str = ""
    k: int = 0
    strengths: tuple[float, ...] = ()
    leak: float = 0.0


@dataclass(frozen=True)
class SystemModel:
    """`source` names the file or files, for messages. `houses` are events fixed true or false.

    `warnings` are what the reader has to tell the user about the files.
    """

    name: str
    source: str
    top: str
    gates: Mapping[str, Gate]
    events: Mapping[str, Event]
    houses: Mapping[str, bool] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
