import math
from datetime import date, timedelta
from itertools import accumulate

import pytest
from scipy import stats

from rcmcbr.cases.store import CaseStore
from rcmcbr.cycle.evidence.advisor import Advisor
from rcmcbr.cycle.evidence.decisions import accept, toggle_sound
from rcmcbr.cycle.evidence.likeness import SAME_FAILURE, Likeness, same_name
from rcmcbr.cycle.revision import Revision, load_rules
from rcmcbr.errors import RcmcbrError

STUDY = """
format = 1
equipment = "Feed system"
failure = "No flow"
[gates.top]
type = "or"
inputs = ["pump", "both"]
[gates.both]
type = "and"
inputs = ["a", "b"]
[events.pump]
description = "Impeller is worn"
equipment = "Feed pump"
{pump}
[events.a]
description = "Valve A sticks"
probability = 0.5
[events.b]
description = "Valve B sticks"
probability = 0.3
"""
START = date(2020, 1, 1)
RATED = ["--occurrence", "1", "--severity", "5", "--detection", "5", "--task", "t"]
TIME_BASED = "no,yes,no,no,yes"


def write_study(workspace, pump="probability = 0.1"):
    workspace.studies_folder.mkdir(exist_ok=True)
    (workspace.studies_folder / "feed.toml").write_text(STUDY.format(pump=pump))


def write_history(workspace, *streams):
    """Each stream is (installation, equipment, description, days after START)."""
    lines = [
        f"{START + timedelta(days=day)},{place},{equipment},{text},{200 * (number % 2)}"
        for place, equipment, text, days in streams
        for number, day in enumerate(days)
    ]
    header = "date,installation,equipment,description,cost"
    workspace.history_path.write_text("\n".join([header, *lines]))


def random_days(count=60):
    """Gaps that are exactly the quantiles of an exponential, in an order with no trend."""
    gaps = [1 + round(-30 * math.log(1 - (n * 37 % count + 0.5) / count)) for n in range(count)]
    return [sum(gaps[:n]) for n in range(count + 1)]


@pytest.fixture
def suggest(run, empty):
    def call(*flags, kind=None):
        result = run.json("suggest", *flags, "--casebase", empty.casebase)
        return result if kind is None else [s for s in result["suggestions"] if s["kind"] == kind]

    return call


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("seal leak", "SEALS WEEPING", True),
        ("Leak", "hyd hose leaking", True),
        ("pump filter clogged", "filter blocked", True),
        ("seal leak", "flange leak", False),
        ("bearing seized", "bearing noisy", False),
        ("pump noisy", "pump leaking", False),
        ("does not stop", "stops", False),
        ("LH hoist cylinder leaking", "R/H hoist cyl leaking", False),
        ("LH hoist cylinder leaking", "left hoist cylinder leaks", True),
        ("LH hoist cylinder leaking", "LH and RH hoist cylinders leaking", True),
        ("hoist cylinder leaking", "RH hoist cylinder leaking", True),
        ("left front brake worn", "left rear brake worn", False),
        ("internal leak", "external leakage", False),
        ("low oil level", "low oil pressure", False),
        ("hydraulic hose leak", "fuel hose leak", False),
        ("hydraulic hose leak", "hose leaking oil", True),
        ("drive end bearing worn", "NDE bearing worn", False),
        ("no 1 bearing hot", "No.2 bearing hot", False),
        ("no1 bearing hot", "#2 bearing hot", False),
        ("no 1 bearing hot", "#01 bearing hot", True),
        ("bearing hot, order #48213", "bearing hot, order #50117", True),
    ],
)
def test_which_texts_are_one_failure(empty, first, second, same):
    assert (Likeness(empty).best([first], [second], ["Pump"]) >= SAME_FAILURE) == same


