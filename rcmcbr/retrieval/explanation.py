"""Why a case was found: the words that matched, and how shorthand and slips were read."""

from rcmcbr.cases.case import Case
from rcmcbr.retrieval.cells import SEARCHED
from rcmcbr.retrieval.query import Query
from rcmcbr.retrieval.similarity import WordScorer

_LEAST_SHOWN = 0.4


class Explainer:
    def __init__(self, words: WordScorer, query: Query) -> None:
        self._words = words
        self._expansions: dict[str, str] = {}
        # For each term of the case base that matched: each query term it is near, and how near.
        self._matched: dict[int, list[tuple[int, float]]] = {}
        self._repairs: dict[str, str] = {}
        terms = [term for text in query.filled.values() for term in words.query_terms(text)]
        for number, term in enumerate(terms):
            if not words.meanings.is_filler(term.text):
                shown = term.near.nearness >= _LEAST_SHOWN
                near = term.near.terms[shown].tolist(), term.near.nearness[shown].tolist()
                for other, nearness in zip(*near, strict=True):
                    self._matched.setdefault(other, []).append((number, nearness))
        repairs = {term.text: term.near.repair for term in terms}
        for text in query.filled.values():
            for term_text, piece, reading in words.sources(text):
                if reading:
                    self._expansions[piece] = reading
                elif repair := repairs.get(term_text):
                    self._repairs[piece] = repair

    def explain(self, case: Case) -> tuple[tuple[str, ...], dict[str, str]]:
        """The case's words, as it spells them, that are nearest to each word of the query."""
        term_ids = self._words.postings.vocabulary.term_ids
        hits = [
            (number, nearness, term, piece, reading)
            for column in SEARCHED
            if case[column]
            for term, piece, reading in self._words.sources(case[column])
            for number, nearness in self._matched.get(term_ids.get(term, -1), ())
        ]
        best: dict[int, float] = {}
        for number, nearness, *_ in hits:
            best[number] = max(best.get(number, 0.0), nearness)
        hits = [hit for hit in hits if hit[1] >= 0.9 * best[hit[0]]]
        found = {term for _, _, term, _, _ in hits}
        expansions = {piece: reading for *_, piece, reading in hits if reading}
        expansions |= {piece: repair for piece, repair in self._repairs.items() if repair in found}
        return tuple(dict.fromkeys(hit[3] for hit in hits)), self._expansions | expansions
