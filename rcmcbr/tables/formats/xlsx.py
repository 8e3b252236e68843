"""Excel workbooks. Calamine reads the values; a quick scan first finds what it cannot tell.

That is the extent, which must be known before calamine allocates every cell within it, the
error values, which it turns into blanks, and the formulas that were never calculated.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from rcmcbr.tables import limits
from rcmcbr.tables.sheet import (
    Merge,
    Sheet,
    cell_text,
    check_extent,
    chosen_sheets,
    column_position,
    put_cell,
    sheet_place,
)

_CHUNK = 1 << 21
_PREFIX = re.compile(rb"<(\w+:)worksheet\b")
_ROW_NUMBER = re.compile(rb'<row [^>]*?\br="(\d+)"')
_ANY_COLUMN = re.compile(rb' r="([A-Z]+)\d+"[^>]*+(?<!/)>(?!</c>)')
_FAR_COLUMN = re.compile(rb' r="([A-Z][A-Z]+)\d+"[^>]*+(?<!/)>(?!</c>)')
_REFERENCE = re.compile(rb'\br="([A-Z]+)(\d+)"')
_FORMULA = rb"<f\b[^>]*+(?:(?<=/)>|>[^<]*+</f>)"
_ERROR = re.compile(rb'<c ([^>]*\bt="e"[^>]*)>\s*(?:' + _FORMULA + rb")?\s*<v>([^<]*)</v>")
_UNCALCULATED = re.compile(rb"<c ([^>]*+)>" + _FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
# Below this many rows, even all 26 one-letter columns are within the limit on cells.
_FEW_ROWS = limits.SHEET_CELLS // 26


@dataclass
class _Scan:
    rows: int = 0
    columns: int = 0
    errors: list[tuple[int, int, str]] = field(default_factory=list)
    uncalculated: list[str] = field(default_factory=list)


def read_xlsx(data: bytes, archive: ZipFile, file: str, wanted: str | None) -> Iterator[Sheet]:
    for part in archive.infolist():
        if "worksheets/" not in part.filename and part.filename.endswith((".xml", ".rels")):
            limits.check_bytes(file, part.file_size, limits.SHARED_TEXT_BYTES, "its unpacked text")
    parts = _sheet_parts(archive)
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        tabs = {tab.name: tab for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet}
        for name in chosen_sheets(file, list(tabs), wanted):
            place = sheet_place(file, name)
            scan = _scan(archive, parts[name], place)
            rows, merges = _cells(book.get_sheet_by_name(name), place)
            for row, column, text in scan.errors:
                put_cell(rows, row, column, text)
            hidden = tabs[name].visible != SheetVisibleEnum.Visible
            yield Sheet(file, name, rows, merges, hidden, warnings=_warnings(place, scan))


def _sheet_parts(archive: ZipFile) -> dict[str, str]:
    names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    links = fromstring(archive.read(names["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    parts = {}
    for sheet in fromstring(archive.read(names["xl/workbook.xml"])).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        path = posixpath.normpath(posixpath.join("/xl", targets.get(link, "")))
        parts[sheet.get("name", "")] = names.get(path.lstrip("/").lower(), "")
    return parts


def _whole_rows(archive: ZipFile, part: str, place: str) -> Iterator[bytes]:
    """The sheet's XML in pieces that end between rows, without a namespace prefix."""
    with archive.open(part) as stream:
        pending = stream.read(_CHUNK)
        found = _PREFIX.search(pending, 0, 2000)
        prefix = found[1] if found else b""
        while pending:
            more = stream.read(_CHUNK)
            end = max(pending.rfind(b"<" + prefix + b"row"), 0) if more else len(pending)
            if not end and more and b"</" + prefix + b"sheetData>" in pending:
                end = len(pending)
            piece, pending = pending[:end], pending[end:] + more
            if len(pending) > 20 * limits.CELL_CHARACTERS:
                raise limits.cell_too_long(place)
            if prefix:
                piece = piece.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
            yield piece


def _scan(archive: ZipFile, part: str, place: str) -> _Scan:
    scan = _Scan()
    for piece in _whole_rows(archive, part, place):
        last_value = max(piece.rfind(b"</v>"), piece.rfind(b"</is>"))
        if last_value >= 0:
            numbered = _ROW_NUMBER.match(piece, max(piece.rfind(b"<row", 0, last_value), 0))
            counted = scan.rows + piece.count(b"<row", 0, last_value)
            scan.rows = max(scan.rows, int(numbered[1]) if numbered else counted)
            pattern = _FAR_COLUMN if scan.columns and scan.rows < _FEW_ROWS else _ANY_COLUMN
            widths = (column_position(found.decode()) + 1 for found in set(pattern.findall(piece)))
            scan.columns = max(scan.columns, max(widths, default=1))
            check_extent(place, scan.rows, scan.columns)
        if b't="e"' in piece:
            for attributes, text in _ERROR.findall(piece):
                if cell := _REFERENCE.search(attributes):
                    column = column_position(cell[1].decode())
                    scan.errors.append((int(cell[2]) - 1, column, text.decode()))
        if b"<f" in piece:
            for attributes in _UNCALCULATED.findall(piece):
                if b't="str"' not in attributes and (cell := _REFERENCE.search(attributes)):
                    scan.uncalculated.append((cell[1] + cell[2]).decode())
    return scan


def _cells(sheet: CalamineSheet, place: str) -> tuple[list[list[str]], list[Merge]]:
    if sheet.start is None:
        return [], []
    margin = [""] * sheet.start[1]
    rows: list[list[str]] = []
    for values in sheet.iter_rows():
        if values.count("") == len(values):
            rows.append([])
            continue
        row = margin + [value if type(value) is str else cell_text(value) for value in values]
        if max(map(len, row)) > limits.CELL_CHARACTERS:
            raise limits.cell_too_long(f"{place}, row {len(rows) + 1}")
        rows.append(row)
    return rows, [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or ()]


def _warnings(place: str, scan: _Scan) -> tuple[str, ...]:
    if not scan.uncalculated:
        return ()
    return (
        f"{place}: {len(scan.uncalculated):,} formula cell(s), from {scan.uncalculated[0]}, have "
        "no saved value and were read as blank. Open the file in a spreadsheet and save it.",
    )
