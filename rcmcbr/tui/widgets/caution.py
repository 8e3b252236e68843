"""One line that counts a result's warnings and starts the first. O shows them in full."""

from collections.abc import Sequence

from textual.widgets import Static

from rcmcbr.tui.widgets.text import WARNING, one_line
from rcmcbr.wording import counted


class Caution(Static):
    DEFAULT_CSS = """
    Caution { display: none; height: 1; padding: 0 1; text-wrap: nowrap; text-overflow: ellipsis; }
    """

    def show(self, warnings: Sequence[str]) -> None:
        self.display = bool(warnings)
        if warnings:
            self.update(
                one_line(f"{counted(len(warnings), 'warning')} (O): {warnings[0]}", WARNING)
            )

    def on_click(self) -> None:
        self.app.simulate_key("o")
