"""The [retrieval] table of rcmcbr.toml, and the checks that it shares with a query's options."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral
from pathlib import Path

from rcmcbr.cases.workspace import Workspace, user_path
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.retrieval.query import FIELDS
from rcmcbr.tables.text import name_key
from rcmcbr.tables.values import is_number, parse_number

SECTION = "retrieval"
DEFAULT_WEIGHTS = {"failure": 0.6, "section": 0.08, "installation": 0.12, "equipment": 0.2}
_KEYS = ("k", "weights", "semantic", "model")
_HEAVIEST = 1e9


@dataclass(frozen=True)
class Settings:
    k: int = 3
    weights: Mapping[str, float] = field(default_factory=DEFAULT_WEIGHTS.copy)
    semantic: bool = False
    model: Path | None = None


def read_settings(workspace: Workspace) -> Settings:
    values, place = workspace.settings(SECTION, _KEYS), f"{workspace.settings_path}, [{SECTION}]"
    semantic, model = values.get("semantic", False), values.get("model", "")
    if not isinstance(semantic, bool):
        raise RcmcbrError(f"{place}: write semantic = true or semantic = false, without quotes.")
    if not isinstance(model, str):
        raise RcmcbrError(f'{place}: write model = "FOLDER", the folder of the model\'s files.')
    return Settings(
        checked_count(values.get("k", Settings.k), f"{place}: k"),
        DEFAULT_WEIGHTS | checked_weights(values.get("weights", {}), f"{place}, weights"),
        semantic,
        workspace.folder / user_path(model) if model else None,
    )


def checked_count(value: object, name: str, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise RcmcbrError(f"{name} is {value!r}. Give a whole number, {least} or more.")
    return int(value)


def checked_similarity(value: object) -> float:
    number = _number(value)
    if not 0 <= number <= 1:
        raise RcmcbrError(f"The minimum similarity is {value!r}. Give a number from 0 to 1.")
    return number


def checked_weights(given: object, place: str = "The weights") -> dict[str, float]:
    if not isinstance(given, Mapping):
        raise RcmcbrError(f"{place}: name each field, like {{failure = 0.7, equipment = 0.3}}.")
    weights = {}
    for name, value in given.items():
        key, number = name_key(str(name)), _number(value)
        if key not in FIELDS:
            raise unknown_choice("field", str(name), FIELDS, place)
        if not 0 <= number <= _HEAVIEST:
            raise RcmcbrError(f"{place}: {key} is {value!r}. Give a number, 0 or more, like 0.5.")
        weights[key] = number
    return weights


def _number(value: object) -> float:
    """NaN for what is no number, which then fails every range check."""
    value = parse_number(value) if isinstance(value, str) else value
    return float(value) if is_number(value) else math.nan
