"""Ratings from cells of text: numbers or terms, checked and brought to one scale."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from rcmcbr.arrays import Floats
from rcmcbr.cases.case import RATINGS, is_ambiguous
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.criteria import criterion_position
from rcmcbr.risk.entries import as_number
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.ratings import Criterion, Span, span_text, stretch
from rcmcbr.risk.terms import TOP_RATING, Terms, TermScale
from rcmcbr.wording import some

SCALE_COLUMN = "rating_scale"


@dataclass
class Cells:
    """The columns of a file or case base. `texts` gives None for one that it lacks.

    `read_numbers` reads a whole column, where one cell alone may not show what "1,234" means.
    A faulty cell is refused if `strict`; otherwise it counts as blank and is noted in `faults`.
    """

    count: int
    texts: Callable[[str], Sequence[str] | None]
    place: Callable[[int, str], str]
    read_numbers: Callable[[str], Sequence[float | None]] | None = None
    strict: bool = True
    faults: list[str] = field(default_factory=list)

    def values(self, column: str, read: Callable[[str], float | None]) -> Floats:
        """Each distinct text is read once. NaN for a blank, and for what `read` cannot read."""
        texts = self.texts(column)
        if texts is None:
            return np.full(self.count, np.nan)
        values = {text: read(text) if text.strip() else None for text in set(texts)}
        known = {text: np.nan if value is None else value for text, value in values.items()}
        return np.fromiter(map(known.__getitem__, texts), dtype=float, count=self.count)

    def numbers(self, column: str) -> Floats:
        """NaN for a blank, and infinity for any other cell that holds no number."""
        if self.read_numbers is None:
            return self.values(column, lambda text: np.inf if (n := as_number(text)) is None else n)
        numbers = np.array(self.read_numbers(column), dtype=float)
        if (missing := np.isnan(numbers)).any():
            numbers[missing] = self.values(column, lambda text: np.inf)[missing]
        return numbers

    def reject(self, rows: NDArray[np.bool_], column: str, problem: Callable[[int], str]) -> None:
        if not rows.any():
            return
        first, others = int(np.argmax(rows)), int(rows.sum()) - 1
        text = (self.texts(column) or ())[first].strip()[:80]
        message = f'{self.place(first, column)}: "{text}" {problem(first)}.'
        message += f" The column has {others:,} more like it." if others else ""
        if self.strict:
            raise RcmcbrError(message, title="Cannot rank")
        self.faults.append(f"{message} Until then it counts as not rated.")


@dataclass(frozen=True)
class RatedRows:
    """`scores` is rows x criteria. The rest is as in Ratings, for each row."""

    criteria: tuple[Criterion, ...]
    scores: Floats
    recorded: Mapping[str, Floats]
    own_weights: Floats | None
    notes: tuple[str, ...]


def read_rows(
    cells: Cells, factors: Mapping[str, str | None], options: RankOptions, terms: Terms
) -> RatedRows:
    """The ratings in these columns, each given with the factor that it holds, if any."""
    criteria = [Criterion(column, factor=factor) for column, factor in factors.items()]
    ranges = _stated_ranges(criteria, options)
    tops = _tops(cells, options.scale or TOP_RATING)
    scores = np.empty((cells.count, len(criteria)), order="F")
    notes: list[str] = []
    for position, criterion in enumerate(criteria):
        low, high = ranges.get(position, (1.0, tops))
        words = terms[criterion.factor or "severity"]
        scores[:, position], has_terms = _column(cells, criterion.name, words, low, high)
        if has_terms and not criterion.factor:
            notes.append(f"The terms in {criterion.name} were read as severity terms.")
    rated = ~np.isnan(scores).all(axis=1)
    scales = [top for top in np.unique(tops[rated] if rated.any() else tops) if top > 1]
    common = float(scales[0] if len(scales) == 1 else TOP_RATING)
    if len(scales) > 1:
        listed = some((f"1-{top:g}" for top in scales), 20)
        notes.append(f"Ratings on different scales ({listed}) were brought to 1-10, end to end.")
        for position, criterion in enumerate(criteria):
            if position not in ranges:
                scores[:, position] = stretch(scores[:, position], 1, tops)
            elif criterion.factor:
                raise RcmcbrError(
                    f"The rows are rated on different scales ({listed}), so no one range fits "
                    f"{criterion.name}. Leave its range out."
                )
    criteria = [
        replace(criterion, range=ranges.get(position, (1.0, common)))
        for position, criterion in enumerate(criteria)
    ]
    # A recorded RPN can be set beside the others only if it is a product on their one scale.
    spans = {criterion.range for criterion in criteria if criterion.factor}
    alike = (tops == common) & (len(spans) == 1)
    largest = max((high for _, high in spans), default=0) ** 3
    recorded = {
        "rpn": np.where(alike, _recorded(cells, "rpn", largest), np.nan),
        "fuzzy-rpn": _recorded(cells, "fuzzy_rpn", np.inf),
    }
    own_weights = _own_weights(cells, terms["weight"])
    return RatedRows(_with_ideals(criteria, options), scores, recorded, own_weights, tuple(notes))


def _stated_ranges(criteria: Sequence[Criterion], options: RankOptions) -> dict[int, Span]:
    ranges = {}
    for entries in options.ranges:
        for name in entries.values:
            position = criterion_position(criteria, name, entries.place)
            low, high = ranges[position] = entries.span(name)
            if low == high:
                raise entries.refusal(name, "is not a range. Give both ends, like 1:10")
    return ranges


def _with_ideals(criteria: list[Criterion], options: RankOptions) -> tuple[Criterion, ...]:
    for entries in options.ideals:
        for name in entries.values:
            position = criterion_position(criteria, name, entries.place)
            band, (low, high) = entries.span(name), criteria[position].range
            if band[0] < low or band[1] > high:
                raise entries.refusal(
                    name,
                    f"lies outside the range of {name}, {span_text((low, high))}. "
                    "Change the ideal or the range",
                )
            criteria[position] = replace(criteria[position], band=band)
    return tuple(criteria)


def _tops(cells: Cells, usual: float) -> Floats:
    """Each row's top rating; NaN where it cannot be read."""
    stated = cells.values(SCALE_COLUMN, lambda text: as_number(text) or 0)
    faulty = stated <= 1
    cells.reject(faulty, SCALE_COLUMN, lambda _: "is not a top rating. Write one such as 5 or 10")
    return np.where(faulty, np.nan, np.where(np.isnan(stated), usual, stated))


