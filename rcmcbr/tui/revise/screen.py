"""The Revise screen: it moves between the steps, keeps the draft, and retains the case."""

from contextlib import suppress
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Vertical
from textual.screen import Screen
from textual.timer import Timer

from rcmcbr.cases.case import Case
from rcmcbr.cycle.evidence.sources import Choice
from rcmcbr.cycle.retention import gaps, retain
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.tui.revise.description import DescriptionStep
from rcmcbr.tui.revise.diagram import DiagramStep
from rcmcbr.tui.revise.evidence.links import LinksDialog
from rcmcbr.tui.revise.evidence.panel import EvidencePanel
from rcmcbr.tui.revise.retained import RetainedDialog
from rcmcbr.tui.revise.review import ReviewStep
from rcmcbr.tui.revise.risk import RiskStep
from rcmcbr.tui.revise.step import Step
from rcmcbr.tui.revise.summary import Summary
from rcmcbr.tui.revise.task import TaskStep
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.widgets.bar import Bar
from rcmcbr.tui.widgets.dialogs import Confirm, show_error
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.keys import Keys

STEPS: tuple[type[Step], ...] = (DescriptionStep, RiskStep, DiagramStep, TaskStep, ReviewStep)
_NAMES = [step.NAME for step in STEPS]
_DRAFT_SECONDS = 0.5


