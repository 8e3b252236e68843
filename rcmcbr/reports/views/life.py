"""A life fit laid out: the verdict, the figures with their bounds, and the probability plot."""

import math

import numpy as np

from rcmcbr.reliability.intervals.life_plan import LifePlan
from rcmcbr.reliability.life import distribution
from rcmcbr.reliability.life.analysis import LifeAnalysis
from rcmcbr.reliability.life.trend import Trend
from rcmcbr.reports.document import Block, Cell, Chart, Document, Facts, Grid, Paragraph, Series
from rcmcbr.reports.views.interval import advice_blocks, axis_name
from rcmcbr.wording import amount, figure, percent, span

_MOST_POINTS = 300
_TICK_FRACTIONS = (*(10.0**power for power in range(-12, -1)), 0.05, 0.1, 0.25, 0.5, 0.9, 0.99)


def life_document(plan: LifePlan) -> Document:
    analysis = plan.analysis
    blocks: list[Block] = [Paragraph(analysis.sentence, "verdict")]
    if plan.advice is not None:
        blocks.append(Paragraph(plan.advice.sentence, "verdict"))
    blocks += [Paragraph(warning, "warning") for warning in plan.warnings]
    blocks += [life_facts(analysis), probability_plot(analysis), _ages(plan), _rivals(analysis)]
    if analysis.trend is not None:
        blocks.append(_trend(analysis.trend))
    if plan.advice is not None:
        blocks += advice_blocks(plan.advice)
    return Document(f"Life: {analysis.data.source}", blocks)


def life_facts(analysis: LifeAnalysis) -> Facts:
    life, spread, data = analysis.life, analysis.uncertainty, analysis.data
    level = percent(spread.confidence)
    ages = (
        ("Scale (63% have failed)", life.scale, spread.multiple_of_scale(0.0)),
        ("B10 (10% have failed)", distribution.age_at(life, 0.9), spread.age_at(0.9)),
        ("Mean life", distribution.mean_life(life), spread.mean_life()),
    )
    as_of = f", as of {analysis.evidence.as_of}" if analysis.evidence.as_of else ""
    pairs: list[tuple[str, Cell]] = [
        ("Data", f"{data.failures:,} failed, {data.suspensions:,} not failed{as_of}"),
        ("Shape", f"{figure(life.shape)} ({level} bounds {span(analysis.shape_bounds)})"),
        *((name, f"{amount(age, data.unit)} ({span(bounds)})") for name, age, bounds in ages),
    ]
    if (line := analysis.regression) is not None and analysis.method == "mle":
        pairs.append(
            ("By rank regression", f"shape {figure(line.shape)}, scale {figure(line.scale)}")
        )
    method = "maximum likelihood" if analysis.method == "mle" else "rank regression"
    return Facts(pairs, f"Weibull by {method}")


def probability_plot(analysis: LifeAnalysis) -> Chart:
    """On Weibull paper, where a Weibull life is a straight line."""
    ages, fractions = analysis.points
    # Half are spread by the logarithm of the rank, since the paper stretches the first failures.
    picks = [space(1, len(ages), _MOST_POINTS // 2) for space in (np.linspace, np.geomspace)]
    shown = np.unique(np.round(picks).astype(int)) - 1
    heights = np.log(-np.log1p(-fractions[shown]))
    along = np.geomspace(ages[0] / 1.2, ages[-1] * 1.2, 16)
    with np.errstate(divide="ignore"):
        fitted = np.log(distribution.cumulative_hazard(analysis.life, along))
        bounds = np.log([analysis.uncertainty.cumulative_hazard(age) for age in along])
    # Wide bounds would squash the points into a few rows.
    low, high = min(heights[0], fitted[1]) - 1.5, max(heights[-1], fitted[-2]) + 1.0
    fitted, bounds = (np.where((y < low) | (y > high), np.nan, y) for y in (fitted, bounds))
    level, x = f"{percent(analysis.uncertainty.confidence)} bounds", along.tolist()
    series = (
        Series("Weibull fit", x, fitted.tolist()),
        Series("Failures", ages[shown].tolist(), heights.tolist(), "points"),
        *(Series(level, x, bound.tolist(), "bound") for bound in bounds.T),
    )
    ticks = [(math.log(-math.log1p(-share)), percent(share)) for share in _TICK_FRACTIONS]
    ticks = [tick for tick in ticks if low <= tick[0] <= high]
    x_label = axis_name("Age", analysis.data.unit)
    return Chart("Probability plot", x_label, "Failed", series, log_x=True, y_ticks=ticks)


def _ages(plan: LifePlan) -> Grid:
    unit, level = plan.analysis.data.unit, percent(plan.analysis.uncertainty.confidence)
    rows = [
        (
            f"{row.age:,.10g}",
            _share(row.reliability),
            f"{_share(row.bounds[0])} to {_share(row.bounds[1])}",
            figure(row.hazard),
        )
        for row in plan.ages
    ]
    per = f"Hazard (per {unit.removesuffix('s')})" if unit else "Hazard"
    return Grid((axis_name("Age", unit), "Surviving", f"{level} bounds", per), rows, "By age")


def _share(fraction: float) -> str:
    return percent(round(fraction, 4) if fraction < 0.5 else fraction)


def _rivals(analysis: LifeAnalysis) -> Grid:
    best = min(candidate.aic for candidate in analysis.candidates)
    rows = [
        (
            candidate.name.capitalize(),
            "best" if candidate.aic == best else "as good" if candidate.aic < best + 2 else "worse",
            f"{candidate.aic:,.1f}",
            figure(candidate.b10),
            figure(candidate.mean_life),
        )
        for candidate in analysis.candidates
    ]
    return Grid(("Distribution", "Fit", "AIC", "B10", "Mean life"), rows, "Other distributions")


def _trend(trend: Trend) -> Facts:
    found = "none found" if trend.direction == "none" else trend.direction
    pairs = (
        ("Trend", f"{found} (Lewis-Robinson p = {trend.p_value:.2g})"),
        ("Laplace score", f"{trend.laplace:.2f} (above 0 is worsening)"),
        ("Crow-AMSAA shape", f"{figure(trend.crow_amsaa_shape)} (above 1 is worsening)"),
    )
    return Facts(pairs, "Are the failures coming more often?")