def _column(
    cells: Cells, column: str, words: TermScale, low: float, high: Floats | float
) -> tuple[Floats, bool]:
    """A column's ratings on each row's own range, and whether any was a term."""
    highs = np.broadcast_to(high, cells.count)
    ratings = cells.numbers(column)
    worded = np.isinf(ratings)
    if worded.any():
        on_ten = cells.values(column, lambda text: _term_rating(words, text))
        ratings = np.where(worded, low + (on_ten - 1) * (highs - low) / 9, ratings)
        choices = ", ".join(term.name for term in words.terms)
        cells.reject(
            worded & np.isnan(on_ten),
            column,
            lambda _: f"is not a number. Give one, leave the cell blank, or use a term: {choices}",
        )
    outside = ~worded & ((ratings < low) | (ratings > highs))
    cells.reject(
        outside,
        column,
        lambda row: (
            f"is outside the range {span_text((low, highs[row]))}. Correct it or, if the range "
            f'is another, give --range "{column}=LOW:HIGH"'
        ),
    )
    return np.where(outside, np.nan, np.clip(ratings, low, highs)), bool(worded.any())


def _term_rating(words: TermScale, text: str) -> float | None:
    term = words.find(text) if as_number(text) is None else None
    return term.rating if term else None


def _recorded(cells: Cells, column: str, largest: float) -> Floats:
    values = cells.values(
        column, lambda text: None if is_ambiguous(column, text) else as_number(text)
    )
    return np.where((values > 0) & (values <= largest), values, np.nan)


def _own_weights(cells: Cells, words: TermScale) -> Floats | None:
    def score(text: str) -> float | None:
        term = words.find(text)
        return term.score if term else None

    weights = np.column_stack([cells.values(f"weight_{factor}", score) for factor in RATINGS])
    has_none = np.isnan(weights).any(axis=1, keepdims=True)
    return None if has_none.all() else np.where(has_none, 1.0, weights)
