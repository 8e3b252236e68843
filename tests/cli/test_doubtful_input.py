"""Input that could give a wrong figure is read rightly, or named. It is never guessed at."""

import pytest

REPLACE = ("interval", "replace", "--shape", "2.5", "--scale", "1000 hours")


@pytest.mark.parametrize(
    "arguments",
    [
        ("interval", "test", "--mtbf", "10,000", "--unit", "hours", "--unavailability", "1%"),
        ("interval", "monitor", "--pf", "1,500"),
        (*REPLACE, "--cost-planned", "1,200", "--cost-failure", "900"),
        ("suggest", "--case", "9", "--cost-planned", "1,200"),
        ("cases", "list", "--where", "rpn>=1,000"),
    ],
)
def test_a_typed_comma_that_could_part_thousands_is_refused(run, arguments):
    message = run.refusal(*arguments)
    assert "1000" in message
    assert any("," in word and word in message for word in arguments)


def test_a_typed_comma_that_can_only_be_decimal_is_read(run):
    flags = ("--mtbf", "2000,5", "--unit", "hours", "--availability", "99,875%")
    assert run.json("interval", "test", *flags)["interval"] == pytest.approx(2 * 0.00125 * 2000.5)


@pytest.mark.parametrize("written", ["1,000", "1.000"])
def test_an_imported_rpn_with_a_separator(run, empty, tmp_path, written):
    sheet = tmp_path / "fmea.csv"
    sheet.write_text(
        f'Failure mode,S,O,D,RPN\nLeaks,10,10,10,"{written}"\nStops,2,3,5,30\nJams,,,,"{written}"\n'
    )
    report = run.json("import", sheet, "--casebase", empty.casebase)
    cases = run.json("cases", "list", "--casebase", empty.casebase)
    assert [(case["rpn"], case["rpn_text"]) for case in cases] == [
        (1000, ""),
        (30, ""),
        (None, written),
    ]
    assert any("two ways" in warning for warning in report["warnings"])


def test_a_stored_rpn_with_a_separator_is_not_taken_for_harmless(run, empty):
    empty.casebase.write_text('id,failure_mode,rating_scale,rpn\n1,a,10,"1,000"\n2,b,10,30\n')
    flags = ("--casebase", empty.casebase)
    assert [(each["id"], each["reason"]) for each in run.json("review", *flags)] == [(1, "no-task")]
    assert run.json("rank", "--method", "rpn", *flags)["unrated"] == [1]


def test_a_dated_row_whose_status_is_running_is_no_failure(run, tmp_path):
    rows = "".join(f"2020-0{month}-01,{{0}}\n" for month in (1, 2, 4, 7)) + "2020-08-10,{1}\n"
    dated = tmp_path / "dated.csv"
    dated.write_text("date,status\n" + rows.format("failed", "running"))
    assert "row 6" in run.refusal("life", dated)
    # The status of a work order says nothing of the part.
    dated.write_text("date,status\n" + rows.format("closed", "ok"))
    assert run.json("life", dated, "--as-of", "2020-08-10")["failures"] == 4


def test_a_third_copy_of_a_column_is_no_criterion(run, tmp_path):
    scores = tmp_path / "scores.csv"
    scores.write_text("id,a,a,a,b\nX,9,9,9,1\nY,2,2,2,10\n")
    assert [each["name"] for each in run.json("rank", scores)["criteria"]] == ["a", "b"]
    scores.write_text("id,a,a,a,b\nX,9,9,8,1\nY,2,2,2,10\n")
    assert 'two columns named "a"' in run.refusal("rank", scores)
