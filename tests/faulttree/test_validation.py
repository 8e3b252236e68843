import dataclasses
import math

import pytest

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Probability, Rate, Weibull
from rcmcbr.faulttree.model import Event, Gate
from rcmcbr.faulttree.probabilities import event_probabilities
from rcmcbr.faulttree.validation import find_top, validate
from tests.faulttree.random_trees import model_of

CHANCES = {"a": 0.1, "b": 0.2, "c": 0.3}


def with_law(law):
    model = model_of([Gate("top", "or", ("pump",))], {})
    return dataclasses.replace(model, events={"pump": Event("pump", law)})


@pytest.mark.parametrize(
    ("gates", "message"),
    [
        ([Gate("top", "or", ("a", "g")), Gate("g", "or", ("top",))], "loop: top -> g -> top"),
        ([Gate("top", "or", ("a",)), Gate("aside", "or", ("aside",))], '"aside" is in a loop'),
        ([Gate("top", "or", ("a", "bb"))], 'gate "top": "bb" is not a known'),
        ([Gate("a", "or", ("b",))], '"a" is defined twice'),
        ([Gate("top", "or", ())], '"top" has no inputs'),
        ([Gate("top", "nor", ("a",))], 'unknown kind "nor"'),
        ([Gate("top", "not", ("a", "b"))], "NOT gate with 2 inputs"),
        ([Gate("top", "xor", ("a", "b", "c"))], "exactly two"),
        ([Gate("top", "atleast", ("a", "b"), k=3)], "needs 3 of its 2"),
        ([Gate("top", "atleast", ("a", "b"))], "needs 0 of its 2"),
        ([Gate("top", "atleast", ("a", "a", "b"), k=2)], 'lists "a" twice'),
        ([Gate("top", "or", ("a",), leak=0.1)], "has strengths or a leak"),
        ([Gate("top", "noisy-or", ("a", "b"), strengths=(0.5,))], "2 inputs but 1 strengths"),
        ([Gate("top", "noisy-and", ("a",), strengths=(0.5,), leak=math.nan)], "outside 0 to 1"),
    ],
)
def test_unsound_logic_is_refused_with_the_file_and_name(gates, message):
    with pytest.raises(RcmcbrError, match=f"^test.toml.*{message}"):
        validate(model_of(gates, CHANCES))


@pytest.mark.parametrize(
    "law",
    [
        *map(Probability, (-0.1, 1.0000001, math.nan)),
        *map(Rate, (-1, math.inf, math.nan)),
        Weibull(0, 10),
        Weibull(2, math.nan),
    ],
)
def test_data_out_of_range_is_refused(law):
    with pytest.raises(RcmcbrError, match=r'^test\.toml: event "pump" has'):
        validate(with_law(law))


def test_the_top_is_the_gate_that_nothing_uses():
    gates = {"g": Gate("g", "or", ("a",)), "top": Gate("top", "or", ("g",))}
    assert (find_top(gates, "f"), find_top(gates, "f", "g")) == ("top", "g")
    with pytest.raises(RcmcbrError, match=r"top, other\. Choose one with --top"):
        find_top({**gates, "other": Gate("other", "or", ("g",))}, "f")


def test_hours_are_needed_only_for_what_depends_on_time():
    assert event_probabilities(with_law(Probability(0.1)), None) == {"pump": 0.1}
    assert event_probabilities(with_law(Rate(1e-18)), 1000)["pump"] / 1e-15 == pytest.approx(1)
    with pytest.raises(RcmcbrError, match=r'test\.toml: .*"pump" depends on time.*--hours'):
        event_probabilities(with_law(Rate(1e-3)), None)


@pytest.mark.parametrize("hours", [-1, math.nan, math.inf])
def test_impossible_hours_are_refused(hours):
    with pytest.raises(RcmcbrError, match="--hours is"):
        event_probabilities(with_law(Rate(1e-3)), hours)


def test_survival_keeps_its_digits():
    assert math.log(Rate(1).survival(500)) == pytest.approx(-500)
    assert math.log(Weibull(2, 10).survival(200)) == pytest.approx(-400)
    assert (Weibull(90, 1).probability(1e9), Weibull(90, 1).survival(1e9)) == (1, 0)
