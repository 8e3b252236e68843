"""The revision on screen, with the case that it started from and its draft. No widgets."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from rcmcbr.cases.case import SUPERSEDED, Case
from rcmcbr.cases.policies import known_policy
from rcmcbr.cycle.diagram import Outcome, Walk
from rcmcbr.cycle.diagram_file import diagram_files
from rcmcbr.cycle.drafts import Draft
from rcmcbr.cycle.revision import Revision, load_rules, reopen, reuse, starting_points
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.rpn import Risk
from rcmcbr.tables.text import fold
from rcmcbr.tui.session import Session

TASK = ("task", "interval", "responsible")


class Work:
    def __init__(self, session: Session, revision: Revision, source: Case | None) -> None:
        known = revision.diagram in diagram_files(session.workspace)
        self.session, self.source = session, source
        self.rules = load_rules(session.workspace, revision.diagram if known else "")
        if revision.diagram and not known:  # its answers are to questions that are gone
            revision = replace(revision, answers={})
        self.revision = replace(revision, diagram=self.rules.diagram.name)
        self.old = starting_points(source, self.rules.terms) if source else {}
        self.step = self.draft_name = ""
        self.ratings_seen = False
        self.on_change: Callable[[], None] = lambda: None

    @classmethod
    def reusing(cls, session: Session, case: Case | None, typed: Mapping[str, str]) -> "Work":
        work = cls(session, reuse(case, typed), case)
        work.set({column: text for column, text in work.old.items() if column not in TASK})
        return work

    @classmethod
    def reopening(cls, session: Session, case: Case) -> "Work":
        if fold(case["status"]) == SUPERSEDED:
            raise RcmcbrError(
                f"Case {case.id} has already been revised. Revise its latest form, or reuse it.",
                title="Superseded",
            )
        for draft in session.drafts.all():
            if draft.revision.revises == case.id:
                return cls.resuming(session, draft, case)
        return cls(session, reopen(case, load_rules(session.workspace).terms), case)

    @classmethod
    def resuming(cls, session: Session, draft: Draft, source: Case | None) -> "Work":
        work = cls(session, draft.revision, source)
        work.step, work.draft_name = draft.step, draft.name
        return work

    def __getitem__(self, column: str) -> str:
        return self.revision[column]

    @property
    def walk(self) -> Walk:
        return self.revision.walk(self.rules)

    @property
    def risk(self) -> Risk | None:
        """None too if a draft holds a term that the workspace has since dropped."""
        try:
            return self.revision.risk(self.rules)
        except RcmcbrError:
            return None

    @property
    def title(self) -> str:
        if self.revision.revises:
            return f"Revision that replaces case {self.revision.revises}"
        origin = self.revision.from_case
        return f"New case, from case {origin}" if origin else "New case"

    @property
    def source_name(self) -> str:
        if self.source is None:
            return ""
        illustration = "model-written" in self.source["source"].casefold()
        return f"case {self.source.id}{' (model-written)' if illustration else ''}"

    def is_old(self, column: str) -> bool:
        """Whether the cell still holds what the source case had."""
        return bool(self[column]) and self[column] == self.old.get(column)

    def update(self, revision: Revision) -> None:
        if revision != self.revision:
            self.revision = revision
            self.on_change()

    def set(self, cells: Mapping[str, str]) -> None:
        self.update(self.revision.with_cells(cells))

    def set_inputs(self, inputs: Mapping[str, str]) -> None:
        self.update(self.revision.with_inputs(inputs))

    def answer(self, question: str, answer: bool) -> None:
        self._decide(self.revision.with_answer(question, answer), self.walk.outcome)

    def switch_diagram(self, name: str) -> None:
        """Two diagrams may use one name for different questions, so each keeps its own answers."""
        before, left = self.walk.outcome, self.rules.diagram.name
        self.rules = load_rules(self.session.workspace, name)
        held = {q if ":" in q else f"{left}:{q}": a for q, a in self.revision.answers.items()}
        answers = {question.removeprefix(f"{name}:"): answer for question, answer in held.items()}
        self._decide(replace(self.revision, diagram=name, answers=answers), before)

    def _decide(self, revision: Revision, before: Outcome | None) -> None:
        """The old task is offered under its own policy, if it has one. What was typed stays."""
        outcome = revision.walk(self.rules).outcome
        if self.source is not None and outcome is not None and outcome != before:
            candidate = not self.source["policy"].strip()
            if candidate or outcome.policy == known_policy(self.source["policy"]):
                revision = revision.with_cells({c: self.old[c] for c in TASK if not self[c]})
            else:
                revision = revision.with_cells({c: "" for c in TASK if self.is_old(c)})
        self.update(revision)

    def save_draft(self) -> None:
        self.draft_name = self.session.drafts.save(self.revision, self.step, self.draft_name)

    def discard_draft(self) -> None:
        if self.draft_name:
            self.session.drafts.discard(self.draft_name)
