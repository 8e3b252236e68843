import itertools

import openpyxl
import pytest

from rcmcbr.cases.importing.commit import run_import
from rcmcbr.cases.importing.reading import ImportOptions
from rcmcbr.cases.store import CaseStore


def _typed(cell):
    cell = cell.strip().replace("\\n", "\n")
    return int(cell) if cell.isdigit() else cell or None


@pytest.fixture
def book(tmp_path):
    """Writes a workbook from lines of cells parted by |. All these layouts are model-written."""
    names = itertools.count(1)

    def write(text, merges="", *, left=0, **other_sheets):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for name, lines in {**other_sheets, "Main": text}.items():
            sheet = workbook.create_sheet(name)
            for line in lines.strip("\n").splitlines():
                sheet.append([None] * left + [_typed(cell) for cell in line.split("|")])
        for cells in merges.split():
            sheet.merge_cells(cells)
        path = tmp_path / f"book{next(names)}.xlsx"
        workbook.save(path)
        return path

    return write


@pytest.fixture
def csv_file(tmp_path):
    def write(text, name="table.csv", encoding="utf-8"):
        lines = (line.strip(" ") for line in text.strip("\n").splitlines())
        (tmp_path / name).write_text("\n".join(lines) + "\n", encoding=encoding)
        return tmp_path / name

    return write


class Imported:
    def __init__(self, report):
        self.report = report
        self.cases = CaseStore(report.workspace).load()
        self.warnings = " ".join(report.warnings)
        self.skipped = {row.row: row.reason for row in report.skipped}

    def table(self, columns):
        return ["|".join(case[name] for name in columns.split()) for case in self.cases]


@pytest.fixture
def load(empty):
    def run(path, **options):
        return Imported(run_import(path, empty.casebase, ImportOptions(**options)))

    return run
