import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rcmcbr.fuzzy.defuzzifiers import DEFUZZIFIERS
from rcmcbr.fuzzy.numbers import SHAPES, FuzzyNumber, weighted_mean
from rcmcbr.fuzzy.onisawa import onisawa_probability

X = np.linspace(0, 1, 40_001)


def membership(number):
    """On a grid, from the textbook definitions."""
    if number.shape == "gaussian":
        left, start, right, end = number.points
        distance = np.maximum(np.maximum((start - X) / left, (X - end) / right), 0)
        return np.exp(-(distance**2) / 2)
    low, *core, high = number.points
    straight = np.interp(X, [low, core[0], core[-1], high], [0, 1, 1, 0])
    if number.shape == "pi":
        return np.where(straight < 0.5, 2 * straight**2, 1 - 2 * (1 - straight) ** 2)
    return straight


def on_grid(name, mu):
    alphas = (np.arange(2000) + 0.5) / 2000
    lows = X[np.searchsorted(np.maximum.accumulate(mu), alphas)]
    highs = X[::-1][np.searchsorted(np.maximum.accumulate(mu[::-1]), alphas)]
    peak = X[mu > 1 - 1e-12]
    return {
        "expected-value": np.mean(lows + highs) / 2,
        "graded-mean": np.average(lows + highs, weights=alphas) / 2,
        "centroid": np.average(X, weights=mu),
        "bisector": X[np.searchsorted(np.cumsum(mu), mu.sum() / 2)],
        "smallest-of-maximum": peak[0],
        "middle-of-maximum": peak.mean(),
        "largest-of-maximum": peak[-1],
        "chen-hwang": (np.minimum(mu, X).max() + 1 - np.minimum(mu, 1 - X).max()) / 2,
    }[name]


@st.composite
def numbers(draw, shape=None):
    shape = shape or draw(st.sampled_from(SHAPES))
    marks = st.lists(st.integers(0, 100), min_size=4, max_size=4, unique=True)
    a, b, c, d = (mark / 100 for mark in sorted(draw(marks)))
    points = {"triangle": (a, b, d), "gaussian": (b - a, b, d - c, c)}.get(shape, (a, b, c, d))
    return FuzzyNumber(shape, points)


@pytest.mark.parametrize("name", DEFUZZIFIERS)
@given(numbers())
def test_closed_forms_agree_with_a_fine_grid(name, number):
    assert DEFUZZIFIERS[name](number) == pytest.approx(on_grid(name, membership(number)), abs=3e-4)


@given(numbers(), st.floats(0.02, 0.99))
def test_a_cut_holds_the_values_of_at_least_that_membership(number, alpha):
    inside = X[membership(number) >= alpha]
    assert number.cut(alpha) == pytest.approx((inside[0], inside[-1]), abs=1e-4)


@given(numbers("pi"), numbers("pi"), st.floats(0, 1))
def test_averaging_points_averages_cuts(a, b, alpha):
    expected = 0.25 * np.array(a.cut(alpha)) + 0.75 * np.array(b.cut(alpha))
    assert weighted_mean([a, b], [1, 3]).cut(alpha) == pytest.approx(expected)


@pytest.mark.parametrize("shape", SHAPES)
def test_another_shape_keeps_the_width_at_half_height(shape):
    number = FuzzyNumber("triangle", (0.2, 0.3, 0.7)).as_shape(shape)
    assert number.cut(0.5) == pytest.approx((0.25, 0.5))
    assert number.as_shape("triangle").points == pytest.approx((0.2, 0.3, 0.7))


@pytest.mark.parametrize("name", DEFUZZIFIERS)
def test_a_crisp_number_is_itself(name):
    assert DEFUZZIFIERS[name](FuzzyNumber("triangle", (30, 30, 30), 100)) == pytest.approx(30)


def test_sharmas_human_error():
    score = DEFUZZIFIERS["chen-hwang"](FuzzyNumber("trapezoid", (0.05, 0.125, 0.175, 0.3)))
    assert score == pytest.approx(0.1915, abs=5e-5)
    assert onisawa_probability(score) == pytest.approx(1.91e-4, abs=5e-7)  # printed 2.13e-4


def test_onisawa_at_the_ends_and_middle():
    assert [onisawa_probability(x) for x in (0, 0.5, 1, 1e-300)] == [0, 10**-2.301, 1, 0]
