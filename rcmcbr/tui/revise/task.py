"""Step 4: what is to be done, how often and by whom."""

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import Static

from rcmcbr.cases.intervals import parse_interval
from rcmcbr.cycle.evidence.advisor import Offers
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.errors import RcmcbrError
from rcmcbr.tui.labels import TASK_LABELS
from rcmcbr.tui.revise.evidence.needs import NeedsForm
from rcmcbr.tui.revise.step import FormStep
from rcmcbr.tui.revise.work import TASK, Work
from rcmcbr.tui.widgets.field import Field
from rcmcbr.tui.widgets.text import MUTED, WARNING, literal, one_line

_INTERVAL_FORM = "A number and its unit, such as 3 months."


class TaskStep(FormStep):
    NAME = "Task"
    COLUMNS = TASK
    EVIDENCE = ("diagram", "interval")
    EVIDENCE_TITLE = "Evidence on the interval"
    SCOPED_CSS = False
    DEFAULT_CSS = """
    TaskStep > .hint { padding-left: 17; color: $text-muted; }
    .-tall TaskStep FieldRow { margin: 0; }
    .-tall TaskStep > FieldRow, .-tall TaskStep > NeedsForm { margin: 1 0 0 0; }
    .-short TaskStep > .lead { margin: 0; }
    """

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        self._lead = Static(classes="lead")
        self._hints = {column: Static(classes="hint") for column in TASK}
        self._refused = ""
        self._needs = NeedsForm(work)

    def compose(self) -> ComposeResult:
        yield self._lead
        for column, row in zip(TASK, self.rows(TASK_LABELS), strict=True):
            yield from (row, self._hints[column])
        yield self._needs
        self.fields["responsible"].completions = list(self.work.rules.workshops)

    def on_field_submitted(self, event: Field.Submitted) -> None:
        """An unreadable interval is mended on the spot. A blank one leads to its calculation."""
        if event.field.name == "interval" and self._reading()[1]:
            event.prevent_default()
            self._refused = self.work["interval"]
            self.show()
        elif event.field.name == "interval" and not self.work["interval"] and self._needs.enter():
            event.prevent_default()

    def on_needs_form_filled(self) -> None:
        self.enter("interval")

    def wants(self, suggestion: Suggestion) -> bool:
        return suggestion.step == "interval"

    def take(self, suggestion: Suggestion) -> None:
        super().take(suggestion)
        self.enter("interval")

    def consider(self, offers: Offers) -> None:
        self._needs.ask_for(offers.needs)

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
        hints = (
            self._origin("task"),
            self._origin("interval") or self._interval_hint(),
            one_line(crew),
        )
        for line, hint in zip(self._hints.values(), hints, strict=True):
            line.update(hint or "")
            line.display = bool(hint)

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
            return literal(problem, WARNING) if refused else literal(_INTERVAL_FORM)
        if reading:
            return literal(f"Every {reading}.")
        needless = outcome is not None and not outcome.policy.recurring
        return literal("This policy needs no interval.") if needless else None
