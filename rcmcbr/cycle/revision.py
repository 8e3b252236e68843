"""A case being revised: what the planner has typed and chosen so far."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from rcmcbr.cases.case import LOCATION, Case
from rcmcbr.cases.policies import load_workshops
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.diagram import Diagram, Walk, stored_answers
from rcmcbr.cycle.diagram_file import load_diagram
from rcmcbr.risk.rpn import Risk, equal_weights, rate_risk, weight_terms
from rcmcbr.risk.terms import FACTORS, TOP_RATING, Terms, load_terms

DESCRIPTION = (
    *(*LOCATION, "function", "functional_failure", "failure_mode"),
    *("failure_cause", "failure_effect", "controls"),
)
WEIGHTS = tuple(f"weight_{factor}" for factor in FACTORS)
# Controls are left behind with the policy: both belong to the old operating context.
_REUSED = tuple(column for column in DESCRIPTION if column != "controls")


@dataclass(frozen=True)
class Rules:
    """The workspace's terms, workshops and decision diagram."""

    terms: Terms
    workshops: Mapping[str, str]
    diagram: Diagram


def load_rules(workspace: Workspace, diagram: str = "") -> Rules:
    return Rules(load_terms(workspace), load_workshops(workspace), load_diagram(workspace, diagram))


@dataclass(frozen=True)
class Revision:
    """`cells` are as typed: a rating is a term or a number, and the interval includes its unit.

    `answers` may hold some that are off the present path, so that going back loses nothing.
    `inputs` are what was typed or chosen for the evidence: links, costs, people's ratings.
    `evidence` holds one JSON record for each suggestion that was shown.
    """

    cells: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, bool] = field(default_factory=dict)
    diagram: str = ""
    from_case: int | None = None
    revises: int | None = None
    evidence: tuple[Mapping[str, Any], ...] = ()
    inputs: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def with_cells(self, cells: Mapping[str, str]) -> "Revision":
        return replace(self, cells={**self.cells, **cells})

    def with_inputs(self, inputs: Mapping[str, str]) -> "Revision":
        """A blank input is removed."""
        merged = {**self.inputs, **inputs}
        return replace(self, inputs={name: text for name, text in merged.items() if text.strip()})

    def with_answer(self, question: str, answer: bool) -> "Revision":
        return replace(self, answers={**self.answers, question: answer})

    def walk(self, rules: Rules) -> Walk:
        return rules.diagram.walk(self.answers)

    def risk(self, rules: Rules) -> Risk | None:
        """None until all three ratings are given. A blank weight is the middle one."""
        if not all(self[factor].strip() for factor in FACTORS):
            return None
        pairs = zip(WEIGHTS, equal_weights(rules.terms), strict=True)
        weights = [self[column] or middle for column, middle in pairs]
        return rate_risk(rules.terms, [self[factor] for factor in FACTORS], weights)


def reuse(case: Case | None, typed: Mapping[str, str]) -> Revision:
    """A new case from an old one's description, or from nothing. What was typed comes first."""
    carried = {column: case[column] for column in _REUSED} if case else {}
    cells = carried | {column: text for column, text in typed.items() if text.strip()}
    return Revision(cells, from_case=case.id if case else None)


def starting_points(case: Case, terms: Terms) -> dict[str, str]:
    """The old ratings, weights and task, for a screen to show and the planner to confirm."""
    cells = {column: case[column] for column in ("task", "responsible")}
    cells["interval"] = case.interval_text
    cells |= {column: case[column] for column in WEIGHTS if terms["weight"].find(case[column])}
    if case.number("rating_scale") == TOP_RATING:
        for factor in FACTORS:
            number = case.number(factor)
            if number is not None and number in range(1, TOP_RATING + 1):
                cells[factor] = terms[factor].spelling(int(number))
    return cells


def reopen(case: Case, terms: Terms) -> Revision:
    """The same case with all its answers, to be revised again. Retaining it supersedes the case."""
    cells = {column: case[column] for column in DESCRIPTION} | starting_points(case, terms)
    answers = stored_answers(case["answers"])
    return Revision(cells, answers, case["diagram"], case.id, case.id, inputs=stored_inputs(case))


def weight_cells(terms: Terms, weights: str | Sequence[str | int]) -> dict[str, str]:
    return dict(zip(WEIGHTS, (term.name for term in weight_terms(terms, weights)), strict=True))


def evidence_cell(revision: Revision) -> str:
    if not (revision.evidence or revision.inputs):
        return ""
    stored = {"suggestions": list(revision.evidence), "inputs": dict(revision.inputs)}
    return json.dumps(stored, ensure_ascii=False, allow_nan=False)


def stored_evidence(case: Case) -> list[dict[str, Any]]:
    """The suggestions in a case's evidence column. Anything else typed there is one of text."""
    records = _evidence_object(case).get("suggestions")
    if isinstance(records, list) and all(isinstance(record, dict) for record in records):
        return records
    return [{"text": case["evidence"], "source": "typed in"}] if case["evidence"].strip() else []


def stored_inputs(case: Case) -> dict[str, str]:
    inputs = _evidence_object(case).get("inputs")
    return {name: str(text) for name, text in inputs.items()} if isinstance(inputs, dict) else {}


def _evidence_object(case: Case) -> dict[str, Any]:
    try:
        stored = json.loads(case["evidence"]) if case["evidence"] else None
    except (ValueError, RecursionError):
        return {}
    return stored if isinstance(stored, dict) else {}
