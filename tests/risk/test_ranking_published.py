"""The values in the papers, and where their own inputs give something else."""

import csv
from collections import Counter
from itertools import product

import numpy as np
import pytest
from pytest import approx

from rcmcbr.cases.workspace import starter_folder
from rcmcbr.risk.rough import combine_ratings

STUDIES = starter_folder() / "studies"


def order(result):
    return " ".join(row["id"] for row in result["ranking"])


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def as_the_thesis_computed(tmp_path):
    """The water plant with the 5 that the thesis normalises where it prints 6."""
    scores = (STUDIES / "water-plant.csv").read_text(encoding="utf-8")
    (tmp_path / "water-plant.csv").write_text(scores.replace("E2,8,6,5", "E2,8,5,5"), "utf-8")
    study = tmp_path / "study.toml"
    study.write_bytes((STUDIES / "water-plant.toml").read_bytes())
    return study


def test_action_priority_over_all_triples(ranked):
    triples = list(product(range(1, 11), repeat=3))
    records = ranked(triples, "action-priority").records()
    assert Counter(record["priority"] for record in records) == {"H": 318, "M": 214, "L": 468}
    letters = {triples[record["id"]]: record["priority"] for record in records}
    edges = [(9, 2, 7), (9, 2, 6), (9, 2, 4), (10, 1, 10), (8, 4, 7), (8, 4, 6), (4, 8, 5)]
    assert "".join(letters[triple] for triple in edges) == "HMLLHMH"


def test_rough_number():
    group = combine_ratings([2, 4, 2])
    assert (group.lower, group.upper) == approx((2.222, 3.111), abs=5e-4)


def test_rough_swara(run):
    criteria = run.json("rank", "water-plant")["criteria"]
    assert {row["name"]: (row["weight_lower"], row["weight_upper"]) for row in criteria} == {
        "severity": approx((0.851078, 1), abs=1e-6),
        "detection": approx((0.492729, 0.672515), abs=1e-6),
        "environment": approx((0.255060, 0.409202), abs=1e-6),
        "occurrence": approx((0.127530, 0.241324), abs=1e-6),
        "cost": approx((0.055284, 0.136711), abs=1e-6),
    }


def test_rim_on_the_example_of_cables(run, table, column):
    path = table(
        "id,a,b,c,d,e,f",
        *("A,30,0,2,3,3,2", "B,40,9,1,3,2,2", "C,25,0,3,1,3,2", "D,27,0,5,3,3,1"),
        "E,45,15,2,2,3,4",
    )
    result = run.json(
        *("rank", path, "--weights", "a=.2262,b=.2143,c=.1786,d=.1429,e=.119,f=.119"),
        *("--range", "a=23:60,b=0:15,c=0:10,d=1:3,e=1:3,f=1:5"),
        *("--ideal", "a=30:35,b=10:15,c=0,d=3:3,e=3,f=4:5"),
    )
    expected = [0.58663, 0.75584, 0.37163, 0.46658, 0.74015]
    assert column(result) == approx(dict(zip("ABCDE", expected, strict=True)), abs=1e-5)
    assert order(result) == "C D A E B"


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--preset", "paper"], ".64289 .54595 .72436 .63794 .76126 .48212 .85591 .89324"),
        ([], ".36680 .40670 .88765 .38268 .42745 .36260 .68096 .52110"),
    ],
)
def test_rough_rim(run, column, flags, expected):
    scores = column(run.json("rank", "water-plant", *flags))
    listed = [scores[f"F{number}"] for number in range(1, 9)]
    assert listed == approx([float(text) for text in expected.split()], abs=1e-5)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--preset", "paper"], "F6 F2 F4 F1 F3 F5 F7 F8"),
        (["--method", "rough-topsis"], "F5 F1 F4 F6 F2 F8 F7 F3"),
        (["--method", "rough-mabac"], "F1 F5 F4 F6 F2 F8 F7 F3"),
    ],
)
def test_orders_of_the_water_plant(run, flags, expected):
    assert order(run.json("rank", "water-plant", *flags)) == expected


