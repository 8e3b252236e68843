"""Several people's ratings of one factor, combined as a rough number."""

from textual.app import ComposeResult
from textual.widgets import Static

from rcmcbr.cycle.evidence.ratings import combined
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.terms import TermScale
from rcmcbr.tui.widgets.dialogs import Dialog, button
from rcmcbr.tui.widgets.field import Field
from rcmcbr.tui.widgets.text import MUTED, WARNING, lines, literal


class RatersDialog(Dialog[str]):
    """Closes with the ratings as typed."""

    AUTO_FOCUS = "Field"
    DEFAULT_CSS = "RatersDialog Field { margin: 1 0; }"

    def __init__(self, scale: TermScale, typed: str) -> None:
        super().__init__(f"{scale.name.capitalize()}, rated by several people")
        self._scale = scale
        self._field, self._result = Field(typed, placeholder="7, High, 8"), Static()

    def body(self) -> ComposeResult:
        yield Static("One rating from each, with commas between: a term, or 1 to 10.")
        yield from (self._field, self._result)

    def buttons(self) -> ComposeResult:
        yield button("Use this rating (Enter)", "screen.use", primary=True)
        yield button("Cancel (Esc)", "screen.close")

    def on_mount(self) -> None:
        self._combine()

    def on_field_edited(self) -> None:
        self._combine()

    def on_field_submitted(self) -> None:
        self.action_use()

    def action_use(self) -> None:
        if self._combine(insist=True):
            self.dismiss(self._field.value)

    def _combine(self, *, insist: bool = False) -> bool:
        """A term is wrong until its last letter, so a fault is named only on Enter."""
        self._result.update(literal(", ".join(term.name for term in self._scale.terms), MUTED))
        try:
            if self._field.value.strip():
                group = combined(self._field.value, self._scale)
                self._result.update(lines(literal(group.text, "bold"), literal(group.sureness)))
        except RcmcbrError as error:
            if insist:
                self._result.update(literal(str(error), WARNING))
            return False
        return True
