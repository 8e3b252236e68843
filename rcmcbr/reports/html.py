"""A Document as one printable page that needs no other file, script or network."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.document import Bars, Chart, Document, Grid, Outline, cell_text
from rcmcbr.reports.svg_chart import Drawing, draw_chart
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.version import __version__

SUFFIXES = (".html", ".htm")
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")
_FIGURE = re.compile(r"[-+−<>~]? ?[\d.,]+(e[-+]?\d+)? ?%?|[·—-]")


def write_html(path: Path, document: Document) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise RcmcbrError(
            f"{path}: the report is a web page, so its name must end in .html. "
            "For the figures alone, use --format csv or --format json.",
            title="Not saved",
        )
    write_atomically(path, fill_template("document.html", title=document.title, document=document))


def fill_template(name: str, **values: object) -> bytes:
    """A page of the templates folder. Every value is escaped."""
    text = _environment().get_template(name).render(version=__version__, day=date.today(), **values)
    return _UNPRINTABLE.sub("\ufffd", text).encode()


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "cell": cell_text,
        "kind": lambda block: type(block).__name__.lower(),
        "figure_columns": _figure_columns,
        "bar_lengths": _bar_lengths,
        "branches": _branches,
        "drawing": _drawing,
    }
    return environment


def _figure_columns(grid: Grid) -> list[bool]:
    """Which columns hold numbers, to be set right and never broken over two lines."""
    return [
        all(_FIGURE.fullmatch(text) for row in grid.rows if (text := cell_text(row[position])))
        for position in range(len(grid.columns))
    ]


def _bar_lengths(chart: Bars) -> list[float]:
    """In hundredths of the longest."""
    lengths = [length if 0 < length < float("inf") else 0 for _, length, _ in chart.bars]
    longest = max(lengths, default=0) or 1
    return [round(100 * (length / longest), 2) for length in lengths]


@dataclass
class _Branch:
    text: str
    branches: list["_Branch"] = field(default_factory=list)


def _branches(outline: Outline) -> Sequence[_Branch]:
    path = [_Branch("")]
    for depth, text in outline.lines:
        del path[depth + 1 :]
        path[-1].branches.append(branch := _Branch(text))
        path.append(branch)
    return path[0].branches


def _drawing(chart: Chart, number: int) -> Drawing | None:
    return draw_chart(chart, f"chart{number}")
