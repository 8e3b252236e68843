"""The Plan tab: the tasks in force, the lists apart, and export."""

from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from rcmcbr.cases.case import Case
from rcmcbr.cycle.plan.lists import LISTS
from rcmcbr.cycle.plan.plan import ORDERS, Plan
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Cell, Document, Paragraph
from rcmcbr.reports.plan.entry import Entry, entry_at
from rcmcbr.reports.views.plan import MARK, entry_document, summary_document, verdict
from rcmcbr.tui.ahead import whole_plan, with_totals
from rcmcbr.tui.cases.edit import EditDialog
from rcmcbr.tui.filter_box import Sieve, filter_message
from rcmcbr.tui.plan.columns import columns_of
from rcmcbr.tui.plan.export import ExportDialog
from rcmcbr.tui.revise.opening import revise_again
from rcmcbr.tui.session import Session
from rcmcbr.tui.tab import Tab
from rcmcbr.tui.widgets.caution import Caution
from rcmcbr.tui.widgets.dialogs import Choose, DocumentDialog
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.field import Field, FieldRow
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.paged_table import PagedTable
from rcmcbr.tui.widgets.text import one_line
from rcmcbr.tui.widgets.view_strip import ViewStrip

_ORDER_OF_HEADING = {
    **dict.fromkeys(("Who", "Round"), "responsible"),
    **dict.fromkeys(("Installation", "Equipment"), "equipment"),
    "Interval": "interval",
}


