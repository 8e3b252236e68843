"""The first screen of the first run: what to start the case base with."""

from pathlib import Path

from textual.app import ComposeResult
from textual.containers import VerticalGroup
from textual.screen import Screen
from textual.widgets import OptionList, Static

from rcmcbr.cases.creation import create_workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.tui.main_screen import MainScreen
from rcmcbr.tui.session import Session
from rcmcbr.tui.widgets.dialogs import show_error
from rcmcbr.tui.widgets.keys import Keys
from rcmcbr.tui.widgets.marked_list import MarkedList
from rcmcbr.tui.widgets.text import MUTED, lines, literal

_IMPORT = "Import my own worksheet or work orders"
_STARTS = (
    ("examples", "The examples", "Cases, studies and a history to try everything on."),
    ("library", "The generic library", "Model-written failures of pumps, motors and more."),
    ("empty", _IMPORT, "From Excel or CSV. You see a preview first."),
    ("empty", "An empty case base", "Add cases one by one, or import them later."),
)


class FirstRunScreen(Screen[None]):
    DEFAULT_CSS = """
    FirstRunScreen { align: center middle; }
    FirstRunScreen > VerticalGroup { width: 72; max-width: 100%; }
    FirstRunScreen OptionList { margin: 1 0; }
    """

    def __init__(self, casebase: Path) -> None:
        super().__init__()
        self._casebase = casebase

    def compose(self) -> ComposeResult:
        with VerticalGroup():
            yield Static(literal("Welcome to rcmcbr", "bold $text-primary"))
            yield Static(
                "Type what went wrong, see the nearest past cases, and leave with a rated, "
                "justified maintenance task."
            )
            prompts = (lines(literal(name, "bold"), literal(t, MUTED)) for _, name, t in _STARTS)
            starts = MarkedList(list(prompts), classes="pane")
            starts.border_title = "What do you want to start with?"
            starts.border_subtitle = "↑↓ to choose, Enter to start"
            yield starts
            yield Static(literal(f"Your cases will be kept in {self._casebase}"), classes="note")
        yield Keys()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        start, name, _ = _STARTS[event.option_index]
        try:
            workspace = create_workspace(self._casebase, start, exist_ok=True)
        except (RcmcbrError, OSError) as error:
            show_error(self, error)
        else:
            self.app.switch_screen(MainScreen(Session(workspace), importing=name == _IMPORT))
