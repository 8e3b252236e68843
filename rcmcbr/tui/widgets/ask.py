"""A dialog that asks for one value."""

from collections.abc import Callable
from typing import TypeVar

from textual.app import ComposeResult
from textual.widgets import Static

from rcmcbr.errors import RcmcbrError
from rcmcbr.tui.widgets.dialogs import Dialog, button
from rcmcbr.tui.widgets.field import Field
from rcmcbr.tui.widgets.text import literal

T = TypeVar("T")


class Ask(Dialog[T]):
    """Closes with what `read` makes of the text. If `read` refuses it, the dialog says why."""

    AUTO_FOCUS = "Field"
    DEFAULT_CSS = "Ask Field { margin-top: 1; }"

    def __init__(self, title: str, question: str, value: str, read: Callable[[str], T]) -> None:
        super().__init__(title)
        self._question, self._read = question, read
        self._box, self._problem = Field(value), Static(classes="problem")

    def body(self) -> ComposeResult:
        yield from (Static(literal(self._question)), self._box, self._problem)

    def buttons(self) -> ComposeResult:
        yield button("OK (Enter)", "screen.answer", primary=True)
        yield button("Cancel (Esc)", "screen.close")

    def on_mount(self) -> None:
        self._box.select_all()

    def on_field_submitted(self) -> None:
        self.action_answer()

    def action_answer(self) -> None:
        try:
            self.dismiss(self._read(self._box.value.strip()))
        except RcmcbrError as error:
            self._problem.update(literal(str(error)))
            self._box.select_all()
