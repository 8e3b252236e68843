"""Reading tables and studies of ratings."""

import pytest
from pytest import approx

FMEA = "id,severity,occurrence,detection"
GROUP = "id,expert,severity,occurrence,detection"


def criteria(result):
    return [row["name"] for row in result["criteria"]]


@pytest.mark.parametrize(
    ("lines", "flags", "expected"),
    [
        ((FMEA, "A,5,5,5", "B,11,5,5"), "", 'row 3, column "severity": "11" is outside'),
        ((FMEA, "A,5,0,5"), "", 'row 2, column "occurrence": "0" is outside'),
        ((FMEA, "A,5,6,5"), "--rating-scale 5", '"6" is outside the range 1 to 5'),
        (("id,a", "A,30", "B,61"), "--range a=23:60", 'row 3, column "a"'),
        (("id,a", "A,30", "B,40"), "", '--range "a=LOW:HIGH"'),
        ((FMEA, "A,5,5,oops"), "", 'row 2, column "detection": "oops" is not a number'),
        ((FMEA, "A,5,5,inf"), "", 'row 2, column "detection"'),
        (("id,a,b", "A,1,2", "B,2,x"), "", 'row 3, column "b": "x" is not a number'),
        ((f"{FMEA},cost", "A,1,1,1,4", "B,1,1,1,?"), "", 'row 3, column "cost"'),
        ((f"{FMEA},cost", "A,1,1,1,4", "B,1,1,1,44"), "", 'row 3, column "cost"'),
        (("id,a,b", "A,1,x", "B,2,y"), "--weights a=1,b=1", 'row 2, column "b"'),
        ((FMEA, "A,1,1,1", "B,1,1,1", "A,2,2,2"), "", 'row 4, column "id": "A" is a duplicate'),
        ((GROUP, "A,E1,1,1,1", "A,e1 ,2,2,2"), "", 'expert "e1" is a duplicate of row 2'),
        ((GROUP, "A,E1,1,1,1", "B,,2,2,2"), "", 'row 3, column "expert" is blank'),
        ((FMEA, "A,1,1,1", ",2,2,2"), "", 'row 3, column "id" is blank'),
        ((f"{FMEA},rating_scale", "A,1,1,1,x"), "", 'row 2, column "rating_scale"'),
        ((f"{FMEA},severity", "A,1,1,1,2"), "", 'two columns named "severity"'),
        (("id,cost", 'A,"1,200"', "B,7"), "--range cost=0:5000", "ambiguous"),
        (("name,a", "A,1"), "", 'no column "id"'),
        (("id,name", "A,pump"), "", "0 columns of ratings"),
        (("id,a", "A,1"), "--ideal a=0:3", "a=0:3 lies outside the range of a, 1 to 10"),
        (("id,a", "A,1"), "--ideal a=5:3", "low end first"),
        (("id,a", "A,1"), "--range a=1:1", "is not a range"),
        (("id,a", "A,1"), "--range b=1:5", '"b" is not a known criterion'),
        (("id,a", "A,1"), "--rating-scale nan", "--rating-scale"),
        (("id,a", "A,1"), "--method rpn", "needs severity, occurrence and detection"),
        (("id,a", "A,1"), "--method rimm", 'The nearest is "rim"'),
        (("id,a", "A,1"), "--section EW", "Leave out the filter or the file"),
        (("id,a", "A,1"), "--preset paper", "A table has none"),
    ],
)
def test_refusals(run, table, lines, flags, expected):
    assert expected in run.refusal("rank", table(*lines), *flags.split())


def test_terms_are_their_ratings(run, table):
    words = table(f"{FMEA},cost", "A,very high,Average,LOW,Medium", "B,2,Very Low,3,Weak")
    numbers = table(f"{FMEA},cost", "A,8,5,6,6", "B,2,1,3,3", name="numbers.csv")
    assert run.json("rank", words)["ranking"] == run.json("rank", numbers)["ranking"]


def test_a_term_keeps_its_place_on_a_shorter_scale(run, table, column):
    path = table(FMEA, "A,Dangerous without Warning,5,Absolutely Low")
    assert column(run.json("rank", path, "--rating-scale", 5, "--method", "rpn")) == {"A": 125}


def test_a_worksheets_other_columns_are_no_criteria(run, table):
    path = table(
        "No.,ID,Failure mode,Severity (S),OCC,DetectionRating,RPN,Risk rank,New severity,"
        "Spend,Action,Environment",
        "1,A,leak,2,2,2,8,2,1,1200,None,3",
        "2,B,crack,3,1,3,9,1,2,300,Grease it,7",
    )
    result = run.json("rank", path)
    assert criteria(result) == ["Severity (S)", "OCC", "DetectionRating", "Environment"]
    assert '"Spend" was left out' in result["warnings"][0]
    assert "Spend" in criteria(run.json("rank", path, "--range", "spend=0-5000"))
    assert criteria(run.json("rank", path, "--weights", "S=1,occurrence=2")) == [
        "Severity (S)",
        "OCC",
    ]


