"""Small windows over a screen: an error, a question, a choice, a document."""

import traceback
from collections.abc import Sequence
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup, VerticalGroup, VerticalScroll
from textual.dom import DOMNode
from textual.screen import ModalScreen
from textual.widgets import Button, OptionList, Static

from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.document import Document
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.marked_list import MarkedList
from rcmcbr.tui.widgets.text import MUTED, lines, literal, one_line

T = TypeVar("T")


class Dialog(ModalScreen[T | None]):
    """A titled box: give it `body()` and `buttons()`. Escape closes it with None."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close", "Close")]

    def __init__(self, title: str, *, classes: str = "") -> None:
        super().__init__(classes=classes)
        self._heading = title

    def compose(self) -> ComposeResult:
        with VerticalGroup(classes="dialog") as box:
            box.border_title = one_line(self._heading)
            yield from self.body()
            with HorizontalGroup(classes="buttons"):
                yield from self.buttons()

    def body(self) -> ComposeResult:
        yield from ()

    def buttons(self) -> ComposeResult:
        yield button("Close (Esc)", "screen.close")

    def action_close(self) -> None:
        self.dismiss(None)

    def close_if_sure(self, question: "Confirm") -> None:
        def answered(sure: bool | None) -> None:
            if sure:
                self.dismiss(None)

        self.app.push_screen(question, answered)


class NewsDialog(Dialog[T]):
    """Tells of work that is done, and of the tab to go to. That tab's key closes it and goes."""

    AUTO_FOCUS = "Button"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(f"f{n}", f"close_then_press('f{n}')", show=False) for n in range(2, 7)
    ]

    def action_close_then_press(self, key: str) -> None:
        self.action_close()
        self.app.simulate_key(key)


class _ActionButton(Button):
    """Button's own `action` looks no further than the row of buttons that holds it."""

    deed = ""

    def on_button_pressed(self, event: Button.Pressed) -> None:
        event.stop()
        method = f"action_{self.deed.partition('(')[0]}"
        owner = next((node for node in self.ancestors if hasattr(node, method)), self.screen)
        owner.call_later(self.app.run_action, self.deed, owner)


def button(label: str, action: str, *, primary: bool = False, id: str | None = None) -> Button:
    """`action` is as in a binding: "screen.close", or one of a widget around the button."""
    made = _ActionButton(literal(label), "primary" if primary else "default", compact=True, id=id)
    made.deed = action
    made.active_effect_duration = 0  # or a second press soon after the first is ignored
    return made


class ErrorDialog(Dialog[None]):
    AUTO_FOCUS = "Button"

    def __init__(self, error: Exception, advice: str = "") -> None:
        super().__init__(getattr(error, "title", "Something went wrong"), classes="error")
        self.message = "\n\n".join(filter(None, (error_message(error), advice)))
        expected = isinstance(error, RcmcbrError)
        self._details = self.message if expected else "".join(traceback.format_exception(error))

    def body(self) -> ComposeResult:
        with VerticalScroll(classes="text"):
            yield Static(literal(self.message))

    def buttons(self) -> ComposeResult:
        yield button("Close (Enter)", "screen.close", primary=True)
        yield button("Copy the details", "screen.copy")

    def action_copy(self) -> None:
        self.app.copy_to_clipboard(self._details)
        self.notify("Copied.")


def error_message(error: Exception) -> str:
    if isinstance(error, RcmcbrError):
        return str(error)
    return f"This is a fault in rcmcbr, not in your data ({type(error).__name__}: {error})."


def show_error(node: DOMNode, error: Exception, advice: str = "") -> None:
    dialog, top = ErrorDialog(error, advice), node.app.screen
    if not (isinstance(top, ErrorDialog) and top.message == dialog.message):
        node.app.push_screen(dialog)


class Confirm(Dialog[bool]):
    """Closes with True if the planner agrees."""

    AUTO_FOCUS = "Button"

    def __init__(self, title: str, question: str, agree: str) -> None:
        super().__init__(title)
        self._question, self._agree = question, agree

    def body(self) -> ComposeResult:
        with VerticalScroll(classes="text"):
            yield Static(literal(self._question))

    def buttons(self) -> ComposeResult:
        yield button(f"{self._agree} (Enter)", "screen.agree", primary=True)
        yield button("Cancel (Esc)", "screen.close")

    def action_agree(self) -> None:
        self.dismiss(True)


class Choose(Dialog[int]):
    """Closes with the position of the choice. Each is a label and a line about it, or ""."""

    AUTO_FOCUS = "OptionList"

    def __init__(self, title: str, choices: Sequence[tuple[str, str]], current: int = 0) -> None:
        super().__init__(title)
        self._choices, self._current = choices, current

    def body(self) -> ComposeResult:
        prompts = (
            lines(one_line(label, "bold"), literal(about, MUTED)) if about else one_line(label)
            for label, about in self._choices
        )
        yield MarkedList(list(prompts), self._current)

    def buttons(self) -> ComposeResult:
        yield button("Cancel (Esc)", "screen.close")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(event.option_index)


class DocumentDialog(Dialog[None]):
    AUTO_FOCUS = "DocumentView"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "close", show=False)]

    def __init__(self, document: Document) -> None:
        super().__init__(document.title, classes="large")
        self._document = document

    def body(self) -> ComposeResult:
        yield DocumentView(Document("", self._document.blocks))
