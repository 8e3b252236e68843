"""Who changed a case, and when."""

import getpass
from datetime import datetime


def signature(action: str, by: str = "") -> dict[str, str]:
    """The ACTION_by and ACTION_at cells. Excel leaves a time with a zone offset as it is."""
    now = datetime.now().astimezone().isoformat(timespec="seconds")
    return {f"{action}_by": by or user_name(), f"{action}_at": now}


def user_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"
