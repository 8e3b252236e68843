"""The methods against other implementations, and at their edges."""

from itertools import product

import numpy as np
import pytest
from pymcdm.methods import RIM
from pytest import approx
from scipy.integrate import quad

from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.methods.catalogue import METHODS
from rcmcbr.risk.methods.rule_base import load_rule_base
from rcmcbr.risk.ratings import Criterion
from rcmcbr.risk.rough import combine_ratings, rough_bounds
from rcmcbr.risk.rpn import rate_risk
from rcmcbr.risk.terms import load_terms

TRIPLES = np.array(list(product(range(1, 11), repeat=3)))


@pytest.mark.parametrize("seed", range(20))
def test_rim_agrees_with_pymcdm(ranked, seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(2, 8)
    low, start, end, high = np.sort(rng.uniform(-50, 200, (4, count)), axis=0)
    start = np.where(rng.random(count) < 0.3, low, start)
    end = np.where(rng.random(count) < 0.3, high, end)
    scores, weights = rng.uniform(low, high, (30, count)), rng.dirichlet(np.ones(count))
    criteria = [Criterion(f"c{k}", (low[k], high[k]), (start[k], end[k])) for k in range(count)]
    given = {criterion.name: weight for criterion, weight in zip(criteria, weights, strict=True)}
    peer = RIM(np.column_stack([low, high]), np.column_stack([start, end]))
    expected = peer(scores, weights, np.ones(count), validation=False)
    assert ranked(scores, "rim", criteria, weights=given).scoring.scores == approx(expected)


def test_rough_bounds_follow_their_definition_when_some_abstain():
    rng = np.random.default_rng(0)
    scores = rng.integers(1, 6, (200, 6)).astype(float)
    scores[:, 1:][rng.random((200, 5)) < 0.3] = np.nan
    for row, lower, upper in zip(scores, *rough_bounds(scores), strict=True):
        given = row[~np.isnan(row)]
        assert lower == approx(np.mean([given[given <= v].mean() for v in given]))
        assert upper == approx(np.mean([given[given >= v].mean() for v in given]))


def test_a_group_rating_rounds_a_half_towards_risk():
    group = combine_ratings([4, None, 7])
    assert group.as_dict() == {"ratings": [4, 7], "lower": 4.75, "upper": 6.25, "rating": 6}
    assert group.spread == 3
    assert combine_ratings([8, 9]).rating == 9


@pytest.mark.parametrize("ratings", [[], [None], [0, 5], [11], [float("nan")]])
def test_a_group_rating_needs_ratings_on_the_scale(ratings):
    with pytest.raises(RcmcbrError, match="rating"):
        combine_ratings(ratings)


def test_both_rpns_are_those_of_a_single_rating(ranked):
    terms, triples = load_terms(), TRIPLES[::7]
    risks = [
        rate_risk(terms, list(map(str, (o, s, d))), ["High", "Very High", "Low"])
        for s, o, d in triples
    ]
    fuzzy = ranked(triples, "fuzzy-rpn", weights="occurrence=High,severity=very high,detection=Low")
    assert fuzzy.scoring.scores == approx([risk.fuzzy_rpn for risk in risks])
    assert ranked(triples, "rpn").scoring.scores.tolist() == [risk.rpn for risk in risks]


def test_mamdani_agrees_with_rule_by_rule_integration(ranked):
    base = load_rule_base()

    def member(corners, x):
        return 1.0 if corners[1] <= x <= corners[2] else np.interp(x, corners, [0, 1, 1, 0])

    def infer(triple):
        fired = [
            (min(map(member, base.inputs[list(terms)], triple)), base.outputs[output])
            for terms, output in np.ndenumerate(base.rules)
        ]
        fired = [rule for rule in fired if rule[0] > 0]

        def height(y):
            return max(min(strength, member(corners, y)) for strength, corners in fired)

        settings = {"points": np.unique(base.outputs), "epsabs": 1e-5}
        return (
            quad(lambda y: y * height(y), 0, 1, **settings)[0] / quad(height, 0, 1, **settings)[0]
        )

    triples = [(1, 1, 1), (10, 10, 10), (3.4, 6.5, 8.2), (8.7, 1.3, 5), (6.1, 6.9, 3.5)]
    assert ranked(triples, "mamdani").scoring.scores == approx(list(map(infer, triples)), abs=1e-4)


def test_mamdani_gives_each_row_its_own_score_in_a_long_table(ranked):
    triples = np.random.default_rng(0).uniform(1, 10, (700, 3))
    scores = ranked(triples, "mamdani").scoring.scores
    assert scores[::97] == approx(ranked(triples[::97], "mamdani").scoring.scores)


@pytest.mark.parametrize("method", METHODS)
def test_a_higher_rating_never_lowers_risk_over_all_triples(ranked, method):
    risk = METHODS[method].risk(ranked(TRIPLES, method).scoring.scores).reshape(10, 10, 10)
    assert all(np.diff(risk, axis=axis).min() > -1e-12 for axis in range(3))
    assert risk[0, 0, 0] < risk[9, 9, 9]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "scores",
    [
        [(5, 4, 3)],
        [(1, 1, 1)],
        [(10, 10, 10), (10, 10, 10)],
        [(10, 4, 1), (10, 6, 1)],
        [[(5, 4, 3), (7, 4, 1)]],
        [[(5, 4, 3), (np.nan,) * 3], [(2, 4, 3), (3, 4, np.nan)]],
    ],
)
def test_degenerate_tables_give_finite_scores(ranked, method, scores):
    result = ranked(scores, method, compare=True).as_dict()
    assert len(result["ranking"]) == len(scores)
    assert np.isfinite([row["score"] for row in result["ranking"]]).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["rim", "rough-rim"])
