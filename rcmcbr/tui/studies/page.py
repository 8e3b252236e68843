"""What the views of an open study have in common."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical

from rcmcbr.faulttree.analysis import TreeAnalysis
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Chart, Document, Paragraph
from rcmcbr.reports.views.tree import tree_document
from rcmcbr.tui.studies.words import app_message, app_words
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.report_dialog import Report
from rcmcbr.wording import counted

_ROWS_IN_REPORT = 100
WAITING = "Working it out. Esc stops this, and Enter starts it again."


class Page(Vertical):
    """`takes_findings` is whether F and W act on `marked`, the name under the cursor."""

    SCOPED_CSS = False
    DEFAULT_CSS = """
    Page > PagedTable { height: 1fr; }
    Page > .about { height: 5; }
    .-tall Page > .about { height: 6; }
    """
    heading = ""
    takes_findings = False

    def __init__(self) -> None:
        super().__init__()
        self.display = False
        self.analysis: TreeAnalysis | None = None

    @property
    def marked(self) -> str | None:
        return None

    def show(self, analysis: TreeAnalysis) -> None:
        """Called when the page is in view and the analysis is new to it."""
        raise NotImplementedError

    def point_at(self, name: str) -> None:
        """Follow the cursor of the page that was left."""

    def leave(self) -> None:
        """Unfinished work is dropped, and starts again on return."""
        for job in self.query(Job):
            if job.busy and job.cancellable:
                job.cancel()
                self.analysis = None

    def report(self) -> Report | None:
        if (analysis := self.analysis) is None:
            return None
        return lambda _: tree_document(analysis, limit=_ROWS_IN_REPORT)


class DocumentPage(Page):
    """A document that takes a calculation."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "again", show=False)]
    DEFAULT_CSS = "DocumentPage DocumentView { height: 1fr; }"
    scrolling = "↓ scrolls"

    def __init__(self) -> None:
        super().__init__()
        self.view = DocumentView(classes="pane")
        self.job = Job("Working it out", cancellable=True)
        self._made: Document | None = None

    def compose(self) -> ComposeResult:
        yield from (self.view, self.job)

    def make(self, work: Callable[[Progress], Document]) -> None:
        self._made, self.view.border_subtitle = None, ""
        self.view.say(WAITING, self.heading)
        self.job.start(work, self._present, self._refuse)

    def action_again(self) -> None:
        if self.analysis is not None and self._made is None:
            self.show(self.analysis)

    def report(self) -> Report | None:
        made = self._made
        return None if made is None else lambda _: made

    def _present(self, document: Document) -> None:
        blocks = [
            replace(block, text=app_words(block.text)) if isinstance(block, Paragraph) else block
            for block in document.blocks
        ]
        self._made = document
        self.view.show(replace(document, blocks=blocks))
        charts = sum(isinstance(block, Chart) for block in blocks)
        self.view.border_subtitle = (
            f"{counted(charts, 'plot')} · {self.scrolling}" if charts else ""
        )
        self.refresh_bindings()

    def _refuse(self, error: Exception) -> None:
        self.view.say(app_message(error), "This study cannot show it")
