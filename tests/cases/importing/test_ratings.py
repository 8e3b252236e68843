import pytest


def rated(*rows, header="Severity;Occurrence;Detection"):
    return "\n".join(
        [f"Failure mode;{header}", *(f"Fault {n};{row}" for n, row in enumerate(rows))]
    )


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["8 - High;Low (3);7/10"], ["8|3|7|10|168"]),
        (["4;2;1", "3;1;2"], ["4|2|1|4|8", "3|1|2|4|6"]),
        (["2,5;5;1"], ["2.5|5|1|5|12.5"]),
        (["High;Very low;High", "m;L;Low"], ["4|1|2|5|8", "3|2|4|5|24"]),
        (["Catastrófico;Rara;Difícil"], ["5|1|4|5|20"]),
        (["II;A;1"], ["4|5|1|5|20"]),
        (["1 - Catastrophic;2;2", "4 - Minor;2;2"], ["4|2|2|4|16", "1|2|2|4|4"]),
    ],
)
def test_ratings_as_people_write_them(csv_file, load, rows, expected):
    result = load(csv_file(rated(*rows)))
    assert result.table("severity occurrence detection rating_scale rpn") == expected
    assert "inferred" in result.warnings


@pytest.mark.parametrize("text", ["TBD", "0", "11", "3-4", "3 or 4", "2 per year", "?"])
def test_what_cannot_be_read_stays_text(csv_file, load, text):
    result = load(csv_file(rated("8;3;2", f"7;{text};2")))
    assert result.table("occurrence occurrence_text rpn") == ["3||48", f"|{text}|"]
    assert f'row 3, column "Occurrence": "{text}"' in result.warnings


def test_a_scale_in_the_header_is_not_inferred(csv_file, load):
    result = load(csv_file(rated("4;2;1", header="S (1-10);O (1-10);D (1-10)")))
    assert (result.table("rating_scale"), result.warnings) == (["10"], "")


def test_a_given_scale_wins(csv_file, load):
    result = load(csv_file(rated("4;2;1")), rating_scale=10)
    assert (result.table("severity rating_scale"), result.warnings) == (["4|10"], "")


def test_a_wrong_rpn_is_kept_and_pointed_out(csv_file, load):
    result = load(csv_file(rated("8;3;2;48", "7;3;2;24", header="S;O;D;RPN")))
    assert result.table("rpn") == ["48", "24"]
    assert 'row 3, column "RPN": "24" is an RPN that is not S x O x D = 42' in result.warnings


def test_residual_ratings_are_not_the_cases_even_if_they_come_first(csv_file, load):
    result = load(csv_file(rated("2;9", header="Residual severity;Initial severity")))
    assert result.table("severity") == ["9"]


def test_an_rpn_of_zero_gives_way_to_the_product(csv_file, load):
    result = load(csv_file(rated("2;2;3;0", "2;;3;0", header="S;O;D;RPN")))
    assert result.table("rpn") == ["12", ""]
    assert 'row 2, column "RPN": "0" is an RPN that is not S x O x D = 12' in result.warnings
