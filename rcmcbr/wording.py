"""Figures and names as they stand in a planner's sentence."""

import math
from collections.abc import Iterable
from decimal import ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

_LARGEST_SPELT = 1e9


def rounded(value: float, *, down: bool = False) -> float:
    """To three significant digits. An interval is rounded down, never lengthened."""
    context = Context(prec=3, rounding=ROUND_FLOOR if down else ROUND_HALF_EVEN)
    return float(context.plus(Decimal(f"{value:.10g}")))


def figure(value: float) -> str:
    if not math.isfinite(value):
        return "no limit"
    return f"{rounded(value):,.10g}" if abs(value) < _LARGEST_SPELT else f"{value:.3g}"


def amount(value: float, unit: str) -> str:
    """Such as "1,230 hours"."""
    if not math.isfinite(value):
        return figure(value)
    return f"{figure(value)} {unit.removesuffix('s') if rounded(value) == 1 else unit}".strip()


def span(bounds: tuple[float, float], unit: str = "") -> str:
    low, high = bounds
    if math.isfinite(high):
        return f"{figure(low)} to {amount(high, unit)}"
    return f"{amount(low, unit)} or more" if math.isfinite(low) else figure(low)


def percent(fraction: float) -> str:
    """With enough digits that 99.99% does not read as 100%."""
    if 0.99 < fraction < 1:
        return f"{100 - float(f'{100 * (1 - fraction):.2g}'):.12g}%"
    return f"{figure(100 * fraction)}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(names: Iterable[object], limit: int = 5) -> str:
    """The first few, each once, and how many more there are."""
    listed = list(dict.fromkeys(map(str, names)))
    more = f" and {len(listed) - limit:,} more" if len(listed) > limit else ""
    return ", ".join(listed[:limit]) + more


def shortened(text: str, length: int) -> str:
    """On one line of at most `length` characters."""
    line = " ".join(text.split())
    return line if len(line) <= length else line[: length - 3] + "..."
