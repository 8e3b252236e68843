import numpy as np
import pytest
from pymcdm.weights.subjective import AHP
from pytest import approx

from rcmcbr.risk.ahp import ahp
from rcmcbr.risk.swara import rough_swara


@pytest.fixture
def scores(table):
    return table("id,a,b,c,d", "X,9,1,1,1", "Y,1,1,1,9")


def weights(result):
    return {row["name"]: row["weight"] for row in result["criteria"]}


@pytest.mark.parametrize(
    "flags",
    [
        ["--weights", "a=0.1,b=0.2,c=0.3,d=0.4"],
        ["--weights", "A = 1, B = 2", "--weights", "c=3,d=4,"],
        ["--weights", "a=0,1;b=0,2;c=0,3;d=0,4"],
        ["--weights", "a=0,1,b=0,2,c=0,3,d=0,4"],
        ["--pairwise", "a/b=1/2,c/b=60:40,d/a=4"],
    ],
)
def test_ways_to_write_the_same_weights(run, scores, flags):
    expected = {"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.4}
    assert weights(run.json("rank", scores, *flags)) == approx(expected)


def test_a_criterion_without_weight_is_left_out_with_a_warning(run, scores):
    result = run.json("rank", scores, "--weights", "a=1,b=0,c=1")
    assert weights(result) == {"a": 0.5, "c": 0.5}
    assert result["warnings"] == ["Left out for having no weight: b, d."]


@pytest.mark.parametrize("size", [3, 4, 6, 9])
def test_ahp_agrees_with_pymcdm(size):
    rng = np.random.default_rng(size)
    pairs = list(zip(*np.triu_indices(size, 1), strict=True))
    judgements = {pair: rng.choice([1 / 5, 1 / 3, 1, 2, 3, 7]) for pair in pairs}
    matrix = np.ones((size, size))
    for (first, second), ratio in judgements.items():
        matrix[first, second], matrix[second, first] = ratio, 1 / ratio
    found, consistency = ahp(list("abcdefghi")[:size], judgements, "test")
    assert found == approx(AHP(matrix=matrix)())
    index = (np.linalg.eigvals(matrix).real.max() - size) / (size - 1)
    assert consistency.ratio == approx(index / {3: 0.58, 4: 0.9, 6: 1.24, 9: 1.45}[size])


def test_the_judgement_most_at_odds_is_named(run, scores):
    # All follow the weights 8:4:2:1 but b/d, which should be 4.
    result = run.json("rank", scores, "--pairwise", "a/b=2,a/c=4,a/d=8,b/c=2,b/d=1/4,c/d=2")
    assert [(row["first"], row["second"]) for row in result["most_at_odds"]] == [("b", "d")]
    assert result["consistency_ratio"] > 0.1
    assert "b/d=0.25" in result["warnings"][0]


def test_criteria_scored_alike_weigh_alike():
    lower, upper = rough_swara([[2, 3], [1, 1], [3, 2]])
    assert (lower[0], upper[0]) == (lower[2], upper[2])
    assert upper[0] < lower[1]


def test_saved_weights_serve_until_replaced(run, scores, table, empty):
    base = ("--casebase", empty.casebase)
    empty.settings_path.write_text("# mine\n[other]\nkey = 1\n", encoding="utf-8")
    swara = ("--importance", "a=1:2,b=2:4,c=3:3,d=5:4", "--method", "rough-mabac")
    first = run.json("rank", scores, *swara, "--save-weights", *base)
    again = run.json("rank", scores, "--method", "rough-mabac", *base)
    assert (again["weights_from"], again["ranking"]) == ("saved", first["ranking"])
    assert empty.settings_path.read_text(encoding="utf-8").startswith("# mine\n[other]")

    other = run.json("rank", table("id,a,z", "X,1,2", name="other.csv"), *base)
    assert weights(other) == {"a": 0.5, "z": 0.5}
    assert "The saved weights were not used: they have none for z." in other["notes"]

    run.json("rank", scores, "--weights", "equal", "--save-weights", *base)
    assert run.json("rank", scores, *base)["weights_from"] == "default"


@pytest.mark.parametrize("text", ["3", "{ a = true, b = 1, c = 1, d = 1 }", "{}"])
def test_faulty_saved_weights_name_the_settings_file(run, scores, empty, text):
    empty.settings_path.write_text(f"[rank]\nweights = {text}", encoding="utf-8")
    assert "rcmcbr.toml, [rank] weights" in run.refusal(
        "rank", scores, "--casebase", empty.casebase
    )


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--weights a=-1,b=2", "a=-1 is negative"),
        ("--weights a=0,b=0", "weights of a, b are all zero"),
        ("--weights a=1,z=1", '"z" is not a known criterion'),
        ("--weights a=nan", "a=nan is not a usable number"),
        ("--weights a=1e400", "is not a usable number"),
        ("--weights a=1,000", "is ambiguous"),
        ("--weights a=1,A=2", '"A" is given twice'),
        ("--weights 0.4,0.6", "cannot read"),
        ("--weights a=1 --pairwise a/b=2", "Keep one"),
        ("--importance a=0:1,b=2:2", "below 1"),
        ("--pairwise a/b=2,c/d=2", "no judgement links a with c"),
        ("--pairwise a/b=2,b/a=2", "Judge each once"),
        ("--pairwise a/b=1:0", "is not a ratio"),
        ("--pairwise a=2", "is not a pair"),
        ("--save-weights", "no weights to save"),
    ],
)
def test_faulty_weights_are_refused(run, scores, flags, expected):
    assert expected in run.refusal("rank", scores, *flags.split())
