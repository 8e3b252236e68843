"""The papers' figures. Where the print differs, the recomputed value is tested."""

import csv
import math
from dataclasses import replace
from pathlib import Path

import pytest

from rcmcbr.faulttree.analysis import analyse_tree
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.study.loading import open_study


def printed(name):
    with (Path(__file__).parent / "fixtures" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


CRANE = printed("crane-results.csv")
FERMATEAN = printed("crane-fermatean-results.csv")
REFITTED = {
    "F1": (1.4944, 78_142),
    "F2": (1.628, 56_843),
    "F15": (4.4676, 72_994),
    "F16": (4.4676, 72_994),
}


def test_crane_probabilities_at_2500_hours():
    events = open_study("crane").panel.events
    for row in CRANE:
        value = events[row["event"]].judgements[0].value
        assert value == pytest.approx(float(row["probability_2500h"]), rel=1e-5, abs=0)


def test_crane_weibull_fits():
    events = open_study("crane").model.events
    for row in CRANE:
        as_printed = float(row["weibull_shape"]), float(row["weibull_scale"])
        shape, scale = REFITTED.get(row["event"], as_printed)
        law = events[row["event"]].law
        assert law.shape == pytest.approx(shape, abs=5e-5)
        assert law.scale == pytest.approx(scale, rel=1e-3)


def test_crane_fit_quality():
    assert open_study("crane").panel.events["F12"].r_squared == pytest.approx(0.9185, abs=5e-5)


@pytest.mark.parametrize(("hours", "reliability"), [(2500, 0.988228409), (10_000, 0.872324394)])
def test_the_printed_weibulls_give_the_printed_reliability(run, hours, reliability):
    result = run.json("tree", "crane-printed", "--hours", hours)
    assert 1 - result["probability"] == pytest.approx(reliability, abs=1e-8)


def test_fermatean_print_is_mostly_within_8_percent_and_up_to_64_off():
    table = {(r["event"], float(r["hours"])): float(r["probability_fermatean"]) for r in FERMATEAN}
    errors = [
        abs(j.value / table[j.question.event, j.question.hours] - 1)
        for j in open_study("crane-fermatean").panel.judgements
        if j.consensus.disagreement > 0
    ]
    assert sum(error <= 0.08 for error in errors) > len(errors) / 2
    assert max(errors) == pytest.approx(0.64, abs=0.005)


@pytest.mark.parametrize(
    ("hours", "top"), [(2500, 0.021881), (5000, 0.049749), (7500, 0.084428), (10_000, 0.135546)]
)
def test_diagnosis_from_the_printed_priors(hours, top):
    rows = {row["event"]: row for row in FERMATEAN if int(row["hours"]) == hours}
    study = open_study("crane-fermatean")
    events = {
        name: replace(event, law=Probability(float(rows[name]["probability_fermatean"])))
        for name, event in study.model.events.items()
    }
    analysis = analyse_tree(replace(study, model=replace(study.model, events=events), panel=None))
    assert analysis.probability == pytest.approx(top, abs=1e-6)
    for event in analysis.event_records():
        row = rows[event["id"]]
        assert event["posterior"] == pytest.approx(float(row["posterior"]), rel=2e-3)
        assert event["birnbaum"] == pytest.approx(float(row["sensitivity"]), abs=1e-3)
    name, posterior = {2500: ("F1", 0.30999), 10_000: ("F6", 0.24803)}.get(hours, (None, None))
    assert name is None or analysis.posteriors[name] == pytest.approx(posterior, abs=1e-5)


def test_filling_machine_on_three_scales():
    analysis = analyse_tree(open_study("filling-machine"), compare=True)
    variants = {variant.choice: variant for variant in analysis.comparison.variants}
    for scale, mean, top in [
        ("3-term", 0.00647, 0.19385),
        ("5-term", 0.00802, 0.23463),
        ("10-term", 0.00914, 0.26319),
    ]:
        assert variants[scale].mean_event_probability == pytest.approx(mean, abs=5e-6)
        assert variants[scale].probability == pytest.approx(top, abs=5e-6)
    assert [cause.id for cause in analysis.causes[:4]] == ["BE14", "BE15", "BE12", "BE13"]
    assert all(contrast.p_value > 0.05 for contrast in analysis.comparison.contrasts)


def test_the_filling_machines_printed_subsystems_give_more_than_its_printed_top(load):
    study = load(
        'gates.top = { type = "or", inputs = ["A", "B", "C"] }',
        events="id,probability\nA,0.057\nB,0.065\nC,0.129\n",
    )
    assert analyse_tree(study).probability == pytest.approx(0.232, abs=5e-4)  # printed 0.206


def test_sharmas_transfer_unit(load):
    rates = {"cylinder": 0.008, "seals": 6.2, "air": 0.3535, "valve": 25.9, "power": 13.7}
    switch = "{ base = 0.02, factors = [8.4, 4, 1, 2], per_hours = 1e6 }"
    lines = [f"events.{n}.rate = {{ base = {r}, per_hours = 1e6 }}" for n, r in rates.items()]
    lines += [f"events.switch{n}.rate = {switch}" for n in (1, 2)]
    lines.append(f'gates.top = {{ type = "or", inputs = {[*rates, "switch1", "switch2"]} }}')
    study = load("\n".join(lines))
    assert study.model.events["switch1"].law.per_hour == pytest.approx(1.344e-6)
    probability = analyse_tree(study, hours=1000).probability
    assert probability == pytest.approx(0.048, abs=5e-4)
    assert -math.log1p(-probability) * 1000 == pytest.approx(48.85, abs=5e-3)  # printed 48.78


def test_sharmas_human_error_on_a_scale_of_mixed_shapes(load):
    study = load("""
        gates.top = { type = "or", inputs = ["error"] }
        events.error.opinions = { A = "Very low", B = "Low" }
        opinions = { scale = "human", defuzzifier = "chen-hwang", hours = 1 }
        scales.human.terms = [
            { name = "Very low", trapezoid = [0, 0, 0.1, 0.2] },
            { name = "Low", triangle = [0.1, 0.25, 0.4] },
        ]""")
    points = study.panel.judgements[0].consensus.number.points
    assert points == pytest.approx((0.05, 0.125, 0.175, 0.3))
    assert study.model.events["error"].law.per_hour == pytest.approx(1.91e-4, abs=5e-7)


def test_times_in_words(load):
    study = load("""
        gates.top = { type = "or", inputs = ["layer"] }
        experts = { E1 = 13, E2 = 11, E3 = 10 }
        opinions.aggregation = "weighted-mean"
        events.layer.mttf = { E1 = "G", E2 = "A", E3 = "G" }
        events.layer.repair_hours = { E1 = "M", E2 = "M", E3 = "G" }""")
    event = study.model.events["layer"]
    assert 1 / event.law.per_hour == pytest.approx(4676.47, abs=5e-3)
    assert event.repair_hours == pytest.approx(42.65, abs=5e-3)


def test_screening_unit(run):
    result = run.json("tree", "screening-unit", "--hours", 10)
    assert 1 - result["probability"] == pytest.approx(0.98251623, abs=1e-8)
