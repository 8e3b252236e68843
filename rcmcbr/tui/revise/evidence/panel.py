"""What the evidence says about the step in view. It never takes the cursor, nor acts unasked."""

import time
from dataclasses import dataclass

from textual import events
from textual.app import ComposeResult
from textual.containers import VerticalGroup
from textual.content import Content
from textual.message import Message
from textual.widgets import Static

from rcmcbr.cycle.evidence.advisor import Offers
from rcmcbr.cycle.evidence.decisions import toggle_sound
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Document, Paragraph
from rcmcbr.reports.terminal import render
from rcmcbr.reports.views.evidence import suggestion_chart, suggestion_document
from rcmcbr.tui.revise.step import Step
from rcmcbr.tui.revise.work import TASK, Work
from rcmcbr.tui.widgets.dialogs import DocumentDialog, error_message
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.keys import key_hint
from rcmcbr.tui.widgets.marked_list import PreviewList
from rcmcbr.tui.widgets.text import WARNING, lines, literal, one_line

_NEXT_KEY_SECONDS = 0.15
_PROBLEMS_SHOWN = 2
_ROWS_FOR_A_CHART = 38
_ROWS_FOR_WARNINGS = 32
_ROWS_FOR_GROUNDS = 24


class EvidencePanel(VerticalGroup):
    SCOPED_CSS = False
    DEFAULT_CSS = """
    EvidencePanel > #box { margin: 0 1; }
    EvidencePanel #alarms { max-height: 3; }
    EvidencePanel PreviewList { max-height: 4; }
    EvidencePanel #grounds { max-height: 3; color: $text-muted; }
    EvidencePanel #chart { display: none; }
    .-tall EvidencePanel #alarms, .-tall EvidencePanel #grounds { max-height: 6; }
    .-tall EvidencePanel PreviewList { max-height: 8; }
    """

    @dataclass
    class Shown(Message):
        anything: bool

    def __init__(self, work: Work) -> None:
        super().__init__()
        self.work = work
        self.offers = Offers()
        self.shown: list[Suggestion] = []
        self._step: Step | None = None
        self._asked: object = None
        self._take_when_ready = False
        self._job = Job("Looking for evidence")
        self._box = VerticalGroup(id="box", classes="pane")
        self._alarms, self._list = Static(id="alarms"), PreviewList()
        self._grounds, self._chart = Static(id="grounds"), Static(id="chart")
        self._box.display = False

    def compose(self) -> ComposeResult:
        with self._box:
            yield from (self._alarms, self._list, self._grounds, self._chart)
        yield self._job

    @property
    def current(self) -> Suggestion | None:
        return None if self._list.highlighted is None else self.shown[self._list.highlighted]

    def follow(self, step: Step) -> None:
        """Show what is known for the step, and ask again if the revision has moved on."""
        work, revision = self.work, self.work.revision
        asked = (step, revision.with_cells(dict.fromkeys(TASK, "")))
        typing = step is self._step and step.TYPED
        if step is not self._step:
            self.offers, self._take_when_ready = Offers(), False
            self._job.cancel()

        def consult(progress: Progress) -> Offers:
            if typing:
                time.sleep(_NEXT_KEY_SECONDS)
            advisor = work.session.advisor
            return advisor.offers(revision, work.rules, *step.EVIDENCE, progress=progress)

        if step.EVIDENCE and asked != self._asked:
            self._job.start(consult, self._found, self._failed)
        self._step, self._asked = step, asked
        self._show()

    def refit(self) -> None:
        """What fits depends on the window's height, and the step must stay in view."""
        self._show()

    def take(self) -> None:
        if self._job.busy:
            self._take_when_ready = True
            self._job.hold_keys()
        elif self._step and self.current and self.current.acceptable:
            self._step.take(self.current)

    def next(self) -> None:
        self._list.action_cursor_down()

    def mark_sound(self) -> None:
        if self.current and self.current.kind == "cause":
            self.work.update(toggle_sound(self.work.revision, self.current))
            self._job.hold_keys()

    def open(self) -> None:
        texts = (*self.offers.contradictions, *self.offers.problems)
        alarms = [Paragraph(text, "warning") for text in texts]
        blocks = suggestion_document(self.current).blocks if self.current else ()
        if alarms or blocks:
            matched = Paragraph(self._matched(), "note")
            self.app.push_screen(DocumentDialog(Document("Evidence", [*alarms, *blocks, matched])))

    def on_option_list_option_highlighted(self, event: Message) -> None:
        event.stop()
        self._explain()

    def on_option_list_option_selected(self, event: Message) -> None:
        event.stop()
        self.take()

    def on_click(self, event: events.Click) -> None:
        if key := event.style.meta.get("key"):
            self.app.simulate_key(key)

    def _found(self, offers: Offers) -> None:
        self.offers = offers
        if self._step is not None:
            self._step.consider(offers)
        self._show()
        if self._take_when_ready:
            self._take_when_ready = False
            self.take()

    def _failed(self, error: Exception) -> None:
        self._found(Offers(problems=[f"No evidence here. {error_message(error)}"]))

    def _show(self) -> None:
        step, before, work = self._step, self.current, self.work
        suggestions = [s for s in self.offers.suggestions if step and step.wants(s)]
        start = next((n for n, s in enumerate(suggestions) if _same(s, before)), 0)
        if {s.kind for s in suggestions} != {s.kind for s in self.shown}:
            start = 0  # a calculation that was just asked for comes first
        self.shown = suggestions
        rows = self.app.size.height
        self._list.fill([_line(s, work, rows < _ROWS_FOR_WARNINGS) for s in suggestions], start)
        self._list.display = bool(suggestions)
        self._grounds.display = bool(suggestions) and rows >= _ROWS_FOR_GROUNDS
        alarms = [literal(f"Warning: {text}", WARNING) for text in self.offers.contradictions]
        alarms += [literal(f"Note: {text}") for text in self.offers.problems[-_PROBLEMS_SHOWN:]]
        self._alarms.update(lines(*alarms))
        self._alarms.display = bool(alarms)
        self._box.display = bool(alarms or suggestions)
        self.post_message(self.Shown(self._box.display))
        self._explain()

    def _explain(self) -> None:
        current, step = self.current, self._step
        place = (
            f" {self.shown.index(current) + 1} of {len(self.shown)}"
            if self.shown[1:] and current
            else ""
        )
        self._box.border_title = one_line(f"{step.EVIDENCE_TITLE if step else ''}{place}")
        keys = [
            ("ctrl+t", "Take", current and current.acceptable),
            ("ctrl+n", "Next", self.shown[1:]),
            ("ctrl+s", "Sound", current and current.kind == "cause"),
            ("ctrl+o", "Plot" if current and current.detail else "More", True),
            ("ctrl+l", "Match", True),
        ]
        self._box.border_subtitle = Content("  ").join(
            key_hint(k, text) for k, text, on in keys if on
        )
        room = step is not None and step.PLOTS and self.app.size.height >= _ROWS_FOR_A_CHART
        chart = suggestion_chart(current) if current and room else None
        self._chart.display = chart is not None
        if chart is not None:
            self._chart.update(render(Document("", [chart])))
        if current is not None:
            warnings = current.warnings if self.app.size.height >= _ROWS_FOR_WARNINGS else ()
            cautions = (literal(f"Warning: {text}", WARNING) for text in warnings)
            self._grounds.update(
                lines(literal(f"From {current.source}. {current.sureness}"), *cautions)
            )
        self.refresh_bindings()

    def _matched(self) -> str:
        links = {"history": self.offers.history, "study": self.offers.study}
        found = (link.label if link else f"no {name}" for name, link in links.items())
        return f"Matched to: {'; '.join(found)}. Ctrl+L, in the step, changes the match."


def _same(suggestion: Suggestion, other: Suggestion | None) -> bool:
    """Whether the cursor should stay on it when the figures change."""
    if other is None or suggestion.kind != other.kind or suggestion.source != other.source:
        return False
    return all(suggestion.figures.get(key) == other.figures.get(key) for key in ("cause", "sound"))


def _line(suggestion: Suggestion, work: Work, cramped: bool) -> Content:
    followed = suggestion.followed_by(work.revision, work.rules)
    # Only the first warning is sure to fit under the list, and on a short screen none is.
    unseen = suggestion.warnings[0 if cramped else 1 :]
    caution = literal(" Ctrl+O shows a warning.", WARNING) if unseen else ""
    return Content.assemble(
        ("✓ ", "$text-success") if followed else "", one_line(suggestion.text), caution
    )
