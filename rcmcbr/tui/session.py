"""What the screens share: the workspace, and what has been read from it."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from rcmcbr.cases.case import Cases
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace, default_casebase
from rcmcbr.cycle.drafts import Drafts

if TYPE_CHECKING:
    from rcmcbr.retrieval.search import Retriever


class Session:
    """Its methods read files and can be slow: call them in a Job."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.drafts = Drafts(workspace)
        self.locations: dict[str, list[str]] = {}  # by column, once the index is ready
        self._store = CaseStore(workspace)
        self._cases: tuple[object, Cases] | None = None
        self._retriever: Retriever | None = None
        self._cases_lock, self._retriever_lock = threading.Lock(), threading.Lock()

    @property
    def name(self) -> str:
        """Most case bases are called cases.csv, so the folder tells them apart."""
        path = self.workspace.casebase
        if path == default_casebase():
            return "My case base"
        return f"{path.parent.name}/{path.name}" if path.stem == "cases" else path.name

    def cases(self) -> Cases:
        """As they are on disk now. The file is read again only when it has changed."""
        with self._cases_lock:
            stamp = self._store.stamp()
            if self._cases is None or self._cases[0] != stamp:
                self._cases = None  # free the old rows before reading the new
                self._cases = (stamp, self._store.load())
            return self._cases[1]

    def retriever(self, progress: Callable[[float], None] | None = None) -> "Retriever":
        from rcmcbr.retrieval.search import Retriever

        with self._retriever_lock:
            if self._retriever is None:
                self._retriever = Retriever(self.workspace, progress=progress)
            else:
                self._retriever.refresh(progress)
            return self._retriever

    def stamp(self) -> object:
        """Changes when the cases, the history, a setting or a study does."""
        workspace = self.workspace
        stamps: list[object] = [self._store.stamp()]
        with suppress(OSError):
            files = (*workspace.folder.glob("*.toml"), *workspace.studies_folder.glob("*"))
            for path in sorted((workspace.history_path, *files)):
                with suppress(OSError):
                    status = path.stat()
                    stamps.append((path.name, status.st_mtime_ns, status.st_size))
        return stamps
