import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import differential_evolution

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Probability, Weibull
from rcmcbr.faulttree.study.loading import open_study
from rcmcbr.reliability.system.glance import glance
from rcmcbr.reliability.system.parts import parts_of
from rcmcbr.reliability.system.ram import search
from rcmcbr.reliability.system.ram.analysis import analyse_ram
from rcmcbr.reliability.system.ram.availability import part_availability
from rcmcbr.reliability.system.ram.bounds import ALPHAS, bee_bounds, centroid, searched_bounds
from rcmcbr.reliability.system.ram.measures import RAM, ram_model
from tests.reliability.system.models import (
    bank,
    enumerated,
    is_failed,
    random_study,
    study,
    subsets,
)


@pytest.fixture(scope="module")
def screening(tmp_path_factory):
    from rcmcbr.cases.creation import create_workspace

    workspace = create_workspace(tmp_path_factory.mktemp("ram") / "cases.csv")
    return analyse_ram(open_study("screening-unit", workspace.casebase), 10)


def model_of(system):
    return ram_model(system, parts_of(system.model))


def quiet(fraction):
    pass


def test_the_crisp_values_are_gargs(screening):
    printed = [0.98251623, 0.99367855, 0.95261603, 0.97569886]
    assert [screening.values[name] for name in RAM] == approx(printed, abs=1e-8)
    assert (screening.curve[0].ram_index, screening.warnings) == (approx(0.66), ())
    assert round(screening.peak.hours) == 15


def test_one_at_a_time_ranges_are_table_7(screening):
    table = {
        "decker": (0.97324561, 0.97743319, 0.97298904, 0.97827127),
        "screen": (0.97417942, 0.97680809, 0.97294317, 0.97831576),
        "filter": (0.97465822, 0.97667539, 0.97342489, 0.97787954),
        **{f"cleaner-{k}": (0.97569885,) * 4 for k in (1, 2, 3)},
    }
    assert [(part.id, part.rank) for part in screening.attention] == list(
        zip(table, (1, 2, 3, 4, 4, 4), strict=True)
    )
    for part in screening.attention:
        found = (part.life_low, part.life_high, part.repair_low, part.repair_high)
        assert found == approx(table[part.id], abs=2e-8)


def test_true_bounds_are_wider_than_the_printed_and_within_interval_arithmetic(screening):
    widest = [value for cut in screening.bounds if cut.alpha == 0 for value in (cut.low, cut.high)]
    assert widest[:6] == approx(
        [0.977836, 0.985740, 0.991119, 0.995446, 0.913493, 0.980016], abs=1e-6
    )
    for cut in screening.bounds:
        crisp = screening.values[cut.measure]
        chain = np.array([cut.interval_low, cut.low, crisp, cut.high, cut.interval_high])
        assert (np.diff(chain) >= -1e-12 * crisp).all()
    assert screening.interval_defuzzified["reliability"] == approx(0.98215233, abs=3e-6)


def test_the_centroid_of_a_triangle_is_the_mean_of_its_points():
    assert centroid(np.array([1 + ALPHAS, 9 - 7 * ALPHAS])) == approx(4)


def test_the_bees_reach_the_searched_bounds(screening):
    bees = bee_bounds(model_of(screening.study), 10, 0.15, 0, quiet)
    for cut in screening.bounds:
        found = bees[cut.measure][:, round(cut.alpha * 10)]
        assert found == approx([cut.low, cut.high], abs=1e-5 * (cut.high - cut.low) + 1e-12)


def test_the_bees_repeat_with_their_seed():
    system = bank("or", (Weibull(2, 100), 3))
    first, second = (analyse_ram(system, 10, optimiser="bees", seed=4) for _ in range(2))
    assert (first.bounds, first.warnings) == (second.bounds, ())


def integrated(shape, scale, repair, hours):
    """Garg's equation in the variable x = t^min(shape, 1), in which it is smooth at 0."""
    power = min(shape, 1)

    def slope(x, state):
        failing = shape / power * x ** (shape / power - 1) / scale**shape * (1 - state[0])
        return [failing - state[0] * x ** (1 / power - 1) / (power * repair), failing]

    return solve_ivp(slope, (0, hours**power), [0, 0], "LSODA", rtol=1e-11, atol=1e-18).y[:, -1]


