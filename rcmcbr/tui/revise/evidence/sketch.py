"""A small fault tree from causes and opinions, for a failure that has no data."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup, VerticalScroll
from textual.widgets import Static

from rcmcbr.cases.intervals import parse_interval
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import analyse_tree
from rcmcbr.faulttree.study.creating import SKETCH_SCALE, Sketch, preview_sketch, save_sketch
from rcmcbr.faulttree.study.record import Study
from rcmcbr.fuzzy.scales import SCALES_FILE, load_scales
from rcmcbr.progress import Progress
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.widgets.dialogs import Confirm, Dialog, button, error_message
from rcmcbr.tui.widgets.field import Field, FieldRow
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.text import MUTED, WARNING, literal
from rcmcbr.wording import percent

_COMBINE = {
    False: "● any one cause  ○ all of them together",
    True: "○ any one cause  ● all of them together",
}


class CauseRow(HorizontalGroup):
    DEFAULT_CSS = "CauseRow > Field { margin-left: 1; }"

    def __init__(self, cause: str = "") -> None:
        super().__init__()
        self.cause = Field(cause, placeholder="A cause")
        self.opinions = Field(placeholder="A word from each, such as High, Low")

    def compose(self) -> ComposeResult:
        yield from (self.cause, self.opinions)


class SketchDialog(Dialog[Study]):
    """Closes with the study, once it is saved."""

    AUTO_FOCUS = "Field"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save"),
        Binding("ctrl+t", "switch"),
        Binding("up", "app.focus_previous"),
        Binding("down", "app.focus_next"),
    ]
    DEFAULT_CSS = """
    SketchDialog #heads { margin-top: 1; }
    SketchDialog #heads > Static { width: 1fr; padding-left: 2; text-style: bold; }
    SketchDialog #combine > Static { width: 16; padding-left: 1; color: $text-muted; }
    """

    def __init__(self, work: Work) -> None:
        super().__init__("Estimate the occurrence from its causes", classes="large")
        self._workspace = work.session.workspace
        self._failure, self._equipment = work["functional_failure"], work["equipment"]
        self._people = Field(placeholder="Who gives opinions, such as Mechanic, Operator")
        self._period, self._needs_all = Field("1 year"), False
        self._switch = button(f"{_COMBINE[False]}  (Ctrl+T)", "screen.switch")
        self._switch.can_focus = False
        self._rows = [CauseRow(work["failure_cause"]), CauseRow()]
        self._causes, self._result = VerticalScroll(*self._rows, can_focus=False), Static()
        self._trying, self._saving = Job(), Job("Saving")
        scale = load_scales(self._workspace.override(SCALES_FILE))[SKETCH_SCALE]
        self._words = ", ".join(f"{term.name} {percent(term.position)}" for term in scale.terms)

    def body(self) -> ComposeResult:
        yield FieldRow("People", self._people)
        yield FieldRow("Likely within", self._period)
        yield HorizontalGroup(Static("It fails from"), self._switch, id="combine")
        yield HorizontalGroup(Static("Cause"), Static("How likely, in their order"), id="heads")
        yield self._causes
        yield Static(literal(f"Words: {self._words}"), classes="note")
        yield from (self._result, self._trying, self._saving)

    def buttons(self) -> ComposeResult:
        yield button("Save as a study (Ctrl+S)", "screen.save", primary=True)
        yield button("Cancel (Esc)", "screen.close")

    async def on_field_edited(self) -> None:
        if self._rows[-1].cause.value.strip():
            self._rows.append(CauseRow())
            await self._causes.mount(self._rows[-1])
        self._try()

    def on_field_submitted(self) -> None:
        self.focus_next()

    def action_switch(self) -> None:
        self._needs_all = not self._needs_all
        self._switch.label = literal(f"{_COMBINE[self._needs_all]}  (Ctrl+T)")
        self._try()

    def action_save(self) -> None:
        self._trying.cancel()
        try:
            sketch = self._sketch()
        except RcmcbrError as error:
            self._complain(error, WARNING)
            return
        if not self._saving.busy:
            self._saving.start(
                lambda _: save_sketch(sketch, self._workspace),
                self.dismiss,
                lambda error: self._complain(error, WARNING),
            )
            self._saving.hold_keys()

    def action_close(self) -> None:
        if any(row.opinions.value.strip() for row in self._rows):
            self.close_if_sure(Confirm("Discard these opinions?", "They are not saved.", "Discard"))
        else:
            self.dismiss(None)

    def _try(self) -> None:
        try:
            sketch = self._sketch()
        except RcmcbrError as error:
            self._trying.cancel()
            self._complain(error)
            return
        period = self._period.value

        def chance(_: Progress) -> str:
            probability = analyse_tree(preview_sketch(sketch, self._workspace)).probability
            return f"The chance of the failure within {period}: {percent(probability)}"

        self._trying.start(
            chance, lambda text: self._result.update(literal(text, "bold")), self._complain
        )

    def _complain(self, error: Exception, style: str = MUTED) -> None:
        self._result.update(literal(error_message(error), style))

    def _sketch(self) -> Sketch:
        hours = parse_interval(self._period.value).hours
        if hours is None:
            raise RcmcbrError('Give the period in time, such as "1 year" or "6 months".')
        typed = [(row.cause.value.strip(), row.opinions.value) for row in self._rows]
        causes = _opinions(_split(self._people.value), [row for row in typed if any(row)])
        return Sketch(
            self._failure, causes, hours, "all" if self._needs_all else "any", self._equipment
        )


def _opinions(people: list[str], rows: Sequence[tuple[str, str]]) -> dict[str, dict[str, str]]:
    """With nobody named, the people are numbered."""
    most = max((len(_split(words)) for _, words in rows), default=0)
    people = people or [f"E{number + 1}" for number in range(most)]
    if "" in people or len(set(people)) < len(people):
        raise RcmcbrError("Give each person a name of their own.")
    if most > len(people):
        raise RcmcbrError("There are more opinions than people. Name everyone under People.")
    causes = {cause: dict(zip(people, _split(words), strict=False)) for cause, words in rows}
    if "" in causes or len(causes) < len(rows):
        raise RcmcbrError("Give each cause a name of its own.")
    return causes


def _split(text: str) -> list[str]:
    listed = text.replace(";", ",").rstrip(", ")
    return [part.strip() for part in listed.split(",")] if listed else []
