"""A Chart as text. plotext plots each series; the axes and words are Rich text, so stay literal."""

import math
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from rich.console import Console, ConsoleOptions, RenderResult
from rich.measure import Measurement
from rich.text import Text

from rcmcbr.arrays import Floats
from rcmcbr.reports.document import Chart, Series
from rcmcbr.reports.terminal import plain

_ROWS = 11
_NARROWEST, _WIDEST = 24, 110
# Mid-tones, which have a contrast of about 4 to 1 with both white and black.
_COLOURS = ("#2f7ed8", "#c8651b", "#2e9147", "#b455b8", "#d6455d", "#178f96")
_MARKERS = {"line": ("braille", *"*+#%@&"), "points": (*"●x◆o▲v■",), "bound": (*"·:~'",)}
_ASCII_MARKERS = {"line": (*"*+#%@&=",), "points": (*"oxv^OX",), "bound": (*".:~'",)}
_BLANKS = " \u2800"
# plotext has one figure for the whole process.
_FIGURE_LOCK = threading.Lock()


@dataclass(frozen=True)
class _Axis:
    """`low` and `high` are logarithms on a log axis."""

    low: float
    high: float
    log: bool

    @classmethod
    def around(cls, values: Floats, log: bool) -> "_Axis":
        scaled = np.log10(values) if log else values
        low, high = float(scaled.min()), float(scaled.max())
        if high / 2 - low / 2 <= 1e-13 * max(abs(low), abs(high)):
            margin = 0.5 if log else abs(low) / 10 or 1.0
            low, high = low - margin, high + margin
        return cls(low, high, log)

    def fraction(self, values: Floats) -> Floats:
        """From 0 at the low end to 1 at the high end; not finite where it cannot be drawn."""
        with np.errstate(all="ignore"):
            scaled = np.log10(values) if self.log else values
            return (scaled / 2 - self.low / 2) / (self.high / 2 - self.low / 2)

    def ticks(self, wanted: int) -> list[tuple[float, str]]:
        span = self.high - self.low
        if not self.log:
            values = _round_numbers(self.low, self.high, wanted)
        elif span < 0.8:
            values = _round_numbers(10**self.low, 10**self.high, wanted)
        else:
            step = math.ceil(span / wanted)
            powers = range(math.floor(self.low), min(math.ceil(self.high), 307) + 1, step)
            digits = (1, 2, 5) if span * 2 <= wanted else (1, 3) if span <= 2.5 else (1,)
            values = [digit * 10.0**power for power in powers for digit in digits]
        return [(value, _tick_text(value)) for value in values]

    def cells(self, ticks: Sequence[tuple[float, str]], count: int) -> dict[int, Text]:
        """The label of each row or column that has one: the tick nearest to its middle."""
        places = self.fraction(np.array([value for value, _ in ticks], float)) * (count - 1)
        inside = [
            (place, label)
            for place, (_, label) in zip(places.tolist(), ticks, strict=True)
            if -0.5 < place < count - 0.5
        ]
        inside.sort(key=lambda tick: -abs(tick[0] - round(tick[0])))
        return {round(place): plain(" ".join(label.split())) for place, label in inside}


