import pytest
from hypothesis import given
from hypothesis import strategies as st

from rcmcbr.errors import RcmcbrError
from rcmcbr.fuzzy.aggregation import Method, aggregate
from rcmcbr.fuzzy.experts import load_rating_tables, read_experts
from rcmcbr.fuzzy.fermatean import membership_score, non_membership_score
from rcmcbr.fuzzy.onisawa import onisawa_probability
from rcmcbr.fuzzy.scales import load_scales
from rcmcbr.tables.toml_fields import Fields

SCALES = load_scales()


def consensus(words, scores, scale="7-term", **choices):
    scale = SCALES[scale]
    terms = {f"E{n}": scale.term(word) for n, word in enumerate(words)}
    method = Method(scale, scale.shape, scale.defuzzifier, **choices)
    return aggregate(terms, dict(zip(terms, scores, strict=True)), method)


def test_similarity_aggregation_worked_by_hand():
    # S(M, H) = 1 - (.17 + .17 + .16)/3 = 5/6, so AA is 11/12 for each M and 5/6 for H.
    result = consensus(["M", "M", "H"], [1, 1, 2])
    assert [v.agreement for v in result.voices] == pytest.approx([11 / 12, 11 / 12, 5 / 6])
    assert [v.share for v in result.voices] == pytest.approx([19 / 64, 19 / 64, 26 / 64])
    assert result.number.points[1] == pytest.approx((38 * 0.5 + 26 * 0.67) / 64)
    assert result.disagreement == pytest.approx(1 / 9)


def test_gamma_shares_the_say_between_weight_and_agreement():
    shares = [v.share for v in consensus(["M", "M", "H"], [1, 1, 2], gamma=0.2).voices]
    assert shares[2] == pytest.approx(0.2 * 0.5 + 0.8 * 10 / 32)


def test_one_expert_is_the_result():
    result = consensus(["High"], [7])
    assert (result.number.points, result.disagreement) == ((0.5, 0.67, 0.83), 0)


WORDS = st.sampled_from(["EL", "VL", "L", "M", "H", "VH", "EH"])


@given(st.lists(st.tuples(WORDS, st.integers(1, 20)), min_size=1))
def test_the_consensus_lies_among_the_opinions_in_any_order(opinions):
    score = consensus(*zip(*opinions, strict=True)).score
    alone = [consensus([word], [1]).score for word, _ in opinions]
    assert min(alone) - 1e-12 <= score <= max(alone) + 1e-12
    assert consensus(*zip(*reversed(opinions), strict=True)).score == pytest.approx(score)


@pytest.mark.parametrize(
    ("word", "printed"),
    [("M", 0.005), ("H", 0.015075), ("QH", 0.043482), ("S", 0.195779), ("N", 2.33e-8)],
)
def test_unanimous_fermatean_opinions(word, printed):
    probability = onisawa_probability(consensus([word] * 3, [13, 11, 10], "fermatean").score)
    assert probability == pytest.approx(printed, abs=5e-7 if printed > 1e-6 else 5e-11)


@pytest.mark.parametrize(
    ("word", "membership", "non_membership"),
    [
        ("QL", 0.204686, 0.7625),
        ("M", 0.5, 0.5),
        ("QH", 0.795314, 0.2375),
        ("S", 0.942478, 0.173554),
    ],
)
def test_fermatean_scores_of_table_8_1(word, membership, non_membership):
    term = SCALES["fermatean"].term(word)
    assert membership_score(term.number("triangle")) == pytest.approx(membership, abs=1e-6)
    assert non_membership_score(term.outer) == pytest.approx(non_membership, abs=1e-6)


@pytest.mark.parametrize("text", ["Very high", " very-HIGH ", "vh", "9", "10", "9.0"])
def test_a_term_is_found_by_name_short_name_or_rating(text):
    assert SCALES["5-term"].term(text).name == "Very high"


@pytest.mark.parametrize("text", ["11", "-9", "8.5", "Hihg", "H+", "H-", "<H", "?"])
def test_other_text_is_no_term(text):
    with pytest.raises(RcmcbrError, match="not a known term"):
        SCALES["5-term"].term(text)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ([{"name": "A", "triangle": [0.5, 0.2, 0.7]}], "lowest first"),
        ([{"name": "A", "trapezoid": [0, 0.2, 0.7]}], "4 numbers"),
        ([{"name": "A", "triangle": [0, 5, 7]}], "past 1"),
        ([{"name": "A"}], "no points"),
        ([{"name": n, "triangle": [0, 0, 1]} for n in "Aa"], "two terms"),
        ([{"name": "A", "triangle": [1, 1, 1], "non_membership": [0, 1, 1]}], "no Fermatean"),
    ],
)
def test_a_faulty_scale_is_refused(terms, message):
    with pytest.raises(RcmcbrError, match=f"own.toml, mine.*{message}"):
        load_scales(own=Fields({"mine": {"terms": terms}}, "own.toml"))


KEYS = ("position", "experience_years", "education", "hours_per_week")


@pytest.mark.parametrize(
    ("table", "profile", "printed"),
    [
        ("plant-and-research", ("Deputy general manager", 25, "Master", 18), 13),
        ("plant-and-research", ("Professor", 32, "PhD", 6), 14),
        ("plant-and-research", ("Senior researcher", 5, "Master", 36), 10),
        ("plant-and-research", ("Senior manager", 16, "Master", 55), 12),
        ("research", ("Professor", 27, "PhD", 7), 13),
        ("research", ("Scientist", 7, "PhD", 28), 11),
        ("research", ("Research fellow", 7, "Master", 45), 10),
        ("plant", ("Senior manager", 27, "Master", 7), 13),
        ("plant", ("Assistant manager", 7, "Master", 15), 11),
        ("plant", ("Supervisor", 16, "Diploma", 36), 10),
    ],
)
def test_profiles_give_the_theses_scores(table, profile, printed):
    experts = Fields({"E": dict(zip(KEYS, profile, strict=True))}, "study")
    assert read_experts(experts, load_rating_tables()[table])["E"].score == printed


def test_a_profile_of_soltanalis():
    profile = {"education": "Master", "age": 38, "position": "Engineer", "experience_years": 13}
    rating = load_rating_tables()["engineering"]
    assert read_experts(Fields({"E2": profile}, "study"), rating)["E2"].score == 13
