"""The identical cases that one match stands for."""

from collections.abc import Callable, Sequence

from textual.app import ComposeResult

from rcmcbr.cases.case import Case
from rcmcbr.reports.document import Cell
from rcmcbr.reports.views.case import case_document
from rcmcbr.tui.widgets.dialogs import Dialog, button
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.paged_table import Column, PagedTable

_COLUMNS = (
    Column("Id", 7, right=True),
    Column("Location", 16, grow=1),
    Column("Failure", 20, grow=2),
    Column("Task", 14, grow=1),
)


class GroupDialog(Dialog[Case]):
    """Closes with the case to reuse."""

    AUTO_FOCUS = "PagedTable"

    def __init__(self, ids: Sequence[int], find: Callable[[int], Case | None]) -> None:
        super().__init__(f"{len(ids):,} identical cases", classes="large")
        self._ids, self._find = ids, find
        self._table, self._pane = PagedTable(_COLUMNS, classes="pane"), DocumentView(classes="pane")

    def body(self) -> ComposeResult:
        yield self._table
        yield self._pane

    def buttons(self) -> ComposeResult:
        yield button("Reuse this one (Enter)", "screen.reuse", primary=True)
        yield from super().buttons()

    def on_mount(self) -> None:
        self._table.show(len(self._ids), self._row)

    def on_paged_table_highlighted(self, event: PagedTable.Highlighted) -> None:
        self._pane.show(case_document(self._case(event.index)))

    def on_paged_table_selected(self) -> None:
        self.action_reuse()

    def action_reuse(self) -> None:
        self.dismiss(self._find(self._ids[self._table.cursor]))

    def _case(self, index: int) -> Case:
        return self._find(self._ids[index]) or Case(self._ids[index], {"status": "removed"})

    def _row(self, index: int) -> Sequence[Cell]:
        case = self._case(index)
        return (case.id, case.location, case.failure, case["task"])
