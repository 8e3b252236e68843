"""Finding the lives to fit: in a life table, a list of dated failures, or the history."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import compress, repeat

import numpy as np

from rcmcbr.cases.history import History, read_history
from rcmcbr.cases.workspace import PathLike, open_workspace
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.reliability.life import table as life_table
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.evidence import Evidence, from_dates
from rcmcbr.reliability.life.inputs import calendar_date, conversion, unit_name
from rcmcbr.reliability.life.trend import Run
from rcmcbr.reliability.life.watch import Machine, machines, watch_periods
from rcmcbr.tables.reader import read_table
from rcmcbr.tables.sources import TableSource
from rcmcbr.tables.table import Table
from rcmcbr.tables.text import fold

_DATE_HEADERS = ("date", "failure date", "date of failure", "failed on", "fecha", "datum")
_PLACE_HEADERS = {
    "section": ("section",),
    "installation": ("installation",),
    "equipment": ("equipment", "component", "part"),
    "asset": ("asset", "asset id", "machine", "tag", "serial", "serial number", "unit"),
    "failure_mode": ("failure mode", "mode"),
}


@dataclass(frozen=True)
class Selection:
    """Which failures to take and how to read them. Each field is the flag of that name."""

    equipment: str | None = None
    asset: str | None = None
    failure_mode: str | None = None
    as_of: date | str | None = None
    merge_days: int = 0
    repaired: bool = False
    unit: str | None = None
    sheet: str | None = None
    date_order: str | None = None
    casebase: PathLike | None = None

    @property
    def wanted(self) -> dict[str, str]:
        named = {
            "equipment": self.equipment,
            "asset": self.asset,
            "failure_mode": self.failure_mode,
        }
        return {name: str(text) for name, text in named.items() if text}


def load_evidence(source: "TableSource | None", selection: Selection) -> Evidence:
    """With no `source`, the workspace's history."""
    if source is None:
        if not selection.wanted:
            raise RcmcbrError(
                "Name a table of failure times, or give --equipment to use the history of the "
                "case base.",
                title="Nothing to fit",
            )
        history = read_history(open_workspace(selection.casebase), selection.date_order)
        return _from_dated(history, selection)
    table = read_table(source, sheet=selection.sheet, expect=(*life_table.HEADERS, *_DATE_HEADERS))
    ages, dates = life_table.age_column(table), table.find(*_DATE_HEADERS)
    if (
        dates
        and ages
        and not life_table.split_unit(ages[0])[0]
        and not life_table.has_outcomes(table)
    ):
        raise RcmcbrError(
            f'{table.source} has both dates and "{ages[0]}". If that is each part\'s age at '
            'failure, rename it "time". To fit the gaps between the dates, rename it "note".',
            title="Ages or dates?",
        )
    if dates and not ages:
        return _from_dated(_as_history(table, dates, selection.date_order), selection)
    return _from_table(table, *(ages or (table.require("time"), "")), selection)


def from_history(
    failures: History,
    *,
    as_of: date | None = None,
    whole: History | None = None,
    merge_days: int = 0,
) -> Evidence:
    """The lives in some of a history's failures. `whole` shows how far the records reach."""
    watch = watch_periods(whole or failures, failures, as_of)
    parts: dict[tuple[Machine, str], list[date]] = {}
    places = zip(machines(failures), map(fold, failures.column("equipment")), strict=True)
    for place, moment in zip(places, failures.dates, strict=True):
        parts.setdefault(place, []).append(moment)
    ends = [watch.periods[machine][1] for machine, _ in parts]
    evidence = from_dates(
        parts.values(), watch.as_of, source=failures.source, merge_days=merge_days, ends=ends
    )
    warnings = failures.warnings + watch.warnings
    modes = len(failures.groups("failure_mode").keys() - {""})
    if modes > 1:
        warnings += (
            f"These failures have {modes} different failure modes. A mixture can look random when "
            "one mode wears out: choose one with --failure-mode.",
        )
    return replace(evidence, warnings=warnings + evidence.warnings)


