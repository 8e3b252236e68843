"""The case base on disk. Readers see a whole file; writers take turns."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

from rcmcbr.cases.case import Case, Cases
from rcmcbr.cases.safeguards import Safeguards
from rcmcbr.cases.sheet import Sheet, parse_sheet
from rcmcbr.cases.transaction import Transaction, no_such_case
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tables.delimited import collector_paused

# Every quotation mark is closed on this line, so the row does not go on over the next.
_WHOLE_ROW = rb'(?:(?:"(?:[^"]|"")*+"|[^"\r\n,]*+)(?:[,]|\r?\n))++'


class CaseStore:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._guards = Safeguards(workspace)

    def stamp(self) -> tuple[int, ...]:
        """A cheap value that changes when the file does. Empty if the file is gone."""
        try:
            status = self.workspace.casebase.stat()
        except OSError:
            return ()
        return (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)

    def read_bytes(self) -> bytes:
        try:
            return self.workspace.casebase.read_bytes()
        except OSError as error:
            raise RcmcbrError(
                f"Cannot read {self.workspace.casebase}: {error.strerror}. "
                "Check that the file is there and that you may read it.",
                title="Cannot open the case base",
            ) from error

    def sheet(self, data: bytes | None = None) -> Sheet:
        data = self.read_bytes() if data is None else data
        return parse_sheet(data, str(self.workspace.casebase), self._guards.last_id())

    def load(self, data: bytes | None = None) -> Cases:
        """The cases in the file, or in `data` if the caller has already read it."""
        return self.sheet(data).cases()

    def get(self, case_id: int) -> Case:
        data = self.read_bytes()
        case = self._lone_row(data, case_id) or self.load(data).find(case_id)
        if case is None:
            raise no_such_case(case_id, str(self.workspace.casebase))
        return case

    @collector_paused()
    def add(
        self, cells: Mapping[str, str], warn: Callable[[Sequence[str]], None] | None = None
    ) -> Case:
        """One new case. A file that is as we left it is not parsed again, which keeps this quick.

        `warn` is told of the faulty rows that the save came across.
        """
        with self._guards.locked():
            before = self.read_bytes()
            sheet = self._header_if_ours(before)
            if not sheet or any(text and name not in sheet.columns for name, text in cells.items()):
                sheet = self.sheet(before)
            change = Transaction(sheet)
            case = change.add(cells)
            self._save(before, sheet, change)
        if warn:
            warn(change.cases.warnings)
        return case

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        """All of the block's changes are on disk when it ends, or none if anything raises."""
        with self._guards.locked():
            before = self.read_bytes()
            sheet = self.sheet(before)
            change = Transaction(sheet)
            yield change
            if change.changed:
                self._save(before, sheet, change)

    def _save(self, before: bytes, sheet: Sheet, change: Transaction) -> None:
        guards, after = self._guards, change.file_bytes(before)
        guards.refuse_if_open_elsewhere()
        guards.back_up(before)
        if change.removes:
            guards.record(sheet.last_id)
        if self.read_bytes() != before:
            raise RcmcbrError(
                f"Another program changed {self.workspace.casebase} while it was being saved. "
                "Try again. Nothing was changed.",
                title="Not saved",
            )
        write_atomically(guards.path, after)
        # The case is safe now, and the file itself shows its id: a failure here must not undo it.
        with suppress(RcmcbrError):
            guards.record(change.last_id, after if sheet.is_plain else None)
        guards.tidy()

    def _header_if_ours(self, data: bytes) -> Sheet | None:
        """The sheet less its rows, if these are the plain bytes that we last wrote."""
        return self.sheet(_line(data, 0)) if self._guards.wrote(data) else None

    def _lone_row(self, data: bytes, case_id: int) -> Case | None:
        """The case, if its row can be picked out of the bytes beyond doubt."""
        header = self._header_if_ours(data)
        if header is None or header.columns[0] != "id":
            return None
        start = f"\n{case_id}{header.delimiter}".encode()
        position = data.find(start)
        if position < 0 or data.count(start) > 1 or data.count(b'"', 0, position) % 2:
            return None
        line = _line(data, position + 1)
        if not re.fullmatch(_WHOLE_ROW.replace(b",", header.delimiter.encode()), line):
            return None
        return self.load(_line(data, 0) + line).find(case_id)


def _line(data: bytes, start: int) -> bytes:
    return data[start : data.find(b"\n", start) + 1]
