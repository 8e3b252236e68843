"""Checking a revision and storing it as a new case."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rcmcbr.cases.case import ACTIVE, COLUMNS, SUPERSEDED, Case
from rcmcbr.cases.intervals import parse_interval
from rcmcbr.cases.signature import signature
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.revision import Revision, Rules, evidence_cell
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.terms import FACTORS
from rcmcbr.tables.text import fold

DANGEROUS_SEVERITY = 9


@dataclass(frozen=True)
class Gap:
    """What keeps a revision from being retained, and the column in which to mend it."""

    column: str
    message: str


def gaps(revision: Revision, rules: Rules) -> list[Gap]:
    """In the order of the steps. Empty when the revision can be retained."""
    found = []
    if not revision["functional_failure"].strip():
        found.append(Gap("functional_failure", "Say what went wrong."))
    for factor in FACTORS:
        try:
            if revision[factor].strip():
                rules.terms[factor].rating(revision[factor])
            else:
                found.append(Gap(factor, f"Rate the {factor}, with a term or from 1 to 10."))
        except RcmcbrError as error:
            found.append(Gap(factor, str(error)))
    walk = revision.walk(rules)
    if walk.pending is not None:
        found.append(Gap("answers", f'Answer the question "{walk.pending.text}"'))
    return found + _task_gaps(revision, rules)


def _task_gaps(revision: Revision, rules: Rules) -> list[Gap]:
    found = []
    outcome = revision.walk(rules).outcome
    if outcome and outcome.policy.code != "CM" and not revision["task"].strip():
        found.append(Gap("task", f"Describe the task: the policy is {outcome.policy.name}."))
    if revision["interval"].strip():
        try:
            parse_interval(revision["interval"])
        except RcmcbrError as error:
            found.append(Gap("interval", str(error)))
    elif outcome and outcome.policy.recurring:
        message = f'Give an interval, such as "23 days": the policy is {outcome.policy.name}.'
        found.append(Gap("interval", message))
    return found


def is_dangerous(revision: Revision, rules: Rules) -> bool:
    """Whether the severity says that it harms people or the environment."""
    typed = revision["severity"].strip()
    return bool(typed) and rules.terms["severity"].rating(typed).number >= DANGEROUS_SEVERITY


def cautions(revision: Revision, rules: Rules) -> list[str]:
    """What deserves a second look in a revision that has no gaps. It can still be retained."""
    risk, outcome = revision.risk(rules), revision.walk(rules).outcome
    if risk is None or outcome is None:
        return []
    found = []
    severity = risk.ratings[FACTORS.index("severity")]
    if outcome.policy.code == "CM" and is_dangerous(revision, rules):
        found.append(
            f'The severity is "{severity.term.name}", yet the answers let it run to failure. '
            "Check the rating and the answers."
        )
    if outcome.policy.code != "CM" and not revision["responsible"].strip():
        found.append("Nobody is responsible for the task. Name a workshop, so that it gets done.")
    return found


def finished_cells(revision: Revision, rules: Rules) -> dict[str, str]:
    """The row that the revision would be stored as, less who and when."""
    missing = gaps(revision, rules)
    risk, walk = revision.risk(rules) if not missing else None, revision.walk(rules)
    if risk is None or walk.outcome is None:
        raise RcmcbrError(missing[0].message, title="The case is not complete")
    cells = {**revision.cells, **risk.cells(), **walk.cells(), "interval": ""}
    if revision["interval"].strip():
        cells |= parse_interval(revision["interval"]).cells()
    return cells | {
        "policy": walk.outcome.policy.code,
        "diagram": rules.diagram.name,
        "from_case": str(revision.from_case or ""),
        "revises": str(revision.revises or ""),
        "evidence": evidence_cell(revision),
        "status": ACTIVE,
    }


def retain(
    workspace: Workspace,
    revision: Revision,
    rules: Rules,
    by: str = "",
    warn: Callable[[Sequence[str]], None] | None = None,
) -> Case:
    """Store the revision under a new id. The case that it revises, if any, is superseded.

    `warn` is told of the faulty rows that the save came across.
    """
    cells = finished_cells(revision, rules) | signature("retained", by)
    store = CaseStore(workspace)
    if revision.revises is None:
        return store.add(cells, warn)
    with store.transaction() as change:
        old = change.get(revision.revises)
        if fold(old["status"]) == SUPERSEDED:
            later = [case for case in change.cases if case.number("revises") == old.id]
            raise _already_revised(old, later)
        change.update(old.id, {"status": SUPERSEDED})
        own_columns = {name: text for name, text in old.cells.items() if name not in COLUMNS}
        case = change.add(own_columns | cells)
    if warn:
        warn(change.cases.warnings)
    return case


def _already_revised(old: Case, later: list[Case]) -> RcmcbrError:
    successor = f" by {later[-1]['retained_by']}, as case {later[-1].id}" if later else ""
    return RcmcbrError(
        f"Case {old.id} has already been revised{successor}. Revise its latest form instead.",
        title="Someone else changed this case",
    )
