"""Correcting and retiring a stored case in place."""

import math
from collections.abc import Mapping, Sequence

from rcmcbr.cases.case import ACTIVE, COLUMNS, RETIRED, SUPERSEDED, Case
from rcmcbr.cases.intervals import join_interval, parse_interval
from rcmcbr.cases.policies import POLICIES, known_policy
from rcmcbr.cases.signature import signature
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.revision import DESCRIPTION, WEIGHTS, weight_cells
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.risk.rpn import equal_weights, rate_risk
from rcmcbr.risk.terms import FACTORS, TOP_RATING, Terms, load_terms
from rcmcbr.tables.text import fold
from rcmcbr.tables.values import format_number, parse_number

EDITABLE = (*DESCRIPTION, *FACTORS, "rating_scale", *WEIGHTS, "policy", "task", "interval")
EDITABLE += ("responsible", "source")


def edit_case(
    workspace: Workspace,
    case_id: int,
    changes: Mapping[str, str],
    *,
    weights: str | Sequence[str | int] | None = None,
    seen: Mapping[str, str] | None = None,
    by: str = "",
) -> Case:
    """Change cells, and those that follow from them. The interval is given with its unit.

    `seen` is the cells as the editor last read them: if they have changed since, nothing is saved.
    """
    if not changes and weights is None:
        raise RcmcbrError('Say what to change, for example --task "Grease the guides".')
    terms = load_terms(workspace)
    with CaseStore(workspace).transaction() as change:
        case = change.get(case_id)
        _check_unchanged(case, seen or {})
        cells = dict(changes)
        join_interval(cells)
        if weights is not None:
            cells |= weight_cells(terms, weights)
        editable = [*EDITABLE, *(name for name in case.cells if name not in COLUMNS)]
        for column in cells:
            if column not in editable:
                raise unknown_choice("editable column", column, editable)
        cells = _consequences(case, cells, terms)
        if all(case[column] == text for column, text in cells.items()):
            return case
        return change.update(case_id, cells | signature("edited", by))


def retire_case(workspace: Workspace, case_id: int, *, undo: bool = False, by: str = "") -> Case:
    """Leave a case out of searches, rankings and plans, or bring it back. Its row stays."""
    with CaseStore(workspace).transaction() as change:
        case = change.get(case_id)
        if fold(case["status"]) == SUPERSEDED:
            raise RcmcbrError(f"Case {case_id} is superseded. Use its latest revision instead.")
        if case.in_force == undo:
            return case
        status = ACTIVE if undo else RETIRED
        return change.update(case_id, {"status": status} | signature("edited", by))


def _check_unchanged(case: Case, seen: Mapping[str, str]) -> None:
    changed = [column for column, text in seen.items() if case[column] != text]
    if changed:
        who = case["edited_by"] or "Someone else"
        raise RcmcbrError(
            f"Conflict: {who} changed case {case.id} since you opened it. "
            f'Its {changed[0]} is now "{case[changed[0]]}". Open it again and redo your edit.',
            title="Someone else changed this case",
        )


def _consequences(case: Case, cells: dict[str, str], terms: Terms) -> dict[str, str]:
    if cells.get("interval", case.interval_text) == case.interval_text:
        cells.pop("interval", None)
    elif cells["interval"].strip():
        cells |= parse_interval(cells["interval"]).cells()
    else:
        cells |= {"interval": "", "interval_unit": ""}
    cells = {column: text for column, text in cells.items() if text != case[column]}
    if "policy" in cells:
        cells["policy"] = _policy_code(case, cells["policy"])
    if cells.keys() & {*FACTORS, *WEIGHTS, "rating_scale"}:
        cells |= _rerated(Case(case.id, {**case.cells, **cells}), terms)
    after = Case(case.id, {**case.cells, **cells})
    if case.failure.strip() and not after.failure.strip():
        raise RcmcbrError(f"Case {case.id} needs a failure text. To remove the case, retire it.")
    policy = known_policy(after["policy"])
    needs_interval = policy and policy.recurring and cells.keys() & {"policy", "interval"}
    if needs_interval and not after["interval"]:
        raise RcmcbrError(f'Case {case.id} has a recurring task. Give an interval like "23 days".')
    return cells


def _policy_code(case: Case, text: str) -> str:
    policy = known_policy(text)
    if policy is None and text.strip():
        raise unknown_choice("policy", text, POLICIES)
    code = policy.code if policy else ""
    if case["answers"] and code != case["policy"]:
        raise RcmcbrError(
            f"The policy of case {case.id} follows from its answers. To change it, revise the "
            f"case again: in the app, or with rcmcbr retain --revises {case.id}."
        )
    return code


def _rerated(case: Case, terms: Terms) -> dict[str, str]:
    """No RPN outlives the ratings that it came from."""
    top = parse_number(case["rating_scale"] or str(TOP_RATING))
    if top is None or top < 2:
        raise RcmcbrError("The rating scale is its top value: a number such as 5 or 10.")
    weights = [case[c] or middle for c, middle in zip(WEIGHTS, equal_weights(terms), strict=True)]
    if top == TOP_RATING and all(case[factor].strip() for factor in FACTORS):
        return rate_risk(terms, [case[factor] for factor in FACTORS], weights).cells()
    for weight in weights:
        terms["weight"].term(weight)
    rated = {f: _rating(f, case[f], top, terms) for f in FACTORS if case[f].strip()}
    cells = dict.fromkeys(("rpn", "fuzzy_rpn", *(f"{factor}_term" for factor in FACTORS)), "")
    if len(rated) == len(FACTORS):
        cells["rpn"] = format_number(math.prod(rated.values()))
    cells["rating_scale"] = format_number(top)
    return cells | {factor: format_number(number) for factor, number in rated.items()}


def _rating(factor: str, text: str, top: float, terms: Terms) -> float:
    if top == TOP_RATING:
        return terms[factor].rating(text).number
    number = parse_number(text)
    if number is None or not 1 <= number <= top:
        raise RcmcbrError(
            f'This case is rated from 1 to {top:g}, so "{text}" is not a valid {factor}. '
            "Give a number in that range, or change the rating scale."
        )
    return number
