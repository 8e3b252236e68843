"""The score of every case on each field of a query, by its words."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from rapidfuzz import fuzz, process

from rcmcbr.cases.case import FAILURE_TEXTS
from rcmcbr.retrieval.arrays import Floats, Integers
from rcmcbr.retrieval.cells import SEARCHED, CaseTable, fingerprints
from rcmcbr.retrieval.meanings import Meanings
from rcmcbr.retrieval.memo import remembered
from rcmcbr.retrieval.postings import Postings
from rcmcbr.retrieval.reading import Reader
from rcmcbr.retrieval.tuning import Tuning
from rcmcbr.retrieval.vocabulary import Neighbourhood, Neighbours
from rcmcbr.tables.text import fold

MAIN_TEXTS = FAILURE_TEXTS[:2]
# Only the very text of the query scores above INEXACT, so that it always ranks first.
INEXACT, EXACT_ASIDE = 0.99, 0.995
# A place whose words are all found, in its own column or another, but which is not the same.
PLACE_BY_WORDS, PLACE_ELSEWHERE = 0.9, 0.6
# Unrelated names share about a third of their letters, which should count for nothing.
PLACE_RATIOS = ((0.0, 0.4, 0.7, 1.0), (0.0, 0.0, 0.7, 1.0))
RESPACED = 0.95
_LONGEST_HALF = 24


@dataclass(frozen=True)
class QueryTerm:
    text: str
    weight: float
    near: Neighbours

    @cached_property
    def nearness(self) -> dict[int, float]:
        order = np.argsort(self.near.nearness)
        pairs = self.near.terms[order].tolist(), self.near.nearness[order].tolist()
        return dict(zip(*pairs, strict=True))

    def also(self, more: Neighbours, scale: float) -> "QueryTerm":
        """With more neighbours. One that is listed twice counts at the higher nearness."""
        terms = np.concatenate([self.near.terms, more.terms])
        nearness = np.concatenate([self.near.nearness, more.nearness * scale])
        return replace(self, near=Neighbours(terms, nearness, self.near.repair))


class WordScorer:
    def __init__(
        self, table: CaseTable, postings: Postings, reader: Reader, tuning: Tuning
    ) -> None:
        self.table, self.postings, self.reader, self.tuning = table, postings, reader, tuning
        self.meanings = Meanings(reader)
        vocabulary = postings.vocabulary
        self._counts = np.diff(postings.starts)
        uses = np.bincount(vocabulary.stem_of, self._counts, len(vocabulary.stems))
        self._stem_uses = uses.astype(float)
        self._kind_weights = np.array(
            [1.0, tuning.state, tuning.position, tuning.action, tuning.filler, tuning.tag]
        )
        self._term_weights = self._idf(self._stem_uses)[vocabulary.stem_of]
        self._term_weights *= self._kind_weights[vocabulary.kinds]
        self.column_weights, self._column_shares = self._column_weights()
        self._shares = self._shares_of_texts()
        self._neighbourhood = Neighbourhood(vocabulary, self._stem_uses, self.meanings, tuning)
        # While a planner types, the place and most of the words stay the same.
        self.query_terms = remembered(self, WordScorer._query_terms, 16)
        self.place = remembered(self, WordScorer._place, 16)
        self._query_term = remembered(self, WordScorer._weigh, 4096)
        self._forms = lru_cache(maxsize=50_000)(lambda text: (fold(text), reader.plain(text)))
        self.sources = lru_cache(maxsize=4096)(reader.sources)

    def _query_terms(self, text: str) -> list[QueryTerm]:
        """The terms of a query. "Drive line" also finds "driveline", and the other way round."""
        words = self.reader.terms(fold(text))
        terms = [self._query_term(word) for word in words]
        for at, (first, second) in enumerate(pairwise(words)):
            if self._is_word(first + second):
                joined = self._query_term(first + second).near
                terms[at : at + 2] = [term.also(joined, RESPACED) for term in terms[at : at + 2]]
        return [half for term in terms for half in self._halves(term)]

    def failure(self, text: str) -> Floats:
        """How much of the query each case covers, less for words of its own left over."""
        terms = self.query_terms(text)
        nearest = np.zeros(len(self._counts))
        for term in terms:
            np.maximum.at(nearest, term.near.terms, term.near.nearness)
        found = np.flatnonzero(nearest)
        cases, shares = self._entries(found, self.postings.cases, self._shares)
        cost = self.tuning.precision
        shares *= np.repeat(nearest[found] * (INEXACT * cost), self._counts[found])
        factors = np.full(len(self.table), INEXACT * (1 - cost))
        np.add.at(factors, cases, shares)
        scores = self._coverage(terms, self.column_weights)
        scores *= np.minimum(factors, INEXACT, out=factors)
        return scores

    def is_vague(self, text: str) -> bool:
        return all(map(self.meanings.is_vague, self.reader.terms(fold(text))))

    def mark_exact(self, text: str, scores: Floats) -> None:
        wanted = fingerprints([fold(text)])[0]
        for name, column in reversed(self.table.used(FAILURE_TEXTS).items()):
            same = column.prints == wanted
            if same.any():
                scores[same[column.codes]] = 1.0 if name in self.main_texts else EXACT_ASIDE

    def order(self, text: str, positions: Integers) -> Floats:
        """For these cases, the likeness of the nearest failure text letter by letter.

        It is the mean of that as typed and that with shorthand written out.
        """
        likeness = np.zeros(len(positions))
        typed, plain = self._forms(text)
        for column in self.table.used(FAILURE_TEXTS).values():
            codes = column.codes[positions].tolist()
            ratios = {}
            for code in set(codes):
                forms = self._forms(column.value(code))
                ratios[code] = (fuzz.ratio(typed, forms[0]) + fuzz.ratio(plain, forms[1])) / 200
            likeness = np.maximum(likeness, list(map(ratios.__getitem__, codes)))
        return likeness

    def _place(self, name: str, text: str) -> Floats:
        """The better of the name's likeness letter by letter, and word by word."""
        weights = np.array([1.0 if other == name else PLACE_ELSEWHERE for other in SEARCHED])
        scores = self._coverage(self.query_terms(text), weights * PLACE_BY_WORDS)
        if column := self.table.used([name]).get(name):
            ratios = process.cdist([fold(text)], column.folded, scorer=fuzz.ratio, dtype=np.float64)
            by_letters = np.interp(ratios[0] / 100, *PLACE_RATIOS)
            np.maximum(scores, by_letters.take(column.codes), out=scores)
        return scores

    def _coverage(self, terms: Sequence[QueryTerm], column_weights: Floats) -> Floats:
        """The weighted mean, over the query's terms, of the nearest term that each case has."""
        total = sum(term.weight for term in terms)
        coverage = np.zeros(len(self.table))
        for term in terms:
            found = term.near.terms
            cases, columns = self._entries(found, self.postings.cases, self.postings.columns)
            cases = cases.astype(np.intp)
            values = np.repeat(term.near.nearness * (term.weight / total), self._counts[found])
            values *= column_weights.take(columns)
            # Each entry bids the sum so far plus its own value, and a case keeps its best bid.
            values += coverage.take(cases)
            np.maximum.at(coverage, cases, values)
        return coverage

    def _entries(self, terms: Integers, *arrays: Integers | Floats) -> list[Any]:
        starts = self.postings.starts
        spans = [slice(0), *map(slice, starts[terms].tolist(), starts[terms + 1].tolist())]
        return [np.concatenate([values[span] for span in spans]) for values in arrays]

    def _weigh(self, term: str) -> QueryTerm:
        """A rare spelling of a common thing counts as common."""
        near = self._neighbourhood.of(term)
        uses = self._counts[near.terms] @ near.nearness**self.tuning.soft_uses
        kind = self.meanings.kind(near.repair or term)
        return QueryTerm(term, float(self._idf(np.array(uses)) * self._kind_weights[kind]), near)

    def _is_word(self, word: str) -> bool:
        return word.isalpha() and self._uses_of(word) > 0

    def _uses_of(self, word: str) -> float:
        stem = self.postings.vocabulary.stem_ids.get(self.reader.stem(word))
        return 0.0 if stem is None else float(self._stem_uses[stem])

    def _halves(self, term: QueryTerm) -> list[QueryTerm]:
        """A word that is two others run together counts half for each of them."""
        word, known = term.text, self.postings.vocabulary.term_ids
        splits = [
            (min(self._uses_of(word[:at]), self._uses_of(word[at:])), at)
            for at in range(3, min(len(word) - 2, _LONGEST_HALF))
            if word[:at] in known and word[at:] in known
        ]
        uses, at = max(splits, default=(0, 0))
        if uses < max(1, self._uses_of(word)) or not word.isalpha():
            return [term]
        half = replace(term, weight=term.weight / 2)
        return [half.also(self._query_term(part).near, RESPACED) for part in (word[:at], word[at:])]

    def _idf(self, uses: Floats) -> Floats:
        return np.log(2 + len(self.table) / (1 + uses)) ** self.tuning.idf_power

    @cached_property
    def main_texts(self) -> Sequence[str]:
        """A case base with only causes and effects is searched by those at full weight."""
        return MAIN_TEXTS if self.table.used(MAIN_TEXTS) else FAILURE_TEXTS

    def _column_weights(self) -> tuple[Floats, Floats]:
        """What a word counts for in each column: towards coverage, and towards precision."""
        tuning = self.tuning
        aside = {
            "failure_cause": tuning.in_cause,
            "failure_effect": tuning.in_effect,
            "section": tuning.in_section,
            "installation": tuning.in_installation,
            "equipment": tuning.in_equipment,
            "function": tuning.in_function,
        }
        weights = np.array([1.0 if name in self.main_texts else aside[name] for name in SEARCHED])
        is_main = np.isin(SEARCHED, self.main_texts)
        return weights, np.where(is_main, 1.0, weights * tuning.aside_share)

    def _shares_of_texts(self) -> Floats:
        """For each entry of the postings, its term's share of the weight of its text."""
        postings = self.postings
        texts = postings.cases.astype(np.intp)
        texts *= len(SEARCHED)
        texts += postings.columns
        shares = np.repeat(self._term_weights, self._counts)
        totals = np.zeros((len(self.table), len(SEARCHED)))
        np.add.at(totals.ravel(), texts, shares)
        totals /= self._column_shares
        shares /= totals.take(texts)
        return shares
