"""The count of cases at each severity and occurrence, as a map."""

from typing import ClassVar

import numpy as np
from textual import events
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.content import Content
from textual.message import Message
from textual.style import Style
from textual.widget import Widget

from rcmcbr.risk.overview import square_counts
from rcmcbr.tui.risk.board import Board
from rcmcbr.tui.widgets.text import MUTED, literal

Square = tuple[int, int]
_MARGIN = 3
_TINT_FILLED, _TINT_EMPTY = 0.5, 0.13


class Matrix(Widget, can_focus=True):
    """The cursor goes through the squares that hold a case, the most severe first."""

    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "step(1)", "Square", key_display="↑↓"),
        Binding("up", "step(-1)", show=False),
        Binding("enter", "app.focus_next", "Its cases"),
    ]

    class Moved(Message):
        pass

    def __init__(self) -> None:
        super().__init__(classes="pane")
        self.border_title = "Severity ↑ by occurrence →"
        self.square: Square = (0, 0)
        self._counts = np.zeros((1, 1), np.intp)
        self._filled: list[Square] = []

    def show(self, board: Board) -> None:
        self._counts = square_counts(board.squares, board.matrix_size)
        self._filled = [(s + 1, o + 1) for s, o in np.argwhere(self._counts).tolist()][::-1]
        if self.square not in self._filled:
            self.square = next(iter(self._filled), (0, 0))
        self.refresh()

    def action_step(self, step: int) -> None:
        if self._filled:
            at = self._filled.index(self.square) + step
            self._move_to(self._filled[at % len(self._filled)])

    def on_click(self, event: events.Click) -> None:
        if (square := tuple(event.style.meta.get("square", ()))) in self._filled:
            self._move_to(square)

    def render(self) -> Content:
        levels = range(1, len(self._counts) + 1)
        width = max(3, (self.size.width - _MARGIN) // len(levels))
        height = max(1, (self.size.height - 1) // len(levels))
        lines = []
        for severity in reversed(levels):
            for line in range(height):
                worded = line == (height - 1) // 2
                label = literal(f"{severity if worded else '':>2} ", MUTED)
                cells = (self._cell((severity, level), width, worded) for level in levels)
                lines.append(Content.assemble(label, *cells))
        axis = " " * _MARGIN + "".join(f"{level:^{width}}" for level in levels)
        return Content("\n").join([*lines, literal(axis, MUTED)])

    def _move_to(self, square: Square) -> None:
        self.square = square
        self.refresh()
        self.post_message(self.Moved())

    def _cell(self, square: Square, width: int, worded: bool) -> Content:
        count, here = int(self._counts[square[0] - 1, square[1] - 1]), square == self.square
        text = "▸" * here + _count_text(count, width - 1) if worded else ""
        page, ink = self.background_colors[1], self.colors[3]
        tint = page.blend(self._heat(square), _TINT_FILLED if count else _TINT_EMPTY)
        style = Style(ink, page, bold=True) if here else Style(tint, ink, bold=bool(count))
        return Content(f"{text:^{width}}").stylize(style + Style.from_meta({"square": square}))

    def _heat(self, square: Square) -> Color:
        """A steady slope, since where risk stops being tolerable is the plant's to say."""
        theme, top = self.app.current_theme, max(len(self._counts) - 1, 1)
        cool, warm, hot = (Color.parse(str(c)) for c in (theme.success, theme.warning, theme.error))
        heat = (sum(square) - 2) / top
        return cool.blend(warm, heat) if heat < 1 else warm.blend(hot, min(1, (heat - 1) * 2))


def _count_text(count: int, room: int) -> str:
    if not count:
        return "·"
    return str(count) if len(str(count)) <= room or count < 1000 else f"{count / 1000:.0f}k"
