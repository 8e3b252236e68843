"""The Cases tab: every case in a table, and what can be done with one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from rcmcbr.cases.case import Case, Cases
from rcmcbr.cycle.editing import retire_case
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Cell
from rcmcbr.reports.views.case import case_document
from rcmcbr.tui.cases.edit import EditDialog
from rcmcbr.tui.cases.listing import Listing
from rcmcbr.tui.filter_box import filter_message
from rcmcbr.tui.revise.opening import reuse_case, revise_again
from rcmcbr.tui.session import Session
from rcmcbr.tui.tab import Tab
from rcmcbr.tui.widgets.dialogs import Choose, Confirm
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.field import Field, FieldRow
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.paged_table import Column, PagedTable
from rcmcbr.wording import counted

_COLUMNS = {
    "id": Column("Id", 3, right=True),
    "equipment": Column("Equipment", 11, grow=1),
    "functional_failure": Column("Failure", 24, grow=5),
    "rpn": Column("RPN", 4, right=True),
    "fuzzy_rpn": Column("Fuzzy", 6, right=True),
    "policy": Column("Policy", 7),
    "interval": Column("Interval", 10, grow=1),
    "task": Column("Task", 20, grow=3, optional=True),
    "responsible": Column("Who", 5, optional=True),
}
_SORTS = {
    "id": "Id",
    "fuzzy_rpn": "Fuzzy RPN",
    "rpn": "Classic RPN",
    **{name: name.capitalize() for name in ("section", "installation", "equipment")},
    "functional_failure": "Failure",
    **{name: name.capitalize() for name in ("policy", "interval", "task", "responsible")},
}
_HIGHEST_FIRST = ("rpn", "fuzzy_rpn")


class CasesTab(Tab):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "revise", "Revise"),
        Binding("e,E", "edit", "Edit"),
        Binding("u,U", "reuse", "Reuse"),
        Binding("r,R", "retire", "Retire"),
        Binding("r,R", "restore", "Restore"),
        Binding("s,S", "sort", "Sort"),
        Binding("a,A", "show_all", "All"),
        Binding("slash", "filter", show=False),
        Binding("escape", "clear", "Clear the filter"),
    ]
    DEFAULT_CSS = """
    CasesTab > FieldRow > Static { width: 13; }
    CasesTab > PagedTable { height: 4fr; }
    CasesTab > DocumentView { height: 3fr; }
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._filter = Field(placeholder="Words, or conditions such as policy=TBM, rpn>=100")
        self.table, self._pane = PagedTable(classes="pane"), DocumentView(classes="pane")
        self._loading, self._saving = Job("Reading the cases"), Job("Saving")
        self._cases = Cases((), (), ())
        self._listing = Listing(self._cases)
        self._order: Sequence[int] = ()
        self._following: Case | None = None
        self._sort, self._descending, self._show_all = "id", False, False

    def compose(self) -> ComposeResult:
        yield FieldRow("Filter (/)", self._filter)
        yield from (self.table, self._pane, self._loading, self._saving)

    @property
    def case(self) -> Case | None:
        return self._cases[self._order[self.table.cursor]] if self._order else None

    def enter(self) -> None:
        self.screen.set_focus(self.table)
        self._loading.hold_keys()

    def reload(self) -> None:
        self._list(self.case, self.table.cursor)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        case = self.case
        if action in ("retire", "restore"):
            return case is not None and case.in_force == (action == "retire")
        if action == "clear":
            return self._filter.has_focus or bool(self._filter.value)
        if action == "revise" and self._filter.has_focus:
            return False
        return case is not None or action not in ("revise", "edit", "reuse")

    def on_field_edited(self) -> None:
        self._list()

    def on_field_submitted(self) -> None:
        self.enter()

    def on_paged_table_highlighted(self) -> None:
        if self.case is not None:
            self._pane.show(case_document(self.case))
        self.refresh_bindings()

    def on_paged_table_selected(self) -> None:
        self.action_revise()

    def on_paged_table_header_clicked(self, event: PagedTable.HeaderClicked) -> None:
        self._sort_by(list(_COLUMNS)[event.column])

    def action_filter(self) -> None:
        self._filter.focus()

    def action_clear(self) -> None:
        self._filter.value = ""
        self.enter()
        self.reload()

    def action_show_all(self) -> None:
        self._show_all = not self._show_all
        self.reload()
        self._loading.hold_keys()

    def action_sort(self) -> None:
        names = list(_SORTS)
        choices = [(f"{_SORTS[n]}{' (reverse)' if n == self._sort else ''}", "") for n in names]
        self.app.push_screen(
            Choose("Sort by", choices, names.index(self._sort)),
            lambda index: None if index is None else self._sort_by(names[index]),
        )

    def action_revise(self) -> None:
        if self.case is not None:
            revise_again(self, self.session, self.case, self._list_from)

    def action_reuse(self) -> None:
        reuse_case(self, self.session, self.case, {}, self._list_from)

    def action_edit(self) -> None:
        if self.case is not None:
            self.app.push_screen(EditDialog(self.session, self.case), self._edited)

    def action_retire(self) -> None:
        if (case := self.case) is not None:
            effect = "It is left out of searches and the plan. To restore it, press A and then R."
            self.app.push_screen(
                Confirm(f"Retire case {case.id}?", effect, "Retire"),
                lambda sure: self._set_retired(case, True) if sure else None,
            )

    def action_restore(self) -> None:
        if self.case is not None:
            self._set_retired(self.case, False)

    def _set_retired(self, case: Case, retired: bool) -> None:
        self._saving.start(
            lambda _: retire_case(self.session.workspace, case.id, undo=not retired),
            lambda _: self._report(f"Case {case.id} is {'retired' if retired else 'restored'}."),
        )

    def _edited(self, case: Case | None) -> None:
        if case is not None:
            self._report(f"Case {case.id} is saved.")

    def _report(self, news: str) -> None:
        self.notify(news, timeout=3)
        self.post_message(self.Wrote())

    def _sort_by(self, column: str) -> None:
        again = column == self._sort
        self._descending = not self._descending if again else column in _HIGHEST_FIRST
        self._sort = column
        self._list()
        self._loading.hold_keys()

    def _list_from(self, retained: Case | None) -> None:
        if retained is not None:
            self._following = retained
            self.reload()

    def _list(self, keep: Case | None = None, fallback: int = 0) -> None:
        """The cursor goes to `keep` if that is still listed, or else to the `fallback` row."""
        text, sort, descending = self._filter.value, self._sort, self._descending
        show_all, keep = self._show_all, self._following or keep

        def choose(_: Progress) -> tuple[Cases, Sequence[int], int]:
            cases = self.session.cases()
            if self._listing.cases is not cases:
                self._listing = Listing(cases)
            order = self._listing.positions(text, sort, descending, show_all)
            rows = (row for row, at in enumerate(order) if keep and cases.ids[at] == keep.id)
            return cases, order, next(rows, fallback) if keep else fallback

        self._loading.start(choose, lambda found: self._listed(*found), self._failed)

    def _listed(self, cases: Cases, order: Sequence[int], cursor: int) -> None:
        self._cases, self._order, self._following = cases, order, None
        arrow = "▼" if self._descending else "▲"
        columns = dict(
            _COLUMNS, id=replace(_COLUMNS["id"], width=len(str(max(cases.ids, default=0))) + 2)
        )
        self.table.columns = [
            replace(column, title=column.title + arrow) if name == self._sort else column
            for name, column in columns.items()
        ]
        scope = ", retired ones too" if self._show_all else " in force"
        self.table.border_title = f"{counted(len(order), 'case')}{scope} · by {_SORTS[self._sort]}"
        self.table.show(len(order), self._row, cursor)
        if not cases:
            self._pane.say("No cases yet. Start one on the Find tab (F2), or import a file (F7).")
        elif not order:
            self._pane.say("No case passes the filter. Esc clears it, and A shows retired cases.")
        self.refresh_bindings()

    def _failed(self, error: Exception) -> None:
        self._listed(self._cases, (), 0)
        self._pane.say(filter_message(error), "What is wrong")

    def _row(self, row: int) -> Sequence[Cell]:
        case = self._cases[self._order[row]]
        fuzzy_rpn = case.number("fuzzy_rpn")
        shown = {
            "equipment": case["equipment"] or case.location,
            "functional_failure": ("" if case.in_force else f"({case['status']}) ")
            + case.failure_and_mode,
            "fuzzy_rpn": "" if fuzzy_rpn is None else f"{fuzzy_rpn:.0f}",
            "interval": case.interval_text,
        }
        return [shown.get(name, case[name]) for name in _COLUMNS]
