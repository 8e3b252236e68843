"""The ways into the Revise screen. `back` hears of the retained case, or None, when it closes."""

from collections.abc import Callable, Mapping

from textual.dom import DOMNode

from rcmcbr.cases.case import Case
from rcmcbr.cycle.drafts import Draft
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.session import Session
from rcmcbr.tui.widgets.dialogs import show_error
from rcmcbr.tui.widgets.job import Job

Back = Callable[[Case | None], None] | None


def reuse_case(
    node: DOMNode, session: Session, case: Case | None, typed: Mapping[str, str], back: Back = None
) -> None:
    """A new case that starts from `case`, or from a blank."""
    _open(node, lambda: Work.reusing(session, case, typed), back)


def revise_again(node: DOMNode, session: Session, case: Case, back: Back = None) -> None:
    """Retaining it supersedes `case`. A draft of the same revision is taken up again."""
    _open(node, lambda: Work.reopening(session, case), back)


def resume_draft(job: Job, session: Session, draft: Draft, back: Back = None) -> None:
    source = draft.revision.from_case
    job.start(
        lambda _: session.cases().find(source) if source else None,
        lambda case: _open(job, lambda: Work.resuming(session, draft, case), back),
    )
    job.hold_keys()


def _open(node: DOMNode, begin: Callable[[], Work], back: Back) -> None:
    from rcmcbr.tui.revise.screen import ReviseScreen

    try:
        work = begin()
    except Exception as error:
        show_error(node, error)
    else:
        node.app.push_screen(ReviseScreen(work), back)
