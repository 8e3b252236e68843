"""What each import added, so that it can be undone, and whether it was finished.

An import writes the history and then the cases. Its record is marked as pending meanwhile. If the
writer dies between the two, the case base never names the import, and its history rows are void.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tables.decoding import decode_text, read_bytes

_FORMAT = 1


@dataclass(frozen=True)
class ImportRecord:
    """`digests` holds each added case's id, and a digest of its cells as they were added."""

    id: str
    file: str
    digests: Mapping[int, str]


class ImportLog:
    def __init__(self, workspace: Workspace) -> None:
        self._casebase = workspace.casebase
        self._folder = workspace.state_folder
        self._prefix = f"{workspace.casebase.name}.import-"

    def ids(self, suffix: str = ".json") -> list[str]:
        """Oldest first."""
        names = (path.stem for path in self._folder.glob(f"*{suffix}"))
        return sorted(n.removeprefix(self._prefix) for n in names if n.startswith(self._prefix))

    def next_id(self) -> str:
        """The time in UTC, which also keeps apart the imports of case bases that are merged."""
        now, used = f"{datetime.now(UTC):%Y%m%d-%H%M%S}", {*self.ids(), *self.ids(".pending")}
        choices = (f"{now}-{number:02}" for number in count(1))
        return next(
            choice for choice in choices if all(choice > n for n in used if n.startswith(now))
        )

    def read(self, import_id: str) -> ImportRecord:
        path = self._path(import_id)
        try:
            stored = json.loads(read_bytes(path))
            if stored["format"] != _FORMAT:
                raise RcmcbrError(f"{path} was written by a later version. Update rcmcbr.")
            digests = {int(case_id): digest for case_id, digest in stored["cases"].items()}
            return ImportRecord(import_id, stored["file"], digests)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            message = f"{path} is damaged, so that import cannot be undone. Delete the file."
            raise RcmcbrError(message) from error

    def write(self, record: ImportRecord, *, pending: bool = False) -> None:
        if pending:
            write_atomically(self._path(record.id, ".pending"), b"")
        stored = {"format": _FORMAT, "file": record.file, "cases": record.digests}
        write_atomically(self._path(record.id), json.dumps(stored).encode())

    def finish(self, import_id: str) -> None:
        with suppress(OSError):
            self._path(import_id, ".pending").unlink()

    def forget(self, import_id: str) -> None:
        with suppress(OSError):
            self._path(import_id).unlink()
        self.finish(import_id)

    def unfinished(self) -> set[str]:
        """The imports whose history rows may have been written, and whose cases were not."""
        pending = self.ids(".pending")
        if not pending:
            return set()
        text = decode_text(read_bytes(self._casebase)).text if self._casebase.exists() else ""
        return {import_id for import_id in pending if import_id not in text}

    def _path(self, import_id: str, suffix: str = ".json") -> Path:
        return self._folder / f"{self._prefix}{import_id}{suffix}"
