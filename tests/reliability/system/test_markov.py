import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm, null_space

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Probability, Weibull
from rcmcbr.faulttree.model import Gate
from rcmcbr.faulttree.study.loading import open_study
from rcmcbr.reliability.system.markov.analysis import analyse_markov
from rcmcbr.reliability.system.markov.consensus import consensus_weights
from tests.reliability.system.models import bank, is_failed, random_study, study, subsets


@pytest.fixture
def factory():
    return open_study("smart-factory")


def test_opinions_give_the_factory_its_mean_times(factory):
    markov = analyse_markov(factory)
    assert [part.mttf for part in markov.parts] == approx(
        [4676.47, 5676.47, 6323.53, 5029.41], abs=0.005
    )
    assert [part.mttr for part in markov.parts] == approx([42.65, 41.91, 11.76, 25.00], abs=0.005)
    ups = [4676.47 / 4719.12, 5676.47 / 5718.38, 6323.53 / 6335.29, 5029.41 / 5054.41]
    assert markov.availability == approx(math.prod(ups), abs=2e-6)
    assert (markov.state_count, markov.warnings) == (16, ())


def test_the_printed_repair_time_gives_the_printed_tables(factory):
    events = dict(factory.model.events)
    events["physical"] = replace(events["physical"], repair_hours=38.97)
    markov = analyse_markov(replace(factory, model=replace(factory.model, events=events)))
    assert markov.availability == approx(0.97778, abs=5e-6)
    layers = [0.991735541, 0.992670694, 0.998142989, 0.995053825]
    assert [part.availability for part in markov.parts] == approx(layers, abs=2e-7)
    assert markov.states[-1].probability == approx(5.56367e-10, rel=1e-4)
    assert markov.availability_consensus.level == approx(0.99599, abs=5e-6)
    assert markov.availability_consensus.system_levelled == approx(0.98406, abs=1e-5)
    reliability = markov.reliability_consensus
    assert reliability.level == approx(0.594225, abs=1e-6)
    assert reliability.system_now == approx(0.550885 * 0.607946 * 0.637919 * 0.572758, abs=1e-6)
    assert reliability.system_levelled == approx(0.124682, abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_consensus_is_the_limit_of_the_iteration(seed):
    p = np.random.default_rng(seed).uniform(0.02, 0.99, 6)
    entropy = -np.outer(p, p * np.log(p))
    np.fill_diagonal(entropy, -p * np.log(p))
    weights = 1 / entropy / (1 / entropy).sum(axis=1, keepdims=True)
    assert consensus_weights(1 - p, p) == approx(np.linalg.matrix_power(weights, 500)[0])


def moves(model, down, crews):
    share = min(1, crews / max(len(down), 1))
    return [
        (down ^ {name}, share / event.repair_hours if name in down else event.law.per_hour)
        for name, event in model.events.items()
    ]


def repairable(generator):
    return generator.uniform(0.01, 0.1), generator.uniform(1, 10)


@pytest.mark.parametrize("crews", [None, 1, 2])
@pytest.mark.parametrize("seed", range(8))
def test_random_trees_agree_with_dense_linear_algebra(seed, crews):
    system = random_study(seed, repairable, kinds=("and", "or", 2, "xor", "not"))
    states = list(subsets(system.model))
    rates = np.zeros((len(states), len(states)))
    for row, down in enumerate(states):
        for target, rate in moves(system.model, down, crews or 99):
            rates[row, states.index(target)] = rate
    rates -= np.diag(rates.sum(axis=1))
    up = np.array([not is_failed(system.model, down) for down in states])
    if up.all() or not up.any():
        with pytest.raises(RcmcbrError, match="changes with time"):
            analyse_markov(system)
        return
    steady = null_space(rates.T)[:, 0]
    steady /= steady.sum()
    frequency = steady[up] @ rates[up][:, ~up].sum(axis=1)
    markov = analyse_markov(system, 12, crews)
    assert markov.availability == approx(steady[up].sum())
    assert (markov.mtbf, markov.mttr) == approx((1 / frequency, steady[~up].sum() / frequency))
    assert markov.curve[-1].availability == approx(expm(12 * rates)[0, up].sum())
    running = rates[up][:, up]
    assert markov.reliability == approx(up[0] * expm(12 * running)[0].sum())
    assert markov.mttf == approx(up[0] * np.linalg.inv(-running)[0].sum())


def simulate(model, crews, life, generator, until):
    """Yields each stretch of time and whether the system works. Repairs are amounts of work."""
    left = {name: life(event.law) for name, event in model.events.items()}
    down, now = set(), 0.0
    while now < until:
        pace = min(1, crews / max(len(down), 1))
        waits = {name: amount / pace if name in down else amount for name, amount in left.items()}
        name = min(waits, key=waits.get)
        yield waits[name], not is_failed(model, down)
        now += waits[name]
        for other in left:
            left[other] -= waits[name] * (pace if other in down else 1)
        down ^= {name}
        event = model.events[name]
        left[name] = (
            generator.expovariate(1 / event.repair_hours) if name in down else life(event.law)
        )


SHARED = {"top": ("or", ["two", "both"]), "two": (2, "abc"), "both": ("and", "ad")}


@pytest.mark.parametrize("crews", [1, 4])
def test_a_simulation_agrees(crews):
    system = study(SHARED, {"a": (0.05, 4), "b": (0.02, 10), "c": (0.04, 2), "d": (0.03, 8)})
    generator = random.Random(crews)

    def run(until):
        return simulate(
            system.model, crews, lambda law: generator.expovariate(law.per_hour), generator, until
        )

    markov = analyse_markov(system, 30, crews)
    spans, works = np.array(list(run(200_000))).T
    assert markov.unavailability == approx(1 - spans @ works / spans.sum(), rel=0.06)
    assert markov.mtbf == approx(spans.sum() / (np.diff(works) < 0).sum(), rel=0.04)
    firsts = []
    for _ in range(3000):
        firsts.append(0.0)
        for span, working in run(math.inf):
            if not working:
                break
            firsts[-1] += span
    assert markov.mttf == approx(np.mean(firsts), rel=0.05)
    assert markov.reliability == approx(np.mean(np.array(firsts) > 30), abs=0.025)
    at_30 = [list(run(30))[-1][1] for _ in range(3000)]
    assert markov.curve[-1].availability == approx(np.mean(at_30), abs=0.02)


def test_weibull_lives_are_called_an_approximation_yet_hold_in_the_long_run():
    lives = zip("abcd", (3, 0.7, 2, 4), (20, 40, 25, 30), (4, 10, 2, 8), strict=True)
    system = study(
        SHARED, {name: (Weibull(shape, scale), mttr) for name, shape, scale, mttr in lives}
    )
    generator = random.Random(0)
    run = simulate(
        system.model,
        1,
        lambda law: generator.weibullvariate(law.scale, law.shape),
        generator,
        200_000,
    )
    spans, works = np.array(list(run)).T
    markov = analyse_markov(system, crews=1)
    assert markov.unavailability == approx(1 - spans @ works / spans.sum(), rel=0.05)
    assert markov.warnings[0].startswith('Approximation: the Weibull life of "a", "b"')


def birth_death(count, rate, repair, crews):
    """Unavailability and MTTF of identical parts in parallel, by the textbook sums."""
    weights = [1.0]
    for down in range(count):
        weights.append(weights[-1] * (count - down) * rate * repair / min(down + 1, crews))
    passages = [sum(weights[: k + 1]) / (weights[k] * (count - k) * rate) for k in range(count)]
    return weights[-1] / sum(weights), sum(passages)


@pytest.mark.parametrize(("count", "crews", "hours"), [(3, 1, 1e15), (10, 2, 1e7), (16, 16, 1.0)])
def test_very_reliable_banks_keep_their_digits(count, crews, hours):
    markov = analyse_markov(bank("and", *[(1e-8, 0.5)] * count), hours, crews)
    unavailability, mttf = birth_death(count, 1e-8, 0.5, crews)
    assert markov.state_count == 2**count
    assert (markov.unavailability, markov.mttf) == approx((unavailability, mttf), rel=1e-8, abs=0)
    if hours > 1:
        assert markov.curve[-1].unreliability == approx(hours / mttf, rel=1e-5, abs=0)
        assert markov.curve[-1].unavailability == approx(unavailability, rel=1e-7, abs=0)


def test_parts_with_no_repair_time_stay_down():
    markov = analyse_markov(bank("and", (0.01, None), (0.01, None)), 100, crews=1)
    assert (markov.availability, markov.mttf) == (0, approx(150))
    assert (
        markov.reliability == approx(1 - (1 - math.exp(-1)) ** 2) == markov.curve[-1].availability
    )
    assert 'No repair time for "e0", "e1"' in markov.warnings[0]
    half = analyse_markov(bank("and", (0.01, None), (0.01, 25)), 100)
    assert (half.availability, half.mttr, half.mtbf) == approx((0.8, 25, 125))


def test_a_fixed_probability_holds_from_the_start():
    series = analyse_markov(bank("or", (Probability(0.1), None), (0.01, 25)), 100)
    assert (series.availability, series.mttf, series.mttr) == approx((0.72, 90, 25))
    assert (series.reliability, series.curve[0].availability) == approx((0.9 / math.e, 0.9))
    standby = analyse_markov(bank("and", (Probability(0.1), None), (0.01, 25)), 100)
    assert (standby.availability, standby.mttf) == (approx(0.98), math.inf)
    assert standby.reliability == approx(0.9 + 0.1 / math.e)
    never = analyse_markov(bank("and", (0.0, 5), (0.01, 25)), 100)
    assert (never.availability, never.reliability, never.mttf) == (approx(1), approx(1), math.inf)


def test_zero_and_endless_hours():
    pair = bank("and", (0.01, 10), (0.01, 10))
    (start,) = analyse_markov(pair, 0, 1).curve
    assert (start.availability, start.reliability) == (1, 1)
    end = analyse_markov(pair, 1e15, 1).curve[-1]
    assert (end.unavailability, end.reliability) == (approx(0.02 / 1.22), 0)


def test_the_study_may_give_the_crews():
    pair = replace(bank("and", (0.01, 10), (0.01, 10)), crews=1)
    assert analyse_markov(pair).unavailability == approx(0.02 / 1.22)
    assert analyse_markov(pair, crews=10**30).unavailability == approx(0.01 / 1.21)


ONE = bank("or", (0.01, 1))
NOISY = Gate("top", "noisy-or", ("e0",), strengths=(0.5,))


@pytest.mark.parametrize(
    ("system", "options", "words"),
    [
        (bank("or", *[(0.01, 1)] * 40), {}, "40 parts.*262,144"),
        (bank("or", (Weibull(2, 9), None)), {}, '"e0".*repair_hours.*schedule'),
        (bank("or", (0.01, 0)), {}, 'repair time of "e0"'),
        (replace(ONE, model=replace(ONE.model, gates={"top": NOISY})), {}, 'noisy gates ."top"'),
        (bank("and", *[(0.01, 1)] * 10), {"hours": 1e15}, "fewer --hours"),
        *[(ONE, {"crews": bad}, "--crews") for bad in (0, -1, 1.5, True, "2")],
    ],
)
def test_refusals(system, options, words):
    with pytest.raises(RcmcbrError, match=words):
        analyse_markov(system, **options)
