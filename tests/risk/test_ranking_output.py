"""The command's three formats, its document and the Python verb."""

import csv
import io

import pandas as pd
import pytest
from pytest import approx

from rcmcbr.api.rank import rank
from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.document import Grid
from rcmcbr.reports.views.rank import ranking_document
from rcmcbr.risk.methods.catalogue import METHODS
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.rank import rank_failures
from rcmcbr.risk.sources import load_ratings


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
        "rank", table("id,a,b", "=X,10,4", "Y,1,2", "Z,1,1"), "--limit", 2, "--format", "csv"
    )
    first, second = csv.DictReader(io.StringIO(result.stdout))
    assert (first["id"], first["rank"], second["id"]) == ("'=X", "1", "Y")
    assert float(first["share_a"]) == approx(81 / (81 + 9))


def test_the_document_holds_the_warnings_and_how_sure_the_order_is():
    loaded = load_ratings("water-plant", RankOptions(), preset="paper")
    blocks = ranking_document(rank_failures(*loaded, sensitivity=True, compare=True)).blocks
    assert "below an ideal band" in blocks[2].text
    grids = {block.title.split()[0]: block for block in blocks[4:] if isinstance(block, Grid)}
    assert grids["How"].rows[0][:3] == ["F6", 1, 1]
    assert len(grids["Scores"].rows) == 21
    assert {row[-1] for row in grids["Scores"].rows} == {"F6"}
    assert len(grids["Agreement"].rows) == len(METHODS)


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


@pytest.mark.parametrize(
    "settings", [{"limit": 0}, {"seed": -1}, {"weights": 3}, {"rating_scale": "x"}]
)
def test_the_verb_refuses_bad_settings(settings):
    with pytest.raises(RcmcbrError, match=next(iter(settings))):
        rank("water-plant", **settings)


def test_a_share_is_a_term_of_the_squared_weighted_distance(run, table):
    (row,) = run.json("rank", table("id,a,b", "X,10,4"), "--weights", "a=1,b=2")["ranking"]
    assert row["share_a"] == approx(9**2 / (9**2 + (2 * 3) ** 2))
