import pytest

from rcmcbr.cases.intervals import Interval, parse_interval
from rcmcbr.errors import RcmcbrError


@pytest.mark.parametrize(
    ("text", "amount", "unit", "hours"),
    [
        ("23 days", 23, "days", 552),
        ("500 running hours", 500, "running hours", None),
        ("2 000 operating hrs", 2000, "running hours", None),
        (" 6 Months ", 6, "months", 4380),
        ("1,5 años", 1.5, "years", 13140),
        ("every 2 wks", 2, "weeks", 336),
        ("each shift", 1, "shifts", None),
        ("3-monthly", 3, "months", 2190),
        ("Quarterly", 3, "months", 2190),
        ("8h", 8, "hours", 8),
    ],
)
def test_intervals_as_planners_type_them(text, amount, unit, hours):
    interval = parse_interval(text)
    assert (interval, interval.hours) == (Interval(amount, unit), hours)
    assert parse_interval(str(interval)) == interval


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("0 days", "more than zero"),
        ("-5 days", "more than zero"),
        ("23", "no unit"),
        ("6 m", "unknown unit"),
        ("soon", "cannot be read"),
        ("nan days", "cannot be read"),
        ("2-3 weeks", "cannot be read"),
        ("", "cannot be read"),
        ("1,500 hours", "could mean 1500"),
        ("1.000 hours", "could mean 1000"),
    ],
)
def test_a_doubtful_interval_is_refused(text, reason):
    with pytest.raises(RcmcbrError, match=reason):
        parse_interval(text)
