"""Ratings from the case base."""

from functools import cache

import numpy as np

from rcmcbr.cases.case import FAILURE_TEXTS, RATINGS, Cases
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.cells import Cells, read_rows
from rcmcbr.risk.criteria import factor_of, named_columns
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.ratings import Ratings, failure_labels
from rcmcbr.risk.terms import load_terms


def case_ratings(
    cases: Cases,
    workspace: Workspace,
    options: RankOptions | None = None,
    chosen: CaseFilter | None = None,
    *,
    strict: bool = False,
) -> Ratings:
    """Severity, occurrence and detection, and any other column that the options name.

    A faulty rating is refused if `strict`. Otherwise its case is unrated, with a warning.
    """
    options = options or RankOptions()
    positions = sorted((chosen or CaseFilter()).positions(cases), key=cases.ids.__getitem__)
    ids = [cases.ids[position] for position in positions]
    selection = Cases(cases.columns, ids, [cases.rows[position] for position in positions])

    @cache
    def texts(column: str) -> list[str] | None:
        return selection.column(column) if column in cases.columns else None

    def place(index: int, column: str) -> str:
        return f'{workspace.casebase}, case {ids[index]}, column "{column}"'

    extra = named_columns(
        cases.columns, [name for name in options.mentioned if not factor_of(name)]
    )
    factors: dict[str, str | None] = {factor: factor for factor in RATINGS}
    factors |= dict.fromkeys(sorted(extra - {"id"}))
    cells = Cells(len(ids), texts, place, strict=strict)
    rows = read_rows(cells, factors, options, load_terms(workspace))
    descriptions = (texts(column) or () for column in FAILURE_TEXTS)
    return Ratings(
        str(workspace.casebase),
        np.array(ids, dtype=object),
        failure_labels(len(ids), texts("equipment") or (), descriptions),
        rows.criteria,
        ("",),
        rows.scores[:, np.newaxis],
        rows.recorded,
        rows.own_weights,
        rows.notes,
        (*cases.warnings, *cells.faults),
    )
