"""The whole revision in one call, as commands and programs make it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rcmcbr.cases.case import COLUMNS, Case
from rcmcbr.cases.intervals import join_interval
from rcmcbr.cases.policies import known_policy
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.retention import cautions, finished_cells, retain
from rcmcbr.cycle.revision import (
    DESCRIPTION,
    Revision,
    Rules,
    load_rules,
    reopen,
    reuse,
    weight_cells,
)
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.terms import FACTORS, load_terms
from rcmcbr.tables.text import name_key
from rcmcbr.tables.values import parse_number

_GIVEN = (*DESCRIPTION, *FACTORS, "task", "interval", "responsible", "source")


def retain_at_once(
    workspace: Workspace,
    cells: Mapping[str, str],
    inputs: Mapping[str, str],
    *,
    weights: str | Sequence[str | int] | None = None,
    answers: str | Sequence[str | bool] | None = None,
    from_case: int | None = None,
    revises: int | None = None,
    diagram: str = "",
    by: str = "",
) -> tuple[Case, list[str]]:
    """The stored case, and any warnings. `cells` holds only the columns that were given."""
    if from_case is not None and revises not in (None, from_case):
        raise RcmcbrError("A case either reuses one case or revises one. Give only one of the ids.")
    cells = dict(cells)
    policy = cells.pop("policy", "")
    join_interval(cells)
    if parse_number(cells.pop("rating_scale", "10")) != 10:
        raise RcmcbrError("A new case is rated in terms, or from 1 to 10. Leave out the scale.")
    for column in cells:
        if column not in _GIVEN and name_key(column) in (*COLUMNS, ""):
            raise RcmcbrError(f'The column "{column}" is filled in by rcmcbr. Leave it out.')
    store = CaseStore(workspace)
    if revises is not None:
        revision = reopen(store.get(revises), load_terms(workspace))
    else:
        revision = reuse(None if from_case is None else store.get(from_case), {})
        revision = revision.with_cells({"functional_failure": ""})
    revision = revision.with_cells(cells).with_inputs(inputs)
    rules = load_rules(workspace, diagram or revision.diagram)
    if weights is not None:
        revision = revision.with_cells(weight_cells(rules.terms, weights))
    revision = _answered(revision, rules, answers, policy, "interval" in cells)
    finished_cells(revision, rules)
    revision, warnings = _with_evidence(workspace, revision, rules, strict=bool(inputs))
    case = retain(workspace, revision, rules, by, warnings.extend)
    return case, warnings + cautions(revision, rules)


def _with_evidence(
    workspace: Workspace, revision: Revision, rules: Rules, strict: bool
) -> tuple[Revision, list[str]]:
    """Similar cases are left out, so that retaining never waits for an index."""
    if not (revision.inputs or workspace.history_path.exists() or workspace.studies()):
        return revision, []
    from rcmcbr.cycle.evidence.advisor import Advisor
    from rcmcbr.cycle.evidence.decisions import with_evidence

    offers = Advisor(workspace, strict=strict).offers(revision, rules)
    return with_evidence(revision, offers, rules), [*offers.contradictions, *offers.problems]


def _answered(
    revision: Revision,
    rules: Rules,
    answers: str | Sequence[str | bool] | None,
    policy: str,
    interval_given: bool,
) -> Revision:
    walk = revision.walk(rules)
    if answers is not None or walk.outcome is None:
        walk = rules.diagram.follow(answers or "")
    reached = walk.outcome.policy if walk.outcome else None
    if reached and policy and known_policy(policy) != reached:
        raise RcmcbrError(
            f'The answers lead to {reached.code}, not "{policy}". Change them, or leave the '
            "policy out."
        )
    earlier = revision.walk(rules).outcome
    if earlier and earlier.policy != reached and not interval_given:
        # An interval chosen for one policy says nothing about another.
        revision = revision.with_cells({"interval": ""})
    return replace(revision, answers=walk.answers)
