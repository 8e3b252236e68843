"""Changing which part of the history, and which study, the evidence comes from."""

from collections.abc import Mapping, Sequence

from textual.app import ComposeResult
from textual.widgets import OptionList, Static

from rcmcbr.cycle.evidence.sources import Choice
from rcmcbr.cycle.evidence.subject import NO_LINK
from rcmcbr.tui.widgets.dialogs import Dialog, button
from rcmcbr.tui.widgets.marked_list import MarkedList
from rcmcbr.tui.widgets.text import one_line

_TITLES = {"history": "Failures in the history", "study": "Study"}
_LONG_LIST = 12


class LinksDialog(Dialog[dict[str, str]]):
    """Closes with the revision's input that was changed."""

    AUTO_FOCUS = "MarkedList"
    DEFAULT_CSS = "LinksDialog MarkedList { text-wrap: nowrap; text-overflow: ellipsis; }"

    def __init__(
        self, choices: Mapping[str, Sequence[Choice]], used: Mapping[str, Choice | None]
    ) -> None:
        super().__init__("Where the evidence comes from", classes="large")
        self._choices = {name: _distinct(found, used[name]) for name, found in choices.items()}
        self._used = used
        self._names: dict[OptionList, str] = {}

    def body(self) -> ComposeResult:
        yield Static("● is in use. Enter chooses another; Tab changes list.", classes="note")
        for name, choices in self._choices.items():
            used = self._used[name]
            marks = [choice.key == (used.key if used else NO_LINK) for choice in choices]
            prompts = [
                one_line(f"{'●' if mark else '○'} {choice.label}")
                for mark, choice in zip(marks, choices, strict=True)
            ]
            options = MarkedList(prompts, marks.index(True) if any(marks) else 0, classes="pane")
            options.border_title = _TITLES[name]
            options.styles.height = f"{min(len(choices), _LONG_LIST) + 2}fr"
            self._names[options] = name
            yield options

    def buttons(self) -> ComposeResult:
        yield from super().buttons()
        yield button("Match automatically", "screen.automatic")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        name = self._names[event.option_list]
        self.dismiss({name: self._choices[name][event.option_index].key})

    def action_automatic(self) -> None:
        self.dismiss(dict.fromkeys(self._choices, ""))


def _distinct(choices: Sequence[Choice], used: Choice | None) -> list[Choice]:
    """Two keys can lead to the same failures. Only one is listed: that in use, or the first."""
    by_label: dict[str, Choice] = {}
    for choice in choices:
        if choice.label not in by_label or choice == used:
            by_label[choice.label] = choice
    return list(by_label.values())