def test_printed_results_and_sensitivity(run, column, as_the_thesis_computed, reference_data):
    result = run.json("rank", as_the_thesis_computed, "--preset", "paper", "--sensitivity")
    printed = rows_of(reference_data / "published" / "water-plant-results.csv")
    assert column(result) == approx({r["id"]: float(r["rough_rim"]) for r in printed}, abs=1e-5)
    ours = {
        (
            f"{row['criterion'][0].upper()} {row['raised']:.0%} up",
            f"Rest {row['lowered'] * 100:g}% Down",
            row["id"],
        ): row["score"]
        for row in result["sensitivity"]
    }
    theirs = {
        (row["raised"], row["others"], failure): float(row[failure])
        for row in rows_of(reference_data / "published" / "water-plant-sensitivity.csv")
        for failure in column(result)
    }
    assert len(theirs) == 160
    assert ours == approx(theirs, abs=6e-5)


def test_bands_rank_a_harmless_failure_first_and_warn(run, as_the_thesis_computed):
    scores = as_the_thesis_computed.with_name("water-plant.csv")
    lines = [
        line.rsplit(",", 5)[0] + ",1,1,1,1,1" if line.startswith("F3") else line
        for line in scores.read_text(encoding="utf-8").splitlines()
    ]
    scores.write_text("\n".join(lines), encoding="utf-8")
    banded = run.json("rank", as_the_thesis_computed, "--preset", "paper")
    assert order(banded).startswith("F3")
    assert "F3" in banded["below_ideal"]
    assert "F3" in run("rank", as_the_thesis_computed, "--preset", "paper").stderr
    plain = run.json("rank", as_the_thesis_computed)
    assert order(plain).endswith("F3")
    assert plain["warnings"] == []


def test_mamdani_on_the_mechatronic_system(run, column):
    scores = column(run.json("rank", "mechatronic", "--method", "mamdani"))
    assert scores["F12"] == scores["F13"] == scores["F14"]
    assert scores["F15"] > scores["F11"]


def test_grey_relation(run, column):
    result = run.json("rank", "mechatronic", "--preset", "paper")
    expected = {"F11": 0.5521, "F15": 0.5805, "F21": 0.5270, "F64": 0.4817}
    expected |= dict.fromkeys(["F12", "F13", "F14", "F23"], 0.5140)
    assert {name: column(result)[name] for name in expected} == approx(expected, abs=6e-5)
    assert order(result).startswith("F64")


def test_ahp_on_the_papers_judgements(run):
    judgements = "occurrence/severity=60:40,severity/detection=30:70,detection/occurrence=60:40"
    criteria = run.json("rank", "mechatronic", "--pairwise", judgements)["criteria"]
    assert {row["name"]: row["weight"] for row in criteria} == approx(
        {"occurrence": 0.315, "severity": 0.207, "detection": 0.478}, abs=1e-3
    )


def test_fuzzy_rpn_of_the_revised_cases(run, table, column, reference_data):
    text = (reference_data / "published" / "revised-cases.csv").read_text(encoding="utf-8")
    result = run.json("rank", table(text.replace("query", "id").strip()), "--method", "fuzzy-rpn")
    expected = {"A": 299.58, "B": 279.29, "C": 509.69, "D": 337.10, "E": 252.57}
    assert column(result) == approx(expected, abs=0.005)
    assert "give for C." in result["warnings"][-1]


def test_the_published_tables_are_read_as_they_are(run, column, reference_data):
    folder = reference_data / "published"
    water = run.json("rank", folder / "water-plant-scores.csv")
    assert water["method"] == "rough-rim"
    assert [row["name"] for row in water["criteria"]][3:] == ["environment", "cost"]
    fmea = run.json("rank", folder / "mechatronic-fmea.csv")
    assert fmea["method"] == "rim"
    assert [row["name"] for row in fmea["criteria"]] == ["occurrence", "severity", "detection"]
    classic = run.json("rank", folder / "mechatronic-fmea.csv", "--method", "rpn")
    printed = {row["id"]: float(row["rpn"]) for row in rows_of(folder / "mechatronic-fmea.csv")}
    assert column(classic) == printed | {"F25": np.prod([5, 8, 4])}
    assert "give for F25." in classic["warnings"][-1]
