"""Work orders as cases, and the dated ones as failures for the history."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION
from rcmcbr.cases.history import amount_text
from rcmcbr.cases.importing.body import Row
from rcmcbr.cases.importing.decisions import read_interval, unit_in
from rcmcbr.cases.importing.drafts import Draft, Remarks
from rcmcbr.cases.importing.identity import digest
from rcmcbr.cases.importing.mapping import ColumnMap
from rcmcbr.cases.importing.margins import Margins
from rcmcbr.cases.importing.vocabulary import Vocabulary
from rcmcbr.cases.importing.worksheet import name_cells
from rcmcbr.cases.intervals import HOURS_IN
from rcmcbr.tables.dates import date_readings, format_date, is_no_date
from rcmcbr.tables.table import Ambiguity, Table
from rcmcbr.tables.text import name_key

_CLOCK_TIME = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
_CURRENCY = re.compile(r"^[A-Z]{3} ?(?=[-\d])|(?<=\d) ?[A-Z]{3}$")
_STATUS = re.compile(r"status|estado|statut|etat|situacao")
# Where fewer of a type's texts than this name a fault, the type stands for planned work.
_FAULT_SHARE = 0.3


class Triage:
    """Tells failures from routine work, by an order's type and then by its text."""

    def __init__(self, words: Vocabulary, orders: Iterable[tuple[str, str]]) -> None:
        lists = ("routine_types", "corrective_types", "routine_texts", "fault_texts")
        self._routine_type, self._corrective_type, self._routine, self._fault = (
            _any_of(words.phrases("orders", name)) for name in lists
        )
        self._equipment = _any_of(words.phrases("orders", "equipment_names"))
        self._repair = _any_of(words.phrases("orders", "repair_texts"))
        code = _any_of(words.phrases("orders", "planned_codes"))
        texts: dict[str, list[str]] = {}
        for kind, text in orders:
            texts.setdefault(kind, []).append(text)
        self._kinds = {}
        for kind, typed in texts.items():
            name, sample = _spaced(kind), typed[:500]
            if self._corrective_type.search(name):
                continue
            if self._routine_type.search(name) and not re.search(r"pm \d", name):
                self._kinds[kind] = "routine"
            elif code.search(name):
                faults = sum(bool(self._fault.search(_spaced(text))) for text in sample)
                self._kinds[kind] = "planned" if faults < _FAULT_SHARE * len(sample) else ""

    def routine(self, kind: str, text: str) -> str:
        """Why this order is no failure; blank if it is one."""
        nature, typed = self._kinds.get(kind), _spaced(text)
        if nature == "routine":
            return f"routine work: its type is {kind}"
        if nature == "planned" and not self._fault.search(typed):
            return f"planned work: its type is {kind} and it names no fault"
        is_service = self._routine.search(self._equipment.sub("", typed))
        if is_service and not (self._fault.search(typed) or self._repair.search(typed)):
            return "routine work, by its text"
        return ""


def order_drafts(
    rows: Sequence[Row],
    columns: ColumnMap,
    words: Vocabulary,
    remarks: Remarks,
    *,
    delimiter: str,
    date_order: str | None,
) -> list[Draft]:
    """A blank in an export is a blank: nothing is taken from the row above."""
    margins = Margins(rows, columns, words)
    named = [name_cells(row, _with_merged(row), columns, remarks) for row in rows]
    texts = [next((cells[name] for name in FAILURE_TEXTS if name in cells), "") for cells in named]
    kinds = [cells.get("order_type", "") for cells in named]
    triage = Triage(words, zip(kinds, texts, strict=True))
    cancelled = _any_of(words.phrases("orders", "cancelled"))
    statuses = [found.name for found in columns.assignments if _STATUS.search(name_key(found.name))]
    drafts = []
    for row, cells, kind, text in zip(rows, named, kinds, texts, strict=True):
        if not text:
            reason = "no failure text"
        elif not margins.is_solid(row, surely=True) and margins.is_furniture(row):
            reason = "a title, note or signature"
        elif any(cancelled.search(_spaced(cells.get(name, ""))) for name in statuses):
            reason = "a cancelled order"
        else:
            reason = triage.routine(kind, text)
        if reason:
            remarks.skip(row.number, reason, text or row.text)
        else:
            drafts.append(Draft(row.number, cells))
    # Routine orders stay in the table, as their dates may settle the order of day and month.
    headers = tuple(found.column.header for found in columns.assignments)
    numbers = [row.number for row in rows]
    table = Table(
        remarks.place, headers, [_with_merged(row) for row in rows], numbers, (), delimiter
    )
    _add_failures(drafts, table, columns, date_order, remarks)
    return drafts


