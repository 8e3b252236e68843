import math
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from rcmcbr.api.rul import rul
from rcmcbr.reliability.remaining.forecast import remaining_life
from rcmcbr.reliability.remaining.futures import kalman_filter
from rcmcbr.reliability.remaining.identification import identify
from rcmcbr.reliability.remaining.readings import Readings, on_even_steps, read_readings
from tests.bench.life_coverage import random_walk, rul_coverage

STEPS = np.arange(30.0)
NOISE = np.random.default_rng(0).normal(0, 0.1, 30)
RISING = 2 + 0.1 * STEPS + NOISE


def forecast(values, limit, times=STEPS, **options):
    return remaining_life(Readings(np.asarray(times, float), np.asarray(values)), limit, **options)


@pytest.fixture(scope="module")
def rising():
    return forecast(RISING, 8)


def dated(pairs):
    return read_readings(pd.DataFrame(pairs, columns=["date", "value"]))


def table(tmp_path, header, rows):
    path = tmp_path / "readings.csv"
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]), "utf-8")
    return path


def test_a_noisy_line_reaches_the_limit_when_the_line_does(rising):
    assert (rising.status, rising.growth) == ("forecast", "linear")
    assert rising.bounds[0] < 60 - 29 < rising.bounds[1] < 45


def test_direction_and_units_change_nothing(rising):
    falling = forecast(5e6 - 1e4 * RISING, 5e6 - 8e4, STEPS * 24)
    assert falling.direction == "falling"
    assert np.array(falling.bounds) / 24 == pytest.approx(rising.bounds, rel=1e-3)


def test_readings_on_an_exact_line_at_uneven_dates():
    offsets = [0, 3, 11, 14, 20, 29, 33, 70, 74, 81, 90]
    readings = dated((date(2025, 1, 1) + timedelta(n), 10 - n / 20) for n in offsets)
    result = remaining_life(readings, 2.975)
    assert (result.remaining, *result.bounds) == pytest.approx([50.5] * 3, rel=1e-4)
    assert result.as_dict()["date"] == "2025-05-21"


