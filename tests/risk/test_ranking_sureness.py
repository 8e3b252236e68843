import numpy as np
from pytest import approx
from scipy.stats import rankdata, spearmanr

from rcmcbr.risk.methods.catalogue import METHODS
from rcmcbr.risk.order import ranks_of


def test_ties_share_the_best_of_their_places():
    risk = np.random.default_rng(0).integers(0, 9, 60) / 10
    assert ranks_of(risk).tolist() == rankdata(-risk, method="min").tolist()
    assert ranks_of(np.array([0.1 + 0.2, 0.3, 0.2])).tolist() == [1, 1, 3]


def test_only_a_close_call_moves_under_random_weights(ranked):
    records = ranked([(9, 2, 2), (2, 9, 2), (1, 1, 2)], sensitivity=True).records()
    assert [(row["best_rank"], row["worst_rank"]) for row in records] == [(1, 2), (1, 2), (3, 3)]
    assert [row["first_share"] for row in records] == approx([0.5, 0.5, 0], abs=0.07)


def test_the_seed_decides_the_draws(run):
    first, again, other = (
        run.json("rank", "water-plant", "--sensitivity", "--seed", seed) for seed in (1, 1, 2)
    )
    assert first == again != other


def test_a_method_without_weights_says_so(ranked):
    ranking = ranked([(1, 2, 3)], "rpn", sensitivity=True)
    assert ranking.sensitivity is None
    assert "takes no weights" in ranking.warnings[0]


def test_the_comparison_is_each_method_run_alone(run, column):
    result = run.json("rank", "mechatronic", "--compare")
    ranks = {name: column(result, f"rank_{name.replace('-', '_')}") for name in METHODS}
    for method in METHODS:
        assert ranks[method] == column(run.json("rank", "mechatronic", "--method", method), "rank")
    assert len(result["correlations"]) == 36
    for pair in result["correlations"]:
        first, second = (list(ranks[pair[side]].values()) for side in ("first", "second"))
        assert pair["spearman"] == approx(spearmanr(first, second).statistic)


def test_the_comparison_passes_over_methods_that_do_not_apply(run, table):
    result = run.json("rank", table("id,a,b", "X,1,2", "Y,1,2"), "--compare")
    assert {"rank_grey", "rank_rpn"} & result["ranking"][0].keys() == {"rank_grey"}
    assert {pair["spearman"] for pair in result["correlations"]} == {None}
