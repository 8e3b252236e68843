"""The case base as an FMEA worksheet that imports again unchanged."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rcmcbr.cases.case import COLUMNS, CORE, NUMERIC
from rcmcbr.cases.filters import CaseFilter, Where
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.document import Cell
from rcmcbr.reports.records import Record, json_text
from rcmcbr.reports.workbook import Tab, workbook_bytes
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tables.values import format_number, parse_number
from rcmcbr.tables.writer import csv_bytes

_HEADINGS = {"id": "ID", "rpn": "RPN", "fuzzy_rpn": "Fuzzy RPN", "import_id": "Import ID"}


@dataclass(frozen=True)
class Worksheet:
    """Every cell is the case base's own text."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    warnings: Sequence[str]

    def typed_rows(self) -> list[list[Cell]]:
        numeric = [name == "id" or name in NUMERIC for name in self.columns]
        return [
            [
                _number(text) if is_numeric else text
                for text, is_numeric in zip(row, numeric, strict=True)
            ]
            for row in self.rows
        ]

    def records(self) -> list[Record]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.typed_rows()]


def fmea_worksheet(workspace: Workspace, where: Where = None) -> Worksheet:
    """Retired cases are in it too. Beyond the FMEA's own columns, only those in use are."""
    cases = CaseStore(workspace).load()
    positions = CaseFilter.parse(where, include_retired=True).positions(cases)
    columns = {}
    for name in dict.fromkeys((*COLUMNS, *cases.columns)):
        texts = cases.column(name)
        chosen = [texts[position] for position in positions]
        if name in CORE or any(chosen):
            columns[name] = chosen
    return Worksheet(list(columns), list(zip(*columns.values(), strict=True)), cases.warnings)


def write_worksheet(worksheet: Worksheet, path: Path, workspace: Workspace) -> None:
    """The name's ending chooses the format."""
    workspace.refuse_own_file(path)
    match path.suffix.lower():
        case ".xlsx":
            headings = [_heading(name) for name in worksheet.columns]
            data = workbook_bytes([Tab("FMEA", headings, worksheet.typed_rows(), frozen_columns=1)])
        case ".csv":
            data = csv_bytes([worksheet.columns, *worksheet.rows])
        case ".json":
            data = (json_text(worksheet.records()) + "\n").encode()
        case _:
            raise RcmcbrError(
                f"{path}: end the name with .xlsx, .csv or .json to choose the format."
            )
    write_atomically(path, data)


def _heading(name: str) -> str:
    return _HEADINGS.get(name, name.replace("_", " ").capitalize()) if name in COLUMNS else name


def _number(text: str) -> Cell:
    """A number only if it reads back as the same text, which 007 or 1.50 would not."""
    number = parse_number(text)
    if number is None or format_number(number) != text or text == "-0":
        return text or None
    return int(number) if number.is_integer() and "e" not in text else number
