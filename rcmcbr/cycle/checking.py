"""What is wrong or incomplete in a case base."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields

from rcmcbr.cases.case import ACTIVE, NUMERIC, RATINGS, RETIRED, SUPERSEDED, Case
from rcmcbr.cases.intervals import parse_interval
from rcmcbr.cases.policies import POLICIES, known_policy
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.terms import TOP_RATING
from rcmcbr.tables.text import fold

WRONG, INCOMPLETE = "wrong", "incomplete"
_Note = tuple[str, str, str]


@dataclass(frozen=True)
class Finding:
    row: int
    id: int
    level: str
    column: str
    message: str

    def as_dict(self) -> dict[str, object]:
        return dict(vars(self))


FINDING_KEYS = tuple(field.name for field in fields(Finding))


def check_cases(workspace: Workspace, *, fix_ids: bool = False) -> list[Finding]:
    """The wrong first, then the incomplete, each by row. `fix_ids` saves the ids that rows lack."""
    store = CaseStore(workspace)
    sheet = store.sheet()
    findings = [Finding(p.row, p.case_id, WRONG, p.column, p.message) for p in sheet.problems]
    known = set(sheet.ids)
    for row, case in zip(sheet.row_numbers, sheet.cases(), strict=True):
        if case.in_force:
            notes = (*_description(case, known), *_ratings(case), *_decision(case))
            findings += [Finding(row, case.id, *note) for note in notes]
    if fix_ids and not sheet.appendable:
        with store.transaction() as change:
            change.rewrite()
    return sorted(findings, key=lambda finding: (finding.level != WRONG, finding.row))


def _description(case: Case, known: set[int]) -> Iterator[_Note]:
    if not case.failure.strip():
        yield WRONG, "functional_failure", "it has no failure text. Say what went wrong."
    if fold(case["status"]) not in ("", ACTIVE, RETIRED, SUPERSEDED):
        yield WRONG, "status", f'"{case["status"]}" counts as active. Write active or retired.'
    for column in sorted(NUMERIC - {"interval"}):
        if case[column].strip() and case.number(column) is None:
            yield WRONG, column, f'"{case[column]}" is not a clear number. Correct the cell.'
    for column in ("from_case", "revises"):
        if (cited := case.number(column)) is not None and cited not in known:
            yield INCOMPLETE, column, f"case {cited:g} is gone. Look for it in the backups."


def _ratings(case: Case) -> Iterator[_Note]:
    top = case.number("rating_scale") or TOP_RATING
    ratings = {name: value for name in RATINGS if (value := case.number(name)) is not None}
    for name, value in ratings.items():
        if not 1 <= value <= top:
            yield WRONG, name, f"{value:g} is outside 1 to {top:g}. Correct it or the rating_scale."
    if len(ratings) < len(RATINGS):
        missing = [name for name in RATINGS if name not in ratings]
        yield INCOMPLETE, missing[0], f"it has no {', '.join(missing)}. Revise the case to rate it."
    elif (rpn := case.number("rpn")) and not math.isclose(rpn, math.prod(ratings.values())):
        product = math.prod(ratings.values())
        yield WRONG, "rpn", f"the RPN is {rpn:g}, but S x O x D is {product:g}. Correct one."


def _decision(case: Case) -> Iterator[_Note]:
    policy = known_policy(case["policy"])
    if case.interval_text:
        try:
            parse_interval(case.interval_text)
        except RcmcbrError as error:
            yield WRONG, "interval", str(error)
    if not case["policy"].strip():
        yield INCOMPLETE, "policy", "it has no policy. Revise the case to decide one."
    elif policy is None:
        yield WRONG, "policy", f'"{case["policy"]}" is not one of {", ".join(POLICIES)}.'
    elif policy.code != "CM":
        for column in ("task", "responsible", *(["interval"] if policy.recurring else [])):
            if not case[column].strip():
                yield INCOMPLETE, column, f"the policy is {policy.code}. Give its {column}."
