"""Finding the cases nearest to a query: the one way in for the app, the commands and the API."""

import threading
import time
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION, Case
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.progress import Progress
from rcmcbr.retrieval.arrays import Mask
from rcmcbr.retrieval.duplicates import repeats_of
from rcmcbr.retrieval.explanation import Explainer
from rcmcbr.retrieval.index import Index, current_index
from rcmcbr.retrieval.lexicon import lexicon_files
from rcmcbr.retrieval.query import LONGEST_QUERY, Match, Matches, Query
from rcmcbr.retrieval.ranking import PLACES, Ranker
from rcmcbr.retrieval.settings import (
    Settings,
    checked_count,
    checked_similarity,
    checked_weights,
    read_settings,
)
from rcmcbr.retrieval.similarity import WordScorer
from rcmcbr.retrieval.tuning import Tuning
from rcmcbr.tables.text import fold

__all__ = ["Match", "Matches", "Query", "Retriever"]

# A match is poor below this. `python -m tests.bench.retrieval_quality` derives both.
POOR_BY_WORDS, POOR_WITH_MEANING = 0.36, 0.41
# A file's times can miss an edit, so its content is checked too: at once if that is quick.
_QUICK_BYTES, _RECHECK_SECONDS = 1_000_000, 10.0
_DUPLICATE_CANDIDATES = 30


@dataclass(frozen=True)
class _Snapshot:
    """All that a search needs. A refresh replaces it whole, so a search takes no lock."""

    index: Index
    settings: Settings
    ranker: Ranker


class Retriever:
    """`semantic` overrides the workspace's setting. Any thread may call any method."""

    def __init__(
        self,
        workspace: Workspace,
        *,
        semantic: bool | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.workspace, self._semantic = workspace, semantic
        self._lock = threading.Lock()
        self._stamp, self._checked_at = self._file_stamps(), time.monotonic()
        self._now = self._load(None, progress)

    def __len__(self) -> int:
        return len(self._now.index.table)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._now.index.source.warnings

    @property
    def settings(self) -> Settings:
        return self._now.settings

    @property
    def ranker(self) -> Ranker:
        return self._now.ranker

    def refresh(self, progress: Progress | None = None) -> bool:
        """Catch up with the case base, settings and lexicon. Returns whether any had changed."""
        with self._lock:
            before, stamp, started = self._now, self._file_stamps(), time.monotonic()
            recent = started - self._checked_at < _RECHECK_SECONDS
            if stamp == self._stamp and recent and before.index.source.size > _QUICK_BYTES:
                return False
            self._now = self._load(before, progress)
            self._stamp, self._checked_at = stamp, time.monotonic()
            return self._now is not before

    def search(
        self,
        query: Query,
        *,
        k: int | None = None,
        case_filter: CaseFilter | None = None,
        weights: Mapping[str, float] | None = None,
        min_similarity: float = 0.0,
        group: bool = False,
    ) -> Matches:
        """The best k of the cases that pass the filter. `group` shows identical ones as one."""
        now, case_filter = self._now, case_filter or CaseFilter()
        query.check()
        ranker, table = now.ranker, now.index.table
        k = now.settings.k if k is None else checked_count(k, "k")
        least = checked_similarity(min_similarity)
        shares = ranker.shares(query, {**now.settings.weights, **checked_weights(weights or {})})
        passing = ranker.passing(case_filter)
        allowed = ranker.leaders(case_filter) if group else passing
        ranking = ranker.best(query, ranker.ceilings(query), shares, allowed, k)

        explainer = Explainer(ranker.words, query)
        threshold = POOR_WITH_MEANING if ranker.meaning else POOR_BY_WORDS
        # The right place does not make up for another failure.
        by_failure = shares.get("failure") and not ranker.words.is_vague(query.failure)
        matches = []
        for at, position in enumerate(ranking.positions.tolist()):
            similarity = float(ranking.similarities[at])
            if similarity < least:
                break
            case = table.case(position)
            fields = {name: float(scores[at]) for name, scores in ranking.fields.items()}
            matches.append(
                Match(
                    case,
                    similarity,
                    {name: round(score, PLACES) for name, score in fields.items()},
                    {name: round(score * shares[name], PLACES) for name, score in fields.items()},
                    *explainer.explain(case),
                    poor=(fields["failure"] if by_failure else similarity) < threshold,
                    identical=_identical(now.index, position, passing) if group else (),
                )
            )
        return Matches(query, tuple(matches), int(np.count_nonzero(passing)))

    def case(self, case_id: int) -> Case | None:
        table = self._now.index.table
        position = table.position(case_id)
        return None if position is None else table.case(position)

    def locations(self, column: str) -> list[str]:
        """The names that cases in force use, commonest first, each in its commonest spelling."""
        ranker = self._now.ranker
        cells = ranker.table.columns.get(column)
        if cells is None:
            return []
        codes, counts = np.unique(cells.codes[ranker.passing(CaseFilter())], return_counts=True)
        spellings: dict[str, Counter[str]] = {}
        for name, count in zip(cells.values(codes), counts.tolist(), strict=True):
            spellings.setdefault(fold(name), Counter())[name.strip()] += count
        spellings.pop("", None)
        ordered = sorted(spellings, key=lambda name: (-spellings[name].total(), name))
        return [spellings[name].most_common(1)[0][0] for name in ordered]

    def near_duplicates(self, cells: Mapping[str, str]) -> list[Match]:
        """The cases in force that say the same as a case with these cells would."""
        case, longest = Case(0, cells), LONGEST_QUERY // 4
        place = [case[column][:longest] for column in LOCATION]
        found: dict[int, Match] = {}
        for text in filter(fold, (case[column][:longest] for column in FAILURE_TEXTS)):
            weights = Settings().weights
            for match in self.search(Query(text, *place), k=_DUPLICATE_CANDIDATES, weights=weights):
                found.setdefault(match.case.id, match)
        cases = [match.case for match in found.values()]
        return [found[other.id] for other in repeats_of(case, cases, self.ranker.words.reader)]

    def _file_stamps(self) -> list[tuple[int, ...]]:
        workspace = self.workspace
        paths = (workspace.casebase, workspace.settings_path, *lexicon_files(workspace))
        return [CaseStore(Workspace(path)).stamp() for path in paths]

    def _load(self, before: _Snapshot | None, progress: Progress | None) -> _Snapshot:
        settings = read_settings(self.workspace)
        if self._semantic is not None:
            settings = replace(settings, semantic=self._semantic)
        if settings.semantic:
            from rcmcbr.retrieval.embeddings import MeaningScorer, shared_encoder

            encoder = shared_encoder(settings.model)
        index = current_index(self.workspace, before.index if before else None, progress)
        if before and index is before.index and settings == before.settings:
            return before
        words = WordScorer(index.table, index.postings, index.reader, Tuning())
        meaning = MeaningScorer(words, encoder, progress).failure if settings.semantic else None
        return _Snapshot(index, settings, Ranker(words, meaning))


def _identical(index: Index, position: int, passing: Mask) -> tuple[int, ...]:
    table = index.table
    others = np.flatnonzero((table.identities == table.identities[position]) & passing)
    others = others[others != position]
    return tuple(table.ids[others[np.argsort(-table.precedence[others])]].tolist())
