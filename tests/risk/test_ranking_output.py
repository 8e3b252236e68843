"""The command's three formats, its report and the Python verb."""

import csv
import io

import pandas as pd
import pytest
from pytest import approx

from rcmcbr.api.rank import rank
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.methods.catalogue import METHODS


def test_help_lists_every_method(run):
    words = run("rank", "--help").stdout.replace(",", " ").replace(".", " ").split()
    assert METHODS.keys() <= set(words)


@pytest.mark.parametrize("method", METHODS)
def test_the_table_opens_with_the_verdict(run, method):
    first = run.json("rank", "water-plant", "--method", method)["ranking"][0]["id"]
    text = run("rank", "water-plant", "--method", method).stdout
    assert first in text.splitlines()[2]
    assert all(part in text for part in ("Criteria used", "disagree", "Pareto", "S \\ O", "Das"))


def test_warnings_go_to_standard_error(run, table):
    result = run("rank", table("id,a", "X,3", "Y,"))
    assert "unrated" in result.stderr
    assert "unrated" not in result.stdout


def test_csv_is_the_ranking_with_its_reasons(run, table):
    result = run(
        "rank", table("id,a,b", "=X,10,4", "Y,1,2", "Z,1,1"), "--top", 2, "--format", "csv"
    )
    first, second = csv.DictReader(io.StringIO(result.stdout))
    assert (first["id"], first["rank"], second["id"]) == ("'=X", "1", "Y")
    assert float(first["share_a"]) == approx(81 / (81 + 9))


def test_the_report_has_every_part(run, tmp_path):
    page = tmp_path / "rank.html"
    run.json("rank", "water-plant", "--preset", "paper", "--sensitivity", "--compare", "-o", page)
    text = page.read_text(encoding="utf-8")
    assert all(part in text for part in ("Pareto", "How sure", "Agreement", "below an ideal band"))


def test_the_verb_matches_the_command(run):
    result = rank("water-plant", method="rough-topsis", compare=True)
    expected = run.json("rank", "water-plant", "--method", "rough-topsis", "--compare")
    assert result.ranking.to_dict("records") == expected["ranking"]


@pytest.mark.parametrize("indexed", [False, True])
def test_a_data_frame_keeps_its_ids(indexed):
    frame = pd.DataFrame({"id": [7, 8, 9], "a": [30, 47.5, None]})
    with pytest.warns(UserWarning, match="unrated"):
        result = rank(
            frame.set_index("id") if indexed else frame,
            ideal={"a": (30, 35)},
            range={"a": (23, 60)},
        )
    assert result.ranking[["id", "score", "rank"]].values.tolist() == [[8, 0.5, 1], [7, 1, 2]]
    assert result.unrated == [9]


@pytest.mark.parametrize("settings", [{"top": 0}, {"seed": -1}, {"weights": 3}, {"scale": "x"}])
def test_the_verb_refuses_bad_settings(settings):
    with pytest.raises(RcmcbrError, match=next(iter(settings))):
        rank("water-plant", **settings)