def test_a_plant_names_its_own_contrasts(empty):
    texts = (["boom cylinder leak"], ["bucket cyl leaking"], [])
    (empty.folder / "contrasts.toml").write_text('contrasts = ["boom | bucket | stick, dipper"]')
    assert Likeness(empty).best(*texts) == 0
    for line, message in (("boom, bucket", "one side"), ("boom | big bucket", "not one word")):
        (empty.folder / "contrasts.toml").write_text(f'contrasts = ["{line}"]')
        with pytest.raises(RcmcbrError, match=f"contrasts.toml.*{message}"):
            Likeness(empty).best(*texts)


@pytest.mark.parametrize(
    "names",
    [
        "Feed pumps|FEED-PUMP",
        "Hydraulic pupm|Hydralic pump",
        "Gear box|Gearbox",
        "Pump P101|Pump P-101",
        "Conveyer 01|Conveyor 1",
        "LH boom cylinder|CYLINDER BOOM - LH",
        "Track assemblies|Track assembly",
    ],
)
def test_spellings_of_one_machine(names):
    assert same_name(*names.split("|"))


@pytest.mark.parametrize(
    "names",
    [
        "Conveyor drive 1|Conveyor drive 2",
        "Packing line A|Packing line B",
        "LH boom cylinder|RH boom cylinder",
        "HP feed pump|LP feed pump",
        "North cooling tower|South cooling tower",
        "Loading conveyor|Unloading conveyor",
        "Boiler II|Boiler III",
        "Pump P-101A|Pump P-101B",
        "Hydraulic pump|Hydraulic sump",
        "Feed water heater|Feed water header",
        "Drive end bearing|Driven end bearing",
        "Line 1 pump 2|Line 2 pump 1",
        "Valve 1.11|Valve 11.1",
        "|",
    ],
)
def test_twins_are_not_one_machine(names):
    assert not same_name(*names.split("|"))


def test_occurrence_from_the_observed_rate_of_this_failure_only(empty, suggest):
    write_history(
        empty,
        ("L1", "Pump", "seal leaking", range(0, 731, 73)),
        ("L1", "Pump", "bearing noisy", [5, 50, 500]),
        ("L2", "Pump", "seal weeping", [0, 365, 730]),
    )
    flags = ["seal leak", "--equipment", "pump", "--installation", "L1"]
    (here,) = suggest(*flags, kind="occurrence")
    assert (here["figures"]["per_year"], here["values"]) == (5, {"occurrence": "High"})
    assert here["figures"]["per_year_lower"] == pytest.approx(stats.chi2.ppf(0.05, 20) / 4)
    assert here["figures"]["per_year_upper"] == pytest.approx(stats.chi2.ppf(0.95, 22) / 4)
    (fleet,) = suggest(*flags, "--history", "fleet", kind="occurrence")
    assert (fleet["figures"]["per_year"], fleet["values"]) == (3, {"occurrence": "Average"})
    assert suggest(*flags, "--history", "none", kind="occurrence") == []
    assert suggest(*flags, kind="failure-cost") == []
    (cost,) = suggest(*flags, "--policy", "CM", kind="failure-cost")
    assert cost["figures"]["cost_per_year"] == 1000

    levels = "{rating=9,per_year=5,probability=1},{rating=2,per_year=0,probability=0}"
    (empty.folder / "occurrence.toml").write_text(f"levels = [{levels}]")
    assert suggest(*flags, kind="occurrence")[0]["values"] == {"occurrence": "9"}


def test_causes_are_posteriors_and_a_sound_one_reorders_the_rest(empty):
    write_study(empty)
    advisor, rules = Advisor(empty), load_rules(empty)
    revision = Revision({"equipment": "Feed system", "functional_failure": "no flow"})

    def shares():
        found = advisor.offers(revision, rules, "description").suggestions
        return found, [(s.figures["cause"], s.figures["share"]) for s in found]

    top = 1 - 0.9 * 0.85
    found, before = shares()
    expected = [0.5 * (1 - 0.9 * 0.7) / top, 0.3 * (1 - 0.9 * 0.5) / top, 0.1 / top]
    assert [key for key, _ in before] == ["feed:a", "feed:b", "feed:pump"]
    assert [share for _, share in before] == pytest.approx(expected)
    revision = toggle_sound(revision, found[0])
    found, after = shares()
    assert after == [("feed:pump", pytest.approx(1)), ("feed:b", pytest.approx(0.3)), ("feed:a", 0)]
    revision = accept(revision, found[0])
    assert revision["failure_cause"] == "Impeller is worn"
    assert shares()[1] == after
    (occurrence,) = advisor.offers(revision, rules, "risk").suggestions
    assert occurrence.figures["probability"] == 0.1


