"""xlsx files that are ready to read, and in which text is never a formula."""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rich.cells import cell_len

from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.document import Cell

_MOST_ROWS = 1_048_575
_LONGEST_TEXT = 32_767
_NARROWEST, _WIDEST, _WIDEST_LIST = 7, 45, 80
_FILTER_BUTTON = 3
_LINE_POINTS, _TALLEST_POINTS = 15, 409
_MEASURED_ROWS = 500
_A4 = 9


@dataclass(frozen=True)
class Tab:
    """One sheet: a header row over its rows. The first `frozen_columns` stay in view."""

    name: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    frozen_columns: int = 0


def workbook_bytes(tabs: Sequence[Tab]) -> bytes:
    """Each tab has a frozen header, filters, wrapped text, and prints one page wide."""
    import xlsxwriter

    for tab in tabs:
        _check(tab)
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        wrapped = {"text_wrap": True, "valign": "top"}
        heading = book.add_format({**wrapped, "bold": True, "bg_color": "#DDE5EE", "bottom": 1})
        # With the quote prefix, even editing "=1+1" does not make it a formula.
        text = book.add_format({**wrapped, "quote_prefix": True})
        number = book.add_format({"valign": "top", "align": "right", "indent": 1})
        for tab in tabs:
            sheet = book.add_worksheet(tab.name)
            widths = [_width(tab, column) for column in range(len(tab.columns))]
            _fit_row(sheet, 0, tab.columns, [width - _FILTER_BUTTON for width in widths])
            for column, header in enumerate(tab.columns):
                sheet.set_column(column, column, widths[column])
                _write_text(sheet, 0, column, header, heading)
            for row, cells in enumerate(tab.rows, 1):
                _fit_row(sheet, row, cells, widths)
                for column, cell in enumerate(cells):
                    if isinstance(cell, str):
                        _write_text(sheet, row, column, cell, text)
                    elif cell is not None and math.isfinite(cell):
                        sheet.write_number(row, column, cell, number)
            sheet.freeze_panes(1, tab.frozen_columns)
            sheet.autofilter(0, 0, len(tab.rows), max(len(tab.columns) - 1, 0))
            sheet.set_landscape()
            sheet.set_paper(_A4)
            sheet.fit_to_pages(1, 0)
            sheet.repeat_rows(0)
    return buffer.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such text for its own markup, unless it comes in pieces.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    elif text:
        sheet.write_string(row, column, text, style)


def _fit_row(sheet: Any, row: int, cells: Sequence[Cell], widths: Sequence[int]) -> None:
    """LibreOffice does not fit rows on opening, so wrapped text would overprint the next."""
    lines = 1
    for cell, width in zip(cells, widths, strict=True):
        if isinstance(cell, str) and (2 * len(cell) > width or "\n" in cell):
            lines = max(lines, sum(_lines(part, width) for part in cell.split("\n")))
    if lines > 1:
        sheet.set_row(row, min(lines * _LINE_POINTS, _TALLEST_POINTS))


def _lines(text: str, width: int) -> int:
    """Capitals and East Asian letters are wide, and a wrapped line is seldom full."""
    length = len(text) * (1.25 if text.isupper() else 1) if text.isascii() else cell_len(text)
    return 1 if length <= width else math.ceil(length / max(width - 5, width * 0.7))


def _check(tab: Tab) -> None:
    """XlsxWriter would drop the excess without a word."""
    if len(tab.rows) > _MOST_ROWS:
        raise RcmcbrError(
            f"{len(tab.rows):,} rows do not fit a sheet, which holds {_MOST_ROWS:,}. Write CSV."
        )
    for number, cells in enumerate(tab.rows, 2):
        for header, cell in zip(tab.columns, cells, strict=True):
            if isinstance(cell, str) and len(cell) > _LONGEST_TEXT:
                raise RcmcbrError(
                    f'Row {number}, column "{header}": the text is longer than the '
                    f"{_LONGEST_TEXT:,} characters that a cell holds. Shorten it, or write CSV."
                )


def _width(tab: Tab, column: int) -> int:
    """Wide enough for most of its cells, and for its header's longest word beside the filter."""
    cells = [row[column] for row in tab.rows[:_MEASURED_ROWS]]
    lengths = sorted(len(str(cell)) for cell in cells if cell not in (None, ""))
    usual = lengths[len(lengths) * 9 // 10] + 2 if lengths else 0
    word = max(map(len, tab.columns[column].split()), default=0) + 4
    four_lines = len(tab.columns[column]) // 4 + 4
    is_list = usual > 2 * _WIDEST and any("\n" in str(cell) for cell in cells)
    widest = _WIDEST_LIST if is_list else _WIDEST
    return min(max(usual, word, four_lines, _NARROWEST), widest)
