"""Which study, and which gate or event in it, is about this failure."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rcmcbr.cases.workspace import Workspace, starter_folder
from rcmcbr.cycle.evidence.likeness import SAME_FAILURE, Likeness, same_name
from rcmcbr.cycle.evidence.subject import Subject
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.exact.budget import Budget
from rcmcbr.faulttree.exact.tree import CompiledTree, compile_tree
from rcmcbr.faulttree.model import Event
from rcmcbr.faulttree.study.loading import load_study
from rcmcbr.faulttree.study.record import Study
from rcmcbr.tables.decoding import read_bytes
from rcmcbr.tables.toml_file import read_toml

# A planner is waiting, so a tree that needs more is left to the tree command.
_BUDGET = Budget(memory_mb=500, seconds=20)
_NODES_OFFERED = 40


@dataclass(frozen=True)
class StudyLink:
    """`automatic` ones may be taken unasked, the one of highest `likeness` first."""

    study: Study
    node: str
    likeness: float = 0.0
    automatic: bool = False

    @property
    def key(self) -> str:
        return f"{self.study.name}:{self.node}"

    @property
    def event(self) -> Event | None:
        return self.study.model.events.get(self.node)

    @property
    def about(self) -> str:
        model = self.study.model
        description = (self.event or model.gates[self.node]).description
        return (self.study.failure if self.node == model.top else "") or description or self.node

    @property
    def label(self) -> str:
        return f"study {self.study.name}: {self.about}"

    @cached_property
    def tree(self) -> CompiledTree:
        """With this gate as its top; for an event, the whole study's."""
        model = self.study.model
        return compile_tree(model if self.event else replace(model, top=self.node), _BUDGET)

    def figures(self) -> dict[str, object]:
        """What a retained case keeps, so that a later change to the study is noticed."""
        return {"study": self.study.name, "node": self.node, "digest": digest(self.study)}


def digest(study: Study) -> str:
    """Of the study's files, whatever line ends they were last saved with."""
    contents = b"".join(read_bytes(path) for path in study.files).replace(b"\r", b"")
    return hashlib.sha256(contents).hexdigest()[:16]


def system_studies(workspace: Workspace) -> tuple[list[Study], list[str]]:
    """The workspace's fault trees, and a message for each file that cannot be read."""
    studies, problems = [], []
    for name, path in workspace.studies().items():
        try:
            if read_toml(path).get("kind") != "ranking":
                studies.append(load_study(path, workspace))
        except RcmcbrError as error:
            problems.append(f"The study {name} gives no evidence. {error}")
    return studies, problems


def study_links(studies: Sequence[Study], subject: Subject, likeness: Likeness) -> list[StudyLink]:
    """Best first. Every study's top is among them, so that the planner can choose any study."""
    links = [link for study in studies for link in _links(study, subject, likeness)]
    # Among equals, an event says more than the gate above it.
    links.sort(key=lambda link: (not link.automatic, -link.likeness, link.event is None))
    return [
        link
        for number, link in enumerate(links)
        if number < _NODES_OFFERED or link.node == link.study.model.top
    ]


def _links(study: Study, subject: Subject, likeness: Likeness) -> Iterator[StudyLink]:
    model = study.model
    whole = same_name(study.equipment, subject.equipment)
    within = any(same_name(study.equipment, place) for place in subject.places)
    # A plant's own "Filter" is not the filter of a shipped example.
    own = not (starter_folder() / "studies" / study.files[0].name).exists()
    places = (*subject.places, study.equipment)
    for event in model.events.values():
        named = same_name(event.equipment, subject.equipment)
        if named or within:
            link = StudyLink(study, event.id)
            texts = (
                (subject.cause, subject.mode) if subject.mode else (subject.cause, subject.failure)
            )
            score = likeness.best(texts, [link.about], places)
            if named and not likeness.gist(link.about, (*places, event.equipment)).terms:
                score = max(score, SAME_FAILURE)  # "Decker fails" covers any failure of the decker
            placed = within if not named else within or own
            yield replace(link, likeness=score, automatic=placed and score >= SAME_FAILURE)
    for gate in model.gates if within else model.gates.keys() & {model.top}:
        link = StudyLink(study, gate)
        score = (
            likeness.best((*subject.failures, subject.mode), [link.about], places) if within else 0
        )
        if whole and gate == model.top and not likeness.gist(link.about, places).terms:
            score = max(score, SAME_FAILURE)
        placed = whole or not subject.equipment or same_name(link.about, subject.equipment)
        matched = score >= (SAME_FAILURE if placed else 1.0)
        yield replace(link, likeness=min(score, SAME_FAILURE + score / 100), automatic=matched)
