"""What the tabs show first, made in the background so that they open at once."""

from contextlib import suppress
from importlib import import_module

from rcmcbr.cycle.plan.plan import Plan, make_plan
from rcmcbr.errors import RcmcbrError
from rcmcbr.tui.risk.board import usual_board
from rcmcbr.tui.session import Session
from rcmcbr.tui.studies.shelf import read_shelf

# With fewer cases, a tab is ready before the eye has moved to it.
_WORTH_PREPARING = 2000


def whole_plan(session: Session) -> Plan:
    return make_plan(session.cases(), session.workspace)


def prepare_tabs(session: Session) -> None:
    if len(session.cases()) < _WORTH_PREPARING:
        return
    for name in ("cases", "risk", "studies", "plan"):
        import_module(f"rcmcbr.tui.{name}.tab")
    for make in (usual_board, whole_plan, read_shelf):
        with suppress(RcmcbrError):  # its tab will say what is wrong
            session.remembered(make)
