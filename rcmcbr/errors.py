"""The one error that users see."""

from collections.abc import Iterable

from rcmcbr.wording import some


class RcmcbrError(Exception):
    """Bad input or a failed save. The message names the place and the remedy."""

    def __init__(self, message: str, *, title: str = "Cannot continue") -> None:
        super().__init__(message)
        self.title = title


def unknown_choice(what: str, given: str, valid: Iterable[str], place: str = "") -> RcmcbrError:
    """Refuse a name, with the nearest valid one and the list of them."""
    from rapidfuzz import fuzz, process

    choices = list(valid)
    nearest = process.extractOne(given, choices, scorer=fuzz.ratio, processor=str.casefold)
    message = f"{place}: " if place else ""
    message += f'"{given[:80]}" is not a known {what}.'
    if nearest:
        message += f' The nearest is "{nearest[0]}". Use one of: {some(choices, 30)}.'
    return RcmcbrError(message, title=f"Unknown {what}")
