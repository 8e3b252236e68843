import math

import pytest
from scipy.stats import ttest_ind

from rcmcbr.faulttree.analysis import analyse_tree
from rcmcbr.faulttree.comparison import tukey

TOP = 'gates.top = { type = "or", inputs = ["A", "B"] }\n'


def variants(study, hours=None):
    comparison = analyse_tree(study, hours=hours, compare=True).comparison
    return {variant.choice: variant for variant in comparison.variants}


def test_tukeys_test_of_two_groups_is_students():
    a, b = [1.0, 2.0, 4.0], [5.0, 7.0, 12.0]
    (contrast,) = tukey("scale", {"a": a, "b": b})
    student = ttest_ind(a, b)
    assert contrast.difference == pytest.approx(-17 / 3)
    assert contrast.p_value == pytest.approx(student.pvalue)
    assert (contrast.low, contrast.high) == pytest.approx(tuple(student.confidence_interval()))


def test_a_change_of_the_leading_cause_is_seen(load):
    # High is 0.0153 at its peak on the 7-term scale, and becomes 0.8, or 0.0355, on the 3-term.
    found = variants(load(TOP + 'events.A.opinions.E1 = "High"\nevents.B.probability = 0.02'))
    own, coarse = found["7-term"], found["3-term"]
    assert (own.own, own.leaders, own.same_order, own.same_leader) == (True, ("B", "A"), True, True)
    assert (coarse.leaders, coarse.same_order, coarse.same_leader) == (("A", "B"), False, False)
    assert coarse.mean_event_probability == pytest.approx(10 ** (-2.301 * 0.25 ** (1 / 3)))


def test_a_method_with_no_answer_costs_only_its_own_row(load):
    table = "event,hours,E1\nA,10,EL\nA,20,M\n"
    found = variants(load(TOP + "events.B.probability = 0", opinions=table), hours=20)
    assert "no Weibull life" in found["smallest-of-maximum"].problem
    assert found["centroid"].probability == pytest.approx(10**-2.301)


def test_times_in_words_keep_their_scale(load):
    found = variants(load(TOP + 'events.A.mttf.E1 = "O"\nevents.B.probability = 0'), hours=8000)
    assert "3-term" not in found
    assert found["largest-of-maximum"].probability == pytest.approx(1 - math.exp(-1))
