"""A worksheet that `export` wrote, or another case base: its cells are taken as they are."""

from collections.abc import Mapping

from rcmcbr.cases.case import COLUMNS, FAILURE_TEXTS, NUMERIC
from rcmcbr.cases.importing.drafts import Draft, Remarks
from rcmcbr.cases.importing.identity import cells_digest
from rcmcbr.cases.importing.layout import Column
from rcmcbr.cases.importing.mapping import KEEP, Assignment, ColumnMap
from rcmcbr.tables.reader import distinct_names, too_many_cells
from rcmcbr.tables.sheet import Sheet
from rcmcbr.tables.table import header_key
from rcmcbr.tables.values import parse_number

LINKS = ("from_case", "revises")
_OURS = {header_key(name): name for name in COLUMNS}
# No other program's worksheet has all of these.
_SIGNS = {"id", "rating_scale", "fuzzy_rpn"}
_TITLE_ROWS = 30


def own_header(sheet: Sheet) -> int | None:
    """The index of the header, if the sheet is one of ours."""
    for index, row in enumerate(sheet.rows[:_TITLE_ROWS]):
        names = {_OURS.get(header_key(cell[:40])) for cell in row}
        if names >= _SIGNS and not names.isdisjoint(FAILURE_TEXTS):
            return index
    return None


def own_drafts(sheet: Sheet, start: int, remarks: Remarks) -> tuple[ColumnMap, list[Draft]]:
    header = sheet.rows[start]
    width = len(header) if sheet.delimiter else max(map(len, sheet.rows))
    headers = distinct_names([*header, *[""] * (width - len(header))])
    ours = dict(_OURS)
    names = [ours.pop(header_key(text), text) for text in headers]
    drafts = []
    for number, row in enumerate(sheet.rows[start + 1 :], start + 2):
        if any(row[width:]):
            raise too_many_cells(sheet, number, len(row), width)
        if row == header:
            remarks.skip(number, "the header again")
        elif "".join(row).strip():
            cells = {name: text for name, text in zip(names, row, strict=False) if text}
            if sheet.delimiter == ";":
                for name in NUMERIC.intersection(cells):
                    if parse_number(cells[name]) is not None:
                        cells[name] = cells[name].replace(",", ".")
            drafts.append(Draft(number, cells, content_key(cells)))
    first = drafts[0].cells if drafts else {}
    assignments = [
        Assignment(
            Column(position, text, text, "", ()),
            name if name in COLUMNS else KEEP,
            name,
            example=" ".join(first.get(name, "")[:200].split()),
        )
        for position, (text, name) in enumerate(zip(headers, names, strict=True))
    ]
    return ColumnMap(assignments), drafts


def content_key(cells: Mapping[str, str]) -> str:
    """Ids are left out, as they change when the case base that takes the case has used them."""
    return cells_digest({n: text for n, text in cells.items() if n != "id" and n not in LINKS})
