"""What the screens share: the workspace, and what has been read from it."""

import os
import threading
from collections.abc import Callable
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, TypeVar, cast

from rcmcbr.cases.case import Cases
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace, default_casebase
from rcmcbr.cycle.drafts import Drafts
from rcmcbr.progress import Progress
from rcmcbr.retrieval.settings import read_settings

if TYPE_CHECKING:
    from rcmcbr.cycle.evidence.advisor import Advisor
    from rcmcbr.retrieval.search import Retriever

T = TypeVar("T")


class Session:
    """Its methods read files and can be slow: call them in a Job."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.drafts = Drafts(workspace)
        self.locations: dict[str, list[str]] = {}  # by column, once the index is ready
        self._store = CaseStore(workspace)
        self._cases: tuple[object, Cases] | None = None
        self._retriever: Retriever | None = None
        self._kept: dict[object, tuple[object, object]] = {}
        self._kept_locks: dict[object, threading.Lock] = {}
        self._cases_lock, self._retriever_lock = threading.Lock(), threading.Lock()

    @property
    def name(self) -> str:
        """Most case bases are called cases.csv, so the folder tells them apart."""
        path = self.workspace.casebase
        if path == default_casebase():
            return "My case base"
        return f"{path.parent.name}/{path.name}" if path.stem == "cases" else path.name

    @property
    def is_read_only(self) -> bool:
        """As far as the system tells beforehand. Windows tells only of the file's own flag."""
        path = self.workspace.casebase
        return not (os.access(path, os.W_OK) and os.access(path.parent, os.W_OK))

    def cases(self) -> Cases:
        """As they are on disk now. The file is read again only when it has changed."""
        with self._cases_lock:
            stamp = self._store.stamp()
            if self._cases is None or self._cases[0] != stamp:
                self._cases = None  # free the old rows before reading the new
                self._cases = (stamp, self._store.load())
            return self._cases[1]

    def retriever(self, progress: Progress | None = None) -> "Retriever":
        from rcmcbr.retrieval.search import Retriever

        with self._retriever_lock:
            if self._retriever is None:
                self._retriever = Retriever(self.workspace, progress=progress)
            else:
                self._retriever.refresh(progress)
            return self._retriever

    def download_model(self, progress: Progress) -> None:
        """If the workspace searches by meaning, and has no model of its own."""
        settings = read_settings(self.workspace)
        if settings.semantic and settings.model is None:
            from rcmcbr.retrieval.encoder import download_model

            download_model(progress)

    @cached_property
    def advisor(self) -> "Advisor":
        from rcmcbr.cycle.evidence.advisor import Advisor

        return Advisor(self.workspace, self.retriever, self.cases)

    def remembered(self, make: "Callable[[Session], T]") -> T:
        """What `make` gives, worked out again only after the workspace has changed."""
        with self._kept_locks.setdefault(make, threading.Lock()):
            stamp = self.stamp()
            if make not in self._kept or self._kept[make][0] != stamp:
                self._kept.pop(make, None)
                self._kept[make] = (stamp, make(self))
            return cast(T, self._kept[make][1])

    def warm_up(self) -> None:
        """Load now what the next screen will need, so that it opens at once."""
        import_module("rcmcbr.tui.revise.screen")
        import_module("rcmcbr.tui.ahead").prepare_tabs(self)

    def stamp(self) -> object:
        """Changes when the cases, the history, a setting or a study does."""
        return self._store.stamp(), self.workspace.stamp()
