import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.intervals.advice import PartLife
from rcmcbr.reliability.intervals.replacement import cost_rate, replacement
from rcmcbr.reliability.life.analysis import analyse_life
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.evidence import Evidence

PART = PartLife(Weibull(2.5, 1000), "hours")
COSTS = {"cost_planned": 1, "cost_failure": 5}


def fitted(times):
    return PartLife.fitted(analyse_life(Evidence(LifeData.of(times, unit="days"))))


@pytest.mark.parametrize("scale", [1000, 1, 1e-3, 1e14])
def test_the_reference_optimum(run, scale):
    flags = "--shape", 2.5, "--scale", scale, "--cost-planned", 1, "--cost-failure", 5
    result = run.json("interval", "TBM", *flags)
    assert result["interval"] / scale == pytest.approx(0.493047, rel=2e-6)
    assert result["cost_rate"] * scale == pytest.approx(3.46204, rel=2e-6)
    assert result["saving"] == pytest.approx(1 - 3.46204 * math.gamma(1.4) / 5, rel=1e-5)


def test_a_simulation_finds_the_same_optimum():
    lives = 1000 * np.random.default_rng(0).weibull(2.5, 300_000)
    ages = np.arange(300, 800, 10)
    rates = [np.where(lives < age, 5, 1).sum() / np.minimum(lives, age).sum() for age in ages]
    advice = replacement(PART, **COSTS)
    assert advice.interval == pytest.approx(ages[np.argmin(rates)], abs=25)
    assert advice.figures["cost_rate"] == pytest.approx(min(rates), rel=0.01)


def test_the_flat_range_ends_five_percent_above_the_least():
    figures, law = replacement(PART, **COSTS).figures, stats.weibull_min(2.5, scale=1000)
    for age in (figures["flat_from"], figures["flat_to"]):
        rate = (1 + 4 * law.cdf(age)) / integrate.quad(law.sf, 0, age)[0]
        assert rate == pytest.approx(1.05 * 0.00346204, rel=1e-5)


@given(st.floats(1.001, 200), st.floats(0.001, 9))
def test_no_age_is_cheaper(shape, power):
    life, failure = Weibull(shape, 1), 10**power
    advice = replacement(PartLife(life), cost_planned=1, cost_failure=failure)
    least = advice.figures["cost_rate"] or advice.figures["run_to_failure_cost_rate"]
    assert least <= cost_rate(life, np.geomspace(1e-9, 1e3, 400), 1, failure).min() * (1 + 1e-9)


@pytest.mark.parametrize(
    ("shape", "planned", "why"),
    [(1, 1, "not above 1"), (0.5, 1, "not above 1"), (3, 5, "no less"), (3, 9, "no less")],
)
def test_no_optimum_is_explained(shape, planned, why):
    advice = replacement(PartLife(Weibull(shape, 10)), cost_planned=planned, cost_failure=5)
    assert (advice.interval, advice.suggestion) == (None, None)
    assert why in advice.sentence


def test_an_optimum_that_saves_nothing_is_not_suggested():
    advice = replacement(PartLife(Weibull(1.06, 10), "days"), **COSTS)
    assert advice.interval > 100
    assert advice.suggestion is None
    assert advice.sentence.startswith("Do not replace")


def test_unproved_wear_out_is_not_suggested():
    advice = replacement(fitted([30, 70, 100, 190]), **COSTS)
    assert advice.sentence.startswith("The data do not prove wear-out")
    assert (advice.suggestion, advice.figures["interval_upper"]) == (None, math.inf)


def test_a_target_reliability_and_its_cautious_age():
    assert replacement(PART, reliability="90%").interval == pytest.approx(
        stats.weibull_min.ppf(0.1, 2.5, scale=1000)
    )
    advice = replacement(fitted([60, 75, 80, 95, 100, 120]), reliability=0.9)
    assert advice.figures["interval_lower"] < advice.interval < advice.figures["interval_upper"]
    assert "95% sure" in advice.sentence


def test_a_target_is_not_met_by_replacing_a_part_that_fails_at_random():
    advice = replacement(PartLife(Weibull(1, 100)), reliability=0.9)
    assert advice.interval is None
    assert advice.figures["age_at_reliability"] == pytest.approx(-100 * math.log(0.9))


def test_the_shorter_of_cost_and_target_governs():
    assert replacement(PART, reliability=0.5, **COSTS).interval == pytest.approx(493.047)
    close = replacement(PART, reliability=0.85, **COSTS)
    assert close.interval == pytest.approx(stats.weibull_min.ppf(0.15, 2.5, scale=1000))
    strict = replacement(PART, reliability=0.999, **COSTS)
    assert strict.interval == pytest.approx(stats.weibull_min.ppf(0.001, 2.5, scale=1000))
    assert "more than running to failure" in strict.sentence
    dear = replacement(PART, reliability=0.9, cost_planned=9, cost_failure=5)
    assert str(dear.suggestion) == "406 hours"
