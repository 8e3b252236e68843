"""An interval laid out: the advice, the figures behind it, and what it trades against."""

import math
from collections.abc import Callable

from rcmcbr.reliability.intervals.advice import Advice
from rcmcbr.reliability.intervals.replacement import FLAT_WITHIN
from rcmcbr.reports.document import Block, Cell, Chart, Document, Facts, Paragraph, Series
from rcmcbr.wording import amount, figure, percent, span

_TITLES = {
    "replace": "Replacement by age (TBM)",
    "inspect": "Inspection over a horizon",
    "monitor": "Condition monitoring (CBM)",
    "test": "Failure finding (PFF)",
}
_CURVES = {
    "cost": "Cost",
    "reliability": "Surviving (%)",
    "miss": "Chance of missing the sign (%)",
    "unavailability": "Time spent failed (%)",
}
# A cost curve climbs without limit toward short intervals, which would flatten its dip.
_TALLEST_COST = 1.6


def interval_document(advice: Advice) -> Document:
    verdict = Paragraph(advice.sentence, "verdict")
    cautions = [Paragraph(warning, "warning") for warning in advice.warnings]
    return Document(
        _TITLES[advice.task], [verdict, *cautions, *advice_blocks(advice, titled=False)]
    )


def advice_blocks(advice: Advice, *, titled: bool = True) -> list[Block]:
    facts = Facts(_pairs(advice), _TITLES[advice.task] if titled else "")
    chart = advice_chart(advice)
    return [facts] if chart is None else [facts, chart]


def advice_chart(advice: Advice) -> Chart | None:
    curve = advice.curve
    if curve is None:
        return None
    is_cost = curve.name == "cost"
    factor, name = 1 if is_cost else 100, _CURVES[curve.name]
    x, y = curve.intervals, curve.values * factor
    if is_cost:
        marked = max(curve.run_to_failure or 0, curve.chosen or 0, y.min())
        shown = y <= marked * _TALLEST_COST
        x, y = x[shown], y[shown]
    series = [Series(name.removesuffix(" (%)"), x.tolist(), y.tolist())]
    if curve.run_to_failure and len(x):
        ends = [float(x[0]), float(x[-1])]
        series.append(Series("Running to failure", ends, [curve.run_to_failure] * 2, "bound"))
    if advice.interval is not None and curve.chosen is not None:
        series.append(Series("This interval", [advice.interval], [curve.chosen * factor], "points"))
    x_name = "Age at replacement" if advice.task == "replace" else "Interval"
    y_name = _cost_name(advice) if is_cost else name
    title = f"{name.removesuffix(' (%)')} by {x_name.lower()}"
    return Chart(title, axis_name(x_name, advice.unit), y_name, series)


def axis_name(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _cost_name(advice: Advice) -> str:
    per = advice.unit.removesuffix("s") or "time unit"
    return f"Cost per {per}{' of uptime' if advice.task == 'inspect' else ''}"


def _pairs(advice: Advice) -> list[tuple[str, Cell]]:
    def length(value: float) -> str:
        return amount(value, advice.unit)

    def between(low: str, high: str) -> str | None:
        first, last = advice.figures.get(low), advice.figures.get(high)
        return None if first is None else span((first, last or math.inf), advice.unit)

    rows: tuple[tuple[str, str, Callable[[float], str]], ...] = (
        ("cost_rate", _cost_name(advice), figure),
        ("run_to_failure_cost_rate", "Cost of running to failure", figure),
        ("saving", "Saving", percent),
        ("reliability", "Parts reaching this age", percent),
        ("total_cost", "Cost over the horizon", figure),
        ("expected_failures", "Failures expected", figure),
        ("availability", "Availability", percent),
        ("unavailability", "Unavailability allowed", percent),
        ("pf", "P-F interval", length),
        ("checks", "Checks within it", figure),
        ("time_to_act", "Time left after the first check", length),
        ("miss", "Chance of missing the sign", percent),
        ("mtbf", "Mean life", length),
        ("shape", "Weibull shape", figure),
        ("scale", "Weibull scale", length),
    )
    exact = "none" if advice.interval is None else f"{advice.interval:,.6g} {advice.unit}".strip()
    pairs: list[tuple[str, Cell]] = [
        ("Interval, unrounded", exact),
        ("Its bounds, from the data", between("interval_lower", "interval_upper")),
        (f"Cost within {percent(FLAT_WITHIN)} of the least", between("flat_from", "flat_to")),
    ]
    pairs += [
        (label, text(value))
        for key, label, text in rows
        if (value := advice.figures.get(key)) is not None
    ]
    return [(label, value) for label, value in pairs if value is not None]
