"""A result laid out once, for the terminal, the app and HTML alike. All text in it is plain."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

Cell = str | int | float | None


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Literal["plain", "verdict", "warning", "note"] = "plain"


@dataclass(frozen=True)
class Facts:
    """Labelled values, one to a line."""

    pairs: Sequence[tuple[str, Cell]]
    title: str = ""


@dataclass(frozen=True)
class Grid:
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    title: str = ""


@dataclass(frozen=True)
class Series:
    name: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "points", "bound"] = "line"


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    log_x: bool = False
    log_y: bool = False
    y_ticks: Sequence[tuple[float, str]] = ()


@dataclass(frozen=True)
class Bars:
    """Horizontal bars, each a label, a length from zero, and the text to show beside it."""

    title: str
    bars: Sequence[tuple[str, float, str]]


@dataclass(frozen=True)
class Outline:
    """A tree, as (depth, text) lines in reading order."""

    title: str
    lines: Sequence[tuple[int, str]]


Block = Paragraph | Facts | Grid | Chart | Bars | Outline


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]

    def without_warnings(self, warnings: Iterable[str]) -> "Document":
        said = [Paragraph(warning, "warning") for warning in warnings]
        return Document(self.title, [block for block in self.blocks if block not in said])


def cell_text(cell: Cell) -> str:
    """Floats to six significant digits, so that noise does not pass for precision."""
    if cell is None:
        return ""
    if isinstance(cell, float):
        return f"{cell:,.0f}" if 1e6 <= abs(cell) < 1e12 else f"{cell:.6g}"
    return str(cell)
