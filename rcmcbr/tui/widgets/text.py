"""Users' text for widgets. Textual reads a plain string as markup, so never hand it one."""

from textual.content import Content

from rcmcbr.reports.document import Cell
from rcmcbr.reports.terminal import plain

MUTED = "$text-muted"
KEY = "bold $text-accent"
WARNING = "bold $text-warning"


def literal(text: Cell, style: str = "") -> Content:
    content = Content(plain(text).plain.expandtabs(4))
    return content.stylize(style) if style else content


def one_line(text: Cell, style: str = "") -> Content:
    return literal(" ↵ ".join(plain(text).plain.splitlines()), style)


def lines(*parts: Content | None) -> Content:
    """One under another, leaving out those that are None."""
    return Content("\n").join(part for part in parts if part is not None)


def bar(fraction: float, cells: int) -> str:
    """Not of full blocks, which would run into the bars above and below."""
    return "■" * round(fraction * cells)
