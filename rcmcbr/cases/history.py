"""history.csv: the dated failures that reliability fits and evidence rest on."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property

from rcmcbr.cases.case import LOCATION
from rcmcbr.cases.import_log import ImportLog
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.dates import format_date
from rcmcbr.tables.reader import read_table
from rcmcbr.tables.table import Ambiguity, Table, header_key
from rcmcbr.tables.text import fold
from rcmcbr.tables.values import format_number
from rcmcbr.tables.writer import csv_bytes

HISTORY_COLUMNS = (
    *("date", *LOCATION, "asset", "failure_mode", "description"),
    *("cost", "downtime_hours", "case_id", "source", "import_id"),
)


@dataclass(frozen=True)
class History:
    """Dated failures, oldest first, as columns of equal length."""

    source: str
    dates: Sequence[datetime] = ()
    costs: Sequence[float | None] = ()
    downtime_hours: Sequence[float | None] = ()
    row_numbers: Sequence[int] = ()
    cells: Mapping[str, Sequence[str]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.dates)

    def column(self, name: str) -> Sequence[str]:
        """One column's text for every failure; blanks if the file lacks it."""
        return self.cells.get(name) or [""] * len(self)

    def take(self, positions: Iterable[int]) -> "History":
        chosen = sorted(positions)
        return History(
            self.source,
            [self.dates[position] for position in chosen],
            [self.costs[position] for position in chosen],
            [self.downtime_hours[position] for position in chosen],
            [self.row_numbers[position] for position in chosen],
            {name: [texts[position] for position in chosen] for name, texts in self.cells.items()},
            self.warnings,
        )

    def select(self, **wanted: str | None) -> "History":
        """The failures whose columns equal these, in spite of case and accents.

        A blank or None asks for nothing: `select(equipment="Pump", asset=None)`.
        """
        groups = [self.groups(name).get(fold(text), ()) for name, text in wanted.items() if text]
        return self.take(set(groups[0]).intersection(*groups[1:])) if groups else self

    def groups(self, column: str) -> Mapping[str, Sequence[int]]:
        """The positions of each value of a column, keyed by its folded text."""
        if column not in self._groups:
            texts = self.column(column)
            folded = {text: fold(text) for text in set(texts)}
            groups: dict[str, list[int]] = {}
            for position, text in enumerate(texts):
                groups.setdefault(folded[text], []).append(position)
            self._groups[column] = groups
        return self._groups[column]

    @cached_property
    def days(self) -> list[date]:
        """Each day with a record, once."""
        return sorted({moment.date() for moment in self.dates})

    @cached_property
    def _groups(self) -> dict[str, dict[str, list[int]]]:
        return {}


def read_history(workspace: Workspace, date_order: str | None = None) -> History:
    """The workspace's failures; none if it has no history. A row with no date is left out."""
    table = read_history_table(workspace)
    dates = history_dates(workspace, table, date_order)
    warnings = list(table.warnings)
    undated = [index for index, moment in enumerate(dates) if moment is None]
    if undated:
        warnings.append(
            f"{table.place(undated[0], 'date')}: no date can be read, so the row is left out "
            f"({len(undated):,} in all). Write dates like 2024-03-31."
        )
    dated = sorted((moment, index) for index, moment in enumerate(dates) if moment is not None)
    order = [index for _, index in dated]
    costs, downtimes = (_amounts(table, name, warnings) for name in ("cost", "downtime_hours"))
    rows = [table.rows[index] for index in order]
    return History(
        table.source,
        [moment for moment, _ in dated],
        [costs[index] for index in order],
        [downtimes[index] for index in order],
        [table.row_numbers[index] for index in order],
        {name: [row[at] for row in rows] for at, name in enumerate(table.columns)},
        tuple(warnings),
    )


def read_history_table(workspace: Workspace) -> Table:
    """The file as text, under our names for our columns, less the rows of an unfinished import."""
    path = workspace.history_path
    if not path.exists() or not path.stat().st_size:
        return Table(str(path), HISTORY_COLUMNS, [], [])
    table = read_table(path, expect=HISTORY_COLUMNS)
    table.require("date")
    ours = {header_key(name): name for name in HISTORY_COLUMNS}
    columns = tuple(ours.pop(header_key(name), name) for name in table.columns)
    table = replace(table, columns=columns)
    if "import_id" in columns and (void := ImportLog(workspace).unfinished()):
        kept = [at for at, owner in enumerate(table.texts("import_id")) if owner not in void]
        return table.take(kept)
    return table


def history_dates(
    workspace: Workspace, table: Table, date_order: str | None = None
) -> list[datetime | None]:
    """A spreadsheet rewrites dates in its own order; the settings can say which that is."""
    order = date_order or workspace.settings("history", ["date_order"]).get("date_order")
    if order not in (None, "dmy", "mdy"):
        place = "--date-order" if date_order else f"{workspace.settings_path}: [history] date_order"
        raise RcmcbrError(f'{place} must be "dmy" or "mdy".')
    try:
        return table.dates("date", order, lenient=True)
    except RcmcbrError as error:
        advice = f'Or put date_order = "dmy" or "mdy" under [history] in {workspace.settings_path}.'
        raise RcmcbrError(f"{error} {advice}", title=error.title) from error


def history_bytes(
    table: Table, dates: Sequence[datetime | None], added: Sequence[Mapping[str, str]] = ()
) -> bytes:
    """The file for these rows and some new ones, with dates and amounts in one notation again."""
    rewritten = {"date": [format_date(day) if day else "" for day in dates]}
    for name in ("cost", "downtime_hours"):
        if name in table.columns:
            rewritten[name] = [amount_text(number) for number in table.numbers(name, lenient=True)]
    columns = list(dict.fromkeys([*table.columns, *(HISTORY_COLUMNS if added else ())]))
    rows = [[*row, *[""] * (len(columns) - len(row))] for row in table.rows]
    for name, texts in rewritten.items():
        position = columns.index(name)
        for row, text in zip(rows, texts, strict=True):
            row[position] = text or row[position]
    rows += ([cells.get(name, "") for name in columns] for cells in added)
    return csv_bytes([columns, *rows])


def amount_text(number: float | None) -> str:
    return "" if number is None else format_number(number)


def _amounts(table: Table, column: str, warnings: list[str]) -> list[float | None]:
    if column not in table.columns:
        return [None] * len(table.rows)
    try:
        numbers = table.numbers(column, lenient=True)
    except Ambiguity as error:
        warnings.append(f"{error} Until then the column is left out.")
        return [None] * len(table.rows)
    for index, text in enumerate(table.texts(column)):
        if text and numbers[index] is None:
            warnings.append(
                f'{table.place(index, column)}: "{text[:80]}" is not a number, so it counts as '
                "blank, as does any other such cell."
            )
            break
    return numbers
