"""Choosing what to write the plan as, and where."""

from collections.abc import Callable
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from rcmcbr.cycle.plan.plan import Plan
from rcmcbr.progress import Progress
from rcmcbr.reports.plan.writing import check_destination, write_plan
from rcmcbr.reports.views.plan import verdict
from rcmcbr.tui.widgets.marked_list import MarkedList
from rcmcbr.tui.widgets.save_dialog import SaveDialog
from rcmcbr.tui.widgets.text import MUTED, literal

_KINDS = (
    (".xlsx", "Workbook", "to sort and filter in a spreadsheet"),
    (".html", "Page", "to print, with a sheet of rounds for each crew"),
    (".csv", "CSV", "every list, one row for each case"),
    (".csv", "CSV of tasks", "only the recurring tasks, for a CMMS"),
)
_TASKS_ONLY = len(_KINDS) - 1


class ExportDialog(SaveDialog):
    """The marked kind and the name's ending follow each other."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "choose(-1)", show=False),
        Binding("down", "choose(1)", show=False),
    ]
    DEFAULT_CSS = "ExportDialog .note { margin-top: 1; }"

    def __init__(self, plan: Plan, path: Path) -> None:
        super().__init__("Export the plan", path)
        self._plan = plan
        prompts = [literal(f"{name:<14}", "bold") + literal(t, MUTED) for _, name, t in _KINDS]
        self._kinds = MarkedList(prompts)
        self._kinds.can_focus = False

    def introduction(self) -> ComposeResult:
        scope = f" Only: {self._plan.scope}." if self._plan.scope else ""
        yield Static(literal(self._plan.why_empty or verdict(self._plan) + scope))
        yield Static("Choose with ↑ and ↓:", classes="note")
        yield self._kinds

    def check_path(self, path: Path) -> None:
        check_destination(path, self._plan.workspace)

    def writer(self, path: Path) -> Callable[[Progress], None]:
        plan, tasks_only = self._plan, self._kinds.highlighted == _TASKS_ONLY
        return lambda progress: write_plan(
            path, plan.only(["tasks"]) if tasks_only else plan, progress
        )

    def show_path(self) -> None:
        fitting = [n for n, kind in enumerate(_KINDS) if self._typed.lower().endswith(kind[0])]
        if fitting and self._kinds.highlighted not in fitting:
            self._kinds.highlighted = fitting[0]
        self.suffix = _KINDS[self._kinds.highlighted or 0][0]
        super().show_path()

    def on_option_list_option_selected(self) -> None:
        self.action_choose(0)

    def action_choose(self, step: int) -> None:
        self._kinds.highlighted = kind = ((self._kinds.highlighted or 0) + step) % len(_KINDS)
        name = self._typed
        ending = next((s for s, _, _ in _KINDS if name.lower().endswith(s)), "")
        self.name_box.value = (name[: len(name) - len(ending)] or "plan") + _KINDS[kind][0]
        self.show_path()

    @property
    def _typed(self) -> str:
        return self.name_box.value.strip(" \"'")
