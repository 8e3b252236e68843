import math

import numpy as np
import pytest
from scipy import stats

from rcmcbr.reliability.life import bounds
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.likelihood import fit_weibull
from tests.bench.life_coverage import LIFE_SAMPLES, life_coverage


def spread_of(*columns):
    return bounds.uncertainty(fit_weibull(LifeData.of(*columns)), 0.9)


def test_two_failures_give_the_exact_bounds():
    """Shape times the log ratio of two lives is the size of a standard logistic variable."""
    expected = stats.logistic.ppf([0.525, 0.975]) / math.log(3)
    assert spread_of([10, 30]).shape() == pytest.approx(expected, rel=5e-3)


def test_failures_among_countless_survivors_give_the_chi_square_bounds():
    ages = np.array([20, 45, 70, 90])
    expected = stats.gamma.ppf([0.05, 0.95], 4) / np.log(100 / ages).sum()
    spread = spread_of([*ages, 100], [1, 1, 1, 1, 0], [1, 1, 1, 1, 1e8])
    assert spread.shape() == pytest.approx(expected, rel=2e-3)
    assert spread.cumulative_hazard(100) == pytest.approx(stats.gamma.ppf([0.05, 0.95], 4.5) / 1e8)


def test_a_large_sample_gives_the_normal_bounds():
    lives = np.random.default_rng(0).weibull(2, 50_000)
    low, high = spread_of(lives).shape()
    assert math.log(high / low) == pytest.approx(2 * 1.645 * 0.7797 / math.sqrt(50_000), rel=0.02)


def test_pooling_a_long_table_changes_nothing(monkeypatch):
    rng = np.random.default_rng(1)
    lives, ends = rng.weibull(0.7, 3000), rng.uniform(0, 0.001, 3000)
    columns = np.minimum(lives, ends), lives < ends
    pooled = spread_of(*columns)
    monkeypatch.setattr(bounds, "_POOLS", 3000)
    whole = spread_of(*columns)
    assert pooled.shape() == pytest.approx(whole.shape(), rel=1e-5)
    assert pooled.age_at(0.9) == pytest.approx(whole.age_at(0.9), rel=1e-4)


def test_bounds_on_an_age_and_on_its_hazard_agree():
    spread = spread_of([3, 5, 9, 14, 20], [1, 1, 0, 1, 1])
    early, late = spread.age_at(0.9)
    assert spread.cumulative_hazard(early)[1] == pytest.approx(-math.log(0.9))
    assert spread.cumulative_hazard(late)[0] == pytest.approx(-math.log(0.9))


@pytest.mark.parametrize("name", ["3 failures", "2,000 units, about 3 failed"])
def test_small_samples_are_covered_nine_times_in_ten(name):
    assert life_coverage(LIFE_SAMPLES[name], 150)[:4] == pytest.approx([0.9] * 4, abs=0.07)