def test_a_study_gives_the_rate_and_the_cheapest_age(empty, suggest):
    write_study(empty, "weibull = { shape = 2.5, scale = 1000 }")
    flags = ["impeller worn", "--equipment", "Feed pump", "--policy", "TBM"]
    assert suggest(*flags, kind="occurrence")[0]["figures"]["per_year"] == pytest.approx(8.76, 1e-3)
    assert [n["name"] for n in suggest(*flags)["needs"] if not n["optional"]] == [
        "cost_planned",
        "cost_failure",
    ]
    flags += ["--cost-planned", "1", "--cost-failure", "5"]
    (age,) = suggest(*flags, kind="replacement")
    assert age["figures"]["interval"] == pytest.approx(493.047, abs=1e-3)
    assert age["values"] == {"interval": "493 running hours"}
    (dangerous,) = suggest(*flags, "--severity", "9", kind="replacement")
    assert dangerous["values"] == {}
    assert suggest("motor is noisy", "--equipment", "Feed pump")["study"] is None


def test_intervals_that_need_no_history(suggest):
    (check,) = suggest("x", "--policy", "CBM", "--pf", "6 weeks", kind="monitoring")
    assert check["values"] == {"interval": "3 weeks"}
    flags = ["--policy", "PFF", "--mtbf", "10 years", "--unavailability", "1%"]
    assert suggest("x", *flags, kind="failure-finding")[0]["values"] == {"interval": "73 days"}
    assert suggest("x")["suggestions"] == []


def test_readings_give_the_time_left(empty, suggest):
    rows = [f"{START + timedelta(days=n)},{n / 10 + (n * 7 % 5 - 2) / 50}" for n in range(41)]
    (empty.folder / "wear.csv").write_text("\n".join(["date,value", *rows]))
    flags = ["--policy", "CBM", "--readings", "wear.csv", "--limit", "6"]
    (left,) = suggest("x", *flags, kind="remaining-life")
    assert left["figures"]["remaining"] == pytest.approx(20, abs=2)
    assert (
        left["values"]["interval"]
        == f"{left['figures']['remaining_lower'] / 2 // 0.01 / 100:g} days"
    )


def test_several_ratings_make_a_rough_number(suggest):
    (group,) = suggest("x", "--severity-ratings", "2, Very Low, 2", kind="raters")
    bounds = [group["figures"]["lower"], group["figures"]["upper"]]
    assert (bounds, group["values"]) == (pytest.approx([20 / 9, 28 / 9]), {"severity": "Weak"})


def test_a_bad_input_is_refused_by_the_command_and_noted_by_the_app(run, empty):
    assert "--pf" in run.refusal("suggest", "x", "--policy", "CBM", "--pf", "soon")
    assert '"crane"' in run.refusal("suggest", "x", "--study", "crain")
    assert '"crane:F1"' in run.refusal("suggest", "x", "--study", "crane", "--sound", "F1")
    rules = load_rules(empty)
    revision = Revision(answers=rules.diagram.follow("yes,yes").answers, inputs={"pf": "soon"})
    (problem,) = Advisor(empty).offers(revision, rules).problems
    assert "Time from first sign" in problem


def test_replacing_a_part_that_fails_at_random_is_warned_of_and_recorded(run, empty):
    write_history(empty, ("", "Relay", "coil burnt", random_days()))
    flags = ["--failure", "coil burnt", "--equipment", "Relay", "--interval", "1 month", *RATED]
    result = run("retain", *flags, "--answers", TIME_BASED, "--casebase", empty.casebase)
    assert "prevent nothing" in result.stderr
    assert "Not followed  It fails at random" in result.stdout
    assert CaseStore(empty).get(1)["occurrence"] == "1"


