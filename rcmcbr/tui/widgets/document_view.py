"""A Document on screen."""

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Static

from rcmcbr.reports.document import Document, Paragraph
from rcmcbr.reports.terminal import render
from rcmcbr.tui.widgets.text import one_line


class DocumentView(VerticalScroll):
    """With the class "pane" it has a border, and the document's title goes there."""

    def __init__(
        self, document: Document | None = None, *, id: str | None = None, classes: str = ""
    ) -> None:
        super().__init__(id=id, classes=classes)
        self._page = Static()
        self.document = document or Document("", ())

    def compose(self) -> ComposeResult:
        yield self._page

    def on_mount(self) -> None:
        self._draw()

    def show(self, document: Document, *, keep_place: bool = False) -> None:
        self.document = document
        if self.is_mounted:
            self._draw()
            if not keep_place:
                self.scroll_home(animate=False)

    def say(self, text: str, title: str = "") -> None:
        self.show(Document(title, [Paragraph(text)]))

    def _draw(self) -> None:
        document = self.document
        if self.has_class("pane"):
            self.border_title = one_line(document.title)
            document = Document("", document.blocks)
        self._page.update(render(document))
