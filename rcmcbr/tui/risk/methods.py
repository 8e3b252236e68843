"""The choice of a ranking method, in a planner's words."""

from collections.abc import Callable

from textual.dom import DOMNode

from rcmcbr.risk.methods.catalogue import METHODS
from rcmcbr.risk.methods.method import Method
from rcmcbr.tui.widgets.dialogs import Choose

_ABOUT = {
    "rpn": "Severity × occurrence × detection. Familiar, with many ties",
    "fuzzy-rpn": "The three ratings as words, each with its weight",
    "action-priority": "High, medium or low by a table that puts severity first",
    "rim": "The usual choice: distance from the harmless ideal, weighted",
    "rough-rim": "RIM that keeps the spread between several people's ratings",
    "rough-topsis": "Nearness to the worst failure here, and distance from the best",
    "rough-mabac": "How far each failure stands above the typical one",
    "mamdani": "If-then rules, which the workspace can change",
    "grey": "Likeness to a failure with the lowest ratings, weighted",
}


def choose_method(node: DOMNode, current: Method | None, chosen: Callable[[Method], None]) -> None:
    methods = list(METHODS.values())
    choices = [(m.title[0].upper() + m.title[1:], _ABOUT.get(m.name, "")) for m in methods]
    node.app.push_screen(
        Choose("Rank by", choices, methods.index(current) if current else 0),
        lambda index: None if index is None else chosen(methods[index]),
    )
