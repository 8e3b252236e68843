"""Step 1: where it failed, and how."""

from textual.app import ComposeResult
from textual.widgets import Static

from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.cycle.revision import DESCRIPTION
from rcmcbr.tui.labels import DESCRIPTION_LABELS
from rcmcbr.tui.revise.step import FormStep
from rcmcbr.tui.widgets.text import one_line


class DescriptionStep(FormStep):
    NAME = "Describe"
    COLUMNS = DESCRIPTION
    EVIDENCE = ("description",)
    EVIDENCE_TITLE = "Likely cause"

    def compose(self) -> ComposeResult:
        work, source = self.work, self.work.source
        lead = "Describe the failure. Only what went wrong is required."
        if source is not None:
            lead = f"Carried over from {work.source_name}. Change what differs."
        yield Static(one_line(lead), classes="lead")
        yield from self.rows(DESCRIPTION_LABELS)
        for column, names in work.session.locations.items():
            self.fields[column].completions = names
        if source is not None and source.failure not in work.revision.cells.values():
            said = f'Case {source.id} called the failure "{source.failure}".'
            yield Static(one_line(said), classes="note")

    def enter(self, column: str = "") -> None:
        super().enter(column)
        if not column:
            self.scroll_home(animate=False)

    def take(self, suggestion: Suggestion) -> None:
        super().take(suggestion)
        self.enter("failure_cause")
