import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rcmcbr.api.interval import interval
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.intervals.advice import PartLife, planned
from rcmcbr.reliability.intervals.ageing import weibull_ageing
from rcmcbr.reliability.intervals.inspection import Costs, expected_outcome, inspection
from rcmcbr.reliability.intervals.monitoring import monitoring

LIFE = Weibull(2, 300)
COSTS = {"cost_inspection": 50, "cost_failure": 200, "cost_downtime": 10}


def simulated_rate(count, renews_all, runs=20_000):
    rng, period = np.random.default_rng(0), 1000 / count
    left, failures, uptime = 300 * rng.weibull(2, runs), 0, 0.0
    for _ in range(count):
        failed = left < period
        failures, uptime = failures + failed.mean(), uptime + np.minimum(left, period).mean()
        left = np.where(failed | renews_all, 300 * rng.weibull(2, runs), left - period)
    return (50 * count + 200 * failures + 10 * (1000 - uptime)) / uptime


@pytest.mark.parametrize("renews", ["failed", "all"])
def test_a_simulation_finds_the_same_inspections(renews):
    advice = inspection(PartLife(LIFE), horizon=1000, renews=renews, **COSTS)
    rates = {count: simulated_rate(count, renews == "all") for count in range(4, 28)}
    count = advice.figures["inspections"]
    assert abs(count - min(rates, key=rates.get)) <= 1
    assert advice.figures["cost_rate"] == pytest.approx(rates[count], rel=0.01)
    assert advice.interval == 1000 / count


def test_at_a_steady_rate_renewing_a_sound_part_changes_nothing():
    ageing, costs = weibull_ageing(Weibull(1, 300)), Costs(1, 20, 3)
    some, every = (expected_outcome(ageing, 1000, 777, costs, flag) for flag in (False, True))
    assert (some.failures, some.uptime) == pytest.approx((every.failures, every.uptime))


def test_the_search_finds_a_large_count_exactly():
    counts = np.arange(1, 10_001)
    failures = counts * -np.expm1(-1000 / counts / 30)
    rates = (0.1 * counts + 200 * failures + 10 * (1000 - 30 * failures)) / (30 * failures)
    costs = COSTS | {"cost_inspection": 0.1}
    advice = inspection(PartLife(Weibull(1, 30)), horizon=1000, renews="all", **costs)
    assert advice.figures["inspections"] == counts[rates.argmin()] > 200
    near = counts[rates <= 1.05 * rates.min()]
    assert advice.figures["flat_to"] == 1000 / near[0]


def test_a_study_gives_one_event_or_the_whole_system(tmp_path):
    path = tmp_path / "pair.toml"
    path.write_text(
        'format = 1\n[gates.top]\ntype = "or"\ninputs = ["a", "b"]\n'
        "[events.a]\nweibull = { shape = 2, scale = 500 }\n"
        "[events.b]\nweibull = { shape = 2, scale = 375 }\n",
        encoding="utf-8",
    )
    # In series, Weibulls of one shape make a Weibull: 500^-2 + 375^-2 = 300^-2.
    alike = inspection(PartLife(LIFE), horizon=1000, **COSTS).figures
    whole = interval("inspect", path, horizon=1000, **COSTS)
    assert whole.cost_rate == pytest.approx(alike["cost_rate"], rel=1e-4)
    part = interval("TBM", path, event="a", reliability=math.exp(-1), unit="days")
    assert (part.interval, part.unit) == (pytest.approx(500 / 24), "days")
    with pytest.raises(RcmcbrError, match="--event: a, b"):
        interval("TBM", path, reliability=0.9)


def test_half_the_pf_interval(run):
    result = run.json("interval", "cbm", "--pf", "6 months")
    assert (result["interval"], result["unit"]) == (3, "months")
    assert str(monitoring("6 weeks", lead_time="14 days").suggestion) == "2 weeks"
    assert monitoring("1 week", lead_time="7 days").interval is None


def test_checks_from_the_chance_of_detection():
    assert monitoring(90, detection=0.9, miss=0.001).interval == pytest.approx(30)
    advice = monitoring(90, detection="80%", miss="1%")
    assert advice.figures["checks_needed"] == pytest.approx(math.log(0.01) / math.log(0.2))
    assert (advice.interval, advice.figures["miss"]) == pytest.approx((30, 0.008))


