import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Probability, Weibull
from rcmcbr.faulttree.model import Gate
from rcmcbr.faulttree.study.loading import open_study
from rcmcbr.reliability.system.schedule import plan_replacements
from tests.reliability.system.models import bank, enumerated, random_study, study


@pytest.fixture
def crane():
    return open_study("crane-printed")


def test_crane_reliability_is_as_printed_and_its_hazard_as_recomputed(crane):
    points = plan_replacements(crane, 10_000).curve[10::10]
    printed = [0.988228409, 0.961098764, 0.921916181, 0.872324394]
    assert [point.reliability for point in points] == approx(printed, abs=1e-8)
    hazards = [8.228e-6, 1.3935e-5, 1.9361e-5, 2.4913e-5]
    assert [point.hazard for point in points] == approx(hazards, rel=1e-4)


def test_the_thesis_replacements_give_its_table(crane):
    schedule = plan_replacements(crane, 10_000, planned={"F6": [8610], "F2": [8720]})
    steps = [value for item in schedule.replacements for value in (item.before, item.after)]
    assert steps == approx([0.901098936, 0.902852737, 0.900766325, 0.949988276], abs=1e-8)
    assert schedule.curve[-1].scheduled_reliability == approx(0.934380433, abs=1e-8)
    assert schedule.replacements[0].hazard == approx(1.57636e-5, rel=1e-4)


def test_the_hazard_rule_buys_94_hours_where_best_gain_needs_one_replacement(crane):
    first, second = plan_replacements(crane, rule="hazard").replacements
    assert (first.part, second.part) == ("F6", "F2")
    assert first.hours == approx(8665.8, abs=0.05)
    assert second.hours - first.hours == approx(94, abs=0.5)
    (only,) = plan_replacements(crane).replacements
    assert (only.part, only.after) == ("F2", approx(0.94864, abs=5e-6))


def mixed_event(random):
    laws = [Weibull(random.uniform(0.5, 4), random.uniform(300, 900)), random.uniform(2e-4, 2e-3)]
    return [*laws, laws[0], Probability(0.01)][random.integers(4)], None


@pytest.mark.parametrize("seed", range(8))
def test_random_trees_agree_with_enumeration(seed):
    system = random_study(seed, mixed_event)
    model, renewed = system.model, dict.fromkeys(system.model.events, 0.0)

    def reliability(hours, **changes):
        ages = {name: hours - time for name, time in (renewed | changes).items()}
        return enumerated(model, {n: e.law.probability(ages[n]) for n, e in model.events.items()})

    schedule = plan_replacements(system, 800, threshold=0.8)
    end = schedule.curve[-1]
    assert end.reliability == approx(reliability(800))
    slope = math.log(reliability(199.99) / reliability(200.01)) / 0.02
    assert schedule.curve[10].hazard == approx(slope, rel=1e-5)
    for item in schedule.replacements:
        assert reliability(item.hours) == approx(0.8)
        best = max(reliability(item.hours, **{name: item.hours}) for name in model.events)
        renewed[item.part] = item.hours
        assert item.after == approx(best) == reliability(item.hours)
    assert end.scheduled_reliability == approx(reliability(800))
    assert min(point.scheduled_reliability for point in schedule.curve) >= 0.8 - 1e-12


@pytest.mark.parametrize("shape", [0.05, 0.2, 1.0, 2.5, 40.0])
@pytest.mark.parametrize("scale", [1e-3, 1e12])
def test_one_part_has_its_own_quantile_and_mean(shape, scale):
    quantile = scale * (-math.log(0.5)) ** (1 / shape)
    schedule = plan_replacements(bank("or", (Weibull(shape, scale), None)), 3.5 * quantile, 0.5)
    assert [item.hours / quantile for item in schedule.replacements] == approx([1, 2, 3])
    assert schedule.mean_life == approx(scale * math.gamma(1 + 1 / shape), rel=1e-9)
    assert any("No wear-out" in text for text in schedule.warnings) == (shape <= 1)


def test_a_very_reliable_system_keeps_its_digits():
    schedule = plan_replacements(bank("and", *[(1e-9, None)] * 4), 10)
    assert schedule.curve[-1].unreliability == approx(1e-32, rel=1e-6, abs=0)
    assert schedule.curve[-1].hazard == approx(4e-33, rel=1e-6, abs=0)
    assert schedule.mean_life == approx(1e9 * (1 + 1 / 2 + 1 / 3 + 1 / 4))


