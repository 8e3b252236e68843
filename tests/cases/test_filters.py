import pytest

from rcmcbr.cases.case import Cases
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.listing import sorted_positions
from rcmcbr.errors import RcmcbrError

CASES = Cases(
    ("policy", "rpn", "task", "status", "interval", "interval_unit"),
    [1, 2, 3, 4],
    [
        ["TBM", "100", "Gréase it", "", "2", "weeks"],
        ["tbm", "9", "Replace", "active", "1", "years"],
        ["CM", "", "", "active", "", ""],
        ["TBM", "200", "Grease", "Retired", "20", "days"],
    ],
)


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (None, [0, 1, 2]),
        ("Policy=TBM", [0, 1]),
        ({"rpn": 100.0}, [0]),
        ("policy!=TBM", [2]),
        ("rpn>=9", [0, 1]),
        ("rpn>9", [0]),
        ("rpn<100", [1]),
        (["policy=TBM", "task~grease"], [0]),
        ("task=", [2]),
        ("status=retired", [3]),
        ("status=active", [0, 1, 2]),
    ],
)
def test_conditions(where, expected):
    assert CaseFilter.parse(where).positions(CASES) == expected


@pytest.mark.parametrize(("where", "hint"), [("polcy=TBM", '"policy"'), ("rpn>big", "rpn>=100")])
def test_a_bad_filter_is_refused(where, hint):
    with pytest.raises(RcmcbrError, match=hint):
        CaseFilter.parse(where).positions(CASES)


def test_sorting_is_by_value_with_blanks_last():
    assert sorted_positions(CASES, range(4), "rpn") == [1, 0, 3, 2]
    assert sorted_positions(CASES, range(4), "interval", descending=True) == [1, 3, 0, 2]
