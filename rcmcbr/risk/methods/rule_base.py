"""The fuzzy sets and rules of the Mamdani method, as shipped or as a workspace replaces them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.toml_file import read_toml

_SHIPPED = Path(__file__).parent.parent / "data" / "mamdani.toml"
_MOST_SETS = 12
_NARROWEST_OUTPUT = 0.02


@dataclass(frozen=True, eq=False)
class RuleBase:
    """Sets are rows of four corners. `rules[severity, occurrence, detection]` is an output set."""

    inputs: Floats
    outputs: Floats
    rules: NDArray[np.intp]


def memberships(sets: Floats, values: Floats) -> Floats:
    """Sets x values."""
    return np.array(
        [
            np.minimum(
                (values - start) / (top - start) if top > start else values >= start,
                (end - values) / (end - fall) if end > fall else values <= end,
                dtype=float,
            ).clip(0, 1)
            for start, top, fall, end in sets
        ]
    )


def load_rule_base(workspace: Workspace | None = None) -> RuleBase:
    content, path = read_toml(_SHIPPED), _SHIPPED
    if workspace and (override := workspace.override(_SHIPPED.name)):
        path, replaced = override, read_toml(override)
        for name in replaced.keys() - content.keys():
            raise unknown_choice("table", name, content, str(path))
        content |= replaced
    inputs = _sets(content["inputs"], 1, 10, f"{path}, [inputs]")
    outputs = _sets(content["outputs"], 0, 1, f"{path}, [outputs]")
    corners = np.unique([1, 10, *inputs.ravel()])
    ratings = np.concatenate([corners, (corners[1:] + corners[:-1]) / 2])
    uncovered = ratings[memberships(inputs, ratings).max(axis=0) == 0]
    if len(uncovered):
        raise RcmcbrError(
            f"{path}, [inputs]: no set covers the rating {uncovered[0]:g}. Widen one."
        )
    if (outputs[:, 3] - outputs[:, 0] < _NARROWEST_OUTPUT).any():
        raise RcmcbrError(f"{path}, [outputs]: make each set at least {_NARROWEST_OUTPUT} wide.")
    terms = list(content["inputs"])
    rules = [
        [_rule_line(content, severity, occurrence, path) for occurrence in terms]
        for severity in terms
    ]
    return RuleBase(inputs, outputs, np.array(rules))


def _sets(table: Any, low: float, high: float, place: str) -> Floats:
    try:
        sets = np.array(list(table.values()), dtype=float)
        bounded = np.pad(sets, ((0, 0), (1, 1)), constant_values=(low, high))
        if sets.shape[1] != 4 or len(sets) > _MOST_SETS or not (np.diff(bounded) >= 0).all():
            raise ValueError
    except (AttributeError, TypeError, ValueError):
        raise RcmcbrError(
            f"{place}: give at most {_MOST_SETS} sets, each as four rising numbers "
            f"from {low} to {high}."
        ) from None
    return sets


def _rule_line(content: dict[str, Any], severity: str, occurrence: str, path: Path) -> list[int]:
    place, outputs = f"{path}, [rules.{severity}] {occurrence}", list(content["outputs"])
    try:
        line = content["rules"][severity][occurrence]
    except (KeyError, TypeError):
        line = None
    if not isinstance(line, list) or len(line) != len(content["inputs"]):
        raise RcmcbrError(
            f"{place}: list one output for each detection ({', '.join(content['inputs'])})."
        )
    for name in line:
        if name not in outputs:
            raise unknown_choice("output set", str(name), outputs, place)
    return [outputs.index(name) for name in line]
