"""Time-based replacement: the age of least cost, or the age at a target reliability."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.intervals.advice import Advice, Curve, PartLife, spoken
from rcmcbr.reliability.life import distribution
from rcmcbr.reliability.life.inputs import fraction, positive
from rcmcbr.wording import figure, percent, span

FLAT_WITHIN = 0.05
SMALLEST_SAVING = 0.01
_LOG_LIMIT = 700.0
_FIGURES = (
    *("interval_lower", "interval_upper", "cost_rate", "run_to_failure_cost_rate", "saving"),
    *("flat_from", "flat_to", "reliability", "age_at_reliability"),
)


def replacement(
    part: PartLife,
    *,
    cost_planned: float | str | None = None,
    cost_failure: float | str | None = None,
    reliability: float | str | None = None,
) -> Advice:
    """By cost, by target reliability, or by cost as far as the target allows."""
    if cost_planned is None and cost_failure is None:
        if reliability is None:
            raise RcmcbrError(
                "Give --cost-planned and --cost-failure for the age of least cost, or "
                "--reliability for the age that a part reaches with that chance.",
                title="Nothing to aim for",
            )
        return _by_reliability(part, fraction("--reliability", reliability))
    if cost_planned is None or cost_failure is None:
        raise RcmcbrError(
            "Give both --cost-planned and --cost-failure. Only their ratio matters.",
            title="A cost is missing",
        )
    costs = positive("--cost-planned", cost_planned), positive("--cost-failure", cost_failure)
    cheapest = _by_cost(part, *costs)
    if reliability is None:
        return cheapest
    safe = _by_reliability(part, fraction("--reliability", reliability))
    target = {"age_at_reliability": safe.figures["age_at_reliability"]}
    cheapest = replace(cheapest, figures={**cheapest.figures, **target})
    if safe.interval is None:
        return replace(cheapest, sentence=safe.sentence)
    if cheapest.worthwhile and (cheapest.interval or math.inf) <= safe.interval:
        limit = f"The target allows up to {spoken(safe.interval, part.unit)}."
        return replace(cheapest, sentence=f"{cheapest.sentence} {limit}")
    rate = float(cost_rate(part.law, safe.interval, *costs))
    unplanned = cheapest.figures["run_to_failure_cost_rate"] or math.nan
    saving = 1 - rate / unplanned
    price = f"{percent(abs(saving))} {'less' if saving > 0 else 'more'} than running to failure"
    priced = {"cost_rate": rate, "run_to_failure_cost_rate": unplanned, "saving": saving}
    return replace(
        safe,
        sentence=f"{safe.sentence} The target sets this age, which costs {price}.",
        figures={**safe.figures, **priced},
        curve=cheapest.curve and replace(cheapest.curve, chosen=rate),
    )


def cost_rate(life: Weibull, ages: ArrayLike, planned: float, failure: float) -> Floats:
    """The long-run cost for each unit of time, replacing at these ages or at failure."""
    expected = planned + (failure - planned) * distribution.failure_chance(life, ages)
    with np.errstate(over="ignore", divide="ignore"):
        return expected / distribution.time_lived(life, ages)


def _by_cost(part: PartLife, planned: float, failure: float) -> Advice:
    life, unit = part.law, part.unit
    mean = distribution.mean_life(life)
    unplanned = failure / mean
    figures = _blank_figures(part)
    figures["run_to_failure_cost_rate"] = unplanned
    best, reason = math.inf, _why_age_is_no_guide(part)
    if planned >= failure:
        reason = "a planned replacement costs no less than a failure, so nothing can be saved"
    elif life.shape > 1:
        log_age = _log_best_ages(np.array([life.shape]), planned, failure)[0]
        best = distribution.exp_or_infinity(math.log(life.scale) + log_age)
    if best == math.inf:
        reason = reason or "it wears out too slowly for any age to repay these costs"
        ages = life.scale * np.linspace(0.1, 3, 120)
        curve = Curve("cost", ages, cost_rate(life, ages, planned, failure), None, unplanned)
        sentence = f"Do not replace it by age: {reason}."
        return Advice("replace", None, unit, False, sentence, figures, curve, part.warnings)

    least = float(cost_rate(life, best, planned, failure))
    saving = max(1 - least / unplanned, 0.0)
    flat = _flat_range(life, best, planned, failure)
    if part.analysis is not None:
        spread = part.analysis.uncertainty
        bounds = spread.multiple_of_scale(_log_best_ages(spread.shapes, planned, failure))
        figures["interval_lower"], figures["interval_upper"] = bounds
    figures |= {"cost_rate": least, "saving": saving, "flat_from": flat[0], "flat_to": flat[1]}
    figures["reliability"] = float(distribution.survival(life, best))
    doubt = _doubt(part)
    if saving < SMALLEST_SAVING:
        sentence = (
            f"Do not replace it by age: even the best age, {spoken(best, unit)}, saves under "
            f"{percent(SMALLEST_SAVING)} of the cost of running to failure."
        )
    else:
        opening = f"{doubt} If it does wear out, replace" if doubt else "Replace"
        sentence = (
            f"{opening} it at an age of {spoken(best, unit)}, which costs {percent(saving)} less "
            f"than running to failure. Ages of {span(flat, unit)} cost within "
            f"{percent(FLAT_WITHIN)} of that."
        )
    middle = min(best, 2 * life.scale)
    ages = np.linspace(middle / 4, max(3 * middle, min(1.5 * life.scale, 6 * middle)), 120)
    chosen = least if best <= ages[-1] else None
    curve = Curve("cost", ages, cost_rate(life, ages, planned, failure), chosen, unplanned)
    worthwhile = saving >= SMALLEST_SAVING and not doubt
    warnings = part.warnings_at(best) if saving >= SMALLEST_SAVING else part.warnings
    return Advice("replace", best, unit, worthwhile, sentence, figures, curve, warnings)


def _by_reliability(part: PartLife, target: float) -> Advice:
    life, unit = part.law, part.unit
    age = distribution.age_at(life, target)
    if not 0 < age < math.inf:
        raise RcmcbrError(
            f"--reliability: with a shape of {figure(life.shape)} the age at {percent(target)} is "
            "beyond any scale of time. Check the shape and the target.",
            title="No such age",
        )
    bounds = part.analysis.uncertainty.age_at(target) if part.analysis else None
    figures = _blank_figures(part)
    figures |= {"reliability": target, "age_at_reliability": age}
    ages = np.linspace(0, 2.5 * age, 120)
    reason, doubt = _why_age_is_no_guide(part), _doubt(part)
    curve = Curve(
        "reliability", ages, distribution.survival(life, ages), None if reason else target
    )
    if reason:
        sentence = (
            f"{percent(target)} of parts reach an age of {spoken(age, unit)}, but do not replace "
            f"it by age: {reason}."
        )
        return Advice("replace", None, unit, False, sentence, figures, curve, part.warnings)
    opening = f"{doubt} If it does wear out, replace" if doubt else "Replace"
    reached = f"which {percent(target)} of parts reach"
    sentence = f"{opening} it at an age of {spoken(age, unit)}, {reached}."
    if part.analysis and bounds:
        figures["interval_lower"], figures["interval_upper"] = bounds
        sure = (1 + part.analysis.uncertainty.confidence) / 2
        sentence += f" To be {percent(sure)} sure of that, replace at {spoken(bounds[0], unit)}."
    return Advice("replace", age, unit, not doubt, sentence, figures, curve, part.warnings_at(age))


def _blank_figures(part: PartLife) -> dict[str, float | None]:
    """Every replacement has the same keys, whichever way it was worked out."""
    return {**dict.fromkeys(_FIGURES), **part.figures()}


def _why_age_is_no_guide(part: PartLife) -> str:
    if part.law.shape > 1:
        return ""
    shape = figure(part.law.shape)
    reason = f"with a shape of {shape}, not above 1, a new part is no safer than an old one"
    if part.analysis and (part.analysis.trending or part.analysis.verdict == "too-little-data"):
        return f"{reason}. These data cannot rule out wear-out, though"
    return reason


def _doubt(part: PartLife) -> str:
    """Why data whose shape is above 1 still do not show wear-out."""
    if part.analysis is None:
        return ""
    if part.analysis.trending:
        return "The failures show a trend, so this figure is not to be relied on."
    return "" if part.analysis.verdict == "wear-out" else "The data do not prove wear-out."


def _log_best_ages(shapes: Floats, planned: float, failure: float) -> Floats:
    """ln(best age / scale) for each shape, infinite where there is none.

    The best age has hazard * time lived - chance of failure = planned / (failure - planned),
    whose left side rises with age. Solving that is exact where the cost curve is too flat to
    search.
    """
    from scipy.special import gamma, gammainc

    power = 1 / np.maximum(shapes, 1.0)
    low, high = np.full(len(shapes), -_LOG_LIMIT), np.full(len(shapes), _LOG_LIMIT)
    for _ in range(64):
        middle = (low + high) / 2
        z = np.exp(middle)
        with np.errstate(over="ignore"):
            gain = z ** (1 - power) * gamma(power) * gammainc(power, z) + np.expm1(-z)
        young = gain < planned / (failure - planned)
        low, high = np.where(young, middle, low), np.where(young, high, middle)
    return np.where((shapes > 1) & (high < _LOG_LIMIT), high / shapes, np.inf)


def _flat_range(life: Weibull, best: float, planned: float, failure: float) -> tuple[float, float]:
    """The ages whose cost is near the least. If running to failure is too, there is no last."""
    allowed = (1 + FLAT_WITHIN) * float(cost_rate(life, best, planned, failure))
    inside, outside = np.full(2, math.log(best)), np.array([-_LOG_LIMIT, _LOG_LIMIT])
    for _ in range(60):
        middle = (inside + outside) / 2
        near = cost_rate(life, np.exp(middle), planned, failure) <= allowed
        inside, outside = np.where(near, middle, inside), np.where(near, outside, middle)
    return math.exp(inside[0]), math.exp(inside[1]) if outside[1] < _LOG_LIMIT else math.inf
