"""A Document as Rich renderables, for the commands and the app."""

import re
from collections.abc import Iterator

from rich import box
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from rcmcbr.reports.document import (
    Bars,
    Block,
    Cell,
    Chart,
    Document,
    Facts,
    Grid,
    Outline,
    Paragraph,
    cell_text,
)

_TONES = {"plain": "", "verdict": "bold", "warning": "bold", "note": "dim"}
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_BAR_WIDTH = 24


def plain(cell: Cell, style: str = "") -> Text:
    """Users' text as text: neither markup nor terminal control codes."""
    return Text(_CONTROL.sub("\ufffd", cell_text(cell).replace("\r\n", "\n")), style=style)


def render(document: Document) -> RenderableType:
    parts: list[RenderableType] = [plain(document.title, "bold")] if document.title else []
    for block in document.blocks:
        if parts:
            parts.append(Text())
        parts.extend(_render_block(block))
    return Group(*parts)


def _render_block(block: Block) -> Iterator[RenderableType]:
    if isinstance(block, Paragraph):
        prefix = "Warning: " if block.tone == "warning" else ""
        yield plain(prefix + block.text, _TONES[block.tone])
        return
    if block.title:
        yield plain(block.title, "bold")
    match block:
        case Facts():
            yield _facts(block)
        case Grid():
            yield _grid(block)
        case Bars():
            yield _bars(block)
        case Outline():
            yield from _outline(block)
        case Chart():
            from rcmcbr.reports.terminal_chart import TerminalChart

            yield TerminalChart(block)


def _facts(facts: Facts) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim", overflow="fold")
    table.add_column(overflow="fold")
    for label, value in facts.pairs:
        table.add_row(plain(label), plain(value))
    return table


def _grid(grid: Grid) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for position, name in enumerate(grid.columns):
        numeric = any(isinstance(row[position], int | float) for row in grid.rows)
        # A number broken over two lines would read as two numbers.
        widest = max((len(cell_text(row[position])) for row in grid.rows), default=0)
        table.add_column(
            plain(name),
            justify="right" if numeric else "left",
            overflow="fold",
            min_width=widest if numeric else None,
        )
    for row in grid.rows:
        table.add_row(*map(plain, row))
    return table


def _bars(chart: Bars) -> Table:
    longest = max((length for _, length, _ in chart.bars), default=0) or 1
    table = Table.grid(padding=(0, 1))
    table.add_column(overflow="fold")
    table.add_column(width=_BAR_WIDTH)
    table.add_column(no_wrap=True)
    for label, length, text in chart.bars:
        bar = Text("█" * round(_BAR_WIDTH * length / longest), "cyan")
        table.add_row(plain(label), bar, plain(text))
    return table


def _outline(outline: Outline) -> list[Text]:
    lines: list[Text] = []
    continuing: set[int] = set()  # depths with a later sibling, known by reading upward
    for depth, text in reversed(outline.lines):
        guides = "".join("│ " if level in continuing else "  " for level in range(1, depth))
        branch = "" if depth == 0 else "├ " if depth in continuing else "└ "
        lines.append(Text.assemble((guides + branch, "dim"), plain(text)))
        continuing = {level for level in continuing if level < depth} | {depth}
    return lines[::-1]
