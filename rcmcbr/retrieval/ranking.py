"""The weighted sum of the field scores, and the best k cases by it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import iadd

import numpy as np

from rcmcbr.cases.filters import CaseFilter
from rcmcbr.retrieval.arrays import Floats, Integers, Mask
from rcmcbr.retrieval.memo import remembered
from rcmcbr.retrieval.query import BadQuery, Query
from rcmcbr.retrieval.similarity import WordScorer

# Scores are compared at this many places, so that rounding noise never breaks a tie.
PLACES = 6
# What is left of the failure's weight when its text says only that something is wrong.
VAGUE_SHARE = 0.2


@dataclass(frozen=True)
class Ranking:
    """Cases by position, best first, with their scores."""

    positions: Integers
    similarities: Floats
    fields: dict[str, Floats]


class Ranker:
    def __init__(self, words: WordScorer, meaning: Callable[[str], Floats] | None = None) -> None:
        self.words, self.table, self.meaning = words, words.table, meaning
        self.passing = lru_cache(maxsize=8)(self.table.passing)
        self.leaders = remembered(self, Ranker._leaders, 8)

    def shares(self, query: Query, weights: Mapping[str, float]) -> dict[str, float]:
        """The weights of the fields that the query fills, scaled to add up to one."""
        shares = {name: weights[name] for name in query.filled}
        if "failure" in shares and self.words.is_vague(query.failure):
            shares["failure"] *= VAGUE_SHARE
        total = sum(shares.values())
        if not total:
            raise BadQuery(
                f"The query gives only {' and '.join(shares)}, with a weight of 0. "
                "Fill in another field, or raise the weight.",
                title="Nothing to search by",
            )
        return {name: share / total for name, share in shares.items()}

    def ceilings(self, query: Query) -> dict[str, Floats]:
        """Every case's score on each field. That on the failure has yet to allow for order."""
        scores = {}
        for name, text in query.filled.items():
            scores[name] = (
                self._failure(text) if name == "failure" else self.words.place(name, text)
            )
        return scores

    def scores(
        self, query: Query, ceilings: Mapping[str, Floats], positions: Integers
    ) -> dict[str, Floats]:
        """The final field scores of some cases."""
        fields = {name: scores[positions] for name, scores in ceilings.items()}
        if "failure" in fields:
            matched = np.flatnonzero(fields["failure"])
            disorder = 1 - self.words.order(query.failure, positions[matched])
            fields["failure"][matched] *= 1 - self.words.tuning.order * disorder
        return fields

    def best(
        self,
        query: Query,
        ceilings: Mapping[str, Floats],
        shares: Mapping[str, float],
        allowed: Mask,
        k: int,
    ) -> Ranking:
        """As if every case were scored in full.

        Order is slow to score and can only lower a score. So once any k cases are scored in
        full, a case whose ceiling is below the worst of them cannot be among the best.
        """
        k = min(k, int(np.count_nonzero(allowed)))
        if not k:
            return self._rank(query, ceilings, shares, np.zeros(0, np.intp), 0)
        totals = _weighted(ceilings, shares)
        totals[~allowed] = -1.0
        likely = _highest(totals, k)
        worst = self._rank(query, ceilings, shares, likely, k).similarities[-1]
        return self._rank(query, ceilings, shares, np.flatnonzero(totals >= worst - 10**-PLACES), k)

    def _rank(
        self,
        query: Query,
        ceilings: Mapping[str, Floats],
        shares: Mapping[str, float],
        positions: Integers,
        k: int,
    ) -> Ranking:
        fields = self.scores(query, ceilings, positions)
        totals = _weighted(fields, shares).round(PLACES)
        order = np.lexsort((self.table.precedence[positions], totals))[::-1][:k]
        return Ranking(positions[order], totals[order], {n: s[order] for n, s in fields.items()})

    def _failure(self, text: str) -> Floats:
        scores = self.words.failure(text)
        if self.meaning:
            scores += self.words.tuning.meaning * (self.meaning(text) - scores)
        self.words.mark_exact(text, scores)
        return scores

    def _leaders(self, case_filter: CaseFilter) -> Mask:
        """Of each set of identical cases that pass, the one that would be listed first."""
        positions = np.flatnonzero(self.passing(case_filter))
        positions = positions[np.argsort(-self.table.precedence[positions])]
        _, firsts = np.unique(self.table.identities[positions], return_index=True)
        leaders = np.zeros(len(self.table), bool)
        leaders[positions[firsts]] = True
        return leaders


def _weighted(fields: Mapping[str, Floats], shares: Mapping[str, float]) -> Floats:
    parts = (scores * shares[name] for name, scores in fields.items())
    return reduce(iadd, parts)


def _highest(totals: Floats, k: int) -> Integers:
    """The positions of the k highest. Most are far below the top, and need no sorting."""
    near = np.flatnonzero(totals >= 0.7 * totals.max())
    if len(near) < k:
        near = np.arange(len(totals))
    return near[np.argpartition(-totals[near], k - 1)[:k]]
