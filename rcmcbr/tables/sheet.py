"""A sheet of text cells, as any format gives it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from rcmcbr.errors import unknown_choice
from rcmcbr.tables import limits
from rcmcbr.tables.dates import format_date
from rcmcbr.tables.text import fold
from rcmcbr.tables.values import numeric_cell

_ERROR = re.compile(r"#(?:[¡¿]?[A-ZÚ/0]{3,12}[!?]|N/[AD]|NV)")


class Merge(NamedTuple):
    """Merged cells, by positions that count from zero and include both ends."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is row 1. Rows differ in length, and their cells are not trimmed."""

    file: str
    name: str
    rows: list[list[str]]
    merges: Sequence[Merge] = ()
    hidden: bool = False
    delimiter: str = ""
    encoding: str = ""
    warnings: tuple[str, ...] = ()

    @property
    def place(self) -> str:
        return sheet_place(self.file, self.name)


def sheet_place(file: str, name: str) -> str:
    return f'{file}, sheet "{name}"' if name else file


def chosen_sheets(file: str, names: Sequence[str], wanted: str | None) -> list[str]:
    """All the names, or the one that was asked for."""
    if wanted is None:
        return list(names)
    matching = [name for name in names if fold(name) == fold(wanted)]
    if not matching:
        raise unknown_choice("sheet", wanted, names, file)
    return [wanted] if wanted in matching else matching[:1]


def check_extent(place: str, rows: int, columns: int) -> None:
    """A stray value in a far corner makes a sheet as large as if it were full."""
    if rows > limits.ROWS:
        raise limits.too_many_rows(place)
    if columns > limits.COLUMNS:
        raise limits.too_many_columns(place)
    if rows * columns > limits.SHEET_CELLS:
        area = f"the area in use, A1 to {column_letters(columns - 1)}{rows},"
        remedy = "Delete stray cells far from the table, or save it as CSV"
        raise limits.too_large(place, area, limits.SHEET_CELLS, "cells", remedy)


def put_cell(rows: list[list[str]], row: int, column: int, text: str) -> None:
    rows.extend([] for _ in range(row + 1 - len(rows)))
    rows[row].extend([""] * (column + 1 - len(rows[row])))
    rows[row][column] = text


def column_letters(position: int) -> str:
    """0 is A and 26 is AA."""
    quotient, remainder = divmod(position, 26)
    return (column_letters(quotient - 1) if quotient else "") + chr(ord("A") + remainder)


def column_position(letters: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**power for power, c in enumerate(letters[::-1])) - 1


def is_error(text: str) -> bool:
    """Whether this is a formula's error value, such as #REF! or, in German, #BEZUG!."""
    return text[:1] == "#" and bool(_ERROR.fullmatch(text))


def cell_text(value: object) -> str:
    """A typed value as the text that a person would write for it."""
    if isinstance(value, float):
        return numeric_cell(value) if value == value else ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime):
        return format_date(value)
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' if value.days < 0 else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value)
