"""The tabs, and the watch on the workspace that keeps them up to date."""

from pkgutil import resolve_name
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.screen import Screen

from rcmcbr.tui.session import Session
from rcmcbr.tui.tab import Tab
from rcmcbr.tui.widgets.bar import Bar
from rcmcbr.tui.widgets.dialogs import show_error
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.keys import Keys

# A tab's code is imported when it is first opened, so that the app starts quickly.
TABS = {
    "Find": "rcmcbr.tui.find.tab:FindTab",
    "Cases": "rcmcbr.tui.cases.tab:CasesTab",
    "Risk": "rcmcbr.tui.risk.tab:RiskTab",
    "Studies": "rcmcbr.tui.studies.tab:StudiesTab",
    "Plan": "rcmcbr.tui.plan.tab:PlanTab",
}
_IMPORT_SCREEN = "rcmcbr.tui.importing.screen:ImportScreen"
_WATCH_SECONDS = 2


class MainScreen(Screen[None]):
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(f"f{n + 2}", f"turn_to({n})", show=False, priority=True) for n in range(5)),
        Binding("f7", "import_file", "Import", priority=True),
    ]

    def __init__(self, session: Session, *, importing: bool = False) -> None:
        super().__init__()
        self.session = session
        self.tab: Tab | None = None
        self._importing = importing
        self._bar, self._body, self._watch = Bar(list(TABS)), Container(), Job()
        self._tabs: dict[int, Tab] = {}
        self._up_to_date: set[Tab] = set()
        self._stamp = session.stamp()

    def compose(self) -> ComposeResult:
        yield self._bar
        yield self._body
        yield self._watch
        yield Keys()

    async def on_mount(self) -> None:
        self._bar.remark(self.session.name)
        if self.session.is_read_only:
            message = "You can search it and export from it, but not retain or import cases."
            self.notify(message, title="This case base is read-only", severity="warning")
        await self.action_turn_to(0)
        self.set_interval(_WATCH_SECONDS, self._look_if_idle)
        if self._importing:
            self.call_later(self.action_import_file)

    async def on_bar_chosen(self, event: Bar.Chosen) -> None:
        await self.action_turn_to(event.index)

    async def action_turn_to(self, index: int) -> None:
        if index not in self._tabs:
            try:
                self._tabs[index] = resolve_name(list(TABS.values())[index])(self.session)
            except Exception as error:
                show_error(self, error)
                return
        self.tab = self._tabs[index]
        for tab in self._tabs.values():
            tab.display = tab is self.tab
        if not self.tab.is_attached:
            await self._body.mount(self.tab)
        self._bar.point_at(index)
        self.tab.enter()
        self._update_tab()

    def action_import_file(self) -> None:
        try:
            self.app.push_screen(resolve_name(_IMPORT_SCREEN)(self.session))
        except Exception as error:
            show_error(self, error)

    def on_tab_wrote(self) -> None:
        self.look_for_changes()

    def on_screen_resume(self) -> None:
        self.look_for_changes()

    def look_for_changes(self) -> None:
        self._watch.start(lambda _: self.session.stamp(), self._compare)

    def _look_if_idle(self) -> None:
        if self.is_active and not self._watch.busy:
            self.look_for_changes()

    def _compare(self, stamp: object) -> None:
        if stamp != self._stamp:
            self._stamp = stamp
            self._up_to_date.clear()
            self._update_tab()

    def _update_tab(self) -> None:
        if self.tab is not None and self.tab not in self._up_to_date:
            self._up_to_date.add(self.tab)
            self.tab.reload()
