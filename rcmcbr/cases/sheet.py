"""The text of a case base as rows and ids, and back. Nothing that a person typed is dropped."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rcmcbr.cases.case import COLUMNS, FAILURE_TEXTS, NUMERIC, Cases, is_ambiguous
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.delimited import collector_paused, read_delimited
from rcmcbr.tables.text import name_key
from rcmcbr.tables.writer import csv_text, unguard

PAPER_CODES = {
    **{"idp": "id", "s": "section", "i": "installation", "e": "equipment", "f": "function"},
    **{"ff": "functional_failure", "fm": "failure_mode", "fe": "failure_effect"},
    **{"mc": "policy", "pt": "task", "ii": "interval", "r": "responsible"},
}
ORIGINAL_ID = "original_id"
_BY_KEY = {column.replace("_", ""): column for column in COLUMNS}
_ODD_FIRST_LINE = re.compile(rb'(\xef\xbb\xbf)?"?sep=|[^\n]*\r[^\n]', re.IGNORECASE)
_TITLE_ROWS = 30
_WARNINGS_SHOWN = 5
_WHOLE = re.compile(r"\s*\+?(\d{1,15})(?:[.,]0{1,2})?\s*", re.ASCII)
_DECIMAL_COMMA = re.compile(r"\s*-?\d+,\d+\s*")
_DECIMAL_POINT = re.compile(r"-?\d+\.\d+")


@dataclass(frozen=True)
class Problem:
    """`row` is the one that a spreadsheet shows."""

    row: int
    case_id: int
    column: str
    message: str


@dataclass
class Sheet:
    """`header` is as spelt in the file and `columns` as we name them.

    Rows are as wide as `columns`, which goes on past `header` for the cases that are `too_wide`.
    `appendable` says that the file's bytes are what we would keep anyway.
    """

    source: str
    title_rows: list[list[str]]
    header: list[str]
    columns: list[str]
    delimiter: str
    appendable: bool
    rows: list[list[str]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    ids: list[int] = field(default_factory=list)
    too_wide: frozenset[int] = frozenset()
    last_id: int = 0
    problems: list[Problem] = field(default_factory=list)
    notes: tuple[str, ...] = ()

    @property
    def is_plain(self) -> bool:
        """Whether it is saved as a one-line header over rows that all fit it."""
        one_line = not any("\n" in name or "\r" in name for name in self.header)
        return one_line and not self.title_rows and len(self.columns) == len(self.header)

    def cases(self) -> Cases:
        shown = self.problems[:_WARNINGS_SHOWN]
        warnings = [*self.notes, *(f"{self.source}, row {p.row}: {p.message}" for p in shown)]
        if len(self.problems) > len(shown):
            more = len(self.problems) - len(shown)
            warnings.append(f"{more} more rows need attention: run rcmcbr cases check.")
        return Cases(tuple(self.columns), self.ids, self.rows, tuple(warnings))

    def widen(self, names: Iterable[str]) -> None:
        """Add the missing columns. Rows are replaced, as a reader may hold the old ones."""
        missing = [name for name in dict.fromkeys(names) if name not in self.columns]
        if missing:
            end, blanks = len(self.header), [""] * len(missing)
            self.rows = [row[:end] + blanks + row[end:] for row in self.rows]
            self.columns[end:end] = missing
            self.header += missing
            self.appendable = False

    def text(self) -> str:
        head = csv_text([*self.title_rows, self.header], delimiter=self.delimiter)
        return head + self.lines(self.rows)

    def lines(self, rows: Iterable[list[str]]) -> str:
        if len(self.columns) > len(self.header):
            end, at = len(self.header), self.columns.index("id")
            rows = (row if _whole(row[at]) in self.too_wide else row[:end] for row in rows)
        if self.delimiter == ";":
            rows = map(self._with_decimal_commas, rows)
        return csv_text(rows, delimiter=self.delimiter)

    def _with_decimal_commas(self, row: list[str]) -> list[str]:
        """An Excel that writes semicolons would read 1.5 as the first of May."""
        return [
            cell.replace(".", ",") if name in NUMERIC and _DECIMAL_POINT.fullmatch(cell) else cell
            for name, cell in zip(self.columns, row, strict=False)
        ]


@collector_paused()
def parse_sheet(data: bytes, source: str, last_id: int = 0) -> Sheet:
    """`last_id` is the highest ever given, which a row without a usable id must exceed."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise RcmcbrError(
            f"{source} is a workbook, and a case base is a CSV file. Save it as CSV, or bring it "
            "into a case base with rcmcbr import.",
            title="Not a case base",
        )
    parsed = read_delimited(data, source)
    lines = parsed.rows
    if b"'" in data:
        lines = [[unguard(c) for c in row] if "'" in "".join(row) else row for row in lines]
    start = _header_position(lines, source)
    header = _without_trailing_blanks(lines[start])
    titles = [row for row in lines[:start] if any(row)]
    appendable = parsed.encoding in ("utf-8", "utf-8-sig") and start == 0
    appendable &= not data.endswith((b"\x1a", b"\r")) and not _ODD_FIRST_LINE.match(data)
    sheet = Sheet(source, titles, header, _names(header), parsed.delimiter, appendable)
    sheet.notes = tuple(parsed.warnings)
    overflowing = _take_rows(sheet, lines, start + 1)
    _read_decimal_commas(sheet)
    _assign_ids(sheet, last_id)
    sheet.too_wide = frozenset(sheet.ids[position] for position in overflowing)
    for position in overflowing:
        message = (
            "it has more cells than there are columns, so its values may be in the wrong ones. "
            "Move them back, or put quotes around text that holds the separator."
        )
        sheet.problems.append(
            Problem(sheet.row_numbers[position], sheet.ids[position], "", message)
        )
    sheet.problems.sort(key=lambda problem: problem.row)
    return sheet


