"""The tree of causes, with each line's chance before and after the findings."""

from time import monotonic
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import TreeAnalysis, state_word
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Cell, Document, Paragraph
from rcmcbr.reports.views.tree_words import label, odds
from rcmcbr.tables.text import fold
from rcmcbr.tui.studies.inquiry import Chances, gate_chances, ready_chances
from rcmcbr.tui.studies.outline import Line, Outline
from rcmcbr.tui.studies.page import Page
from rcmcbr.tui.studies.words import chance_text, gate_sentence, gate_tag, plain_name
from rcmcbr.tui.widgets.ask import Ask
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.paged_table import Column, PagedTable
from rcmcbr.tui.widgets.text import bar

_BAR_CELLS = 16
_COLUMNS = (
    Column("What can happen", 44, grow=1),
    Column("Chance", 9, right=True),
    Column("Now  ", 11, right=True),
    Column("Found", 7),
    Column("", _BAR_CELLS, optional=True),
    Column("Id", 12, optional=True),
)
_SECONDS_BETWEEN_DRAWS = 0.25
_TITLE = "Each line is caused by those under it · Enter folds, / finds"
_TOP_NOT_ASSUMED = "The top line is not assumed. If it has happened, press F on it"
_HOW = "Say what you found: F if it has happened, W if that is working"


class TreePage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "fold", show=False),
        Binding("a,A", "fold_all", show=False),
        Binding("slash", "find", show=False),
    ]
    heading = "Tree"
    takes_findings = True

    def __init__(self) -> None:
        super().__init__()
        self.table = PagedTable(_COLUMNS, classes="pane")
        self._about, self._working = DocumentView(classes="pane about"), Job()
        self._about.border_subtitle = _HOW
        self._outline: Outline | None = None
        self._gates: dict[str, Chances | None] = {}
        self._wanted: list[str] = []
        self._sought = ""

    def compose(self) -> ComposeResult:
        yield from (self.table, self._about, self._working)

    @property
    def marked(self) -> str | None:
        return self._outline.lines[self.table.cursor].name if self._outline else None

    def show(self, analysis: TreeAnalysis) -> None:
        model, marked, cursor = analysis.study.model, self.marked, self.table.cursor
        self._working.cancel()
        self._gates, self._wanted = {}, []
        is_top_open = analysis.given and model.top not in analysis.given
        self.table.border_title = _TOP_NOT_ASSUMED if is_top_open else _TITLE
        outline = self._outline
        if outline is None or (outline.model.top, outline.model.gates) != (model.top, model.gates):
            self._outline = Outline(model)
            cursor = self._outline.reveal(marked or model.top)
        self._list(cursor)

    def point_at(self, name: str) -> None:
        if self._outline and name != self.marked:
            self._list(self._outline.reveal(name))

    def on_paged_table_highlighted(self) -> None:
        if self.analysis and (name := self.marked):
            self._about.show(_describe(self.analysis, name, self._chances(name)))

    def on_paged_table_selected(self) -> None:
        self.action_fold()

    def action_fold(self) -> None:
        if (outline := self._outline) is None:
            return
        line = outline.lines[self.table.cursor]
        if line.is_echo:
            self._list(outline.reveal(line.name))
        elif line.name in outline.model.gates:
            outline.toggle(line.name)
            self._list(self.table.cursor)

    def action_fold_all(self) -> None:
        if self._outline and (marked := self.marked):
            self._outline.toggle_all()
            self._list(self._outline.nearest(marked))

    def action_find(self) -> None:
        question = "Part of its name, or its id. The same words again find the next."
        self.app.push_screen(
            Ask("Find in the tree", question, self._sought, self._next_match),
            lambda name: None if name is None else self.point_at(name),
        )

    def _next_match(self, text: str) -> str:
        assert self.analysis is not None and self._outline is not None
        model, names, words = self.analysis.study.model, self._outline.names, fold(text).split()
        found = [name for name in names if all(w in fold(label(model, name)) for w in words)]
        if not found:
            raise RcmcbrError("Nothing in the tree has those words. Try fewer.")
        found.sort(key=lambda name: fold(name) != fold(text))
        again, self._sought = text == self._sought and self.marked in found, text
        return found[(found.index(str(self.marked)) + 1) % len(found)] if again else found[0]

    def _list(self, cursor: int) -> None:
        if self._outline:
            lines = self._outline.lines
            self.table.show(len(lines), lambda index: self._row(lines[index]), cursor)

    def _row(self, line: Line) -> list[Cell]:
        assert self.analysis is not None and self._outline is not None
        model, given, name = self.analysis.study.model, self.analysis.given, line.name
        text = plain_name(model, name)
        if line.is_echo:
            text = f"↪ {text} (shown elsewhere)"
        elif name in model.gates:
            sign = "▾" if name in self._outline.opened else "+"
            text = f"{sign} {text} ({gate_tag(model.gates[name])})"
        found = state_word(given[name]) if name in given else ""
        if (chances := self._chances(name)) is None:
            return [line.indent + text, "?" if name in self._gates else "…", "", found, "", name]
        shown = chances.before if chances.after is None else chances.after
        figures = [chance_text(chances.before), _moved(chances), found, bar(shown, _BAR_CELLS)]
        return [line.indent + text, *figures, name]

    def _chances(self, name: str) -> Chances | None:
        """A gate's are worked out in the background, once it comes into view."""
        assert self.analysis is not None
        chances = ready_chances(self.analysis, name) or self._gates.get(name)
        if chances is None and name not in self._gates and name not in self._wanted:
            self._wanted.append(name)
            self.call_later(self._work_out_gates)
        return chances

    def _work_out_gates(self) -> None:
        if (analysis := self.analysis) is None or self._working.busy:
            return
        names = [name for name in self._wanted if name not in self._gates]
        self._wanted = []

        def work(progress: Progress) -> dict[str, Chances | None]:
            found, end = {}, monotonic() + _SECONDS_BETWEEN_DRAWS
            for name in names:
                found[name] = gate_chances(analysis, name, progress)
                if monotonic() > end:
                    break
            return found

        if names:
            self._working.start(work, self._gates_found)

    def _gates_found(self, found: dict[str, Chances | None]) -> None:
        self._gates |= found
        self._wanted = []  # drawing asks again for those that are still in view
        self.table.refresh()
        self.on_paged_table_highlighted()


