"""Comparing text as people mean it."""

import re
import unicodedata

_NOT_WORD = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """Lower case, without accents, invisible characters or repeated spaces."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(text.casefold().split())


def name_key(text: str) -> str:
    """The form in which headers and terms are compared: "Failure-Mode " is "failure_mode"."""
    return _NOT_WORD.sub("_", fold(text)).strip("_")
