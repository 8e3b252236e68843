"""Finding the cases nearest to a query."""

import threading
from collections.abc import Callable, Mapping

from rapidfuzz import fuzz

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION, Case
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.retrieval.query import Match, Matches, Query
from rcmcbr.tables.text import fold

__all__ = ["Match", "Matches", "Query", "Retriever"]

_WEIGHTS = {"failure": 0.6, "section": 0.1, "installation": 0.1, "equipment": 0.2}


class Retriever:
    def __init__(
        self,
        workspace: Workspace,
        *,
        semantic: bool | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> None:
        self.workspace = workspace
        self.warnings: tuple[str, ...] = ()
        self._store = CaseStore(workspace)
        self._lock = threading.RLock()
        self._stamp: object = None
        self.refresh()

    def __len__(self) -> int:
        return len(self._cases)

    def refresh(self, progress: Callable[[float], None] | None = None) -> bool:
        with self._lock:
            stamp = self._store.stamp()
            if stamp == self._stamp:
                return False
            self._cases, self._stamp = self._store.load(), stamp
            return True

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
        query.check()
        cases, chosen = self._cases, {**_WEIGHTS, **(weights or {})}
        total = sum(chosen[name] for name in query.filled)
        positions = (case_filter or CaseFilter()).positions(cases)
        matches = []
        for case in map(cases.__getitem__, positions):
            fields = {
                name: max(
                    fuzz.token_sort_ratio(fold(text), fold(case[column])) / 100
                    for column in (FAILURE_TEXTS if name == "failure" else (name,))
                )
                for name, text in query.filled.items()
            }
            parts = {name: score * chosen[name] / total for name, score in fields.items()}
            similarity = min(1.0, sum(parts.values()))
            words = tuple(w for w in case.failure.split() if fold(w) in fold(query.failure).split())
            if similarity >= min_similarity:
                matches.append(Match(case, similarity, fields, parts, words, {}, similarity < 0.4))
        matches.sort(key=lambda match: (-match.similarity, match.case.id))
        return Matches(query, tuple(matches[: k or 3]), len(positions))

    def case(self, case_id: int) -> Case | None:
        return self._cases.find(case_id)

    def locations(self, column: str) -> list[str]:
        return sorted(set(self._cases.column(column)) - {""})

    def near_duplicates(self, cells: Mapping[str, str]) -> list[Match]:
        text = Case(0, cells).failure
        query = Query(text, *(cells.get(column, "") for column in LOCATION))
        return list(self.search(query, min_similarity=0.9)) if text else []
