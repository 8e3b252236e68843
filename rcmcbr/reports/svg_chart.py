"""A Chart as SVG for a page. Its words stay text, so that the browser's fonts show any script."""

import io
import re
import threading
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from rcmcbr.reports.document import Chart
from rcmcbr.wording import shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# After Okabe and Ito: distinct to colour-blind readers. Dashes tell them apart in grey print.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b07c00", "#555555")
_DASHES = {"line": ((), (8, 2), (6, 2, 1, 2), (3, 1), (10, 2, 3, 2)), "bound": ((2, 2), (5, 4))}
_LINE_WIDTHS = {"line": 1.8, "bound": 1.2}
# A page with more dots than this would be slow to open, and no clearer.
_MOST_POINTS = 3000
_LONGEST_LABEL = 70
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.size": 9.5,
    "lines.scale_dashes": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.edgecolor": "#8a94a0",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.xmargin": 0.02,
    "grid.color": "#e3e7ec",
}
# matplotlib has one set of settings for the whole process.
_STYLE_LOCK = threading.Lock()


@dataclass(frozen=True)
class Key:
    """One entry of the legend, which the page sets so that long names wrap."""

    name: str
    colour: str
    dashes: tuple[int, ...] | None  # None for points


@dataclass(frozen=True)
class Drawing:
    svg: str
    keys: Sequence[Key]


def draw_chart(chart: Chart, name: str) -> Drawing | None:
    """None if no point can be drawn. `name` keeps its ids apart from other charts' on the page."""
    from matplotlib import style
    from matplotlib.figure import Figure

    settings: list[str | dict[str, Any]] = ["default", _STYLE | {"svg.hashsalt": name}]
    with _STYLE_LOCK, style.context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing|Matplotlib currently does not")
        figure = Figure(figsize=(7.6, 3.5), layout="constrained")
        axes = figure.add_subplot()
        keys = _plot(axes, chart)
        if not keys:
            return None
        _label(axes, chart)
        text = io.StringIO()
        unsigned = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", metadata=unsigned, transparent=True)
    return Drawing(_inline(text.getvalue()), [key for key in keys if key.name])


def _plot(axes: "Axes", chart: Chart) -> list[Key]:
    import numpy as np

    # Series of one name and style, such as two bounds, look alike and share a key.
    keys: dict[tuple[str, str], Key] = {}
    for series in chart.series:
        x, y = np.array(series.x, float), np.array(series.y, float)
        usable = np.ones(len(x), bool)
        for values, log in ((x, chart.log_x), (y, chart.log_y)):
            usable &= (np.abs(values) < 1e300) & ((values > 0) | (not log))
        if not usable.any():
            continue
        patterns = _DASHES.get(series.style)
        alike = sum(style == series.style for _, style in keys)
        dashes = patterns[alike % len(patterns)] if patterns else None
        fresh = Key(series.name, _COLOURS[len(keys) % len(_COLOURS)], dashes)
        key = keys.setdefault((series.name, series.style), fresh)
        if key.dashes is None or usable.sum() == 1:
            x, y = x[usable], y[usable]
            spaced = np.linspace(0, len(x) - 1, min(len(x), _MOST_POINTS)).astype(int)
            shown = np.unique([*spaced, y.argmin(), y.argmax()])
            axes.plot(x[shown], y[shown], "o", color=key.colour, markersize=4, zorder=3)
        else:
            x, y = np.where(usable, x, np.nan), np.where(usable, y, np.nan)
            width = _LINE_WIDTHS[series.style]
            axes.plot(x, y, color=key.colour, dashes=key.dashes, linewidth=width)
    return list(keys.values())


def _label(axes: "Axes", chart: Chart) -> None:
    from matplotlib import ticker

    axes.set_xscale("log" if chart.log_x else "linear")
    axes.set_yscale("log" if chart.log_y else "linear")
    for axis, log, label in (
        (axes.xaxis, chart.log_x, chart.x_label),
        (axes.yaxis, chart.log_y, chart.y_label),
    ):
        axis.set_label_text(_short(label))
        low, high = axis.get_view_interval()
        if log and high < low * 1000:
            narrow = high < low * 8
            axis.set_major_locator(
                ticker.AutoLocator() if narrow else ticker.LogLocator(subs=(1, 2, 5))
            )
        # The default would move a common factor or offset to a corner, where it is overlooked.
        noise = 0 if log else (high - low) * 1e-9
        axis.set_major_formatter(partial(_number, noise))
        axis.set_minor_formatter(ticker.NullFormatter())
    low, high = axes.get_ylim()
    ticks = [(value, _short(text)) for value, text in chart.y_ticks if low <= value <= high]
    if ticks:
        axes.set_yticks(*zip(*ticks, strict=True))


def _number(noise: float, value: float, _position: int) -> str:
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:,.13g}") if abs(value) > noise else "0"


def _short(label: str) -> str:
    return shortened(label.encode(errors="replace").decode(), _LONGEST_LABEL)


def _inline(svg: str) -> str:
    """The drawing alone, scaled by the page, less the group ids that every chart would repeat."""
    opening = re.search(r'<svg [^>]*(viewBox="[^"]*")[^>]*>', svg)
    assert opening is not None
    body = re.sub(r"<style.*?</style>", "", svg[opening.end() :], count=1, flags=re.DOTALL)
    return f'<svg class="chart" role="img" {opening[1]}>' + re.sub('<g id="[^"]*"', "<g", body)
