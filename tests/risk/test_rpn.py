import itertools

import pytest

from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.rpn import rate_risk
from rcmcbr.risk.terms import FACTORS, load_terms

TERMS = load_terms()


@pytest.mark.parametrize(
    ("weights", "ratings", "fuzzy", "classic"),
    [
        ("High,High,Low", ("High", "Medium", "Low"), 299.58, 7 * 6 * 6),
        ("Medium,High,Medium", ("Low", "Very High", "Low"), 279.29, 3 * 8 * 6),
        ("Medium,High,Very Low", ("Very High", "Very High", "Very Weak"), 509.69, 10 * 8 * 9),
        ("Low,High,Very High", ("Very Low", "Medium", "Absolutely Low"), 337.10, 1 * 6 * 10),
        ("Medium,Very High,Medium", ("Very Low", "Very High", "Absolutely Low"), 252.57, 80),
        # The paper's printed 528 needs this detection rather than the one that it lists.
        ("Medium,High,Very Low", ("Very High", "Very High", "Absolutely Low"), 528, 800),
    ],
)
def test_the_papers_revisions(weights, ratings, fuzzy, classic):
    risk = rate_risk(TERMS, ratings, weights)
    assert risk.fuzzy_rpn == pytest.approx(fuzzy, abs=0.005 if fuzzy % 1 else 0.5)
    assert risk.rpn == classic


def test_weight_scores_are_the_papers_table_5():
    scores = [term.score for term in TERMS["weight"].terms]
    assert scores == pytest.approx([0.9, 0.7, 0.5, 0.3, 0.1])


def test_a_riskier_rating_never_lowers_the_fuzzy_rpn():
    for ratings in itertools.product((1, 4, 6, 9), repeat=3):
        base = rate_risk(TERMS, ratings, "High,Low,Medium").fuzzy_rpn
        for position in range(3):
            worse = [value + (i == position) for i, value in enumerate(ratings)]
            assert base <= rate_risk(TERMS, worse, "High,Low,Medium").fuzzy_rpn <= 750


def test_a_number_between_terms_takes_the_riskier_and_keeps_its_value():
    found = [TERMS["occurrence"].rating(str(number)) for number in range(1, 11)]
    assert [rating.number for rating in found] == list(range(1, 11))
    assert [rating.term.rating for rating in found] == [1, 3, 3, 5, 5, 7, 7, 7, 10, 10]


@pytest.mark.parametrize("text", ["very high", "VERY_HIGH", " Very-High ", "veryhigh"])
def test_spelling_of_a_term_does_not_matter(text):
    assert all(TERMS[factor].term(text).name == "Very High" for factor in FACTORS)


@pytest.mark.parametrize("text", ["0", "11", "2.5", "-3", "nan", ""])
def test_other_numbers_are_refused(text):
    with pytest.raises(RcmcbrError, match="Very High"):
        TERMS["severity"].rating(text)


def test_a_workspace_replaces_one_scale(empty):
    scale = '[severity]\nterms = [{name = "Bad", triangle = [9, 9, 9]}]'
    (empty.folder / "terms.toml").write_text(scale)
    terms = load_terms(empty)
    assert terms["severity"].term("bad").score == 9
    assert terms["occurrence"] == TERMS["occurrence"]
    (empty.folder / "terms.toml").write_text(scale.replace("9]", "2]"))
    with pytest.raises(RcmcbrError, match=r"terms.toml, severity.terms \(entry 1\).*rising"):
        load_terms(empty)


def test_a_missing_severity_is_not_the_term_none():
    assert rate_risk(TERMS, [5, "None", 5]).rpn == 25
    with pytest.raises(RcmcbrError, match="Rate the severity"):
        rate_risk(TERMS, [5, None, 5])


@pytest.mark.parametrize(
    ("scale", "word", "nearest"),
    [("occurrence", "Medium", "Average"), ("severity", "moderate", "Medium")],
)
def test_a_middling_word_points_to_the_middling_term(scale, word, nearest):
    with pytest.raises(RcmcbrError, match=f'nearest is "{nearest}"'):
        TERMS[scale].rating(word)
