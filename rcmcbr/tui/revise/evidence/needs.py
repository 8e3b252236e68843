"""The figures that the interval's calculation lacks. They are never in the way of Enter."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import VerticalGroup
from textual.message import Message
from textual.widgets import Static

from rcmcbr.cycle.evidence.needs import Need
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.widgets.field import Field, FieldRow
from rcmcbr.tui.widgets.text import literal


class NeedsForm(VerticalGroup):
    DEFAULT_CSS = """
    NeedsForm { display: none; }
    NeedsForm > Static { padding-left: 1; text-style: bold; }
    NeedsForm > FieldRow > Static { width: 39; }
    """

    class Filled(Message):
        pass

    def __init__(self, work: Work) -> None:
        super().__init__()
        self._work = work
        self._rows: dict[str, FieldRow] = {}
        self._needs: Sequence[Need] = ()

    def compose(self) -> ComposeResult:
        yield Static("To have the interval worked out, give (↓ leads here):")

    def ask_for(self, needs: Sequence[Need]) -> None:
        self._needs, self.display = needs, bool(needs)
        for need in needs:
            if need.name not in self._rows:
                field = Field(self._work.revision.inputs.get(need.name, ""), name=need.name)
                self._rows[need.name] = FieldRow(need.label, field)
                self.mount(self._rows[need.name])
            hint = f"{'optional, ' if need.optional else ''}such as {need.example}"
            known = f"{need.known}, from the history" if need.known else ""
            self._rows[need.name].field.placeholder = literal(known or hint)
        for name, row in self._rows.items():
            row.display = any(need.name == name for need in needs)

    def enter(self) -> bool:
        """Put the cursor at the first figure that is lacking, if one is."""
        given = self._work.revision.inputs
        lacking = [need for need in self._needs if not need.optional and need.name not in given]
        if lacking:
            self.screen.set_focus(self._rows[lacking[0].name].field)
        return bool(lacking)

    def on_field_edited(self, event: Field.Edited) -> None:
        event.stop()
        self._work.set_inputs({str(event.field.name): event.field.value})

    def on_field_submitted(self, event: Field.Submitted) -> None:
        event.stop()
        if not (event.field.value.strip() and self.enter()):
            self.post_message(self.Filled())
