"""A box for text. Unlike Textual's Input, it keeps the line breaks of a cell or a paste."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup
from textual.message import Message
from textual.widgets import Static, TextArea

from rcmcbr.tui.widgets.text import literal


class Field(TextArea):
    """Grows with its text. `name` tells the fields of a form apart."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+j,shift+enter,alt+enter", "line_break", show=False),
        Binding("ctrl+a", "select_all", show=False),
    ]
    DEFAULT_CSS = """
    Field, Field:focus { height: auto; max-height: 4; border: none; padding: 0 1; }
    Field { background: $foreground 8%; scrollbar-size-vertical: 1; }
    Field:focus { background: $primary 25%; }
    """

    @dataclass
    class Edited(Message):
        """The user changed the text. Setting `value` does not send this."""

        field: "Field"

    @dataclass
    class Submitted(Message):
        field: "Field"

    def __init__(
        self, value: str = "", *, name: str = "", placeholder: str = "", id: str | None = None
    ) -> None:
        self.completions: Sequence[str] = ()
        super().__init__(
            literal(value).plain,
            name=name,
            id=id,
            placeholder=literal(placeholder),
            highlight_cursor_line=False,
        )
        self.cursor_blink = False
        self._given, self._shown = value, self.text
        self._reported = self.text

    def on_mount(self) -> None:
        self.move_cursor(self.document.end)

    @property
    def value(self) -> str:
        """Text that was not edited comes back exactly, whatever had to be done to show it."""
        return self._given if self.text == self._shown else self.text

    @value.setter
    def value(self, value: str) -> None:
        if value != self.value:
            self.load_text(literal(value).plain)
            self._given, self._shown = value, self.text
            self._reported = self.text
            self.move_cursor(self.document.end)

    def on_text_area_changed(self, event: TextArea.Changed) -> None:
        event.stop()
        if self.text != self._reported:
            self._reported = self.text
            self.post_message(self.Edited(self))

    def on_key(self, event: events.Key) -> None:
        if event.key == "enter":
            event.stop()
            event.prevent_default()
            self.post_message(self.Submitted(self))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        """Leave to the screen the keys that would do nothing here."""
        if action in ("cursor_page_up", "cursor_page_down"):
            return False
        if action == "cursor_up" and not parameters:
            return not self.navigator.is_first_wrapped_line(self.cursor_location)
        if action == "cursor_down" and not parameters:
            return not self.navigator.is_last_wrapped_line(self.cursor_location)
        return True

    def update_suggestion(self) -> None:
        self.suggestion = self._completion()[len(self.text) :].partition("\n")[0]

    def action_cursor_right(self, select: bool = False) -> None:
        if self.suggestion and self.cursor_at_end_of_text and not select:
            self.value = self._completion()
            self.post_message(self.Edited(self))
        else:
            self.suggestion = ""
            super().action_cursor_right(select)

    def action_line_break(self) -> None:
        self.insert("\n")

    def _completion(self) -> str:
        typed = self.text.casefold() if self.completions else ""
        return next((c for c in self.completions if typed and c.casefold().startswith(typed)), "")


class FieldRow(HorizontalGroup):
    """A field with its label. A mark, as well as a colour, shows which row has the cursor."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "app.focus_previous", show=False),
        Binding("down", "app.focus_next", show=False),
    ]
    DEFAULT_CSS = """
    FieldRow > Static { width: 16; color: $text-muted; border-left: blank; }
    FieldRow > Static.here {
        color: $text; text-style: bold; border-left: outer $accent;
    }
    """

    def __init__(self, label: str, field: Field) -> None:
        super().__init__()
        self._label, self.field = Static(literal(label)), field

    def compose(self) -> ComposeResult:
        yield from (self._label, self.field)

    def on_descendant_focus(self) -> None:
        self._label.add_class("here")

    def on_descendant_blur(self) -> None:
        self._label.remove_class("here")

    def on_click(self) -> None:
        self.field.focus()
