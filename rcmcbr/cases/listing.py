"""Cases in a chosen order."""

from collections.abc import Sequence
from contextlib import suppress

from rcmcbr.cases.case import COLUMNS, NUMERIC, Cases
from rcmcbr.cases.intervals import interval_order, parse_interval
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.text import fold
from rcmcbr.tables.values import parse_number


def sorted_positions(
    cases: Cases, positions: Sequence[int], column: str = "id", *, descending: bool = False
) -> list[int]:
    """Numbers sort as numbers, and intervals by their length. Blanks always come last."""
    if column not in (*COLUMNS, *cases.columns):
        raise unknown_choice("column", column, dict.fromkeys((*COLUMNS, *cases.columns)))
    cells = cases.column(column)
    if column == "interval":
        units = cases.column("interval_unit")
        cells = [f"{amount} {unit}" for amount, unit in zip(cells, units, strict=True)]
    keys = {cell: _key(column, cell) for cell in set(cells)}
    filled = [position for position in positions if cells[position].strip()]
    filled.sort(key=lambda position: keys[cells[position]], reverse=descending)
    return filled + [position for position in positions if not cells[position].strip()]


def _key(column: str, cell: str) -> tuple[str, float]:
    if column == "interval":
        with suppress(RcmcbrError):
            return interval_order(parse_interval(cell))
    elif column in NUMERIC or column == "id":
        number = parse_number(cell)
        if number is not None:
            return "", number
    return fold(cell), 0
