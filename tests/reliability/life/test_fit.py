import csv
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.life import distribution
from rcmcbr.reliability.life.analysis import analyse_life
from rcmcbr.reliability.life.comparison import candidates
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.evidence import Evidence
from rcmcbr.reliability.life.likelihood import fit_weibull
from rcmcbr.reliability.life.ranks import plotting_positions, rank_regression

PUBLISHED = Path(__file__).parents[2] / "fixtures" / "life"
EXPECTED = list(csv.DictReader((PUBLISHED / "expected.csv").read_text("utf-8").splitlines()))


def censored_sample(seed, shape=None, size=40):
    rng = np.random.default_rng(seed)
    lives = 100 * rng.weibull(shape or rng.uniform(0.6, 4), size)
    ends = rng.uniform(0, 200, size)
    return LifeData.of(np.minimum(lives, ends), lives < ends, rng.integers(1, 4, size))


def analysed(*columns, **options):
    return analyse_life(Evidence(LifeData.of(*columns)), **options)


def quantiles(shape, count):
    return 100 * stats.weibull_min.ppf((np.arange(count) + 0.5) / count, shape)


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_published_sets(run, row):
    result = run.json("life", PUBLISHED / row["file"])
    for key in ("shape", "scale", "log_likelihood"):
        assert result[key] == pytest.approx(float(row[key]), rel=2e-6)
    assert result["replacement_interval"] is None


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_surpyval(seed):
    surpyval = pytest.importorskip("surpyval")
    data = censored_sample(seed)
    given = {"x": data.times, "c": (~data.failed).astype(int), "n": data.counts.astype(int)}
    weibull, exponential, lognormal = candidates(fit_weibull(data))
    scale, shape = surpyval.Weibull.fit(**given).params
    assert weibull.parameters == pytest.approx({"shape": shape, "scale": scale}, rel=1e-4)
    assert 1 / exponential.mean_life == pytest.approx(
        surpyval.Exponential.fit(**given).params[0], rel=1e-4
    )
    theirs = surpyval.LogNormal.fit(**given)
    assert list(lognormal.parameters.values()) == pytest.approx(theirs.params, rel=1e-4)
    assert lognormal.log_likelihood == pytest.approx(-theirs.neg_ll(), rel=1e-7)


@pytest.mark.parametrize("survivors", [5_000, 1e9])
@pytest.mark.parametrize("scale", [1e-3, 1.0, 1e14])
def test_a_few_tied_failures_among_very_many_survivors(survivors, scale):
    """The likelihood equation written out for survivors of one age."""
    ages = np.array([0.001, 0.001, 0.02, 0.3])

    def score(shape):
        powers = ages**shape
        return 1 / shape + np.log(ages).mean() - powers @ np.log(ages) / (powers.sum() + survivors)

    shape = optimize.brentq(score, 0.05, 5, xtol=1e-14)
    life = analysed([*ages * scale, scale], [1, 1, 1, 1, 0], [1, 1, 1, 1, survivors]).life
    assert life.shape == pytest.approx(shape, rel=1e-9)
    expected = scale * (((ages**shape).sum() + survivors) / 4) ** (1 / shape)
    assert life.scale == pytest.approx(expected, rel=1e-7)


@given(st.integers(0, 1000), st.sampled_from([0.2, 1, 30]), st.floats(-5, 12))
def test_the_unit_scales_every_age_and_nothing_else(seed, shape, power):
    data, factor = censored_sample(seed, shape), 10.0**power
    first = analysed(data.times, data.failed, data.counts).as_dict()
    second = analysed(data.times * factor, data.failed, data.counts).as_dict()
    assert first["verdict"] == second["verdict"]
    for name, times in (("shape", 1), ("scale", factor), ("b10", factor), ("mean_life", factor)):
        for key in (name, f"{name}_lower", f"{name}_upper"):
            assert second[key] == pytest.approx(first[key] * times, rel=1e-6)


def test_counts_are_repeated_rows():
    data = censored_sample(1)
    repeats = data.counts.astype(int)
    spelt = analysed(np.repeat(data.times, repeats), np.repeat(data.failed, repeats))
    counted = analysed(data.times, data.failed, data.counts)
    assert counted.shape_bounds == pytest.approx(spelt.shape_bounds)
    assert counted.points[1] == pytest.approx(spelt.points[1])


@pytest.mark.parametrize(
    ("times", "failed", "words"),
    [
        ([5, 6], [0, 0], "no failures"),
        ([5, 5, 5], [1, 1, 1], "two different failure times"),
        ([5, 5, 2, 5], [1, 1, 0, 0], "two different failure times"),
        ([0.3, 0.1 + 0.2], [1, 1], "two different failure times"),
    ],
)
def test_data_with_no_best_fit_is_refused(times, failed, words):
    with pytest.raises(RcmcbrError, match=words):
        analysed(times, failed)


def test_equal_failures_with_a_longer_survivor_fit_but_not_by_regression():
    assert analysed([5, 5, 9], [1, 1, 0]).verdict == "too-little-data"
    with pytest.raises(RcmcbrError, match="--method mle"):
        analysed([5, 5, 9], [1, 1, 0], method="rank-regression")


def test_johnsons_ranks_and_the_line_through_them():
    # Rank = last + (n + 1 - last) / (1 + units still running), worked by hand for n = 8.
    data = LifeData.of([10, 30, 45, 49, 82, 90, 96, 100], [0, 1, 0, 1, 1, 1, 1, 0])
    ages, fractions = plotting_positions(data)
    ranks = np.array([1.125, 2.4375, 3.75, 5.0625, 6.375])
    assert fractions == pytest.approx((ranks - 0.3) / 8.4)
    line = stats.linregress(np.log(-np.log(1 - fractions)), np.log([30, 49, 82, 90, 96]))
    life = rank_regression(ages, fractions)
    assert (life.shape, life.scale) == pytest.approx((1 / line.slope, math.exp(line.intercept)))


@pytest.mark.parametrize(
    ("shape", "count", "verdict"),
    [
        (3, 12, "wear-out"),
        (1, 40, "random"),
        (0.5, 20, "early-failures"),
        (1.5, 4, "too-little-data"),
        (1, 4, "too-little-data"),
        (50, 2, "too-little-data"),
    ],
)
def test_the_verdict_rests_on_the_bounds(shape, count, verdict):
    analysis = analysed(quantiles(shape, count))
    assert (analysis.verdict, analysis.warnings) == (verdict, ())


def test_a_mixture_and_a_lognormal_are_pointed_out():
    mixture = analysed([*quantiles(5, 30), *quantiles(5, 30) * 20])
    assert "one Weibull curve" in mixture.warnings[0]
    lognormal = analysed(stats.lognorm.ppf((np.arange(100) + 0.5) / 100, 0.5))
    assert "lognormal" in lognormal.warnings[0]


def test_ages_rounded_to_days_are_no_misfit():
    assert not analysed(np.ceil(quantiles(2, 2000) / 5)).poor_fit


@pytest.mark.parametrize("shape", [0.2, 1, 3.5])
def test_figures_of_a_life_agree_with_scipy(shape):
    life, law = Weibull(shape, 70), stats.weibull_min(shape, scale=70)
    assert distribution.mean_life(life) == pytest.approx(law.mean())
    assert distribution.age_at(life, 0.9) == pytest.approx(law.ppf(0.1))
    assert distribution.hazard(life, 30) == pytest.approx(law.pdf(30) / law.sf(30))
    for age in (0.01, 50, 900):
        assert distribution.time_lived(life, age) == pytest.approx(
            integrate.quad(law.sf, 0, age)[0], rel=1e-6
        )
