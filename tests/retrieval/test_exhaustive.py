"""The index, against the documented formula worked out for one case after another."""

import math
from collections import Counter

import numpy as np
import pytest
from rapidfuzz import fuzz

from rcmcbr.cases.case import FAILURE_TEXTS
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.store import CaseStore
from rcmcbr.retrieval.cells import SEARCHED
from rcmcbr.retrieval.search import Retriever
from rcmcbr.retrieval.settings import DEFAULT_WEIGHTS
from rcmcbr.tables.text import fold

COLUMN_WEIGHTS = dict(zip(SEARCHED, (1, 1, 0.75, 0.7, 0.6, 0.8, 0.95, 0.6), strict=True))
KIND_WEIGHTS = (1, 1.3, 0.5, 0.6, 0.15, 0.3)


class Exhaustive:
    """Takes from the product only how a text is read and how near two terms are."""

    def __init__(self, cases, words):
        self.words, self.reader = words, words.reader
        self.terms = {c.id: {n: self.reader.terms(fold(c[n])) for n in SEARCHED} for c in cases}
        used = [term for case in self.terms.values() for terms in case.values() for term in terms]
        uses = Counter(map(self.reader.stem, used))
        self.weight = {
            term: math.log(2 + len(cases) / (1 + uses[self.reader.stem(term)])) ** 0.7
            * KIND_WEIGHTS[words.meanings.kind(term)]
            for term in set(used)
        }

    def near(self, asked, term):
        return asked.nearness.get(self.words.postings.vocabulary.term_ids[term], 0)

    def coverage(self, case, text, weights):
        asked, own = self.words.query_terms(text), self.terms[case.id]
        best = [max(weights[n] * self.near(q, t) for n in own for t in own[n]) for q in asked]
        return np.average(best, weights=[q.weight for q in asked])

    def failure(self, case, text):
        texts = [fold(case[name]) for name in FAILURE_TEXTS]
        if fold(text) in texts:
            return 1 if fold(text) in texts[:2] else 0.995
        precision = 0
        for name, terms in self.terms[case.id].items():
            if terms:
                found = [max(self.near(q, t) for q in self.words.query_terms(text)) for t in terms]
                share = 1 if name in FAILURE_TEXTS[:2] else COLUMN_WEIGHTS[name] / 2
                precision += share * np.average(found, weights=[self.weight[t] for t in terms])
        plain = self.reader.plain
        order = max(fuzz.ratio(fold(text), t) + fuzz.ratio(plain(text), plain(t)) for t in texts)
        factors = 0.99 * (0.6 + 0.4 * min(precision, 1)) * (0.96 + 0.04 * order / 200)
        return self.coverage(case, text, COLUMN_WEIGHTS) * factors

    def place(self, case, name, text):
        ratio = fuzz.ratio(fold(text), fold(case[name])) / 100
        by_letters = ratio if ratio >= 0.7 else max(0, (ratio - 0.4) * 0.7 / 0.3)
        weights = {other: 0.9 if other == name else 0.54 for other in SEARCHED}
        return max(by_letters, self.coverage(case, text, weights))

    def similarity(self, case, query):
        scores = [
            self.failure(case, text) if name == "failure" else self.place(case, name, text)
            for name, text in query.filled.items()
        ]
        return np.average(scores, weights=[DEFAULT_WEIGHTS[name] for name in query.filled])


@pytest.mark.parametrize("where", [None, "policy=TBM"])
def test_the_fast_path_ranks_as_scoring_every_case_does(plant, random_case, random_query, where):
    site = plant(*[random_case() for _ in range(60)] * 2)
    cases, retriever = CaseStore(site.workspace).load(), Retriever(site.workspace)
    exhaustive = Exhaustive(cases, retriever.ranker.words)
    for _ in range(10):
        query = random_query()
        ranked = [
            (round(exhaustive.similarity(c, query), 6), sum(map(bool, c.cells.values())), c.id)
            for c in cases
            if where is None or c["policy"] == "TBM"
        ]
        ranked.sort(reverse=True)
        for k in (1, 5, 200):
            found = retriever.search(query, k=k, case_filter=CaseFilter.parse(where))
            assert [match.case.id for match in found] == [entry[2] for entry in ranked[:k]]
            assert [m.similarity for m in found] == pytest.approx([e[0] for e in ranked[:k]])
