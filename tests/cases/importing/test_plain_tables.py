"""Every row of a plain table is a case, however much it looks like a note, header or service."""

import pytest

UNRATED = "Component,Failure mode,Cause"
RATED = "Component,Failure mode,Cause,S,O,D"
ORDINARY = {
    UNRATED: ["Pump,Leaks,Worn seal", "Fan,Stops,Broken belt"],
    RATED: ["Pump,Leaks,Worn seal,7,2,3", "Fan,Stops,Broken belt,5,2,3"],
    "Failure mode,Cause,Effect": ["Leaks,Worn seal,Spill", "Stops,Broken belt,Heat"],
}


@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        (UNRATED, "Scale 2,Reads low,Drift"),
        (UNRATED, "Rev. counter,Dead,Broken wire"),
        (UNRATED, "*Valve,Stuck,Dirt"),
        (UNRATED, "Control unit,Damage,Operator error"),
        (UNRATED, "Mixer,Overheats?,Bearing dry?"),
        (UNRATED, "Item 1,Failure mode 1,Cause 1"),
        (RATED, "Scale 2,Reads low,Drift,5,2,3"),
        (RATED, "Scale 2,Reads low,Drift,,,"),
        (RATED, "Valve,Stuck,Dirt,see report,not assessed,ask the maker"),
        (RATED, "Valve,Stuck,Dirt,bad,often,unknown"),
        ("Failure mode,Cause,Effect", "Approved by mistake,Haste,Bad part shipped"),
        ("Failure mode,Cause,Effect", "Blocked by: debris,No strainer,No flow"),
        ("Failure mode,Cause,Effect", "Noisy,,"),
    ],
)
def test_an_odd_row_is_a_case_wherever_it_stands(load, csv_file, header, row, place):
    rows = [*ORDINARY[header]]
    rows.insert(place, row)
    imported = load(csv_file("\n".join([header, *rows])))
    at = header.split(",").index("Failure mode")
    assert imported.table("failure_mode") == [line.split(",")[at] for line in rows]
    assert imported.skipped == {}


@pytest.mark.parametrize(
    "foot",
    [
        "Prepared by,E1,Mechanic",
        "Rev. 2,Date: May,Draft",
        "Note: draft,Ask E1,Soon",
        "Key,1 = low,5 = high",
    ],
)
def test_a_full_row_of_labels_is_still_no_case(load, csv_file, foot):
    imported = load(csv_file("\n".join([UNRATED, *ORDINARY[UNRATED], foot])))
    assert imported.table("failure_mode") == ["Leaks", "Stops"]
    assert list(imported.skipped) == [4]


def test_capitals_make_no_band_in_a_table_of_capitals(load, csv_file):
    text = "Failure mode,Cause,Effect\nLEAKS,SEAL,SPILL\nNOISY,,\nSTOPS,BELT,HEAT"
    assert load(csv_file(text)).table("failure_mode") == ["LEAKS", "NOISY", "STOPS"]


def test_failures_written_as_codes(load, csv_file):
    imported = load(csv_file("Equipment,Failure mode,Cause\nP1,M1,C1\nP2,M2,C2"))
    assert imported.table("equipment failure_mode failure_cause") == ["P1|M1|C1", "P2|M2|C2"]


def test_a_failure_that_mentions_a_service_is_a_failure(load, csv_file):
    failures = [
        "Rattle after service",
        "Hoist slow during weekly test",
        "Out of calibration",
        "Pitting due to poor lubrication",
        "Lubrication oil contaminated",
    ]
    texts = [*failures, "500 hr service", "Inspection after shutdown", "Inspect drip trays"]
    rows = [f"2024-01-{day},Scale 2,{text}" for day, text in enumerate(texts, 14)]
    imported = load(csv_file("\n".join(["Date,Asset,Description", *rows])))
    assert imported.table("functional_failure") == failures
    assert imported.report.history_added == len(failures)


@pytest.mark.parametrize(
    ("headers", "cells", "fields", "expected"),
    [
        ("Max Sev,Sev,Occ", "9,6,2", "severity occurrence severity_after", "6|2|"),
        ("Severity x Detection,Severity,Detection", "6,2,3", "severity detection", "2|3"),
        ("W,A,RPZ", "2,4,8", "severity occurrence", "4|2"),
        ("S,P,Res S,Res P", "4,3,2,1", "severity_after occurrence_after", "2|1"),
        ("Current preventive action,Action", "Guide,Chamfer", "controls task", "Guide|Chamfer"),
        ("Safety mechanism", "Watchdog", "controls failure_cause", "Watchdog|"),
        ("Task trace,Planned response", "See plan,Fit a guard", "task", "Fit a guard"),
        ("Mitigação", "Trocar o selo", "task", "Trocar o selo"),
    ],
)
def test_columns_that_resemble_others(load, csv_file, headers, cells, fields, expected):
    imported = load(csv_file(f"Item,Failure mode,{headers}\nPump,Leaks,{cells}"))
    assert imported.table(fields) == [expected]


def test_failure_and_cause_in_one_column_is_the_mode(load, csv_file):
    imported = load(csv_file("Item,Failure and cause,Effect\nPump,Leaks as the seal wears,Spill"))
    assert imported.table("failure_mode") == ["Leaks as the seal wears"]


def test_a_log_with_delays_and_lost_production(load, csv_file):
    text = "Date,Asset,Problem,Delay time (hours),Production loss units\n2024-01-14,P1,Leak,2,120"
    imported = load(csv_file(text))
    assert imported.table("installation equipment downtime_hours") == ["|P1|2"]


def test_ordinary_words_are_not_misspelt_headers(load, csv_file):
    headers = ["Standard", "Mechanic", "Security", "Compliance", "Direction", "Interface", "Factor"]
    cells = "Wiring rules,Day crew,High,Not checked,Inward,Flange,Weather"
    imported = load(csv_file(f"Item,Failure mode,{','.join(headers)}\nPump,Leaks,{cells}"))
    assert [imported.cases[0][header] for header in headers] == cells.split(",")


def test_a_formula_in_a_header_only_explains_it(load, csv_file):
    imported = load(csv_file("Failure mode,S,O,D,R = S×O×D\nLeaks,2,3,4,25"))
    assert imported.table("rpn") == ["25"]


def test_a_rating_column_that_is_mostly_remarks(load, csv_file):
    rows = "Leaks,7,4,see note\nStops,5,2,ask the maker\nStuck,7,2,6"
    imported = load(csv_file(f"Failure mode,Severity,Occurrence,Detection\n{rows}"))
    assert imported.table("detection detection_text") == ["|see note", "|ask the maker", "6|"]


@pytest.mark.parametrize("cells", [("banana", "kiwi"), ("11", "15")])
def test_the_one_rating_that_is_lost_gets_a_warning(load, csv_file, cells):
    imported = load(csv_file("Failure mode,S,O,D\nLeaks,{},4,3\nStops,{},2,2".format(*cells)))
    assert f'no severity. It starts with "{cells[0]}"' in imported.warnings


def test_two_severities_out_of_range_do_not_spoil_the_rest(load, csv_file):
    rows = "Leaks,11,4,3\nStops,-1,2,2\nStuck,7,2,2\nSlips,5,2,2\n…,,,"
    imported = load(csv_file(f"Failure mode,S,O,D\n{rows}"))
    assert imported.table("severity severity_text") == ["|11", "|-1", "7|", "5|"]