def test_a_broken_file_costs_only_its_own_evidence(empty, suggest):
    write_study(empty)
    (empty.studies_folder / "broken.toml").write_text("[gates")
    empty.history_path.write_text("no dates here\n1\n")
    result = suggest("no flow", "--equipment", "Feed system")
    assert result["study"]["key"] == "feed:top"
    assert ["history.csv" in result["warnings"][0], "broken.toml" in result["warnings"][1]] == [
        1,
        1,
    ]


@pytest.mark.parametrize(
    ("flags", "kinds"),
    [
        ([9, "--cost-planned", 300], {"cause", "occurrence", "rank", "wear-out", "replacement"}),
        ([34, "--unavailability", "1%"], {"failure-finding"}),
        ([29], {"cause", "occurrence", "system"}),
        ([30, "--reliability", "90%"], {"wear-out", "replacement", "system"}),
        ([13, "--policy", "OM"], {"similar-intervals"}),
    ],
)
def test_the_starter_shows_every_kind(run, flags, kinds):
    found = run.json("suggest", "--case", *flags)["suggestions"]
    assert kinds <= {suggestion["kind"] for suggestion in found}
    assert all("SIMULATED" in s["source"] for s in found if "history" in s["source"])


def test_review(run, empty):
    def reasons():
        found = run.json("review", "--casebase", empty.casebase)
        return [(concern["id"], concern["reason"]) for concern in found]

    write_study(empty)
    flags = ["--failure", "impeller worn", "--equipment", "Feed pump", "--interval", "1 year"]
    run.json("retain", *flags, *RATED, "--answers", TIME_BASED, "--casebase", empty.casebase)
    store = CaseStore(empty)
    with store.transaction() as change:
        change.update(1, {"retained_at": f"{START + timedelta(days=300)}"})
        high = {"failure_mode": "x", "occurrence": "1", "detection": "1"}
        change.add(high | {"severity": "5", "rating_scale": "5"})
        change.add(high | {"severity": "5", "rating_scale": "10"})
        change.add(high | {"severity": "10", "task": "has one"})
        change.add(high | {"severity": "8", "occurrence": "5", "detection": "5"})
    untended = [(2, "no-task"), (5, "no-task")]
    write_history(empty, ("", "Feed pump", "impeller worn", [0, 100, 200, 290]))
    assert reasons() == untended
    write_history(empty, ("", "Feed pump", "impeller worn", [0, 330, 360, 390, 420]))
    write_study(empty, "probability = 0.2")
    assert reasons() == [(1, "interval"), (1, "rating"), (1, "study"), *untended]


def test_frequent_demands_on_a_guard_are_counted_each_time(empty, suggest):
    write_study(empty, "mttf = 876000")
    path = empty.studies_folder / "feed.toml"
    text = path.read_text().replace("probability = 0.5", f"rate = {50 / 8760}")
    path.write_text(text.replace("probability = 0.3", "probability = 0.05"))
    (found,) = suggest("no flow", "--equipment", "Feed system", kind="occurrence")
    assert found["figures"]["per_year"] == pytest.approx(50 * 0.05 + 0.01, rel=1e-4)
    assert found["values"] == {"occurrence": "Average"}


def test_a_case_with_only_a_cause_is_not_given_every_failure(empty, suggest):
    leaks = ("", "Pump", "seal leaking", [0, 365, 730])
    write_history(empty, leaks, ("", "Pump", "bearing noisy", range(5, 700, 10)))
    case = CaseStore(empty).add({"equipment": "Pump", "failure_cause": "seal leak"})
    assert suggest("--case", case.id, kind="occurrence")[0]["figures"]["per_year"] == 1


