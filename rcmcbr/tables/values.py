"""Numbers in cells."""

import math


def parse_number(text: str) -> float | None:
    """The finite number in a cell, with a decimal point or comma; None if it holds none."""
    try:
        number = float(text.strip().replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) and "_" not in text else None


def format_number(number: float) -> str:
    """A number for a cell: 23 rather than 23.0, and no binary noise."""
    return f"{number:.15g}"
