"""Finding what to rank: the case base, a table of ratings, or a study."""

import os
from dataclasses import replace

from rcmcbr.cases.case import LOCATION, RATINGS
from rcmcbr.cases.filters import CaseFilter, Condition, Where
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import PathLike, Workspace, find_study, open_workspace, peek_workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.case_ratings import case_ratings
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.study import read_ranking_study
from rcmcbr.risk.table_ratings import table_ratings
from rcmcbr.risk.terms import load_terms
from rcmcbr.tables.reader import TableSource, read_table

_LIKELY_HEADERS = ("id", "expert", *RATINGS)


def load_ratings(
    source: "TableSource | None",
    options: RankOptions,
    casebase: PathLike | None = None,
    *,
    chosen: CaseFilter | None = None,
    sheet: str | None = None,
    preset: str | None = None,
) -> tuple[Ratings, RankOptions, Workspace]:
    """The arguments of rank_failures. A study's settings fill in what `options` leave open."""
    if source is None:
        if sheet or preset:
            raise RcmcbrError("--sheet and --preset need a file or study. Name one.")
        workspace = open_workspace(casebase)
        cases = CaseStore(workspace).load()
        return case_ratings(cases, workspace, options, chosen, strict=True), options, workspace
    if chosen not in (None, CaseFilter()):
        raise RcmcbrError(
            "Filters choose among the cases of the case base. Leave out the filter or the file."
        )
    workspace, study = peek_workspace(casebase), None
    if isinstance(source, str | os.PathLike) and source != "-":
        source = find_study(source, casebase)
        if source.suffix.lower() == ".toml":
            study = read_ranking_study(source, preset)
            source, sheet, options = study.table, sheet or study.sheet, options.over(study.options)
    if preset and not study:
        raise RcmcbrError("--preset chooses among a study's settings. A table has none.")
    table = read_table(source, sheet=sheet, expect=_LIKELY_HEADERS)
    ratings = table_ratings(table, options, load_terms(workspace))
    if study:
        credit = (f"Source: {study.credit}",) if study.credit else ()
        ratings = replace(ratings, source=study.title, notes=(*ratings.notes, *credit))
    return ratings, options, workspace


def location_filter(
    section: str | None,
    installation: str | None,
    equipment: str | None,
    where: Where = None,
    include_retired: bool = False,
) -> CaseFilter:
    chosen = CaseFilter.parse(where, include_retired=include_retired)
    places = zip(LOCATION, (section, installation, equipment), strict=True)
    conditions = tuple(Condition(column, "=", name) for column, name in places if name)
    return replace(chosen, conditions=chosen.conditions + conditions)
