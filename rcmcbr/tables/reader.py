"""The one way in for a table with a single header row."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.delimited import collector_paused
from rcmcbr.tables.sheet import Sheet, column_letters, is_error, put_cell
from rcmcbr.tables.sources import TableSource, empty_file, read_sheets
from rcmcbr.tables.table import Table, header_key
from rcmcbr.tables.values import parse_number

__all__ = ["TableSource", "distinct_names", "read_table", "too_many_cells"]

_TITLE_ROWS = 60


def read_table(
    source: TableSource, *, sheet: str | None = None, expect: Sequence[str] = ()
) -> Table:
    """Read a file, standard input ("-") or a DataFrame. Cells are trimmed, blank rows dropped.

    `expect` names likely headers, which tell the header row from a title above it, and the
    sheet that holds the table from the others.
    """
    keys = {header_key(name) for name in expect}
    candidates = []
    place = "The workbook"
    with collector_paused():
        for found in read_sheets(source, sheet=sheet):
            place = found.place if sheet else found.file
            if top := _top_rows(found):
                header, matches = _header_row(top, keys)
                has_data = header < max(top)
                candidates.append(((not found.hidden, has_data, matches), found, header))
        if not candidates:
            raise empty_file(place)
        rank, chosen, header = max(candidates, key=lambda candidate: candidate[0])
        table = _table(chosen, header)
    rivals = [other.name for same, other, _ in candidates if same == rank and other is not chosen]
    if rivals:
        note = f"Read {chosen.place}. For {', '.join(rivals)}, give --sheet."
        return replace(table, warnings=(*table.warnings, note))
    return table


def distinct_names(headers: Iterable[str]) -> list[str]:
    """A blank header is named for its column, and a repeat is numbered: "Cost", "Cost (2)"."""
    names: dict[str, str] = {}
    firsts: dict[str, str] = {}
    for position, header in enumerate(headers):
        name = header or f"column {column_letters(position)}"
        name = first = firsts.setdefault(name.casefold(), name)
        count = 1
        while name.casefold() in names:
            count += 1
            name = f"{first} ({count})"
        names[name.casefold()] = name
    return list(names.values())


def _top_rows(sheet: Sheet) -> dict[int, list[str]]:
    filled = ((index, row) for index, row in enumerate(sheet.rows) if "".join(row).strip())
    return {index: [cell.strip() for cell in row] for index, row in islice(filled, _TITLE_ROWS)}


def _header_row(top: dict[int, list[str]], keys: set[str]) -> tuple[int, int]:
    """The header's index, and how many expected names it has."""
    widths = {index: sum(map(bool, row)) for index, row in top.items()}
    matches = {
        index: len(keys.intersection(header_key(cell[:200]) for cell in row)) if keys else 0
        for index, row in top.items()
    }
    best = max(matches, key=matches.__getitem__)
    widest_above = max((widths[index] for index in top if index < best), default=0)
    # One expected word under a row as wide as its own is more likely a value than a header.
    if matches[best] > 1 or (matches[best] and widest_above < max(widths[best], 2)):
        return best, matches[best]
    first = min(top)
    half = max(widths.values()) / 2
    wide = next(index for index in top if widths[index] > half)
    is_words = all(parse_number(cell) is None for cell in top[wide])
    is_title = bool(top[first][0]) or wide > first + 1
    return (wide if is_words and is_title else first), 0


def _table(sheet: Sheet, header_index: int) -> Table:
    for merge in sheet.merges:
        if header_index < merge.top < len(sheet.rows) and merge.left < len(sheet.rows[merge.top]):
            for index in range(merge.top + 1, min(merge.bottom + 1, len(sheet.rows))):
                if any(sheet.rows[index]):
                    put_cell(sheet.rows, index, merge.left, sheet.rows[merge.top][merge.left])
    header = [cell.strip() for cell in sheet.rows[header_index]]
    if not sheet.delimiter:
        header += [""] * (max(map(len, sheet.rows)) - len(header))
    rows, numbers = _body(sheet, header_index, header)
    names = distinct_names(" ".join(cell.replace("\ufeff", "").split()) for cell in header)
    used = [at for at, cell in enumerate(header) if cell or any(row[at] for row in rows)]
    if len(used) < len(header):
        rows = [[row[position] for position in used] for row in rows]
    columns = tuple(names[position] for position in used)
    table = Table(sheet.place, columns, rows, numbers, sheet.warnings, sheet.delimiter)
    if not sheet.delimiter:
        return replace(table, warnings=(*table.warnings, *_error_warning(table)))
    return table


def _body(sheet: Sheet, header_index: int, header: list[str]) -> tuple[list[list[str]], list[int]]:
    width = len(header)
    # A header printed again on a new page. In a table of one column it could be a value.
    repeat = header if sum(map(bool, header)) > 1 else None
    rows, numbers = [], []
    for number, row in enumerate(islice(sheet.rows, header_index + 1, None), header_index + 2):
        row[:] = [cell.strip() for cell in row]
        if len(row) != width:
            if any(row[width:]):
                raise too_many_cells(sheet, number, len(row), width)
            row[:] = row[:width] + [""] * (width - len(row))
        if any(row) and row != repeat:
            rows.append(row)
            numbers.append(number)
    return rows, numbers


def too_many_cells(sheet: Sheet, number: int, cells: int, width: int) -> RcmcbrError:
    sign = {",": "comma", ";": "semicolon", "\t": "tab"}.get(sheet.delimiter, sheet.delimiter)
    return RcmcbrError(
        f"{sheet.place}, row {number} has {cells} cells but the header has {width}. Put text or "
        f"a number that holds a {sign} in quotation marks, or add the missing header.",
        title="Too many cells",
    )


def _error_warning(table: Table) -> list[str]:
    errors = [
        (index, position)
        for index, row in enumerate(table.rows)
        if "#" in "".join(row)
        for position, cell in enumerate(row)
        if is_error(cell)
    ]
    if not errors:
        return []
    index, position = errors[0]
    more = f", as do {len(errors) - 1:,} more cells" if len(errors) > 1 else ""
    place = table.place(index, table.columns[position])
    return [f"{place} holds the formula error {table.rows[index][position]}{more}."]