def test_monthly_readings_keep_one_to_a_step_and_a_gap_stays_empty():
    months = [month for month in range(60) if month != 7]
    readings = dated((date(2020 + m // 12, m % 12 + 1, 1), m) for m in months)
    steps = on_even_steps(readings)
    assert np.flatnonzero(np.isnan(steps.values)).tolist() == [7]
    assert steps.step == pytest.approx(30.44, abs=0.05)


def test_growth_by_a_steady_percentage_is_not_taken_for_a_line():
    result = forecast(np.exp(0.1 * STEPS + NOISE / 3), math.exp(5))
    assert result.growth == "exponential"
    assert result.bounds[0] < 21 < result.bounds[1] < 26


def test_a_fall_that_speeds_up():
    result = forecast(20 - 0.01 * STEPS**2 + NOISE, 4)
    assert result.growth == "quadratic"
    assert result.bounds[0] < 11 < result.bounds[1]


def test_a_crossed_limit_needs_no_forecast():
    result = forecast([5, 6, 7.5], 7, [0, 1, 2])
    assert (result.status, result.remaining) == ("crossed", 0)
    assert forecast(RISING, 1, direction="rising").status == "crossed"


@pytest.mark.parametrize("values", [3 + NOISE, np.full(30, 3.0), 9 - RISING])
def test_no_trend_toward_the_limit(values):
    result = forecast(values, 8, direction="rising")
    assert (result.status, result.remaining) == ("no-trend", None)


def test_readings_that_began_past_the_limit_are_not_called_safe():
    assert "already crossed: give --direction rising" in forecast(RISING, 1).sentence


def test_a_limit_out_of_reach():
    result = forecast(RISING, 1000)
    assert (result.status, result.remaining) == ("distant", None)


def test_das_coefficients_are_recovered_with_statsmodels_sign():
    shocks = np.random.default_rng(3).normal(0, 1, 400)
    bends = signal.lfilter([1, -0.9699], [1, 0.103], shocks) + 0.05
    model = identify(np.cumsum(np.cumsum(bends)))
    assert model.order[1] == 2
    assert model.ma[0] < -0.9
    assert model.ljung_box > 0.05


@pytest.mark.parametrize("differences", [0, 1, 2])
def test_the_filter_agrees_with_statsmodels(differences):
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    values = np.where(np.isin(STEPS, [9, 10, 20]), np.nan, RISING)
    # What differencing leaves of the level and slope is estimated as a state.
    trend = np.vander(np.arange(31.0), 2)[:, : 2 - differences]
    past, ahead = (trend[:30], trend[30:]) if trend.size else (None, None)
    options = {"mle_regression": False} if trend.size else {}
    model = SARIMAX(values, past, order=(2, differences, 1), **options)
    theirs = model.filter([0.4, -0.2, 0.3, 1.0]).get_forecast(1, exog=ahead)
    ar, ma = np.array([[0.4, -0.2]]), np.array([[0.3, 0.0]])
    fit = kalman_filter(values, np.array([differences]), ar, ma, bending=False)
    reach = fit.observed[0] @ fit.transitions[0]
    variance = reach @ fit.covariances[0] @ reach + (fit.observed[0] @ fit.shocks[0]) ** 2
    assert reach @ fit.means[0] == pytest.approx(theirs.predicted_mean[0], rel=1e-4)
    if differences == 0:
        assert variance == pytest.approx(theirs.var_pred_mean[0], rel=1e-4)


def test_a_long_random_walk_gives_the_inverse_gaussian_time():
    walk = np.cumsum(np.random.default_rng(1).normal(1, 1, 300))
    drift, spread = np.diff(walk).mean(), np.diff(walk).std()
    distance = 20 + 0.58 * spread  # the mean overshoot of a walk seen once a step
    law = stats.invgauss(spread**2 / (distance * drift), scale=(distance / spread) ** 2)
    result = forecast(walk, walk[-1] + 20, np.arange(300))
    assert result.bounds == pytest.approx(law.ppf([0.05, 0.95]), rel=0.12)


def test_the_bounds_cover_a_short_random_walk():
    assert rul_coverage(random_walk, 15, 0, 30)[0] >= 0.75


def test_the_command_and_api_take_an_untidy_table(run, tmp_path):
    rows = [(date(2025, 1, 6) + timedelta(7 * n), "P1", value) for n, value in enumerate(RISING)]
    rows += [("2025-02-01", "P1", ""), ("2025-02-01", "P2", 99)]
    path = table(tmp_path, "Date,Asset,Vibration [mm/s]", rows[::-1])
    assert "--asset: P2, P1" in run.refusal("rul", path, "--limit", 8)
    printed = run.json("rul", path, "--limit", 8, "--asset", "p1")
    assert printed["remaining"] == pytest.approx(7 * 31, rel=0.1)
    assert printed["date_lower"] < printed["date"] < printed["date_upper"]
    with pytest.warns(UserWarning, match="1 row with no reading"):
        result = rul(pd.read_csv(path), limit=8, asset="P1")
    assert result.date == printed["date"]
    assert (result.forecast.value_lower < result.forecast.value_upper).all()
    assert "Dickey-Fuller" in run("rul", path, "--limit", 8, "--asset", "P1").stdout


def test_a_repair_is_noticed_and_can_be_left_behind(run, tmp_path):
    rows = zip(range(0, 6000, 100), [*RISING, *RISING], strict=True)
    path = table(tmp_path, "running hours,wear", rows)
    assert "--since 3000" in run.json("rul", path, "--limit", 8)["warnings"][0]
    result = run.json("rul", path, "--limit", 8, "--since", 3000)
    assert (result["remaining"], result["unit"]) == (pytest.approx(3100, rel=0.1), "running hours")


@pytest.mark.parametrize(
    ("header", "rows", "limit", "words"),
    [
        ("date,value", [("2025-01-01", 1)], 5, "at least 8"),
        ("date,value", [], 5, "readings.csv"),
        ("date,value", [("2025-01-01", 1), ("", 2)], 5, 'row 3, column "date"'),
        ("date,value", [("2025-01-01", 1), ("2025-01-02", "high")], 5, 'row 3, column "value"'),
        ("date,a,b", [("2025-01-01", 1, 2)], 5, "--column: a, b"),
        ("date,value", [("01/02/2025", 1)], 5, "--date-order"),
        ("date,value", [("2025-01-01", 1)], "nan", "--limit"),
    ],
)
def test_refusals(run, tmp_path, header, rows, limit, words):
    assert words in run.refusal("rul", table(tmp_path, header, rows), "--limit", limit)
