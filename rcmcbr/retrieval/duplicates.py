"""Cases that say the same thing, but for spelling, shorthand, word order or a word more."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION, Case
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.retrieval.index import current_index
from rcmcbr.retrieval.meanings import Kind, Meanings, by_initial
from rcmcbr.retrieval.reading import NOT, Reader
from rcmcbr.retrieval.settings import checked_similarity
from rcmcbr.tables.delimited import collector_paused
from rcmcbr.tables.text import fold

DEFAULT_SIMILARITY = 0.8
_LOWEST_SIMILARITY = 0.5
_COMPARED = (*LOCATION, *FAILURE_TEXTS)
_CASES_PER_STEP = 10_000
_FEW_USES = 3
_SLACK = 1e-9

Words = frozenset[str]
# The words of each of a case's cells in _COMPARED.
Sketch = tuple[Words, ...]
_TEXTS = slice(len(LOCATION), None)
# Marks a word on which two cases must agree: pump 1 is not pump 2, nor left right.
_STRICT = "!"


@dataclass(frozen=True)
class DuplicateGroup:
    """The oldest case, and the others with their similarity to it."""

    first: Case
    others: tuple[tuple[Case, float], ...]

    @property
    def members(self) -> tuple[tuple[Case, float], ...]:
        return ((self.first, 1.0), *self.others)


@dataclass(frozen=True)
class Duplicates:
    groups: tuple[DuplicateGroup, ...]
    searched: int
    min_similarity: float
    warnings: tuple[str, ...]

    def as_dict(self) -> dict[str, object]:
        groups = [
            {
                "ids": [case.id for case, _ in group.members],
                "similarities": [similarity for _, similarity in group.members],
                "location": group.first.location,
                "failure": group.first.failure,
            }
            for group in self.groups
        ]
        return {"groups": groups, "searched": self.searched, "min_similarity": self.min_similarity}

    def records(self) -> list[dict[str, object]]:
        return [
            {"group": number, "id": case.id, "similarity": similarity}
            | {column: case[column] for column in _COMPARED}
            for number, group in enumerate(self.groups, 1)
            for case, similarity in group.members
        ]


RECORD_COLUMNS = ("group", "id", "similarity", *_COMPARED)


def find_duplicates(
    workspace: Workspace,
    *,
    min_similarity: float = DEFAULT_SIMILARITY,
    case_filter: CaseFilter | None = None,
    progress: Progress | None = None,
) -> Duplicates:
    """Groups of near-duplicates, largest first."""
    least = checked_similarity(min_similarity)
    if least < _LOWEST_SIMILARITY:
        raise RcmcbrError(
            f"Cases that share under half their words are no duplicates. Give a minimum "
            f"similarity from {_LOWEST_SIMILARITY} to 1."
        )
    index = current_index(workspace, progress=progress)
    table = index.table
    positions = np.flatnonzero(table.passing(case_filter or CaseFilter()))
    positions = positions[np.argsort(table.ids[positions])]
    with collector_paused():
        blank = [""] * len(positions)
        used = table.used(_COMPARED)
        cells = [
            used[n].values(used[n].codes[positions]) if n in used else blank for n in _COMPARED
        ]
        sketches = sketch(list(zip(*cells, strict=True)), index.reader)
        groups = []
        for first, others in group_sketches(sketches, least, progress).items():
            cases = [(table.case(int(positions[at])), similarity) for at, similarity in others]
            groups.append(DuplicateGroup(table.case(int(positions[first])), tuple(cases)))
    groups.sort(key=lambda group: (-len(group.others), group.first.id))
    return Duplicates(tuple(groups), len(positions), least, index.source.warnings)


def repeats_of(case: Case, others: Sequence[Case], reader: Reader) -> list[Case]:
    """Those of `others` that agree with `case` in all that both of them say."""
    rows = [[each[column] for column in _COMPARED] for each in (case, *others)]
    ours, *sketches = sketch(rows, reader)
    return [
        other
        for other, theirs in zip(others, sketches, strict=True)
        if all(a == b or not (a and b) for a, b in zip(_place(ours), _place(theirs), strict=True))
        and _agreement(ours, theirs) >= DEFAULT_SIMILARITY - _SLACK
    ]


def sketch(rows: Sequence[Sequence[str]], reader: Reader) -> list[Sketch]:
    meanings = Meanings(reader)
    terms = {text: reader.terms(fold(text)) for text in {text for row in rows for text in row}}
    spelt = _respellings(Counter(term for found in terms.values() for term in found), meanings)

    @cache
    def word(term: str) -> str:
        strict = meanings.kind(term) in (Kind.TAGS, Kind.POSITIONS) or term.split()[0] == NOT
        return _STRICT * strict + meanings.stem(spelt.get(term, term))

    def words(found: list[str]) -> Words:
        # A lone letter names a unit, as in "pump A", unless it only opens the text.
        kept = [
            t for at, t in enumerate(found) if not meanings.is_filler(t) or (at and len(t) == 1)
        ]
        return frozenset(
            _STRICT + t if len(t) == 1 and t.isascii() else word(t) for t in kept or found
        )

    cells = {text: words(found) for text, found in terms.items()}
    return [tuple(map(cells.__getitem__, row)) for row in rows]


def similarity(ours: Sketch, theirs: Sketch) -> float:
    """The share of words in common, overall or in any text that both have, whichever is least."""
    if _place(ours) != _place(theirs):
        return 0.0
    return min(_overlap(_words(ours), _words(theirs)), _agreement(ours, theirs))


def group_sketches(
    sketches: Sequence[Sketch], least: float, progress: Progress | None = None
) -> dict[int, list[tuple[int, float]]]:
    """Each case joins the nearest earlier case that leads a group, or else leads one itself.

    Two sets that overlap enough must share one of their few rarest words (prefix filtering),
    so only such pairs are compared, and none is missed.
    """
    uses = Counter(word for each in set(sketches) for word in _words(each))
    leaders: dict[tuple[object, ...], list[int]] = {}
    settled: dict[Sketch, tuple[int, float]] = {}
    groups: dict[int, list[tuple[int, float]]] = {}
    for at, each in enumerate(sketches):
        if progress and at and at % _CASES_PER_STEP == 0:
            progress(at / len(sketches))
        if each not in settled:
            keys = list(_keys(each, uses, least))
            earlier = sorted({leader for key in keys for leader in leaders.get(key, ())})
            scored = ((leader, similarity(each, sketches[leader])) for leader in earlier)
            leader, score = max(scored, key=lambda pair: pair[1], default=(at, 0.0))
            if score < least - _SLACK:
                for key in keys:
                    leaders.setdefault(key, []).append(at)
                if keys:
                    settled[each] = (at, 1.0)
                continue
            settled[each] = (leader, score)
        leader, score = settled[each]
        groups.setdefault(leader, []).append((at, round(score, 3)))
    if progress and len(sketches) > _CASES_PER_STEP:
        progress(1.0)
    return groups


def _keys(each: Sketch, uses: Counter[str], least: float) -> Iterator[tuple[object, ...]]:
    """Keys of which any near-duplicate has at least one."""
    words = sorted(_words(each), key=lambda word: (uses[word], word))
    block = (_place(each), _strict(words))
    spare = len(words) - math.ceil(least * len(words) - _SLACK)
    return ((block, word) for word in words[: spare + 1])


def _place(each: Sketch) -> Sketch:
    return each[: len(LOCATION)]


def _words(each: Sketch) -> Words:
    return frozenset().union(*each[_TEXTS])


def _strict(words: Iterable[str]) -> Words:
    return frozenset(word for word in words if word[0] == _STRICT)


def _overlap(ours: Words, theirs: Words) -> float:
    if not ours or any(word[0] == _STRICT for word in ours ^ theirs):
        return 0.0
    return len(ours & theirs) / len(ours | theirs)


def _agreement(ours: Sketch, theirs: Sketch) -> float:
    shared = [_overlap(a, b) for a, b in zip(ours[_TEXTS], theirs[_TEXTS], strict=True) if a and b]
    return min(shared) if shared else _overlap(_words(ours), _words(theirs))


def _respellings(uses: Counter[str], meanings: Meanings) -> dict[str, str]:
    """For each rare, unknown word, the known or commoner word that is one slip away."""
    words = [word for word in uses if len(word) > 3 and not word[0].isdigit()]
    standing = {word: (meanings.knows(word), uses[word], word) for word in words}
    alike = by_initial(words)
    spelt: dict[str, str] = {}
    for word in sorted(words, key=standing.__getitem__, reverse=True):
        if uses[word] <= _FEW_USES and not meanings.knows(word):
            near = process.extract(
                word, alike[word[0]], scorer=OSA.distance, score_cutoff=1, limit=None
            )
            best = max((other for other, _, _ in near), key=standing.__getitem__)
            spelt[word] = spelt.get(best) or meanings.guess(best)
    return spelt
