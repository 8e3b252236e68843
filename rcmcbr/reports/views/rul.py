"""Remaining life laid out: when the limit is due, the forecast, and how the model was found."""

import math

import numpy as np

from rcmcbr.reliability.remaining.identification import SIGNIFICANCE
from rcmcbr.reliability.remaining.result import RemainingLife
from rcmcbr.reports.document import Block, Cell, Chart, Document, Facts, Paragraph, Series
from rcmcbr.reports.views.interval import axis_name
from rcmcbr.wording import amount, percent

_DIFFERENCES = ("as they are", "after one difference", "after two differences")


def rul_document(result: RemainingLife) -> Document:
    cautions = [Paragraph(warning, "warning") for warning in result.warnings]
    blocks: list[Block] = [Paragraph(result.sentence, "verdict"), *cautions, forecast_chart(result)]
    return Document(f"Remaining life: {result.readings.source}", [*blocks, _working(result)])


def forecast_chart(result: RemainingLife) -> Chart:
    readings = result.readings
    before = readings.times - readings.times[-1]
    series, end = [Series("Readings", before.tolist(), readings.values.tolist(), "points")], 0.0
    if result.forecast is not None and result.step is not None:
        ahead = result.step * np.arange(1, len(result.forecast) + 1)
        shown = ahead <= max(2 * (result.remaining or 0), -before[0] / 2, 2 * result.step)
        ahead, end = ahead[shown], float(ahead[shown][-1])
        # Far past the limit the forecast means nothing, and would flatten the readings.
        low, high = (
            min(readings.values.min(), result.limit),
            max(readings.values.max(), result.limit),
        )
        bands = result.forecast[shown]
        bands = np.where(np.abs(bands - (low + high) / 2) <= 0.75 * (high - low), bands, math.nan)
        level = f"{percent(result.confidence)} bounds"
        series.append(Series("Forecast", ahead.tolist(), bands[:, 1].tolist()))
        series += [
            Series(level, ahead.tolist(), bands[:, side].tolist(), "bound") for side in (0, 2)
        ]
    series.append(Series("Limit", [float(before[0]), end], [result.limit] * 2, "bound"))
    x_label = axis_name("Time from the last reading", readings.unit)
    return Chart("Readings and forecast", x_label, readings.name, series)


def _working(result: RemainingLife) -> Facts:
    readings, model = result.readings, result.model
    last_day = readings.date_of(float(readings.times[-1]))
    latest = f"{readings.values[-1]:.10g}{f' on {last_day}' if last_day else ''}"
    pairs: list[tuple[str, Cell]] = [
        ("Readings", f"{len(readings.values):,}, the latest {latest}"),
        ("Worse when", f"{result.direction}, to {result.limit:.10g}"),
    ]
    if result.step is not None:
        pairs += [("Step", amount(result.step, readings.unit)), ("Trend", result.growth)]
    if model is not None:
        terms = [f"AR {value:.3f}" for value in model.ar] + [
            f"MA {value:.3f}" for value in model.ma
        ]
        steady = f"{'yes' if model.stationary else 'not proved'}, {_DIFFERENCES[model.order[1]]}"
        pattern = "a pattern is left" if model.ljung_box < SIGNIFICANCE else "no pattern left"
        pairs += [
            ("Stationary", f"{steady} (Dickey-Fuller p = {model.dickey_fuller[-1]:.2g})"),
            ("Model", ", ".join(["ARIMA({},{},{})".format(*model.order), *terms])),
            ("Residuals", f"{pattern} (Ljung-Box p = {model.ljung_box:.2g})"),
        ]
    return Facts(pairs, "Working")
