"""Dates in cells. Day-first or month-first is decided for a whole column, never cell by cell."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta

from rcmcbr.errors import unknown_choice
from rcmcbr.tables.text import fold

DATE_ORDERS = ("dmy", "mdy")
_MONTH_NAMES = (
    "january enero janvier janeiro januar janner",
    "february febrero fevrier fevereiro februar",
    "march marzo mars marco marz mrz",
    "april abril avril",
    "may mayo mai maio",
    "june junio juin junho juni",
    "july julio juillet julho juli",
    "august agosto aout",
    "september septiembre septembre setembro",
    "october octubre octobre outubro oktober",
    "november noviembre novembre novembro",
    "december diciembre decembre dezembro dezember",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"
}
_CLOCK = re.compile(
    r"(?:,? |t|, at | - )(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.? ?m\.?)?"
    r" ?(?:z|utc|gmt|[-+]\d\d:?\d\d)?$"
)
_FIGURES = re.compile(r"(\d{1,4}) ?([-/.]) ?(\d{1,2}) ?\2 ?(\d{1,4})\.?")
_PACKED = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_WEEKDAY = re.compile(r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b")
# What programs write where there is no date: day zero of a spreadsheet, zeros, or the far future.
_NO_DATE = re.compile(
    r"(?:[-0./: #?]*|n/?a|nat|nan|null|none|0?0[-/.]0?1[-/.](?:19)?00|0?1[-/.]0?0[-/.](?:19)?00"
    r"|00?-jan-(?:19)?00|1900-01-0[01]|1899-12-3[01]|0?1[-/.]0?1[-/.]1900"
    r"|(?:3[01][-/.]12|12/3[01])[-/.](?:1899|9999)|9999-?12-?31|0001-01-01)"
)
_DAY_ZERO = datetime(1899, 12, 30)
_YEARS = range(1901, 2200)


def check_date_order(order: str | None) -> None:
    if order is not None and order not in DATE_ORDERS:
        raise unknown_choice("date order", str(order), DATE_ORDERS, "--date-order")


def is_no_date(text: str) -> bool:
    """A blank, or a stand-in such as 0/1/00 or 00.00.0000."""
    return bool(_NO_DATE.fullmatch(_CLOCK.sub("", fold(text[:80]))))


def date_readings(text: str) -> dict[str, datetime]:
    """The date under each order that it can have. A time zone is dropped: the clock is kept."""
    if len(text) >= 10 and text[4] == "-" == text[7]:
        try:
            moment = datetime.fromisoformat(text).replace(tzinfo=None)
        except ValueError:
            pass
        else:
            return dict.fromkeys(DATE_ORDERS, moment) if moment.year in _YEARS else {}
    if len(text) > 80 or is_no_date(text):
        return {}
    typed = fold(text)
    if _SERIAL.fullmatch(typed):
        moment = _DAY_ZERO + timedelta(seconds=round(float(typed.replace(",", ".")) * 86400))
        return dict.fromkeys(DATE_ORDERS, moment)
    clock = _CLOCK.search(typed)
    time = _time_of_day(clock) if clock else timedelta()
    moments = {}
    for order, (year, month, day) in _parts(typed[: clock.start()] if clock else typed).items():
        full_year = year if year > 99 else year + (2000 if year < 69 else 1900)
        try:
            if time is not None and full_year in _YEARS:
                moments[order] = datetime(full_year, month, day) + time
        except ValueError:
            continue
    return moments


def proven_orders(texts: Iterable[str]) -> dict[str, str]:
    """Each order that some cell proves, with the first such cell."""
    proofs: dict[str, str] = {}
    dotted = ""
    for text in dict.fromkeys(texts):
        if text[4:5] == "-" and text[:4].isdigit():
            continue
        moments = date_readings(text)
        if len(moments) == 1:
            proofs.setdefault(next(iter(moments)), text)
        elif moments and not dotted and re.match(r"\d\d?\. ?\d\d?\.", text):
            dotted = text
    # No locale writes month.day.year.
    return proofs or ({"dmy": dotted} if dotted else {})


def format_date(moment: datetime) -> str:
    """ISO, with the time only where there is one."""
    return moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")


def _time_of_day(clock: re.Match[str]) -> timedelta | None:
    hour, minute, second = int(clock[1]), int(clock[2]), int(clock[3] or 0)
    if hour > (12 if clock[4] else 24) or minute > 59 or second > 59:
        return None
    if clock[4]:
        hour = hour % 12 + (12 if clock[4] == "p" else 0)
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _parts(text: str) -> dict[str, tuple[int, int, int]]:
    """Year, month and day under each order."""
    if found := _PACKED.fullmatch(text):
        return dict.fromkeys(DATE_ORDERS, (int(found[1]), int(found[2]), int(found[3])))
    if found := _FIGURES.fullmatch(text):
        first, second, third = int(found[1]), int(found[3]), int(found[4])
        if len(found[1]) == 4:
            return dict.fromkeys(DATE_ORDERS, (first, second, third))
        if len(found[4]) in (2, 4):
            return {"dmy": (third, second, first), "mdy": (third, first, second)}
        return {}
    words = re.findall(r"[a-z]+", _WEEKDAY.sub("", text))
    words = [word for word in words if word not in ("de", "of", "st", "nd", "rd", "th", "er")]
    figures = re.findall(r"\d+", text)
    if len(words) != 1 or words[0] not in _MONTHS or len(figures) != 2:
        return {}
    day, year = reversed(figures) if len(figures[0]) == 4 else figures
    if len(day) > 2 or len(year) not in (2, 4):
        return {}
    return dict.fromkeys(DATE_ORDERS, (int(year), _MONTHS[words[0]], int(day)))