def _moved(chances: Chances) -> str:
    if chances.after is None:
        return ""
    before, after = chance_text(chances.before), chance_text(chances.after)
    return f"{after} {' ' if before == after else '▲' if chances.after > chances.before else '▼'}"


def _describe(analysis: TreeAnalysis, name: str, chances: Chances | None) -> Document:
    model, sentences = analysis.study.model, []
    if gate := model.gates.get(name):
        sentences.append(gate_sentence(gate))
    elif name in model.houses:
        sentences.append("The study fixes this.")
    if chances is not None:
        now = "" if chances.after is None else f"; with what you found, {odds(chances.after)}"
        sentences.append(f"Its chance: {odds(chances.before)}{now}.")
    low, high = analysis.ranges.get(name, (0, 0))
    if name == model.top and analysis.bounds:
        low, high = analysis.bounds[0].low, analysis.bounds[0].high
    if low < high:
        span = f"{chance_text(low)} to {chance_text(high)}"
        sentences.append(f"It rests on opinions, which do not rule out {span}.")
    share = next((event.fussell_vesely for event in analysis.importances if event.id == name), None)
    if share is not None and share > 0:
        sentences.append(f"Preventing it would remove {chance_text(share)} of the whole risk.")
    elif name in model.events and name not in analysis.tree.relevant:
        sentences.append("It cannot affect the top line.")
    return Document(label(model, name), [Paragraph(" ".join(sentences))])