class ReviseScreen(Screen[Case | None]):
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(f"f{n + 2}", f"go({n})", show=False, priority=True) for n in range(len(STEPS))),
        Binding("pagedown", "turn(1)", "Next step", key_display="PgDn", priority=True),
        Binding("pageup", "turn(-1)", show=False, priority=True),
        Binding("escape", "leave", "Leave"),
        Binding("ctrl+t", "evidence('take')", show=False),
        Binding("ctrl+n", "evidence('next')", show=False),
        Binding("ctrl+s", "evidence('mark_sound')", show=False),
        Binding("ctrl+o", "evidence('open')", show=False),
        Binding("ctrl+l", "match", "Match evidence"),
    ]
    DEFAULT_CSS = """
    ReviseScreen.-wide > #body { layout: horizontal; }
    ReviseScreen.-tall .snug { max-height: 21; }
    """

    def __init__(self, work: Work) -> None:
        super().__init__()
        self.work = work
        self._steps = [step(work) for step in STEPS]
        self.step = self._steps[_NAMES.index(work.step) if work.step in _NAMES else 0]
        self._bar, self._stage, self._summary = Bar(_NAMES), Container(), Summary(work)
        self._saving = Job("Saving")
        self.evidence, self._matching = EvidencePanel(work), Job("Reading the history and studies")
        self._visited: set[Step] = set(self._steps[: self._steps.index(self.step)])
        self._draft_timer: Timer | None = None
        self._draft_failed = self._retained = False

    def compose(self) -> ComposeResult:
        yield self._bar
        with Container(id="body"):
            yield Vertical(self._stage, self.evidence)
            yield self._summary
        yield from (self._matching, self._saving)
        yield Keys()

    async def on_mount(self) -> None:
        self._bar.remark(self.work.session.name)
        self.work.on_change = self._changed
        await self.action_go(self._steps.index(self.step))

    def on_unmount(self) -> None:
        if self._draft_timer is not None and not self._retained:
            with suppress(RcmcbrError):
                self.work.save_draft()

    def rescue_draft(self) -> bool | None:
        """Whether the draft could be saved as a fault ends the app. None if none is needed."""
        if self._retained:
            return None
        try:
            self.work.save_draft()
        except Exception:
            return False
        return True

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "turn" and parameters == (1,) and self.step is self._steps[-1]:
            return False
        if action in ("evidence", "match"):
            return bool(self.step.EVIDENCE)
        return not (self._saving.busy and action in ("go", "turn", "leave"))

    async def action_go(self, index: int, column: str = "") -> None:
        left, self.step = self.step, self._steps[index]
        self.work.step = self.step.NAME
        if left is not self.step:
            self._visited.add(left)
            left.display = False
            self._save_soon()
        self.work.ratings_seen = any(isinstance(step, RiskStep) for step in self._visited)
        self.step.display = True
        if not self.step.is_attached:
            await self._stage.mount(self.step)
        self._bar.point_at(index)
        self._stage.set_class(isinstance(self.step, RiskStep | TaskStep), "snug")
        self.step.enter(column)
        self._show()

    async def action_turn(self, steps: int) -> None:
        await self.action_go(max(0, self._steps.index(self.step) + steps))

    async def on_bar_chosen(self, event: Bar.Chosen) -> None:
        await self.run_action(f"go({event.index})")

    async def on_step_finished(self) -> None:
        await self.run_action("turn(1)")

    def on_evidence_panel_shown(self, event: EvidencePanel.Shown) -> None:
        self._summary.set_class(event.anything, "squeezed")

    def on_resize(self) -> None:
        self.evidence.refit()

    def on_step_moved(self) -> None:
        self.evidence.follow(self.step)

    def action_evidence(self, deed: str) -> None:
        getattr(self.evidence, deed)()

    def action_match(self) -> None:
        work, revision, step = self.work, self.work.revision, self.step

        def read(_: Progress) -> tuple[dict[str, list[Choice]], dict[str, Choice | None]]:
            advisor = work.session.advisor
            offers = advisor.offers(revision, work.rules, *step.EVIDENCE)
            return advisor.choices(revision), {"history": offers.history, "study": offers.study}

        def chosen(inputs: dict[str, str] | None) -> None:
            work.set_inputs(inputs or {})

        self._matching.start(read, lambda found: self.app.push_screen(LinksDialog(*found), chosen))
        self._matching.hold_keys()

    async def on_review_step_mend(self, event: ReviewStep.Mend) -> None:
        index = next((n for n, step in enumerate(STEPS) if event.column in step.COLUMNS), 0)
        await self.action_go(index, event.column)

    def on_review_step_approved(self, event: ReviewStep.Approved) -> None:
        work, revision = self.work, event.revision
        if not (self._saving.busy or self._retained):
            self._save_draft()
            faults: list[str] = []
            self._saving.start(
                lambda _: retain(work.session.workspace, revision, work.rules, warn=faults.extend),
                lambda case: self._stored(case, faults),
                lambda error: show_error(self, error, "Your answers are kept. Retain it again."),
            )
            self._saving.hold_keys()

    def action_leave(self) -> None:
        """A case that was only looked at leaves no draft."""
        if self._draft_timer is None and not (self.work.draft_name or self._draft_failed):
            self.dismiss(None)
        elif self._save_draft():
            self.app.notify("Kept as a draft, on the Find tab.", timeout=3)
            self.dismiss(None)
        else:
            question = "The draft could not be saved. If you leave now, its answers are lost."
            self.app.push_screen(Confirm("Leave without a draft?", question, "Leave"), self._left)

    def _left(self, sure: bool | None) -> None:
        if sure:
            self.dismiss(None)

    def _stored(self, case: Case, faults: list[str]) -> None:
        self._retained = True
        self.work.discard_draft()
        self.dismiss(case)
        self.app.push_screen(RetainedDialog(case, self.work.session.name, faults))

    def _changed(self) -> None:
        self._save_soon()
        self._show()

    def _show(self) -> None:
        self.step.show()
        self.evidence.follow(self.step)
        self._summary.show()
        missing = {gap.column for gap in gaps(self.work.revision, self.work.rules)}
        if "answers" in missing:
            missing.add("task")
        for index, step in enumerate(self._steps[:-1]):
            self._bar.tick(index, step in self._visited and missing.isdisjoint(step.COLUMNS))

    def _save_soon(self) -> None:
        if self._draft_timer is None:
            self._draft_timer = self.set_timer(_DRAFT_SECONDS, self._save_draft)

    def _save_draft(self) -> bool:
        if self._draft_timer is not None:
            self._draft_timer.stop()
            self._draft_timer = None
        try:
            if not self._retained:
                self.work.save_draft()
        except RcmcbrError as error:
            if not self._draft_failed:
                self.notify(str(error), title="No draft is being kept", severity="warning")
            self._draft_failed = True
            return False
        return True