@pytest.mark.parametrize(
    ("band", "expected"),
    [((1, 4), [1, 0.5, 0]), ((7, 10), [0, 1, 1]), ((10, 10), [0, 2 / 3, 1]), ((1, 10), [1, 1, 1])],
)
def test_an_ideal_may_touch_the_end_of_its_range(ranked, method, band, expected):
    ranking = ranked([[1], [7], [10]], method, [Criterion("a", band=band)])
    assert ranking.scoring.scores == approx(expected)


def test_a_workspace_replaces_the_rules(ranked, empty):
    terms = ["remote", "low", "moderate", "high", "very_high"]
    rules = "".join(
        f"[rules.{severity}]\n" + "".join(f"{term} = {[output] * 5}\n" for term in terms)
        for severity, output in zip(terms, ["safe"] * 4 + ["grave"], strict=True)
    )
    outputs = "[outputs]\nsafe = [0, 0, 0.2, 0.2]\ngrave = [0.6, 0.8, 0.8, 1]\n"
    (empty.folder / "mamdani.toml").write_text(outputs + rules, encoding="utf-8")
    ranking = ranked([(9, 1, 1), (8, 10, 10)], "mamdani", workspace=empty)
    assert ranking.scoring.scores == approx([0.8, 0.1])


def test_a_workspace_replaces_the_grey_terms(ranked, empty):
    text = "identifier = 1\n[terms]\ngood = [1, 5, 0]\nbad = [6, 10, 1]"
    (empty.folder / "grey.toml").write_text(text, encoding="utf-8")
    assert ranked([[5], [5.5], [6]], "grey", workspace=empty).scoring.scores == approx(
        [1, 2 / 3, 0.5]
    )


@pytest.mark.parametrize(
    ("method", "text", "expected"),
    [
        ("mamdani", "[rules.remote]\nremote = ['low']", "[rules.remote] remote: list one output"),
        ("mamdani", "rules = 3", "list one output"),
        ("mamdani", "[rule]", '"rule" is not a known table'),
        ("mamdani", "[inputs]\nlow = [1, 1, 2, 3]\nhigh = [5, 6, 10, 10]", "covers the rating 3"),
        ("mamdani", "[inputs]\nlow = [3, 2, 1, 1]", "four rising numbers"),
        ("mamdani", "[outputs]\nlow = [0, nan, 1, 1]", "four rising numbers"),
        ("mamdani", "[outputs]\nlow = [0, 0, 0, 0]", "wide"),
        ("mamdani", "[outputs]\nlow = [0, 0, 1, 1]", "not a known output set"),
        ("grey", "identifier = 0.5\n[terms]\na = [1, 5, 0.9]\nb = [6, 10, 0.1]", "rising"),
        ("grey", "terms = 'x'", "identifier"),
    ],
)
def test_a_faulty_replacement_is_refused(ranked, empty, method, text, expected):
    (empty.folder / f"{method}.toml").write_text(text, encoding="utf-8")
    with pytest.raises(RcmcbrError) as refusal:
        ranked([(5, 5, 5)], method, workspace=empty)
    assert expected in str(refusal.value)
    assert f"{method}.toml" in str(refusal.value)