def test_the_work_orders_of_one_failure_add_their_costs(empty, suggest):
    rows = [f"{START + timedelta(days=day)},Pump,leak,100" for day in (0, 365, 730) * 3]
    empty.history_path.write_text("\n".join(["date,equipment,description,cost", *rows]))
    (cost,) = suggest("leak", "--equipment", "Pump", "--policy", "CM", kind="failure-cost")
    assert cost["figures"] == {"cost_per_failure": 300, "cost_per_year": 300}


def concerns(run, workspace, days, **cells):
    """Of one case, retained on START, whose failure came on these days."""
    write_history(workspace, ("", "Pump", "leak", days))
    case = {"equipment": "Pump", "failure_mode": "leak", "policy": "TBM", "task": "t"}
    case |= {"interval": "1", "interval_unit": "months", "retained_at": f"{START}"}
    CaseStore(workspace).add(case | cells)
    return [concern["reason"] for concern in run.json("review", "--casebase", workspace.casebase)]


def test_years_before_the_history_begins_do_not_lower_a_rating(run, empty):
    monthly = range(0, 366, 30)
    assert concerns(run, empty, monthly, occurrence="7", retained_at="2005-01-01") == ["interval"]


def test_an_rpn_alone_is_judged_on_its_own_scale(run, empty):
    for rpn, scale in (("100", "5"), ("100", "10"), ("200", "10"), ("8", "5")):
        CaseStore(empty).add({"failure_mode": "x", "rpn": rpn, "rating_scale": scale})
    assert [concern["id"] for concern in run.json("review", "--casebase", empty.casebase)] == [1, 3]


@pytest.mark.parametrize(
    ("days", "cells", "raised"),
    [
        ([200], {"severity": "8"}, False),
        ([200], {"severity": "9"}, True),
        ([20], {"severity": "8"}, True),
        # Two failures a year, each hidden for half an interval: 3.8% and 5.8% of the time.
        ([100, 365], {"policy": "PFF", "interval": "2", "interval_unit": "weeks"}, False),
        ([100, 365], {"policy": "PFF", "interval": "3", "interval_unit": "weeks"}, True),
    ],
)
def test_which_failures_put_an_interval_in_doubt(run, empty, days, cells, raised):
    assert concerns(run, empty, [-200, -100, *days], **cells) == ["interval"] * raised


@pytest.mark.parametrize(("failures", "key"), [(4, "fleet"), (5, "here")])
def test_a_machine_with_few_failures_borrows_the_fleets(empty, suggest, failures, key):
    own = ("L1", "Pump", "leak", range(0, 100 * failures, 100))
    write_history(empty, own, ("L2", "Pump", "leak", [0, 50]))
    assert suggest("leak", "--equipment", "Pump", "--installation", "L1")["history"]["key"] == key


def test_a_trend_does_not_answer_whether_it_wears_out(empty, suggest):
    write_history(empty, ("", "Pump", "leak", accumulate(range(120, 80, -2))))
    (verdict,) = suggest("leak", "--equipment", "Pump", kind="wear-out")
    assert (verdict["figures"]["verdict"], verdict["wears_out"]) == ("trend", None)


def test_the_case_that_is_like_both_wordings_gives_the_first_cause(run):
    found = run.json("suggest", "pallets get stuck", "--from-case", 21)["suggestions"]
    assert found[0]["values"]["failure_cause"] == "Belts stand at different heights"


def test_the_evidence_follows_an_edit_of_the_reused_case(empty):
    leaks, noises = range(0, 1000, 100), range(0, 1000, 250)
    write_history(empty, ("", "Pump", "seal leaking", leaks), ("", "Pump", "bearing noisy", noises))
    store, rules = CaseStore(empty), load_rules(empty)
    store.add({"equipment": "Pump", "functional_failure": "seal leaking"})
    advisor = Advisor(empty, cases=store.load)
    revision = Revision({"equipment": "Pump", "functional_failure": "stopped"}, from_case=1)
    assert "(10 failures)" in advisor.offers(revision, rules, "diagram").history.label
    with store.transaction() as change:
        change.update(1, {"functional_failure": "bearing noisy"})
    assert "(4 failures)" in advisor.offers(revision, rules, "diagram").history.label
