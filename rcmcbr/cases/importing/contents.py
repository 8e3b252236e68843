"""What a column holds, as evidence for or against what its header says."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from rcmcbr.cases.importing.decisions import read_interval
from rcmcbr.cases.importing.ratings import RatingWords
from rcmcbr.cases.importing.vocabulary import PLACES, Vocabulary
from rcmcbr.cases.intervals import known_unit
from rcmcbr.tables.dates import date_readings, is_no_date
from rcmcbr.tables.sheet import is_error
from rcmcbr.tables.values import parse_number

_CODE = re.compile(r"(?:\S*\d\S*|[A-Za-z]{1,2}\.?|\d+ [A-Z](?: \d+)?)")
_WORD = re.compile(r"[^\W\d_]{3}|[^\x00-\u2e7f]")
_JUDGED = 200
_PROSE = (
    *("function", "functional_failure", "failure_mode", "failure_cause", "failure_effect"),
    *("controls", "task", "description", "any_failure", "any_text"),
)


@dataclass(frozen=True)
class Contents:
    """`values` are some of the filled cells, and `fill` their share of the rows."""

    values: Sequence[str]
    fill: float
    distinct: int

    @classmethod
    def of(cls, cells: Sequence[str]) -> "Contents":
        filled = [cell for cell in cells if cell and not is_error(cell)]
        values = filled[:: len(filled) // _JUDGED + 1]
        return cls(values, len(filled) / max(len(cells), 1), len(set(filled)))

    def share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(value)) for value in self.values) / max(len(self.values), 1)

    @cached_property
    def is_numeric(self) -> bool:
        return self.share(lambda value: parse_number(value) is not None) > 0.5

    @cached_property
    def is_wordy(self) -> bool:
        """Words rather than numbers, tags or codes."""
        return self.share(lambda value: _WORD.search(value) and not _CODE.fullmatch(value)) >= 0.5

    @property
    def length(self) -> float:
        return sum(map(len, self.values)) / max(len(self.values), 1)

    def suits(self, field: str, ratings: RatingWords) -> bool:
        """Whether a column of this field could hold these cells. An empty column suits any."""
        if not self.values:
            return True
        if field in ("severity", "occurrence", "detection"):
            # Counts or probabilities are no ratings, though some of them lie between 1 and 10.
            numbers = [number for number in map(parse_number, self.values) if number]
            strays = sum(not 1 <= number <= 10 for number in numbers)
            is_measure = strays > max(1, len(numbers) / (4 if field == "occurrence" else 2))
            has_figures = len(numbers) - strays > len(self.values) / 4
            return not is_measure and (
                has_figures or self.share(lambda v: ratings.is_rating(field, v)) >= 0.4
            )
        if field == "rpn":
            # A FMECA's criticality numbers are fractions, and no RPN.
            return self.is_numeric and self.share(lambda v: 0 < (parse_number(v) or 0) < 1) < 0.2
        if field == "date":
            dated = [value for value in self.values if not is_no_date(value)]
            return sum(bool(date_readings(value)) for value in dated) >= len(dated) / 2
        if field in ("cost", "cost_part", "downtime_hours"):
            if not self.is_numeric and self.share(date_readings) > 0.5:
                return False
            return self.share(lambda value: re.search(r"\d", value) and len(value) < 24) >= 0.4
        if field == "interval":
            return self.is_numeric or self.share(read_interval) >= 0.3 or self.length < 20
        if field == "interval_unit":
            return self.share(known_unit) >= 0.5
        if field in _PROSE:
            return self.is_wordy
        if field == "order_number":
            return not self.is_wordy
        return field in (*PLACES, "keep", "original_id", "order_type") or not self.is_numeric


def column_contents(
    sample: Sequence[Sequence[str]], width: int, words: Vocabulary
) -> list[Contents]:
    """A cell alone in its row is often a band or a note, so it counts only if there is no other."""
    sample = [["" if words.says_nothing(cell) else cell for cell in row] for row in sample]
    full = [row for row in sample if sum(map(bool, row)) > 1]
    return [
        Contents.of([row[index] for row in (full if any(r[index] for r in full) else sample)])
        for index in range(width)
    ]
