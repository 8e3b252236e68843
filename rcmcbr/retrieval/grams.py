"""Character n-gram TF-IDF over the words of a vocabulary.

It equals scikit-learn's "char_wb" 2-3 grams with binary counts, and a test holds it to that.
Importing scikit-learn would take several times as long as a whole `retrieve` command.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rcmcbr.retrieval.arrays import Floats, Integers

_BITS = 21  # of a Unicode code point; three fit one int64


@dataclass(frozen=True)
class GramIndex:
    """The words that hold `grams[i]` are `words[starts[i]:starts[i + 1]]`."""

    grams: Integers
    starts: Integers
    words: Integers
    norms: Floats

    @classmethod
    def build(cls, words: Sequence[str]) -> "GramIndex":
        grams, owners = _grams(words)
        order = np.argsort(grams, kind="stable")
        grams, owners = grams[order], owners[order]
        new_gram = np.diff(grams, prepend=-1) != 0
        kept = new_gram | (np.diff(owners, prepend=-1) != 0)
        grams, owners = grams[kept], owners[kept]
        firsts = np.flatnonzero(new_gram[kept])
        starts = np.append(firsts, len(grams))
        counts = np.diff(starts)
        squares = np.repeat(_idf(counts, len(words)) ** 2, counts)
        norms = np.sqrt(np.bincount(owners, squares, len(words)))
        return cls(grams[firsts], starts, owners.astype(np.int32), np.maximum(norms, 1.0))

    def cosines(self, word: str) -> Floats:
        """With every word. A gram that none of them has still counts against the match."""
        size = len(self.norms)
        points = [ord(letter) for letter in f" {word} "]
        pairs = [a << _BITS | b for a, b in pairwise(points)]
        triples = [pair << _BITS | c for pair, c in zip(pairs, points[2:], strict=False)]
        grams = np.array(sorted({*pairs, *triples}))
        starts = self.starts[np.searchsorted(self.grams, grams)]
        ends = self.starts[np.searchsorted(self.grams, grams, "right")]
        squares = _idf(ends - starts, size) ** 2
        holders = [self.words[a:b] for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]
        products = np.bincount(np.concatenate(holders), np.repeat(squares, ends - starts), size)
        cosines: Floats = products / (self.norms * np.sqrt(squares.sum()))
        return cosines


def _idf(counts: Integers, size: int) -> Floats:
    return np.log((1 + size) / (1 + counts)) + 1


def _grams(words: Sequence[str]) -> tuple[Integers, Integers]:
    """Every 2-gram and 3-gram of the padded words, as a number, and the word it is in."""
    padded = "".join(f" {word} " for word in words).encode("utf-32-le", "surrogatepass")
    points = np.frombuffer(padded, "<u4").astype(np.int64)
    owners = np.repeat(np.arange(len(words)), [len(word) + 2 for word in words])
    pairs = points[:-1] << _BITS | points[1:]
    triples = pairs[:-1] << _BITS | points[2:]
    in_two, in_three = owners[:-1] == owners[1:], owners[:-2] == owners[2:]
    grams = np.concatenate([pairs[in_two], triples[in_three]])
    return grams, np.concatenate([owners[:-1][in_two], owners[:-2][in_three]])
