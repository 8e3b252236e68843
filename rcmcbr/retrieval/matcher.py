"""The same reading and scoring as a search, for texts that are not cases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcmcbr.cases.case import Cases
from rcmcbr.cases.workspace import Workspace
from rcmcbr.retrieval.arrays import Floats
from rcmcbr.retrieval.index import build_index
from rcmcbr.retrieval.lexicon import lexicon_files, load_lexicon
from rcmcbr.retrieval.meanings import Kind
from rcmcbr.retrieval.similarity import WordScorer
from rcmcbr.retrieval.tuning import Tuning
from rcmcbr.tables.text import fold


@dataclass(frozen=True)
class Gist:
    """What a text speaks of, and what it says is wrong. Shorthand is written out."""

    items: tuple[str, ...]
    states: tuple[str, ...]


class TextMatcher:
    def __init__(self, texts: Sequence[str], workspace: Workspace) -> None:
        cases = Cases(("functional_failure",), range(len(texts)), [(text,) for text in texts])
        index = build_index(cases, load_lexicon(lexicon_files(workspace)))
        self._words = WordScorer(index.table, index.postings, index.reader, Tuning())

    def similarities(self, text: str) -> Floats:
        """With each of the texts, from 0 to 1. Word order plays no part."""
        if not fold(text):
            return np.zeros(len(self._words.table))
        scores = self._words.failure(text)
        self._words.mark_exact(text, scores)
        return scores

    def gist(self, text: str) -> Gist:
        """A word that the thesaurus lacks is taken for an item."""
        kinds = {t: self._words.meanings.kind(t) for t in self._words.reader.terms(fold(text))}
        return Gist(
            tuple(term for term, kind in kinds.items() if kind == Kind.ITEMS),
            tuple(term for term, kind in kinds.items() if kind == Kind.STATES),
        )
