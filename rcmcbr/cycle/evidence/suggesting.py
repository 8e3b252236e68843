"""All the evidence on a failure in one call, for scripts."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache

from rcmcbr.cases.policies import POLICIES, known_policy
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.diagram import Diagram, Outcome
from rcmcbr.cycle.evidence.advisor import Advisor, Offers
from rcmcbr.cycle.evidence.needs import INPUTS
from rcmcbr.cycle.evidence.sources import Choice
from rcmcbr.cycle.revision import DESCRIPTION, Revision, load_rules, reopen, reuse
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.progress import Progress
from rcmcbr.retrieval.search import Retriever
from rcmcbr.risk.terms import FACTORS, load_terms


@dataclass(frozen=True)
class Suggested:
    offers: Offers
    choices: Mapping[str, Sequence[Choice]]
    policy: str | None

    @property
    def warnings(self) -> list[str]:
        return [*self.offers.contradictions, *self.offers.problems]

    def as_dict(self) -> dict[str, object]:
        offers = self.offers
        return {
            "policy": self.policy,
            "history": offers.history and asdict(offers.history),
            "study": offers.study and asdict(offers.study),
            "suggestions": [suggestion.as_dict() for suggestion in offers.suggestions],
            "needs": [asdict(need) for need in offers.needs],
            "choices": [
                {"link": link, **asdict(choice)}
                for link, choices in self.choices.items()
                for choice in choices
            ],
            "contradictions": offers.contradictions,
            "warnings": self.warnings,
        }


def suggest(
    workspace: Workspace,
    cells: Mapping[str, str],
    inputs: Mapping[str, str],
    *,
    case: int | None = None,
    from_case: int | None = None,
    answers: str | Sequence[str | bool] | None = None,
    diagram: str = "",
    progress: Progress | None = None,
) -> Suggested:
    """For a stored `case` as it stands, for a new one `from_case`, or for `cells` alone."""
    store, cells = CaseStore(workspace), dict(cells)
    policy = cells.pop("policy", "")
    for name in cells.keys() - {*DESCRIPTION, *FACTORS}:
        raise unknown_choice("option", name, (*DESCRIPTION, *FACTORS, *INPUTS))
    if case is not None and from_case is not None:
        raise RcmcbrError("Give either --case or --from-case, not both.")
    if case is not None:
        stored = store.get(case)
        revision = reopen(stored, load_terms(workspace)).with_cells(cells)
        policy = policy or (stored["policy"] if known_policy(stored["policy"]) else "")
    else:
        revision = reuse(None if from_case is None else store.get(from_case), cells)
    if not any(
        revision[name].strip() for name in ("functional_failure", "failure_mode", "equipment")
    ):
        raise RcmcbrError("Say what went wrong, name the equipment, or give a case with --case.")
    revision = revision.with_inputs(inputs)
    rules = load_rules(workspace, diagram or revision.diagram)
    for factor in FACTORS:
        if revision[factor]:
            rules.terms[factor].rating(revision[factor])
    if answers is not None:
        revision = replace(revision, answers=rules.diagram.follow(answers).answers)
    elif policy:
        rules = replace(rules, diagram=_leading_to(policy, rules.diagram, revision))
    retriever = cache(lambda: Retriever(workspace, progress=progress))
    advisor = Advisor(workspace, retriever, cache(store.load), strict=bool(inputs))
    outcome = revision.walk(rules).outcome
    offers = advisor.offers(revision, rules, progress=progress)
    return Suggested(offers, advisor.choices(revision), outcome.policy.code if outcome else None)


def _leading_to(text: str, diagram: Diagram, revision: Revision) -> Diagram:
    """This diagram if the answers reach the policy, or else one that goes straight to it."""
    policy = known_policy(text)
    if policy is None:
        raise unknown_choice("policy", text, POLICIES)
    reached = diagram.walk(revision.answers).outcome
    if reached and reached.policy == policy:
        return diagram
    return Diagram("", "", policy.code, {}, {policy.code: Outcome(policy, policy.name)})