@pytest.mark.parametrize("shape", [0.1, 0.5, 1, 1.76, 6])
@pytest.mark.parametrize(("repair", "hours"), [(5, 10), (0.01, 300), (400, 300), (2, 900)])
def test_a_part_follows_its_differential_equation(shape, repair, hours):
    down, failures = integrated(shape, 100, repair, hours)
    model = model_of(bank("or", (Weibull(shape, 100), repair)))
    assert model.at(hours).unavailability[0] == approx(down, rel=1e-7)
    assert model.failures_by(hours) == approx(failures, rel=1e-5)


def test_a_very_old_part_is_up_for_the_share_that_its_hazard_leaves():
    _, up = part_availability(np.array([1e9, 1e15]), 3.0, 100.0, 5.0)
    assert up == approx([1 / (5 * 3e12), 1 / (5 * 3e24)], rel=1e-6, abs=0)


def weibull_event(random):
    return Weibull(random.uniform(0.5, 3), random.uniform(100, 900)), random.uniform(1, 9)


@pytest.mark.parametrize("seed", range(6))
def test_random_trees_agree_with_enumeration_and_the_printed_gates(seed):
    system = random_study(seed, weibull_event)
    model, found = system.model, analyse_ram(system, 20, spread=0).values
    lives = {name: (e.law.shape, e.law.scale, e.repair_hours) for name, e in model.events.items()}
    failed = {name: event.law.probability(20) for name, event in model.events.items()}
    assert found["reliability"] == approx(enumerated(model, failed), abs=1e-12)
    down = {name: integrated(*life, 20)[0] for name, life in lives.items()}
    assert found["availability"] == approx(enumerated(model, down), abs=1e-9)
    cuts = [names for names in subsets(model) if is_failed(model, names)]
    rates, times = [], []
    for cut in (cut for cut in cuts if not any(other < cut for other in cuts)):
        shapes, scales, repairs = np.array([lives[name] for name in cut]).T
        others = (repairs.prod() / repairs).sum()
        rates.append((shapes / scales * (20 / scales) ** (shapes - 1)).prod() * others)
        times.append(repairs.prod() / others)
    rate, repair = sum(rates), np.average(times, weights=rates)
    assert (found["failure_rate"], found["repair_hours"]) == approx((rate, repair), rel=1e-9, abs=0)
    assert (found["mtbf"], found["maintainability"]) == approx(
        (1 / rate + repair, 1 - math.exp(-20 / repair))
    )


def test_for_one_constant_rate_lambda_tau_counts_the_failures_exactly():
    ram = analyse_ram(bank("or", (0.01, 5)), 30, spread=0)
    failures = integrated(1, 100, 5, 30)[1]
    assert (ram.values["expected_failures"], ram.failures) == approx((failures, failures))


@pytest.mark.parametrize("seed", [1, 2])
def test_the_corner_search_finds_what_trying_every_corner_does(seed, monkeypatch):
    model = model_of(random_study(seed, weibull_event))
    every = searched_bounds(model, 8, 0.5, quiet)
    monkeypatch.setattr(search, "ALL_CORNERS_UP_TO", 0)
    monkeypatch.setattr(search, "_RANDOM_CORNERS", 4)
    for name, bounds in searched_bounds(model, 8, 0.5, quiet).items():
        assert bounds == approx(every[name], rel=1e-9)


def test_a_best_index_inside_the_range_is_found():
    """More of the quickly repaired failures raise maintainability, until reliability suffers."""
    model = model_of(bank("or", (0.01, 1), (0.01, 100)))
    best = differential_evolution(
        lambda factors: -model.at(10, factors.reshape(4, -1)).ram_index.squeeze(),
        [(0.1, 1.9)] * 4,
        seed=0,
        tol=1e-8,
        vectorized=True,
        updating="deferred",
    )
    assert 0.15 < best.x[0] < 1.85
    assert searched_bounds(model, 10, 0.9, quiet)["ram_index"][1, 0] == approx(-best.fun, abs=1e-8)


