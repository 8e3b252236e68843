"""Giving each field to the best of the columns that could be it."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rcmcbr.cases.case import FAILURE_TEXTS, RATINGS
from rcmcbr.cases.importing.contents import Contents
from rcmcbr.cases.importing.layout import Column
from rcmcbr.cases.importing.triage import type_pattern
from rcmcbr.cases.importing.vocabulary import PLACES, VAGUE, Meaning, Vocabulary
from rcmcbr.tables.dates import date_readings
from rcmcbr.tables.text import fold

RATED = (*RATINGS, "rpn")
# The score of a rating's header over cells that are not ratings.
DOUBTFUL = 0.3
_JOINED = ("failure_effect", "controls")


@dataclass
class Picker:
    """`fields` are the choices so far, by column."""

    columns: Sequence[Column]
    meanings: Mapping[int, Meaning]
    contents: Sequence[Contents]
    words: Vocabulary
    fields: dict[int, str]

    def rivals(self, *meanings: str) -> list[int]:
        """The best first: filled, then most exactly named, then leftmost."""
        found = [
            i for i, m in self.meanings.items() if m.field in meanings and i not in self.fields
        ]
        return sorted(found, key=self._order)

    def as_listed(self, meaning: str) -> list[int]:
        """The same, but by the order of the names in headers.toml."""
        return sorted(
            self.rivals(meaning), key=lambda i: (not self.contents[i].fill, self.meanings[i].rank)
        )

    def pick(self, field: str, indexes: Sequence[int]) -> None:
        if indexes and field not in self.fields.values():
            self.fields[indexes[0]] = field

    def picked(self, *fields: str) -> list[int]:
        return [index for index, field in self.fields.items() if field in fields]

    def has(self, *fields: str) -> bool:
        return any(self.contents[index].fill for index in self.picked(*fields))

    def is_broad(self, index: int) -> bool:
        return self.words.is_broad(self.columns[index].label)

    def letters(self, index: int) -> str:
        """Equal for "Cause 1" and "Cause 2"."""
        return re.sub(r"[\W\d_]", "", fold(self.columns[index].label))

    def _order(self, index: int) -> tuple[bool, bool, bool, float, int]:
        meaning, is_empty = self.meanings[index], not self.contents[index].fill
        return is_empty, meaning.field in VAGUE, self.is_broad(index), -meaning.score, index


def pick_worksheet(picker: Picker) -> None:
    given = set(picker.fields.values())
    _pick_ratings(picker)
    for name in ("function", "task"):
        picker.pick(name, picker.as_listed(name))
    # A measure between the ratings before and those after is the action, whatever it is called.
    before, after = picker.picked(*RATED), picker.picked(*(f"{name}_after" for name in RATINGS))
    if before and after:
        picker.pick("task", [i for i in picker.rivals("controls") if max(before) < i < min(after)])
    for name in _JOINED:
        if name not in given:
            found = picker.rivals(name)
            sure = [index for index in found if picker.meanings[index].score >= 0.5]
            picker.fields |= dict.fromkeys(sure or found[:1], name)
    for name in (*FAILURE_TEXTS[:3], "policy", "interval", "interval_unit", "responsible"):
        picker.pick(name, picker.rivals(name))
    for name in {"failure_cause", "task"} - given:
        for first in picker.picked(name):
            more = [i for i in picker.rivals(name) if picker.letters(i) == picker.letters(first)]
            numbered = [i for i in more if picker.columns[i].label[-1:].isdigit()]
            picker.fields |= dict.fromkeys(numbered, name)
    if not picker.has("failure_mode"):
        picker.pick("failure_mode", picker.rivals("description", "any_failure"))
    exact = [i for i in picker.rivals("any_failure") if picker.meanings[i].score == 1]
    picker.pick("functional_failure", [index for index in exact if not picker.is_broad(index)])
    # "Description" beside nothing but an effect and a rating is the legend of a scale.
    is_study = picker.has("failure_cause", "task", "rpn") or picker.rivals(*PLACES)
    if is_study and not picker.has(*FAILURE_TEXTS[:2]):
        picker.pick("failure_mode", picker.rivals("any_text"))


def _pick_ratings(picker: Picker) -> None:
    later = {
        index
        for index, column in enumerate(picker.columns)
        if picker.words.says_after(f"{column.group} {column.label}")
    }
    is_rerated = any({i in later for i in picker.rivals(name)} == {True, False} for name in RATINGS)
    for name in RATED:
        found = [index for index in picker.rivals(name) if not (is_rerated and index in later)]
        picker.pick(name, _first_ratings(picker, found, later))
    last = max(picker.picked(*RATINGS), default=0)
    for name in RATED:
        first = set(map(picker.letters, picker.picked(name)))
        found = picker.rivals(name)
        again = [i for i in sorted(found) if i > last and picker.meanings[i].score > DOUBTFUL]
        sure = [i for i in again if picker.letters(i) in first] + sorted(later.intersection(found))
        if name == "rpn":
            # Without ratings of its own, a second figure is a rank, a share or S x O.
            rerated = picker.picked(*(f"{factor}_after" for factor in RATINGS))
            again = [index for index in again if rerated and index > min(rerated)]
            sure = [i for i in sure if i in later or not picker.is_broad(i) or i in again]
        picker.pick(f"{name}_after", sure or again)


def _first_ratings(picker: Picker, found: Sequence[int], later: set[int]) -> list[int]:
    """The leftmost, but "RPN" before "Criticality", and a score before its wording."""
    spelt = any(len(picker.columns[i].label) > 1 for i in found if i not in later)
    worded = {
        index
        for index in found
        if not picker.contents[index].is_numeric
        and any(abs(other - index) == 1 and picker.contents[other].is_numeric for other in found)
    }
    doubtful = {index for index in found if picker.meanings[index].score <= DOUBTFUL}
    # "Safety impact" gives way to a "Severity" that comes before the RPN and the action.
    ends = [index for index, meaning in picker.meanings.items() if meaning.field in ("rpn", "task")]
    end = min((index for index in ends if index > min(found, default=0)), default=math.inf)
    loose = {i for i in found if picker.words.has_word(picker.columns[i].label, "loose_ratings")}
    if not any(index < end for index in set(found) - loose - later):
        loose.clear()
    broad = {index for index in found if spelt and picker.is_broad(index)}
    return sorted(
        found, key=lambda i: ([i in s for s in (later, doubtful, broad, worded, loose)], i)
    )


def pick_orders(picker: Picker) -> tuple[list[int], list[int]]:
    """Returns the date columns, the best first, and the parts of the cost if it has no total."""
    contents = picker.contents
    texts = picker.rivals("description") or sorted(
        picker.rivals("any_text", "any_failure", "functional_failure"),
        key=lambda index: (
            picker.is_broad(index),
            picker.meanings[index].score < 1,
            -contents[index].distinct,
            -contents[index].length,
        ),
    )
    if not texts and not picker.rivals("failure_mode") and picker.rivals(*PLACES):
        # A log may say what happened under nothing but "Reason" or "Comments".
        prose = [i for i in picker.rivals("failure_cause", "keep") if contents[i].length > 12]
        texts = sorted(
            (i for i in prose if contents[i].is_wordy), key=lambda i: -contents[i].distinct
        )
    picker.pick("functional_failure", texts)
    modes = picker.rivals("failure_mode", "any_failure")
    picker.pick("failure_mode", [index for index in modes if not picker.is_broad(index)])
    for name in ("failure_cause", "failure_effect", "order_number"):
        picker.pick(name, picker.rivals(name))
    picker.pick("order_type", _types(picker))
    for name in ("cost", "downtime_hours"):
        picker.pick(name, _actual(picker, name))
    parts = [] if picker.has("cost") else sorted(_actual(picker, "cost_part"))
    return picker.picked("date") or _pick_dates(picker), parts


def _types(picker: Picker) -> list[int]:
    """Under any header, a column of "Preventive" and "Corrective" gives the type."""
    contents, known = picker.contents, type_pattern(picker.words)
    named = picker.rivals("order_type", "policy")
    telling = [
        index
        for index, held in enumerate(contents)
        if index not in picker.fields
        and (index in named or held.distinct < 20)
        and held.share(lambda value: len(value) < 40 and known.match(fold(value))) > 0.6
    ]
    named.sort(key=lambda i: (not contents[i].fill, picker.meanings[i].score < 0.8, i))
    coded = [index for index in named if contents[index].fill and not contents[index].is_wordy]
    return [*(i for i in named if i in telling or i in coded), *telling, *named]


def _actual(picker: Picker, meaning: str) -> list[int]:
    return [
        index
        for index in picker.as_listed(meaning)
        if not picker.words.has_word(picker.columns[index].label, "estimate")
    ]


def _pick_dates(picker: Picker) -> list[int]:
    contents = picker.contents
    ranks = {index: picker.meanings[index].rank for index in picker.rivals("date")} or {
        index: 0
        for index, held in enumerate(contents)
        if index not in picker.fields
        and index not in picker.meanings
        and held.share(lambda value: not value.isdigit() and date_readings(value)) > 0.8
        and not held.is_numeric
    }
    dated = {index: contents[index].fill * contents[index].share(date_readings) for index in ranks}
    fullest = max(dated.values(), default=0)
    dates = sorted(dated, key=lambda index: (dated[index] < 0.6 * fullest, ranks[index], index))
    picker.pick("date", dates)
    return dates
