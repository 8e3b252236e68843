"""Ranking the case base, and what the app asks of it."""

import numpy as np
import pytest
from pytest import approx

from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.case_ratings import case_ratings
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.overview import pareto, risk_matrix
from rcmcbr.risk.rank import rank_failures
from rcmcbr.risk.rpn import rate_risk
from rcmcbr.risk.standing import PlantOrder
from rcmcbr.risk.terms import load_terms

FMEA = "id,severity,occurrence,detection"
PLANT = (
    "id,section,failure_mode,severity,occurrence,detection,rating_scale,rpn,fuzzy_rpn,status,noise",
    "1,North,leak,5,5,5,5,125,,,1",
    "2,North,crack,8,5,3,10,120,,,9",
    "3,South,wear,2,2,2,,,,,2",
    "4,South,seizure,10,,,,,,,",
    "5,South,old,10,10,10,10,,,retired,",
    "6,South,from a list,,,,,400,,,",
    "7,South,from a paper,,,,,,300,,",
)


@pytest.fixture
def plant(run, table):
    path = table(*PLANT, name="cases.csv")
    return lambda *flags: run.json("rank", "--casebase", path, *flags)


def test_cases_in_force_are_ranked_and_the_unrated_named(plant, column):
    result = plant()
    assert column(result, "rank") == {1: 1, 2: 2, 3: 3}
    assert (result["method"], result["unrated"]) == ("rim", [4, 6, 7])
    assert "3 unrated failures" in result["warnings"][0]
    assert "4, 6, 7" in result["warnings"][0]
    assert "different scales" in result["notes"][0]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--section", "north"], {1, 2}),
        (["--where", "failure_mode~wea"], {3}),
        (["--include-retired", "--section", "South"], {3, 5}),
        (["--equipment", "nothing"], set()),
    ],
)
def test_filters(plant, column, flags, expected):
    assert column(plant(*flags)).keys() == expected


def test_the_two_rpns_are_never_mixed(plant, column):
    assert column(plant("--method", "rpn")) == {1: 1000, 6: 400, 2: 120, 3: 8}
    fuzzy = column(plant("--method", "fuzzy-rpn"))
    assert (fuzzy.keys(), fuzzy[7]) == ({1, 2, 3, 7}, 300)


def test_a_rescaled_rpn_is_not_called_a_mistake(plant):
    assert not any("recorded" in warning for warning in plant("--method", "rpn")["warnings"])


def test_one_scale_keeps_its_own_rpn(plant, column):
    assert column(plant("--method", "rpn", "--where", "rating_scale=5")) == {1: 125}


def test_a_column_of_the_plants_own_can_be_a_criterion(plant, column):
    assert column(plant("--weights", "noise=1"), "rank") == {2: 1, 3: 2, 1: 3}


@pytest.mark.parametrize(
    ("severity", "origin", "expected"),
    [(1, "saved", "also name noise"), (0, "default", "not used")],
)
def test_saved_weights_bring_in_no_column(plant, severity, origin, expected):
    plant("--weights", f"noise=1,severity={severity}", "--save-weights")
    result = plant()
    assert result["weights_from"] == origin
    assert "noise" not in [row["name"] for row in result["criteria"]]
    assert expected in result["notes"][-1]


def test_a_retained_case_keeps_its_own_weights(cases_of, empty):
    risk = rate_risk(load_terms(), ["High", "Medium", "Low"], ["Very High", "Low", "Very Low"])
    cases = cases_of(",".join(["id", *risk.cells()]), ",".join(["1", *risk.cells().values()]))
    ratings = case_ratings(cases, empty)
    own = rank_failures(ratings, RankOptions.parse(method="fuzzy-rpn"))
    assert (own.records()[0]["score"], own.warnings) == (approx(risk.fuzzy_rpn), ())
    alike = rank_failures(ratings, RankOptions.parse(method="fuzzy-rpn", weights="equal"))
    expected = rate_risk(load_terms(), ["High", "Medium", "Low"]).fuzzy_rpn
    assert alike.records()[0]["score"] == approx(expected)


def test_a_faulty_rating_stops_the_command_but_not_the_app(cases_of, empty):
    cases = cases_of(FMEA, "1,5,5,5", "2,12,5,5", "3,5,soon,5")
    with pytest.raises(RcmcbrError, match='case 2, column "severity"'):
        case_ratings(cases, empty, strict=True)
    ranking = rank_failures(case_ratings(cases, empty))
    assert ranking.unrated == [2, 3]
    assert 'case 3, column "occurrence": "soon"' in ranking.warnings[1]


@pytest.mark.parametrize("method", ["rim", "rough-rim", "mamdani", "fuzzy-rpn"])
def test_an_empty_case_base_ranks_nothing(run, empty, method):
    flags = ("rank", "--casebase", empty.casebase, "--method", method, "--compare", "--sensitivity")
    assert run.json(*flags)["ranking"] == []
    assert "Nothing to rank" in run(*flags).stdout


def test_standing_is_the_rank_that_the_case_would_get(cases_of, empty):
    empty.save_settings("rank", {"weights": {"severity": 2, "occurrence": 1, "detection": 1}})
    rng = np.random.default_rng(0)
    triples = dict(enumerate(rng.integers(1, 5, (40, 3)).tolist(), start=1))

    def cases(rated):
        return cases_of(FMEA, *(",".join(map(str, (key, *row))) for key, row in rated.items()))

    plant = PlantOrder.of_cases(cases(triples), empty)
    for case_id, (s, o, d) in zip(range(30, 50), rng.integers(1, 5, (20, 3)), strict=True):
        ratings = case_ratings(cases(triples | {case_id: (s, o, d)}), empty)
        ranks = {row["id"]: row["rank"] for row in rank_failures(ratings, None, empty).records()}
        standing = plant.standing(severity=s, occurrence=o, detection=d, replacing=case_id)
        assert (standing.rank, standing.of) == (ranks[case_id], len(ranks))
        assert standing.tied_with == list(ranks.values()).count(standing.rank) - 1


def test_standing_across_scales_and_in_an_unrated_plant(cases_of, empty):
    plant = PlantOrder.of_cases(cases_of(f"{FMEA},rating_scale", "1,5,5,5,5", "2,3,3,3,5"), empty)
    assert str(plant.standing(severity=6, occurrence=6, detection=6)).startswith("Ranks 2 of 3")
    assert plant.standing(severity=3, occurrence=3, detection=3, scale=5).tied_with == 1
    with pytest.raises(RcmcbrError, match="off the scale"):
        plant.standing(severity=0, occurrence=1, detection=1)
    alone = PlantOrder.of_cases(cases_of(FMEA, "1,,,"), empty)
    assert alone.standing(severity=1, occurrence=1, detection=1).of == 1


def test_pareto_and_matrix(ranked):
    ranking = ranked([(1, 5, 2), (10, 2, 3), (10, 2, 1), (5, 1, 2)], "rpn")
    assert pareto(ranking).shares == approx([0.6, 0.2, 0.1, 0.1])
    assert pareto(ranking).vital_few == 2
    counts = risk_matrix(ranking)
    assert (counts[9, 1], counts[0, 4], counts[4, 0], counts.sum()) == (2, 1, 1, 4)
    assert pareto(ranked([(1, 1, 1)] * 2)) is None
