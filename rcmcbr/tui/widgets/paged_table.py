"""A table that asks only for the page in view, so that its length does not matter.

Textual's DataTable measures every row that it is given, and cannot fit columns to the screen.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from rcmcbr.reports.document import Cell
from rcmcbr.tui.widgets.text import one_line

_MARK = "▸"


@dataclass(frozen=True)
class Column:
    """`width` is the least. Spare room is shared by `grow`; an `optional` column may be hidden."""

    title: str
    width: int
    grow: int = 0
    right: bool = False
    optional: bool = False


class PagedTable(ScrollView, can_focus=True):
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
        Binding("pageup", "turn(-1)", show=False),
        Binding("pagedown", "turn(1)", show=False),
        Binding("home", "jump(0)", show=False),
        Binding("end", "jump(1)", show=False),
    ]
    COMPONENT_CLASSES: ClassVar[set[str]] = {"table--header", "table--cursor"}
    DEFAULT_CSS = """
    PagedTable { height: 1fr; overflow-x: hidden; }
    PagedTable > .table--header { text-style: bold; background: $panel; }
    PagedTable > .table--cursor { background: $primary 20%; }
    PagedTable:focus > .table--cursor { background: $primary 40%; text-style: bold; }
    """

    @dataclass
    class Highlighted(Message):
        table: "PagedTable"
        index: int

    @dataclass
    class Selected(Message):
        """By Enter or a double click."""

        table: "PagedTable"
        index: int

    @dataclass
    class HeaderClicked(Message):
        table: "PagedTable"
        column: int

    def __init__(
        self,
        columns: Sequence[Column] = (),
        *,
        empty: str = "",
        id: str | None = None,
        classes: str = "",
    ) -> None:
        """`empty` is said when there are no rows."""
        super().__init__(id=id, classes=classes)
        self.columns, self.empty = columns, empty
        self.count = self.cursor = 0
        self.row: Callable[[int], Sequence[Cell]] = lambda index: ()

    def show(self, count: int, row: Callable[[int], Sequence[Cell]], cursor: int = 0) -> None:
        """`row(index)` gives one cell for each column. Set `columns` first to change them."""
        self.count, self.row = count, row
        self.virtual_size = Size(0, count + 1)
        self.move_to(cursor)

    def move_to(self, index: int) -> None:
        self.cursor = max(0, min(index, self.count - 1))
        self.border_subtitle = f"{self.cursor + 1:,} of {self.count:,}" if self.count else ""
        self._keep_cursor_in_view()
        self.refresh()
        if self.count:
            self.post_message(self.Highlighted(self, self.cursor))

    def action_move(self, rows: int) -> None:
        self.move_to(self.cursor + rows)

    def action_turn(self, pages: int) -> None:
        self.move_to(self.cursor + pages * self._page)

    def action_jump(self, end: int) -> None:
        self.move_to(end * self.count)

    def on_key(self, event: events.Key) -> None:
        # Not a binding, so that the owner can name Enter in the footer.
        if event.key == "enter" and self.count:
            event.stop()
            self.post_message(self.Selected(self, self.cursor))

    def on_resize(self) -> None:
        self._keep_cursor_in_view()

    def on_click(self, event: events.Click) -> None:
        place = event.get_content_offset(self)
        if place is None:
            return
        index = self.scroll_offset.y + place.y - 1
        if place.y == 0:
            edge = 0
            for column, width in self._widths().items():
                edge += width + 1
                if place.x <= edge:
                    self.post_message(self.HeaderClicked(self, column))
                    return
        elif index < self.count:
            self.move_to(index)
            if event.chain == 2:
                self.post_message(self.Selected(self, index))

    def render_line(self, y: int) -> Strip:
        index, style = self.scroll_offset.y + y - 1, self.rich_style
        if y == 0:
            text = " " + self._line([column.title for column in self.columns])
            style = self.get_component_rich_style("table--header")
        elif index >= self.count:
            text = " " + self.empty if index == 0 else ""
        elif index == self.cursor:
            text = _MARK + self._line(self.row(index))
            style = self.get_component_rich_style("table--cursor")
        else:
            text = " " + self._line(self.row(index))
        return Strip([Segment(set_cell_size(text, self.size.width), style)])

    @property
    def _page(self) -> int:
        return max(1, self.size.height - 1)

    def _keep_cursor_in_view(self) -> None:
        if self.size.height:
            top = min(self.cursor, max(self.scroll_offset.y, self.cursor - self._page + 1))
            self.scroll_to(y=top, animate=False, immediate=True, force=True)

    def _widths(self) -> dict[int, int]:
        room = self.scrollable_content_region.width
        shown = dict(enumerate(self.columns))
        for position in reversed(range(len(self.columns))):
            if shown[position].optional and sum(c.width + 1 for c in shown.values()) > room:
                del shown[position]
        spare = max(0, room - sum(column.width + 1 for column in shown.values()))
        shares = sum(column.grow for column in shown.values()) or 1
        return {position: c.width + spare * c.grow // shares for position, c in shown.items()}

    def _line(self, cells: Sequence[Cell]) -> str:
        parts = []
        for position, width in self._widths().items():
            text = one_line(cells[position]).plain
            gap = " " * (width - cell_len(text))
            if cell_len(text) > width:
                text = set_cell_size(text, width - 1) + "…"
            parts.append(gap + text if self.columns[position].right else text + gap)
        return " ".join(parts)
