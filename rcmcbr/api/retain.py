"""Rating a risk and retaining a case."""

from collections.abc import Sequence

from rcmcbr.api.cells import Value, text_cells
from rcmcbr.api.result import Result, warn
from rcmcbr.cases.workspace import PathLike, open_workspace, peek_workspace
from rcmcbr.cycle.evidence.needs import split_inputs
from rcmcbr.cycle.scripted import retain_at_once
from rcmcbr.risk.rpn import rate_risk
from rcmcbr.risk.terms import load_terms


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