def test_a_very_reliable_system_keeps_its_digits():
    found = analyse_ram(bank("and", *[(1e-9, 2)] * 4), 1000).values
    expected = {"unreliability": 1e-24, "unavailability": 16e-36, "failure_rate": 32e-36}
    assert {name: found[name] for name in expected} == approx(expected, rel=1e-5, abs=0)
    assert found["repair_hours"] == approx(0.5)


@pytest.mark.parametrize("shape", [0.3, 1.0, 50.0])
def test_zero_and_endless_hours(shape):
    system = bank("and", (Weibull(shape, 100), 2), (Weibull(shape, 300), 3))
    assert [analyse_ram(system, 0).values[name] for name in RAM] == approx([1, 1, 0, 0.66])
    late = analyse_ram(system, 1e15)
    availability = {0.3: 1, 1.0: 1 - 6 / 102 / 303, 50.0: 0}[shape]
    assert [late.values[name] for name in RAM[:3]] == approx([0, availability, 1])
    assert any("seldom down" in text for text in late.warnings) == (shape > 1)


def test_fixed_probabilities_weigh_the_cut_sets_that_they_enable():
    events = {
        "a": (0.01, 2),
        "b": (0.02, 8),
        "spare": (Probability(0.1), None),
        "x": (Probability(0.05), None),
    }
    ram = analyse_ram(
        study({"top": ("or", ["a", "both", "x"]), "both": ("and", ["b", "spare"])}, events), 10
    )
    assert ram.values["reliability"] == approx(0.95 * math.exp(-0.1) * (0.9 + 0.1 * math.exp(-0.2)))
    assert (ram.values["failure_rate"], ram.values["repair_hours"]) == approx((0.012, 3))
    assert '"spare", "x"' in ram.warnings[0]


def test_weights_come_from_the_flag_then_the_study_and_are_scaled():
    weights = {"reliability": 2, "availability": 0, "maintainability": 0}
    system = replace(bank("or", (0.01, 5)), ram_weights=weights)
    assert analyse_ram(system, 10, 0).values["ram_index"] == approx(math.exp(-0.1))
    weights = {"reliability": 0, "availability": 0, "maintainability": 7}
    assert analyse_ram(system, 10, 0, weights).values["ram_index"] == approx(1 - math.exp(-2))


def test_too_many_parts_for_bounds_still_give_the_crisp_values():
    ram = analyse_ram(bank("or", *[(1e-5, 2)] * 101), 100)
    assert (ram.values["reliability"], ram.bounds) == (approx(math.exp(-0.101)), ())
    assert ram.warnings[0].startswith("No fuzzy bounds")


def test_a_glance_says_what_each_study_can_answer():
    screening, crane = glance(open_study("screening-unit"), 10), glance(open_study("crane-printed"))
    assert screening.ram_index == approx(0.97569886)
    assert (crane.availability, crane.ram_index) == (None, None)
    assert crane.sentence == "The system: reliability 0.8723 over 10000 h."
    assert glance(bank("or", (0.01, 25))).availability == approx(0.8)
    assert glance(bank("or", (Probability(0.1), None))).sentence == ""


ONE = bank("or", (0.01, 1))


@pytest.mark.parametrize(
    ("system", "options", "words"),
    [
        (bank("or", (0.01, 1), (0.01, None)), {}, 'none for "e1".*repair_hours'),
        (bank("xor", (0.01, 1), (0.01, 1)), {}, 'NOT or XOR gates ."top".*markov'),
        (bank(15, *[(0.01, 1)] * 30), {}, "155,117,520"),
        (bank("and", (0.0, 1), (0.01, 1)), {}, "no failure in service"),
        (bank("or", *[(0.01, 1)] * 21), {"optimiser": "bees"}, "at most 20 parts"),
        (ONE, {"optimiser": "ants"}, "search, bees"),
        (ONE, {"seed": -1}, "--seed"),
        (ONE, {"weights": {"reliability": 1}}, "for each of"),
        (ONE, {"weights": {"r": 1}}, '"r" is not'),
        (ONE, {"weights": dict.fromkeys(RAM[:3], math.nan)}, "--weights"),
        *[(ONE, {"spread": bad}, "--spread") for bad in (-0.1, 1, 15, math.nan, "15%")],
    ],
)
def test_refusals(system, options, words):
    with pytest.raises(RcmcbrError, match=words):
        analyse_ram(system, **options)
