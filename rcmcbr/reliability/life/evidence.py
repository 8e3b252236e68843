"""Life data with what is known of its origin, and how dated failures become lives."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from itertools import repeat

import numpy as np

from rcmcbr.errors import RcmcbrError
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.trend import Run
from rcmcbr.wording import counted

_FOLLOW_UP_DAYS = 3


@dataclass(frozen=True)
class Evidence:
    """`runs` holds the same times asset by asset, when they come from repaired assets."""

    data: LifeData
    runs: tuple[Run, ...] = ()
    as_of: date | None = None
    warnings: tuple[str, ...] = ()


def from_dates(
    failures: Iterable[Iterable[date]],
    as_of: date,
    *,
    source: str = "The history",
    merge_days: int = 0,
    ends: Iterable[date] | None = None,
) -> Evidence:
    """From each asset's dates: its days between failures, and since the last as a suspension.

    An asset's clock starts at its first failure, since its age before that is unknown. Records
    within `merge_days` of a failure are follow-up work on it, not new failures. `ends` has a
    day for each asset, if some were not watched until `as_of`.
    """
    runs, repeats, later = [], 0, 0
    for dates, last_day in zip(failures, ends or repeat(as_of), strict=False):
        end = last_day.toordinal()
        days: list[int] = []
        for day in sorted(each.toordinal() for each in dates):
            if day > end:
                later += 1
            elif days and day - days[-1] <= merge_days:
                repeats += 1
            else:
                days.append(day)
        if days:
            runs.append(Run(np.diff(days).astype(float), float(end - days[-1])))
    gaps = np.concatenate([np.empty(0), *(run.gaps for run in runs)])
    if not len(gaps):
        raise RcmcbrError(
            f"{source} has no asset that failed twice by {as_of}, so there is no time "
            "between failures to fit. A fit needs at least three failures of one asset, on "
            "different days.",
            title="Too few failures",
        )
    times = np.concatenate([gaps, [run.since_last for run in runs]])
    data = LifeData.of(times, np.arange(len(times)) < len(gaps), source=source, unit="days")

    warnings = []
    if repeats:
        when = f"within {counted(merge_days, 'day')}" if merge_days else "on the day"
        warnings.append(
            f"{counted(repeats, 'record')} {when} of a failure of the same asset counted as "
            "that failure."
        )
    soon = int((gaps <= _FOLLOW_UP_DAYS).sum())
    # Twice what failures at random would give.
    if not merge_days and soon >= max(3, 2 * len(gaps) * _FOLLOW_UP_DAYS / gaps.mean()):
        warnings.append(
            f"{soon:,} of the {len(gaps):,} failures came within {_FOLLOW_UP_DAYS} days of the "
            "last. If they are follow-up work, they make it seem to fail early: give "
            f"--merge-days {_FOLLOW_UP_DAYS}."
        )
    if later:
        warnings.append(f"{counted(later, 'record')} after {as_of} left out.")
    if len(gaps) >= 4 and max(run.since_last for run in runs) > 3 * gaps.max():
        warnings.append(
            "An asset has gone far longer since its last failure than between any two. If it "
            "was retired or cured, or the records stopped, give that date with --as-of."
        )
    return Evidence(data, tuple(runs), as_of, tuple(warnings))
