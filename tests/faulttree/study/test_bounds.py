import math
import random
from itertools import pairwise, product

import pytest

from rcmcbr.faulttree import bounds
from rcmcbr.faulttree.analysis import analyse_tree
from rcmcbr.faulttree.exact.tree import compile_tree
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.model import Event, Gate, SystemModel
from rcmcbr.faulttree.study.loading import open_study

TOP = 'gates.top = { type = "or", inputs = ["A"] }\n'


def onisawa(x):
    return 10 ** (-2.301 * ((1 - x) / x) ** (1 / 3))


def random_problem(seed):
    draw = random.Random(seed)
    events = {name: Event(name, Probability(0.5)) for name in "ABCDE"}
    gates = {}
    for number in range(6):
        kind = draw.choice(["and", "or", "atleast", "not", "xor"])
        count = {"not": 1, "xor": 2}.get(kind, 3)
        names = [*events, *gates]
        inputs = (names[-1], *draw.sample(names[:-1], count - 1))
        gates[f"G{number}"] = Gate(f"G{number}", kind, inputs, k=2 * (kind == "atleast"))
    tree = compile_tree(SystemModel("random", "random", "G5", gates, events))
    ranges = {name: tuple(sorted((draw.random(), draw.random()))) for name in events}
    corners = [dict(zip(events, ends, strict=True)) for ends in product(*ranges.values())]
    return tree, corners[0], ranges, [tree.probability(corner) for corner in corners]


@pytest.mark.parametrize("seed", range(40))
def test_bounds_are_the_extremes_over_all_corners(seed):
    tree, probabilities, ranges, tops = random_problem(seed)
    bound = bounds.top_bound(tree, probabilities, ranges, 0)
    assert bound.exact
    assert (bound.low, bound.high) == pytest.approx((min(tops), max(tops)))


def test_with_too_many_corners_the_bounds_are_wider_and_say_so(monkeypatch):
    monkeypatch.setattr(bounds, "MAX_TWO_WAY_EVENTS", 1)
    exact = set()
    for seed in range(40):
        tree, probabilities, ranges, tops = random_problem(seed)
        bound = bounds.top_bound(tree, probabilities, ranges, 0)
        assert bound.low - 1e-12 <= min(tops) <= max(tops) <= bound.high + 1e-12
        exact.add(bound.exact)
    assert False in exact


def test_a_cut_goes_through_onisawas_formula(load):
    analysis = analyse_tree(load(TOP + 'events.A.opinions.E1 = "M"'))
    half = analysis.bounds[2]
    assert (half.alpha, half.low, half.high) == pytest.approx((0.5, onisawa(0.415), onisawa(0.585)))


def test_a_range_for_one_period_scales_as_a_rate(load):
    study = load(TOP + 'events.A.opinions = { hours = 10, E1 = "M" }')
    expected = [1 - (1 - onisawa(x)) ** 2 for x in (0.33, 0.67)]
    assert analyse_tree(study, hours=20).ranges["A"] == pytest.approx(expected)


def test_a_life_through_two_times_has_their_ranges_there(load):
    study = load(TOP, opinions="event,hours,E1\nA,10,M\nA,20,EH\n")
    assert analyse_tree(study, hours=10).ranges["A"] == pytest.approx(
        [onisawa(0.33), onisawa(0.67)]
    )
    assert analyse_tree(study, hours=20).ranges["A"] == pytest.approx([onisawa(0.83), 1])


def test_a_longer_time_to_failure_is_the_lower_bound(load):
    analysis = analyse_tree(load(TOP + 'events.A.mttf.E1 = "Good"'), hours=1000)
    assert analysis.ranges["A"] == pytest.approx([1 - math.exp(-1 / 6), 1 - math.exp(-1 / 4)])


def test_measured_data_have_no_bounds():
    assert analyse_tree(open_study("screening-unit"), hours=10).bounds == ()


@pytest.mark.parametrize("name", ["crane", "crane-fermatean", "filling-machine"])
@pytest.mark.parametrize("hours", [0, 1e-200, 100, 2500, 6000, 1e5, 1e300])
def test_cuts_are_nested_around_the_answer(name, hours):
    analysis = analyse_tree(open_study(name), hours=hours)
    assert 0 <= analysis.bounds[0].low <= analysis.probability <= analysis.bounds[0].high <= 1
    for outer, inner in pairwise(analysis.bounds):
        assert outer.low - 1e-15 <= inner.low <= inner.high <= outer.high + 1e-15
