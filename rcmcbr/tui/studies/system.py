"""An open fault tree: its hours and findings, and the views of it."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.message import Message
from textual.widgets import Static

from rcmcbr.cases.intervals import RUNNING_HOURS, parse_interval
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import TreeAnalysis
from rcmcbr.faulttree.study.record import Study
from rcmcbr.reports.document import Document, Paragraph
from rcmcbr.reports.views.tree_words import source
from rcmcbr.tables.values import could_be_thousands, parse_number
from rcmcbr.tui.session import Session
from rcmcbr.tui.studies.checks import ChecksPage
from rcmcbr.tui.studies.inquiry import IMPOSSIBLE, Inquiry
from rcmcbr.tui.studies.life import LifePage
from rcmcbr.tui.studies.opinions import OpinionsPage
from rcmcbr.tui.studies.over_time import AvailabilityPage, RamPage, ReliabilityPage, SchedulePage
from rcmcbr.tui.studies.page import Page
from rcmcbr.tui.studies.tree import TreePage
from rcmcbr.tui.studies.words import app_message, app_words, chance_text, hours_text, plain_name
from rcmcbr.tui.widgets.ask import Ask
from rcmcbr.tui.widgets.caution import Caution
from rcmcbr.tui.widgets.dialogs import DocumentDialog, show_error
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.report_dialog import ReportDialog
from rcmcbr.tui.widgets.text import MUTED, one_line
from rcmcbr.tui.widgets.view_strip import ViewStrip


class SystemView(Vertical):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right", "turn(1)", "View", key_display="←→", priority=True),
        Binding("left", "turn(-1)", show=False, priority=True),
        Binding("f,F", "mark(True)", "Failed"),
        Binding("w,W", "mark(False)", "Working"),
        Binding("c,C", "clear", "Clear"),
        Binding("h,H", "hours", "Hours"),
        Binding("x,X", "report", "Report"),
        Binding("o,O", "notes", show=False),
    ]
    DEFAULT_CSS = """
    SystemView > .line { height: 1; padding: 0 2; text-wrap: nowrap; text-overflow: ellipsis; }
    """

    @dataclass
    class Moved(Message):
        """An edit was saved, perhaps to a copy of the file."""

        path: Path

    def __init__(self, session: Session, analysis: TreeAnalysis) -> None:
        super().__init__()
        self.analysis = analysis
        self._headline, self._findings = Static(classes="line"), Static(classes="line")
        self._strip, self._caution = ViewStrip(), Caution()
        self._solving = Job("Working out the chances", cancellable=True)
        self._asked = self._settled
        self._pages: list[Page] = [
            *(TreePage(), ChecksPage(), OpinionsPage(session.workspace), ReliabilityPage()),
            *(SchedulePage(), RamPage(), AvailabilityPage(), LifePage(session)),
        ]
        self.page = self._pages[0]

    def compose(self) -> ComposeResult:
        yield from (self._headline, self._strip, *self._pages)
        yield from (self._findings, self._caution, self._solving)

    def on_mount(self) -> None:
        self._show()

    @property
    def _settled(self) -> Inquiry:
        analysis = self.analysis
        return Inquiry(
            analysis.study, analysis.hours if analysis.depends_on_time else None, analysis.given
        )

    @property
    def _inquiry(self) -> Inquiry:
        """With the changes that are still being worked out, so that the next adds to them."""
        return self._asked if self._solving.busy else self._settled

    def enter(self) -> None:
        self.screen.set_focus(next(w for w in self.page.query("*") if w.can_focus))

    def follow(self, study: Study) -> None:
        """The workspace has changed. The history may have, even if the study has not."""
        if study != self._inquiry.study:
            self._solve(Inquiry.of(study, self._inquiry))
        else:
            self.query_one(LifePage).analysis = None
            self._show()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "mark":
            return self.page.takes_findings
        if action == "clear":
            return self.page.takes_findings and bool(self._inquiry.findings)
        if action == "report":
            return self.page.report() is not None
        return action != "hours" or self.analysis.depends_on_time

    def on_view_strip_chosen(self, event: ViewStrip.Chosen) -> None:
        self._turn_to(next(page for page in self._pages if page.heading == event.view))

    def on_opinions_page_saved(self, event: OpinionsPage.Saved) -> None:
        self._solve(Inquiry.of(event.study, self._inquiry))
        self.post_message(self.Moved(event.study.files[0]))

    def action_turn(self, step: int) -> None:
        pages = self._offered()
        self._turn_to(pages[(pages.index(self.page) + step) % len(pages)])

    def action_mark(self, failed: bool) -> None:
        if (name := self.page.marked) is not None:
            self._solve(self._inquiry.marking(name, failed))

    def action_clear(self) -> None:
        self._solve(replace(self._inquiry, findings={}))

    def action_hours(self) -> None:
        question = (
            "The chances are of failing within this time from new: hours, or such as 2 years."
        )
        self.app.push_screen(
            Ask("Over how long?", question, f"{self._inquiry.hours:.10g}", _read_hours),
            lambda hours: self._solve(replace(self._inquiry, hours=hours)) if hours else None,
        )

    def action_report(self) -> None:
        if (report := self.page.report()) is not None:
            name = f"{self.analysis.study.name}-{self.page.heading.lower().replace(' ', '-')}"
            self.app.push_screen(ReportDialog(name, report))

    def action_notes(self) -> None:
        study, findings = self.analysis.study, self._settled.findings_text
        blocks = [
            *(Paragraph(text) for text in [findings] if text),
            *(Paragraph(app_words(w), "warning") for w in self.analysis.warnings),
            *source(study),
            Paragraph(f"Its file is {study.files[0]}", "note"),
        ]
        self.app.push_screen(DocumentDialog(Document(study.title, blocks)))

    def _solve(self, inquiry: Inquiry) -> None:
        self._asked, earlier = inquiry, self.analysis
        self._solving.start(
            lambda progress: inquiry.analyse(earlier, progress),
            self._solved,
            lambda error: self._refused(inquiry, error),
        )
        self._solving.hold_keys()

    def _solved(self, analysis: TreeAnalysis) -> None:
        self.analysis = analysis
        self._show()

    def _refused(self, inquiry: Inquiry, error: Exception) -> None:
        if getattr(error, "title", "") != IMPOSSIBLE:
            show_error(self, RcmcbrError(app_message(error)), "The figures are as they were.")
            return
        advice = "The last change is undone. Check each finding: the study may also lack a cause."
        if inquiry.study is not self.analysis.study:
            advice = "The study has changed, so the findings are cleared."
            self._solve(replace(inquiry, findings={}))
        message = f"By this study, these cannot all be so. {inquiry.findings_text}"
        show_error(self, RcmcbrError(message, title="That cannot happen"), advice)

    def _offered(self) -> list[Page]:
        study, timed = self.analysis.study, self.analysis.depends_on_time
        repaired = timed and any(e.repair_hours for e in study.model.events.values())
        applies = {OpinionsPage: study.panel is not None, ReliabilityPage: timed}
        applies |= {SchedulePage: timed, RamPage: repaired, AvailabilityPage: repaired}
        return [page for page in self._pages if applies.get(type(page), True)]

    def _turn_to(self, page: Page) -> None:
        marked = self.page.marked
        self.page.leave()
        self.page = page
        self._show()
        if marked is not None:
            page.point_at(marked)
        self.enter()

    def _show(self) -> None:
        analysis, offered = self.analysis, self._offered()
        if self.page not in offered:
            self._turn_to(offered[0])
        for page in self._pages:
            page.display = page is self.page
        if self.page.analysis is not analysis:
            self.page.analysis = analysis
            self.page.show(analysis)
        self._strip.show({page.heading: page.heading for page in offered}, self.page.heading)
        self._headline.update(_headline(analysis))
        self._findings.display = self.page.takes_findings and bool(analysis.given)
        self._findings.update(one_line(self._settled.findings_text, "bold"))
        self._caution.show([app_words(text) for text in analysis.warnings])
        self.refresh_bindings()


def _headline(analysis: TreeAnalysis) -> Content:
    """The figure comes first, since a long name may be cut short."""
    study, hours = analysis.study, analysis.hours
    within = f" within {hours_text(hours)}" if hours and analysis.depends_on_time else ""
    return Content.assemble(
        (f"{chance_text(analysis.probability)}{within}", "bold"),
        one_line(f": {plain_name(study.model, study.model.top)}"),
        one_line(f" · {study.title}", MUTED),
    )


def _read_hours(text: str) -> float:
    is_bare = parse_number(text) is not None
    if is_bare and could_be_thousands(text):
        raise RcmcbrError(f'"{text}" can be read two ways. Leave out the separator.')
    try:
        span = parse_interval(f"{text} hours" if is_bare else text)
    except RcmcbrError:
        span = None
    hours = span and (span.amount if span.unit == RUNNING_HOURS else span.hours)
    if not hours:
        raise RcmcbrError("Give a time above 0 and up to 1e9 hours, such as 2500 or 6 months.")
    return hours
