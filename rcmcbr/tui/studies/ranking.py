"""An open ranking study."""

from dataclasses import replace
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical

from rcmcbr.cases.workspace import Workspace
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Document
from rcmcbr.reports.views.rank import ranking_document
from rcmcbr.risk.methods.method import Method
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.rank import rank_failures
from rcmcbr.risk.ranking import Ranking
from rcmcbr.risk.sources import load_ratings
from rcmcbr.tables.toml_fields import Fields
from rcmcbr.tables.toml_file import read_toml
from rcmcbr.tui.risk.methods import choose_method
from rcmcbr.tui.widgets.dialogs import Choose, error_message
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.report_dialog import ReportDialog

_ROWS_ON_SCREEN, _ROWS_IN_REPORT = 100, 1000


class RankingView(Vertical):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("m,M", "method", "Method"),
        Binding("p,P", "preset", "Settings"),
        Binding("x,X", "report", "Report"),
    ]

    def __init__(self, path: Path, workspace: Workspace) -> None:
        super().__init__()
        self._path, self._workspace = path, workspace
        self._view, self._job = DocumentView(classes="pane"), Job("Ranking", cancellable=True)
        self._method: Method | None = None
        self._preset: str | None = None
        self._presets: list[str] = []
        self._ranking: Ranking | None = None

    def compose(self) -> ComposeResult:
        yield from (self._view, self._job)

    def on_mount(self) -> None:
        self.rank(None, None)

    def enter(self) -> None:
        self.screen.set_focus(self._view)

    def follow(self) -> None:
        self.rank(self._method, self._preset)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "preset":
            return bool(self._presets)
        return action != "report" or self._ranking is not None

    def action_method(self) -> None:
        current = self._method if self._ranking is None else self._ranking.scoring.method
        choose_method(self, current, lambda method: self.rank(method, self._preset))

    def action_preset(self) -> None:
        presets = [None, *self._presets]
        choices = [(f'Its preset "{name}"' if name else "The study's own", "") for name in presets]
        now = presets.index(self._preset) if self._preset in presets else 0
        self.app.push_screen(
            Choose("Rank with which settings?", choices, now),
            lambda index: None if index is None else self.rank(None, presets[index]),
        )

    def action_report(self) -> None:
        if (ranking := self._ranking) is not None:
            dialog = ReportDialog(
                self._path.stem,
                lambda _: ranking_document(ranking, _ROWS_IN_REPORT, with_flags=False),
            )
            self.app.push_screen(dialog)

    def rank(self, method: Method | None, preset: str | None) -> None:
        path, casebase = self._path, self._workspace.casebase

        def work(_: Progress) -> tuple[Ranking, Document, list[str]]:
            ranking = rank_failures(
                *load_ratings(path, RankOptions(method), casebase, preset=preset)
            )
            document = ranking_document(ranking, _ROWS_ON_SCREEN, with_flags=False)
            settings = Fields(read_toml(path), str(path))
            presets = list(settings.table("presets").values)
            title = document.title + f' · preset "{preset}"' * bool(preset)
            return ranking, replace(document, title=title), presets

        def done(found: tuple[Ranking, Document, list[str]]) -> None:
            self._method, self._preset = method, preset
            self._ranking, document, self._presets = found
            self._view.show(document)
            self.refresh_bindings()

        self._job.start(work, done, self._refuse)
        self._job.hold_keys()

    def _refuse(self, error: Exception) -> None:
        self._ranking = None
        self._view.say(error_message(error), "Cannot be ranked")
        self.refresh_bindings()
