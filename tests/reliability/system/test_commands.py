import csv
import io

import pytest
from pytest import approx

from rcmcbr.api.markov import markov
from rcmcbr.api.ram import ram
from rcmcbr.api.schedule import schedule
from rcmcbr.errors import RcmcbrError

PUMPS = """format = 1
[gates.top]
type = "and"
inputs = ["a", "b"]
[events.a]
description = "seal [spare] [/ <b>"
rate = 1e-9
repair_hours = 2
[events.b]
rate = 2e-9
repair_hours = 3
"""
JUDGED = """format = 1
[opinions]
scale = "7-term"
hours = 100
[experts]
E1 = 1
[gates.top]
type = "or"
inputs = ["a"]
[events.a]
opinions = { E1 = "M" }
"""


@pytest.fixture
def pumps(tmp_path):
    path = tmp_path / "pumps.toml"
    path.write_text(PUMPS, encoding="utf-8")
    return path


def test_ram_keeps_the_contract(run):
    found = run.json("ram", "screening-unit", "--hours", 10)
    keys = ("reliability", "availability", "maintainability", "ram_index")
    assert [found[key] for key in keys] == approx(
        [0.98251623, 0.99367855, 0.95261603, 0.97569886], abs=1e-8
    )


@pytest.mark.parametrize(
    ("arguments", "phrases"),
    [
        (
            ["schedule", "crane-printed"],
            ["1 replacement. It is due by 8,665.8 h", "(F2)", "Threshold"],
        ),
        (["schedule", "crane-printed", "--hours", 0], ["No replacement is needed"]),
        (
            ["schedule", "crane-printed", "--replace", "F2=4000", "--replace", "F2=8000"],
            ["are enough"],
        ),
        (["markov", "smart-factory"], ["0.977017", "levelling target, not an improvement", "Das"]),
        (["markov", "smart-factory", "--hours", 0, "--crews", 1], ["1, sharing their time"]),
        (["ram", "smart-factory", "--spread", "25%"], ["out by 25%", "an approximation"]),
        (["ram", "screening-unit", "--hours", 0], ["index is 0.66", "not defined"]),
    ],
)
def test_tables_say_it_in_words(run, arguments, phrases):
    text = " ".join(run(*arguments).stdout.split())
    assert [phrase for phrase in phrases if phrase not in text] == []


@pytest.mark.parametrize(
    ("command", "shown"), [("schedule", "2e-18"), ("markov", "1.2e-17"), ("ram", "2e-18")]
)
def test_near_certainty_is_not_shown_as_certainty(run, pumps, command, shown):
    assert f"1 - {shown}" in run(command, pumps, "--hours", 1).stdout


@pytest.mark.parametrize("command", ["markov", "ram"])
def test_descriptions_stay_text_and_csv_is_one_row(run, pumps, command):
    assert "seal [spare] [/ <b>" in run(command, pumps, "--hours", 1).stdout
    (row,) = csv.DictReader(
        io.StringIO(run(command, pumps, "--hours", 1e3, "--format", "csv").stdout)
    )
    assert float(row["unavailability"]) == approx(12e-18, rel=1e-6, abs=0)


@pytest.mark.parametrize("command", ["schedule", "markov", "ram"])
def test_a_report_has_the_charts(run, pumps, tmp_path, command):
    run(command, pumps, "--hours", 1e9, "-o", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert page.count("<svg") >= 2
    assert "[/ <b>" not in page


def test_a_report_carries_the_warnings(run, tmp_path):
    run("markov", "screening-unit", "-o", tmp_path / "page.html")
    assert "Approximation" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_opinions_for_one_time_are_said_to_give_a_constant_rate(run, tmp_path):
    path = tmp_path / "judged.toml"
    path.write_text(JUDGED, encoding="utf-8")
    once = run.json("tree", path, "--hours", 100)["probability"]
    found = run.json("schedule", path, "--hours", 200)
    assert found["reliability"] == approx((1 - once) ** 2)
    assert any('"a" are for one time only' in text for text in found["warnings"])


def test_an_empty_schedule_still_has_a_csv_header(run):
    text = run("schedule", "crane-printed", "--hours", 100, "--format", "csv").stdout
    assert text.strip().endswith("hours,part,description,equipment,age,hazard,before,after,planned")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["ram", "crane-printed", "--hours", 10], "repair_hours"),
        (["markov", "crane-printed"], "rcmcbr schedule"),
        (["ram", "screening-unit", "--hours", "nan"], "--hours"),
        (["ram", "screening-unit", "--spread", "wide"], "--spread"),
        (["ram", "screening-unit", "--weights", "1,2,3"], "reliability=0.4"),
        (["schedule", "crane-printed", "--replace", "F2"], "PART=HOURS"),
        (["schedule", "crane-printed", "--replace", "F2=8,720"], "PART=HOURS"),
        (["markov", "water-plant"], "rank"),
    ],
)
def test_refusals(run, arguments, words):
    assert words in run.refusal(*arguments)


def test_the_api_gives_tables_and_warnings():
    plan = schedule("crane-printed", replace={"F6": 8610, "F2": [8720]})
    assert plan.replacements["after"].tolist() == approx([0.902852737, 0.949988276])
    with pytest.warns(UserWarning, match="Approximation"):
        assert markov("screening-unit", crews=1).state_count == 64
    assert ram("screening-unit", hours=10, spread=0).attention["id"][0] == "decker"
    with pytest.raises(RcmcbrError, match="dictionary"):
        ram("screening-unit", weights=[1, 1, 1])
    with pytest.raises(RcmcbrError, match="dictionary"):
        schedule("crane-printed", replace="F2=5")
