"""Excel 97-2003 workbooks."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from rcmcbr.tables.sheet import Merge, Sheet, cell_text, chosen_sheets


def read_xls(data: bytes, file: str, wanted: str | None) -> Iterator[Sheet]:
    with xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    ) as book:
        for name in chosen_sheets(file, book.sheet_names(), wanted):
            sheet = book.sheet_by_name(name)
            rows = [[_text(cell, book.datemode) for cell in row] for row in sheet.get_rows()]
            merges = [
                Merge(top, left, end - 1, past - 1) for top, end, left, past in sheet.merged_cells
            ]
            book.unload_sheet(name)
            yield Sheet(file, name, rows, merges, hidden=sheet.visibility != 0)


def _text(cell: Any, date_mode: int) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return cell_text(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_958_466:
        moment = xlrd.xldate_as_datetime(cell.value, date_mode)
        # A value this small is a length of time, such as 30:00 hours, and not a day in 1900.
        return cell_text(timedelta(days=cell.value) if cell.value < 366 else moment)
    return cell_text(cell.value)
