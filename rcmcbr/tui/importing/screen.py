"""The import's first screen: which file."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import Static

from rcmcbr.progress import Progress
from rcmcbr.tui.importing.files import Offer, is_folder, offers
from rcmcbr.tui.importing.preview import PreviewScreen
from rcmcbr.tui.importing.undoing import offer_undo
from rcmcbr.tui.importing.viewing import Viewing, in_app_words, open_file
from rcmcbr.tui.paths import typed_path
from rcmcbr.tui.session import Session
from rcmcbr.tui.widgets.dialogs import error_message
from rcmcbr.tui.widgets.field import Field
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.keys import Keys
from rcmcbr.tui.widgets.paged_table import Column, PagedTable
from rcmcbr.tui.widgets.text import literal, one_line

_COLUMNS = (Column("Name", 20, grow=1), Column("Size", 10, right=True), Column("Changed", 16))


class ImportScreen(Screen[None]):
    AUTO_FOCUS = "Field"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "open", "Open"),
        Binding("up", "move(-1)", "Choose", key_display="↑↓"),
        Binding("down", "move(1)", show=False),
        Binding("pageup", "move(-10)", show=False),
        Binding("pagedown", "move(10)", show=False),
        Binding("f8", "undo", "Undo the last import"),
        Binding("escape", "leave", "Back"),
    ]
    DEFAULT_CSS = """
    ImportScreen > .heading { height: 1; padding: 0 1; background: $panel; text-style: bold; }
    ImportScreen > .note, ImportScreen > .problem { padding: 0 1; }
    ImportScreen > .problem { display: none; }
    ImportScreen > Field { margin: 1 1 0 1; }
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._workspace, self._title = session.workspace, f"Import into {session.name}"
        self._folder = Path.cwd()
        self._offers: Sequence[Offer] = ()
        self._name_box = Field(placeholder="Type or paste a file's name, or choose one below")
        self._files = PagedTable(_COLUMNS, empty="No table or folder fits.", classes="pane")
        self._files.can_focus = False
        self._problem = Static(classes="problem")
        self._listing, self._undoing = Job("Listing the folder"), Job("Undoing")
        self._reading = Job("Reading the file", cancellable=True)

    def compose(self) -> ComposeResult:
        yield Static(one_line(self._title), classes="heading")
        yield Static(
            "An FMEA or RCM worksheet, or work orders from a CMMS, as Excel, ods or CSV.\n"
            "You see a preview before anything is written.",
            classes="note",
        )
        yield from (self._name_box, self._problem, self._files)
        yield from (self._listing, self._reading, self._undoing, Keys())

    def on_mount(self) -> None:
        self._list()

    def on_field_edited(self) -> None:
        self._problem.display = False
        self._list()

    def on_field_submitted(self) -> None:
        self.action_open()

    def on_paged_table_selected(self, event: PagedTable.Selected) -> None:
        self._open(self._offers[event.index].path)

    def action_move(self, rows: int) -> None:
        self._files.action_move(rows)

    def action_open(self) -> None:
        """What was typed if it exists, or else the marked one of those that fit it."""
        typed, folder = self._name_box.value, self._folder
        if self._files.cursor and not self._listing.busy:
            self._open(self._offers[self._files.cursor].path)
            return

        def choose(_: Progress) -> Path:
            path = typed_path(typed, folder)
            fitting = [] if typed.strip() and os.path.lexists(path) else offers(typed, folder)[1]
            return fitting[0].path if fitting else path

        self._reading.start(choose, self._open, self._failed)
        self._reading.hold_keys()

    def action_undo(self) -> None:
        if not self._undoing.busy:
            offer_undo(self._undoing, self._workspace, None, self._list)

    def action_leave(self) -> None:
        if self._reading.busy:
            self._reading.cancel()
        elif not self._undoing.busy:
            self.dismiss()

    def _list(self) -> None:
        typed, folder = self._name_box.value, self._folder
        self._listing.start(lambda _: offers(typed, folder), lambda found: self._listed(*found))
        self._listing.hold_keys()

    def _listed(self, folder: Path, found: Sequence[Offer]) -> None:
        self._offers = found
        self._files.border_title = one_line(str(folder))
        self._files.show(
            len(found), lambda at: (found[at].label, found[at].size, found[at].changed)
        )

    def _open(self, path: Path) -> None:
        self._problem.display = False
        if is_folder(path):
            self._folder, self._name_box.value = path, ""
            self._list()
        else:
            workspace = self._workspace
            self._reading.start(
                lambda progress: open_file(path, workspace, progress=progress),
                self._preview,
                self._failed,
            )
            self._reading.hold_keys()

    def _preview(self, viewing: Viewing) -> None:
        self.app.push_screen(PreviewScreen(viewing), self._returned)

    def _returned(self, imported: bool | None) -> None:
        if imported:
            self.dismiss()

    def _failed(self, error: Exception) -> None:
        self._problem.update(literal(in_app_words(error_message(error))))
        self._problem.display = True
