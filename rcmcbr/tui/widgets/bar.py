"""The line at the top of a screen: where one is, where one can go, and in which case base."""

from collections.abc import Sequence
from dataclasses import dataclass

from textual.app import ComposeResult
from textual.containers import HorizontalGroup
from textual.content import Content
from textual.message import Message
from textual.widgets import Static

from rcmcbr.tui.widgets.text import one_line


class Bar(HorizontalGroup):
    """The places are reached by a click, or by F2 and the keys after it."""

    DEFAULT_CSS = """
    Bar { height: 1; background: $panel; }
    Bar > Place { width: auto; padding: 0 1; pointer: pointer; }
    Bar > Place:hover { background: $primary 30%; }
    Bar > Place.here { color: $text-primary; background: $background; text-style: bold reverse; }
    Bar > .remark {
        width: 1fr; padding: 0 1; text-align: right; color: $text-muted;
        text-wrap: nowrap; text-overflow: ellipsis;
    }
    """

    @dataclass
    class Chosen(Message):
        index: int

    def __init__(self, labels: Sequence[str]) -> None:
        super().__init__()
        self._places = [Place(index, label) for index, label in enumerate(labels)]
        self._remark = Static(classes="remark")

    def compose(self) -> ComposeResult:
        yield from self._places
        yield self._remark

    def point_at(self, index: int) -> None:
        for place in self._places:
            place.set_class(place.index == index, "here")

    def tick(self, index: int, done: bool) -> None:
        self._places[index].tick(done)

    def remark(self, text: str) -> None:
        self._remark.update(one_line(text), layout=False)


class Place(Static):
    ALLOW_SELECT = False

    def __init__(self, index: int, label: str) -> None:
        self.index, self._done = index, False
        self._label = Content.assemble((f"F{index + 2} ", "not bold"), label)
        super().__init__(self._label)

    def tick(self, done: bool) -> None:
        if done != self._done:
            self._done = done
            self.update(self._label + (" ✓" if done else ""))

    def on_click(self) -> None:
        self.post_message(Bar.Chosen(self.index))
