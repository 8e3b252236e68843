"""Rounds are never longer than their tasks' own intervals, and add up to each crew's year."""

import random
from functools import cache

import pandas as pd
import pytest

from rcmcbr.cases.intervals import Interval, parse_interval
from rcmcbr.cycle.plan.cadence import never_longer

STARTS = pd.date_range("2027-01-01", "2030-12-31")


@cache
def due(amount, unit):
    """When it next falls due, from each day of a leap cycle, by pandas' calendar."""
    return STARTS + pd.DateOffset(**{unit: amount})


def rounds(result):
    return [(f"{r['interval']} {r['interval_unit']}", r["cases"]) for r in result["rounds"]]


def test_never_longer_agrees_with_the_calendar():
    for months in (1, 2, 3, 6, 7, 12, 18, 24, 48, 60):
        for days in range(months * 30 - 4, months * 31 + 3):
            a, b = Interval(months, "months"), Interval(days, "days")
            assert never_longer(a, b) == (due(months, "months") <= due(days, "days")).all()
            assert never_longer(b, a) == (due(days, "days") <= due(months, "months")).all()


def test_no_round_falls_due_after_its_task_on_any_date(plant, run):
    draw = random.Random(2)
    most = {"hours": 9000, "days": 800, "weeks": 110, "months": 40, "years": 12}
    units = draw.choices(list(most), k=300)
    plant(
        *(
            {"interval": f"{draw.randint(1, most[unit])} {unit}", "installation": draw.choice("AB")}
            for unit in units
        )
    )
    for task in run.json("plan")["tasks"]:
        own = due(task["interval"], task["interval_unit"])
        assert (due(task["round_interval"], task["round_unit"]) <= own).all(), task


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ("23 days", "2 weeks"),
        ("30 days", "4 weeks"),
        ("31 days", "1 month"),
        ("730 hours", "4 weeks"),
        ("monthly", "1 month"),
        ("0.5 months", "2 weeks"),
        ("13 weeks", "12 weeks"),
        ("365 days", "52 weeks"),
        ("12 months", "1 year"),
        ("1.5 years", "18 months"),
        ("1000000000 years", "10 years"),
        ("4 hours", "4 hours"),
        ("700 running hours", "700 running hours"),
    ],
)
def test_the_longest_standard_that_is_safe(plant, run, own, expected):
    plant({"interval": own})
    (visit,) = run.json("plan")["rounds"]
    assert Interval(visit["interval"], visit["interval_unit"]) == parse_interval(expected)


def test_one_crew_and_place_share_a_round_however_they_are_typed(plant, run):
    plant(
        {},
        {"responsible": "mechanical workshop", "installation": "LINE 1", "interval": "45 days"},
        {"responsible": " tm", "equipment": "Valve", "interval": "30 days"},
        {"interval": "6 months"},
        {"installation": "Line 2"},
        {"responsible": "TE", "interval": "1 week"},
    )
    result = run.json("plan")
    assert rounds(result) == [
        ("1 weeks", [6]),
        ("4 weeks", [1, 2, 3]),
        ("6 months", [4]),
        ("1 months", [5]),
    ]
    electrical, mechanical = result["crews"]
    assert electrical["rounds_per_year"] == pytest.approx(365 / 7, abs=0.005)
    assert mechanical["rounds_per_year"] == pytest.approx(365 / 28 + 2 + 12, abs=0.005)
    assert mechanical["tasks_per_year"] == pytest.approx(3 * 365 / 28 + 2 + 12, abs=0.005)


@pytest.mark.parametrize("unit", ["running hours", "shifts", "cycles", "starts", "km", "miles"])
def test_measures_of_use_stay_apart_and_uncounted(plant, run, unit):
    plant({"interval": f"720 {unit}"}, {"interval": "720 hours"})
    result = run.json("plan")
    assert rounds(result) == [("4 weeks", [2]), (f"720 {unit}", [1])]
    assert result["rounds"][1]["per_year"] is None
    assert result["crews"][0]["uncounted_rounds"] == 1
    assert f"{unit.replace(' ', '_')}_per_year" in run("plan").stdout


def test_usage_puts_them_on_the_calendar_and_the_narrowest_entry_wins(plant, run):
    settings = """
        [[plan.usage]]
        running_hours_per_year = 8000
        shifts_per_year = 250
        [[plan.usage]]
        equipment = "standby pump"
        running_hours_per_year = 400
        [[plan.usage]]
        installation = "Line 2"
        running_hours_per_year = 1900
        [[plan.usage]]
        installation = "Lien 3"
        km_per_year = 1
    """
    hours = {"interval": "500 running hours"}
    plant(
        hours,
        {**hours, "installation": "Line 2"},
        {**hours, "installation": "Line 2", "equipment": "Standby Pump"},
        {"interval": "1 shift"},
        {"interval": "4 running hours"},
        settings=settings,
    )
    result = run.json("plan")
    tasks = {
        t["id"]: (t["round_interval"], t["round_unit"], t["per_year"]) for t in result["tasks"]
    }
    # 500 hours take 22.8, 96.1 and 456 days at those usages.
    assert tasks == {
        1: (2, "weeks", 26.07),
        2: (3, "months", 4),
        3: (1, "years", 1),
        4: (1, "shifts", 250),
        5: (4, "running hours", 2000),
    }
    (warning,) = result["warnings"]
    assert "entry 4" in warning


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        *(
            (f"[plan.usage]\nrunning_hours_per_year = {value}", "running_hours_per_year")
            for value in ("0", "-1", "nan", "inf", "9000", '"6000"', "true")
        ),
        ("[plan.usage]\nrunning_hours = 10", '"running_hours_per_year"'),
        ("[plan.usage]\nequipment = 3", "equipment"),
        ("[plan]\nusage = 6000", "usage"),
        ("[plan]\nusge = 1", '"usage"'),
        ("[[plan.usage]]\nkm_per_year = 1\n[[plan.usage]]\nkm_per_year = 2", "given twice"),
    ],
)
def test_faulty_usage_is_refused_by_name(plant, run, settings, said):
    plant({}, settings=settings)
    message = run.refusal("plan")
    assert "rcmcbr.toml" in message
    assert said in message


def test_a_workspace_has_its_own_standard_intervals(plant, run):
    workspace = plant({"interval": "23 days"}, {"interval": "700 rh"}, {"interval": "5 days"})
    standards = workspace.folder / "standard-intervals.toml"
    standards.write_text('intervals = ["3 weeks", "1 week", "500 running hours"]', encoding="utf-8")
    assert rounds(run.json("plan")) == [
        ("5 days", [3]),
        ("3 weeks", [1]),
        ("500 running hours", [2]),
    ]
    for faulty in ('intervals = ["often"]', "intervals = [7]", "format = 2\nintervals = []", ""):
        standards.write_text(faulty, encoding="utf-8")
        assert "standard-intervals.toml" in run.refusal("plan")
