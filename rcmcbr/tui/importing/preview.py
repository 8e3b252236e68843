"""The import's second screen: what would happen, the means to correct it, and the go-ahead."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, HorizontalGroup
from textual.screen import Screen
from textual.widgets import Static

from rcmcbr.cases.importing.commit import commit_import
from rcmcbr.cases.importing.mapping import FIELDS, IGNORE, KEEP
from rcmcbr.cases.importing.preview import ImportReport
from rcmcbr.cases.importing.reading import WORK_ORDERS, ImportOptions
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.tui.importing.dialogs import ImportedDialog, SkippedDialog
from rcmcbr.tui.importing.viewing import (
    Viewing,
    additions,
    becomes,
    field_name,
    findings,
    in_app_words,
)
from rcmcbr.tui.widgets.dialogs import Choose, button, show_error
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.keys import Keys
from rcmcbr.tui.widgets.paged_table import Column, PagedTable
from rcmcbr.tui.widgets.text import WARNING, literal, one_line
from rcmcbr.wording import counted

T = TypeVar("T")

_COLUMNS = (Column("Column", 18, grow=2), Column("Becomes", 19), Column("Example", 16, grow=3))
_AUTOMATIC = "Let rcmcbr decide"
_DATE_ORDERS = {"dmy": "Day first: 03/04 is 3 April", "mdy": "Month first: 03/04 is 4 March"}
_SCALES = {top: f"1 to {top}" for top in (10, 5, 4, 3, 6, 7, 8, 9, 100)}
_ENCODINGS = {
    "utf-8": "Unicode",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp850": "Western European, DOS",
}


class PreviewScreen(Screen[bool]):
    """Closes with True once the planner has imported the file and is done with it."""

    AUTO_FOCUS = "PagedTable"
    SCOPED_CSS = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("i,I", "commit", "Import"),
        Binding("enter", "map", "Correct"),
        Binding("s,S", "sheet", "Sheet"),
        Binding("d,D", "dates", "Dates"),
        Binding("r,R", "scale", "Ratings"),
        Binding("k,K", "skipped", "Skipped"),
        Binding("e,E", "encoding", "Encoding"),
        Binding("escape", "leave", "Back"),
    ]
    DEFAULT_CSS = """
    PreviewScreen > Static { padding: 0 1; }
    PreviewScreen > .heading { height: 1; background: $panel; text-style: bold; }
    PreviewScreen > .buttons { padding: 0 1; }
    PreviewScreen > Container > * { width: 1fr; height: 1fr; }
    PreviewScreen.-wide > Container { layout: horizontal; }
    PreviewScreen.-wide > Container > PagedTable { min-width: 64; }
    """

    def __init__(self, viewing: Viewing) -> None:
        super().__init__()
        self._viewing = viewing
        self._heading, self._verdict = Static(classes="heading"), Static()
        self._reading = Static(classes="note")
        self._table, self._pane = PagedTable(_COLUMNS, classes="pane"), DocumentView(classes="pane")
        self._previewing = Job("Reading it again", cancellable=True)
        self._importing = Job("Importing")

    def compose(self) -> ComposeResult:
        yield from (self._heading, self._verdict, self._reading)
        yield Container(self._table, self._pane)
        yield HorizontalGroup(
            button("Import (I)", "screen.commit", primary=True),
            button("Back (Esc)", "screen.leave"),
            classes="buttons",
        )
        yield from (self._previewing, self._importing, Keys())

    def on_mount(self) -> None:
        self._table.border_title = "What each column becomes"
        self._show(self._viewing)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        viewing, reading = self._viewing, self._viewing.report.reading
        offered = {
            "map": self._table.has_focus,
            "sheet": len(viewing.sheets) > 1,
            "dates": reading.kind == WORK_ORDERS,
            "scale": reading.scale is not None,
            "skipped": bool(viewing.skipped),
            "encoding": bool(reading.sheet.encoding),
        }
        return offered.get(action, True)

    def on_paged_table_selected(self) -> None:
        self.action_map()

    def action_map(self) -> None:
        found = self._viewing.report.columns[self._table.cursor]
        fields = {field: field_name(field) for field in (KEEP, IGNORE, *FIELDS)}
        header = found.column.header
        self._ask(
            f'What is "{header}"?', fields, found.field, lambda v, f, p: v.with_field(header, f, p)
        )

    def action_sheet(self) -> None:
        sheets = {
            sheet.name: f"{sheet.name} ({counted(len(sheet.rows), 'row')})"
            for sheet in self._viewing.sheets
        }
        self._ask(
            "Which sheet?",
            sheets,
            self._viewing.report.reading.sheet.name,
            lambda v, name, p: v.with_options(
                ImportOptions(name, date_order=v.options.date_order), p
            ),
        )

    def action_dates(self) -> None:
        self._ask(
            "How are the dates written?",
            _DATE_ORDERS,
            self._viewing.options.date_order or "dmy",
            lambda v, order, p: v.with_options(replace(v.options, date_order=order), p),
        )

    def action_scale(self) -> None:
        scale = self._viewing.report.scale
        self._ask(
            "What scale are the ratings on?",
            _SCALES,
            scale.top if scale else None,
            lambda v, top, p: v.with_options(replace(v.options, rating_scale=top), p),
        )

    def action_encoding(self) -> None:
        names = {code: f"{name} ({code})" for code, name in _ENCODINGS.items()}
        current = self._viewing.report.reading.sheet.encoding
        self._ask("If letters look wrong, try another", names, current, Viewing.with_encoding)

    def action_skipped(self) -> None:
        if not self._busy:
            self.app.push_screen(SkippedDialog(self._viewing.skipped))

    def action_commit(self) -> None:
        viewing = self._viewing
        if self._busy:
            return
        if viewing.dates_are_ambiguous:
            self.action_dates()
        elif viewing.adds_anything:
            self._importing.start(partial(commit_import, viewing.report), self._imported)
        else:
            self.notify("There is nothing to import.", severity="warning")

    def action_leave(self) -> None:
        if self._previewing.busy:
            self._previewing.cancel()
        elif not self._importing.busy:
            self.dismiss(False)

    @property
    def _busy(self) -> bool:
        return self._previewing.busy or self._importing.busy

    def _ask(
        self,
        title: str,
        labels: dict[T, str],
        current: T | None,
        change: Callable[[Viewing, T | None, Progress], Viewing],
    ) -> None:
        """`change` is given None for the choice that leaves it to the importer."""
        values: Sequence[T | None] = [*labels, None]

        def chosen(index: int | None) -> None:
            if index is not None:
                self._again(lambda viewing, progress: change(viewing, values[index], progress))

        if not self._busy:
            choices = [(label, "") for label in (*labels.values(), _AUTOMATIC)]
            start = values.index(current) if current in labels else 0
            self.app.push_screen(Choose(title, choices, start), chosen)

    def _again(self, change: Callable[[Viewing, Progress], Viewing]) -> None:
        self._previewing.start(partial(change, self._viewing), self._show, self._refused)
        self._previewing.hold_keys()

    def _refused(self, error: Exception) -> None:
        if isinstance(error, RcmcbrError):
            error = RcmcbrError(in_app_words(str(error)), title=error.title)
        show_error(self, error, "The preview stays as it was.")

    def _imported(self, report: ImportReport) -> None:
        has_more = len(self._viewing.sheets) > 1
        self.app.push_screen(ImportedDialog(report, has_more=has_more), self._carry_on)

    def _carry_on(self, wish: str | None) -> None:
        if wish is None:
            self.dismiss(True)
            return
        viewing = self._viewing

        def refreshed(fresh: Viewing) -> None:
            self._show(fresh)
            if wish == ImportedDialog.MORE:
                self.action_sheet()

        self._previewing.start(partial(viewing.with_options, viewing.options), refreshed)
        self._previewing.hold_keys()

    def _show(self, viewing: Viewing) -> None:
        same_sheet = viewing.report.reading.sheet is self._viewing.report.reading.sheet
        self._viewing, report = viewing, viewing.report
        self._heading.update(one_line(f"Preview of {viewing.path.name}"))
        self._verdict.update(
            literal(_verdict(viewing), "bold" if viewing.adds_anything else WARNING)
        )
        self._reading.update(literal(_how_read(viewing)))
        rows = [
            (
                found.column.header,
                becomes(found) + " ✓" * (found.column.header in viewing.options.mapping),
                found.example,
            )
            for found in report.columns
        ]
        self._table.show(len(rows), rows.__getitem__, self._table.cursor if same_sheet else 0)
        self._pane.show(findings(viewing))
        self.refresh_bindings()


def _verdict(viewing: Viewing) -> str:
    report = viewing.report
    if report.problem:
        return "It cannot be imported as it is."
    if not viewing.adds_anything:
        return "Nothing new: it has been imported already." if report.repeats else "Nothing to add."
    skips = f" and skips {counted(len(viewing.skipped), 'row')}" if viewing.skipped else ""
    return f"Importing adds {additions(report)}{',' * bool(skips)}{skips}."


def _how_read(viewing: Viewing) -> str:
    reading, order = viewing.report.reading, viewing.options.date_order
    parts = (
        reading.kind.capitalize(),
        reading.sheet.name and f'sheet "{reading.sheet.name}"',
        f"header in row {reading.header_row}",
        f"ratings 1 to {reading.scale.top} ({reading.scale.origin})" if reading.scale else "",
        order and _DATE_ORDERS[order].partition(":")[0].lower(),
        reading.sheet.encoding,
    )
    return " · ".join(filter(None, parts))
