"""rcmcbr.rank"""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcmcbr.api.result import Result, warn, write_report
from rcmcbr.cases.filters import Where
from rcmcbr.cases.workspace import PathLike
from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.views.rank import ranking_document
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.rank import keep_weights, rank_failures
from rcmcbr.risk.sources import load_ratings, location_filter
from rcmcbr.tables.reader import TableSource
from rcmcbr.tables.text import name_key

ByCriterion = str | Mapping[str, float | str | Sequence[float]] | None
_TABLES = ("ranking", "criteria", "most_at_odds", "disagreements", "sensitivity", "correlations")


def rank(
    source: "TableSource | None" = None,
    *,
    method: str | None = None,
    weights: ByCriterion = None,
    importance: ByCriterion = None,
    pairwise: ByCriterion = None,
    save_weights: bool = False,
    ideal: ByCriterion = None,
    range: ByCriterion = None,
    rating_scale: float | None = None,
    preset: str | None = None,
    sensitivity: bool = False,
    compare: bool = False,
    limit: int | None = None,
    section: str | None = None,
    installation: str | None = None,
    equipment: str | None = None,
    where: Where = None,
    include_retired: bool = False,
    sheet: str | None = None,
    seed: int = 0,
    output: PathLike | None = None,
    casebase: PathLike | None = None,
) -> Result:
    """Rank the failures of a file, study or DataFrame, or else the case base's rated cases.

    The result's `ranking` is a DataFrame with id, score and rank; rank 1 is the most hazardous.
    Settings are mappings, like weights={"a": 0.4}, ideal={"a": (30, 35)} or pairwise={"a/b": 3}.
    """
    for name, value, least in (("limit", 1 if limit is None else limit, 1), ("seed", seed, 0)):
        if not isinstance(value, int | np.integer) or value < least:
            raise RcmcbrError(f"{name} must be a whole number of at least {least}.")
    options = RankOptions.parse(
        "",
        method=method,
        weights=weights,
        importance=importance,
        pairwise=pairwise,
        ideal=ideal,
        range=range,
        rating_scale=rating_scale,
    )
    own_ids = {}
    if source is not None and not isinstance(source, str | os.PathLike):
        if not hasattr(source, "columns"):
            raise RcmcbrError("Give a file name, the name of a study or a pandas DataFrame.")
        columns = [(source.index.name, source.index), *source.items()]
        own_ids = {
            str(v): v for name, cells in columns if name_key(str(name)) == "id" for v in cells
        }
    chosen = location_filter(section, installation, equipment, where, include_retired)
    ratings, options, workspace = load_ratings(
        source, options, casebase, chosen=chosen, sheet=sheet, preset=preset
    )
    # A DataFrame's ids keep their type, so that the ranking can be joined back to it.
    ids = np.array([own_ids.get(text, text) for text in ratings.ids], dtype=object)
    ranking = rank_failures(
        replace(ratings, ids=ids),
        options,
        workspace,
        sensitivity=sensitivity,
        compare=compare,
        seed=seed,
    )
    if save_weights:
        keep_weights(ratings, options, casebase)
    if output is not None:
        document = ranking_document(ranking, limit) if limit else ranking_document(ranking)
        write_report(output, document)
    warn(ranking.warnings)
    return Result(ranking.as_dict(limit), tables=_TABLES)
