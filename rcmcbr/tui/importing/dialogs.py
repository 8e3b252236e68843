"""The skipped rows in full, and the news that an import is done."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from rcmcbr.cases.importing.drafts import Skipped
from rcmcbr.cases.importing.preview import ImportReport
from rcmcbr.tui.importing.undoing import offer_undo
from rcmcbr.tui.importing.viewing import additions
from rcmcbr.tui.widgets.dialogs import Dialog, NewsDialog, button
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.paged_table import Column, PagedTable
from rcmcbr.tui.widgets.text import literal
from rcmcbr.wording import counted

_COLUMNS = (Column("Row", 7, right=True), Column("Reason", 24, grow=1), Column("Text", 24, grow=1))


class SkippedDialog(Dialog[None]):
    AUTO_FOCUS = "PagedTable"

    def __init__(self, skipped: Sequence[Skipped]) -> None:
        super().__init__(f"{counted(len(skipped), 'row')} skipped", classes="large")
        self._skipped, self._table = skipped, PagedTable(_COLUMNS)

    def body(self) -> ComposeResult:
        yield self._table

    def on_mount(self) -> None:
        rows = self._skipped
        self._table.show(len(rows), lambda at: (rows[at].row, rows[at].reason, rows[at].text))


class ImportedDialog(NewsDialog[str]):
    """Closes with None when the planner has finished with the file."""

    MORE, UNDONE = "more", "undone"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("u,U,f8", "undo", show=False),
        Binding("s,S", "more", show=False),
    ]

    def __init__(self, report: ImportReport, *, has_more: bool) -> None:
        super().__init__("Imported")
        self._report, self._has_more, self._undoing = report, has_more, Job("Undoing")

    def body(self) -> ComposeResult:
        yield Static(literal(f"Added {additions(self._report)}.", "bold"))
        yield Static("Find (F2) searches them now. Revise a case to give it a task in the plan.")
        yield self._undoing

    def buttons(self) -> ComposeResult:
        yield button("Done (Enter)", "screen.close", primary=True)
        if self._has_more:
            yield button("Another sheet (S)", "screen.more")
        if self._report.import_id:
            yield button("Undo (U)", "screen.undo")

    def action_close(self) -> None:
        if not self._undoing.busy:
            self.dismiss(None)

    def action_more(self) -> None:
        if self._has_more and not self._undoing.busy:
            self.dismiss(self.MORE)

    def action_undo(self) -> None:
        report = self._report
        if report.import_id and not self._undoing.busy:
            offer_undo(self._undoing, report.workspace, report.import_id, self._undone)

    def _undone(self) -> None:
        self.dismiss(self.UNDONE)
