"""Which cause to look at next."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from rcmcbr.faulttree.analysis import TreeAnalysis, state_word
from rcmcbr.faulttree.exact.diagnosis import Diagnosis, diagnose
from rcmcbr.reports.document import Cell, Document, Paragraph
from rcmcbr.tui.studies.inquiry import IMPOSSIBLE
from rcmcbr.tui.studies.page import WAITING, Page
from rcmcbr.tui.studies.words import app_message, chance_text, plain_name
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.paged_table import Column, PagedTable
from rcmcbr.tui.widgets.text import bar, one_line
from rcmcbr.wording import some

_BAR_CELLS = 16
_COLUMNS = (
    Column("Cause", 38, grow=2),
    Column("At fault", 9, right=True),
    Column("", _BAR_CELLS),
    Column("Found", 7),
    Column("Equipment", 18, grow=1, optional=True),
    Column("Id", 12, optional=True),
)
_HOW = "Check it, then press W if it is working or F if it has failed"


class ChecksPage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "again", show=False)]
    heading = "Check next"
    takes_findings = True

    def __init__(self) -> None:
        super().__init__()
        self.table = PagedTable(_COLUMNS, classes="pane")
        self._about = DocumentView(classes="pane about")
        self._about.border_subtitle = _HOW
        self._job = Job("Weighing the causes", cancellable=True)
        self._names: list[str] = []

    def compose(self) -> ComposeResult:
        yield from (self.table, self._about, self._job)

    @property
    def marked(self) -> str | None:
        return self._names[self.table.cursor] if self._names else None

    def show(self, analysis: TreeAnalysis) -> None:
        """Unless a fault has been found that needs explaining, the top event is supposed."""
        model, given = analysis.study.model, analysis.given
        explained = model.top in given or any(given.get(name) for name in model.gates)
        evidence = given if explained else {model.top: True, **given}
        title = f'Supposing that "{plain_name(model, model.top)}" has happened'
        self.table.border_title = one_line("With what you have found" if explained else title)
        self._say(WAITING)
        self._job.start(
            lambda progress: diagnose(analysis.tree, analysis.probabilities, evidence, progress),
            lambda diagnosis: self._list(analysis, diagnosis),
            self._refuse,
        )
        self._job.hold_keys()

    def action_again(self) -> None:
        if self.analysis is not None:
            self.show(self.analysis)

    def _list(self, analysis: TreeAnalysis, diagnosis: Diagnosis) -> None:
        model, given, chances = analysis.study.model, analysis.given, diagnosis.posteriors
        certain = [n for n in model.events if chances[n] == 1 and n not in given]
        suspects = [*certain, *(check.id for check in diagnosis.checks)]
        self._names = names = [*suspects, *(name for name in given if name in model.events)]

        def row(index: int) -> list[Cell]:
            name = names[index]
            chance, found = chances[name], state_word(given[name]) if name in given else ""
            figures = [chance_text(chance), bar(chance, _BAR_CELLS), found]
            return [plain_name(model, name), *figures, model.events[name].equipment, name]

        self.table.show(len(names), row)
        self._about.show(_advice(analysis, diagnosis, suspects))
        self.refresh_bindings()

    def _refuse(self, error: Exception) -> None:
        is_impossible = getattr(error, "title", "") == IMPOSSIBLE
        none_left = (
            "No cause in this study is left that could bring it about. If it has happened, either "
            "a finding is wrong or the study lacks a cause."
        )
        self._say(none_left if is_impossible else app_message(error))

    def _say(self, text: str) -> None:
        self._names = []
        self.table.show(0, lambda _: ())
        self._about.say(text, "What to check next")


def _advice(analysis: TreeAnalysis, diagnosis: Diagnosis, suspects: list[str]) -> Document:
    model, explanation = analysis.study.model, diagnosis.explanation
    text = "Nothing is left to check."
    if suspects:
        chance = chance_text(diagnosis.posteriors[suspects[0]])
        text = f'Check "{plain_name(model, suspects[0])}" first: {chance} likely.'
    if explanation and explanation.failed and explanation.failed != tuple(suspects[:1]):
        failed = some(f'"{plain_name(model, name)}"' for name in explanation.failed)
        chance = chance_text(explanation.probability)
        if all(analysis.given.get(name) for name in explanation.failed):
            text = f"What you found explains it: {chance} likely nothing else has failed."
        else:
            text += f" The likeliest whole story is only {failed} ({chance})."
    return Document("What to check next", [Paragraph(text, "verdict")])
