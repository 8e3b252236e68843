"""Saving what is in view as an HTML page."""

from collections.abc import Callable
from pathlib import Path

from textual.app import ComposeResult
from textual.widgets import Static

from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.document import Document
from rcmcbr.tui.paths import typed_path
from rcmcbr.tui.widgets.dialogs import Confirm, Dialog, button, error_message
from rcmcbr.tui.widgets.field import Field
from rcmcbr.tui.widgets.job import Job, Progress
from rcmcbr.tui.widgets.text import MUTED, literal

Report = Callable[[Progress], Document]


class ReportDialog(Dialog[Path]):
    """`report` runs in the background once a name is chosen."""

    AUTO_FOCUS = "Field"
    DEFAULT_CSS = "ReportDialog Field { margin-top: 1; }"

    def __init__(self, name: str, report: Report) -> None:
        super().__init__("Save as a report")
        self._report, self._folder = report, Path.cwd()
        self._name_box = Field(f"{name}.html", placeholder="A file name, or a whole path")
        self._where, self._writing = Static(), Job("Writing the report", cancellable=True)

    def body(self) -> ComposeResult:
        yield Static("One page, with its charts, to open in a browser, print or send.")
        yield from (self._name_box, self._where, self._writing)

    def buttons(self) -> ComposeResult:
        yield button("Save (Enter)", "screen.save", primary=True)
        yield button("Cancel (Esc)", "screen.close")

    def on_mount(self) -> None:
        self._name_box.select_all()
        self.on_field_edited()

    def on_field_edited(self) -> None:
        self._where.update(literal(f"It goes to {self._path()}", MUTED))

    def on_field_submitted(self) -> None:
        self.action_save()

    def action_save(self) -> None:
        path = self._path()
        if not self._writing.busy:
            self._writing.start(
                lambda _: path.is_file(), lambda there: self._ask(path, there), self._failed
            )
            self._writing.hold_keys()

    def _path(self) -> Path:
        path = typed_path(self._name_box.value.strip() or "report", self._folder)
        is_page = path.suffix.lower() in (".html", ".htm")
        return path if is_page else path.parent / f"{path.name}.html"

    def _ask(self, path: Path, is_there: bool) -> None:
        if is_there:
            question = Confirm("Replace the file?", f"{path} already exists.", "Replace")
            self.app.push_screen(question, lambda sure: self._write(path) if sure else None)
        else:
            self._write(path)

    def _write(self, path: Path) -> None:
        def write(progress: Progress) -> None:
            from rcmcbr.reports.html import write_html

            document = self._report(progress)
            progress(1)
            write_html(path, document)

        self._writing.start(write, lambda _: self._written(path), self._failed)

    def _written(self, path: Path) -> None:
        self.notify(f"Wrote {path}")
        self.dismiss(path)

    def _failed(self, error: Exception) -> None:
        if isinstance(error, OSError | ValueError):
            error = RcmcbrError(f"That name cannot be used ({error}). Give another.")
        self._where.update(literal(error_message(error), "bold $text-error"))
