"""Correcting a stored case in place."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from rcmcbr.cases.case import COLUMNS, Case
from rcmcbr.cycle.editing import edit_case
from rcmcbr.risk.terms import FACTORS, TOP_RATING
from rcmcbr.tui.labels import DESCRIPTION_LABELS, TASK_LABELS
from rcmcbr.tui.session import Session
from rcmcbr.tui.widgets.dialogs import Confirm, Dialog, button
from rcmcbr.tui.widgets.field import Field, FieldRow
from rcmcbr.tui.widgets.job import Job


class EditDialog(Dialog[Case]):
    """Closes with the case as saved."""

    AUTO_FOCUS = "Field"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save", "Save")]
    DEFAULT_CSS = "EditDialog.-tall FieldRow { margin-top: 1; }"

    def __init__(self, session: Session, case: Case) -> None:
        super().__init__(f"Edit case {case.id}", classes="large")
        self._session, self._case = session, case
        self._fields: dict[str, Field] = {}
        self._saving = Job("Saving")

    def body(self) -> ComposeResult:
        case = self._case
        scale = f"From 1 to {case['rating_scale'] or TOP_RATING}"
        labels = (
            *DESCRIPTION_LABELS,
            *((factor, factor.capitalize(), scale) for factor in FACTORS),
            *([] if case["answers"] else [("policy", "Policy", "OM, CBM, TBM, PFF, RD or CM")]),
            *TASK_LABELS,
            *((name, name, "") for name in case.cells if name not in COLUMNS),
        )
        with VerticalScroll(can_focus=False):
            for column, label, hint in labels:
                self._fields[column] = Field(self._stored(column), name=column, placeholder=hint)
                yield FieldRow(label, self._fields[column])
        if case["answers"]:
            yield Static("To change the policy, revise the case again.", classes="note")
        yield self._saving

    def buttons(self) -> ComposeResult:
        yield button("Save (Ctrl+S)", "screen.save", primary=True)
        yield button("Cancel (Esc)", "screen.close")

    def on_field_submitted(self) -> None:
        self.focus_next()

    def action_save(self) -> None:
        changes, case, workspace = self._changes(), self._case, self._session.workspace
        if not changes:
            self.dismiss(None)
        elif not self._saving.busy:
            self._saving.start(
                lambda _: edit_case(workspace, case.id, changes, seen=case.cells),
                self.dismiss,
            )

    def action_close(self) -> None:
        if self._changes():
            question = Confirm("Discard your changes?", "They have not been saved.", "Discard")
            self.close_if_sure(question)
        else:
            self.dismiss(None)

    def _stored(self, column: str) -> str:
        return self._case.interval_text if column == "interval" else self._case[column]

    def _changes(self) -> dict[str, str]:
        return {
            c: field.value for c, field in self._fields.items() if field.value != self._stored(c)
        }
