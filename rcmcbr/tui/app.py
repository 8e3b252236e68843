"""The planner's app."""

import sys
from pathlib import Path
from typing import Any, ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType

from rcmcbr.cases.workspace import PathLike, peek_workspace
from rcmcbr.tui.crash import last_words
from rcmcbr.tui.first_run import FirstRunScreen
from rcmcbr.tui.help import help_document
from rcmcbr.tui.main_screen import MainScreen
from rcmcbr.tui.ordered_keys import OrderedKeysApp
from rcmcbr.tui.session import Session
from rcmcbr.tui.themes import DARK, LIGHT, first_theme, remember_theme
from rcmcbr.tui.widgets.dialogs import DocumentDialog


class PlannerApp(OrderedKeysApp):
    TITLE = "rcmcbr"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (110, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (32, "-tall")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f1", "help", "Help", priority=True),
        Binding("f9", "switch_theme", show=False, priority=True),
        Binding("ctrl+q", "quit", "Quit", priority=True),
    ]

    def __init__(self, casebase: PathLike | None = None) -> None:
        self.workspace = peek_workspace(casebase)
        super().__init__()
        # A key passes through the event loop dozens of times, and each time waits this long for a
        # background job to give way. Python's usual 5 ms makes that half a second.
        sys.setswitchinterval(0.0005)
        self.animation_level = "none"
        self.register_theme(DARK)
        self.register_theme(LIGHT)
        self.theme = first_theme()

    async def on_mount(self) -> None:
        if self.workspace.casebase.exists():
            await self.push_screen(MainScreen(Session(self.workspace)))
        else:
            await self.push_screen(FirstRunScreen(self.workspace.casebase))

    def notify(self, message: str, **options: Any) -> None:
        """A message may quote users' text, so it is never markup."""
        options["markup"] = False
        super().notify(message, **options)

    def _fatal_error(self) -> None:
        """Textual has no public hook for this. The failed widget is dead, so we cannot go on."""
        if self._exception is not None and not self._exit_renderables:
            kept = None
            for screen in self.screen_stack:
                # By name, because the Revise screen is imported only once the app is up.
                if rescue := getattr(screen, "rescue_draft", None):
                    kept = rescue()
            self.panic(Text(last_words(self._exception, kept), overflow="fold"))

    def action_help_quit(self) -> None:
        self.notify("Ctrl+Q quits.")

    def action_help(self) -> None:
        if not isinstance(self.screen, DocumentDialog):
            self.push_screen(DocumentDialog(help_document(self.workspace.casebase)))

    def action_switch_theme(self) -> None:
        self.theme = LIGHT.name if self.theme == DARK.name else DARK.name
        remember_theme(self.theme)


def run_app(casebase: Path | None) -> None:
    app = PlannerApp(casebase)
    app.run()
    if app.return_code:
        raise SystemExit(app.return_code)
