"""The terms of a case base, and how near each is to a term of a query."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA, LCSseq

from rcmcbr.retrieval.arrays import Arrays, Floats, Integers, pack_lines, unpack_lines
from rcmcbr.retrieval.grams import GramIndex
from rcmcbr.retrieval.meanings import Meanings, by_initial
from rcmcbr.retrieval.reading import NOT
from rcmcbr.retrieval.tuning import Tuning

_SHORTLIST = 12
_FEW_USES = 2
_LEAST_COSINE = 0.12


@dataclass(frozen=True)
class Vocabulary:
    """Each term has a stem, a kind and a `guess`: the stem of the known word it may misspell.

    `bases` is the stem of a negated term without its "not", and otherwise its own.
    """

    terms: list[str]
    stems: list[str]
    stem_of: Integers
    guesses: Integers
    bases: Integers
    kinds: Integers
    grams: GramIndex

    @classmethod
    def empty(cls) -> "Vocabulary":
        none = np.zeros(0, np.int32)
        return cls([], [], none, none, none, none, GramIndex.build([]))

    @cached_property
    def term_ids(self) -> dict[str, int]:
        return dict(zip(self.terms, range(len(self.terms)), strict=True))

    @cached_property
    def stem_ids(self) -> dict[str, int]:
        return dict(zip(self.stems, range(len(self.stems)), strict=True))

    def extended(self, new: Sequence[str], meanings: Meanings) -> "Vocabulary":
        if not new:
            return self
        stem_ids = dict(self.stem_ids)

        def numbered(known: Integers, terms: Sequence[str]) -> Integers:
            ids = [stem_ids.setdefault(meanings.stem(term), len(stem_ids)) for term in terms]
            return np.concatenate([known, np.array(ids, np.int32)])

        stem_of = numbered(self.stem_of, new)
        guesses = numbered(self.guesses, [meanings.guess(term) for term in new])
        bases = numbered(self.bases, [term.removeprefix(f"{NOT} ") for term in new])
        kinds = np.concatenate([self.kinds, np.array([meanings.kind(t) for t in new], np.int32)])
        terms = [*self.terms, *new]
        grams = _spelling_index(terms)
        return Vocabulary(terms, list(stem_ids), stem_of, guesses, bases, kinds, grams)

    def only(self, kept: Integers) -> "Vocabulary":
        if len(kept) == len(self.terms):
            return self
        terms = [self.terms[term] for term in kept.tolist()]
        numbers = (self.stem_of[kept], self.guesses[kept], self.bases[kept], self.kinds[kept])
        return Vocabulary(terms, self.stems, *numbers, _spelling_index(terms))

    def as_arrays(self) -> Arrays:
        arrays = {field.name: getattr(self.grams, field.name) for field in fields(self.grams)}
        arrays |= {name: getattr(self, name) for name in ("stem_of", "guesses", "bases", "kinds")}
        return arrays | {"terms": pack_lines(self.terms), "stems": pack_lines(self.stems)}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Vocabulary":
        grams = GramIndex(*(arrays[field.name] for field in fields(GramIndex)))
        terms, stems = unpack_lines(arrays["terms"]), unpack_lines(arrays["stems"])
        numbers = (arrays["stem_of"], arrays["guesses"], arrays["bases"], arrays["kinds"])
        return cls(terms, stems, *numbers, grams)


@dataclass(frozen=True)
class Neighbours:
    """The terms near one query term, with nearness in (0, 1], and the word it may misspell."""

    terms: Integers
    nearness: Floats
    repair: str = ""


class Neighbourhood:
    """`stem_uses` counts how often the case base uses each stem."""

    def __init__(
        self, vocabulary: Vocabulary, stem_uses: Floats, meanings: Meanings, tuning: Tuning
    ) -> None:
        self._vocabulary, self._uses = vocabulary, stem_uses[vocabulary.stem_of]
        self._meanings, self._tuning = meanings, tuning
        self._negated = vocabulary.bases != vocabulary.stem_of
        # A word that the plant uses freely is a word, whatever it looks like.
        self._rare = self._uses <= np.maximum(
            _FEW_USES, stem_uses[vocabulary.guesses] / tuning.rarity
        )
        self._misspelt = np.flatnonzero((vocabulary.guesses != vocabulary.stem_of) & self._rare)
        self._negations = np.flatnonzero(self._negated)

    def of(self, term: str) -> Neighbours:
        vocabulary, tuning, meanings = self._vocabulary, self._tuning, self._meanings
        own = vocabulary.term_ids.get(term)
        alike, repair = self._by_spelling(term, 0.0 if own is None else float(self._uses[own]))
        related = meanings.related(term, tuning)
        guess = meanings.guess(term) if own is None or self._rare[own] else term
        for reading in {guess, repair} - {term, ""}:
            for stem, value in meanings.related(reading, tuning).items():
                related[stem] = max(related.get(stem, 0.0), value * tuning.misspelt)
        by_stem = np.zeros(len(vocabulary.stems))
        present = [stem for stem in related if stem in vocabulary.stem_ids]
        by_stem[[vocabulary.stem_ids[stem] for stem in present]] = [related[s] for s in present]
        near = by_stem.take(vocabulary.stem_of)
        at = self._misspelt
        near[at] = np.maximum(near[at], by_stem[vocabulary.guesses[at]] * tuning.misspelt)
        if not term.startswith(f"{NOT} "):
            at = self._negations
            near[at] = np.maximum(near[at], by_stem[vocabulary.bases[at]] * tuning.one_negated)
        for other, value in alike.items():
            near[other] = max(near[other], value)
        if own is not None:
            near[own] = 1.0
        terms = np.flatnonzero(near >= tuning.least_nearness)
        return Neighbours(terms, near[terms], repair if own is None else "")

    def _by_spelling(self, term: str, uses: float) -> tuple[dict[int, float], str]:
        """Terms that look like this one, and the likeliest of which it is a misspelling."""
        vocabulary, tuning, meanings = self._vocabulary, self._tuning, self._meanings
        word = _spelling(term)
        if len(word) < 3 or not vocabulary.terms or meanings.is_filler(term):
            return {}, ""
        cosines = vocabulary.grams.cosines(word)
        negated, known = term.startswith(f"{NOT} "), meanings.knows(term)
        alike: dict[int, float] = {}
        repairs: list[tuple[float, float, str]] = []
        listed = self._shortlist(word, cosines, unseen=not uses and not known)
        facts = (
            cosines[listed].tolist(),
            self._uses[listed].tolist(),
            self._negated[listed].tolist(),
        )
        for other, cosine, other_uses, other_negated in zip(listed, *facts, strict=True):
            other_term = vocabulary.terms[other]
            value = min(cosine, tuning.synonym)
            # A slip is rare beside the word that was meant, and is not itself a known word.
            we_slipped = not known and uses * tuning.rarity <= other_uses
            they_slipped = other_uses * tuning.rarity <= uses or uses == 0
            they_slipped = they_slipped and not meanings.knows(other_term)
            if we_slipped or they_slipped:
                slip = _slip(word, _spelling(other_term), tuning, we_slipped, they_slipped)
                value = max(value, slip)
                if slip and we_slipped and negated == other_negated:
                    repairs.append((slip, other_uses, other_term))
            alike[other] = value * (1 if negated == other_negated else tuning.one_negated)
        return alike, max(repairs)[2] if repairs else ""

    def _shortlist(self, word: str, cosines: Floats, *, unseen: bool) -> list[int]:
        listed = np.flatnonzero(cosines > _LEAST_COSINE)
        if len(listed) > _SHORTLIST:
            values = cosines[listed].round(9)
            listed = listed[values >= np.partition(values, -_SHORTLIST)[-_SHORTLIST]]
        found: list[int] = listed.tolist()
        if unseen and word[0] in self._by_initial:
            # "pmup" and "crnr" share hardly an n-gram with "pump" and "corner".
            terms, least = self._by_initial[word[0]], max(3, len(word) - 1)
            close = process.extract(
                word, terms, scorer=LCSseq.similarity, score_cutoff=least, limit=None
            )
            found += [self._vocabulary.term_ids[other] for other, _, _ in close]
        return found

    @cached_property
    def _by_initial(self) -> dict[str, list[str]]:
        return by_initial(self._vocabulary.terms)


def _spelling_index(terms: Sequence[str]) -> GramIndex:
    return GramIndex.build([_spelling(term) for term in terms])


def _spelling(term: str) -> str:
    """Numbers have none: 101 is no misspelling of 102."""
    return "" if term[0].isdigit() else term.removeprefix(f"{NOT} ").replace(" ", "")


def _slip(ours: str, theirs: str, tuning: Tuning, we_slipped: bool, they_slipped: bool) -> float:
    """How near two words are if one is a typing slip, or an unlisted shortening, of the other."""
    short, long = (ours, theirs) if len(ours) <= len(theirs) else (theirs, ours)
    allowed = 0 if len(long) < 4 else 1 if len(long) < 8 else 2
    edits = OSA.distance(ours, theirs, score_cutoff=allowed)
    if edits <= allowed:
        return 1 - max(edits, 0.5) / len(long)
    if len(short) < 3 or short[0] != long[0] or not (we_slipped if short is ours else they_slipped):
        return 0.0
    if long.startswith(short):
        return tuning.shortened
    skeleton = not set(short[1:]) & set("aeiou") and LCSseq.similarity(short, long) == len(short)
    return tuning.shortened if skeleton else 0.0
