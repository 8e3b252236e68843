"""What stands around a write: the lock, the backups and the record of the last id."""

import hashlib
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.atomic import save_failure, write_atomically

BACKUPS_KEPT = 5
LOCK_SECONDS = 60


class Safeguards:
    def __init__(self, workspace: Workspace) -> None:
        # Two names for one file must share one lock.
        self.path = workspace.casebase.resolve()
        self._folder = Workspace(self.path).state_folder
        self._ledger = self._folder / f"{self.path.name}.last-id"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """The system holds the lock, so it ends with the process, however that ends."""
        from filelock import FileLock, Timeout

        try:
            _make_shared_folder(self._folder)
            lock = FileLock(self._folder / f"{self.path.name}.lock", mode=0o666)
            lock.acquire(timeout=LOCK_SECONDS)
        except Timeout:
            raise RcmcbrError(
                f"Someone else has been saving {self.path} for {LOCK_SECONDS} seconds. "
                "Try again in a moment. Nothing was changed.",
                title="Not saved",
            ) from None
        except OSError as error:
            raise save_failure(self.path, error) from error
        try:
            yield
        finally:
            lock.release()

    def refuse_if_open_elsewhere(self) -> None:
        """A spreadsheet that has the file open would later save over the new case."""
        for name in (f".~lock.{self.path.name}#", f"~${self.path.name}"):
            if (self.path.parent / name).exists():
                raise RcmcbrError(
                    f"Cannot save {self.path}: it is open in Excel or LibreOffice. Close it there "
                    f'and try again. If it is closed, delete the hidden file "{name}" beside it. '
                    "Nothing was changed.",
                    title="Not saved",
                )

    def last_id(self) -> int:
        """The highest id ever given, even if its row has since been deleted in a spreadsheet."""
        return self._read_ledger()[0]

    def wrote(self, data: bytes) -> bool:
        """Whether these are the bytes last recorded."""
        digest = self._read_ledger()[1]
        return bool(digest) and digest == hashlib.sha256(data).hexdigest()

    def record(self, last_id: int, data: bytes | None = None) -> None:
        digest = hashlib.sha256(data).hexdigest() if data else ""
        write_atomically(self._ledger, f"{last_id} {digest}\n".encode())

    def _read_ledger(self) -> tuple[int, str]:
        try:
            last_id, _, digest = self._ledger.read_text(encoding="ascii").strip().partition(" ")
            return int(last_id), digest
        except (OSError, ValueError):
            return 0, ""

    def backups(self) -> list[Path]:
        """Oldest first."""
        return _matching(
            self._folder / "backups", re.escape(self.path.stem) + r"-\d{8}T[\d.]+Z\.csv"
        )

    def back_up(self, data: bytes) -> None:
        folder = self._folder / "backups"
        try:
            _make_shared_folder(folder)
        except OSError as error:
            raise save_failure(folder, error) from error
        name = f"{self.path.stem}-{datetime.now(UTC):%Y%m%dT%H%M%S.%f}Z.csv"
        write_atomically(folder / name, data)
        with suppress(OSError):
            shutil.copymode(self.path, folder / name)

    def tidy(self) -> None:
        """Remove old backups, and the scratch files of a writer that was killed."""
        scratch = rf"\.{re.escape(self.path.stem)}.*\.[0-9a-f]{{8}}\.tmp"
        folders = (self.path.parent, self._folder, self._folder / "backups")
        left_over = [path for folder in folders for path in _matching(folder, scratch)]
        for path in (*self.backups()[:-BACKUPS_KEPT], *left_over):
            with suppress(OSError):
                path.unlink()


def _matching(folder: Path, pattern: str) -> list[Path]:
    return sorted(path for path in folder.glob("*") if re.fullmatch(pattern, path.name))


def _make_shared_folder(folder: Path) -> None:
    """Whoever may write the parent may write here: on a shared drive that is the whole team."""
    with suppress(FileExistsError):
        folder.mkdir()
        with suppress(OSError):
            shutil.copymode(folder.parent, folder)
