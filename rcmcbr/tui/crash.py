"""What the planner reads, in place of a traceback, when a fault ends the app."""

import platform
import traceback

from rcmcbr.cases.workspace import default_casebase
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tui.widgets.dialogs import error_message
from rcmcbr.version import __version__


def last_words(error: Exception, draft_kept: bool | None) -> str:
    """`draft_kept` is None if no revision was under way."""
    draft = {
        None: "",
        True: "Your unfinished case is kept as a draft. Start the app again, and it is on Find.",
        False: "Your unfinished case could not be saved as a draft.",
    }[draft_kept]
    parts = (
        f"rcmcbr had to close. {error_message(error)}",
        "The cases that you retained are safe.",
        draft,
        _report(error),
    )
    return "\n".join(filter(None, parts))


def _report(error: Exception) -> str:
    path = default_casebase().parent / "last-fault.txt"
    system = f"rcmcbr {__version__}, Python {platform.python_version()}, {platform.system()}\n"
    details = system + "".join(traceback.format_exception(error))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, details.encode("utf-8", "backslashreplace"))
    except (OSError, RcmcbrError):
        return f"To report the fault, send this:\n{details}"
    return f"To report the fault, send {path}"
