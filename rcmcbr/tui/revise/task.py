"""Step 4: what is to be done, how often and by whom."""

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import Static

from rcmcbr.cases.intervals import parse_interval
from rcmcbr.errors import RcmcbrError
from rcmcbr.tui.labels import TASK_LABELS
from rcmcbr.tui.revise.step import FormStep
from rcmcbr.tui.revise.work import TASK, Work
from rcmcbr.tui.widgets.field import Field
from rcmcbr.tui.widgets.text import MUTED, WARNING, lines, literal, one_line


class TaskStep(FormStep):
    NAME = "Task"
    COLUMNS = TASK
    SCOPED_CSS = False
    DEFAULT_CSS = """
    TaskStep > .hint { padding-left: 17; color: $text-muted; }
    .-tall TaskStep FieldRow { margin: 1 0 0 0; }
    """

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        self._lead = Static(classes="lead")
        self._hints = {column: Static(classes="hint") for column in TASK}
        self._refused = ""

    def compose(self) -> ComposeResult:
        yield self._lead
        for column, row in zip(TASK, self.rows(TASK_LABELS), strict=True):
            yield from (row, self._hints[column])
        self.fields["responsible"].completions = list(self.work.rules.workshops)

    def on_field_submitted(self, event: Field.Submitted) -> None:
        """An unreadable interval is mended here, while its box has the cursor."""
        if event.field.name == "interval" and self._reading()[1]:
            event.prevent_default()
            self._refused = self.work["interval"]
            self.show()

    def show(self) -> None:
        super().show()
        work, outcome = self.work, self.work.walk.outcome
        if outcome is None:
            self._lead.update(literal("No policy yet: answer the diagram first (F4).", WARNING))
        else:
            policy = literal(f"{outcome.label} ({outcome.policy.code}). ", "bold $text")
            self._lead.update(policy + literal(outcome.policy.meaning))
        crews = (f"{code} {name}" for code, name in work.rules.workshops.items())
        crew = work.rules.workshops.get(work["responsible"].strip()) or " · ".join(crews)
        self._hints["task"].update(self._origin("task") or "")
        self._hints["interval"].update(lines(self._interval_hint(), self._origin("interval")))
        self._hints["responsible"].update(one_line(crew))

    def _origin(self, column: str) -> Content | None:
        old = self.work.is_old(column)
        return one_line(f"As in {self.work.source_name}. Check it.", MUTED) if old else None

    def _reading(self) -> tuple[str, str]:
        """The interval as it was understood, or else why it was not."""
        text = self.work["interval"]
        try:
            return (str(parse_interval(text)) if text.strip() else ""), ""
        except RcmcbrError as error:
            return "", str(error)

    def _interval_hint(self) -> Content | None:
        (reading, problem), outcome = self._reading(), self.work.walk.outcome
        if problem:
            refused = self._refused == self.work["interval"]
            return literal(problem, WARNING) if refused else literal("A number and its unit.")
        if reading:
            return None if self.work.is_old("interval") else literal(f"Every {reading}.")
        needless = outcome is not None and not outcome.policy.recurring
        return literal("This policy needs no interval." if needless else "")