@dataclass(frozen=True)
class TerminalChart:
    """Draws to the width that it is given. The title is the caller's to print."""

    chart: Chart

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return Measurement(_NARROWEST, _WIDEST)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        width = min(max(options.max_width, _NARROWEST), _WIDEST)
        yield from self._lines(width, options.ascii_only or options.legacy_windows)

    def _lines(self, width: int, ascii_only: bool) -> Iterator[Text]:
        chart = self.chart
        drawable = [(series, *self._usable(series)) for series in chart.series]
        drawable = [(series, x, y) for series, x, y in drawable if np.isfinite(x).any()]
        if not drawable:
            yield Text("Nothing to draw.", "dim")
            return
        all_x, all_y = (np.concatenate([item[axis] for item in drawable]) for axis in (1, 2))
        x_axis = _Axis.around(all_x[np.isfinite(all_x)], chart.log_x)
        y_axis = _Axis.around(all_y[np.isfinite(all_y)], chart.log_y)
        y_labels = y_axis.cells(chart.y_ticks, _ROWS) or y_axis.cells(y_axis.ticks(5), _ROWS)
        margin = min(max((label.cell_len for label in y_labels.values()), default=0), width // 3)
        columns = width - margin - 1

        unused = {
            style: cycle(markers)
            for style, markers in (_ASCII_MARKERS if ascii_only else _MARKERS).items()
        }
        legend, layers = [], []
        looks: dict[tuple[str, str], tuple[str, str]] = {}
        for series, x, y in drawable:
            # Series of one name and style, such as two bounds, look alike and share a key.
            if (series.name, series.style) not in looks:
                marker, colour = next(unused[series.style]), _COLOURS[len(looks) % len(_COLOURS)]
                looks[series.name, series.style] = marker, colour
                if series.name:
                    sample = "⠒⠒" if marker == "braille" else marker
                    legend.append(Text.assemble((sample, colour), " ", plain(series.name)))
            marker, colour = looks[series.name, series.style]
            joined = series.style != "points"
            rows = _plot(x_axis.fraction(x), y_axis.fraction(y), marker, joined, columns)
            layers.append((("bound", "line", "points").index(series.style), rows, colour))
        layers.sort(key=lambda layer: layer[0])

        upright, y_tick, corner, level, x_tick = "|++-+" if ascii_only else "│┤└─┬"
        if chart.y_label:
            yield plain(chart.y_label, "dim")
        for row in range(_ROWS):
            label = y_labels.get(_ROWS - 1 - row, Text())
            edge = y_tick if label else upright
            label.align("right", margin)
            line = Text.assemble(label, (edge, "dim"), no_wrap=True)
            for column in range(columns):
                marks = [(rows[row][column], colour) for _, rows, colour in layers]
                line.append(*next((m for m in marks[::-1] if m[0] not in _BLANKS), (" ", "")))
            line.rstrip()
            yield line
        x_labels = x_axis.cells(x_axis.ticks(max(columns // 11, 2)), columns)
        marked, labels = _spread_labels(x_labels, margin + 1, width)
        rule = "".join(x_tick if column in marked else level for column in range(columns))
        yield Text(" " * margin + corner + rule, "dim", no_wrap=True)
        yield labels
        if chart.x_label:
            name = plain(chart.x_label, "dim")
            name.pad_left(max(0, min(margin + (columns - name.cell_len) // 2, width)))
            yield name
        yield from _wrap_legend(legend, width)

    def _usable(self, series: Series) -> tuple[Floats, Floats]:
        """The points, with NaN for both halves of one that the axes cannot show."""
        x, y = np.array(series.x, float), np.array(series.y, float)
        usable = np.isfinite(x) & np.isfinite(y)
        for values, log in ((x, self.chart.log_x), (y, self.chart.log_y)):
            usable &= (values > 0) | (not log)
        return np.where(usable, x, np.nan), np.where(usable, y, np.nan)


def _plot(x: Floats, y: Floats, marker: str, joined: bool, columns: int) -> list[str]:
    """One series, given as fractions of the axes. A line breaks at a missing point."""
    import plotext

    with _FIGURE_LOCK:
        figure = plotext.figure
        figure.clear()
        plotext.terminal.limit(False, False)
        figure.plot_size(columns, _ROWS)
        figure.axes(False)
        for axis in "xy":
            figure.ruler(axis).lim(0, 1).ticks([])
        points = np.column_stack([x, y])
        usable = np.isfinite(x)
        if joined:
            runs = [run[np.isfinite(run[:, 0])] for run in np.split(points, np.where(~usable)[0])]
        else:
            cells = np.array([columns - 1, _ROWS - 1])
            runs = [np.unique(np.round(points[usable] * cells), axis=0) / cells]
        for run in (_thinned(run, 4 * columns) for run in runs if len(run)):
            signal = figure.signal(run[:, 0].tolist(), run[:, 1].tolist(), marker=marker)
            figure.draw(signal.lines(joined))
        text: str = figure.build().string(colorless=True)
    return [row.ljust(columns) for row in text.split("\n")[:_ROWS]]


def _thinned(run: Floats, slots: int) -> Floats:
    """A long line with only the ends, peaks and troughs of each of its stretches."""
    if len(run) <= 4 * slots:
        return run
    stretches = np.array_split(np.arange(len(run)), slots)
    kept = [(s[0], s[run[s, 1].argmin()], s[run[s, 1].argmax()], s[-1]) for s in stretches]
    return run[np.unique(kept)]


def _round_numbers(low: float, high: float, wanted: int) -> list[float]:
    rough = high / wanted - low / wanted
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= rough * 0.8)
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [multiple * step for multiple in range(first, last + 1)]


def _tick_text(value: float) -> str:
    if value == 0 or 1e-4 <= abs(value) < 1e7:
        return f"{value:,.13g}"
    digits, _, power = f"{value:.12e}".partition("e")
    return f"{digits.rstrip('0').rstrip('.')}e{int(power)}"


def _spread_labels(labels: dict[int, Text], offset: int, width: int) -> tuple[set[int], Text]:
    """Each label under its column, leaving out one that would touch its neighbour."""
    marked: set[int] = set()
    line = Text(no_wrap=True)
    for column, label in sorted(labels.items()):
        start = max(0, min(offset + column - label.cell_len // 2, width - label.cell_len))
        if not marked or start > line.cell_len:
            line.pad_right(start - line.cell_len)
            line.append(label)
            marked.add(column)
    return marked, line


def _wrap_legend(keys: Sequence[Text], width: int) -> Iterator[Text]:
    line = Text()
    for key in keys:
        if line and line.cell_len + 3 + key.cell_len > width:
            yield line
            line = Text()
        line.append("   " if line else "").append(key)
    if line:
        yield line
