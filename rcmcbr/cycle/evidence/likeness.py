"""Whether two names are one piece of equipment, and two texts one failure.

A search wants the nearest text, however far. Evidence wants a yes or no, since failures that are
wrongly pooled give a wrong rate.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import product

from rapidfuzz.distance import OSA

from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.evidence.contrasts import Contrasts, Sides, opposed
from rcmcbr.retrieval.lexicon import lexicon_files, load_lexicon
from rcmcbr.retrieval.meanings import Kind, Meanings
from rcmcbr.retrieval.reading import Reader
from rcmcbr.retrieval.tuning import Tuning
from rcmcbr.tables.text import fold

SAME_FAILURE = 0.62
_NAME_PART = re.compile(r"\d+|[^\W\d_]+")
_NO_VOWELS = str.maketrans("eiou", "aaaa")


def same_name(first: str, second: str) -> bool:
    """In spite of word order, a slip or a plural; but "LH pump 1" is no "RH pump 1".

    Names are compared word by word, as the one word that tells twins apart is often short.
    """
    one, other = _name_parts(first), _name_parts(second)
    if not one or not other:
        return False
    if "".join(one) == "".join(other):
        return [*filter(str.isdigit, one)] == [*filter(str.isdigit, other)]
    if len(one) != len(other) or [*filter(_is_tag, one)] != [*filter(_is_tag, other)]:
        return False
    return all(
        any(_same_word(word, rival) for rival in rivals)
        for words, rivals in ((one, other), (other, one))
        for word in words
    )


def _name_parts(name: str) -> list[str]:
    return [part.lstrip("0") or "0" for part in _NAME_PART.findall(fold(name))]


def _is_tag(part: str) -> bool:
    return part.isdigit() or len(part) <= 2


def _same_word(first: str, second: str) -> bool:
    """A changed consonant is no slip: it makes a header of a heater."""
    short, long = sorted((first, second), key=len)
    if long in (short, f"{short}s", f"{short}es", f"{short.removesuffix('y')}ies"):
        return True
    if len(short) < 4 or short[0] != long[0] or OSA.distance(short, long) > 1:
        return False
    if len(short) < len(long):
        return len(short) >= 6
    misheard = len(short) >= 8 and short.translate(_NO_VOWELS) == long.translate(_NO_VOWELS)
    return misheard or sorted(short) == sorted(long)


@dataclass(frozen=True)
class Gist:
    """The items that a text names, what it says is wrong with them, and which ones it means."""

    items: frozenset[str]
    states: frozenset[str]
    sides: Sides

    @property
    def terms(self) -> frozenset[str]:
        return self.items | self.states


class Likeness:
    """The lexicon is read at first use, as most revisions have no evidence to match."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._related = cache(lambda term: self._meanings.related(term, Tuning()))
        self._gist = cache(self._read)

    def best(self, texts: Iterable[str], others: Iterable[str], places: Sequence[str]) -> float:
        """From 0 to 1, for the most alike pair. Blank texts are passed over."""
        pairs = list(product(filter(None, texts), filter(None, others)))
        if any(text == other or fold(text) == fold(other) for text, other in pairs):
            return 1.0
        gists = ((self.gist(text, places), self.gist(other, places)) for text, other in pairs)
        return max((self._of(*pair) for pair in gists), default=0.0)

    def gist(self, text: str, places: Sequence[str]) -> Gist:
        """Words that only repeat the place say nothing about the failure, and are left out."""
        gist, stem = self._gist(text), self._reader.stem
        known = {stem(term) for place in places for term in self._gist(place).terms}
        items = frozenset(term for term in gist.items if stem(term) not in known)
        states = frozenset(term for term in gist.states if stem(term) not in known)
        return replace(gist, items=items, states=states)

    @cached_property
    def _reader(self) -> Reader:
        return Reader(load_lexicon(lexicon_files(self._workspace)))

    @cached_property
    def _meanings(self) -> Meanings:
        return Meanings(self._reader)

    @cached_property
    def _contrasts(self) -> Contrasts:
        return Contrasts(self._workspace, self._reader)

    def _of(self, first: Gist, second: Gist) -> float:
        """The same state of another item is not the same failure, nor is another state."""
        if opposed(first.sides, second.sides):
            return 0.0
        items = self._overlap(first.items, second.items)
        if not (first.states and second.states):
            neither = not (first.states or second.states)
            return (items or 0.0) * (0.9 if neither else 0.6)
        states = self._overlap(first.states, second.states) or 0.0
        return states * (0.9 if items is None else 0.4 + 0.6 * items)

    def _overlap(self, first: frozenset[str], second: frozenset[str]) -> float | None:
        """Mostly, how much of the shorter the longer covers. None if either is empty."""
        if not (first and second):
            return None
        covers = sorted((self._cover(first, second), self._cover(second, first)))
        return 0.2 * covers[0] + 0.8 * covers[1]

    def _cover(self, terms: frozenset[str], others: frozenset[str]) -> float:
        stems = [self._reader.stem(other) for other in others]
        nearest = (max(self._related(term).get(stem, 0.0) for stem in stems) for term in terms)
        return sum(nearest) / len(terms)

    def _read(self, text: str) -> Gist:
        folded = fold(text)
        terms = [self._meanings.guess(term) for term in self._reader.terms(folded)]
        kinds = {t: self._meanings.kind(t) for t in terms if not self._meanings.is_vague(t)}
        return Gist(
            frozenset(term for term, kind in kinds.items() if kind == Kind.ITEMS),
            frozenset(term for term, kind in kinds.items() if kind == Kind.STATES),
            self._contrasts.taken(folded, terms),
        )
