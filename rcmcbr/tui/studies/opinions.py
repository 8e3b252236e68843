"""What each person said of each cause, and changing it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.message import Message

from rcmcbr.cases.workspace import Workspace
from rcmcbr.faulttree.analysis import TreeAnalysis
from rcmcbr.faulttree.study.editing import set_opinion
from rcmcbr.faulttree.study.judgement import Judgement
from rcmcbr.faulttree.study.record import Study
from rcmcbr.reports.document import Cell, Document, Paragraph
from rcmcbr.reports.views.system_words import hours
from rcmcbr.reports.views.tree import tree_document
from rcmcbr.reports.views.tree_words import label
from rcmcbr.tui.studies.page import Page
from rcmcbr.tui.studies.words import chance_text, hours_text, plain_name
from rcmcbr.tui.widgets.dialogs import Choose, show_error
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.paged_table import Column, PagedTable
from rcmcbr.tui.widgets.report_dialog import Report

_NONE = "No opinion"
_SUBJECTS = {"probability": "Chance", "mttf": "Life", "repair_hours": "Repair time"}
_QUESTIONS = {
    "probability": "How likely is it",
    "mttf": "How long does it run before failing",
    "repair_hours": "How long does a repair take",
}


class OpinionsPage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "change", "Change")]
    heading = "Opinions"

    @dataclass
    class Saved(Message):
        study: Study

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.table = PagedTable(classes="pane")
        self.table.border_title = "Where there are no records, people's words stand in"
        self._about, self._saving = DocumentView(classes="pane about"), Job("Saving")
        self._about.border_subtitle = "Enter changes someone's word, and saves the study"
        self._judgements: Sequence[Judgement] = ()

    def compose(self) -> ComposeResult:
        yield from (self.table, self._about, self._saving)

    @property
    def marked(self) -> str | None:
        return self._judgements[self.table.cursor].question.event if self._judgements else None

    def show(self, analysis: TreeAnalysis) -> None:
        panel, model = analysis.study.panel, analysis.study.model
        self._judgements = judgements = panel.judgements if panel else []
        experts = list(panel.experts) if panel else []
        words = (voice.term.name for j in judgements for voice in j.consensus.voices)
        width = min(max(map(len, [*words, *experts]), default=0), 14)
        self.table.columns = [
            Column("Cause", 32, grow=1),
            Column("Asked about", 11),
            Column("Together", 9, right=True),
            *(Column(expert, width, optional=True) for expert in experts),
        ]

        def row(index: int) -> list[Cell]:
            judgement = judgements[index]
            question, said = judgement.question, _said(judgement)
            about = hours(question.hours, 7) if question.hours else _SUBJECTS[question.about]
            named = [plain_name(model, question.event), about, _outcome(judgement)]
            return [*named, *(said.get(expert, "—") for expert in experts)]

        self.table.show(len(judgements), row, self.table.cursor)

    def point_at(self, name: str) -> None:
        rows = (at for at, j in enumerate(self._judgements) if j.question.event == name)
        if name != self.marked:
            self.table.move_to(next(rows, self.table.cursor))

    def report(self) -> Report | None:
        analysis = self.analysis
        return (lambda _: tree_document(analysis, steps=True)) if analysis else None

    def on_paged_table_highlighted(self) -> None:
        if self.analysis and self._judgements:
            judgement = self._judgements[self.table.cursor]
            said = "; ".join(f"{expert}: {word}" for expert, word in _said(judgement).items())
            text = f"{_asked(judgement)} {said}. Together that is {_outcome(judgement)}."
            title = label(self.analysis.study.model, judgement.question.event)
            self._about.show(Document(title, [Paragraph(text)]))

    def on_paged_table_selected(self) -> None:
        self.action_change()

    def action_change(self) -> None:
        study = self.analysis.study if self.analysis else None
        if study is None or study.panel is None or not self._judgements or self._saving.busy:
            return
        judgement, experts = self._judgements[self.table.cursor], list(study.panel.experts)
        said = _said(judgement)
        choices = [(f"{expert}: {said.get(expert, _NONE)}", "") for expert in experts]
        self.app.push_screen(
            Choose(f"Whose opinion of {plain_name(study.model, str(self.marked))}?", choices),
            lambda at: None if at is None else self._ask_word(study, judgement, experts[at]),
        )

    def _ask_word(self, study: Study, judgement: Judgement, expert: str) -> None:
        assert study.panel is not None
        scale = study.panel.methods[judgement.question.about].scale
        words = [*(term.name for term in scale.terms), ""]
        choices = [
            (term.name + f" (about {hours(term.position, 2)})" * (scale.unit == "hours"), "")
            for term in scale.terms
        ]
        now = words.index(_said(judgement).get(expert, ""))
        self.app.push_screen(
            Choose(f"{expert}: {_asked(judgement)}", [*choices, (_NONE, "")], now),
            lambda at: (
                None if at in (None, now) else self._save(study, judgement, expert, words[at])
            ),
        )

    def _save(self, study: Study, judgement: Judgement, expert: str, word: str) -> None:
        question, was = judgement.question, _said(judgement).get(expert, _NONE)

        def save(_: object) -> Study:
            path, event, about = study.files[0], question.event, question.about
            return set_opinion(
                path, self._workspace, event, expert, word, hours=question.hours, about=about
            )

        def saved(changed: Study) -> None:
            copied = " The example is now your own copy." * (changed.files != study.files)
            self.notify(f"Saved. {expert}: {word or _NONE}, where it was {was}.{copied}")
            self.post_message(self.Saved(changed))

        self._saving.start(save, saved, partial(show_error, self, advice="Nothing was changed."))
        self._saving.hold_keys()


def _said(judgement: Judgement) -> dict[str, str]:
    return {voice.expert: voice.term.name for voice in judgement.consensus.voices}


def _asked(judgement: Judgement) -> str:
    question = judgement.question
    within = f" within {hours_text(question.hours)}" if question.hours else ""
    return f"{_QUESTIONS[question.about]}{within}?"


def _outcome(judgement: Judgement) -> str:
    is_chance = judgement.question.about == "probability"
    return chance_text(judgement.value) if is_chance else hours(judgement.value)
