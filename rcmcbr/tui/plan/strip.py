"""The line over the plan's table that names its lists."""

from collections.abc import Mapping
from dataclasses import dataclass

from textual import events
from textual.content import Content
from textual.message import Message
from textual.style import Style
from textual.widgets import Static

from rcmcbr.cycle.plan.lists import LISTS
from rcmcbr.tui.widgets.text import WARNING, literal


class ListStrip(Static):
    ALLOW_SELECT = False
    DEFAULT_CSS = "ListStrip { height: auto; padding: 0 1; pointer: pointer; }"

    @dataclass
    class Chosen(Message):
        listing: str

    def show(self, counts: Mapping[str, int], current: str) -> None:
        labels = []
        for name, count in counts.items():
            look = "bold reverse" if name == current else WARNING if name == "incomplete" else ""
            # Hard spaces keep each label whole when the line wraps.
            label = literal(f" {LISTS[name].title} {count:,} ".replace(" ", "\xa0"), look)
            labels.append(label.stylize(Style.from_meta({"listing": name})))
        self.update(Content(" ").join(labels))

    def on_click(self, event: events.Click) -> None:
        if listing := event.style.meta.get("listing"):
            self.post_message(self.Chosen(listing))
