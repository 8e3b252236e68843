"""Rating a risk and retaining a case."""

import math
from collections.abc import Mapping, Sequence

from rcmcbr.api.result import Result, warn
from rcmcbr.cases.workspace import PathLike, open_workspace, peek_workspace
from rcmcbr.cycle.evidence.needs import split_inputs
from rcmcbr.cycle.scripted import retain_at_once
from rcmcbr.risk.rpn import rate_risk
from rcmcbr.risk.terms import load_terms
from rcmcbr.tables.values import format_number

Value = str | float | Sequence[str | float] | None


def rpn(
    *,
    occurrence: str | int,
    severity: str | int,
    detection: str | int,
    weights: str | Sequence[str | int] | None = None,
    casebase: PathLike | None = None,
) -> Result:
    """The fuzzy weighted RPN and the classic one. Weights are in the order O, S, D."""
    terms = load_terms(peek_workspace(casebase))
    return Result(rate_risk(terms, (occurrence, severity, detection), weights).as_dict())


def retain(
    failure: str | None = None,
    *,
    from_case: int | None = None,
    revises: int | None = None,
    weights: str | Sequence[str | int] | None = None,
    answers: str | Sequence[str | bool] | None = None,
    diagram: str = "",
    by: str = "",
    casebase: PathLike | None = None,
    **columns: Value,
) -> Result:
    """Store a revised case and return it. `columns` are the command's other flags."""
    case, warnings = retain_at_once(
        open_workspace(casebase),
        *split_inputs(text_cells({"failure": failure, **columns})),
        weights=weights,
        answers=answers,
        from_case=from_case,
        revises=revises,
        diagram=diagram,
        by=by,
    )
    warn(warnings)
    return Result(case.as_dict())


def text_cells(values: Mapping[str, object]) -> dict[str, str]:
    """Keyword arguments as cells. None and NaN mean that the cell was not given."""
    cells = {}
    for column, value in values.items():
        if isinstance(value, list | tuple):
            cells[column] = ("\n" if column == "sound" else ",").join(map(str, value))
        elif value is not None and not (isinstance(value, float) and math.isnan(value)):
            text = format_number(value) if isinstance(value, float) else str(value)
            cells["functional_failure" if column == "failure" else column] = text
    return cells
