import io
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len
from rich.console import Console

from rcmcbr.reports.document import Chart, Series
from rcmcbr.reports.terminal_chart import TerminalChart


def drawn(*series, width=76, encoding="utf-8", x_label="x", **options):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    console = Console(file=stream, width=width, legacy_windows=False)
    console.print(TerminalChart(Chart("", x_label, "y", series, **options)))
    stream.seek(0)
    return stream.read().splitlines()


def row_labelled(lines, label):
    return next(line for line in lines if line.strip().startswith(label + "┤"))


def test_a_point_lies_on_the_row_and_column_of_its_ticks():
    values = [1, 10, 100]
    lines = drawn(Series("", values, values, "points"), log_x=True, log_y=True)
    rule = next(line for line in lines if "└" in line)
    labels = lines[lines.index(rule) + 1]
    column = row_labelled(lines, "10").index("●")
    assert rule[column] == "┬"
    assert labels[column - 2 : column + 2] == " 10 "


def test_given_ticks_replace_the_numbers():
    lines = drawn(Series("", [0, 1], [-2, 2], "points"), y_ticks=[(2, "most"), (9, "beyond")])
    assert "●" in row_labelled(lines, "most")
    assert "beyond" not in "".join(lines)


def test_series_differ_without_colour_and_names_stay_text():
    names = ["[bold]a[/", "泵 b", "c\x1b[31m"]
    lines = drawn(*(Series(name, [0, 1], [n, n]) for n, name in enumerate(names)), x_label="[/x]")
    assert lines[-1] == "⠒⠒ [bold]a[/   * 泵 b   + c\ufffd[31m"
    assert lines[-2].strip() == "[/x]"


def test_a_console_that_is_not_utf8_gets_ascii():
    series = [Series(style, [0, 1], [n, n]) for n, style in enumerate(["a", "b"])]
    text = "".join(drawn(*series, Series("c", [0], [2], "points"), encoding="cp1252"))
    assert text.isascii()
    assert "****" in text


def test_a_line_breaks_at_a_missing_point():
    series = Series("", [0, 1, 2, 3, 4], [5, 5, math.nan, 5, 5])
    assert "**" + " " * 20 in next(row for row in drawn(series, encoding="ascii") if "*" in row)


def test_a_spike_survives_in_a_long_line():
    y = np.zeros(100_000)
    y[54_321] = 1
    assert "*" in drawn(Series("", np.arange(len(y)), y), encoding="ascii")[1]


@pytest.mark.parametrize("series", [[], [Series("a", [], [])], [Series("a", [1], [math.inf])]])
def test_nothing_to_draw(series):
    assert drawn(*series) == ["Nothing to draw."]


@given(
    st.lists(st.tuples(st.floats(), st.floats()), min_size=1, max_size=6),
    st.booleans(),
    st.integers(24, 130),
)
def test_any_numbers_fit_the_width(points, log, width):
    lines = drawn(Series("a", *zip(*points, strict=True)), width=width, log_x=log, log_y=log)
    assert max(map(cell_len, lines)) <= width
    assert len(lines) <= 16


def test_threads_do_not_mix_their_charts():
    series = [Series("", [0, 1, 2], [0, n, 1]) for n in range(12)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(drawn, series)) == [drawn(one) for one in series]
