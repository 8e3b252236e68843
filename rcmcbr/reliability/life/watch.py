"""For how long each machine of a history was watched.

Years of silence at the end of an old export, or after a machine was retired, are not years
without a failure.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from rcmcbr.arrays import Integers
from rcmcbr.cases.history import History
from rcmcbr.tables.text import fold
from rcmcbr.wording import counted

# Section, installation and asset, folded.
Machine = tuple[str, str, str]

_SHORTEST_STALE_DAYS = 90
# A long run without failure is evidence, so a machine is retired only if chance cannot explain it.
_RETIRED_BELOW_CHANCE = 0.001


@dataclass(frozen=True)
class Watch:
    """`periods` run from each machine's first record to its end, which is `as_of` at the latest."""

    as_of: date
    periods: Mapping[Machine, tuple[date, date]]
    warnings: tuple[str, ...]


def machines(history: History, rows: Iterable[int] | None = None) -> list[Machine]:
    """Each failure's machine. A named asset is the same one whether or not it has a section."""
    sections, installations, assets = map(history.column, ("section", "installation", "asset"))
    chosen = range(len(history)) if rows is None else rows
    places = [(sections[row], installations[row], assets[row]) for row in chosen]
    keys = {
        (section, installation, asset): (
            fold("" if asset else section),
            fold(installation),
            fold(asset),
        )
        for section, installation, asset in set(places)
    }
    return [keys[place] for place in places]


def watch_periods(
    whole: History, failures: History, as_of: date | None = None, today: date | None = None
) -> Watch:
    """For the machines of `failures`, judged by all their records. An `as_of` ends them all."""
    end, warnings = as_of or today or date.today(), []
    if as_of is None and _stopped(days := _days(whole.days, end), end):
        end = date.fromordinal(days[-1])
        warnings.append(
            f"The history stops on {end}, so time without failure is counted to that day. If it "
            "is complete to a later one, give it with --as-of."
        )
    records: dict[Machine, list[date]] = {machine: [] for machine in machines(failures)}
    # The history's cached groups spare a pass over the rows of every other machine.
    assets, installations = whole.groups("asset"), whole.groups("installation")
    groups = {(asset, "" if asset else installation) for _, installation, asset in records}
    found = (assets.get(asset) if asset else installations.get(place) for asset, place in groups)
    rows = list({row for group in found for row in group or ()})
    for row, machine in zip(rows, machines(whole, rows), strict=True):
        if machine in records:
            records[machine].append(whole.dates[row])
    periods, retired = {}, 0
    for machine, moments in records.items():
        days = _days(moments, end)
        if not len(days):
            periods[machine] = end, end
            continue
        chance = ((days[-1] - days[0]) / max(end.toordinal() - days[0], 1)) ** (len(days) - 1)
        gone = as_of is None and chance < _RETIRED_BELOW_CHANCE and _stopped(days, end)
        periods[machine] = date.fromordinal(days[0]), date.fromordinal(days[-1]) if gone else end
        retired += gone
    if retired:
        warnings.append(
            f"The records of {counted(retired, 'machine')} stop long before {end}, so each is "
            "taken as retired at its last record. If all are still running, give --as-of."
        )
    return Watch(end, periods, tuple(warnings))


def recorded_since(whole: History, day: date) -> date:
    """That day, or the eve of the first record if the history plainly begins later."""
    first = whole.days[0]
    if (first - day).days <= _SHORTEST_STALE_DAYS:
        return day
    gaps = np.diff(_days(whole.days, date.max))
    begins_later = len(gaps) > 1 and (first - day).days > 2 * gaps.max()
    return first - timedelta(days=1) if begins_later else day


def _days(dates: Iterable[date], end: date) -> Integers:
    days = np.unique(np.fromiter(map(date.toordinal, dates), np.int64))
    return days[days <= end.toordinal()]


def _stopped(days: Integers, end: date) -> bool:
    if len(days) < 3:
        return False
    return bool(end.toordinal() - days[-1] > max(2 * np.diff(days).max(), _SHORTEST_STALE_DAYS))
