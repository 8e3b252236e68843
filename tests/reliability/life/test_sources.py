import math
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest

from rcmcbr.api.life import life
from rcmcbr.cases.history import History
from rcmcbr.reliability.life.evidence import from_dates
from rcmcbr.reliability.life.source import Selection, load_evidence
from rcmcbr.reliability.life.trend import Run, find_trend
from rcmcbr.reliability.life.watch import watch_periods

START = date(2020, 1, 1)


def days(*offsets):
    return [START + timedelta(offset) for offset in offsets]


@pytest.fixture
def written(tmp_path):
    def write(text):
        path = tmp_path / "lives.csv"
        path.write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
        return path

    return write


def rows_of(evidence):
    data = evidence.data
    return sorted(zip(data.times.tolist(), data.failed.tolist(), data.counts.tolist(), strict=True))


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("time,failed,count|10,1,1|20,0,3|30,1,1|0,0,5|40,1,0", ""),
        ("Time (h);Censored;Qty|10,0;0;1|20,0;1;3|30,0;0;1", "hours"),
        ("Running hours,State,N|10,F,1|20,S,3|30,f,1", "running hours"),
        ("cycles to failure,failed,count|10,T,1|20,F,3|30,T,1", "cycles"),
        ("tiempo,fallo,cantidad|10,S,1|20,N,3|30,S,1", ""),
        ("age in days,Result,count|10,Failed,1|20,Still running,3|30,Failed,1", "days"),
        ("time,failed,suspended,count|10,yes,no,1|20,no,yes,3|30,yes,no,1", ""),
        ("time,censored,count|10,F,1|20,C,3|30,F,1", ""),
    ],
)
def test_tables_as_people_write_them(written, text, unit):
    evidence = load_evidence(written(text), Selection())
    assert rows_of(evidence) == [(10, True, 1), (20, False, 3), (30, True, 1)]
    assert evidence.data.unit == unit


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,failed|10,1|-5,1", 'row 3, column "time": a time cannot be negative'),
        ("time,failed|10,1|,1", 'row 3, column "time": the time is missing'),
        ("time,failed|10,1|nan,1", "row 3"),
        ("time,failed|0,1|5,1", "row 2"),
        ("time,failed|10,1|5,", 'row 3, column "failed": a blank'),
        ("time,failed|10,1|5,2", 'row 3, column "failed"'),
        ("time,censored|10,0|5,-1", 'row 3, column "censored"'),
        ("time,status|10,1|5,0", "could mean failed or still running"),
        ("time,flag|10,1|5,0", "could mean failed or still running"),
        ("time,failed,censored|10,1,0|5,1,1", "contradicts"),
        ("time,count|10,1|5,1.5", 'row 3, column "count"'),
        ("time,count|10,1|5,-1", 'row 3, column "count"'),
        ("time,number|10,4|5,2", 'rename it "count"'),
        ("hours,cycles|10,4|5,2", "could be the age"),
        ("date,hours|2020-01-01,4|2020-02-01,2", "both dates and"),
        ("date,failed|2020-01-01,1|2020-02-01,0", "row 3"),
        ("colour,size|red,4", 'no column "time"'),
        ("time,failed|10,0|5,0", "no failures"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(run, written, text, words):
    assert words in run.refusal("life", written(text))


@pytest.mark.parametrize(
    "flags",
    [
        ("--cost-planned", "1"),
        ("--cost-failure", "5", "--cost-planned", "nan"),
        ("--cost-failure", "5", "--cost-planned", "-1"),
        ("--cost-planned", "5", "--cost-failure", "1e999"),
        ("--confidence", "90"),
        ("--age", "0"),
        ("--age", "3 days"),
        ("--as-of", "2020-01-01"),
        ("--equipment", "Pump"),
    ],
)
def test_a_bad_flag_is_named(run, written, flags):
    assert flags[-2] in run.refusal("life", written("time|10|20|35"), *flags)


def test_other_failure_modes_are_suspensions(written):
    path = written("time,mode|10,Wear|20,Leak|30,wear")
    evidence = load_evidence(path, Selection(failure_mode="WEAR"))
    assert rows_of(evidence) == [(10, True, 1), (20, False, 1), (30, True, 1)]


def test_gaps_are_per_asset_with_the_open_one_suspended():
    evidence = from_dates([days(0, 30, 30, 70, 200), days(10, 60), days(95)], *days(100))
    assert rows_of(evidence) == [
        *((5, False, 1), (30, False, 1), (30, True, 1)),
        *((40, False, 1), (40, True, 1), (50, True, 1)),
    ]
    assert ["on the day" in evidence.warnings[0], "left out" in evidence.warnings[1]] == [True] * 2


def test_follow_up_work_merges_into_its_failure():
    evidence = from_dates([days(0, 2, 3, 4, 50)], *days(50), merge_days=3)
    assert rows_of(evidence) == [(4, True, 1), (46, True, 1)]


def test_clustered_records_suggest_merging():
    evidence = from_dates([days(0, 1, 90, 92, 200, 201, 300)], *days(310))
    assert "3 of the 6 failures" in evidence.warnings[0]


def history(**assets):
    rows = sorted((day, name) for name, offsets in assets.items() for day in days(*offsets))
    dates = [datetime(day.year, day.month, day.day) for day, _ in rows]
    return History("history", dates, cells={"asset": [name for _, name in rows]})


def test_a_watch_ends_today_unless_the_records_stopped():
    whole = history(a=range(0, 1001, 20), retired=range(0, 401, 20), sound=(0, 100, 200))

    def ends(**options):
        periods = watch_periods(whole, whole, **options).periods
        return {machine[-1]: (end - START).days for machine, (_, end) in periods.items()}

    assert ends(today=days(1030)[0]) == {"a": 1030, "retired": 400, "sound": 1030}
    assert ends(today=days(5000)[0]) == {"a": 1000, "retired": 400, "sound": 1000}
    assert ends(as_of=days(2000)[0]) == {"a": 2000, "retired": 2000, "sound": 2000}


def test_the_history_gives_the_fit_of_its_gaps(run, empty, written):
    failures = [("Pump", "A", 0), ("pump", "A", 30), ("Pump", "A", 75), ("Fan", "A", 80)]
    failures += [("Pump", "B", 5), ("Pump", "B", 57)]
    lines = [f"{days(offset)[0]},{part},{asset}" for part, asset, offset in failures]
    empty.history_path.write_text("\n".join(["date,equipment,asset", *lines]), encoding="utf-8")
    flags = "--equipment", "PUMP", "--as-of", days(90)[0], "--casebase", empty.casebase
    gaps = run.json("life", written("time,failed|30,1|45,1|52,1|15,0|33,0"))
    for result in (run.json("life", *flags), run.json("life", empty.history_path, *flags)):
        assert (result["shape"], result["scale"]) == pytest.approx((gaps["shape"], gaps["scale"]))
        assert result["unit"] == "days"
    hours = run.json("life", *flags, "--unit", "h")
    assert hours["scale"] == pytest.approx(24 * gaps["scale"])
    assert "Fan (1)" in run.refusal("life", empty.history_path)
    assert '"Pump"' in run.refusal("life", *flags, "--equipment", "Pmp")
    assert "failed twice" in run.refusal("life", *flags, "--equipment", "Fan")


def test_laplace_and_crow_amsaa_by_their_formulas():
    times, end = np.array([5.0, 40, 43, 175, 389, 712, 747, 795, 1299, 1478]), 1500
    trend = find_trend([Run(np.diff(times, prepend=0), end - times[-1])])
    assert trend.laplace == pytest.approx((times.mean() - end / 2) / (end / math.sqrt(120)))
    assert trend.crow_amsaa_shape == pytest.approx(9 / np.log(end / times).sum())
    # Where watching stops at a failure, that one only marks the end.
    trend, end, times = find_trend([Run(np.diff(times, prepend=0), 0)]), times[-1], times[:-1]
    assert trend.laplace == pytest.approx((times.mean() - end / 2) / (end / math.sqrt(108)))
    assert trend.crow_amsaa_shape == pytest.approx(8 / np.log(end / times).sum())


def test_the_order_of_the_gaps_decides_whether_a_weibull_misleads(run, written):
    def fitted(*gaps):
        path = written("|".join(["time", *map(str, gaps)]))
        return run.json("life", path, "--repaired", "--cost-planned", 1, "--cost-failure", 20)

    worse, steady = fitted(177, 65, 51, 43, 32, 27, 15), fitted(51, 43, 27, 177, 15, 65, 32)
    assert (worse["trend"]["direction"], steady["trend"]["direction"]) == ("worsening", "none")
    assert fitted(15, 27, 32, 43, 51, 65, 177)["trend"]["direction"] == "improving"
    assert "mislead" in worse["warnings"][0]
    assert worse["sentence"].startswith("Failures are coming more and more often")
    assert not worse["replacement"]["worthwhile"]


@pytest.mark.parametrize("shape", [0.6, 4])
def test_a_fleet_with_no_trend_seldom_shows_one(shape):
    rng = np.random.default_rng(0)

    def watched():
        times = np.cumsum(rng.weibull(shape, 60))
        seen = times[times < 4]
        return Run(np.diff(seen, prepend=0), 4 - seen.max(initial=0))

    alarms = [find_trend([watched() for _ in range(30)]).direction != "none" for _ in range(100)]
    assert np.mean(alarms) < 0.11


def test_the_api_and_every_format_agree(run, written, tmp_path):
    path = written("time,failed|310,1|420,1|505,1|580,1|690,1|700,0")
    flags = "--cost-planned", 1, "--cost-failure", 5, "--age", 300
    printed = run.json("life", path, *flags)
    result = life(pd.read_csv(path), cost_planned=1, cost_failure=5, age=300)
    assert result.replacement_interval == printed["replacement_interval"]
    expected = math.exp(-((300 / result.scale) ** result.shape))
    assert result.ages.reliability[0] == pytest.approx(expected)
    assert run("life", path, *flags, "--format", "csv").stdout.startswith("shape,scale,replacement")
    table = run("life", path, *flags).stdout
    assert "It wears out" in table
    assert "Probability plot" in table