def test_weights_set_aside_numbers_that_are_no_ratings(run, table):
    result = run.json("rank", table("id,a,b,year", "A,1,2,2019"), "--weights", "a=1,b=1")
    assert criteria(result) == ["a", "b"]
    assert '"year" was left out' in result["warnings"][0]


def test_a_recorded_rpn_is_not_set_beside_rescaled_ones(run, table):
    path = table(f"{FMEA},rpn", "A,5,2,2,20", "B,,,,30")
    result = run.json("rank", path, "--method", "rpn", "--range", "severity=1:5")
    assert (result["ranking"][0]["score"], result["unrated"]) == (40, ["B"])
    assert len(result["warnings"]) == 1


def test_an_unheaded_or_repeated_column_is_no_criterion(run, table):
    assert criteria(run.json("rank", table(",id,a,a,b", "1,A,2,2,3"))) == ["a", "b"]


def test_outside_a_worksheet_any_name_is_a_criterion(run, table):
    path = table("id,risk,score,d,interval,température", "A,1,2,3,4,5")
    assert criteria(run.json("rank", path)) == ["risk", "score", "d", "interval", "température"]


def test_rows_on_different_scales_are_brought_to_one(run, table, column):
    path = table(f"{FMEA},rating_scale", "A,5,3,1,5", "B,10,5.5,1,10", "C,6,6,1,")
    for method in ("rim", "rpn", "grey"):
        result = run.json("rank", path, "--method", method)
        assert column(result, "rank") == {"A": 1, "B": 1, "C": 3}
        assert "different scales (1-5, 1-10)" in " ".join(result["notes"])


def test_action_priority_says_when_it_rounds(run, table, column):
    result = run.json(
        "rank", table(FMEA, "A,5,3,3"), "--rating-scale", 5, "--method", "action-priority"
    )
    assert column(result, "priority") == {"A": "H"}
    assert "defined only for whole ratings on 1-10" in result["warnings"][0]


def test_skips_are_reported_and_the_others_ratings_stand(run, table, column):
    path = table(GROUP, "A,E1,8,4,2", "B,E1,7,4,2", "B,E2,9,,2", "C,E1,9,9,", "C,E2,9,9,")
    result = run.json("rank", path, "--method", "rim")
    assert column(result, "rank") == {"A": 1, "B": 1}
    assert (result["skipped"], result["unrated"]) == ({"E2": ["A", "B"]}, ["C"])
    assert "E2 skipped all or part of A, B" in run("rank", path).stderr


def test_disagreement_is_listed_widest_first(run, table):
    path = table("id,expert,a,b", "X,E1,2,5", "X,E2,3,5", "Y,E1,4,1", "Y,E2,4,10", "Z,E1,1,1")
    first, second = run.json("rank", path)["disagreements"]
    assert (first["id"], first["criterion"], first["ratings"]) == ("Y", "b", {"E1": 1, "E2": 10})
    assert (first["lower"], first["upper"], first["spread"]) == (3.25, 7.75, 1)
    assert (second["id"], second["spread"]) == ("X", approx(1 / 9))


def test_shuffling_a_file_changes_nothing(run, table):
    rows = [["F10", "E1", "2", "7"], ["F2", "E2", "7", "2"], ["F2", "E1", "2", "7"]]
    rows += [["F10", "E2", "7", "2"], ["007", "E1", "9", "1"], ["007", "E2", "8", "1"]]
    plain = table("id,expert,a,b", *map(",".join, rows))
    turned = table("b,a,expert,id", *(",".join(row[::-1]) for row in rows[::-1]), name="turned.csv")
    first, second = (run.json("rank", path, "--sensitivity")["ranking"] for path in (plain, turned))
    assert first == second
    assert [row["id"] for row in first if row["id"] != "007"] == ["F2", "F10"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("format = 1", "rcmcbr tree"),
        ("kind = 'ranking'\nformat = 2", "format 2"),
        ("kind = 'ranking'", "ratings is missing"),
        ("kind = 'ranking'\nratings = 'gone.csv'", "gone.csv"),
        ("kind = 'ranking'\nratings = 'scores.csv'\nweight = 1", 'The nearest is "weights"'),
        ("kind = 'ranking'\nratings = 'scores.csv'\nideal = { a = [1, 20] }", "toml: ideal: a="),
    ],
)
def test_faulty_studies_are_refused(run, table, text, expected):
    table("id,a", "A,1")
    assert expected in run.refusal("rank", table(text, name="study.toml"))


def test_flags_lie_over_a_studys_settings(run):
    result = run.json("rank", "water-plant", "--preset", "paper", "--ideal", "cost=1:2")
    ideals = {row["name"]: row["ideal"] for row in result["criteria"]}
    assert (ideals["cost"], ideals["occurrence"]) == ([1, 2], [6, 7])
    assert "paper" in run.refusal("rank", "water-plant", "--preset", "thesis")
