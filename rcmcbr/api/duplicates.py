"""rcmcbr.find_duplicates"""

from typing import TYPE_CHECKING

from rcmcbr.api.result import frame, warn
from rcmcbr.cases.filters import CaseFilter, Where
from rcmcbr.cases.workspace import PathLike, open_workspace
from rcmcbr.retrieval import duplicates

if TYPE_CHECKING:
    import pandas as pd


def find_duplicates(
    *,
    min_similarity: float = duplicates.DEFAULT_SIMILARITY,
    where: Where = None,
    include_retired: bool = False,
    casebase: PathLike | None = None,
) -> "pd.DataFrame":
    """Cases that say the same thing: a row for each, with its group and its similarity to the
    group's oldest case."""
    result = duplicates.find_duplicates(
        open_workspace(casebase),
        min_similarity=min_similarity,
        case_filter=CaseFilter.parse(where, include_retired=include_retired),
    )
    warn(result.warnings)
    return frame(result.records(), duplicates.RECORD_COLUMNS)
