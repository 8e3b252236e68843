"""Scales of words, each word a fuzzy number."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from rcmcbr.errors import unknown_choice
from rcmcbr.fuzzy.definitions import definitions
from rcmcbr.fuzzy.defuzzifiers import DEFUZZIFIERS, expected_value
from rcmcbr.fuzzy.fermatean import membership_score, non_membership_score
from rcmcbr.fuzzy.numbers import SHAPES, FuzzyNumber
from rcmcbr.tables.text import fold
from rcmcbr.tables.toml_fields import NOT_NEGATIVE, Fields
from rcmcbr.tables.values import parse_number

SCALES_FILE = "opinion-scales.toml"


@dataclass(frozen=True)
class Term:
    """`numbers` are by shape. `outer` is the non-membership triangle of a Fermatean term."""

    name: str
    short: str
    ratings: tuple[float, ...]
    numbers: Mapping[str, FuzzyNumber]
    outer: FuzzyNumber | None = None

    def number(self, shape: str) -> FuzzyNumber:
        return self.numbers.get(shape) or next(iter(self.numbers.values())).as_shape(shape)

    @cached_property
    def position(self) -> float:
        return expected_value(next(iter(self.numbers.values())))


@dataclass(frozen=True)
class Scale:
    """`shape` and `defuzzifier` are those that a study gets unless it chooses."""

    name: str
    unit: str
    terms: tuple[Term, ...]
    shape: str
    defuzzifier: str

    @cached_property
    def _by_word(self) -> dict[str, Term]:
        return {_word_key(word): t for t in self.terms for word in (t.name, t.short) if word}

    def rated(self, text: str) -> Term | None:
        """The term that stands for this numeric rating, if it is one."""
        rating = parse_number(text)
        return next((term for term in self.terms if rating in term.ratings), None)

    def term(self, text: str, place: str = "") -> Term:
        """By name, short name or rating, however it is spelt."""
        found = self._by_word.get(_word_key(text)) or self.rated(text)
        if found is None:
            valid = [term.name for term in self.terms]
            valid += [term.short for term in self.terms if term.short]
            valid += [f"{rating:g}" for term in self.terms for rating in term.ratings]
            raise unknown_choice(f"term of the {self.name} scale", text, valid, place)
        return found

    def nearest(self, other: Term) -> Term:
        return min(self.terms, key=lambda term: abs(term.position - other.position))


def load_scales(override: Path | None = None, own: Fields | None = None) -> dict[str, Scale]:
    """The shipped scales, then those of a workspace's file, then a study's own."""
    found = definitions(SCALES_FILE, "scales", override, own)
    return {name: _scale(name, fields) for name, fields in found.items()}


def _word_key(text: str) -> str:
    """Case and word breaks do not count. Signs do: "H+" is not "H"."""
    return re.sub(r"(?<=\w)[ _-]+(?=\w)", " ", fold(text))


def _scale(name: str, fields: Fields) -> Scale:
    fields.allow(("unit", "defuzzifier", "terms"))
    unit = fields.choice("unit", ("possibility", "probability", "hours"), "possibility")
    rows = fields.rows("terms")
    written = [_points(row) for row in rows]
    top = max(max(points) for shapes in written for points in shapes.values())
    if unit != "hours":
        if top > 1:
            raise fields.refuse('its points go past 1. Correct them, or add unit = "hours".')
        top = 1.0
    elif top == 0:
        raise fields.refuse("all its points are 0. Give the hours that each term stands for.")
    terms = tuple(_term(row, shapes, top) for row, shapes in zip(rows, written, strict=True))
    _check_distinct(terms, fields)
    fermatean = {term.outer is not None for term in terms}
    if len(fermatean) > 1:
        raise fields.refuse("give non_membership for every term or for none.")
    # A triangle is a trapezoid too, so a scale that mixes the two loses nothing as trapezoids.
    shape = next((s for s in SHAPES if all(s in term.numbers for term in terms)), "trapezoid")
    usual = "graded-mean" if True in fermatean else "expected-value"
    return Scale(name, unit, terms, shape, fields.choice("defuzzifier", DEFUZZIFIERS, usual))


def _points(row: Fields) -> dict[str, tuple[float, ...]]:
    row.allow(("name", "short", "ratings", *SHAPES, "non_membership"))
    if not any(shape in row for shape in SHAPES):
        raise row.refuse(f"the term has no points. Give one of: {', '.join(SHAPES)}.")
    shapes = {}
    for key in (*SHAPES, "non_membership"):
        if key in row:
            points = shapes[key] = row.numbers(key, NOT_NEGATIVE)
            count = 3 if key in ("triangle", "non_membership") else 4
            ordered = points[1::2] if key == "gaussian" else points
            if len(points) != count or list(ordered) != sorted(ordered):
                order = "sigma, start, sigma, end" if key == "gaussian" else "lowest first"
                raise row.wrong(key, f"{count} numbers: {order}")
    return shapes


def _term(row: Fields, shapes: Mapping[str, tuple[float, ...]], top: float) -> Term:
    numbers = {shape: FuzzyNumber(shape, shapes[shape], top) for shape in SHAPES if shape in shapes}
    outer = None
    if "non_membership" in shapes:
        outer = FuzzyNumber("triangle", shapes["non_membership"], top)
        _check_fermatean(numbers.get("triangle"), outer, row)
    ratings = row.numbers("ratings", NOT_NEGATIVE) if "ratings" in row else ()
    if not _word_key(row.text("name")):
        raise row.wrong("name", "a word")
    return Term(row.text("name"), row.text("short", ""), ratings, numbers, outer)


def _check_fermatean(inner: FuzzyNumber | None, outer: FuzzyNumber, row: Fields) -> None:
    if inner is None or inner.core != outer.core:
        raise row.refuse("non_membership needs a triangle with the same middle point.")
    cubes = membership_score(inner) ** 3 + non_membership_score(outer) ** 3
    if cubes > 1:
        raise row.refuse(
            f"this is no Fermatean number: the cubes of its two scores add up to {cubes:.3f}, "
            "more than 1. Correct its points."
        )
    if outer.points[0] > inner.points[0] or outer.points[2] < inner.points[2]:
        raise row.refuse("non_membership must be at least as wide as the triangle. Widen it.")


def _check_distinct(terms: tuple[Term, ...], fields: Fields) -> None:
    seen: set[str] = set()
    for term in terms:
        words = {_word_key(term.name), _word_key(term.short), *(f"{r:g}" for r in term.ratings)}
        if twice := (words - {""}) & seen:
            raise fields.refuse(f'"{min(twice)}" stands for two terms. Rename one.')
        seen |= words
