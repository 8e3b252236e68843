"""What the steps of a revision have in common."""

from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.message import Message

from rcmcbr.cycle.evidence.advisor import Offers
from rcmcbr.cycle.evidence.decisions import accept
from rcmcbr.cycle.evidence.suggestion import Step as Topic
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.widgets.field import Field, FieldRow


class Step(VerticalScroll, can_focus=False, inherit_bindings=False):
    SCOPED_CSS = False
    DEFAULT_CSS = """
    Step { padding: 0 1; }
    Step > .lead { margin-bottom: 1; color: $text-muted; }
    .-tall Step { padding: 1 1 0 1; }
    """
    NAME: ClassVar[str]
    COLUMNS: ClassVar[tuple[str, ...]] = ()
    EVIDENCE: ClassVar[tuple[Topic, ...]] = ()
    EVIDENCE_TITLE: ClassVar[str] = "Evidence"
    PLOTS: ClassVar[bool] = False  # whether a tall screen has room for a suggestion's chart
    TYPED: ClassVar[bool] = False

    class Finished(Message):
        """On to the next step."""

    class Moved(Message):
        """The cursor is at another rating or question, which may have other evidence."""

    def __init__(self, work: Work) -> None:
        super().__init__()
        self.work = work

    def enter(self, column: str = "") -> None:
        """Place the cursor: at `column`, if one is named."""

    def show(self) -> None:
        """Bring the widgets up to date with the revision."""

    def wants(self, suggestion: Suggestion) -> bool:
        """Whether it bears on what the cursor is at."""
        return True

    def take(self, suggestion: Suggestion) -> None:
        self.work.update(accept(self.work.revision, suggestion))

    def consider(self, offers: Offers) -> None:
        """New evidence has come."""


class FormStep(Step):
    """A step of text boxes, one for each of its COLUMNS."""

    TYPED = True
    # For the footer: the field itself handles the key.
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "app.focus_next", "Next")]
    SCOPED_CSS = False
    DEFAULT_CSS = ".-tall FormStep FieldRow { margin-bottom: 1; }"

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        self.fields: dict[str, Field] = {}

    def rows(self, labels: Iterable[tuple[str, str, str]]) -> Iterable[FieldRow]:
        for column, label, hint in labels:
            self.fields[column] = Field(self.work[column], name=column, placeholder=hint)
            yield FieldRow(label, self.fields[column])

    def enter(self, column: str = "") -> None:
        self.screen.set_focus(self.fields[column or self.COLUMNS[0]])

    def show(self) -> None:
        for column, field in self.fields.items():
            field.value = self.work[column]

    def on_field_edited(self, event: Field.Edited) -> None:
        self.work.set({str(event.field.name): event.field.value})

    def on_field_submitted(self, event: Field.Submitted) -> None:
        later = self.COLUMNS[self.COLUMNS.index(str(event.field.name)) + 1 :]
        if later:
            self.enter(later[0])
        else:
            self.post_message(self.Finished())
