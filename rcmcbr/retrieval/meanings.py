"""What the lexicon says of one term: its kind, its relatives and the word it may misspell."""

from collections.abc import Iterable
from enum import IntEnum
from functools import cache, cached_property

from rapidfuzz import process
from rapidfuzz.distance import OSA

from rcmcbr.retrieval.reading import NOT, Reader
from rcmcbr.retrieval.tuning import Tuning


class Kind(IntEnum):
    ITEMS = 0
    STATES = 1
    POSITIONS = 2
    ACTIONS = 3
    FILLERS = 4
    TAGS = 5


def by_initial(words: Iterable[str]) -> dict[str, list[str]]:
    """People seldom mistype the first letter, so the search for a slip stays among these."""
    groups: dict[str, list[str]] = {}
    for word in words:
        groups.setdefault(word[0], []).append(word)
    return groups


class Meanings:
    def __init__(self, reader: Reader) -> None:
        self._reader, self._lexicon = reader, reader.lexicon
        self.stem = reader.stem
        self.guess = cache(self._guess)

    def is_filler(self, term: str) -> bool:
        return term in self._reader.fillers

    def is_vague(self, term: str) -> bool:
        return self.is_filler(term) or self.stem(term) in self._lexicon.vague

    def knows(self, term: str) -> bool:
        word = term.removeprefix(f"{NOT} ")
        listed = word in self._words or word.removesuffix("s") in self._words
        return listed or self.is_filler(word) or self.stem(word) in self._lexicon.kinds

    def kind(self, term: str) -> Kind:
        if self.is_filler(term):
            return Kind.FILLERS
        if term.startswith(f"{NOT} "):
            return Kind.STATES
        if term[0].isdigit() or (len(term) == 1 and term.isascii()):
            return Kind.TAGS
        return Kind[self._lexicon.kinds.get(self.stem(self.guess(term)), "items").upper()]

    def _guess(self, term: str) -> str:
        """The known term that this one is a slip away from; else itself."""
        word = term.removeprefix(f"{NOT} ")
        if len(word) < 5 or word[0] not in self._by_initial or self.knows(word):
            return term
        found = process.extractOne(
            word, self._by_initial[word[0]], scorer=OSA.distance, score_cutoff=1 + (len(word) > 8)
        )
        return term.removesuffix(word) + found[0] if found else term

    def related(self, term: str, tuning: Tuning) -> dict[str, float]:
        """The stems that say the same as this term, or something like it, and how nearly."""
        stem = self.stem(term)
        related: dict[str, float] = {}

        def relate(stem: str, scale: float) -> None:
            for family in self._families.get(stem, ()):
                for group in family:
                    value = scale * (tuning.synonym if stem in group else tuning.relative)
                    for other in group:
                        related[other] = max(related.get(other, 0.0), value)
            related[stem] = max(related.get(stem, 0.0), scale * tuning.same_stem)

        relate(stem, 1.0)
        for reading in self._lexicon.readings.get(term, ()):
            relate(reading, tuning.reading)
        for shorthand in self._shorthand_for.get(stem, ()):
            related[self.stem(shorthand)] = tuning.reading * tuning.same_stem
        if term.startswith(f"{NOT} "):
            plain = self.related(term.removeprefix(f"{NOT} "), tuning)
            for other, value in plain.items():
                negated = f"{NOT} {other}"
                related[negated] = max(related.get(negated, 0.0), value)
                related[other] = max(related.get(other, 0.0), value * tuning.one_negated)
        elif " " in term:
            for word in term.split():
                if self.kind(word) != Kind.FILLERS and len(word) > 3:
                    related.setdefault(self.stem(word), tuning.relative)
        return related

    @cached_property
    def _words(self) -> frozenset[str]:
        return frozenset(self._lexicon.spellings)

    @cached_property
    def _by_initial(self) -> dict[str, list[str]]:
        return by_initial(self._lexicon.spellings)

    @cached_property
    def _families(self) -> dict[str, list[list[list[str]]]]:
        families: dict[str, list[list[list[str]]]] = {}
        for family in self._lexicon.families:
            for stem in {stem for group in family for stem in group}:
                families.setdefault(stem, []).append(family)
        return families

    @cached_property
    def _shorthand_for(self) -> dict[str, list[str]]:
        shorthand: dict[str, list[str]] = {}
        for term, readings in self._lexicon.readings.items():
            for reading in readings:
                shorthand.setdefault(reading, []).append(term)
        return shorthand
