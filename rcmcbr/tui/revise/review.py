"""Step 5: the case as it will be stored, what it still lacks, and the key that retains it."""

from dataclasses import dataclass, replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup
from textual.message import Message
from textual.widgets import Static

from rcmcbr.cases.case import LOCATION, Case
from rcmcbr.cycle.evidence.decisions import with_evidence
from rcmcbr.cycle.retention import Gap, cautions, finished_cells, gaps
from rcmcbr.cycle.revision import Revision
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Block, Document, Facts
from rcmcbr.reports.views.case import case_document
from rcmcbr.risk.terms import FACTORS
from rcmcbr.tables.text import fold
from rcmcbr.tui.revise.step import Step
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.widgets.dialogs import button, error_message
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.text import WARNING, lines, literal, one_line
from rcmcbr.wording import counted


class ReviewStep(Step):
    NAME = "Review"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "retain", "Retain"),
        Binding("enter", "mend", "Fill in what is missing"),
        Binding("r,R", "replace", "Replace the old case"),
        Binding("r,R", "keep_both", "Keep both"),
    ]
    DEFAULT_CSS = """
    ReviewStep > DocumentView { min-height: 5; }
    """

    @dataclass
    class Approved(Message):
        revision: Revision

    @dataclass
    class Mend(Message):
        column: str

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        self._warnings, self._page = Static(), DocumentView(classes="pane")
        self._checking = Job("Checking the evidence and looking for duplicates")
        self._retain = button("Retain this case (Enter)", "retain", primary=True, id="retain")
        self._mend = button("Fill in what is missing (Enter)", "mend", primary=True)
        self._final = work.revision
        self._found: list[str] = []
        self._twin: int | None = None
        self._approved = self._replacing = False

    def compose(self) -> ComposeResult:
        yield from (self._warnings, self._page, self._checking)
        yield HorizontalGroup(self._retain, self._mend, classes="buttons")

    @property
    def _gaps(self) -> list[Gap]:
        return gaps(self.work.revision, self.work.rules)

    def enter(self, column: str = "") -> None:
        self.screen.set_focus(self._page)
        self._final, self._found, self._approved = self.work.revision, [], False
        self._twin = None
        self._checking.cancel()
        if not self._gaps:
            self._checking.start(self._check, self._checked)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "replace":
            return self._twin is not None and self.work.revision.revises is None
        if action == "keep_both":
            return self._replacing
        return action not in ("retain", "mend") or bool(self._gaps) == (action == "mend")

    def action_replace(self) -> None:
        self._set_revises(self._twin)

    def action_keep_both(self) -> None:
        self._set_revises(None)

    def _set_revises(self, case_id: int | None) -> None:
        self._replacing = case_id is not None
        self._final = replace(self._final, revises=case_id)
        self.work.update(replace(self.work.revision, revises=case_id))
        self.enter()

    def action_mend(self) -> None:
        self.post_message(self.Mend(self._gaps[0].column))

    def action_retain(self) -> None:
        """A quick Enter waits for the checks, so that their warnings are seen."""
        if self._checking.busy:
            self._approved = True
            self._checking.hold_keys()
        else:
            self.post_message(self.Approved(self._final))

    def show(self) -> None:
        work, missing = self.work, self._gaps
        if missing:
            warnings = [f"Missing: {gap.message}" for gap in missing]
            cells = {**work.revision.cells, **work.walk.cells()}
        else:
            doubts = (*cautions(work.revision, work.rules), *self._found, *_unseen(work))
            warnings = [f"Warning: {text}" for text in doubts]
            cells = finished_cells(self._final, work.rules)
        self._warnings.update(lines(*(literal(text, WARNING) for text in warnings)))
        self._warnings.display = bool(warnings)
        self._retain.display, self._mend.display = not missing, bool(missing)
        blocks = sorted(case_document(Case(0, cells)).blocks, key=_decision_first)
        self._page.show(Document(work.title, blocks), keep_place=True)
        self.refresh_bindings()

    def _check(self, progress: Progress) -> tuple[Revision, list[str], list[Case]]:
        """The revision with its evidence, and its warnings. A failed check stops no retention."""
        session, revision, rules = self.work.session, self.work.revision, self.work.rules
        warnings, twins = [], []
        try:
            offers = session.advisor.offers(revision, rules, progress=progress)
            revision = with_evidence(revision, offers, rules)
            warnings += offers.contradictions
        except Exception as error:
            warnings.append(f"The evidence could not be gathered. {error_message(error)}")
        try:
            found = session.retriever().near_duplicates(revision.cells)
            twins = [match.case for match in found]
            source = session.cases().find(revision.from_case) if revision.from_case else None
            if source and _same_task(source, revision) and source.id not in (t.id for t in twins):
                twins.append(source)
            twins = [twin for twin in twins if twin.id != revision.revises]
        except Exception as error:
            warnings.append(f"Could not look for duplicates. {error_message(error)}")
        return revision, warnings, twins

    def _checked(self, found: tuple[Revision, list[str], list[Case]]) -> None:
        self._final, self._found, twins = found
        if twins:
            # Of several, the one that the planner started from is the one to replace.
            twins.sort(key=lambda twin: twin.id != self._final.from_case)
            self._twin = twins[0].id
            self._found.append(_duplicate_warning(twins, self._final))
        if self.display:
            self.show()
            if self._approved and not self._found:
                self.post_message(self.Approved(self._final))
        self._approved = False


def _unseen(work: Work) -> list[str]:
    """A jump past the Risk step would give a new failure another case's ratings in silence."""
    if work.ratings_seen or work.revision.revises or not all(map(work.is_old, FACTORS)):
        return []
    return [f"The ratings are those of {work.source_name}. F3 checks them."]


def _same_task(case: Case, revision: Revision) -> bool:
    """Whether the plan would hold one task twice, however differently the failure is worded."""
    alike = all(fold(case[c]) == fold(revision[c]) for c in (*LOCATION, "failure_mode", "task"))
    return alike and case.in_force and bool(case["policy"].strip() and case["task"].strip())


def _duplicate_warning(twins: list[Case], revision: Revision) -> str:
    first = twins[0]
    failure = one_line(first.failure).truncate(50, ellipsis=True).plain
    likeness = f'says nearly the same, "{failure}"'
    if _same_task(first, revision):
        every = f", every {first.interval_text}" if first.interval_text else ""
        likeness = f"already has this task in the plan{every}"
    others = f" So do {len(twins) - 1} more." if twins[2:] else ""
    if len(twins) == 2:
        others = f" So does case {twins[1].id}."
    if others and _same_task(first, revision):
        others = f" {counted(len(twins) - 1, 'other case')} may repeat it too."
    choice = f" Enter keeps both; R makes this replace case {first.id}."
    return f"Case {first.id} {likeness}.{others}{'' if revision.revises else choice}"


def _decision_first(block: Block) -> int:
    """On a small screen the end of the page is out of view, and the task must not be."""
    return 0 if isinstance(block, Facts) and block.title == "Decision" else 1
