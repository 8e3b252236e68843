"""The rows under the header, less those that belong to the page and not to the table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from rcmcbr.cases.importing.drafts import Remarks
from rcmcbr.cases.importing.layout import Layout
from rcmcbr.tables.sheet import Sheet, column_letters
from rcmcbr.tables.table import header_key

HEADER_AGAIN = "the header again"
_INVISIBLE = dict.fromkeys(map(ord, "\0\u200b\ufeff"))
_NOWHERE = 1 << 30
_RULE = re.compile(r"[-=_+| ]{4,}")


@dataclass(slots=True)
class Row:
    """`cells` line up with the layout's columns. `merged` holds what reaches down from above.

    `span` is how many columns its widest merged cell covers, and `gap` the blank rows before it.
    It `ends_page` if the header comes again within a few rows.
    """

    number: int
    cells: list[str]
    merged: dict[int, str] | None = None
    span: int = 1
    gap: int = 0
    is_title: bool = False
    overflow: int = 0
    ends_page: bool = False

    @property
    def text(self) -> str:
        return " | ".join(filter(None, self.cells))


def body_rows(sheet: Sheet, layout: Layout, remarks: Remarks) -> list[Row]:
    """Trimmed rows. Blank ones are dropped; repeated headers are dropped with a remark."""
    positions = [column.position for column in layout.columns]
    needed = max(positions) + 1
    merged, spans = _merged_cells(sheet, layout)
    head = [
        _cells(sheet.rows[index], positions)
        for index in range(layout.header_rows.start, layout.body)
    ]
    head_words = {cell for row in head for cell in row if cell}
    titles = {_label(_cells(row, positions)) for row in sheet.rows[: layout.header_rows.start]}
    width = max(len(sheet.rows[index]) for index in layout.header_rows)
    for index in layout.hints:
        remarks.skip(
            index + 1, "guidance under the header", " | ".join(filter(None, sheet.rows[index]))
        )
    rows: list[Row] = []
    gap = 0
    for index, raw in enumerate(islice(sheet.rows, layout.body, None), layout.body):
        cells = (
            [raw[at].strip() for at in positions] if len(raw) >= needed else _cells(raw, positions)
        )
        joined = "".join(cells)
        if "\0" in joined or "\u200b" in joined or "\ufeff" in joined:
            cells = [cell.translate(_INVISIBLE).strip() for cell in cells]
        if not any(cells):
            gap += index not in merged
            if "".join(raw).strip():
                remarks.skip(index + 1, "beside the table", " | ".join(filter(None, raw)))
            continue
        row = Row(index + 1, cells, None, spans.get(index, 1), gap)
        if above := merged.get(index):
            row.merged = {n: above[at] for n, at in enumerate(positions) if at in above}
        gap = 0
        may_be_header = not head_words.isdisjoint(cells)
        if (
            may_be_header
            and len(head) == 1 + len(layout.hints)
            and (moved := _moved_columns(raw, head[0], layout, row.number, remarks))
        ):
            positions, needed, width = moved, max(moved) + 1, max(width, len(raw))
            _turn_page(rows, row, remarks)
        elif may_be_header and any(_repeats(cells, line) for line in head):
            _turn_page(rows, row, remarks)
        elif _RULE.fullmatch(joined):
            remarks.skip(row.number, "a ruled line")
        else:
            row.is_title = len(titles) > 0 and _label(cells) in titles
            if sheet.delimiter and len(raw) > width and "".join(raw[width:]).strip():
                row.overflow = len(raw)
            rows.append(row)
    return rows


def _turn_page(rows: Sequence[Row], header: Row, remarks: Remarks) -> None:
    remarks.skip(header.number, HEADER_AGAIN, header.text)
    for row in rows[-3:]:
        row.ends_page = True


def _cells(raw: Sequence[str], positions: Sequence[int]) -> list[str]:
    return [raw[at].strip() if at < len(raw) else "" for at in positions]


def _label(cells: Sequence[str]) -> str:
    """How a row of the title block starts, less the value that may change from page to page."""
    return next(filter(None, cells), "").partition(":")[0]


def _repeats(cells: Sequence[str], header: Sequence[str]) -> bool:
    same = sum(bool(cell) and cell == other for cell, other in zip(cells, header, strict=True))
    return same > 0.7 * sum(map(bool, cells)) and same > 0.5 * sum(map(bool, header))


def _moved_columns(
    raw: Sequence[str], header: Sequence[str], layout: Layout, number: int, remarks: Remarks
) -> list[int]:
    """Where each column is from here on, if this row is the header, perhaps in another order."""
    free: dict[str, list[int]] = {}
    for position, cell in enumerate(raw):
        if cell.strip():
            free.setdefault(header_key(cell), []).append(position)
    keys = [header_key(cell) if cell else None for cell in header]
    if len(free.keys() & keys) < max(2, 0.6 * len(free), 0.5 * len(set(keys))):
        return []
    labelled = {position for found in free.values() for position in found}
    positions = [free[key].pop(0) if key is not None and free.get(key) else -1 for key in keys]
    # A column that kept its place under another name, or under none, is still the same column.
    for at, column in enumerate(layout.columns):
        is_renamed = column.position in labelled and keys[at] is not None
        if positions[at] < 0:
            stays = column.position not in positions and (is_renamed or keys[at] is None)
            positions[at] = column.position if stays else _NOWHERE
            if stays and is_renamed:
                text = raw[column.position]
                remarks.cell(number, column.header, text, "is read as the same column as above")
    for position in sorted(labelled.difference(positions, layout.beside)):
        fault = "is a column that the first header lacks, and is left out"
        remarks.cell(number, column_letters(position), raw[position], fault)
    return positions


def _merged_cells(sheet: Sheet, layout: Layout) -> tuple[dict[int, dict[int, str]], dict[int, int]]:
    positions = {column.position for column in layout.columns}
    merged: dict[int, dict[int, str]] = {}
    spans: dict[int, int] = {}
    for top, left, bottom, right in sheet.merges:
        if (
            layout.body <= top < len(sheet.rows)
            and left in positions
            and left < len(sheet.rows[top])
        ):
            text = sheet.rows[top][left].strip()
            if text and right > left:
                covered = sum(left <= position <= right for position in positions)
                spans[top] = max(spans.get(top, 1), covered)
            for index in range(top + 1, min(bottom + 1, len(sheet.rows))):
                merged.setdefault(index, {})[left] = text
    return merged, spans