def _from_dated(history: History, selection: Selection) -> Evidence:
    if not len(history):
        raise RcmcbrError(
            f"{history.source} has no dated failures. Import work orders with rcmcbr import, or "
            "name a table of failure times.",
            title="No history",
        )
    merge_days = selection.merge_days
    if isinstance(merge_days, bool) or not isinstance(merge_days, int) or merge_days < 0:
        raise RcmcbrError("--merge-days must be a whole number of days, 0 or more.")
    for name, text in selection.wanted.items():
        _check_choice(history.source, name, text, history.cells.get(name))
    failures = history.select(**selection.wanted)
    kinds = Counter(name for name in failures.column("equipment") if name)
    if len(set(map(fold, kinds))) > 1:
        commonest = ", ".join(f"{name[:60]} ({count})" for name, count in kinds.most_common(8))
        raise RcmcbrError(
            f"{history.source} has failures of several kinds of equipment. Choose one with "
            f"--equipment, such as: {commonest}.",
            title="Which equipment?",
        )
    as_of = None if selection.as_of is None else calendar_date("--as-of", selection.as_of)
    evidence = from_history(failures, as_of=as_of, whole=history, merge_days=merge_days)
    return _in_unit(evidence, selection.unit)


def _as_history(table: Table, column: str, date_order: str | None) -> History:
    moments = table.dates(column, date_order)
    dated = sorted((moment, index) for index, moment in enumerate(moments) if moment is not None)
    if len(dated) < len(moments):
        raise RcmcbrError(
            f"{table.place(moments.index(None), column)}: the date is missing. Fill it in, or "
            "delete the row.",
            title="Unusable row",
        )
    if (row := life_table.first_survivor(table)) is not None:
        raise RcmcbrError(
            f"{table.place(row)}: a list of dates holds failures only, and this row is not one. "
            'Delete it and give --as-of, or give each unit\'s age in a column "time".',
            title="Unusable row",
        )
    cells = {name: [texts[index] for _, index in dated] for name, texts in _places(table).items()}
    blanks, rows = [None] * len(dated), [table.row_numbers[index] for _, index in dated]
    dates = [moment for moment, _ in dated]
    return History(table.source, dates, blanks, blanks, rows, cells, table.warnings)


def _from_table(table: Table, column: str, unit: str, selection: Selection) -> Evidence:
    if selection.as_of is not None or selection.merge_days:
        raise RcmcbrError(
            f"--as-of and --merge-days are for dated failures, but {table.source} holds ages. "
            "Give a unit that is still running a row of its own, with failed 0."
        )
    times, failed, counts = life_table.read_lives(table, column)
    places = _places(table) if selection.wanted or selection.repaired else {}
    for name, text in selection.wanted.items():
        _check_choice(table.source, name, text, places.get(name))
        matches = np.array([fold(cell) == fold(text) for cell in places[name]])
        # A unit that failed in another way had, until then, survived this one.
        if name == "failure_mode":
            failed = failed & matches
        else:
            counts = counts * matches
    data = LifeData.of(times, failed, counts, table.source, unit)
    runs: tuple[Run, ...] = ()
    if selection.repaired:
        assets = compress(places.get("asset") or repeat(""), (times > 0) & (counts > 0))
        rows: dict[str, list[int]] = {}
        for row, asset in enumerate(assets):
            rows.setdefault(fold(asset), []).append(row)
        runs = tuple(_run(data, of_asset) for of_asset in rows.values())
    return _in_unit(Evidence(data, runs, warnings=table.warnings), selection.unit)


def _run(data: LifeData, rows: list[int]) -> Run:
    times, failed = data.times[rows], data.failed[rows]
    if not failed[:-1].all() or (data.counts[rows] != 1).any():
        raise RcmcbrError(
            f"{data.source}: --repaired needs one row for each time between failures, in the order "
            "they happened, with only an asset's last row still running.",
            title="Not a sequence",
        )
    return Run(times[failed], float(times[~failed].sum()))


def _in_unit(evidence: Evidence, wanted: str | None) -> Evidence:
    """--unit names the unit of times that have none, and converts those that have one."""
    unit, data = unit_name(wanted), evidence.data
    if not unit:
        return evidence
    factor = conversion("--unit", data.unit, unit) if data.unit else 1.0
    runs = tuple(Run(run.gaps * factor, run.since_last * factor) for run in evidence.runs)
    return replace(evidence, data=replace(data, times=data.times * factor, unit=unit), runs=runs)


def _places(table: Table) -> Mapping[str, list[str]]:
    found = {name: table.find(*headers) for name, headers in _PLACE_HEADERS.items()}
    return {name: table.texts(column) for name, column in found.items() if column}


def _check_choice(source: str, name: str, text: str, cells: Sequence[str] | None) -> None:
    known = [cell for cell, _ in Counter(cells or ()).most_common() if cell]
    if not known:
        flag = "--" + name.replace("_", "-")
        raise RcmcbrError(f'{source} has nothing under "{name}" to choose by. Leave out {flag}.')
    if fold(text) not in map(fold, known):
        raise unknown_choice(name.replace("_", " "), text, known, source)
