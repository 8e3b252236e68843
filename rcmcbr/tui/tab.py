"""What the tabs of the main screen have in common."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.message import Message

from rcmcbr.tui.session import Session
from rcmcbr.tui.widgets.job import Job


class Tab(Vertical):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "cancel_jobs", show=False)]

    class Wrote(Message):
        """Post this after changing the workspace, so that the change shows at once."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def reload(self) -> None:
        """Called when the tab is first shown, and when in view after the workspace changed."""

    def enter(self) -> None:
        """Called each time that the tab is turned to. It places the cursor."""
        first = next((w for w in self.screen.focus_chain if self in w.ancestors), None)
        self.screen.set_focus(first)

    def action_cancel_jobs(self) -> None:
        for job in self.query(Job):
            if job.cancellable:
                job.cancel()
