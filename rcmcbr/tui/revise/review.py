"""Step 5: the case as it will be stored, what it still lacks, and the key that retains it."""

from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup
from textual.message import Message
from textual.widgets import Static

from rcmcbr.cases.case import Case
from rcmcbr.cycle.retention import Gap, cautions, finished_cells, gaps
from rcmcbr.reports.document import Block, Document, Facts
from rcmcbr.reports.views.case import case_document
from rcmcbr.retrieval.query import Match
from rcmcbr.tui.revise.step import Step
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.widgets.dialogs import button, error_message
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job, Progress
from rcmcbr.tui.widgets.text import WARNING, lines, literal, one_line

_DUPLICATES_SHOWN = 2


class ReviewStep(Step):
    NAME = "Review"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "retain", "Retain"),
        Binding("enter", "mend", "Fill in what is missing"),
    ]
    DEFAULT_CSS = """
    ReviewStep > DocumentView { min-height: 5; }
    """

    class Approved(Message):
        pass

    @dataclass
    class Mend(Message):
        column: str

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        self._warnings, self._page = Static(), DocumentView(classes="pane")
        self._checking = Job("Looking for duplicates (Enter again retains at once)")
        self._retain = button("Retain this case (Enter)", "retain", primary=True, id="retain")
        self._mend = button("Fill in what is missing (Enter)", "mend", primary=True)
        self._duplicates: list[str] = []
        self._approved = False

    def compose(self) -> ComposeResult:
        yield from (self._warnings, self._page, self._checking)
        yield HorizontalGroup(self._retain, self._mend, classes="buttons")

    @property
    def _gaps(self) -> list[Gap]:
        return gaps(self.work.revision, self.work.rules)

    def enter(self, column: str = "") -> None:
        self.screen.set_focus(self._page)
        self._duplicates, self._approved = [], False
        self._checking.start(self._near_duplicates, self._checked, self._unchecked)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return action not in ("retain", "mend") or bool(self._gaps) == (action == "mend")

    def action_mend(self) -> None:
        self.post_message(self.Mend(self._gaps[0].column))

    def action_retain(self) -> None:
        """A quick Enter waits for the search for duplicates, so that its warning is seen."""
        if self._checking.busy and not self._approved:
            self._approved = True
            self._checking.hold_keys()
        else:
            self._approved = False
            self.post_message(self.Approved())

    def show(self) -> None:
        work, missing = self.work, self._gaps
        if missing:
            warnings = [f"Missing: {gap.message}" for gap in missing]
            cells = {**work.revision.cells, **work.walk.cells()}
        else:
            warnings = cautions(work.revision, work.rules)
            warnings = [f"Warning: {text}" for text in (*warnings, *self._duplicates)]
            cells = finished_cells(work.revision, work.rules)
        self._warnings.update(lines(*(literal(text, WARNING) for text in warnings)))
        self._warnings.display = bool(warnings)
        self._retain.display, self._mend.display = not missing, bool(missing)
        blocks = sorted(case_document(Case(0, cells)).blocks, key=_decision_first)
        self._page.show(Document(work.title, blocks), keep_place=True)
        self.refresh_bindings()

    def _near_duplicates(self, _: Progress) -> list[Match]:
        revision = self.work.revision
        if not revision["functional_failure"].strip():
            return []
        found = self.work.session.retriever().near_duplicates(revision.cells)
        return [match for match in found if match.case.id != revision.revises]

    def _checked(self, matches: list[Match]) -> None:
        self._warn(
            [
                f"Case {match.case.id} says nearly the same, and both would be in the plan: "
                f'"{one_line(match.case.failure).truncate(60, ellipsis=True).plain}".'
                for match in matches[:_DUPLICATES_SHOWN]
            ]
        )

    def _unchecked(self, error: Exception) -> None:
        self._warn([f"Could not look for duplicates. {error_message(error)}"])

    def _warn(self, duplicates: list[str]) -> None:
        self._duplicates = duplicates
        self.show()
        if self._approved and not duplicates and self.display:
            self.post_message(self.Approved())
        self._approved = False


def _decision_first(block: Block) -> int:
    """On a small screen the end of the page is out of view, and the task must not be."""
    return 0 if isinstance(block, Facts) and block.title == "Decision" else 1
