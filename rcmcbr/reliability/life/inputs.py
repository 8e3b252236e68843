"""Checks on the figures that a planner types. Each is named by its flag."""

from datetime import date

from rcmcbr.cases.intervals import HOURS_IN, known_unit, parse_interval
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.dates import date_readings
from rcmcbr.tables.values import has_doubtful_comma, is_number, parse_number

_SMALLEST, _LARGEST = 1e-100, 1e100
_NEAREST_TO_CERTAIN = 1e-12


def number(flag: str, value: object) -> float:
    if has_doubtful_comma(value):
        raise _refusal(flag, value, "written with thousands as 1000 and decimals as 1.5")
    read = parse_number(value) if isinstance(value, str) else value
    if not is_number(read) or not abs(read) <= _LARGEST:
        raise _refusal(flag, value, "a number, no larger than 1e100")
    return float(read)


def positive(flag: str, value: object, *, or_zero: bool = False) -> float:
    read = number(flag, value)
    if read < _SMALLEST and not (or_zero and read == 0):
        raise _refusal(flag, value, "zero or more" if or_zero else "more than zero")
    return read


def fraction(flag: str, value: object) -> float:
    """Read 0.9 or "90%". A bare 90 is refused, since a bare 1 could be either."""
    in_percent = isinstance(value, str) and value.strip().endswith("%")
    # A percentage has no thousands, so its comma is decimal.
    percent = str(value).strip()[:-1].replace(",", ".")
    read = number(flag, percent) / 100 if in_percent else number(flag, value)
    if not _NEAREST_TO_CERTAIN <= read <= 1 - _NEAREST_TO_CERTAIN:
        raise _refusal(flag, value, "between 0 and 1, like 0.9, or a percentage, like 90%")
    return read


def confidence_level(value: object) -> float:
    level = fraction("--confidence", value)
    if not 0.5 <= level <= 0.999:
        raise _refusal("--confidence", value, "from 50% to 99.9%")
    return level


def calendar_date(flag: str, value: date | str) -> date:
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    readings = set(date_readings(str(value).strip()).values())
    if len(readings) != 1:
        raise _refusal(flag, value, "a date written like 2024-03-31")
    return readings.pop().date()


def unit_name(text: str | None) -> str:
    """A known unit by its usual name; any other, such as "landings", as typed."""
    return known_unit(text) or text.strip() if text else ""


def duration(flag: str, value: object) -> tuple[float, str]:
    """Read 500 or "6 months" as an amount and its unit, which is "" for a bare number."""
    if not isinstance(value, str) or not any(map(str.isalpha, value.lower().replace("e", ""))):
        return positive(flag, value), ""
    try:
        interval = parse_interval(value)
    except RcmcbrError as error:
        raise RcmcbrError(f"{flag}: {error}", title=error.title) from error
    return interval.amount, interval.unit


def duration_in(flag: str, value: object, unit: str) -> float:
    """A duration in `unit`. A bare number is taken to be in it already."""
    length, given = duration(flag, value)
    return length * conversion(flag, given, unit) if given else length


def conversion(flag: str, given: str, unit: str) -> float:
    """How many of `unit` there are in one of `given`."""
    if given == unit:
        return 1.0
    if given in HOURS_IN and unit in HOURS_IN:
        return HOURS_IN[given] / HOURS_IN[unit]
    if not unit:
        raise RcmcbrError(
            f"{flag} is in {given}, but the other times have no unit. Name theirs with --unit.",
            title="Mixed units",
        )
    raise RcmcbrError(
        f"{flag}: {given} cannot be turned into {unit}. Use {unit} or {given} throughout.",
        title="Mixed units",
    )


def _refusal(flag: str, value: object, wanted: str) -> RcmcbrError:
    return RcmcbrError(f'{flag} must be {wanted}, not "{str(value)[:40]}".', title="Unusable value")