def _names(header: Sequence[str]) -> list[str]:
    keys = [name_key(cell).replace("_", "") for cell in header]
    known = dict(_BY_KEY)
    if {"idp", "ff", "fm"} & set(keys):
        # Beside O and D, an S is a severity rather than the paper's section.
        rated = {"s": "severity", "o": "occurrence", "d": "detection"}
        codes = PAPER_CODES | (rated if {"o", "d"} <= set(keys) else {})
        spelt_out = {known[key] for key in keys if key in known}
        known |= {code: column for code, column in codes.items() if column not in spelt_out}
    names: list[str] = []
    for number, (cell, key) in enumerate(zip(header, keys, strict=True), 1):
        name = known.get(key) or (cell if cell.strip() else f"column {number}")
        while name in names:
            name = f"{name} ({number})"
        names.append(name)
    return names


def _header_position(lines: Sequence[Sequence[str]], source: str) -> int:
    for position, line in enumerate(lines[:_TITLE_ROWS]):
        if any(column in FAILURE_TEXTS for column in _names(line)):
            return position
    raise RcmcbrError(
        f"{source} is not a case base: its header has none of the columns "
        f"{', '.join(FAILURE_TEXTS)}. Name one so, or bring the file in with rcmcbr import.",
        title="Not a case base",
    )


def _without_trailing_blanks(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def _take_rows(sheet: Sheet, lines: list[list[str]], first: int) -> list[int]:
    """Returns the positions of the rows with too many cells."""
    header, width = sheet.header, len(sheet.header)
    numbers = [
        number
        for number, row in enumerate(lines[first:], first + 1)
        if row and (row[0].strip() or "".join(row).strip()) and row != header
    ]
    sheet.appendable &= len(numbers) == len(lines) - first
    sheet.row_numbers, sheet.rows = numbers, [lines[number - 1] for number in numbers]
    lengths = set(map(len, sheet.rows))
    if lengths <= {width}:
        return []
    # A stray separator shifts a row even if the cell that it pushes out is blank. Blanks that the
    # header or every row has are only a spreadsheet's padding.
    padded = max(len(lines[first - 1]), min(lengths))
    overflowing = [
        position
        for position, row in enumerate(sheet.rows)
        if len(row) > padded or "".join(row[width:]).strip()
    ]
    widest = max((len(sheet.rows[position]) for position in overflowing), default=width)
    sheet.columns += [f"extra cell {n}" for n in range(1, widest - width + 1)]
    sheet.rows = [row[:widest] + [""] * (widest - len(row)) for row in sheet.rows]
    return overflowing


def _read_decimal_commas(sheet: Sheet) -> None:
    for position, name in enumerate(sheet.columns):
        if name in NUMERIC:
            for row in sheet.rows:
                cell = row[position]
                if "," in cell and _DECIMAL_COMMA.fullmatch(cell) and not is_ambiguous(name, cell):
                    row[position] = cell.strip().replace(",", ".")


def _whole(text: str) -> int | None:
    found = _WHOLE.fullmatch(text)
    return int(found[1]) if found else None


def _whole_numbers(texts: list[str]) -> list[int | None]:
    digits = "".join(texts)
    plain = digits.isascii() and digits.isdigit() and all(texts) and max(map(len, texts)) <= 15
    return list(map(int if plain else _whole, texts))


def _assign_ids(sheet: Sheet, last_id: int) -> None:
    """A row with no id of its own gets the next free one, which the next save makes permanent."""
    sheet.widen(["id"])
    at = sheet.columns.index("id")
    given = _whole_numbers([row[at] for row in sheet.rows])
    cited = (
        _whole(text)
        for position, name in enumerate(sheet.columns)
        if name in ("from_case", "revises")
        for text in {row[position] for row in sheet.rows}
    )
    sheet.last_id = max(last_id, *filter(None, cited), max(filter(None, given), default=0))
    if None not in given and len(set(given)) == len(given):
        sheet.ids = [case_id or 0 for case_id in given]
        return
    sheet.appendable = False
    first_row: dict[int, int] = {}
    for position, case_id in enumerate(given):
        row_number = sheet.row_numbers[position]
        if case_id is None or first_row.setdefault(case_id, row_number) != row_number:
            fault = "is not a whole number"
            if case_id is not None:
                fault = f"is a duplicate of the one in row {first_row[case_id]}"
            sheet.last_id = case_id = sheet.last_id + 1
            _renumber(sheet, position, case_id, fault)
        sheet.ids.append(case_id)


def _renumber(sheet: Sheet, position: int, case_id: int, fault: str) -> None:
    at = sheet.columns.index("id")
    typed = sheet.rows[position][at]
    if typed.strip():
        sheet.widen([ORIGINAL_ID])
        sheet.rows[position][sheet.columns.index(ORIGINAL_ID)] = typed
        message = f'its id "{typed}" {fault}. It is kept as case {case_id}.'
        sheet.problems.append(Problem(sheet.row_numbers[position], case_id, "id", message))
    sheet.rows[position][at] = str(case_id)
