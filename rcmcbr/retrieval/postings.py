"""The inverted index: for each term, the cases and columns that use it."""

from array import array
from dataclasses import dataclass

import numpy as np

from rcmcbr.progress import Progress
from rcmcbr.retrieval.arrays import Arrays, Integers, ranges
from rcmcbr.retrieval.cells import SEARCHED, CaseTable
from rcmcbr.retrieval.meanings import Meanings
from rcmcbr.retrieval.reading import Reader
from rcmcbr.retrieval.vocabulary import Vocabulary
from rcmcbr.tables.text import fold

_TEXTS_PER_STEP = 10_000


@dataclass(frozen=True)
class Postings:
    """Term t stands in `cases[i]`, column `SEARCHED[columns[i]]`, for i in starts[t]:starts[t+1].

    It holds no weights. They depend on the whole case base and are worked out on loading, so
    an index that was extended answers exactly as one built afresh.
    """

    vocabulary: Vocabulary
    starts: Integers
    cases: Integers
    columns: Integers

    @classmethod
    def empty(cls) -> "Postings":
        none = np.zeros(0, np.int32)
        return cls(Vocabulary.empty(), np.zeros(1, np.int64), none, none.astype(np.uint8))

    def moved(self, positions: Integers) -> "Postings":
        """With case i now at `positions[i]`, or dropped where that is negative."""
        cases = positions.astype(np.int32)[self.cases]
        kept = cases >= 0
        counts = np.diff(np.concatenate([[0], np.cumsum(kept)])[self.starts])
        used = np.flatnonzero(counts)
        starts = np.concatenate([[0], np.cumsum(counts[used])])
        return Postings(self.vocabulary.only(used), starts, cases[kept], self.columns[kept])

    def extended(
        self, table: CaseTable, added: Integers, reader: Reader, progress: Progress | None = None
    ) -> "Postings":
        """With the cases at these positions of `table` added."""
        term_ids = dict(self.vocabulary.term_ids)
        terms, cases, columns = _entries(table, added, term_ids, reader, progress)
        new_terms = list(term_ids)[len(self.vocabulary.terms) :]
        vocabulary = self.vocabulary.extended(new_terms, Meanings(reader))
        order = np.argsort(terms.astype(np.min_scalar_type(len(term_ids))), kind="stable")
        starts = np.pad(self.starts, (0, len(new_terms)), "edge")
        cases, columns = cases[order], columns[order]
        if len(self.cases):
            places = starts[terms[order] + 1]
            cases = np.insert(self.cases, places, cases)
            columns = np.insert(self.columns, places, columns)
        starts[1:] += np.cumsum(np.bincount(terms, minlength=len(term_ids)))
        return Postings(vocabulary, starts, cases, columns)

    def as_arrays(self) -> Arrays:
        own = {"term_starts": self.starts, "cases": self.cases, "columns": self.columns}
        return self.vocabulary.as_arrays() | own

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Postings":
        own = (arrays[name] for name in ("term_starts", "cases", "columns"))
        return cls(Vocabulary.from_arrays(arrays), *own)


def _entries(
    table: CaseTable,
    added: Integers,
    term_ids: dict[str, int],
    reader: Reader,
    progress: Progress | None,
) -> tuple[Integers, Integers, Integers]:
    """The term, case and column of every use of a term. New terms are added to `term_ids`."""
    used = table.used(SEARCHED)
    distinct = {
        n: np.unique(column.codes[added], return_inverse=True) for n, column in used.items()
    }
    total, done = sum(len(codes) for codes, _ in distinct.values()), 0
    terms, cases = [np.zeros(0, np.int32)], [np.zeros(0, np.int32)]
    columns = [np.zeros(0, np.uint8)]
    for name, column in used.items():
        found, ends = array("i"), array("q", [0])
        codes, places = distinct[name]
        for text in column.values(codes):
            found.extend([term_ids.setdefault(t, len(term_ids)) for t in reader.terms(fold(text))])
            ends.append(len(found))
            done += 1
            if progress and done % _TEXTS_PER_STEP == 0:
                progress(done / total)
        bounds = np.array(ends)
        lengths = np.diff(bounds)[places]
        terms.append(np.array(found, np.int32)[ranges(bounds[places], lengths)])
        cases.append(np.repeat(added.astype(np.int32), lengths))
        columns.append(np.full(len(cases[-1]), SEARCHED.index(name), np.uint8))
    return np.concatenate(terms), np.concatenate(cases), np.concatenate(columns)
