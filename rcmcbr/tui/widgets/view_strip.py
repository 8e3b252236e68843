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

    def show(self, labels: Mapping[str, str], current: str, urgent: Collection[str] = ()) -> None:
        shown = []
        for view, text in labels.items():
            look = "bold reverse" if view == current else WARNING if view in urgent else ""
            # Hard spaces keep each label whole when the line wraps.
            label = literal(f" {text} ".replace(" ", "\xa0"), look)
            shown.append(label.stylize(Style.from_meta({"view": view})))
        self.update(Content(" ").join(shown))

    def on_click(self, event: events.Click) -> None:
        if view := event.style.meta.get("view"):
            self.post_message(self.Chosen(view))
