"""What each work order cost, and how long it stopped the plant, as cells for the history."""

import re
from dataclasses import replace

from rcmcbr.cases.history import amount_text
from rcmcbr.cases.importing.decisions import unit_in
from rcmcbr.cases.importing.drafts import Remarks
from rcmcbr.cases.importing.mapping import ColumnMap
from rcmcbr.cases.intervals import HOURS_IN, known_unit
from rcmcbr.tables.table import Ambiguity, Table
from rcmcbr.tables.text import fold

_CLOCK_TIME = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,9}) ?h[a-z]* ?([0-5]?\d) ?(?:m[a-z]*)?()")
_SPAN = re.compile(r"(\d{1,9}(?:[.,]\d\d?)?) ?([a-z]+)\.?")
_CURRENCY = re.compile(r"^[A-Z]{3} ?(?=[-\d])|(?<=\d) ?[A-Z]{3}$")
_UNREAD = "is not a number, and is left out of the history"


def order_costs(table: Table, columns: ColumnMap, remarks: Remarks) -> list[str]:
    totals: list[float | None] = [None] * len(table.rows)
    spoilt = set()
    if columns.cost_parts:
        parts = " + ".join(f'"{table.columns[index]}"' for index in columns.cost_parts)
        remarks.say(f"There is no total cost, so the history takes {parts}.")
    for index in columns.cost_parts or columns.indexes("cost"):
        numbers = _numbers(_without_currency(table, index), table.columns[index], remarks)
        if numbers is None:
            return [""] * len(totals)
        for at, number in enumerate(numbers):
            if number is not None:
                totals[at] = (totals[at] or 0) + number
            elif text := table.rows[at][index]:
                spoilt.add(at)
                remarks.cell(table.row_numbers[at], columns.assignments[index].name, text, _UNREAD)
    return [amount_text(None if at in spoilt else total) for at, total in enumerate(totals)]


def order_downtimes(table: Table, columns: ColumnMap, remarks: Remarks) -> list[str]:
    cells = [""] * len(table.rows)
    for index in columns.indexes("downtime_hours"):
        header = table.columns[index]
        stated, beside = unit_in(header), _units_beside(table, index)
        is_assumed = False
        for at, number in enumerate(_numbers(table, header, remarks) or ()):
            text, unit = table.rows[at][index], beside[at] or stated
            hours = _hours(text) if number is None else number * HOURS_IN.get(unit, 1)
            is_assumed = is_assumed or bool(number and not unit)
            cells[at] = amount_text(hours)
            if text and hours is None:
                remarks.cell(table.row_numbers[at], "downtime_hours", text, _UNREAD)
        if is_assumed:
            remarks.say(f'The column "{header}" names no unit, and was read as hours.')
    return cells


def _numbers(table: Table, header: str, remarks: Remarks) -> list[float | None] | None:
    try:
        return table.numbers(header, lenient=True)
    except Ambiguity as error:
        remarks.say(f"{error} The cases keep the text, and the history leaves it out.")
        return None


def _without_currency(table: Table, index: int) -> Table:
    if not any(_CURRENCY.search(row[index]) for row in table.rows[:100]):
        return table
    rows = [[_CURRENCY.sub("", row[index])] for row in table.rows]
    return replace(table, columns=(table.columns[index],), rows=rows)


def _units_beside(table: Table, index: int) -> list[str]:
    """SAP gives a duration's unit, H or MIN, in the next column."""
    texts = [row[index + 1] if index + 1 < len(row) else "" for row in table.rows]
    units = {
        text: "hours" if text == "STD" else known_unit(text) or "" for text in set(texts) - {""}
    }
    if not set(units.values()) <= HOURS_IN.keys():
        return [""] * len(texts)
    return [units.get(text, "") for text in texts]


def _hours(text: str) -> float | None:
    """From "2:30", "2h30" or "90 min"."""
    typed = fold(text[:40])
    if found := _CLOCK_TIME.fullmatch(typed) or _HOURS_AND_MINUTES.fullmatch(typed):
        return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600
    found = _SPAN.fullmatch(typed)
    if not found:
        return None
    unit = "minutes" if found[2] in ("m", "mn") else known_unit(found[2]) or ""
    return float(found[1].replace(",", ".")) * HOURS_IN[unit] if unit in HOURS_IN else None