def test_a_threshold_of_many_nines_is_met_on_time():
    threshold = 1 - 2.0**-44
    schedule = plan_replacements(bank("and", *[(1e-9, None)] * 2), 300, threshold)
    assert schedule.threshold_hours == approx(2.0**-22 * 1e9)


def test_the_hazard_of_a_nearly_dead_system_is_that_of_its_last_part():
    doomed = bank("and", (1.0, None), (2.0, None))
    assert plan_replacements(doomed, 300, 1e-200).curve[-1].hazard == approx(1.0)


@pytest.mark.parametrize(("shape", "hazard"), [(0.5, math.inf), (1.0, 0.01), (2.0, 0.0)])
def test_at_zero_hours(shape, hazard):
    (point,) = plan_replacements(bank("or", (Weibull(shape, 100), None)), 0).curve
    assert (point.reliability, point.hazard) == (1, approx(hazard))


def test_the_hazard_rule_does_not_stick_on_a_part_that_never_wears():
    events = {"e0": (Weibull(0.5, 10), None), "e1": (Weibull(3, 1000), None), "e2": (1e-5, None)}
    system = study({"top": ("or", ["e1", "both"]), "both": ("and", ["e0", "e2"])}, events)
    schedule = plan_replacements(system, 2000, rule="hazard")
    assert {item.part for item in schedule.replacements} == {"e0", "e1"}
    assert np.diff([item.hours for item in schedule.replacements]).min() > 0
    assert any("passed over" in text for text in schedule.warnings)


def test_a_fixed_probability_is_named_and_can_outlast_every_part():
    schedule = plan_replacements(bank("and", (Probability(0.05), None), (0.01, None)), 1e15)
    assert schedule.curve[-1].reliability == approx(0.95)
    assert (schedule.replacements, schedule.mean_life) == ((), math.inf)
    assert '"e0"' in schedule.warnings[0]


def test_noisy_gates_are_followed():
    plain = bank("or", (0.01, None))
    gate = Gate("top", "noisy-or", ("e0",), strengths=(0.5,), leak=0.01)
    noisy = replace(plain, model=replace(plain.model, gates={"top": gate}))
    assert plan_replacements(noisy, 10).curve[-1].reliability == approx(
        0.99 * (1 + math.exp(-0.1)) / 2
    )


def test_the_default_horizon_is_a_round_time_past_the_median_life():
    assert plan_replacements(bank("or", (1e-3, None))).hours == 1000


def test_too_many_replacements_are_refused_after_reporting_progress(monkeypatch):
    monkeypatch.setattr("rcmcbr.reliability.system.schedule.MAX_REPLACEMENTS", 30)
    fractions = []
    with pytest.raises(RcmcbrError, match=r"30 replacements.*fewer --hours"):
        plan_replacements(bank("or", (0.01, None)), 1000, progress=fractions.append)
    assert fractions == approx([-2.5 * math.log(0.9)])


ONE = bank("or", (0.01, None))
PAIR = {"a": (0.1, None), "b": (0.1, None)}


@pytest.mark.parametrize(
    ("system", "options", "words"),
    [
        (study({"either": ("xor", "ab")}, PAIR), {}, '"either".*rcmcbr markov'),
        (bank("or", (Probability(0.1), None)), {}, "changes with time.*rcmcbr tree"),
        (bank("or", (Probability(0.2), None), (0.1, None)), {}, 'when new.*0.8.*"e0"'),
        (bank("or", (Weibull(1e4, 1), None)), {}, '"e0".*shape from'),
        (ONE, {"planned": {"e9": [1]}}, '"e9"'),
        (ONE, {"planned": {"e0": [1e6]}}, "past the horizon"),
        (ONE, {"planned": {"e0": [math.nan]}}, "--replace e0"),
        (ONE, {"rule": "best"}, "gain, hazard"),
        *[(ONE, {"threshold": bad}, "--threshold") for bad in (0, 1, 90, math.nan, "0.9")],
        *[(ONE, {"hours": bad}, "--hours") for bad in (-1, math.inf, math.nan, 1e300, "5", True)],
    ],
)
def test_refusals(system, options, words):
    with pytest.raises(RcmcbrError, match=words):
        plan_replacements(system, **options)
