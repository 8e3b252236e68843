"""A table of text cells that knows where each came from."""

from collections.abc import Sequence
from dataclasses import dataclass

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.text import name_key
from rcmcbr.tables.values import parse_number


@dataclass(frozen=True)
class Table:
    """Every row is as wide as `columns`. `row_numbers` are those a spreadsheet shows."""

    source: str
    columns: tuple[str, ...]
    rows: Sequence[Sequence[str]]
    row_numbers: Sequence[int]
    warnings: tuple[str, ...] = ()

    def place(self, index: int, column: str | None = None) -> str:
        """Where a row or cell is, for a message."""
        where = f"{self.source}, row {self.row_numbers[index]}"
        return f'{where}, column "{column}"' if column else where

    def find(self, *names: str) -> str | None:
        """The header of the first of these names that the table has, however it is spelt."""
        headers = {name_key(column): column for column in reversed(self.columns)}
        return next((headers[key] for key in map(name_key, names) if key in headers), None)

    def require(self, *names: str) -> str:
        column = self.find(*names)
        if column is None:
            raise RcmcbrError(
                f'{self.source} has no column "{names[0]}". Its columns are: '
                f"{', '.join(self.columns)}. Add or rename one.",
                title="Missing column",
            )
        return column

    def texts(self, column: str) -> list[str]:
        position = self.columns.index(column)
        return [row[position] for row in self.rows]

    def numbers(self, column: str) -> list[float | None]:
        """A column's numbers, None where blank. Other text is refused by row."""
        numbers = []
        for index, text in enumerate(self.texts(column)):
            number = parse_number(text)
            if number is None and text.strip():
                raise RcmcbrError(
                    f'{self.place(index, column)}: "{text}" is not a number. Correct the cell.',
                    title="Not a number",
                )
            numbers.append(number)
        return numbers
