"""Rows on their way to being cases, and what is said about them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

_ROWS_NAMED = 12


@dataclass(slots=True)
class Draft:
    """`key` tells this row when it comes again. `failure` is its row for the history, if any."""

    row: int
    cells: dict[str, str]
    key: str = ""
    failure: dict[str, str] | None = None


@dataclass(frozen=True, slots=True)
class Skipped:
    row: int
    reason: str
    text: str = ""


@dataclass
class Remarks:
    """Warnings and skipped rows. Cells with one fault in one column share one warning."""

    place: str
    headers: Mapping[str, str] = field(default_factory=dict)
    skipped: list[Skipped] = field(default_factory=list)
    _said: list[str] = field(default_factory=list)
    _faults: dict[tuple[str, str], tuple[str, list[int]]] = field(default_factory=dict)

    def say(self, warning: str) -> None:
        self._said.append(warning)

    def skip(self, row: int, reason: str, text: str = "") -> None:
        self.skipped.append(Skipped(row, reason, " ".join(text[:200].split())[:80]))

    def cell(self, row: int, column: str, text: str, fault: str, detail: str = "") -> None:
        if (column, fault) not in self._faults:
            place = f'{self.place}, row {row}, column "{self.headers.get(column, column)}"'
            self._faults[column, fault] = (f'{place}: "{text[:60]}" {fault}{detail}.', [])
        else:
            self._faults[column, fault][1].append(row)

    def warnings(self) -> list[str]:
        return [*self._said, *(first + _also(rows) for first, rows in self._faults.values())]


def _also(rows: list[int]) -> str:
    if not rows:
        return ""
    more = f" and {len(rows) - _ROWS_NAMED:,} more" if len(rows) > _ROWS_NAMED else ""
    listed = ", ".join(map(str, rows[:_ROWS_NAMED]))
    return f" Likewise in row{'s' if len(rows) > 1 else ''} {listed}{more}."
