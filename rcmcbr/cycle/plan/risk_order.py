"""The riskiest first, but only among cases whose risk was measured alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from rcmcbr.cases.case import RATINGS, Cases, cell_number
from rcmcbr.tables.values import format_number, parse_number

_COLUMNS = ("fuzzy_rpn", "rpn", "rating_scale", *RATINGS)


@dataclass(frozen=True)
class RiskFigures:
    fuzzy_rpn: float | None
    rpn: float | None
    scale: float | None

    @property
    def order(self) -> tuple[int, float, float]:
        if self.fuzzy_rpn is not None:
            return 0, 0, -self.fuzzy_rpn
        return (2, 0, 0) if self.rpn is None else (1, -(self.scale or 0), -self.rpn)

    @property
    def measure(self) -> str:
        """What `order` goes by. Cases are comparable only if this is the same."""
        if self.fuzzy_rpn is not None:
            return "Fuzzy RPN"
        if self.rpn is None:
            return "Not rated"
        scale = f"ratings up to {format_number(self.scale)}" if self.scale else "scale not stated"
        return f"Classic RPN, {scale}"

    def __str__(self) -> str:
        if self.fuzzy_rpn is not None:
            return f"Fuzzy {self.fuzzy_rpn:.0f}"
        if self.rpn is None:
            return ""
        top = f"/{self.scale * self.scale * self.scale:g}" if self.scale else ""
        return f"RPN {self.rpn:g}{top}"


def risk_figures(cases: Cases, positions: Sequence[int]) -> dict[int, RiskFigures]:
    rows, read = list(zip(*map(cases.column, _COLUMNS), strict=True)), cache(_read)
    return {at: read(*rows[at]) for at in positions}


def _read(fuzzy_rpn: str, rpn: str, scale: str, *ratings: str) -> RiskFigures:
    classic = cell_number("rpn", rpn)
    numbers = [number for number in map(parse_number, ratings) if number and number > 0]
    if not classic and len(numbers) == len(RATINGS) and math.isfinite(math.prod(numbers)):
        classic = math.prod(numbers)
    # A worksheet's formula gives 0 for a row that nobody has rated.
    return RiskFigures(parse_number(fuzzy_rpn), classic or None, parse_number(scale))
