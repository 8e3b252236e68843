"""The line that names a tab's views. ← and →, or a click, turn to another."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from textual import events
from textual.content import Content
from textual.message import Message
from textual.style import Style
from textual.widgets import Static

from rcmcbr.tui.widgets.text import WARNING, literal


class ViewStrip(Static):
    ALLOW_SELECT = False
    DEFAULT_CSS = "ViewStrip { height: auto; padding: 0 1; pointer: pointer; }"

    @dataclass
    class Chosen(Message):
        view: str

    def __init__(self) -> None:
        super().__init__()
        self._labels: list[Content] = []

    def show(self, labels: Mapping[str, str], current: str, urgent: Collection[str] = ()) -> None:
        self._labels = []
        for view, text in labels.items():
            look = "bold reverse" if view == current else WARNING if view in urgent else ""
            self._labels.append(literal(f" {text} ", look).stylize(Style.from_meta({"view": view})))
        self.on_resize()

    def on_resize(self) -> None:
        """Each label stays whole. Textual would break one at any space, even a hard one."""
        rows: list[Content] = []
        for label in self._labels:
            joined = Content.assemble(rows[-1], " ", label) if rows else None
            if joined and joined.cell_length <= (self.size.width or self.app.size.width):
                rows[-1] = joined
            else:
                rows.append(label)
        self.update(Content("\n").join(rows))

    def on_click(self, event: events.Click) -> None:
        if view := event.style.meta.get("view"):
            self.post_message(self.Chosen(view))
