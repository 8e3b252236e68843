"""The app's light and dark looks, and the memory of which was last used."""

import os
from contextlib import suppress

from textual.theme import Theme

from rcmcbr.cases.workspace import cache_folder

DARK = Theme(
    "rcmcbr-dark",
    primary="#4c9be8",
    accent="#f0b35a",
    warning="#f0b35a",
    error="#f07178",
    success="#62c78c",
    foreground="#e2e7ee",
    background="#14181f",
    surface="#1b212b",
    panel="#263040",
    variables={"text-muted": "#a3adbb", "border-blurred": "#465266"},
)
LIGHT = Theme(
    "rcmcbr-light",
    primary="#1863b0",
    accent="#a85a00",
    warning="#a85a00",
    error="#b92537",
    success="#1d7a43",
    foreground="#1b2330",
    background="#fbfcfd",
    surface="#f1f4f8",
    panel="#dde4ed",
    dark=False,
    variables={"text-muted": "#525e6e", "border-blurred": "#a5b0bf"},
)


def first_theme() -> str:
    """The last one chosen, or else light if the terminal says that its background is."""
    with suppress(OSError, ValueError):
        name = (cache_folder() / "theme").read_text(encoding="utf-8")
        if name in (DARK.name, LIGHT.name):
            return name
    return LIGHT.name if os.environ.get("COLORFGBG", "").endswith((";7", ";15")) else DARK.name


def remember_theme(name: str) -> None:
    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        (cache_folder() / "theme").write_text(name, encoding="utf-8")
