"""The Studies tab: the list of studies, or the one that is open."""

import os
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import TreeAnalysis
from rcmcbr.progress import Progress
from rcmcbr.tui.paths import typed_path
from rcmcbr.tui.session import Session
from rcmcbr.tui.studies.inquiry import Inquiry
from rcmcbr.tui.studies.ranking import RankingView
from rcmcbr.tui.studies.shelf import Shelved, read_shelf, read_shelved
from rcmcbr.tui.studies.system import SystemView
from rcmcbr.tui.tab import Tab
from rcmcbr.tui.widgets.ask import Ask
from rcmcbr.tui.widgets.dialogs import show_error
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.paged_table import Column, PagedTable

_COLUMNS = (
    Column("Study", 30, grow=3),
    Column("Kind", 10),
    Column("Size", 12, right=True),
    Column("File", 20, grow=1),
)


class StudiesTab(Tab):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "open", "Open"),
        Binding("o,O", "open_file", "Other file"),
        Binding("escape", "back", "Back"),
    ]
    DEFAULT_CSS = """
    StudiesTab > .shelf > PagedTable { height: 4fr; }
    StudiesTab > .shelf > DocumentView { height: 3fr; }
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table, self._pane = PagedTable(_COLUMNS, classes="pane"), DocumentView(classes="pane")
        self.table.border_title = "Studies: why a machine fails, and what matters most"
        self._list = Vertical(self.table, self._pane, classes="shelf")
        self._reading = Job("Reading the studies")
        self._opening = Job("Opening the study", cancellable=True)
        self._shelf: list[Shelved] = []
        self.opened: SystemView | RankingView | None = None
        self._paths: list[Path] = []

    def compose(self) -> ComposeResult:
        yield from (self._list, self._reading, self._opening)

    def enter(self) -> None:
        if self.opened is None:
            self.screen.set_focus(self.table)
        elif self.opened.is_mounted:
            self.opened.enter()

    def reload(self) -> None:
        session, paths = self.session, self._paths if self.opened else []

        def read(_: Progress) -> tuple[list[Shelved], Shelved | None]:
            shelf = session.remembered(read_shelf)
            listed = next((entry for entry in shelf if [entry.path] == paths), None)
            return shelf, listed or (read_shelved(paths, session.workspace) if paths else None)

        self._reading.start(read, lambda found: self._shelved(*found))
        self._reading.hold_keys()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "back":
            return self.opened is not None or self._opening.busy
        return self.opened is None or action not in ("open", "open_file")

    def on_paged_table_highlighted(self, event: PagedTable.Highlighted) -> None:
        if event.table is self.table:
            self._pane.show(self._shelf[self.table.cursor].document())

    def on_paged_table_selected(self, event: PagedTable.Selected) -> None:
        if event.table is self.table:
            self.action_open()

    def on_system_view_moved(self, event: SystemView.Moved) -> None:
        self._paths = [event.path]
        self._reading.cancel()
        self.reload()

    def action_open(self) -> None:
        if self._shelf:
            self._open([self._shelf[self.table.cursor].path])

    def action_open_file(self) -> None:
        question = (
            "Type or paste the path of a study (.toml) or an Open-PSA fault tree (.xml). "
            "For a tree in several files, give one to a line: Ctrl+J starts a line."
        )
        self.app.push_screen(
            Ask("Open another file", question, "", _existing_files),
            lambda paths: self._open(paths) if paths else None,
        )

    def action_back(self) -> None:
        """Stop the work that can be seen to be slow, or else close the study."""
        slow = [job for job in self.query(Job) if job.cancellable and job.busy and job.display]
        if slow or self.opened is None:
            self.action_cancel_jobs()
            self.refresh_bindings()
        else:
            self._close()

    def _open(self, paths: list[Path]) -> None:
        def work(progress: Progress) -> TreeAnalysis | None:
            entry = read_shelved(paths, self.session.workspace)
            if entry.problem:
                raise RcmcbrError(entry.problem, title="Cannot open this study")
            return Inquiry.of(entry.study).analyse(None, progress) if entry.study else None

        self._opening.start(work, lambda analysis: self._present(paths, analysis))
        self._opening.hold_keys()

    def _present(self, paths: list[Path], analysis: TreeAnalysis | None) -> None:
        workspace = self.session.workspace
        self._paths = paths
        self.opened = (
            SystemView(self.session, analysis) if analysis else RankingView(paths[0], workspace)
        )
        self.call_next(self._mount_opened, self.opened)

    async def _mount_opened(self, opened: SystemView | RankingView) -> None:
        await self.mount(opened, after=self._list)
        self._list.display = False
        if self.display:
            self.enter()

    def _close(self) -> None:
        if self.opened is not None:
            self.opened.display = False
            self.opened.remove()
        self.opened, self._list.display = None, True
        self.enter()
        self.refresh_bindings()

    def _shelved(self, shelf: list[Shelved], entry: Shelved | None) -> None:
        marked = self._shelf[self.table.cursor].path.name if self._shelf else ""
        names = [shelved.path.name for shelved in shelf]
        self._shelf = shelf
        cursor = names.index(marked) if marked in names else 0
        self.table.show(len(shelf), lambda index: shelf[index].cells, cursor)
        if entry is None or self.opened is None or entry.path != self._paths[0]:
            return
        if entry.study and isinstance(self.opened, SystemView):
            self.opened.follow(entry.study)
        elif not (entry.study or entry.problem) and isinstance(self.opened, RankingView):
            self.opened.follow()
        else:
            # Figures from the file as it was must not pass for those of the file as it is.
            self._close()
            problem = entry.problem or "It is now another kind of study."
            show_error(self, RcmcbrError(problem, title="The open study has changed"))


def _existing_files(text: str) -> list[Path]:
    paths = [typed_path(line, Path.cwd()) for line in text.splitlines() if line.strip()]
    for path in paths:
        if not os.path.isfile(path):  # noqa: PTH113  (Path.is_file raises on too long a name)
            raise RcmcbrError(f"There is no file {str(path)[:200]}. Check the name.")
    return paths
