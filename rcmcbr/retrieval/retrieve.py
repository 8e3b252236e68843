"""The retrieve use case: one query, or a table of them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.retrieval.batch import Answer, answer_all, read_queries, record_columns
from rcmcbr.retrieval.query import Query
from rcmcbr.retrieval.search import Retriever
from rcmcbr.retrieval.settings import checked_count, checked_similarity, checked_weights

if TYPE_CHECKING:
    from rcmcbr.tables.reader import TableSource


@dataclass(frozen=True)
class Retrieval:
    answers: tuple[Answer, ...]
    is_batch: bool
    warnings: tuple[str, ...]

    @property
    def columns(self) -> tuple[str, ...]:
        return record_columns(batch=self.is_batch)

    def records(self) -> Iterator[dict[str, object]]:
        return (record for answer in self.answers for record in answer.records())


def retrieve(
    workspace: Workspace,
    query: Query,
    *,
    batch: "TableSource | None" = None,
    sheet: str | None = None,
    k: int | None = None,
    semantic: bool | None = None,
    case_filter: CaseFilter | None = None,
    weights: Mapping[str, object] | None = None,
    min_similarity: float = 0.0,
    group: bool = False,
    progress: Progress | None = None,
) -> Retrieval:
    """In a batch, the locations of `query` fill those that a row leaves blank."""
    # All that can be checked is checked first: building an index may take a while.
    k = None if k is None else checked_count(k, "k")
    checked = checked_weights({} if weights is None else weights)
    least = checked_similarity(min_similarity)
    if batch is None:
        query.check()
    elif query.failure:
        raise RcmcbrError("Give either a failure text or a batch of queries, not both.")
    else:
        table, rows = read_queries(batch, sheet, defaults=query)

    retriever = Retriever(workspace, semantic=semantic, progress=progress)
    search = partial(
        retriever.search,
        k=k,
        case_filter=case_filter,
        weights=checked,
        min_similarity=least,
        group=group,
    )
    if batch is None:
        return Retrieval((Answer(None, search(query)),), False, retriever.warnings)
    answers = answer_all(rows, search, progress)
    errors = [answer.error for answer in answers if answer.error]
    return Retrieval(tuple(answers), True, (*retriever.warnings, *table.warnings, *errors))