def _add_failures(
    drafts: Sequence[Draft], table: Table, columns: ColumnMap, order: str | None, remarks: Remarks
) -> None:
    dates = _dates(table, columns, order, remarks)
    costs = _amounts(table, columns, "cost", remarks)
    downtimes = _amounts(table, columns, "downtime_hours", remarks)
    indexes = {number: index for index, number in enumerate(table.row_numbers)}
    days = {text: _either_way(text) for text in {draft.cells.get("date", "") for draft in drafts}}
    for draft in drafts:
        cells, index = draft.cells, indexes[draft.row]
        asset = "" if columns.asset is None else table.rows[index][columns.asset]
        places = {name: cells.get(name, "") for name in LOCATION}
        text = next(cells[name] for name in FAILURE_TEXTS if name in cells)
        written = cells.get("date", "")
        # Status, cost and the like change between exports, and the order is still the same.
        draft.key = digest(
            [cells.get("order_number", ""), days[written], asset, text, *places.values()]
        )
        amounts = {"cost": costs[index], "downtime_hours": downtimes[index]}
        cells |= {name: amount for name, amount in amounts.items() if amount}
        if dates and (date := dates[index]):
            cells["date"] = format_date(date)
            draft.failure = places | amounts
            draft.failure |= {"date": cells["date"], "asset": asset, "description": text}
            draft.failure["failure_mode"] = cells.get("failure_mode", "")
        elif dates:
            fault = "is no date, so the order is a case but is not in the history"
            remarks.cell(draft.row, "date", written, fault)


def _dates(
    table: Table, columns: ColumnMap, order: str | None, remarks: Remarks
) -> list[datetime | None]:
    """The best date of each row; no list at all if the dates cannot be trusted."""
    if not columns.dates:
        remarks.say(
            "No column of dates was found, so nothing goes into the history. "
            "If there is one, give --map HEADER=date."
        )
        return []
    best, *others = (table.columns[index] for index in columns.dates)
    try:
        dates = table.dates(best, order, lenient=True)
    except Ambiguity as error:
        remarks.say(f"{error} Until the import is repeated with it, nothing goes into the history.")
        return []
    missing = [
        at for at, text in enumerate(table.texts(best)) if not dates[at] and is_no_date(text)
    ]
    for column in others if missing else ():
        with suppress(Ambiguity):
            spare = table.dates(column, order, lenient=True)
            for at in missing:
                if not dates[at] and spare[at]:
                    dates[at] = spare[at]
                    text = table.rows[at][columns.dates[0]]
                    remarks.cell(
                        table.row_numbers[at], "date", text, f'is no date, so "{column}" is used'
                    )
    return dates


def _either_way(text: str) -> str:
    """The same for a date however it is written, and whichever --date-order is given."""
    moments = date_readings(text)
    return format_date(next(iter(moments.values()))) if moments else ""


def _amounts(table: Table, columns: ColumnMap, field: str, remarks: Remarks) -> list[str]:
    """Costs, or downtimes in hours, as cells for the history."""
    indexes = columns.indexes(field)
    if not indexes:
        return [""] * len(table.rows)
    header = table.columns[indexes[0]]
    texts = table.texts(header)
    if any(map(_CURRENCY.search, texts[:100])):
        rows = [[_CURRENCY.sub("", text)] for text in texts]
        table = replace(table, columns=(header,), rows=rows)
    try:
        numbers = table.numbers(header, lenient=True)
    except Ambiguity as error:
        remarks.say(f"{error} The cases keep the text, and the history leaves it out.")
        return [""] * len(texts)
    is_time = field == "downtime_hours"
    unit = unit_in(header) if is_time else ""
    if is_time and not unit and any(numbers):
        remarks.say(f'The column "{header}" names no unit, and was read as hours.')
    for at, (text, number) in enumerate(zip(texts, numbers, strict=True)):
        if number is not None:
            numbers[at] = number * HOURS_IN.get(unit, 1)
        elif text:
            numbers[at] = _hours(text) if is_time else None
            if numbers[at] is None:
                fault = "is not a number, and is left out of the history"
                remarks.cell(table.row_numbers[at], field, text, fault)
    return [amount_text(number) for number in numbers]


def _hours(text: str) -> float | None:
    """From "2:30" or "90 min"."""
    if found := _CLOCK_TIME.fullmatch(text):
        return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600
    interval = read_interval(text)
    return interval.hours if interval else None


def _with_merged(row: Row) -> list[str]:
    if not row.merged:
        return row.cells
    return [cell or row.merged.get(index, "") for index, cell in enumerate(row.cells)]


def _spaced(text: str) -> str:
    return name_key(text[:400]).replace("_", " ")


def _any_of(phrases: Iterable[str]) -> re.Pattern[str]:
    patterns = (re.escape(p).replace(r"\*", r"\w*").replace(r"\?", r"\w") for p in phrases)
    return re.compile(rf"\b(?:{'|'.join(patterns)})\b")
