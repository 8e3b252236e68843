"""What the tabs show first, made in the background so that they open at once."""

from contextlib import suppress
from importlib import import_module

from rcmcbr.cycle.evidence.sources import Sources
from rcmcbr.cycle.plan.plan import Plan, make_plan
from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.plan.entry import entry_at
from rcmcbr.reports.views.plan import verdict
from rcmcbr.tui.risk.board import usual_board
from rcmcbr.tui.session import Session
from rcmcbr.tui.studies.shelf import read_shelf

# With fewer cases, a tab is ready before the eye has moved to it.
_WORTH_PREPARING = 2000


def whole_plan(session: Session) -> Plan:
    return with_totals(make_plan(session.cases(), session.workspace))


def with_totals(plan: Plan) -> Plan:
    """A plan works these out at their first use, which must not be on the screen's thread."""
    verdict(plan)
    for position in plan.lists["tasks"][:1]:
        entry_at(plan, position)
    return plan


def review_sources(session: Session) -> Sources:
    sources = Sources(session.workspace)
    sources.read()
    return sources


def prepare_tabs(session: Session) -> None:
    if len(session.cases()) < _WORTH_PREPARING:
        return
    for name in ("cases", "risk", "studies", "plan"):
        import_module(f"rcmcbr.tui.{name}.tab")
    for make in (usual_board, whole_plan, read_shelf, review_sources):
        with suppress(RcmcbrError):  # its tab will say what is wrong
            session.remembered(make)
