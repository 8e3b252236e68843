"""Standard intervals, and the one at which a task can safely be done."""

import math
from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from rcmcbr.cases.intervals import HOURS_IN, YEAR, Interval, interval_order, parse_interval
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.toml_fields import read_fields

_FILE = "standard-intervals.toml"
_MONTHS_IN = {"months": 1, "years": 12}
_LEAP_CYCLE = [monthrange(2024 + month // 12, month % 12 + 1)[1] for month in range(48)]
_ROUNDING = 1 + 1e-12


@dataclass(frozen=True)
class Cadence:
    """How often a round is done. `per_year` is None if that depends on unknown usage."""

    interval: Interval
    per_year: float | None


def load_standards(workspace: Workspace) -> tuple[Interval, ...]:
    path = workspace.override(_FILE) or Path(__file__).parent / "data" / _FILE
    file = read_fields(path, ["intervals"])
    texts = file.values.get("intervals")
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise file.wrong("intervals", 'a list in quotes, such as ["1 week", "1 month"]')
    try:
        return tuple(map(parse_interval, texts))
    except RcmcbrError as error:
        raise file.refuse(str(error), "intervals") from None


def cadence_for(own: Interval, usage: float | None, standards: Sequence[Interval]) -> Cadence:
    """`usage` is how much of the interval's unit a year holds, if it measures use.

    A task that is more frequent than every standard keeps its own interval.
    """
    limit = _on_calendar(own, usage)
    for bound in filter(None, (limit, own)):
        fitting = [standard for standard in standards if never_longer(standard, bound)]
        if fitting:
            return _cadence(max(fitting, key=interval_order), usage)
    return _cadence(own, usage)


def never_longer(interval: Interval, limit: Interval) -> bool:
    """On whatever date both start: 1 month can be longer than 30 days, and 30 days than 1 month."""
    if interval.hours is None or limit.hours is None:
        return interval.unit == limit.unit and interval.amount <= limit.amount
    if interval.unit in _MONTHS_IN and limit.unit in _MONTHS_IN:
        return interval.hours <= limit.hours * _ROUNDING
    return _span(interval)[1] <= _span(limit)[0] * _ROUNDING


def _on_calendar(own: Interval, usage: float | None) -> Interval | None:
    """A shift's task belongs to the shift, however few of them a year holds."""
    if own.hours is not None:
        return own
    if usage is None or own.unit == "shifts":
        return None
    return Interval(own.amount / usage * YEAR, "hours")


def _cadence(interval: Interval, usage: float | None) -> Cadence:
    if interval.hours is not None:
        return Cadence(interval, YEAR / interval.hours)
    return Cadence(interval, None if usage is None else usage / interval.amount)


@cache
def _span(interval: Interval) -> tuple[float, float]:
    """The fewest and the most hours that a calendar interval can last."""
    if interval.unit not in _MONTHS_IN:
        hours = interval.amount * HOURS_IN[interval.unit]
        return hours, hours
    part, whole = math.modf(interval.amount * _MONTHS_IN[interval.unit])
    cycles, months = divmod(int(whole), len(_LEAP_CYCLE))
    twice = _LEAP_CYCLE * 2
    days = [cycles * sum(_LEAP_CYCLE) + sum(twice[at : at + months]) for at in range(48)]
    return 24 * (min(days) + 28 * part), 24 * (max(days) + 31 * part)
