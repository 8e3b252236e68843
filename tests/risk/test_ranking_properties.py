"""What any sound ranking does, and the counter-examples that the docs show."""

import numpy as np
import pytest
from pytest import approx

from rcmcbr.risk.methods.catalogue import METHODS
from rcmcbr.risk.ratings import Criterion

FACTORS = np.array(["severity", "occurrence", "detection"])
NOT_MONOTONE_FOR_GROUPS = {"rough-rim", "rough-topsis", "rough-mabac", "mamdani"}


def problems(count=15, most_experts=4):
    """Seeded ratings, each with plain or rough weights."""
    rng = np.random.default_rng(6)
    for number in range(count):
        shape = (rng.integers(2, 7), rng.integers(1, most_experts + 1), 3)
        if number % 2:
            settings = {"importance": {name: rng.integers(1, 4, 3) for name in FACTORS}}
        else:
            settings = {"weights": dict(zip(FACTORS, rng.uniform(0.1, 1, 3), strict=True))}
        yield rng, rng.integers(1, 11, shape), settings


@pytest.mark.parametrize("method", METHODS)
def test_the_bottom_ranks_last_the_top_first_and_equal_rows_tie(ranked, method):
    for _, scores, settings in problems():
        bottom = np.ones_like(scores[:1])
        table = np.concatenate([scores, scores[:1], bottom, bottom * 10])
        ranks = ranked(table, method, **settings).scoring.ranks
        assert (ranks[-1], ranks[-2], ranks[-3]) == (1, ranks.max(), ranks[0])
        assert ranks[-2] > 1


@pytest.mark.parametrize("method", METHODS)
def test_the_order_of_rows_columns_and_experts_changes_nothing(ranked, method):
    for rng, scores, settings in problems():
        rows, experts, columns = map(rng.permutation, scores.shape)
        criteria = [Criterion(name, factor=name) for name in FACTORS[columns]]
        turned = {key: dict(reversed(values.items())) for key, values in settings.items()}
        before = ranked(scores, method, **settings).scoring
        after = ranked(scores[np.ix_(rows, experts, columns)], method, criteria, **turned).scoring
        assert after.scores == approx(before.scores[rows])
        assert after.ranks.tolist() == before.ranks[rows].tolist()


@pytest.mark.parametrize("method", METHODS)
def test_worsening_one_raters_rating_never_lowers_risk(ranked, method):
    most_experts = 1 if method in NOT_MONOTONE_FOR_GROUPS else 4
    for rng, scores, settings in problems(40, most_experts):
        cell = tuple(map(rng.integers, scores.shape))
        worse = scores.copy()
        worse[cell] = rng.integers(scores[cell], 11)
        before, after = (
            METHODS[method].risk(ranked(table, method, **settings).scoring.scores)[cell[0]]
            for table in (scores, worse)
        )
        assert after >= before - 1e-12


@pytest.mark.parametrize("method", METHODS)
def test_shares_add_up_and_point_at_the_one_bad_rating(ranked, method):
    shares = ranked([(9, 8, 1), (1, 1, 1), (7, 6, 7)], method).scoring.shares
    assert shares[0, 2] == 0
    assert shares[[0, 2]].sum(axis=1) == approx([1, 1])
    assert np.isnan(shares[1]).all()


@pytest.mark.parametrize(
    ("method", "before", "after"),
    [
        # Closeness 1 and 2/9 make [5/12, 29/36]; 6/9 and 2/9 make [1/3, 5/9].
        ("rough-rim", (15 / 29 + 1) / 2, (3 / 5 + 1) / 2),
        # Ratings 1 and 8 make [2.75, 6.25]; 4 and 8 make [5, 7].
        ("rough-topsis", 6.25 / (6.25 + 3.5), 4 / (4 + 2)),
        ("rough-mabac", 1.28 - (2**0.5 + 3.12**0.5) / 2, 1.25 - (2**0.5 + 3**0.5) / 2),
    ],
)
def test_a_rough_index_can_improve_when_a_rating_worsens(ranked, method, before, after):
    scores = [ranked([[[first], [8]], [[9], [9]]], method).scoring.scores[0] for first in (1, 4)]
    assert scores == approx([before, after])
    risk = METHODS[method].risk(np.array(scores))
    assert risk[1] < risk[0]


def test_rough_mabac_can_even_lower_the_rank(ranked):
    tables = [[[(5, 5), (3, occurrence)], [(6, 4), (9, 2)]] for occurrence in (7, 9)]
    assert [ranked(table, "rough-mabac").scoring.ranks[0] for table in tables] == [1, 2]


def test_mamdani_can_fall_between_two_terms(ranked):
    split, agreed = ranked([[(1, 1, 3), (1, 1, 4)], [(1, 1, 4)] * 2], "mamdani").scoring.scores
    # The second is the centroid of the whole triangle "minor"; the first, of it cut off at a half.
    cut_off = (0.175 * 0.65 / 3 - 0.04375 * 0.625 / 3) / (0.175 - 0.04375)
    assert (split, agreed) == approx((cut_off, 0.65 / 3), abs=1e-5)
    assert split > agreed
