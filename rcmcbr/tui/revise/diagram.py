"""Step 3: the decision diagram, one question at a time."""

from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup, VerticalGroup
from textual.content import Content
from textual.style import Style
from textual.widgets import Static

from rcmcbr.cycle.diagram import Question, yes_or_no
from rcmcbr.cycle.diagram_file import diagram_files, read_diagram
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.views.case import policy_text
from rcmcbr.tui.revise.step import Step
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.widgets.dialogs import Choose, button, show_error
from rcmcbr.tui.widgets.text import MUTED, lines, literal, one_line


class Card(VerticalGroup, can_focus=True, can_focus_children=False):
    """It holds the cursor in place of its buttons, so that Enter can never answer."""


class DiagramStep(Step):
    NAME = "Diagram"
    COLUMNS = ("answers",)
    EVIDENCE = ("diagram",)
    EVIDENCE_TITLE = "Does it wear out?"
    PLOTS = True
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("y,Y", "answer(True)", "Yes"),
        Binding("n,N", "answer(False)", "No"),
        Binding("enter", "go_on", "Next"),
        Binding("up,backspace", "move(-1)", "Back", key_display="↑"),
        Binding("down", "move(1)", show=False),
        Binding("d,D", "switch", "Diagram"),
    ]
    SCOPED_CSS = False
    DEFAULT_CSS = """
    DiagramStep > #path { text-wrap: nowrap; text-overflow: ellipsis; }
    .-short DiagramStep > .lead { margin: 0; }
    .-tall DiagramStep .buttons { margin-top: 1; }
    .-tall DiagramStep > Card { margin-top: 1; padding: 1 2; }
    """

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        self._at = len(work.walk.steps)
        self._lead, self._path, self._text = Static(classes="lead"), Static(id="path"), Static()
        self._card = Card(classes="pane")
        self._yes = button("Yes (Y)", "answer(True)", id="yes")
        self._no = button("No (N)", "answer(False)", id="no")
        self._next = button("On to the task (Enter)", "go_on", primary=True)

    def compose(self) -> ComposeResult:
        yield from (self._lead, self._path)
        with self._card:
            yield self._text
            yield HorizontalGroup(self._yes, self._no, self._next, classes="buttons")

    @property
    def question(self) -> Question | None:
        """The one under the cursor; None at the outcome."""
        walk = self.work.walk
        return walk.steps[self._at][0] if self._at < len(walk.steps) else walk.pending

    def enter(self, column: str = "") -> None:
        self.screen.set_focus(self._card)
        self._point(len(self.work.walk.steps))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "answer":
            return self.question is not None
        if action == "go_on":
            return self.question is None or self.question is not self.work.walk.pending
        return True

    def action_answer(self, answer: bool) -> None:
        if self.question is not None:
            self.work.answer(self.question.name, answer)
            self._point(self._at + 1)

    def wants(self, suggestion: Suggestion) -> bool:
        return self.question is not None and self.question.topic == "wear-out"

    def take(self, suggestion: Suggestion) -> None:
        if suggestion.answer is not None:
            self.action_answer(suggestion.answer)

    def on_resize(self) -> None:
        self.scroll_to_widget(self._card, animate=False)

    def action_go_on(self) -> None:
        if self.question is None:
            self.post_message(self.Finished())
        else:
            self._point(self._at + 1)

    def action_move(self, rows: int) -> None:
        self._point(self._at + rows)

    def on_click(self, event: events.Click) -> None:
        if "question" in event.style.meta:
            self._point(event.style.meta["question"])

    def action_switch(self) -> None:
        files = diagram_files(self.work.session.workspace)
        names, choices = list(files), []
        for name, path in files.items():
            try:
                choices.append((read_diagram(path).title, name))
            except RcmcbrError:
                choices.append((name, "This file is faulty. Choose it to see why."))
        current = names.index(self.work.rules.diagram.name)
        self.app.push_screen(
            Choose("Which decision diagram?", choices, current),
            lambda index: None if index is None else self._switch(names[index]),
        )

    def _switch(self, name: str) -> None:
        try:
            self.work.switch_diagram(name)
        except RcmcbrError as error:
            show_error(self, error)
        self.enter()

    def _point(self, position: int) -> None:
        self._at = max(0, min(position, len(self.work.walk.steps)))
        self.show()
        self.refresh_bindings()
        self.call_after_refresh(self.scroll_to_widget, self._card, animate=False)
        self.post_message(self.Moved())

    def show(self) -> None:
        work, walk, question = self.work, self.work.walk, self.question
        lead = work.rules.diagram.title
        if work.source is not None and work.source["policy"]:
            lead = f"For reference, {work.source_name} chose {policy_text(work.source)}."
        self._lead.update(one_line(lead))
        self._path.display = bool(walk.steps)
        self._path.update(lines(*(self._path_line(n, *step) for n, step in enumerate(walk.steps))))
        self._card.border_subtitle = one_line(work.rules.diagram.title)
        self._yes.display = self._no.display = question is not None
        self._next.display = question is None
        if question is not None:
            self._card.border_title = f"Question {self._at + 1}"
            texts = ((question.text, "bold"), (question.help, ""), self._example(question))
            self._text.update(lines(*(literal(text, style) for text, style in texts if text)))
        elif walk.outcome is not None:
            policy = walk.outcome.policy
            self._card.border_title = "The policy"
            verdict = literal(f"{walk.outcome.label} ({policy.code})", "bold $text-success")
            self._text.update(lines(verdict, literal(policy.meaning)))

    def _example(self, question: Question) -> tuple[str, str]:
        """The source case's own warning signs say more than a general example."""
        work, outcome = self.work, self.work.rules.diagram.outcomes.get(question.yes)
        signs = work.source["warning_signs"] if work.source else ""
        if signs and outcome is not None and outcome.policy.code == "CBM":
            return f"Signs in {work.source_name}: {signs}", "$text-accent"
        return question.example, MUTED

    def _path_line(self, position: int, question: Question, answer: bool) -> Content:
        here = position == self._at
        line = Content.assemble(
            f"{'▸' if here else ' '}{position + 1:>2} ",
            (f"{yes_or_no(answer).capitalize():<4}", "bold"),
            one_line(question.text, "bold" if here else MUTED),
        )
        return line.stylize(Style.from_meta({"question": position}))