@given(st.floats(0.01, 0.999), st.floats(1e-9, 0.9))
def test_the_fewest_checks_that_hold_the_miss(detection, miss):
    checks = monitoring(1, detection=detection, miss=miss).figures["checks"]
    assert (1 - detection) ** checks <= miss * (1 + 1e-6) < (1 - detection) ** (checks - 1) * 1.001


def test_failure_finding_from_availability(run):
    for target in (("--unavailability", "1%"), ("--availability", "0.99")):
        result = run.json("interval", "PFF", "--mtbf", "10 years", "--unit", "days", *target)
        assert result["interval"] == pytest.approx(73)
        assert result["sentence"].startswith("Test it every 73 days.")
        assert result["warnings"] == []


def test_failure_finding_from_risk():
    result = interval("test", mtbf="70 years", demand_every="1200 months", tolerate_every=1e5)
    assert result.interval == pytest.approx(2 * 70 * 100 / 1e5)
    assert interval("test", mtbf=70, demand_every=100, tolerate_every=50).interval is None


def test_past_five_percent_the_rule_is_called_inexact():
    with pytest.warns(UserWarning, match="really gives 17.6%"):  # 1 - (1 - exp(-0.4)) / 0.4
        assert interval("test", mtbf=10, unavailability=0.2).interval == 4


@pytest.mark.parametrize(
    ("length", "unit", "text"),
    [(0.2, "years", "73 days"), (2739.7, "hours", "2730 hours"), (0.1 * 3, "days", "7.2 hours")],
)
def test_an_interval_is_rounded_down(length, unit, text):
    assert str(planned(length, unit)) == text


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("CM", "runs to failure"),
        ("replase", '"replace"'),
        ("replace --shape 2 --scale 5", "--reliability"),
        ("replace --shape 2 --reliability 0.9", "both --shape and --scale"),
        ("replace --shape 2 --scale 5 --mtbf 3 --reliability 0.9", "in one way"),
        ("replace --shape 5000 --scale 2 --reliability 0.9", "swapped"),
        ("replace --shape nan --scale 2 --reliability 0.9", "--shape"),
        ("replace --shape 2 --scale inf --reliability 0.9", "--scale"),
        ("replace --shape 2 --scale 5 --reliability 90", "like 90%"),
        ("replace screening-unit --event deker --reliability 0.9", '"decker"'),
        ("inspect --mtbf 5 --horizon 9", "--cost-inspection, --cost-failure"),
        ("monitor --pf -3", "--pf"),
        ("monitor --pf 9 --miss 1%", "--detection"),
        ("monitor --pf 500cycles --lead-time 2days", "cannot be turned into"),
        ("test --mtbf 5", "one target"),
        ("test --mtbf 5 --demand-every 3", "one target"),
        ("test --mtbf 5 --demand-every 3years --tolerate-every 9", "--unit"),
    ],
)
def test_refusals(run, line, words):
    assert words in run.refusal("interval", *line.split())


def test_the_api_refuses_another_tasks_option():
    with pytest.raises(RcmcbrError, match="no use for --pf"):
        interval("replace", shape=2, scale=5, reliability=0.9, pf=3)


@pytest.mark.parametrize(
    ("line", "chart"),
    [
        ("replace --shape 2 --scale 5 --cost-planned 1 --cost-failure 9", "Running to failure"),
        ("replace --shape 0.5 --scale 5 --cost-planned 1 --cost-failure 9", "Running to failure"),
        ("replace --shape 2 --scale 5 --reliability 0.9", "Surviving by age"),
        ("inspect --mtbf 5 --horizon 9 --cost-inspection 1 --cost-failure 9", "Cost by interval"),
        ("monitor --pf 9 --detection 0.7", "Chance of missing the sign by"),
        ("test --mtbf 5 --unavailability 2%", "Time spent failed by"),
    ],
)
def test_each_task_draws_its_curve(run, line, chart):
    assert chart in run("interval", *line.split()).stdout
