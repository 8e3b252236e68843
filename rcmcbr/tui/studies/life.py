"""Each cause's life: by the study, and by the history of its equipment."""

from collections.abc import Iterator

from textual.app import ComposeResult
from textual.containers import Horizontal

from rcmcbr.cycle.evidence.sources import Sources
from rcmcbr.cycle.evidence.subject import Subject
from rcmcbr.faulttree.analysis import TreeAnalysis
from rcmcbr.reports.document import Block, Document, Paragraph
from rcmcbr.tui.session import Session
from rcmcbr.tui.studies.curves import life_blocks
from rcmcbr.tui.studies.page import DocumentPage
from rcmcbr.tui.studies.words import plain_name
from rcmcbr.tui.widgets.paged_table import Column, PagedTable
from rcmcbr.wording import counted


class LifePage(DocumentPage):
    DEFAULT_CSS = """
    LifePage DocumentView { width: 5fr; }
    LifePage PagedTable { width: 2fr; }
    """
    heading = "Life"
    scrolling = "Tab, then ↓ scrolls"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.table = PagedTable([Column("Cause", 10, grow=1)], classes="pane")
        self._names: list[str] = []

    def compose(self) -> ComposeResult:
        yield from (Horizontal(self.table, self.view), self.job)

    @property
    def marked(self) -> str | None:
        return self._names[self.table.cursor] if self._names else None

    def show(self, analysis: TreeAnalysis) -> None:
        model = analysis.study.model
        whole = [model.top] if analysis.study.equipment and model.top in model.gates else []
        self._names = names = [*model.events, *whole]
        self.table.show(len(names), lambda at: [plain_name(model, names[at])], self.table.cursor)

    def point_at(self, name: str) -> None:
        if self.analysis is not None and name in self.analysis.study.model.events:
            self.table.move_to(self._names.index(name))

    def on_paged_table_selected(self) -> None:
        self.action_again()

    def on_paged_table_highlighted(self) -> None:
        if (analysis := self.analysis) is not None and (name := self.marked):
            self.make(lambda _: _life_document(analysis, name, self._session.remembered(_sources)))


def _sources(session: Session) -> Sources:
    return Sources(session.workspace)


def _life_document(analysis: TreeAnalysis, name: str, sources: Sources) -> Document:
    study = analysis.study
    event, title = study.model.events.get(name), plain_name(study.model, name)
    by_study = list(life_blocks(analysis, event)) if event else []
    own = event.equipment if event else study.equipment
    subject = Subject(equipment=own or study.equipment, failure=title)
    by_history = list(_history_blocks(sources, subject, any_failure=bool(own)))
    if len(by_history) > 1 and by_study:
        by_study.insert(1, Paragraph("The history's own plot follows this one.", "note"))
    return Document(f"Life: {title}", [*by_study, *by_history])


def _history_blocks(sources: Sources, subject: Subject, *, any_failure: bool) -> Iterator[Block]:
    """Of this failure or else, if `any_failure`, of all failures of its equipment."""
    from rcmcbr.reports.views.life import life_facts, probability_plot

    if not subject.equipment:
        yield Paragraph("The study names no equipment for it, so no history is matched.", "note")
        return
    history, seen = sources.history, sources.observed(subject)
    problems = history.warnings if history.source else sources.problems[:1]
    if seen is None and any_failure:
        seen = sources.observed(Subject(equipment=subject.equipment))
    if seen is None:
        nothing = f'The history has no such failure of "{subject.equipment}".'
        yield Paragraph(" ".join((nothing, *problems)), "note")
    elif (fit := seen.analysis) is None:
        few = counted(len(seen.failures), "record")
        yield Paragraph(f"Too little to plot: {few} in the {seen.source}.", "note")
    else:
        yield Paragraph(f"From the {seen.source}.")
        yield Paragraph(fit.sentence, "verdict")
        yield from (Paragraph(w, "warning") for w in (*problems, *seen.cautions))
        yield from (probability_plot(fit), life_facts(fit))
