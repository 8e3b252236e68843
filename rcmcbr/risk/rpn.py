"""The fuzzy weighted RPN, with the classic one beside it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.terms import FACTORS, TOP_RATING, Rating, Term, Terms
from rcmcbr.tables.values import format_number


@dataclass(frozen=True)
class Risk:
    """Ratings and weights in the order occurrence, severity, detection."""

    ratings: tuple[Rating, ...]
    weights: tuple[Term, ...]

    @property
    def fuzzy_rpn(self) -> float:
        total = sum(weight.score for weight in self.weights)
        pairs = zip(self.ratings, self.weights, strict=True)
        return 100 * math.prod(r.term.score ** (weight.score / total) for r, weight in pairs)

    @property
    def rpn(self) -> int:
        return math.prod(rating.number for rating in self.ratings)

    def as_dict(self) -> dict[str, object]:
        values: dict[str, object] = {"fuzzy_rpn": self.fuzzy_rpn, "rpn": self.rpn}
        for factor, rating, weight in zip(FACTORS, self.ratings, self.weights, strict=True):
            values[factor] = rating.number
            values[f"{factor}_term"] = rating.term.name
            values[f"weight_{factor}"] = weight.name
        return values

    def cells(self) -> dict[str, str]:
        """The columns of a case that this risk fills."""
        cells = {column: str(value) for column, value in self.as_dict().items()}
        fuzzy_rpn = format_number(round(self.fuzzy_rpn, 2))
        return cells | {"fuzzy_rpn": fuzzy_rpn, "rating_scale": str(TOP_RATING)}


def equal_weights(terms: Terms) -> tuple[str, ...]:
    return (terms["weight"].nearest(TOP_RATING / 2).name,) * len(FACTORS)


def weight_terms(terms: Terms, weights: str | Sequence[str | int]) -> tuple[Term, ...]:
    """From three terms, or from one text such as "High,High,Low"."""
    names = re.split("[,;/]", weights) if isinstance(weights, str) else weights
    if len(names) != len(FACTORS):
        raise RcmcbrError(
            f"Give three weights, not {len(names)}, in the order occurrence, severity, "
            "detection: for example High,High,Low.",
            title="Three weights needed",
        )
    return tuple(terms["weight"].term(str(name).strip()) for name in names)


def rate_risk(
    terms: Terms, ratings: Sequence[str | int], weights: str | Sequence[str | int] | None = None
) -> Risk:
    """From terms or 1-10 numbers, each in the order occurrence, severity, detection."""
    pairs = list(zip(FACTORS, ratings, strict=True))
    for factor, rating in pairs:
        # As text, a missing severity would be the term "None", which is harmless.
        if rating is None:
            raise RcmcbrError(f"Rate the {factor}, with a term or from 1 to 10.")
    return Risk(
        tuple(terms[factor].rating(str(rating)) for factor, rating in pairs),
        weight_terms(terms, equal_weights(terms) if weights is None else weights),
    )
