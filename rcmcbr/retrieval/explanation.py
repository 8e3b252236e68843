"""Why a case was found: the words that matched, and how shorthand and slips were read."""

from rcmcbr.cases.case import Case
from rcmcbr.retrieval.cells import SEARCHED
from rcmcbr.retrieval.query import Query
from rcmcbr.retrieval.similarity import WordScorer

_LEAST_SHOWN, _NEARLY_BEST = 0.4, 0.9


class Explainer:
    def __init__(self, words: WordScorer, query: Query) -> None:
        self._words = words
        texts = query.filled.values()
        terms = [term for text in texts for term in words.query_terms(text)]
        self._nearness = [t.nearness for t in terms if not words.meanings.is_filler(t.text)]
        sources = [source for text in texts for source in words.sources(text)]
        repairs = {term.text: term.near.repair for term in terms}
        self._expansions = {piece: reading for _, piece, reading in sources if reading}
        self._repairs = {piece: repairs[term] for term, piece, _ in sources if repairs.get(term)}

    def explain(self, case: Case) -> tuple[tuple[str, ...], dict[str, str]]:
        """The case's words, as it spells them, that are nearest to each word of the query."""
        term_ids = self._words.postings.vocabulary.term_ids
        sources = [each for column in SEARCHED for each in self._words.sources(case[column])]
        own = {term_ids[term]: term for term, _, _ in sources if term in term_ids}
        matched = set()
        for nearness in self._nearness:
            if shared := own.keys() & nearness.keys():
                least = max(_LEAST_SHOWN, _NEARLY_BEST * max(nearness[term] for term in shared))
                matched |= {own[term] for term in shared if nearness[term] >= least}
        hits = [(piece, reading) for term, piece, reading in sources if term in matched]
        repairs = {piece: repair for piece, repair in self._repairs.items() if repair in matched}
        expansions = repairs | self._expansions | {piece: read for piece, read in hits if read}
        return tuple(dict.fromkeys(piece for piece, _ in hits)), expansions
