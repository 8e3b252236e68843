"""Saving what is in view as an HTML page."""

from collections.abc import Callable
from pathlib import Path

from textual.app import ComposeResult
from textual.widgets import Static

from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Document
from rcmcbr.tui.widgets.save_dialog import SaveDialog

Report = Callable[[Progress], Document]


class ReportDialog(SaveDialog):
    """`report` runs in the background once a name is chosen."""

    def __init__(self, name: str, report: Report) -> None:
        super().__init__("Save as a report", Path.cwd() / f"{name}.html")
        self._report = report

    def introduction(self) -> ComposeResult:
        yield Static("One page, with its charts, to open in a browser, print or send.")

    def check_path(self, path: Path) -> None:
        from rcmcbr.reports.html import SUFFIXES

        if path.suffix.lower() not in SUFFIXES:
            raise RcmcbrError("The report is a web page. End its name with .html.")

    def writer(self, path: Path) -> Callable[[Progress], None]:
        def write(progress: Progress) -> None:
            from rcmcbr.reports.html import write_html

            document = self._report(progress)
            progress(1)
            write_html(path, document)

        return write
