"""Work orders as cases, and the dated ones as failures for the history."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION
from rcmcbr.cases.importing.amounts import order_costs, order_downtimes
from rcmcbr.cases.importing.body import Row
from rcmcbr.cases.importing.drafts import Draft, Remarks
from rcmcbr.cases.importing.identity import digest
from rcmcbr.cases.importing.mapping import ColumnMap
from rcmcbr.cases.importing.margins import Margins
from rcmcbr.cases.importing.pacing import watched
from rcmcbr.cases.importing.triage import Triage
from rcmcbr.cases.importing.vocabulary import Vocabulary
from rcmcbr.cases.importing.worksheet import name_cells
from rcmcbr.progress import Progress
from rcmcbr.tables.dates import date_readings, format_date, is_no_date
from rcmcbr.tables.table import Ambiguity, Table
from rcmcbr.tables.text import name_key

_STATUS = re.compile(r"status|estado|statut|etat|situacao")


def order_drafts(
    rows: Sequence[Row],
    columns: ColumnMap,
    words: Vocabulary,
    remarks: Remarks,
    *,
    delimiter: str,
    date_order: str | None,
    progress: Progress | None,
) -> list[Draft]:
    """A blank in an export is a blank: nothing is taken from the row above."""
    margins = Margins(rows, columns, words)
    named = [
        name_cells(row, _with_merged(row), columns, remarks) for row in watched(rows, progress)
    ]
    texts = [next((cells[name] for name in FAILURE_TEXTS if name in cells), "") for cells in named]
    kinds = [cells.get("order_type", "") for cells in named]
    triage = Triage(words, zip(kinds, texts, strict=True))
    statuses = [found.name for found in columns.assignments if _STATUS.search(name_key(found.name))]
    drafts = []
    for row, cells, kind, text in zip(rows, named, kinds, texts, strict=True):
        if not text:
            reason = "no failure text"
        elif not margins.is_solid(row, surely=True) and margins.is_furniture(row):
            reason = "a title, note or signature"
        elif any(triage.is_cancelled(cells.get(name, "")) for name in statuses):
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
    return _one_for_each_order(drafts, remarks)


def _one_for_each_order(drafts: Sequence[Draft], remarks: Remarks) -> list[Draft]:
    """A list of operations or parts repeats its order, which is still one failure."""
    firsts: dict[str, Draft] = {}
    kept = []
    for draft in drafts:
        number = draft.cells.get("order_number")
        first = firsts.setdefault(draft.key, draft) if number else draft
        if first is draft:
            kept.append(draft)
            continue
        remarks.skip(draft.row, f"another line of the order in row {first.row}", number or "")
        for name in ("cost", "downtime_hours"):
            if (amount := draft.cells.get(name, "")) not in ("", first.cells.get(name)):
                fault = "differs from its order's first line, which alone is counted"
                remarks.cell(draft.row, name, amount, fault)
    return kept


def _add_failures(
    drafts: Sequence[Draft], table: Table, columns: ColumnMap, order: str | None, remarks: Remarks
) -> None:
    dates = _dates(table, columns, order, remarks)
    costs = order_costs(table, columns, remarks)
    downtimes = order_downtimes(table, columns, remarks)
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


def _with_merged(row: Row) -> list[str]:
    if not row.merged:
        return row.cells
    return [cell or row.merged.get(index, "") for index, cell in enumerate(row.cells)]
