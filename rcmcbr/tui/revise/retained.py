"""The news that a case is stored, with its id."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.widgets import Static

from rcmcbr.cases.case import Case
from rcmcbr.reports.views.case import policy_text
from rcmcbr.tui.widgets.dialogs import NewsDialog, button
from rcmcbr.tui.widgets.text import MUTED, WARNING, lines, literal, one_line


class RetainedDialog(NewsDialog[None]):
    def __init__(self, case: Case, casebase: str, faults: Sequence[str]) -> None:
        super().__init__("Retained")
        self.case, self._casebase, self._faults = case, casebase, faults

    def body(self) -> ComposeResult:
        case = self.case
        every = f", every {case.interval_text}" if case.interval_text else ""
        replaces = f"It replaces case {case['revises']}. " if case["revises"] else ""
        yield Static(
            lines(
                one_line(f"✓ Case {case.id} is saved in {self._casebase}", "bold $text-success"),
                literal(""),
                one_line(case.failure).truncate(130, ellipsis=True),
                one_line(policy_text(case) + every),
                literal(""),
                literal(f"{replaces}The next search finds it, and Plan (F6) has it.", MUTED),
                literal(f"Warning: {self._faults[0]}", WARNING) if self._faults else None,
            )
        )

    def buttons(self) -> ComposeResult:
        yield button("Done (Enter)", "screen.close", primary=True)
