"""The case base on disk."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from rcmcbr.cases.case import COLUMNS, Case, Cases
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tables.reader import read_table
from rcmcbr.tables.writer import csv_bytes


class Transaction:
    """Changes made under the lock, and written together when the block ends without an error."""

    def __init__(self, cases: Cases) -> None:
        self.cases = cases
        self.result = {case.id: case for case in cases}

    def add(self, cells: Mapping[str, str]) -> Case:
        case = Case(max(self.result, default=0) + 1, dict(cells))
        self.result[case.id] = case
        return case

    def update(self, case_id: int, changes: Mapping[str, str]) -> Case:
        self.result[case_id] = Case(case_id, {**self.result[case_id].cells, **changes})
        return self.result[case_id]

    def remove(self, case_id: int) -> None:
        del self.result[case_id]


class CaseStore:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    def stamp(self) -> tuple[int, ...]:
        """A cheap value that changes when the file does."""
        status = self.workspace.casebase.stat()
        return (status.st_mtime_ns, status.st_size)

    def load(self) -> Cases:
        table = read_table(self.workspace.casebase)
        return Cases(table.columns, [int(text) for text in table.texts("id")], table.rows)

    def get(self, case_id: int) -> Case:
        case = self.load().find(case_id)
        if case is None:
            raise RcmcbrError(f"There is no case {case_id}.")
        return case

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        change = Transaction(self.load())
        yield change
        cases = change.result.values()
        columns = list(dict.fromkeys([*COLUMNS, *(name for case in cases for name in case.cells)]))
        rows = ([case[name] for name in columns] for case in cases)
        write_atomically(self.workspace.casebase, csv_bytes([columns, *rows]))
