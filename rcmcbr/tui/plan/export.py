"""Choosing what to write the plan as, and where."""

from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from rcmcbr.cycle.plan.plan import Plan
from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.plan.writing import check_destination, write_plan
from rcmcbr.reports.views.plan import verdict
from rcmcbr.tui.paths import typed_path
from rcmcbr.tui.widgets.dialogs import Confirm, Dialog, button, error_message
from rcmcbr.tui.widgets.field import Field
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.marked_list import MarkedList
from rcmcbr.tui.widgets.text import MUTED, literal

_KINDS = (
    (".xlsx", "Workbook", "to sort and filter in a spreadsheet"),
    (".html", "Page", "to print, with a sheet of rounds for each crew"),
    (".csv", "CSV", "every list, one row for each case"),
    (".csv", "CSV of tasks", "only the recurring tasks, for a CMMS"),
)
_TASKS_ONLY = len(_KINDS) - 1


class ExportDialog(Dialog[Path]):
    """Closes with the file that was written."""

    AUTO_FOCUS = "Field"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "choose(-1)", show=False),
        Binding("down", "choose(1)", show=False),
    ]
    DEFAULT_CSS = "ExportDialog OptionList { margin: 1 0; }"

    def __init__(self, plan: Plan, path: Path) -> None:
        super().__init__("Export the plan")
        self._plan, self._folder = plan, path.parent
        self._name_box = Field(path.name, placeholder="A file name, or a whole path")
        prompts = [literal(f"{name:<14}", "bold") + literal(t, MUTED) for _, name, t in _KINDS]
        self._kinds = MarkedList(prompts)
        self._kinds.can_focus = False
        self._where, self._writing = Static(), Job("Writing the plan", cancellable=True)

    def body(self) -> ComposeResult:
        scope = f" Only: {self._plan.scope}." if self._plan.scope else ""
        yield Static(literal(self._plan.why_empty or verdict(self._plan) + scope))
        yield from (self._kinds, self._name_box, self._where, self._writing)

    def buttons(self) -> ComposeResult:
        yield button("Export (Enter)", "screen.export", primary=True)
        yield button("Cancel (Esc)", "screen.close")

    def on_mount(self) -> None:
        self._name_box.select_all()
        self.on_field_edited()

    def on_field_edited(self) -> None:
        suffix = Path(self._name_box.value.strip(" \"'")).suffix.lower()
        fitting = [index for index, kind in enumerate(_KINDS) if kind[0] == suffix]
        if fitting and self._kinds.highlighted not in fitting:
            self._kinds.highlighted = fitting[0]
        self._where.update(literal(f"↑↓ for the kind. It goes to {self._path()}", MUTED))

    def on_field_submitted(self) -> None:
        self.action_export()

    def on_option_list_option_selected(self) -> None:
        self.action_choose(0)

    def action_choose(self, step: int) -> None:
        self._kinds.highlighted = kind = ((self._kinds.highlighted or 0) + step) % len(_KINDS)
        name = self._name_box.value.strip(" \"'")
        ending = next((s for s, _, _ in _KINDS if name.lower().endswith(s)), "")
        self._name_box.value = (name[: len(name) - len(ending)] or "plan") + _KINDS[kind][0]
        self.on_field_edited()

    def action_export(self) -> None:
        path = self._path()

        def exists(_: object) -> bool:
            check_destination(path, self._plan.workspace)
            return path.is_file()

        if not self._writing.busy:
            self._writing.start(exists, lambda there: self._ask(path, there), self._failed)
            self._writing.hold_keys()

    def _path(self) -> Path:
        path = typed_path(self._name_box.value.strip() or "plan", self._folder)
        suffix = _KINDS[self._kinds.highlighted or 0][0]
        return path if path.suffix or not path.name else path.with_name(path.name + suffix)

    def _ask(self, path: Path, is_there: bool) -> None:
        if is_there:
            question = Confirm("Replace the file?", f"{path} already exists.", "Replace")
            self.app.push_screen(question, lambda sure: self._write(path) if sure else None)
        else:
            self._write(path)

    def _write(self, path: Path) -> None:
        plan, tasks_only = self._plan, self._kinds.highlighted == _TASKS_ONLY
        self._writing.start(
            lambda progress: write_plan(
                path, plan.only(["tasks"]) if tasks_only else plan, progress
            ),
            lambda _: self._written(path),
            self._failed,
        )

    def _written(self, path: Path) -> None:
        self.dismiss(path)

    def _failed(self, error: Exception) -> None:
        if isinstance(error, OSError | ValueError):
            error = RcmcbrError(f"That name cannot be used ({error}). Give another.")
        self._where.update(literal(error_message(error), "bold $text-error"))
