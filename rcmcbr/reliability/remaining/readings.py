"""Readings of a condition, from a table, and their place on an even grid."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.reliability.life.inputs import calendar_date, number
from rcmcbr.reliability.life.table import age_column
from rcmcbr.tables.reader import read_table
from rcmcbr.tables.sources import TableSource
from rcmcbr.tables.table import Table
from rcmcbr.tables.text import fold
from rcmcbr.wording import counted

_DATE_HEADERS = ("date", "timestamp", "datetime", "reading date", "measured on", "fecha", "datum")
_VALUE_HEADERS = ("value", "reading", "measurement", "condition", "valor", "valeur", "wert")
_ASSET_HEADERS = ("asset", "equipment", "machine", "tag", "point")
_MOST_STEPS = 400
_LARGEST = 1e100


@dataclass(frozen=True, eq=False)
class Readings:
    """In time order. With an `origin`, `times` are days after it; else they are in `unit`."""

    times: Floats
    values: Floats
    origin: datetime | None = None
    unit: str = "days"
    name: str = "reading"
    source: str = "The readings"
    warnings: tuple[str, ...] = ()

    def date_of(self, moment: float | None) -> date | None:
        """None without dates, or past the end of the calendar."""
        if self.origin is None or moment is None:
            return None
        try:
            return (self.origin + timedelta(days=moment)).date()
        except OverflowError:
            return None


@dataclass(frozen=True, eq=False)
class Steps:
    """One value for each step up to the last reading; NaN where there was none."""

    values: Floats
    step: float


def read_readings(
    source: TableSource,
    *,
    column: str | None = None,
    asset: str | None = None,
    since: date | float | str | None = None,
    sheet: str | None = None,
    date_order: str | None = None,
) -> Readings:
    table = read_table(source, sheet=sheet, expect=(*_DATE_HEADERS, "time", *_VALUE_HEADERS))
    clock, unit = _clock_column(table)
    measured = table.require(column) if column else _value_column(table, clock)
    values, rows = table.numbers(measured), _rows_of_asset(table, asset)
    taken = [(row, value) for row in rows if (value := values[row]) is not None]
    moments = table.dates(clock, date_order) if unit is None else table.numbers(clock)
    for row, value in taken:
        if moments[row] is None:
            raise RcmcbrError(
                f"{table.place(row, clock)}: the reading has no date or time. Fill it in, or "
                "delete the row.",
                title="Unusable row",
            )
        if abs(value) > _LARGEST:
            raise RcmcbrError(
                f"{table.place(row, measured)}: the reading is too large. Correct it."
            )
    warnings = table.warnings
    if len(taken) < len(rows):
        warnings += (f"{counted(len(rows) - len(taken), 'row')} with no reading left out.",)

    stamps, origin = [moments[row] for row, _ in taken], None
    if unit is None and stamps:
        origin = min(stamp for stamp in stamps if isinstance(stamp, datetime))
    times = np.array([_elapsed(stamp, origin) for stamp in stamps], float)
    order = np.argsort(times, kind="stable")
    if since is not None:
        start = number("--since", since) if origin is None else _midnight(since)
        order = order[times[order] >= _elapsed(start, origin)]
    readings = np.array([value for _, value in taken], float)[order]
    unit = "days" if unit is None else unit
    return Readings(times[order], readings, origin, unit, measured, table.source, warnings)


def on_even_steps(readings: Readings) -> Steps:
    """Each reading moves to the nearest step along the overall slope; gaps are left empty.

    Filling a gap would invent readings, and the forecast would seem surer than it is.
    """
    before = readings.times[-1] - readings.times
    gaps = np.diff(np.unique(readings.times))
    usual = float(np.quantile(gaps, 0.5, method="lower"))
    # The mean of the usual gaps keeps monthly readings, 28 to 31 days apart, one to a step.
    step = float(gaps[np.abs(gaps / usual - 1) < 0.25].mean())
    step *= np.ceil(before[0] / step / _MOST_STEPS)
    back = np.round(before / step).astype(np.intp)
    slope = -np.polyfit(before / step, readings.values, 1)[0]
    moved = readings.values + slope * (before / step - back)
    with np.errstate(invalid="ignore"):
        return Steps((np.bincount(back, moved) / np.bincount(back))[::-1], float(step))


def _midnight(day: date | float | str) -> datetime:
    return datetime.combine(
        calendar_date("--since", day if isinstance(day, date) else str(day)), time()
    )


def _elapsed(stamp: datetime | float | None, origin: datetime | None) -> float | None:
    if isinstance(stamp, datetime):
        return (stamp - (origin or stamp)) / timedelta(days=1)
    return stamp


def _clock_column(table: Table) -> tuple[str, str | None]:
    """The column that says when, and its unit: None for dates."""
    if column := table.find(*_DATE_HEADERS):
        return column, None
    found = age_column(table)
    if found is None:
        return table.require("date"), None
    numeric = any(value is not None for value in table.numbers(found[0], lenient=True))
    return found if numeric else (found[0], None)


def _value_column(table: Table, clock: str) -> str:
    if column := table.find(*_VALUE_HEADERS):
        return column
    if len(table.columns) == 2:
        return next(column for column in table.columns if column != clock)
    numeric = [
        column
        for column in table.columns
        if column not in (clock, table.find(*_ASSET_HEADERS))
        and any(value is not None for value in table.numbers(column, lenient=True))
    ]
    if len(numeric) == 1:
        return numeric[0]
    if not numeric:
        return table.require("value")
    raise RcmcbrError(
        f"{table.source} has several columns of numbers. Choose the readings with --column: "
        f"{', '.join(name[:60] for name in numeric[:30])}.",
        title="Which column?",
    )


def _rows_of_asset(table: Table, asset: str | None) -> Sequence[int]:
    column = table.require(*_ASSET_HEADERS) if asset else table.find(*_ASSET_HEADERS)
    if column is None:
        return range(len(table.rows))
    texts = table.texts(column)
    names = {fold(text): text for text in dict.fromkeys(texts) if text}
    if not asset and len(names) > 1:
        raise RcmcbrError(
            f"{table.source} has readings of several assets. Choose one with --asset: "
            f"{', '.join(name[:60] for name in list(names.values())[:30])}.",
            title="Which asset?",
        )
    if asset and fold(asset) not in names:
        raise unknown_choice("asset", asset, names.values(), table.source)
    return [row for row, text in enumerate(texts) if not asset or fold(text) == fold(asset)]
