"""The evidence for each step of a revision."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import get_args

from rcmcbr.cases.case import Cases
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.evidence import causes, intervals, occurrence, ratings, wear_out
from rcmcbr.cycle.evidence.history_link import HistoryLink
from rcmcbr.cycle.evidence.needs import NEEDS, RATERS, Need, without_flags
from rcmcbr.cycle.evidence.observed import Observed
from rcmcbr.cycle.evidence.sources import Choice, Sources
from rcmcbr.cycle.evidence.study_link import StudyLink
from rcmcbr.cycle.evidence.subject import NO_LINK, Subject
from rcmcbr.cycle.evidence.suggestion import Step, Suggestion
from rcmcbr.cycle.retention import is_dangerous
from rcmcbr.cycle.revision import Revision, Rules
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.retrieval.search import Match, Query, Retriever
from rcmcbr.risk.standing import PlantOrder
from rcmcbr.risk.terms import FACTORS
from rcmcbr.tables.values import format_number
from rcmcbr.wording import rounded

STEPS: tuple[Step, ...] = get_args(Step)
_SIMILAR_CASES = 30
_SIMILAR_INTERVALS = 5
_SIMILAR_FAILURE = 0.5


@dataclass
class Offers:
    """`contradictions` are answers at odds with the evidence; `problems` cost some evidence.

    `history` and `study` are the matches in use, and `needs` the figures to ask for.
    """

    history: Choice | None = None
    study: Choice | None = None
    suggestions: list[Suggestion] = field(default_factory=list)
    needs: list[Need] = field(default_factory=list)
    contradictions: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def add(self, *suggestions: Suggestion | None) -> None:
        for suggestion in filter(None, suggestions):
            warnings = tuple(map(without_flags, suggestion.warnings))
            self.suggestions.append(replace(suggestion, warnings=warnings))


@dataclass(frozen=True)
class _Asked:
    """One request: the revision with its links, and the offers gathered so far."""

    revision: Revision
    rules: Rules
    subject: Subject
    seen: Observed | None
    link: StudyLink | None
    offers: Offers
    progress: Progress | None


class Advisor:
    """It may be shared between threads, and it notices changed files.

    `retriever` and `cases` supply similar cases and the plant's ranking; without them, only the
    history and the studies are consulted. A `strict` advisor refuses a bad input, where the app's
    notes it and goes on.
    """

    def __init__(
        self,
        workspace: Workspace,
        retriever: Callable[[], Retriever] | None = None,
        cases: Callable[[], Cases] | None = None,
        *,
        strict: bool = False,
    ) -> None:
        self._workspace, self._retriever, self._cases = workspace, retriever, cases
        self._strict = strict
        self._lock = threading.RLock()
        self._sources, self._stamp = Sources(workspace), workspace.stamp()
        self._plant: tuple[Cases, PlantOrder] | None = None

    def offers(
        self, revision: Revision, rules: Rules, *steps: Step, progress: Progress | None = None
    ) -> Offers:
        """For these steps, or for all."""
        with self._lock:
            asked = self._ask(revision, rules, progress)
            gather = (self._causes, self._risk, self._wear_out, self._interval)
            for step, offer in zip(STEPS, gather, strict=True):
                if step in (steps or STEPS):
                    with self._guarded(asked.offers):
                        offer(asked)
            return asked.offers

    def choices(self, revision: Revision) -> dict[str, list[Choice]]:
        """Under "history" and "study", everything that the failure could be linked to."""
        with self._lock:
            subject, sources = self._subject(revision), self._fresh_sources()
            links: dict[str, Sequence[HistoryLink | StudyLink]] = {
                "history": sources.history_choices(subject),
                "study": sources.study_links(subject),
            }
            none = Choice(NO_LINK, "None of these")
            return {
                name: [*(Choice(link.key, link.label) for link in found), none]
                for name, found in links.items()
            }

    def _fresh_sources(self) -> Sources:
        if (stamp := self._workspace.stamp()) != self._stamp:
            self._sources, self._stamp, self._plant = Sources(self._workspace), stamp, None
        return self._sources

    def _subject(self, revision: Revision) -> Subject:
        reused = None
        if (case_id := revision.from_case) is not None:
            with suppress(RcmcbrError):
                cases = self._cases() if self._cases else None
                reused = cases.find(case_id) if cases else CaseStore(self._workspace).get(case_id)
        return Subject.of(revision, reused)

    def _ask(self, revision: Revision, rules: Rules, progress: Progress | None) -> _Asked:
        sources, subject = self._fresh_sources(), self._subject(revision)
        offers, seen, link = Offers(problems=sources.problems), None, None
        with self._guarded(offers, typed=True):
            if seen := sources.observed(subject, revision.inputs.get("history", "")):
                offers.history = Choice(seen.link.key, seen.link.label)
        with self._guarded(offers, typed=True):
            if link := sources.study_link(subject, revision.inputs.get("study", "")):
                offers.study = Choice(link.key, link.label)
        return _Asked(revision, rules, subject, seen, link, offers, progress)

    @contextmanager
    def _guarded(self, offers: Offers, *, typed: bool = False) -> Iterator[None]:
        """One failed calculation leaves the others. `typed` ones fail only on a bad input."""
        try:
            yield
        except RcmcbrError as error:
            if self._strict and (typed or isinstance(error, _BadInputError)):
                raise _BadInputError(str(error), title=error.title) from error
            if without_flags(str(error)) not in offers.problems:
                offers.problems.append(without_flags(str(error)))

    def _similar(self, asked: _Asked, **where: str) -> list[Match]:
        subject = asked.subject
        if self._retriever is None or not (subject.failure or subject.mode):
            return []
        retriever = self._retriever()
        found: dict[int, Match] = {}
        texts = dict.fromkeys(filter(None, (*subject.failures, subject.mode)))
        for text in texts:
            matches = retriever.search(
                Query(text, *subject.places),
                k=_SIMILAR_CASES,
                case_filter=CaseFilter.parse(where),
                group=True,
            )
            for match in matches:
                if not match.poor and match.fields["failure"] >= _SIMILAR_FAILURE:
                    # The mean over the wordings, so that a case like all of them comes first.
                    earlier = found[match.case.id].similarity if match.case.id in found else 0.0
                    mean = earlier + match.similarity / len(texts)
                    found[match.case.id] = replace(match, similarity=mean)
        return sorted(found.values(), key=lambda match: -match.similarity)

    def _causes(self, asked: _Asked) -> None:
        sound = asked.revision.inputs.get("sound", "").splitlines()
        with self._guarded(asked.offers):
            key = asked.revision.inputs.get("study", "")
            if asked.link and (gate := self._sources.cause_link(asked.subject, key)):
                if self._strict:
                    with self._guarded(asked.offers, typed=True):
                        causes.require_known(gate, sound)
                asked.offers.add(*causes.tree_causes(gate, sound))
                return
        # The mode is one of the answers, so it must not narrow the question.
        subject = replace(asked.subject, mode="") if asked.subject.failure else asked.subject
        similar = self._similar(replace(asked, subject=subject))
        found = causes.case_causes(similar, sound)
        if [cause.cells.get("failure_cause") for cause in found] != [asked.subject.cause]:
            asked.offers.add(*found)

    def _risk(self, asked: _Asked) -> None:
        offers, revision, terms = asked.offers, asked.revision, asked.rules.terms
        for factor in FACTORS:
            if typed := revision.inputs.get(RATERS[factor]):
                with self._guarded(offers, typed=True):
                    offers.add(ratings.combined(typed, terms[factor]))
        with self._guarded(offers):
            table = occurrence.load_occurrence_table(self._workspace)
            if asked.seen:
                offers.add(occurrence.from_observed(asked.seen, table, terms["occurrence"]))
            if asked.link:
                offers.add(occurrence.from_tree(asked.link, table, terms["occurrence"]))
        if self._cases and (risk := revision.risk(asked.rules)):
            cases = self._cases()
            if self._plant is None or self._plant[0] is not cases:
                self._plant = (cases, PlantOrder.of_cases(cases, self._workspace))
            offers.add(ratings.standing(self._plant[1], risk, revision))

    def _wear_out(self, asked: _Asked) -> None:
        observed = wear_out.from_observed(asked.seen) if asked.seen else None
        studied = wear_out.from_study(asked.link) if asked.link else None
        asked.offers.add(observed, studied)
        verdict = observed if observed and observed.answer is not None else studied
        if verdict and (warning := wear_out.contradiction(verdict, asked.revision, asked.rules)):
            asked.offers.contradictions.append(warning)

    def _interval(self, asked: _Asked) -> None:
        offers, outcome = asked.offers, asked.revision.walk(asked.rules).outcome
        if outcome is None:
            return
        code = outcome.policy.code
        calculate = {"TBM": self._by_age, "CBM": self._by_condition, "PFF": self._by_testing}
        if code in calculate:
            with self._guarded(offers, typed=True):
                calculate[code](asked)
        if outcome.policy.recurring:
            with self._guarded(offers):
                similar = self._similar(asked, policy=code)[:_SIMILAR_INTERVALS]
                others = [m.case for m in similar if m.case.id != asked.revision.revises]
                offers.add(intervals.of_similar_cases(others))
        offers.add(intervals.running_to_failure(asked.seen) if asked.seen else None)
        offers.add(intervals.of_system(asked.link) if asked.link else None)

    def _by_age(self, asked: _Asked) -> None:
        life = intervals.life_of(asked.seen, asked.link)
        if life is None:
            return
        dangerous = is_dangerous(asked.revision, asked.rules)
        cost = asked.seen and asked.seen.mean_cost
        known = format_number(rounded(cost)) if cost else ""
        asked.offers.needs += [
            replace(NEEDS["cost_planned"], optional=dangerous),
            replace(NEEDS["cost_failure"], optional=dangerous or bool(known), known=known),
            replace(NEEDS["reliability"], optional=not dangerous),
        ]
        inputs = ({"cost_failure": known} if known else {}) | dict(asked.revision.inputs)
        if "reliability" in inputs or {"cost_planned", "cost_failure"} <= inputs.keys():
            asked.offers.add(intervals.by_age(life, inputs, dangerous))

    def _by_condition(self, asked: _Asked) -> None:
        inputs = asked.revision.inputs
        names = ["pf", "lead_time", "readings", *["limit"] * ("readings" in inputs)]
        asked.offers.needs += [NEEDS[name] for name in names]
        with self._guarded(asked.offers, typed=True):
            if "pf" in inputs:
                asked.offers.add(intervals.by_warning(inputs))
        if {"readings", "limit"} <= inputs.keys():
            asked.offers.add(intervals.by_readings(inputs, self._workspace, asked.progress))

    def _by_testing(self, asked: _Asked) -> None:
        inputs = asked.revision.inputs
        known = intervals.steady_life(asked.seen, asked.link, "")
        asked.offers.needs += [
            NEEDS["unavailability"],
            replace(NEEDS["mtbf"], optional=bool(known)),
        ]
        life = intervals.steady_life(asked.seen, asked.link, inputs.get("mtbf", ""))
        if life and "unavailability" in inputs:
            asked.offers.add(intervals.by_testing(life, inputs))


class _BadInputError(RcmcbrError):
    """Passes through the guards that are around it."""
