"""Asking for a file's name, and writing it in the background."""

from collections.abc import Callable
from pathlib import Path

from textual.app import ComposeResult
from textual.widgets import Static

from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.tui.paths import typed_path
from rcmcbr.tui.widgets.dialogs import Confirm, Dialog, button, error_message
from rcmcbr.tui.widgets.field import Field
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.text import MUTED, literal


class SaveDialog(Dialog[Path]):
    """Give it `introduction()` and `writer()`. Closes with the file that was written."""

    AUTO_FOCUS = "Field"
    DEFAULT_CSS = "SaveDialog Field { margin-top: 1; }"

    def __init__(self, title: str, suggested: Path) -> None:
        """A name typed with no ending gets `suffix`."""
        super().__init__(title)
        self.suffix, self._suggested = suggested.suffix, suggested
        self.name_box = Field(suggested.name, placeholder="A file name, or a whole path")
        self._where, self._writing = Static(), Job("Writing", cancellable=True)

    def introduction(self) -> ComposeResult:
        yield from ()

    def writer(self, path: Path) -> Callable[[Progress], None]:
        """The work that writes the file. It runs in a thread."""
        raise NotImplementedError

    def check_path(self, path: Path) -> None:
        """Refuse a name before the planner is asked about replacing its file."""

    def body(self) -> ComposeResult:
        yield from self.introduction()
        yield from (self.name_box, self._where, self._writing)

    def buttons(self) -> ComposeResult:
        yield button("Save (Enter)", "screen.save", primary=True)
        yield button("Cancel (Esc)", "screen.close")

    def on_mount(self) -> None:
        self.name_box.select_all()
        self.show_path()

    def on_field_edited(self) -> None:
        self.show_path()

    def on_field_submitted(self) -> None:
        self.action_save()

    def show_path(self) -> None:
        self._where.update(literal(f"It goes to {self._path()}", MUTED))

    def action_save(self) -> None:
        path = self._path()

        def exists(_: Progress) -> bool:
            self.check_path(path)
            return path.is_file()

        if not self._writing.busy:
            self._writing.start(exists, lambda there: self._ask(path, there), self._failed)
            self._writing.hold_keys()

    def _path(self) -> Path:
        name = self.name_box.value.strip() or self._suggested.stem
        path = typed_path(name, self._suggested.parent)
        return path if path.suffix or not path.name else path.with_name(path.name + self.suffix)

    def _ask(self, path: Path, is_there: bool) -> None:
        if is_there:
            question = Confirm("Replace the file?", f"{path} already exists.", "Replace")
            self.app.push_screen(question, lambda sure: self._write(path) if sure else None)
        else:
            self._write(path)

    def _write(self, path: Path) -> None:
        self._writing.start(self.writer(path), lambda _: self._written(path), self._failed)

    def _written(self, path: Path) -> None:
        self.notify(f"Wrote {path}")
        self.dismiss(path)

    def _failed(self, error: Exception) -> None:
        if isinstance(error, OSError | ValueError):
            error = RcmcbrError(f"That name cannot be used ({error}). Give another.")
        self._where.update(literal(error_message(error), "bold $text-error"))
