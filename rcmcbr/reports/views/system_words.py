"""How the figures of a system over time are worded."""

import math
from collections.abc import Iterator

from rcmcbr.reports.document import Block, Paragraph
from rcmcbr.reports.views.tree_words import significant_text

LISTED_ROWS = 25


def chance(value: float, complement: float | None = None) -> str:
    """Six digits, or the distance from 1 where six would show a mere chance as certainty."""
    complement = 1 - value if complement is None else complement
    return f"1 - {complement:.3g}" if 0 < complement < 1e-5 else f"{value:.6g}"


def hours(value: float, digits: int = 4) -> str:
    if not math.isfinite(value):
        return "infinite" if value > 0 else "not defined"
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:,.12g} h" if 1 <= rounded < 1e9 else f"{significant_text(value, digits)} h"


def measure(value: float, digits: int = 4) -> str:
    return "not defined" if math.isnan(value) else significant_text(value, digits)


def left_out(count: int) -> Iterator[Block]:
    if count > LISTED_ROWS:
        yield Paragraph(f"{count - LISTED_ROWS:,} more are in the JSON output.", "note")
