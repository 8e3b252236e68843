"""Numbers in cells."""

import math
import re
from collections.abc import Iterable
from numbers import Real
from typing import Self, TypeGuard

_SIGNS = str.maketrans(
    {
        "．": ".",
        "，": ",",
        "－": "-",
        "％": "%",
        "−": "-",
        "–": "-",
        "\xa0": " ",
        "\u202f": " ",
        "\u2009": " ",
        "’": "'",
        "\u200b": None,
    }
)
_WRITTEN = re.compile(
    r"(?P<sign>[-+]?) ?(?:(?:R\$|[$€£¥]) ?)?(?P<inner>-?)(?P<digits>[\d.,][\d.,' ]*?)"
    r"(?P<power>[eE][-+]?\d+)?(?P<after>-?) ?(?:(?P<percent>%)|[$€£¥])?"
)
_SHAPES = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}([,' ])(?:\d{2,3}\1)*\d{3})(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}([.' ])(?:\d{3}\1)*\d{3})(?:,\d+)?"),
}
_TWO_WAYS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_LONGEST = 400


class ExactNumber(str):
    """A number such as 1.234 from a numeric cell, whose point cannot be a thousands separator."""

    __slots__ = ()

    def strip(self, chars: str | None = None, /) -> Self:
        return self


def readings(text: str) -> dict[str, float]:
    """What the text is worth with each decimal mark that it can have: "1,234" has two values."""
    if isinstance(text, ExactNumber):
        return {".": float(text)}
    found = _WRITTEN.fullmatch(text.translate(_SIGNS).strip()) if len(text) < _LONGEST else None
    if not found:
        return {}
    sign, digits = found["sign"] + found["inner"] + found["after"], found["digits"]
    if len(sign) > 1 or not digits.strip(".,' "):
        return {}
    values = {}
    for mark, shape in _SHAPES.items():
        shaped = shape.fullmatch(digits)
        if shaped and not (shaped[1] and found["power"]):
            plain = (digits.replace(shaped[1], "") if shaped[1] else digits).replace(",", ".")
            number = float(sign + plain + (found["power"] or ""))
            if math.isfinite(number):
                values[mark] = number / 100 if found["percent"] else number
    return values


def parse_number(text: str) -> float | None:
    """The finite number in a cell; None if it holds none. A lone point or comma is decimal.

    For a column of a user's file use `Table.numbers`, which weighs "1,234" against its neighbours.
    """
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return next(iter(readings(text).values()), None) if text else None
    return number if math.isfinite(number) and "_" not in text else None


def is_number(value: object) -> TypeGuard[float]:
    """Of any type, numpy's too. Python counts True as 1, which nobody means by it."""
    return isinstance(value, Real) and not isinstance(value, bool)


def could_be_thousands(text: str) -> bool:
    """Whether this is a number such as "1,000" or "1.000", which has two values."""
    return len(set(readings(text).values())) > 1


def has_doubtful_comma(typed: object) -> bool:
    """For a figure typed in a flag or box, where a point is always decimal: is it a "1,000"?"""
    return isinstance(typed, str) and "," in typed and could_be_thousands(typed)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    proofs = (readings(text) for text in texts if "." in text or "," in text)
    return {mark for values in proofs if len(values) == 1 for mark in values}


def format_number(number: float) -> str:
    """A number for a cell: 23 rather than 23.0, and no binary noise."""
    return f"{number:.15g}"


def numeric_cell(number: float) -> str:
    """The text of a cell that a workbook or DataFrame stores as a number."""
    if number.is_integer() and abs(number) < 1e16:
        return str(int(number))
    text = format_number(number)
    return ExactNumber(text) if _TWO_WAYS.fullmatch(text) else text
