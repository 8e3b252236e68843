"""A table of text cells that knows where each came from."""

import math
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count, takewhile

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.dates import check_date_order, date_readings, is_no_date, proven_orders
from rcmcbr.tables.text import name_key
from rcmcbr.tables.values import decimal_marks, readings

# How far down the other columns are searched for a cell that settles a doubt.
_WITNESS_ROWS = 2000


class Ambiguity(RcmcbrError):
    """The cells can be read in two ways, and nothing in the table says which."""


def repeats_of(column: str, columns: Container[str]) -> Iterator[str]:
    """The later columns under the same header, as the reader numbers them."""
    return takewhile(columns.__contains__, (f"{column} ({number})" for number in count(2)))


@dataclass(frozen=True)
class Table:
    """Every row is as wide as `columns`. `row_numbers` are those a spreadsheet shows.

    `delimiter` is that of the text file that held the table, if one did.
    """

    source: str
    columns: tuple[str, ...]
    rows: Sequence[Sequence[str]]
    row_numbers: Sequence[int]
    warnings: tuple[str, ...] = ()
    delimiter: str = ","

    def place(self, index: int, column: str | None = None) -> str:
        """Where a row or cell is, for a message."""
        where = f"{self.source}, row {self.row_numbers[index]}"
        return f'{where}, column "{column}"' if column else where

    def find(self, *names: str) -> str | None:
        """The header of the first of these names that the table has, however it is spelt."""
        headers = {header_key(column): column for column in reversed(self.columns)}
        for name in names:
            column = name if name in self.columns else headers.get(header_key(name))
            if column is not None:
                self._refuse_twin(column)
                return column
        return None

    def require(self, *names: str) -> str:
        column = self.find(*names)
        if column is None:
            listed = ", ".join(name[:60] for name in self.columns[:40])
            raise RcmcbrError(
                f'{self.source} has no column "{names[0]}". Its columns are: {listed}. '
                "Add or rename one.",
                title="Missing column",
            )
        return column

    def take(self, indexes: Sequence[int]) -> "Table":
        """Only these rows, each still under its own row number."""
        rows, numbers = [self.rows[at] for at in indexes], [self.row_numbers[at] for at in indexes]
        return replace(self, rows=rows, row_numbers=numbers)

    def texts(self, column: str) -> list[str]:
        position = self.columns.index(column)
        return [row[position] for row in self.rows]

    def numbers(self, column: str, *, lenient: bool = False) -> list[float | None]:
        """A column's numbers, None where blank. Other text is refused by row, or None if lenient.

        5% is 0.05. Whether 1,234 is a thousand is decided for the whole column.
        """
        texts = self.texts(column)
        plain = self._plain_numbers(texts)
        if plain is not None:
            return plain
        distinct = {text: readings(text) for text in dict.fromkeys(texts)}
        values: dict[str, float | None] = {}
        marks: set[str] | None = None
        for text, options in distinct.items():
            if len(set(options.values())) > 1:
                marks = self._decimal_marks(column, distinct, text) if marks is None else marks
                if len(marks) != 1:
                    raise self._two_numbers(texts.index(text), column, text, options)
                values[text] = options[min(marks)]
            elif options or lenient or not text.strip():
                values[text] = next(iter(options.values()), None)
            else:
                raise RcmcbrError(
                    f'{self.place(texts.index(text), column)}: "{text[:80]}" is not a number. '
                    "Correct the cell.",
                    title="Not a number",
                )
        return [values[text] for text in texts]

    def dates(
        self, column: str, order: str | None = None, *, lenient: bool = False
    ) -> list[datetime | None]:
        """A column's dates, None for a blank or a non-date such as 0/1/00.

        `order` is "dmy" or "mdy". Other text is refused by row, or None if lenient.
        """
        check_date_order(order)
        texts = self.texts(column)
        chosen = order or self._date_order(column, texts)
        moments: dict[str, datetime | None] = {}
        for text in dict.fromkeys(texts):
            options = date_readings(text)
            if chosen is None and len(set(options.values())) > 1:
                raise Ambiguity(
                    f'{self.place(texts.index(text), column)}: "{text}" is ambiguous: '
                    f"{options['dmy']:%d %B %Y} day-first, or {options['mdy']:%d %B %Y} "
                    "month-first. Give --date-order dmy or --date-order mdy.",
                    title="Day or month first?",
                )
            moments[text] = options.get(chosen or "dmy")
            if moments[text] is None and not lenient and not is_no_date(text):
                under = f" in the order {chosen}" if options else ""
                raise RcmcbrError(
                    f'{self.place(texts.index(text), column)}: "{text[:80]}" is not a date{under}. '
                    "Write it like 2024-03-31.",
                    title="Not a date",
                )
        return [moments[text] for text in texts]

    def _refuse_twin(self, column: str) -> None:
        twins = repeats_of(column, self.columns)
        if any(self.texts(twin) != self.texts(column) for twin in twins):
            raise RcmcbrError(
                f'{self.source} has two columns named "{column}". Rename or delete one.',
                title="Repeated column",
            )

    def _plain_numbers(self, texts: list[str]) -> list[float | None] | None:
        """The usual column, in which nothing needs deciding."""
        try:
            numbers = [float(text) if text else None for text in texts]
        except ValueError:
            return None
        if "_" in "".join(texts) or not math.isfinite(sum(filter(None, numbers))):
            return None
        pointed = [text for text in texts if "." in text]
        settled = not pointed or any(len(text) - text.rindex(".") != 4 for text in pointed)
        return numbers if settled else None

    def _witnesses(self, column: str) -> Iterator[list[str]]:
        for position, name in enumerate(self.columns):
            if name != column:
                yield [row[position] for row in self.rows[:_WITNESS_ROWS]]

    def _decimal_marks(
        self, column: str, distinct: dict[str, dict[str, float]], doubtful: str
    ) -> set[str]:
        if own := {mark for options in distinct.values() if len(options) == 1 for mark in options}:
            return own
        marks: set[str] = set()
        for cells in self._witnesses(column):
            # Only a column of numbers is a witness: item 1.2 in a list of 1.2.1 proves nothing.
            if all(readings(cell) for cell in set(cells) if cell):
                marks |= decimal_marks(set(cells))
        if self.delimiter == ";" and "," in doubtful and "." not in marks:
            return {","}
        if self.delimiter == "," and "." in doubtful and "," not in marks:
            # A file of one column has no delimiter to show its locale.
            filled = [text for text in distinct if text]
            grouped = all(text.endswith("0") or "." not in text for text in filled)
            return marks if len(self.columns) == 1 and grouped else {"."}
        return marks

    def _two_numbers(
        self, index: int, column: str, text: str, options: dict[str, float]
    ) -> Ambiguity:
        small, large = sorted(options.values(), key=abs)
        return Ambiguity(
            f'{self.place(index, column)}: "{text}" is ambiguous: {large:g}, or {small:g} with '
            "decimals. Remove the thousands separators, or add a zero after the last decimal.",
            title="Thousands or decimals?",
        )

    def _date_order(self, column: str, texts: list[str]) -> str | None:
        proofs = proven_orders(texts)
        if len(proofs) > 1:
            day, month = (self.row_numbers[texts.index(proofs[order])] for order in ("dmy", "mdy"))
            raise Ambiguity(
                f'{self.source}, column "{column}": the dates are ambiguous: "{proofs["dmy"]}" in '
                f'row {day} is day-first but "{proofs["mdy"]}" in row {month} is month-first. '
                "Correct one, or give --date-order dmy or --date-order mdy.",
                title="Day or month first?",
            )
        if not proofs and any(text[:1].isdigit() and not text[:4].isdigit() for text in texts):
            for cells in self._witnesses(column):
                if all(date_readings(cell) or is_no_date(cell) for cell in set(cells)):
                    proofs |= proven_orders(cell for cell in cells if "." not in cell)
        return next(iter(proofs)) if len(proofs) == 1 else None


def header_key(header: str) -> str:
    """Headers are equal in spite of case, accents, spaces and punctuation."""
    return name_key(header).replace("_", "") or header.strip()
