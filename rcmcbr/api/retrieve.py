"""rcmcbr.retrieve"""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from rcmcbr.api.result import frame, warn
from rcmcbr.cases.case import COLUMNS
from rcmcbr.cases.filters import CaseFilter, Where
from rcmcbr.cases.workspace import PathLike, open_workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.retrieval.query import Query
from rcmcbr.retrieval.retrieve import retrieve as find_nearest
from rcmcbr.tables.reader import TableSource

if TYPE_CHECKING:
    import pandas as pd


def retrieve(
    failure: str | None = None,
    *,
    section: str | None = None,
    installation: str | None = None,
    equipment: str | None = None,
    k: int | None = None,
    semantic: bool | None = None,
    batch: "TableSource | None" = None,
    sheet: str | None = None,
    where: Where = None,
    include_retired: bool = False,
    min_similarity: float = 0.0,
    weights: Mapping[str, float] | None = None,
    group: bool = False,
    casebase: PathLike | None = None,
) -> "pd.DataFrame":
    """The cases nearest to a failure, best first: a row for each, with its scores and columns.

    `batch` is a file or DataFrame of queries (id, section, installation, equipment, failure).
    Its result also has `query_id`, and `error` for a row that could not be answered.
    """
    given = (failure, section, installation, equipment)
    if not all(isinstance(value, str | None) for value in given):
        raise RcmcbrError("The failure and its location must be text. For a table, use batch=.")
    result = find_nearest(
        open_workspace(casebase),
        Query(*(value or "" for value in given)),
        batch=batch,
        sheet=sheet,
        k=k,
        semantic=semantic,
        case_filter=CaseFilter.parse(where, include_retired=include_retired),
        weights=weights,
        min_similarity=min_similarity,
        group=group,
    )
    warn(result.warnings)
    table = frame(result.records())
    table = table.reindex(columns=list(dict.fromkeys((*result.columns, *COLUMNS, *table.columns))))
    # An unanswered row must not turn the ids into floats.
    whole = ["rank", "id", "count"] if table["id"].isna().any() else []
    return table.astype(dict.fromkeys(whole, "Int64"))