class PlanTab(Tab):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "revise", "Revise"),
        Binding("x,X", "export", "Export"),
        Binding("right", "turn(1)", "List", key_display="←→", priority=True),
        Binding("left", "turn(-1)", show=False, priority=True),
        Binding("s,S", "sort", "Sort"),
        Binding("o,O", "overview", "Overview"),
        Binding("e,E", "edit", "Edit"),
        Binding("slash", "filter", show=False),
        Binding("escape", "clear", show=False),
    ]
    DEFAULT_CSS = """
    PlanTab > FieldRow > Static { width: 13; }
    PlanTab > PagedTable { height: 4fr; }
    PlanTab > DocumentView { height: 3fr; }
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._filter = Field(placeholder="Words, or conditions such as responsible=TM")
        self._strip, self._caution = ViewStrip(), Caution()
        self.table, self._pane = PagedTable(classes="pane"), DocumentView(classes="pane")
        self._planning = Job("Making the plan")
        self._plan: Plan | None = None
        self._sieve: Sieve | None = None
        self._listing, self._by = "tasks", ORDERS[0]
        self._following: int | None = None
        self._exported = Path.cwd() / "plan.xlsx"

    def compose(self) -> ComposeResult:
        yield FieldRow("Filter (/)", self._filter)
        yield from (self._strip, self.table, self._pane, self._caution, self._planning)

    @property
    def entry(self) -> Entry | None:
        if self._plan is None or not self._plan.lists[self._listing]:
            return None
        return entry_at(self._plan, self._plan.lists[self._listing][self.table.cursor])

    def enter(self) -> None:
        self.screen.set_focus(self.table)

    def reload(self) -> None:
        self._make(keep_place=True)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action in ("revise", "edit"):
            return self.entry is not None and not self._filter.has_focus
        if action == "sort":
            return self._listing == "tasks"
        if action == "turn" and self._filter.has_focus:
            return False
        return self._plan is not None or action not in ("export", "turn", "overview")

    def on_field_edited(self) -> None:
        self._make()

    def on_field_submitted(self) -> None:
        self.enter()
        self._planning.hold_keys()

    def on_view_strip_chosen(self, event: ViewStrip.Chosen) -> None:
        self._show(event.view)

    def on_paged_table_highlighted(self) -> None:
        if (entry := self.entry) is not None:
            self._pane.show(entry_document(entry))
            legend = f"{MARK} {entry.mark}: check it before use" if entry.mark else ""
            self._pane.border_subtitle = one_line(legend)

    def on_paged_table_selected(self) -> None:
        self.action_revise()

    def on_paged_table_header_clicked(self, event: PagedTable.HeaderClicked) -> None:
        by = _ORDER_OF_HEADING.get(self.table.columns[event.column].title)
        if by and self._listing == "tasks":
            self._sort_by(by)

    def action_filter(self) -> None:
        self._filter.focus()

    def action_clear(self) -> None:
        self._filter.value = ""
        self.enter()
        self._make(keep_place=True)

    def action_turn(self, step: int) -> None:
        names = list(self._labels())
        self._show(names[(names.index(self._listing) + step) % len(names)])

    def action_sort(self) -> None:
        choices = [(by.capitalize(), "") for by in ORDERS]
        self.app.push_screen(
            Choose("Show the tasks by", choices, ORDERS.index(self._by)),
            lambda index: None if index is None else self._sort_by(ORDERS[index]),
        )

    def action_overview(self) -> None:
        if self._plan is not None:
            summary = summary_document(self._plan)
            headline, *rest = summary.blocks
            warnings = [Paragraph(warning, "warning") for warning in self._plan.warnings]
            overview = Document(summary.title, [headline, *warnings, *rest])
            self.app.push_screen(DocumentDialog(overview))

    def action_revise(self) -> None:
        if (entry := self.entry) is not None:
            revise_again(self, self.session, entry.case, self._follow)

    def action_edit(self) -> None:
        if (entry := self.entry) is not None:
            self.app.push_screen(EditDialog(self.session, entry.case), self._follow)

    def action_export(self) -> None:
        # The plan on the screen is out of date while a new one is being made.
        if self._plan is not None and not self._planning.busy:
            self.app.push_screen(ExportDialog(self._plan, self._exported), self._remember)

    def _remember(self, path: Path | None) -> None:
        self._exported = path or self._exported

    def _follow(self, changed: Case | None) -> None:
        if changed is not None:
            self._following = changed.id
            self.reload()

    def _sort_by(self, by: str) -> None:
        self._by = by
        self._make()

    def _make(self, *, keep_place: bool = False) -> None:
        text, by = self._filter.value.strip(), self._by
        entry, following = self.entry, self._following
        wanted = following or (entry.case.id if entry and keep_place else None)
        here = (self._listing, self.table.cursor if keep_place else 0)

        def work(_: Progress) -> tuple[Plan, tuple[str, int]]:
            plan = self._narrowed(self.session.remembered(whole_plan), text)
            plan = with_totals(plan if plan.by == by else plan.ordered(by))
            return plan, (wanted and _whereabouts(plan, wanted)) or here

        self._planning.start(work, lambda found: self._made(*found), self._failed)
        if not self._filter.has_focus:
            self._planning.hold_keys()

    def _narrowed(self, plan: Plan, text: str) -> Plan:
        if not text:
            self._sieve = None  # or it would hold on to the cases of an earlier plan
            return plan
        if self._sieve is None or self._sieve.cases is not plan.coded_cases:
            self._sieve = Sieve(plan.coded_cases)
        return plan.narrowed(self._sieve.positions(text), text)

    def _made(self, plan: Plan, place: tuple[str, int]) -> None:
        self._plan, self._following = plan, None
        self._caution.show(plan.warnings)
        listing, cursor = place
        if not plan.lists[listing]:
            found = [name for name in LISTS if plan.lists[name] and plan.scope]
            listing, cursor = (*found, "tasks")[0], 0
        self._show(listing, cursor)

    def _failed(self, error: Exception) -> None:
        self._plan = None
        self._strip.show({}, "")
        self._caution.show(())
        self.table.border_title, self._pane.border_subtitle = "No plan", ""
        self.table.show(0, lambda _: ())
        self._pane.say(filter_message(error), "What is wrong")
        self.refresh_bindings()

    def _labels(self) -> dict[str, str]:
        lists = self._plan.lists if self._plan else {}
        return {
            name: f"{LISTS[name].title} {len(listed):,}"
            for name, listed in lists.items()
            if listed or name == "tasks"
        }

    def _show(self, listing: str, cursor: int = 0) -> None:
        if (plan := self._plan) is None:
            return
        self._listing, positions = listing, plan.lists[listing]
        shown = columns_of(listing, len(str(max(plan.cases.ids, default=0))))
        self._strip.show(self._labels(), listing, urgent=("incomplete",))
        self.table.columns = [column for column, _ in shown]
        if listing != "tasks":
            self.table.border_title = LISTS[listing].about
        else:
            summary = f"{verdict(plan)[:-1]} · by {plan.by}"
            self.table.border_title = summary if positions else "No tasks"

        def row(index: int) -> list[Cell]:
            entry = entry_at(plan, positions[index])
            return [cell(entry) for _, cell in shown]

        self._pane.border_subtitle = ""
        self.table.show(len(positions), row, cursor)
        if not positions:
            way = " Esc clears the filter." if plan.scope else ""
            self._pane.say(plan.why_empty + way, "Why")
        self.refresh_bindings()


def _whereabouts(plan: Plan, case_id: int) -> tuple[str, int] | None:
    """The list that holds a case, and its row there."""
    if case_id not in plan.cases.ids:
        return None
    position = plan.cases.ids.index(case_id)
    places = ((name, at.index(position)) for name, at in plan.lists.items() if position in at)
    return next(places, None)
